"""ACL2's own hints beside the engine's, and rp-hint inside a computed hint."""

import pytest

from tests.support.forms import fails_in_acl2, failure, remainder

DEFINITIONS = """
(defund double (x) (* 2 (nfix x)))
(defthm double-is-large (<= (nfix x) (double x)) :rule-classes nil
  :hints (("Goal" :in-theory (enable double))))
(defund tri (n) (if (zp n) 0 (+ n (tri (- n 1)))))
(defund glue (x y) (if (consp x) (cons (car x) (glue (cdr x) y)) y))
"""
THEORY = ":in-theory (enable)"
ONE_STEP = "(implies (posp n) (equal (tri n) (+ n (tri (- n 1)))))"
REGROUPS = "(equal (glue (glue a b) c) (glue a (glue b c)))"


@pytest.fixture
def acl2(acl2):
    acl2.require(DEFINITIONS)
    return acl2


def in_rp_thm(claim, hint, options=THEORY):
    return f'(rpb::rp-thm {claim} {options} :hints (("Goal" {hint})))'


def in_defthmrp(claim, hint, options=THEORY):
    return f'(rpb::defthmrp claim {claim} :rule-classes nil {options} :hints (("Goal" {hint})))'


def before_rp_hint(claim, hint, options=THEORY):
    return f'(thm {claim} :hints (("Goal" {hint}) (rpb::rp-hint {options})))'


def by_the_engine(acl2, event):
    """ACL2 could prove most of these goals without it."""
    return "(:CLAUSE-PROCESSOR RPB::CHECK-CLAUSE)" in acl2.require(event).output


@pytest.mark.parametrize("event", [in_rp_thm, in_defthmrp, before_rp_hint])
@pytest.mark.parametrize(
    ("hint", "true", "false"),
    [
        (
            ":use (:instance double-is-large (x a))",
            "(implies (natp a) (< a (+ 1 (double a))))",
            "(implies (natp a) (< a (double a)))",
        ),
        (":expand ((tri n))", ONE_STEP, "(implies (posp n) (equal (tri n) (tri (- n 1))))"),
        (
            ":induct (glue a b) :in-theory (enable (:induction glue))",
            "(equal (len (glue a b)) (+ (len a) (len b)))",
            "(equal (len (glue a b)) (len b))",
        ),
    ],
    ids=["use", "expand", "induct"],
)
def test_a_hint_on_the_goal_reaches_the_engine(acl2, event, hint, true, false):
    assert remainder(acl2, f"(rpb::rp-thm {true} {THEORY})")
    assert "counterexample" in remainder(acl2, event(false, hint))
    assert by_the_engine(acl2, event(true, hint))


def test_induction_needs_nothing_enabled_in_acl2(acl2):
    acl2.require("(rpb::add-rp-rule glue)")
    assert by_the_engine(acl2, in_rp_thm(REGROUPS, ":induct (glue a b)", ""))
    assert remainder(acl2, in_rp_thm("(equal (glue a b) (glue b a))", ":induct (glue a b)", ""))


@pytest.mark.parametrize("options", [THEORY, ""], ids=["theory", "rule set"])
@pytest.mark.parametrize(
    ("expand", "claim"),
    [
        ("((:free (y) (glue x y)))", "(implies (not (consp x)) (equal (glue x (glue x b)) b))"),
        ("((glue (car (cons x z)) b))", "(implies (not (consp x)) (equal (glue x b) b))"),
        (
            "((:free (x y) (glue x y)))",
            "(equal (glue (list p q) (glue r s)) (list* p q (glue r s)))",
        ),
        ("((:with glue-onto-atom (glue nil b)))", "(equal (glue nil b) b)"),
        ("((:free (x) (hide x)) :lambdas)", "(equal (hide (car (cons a b))) a)"),
        (
            "((glue x (glue x b)) (glue x b))",
            "(implies (not (consp x)) (equal (glue x (glue x b)) b))",
        ),
    ],
)
def test_each_form_of_expand(acl2, expand, claim, options):
    acl2.require("""(defthmd glue-onto-atom (implies (not (consp x)) (equal (glue x y) y))
                      :hints (("Goal" :expand (glue x y))))""")
    assert by_the_engine(acl2, in_rp_thm(claim, f":expand {expand}", options))


def test_only_the_named_call_is_expanded_and_only_in_that_proof(acl2):
    claim = "(implies (and (not (consp x)) (not (consp y))) (equal (glue x b) (glue y b)))"
    assert "(GLUE Y B)" in remainder(acl2, in_rp_thm(claim, ":expand (glue x b)", ""))
    assert "(GLUE X B)" in remainder(acl2, f"(rpb::rp-thm {claim})")


def test_an_expansion_that_was_meant_for_the_subgoals_spoils_nothing(acl2):
    acl2.require(f"""(rpb::def-rp-rule regroups {REGROUPS}
                       :hints (("Goal" :in-theory (enable glue))) :rule-classes nil)""")
    assert by_the_engine(acl2, in_rp_thm(REGROUPS, ":expand (glue (glue a b) c)", ""))
    claim = "(implies (not (consp x)) (equal (len (glue (glue x b) c)) (len (glue b c))))"
    assert by_the_engine(acl2, in_rp_thm(claim, ":expand (glue x (glue b c))", ":continue t"))


def test_a_used_rule_does_not_rewrite_its_own_instance_away(acl2):
    acl2.require("""(defthm double-not-below (not (< (double x) (nfix x)))
                      :hints (("Goal" :use double-is-large)))""")
    claim = "(implies (natp a) (< a (+ 1 (double a))))"
    assert remainder(acl2, f"(rpb::rp-thm {claim} {THEORY})")
    assert by_the_engine(acl2, in_rp_thm(claim, ":use (:instance double-not-below (x a))"))


def test_acl2_gets_the_constraints_that_the_engine_cannot_prove(acl2):
    acl2.require("""(encapsulate (((op * *) => *)) (local (defun op (x y) (+ x y)))
                      (defthm op-regroups (equal (op (op x y) z) (op x (op y z)))))
                    (defthmd op-twice (equal (op (op (op a b) c) d) (op a (op b (op c d)))))
                    (defund minus (x y) (- x y))""")
    claim = "(equal (F (F (F (car (list a)) b) c) d) (F a (F b (F c d))))"
    hint = ":use (:functional-instance op-twice (op F)) :in-theory (enable F)"
    event = in_rp_thm(claim, hint, "")
    assert by_the_engine(acl2, event.replace("F", "glue"))
    assert fails_in_acl2(acl2, event.replace("F", "minus"))


def test_a_hint_that_comes_after_rp_hint_is_named(acl2):
    event = f'(thm {ONE_STEP} :hints ((rpb::rp-hint) ("Goal" :expand (tri n))))'
    assert 'The hint on "Goal" was not used' in remainder(acl2, event)
    assert "not used" not in remainder(acl2, in_rp_thm(ONE_STEP, ":expand (tri 1)"))


@pytest.mark.parametrize("event", [in_rp_thm, before_rp_hint])
def test_a_theory_that_only_acl2_was_given_is_named(acl2, event):
    claim = "(equal (double a) (tri a))"
    assert "for ACL2's prover alone" in remainder(acl2, event(claim, ":in-theory (enable double)"))
    assert "prover alone" not in remainder(acl2, event(claim, ":do-not-induct t"))


@pytest.mark.parametrize("event", [in_rp_thm, before_rp_hint])
def test_acl2_need_not_touch_a_shared_goal_for_the_engine_to_expand_it(acl2, event):
    acl2.require("""(defmacro tower (n s) (if (zp n) s `(let ((s ,s)) (tower ,(- n 1) (cons s s)))))
                    (defund twin (x) (equal x x))
                    (defthm twins (equal (twin x) t) :hints (("Goal" :expand (twin x)))
                      :rule-classes ((:rewrite :corollary (equal (twin (cons x y)) t))))
                    (in-theory (disable (:type-prescription twin)))""")
    claim = "(and (twin (cons a b)) (equal (tower 60 (double a)) (tower 60 (* 2 (nfix a)))))"
    assert by_the_engine(acl2, event(claim, ":expand (double a) :do-not '(preprocess simplify)"))


def test_a_bad_hint_is_refused(acl2):
    assert "not expandable" in failure(acl2, in_rp_thm(ONE_STEP, ":expand ('1)"))


@pytest.mark.parametrize(
    "hint",
    [
        "(and stable-under-simplificationp {})",
        "(if (equal (len clause) 2) {} nil)",
        "(value (and stable-under-simplificationp {}))",
    ],
)
def test_rp_hint_works_inside_a_computed_hint(acl2, hint):
    hints = f":hints ({hint.format('(rpb::rp-hint :in-theory (enable double))')})"
    assert by_the_engine(acl2, f"(thm (implies (not (natp x)) (equal (double x) 0)) {hints})")
    assert remainder(acl2, f"(thm (implies (integerp x) (equal (double x) 0)) {hints})")


def test_the_remainder_keeps_its_name(acl2):
    acl2.require("""(rpb::rp-thm (equal (double (car (cons a b))) (* 2 (nfix a))) :continue t
                      :hints (("Goal'" :in-theory (enable double))))""")
    assert fails_in_acl2(acl2, "(rpb::rp-thm (equal (double a) (* 2 (nfix a))) :continue t)")
