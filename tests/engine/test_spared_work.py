"""Work that small goals and false goals are spared, under a large theory. None is timed."""

import re

import pytest

from rp_bridge.acl2 import lisp
from rp_engine.budgets import CROWDED_FUNCTION
from tests.support.forms import leaves_unproved, proves, remainder, theorem

THEORY = ":in-theory (enable)"
PROFILE = f"{THEORY} :profile t"
# It runs inside the engine.
CENSUS = """
import gc, pathlib
from rp_engine.reasoning.catalog import Catalog

def census(*_):
    catalog, = (each for each in gc.get_objects() if type(each) is Catalog and vars(each))
    runes, = (catalog.functions[function] for function in catalog.crowded)
    pathlib.Path(__file__).with_suffix(".txt").write_text(str(len(runes.rewrite)))
"""


def tries(profile, rule):
    rows = re.findall(rf"([\d,]+) +[\d,]+ +\d+\.\d+ +{rule.upper()}(?:\s|$)", profile)
    return sum(int(row.replace(",", "")) for row in rows)


def crowd(acl2):
    acl2.require("(defund unbox (x) (cdr x))")
    for n in range(CROWDED_FUNCTION + 1):
        acl2.require(f"""
          (defund box-{n} (x) (cons {n} x))
          (defthm unbox-{n} (equal (unbox (box-{n} x)) x)
            :hints (("Goal" :in-theory (enable unbox box-{n}))))""")


def test_a_crowded_function_gets_a_rule_when_its_other_functions_are_met(acl2):
    crowd(acl2)
    acl2.require("(defun late (x) (box-7 x))")
    goal = "(equal (list (unbox a) (unbox (late b))) (list (unbox a) {}))"
    assert proves(acl2, goal.format("b"), THEORY)
    assert leaves_unproved(acl2, goal.format("a"), THEORY)


def test_its_other_rules_are_never_compiled(acl2, tmp_path):
    crowd(acl2)
    (tmp_path / "census.py").write_text(CENSUS)
    acl2.require(f"""
      (defstub census (x) t)
      (rpb::load-python-file {lisp.string(tmp_path / "census.py")})
      (rpb::add-python-meta census :triggers (census))""")
    goal = "(equal (car (cons (census (unbox (box-7 a))) b)) (census a))"
    assert proves(acl2, goal, f"{THEORY} :enable-rules '(census)")
    assert (tmp_path / "census.txt").read_text() == "1"


def test_so_it_does_for_the_type_of_a_term_that_is_not_rewritten(acl2):
    crowd(acl2)
    acl2.require("""
      (defund count-box (x) (cons 0 (len x)))
      (defthm type-of-count (natp (unbox (count-box x))) :rule-classes :type-prescription
        :hints (("Goal" :in-theory (enable unbox count-box))))""")
    assert proves(acl2, "(integerp (unbox (count-box a)))", THEORY)
    assert leaves_unproved(acl2, "(integerp (unbox (box-1 a)))", THEORY)


@pytest.mark.parametrize(
    "opener",
    [
        "(in-theory (enable move))",
        """(defthm moving (implies (not (natp s)) (equal (move s) (effect (effect s))))
             :hints (("Goal" :in-theory (enable move))))""",
    ],
)
def test_a_recursion_that_stays_closed_does_not_open_its_other_arguments(acl2, opener):
    acl2.require(f"""
      (defstub effect (s) t)
      (defund move (s) (effect (effect s)))
      {opener}
      (defun moves (plan s) (if (endp plan) s (moves (cdr plan) (move s))))""")
    acl2.require("(defund plan (x) (list x))")
    goal = "(equal (car (cons (moves (plan x) s) a)) (moves (plan x) s))"
    profile = acl2.require(theorem(goal, PROFILE)).output
    assert tries(profile, "moves") and not tries(profile, "move") + tries(profile, "moving")


def test_a_recursion_opens_if_a_hypothesis_makes_its_next_argument_a_constant(acl2):
    acl2.require("""
      (defund half (x) (floor (ifix x) 2))
      (defun halves (n x) (if (zp n) (ifix x) (halves (1- n) (half x))))
      (defthm half-of-others (implies (not (integerp x)) (equal (half x) 0))
        :hints (("Goal" :in-theory (enable half))))
      (defthm halves-of-zero (equal (halves n 0) 0))""")
    assert proves(acl2, "(implies (not (integerp x)) (equal (halves n x) 0))", THEORY)


def test_a_type_that_depends_on_a_constant_argument_is_not_spared(acl2):
    goal = "(not (consp (coerce x 'string)))"
    assert proves(acl2, goal, ":in-theory (theory 'minimal-theory)")


def test_a_hypothesis_of_the_wrong_type_is_not_rewritten(acl2):
    acl2.require("""
      (defund size (x) (len x))
      (defund head (x) (car x))
      (defthm head-of-cons (implies (consp x) (equal (head x) (car x)))
        :hints (("Goal" :in-theory (enable head))))
      (rpb::def-rp-rule consp-of-size (implies (stringp x) (not (consp (size x))))
        :rw-direction :outside-in)""")
    goal = "(equal (car (cons (head (size a)) b)) (head (size a)))"
    profile = acl2.require(theorem(goal, f"{PROFILE} :enable-rules '(consp-of-size)")).output
    assert tries(profile, "head-of-cons") and not tries(profile, "consp-of-size")
    assert proves(acl2, "(equal (head (cons (size a) b)) (size a))", THEORY)


def test_a_large_conjunction_fails_at_its_first_false_part(acl2):
    acl2.require("""
      (defstub mix (n x) t)
      (defun rounds (n x) (if (zp n) x (rounds (- n 1) (mix n (mix x x)))))""")
    parts = " ".join(f"(equal (rounds 40 x{n}) (rounds 41 x{n}))" for n in range(60))
    report = remainder(acl2, theorem(f"(implies (natp x0) (and {parts}))", THEORY))
    assert "no contradiction in this one: (NOT (EQUAL" in report and "gave up" not in report


def test_a_meta_function_is_asked_once_about_a_call_that_it_leaves_alone(acl2):
    acl2.require("""
      (defstub kept (x) t)
      (defun idle (term)
        (declare (xargs :mode :program))
        (prog2$ (cw "[asked]~%") term))
      (rpb::add-meta-rule :meta-fnc idle :trig-fnc kept)""")
    same = "(equal (car (cons (kept a) {})) (kept a))".format
    goal = f"(if p {same(1)} (if q {same(2)} {same(3)}))"
    assert acl2.require(theorem(goal)).output.count("[asked]") == 1


def test_reads_that_no_lemma_takes_past_their_chain_stop_asking_for_one(acl2):
    acl2.require("""
      (encapsulate (((look * * *) => *) ((put * * *) => *))
        (local (defun look (width key memory) (declare (ignore width key memory)) 0))
        (local (defun put (key value memory) (declare (ignore key value)) memory))
        (defthm look-below
          (implies (< a b) (equal (look n a (put b v m)) (look n a m)))))
      (defun puts (n m) (if (zp n) m (put n n (puts (- n 1) m))))""")
    reads = " ".join(f"(look {n} 99 (puts 20 m))" for n in range(1000))
    goal = f"(consp (list {reads}))"
    assert 1000 <= tries(acl2.require(theorem(goal, PROFILE)).output, "look-below") < 1500
    assert proves(acl2, "(equal (look 1 0 (puts 20 m)) (look 1 0 m))", THEORY)
    assert leaves_unproved(acl2, "(equal (look 1 5 (puts 20 m)) (look 1 5 m))", THEORY)
