"""Every ACL2 object reaches the engine and comes back, from real ACL2."""

import random

import pytest

from tests.support.forms import leaves_unproved, proves

COMES_BACK = """
(make-event
 (er-let* ((object (value {}))
           (term (rpb::rewrite-term (list 'car (list 'cons (kwote object) 'x)) nil 'test state)))
   (value (list 'assert-event (hons-equal (hons-copy term) (hons-copy (kwote object)))))))
"""
EDGES = [0, 1, 2**24, 2**28, 2**31, 2**32, 2**48, 2**63, 2**64]
PACKAGES = ["ACL2", "KEYWORD", "RPB", "ACL2-USER", "ACL2-INPUT-CHANNEL"]


def integer(rng):
    size = rng.choice(
        [rng.choice(EDGES) + rng.randint(-1, 1), rng.getrandbits(rng.randint(1, 900))]
    )
    return rng.choice([-1, 1]) * size


def text(rng):
    codes = " ".join(f"(code-char {rng.randrange(256)})" for _ in range(rng.randrange(5)))
    return f"(coerce (list {codes}) 'string)"


def ratio(rng):
    return f"{integer(rng)}/{abs(integer(rng)) + 1}"


def object_form(rng, depth):
    if depth and rng.random() < 0.75:
        return f"(cons {object_form(rng, depth - 1)} {object_form(rng, depth - 1)})"
    return rng.choice(
        [
            str(integer(rng)),
            ratio(rng),
            f"(complex {ratio(rng)} {ratio(rng)})",
            f"(code-char {rng.randrange(256)})",
            text(rng),
            f'(intern$ {text(rng)} "{rng.choice(PACKAGES)}")',
            rng.choice(["nil", "t", "'quote", "'lambda", "'car"]),
        ]
    )


@pytest.mark.parametrize("seed", range(4))
def test_random_objects_come_back(acl2, seed):
    rng = random.Random(seed)
    acl2.require("".join(COMES_BACK.format(object_form(rng, n % 7)) for n in range(35)))


def test_large_and_shared_objects_come_back(acl2):
    acl2.require(
        """
        (defun doubled (n x) (if (zp n) x (doubled (- n 1) (hons x x))))
        (defun nested (n x) (if (zp n) x (nested (- n 1) (hons x (hons n nil)))))
        (comp t)
        (set-slow-alist-action :break)
        """
    )
    for form in (
        "(doubled 200 'a)",
        "(nested 100000 'a)",
        "(make-list 5000 :initial-element '(1 . a))",
        "(- (expt 7 200000))",
        "(coerce (make-list 100000 :initial-element (code-char 255)) 'string)",
    ):
        assert "slow" not in acl2.require(COMES_BACK.format(form)).output.lower()


@pytest.mark.parametrize(
    ("one", "other"),
    [
        ("'a", "'|a|"),
        ("'key", ":key"),
        ('"A"', "'a"),
        ("#\\a", "97"),
        ("1", "t"),
        ("0", "nil"),
        ("268435456", "0"),
        ("#c(1 2)", "'(1 . 2)"),
    ],
)
def test_lookalikes_stay_apart(acl2, one, other):
    # Only in trusted mode would a confusion of the two show as a proof.
    acl2.require("(rpb::set-trusted t)")
    assert proves(acl2, f"(equal (car (cons {one} x)) {one})")
    assert leaves_unproved(acl2, f"(equal (car (cons {one} x)) {other})")
