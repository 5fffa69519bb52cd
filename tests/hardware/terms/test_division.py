"""Dividers and modular products, in real ACL2."""

import random
import re
from pathlib import Path

import pytest

from tests.hardware.terms.test_timing import CONFIRMED, HEADER
from tests.support.forms import words
from tests.support.unit_proofs import prove, read_claim

DESIGNS = Path(__file__).with_name("designs") / "division"
CASES = [
    pytest.param(path, outcome, arguments, id=f"{path.stem}-{number}")
    for path in sorted(DESIGNS.glob("*.sv"))
    for number, (outcome, _, arguments) in enumerate(HEADER.findall(path.read_text()))
]


@pytest.fixture
def acl2(shared_session):
    with shared_session("top", "lib/unit").undoing() as session:
        yield session


def decides(acl2, path, arguments, holds):
    result = prove(acl2, *read_claim(path, arguments))
    assert result.ok == holds, result.output
    assert holds or CONFIRMED in words(result), result.output


@pytest.mark.parametrize(("path", "outcome", "arguments"), CASES)
def test_designs(acl2, path, outcome, arguments):
    decides(acl2, path, arguments, outcome == "proved")


def random_barrett(seed):
    """Its source, its claim, and whether one correction is enough for every input."""
    pick = random.Random(seed)
    modulus = pick.randrange(33, 256, 2)
    size, before, shift = modulus.bit_length(), pick.randrange(7), pick.randrange(18, 23)
    factor = (1 << shift) // modulus
    estimates = ((x, (x >> before) * factor >> shift - before) for x in range(1 << 19))
    source = f"""
module m(input [18:0] x, output [{size - 1}:0] r);
  wire [40:0] scaled = x[18:{before}] * {factor};
  wire [{size + 2}:0] rest = x - (scaled >> {shift - before}) * {modulus};
  assign r = rest >= {modulus} ? rest - {modulus} : rest;
endmodule"""
    holds = all(x - quotient * modulus < 2 * modulus for x, quotient in estimates)
    return source, f"--spec 'r = x % {modulus}'", holds


BARRETT_SEEDS = range(12)


@pytest.mark.parametrize("seed", BARRETT_SEEDS)
def test_random_reductions_agree_with_trying_all_inputs(acl2, tmp_path, seed):
    source, arguments, holds = random_barrett(seed)
    (tmp_path / "m.sv").write_text(source)
    decides(acl2, tmp_path / "m.sv", arguments, holds)


def test_the_random_reductions_are_of_both_kinds():
    assert 3 <= sum(random_barrett(seed)[2] for seed in BARRETT_SEEDS) <= 9


@pytest.mark.parametrize("seed", range(6))
def test_a_fault_in_any_one_row_is_found(acl2, tmp_path, seed):
    """It shows for one remainder and one divisor, which simulation does not meet."""
    pick = random.Random(seed)
    row = pick.randrange(12)
    divisor = pick.randrange(1 << 22 - row, 1 << 23 - row)
    fault = f"k == {row} && part == {pick.randrange(divisor, 2 * divisor)} && d == {divisor}"
    text = re.sub(r"k == 3 && .*\)", f"{fault})", (DESIGNS / "dividers.sv").read_text())
    (tmp_path / "m.sv").write_text(text)
    arguments = "--top restoring --param N=24 --param RARE=1 --spec 'r = n % d'"
    decides(acl2, tmp_path / "m.sv", arguments, holds=False)
