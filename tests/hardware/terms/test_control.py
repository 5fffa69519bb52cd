"""Claims with control logic, in real ACL2: the language, the passes and the checker together."""

import random
import re
from pathlib import Path

import pytest

from rp_bridge.errors import BridgeError
from rp_bridge.hardware.design.claims import ClaimOptions, parse_claim
from rp_bridge.hardware.network.unrolling import unroll
from rp_bridge.hardware.search import Stopped
from tests.support.forms import words
from tests.support.multiplier_proofs import search_alone
from tests.support.random_claims import ALL_INPUTS, PORTS, random_expression, table_design
from tests.support.unit_proofs import prove, read_claim

CASES = [
    pytest.param(path, *found, id=f"{path.stem}-{number}")
    for path in sorted(Path(__file__).with_name("designs").glob("control/*.sv"))
    for number, found in enumerate(re.findall(r"^// ([a-z ]+).*?: (--.*)", path.read_text(), re.M))
]
CONFIRMED = "Counterexample, confirmed in ACL2"


@pytest.fixture
def acl2(shared_session):
    with shared_session("top", "lib/unit").undoing() as session:
        yield session


@pytest.mark.parametrize(("path", "outcome", "arguments"), CASES)
def test_designs(acl2, path, outcome, arguments):
    if outcome == "refused":
        with pytest.raises(BridgeError, match="no input satisfies the assumptions"):
            read_claim(path, arguments)
        return
    result = prove(acl2, *read_claim(path, arguments))
    assert result.ok == (outcome == "proved"), result.output
    assert result.ok or CONFIRMED in words(result)


def random_claim(seed):
    """A design that is wrong for at most one input, a claim, and whether that holds."""
    pick = random.Random(seed)
    (text, meaning), (assumed, condition) = random_expression(pick, 3), random_expression(pick, 2)
    rows = [meaning(inputs) % 32 for inputs in ALL_INPUTS]
    rows[pick.randrange(len(rows))] ^= pick.choice([0, 0, 1, 16])
    spec, is_right = pick.choice(
        [
            (f"r = {text}", lambda row, value: (row - value) % 32 == 0),
            (f"r == ({text})[4:0]", lambda row, value: row == value % 32),
            (f"r <= {text} || {text} < 0", lambda row, value: row <= value or value < 0),
        ]
    )
    assume = (f"({assumed})",) * pick.randrange(2)
    counted = [(r, v) for r, v in zip(rows, ALL_INPUTS, strict=True) if not assume or condition(v)]
    claim, _ = parse_claim(ClaimOptions("", spec, assume=assume), PORTS)
    return table_design(rows), claim, all(is_right(row, meaning(v)) for row, v in counted)


@pytest.mark.parametrize("seed", range(60))
def test_random_claims_agree_with_trying_all_inputs(acl2, seed):
    design, claim, holds = random_claim(seed)
    result = prove(acl2, design, claim)
    assert result.ok == holds, result.output
    if not holds:
        assert CONFIRMED in words(result)
        # Simulation has refuted it, so the solver is also tried alone.
        with pytest.raises(Stopped, match="the solver has a counterexample"):
            search_alone(unroll(design, claim).obligation)


def test_the_random_claims_are_of_both_kinds():
    assert 15 < sum(random_claim(seed)[2] for seed in range(60)) < 50
