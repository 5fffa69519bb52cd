"""The language of claims: what its text means, and what is refused."""

import random
import re

import pytest

from rp_bridge.errors import BridgeError
from rp_bridge.hardware.design.book import UnitBook
from rp_bridge.hardware.design.claims import ClaimOptions, Operand, parse_claim
from rp_bridge.hardware.design.specification import bounds, parts, value
from tests.support.random_claims import ALL_INPUTS, PORTS, random_expression


def claim_of(spec, **options):
    return parse_claim(ClaimOptions("", spec, **options), PORTS)[0]


@pytest.mark.parametrize("seed", range(20))
def test_random_expressions_have_their_meaning_and_stay_within_their_bounds(seed):
    pick = random.Random(seed)
    for text, meaning in (random_expression(pick, 4) for _ in range(10)):
        spec = claim_of(f"r = {text}").right
        for inputs in pick.sample(ALL_INPUTS, 20):
            found = value(spec, list(inputs.values()))
            assert found == meaning(inputs) and bounds(spec)[0] <= found <= bounds(spec)[1], text


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("a + b * c", 5 + 3 * 2),
        ("a << c + 1", 40),
        ("a >> 1 < b", 1),
        ("a < b == c < b", 0),
        ("a & b == 3", 1),
        ("a | b ^ a & 6", 7),
        ("c && !a || b", 1),
        ("!a ? 1 : c > 2 ? 2 : 3", 3),
        ("a - b - c", 0),
        ("a * b / c * c", 14),
        ("-a / c", -2),
        ("-a % c", -1),
        ("a % -c", 1),
        ("a / 0", 0),
        ("a % 0", 5),
        ("~a", -6),
        ("-a >> 1", -3),
        ("a << -1", 2),
        ("signed(a + c)", -1),
        ("signed((a * b)[3:0])", -1),
        ("(-a)[7:4]", 15),
        ("{a + b, 1'b1, c}", 6),
        ("signed({a, c})", -10),
        ("{3{c}}", 42),
    ],
)
def test_precedence_and_edge_cases(text, expected):
    assert value(claim_of(f"r = {text}").right, [5, 3, 2]) == expected


def test_only_a_single_equals_sign_compares_modulo_the_width():
    inputs_and_output = [7, 7, 0, 17]
    modular, exact = claim_of("r = a * b"), claim_of("r == a * b")
    assert (modular.width, value(modular.right, inputs_and_output)) == (5, 49)
    assert (exact.width, value(exact.left, inputs_and_output), exact.right) == (1, 0, 1)


def test_an_assumption_holds_in_each_cycle_unless_it_names_one():
    claim = claim_of("r = a", latency=1, assume=("a < b@0", "c@1 != 0", "c[0] = 1"))
    read = {claim.operands[part[1]] for part in parts(claim.condition) if not part.operands}
    assert read == {Operand("a", 0), Operand("a", 1), Operand("b", 0), Operand("c", 1)}
    assert [hypothesis.port for hypothesis in claim.hypotheses] == ["c"]


def test_a_claim_is_a_graph_in_the_theorem_too():
    steps = [(f"x{n}", f"x{n - 1} ^ x{n - 1} >> 1") for n in range(1, 41)]
    claim = claim_of("r = x40", let=(("x0", "a"), *steps))
    theorem = UnitBook("m", None, {"": claim}).theorem()
    assert "(x7 (logxor x6 (logtail 1 x6)))" in theorem and len(theorem) < 5000


def test_names_that_lisp_would_confuse_stay_apart():
    claim = claim_of(
        "r = A + stimulus + t", let=(("A", "b | 1"), ("stimulus", "a ^ 1"), ("t", "~c"))
    )
    names = re.findall(r"^.{20,23}\(([\w-]+) \(", UnitBook("m", None, {"": claim}).theorem(), re.M)
    assert len(names) == len(set(names)) >= 7 and not {"t", "stimulus"} & set(names)


@pytest.mark.parametrize(
    ("spec", "options", "message"),
    [
        ("a < b", {}, "names no output port"),
        ("r = r + 1", {}, "expected an input port but found 'r'"),
        ("r == a ? b", {}, "expected : but found the end"),
        ("r = a << {a, b, a, b, a, b}", {}, "select the low bits of its count"),
        ("r = {a, 1}", {}, "a number needs a width"),
        ("r = (a * b)[0:3]", {}, "a slice of an expression is [high:low]"),
        ("r = " + "a < " * 300 + "b", {}, "nested more than 200 deep"),
        ("(r << 5 | r[0]) = a", {}, "r has no effect on the left side"),
        ("r = a", {"assume": ("r < 3",)}, "expected an input port but found 'r'"),
        ("r = a", {"assume": ("a@2 < 3",)}, "the cycles run from 0 to 0"),
        ("r = x", {"let": (("x", "y + 1"), ("y", "x"))}, "x is defined by itself"),
        ("r = x", {"let": (("x", "a +"),)}, "in the subexpression x = 'a +'"),
        ("r = a", {"let": (("b", "1"),)}, "has the name of a port"),
        (
            "r = x30",
            {"let": (("x0", "a"), *((f"x{n + 1}", f"x{n} * x{n}") for n in range(30)))},
            "could have over 4,194,304 bits",
        ),
    ],
)
def test_refusals(spec, options, message):
    with pytest.raises(BridgeError, match=re.escape(message)):
        claim_of(spec, **options)
