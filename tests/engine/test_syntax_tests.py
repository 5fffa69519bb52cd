"""SYNTAXP and BIND-FREE on shared terms, and their questions to the prover."""

import random

import pytest

from tests.support.forms import leaves_unproved, proves, remainder, theorem, words

STIR = """
(defstub left (x) t)
(defstub right (x) t)
(defund join (x y) (cons x y))
(defun stir-1 (n x) (if (zp n) x (stir-1 (- n 1) (join (left x) (right x)))))
(defun stir-2 (n x) (if (zp n) x (stir-2 (- n 1) (cons (left x) (right x)))))
(defun head-is (function term)
  (declare (xargs :guard (and (symbolp function) (pseudo-termp term))))
  (and (consp term) (eq (car term) function)))
(defun conses (x)
  (declare (xargs :mode :program))
  (if (atom x) 0 (+ 1 (conses (car x)) (conses (cdr x)))))
(defun formal-count (term mfc state)
  (declare (xargs :mode :program :stobjs state) (ignore mfc))
  (len (formals (car term) (w state))))
(defun laps (x n k)
  (declare (xargs :mode :program))
  (if (zp n) (if x (+ k 1) k) (laps x (- n 1) (laps x (- n 1) k))))
"""
STIRRED = "(equal (stir-1 200 x) (stir-2 200 x))"
RUNES = ":runes '(stir-1 stir-2 join-opens)"


def join_opens(test):
    return f"""(defthm join-opens (implies {test} (equal (join x y) (cons x y)))
                 :hints (("Goal" :in-theory (enable join))))"""


@pytest.mark.parametrize(
    ("true", "false"),
    [
        ("(head-is 'right y)", "(head-is 'right x)"),
        ("(term-order x y)", "(term-order y x)"),
        ("(equal (conses x) (conses y))", "(< (conses x) (conses y))"),
        ("(member 'x (all-vars y))", "(member 'y (all-vars y))"),
        (
            "(equal (formal-count y mfc state) 1)",
            "(equal (formal-count y mfc state) 2)",
        ),
    ],
)
def test_a_test_on_a_term_of_2_to_the_200_calls(acl2, true, false):
    acl2.require(STIR)
    with acl2.undoing():
        acl2.require(join_opens(f"(syntaxp {true})"))
        assert proves(acl2, STIRRED, RUNES)
    acl2.require(join_opens(f"(syntaxp {false})"))
    assert "was false" in remainder(acl2, theorem(STIRRED, RUNES))


def test_bind_free_hands_back_a_shared_term(acl2):
    acl2.require(
        STIR
        + """(defun inner (x)
               (declare (xargs :guard (pseudo-termp x)))
               (acons 'z (and (consp x) (cadr x)) nil))"""
    )
    acl2.require(join_opens("(and (bind-free (inner x) (z)) (equal x (left z)))"))
    assert proves(acl2, STIRRED, RUNES)


def test_a_test_that_reaches_its_budget_is_named(acl2):
    acl2.require(STIR + join_opens("(syntaxp (laps x 40 0))"))
    report = remainder(acl2, theorem("(equal (stir-1 1 (stir-2 40 x)) (stir-2 41 x))", RUNES))
    assert "A test of JOIN-OPENS stopped at its budget" in report


def test_a_slow_test_is_named(acl2):
    acl2.require(STIR + "(defun dawdle (x) (declare (xargs :mode :program)) (prog2$ (sleep 3) x))")
    acl2.require(join_opens("(syntaxp (dawdle x))"))
    response = acl2.require(theorem("(equal (join a b) (cons a b))", RUNES))
    assert "test of the rule JOIN-OPENS is slow" in words(response)


def test_term_order_is_acl2s(acl2):
    rng = random.Random(0)

    def term(depth):
        if depth == 0 or rng.random() < 0.3:
            return rng.choice(
                ["a", "b", "'0", "'-1", "'3", "'1/2", "'k", "'nil", "'(1 . 2)", '\'"s"']
            )
        return (
            f"(left {term(depth - 1)})"
            if rng.random() < 0.5
            else f"(both {term(depth - 1)} {term(depth - 1)})"
        )

    acl2.require(STIR + "(defstub both (x y) t)" + join_opens("(syntaxp (term-order x y))"))
    for _ in range(80):
        x, y = term(2), term(2)
        result = acl2.evaluate_text(f"(rpb::simplify '(join {x} {y}) :in-theory '(join-opens))")
        assert ("JOIN" not in result) == bool(acl2.evaluate(f"(term-order '{x} '{y})")), (x, y)


@pytest.mark.parametrize(
    "question",
    [
        "(equal (mfc-rw (list 'integerp term) t t mfc state) *t*)",
        "(equal (mfc-rw+ '(integerp y) (acons 'y term nil) t t mfc state) *t*)",
        "(ts-subsetp (mfc-ts term mfc state) *ts-integer*)",
        "(mfc-ap (list '< term ''0) mfc state)",
        "(mfc-relieve-hyp '(integerp y) (acons 'y term nil) '(:rewrite car-cons) term 1 mfc state)",
        "(and (w state) (assoc-equal term (mfc-type-alist mfc)) (not (mfc-ancestors mfc)))",
    ],
)
def test_questions_to_the_prover(acl2, question):
    acl2.require(f"""
      (defund shield (x) x)
      (defun asks (term mfc state) (declare (xargs :stobjs state :mode :program)) {question})
      (defthm shield-opens (implies (syntaxp (asks x mfc state)) (equal (shield x) x))
        :hints (("Goal" :in-theory (enable shield))))""")
    for options in (":runes '(shield-opens)", ":in-theory (enable)"):
        response = acl2.require(theorem("(implies (natp a) (equal (shield a) a))", options))
        assert "Error" not in response.output
        assert leaves_unproved(acl2, "(equal (shield a) a)", options)


@pytest.mark.parametrize("option", [":runes", ":in-theory"])
def test_what_a_rule_takes_out_of_hide_is_rewritten(acl2, option):
    acl2.require("""(defthmd reveal (equal (hide x) x) :hints (("Goal" :expand ((hide x)))))""")
    assert proves(acl2, "(equal (hide (car (cons a b))) a)", f"{option} '(reveal)")
    assert leaves_unproved(acl2, "(equal (hide (car (cons a b))) b)", f"{option} '(reveal)")
    assert leaves_unproved(acl2, "(equal (hide (car (cons a b))) a)", f"{option} '(car-cons)")
