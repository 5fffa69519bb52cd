"""A report fits a screen, and leads to the cause: a missing fact, a closed definition, a fault."""

import random

import pytest

from rp_bridge.acl2.failure import last_failure
from tests.support.forms import proves, remainder, theorem

# A machine whose fetch needs that no write has touched the code.
MACHINE = """
(encapsulate (((store * *) => *) ((intact *) => *) ((apart *) => *) ((opcode *) => *)
              ((fetch *) => *) ((halted *) => *))
  (local (defun store (a s) (declare (ignore a)) s))
  (local (defun intact (s) s))
  (local (defun apart (a) a))
  (local (defun opcode (s) (declare (ignore s)) 7))
  (local (defun fetch (s) s))
  (local (defun halted (s) (declare (ignore s)) nil))
  (defthm store-spares-code (implies (apart a) (iff (intact (store a s)) (intact s))))
  (defthm opcode-of-code (implies (intact s) (equal (opcode s) 7)))
  (defthm fetch-opener (implies (equal (opcode s) 7) (equal (fetch s) (store (+ 8 (len s)) s))))
  (defthm store-runs-on (equal (halted (store a s)) (halted s))))
(defund run (n s) (if (or (zp n) (halted s)) s (run (- n 1) (fetch s))))
(defthm run-opener
  (implies (and (not (halted s)) (syntaxp (quotep n)) (posp n))
           (equal (run n s) (run (- n 1) (fetch s))))
  :hints (("Goal" :expand (run n s) :in-theory (disable fetch-opener))))
(defthm run-done (equal (run 0 s) s) :hints (("Goal" :expand (run 0 s))))
"""
RUN = "(implies (and (intact s) (not (halted s)) {}) (not (halted (run 3 (store a s)))))"
MACHINE_RULES = "store-spares-code opcode-of-code fetch-opener store-runs-on run-opener run-done"


@pytest.mark.parametrize("rules", [":in-theory (enable)", f":runes '({MACHINE_RULES})"])
def test_a_failed_hypothesis_is_followed_to_the_missing_fact(acl2, rules):
    acl2.require(MACHINE)
    report = remainder(acl2, theorem(RUN.format("t"), rules))
    assert "RUN-OPENER matched" in report and "for the rule STORE-SPARES-CODE" in report
    assert "The missing fact may be: (APART A)" in report
    assert "OPCODE-OF-CODE" not in report and ":VERBOSE T shows more" in report
    assert "OPCODE-OF-CODE" in remainder(acl2, theorem(RUN.format("t"), f"{rules} :verbose t"))
    assert "may be: (APART (+ 8 (LEN" in remainder(acl2, theorem(RUN.format("(apart a)"), rules))


def test_rules_for_other_cases_are_left_to_the_long_report(acl2):
    goal = "(equal (+ a b) (+ a c))"
    assert "DEFAULT-+-" not in remainder(acl2, theorem(goal, ":in-theory (enable)"))
    assert "DEFAULT-+-" in remainder(acl2, theorem(goal, ":in-theory (enable) :verbose t"))


def test_a_closed_definition_is_named(acl2):
    acl2.require(
        "(defund twice (x) (+ x x)) (defund tag (x) (list x)) (defund word-p (x) (natp x))"
    )
    goal = "(implies (word-p a) (equal (list (tag b) (twice a)) (list (tag b) (+ a a))))"
    report = remainder(acl2, theorem(goal, ":in-theory (enable)"))
    assert "The definition of TWICE is disabled." in report
    assert "The definition of TWICE is not among the rules." in remainder(acl2, theorem(goal))
    assert proves(acl2, goal, ":in-theory (enable twice)")
    wrong = remainder(acl2, theorem(goal.replace("+ a a", "+ a b"), ":in-theory (enable twice)"))
    assert "definition" not in wrong


MIXING = """
(defund add (x y) (mod (+ (ifix x) (ifix y)) (expt 2 32)))
(defund mix (x k) (logxor (ifix k) (floor (ifix x) 8) (mod (* 16 (ifix x)) (expt 2 32))))
(set-ignore-ok t)
"""


def rounds(name, spelling, faulty=None):
    bindings = [f"({name}0 a) ({name}1 b)"]
    for n in range(2, 60):
        key = 9000 + n if n == faulty else 1000 + n
        parts = f"{name}{n - 1}", f"{name}{n - 2}", f"(mix {name}{n - 1} {key})"
        bindings.append(f"({name}{n} {spelling.format(*parts)})")
    return f"(let* ({' '.join(bindings)}) {name}59)"


@pytest.mark.parametrize("faulty", random.Random(0).sample(range(2, 60), 4))
def test_evaluation_finds_the_first_round_that_differs(acl2, faulty):
    acl2.require(MIXING)
    left, right = (
        rounds("x", "(add (add {} {}) {})"),
        rounds("y", "(add {1} (add {2} {0}))", faulty),
    )
    report = remainder(acl2, theorem(f"(equal {left} {right})"))
    opening = "On random values, the two sides first differ in: left: (MIX "
    assert opening in report
    place = report.split(opening)[1]
    mine, theirs = place.split(" right: (MIX ")
    operand = mine.removesuffix(f" {1000 + faulty})")
    assert theirs.startswith(f"{operand} {9000 + faulty})")
    assert len(last_failure(acl2).report.splitlines()) <= 24


def test_sides_that_agree_on_values_lack_a_rule(acl2):
    acl2.require(MIXING)
    left, right = rounds("x", "(add (add {} {}) {})"), rounds("y", "(add {1} (add {2} {0}))")
    assert "agree on random values" in remainder(acl2, theorem(f"(equal {left} {right})"))
    # They differ only where the hypothesis is false.
    goal = f"(implies (unsigned-byte-p 4 a) (equal (list a {left}) (list (mod a 16) {right})))"
    assert "agree on random values" in remainder(acl2, theorem(goal, ":strategy :plain"))


def test_evaluation_does_not_wait_for_a_function_that_never_returns(acl2):
    acl2.require(MIXING + "(defund slow (n) (if (zp n) 0 (+ (slow (- n 1)) (slow (- n 1)))))")
    left, right = (rounds(name, "(add (slow {}) (expt {} {}))") for name in "xy")
    goal = f"(equal (mix {left} 1) (mix {right} 2))"
    assert "first differ in: left: (MIX" in remainder(acl2, theorem(goal, ":strategy :plain"))


def test_a_report_fits_a_screen_however_many_rules_fail(acl2):
    acl2.require("(defstub wanted (n x) t) (defund a-function-with-a-long-name (x) x)")
    call = "(a-function-with-a-long-name {})".format
    for n in range(30):
        acl2.require(
            f"""(defthm rule-{n} (implies (wanted {n} x) (equal {call("(cons x y)")} (cons x y)))
                  :hints (("Goal" :in-theory '(a-function-with-a-long-name))))"""
        )
    nest = "a"
    for n in range(40):
        nest = call(f"(cons {nest} {n})")
    hypotheses = " ".join(f"(wanted {n} (or b{n} {call(n)}))" for n in range(100, 106))
    event = theorem(f"(implies (and {hypotheses}) (equal {nest} b))", ":in-theory (enable) {}")
    remainder(acl2, event.format(""))
    assert len(last_failure(acl2).report.splitlines()) <= 30
    remainder(acl2, event.format(":verbose t"))
    assert len(last_failure(acl2).report.splitlines()) > 100
