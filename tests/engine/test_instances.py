"""Right sides that are rewritten from their patterns, and definitions that the engine runs."""

import random

import pytest

from tests.support.forms import leaves_unproved, proves

DEFINITIONS = """
(defund pick (test x y) (if test (cons x y) (if (car '(7)) (list y) x)))
(defund mark (x) (car (cons x 1)))
(defund count-down (n acc) (if (zp n) acc (count-down (- n 1) (cons (mod (* n n) 5) acc))))
(rpb::add-rp-rule pick) (rpb::add-rp-rule mark) (rpb::add-rp-rule count-down)
(rpb::disable-exc-counterpart mark)
"""


@pytest.fixture
def acl2(acl2):
    acl2.require(DEFINITIONS)
    return acl2


@pytest.mark.parametrize(
    ("call", "result", "other"),
    [
        ("(pick 5 a b)", "(cons a b)", "(list b)"),
        ("(pick nil a b)", "(list b)", "(cons a b)"),
        ("(pick (cons a a) a b)", "(cons a b)", "(list b)"),
        ("(pick c a b)", "(if c (cons a b) (list b))", "(cons a b)"),
        ("(mark :ask-acl2)", ":ask-acl2", "nil"),
        ("(count-down 3 a)", "(list* 1 4 4 a)", "(list* 1 4 9 a)"),
    ],
)
def test_tests_are_decided_and_constants_computed(acl2, call, result, other):
    assert proves(acl2, f"(equal {call} {result})")
    assert leaves_unproved(acl2, f"(equal {call} {other})")


@pytest.mark.parametrize("first", ["5", ":ask-acl2", "(1 . 2)"])
def test_a_constant_matches_constructors(acl2, first):
    acl2.require(
        """(defund swap (pairs z) (list (cdar pairs) (caar pairs) z))
           (rpb::def-rp-rule swap-of-pair
             (equal (swap (cons (cons x (+ 1 n)) more) z) (list (+ 1 n) x z))
             :hints (("Goal" :in-theory (enable swap))))"""
    )
    call = f"(swap (cons '({first} . 3) a) (car (cons b a)))"
    assert proves(acl2, f"(equal {call} (list 3 '{first} b))")
    assert leaves_unproved(acl2, f"(equal {call} (list 2 '{first} b))")


def test_a_function_that_is_not_to_be_executed_is_not_computed(acl2):
    goal = "(equal (count-down 1 a) (cons 1 a))"
    assert leaves_unproved(acl2, goal, ":disable-rules '((:e mod)) :runes '(count-down)")
    assert proves(acl2, goal, ":runes '(count-down)")


def random_body(rng, depth):
    if depth == 0:
        return rng.choice(["x", "y", "z", "0", "-3", "7", "nil", "2147483647", "'(1 . b)"])
    function, arity = rng.choice(
        [("if", 3), ("not", 1), ("cons", 2), ("car", 1), ("cdr", 1), ("consp", 1), ("equal", 2)]
        + [("+", 2), ("*", 2), ("-", 1), ("floor", 2), ("mod", 2), ("<", 2), ("zp", 1), ("mark", 1)]
    )
    arguments = (random_body(rng, rng.randrange(depth)) for _ in range(arity))
    return f"({function} {' '.join(arguments)})"


@pytest.mark.parametrize("seed", range(3))
def test_opened_and_evaluated_definitions_have_acl2s_values(acl2, seed):
    rng = random.Random(seed)
    for number in range(15):
        name = f"body-{number}"
        acl2.require(
            f"(defund {name} (x y z) (declare (ignorable x y z)) {random_body(rng, 5)})"
            f"(rpb::add-rp-rule {name})"
        )
        values = ["0", "2", "-7", "5", "1/2", "nil", "'(3)", "2147483647"]
        calls = " ".join(f"({name} {' '.join(rng.choices(values, k=3))})" for _ in range(12))
        found = f"(with-guard-checking :none (list {calls}))"
        acl2.require(f"(make-event (list 'defconst '*{name}* (kwote {found})))")
        for options in ("", f":disable-rules '((:e {name}))"):
            assert proves(acl2, f"(equal (list {calls}) *{name}*)", options)


@pytest.mark.parametrize(
    "body",
    [
        "(if (< n 20) n (prog2$ (unknown n) n))",
        "(if (< n 20) n (let ((u (unknown n))) (if (< n 0) u n)))",
        "(if (< n 20) n (ghost n))",
    ],
)
def test_the_engine_finds_no_value_where_acl2_finds_none(acl2, body):
    acl2.require(f"(defstub unknown (x) t) (defun-nx ghost (x) x) (defund partial (n) {body})")

    def claim(count):
        calls = " ".join(f"(partial {n})" for n in range(count))
        return f"(equal (list {calls}) '({' '.join(map(str, range(count)))}))"

    assert proves(acl2, claim(20))
    assert leaves_unproved(acl2, claim(21))
