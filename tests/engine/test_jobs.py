"""Branches that rejoin, long chains of writes and shared sums, at sizes beyond plain rules."""

import random

import pytest

from tests.support.forms import leaves_unproved, obstacle, proves, remainder, theorem
from tests.support.paths import CASES

# Far less than a quadratic proof of any of these would need.
LINEAR = ":step-limit 60000"


def load(acl2, name):
    acl2.require((CASES / "jobs" / f"{name}.lisp").read_text())


TICKS = """
(defstub odd-case (x) t)
(defstub even-case (x) t)
(defstub parity (x) t)
(defund tick (s)
  (let ((pc (car s)) (x (cdr s)))
    (cond ((equal pc 0) (cons (if (parity x) 1 2) x))
          ((equal pc 1) (cons 0 (odd-case x)))
          (t (cons 0 (even-case x))))))
(defthmd tick-at-known-pc
  (implies (syntaxp (quotep pc))
           (equal (tick (cons pc x))
                  (cond ((equal pc 0) (cons (if (parity x) 1 2) x))
                        ((equal pc 1) (cons 0 (odd-case x)))
                        (t (cons 0 (even-case x))))))
  :hints (("Goal" :in-theory (enable tick))))
(defun turns (n s) (if (zp n) s (turns (- n 1) (tick (tick s)))))
(defun wanted (n x) (if (zp n) x (wanted (- n 1) (if (parity x) (odd-case x) (even-case x)))))
"""


def test_arms_that_take_one_move(acl2):
    acl2.require(TICKS)
    options = f":runes '(turns wanted tick-at-known-pc) {LINEAR}"
    assert proves(acl2, "(equal (turns 300 (cons 0 x)) (cons 0 (wanted 300 x)))", options)
    assert leaves_unproved(acl2, "(equal (turns 8 (cons 0 x)) (cons 0 (wanted 9 x)))", options)


def test_a_machine_with_a_clock(acl2):
    load(acl2, "m1")
    acl2.require(f"(m1-rules rpb) (m1-job rpb branchy 60 {LINEAR})")
    claim = acl2.evaluate_text("(m1-claim 'branchy 3)")
    assert leaves_unproved(acl2, claim.replace("(BRANCHY 3 ACC X C)", "(BRANCHY 3 ACC C X)"))


def test_a_machine_under_a_theory_that_would_multiply_everything_out(acl2):
    load(acl2, "m1")
    acl2.require("(m1-job rpb branchy 30 :in-theory (enable m1::m1 branchy))")


@pytest.mark.parametrize(
    "rules", [":runes *machine-rules*", ":in-theory (enable execute turn turns)"]
)
def test_a_machine_whose_arms_differ_in_length(acl2, rules):
    load(acl2, "machines")
    assert proves(acl2, "(machine-claim 60)", f"{rules} {LINEAR}")
    assert leaves_unproved(
        acl2, "(equal (g :x (run (s :pc 0 (s :n 3 (s :x x s))))) (turns 2 x))", rules
    )


@pytest.mark.parametrize(
    ("claim", "rules"),
    [
        ("(record-claim 2000)", ":runes *record-rules*"),
        ("(stobj-claim 2000)", ":runes *stobj-rules*"),
        ("(offset-claim 2000)", ":runes (cons 'offsets-cancel *record-rules*)"),
        ("(offset-claim 2000)", ":runes *record-rules*"),
        ("(offset-claim 2000)", ":in-theory (union-theories *record-rules* '((:e zp)))"),
    ],
)
@pytest.mark.parametrize("trusted", ["nil", "t"])
def test_reads_pass_writes(acl2, claim, rules, trusted):
    load(acl2, "memory")
    acl2.require(f"(rpb::set-trusted {trusted})")
    assert proves(acl2, claim, f"{rules} {LINEAR}")
    # The oldest read is of a cell that was not written.
    wrong = acl2.evaluate_text(f"(macroexpand1 '{claim} 'test state)").replace("2000", "200")
    wrong = wrong.replace("FILL-UP 200", "FILL-UP 199").replace("STORE-ALL 200", "STORE-ALL 199")
    assert leaves_unproved(acl2, wrong, rules)


@pytest.mark.parametrize("claim", ["stobj-claim", "record-claim", "offset-claim"])
def test_writes_are_neither_sorted_nor_opened_by_a_whole_theory(acl2, claim):
    load(acl2, "memory")
    assert proves(acl2, f"({claim} 2000)", ":in-theory (enable) :step-limit 200000")


def test_the_newest_write_at_an_offset_of_one_stays_closed(acl2):
    acl2.require(
        "(defund wr (n base l) (if (zp n) l (wr (- n 1) base (update-nth (+ base n) n l))))"
    )
    goal = "(implies (natp base) (equal (nth (+ 7 base) (wr 50 base l)) {}))"
    assert proves(acl2, goal.format(7), ":in-theory (enable wr)")
    assert leaves_unproved(acl2, goal.format(8), ":in-theory (enable wr)")


def test_writes_are_sorted_after_all_if_the_goal_needs_it(acl2):
    load(acl2, "memory")
    assert proves(acl2, "(reorder-claim 300)", ":in-theory (enable)")
    assert leaves_unproved(
        acl2, "(equal (fill-up 300 0 r) (fill-down 299 0 r))", ":in-theory (enable)"
    )


def test_reads_in_versions_of_a_memory_with_writes_of_two_kinds(acl2):
    """Random writes to random earlier versions, against a model."""
    acl2.require("""
      (defstobj store (cells :type (array t (64))) (other :type t))
      (defthm cell-rules
        (and (implies (and (natp i) (natp j))
                      (equal (cellsi i (update-cellsi j v store))
                             (if (equal i j) v (cellsi i store))))
             (equal (cellsi i (update-other v store)) (cellsi i store))))""")
    rng = random.Random(0)
    versions, bindings = [{}], []
    for n in range(1, 500):
        parent = n - 1 if rng.random() < 0.97 else rng.randrange(n)
        key = rng.randrange(64)
        writes = rng.random() < 0.7
        versions.append(versions[parent] | ({key: f"(list {n} x)"} if writes else {}))
        write = f"update-cellsi {key} (list {n} x)" if writes else "update-other x"
        bindings.append(f"(m{n} ({write} m{parent}))")
    reads = [(rng.randrange(64), rng.randrange(500)) for _ in range(400)]
    found = " ".join(f"(cellsi {key} m{n})" for key, n in reads)
    expected = [versions[n].get(key, f"(cellsi {key} m0)") for key, n in reads]
    goal = f"(let* ({' '.join(bindings)}) (equal (list {found}) (list {{}})))"
    acl2.require("(set-ignore-ok t)")
    response = acl2.require(
        theorem(goal.format(" ".join(expected)), ":in-theory '(cell-rules) :step-limit 3000")
    )
    assert "Subgoal" in response.output
    assert leaves_unproved(
        acl2, goal.format(" ".join(["x", *expected[1:]])), ":in-theory '(cell-rules)"
    )


def test_keys_that_differ_but_name_one_cell_are_not_passed(acl2):
    acl2.require("(defun fill-in (n l) (if (zp n) l (update-nth n n (fill-in (- n 1) l))))")
    options = ":in-theory '(fill-in nth-update-nth (:e zp) (:e nfix) nfix)"
    goal = "(equal (nth 0 (fill-in 50 (update-nth -1 a (fill-in 50 (update-nth 0 b l))))) {})"
    assert proves(acl2, goal.format("a"), options)
    assert leaves_unproved(acl2, goal.format("b"), options)


SUMS = """
(encapsulate (((add * *) => *) ((scramble *) => *))
  (local (defun add (x y) (+ x y)))
  (local (defun scramble (x) x))
  (defthm add-regroups (equal (add (add x y) z) (add x (add y z))))
  (defthm add-swaps (equal (add y x) (add x y)))
  (defthm add-swaps-inside (equal (add y (add x z)) (add x (add y z)))))
(defun rounds-1 (n a b) (if (zp n) a (rounds-1 (- n 1) (add (add a (scramble a)) b) a)))
(defun rounds-2 (n a b) (if (zp n) a (rounds-2 (- n 1) (add (add b a) (scramble a)) a)))
(defun upwards (n) (if (zp n) (scramble 0) (add (upwards (- n 1)) (scramble n))))
(defun strided (n size)
  (if (zp n) (scramble 0) (add (scramble (+ 1 (mod (* 7 n) size))) (strided (- n 1) size))))
(defconst *sums* '(rounds-1 rounds-2 upwards strided add-regroups add-swaps add-swaps-inside))
"""


def test_shared_sums(acl2):
    acl2.require(SUMS)
    options = f":runes *sums* {LINEAR}"
    assert proves(acl2, "(equal (rounds-1 1000 a b) (rounds-2 1000 a b))", options)
    assert leaves_unproved(acl2, "(equal (rounds-1 40 a b) (rounds-2 40 b a))", options)


def test_a_long_sum_in_another_order(acl2):
    acl2.require(SUMS)
    assert proves(acl2, "(equal (upwards 3000) (strided 3000 3000))", f":runes *sums* {LINEAR}")
    assert leaves_unproved(
        acl2, "(equal (upwards 700) (strided 700 700))", f":runes *sums* {LINEAR}"
    )


def test_random_sums_with_constants_and_sharing(acl2):
    rng = random.Random(0)

    def grouped(parts):
        if len(parts) == 1:
            return parts[0]
        rng.shuffle(parts)
        cut = rng.randrange(1, len(parts))
        return f"(+ {grouped(parts[:cut])} {grouped(parts[cut:])})"

    acl2.require("(defstub f (x) t) (set-ignore-ok t)")
    bindings = []
    for n in range(2, 80):
        parts = [
            f"{{0}}{n - 1}",
            f"{{0}}{n - 2}",
            f"(f {{0}}{rng.randrange(n)})",
            str(rng.randrange(1, 9)),
            "3",
        ]
        bindings += [f"({name}{n} {grouped(list(parts)).format(name)})" for name in "xy"]
    goal = f"(let* ((y0 x0) (y1 x1) {' '.join(bindings)}) (equal x79 {{}}))"
    options = f":in-theory (enable) {LINEAR}"
    assert proves(acl2, goal.format("y79"), options)
    assert leaves_unproved(acl2, goal.format("(+ y79 (f x0))"), options)


def test_a_long_sum_is_flattened_after_all_if_its_operands_must_cancel(acl2):
    acl2.require(
        SUMS
        + """
      (encapsulate (((flip * *) => *))
        (local (defun flip (x y) (xor x y)))
        (defthm flip-laws (and (equal (flip (flip x y) z) (flip x (flip y z)))
                               (equal (flip y x) (flip x y))
                               (equal (flip y (flip x z)) (flip x (flip y z)))))
        (defthm flip-cancels (equal (flip x (flip x (flip y z))) (flip y z))))
      (defun masked (n x) (if (zp n) x (masked (- n 1) (flip (scramble n) x))))"""
    )
    start = "(flip (scramble (f a)) (scramble (f b)))"
    goal = f"(equal (masked 100 (masked {{}} {start})) {start})"
    acl2.require("(defstub f (x) t)")
    assert proves(acl2, goal.format(100), ":runes '(masked flip-laws flip-cancels)")
    assert leaves_unproved(acl2, goal.format(99), ":runes '(masked flip-laws flip-cancels)")


@pytest.mark.parametrize(
    "rules", [":runes *sha-rules*", ":in-theory (union-theories *sha-definitions* (enable))"]
)
def test_sha_256(acl2, rules):
    load(acl2, "sha-256")
    assert proves(acl2, "(block-claim)", rules)
    wrong = """(equal (sha2::sha-256-inner-loop 44 a b c d e f g h nil)
                      (our-rounds 44 a b c h e f g d nil))"""
    assert leaves_unproved(acl2, wrong, f"{rules} {LINEAR}")


def test_the_case_split_says_that_it_gave_up_and_effort_raises_its_budget(acl2):
    acl2.require(
        """(defstub bit-of (n) t)
           (defun parity (n) (if (zp n) nil (iff (bit-of n) (parity (- n 1)))))"""
    )
    acl2.require("(defun parity-up (n p) (if (zp n) p (parity-up (- n 1) (iff (bit-of n) p))))")
    report = remainder(
        acl2, theorem("(iff (parity 16) (parity-up 16 nil))", ":runes '(parity parity-up)")
    )
    assert "The case split stopped at its budget of 300,000" in report and ":EFFORT 10" in report
    assert proves(acl2, "(iff (parity 9) (parity-up 9 nil))", ":in-theory '(parity parity-up)")
    chain = " ".join(f"(< x{n} x{n + 1})" for n in range(420))
    goal = f"(implies (and {chain}) (< x0 x420))"
    assert "Linear arithmetic stopped at its budget of 400" in remainder(acl2, theorem(goal))
    assert proves(acl2, goal, ":effort 2")


def test_the_step_limit_names_the_rules_that_make_terms_grow(acl2):
    acl2.require("(defstub f (x) t) (defun pile (n x) (if (zp n) x (pile (- n 1) (f x))))")
    report = obstacle(acl2, theorem("(pile 100000 a)", ":runes '(pile) :step-limit 5000"))
    assert "keep growing" in report and "PILE" in report and ":STEP-LIMIT raises it" in report
    assert "loop" not in report


def test_ciphers_under_all_of_a_library(acl2):
    load(acl2, "ciphers")
    options = ":in-theory (union-theories *ciphers* (enable))"
    for claim in ("(tea-claim 100)", "(chacha-claim 40)", "(undo-claim 8)"):
        assert proves(acl2, claim, options)
    assert leaves_unproved(
        acl2, "(equal (tea 1 0 y z a b c d) (other-tea 1 0 y z b a c d))", options
    )
