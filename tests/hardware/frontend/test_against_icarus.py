"""Random modules: each is refused, or agrees with Icarus Verilog on all its inputs."""

from collections import Counter

import pytest

from tests.hardware.frontend.against_icarus import (
    AGREES,
    GATED,
    UNKNOWN,
    WRONG,
    compare,
    compare_clocked,
)

pytestmark = pytest.mark.heavy


@pytest.mark.parametrize(("first", "share"), [(0, 55), (100, 40), (200, 40)])
def test_random_modules(first, share):
    results = [compare(seed, rare=first > 0) for seed in range(first, first + 100)]
    assert [detail for outcome, detail in results if outcome == WRONG] == []
    tally = Counter(outcome for outcome, _ in results)
    assert tally[AGREES] >= share and tally[UNKNOWN] >= 10


def test_random_clocked_modules():
    results = [compare_clocked(seed, rare=seed % 2) for seed in range(150)]
    assert [detail for outcome, detail in results if outcome == WRONG] == []
    tally = Counter(outcome for outcome, _ in results)
    assert tally[AGREES] >= 15 and tally[GATED] >= 15
