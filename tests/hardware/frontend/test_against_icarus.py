"""Random modules: each is refused, or agrees with Icarus Verilog on all its inputs."""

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
)

pytestmark = pytest.mark.heavy


@pytest.mark.parametrize(("first", "share"), [(0, 55), (100, 40), (200, 40)])
def test_random_modules(first, share):
    results = [compare(seed, rare=first > 0) for seed in range(first, first + 100)]
    assert [detail for outcome, detail in results if outcome == WRONG] == []
    tally = Counter(outcome for outcome, _ in results)
    assert tally[AGREES] >= share and tally[UNKNOWN] >= 10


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
