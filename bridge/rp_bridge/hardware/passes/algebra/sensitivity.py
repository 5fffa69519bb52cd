"""Tells which wires have a weight in a sum, by the sum's sensitivity to flipping each.

Flipping such a wire moves the sum by one fixed amount, whatever the inputs.
"""

from collections.abc import Container, Iterable, Mapping, Sequence
from functools import cached_property
from typing import NamedTuple

from rp_bridge.hardware import budgets
from rp_bridge.hardware.network.simulation import Simulation, random_bits
from rp_bridge.hardware.network.subcircuit import between
from rp_bridge.hardware.network.words import simulated_sum
from rp_bridge.hardware.passes.algebra.workspace import Workspace
from rp_bridge.hardware.passes.bdd.diagram import TooLarge

_CASES = budgets.FLIPPING_CASES
_CASE_BYTES = _CASES // 8


class _Region(NamedTuple):
    values: Sequence[int] | Mapping[int, int]
    gates: Container[int]
    """The wires that follow their drivers."""


class _Repeated(dict[int, int]):
    """Each wire's simulated values, once for each wire under test."""

    def __init__(self, values: Sequence[int] | Mapping[int, int], times: int) -> None:
        self._values, self._times = values, times

    def __missing__(self, wire: int) -> int:
        self[wire] = _repeat(self._values[wire], self._times)
        return self[wire]


def _repeat(value: int, times: int) -> int:
    return int.from_bytes(value.to_bytes(_CASE_BYTES, "little") * times, "little")


class Sensitivity:
    def __init__(self, space: Workspace, bits: int) -> None:
        self._network = space.network
        self._search = space.search
        self._bits = bits
        self._copies_left = space.limit(budgets.FLIPPED_VALUES)

    def without_weight(self, wires: Iterable[int], weights: Mapping[int, int]) -> set[int]:
        """In the whole circuit, on the values that the inputs can give."""
        return self._in_batches(wires, weights, _Region(self._values, self._network.driven))

    def without_weight_above(
        self,
        leaves: Sequence[int],
        weights: Mapping[int, int],
        free: bool = False,
        spared: Container[int] = (),
    ) -> set[int]:
        """In the window between the leaves and the sum. Free leaves take any values.

        Those that are spared are not tried.
        """
        subcircuit, wires = between(self._network, weights, leaves)
        region = _Region(self._values, set(wires[subcircuit.free :]))
        if free:
            values = subcircuit.simulate(random_bits(len(leaves), _CASES), (1 << _CASES) - 1)
            region = region._replace(values=dict(zip(wires, values, strict=True)))
        return self._in_batches([leaf for leaf in leaves if leaf not in spared], weights, region)

    @cached_property
    def _values(self) -> list[int]:
        return Simulation.at_random(self._network, _CASES).values

    def _in_batches(
        self, wires: Iterable[int], weights: Mapping[int, int], region: _Region
    ) -> set[int]:
        wires = sorted(wire for wire in wires if wire >= self._network.input_bits)
        starts = range(0, len(wires), budgets.FLIPS_AT_ONCE)
        batches = (wires[start : start + budgets.FLIPS_AT_ONCE] for start in starts)
        return {wire for batch in batches for wire in self._weigh(batch, weights, region)}

    def _weigh(
        self, wires: Sequence[int], weights: Mapping[int, int], region: _Region
    ) -> list[int]:
        """Flips each wire in its own copy of the cases. Gives those that have no weight."""
        affected = self._network.above(wires, region.gates).union(wires)
        if len(affected) * len(wires) > budgets.FLIPPED_VALUES_AT_ONCE and len(wires) > 1:
            halves = wires[: len(wires) // 2], wires[len(wires) // 2 :]
            return [wire for half in halves for wire in self._weigh(half, weights, region)]
        self._search.tick()
        self._copies_left -= len(affected) * len(wires)
        if self._copies_left < 0:
            raise TooLarge
        network, cases = self._network, (1 << _CASES) - 1
        ones = _repeat(cases, len(wires))
        after = _Repeated(region.values, len(wires))
        flips = {wire: cases << _CASES * index for index, wire in enumerate(wires)}
        summed = affected.intersection(weights)
        needed = self._network.cone(summed, affected)
        for wire in sorted(affected):
            if wire in region.gates and (wire in needed or self._network.is_trivial[wire]):
                after[wire] = network.functions[wire].evaluate(after, network.pins[wire], ones)
            if wire in flips:
                after[wire] ^= flips[wire]
        was_set = sum(region.values[wire] << _CASES * index for index, wire in enumerate(wires))
        # The sum with the wire set, minus the sum with it clear.
        addends = []
        for wire in summed:
            changed = _repeat(region.values[wire], len(wires)) ^ after[wire]
            when_set = after[wire] ^ changed & was_set
            addends += [(weights[wire], when_set), (-weights[wire], when_set ^ changed)]
        moves = varies = 0
        for digit in simulated_sum(addends, self._bits, ones):
            moves |= digit
            varies |= digit ^ digit >> 1
        return [
            wire
            for index, wire in enumerate(wires)
            if not moves >> _CASES * index & cases or varies >> _CASES * index & cases >> 1
        ]
