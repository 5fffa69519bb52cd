"""The goals of tests/cases/bits, for us or for GL, and random terms about integers.

In those files, `(blast name groups claim)` is a goal. A group such as `(:nat 32 x y)` says that its
variables are words of that width, which are signed for `:int`.
"""

import re

from tests.support.paths import CASES

FILES = sorted((CASES / "bits").glob("*.lisp"))
_WORDS = """
(defun declared-words (groups)
  (declare (xargs :mode :program))
  (cond ((endp groups) nil)
        ((endp (cddar groups)) (declared-words (cdr groups)))
        (t (let ((kind (caar groups)) (width (cadar groups)) (names (cddar groups)))
             (cons (list kind (car names) width)
                   (declared-words (cons (list* kind width (cdr names)) (cdr groups))))))))
(defun word-hypotheses (words)
  (declare (xargs :mode :program))
  (and words
       (cons (list (if (eq (caar words) :nat) 'unsigned-byte-p 'signed-byte-p)
                   (third (car words)) (second (car words)))
             (word-hypotheses (cdr words)))))
"""
FOR_US = f"""{_WORDS}
(defmacro blast (name groups claim)
  (declare (ignore name))
  `(rpb::rp-thm (implies (and ,@(word-hypotheses (declared-words groups))) ,claim)
                :in-theory (enable) :bit-blast t))
"""
# The words of the first group are interleaved. The others are counts, which are tested first.
FOR_GL = f"""{_WORDS}
(defmacro blast (name groups claim)
  `(gl::gl-thm ,(packn (list name '-by-gl))
               :hyp (and ,@(word-hypotheses (declared-words groups))) :concl ,claim
               :g-bindings (gl::auto-bindings
                            ,@(declared-words (cdr groups))
                            ,(let ((words (declared-words (take 1 groups))))
                               (if (cdr words) (cons :mix words) (car words))))))
"""


def read_goals(file):
    """Its other events, and its goals by name."""
    forms = re.split(r"^(?=\()", re.sub(r"^;.*", "", file.read_text(), flags=re.M), flags=re.M)
    goals = {form.split()[1]: form for form in forms if form.startswith("(blast ")}
    return "".join(form for form in forms if form not in goals.values()), goals


# X is from -4 to 3, Y from 0 to 3, and Z from -2 to 1. U is any integer, and V any object.
HYPOTHESES = (
    "(and (signed-byte-p 3 x) (natp y) (< y 4) (integerp z) (<= -2 z) (<= z 1) (integerp u))"
)
# Of U and V, a random term depends on only these bits.
LOW_BITS = 2
BINARY = """+ - * logand logior logxor logeqv lognand lognor logandc1 logandc2 logorc1 logorc2
            min max floor mod truncate rem ceiling""".split()
UNARY = "- lognot abs logcount integer-length ifix nfix logcar logcdr signum".split()
COMPARISONS = "< <= > >= equal = /= logtest".split()
COUNTED = "loghead logtail logmask logbit logext lognotu logrev logsat".split()


def random_number(pick, depth):
    if not depth or pick.random() < 0.08:
        low_bits = f"(loghead {LOW_BITS} {_unbounded(pick, 2)})"
        return pick.choice(["x", "x", "y", "z", str(pick.randint(-9, 9)), low_bits])
    a, b, test = (make(pick, depth - 1) for make in (random_number, random_number, random_truth))
    count, counted = pick.choice(["y", "1", "3", f"(loghead 2 {b})"]), pick.choice(COUNTED)
    table = " ".join(str(pick.randint(-20, 20)) for _ in range(pick.choice([4, 5, 8])))
    if counted in ("logext", "logsat", "logrev"):
        count = str(pick.randint(1, 4)) if counted == "logrev" else f"(+ 1 {count})"
    return pick.choice(
        [
            *[f"({pick.choice(BINARY)} {a} {b})"] * 8,
            *[f"({pick.choice(UNARY)} {a})"] * 3,
            *[f"({counted} {count} {a * (counted != 'logmask')})"] * 3,
            f"(ash {a} (logext 3 {b}))",
            f"(logapp {count} {a} {b})",
            f"(* {a} (expt 2 {count}))",
            f"({pick.choice(['floor', 'mod'])} {a} (expt 2 {count}))",
            f"(nth (loghead 2 {a}) '({table}))",
            f"(if {test} {a} {b})",
        ]
    )


def random_truth(pick, depth):
    a, b = (random_number(pick, max(depth - 1, 0)) for _ in range(2))
    first = f"({pick.choice(COMPARISONS)} {a} {b})"
    others = [f"(logbitp y {a})", f"(evenp {b})", f"(zp {a})", f"(unsigned-byte-p 2 {b})"]
    connective = pick.choice(["and", "or", "iff", "implies", "xor"])
    return pick.choice([first, first, *others, f"({connective} {first} {pick.choice(others)})"])


def _unbounded(pick, depth):
    """An integer whose low bits come from the same bits of U and V."""
    if not depth:
        return pick.choice(["u", "u", "(ifix v)", "(lognot v)", "x"])
    a, b = (_unbounded(pick, depth - 1) for _ in range(2))
    operator = pick.choice("+ - * logand logior logxor".split())
    return pick.choice([f"({operator} {a} {b})", f"(ash {a} y)", f"(if (< z 0) {a} {b})", a])
