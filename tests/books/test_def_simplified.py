"""def-simplified: the function that it defines, its theorem, and what it refuses."""

import pytest

from tests.support.forms import failure, formula_of, obstacle

STIR = "(defund stir (n a b) (if (zp n) (list a b) (stir (- n 1) (+ a (* a b)) (logand a b))))"
RULES = [":enable-rules (stir)", ":in-theory (e/d (stir) (logand distributivity))"]


@pytest.fixture
def acl2(acl2):
    acl2.require(STIR)
    return acl2


def holds(acl2, form):
    return acl2.submit(f"(assert-event {form})").ok


@pytest.mark.parametrize("rules", RULES)
def test_a_shared_term_becomes_a_small_function_with_its_theorem(acl2, rules):
    event = f"(rpb::def-simplified stirred (a b) (stir 100 a b) {rules})"
    acl2.require(event)
    body = "(body 'stirred nil (w state))"
    assert holds(acl2, f"(not (member 'stir (all-fnnames {body})))")
    assert holds(acl2, f"(< (cons-count-bounded {body}) 10000)")
    assert holds(acl2, "(equal (stirred 5 1) (stir 100 5 1))")
    statement = "(equal (stir '100 a b) (stirred a b))"
    assert holds(acl2, f"(equal (formula 'stirred-correct nil (w state)) '{statement})")
    acl2.require(event)  # It is redundant.


@pytest.mark.parametrize("rules", [":enable-rules (counted)", ":in-theory (enable counted)"])
@pytest.mark.parametrize("hyps", ["", ":hyps ((consp a) (natp b))"])
def test_the_term_is_rewritten_once(acl2, rules, hyps):
    acl2.require("""(defund same (x) x)
                    (defun counts (x) (not (cw "tried on ~x0~%" x)))
                    (defthmd counted (implies (syntaxp (counts x)) (equal (same x) x))
                      :hints (("Goal" :in-theory (enable same))))""")
    event = f"(rpb::def-simplified plain (a b) (cons (same a) b) {rules} {hyps})"
    assert acl2.require(event).output.count("tried on") == 1
    assert holds(acl2, "(equal (body 'plain nil (w state)) '(cons a b))")


@pytest.mark.parametrize("rules", [":enable-rules (nfix natp)", ":in-theory (enable)"])
def test_hypotheses_serve_the_rewriting_and_stay_in_the_theorem(acl2, rules):
    acl2.require(f"(rpb::def-simplified first-of (a b) (if (natp a) a b) :hyps (natp a) {rules})")
    assert holds(acl2, "(equal (body 'first-of nil (w state)) 'a)")
    statement = "(implies (natp a) (equal (if (natp a) a b) (first-of a b)))"
    assert holds(acl2, f"(equal (formula 'first-of-correct nil (w state)) '{statement})")


def test_a_shared_call_in_a_branch_breaks_no_guard(acl2):
    term = "(if (consp x) (cons (car x) (car x)) (list (+ 1 x) (+ 1 x)))"
    acl2.require(f"(rpb::def-simplified either (x) {term})")
    assert holds(acl2, "(equal (list (either 3) (either '(a))) '((4 4) (a . a)))")


def test_several_values_and_stobjs(acl2):
    acl2.require("""(defund two (x) (mv (car x) (cdr x)))
                    (rpb::def-simplified swap (x) (mv-let (a b) (two x) (cons b a)))
                    (defstobj box content)
                    (rpb::def-simplified refill (box) (update-content (car (list 1)) box))""")
    assert holds(acl2, "(equal (swap '(1 . 2)) '(2 . 1))")
    assert formula_of(acl2, "refill-correct")


def test_program_mode_does_not_skip_the_theorem(acl2):
    acl2.require("(program) (rpb::def-simplified once (a b) (stir 1 a b) :enable-rules (stir))")
    assert formula_of(acl2, "once-correct")


def test_the_theorem_is_a_disabled_rule_unless_its_classes_are_given(acl2):
    acl2.require("""(rpb::def-simplified once (a b) (stir 1 a b))
                    (rpb::def-simplified twice (a b) (stir 2 a b) :rule-classes :rewrite)""")
    assert holds(acl2, "(and (disabledp 'once-correct) (not (disabledp 'twice-correct)))")


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ("f (a) (stir 1 a b)", "The term mentions B"),
        ("f (a) (list a) :hyps ((equal a (car c))) :in-theory (enable)", "the result mentions C"),
        ("f (a a) a", "distinct variables"),
        ("3 (a) a", "needs a name"),
        ("f (a) a :continue t", ":CONTINUE is not one of its keywords"),
    ],
)
def test_bad_input_is_named(acl2, arguments, cause):
    assert cause in failure(acl2, f"(rpb::def-simplified {arguments})")


def test_a_limit_leaves_nothing_defined(acl2):
    event = "(rpb::def-simplified f (a b) (stir 100 a b) :enable-rules (stir) :step-limit 20)"
    assert "step limit" in obstacle(acl2, event)
    assert not formula_of(acl2, "f")
