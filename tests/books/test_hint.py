"""What rp-hint hands to ACL2 and what it prints, in real ACL2."""

import pytest

from tests.support.forms import (
    fails_in_acl2,
    failure,
    leaves_unproved,
    proves,
    remainder,
    theorem,
)

SIZE = "(defund size (x) (len x)) (rpb::add-rp-rule size)"
NEEDS_INDUCTION = "(equal (size (append a b)) (+ (len a) (len b)))"


def test_a_remainder_fails_unless_the_hint_continues(acl2):
    acl2.require(SIZE)
    assert "(LEN (APPEND A B))" in remainder(acl2, f"(rpb::rp-thm {NEEDS_INDUCTION})")
    result = acl2.require(f"(rpb::set-trusted t) (rpb::rp-thm {NEEDS_INDUCTION} :continue t)")
    assert result.output.count("trusted mode") == 1
    acl2.require("(rpb::set-trusted nil)")
    acl2.require(f"(thm {NEEDS_INDUCTION} :hints ((rpb::rp-hint :continue t)) :otf-flg t)")
    assert fails_in_acl2(acl2, theorem("(equal (size (append a b)) (len a))", ":continue t"))


def test_forced_subgoals_inherit_the_goal_hint(acl2):
    acl2.require(
        """
        (defund good (x) (declare (ignore x)) (not (equal 1 2)))
        (in-theory (disable (:type-prescription good) (:executable-counterpart good) (tau-system)))
        (defund same (x) x)
        (rpb::def-rp-rule same-when-good (implies (force (good x)) (equal (same x) x))
          :rule-classes nil :hints (("Goal" :in-theory (enable same))))
        """
    )
    assert fails_in_acl2(acl2, theorem("(equal (same a) a)"))
    acl2.require('(rpb::rp-thm (equal (same a) a) :hints (("Goal" :in-theory (enable good))))')


def test_the_hint_serves_each_case_of_an_induction(acl2):
    acl2.require(
        """
        (defun steps (x) (if (consp x) (steps (cdr x)) 0))
        (rpb::add-rp-rule steps)
        (in-theory (disable (:definition steps) (:type-prescription steps) (tau-system)))
        (thm (equal (steps a) 0) :hints (("Goal" :induct (steps a)) (rpb::rp-hint)))
        """
    )


def test_the_summary_names_the_runes(acl2):
    output = acl2.require(f"{SIZE} (rpb::rp-thm (equal (size (size '(1))) (size (len '(2)))))")
    assert "(:EXECUTABLE-COUNTERPART SIZE)" in output.output
    assert "(:DEFINITION SIZE)" in acl2.require("(rpb::rp-thm (equal (size a) (len a)))").output


def test_a_failure_is_reported_when_only_errors_are_printed(acl2):
    event = "(with-output :off :all :on error (rpb::defthmrp wrong (equal (size a) (len b))))"
    acl2.require(SIZE)
    output = failure(acl2, event)
    assert "(LEN A)" in output
    assert "counterexample" in output


def test_a_remainder_is_not_elided(acl2):
    goal = "(equal (+ a b c d e f g h i j) (len (cdr (car (cdr (len (len (len k))))))))"
    output = failure(acl2, f"(rpb::rp-thm {goal})")
    assert "(+ A B C D E F G H I J)" in output
    assert "elided" not in output


def test_a_counterexample_satisfies_the_hypotheses(acl2):
    goal = "(implies (and (natp a) (< 1 a) (< a 4)) (equal (* a a) 4))"
    assert "counterexample: ((A 3))" in remainder(acl2, f"(rpb::rp-thm {goal})")


def test_effort_scales_the_search_for_a_counterexample(acl2):
    acl2.require("(defund down (n x) (if (zp n) x (down (- n 1) (fix (fix (fix (fix x)))))))")
    goal = "(equal (down 150 (down 150 (down 150 a))) (list a))"
    assert "counterexample" not in remainder(acl2, f"(rpb::rp-thm {goal})")
    assert "counterexample" in remainder(acl2, f"(rpb::rp-thm {goal} :effort 15/2)")


@pytest.mark.parametrize(
    "option", [":effort 0", ":effort -1/2", ":strategy 3", ":verbose 2", ":time-limit 0"]
)
def test_a_bad_value_of_an_option_is_named(acl2, option):
    keyword = option.split()[0].upper()
    assert f"{keyword} takes" in failure(acl2, theorem("(equal a a)", option))


@pytest.mark.parametrize(
    "goal",
    [
        "(equal (logand a b) (logand b a))",
        "(natp (expt 2 (expt 2 (expt 2 (+ 40 (nfix a))))))",
        "(evenp (slow (+ 200 (nfix a))))",
        "(equal (unknown a) (unknown (car (list a b))) )",
    ],
)
def test_no_counterexample_is_claimed_for_a_true_goal(acl2, goal):
    acl2.require(
        "(defund slow (n) (if (zp n) 1 (+ (slow (- n 1)) (slow (- n 1))))) (defstub unknown (x) t)"
    )
    event = f"(rpb::rp-thm {goal} :disable-rules '(rpb::parts-of-cons))"
    assert "false" not in remainder(acl2, event)


def test_trusted_mode_is_named_local_and_still_fails_false_goals(acl2):
    event = "(rpb::rp-thm (equal (car (cons a b)) a))"
    assert "trusted" not in acl2.require(event).output.replace("set-trusted", "")
    inside = acl2.require(
        "(encapsulate () (rpb::set-trusted t) (with-output :off :all"
        " (rpb::defthmrp inside (equal (car (cons a b)) a) :rule-classes nil))"
        " (defthm other (equal x x) :rule-classes nil))"
    )
    assert "NOT checked" in inside.output
    assert "NOT checked" not in acl2.require(event).output
    acl2.require("(rpb::set-trusted t)")
    assert leaves_unproved(acl2, "(equal (car (cons a b)) b)")
    assert "no verdict" in failure(
        acl2, '(thm nil :hints (("Goal" :clause-processor (rpb::trust-engine clause nil state))))'
    )


@pytest.mark.parametrize("trusted", ["t", "nil"])
def test_a_meta_functions_result_is_never_assumed(acl2, trusted):
    acl2.require(
        f"""
        (rpb::set-trusted {trusted})
        (defund fixed (x) (ifix x))
        (defun unwrap (term) (declare (xargs :mode :program)) (mv (cadr term) t))
        (rpb::add-meta-rule :meta-fnc unwrap :trig-fnc fixed :returns (mv term dont-rw)
                            :hints (("Goal" :in-theory (enable fixed))))
        """
    )
    assert proves(acl2, "(implies (integerp a) (equal (fixed a) a))")
    assert fails_in_acl2(acl2, theorem("(equal (fixed a) a)"))


def test_syntaxp_may_call_user_functions_and_read_the_world(acl2):
    acl2.require(
        """
        (defund same (x) x)
        (defun unary-call-p (term state)
          (declare (xargs :mode :program :stobjs state))
          (and (consp term) (eql (arity (car term) (w state)) 1)))
        (rpb::def-rp-rule same-of-unary
          (implies (syntaxp (unary-call-p x state)) (equal (same x) x))
          :rule-classes nil :hints (("Goal" :in-theory (enable same))))
        """
    )
    assert proves(acl2, "(equal (same (len a)) (len a))")
    assert leaves_unproved(acl2, "(equal (same (cons a b)) (cons a b))")


def test_ground_calls_have_their_logical_values(acl2):
    acl2.require(
        """
        (defund halves (n) (declare (xargs :guard (natp n))) (mv (floor n 2) (mod n 2)))
        (defund alarm (x) (or (er hard? 'alarm "~x0" x) x))
        (defstub opaque (x) t)
        (defattach opaque identity)
        """
    )
    assert proves(acl2, "(equal (list (halves -3) (alarm 1)) '((-2 1) 1))")
    assert leaves_unproved(acl2, "(equal (opaque 1) 1)")


def test_ground_calls_may_use_fast_alists(acl2):
    acl2.require("(defund put-get (k alist) (cdr (hons-get k (hons-acons 0 0 alist))))")
    assert proves(acl2, "(equal (put-get 1 (hons-acons 1 2 nil)) 2)")
    assert leaves_unproved(acl2, "(equal (put-get 1 (hons-acons 1 2 nil)) 0)")
    acl2.require("(set-slow-alist-action :break)")
    assert "counterexample" in remainder(acl2, "(rpb::rp-thm (equal (put-get 1 (list a)) 7))")
    assert ":BREAK" in acl2.evaluate_text("(table-alist 'hons (w state))")


def test_the_engine_survives_compiling_every_function(acl2):
    assert "undefined" not in acl2.require("(defun f (x) x) (comp t)").output
    assert proves(acl2, "(equal (f 1) 1)")


def test_simplify_keeps_sharing(acl2):
    term = "a"
    for _ in range(60):
        term = f"(let ((a (binary-append a a))) {term})"
    acl2.require(f"(er-let* ((term (rpb::simplify '{term}))) (assign simplified term))")
    assert acl2.evaluate_text("(@ simplified)").count("APPEND") == 60


def test_rp_thm_can_print_what_remains(acl2):
    event = "(rpb::rp-thm (len (car (cons a b))) :not-simplified-action :none)"
    assert "(LEN A)" in acl2.require(event).output


def test_our_books_define_no_package_but_their_own(acl2):
    """ACL2 evaluates even a hidden package anew for each book above it, which is slow on GCL."""
    defined = acl2.evaluate(
        """(set-difference-equal (strip-cars (known-package-alist state))
                                 (strip-cars *initial-known-package-alist*))"""
    )
    assert set(defined) - {"ACL2-PC", "ACL2-USER"} == {"RPB"}
