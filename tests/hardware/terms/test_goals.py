"""The option :BIT-BLAST: what it reads, what it proves, and what it says when it cannot."""

import itertools
import random
import re
import shutil

import pytest

from rp_bridge.acl2.session import Session
from rp_bridge.books.cache import certified_books
from tests.support import bit_goals
from tests.support.forms import failure, proves, remainder, theorem, words
from tests.support.paths import ROOT

BLAST = ":in-theory (enable) :bit-blast t"
BYTES = "(and (unsigned-byte-p 8 x) (unsigned-byte-p 8 y))"
STUBS = """
(defstub opaque (x) t)
(defstub odd-p (x) t)
(encapsulate (((register * *) => *) ((digit *) => *) ((wide *) => *))
  (local (defun register (i st) (declare (ignore i st)) 0))
  (local (defun digit (x) (declare (ignore x)) 0))
  (local (defun wide (x) (declare (ignore x)) 0))
  (defthm register-is-a-word (unsigned-byte-p 32 (register i st)))
  (defthm wide-is-signed (signed-byte-p 77 (wide x)))
  (defthm digit-is-natural (natp (digit x)) :rule-classes :type-prescription)
  (defthm digit-is-small (< (digit x) 10) :rule-classes :linear))
"""


@pytest.fixture(scope="module")
def session(shared_session):
    with shared_session("top", "lib/bit-blast").undoing() as session:
        session.include_book("ihs/basic-definitions", dir="system")
        session.require(STUBS + bit_goals.FOR_US)
        yield session


@pytest.fixture
def acl2(session):
    with session.undoing():
        yield session


def report(acl2, formula, options=BLAST):
    return remainder(acl2, theorem(formula, options))


def counterexample(acl2, formula):
    said = report(acl2, formula)
    assert "ACL2 evaluates it to NIL on this counterexample" in said
    return dict(re.findall(r"\((\w+) ([^()]+)\)", said.partition("counterexample:")[2]))


@pytest.mark.parametrize(
    "claim",
    [
        "(equal (floor x 10) (ash (* x #xcccccccccccccccd) -67))",
        "(equal (rem x 3) (- x (* 3 (ash (* x #xaaaaaaaaaaaaaaab) -65))))",
        "(implies (and (unsigned-byte-p 32 y) (< 0 y)) (equal (+ (* y (floor x y)) (mod x y)) x))",
    ],
)
def test_a_wide_division_needs_no_divider(acl2, claim):
    goal = theorem(f"(implies (unsigned-byte-p 64 x) {claim})", f"{BLAST} :time-limit 60")
    assert acl2.require(goal).ok


def test_a_hypothesis_that_cannot_be_read_does_not_hide_the_case(acl2):
    hypotheses = "(and (< z 3) (unsigned-byte-p 8 (car w)))"
    said = report(acl2, f"(implies {hypotheses} (< (logand (car w) 12) 12))")
    assert (
        "(CAR W) is " in said and "all of the hypotheses: Z is not known to be an integer" in said
    )


def test_a_reciprocal_that_is_too_short_gets_a_value_of_the_dividend(acl2):
    claim = "(equal (floor x 5) (ash (* x #x33333334) -32))"
    x = int(counterexample(acl2, f"(implies (unsigned-byte-p 32 x) {claim})")["X"])
    assert x // 5 != x * 0x33333334 >> 32


@pytest.mark.parametrize("file", bit_goals.FILES, ids=lambda file: file.stem)
def test_the_goals_of_the_benchmark(acl2, file):
    events, goals = bit_goals.read_goals(file)
    acl2.require(events)
    assert goals
    for goal in goals.values():
        assert acl2.require(goal).ok
    if file.stem == "sha-256":
        wrong = goals["sha-256"].replace("compress block a b c d", "compress block a b d c")
        assert "The goal is false" in remainder(acl2, wrong)


@pytest.mark.parametrize(
    ("true", "false"),
    [
        ("(equal (logand (logxor u v) 255) (logxor (loghead 8 v) (loghead 8 u)))", ("255", "511")),
        ("(implies (integerp u) (equal (mod (* 3 u) 8) (logand (- (ash u 2) u) 7)))", ("2)", "1)")),
        ("(equal (logbitp 5 (logior u v)) (or (logbitp 5 u) (oddp (ash v -5))))", ("(or", "(and")),
        (
            "(implies (unsigned-byte-p 32 n) (equal (logbitp 7 (ash 1 n)) (equal n 7)))",
            ("n 7", "n 8"),
        ),
        (
            "(implies (and (natp n) (<= n 8)) (equal (logapp n x (logtail n x)) x))",
            ("n x (", "1 x ("),
        ),
        ("(implies (booleanp p) (equal (logand x (if p 255 0)) (if p x 0)))", ("255", "254")),
        ("(equal (if (< x 3) (nth x '(0 1 4)) 0) (if (< x 3) (* x x) 0))", ("1 4", "1 5")),
        ("(<= (nth (mod x 3) (list x y 7)) (logior x y 7))", ("y 7)) (", "y 8)) (")),
        ("(equal (if (< x y) (list x y) (list y x)) (list (min x y) (max x y)))", ("max", "min")),
        ("(equal (if (logbitp 0 x) :odd :even) (if (evenp x) :even :odd))", ("0 x", "1 x")),
        ("(and (implies (signed-byte-p 4 u) (< (logxor u 3) 8)) (<= (logand x y) y))", ("8", "7")),
        ("(not (and (unsigned-byte-p 4 u) (equal (logxor u 1) u)))", ("u 1", "u 0")),
        ("(implies (equal u (logxor x 5)) (equal (logxor u 5) x))", ("u 5", "u 4")),
    ],
)
def test_a_goal_and_its_false_neighbour(acl2, true, false):
    assert proves(acl2, f"(implies {BYTES} {true})", BLAST)
    assert counterexample(acl2, f"(implies {BYTES} {true.replace(*false)})")


def test_a_fault_that_one_input_shows(acl2):
    mixed = "(loghead 64 (logxor (+ x 977) (ash x 9)))"
    found = counterexample(acl2, f"(implies (unsigned-byte-p 64 x) (/= {mixed} #x123456789abcdef))")
    x = int(found["X"])
    assert (x + 977 ^ x << 9) % 2**64 == 0x123456789ABCDEF


def test_a_negative_counterexample(acl2):
    found = counterexample(acl2, "(implies (signed-byte-p 8 x) (equal (ash x -1) (truncate x 2)))")
    assert int(found["X"]) in range(-127, 0, 2)


@pytest.mark.parametrize(
    "claim",
    [
        "(<= (logand (register 1 st) (register j st)) (register j st))",
        "(equal (logext 77 (wide x)) (wide x))",
        "(< (logand (digit x) (digit y)) 10)",
    ],
)
def test_bounds_come_from_rules(acl2, claim):
    assert proves(acl2, claim, BLAST)


def test_a_case_of_calls_may_not_be_reachable(acl2):
    said = report(acl2, "(not (equal (logxor (digit x) (digit y)) 15))")
    values = [int(re.search(rf"\(DIGIT {name}\) is (\d+)", said)[1]) for name in "XY"]
    assert values[0] ^ values[1] == 15 and max(values) < 10
    assert "may not be reachable" in said and "The goal is false" not in said


def test_calls_with_equal_arguments_are_one_unknown(acl2):
    spelt = "(- (logior x y) (logand x y))"
    for claim in (
        f"(equal (opaque (logxor x y)) (opaque {spelt}))",
        f"(equal (logxor (register (logxor x y) st) (register {spelt} st)) 0)",
        f"(iff (odd-p (logxor x y)) (odd-p {spelt}))",
    ):
        assert proves(acl2, f"(implies {BYTES} {claim})", BLAST)
        assert report(acl2, f"(implies {BYTES} {claim.replace('(- ', '(+ ')})")


@pytest.mark.parametrize(
    ("claim", "named"),
    [
        ("(implies (natp u) (<= (logxor x u) (+ x u)))", "U has no upper bound"),
        ("(implies (and (integerp u) (< u 9)) (< (logand u u) 9))", "U has no lower bound"),
        ("(implies (and (< 0 u) (< u 2)) (equal (+ u (logand x 0)) 1))", "U is not known to be an"),
        (
            "(equal (loghead 4 (+ x (opaque y))) (loghead 4 (+ (opaque y) (logand x 15))))",
            "(OPAQUE Y) is not",
        ),
        ("(< (logxor 1 (nth x '(1 2 3))) 4)", "The index X may be beyond the end"),
        ("(implies (unsigned-byte-p 32 n) (<= x (ash x n)))", "(ASH X N) may have over"),
    ],
)
def test_nothing_is_assumed_of_a_term(acl2, claim, named):
    assert named in report(acl2, f"(implies {BYTES} {claim})")


def test_a_user_adds_a_function(acl2):
    acl2.require("""
      (defund flipped (x) (if (and (natp x) (< x 256)) (logxor x 255) :no-byte))
      (defund small-p (x) (unsigned-byte-p 4 x))
      (defthmd flipped-byte
        (implies (unsigned-byte-p 8 x) (equal (flipped x) (logxor x 255)))
        :hints (("Goal" :in-theory (enable flipped))))""")
    claim = (
        f"(implies (and {BYTES} (small-p u)) (equal (flipped (logxor x u)) (- 255 (logxor u x))))"
    )
    assert "FLIPPED" in report(acl2, claim)
    acl2.require("(rpb::add-bit-blast-rule flipped-byte small-p)")
    assert proves(acl2, claim, BLAST)
    assert report(acl2, f"(implies {BYTES} (equal (flipped (+ x y)) (logxor (+ x y) 255)))")
    assert "no theorem or function" in failure(acl2, "(rpb::add-bit-blast-rule no-such-rule)")


def test_rules_that_loop_end(acl2):
    acl2.require("""
      (defund ping (x) (logand x 3))
      (defund pong (x) (logand x 3))
      (defthmd back-and-forth (and (equal (ping x) (pong x)) (equal (pong x) (ping x)))
        :hints (("Goal" :in-theory (enable ping pong))))
      (defund bits (x) (if (zp x) 0 (+ 1 (bits (- x 1)))))
      (rpb::add-bit-blast-rule back-and-forth bits)""")
    assert "PING" in report(acl2, f"(implies {BYTES} (< (ping x) 4))")
    assert "BITS" in report(acl2, f"(implies {BYTES} (< (bits x) 256))")


def test_only_what_cannot_be_blasted_goes_to_acl2(acl2):
    lists = "(equal (append (append a b) c) (append a b c))"
    goal = f"(implies {BYTES} (and (<= (logand x y) (logior x y)) {lists}))"
    assert "APPEND" in report(acl2, goal)
    said = words(acl2.require(f"(rpb::rp-thm {goal} {BLAST} :continue t)"))
    assert "Induction" in said.title() and "LOGAND" not in said


def test_the_users_rules_serve_when_they_are_needed(acl2):
    acl2.require("""
      (defund low-byte (x) (loghead 8 x))
      (defthm loghead-of-low-byte (equal (loghead 4 (low-byte x)) (loghead 4 x)) :rule-classes nil
        :hints ((rpb::rp-hint :in-theory (enable low-byte) :bit-blast t)))
      (defthm by-a-rule (equal (loghead 4 (low-byte x)) (loghead 4 x))
        :hints (("Goal" :by loghead-of-low-byte)))""")
    goal = "(equal (loghead 4 (low-byte x)) (logand 15 (lognot (lognot x))))"
    assert "LOW-BYTE" in report(acl2, goal, f"{BLAST} :strategy :direct")
    assert proves(acl2, goal, BLAST)


def test_a_library_of_arithmetic_is_not_in_the_way(acl2):
    acl2.include_book("arithmetic-5/top", dir="system")
    goal = "(implies (unsigned-byte-p 12 x) (equal (floor x 10) (ash (* x 3277) -15)))"
    assert proves(acl2, goal, BLAST)
    assert proves(acl2, goal, f"{BLAST} :strategy :reasoning")
    goal = "(equal (logbitp 3 (logior x y)) (or (oddp (ash x -3)) (logbitp 3 y)))"
    assert proves(acl2, goal, BLAST)


def test_contradictory_hypotheses_are_noticed(acl2):
    goal = f"(implies (and {BYTES} (equal (logand x 3) 1) (equal (logand x 6) 6)) (< y x))"
    assert "hypotheses contradict" in words(acl2.require(theorem(goal, BLAST)))
    assert "forbids" in failure(acl2, theorem(goal, f"{BLAST} :vacuity-check t"))


def test_a_search_that_stops_says_where(acl2):
    goal = "(implies (unsigned-byte-p 24 x) (equal (floor (* x x) (+ x 1)) (max 0 (- x 1))))"
    said = report(acl2, goal, f"{BLAST} :effort 1/100")
    assert "stopped at its budget" in said and "Try :EFFORT 1/10" in said


def test_a_failure_suggests_the_option(shared_session):
    goal = f"(implies {BYTES} (<= (logand x y) (logior x y)))"
    with shared_session("top").undoing() as acl2:
        assert ":BIT-BLAST T may prove it" in report(acl2, goal, "")
        assert "BIT-BLAST" not in report(acl2, "(equal (append (append a b) c) (append a b c))", "")
        assert '"lib/bit-blast"' in failure(acl2, theorem(goal, ":bit-blast t"))


def test_a_stored_book_replays_with_no_python(rp_bridge, tmp_path):
    book = shutil.copy(ROOT / "acl2_books" / "examples" / "bit-blasting.lisp", tmp_path)
    done = rp_bridge("prove", book)
    assert done.returncode == 0, done.stdout + done.stderr
    (tmp_path / "bit-blasting.cert").unlink()
    with Session(tmp_path, timeout=120, environment={"RP_BRIDGE_PYTHON": "/missing"}) as plain:
        plain.require(f'(add-include-book-dir! :rp-bridge "{certified_books("lib/bit-blast")}/")')
        plain.require('(include-book "portcullis" :dir :rp-bridge)')
        plain.require('(certify-book "bit-blasting" ? nil :ttags nil)')
    assert (tmp_path / "bit-blasting.cert").exists()


@pytest.mark.parametrize("seed", range(10))
def test_random_terms_agree_with_evaluation(acl2, seed):
    """ACL2 evaluates a term for all low bits, under high bits of any size or sign."""
    pick, low = random.Random(seed), range(1 << bit_goals.LOW_BITS)
    term = bit_goals.random_number(pick, 3)
    cases = [
        (x, y, z, *((pick.randint(-(10**30), 10**30) << bit_goals.LOW_BITS) + n for n in (u, v)))
        for x, y, z, u, v in itertools.product(range(-4, 4), range(4), range(-2, 2), low, low)
    ]
    rows = " ".join(f"({' '.join(map(str, case))})" for case in cases)
    acl2.require(f"""
      (defun term (x y z u v) (declare (ignorable x y z u v)) {term})
      (defun results (rows)
        (and (consp rows)
             (cons (term (nth 0 (car rows)) (nth 1 (car rows)) (nth 2 (car rows))
                         (nth 3 (car rows)) (nth 4 (car rows)))
                   (results (cdr rows)))))""")
    results = acl2.evaluate(f"(with-guard-checking :none (results '({rows})))")
    index = "(logapp 2 v (logapp 2 u (logapp 2 (+ z 2) (logapp 2 y (+ x 4)))))"

    def claim():
        table = " ".join(map(str, results))
        return f"(implies {bit_goals.HYPOTHESES} (equal (term x y z u v) (nth {index} '({table}))))"

    assert proves(acl2, claim(), BLAST), term
    wrong = pick.randrange(len(cases))
    results[wrong] += 1
    found = counterexample(acl2, claim())
    assert tuple(int(found[name]) for name in "XYZ") == cases[wrong][:3]
