"""What a user's SYNTAXP test sees in MFC, and what comes of an error in a user's code."""

import pytest

from tests.support.forms import leaves_unproved, proves, theorem

THEORY = ":in-theory (enable)"
SAME = "(equal (same a) a)"


def rule_with_test(acl2, body, hypothesis="(syntaxp (test x mfc state))"):
    acl2.require(
        f"""
        (defund same (x) x)
        (defthm switch (equal (car (list x)) x))
        (defun endless (x) (declare (xargs :mode :program)) (cons x (endless (list x))))
        (defun test (x mfc state)
          (declare (xargs :mode :program :stobjs state) (ignorable x mfc state))
          (let* ((rcnst (access metafunction-context mfc :rcnst))
                 (ens (access rewrite-constant rcnst :current-enabled-structure)))
            (and ens {body})))
        (defthm same-if-tested (implies {hypothesis} (equal (same x) x))
          :hints (("Goal" :in-theory (enable same))))
        (in-theory (disable (:type-prescription same)))
        """
    )


def test_mfc_has_the_theory_of_the_proof(acl2):
    rule_with_test(acl2, "(enabled-runep '(:rewrite switch) ens (w state))")
    assert proves(acl2, SAME, THEORY)
    assert leaves_unproved(acl2, SAME, ":in-theory (disable switch)")
    acl2.require("(in-theory (disable switch))")
    assert leaves_unproved(acl2, SAME, THEORY)
    assert proves(acl2, SAME, ":in-theory '(switch same-if-tested)")


@pytest.mark.parametrize(
    "body",
    [
        "(assoc-equal x (access metafunction-context mfc :type-alist))",
        "(member-equal `(not (integerp ,x)) (access rewrite-constant rcnst :current-clause))",
        "(ts-subsetp (mfc-ts x mfc state) *ts-integer*)",
        "(equal (mfc-rw `(rationalp ,x) t t mfc state) *t*)",
        "(and (posp (mfc-rdepth mfc))"
        " (assoc-equal (cdar (mfc-unify-subst mfc)) (mfc-type-alist mfc)))",
    ],
)
def test_mfc_has_the_context(acl2, body):
    rule_with_test(acl2, body)
    assert proves(acl2, f"(implies (integerp a) {SAME})", THEORY)
    assert leaves_unproved(acl2, f"(implies (integerp b) {SAME})", THEORY)


def test_mfc_has_ancestors_in_a_hypothesis(acl2):
    rule_with_test(acl2, "(access metafunction-context mfc :ancestors)")
    acl2.require("""(defund good (x) (equal x x))
                    (defthm good-if-same (implies (equal (same x) x) (good x))
                      :hints (("Goal" :in-theory (enable good))))
                    (in-theory (disable (:type-prescription good)))""")
    assert proves(acl2, "(good a)", THEORY)
    assert leaves_unproved(acl2, SAME, THEORY)


def test_the_tests_of_arithmetic_5_run(acl2):
    acl2.require('(include-book "arithmetic-5/top" :dir :system)')
    output = acl2.require(theorem("(implies (natp x) (< (mod x 8) 8))", THEORY)).output
    assert "ended in an error" not in output
    assert leaves_unproved(acl2, "(implies (natp x) (< (mod x 8) 7))", THEORY)


ERRORS = ["(+ 1 (symbol-name x))", "(/ 1 (- (len x) (len x)))", "(endless x)"]


@pytest.mark.parametrize("body", ERRORS)
@pytest.mark.parametrize(
    "hypothesis", ["(syntaxp (test x mfc state))", "(bind-free (test x mfc state) (y))"]
)
def test_an_error_in_a_test_only_keeps_its_rule_from_applying(acl2, body, hypothesis):
    rule_with_test(acl2, body, hypothesis)
    assert leaves_unproved(acl2, SAME, THEORY)
    twice = "(equal (list (same a) (same b)) (list a b))"
    output = acl2.require(theorem(twice, ":in-theory (enable same)")).output
    assert output.count("a test of the rule SAME-IF-TESTED ended in an error") == 1


@pytest.mark.parametrize(
    ("body", "cause"),
    [
        ('(er hard? \'broken "cannot handle ~x0" x)', "cannot handle (SAME A)"),
        ("(+ 1 x)", "NUMBER"),
    ],
)
def test_an_error_in_a_meta_function_only_keeps_it_from_applying(acl2, body, cause):
    acl2.require(
        f"""(defund same (x) x) (defun broken (x) (declare (xargs :mode :program)) {body})
        (rpb::add-meta-rule :meta-fnc broken :trig-fnc same)"""
    )
    assert leaves_unproved(acl2, SAME)
    output = " ".join(acl2.require(theorem(SAME, ":enable-rules (same)")).output.split())
    assert "the meta function BROKEN ended in an error" in output and cause in output
