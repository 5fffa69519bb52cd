"""Goals that ACL2 proves without induction, by means that a library's rules take for granted."""

import itertools
import random

import pytest

from tests.support.forms import leaves_unproved, proves, remainder, theorem

THEORY = ":in-theory (enable)"
WORLD = """
(defun triangle (n) (if (zp n) 0 (+ n (triangle (- n 1)))))
(defund rest-of (x) (cdr x))
(defund ratio-of (x y) (cons x y))
(defthm ratio-of-reciprocal (equal (car (ratio-of (/ x) y)) (/ x))
  :hints (("Goal" :in-theory (enable ratio-of))))
"""
# Each goal is true with the first of its two parts, and false with the second.
GOALS = [
    ("(implies (and (consp x) (<= (len x) {})) (not (car x)))", "0", "1"),
    ("(implies (and (natp n) (< 1 n)) (<= {} (triangle n)))", "3", "4"),
    ("(implies (consp (rest-of x)) (< {} (len (rest-of x))))", "0", "1"),
    ("(equal (car (ratio-of -2/7 y)) {})", "-2/7", "-7/2"),
    ("(implies (and (natp a) ({} b)) (<= 0 (numerator (/ a b))))", "natp", "integerp"),
    ("(implies ({} a) (equal (denominator a) 1))", "symbolp", "rationalp"),
    ("(implies (and (natp a) (natp b) (<= 4 a) (<= 3 b)) (<= {} (expt 2 (* a b))))", 4096, 4097),
    ("(implies (and (natp a) (< a 10)) (<= (expt a 3) {}))", 729, 728),
    ("(implies (and (rationalp a) (<= 4 a)) (<= (/ a) {}))", "1/4", "1/5"),
    ("(implies (and (natp a) (natp b) (< b 8)) (<= (* a b) (* {} a)))", 7, 6),
]


@pytest.mark.parametrize(("goal", "true", "false"), GOALS)
def test_a_goal_and_its_false_neighbour(acl2, goal, true, false):
    acl2.require(WORLD)
    assert proves(acl2, goal.format(true), THEORY)
    assert leaves_unproved(acl2, goal.format(false), THEORY)


@pytest.mark.parametrize("seed", range(8))
def test_a_product_is_bounded_exactly(acl2, seed):
    rng = random.Random(seed)
    ranges = {name: sorted(rng.sample(range(-9, 10), 2)) for name in "abc"}
    corners = [a * b * c for a, b, c in itertools.product(*ranges.values())]
    given = " ".join(
        f"(integerp {v}) (<= {lo} {v}) (<= {v} {hi})" for v, (lo, hi) in ranges.items()
    )
    goal = f"(implies (and {given}) (and (<= {{}} (* a b c)) (<= (* a b c) {{}})))".format
    assert proves(acl2, goal(min(corners), max(corners)), THEORY)
    assert leaves_unproved(acl2, goal(min(corners) + 1, max(corners)), THEORY)
    assert leaves_unproved(acl2, goal(min(corners), max(corners) - 1), THEORY)


def test_a_recursion_opens_as_often_as_the_budget_allows(acl2):
    acl2.require(WORLD)
    goal = "(implies (and (natp n) (< 50 n)) (<= 245 (triangle n)))"
    assert "3 openings of a recursion" in remainder(acl2, theorem(goal, THEORY))
    assert proves(acl2, goal, f"{THEORY} :effort 2")


def test_a_definition_that_abbreviates_gets_its_turn(acl2):
    acl2.require("""
      (defund pair-of (x y) (cons x y))
      (defund shuffled (x y z) (declare (ignore z)) (cons x y))
      (defthm pair-of-becomes-shuffled (equal (pair-of x y) (shuffled x y x))
        :hints (("Goal" :in-theory (enable pair-of shuffled))))""")
    goal, options = "(equal (car (pair-of a b)) {})", ":in-theory (enable pair-of)"
    assert leaves_unproved(acl2, goal.format("a"), f"{options} :strategy :reasoning")
    assert proves(acl2, goal.format("a"), options)
    assert leaves_unproved(acl2, goal.format("b"), options)


def test_forward_chaining_does_not_feed_on_its_own_new_terms(acl2):
    acl2.require("""
      (encapsulate (((below * *) => *) ((scale * *) => *))
        (local (defun below (x y) (declare (ignore x y)) t))
        (local (defun scale (x y) (cons x y)))
        (defthm scale-left (implies (below x z) (below (scale x y) (scale z y)))
          :rule-classes ((:forward-chaining :trigger-terms ((scale x y)))))
        (defthm scale-grows (below (scale x y) (scale (scale x y) (scale y x)))
          :rule-classes ((:forward-chaining :trigger-terms ((scale x y))))))""")
    goal = "(implies (and (below a b) (below (scale a c) d)) (below (scale a c) (scale {} c)))"
    assert proves(acl2, goal.format("b"), THEORY)
    assert "Forward chaining" not in remainder(
        acl2, theorem(goal.format("d"), f"{THEORY} :effort 1/20")
    )
