"""The ladder: which strategies run, their one budget, and whose remainder and report are given."""

import re

import pytest

from rp_engine import budgets
from rp_engine.strategies import LADDER
from tests.support.forms import failure, leaves_unproved, obstacle, proves, remainder, theorem
from tests.support.paths import CASES, ROOT

ROW = re.compile(r":([A-Z]+) +([\d,]+) +\d+\.\d+ +(\w+(?: \w+)?)")
PILE = "(defstub f (x) t) (defun pile (n x) (if (zp n) x (pile (- n 1) (f x))))"


def rungs(text):
    return [(name, int(steps.replace(",", "")), end) for name, steps, end in ROW.findall(text)]


def test_the_profile_shows_which_ran(acl2):
    output = acl2.require(theorem("(implies (< a 0) (< a 1))", ":profile t")).output
    assert [(name, end) for name, _, end in rungs(output)] == [
        ("PLAIN", "not proved"),
        ("REASONING", "proved"),
    ]
    assert not rungs(acl2.require(theorem("(implies (< a 0) (< a 1))")).output)


@pytest.mark.parametrize("strategy", LADDER, ids=lambda strategy: strategy.name)
def test_one_can_be_picked(acl2, strategy):
    options = f":strategy :{strategy.name} :profile t"
    output = acl2.require(theorem("(equal (car (cons a b)) a)", options)).output
    assert [name for name, *_ in rungs(output)] == [strategy.name.upper()]
    report = remainder(acl2, theorem("(equal (car (cons a b)) b)", options))
    assert [name for name, *_ in rungs(report)] == [strategy.name.upper()]
    by_types = proves if strategy.reasoning else leaves_unproved
    assert by_types(acl2, "(implies (natp a) (integerp a))", options)


def test_a_strategy_that_cannot_be_used_is_refused(acl2):
    goal = "(equal (car (cons a b)) a)"
    assert "one of :PLAIN, :DIRECT, " in failure(acl2, theorem(goal, ":strategy :hopeful"))
    options = ":strategy :plain :in-theory (enable)"
    assert "With a theory, :STRATEGY takes one of :DIRE" in failure(acl2, theorem(goal, options))


def test_the_step_limit_is_for_all_of_them(acl2):
    acl2.require(PILE)
    options = ":runes '(pile) :step-limit 5000 :profile t"
    report = obstacle(acl2, theorem("(pile 100000 a)", options))
    assert len(rungs(report)) > 1
    assert 5000 < sum(steps for _, steps, _ in rungs(report)) < 5510


def test_effort_scales_the_default_step_limit(acl2):
    acl2.require(PILE)
    goal = "(equal (pile 20000 a) (f (pile 19999 a)))"
    assert proves(acl2, goal, ":runes '(pile) :effort 1/10")
    assert "step limit" in obstacle(acl2, theorem(goal, ":runes '(pile) :effort 1/1000"))


def test_effort_scales_the_length_of_a_sum(acl2):
    names = [f"x{n}" for n in range(70)]
    goal = f"(< (+ {' '.join(names)}) (+ {{}} {' '.join(reversed(names))}))"
    assert "64 terms in a sum" in remainder(acl2, theorem(goal.format(1)))
    assert proves(acl2, goal.format(1), ":effort 3/2")
    assert leaves_unproved(acl2, goal.format(0), ":effort 3/2")


def test_the_manual_has_each_budget_and_strategy():
    manual = (ROOT / "docs" / "theories.md").read_text()
    rows = [row for row in vars(budgets).values() if isinstance(row, budgets.Allowance)]
    assert rows
    for search, size, unit in rows:
        assert re.search(rf"^\| {search} \|.*\b{size:,} {unit}", manual, re.MULTILINE), search
    section = manual.split("## Strategies")[1].split("##")[0]
    assert re.findall(r"^\| `:(\w+)` \|", section, re.MULTILINE) == [s.name for s in LADDER]


@pytest.fixture
def idle_rules(acl2):
    acl2.require((CASES / "jobs" / "idle-rules.lisp").read_text())


def test_the_remainder_is_that_of_the_attempt_that_got_furthest(acl2, idle_rules):
    event = """(rpb::rp-thm (implies (ready x) (agree (tally (run 1000 x)) {}))
                            :in-theory (enable) :continue t :profile t
                            :hints (("Goal" :in-theory '(agree) :do-not-induct t)))"""
    assert len(rungs(acl2.require(event.format("(tally x)")).output)) > 2
    assert "(EQUAL (TALLY X) X)" in failure(acl2, event.format("x"))


def test_so_is_the_report(acl2, idle_rules):
    goal = "(implies (ready x) (equal (tally (run 1000 x)) x))"
    report = remainder(acl2, theorem(goal, ":in-theory (enable)"))
    assert "left: (TALLY X) right: X" in report
    assert "RUN" not in report and "BACKCHAIN" not in report


def test_a_large_goal_that_evaluation_refutes_gets_no_further_strategy(acl2):
    acl2.require("""
      (defund times (x y) (mod (* (ifix x) (ifix y)) 1009))
      (defund plus (x y) (mod (+ (ifix x) (ifix y)) 1009))
      (defun squares (n k x) (if (zp n) x (squares (- n 1) k (plus k (times x x)))))""")
    wires = " ".join(f"(equal x{n + 1} (plus k (times x{n} x{n})))" for n in range(60))
    goal = f"(implies (and {wires}) (equal (cons x60 x59) (cons (squares 60 k x0) {{}})))"
    options = ":in-theory (enable) :strategy :compact :profile t"
    assert proves(acl2, goal.format("(squares 59 k x0)"), options)
    assert "false on random values" in remainder(
        acl2, theorem(goal.format("(squares 58 k x0)"), options)
    )
    # No trial meets this hypothesis, so another strategy may yet prove the goal.
    vacuous = f"(implies (equal (plus k k) 1009) {goal.format('(squares 58 k x0)')})"
    assert "false on random values" not in remainder(acl2, theorem(vacuous, options))
