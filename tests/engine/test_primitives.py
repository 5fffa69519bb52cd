"""The engine's built-in functions agree with real ACL2, outside their guards too."""

import random

import pytest

from rp_engine.rewriting.primitives import PRIMITIVES

SMALL = [*map(str, range(-9, 10)), "64", "-64", "1/2", "-7/3", "9/2"]
OTHER = ["nil", "t", "a", ":a", "rpb::a", r"#\a", '"ab"', '""', "#c(1 2)", "#c(-1/2 1)"]
OTHER += ["(1 2 3)", "(a . 1)", "((a . 1) b (2 . nil) (nil))", "(quote a)", "(nil t . 0)"]
LARGE = [
    str(sign * 2**bits + step) for sign in (1, -1) for bits in (30, 31, 64) for step in (-1, 0)
]
# Their result's size is exponential in these arguments.
COUNTS = {"EXPT": 1, "ASH": 1, "LOGBITP": 0}


def arguments(rng, name, arity):
    pools = [rng.choice([SMALL, SMALL, OTHER, LARGE]) for _ in range(arity)]
    if name in COUNTS and pools[COUNTS[name]] is LARGE:
        pools[COUNTS[name]] = SMALL
    return " ".join(f"'{rng.choice(pool)}" for pool in pools)


@pytest.mark.parametrize("function", sorted(PRIMITIVES), ids=str)
def test_a_primitive_agrees_with_acl2(acl2, function):
    rng = random.Random(function.name)
    arity = acl2.evaluate(f"(arity '{function} (w state))")
    calls = [f"({function} {arguments(rng, function.name, arity)})" for _ in range(150)]
    term = f"(list {' '.join(calls)})"
    expected = acl2.evaluate_text(f"(with-guard-checking :none {term})")
    # No checker takes part, and the list is evaluated into one constant.
    assert acl2.evaluate_text(f"(rpb::simplify '{term})") in (f"'{expected}", f"(QUOTE {expected})")
