"""The macros that change the rule set, in real ACL2."""

import pytest

from tests.support.forms import fails_in_acl2, failure, leaves_unproved, obstacle, proves, stops_at

WRAP = """
(defund wrap (x) (list x))
(defund box (x) (list x))
(defund crate (x) (list x))
(defthmd wrap-is-box (equal (wrap x) (box x)) :hints (("Goal" :in-theory (enable wrap box))))
(defthmd wrap-is-crate (equal (wrap x) (crate x)) :hints (("Goal" :in-theory (enable wrap crate))))
"""
GOAL = "(equal (wrap a) (box a))"


@pytest.fixture
def acl2(acl2):
    acl2.require(WRAP)
    return acl2


def head_of_simplified(acl2, term):
    acl2.require(f"(er-let* ((term (rpb::simplify '{term}))) (assign simplified term))")
    return acl2.evaluate("(symbol-name (car (@ simplified)))")


def test_rules_follow_undoing(acl2):
    assert leaves_unproved(acl2, GOAL)
    with acl2.undoing():
        acl2.require("(rpb::add-rp-rule wrap-is-box)")
        assert proves(acl2, GOAL)
    acl2.require("(rpb::add-rp-rule wrap-is-crate)")
    assert leaves_unproved(acl2, GOAL)
    assert proves(acl2, "(equal (wrap a) (crate a))")


@pytest.mark.parametrize("trusted", ["t", "nil"])
def test_an_undone_definition_is_not_used(acl2, trusted):
    acl2.require(f"(rpb::set-trusted {trusted})")
    for value, other in ((1, 2), (2, 1)):
        with acl2.undoing():
            acl2.require(f"(defund f (x) (cons {value} x)) (rpb::add-rp-rule f)")
            assert proves(acl2, f"(equal (car (f a)) {value})")
            assert leaves_unproved(acl2, f"(equal (car (f a)) {other})")


def test_local_rules_end_with_their_scope(acl2):
    acl2.require(
        f"(encapsulate () (local (rpb::add-rp-rule wrap-is-box))"
        f" (rpb::defthmrp inside {GOAL} :rule-classes nil))"
    )
    assert leaves_unproved(acl2, GOAL)


def test_a_witness_definition_does_not_outlive_its_encapsulate(acl2):
    assert "no formula" in failure(
        acl2, "(encapsulate (((f *) => *)) (local (defun f (x) x)) (rpb::add-rp-rule f))"
    )


def test_a_rule_in_an_encapsulate_adds_no_constraint(acl2):
    acl2.require(
        "(encapsulate (((p *) => *)) (local (defun p (x) (consp x)))"
        " (rpb::def-rp-rule p-of-cons (p (cons x y))))"
    )
    assert proves(acl2, "(p (cons a b))")
    assert fails_in_acl2(acl2, "(thm (booleanp (p a)))")
    assert leaves_unproved(acl2, "(equal (p (cons a b)) t)")


def test_a_boolean_conclusion_rewrites_to_t(acl2):
    acl2.require(
        "(defun p (x) (consp x)) (rpb::def-rp-rule p-of-cons (p (cons x y)))"
        "(defun q (x) x) (rpb::def-rp-rule q-of-cons (q (cons x y)))"
    )
    assert proves(acl2, "(equal (list (p (cons a b))) '(t))")
    assert leaves_unproved(acl2, "(equal (list (q (cons a b))) '(t))")


def test_enabling_and_disabling(acl2):
    acl2.require("(rpb::add-rp-rule wrap-is-box :disabled t)")
    assert leaves_unproved(acl2, GOAL)
    for names in ("'(wrap-is-box)", "(wrap-is-box)", "(list '(:rewrite wrap-is-box))"):
        assert proves(acl2, GOAL, f":enable-rules {names}")
    assert leaves_unproved(acl2, GOAL)
    acl2.require("(rpb::enable-rules '(wrap-is-box))")
    assert proves(acl2, GOAL, ":disable-rules '(wrap-is-crate)")
    assert leaves_unproved(acl2, GOAL, ":disable-rules '(wrap-is-box)")
    assert leaves_unproved(acl2, GOAL, ":runes '(crate)")
    acl2.require("(rpb::disable-all-rules)")
    assert leaves_unproved(acl2, GOAL)
    assert proves(acl2, "(equal (car (cons a b)) a)")


def test_a_hint_can_use_theorems_that_were_never_added(acl2):
    assert proves(acl2, GOAL, ":runes '((:definition wrap) box)")
    assert leaves_unproved(acl2, GOAL)


def test_priorities(acl2):
    acl2.require("(rpb::add-rp-rule wrap-is-box) (rpb::add-rp-rule wrap-is-crate)")
    assert head_of_simplified(acl2, "(wrap a)") == "CRATE"
    acl2.require("(rpb::bump-rule wrap-is-box)")
    assert head_of_simplified(acl2, "(wrap a)") == "BOX"
    acl2.require("(rpb::bump-down-rule wrap-is-box)")
    assert head_of_simplified(acl2, "(wrap a)") == "CRATE"


def test_executable_counterparts(acl2):
    ground = "(equal (wrap 1) '(1))"
    assert proves(acl2, ground)
    assert leaves_unproved(acl2, ground, ":disable-rules '((:e wrap))")
    acl2.require("(rpb::disable-exc-counterpart wrap)")
    assert leaves_unproved(acl2, ground)
    acl2.require("(rpb::enable-exc-counterpart wrap)")
    assert proves(acl2, ground)
    assert leaves_unproved(acl2, "(equal (wrap 1) '(2))")


def test_def_rp_rule_can_disable_for_either_rewriter(acl2):
    hints = ':hints (("Goal" :in-theory (enable wrap box)))'
    with acl2.undoing():
        acl2.require(f"(rpb::def-rp-rule :disabled-for-acl2 t r {GOAL} {hints})")
        assert proves(acl2, GOAL)
        assert fails_in_acl2(acl2, f"(thm {GOAL})")
    acl2.require(f"(rpb::def-rp-rule r {GOAL} {hints} :disabled-for-rp t)")
    assert leaves_unproved(acl2, GOAL)
    assert acl2.submit(f"(thm {GOAL})").ok


def test_defthmrp_adds_its_theorem_as_a_rule(acl2):
    acl2.require(f"(rpb::defthmrp proved {GOAL} :enable-rules '(wrap box))")
    assert proves(acl2, GOAL)


def test_an_opener_error_fails_the_proof_with_its_message(acl2):
    acl2.require('(rpb::def-rw-opener-error stuck (wrap x) :message "open ~x0 first")')
    goal = "(consp (cons (wrap a) b))"
    assert "open ~x0 first" in obstacle(acl2, f"(rpb::rp-thm {goal})")
    assert proves(acl2, goal, ":disable-rules '(stuck)")
    assert proves(acl2, goal, ":enable-rules '(wrap)")


def test_step_limits(acl2):
    acl2.require("(defund down (n x) (if (zp n) x (down (- n 1) x))) (rpb::add-rp-rule down)")
    goal = "(equal (down 2000 a) a)"
    assert stops_at("step limit of 100", acl2, goal, ":step-limit 100")
    acl2.require("(rpb::set-rw-step-limit 100)")
    assert stops_at("step limit of 100", acl2, goal)
    acl2.require("(rpb::set-rw-step-limit nil)")
    assert proves(acl2, goal)


@pytest.mark.parametrize(
    ("events", "reason"),
    [
        ("(rpb::add-rp-rule nowhere)", "no theorem or function has that name"),
        ('(rpb::add-rp-rule "wrap")', "not a name"),
        ("(rpb::add-rp-rule ld-fn)", "program-mode"),
        ("(defstub f (x) t) (rpb::add-rp-rule f)", "without a definition"),
        ("(rpb::def-rp-rule r t :rule-classes nil)", "nothing to rewrite"),
        ("(rpb::def-rp-rule r (equal (box x) (box x)) :rule-classes nil)", "nothing to rewrite"),
        ("(rpb::def-rp-rule r (equal (* 0 x) (* 0 y)) :rule-classes nil)", "the variable Y"),
        ("(rpb::add-rp-rule wrap :rw-direction :sideways)", ":SIDEWAYS"),
        ("(rpb::enable-rules '(nowhere))", "NOWHERE"),
        ("(rpb::disable-rules '(nowhere))", "NOWHERE"),
        ("(rpb::disable-exc-counterpart nowhere)", "not a function"),
        ("(rpb::bump-rule wrap-is-box)", "not in the rule set"),
        ("(rpb::add-rp-lemma nowhere)", "NOWHERE"),
        ("(rpb::rp-attach-sc wrap nowhere)", "NOWHERE"),
        ("(rpb::set-rw-step-limit -1)", "natural number"),
        ("(rpb::add-meta-rule :meta-fnc cons :trig-fnc wrap)", "must take one term"),
        ("(rpb::add-python-meta m)", "needs a trigger"),
        ('(rpb::load-python-file "nowhere.py")', "no file"),
        ("(rpb::import-rp-rules)", "Include its books first"),
        ("(rpb::rp-thm t :enable (wrap))", ":ENABLE is not one of its keywords"),
        ("(rpb::rp-thm t :why nowhere)", "NOWHERE"),
    ],
)
def test_refusals_give_the_reason(acl2, events, reason):
    assert reason in failure(acl2, events)


def test_a_side_condition_may_not_assume_more_than_its_rule(acl2):
    acl2.require(
        """
        (defthmd rule (implies (and (force (integerp x)) (< 0 x)) (equal (nfix x) (+ 0 x))))
        (defthmd fewer (implies (integerp x) (integerp (+ 0 x))))
        (defthmd more (implies (and (integerp x) (< 5 x)) (natp (+ 0 x))))
        (rpb::add-rp-rule rule)
        (rpb::rp-attach-sc rule fewer)
        """
    )
    assert "it assumes (< 5 X)" in failure(acl2, "(rpb::rp-attach-sc rule more)")


def test_the_macros_can_be_had_without_a_prefix(acl2):
    acl2.require("(rpb::define-macros-here) (defund spare (x) x) (add-rp-rule spare)")
    acl2.require("(defthmrp spare-is-nothing (equal (spare a) a) :lambda-opt nil)")
    assert "did not prove" in failure(acl2, "(rp-thm (equal (spare a) b))")
