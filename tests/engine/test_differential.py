"""Random rule sets rewrite random terms, and ACL2 evaluates both on random values."""

import random

import pytest

from tests.support.sampling import HOLDS_ON, attempt

DEFINITIONS = """
(defund whole (x) (ifix x))
(defund same (x) x)
(defund plus (x y) (+ (ifix x) (ifix y)))
(defund filled (x) (and (consp x) x))
(defund below (x y) (< (ifix x) (ifix y)))
(defund pick (c x y) (let ((z (same c))) (if z x y)))
(defund size (x) (if (consp x) (+ 1 (size (cdr x))) 0))
(defund anything (x) (declare (ignore x)) t)
(defmacro lemma (name formula)
  `(defthm ,name ,formula :rule-classes nil
     :hints (("Goal" :in-theory (enable whole same plus filled below pick size)))))
(lemma same-is-integer (implies (integerp x) (integerp (same x))))
"""
THEOREMS = {
    "whole-of-integer": "(implies (integerp x) (equal (whole x) (same x)))",
    "whole-of-other": "(implies (not (integerp x)) (equal (whole x) 0))",
    "whole-is-integer": "(integerp (whole x))",
    "plus-is-integer": "(integerp (plus x y))",
    "plus-commutes": "(equal (plus x y) (plus y x))",
    "plus-commutes-inside": "(equal (plus x (plus y z)) (plus y (plus x z)))",
    "plus-associates": "(equal (plus (plus x y) z) (plus x (plus y z)))",
    "plus-of-zero": "(equal (plus 0 x) (whole x))",
    "plus-of-successor": "(implies (integerp x) (equal (plus (+ 1 x) y) (+ 1 (plus x y))))",
    "filled-under-iff": "(iff (filled x) (consp x))",
    "filled-of-cons": "(equal (filled (cons x y)) (cons x y))",
    "below-is-transitive": "(implies (and (below x y) (below y z)) (below x z))",
    "below-is-asymmetric": "(implies (below y x) (not (below x y)))",
    "whole-of-if": "(equal (whole (if c x y)) (if c (whole x) (whole y)))",
    "car-of-atom": "(implies (case-split (not (consp x))) (equal (car x) nil))",
    "equal-conses": "(equal (equal (cons a b) (cons x y)) (and (equal a x) (equal b y)))",
    "zero-is-size": "(implies (atom x) (equal 0 (size x)))",
    "size-of-acons": "(equal (size (hons-acons k v x)) (let ((n (size x))) (+ 1 n)))",
}
OPENED = ["same", "pick", "size", "filled"]
FUNCTIONS = {
    1: "whole whole same filled size car cdr consp integerp not null make-fast-alist hide".split(),
    2: "plus plus below cons equal equal and or implies iff eq + hons-get".split(),
    3: "if if if pick hons-acons".split(),
}
VALUES = ["nil", "t", "0", "1", "2", "-3", "1/2", "k", "(1)", "(0 . 1)", "((0 . 1) (k . 2))"]


def term(rng, depth):
    if depth == 0 or rng.random() < 0.12:
        return rng.choice("abc") if rng.random() < 0.75 else f"'{rng.choice(VALUES)}"
    if rng.random() < 0.1:
        name = rng.choice("abc")
        return f"(let (({name} {term(rng, depth - 1)})) (if {name} {term(rng, depth - 1)} {name}))"
    arity = rng.choice([1, 1, 2, 2, 3])
    function = rng.choice(FUNCTIONS[arity])
    arguments = [term(rng, depth - 1) for _ in range(arity)]
    if function.startswith("hons") and rng.random() < 0.8:
        arguments[0] = rng.choice(["0", "'k"])
    return f"({function} {' '.join(arguments)})"


def rule_set(rng):
    names = rng.sample([*THEOREMS, *OPENED], rng.randint(8, 18))
    directions = [":inside-out"] * 4 + [":both", ":outside-in"]
    events = [f"(rpb::add-rp-rule {n} :rw-direction {rng.choice(directions)})" for n in names]
    if "whole-of-integer" in names:
        events.append("(rpb::rp-attach-sc whole-of-integer same-is-integer)")
    return "\n".join(events)


def holds_on_samples(acl2, rng, formula):
    samples = " ".join(f"({' '.join(rng.choices(VALUES, k=3))})" for _ in range(60))
    return acl2.evaluate(f"(holds-on '{formula} '({samples}) state)")


@pytest.fixture
def world(acl2):
    acl2.include_book("clause-processors/magic-ev", dir="system")
    acl2.require(DEFINITIONS + HOLDS_ON)
    acl2.require("".join(f"(lemma {name} {formula})" for name, formula in THEOREMS.items()))
    return acl2


@pytest.mark.parametrize("seed", range(4))
def test_rewriting_keeps_the_value_and_its_certificate_is_accepted(world, seed):
    rng = random.Random(seed)
    changed = 0
    for _ in range(3):
        with world.undoing():
            world.require(rule_set(rng))
            for _ in range(15):
                before, hypothesis = term(rng, 4), term(rng, 2)
                # ACL2 proves whatever remains of this goal, so the certificate is always checked.
                if attempt(world, f"(implies {hypothesis} (anything {before}))", ":continue t"):
                    after = world.evaluate_text(f"(rpb::simplify '{before} :hyps '({hypothesis}))")
                    claim = f"(implies {hypothesis} (equal {before} {after}))"
                    assert holds_on_samples(world, rng, claim), claim
                    changed += "".join(after.upper().split()) != "".join(before.upper().split())
    assert changed > 20


@pytest.mark.parametrize("trusted", ["t", "nil"])
def test_what_is_proved_is_true(world, trusted):
    rng = random.Random(trusted)
    world.require(f"(rpb::set-trusted {trusted})" + rule_set(rng))
    verdicts = []
    for _ in range(100):
        shared = term(rng, 2)
        near = rng.choice([shared, f"(whole {shared})", f"(filled {shared})", term(rng, 1)])
        relation = rng.choice(["equal", "iff", "implies"])
        goal = f"(implies {term(rng, 2)} ({relation} {shared} {near}))"
        verdicts.append(attempt(world, goal))
        assert not verdicts[-1] or holds_on_samples(world, rng, goal), goal
    assert 20 < sum(verdicts) < 80
