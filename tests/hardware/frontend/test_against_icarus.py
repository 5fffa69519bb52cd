"""Random modules: each is refused, or agrees with Icarus Verilog on all its inputs."""

import itertools
from collections import Counter

import pytest

from rp_bridge.hardware.frontend.verilog import clock_gates
from tests.hardware.frontend.against_icarus import (
    AGREES,
    GATED,
    UNKNOWN,
    WRONG,
    compare,
    compare_clocked,
    compare_gated,
    simulate,
)
from tests.support.multiplier_designs import outputs, read

pytestmark = pytest.mark.heavy


@pytest.mark.parametrize(("first", "share"), [(0, 55), (100, 40), (200, 40)])
def test_random_modules(first, share):
    results = [compare(seed, rare=first > 0) for seed in range(first, first + 100)]
    assert [detail for outcome, detail in results if outcome == WRONG] == []
    tally = Counter(outcome for outcome, _ in results)
    assert tally[AGREES] >= share and tally[UNKNOWN] >= 10


@pytest.mark.parametrize("kinds", list(itertools.product(["", "signed"], repeat=2)))
@pytest.mark.parametrize("widths", [(4, 4), (5, 2), (2, 4), (1, 1)])
def test_quotients_and_remainders(tmp_path, kinds, widths):
    """In the operands' own width, where the least number over -1 wraps, and in a wider one."""
    ports, source = list(zip("ab", widths, strict=True)), tmp_path / "top.sv"
    heads = [f"input {k} [{n - 1}:0] {name}" for k, (name, n) in zip(kinds, ports, strict=True)]
    source.write_text(
        f"module top({', '.join(heads)}, output [39:0] p);\n"
        "  wire [6:0] q = a / b, r = a % b, by_three = a / -3, of_five = 5 % b;\n"
        "  assign p = b == 0 ? 0 : {q, r, by_three, of_five, a / b, a % b};\nendmodule\n"
    )
    cases = list(itertools.product(*(range(1 << width) for width in widths)))
    ours = outputs(read([source], "top", "p = 0")[0], cases)
    assert [f"{value:040b}" for value in ours] == simulate(source, ports, cases, 40)


def test_random_clocked_modules():
    results = [compare_clocked(seed, rare=seed % 2) for seed in range(100)]
    assert [detail for outcome, detail in results if outcome == WRONG] == []
    tally = Counter(outcome for outcome, _ in results)
    assert tally[AGREES] >= 10 and tally[GATED] >= 10


def test_random_clock_gates():
    results = list(map(compare_gated, range(150)))
    assert [detail for outcome, detail in results if outcome == WRONG] == []
    assert Counter(outcome for outcome, _ in results)[GATED] >= 50


def test_a_gate_with_no_latch_would_be_noticed(monkeypatch):
    careful = clock_gates._gate_control

    def careless(signals, clock, other):
        is_clock = clock_gates.is_from_outside(signals, clock)
        return careful(signals, clock, other) or is_clock and (other, 0)

    monkeypatch.setattr(clock_gates, "_gate_control", careless)
    assert any(compare_gated(seed)[0] == WRONG for seed in range(150))
