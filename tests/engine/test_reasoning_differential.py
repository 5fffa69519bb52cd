"""Random goals about types, arithmetic and congruences. What is proved must hold on samples.

Each is tried with the checker, which must accept every certificate, and in trusted mode, where
nothing but these samples stands between a fault of the engine and a false theorem.
"""

import itertools
import os
import random

import pytest

from tests.support.sampling import HOLDS_ON, attempt

SEEDS = range(int(os.environ.get("RP_BRIDGE_TEST_SEEDS", 1)))
DEFINITIONS = """
(defund clip (x) (if (and (integerp x) (< 0 x) (< x 4)) x 1))
(defund depth (x) (if (consp x) (+ 1 (depth (cdr x))) 0))
(defund either (x y) (if (consp x) (cons (car x) y) y))
(defund tiny-p (x) (and (natp x) (< x 3)))
(defund flag-p (x) (or (equal x t) (stringp x)))
(defund halve (x) (if (rationalp x) (/ x 2) x))
(defund same-depth (x y) (equal (depth x) (depth y)))
(defund same-shape (x y) (and (equal (depth x) (depth y)) (equal (consp (car x)) (consp (car y)))))
(defund blank (x) (if (consp x) (cons 0 (blank (cdr x))) nil))
(defund outline (x) (if (consp x) (cons (and (consp (car x)) '(0)) (cdr x)) nil))
(defund pick (c x y) (if c x y))
(encapsulate ()
  (local (in-theory (enable clip depth either tiny-p flag-p halve same-depth same-shape blank
                            outline pick)))
  (defthm clip-bounds (and (<= 1 (clip x)) (< (clip x) 4)) :rule-classes :linear)
  (defthm clip-below (implies (posp x) (<= (clip x) x)) :rule-classes :linear)
  (defthm tiny-is-natural (implies (tiny-p x) (natp x)) :rule-classes :compound-recognizer)
  (defthm tiny-is-small (implies (tiny-p x) (< x 3)) :rule-classes :forward-chaining)
  (defthm flag-types (equal (flag-p x) (or (equal x t) (stringp x)))
    :rule-classes :compound-recognizer)
  (defthm halve-is-positive (implies (and (rationalp x) (< 0 x))
                                     (and (rationalp (halve x)) (< 0 (halve x))))
    :rule-classes :type-prescription)
  (defequiv same-depth)
  (defequiv same-shape)
  (defrefinement same-shape same-depth)
  (defcong same-depth equal (depth x) 1)
  (defcong same-depth same-depth (cons x y) 2)
  (defcong same-depth equal (consp x) 1)
  (defcong iff equal (pick c x y) 1)
  (defthm blank-keeps-depth (same-depth (blank x) x))
  (defthm outline-keeps-shape (same-shape (outline x) x)))
"""
VALUES = ["nil", "t", "0", "1", "2", "3", "-1", "-3", "1/2", "-1/2", "3/2", "#c(0 1)", "#c(1 -1)"]
VALUES += ["k", '"s"', "#\\a", "(1)", "(0 . 1)", "((0) 2)"]
RECOGNIZERS = (
    "integerp rationalp natp posp zp zip bitp acl2-numberp consp true-listp symbolp".split()
)
RECOGNIZERS += "booleanp stringp complex-rationalp tiny-p flag-p listp".split()


def typed_term(rng, depth):
    if depth == 0 or rng.random() < 0.45:
        return rng.choice("ab") if rng.random() < 0.8 else f"'{rng.choice(VALUES)}"
    x, y = typed_term(rng, depth - 1), typed_term(rng, depth - 1)
    if rng.random() < 0.12:
        return f"(if {type_test(rng, 0)} {x} {y})"
    if rng.random() < 0.5:
        return f"({rng.choice(['+', '*', 'cons', 'either', '+ -1'])} {x} {y})"
    return f"({rng.choice('- / car cdr clip depth halve len nfix ifix 1- numerator'.split())} {x})"


def type_test(rng, depth):
    x, kind = typed_term(rng, depth), rng.random()
    if kind < 0.7:
        test = f"({rng.choice(RECOGNIZERS)} {x})"
    elif kind < 0.95:
        sides = rng.sample([x, rng.choice(["0", "1", "t", "nil", typed_term(rng, 1)])], 2)
        test = f"({rng.choice(['<', 'equal'])} {' '.join(sides)})"
    else:
        test = x
    return test if rng.random() < 0.65 else f"(not {test})"


def type_goal(rng):
    return f"(implies (and {type_test(rng, 0)} {type_test(rng, 1)}) {type_test(rng, 2)})"


def linear_term(rng):
    atoms = ["a", "b", "c", "a", "b", "(clip a)", "(len b)", "(* a b)", "(fix c)"]
    parts = [rng.choice(["{}", "{}", "(- {})", "(* 2 {})", "(* {} 1/2)"]) for _ in range(2)]
    parts = [part.format(rng.choice(atoms)) for part in parts] + [str(rng.randint(-2, 3))]
    return f"(+ {' '.join(rng.sample(parts, 2))})" if rng.random() < 0.4 else rng.choice(parts)


def linear_goal(rng):
    terms = [linear_term(rng) for _ in range(3)]

    def comparison(x, y):
        if rng.random() < 0.25:
            x = f"(+ {rng.choice(['1', '-1', '1/2'])} {x})"
        return rng.choice(
            ["(< {} {})", "(<= {} {})", "(<= {} {})", "(= {} {})", "(/= {} {})"]
        ).format(x, y)

    kinds = ["integerp", "integerp", "natp", "rationalp", "tiny-p"]
    hypotheses = [f"({rng.choice(kinds)} {name})" for name in "abc" if rng.random() < 0.7]
    hypotheses += [comparison(*pair) for pair in itertools.pairwise(terms)]
    if rng.random() < 0.4:
        hypotheses.append(comparison(*rng.sample(terms, 2)))
    rng.shuffle(hypotheses)
    return f"(implies (and {' '.join(hypotheses)}) {comparison(terms[0], terms[2])})"


def congruence_goal(rng):
    spine = rng.randint(0, 2)

    def listing():
        term = rng.choice("aab")
        for cons in range(spine + 1):
            term = rng.choice(["{}", "(blank {})", "(outline {})", "(blank (outline {}))"]).format(
                term
            )
            term = f"(cons {rng.choice('abc')} {term})" if cons else term
        return term

    use = rng.choice(
        ["(depth {})", "(depth {})", "(consp {})", "(len {})", "(car {})", "(pick {} b c)"]
    )
    claims = [f"(equal {use} {use})", "(same-depth {} {})", "(same-shape {} {})"]
    hypothesis = rng.choice(["t", "(same-depth a b)", "(same-shape b a)", "(consp a)"])
    return f"(implies {hypothesis} {rng.choice(claims).format(listing(), listing())})"


@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.parametrize("trusted", ["t", "nil"])
@pytest.mark.parametrize("goal_of", [type_goal, linear_goal, congruence_goal])
def test_what_is_proved_is_true(acl2, goal_of, trusted, seed):
    acl2.include_book("clause-processors/magic-ev", dir="system")
    acl2.require(f"{DEFINITIONS} {HOLDS_ON} (rpb::set-trusted {trusted})")
    rng = random.Random(f"{trusted} {seed}")
    numbers = ["0", "1", "2", "3", "-1", "1/2"]
    samples = [(a, b, rng.choice(VALUES)) for a in VALUES for b in VALUES]
    samples += itertools.product(numbers, repeat=3)
    rows = " ".join(f"({a} {b} {c})" for a, b, c in samples)
    acl2.require(f"(defconst *samples* '({rows}))")
    verdicts = []
    for _ in range(100):
        goal = goal_of(rng)
        verdicts.append(
            attempt(acl2, goal, rng.choice([":in-theory (enable)", ":in-theory (enable)", ""]))
        )
        assert not verdicts[-1] or acl2.evaluate(f"(holds-on '{goal} *samples* state)"), goal
    assert 15 < sum(verdicts) < 85
