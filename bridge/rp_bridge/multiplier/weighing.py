"""Tells by simulation which wires have a weight in a sum.

Inverting such a wire moves the sum by one fixed amount, whatever the inputs.
"""

from collections.abc import Container, Iterable, Mapping, Sequence
from functools import cached_property
from typing import NamedTuple

from rp_bridge.multiplier.diagram import TooLarge
from rp_bridge.multiplier.logic import Logic, simulate_shape
from rp_bridge.multiplier.polynomial import signed_digits
from rp_bridge.multiplier.samples import random_bits

_CASES = 192
_CASE_BYTES = _CASES // 8
_WIRES_AT_ONCE = 256
_MAX_COPIES = 20_000_000
"""How many wires' cases to hold at once."""


class _Scene(NamedTuple):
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


class Scales:
    def __init__(self, logic: Logic, bits: int) -> None:
        self._logic = logic
        self._bits = bits
        self._copies_left = 20 * _MAX_COPIES + 2000 * len(logic.circuit)

    def without_weight(self, wires: Iterable[int], weights: Mapping[int, int]) -> set[int]:
        """In the whole circuit, on the values that the inputs can give."""
        return self._in_batches(wires, weights, _Scene(self._values, self._logic.circuit.driven))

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
        shape, wires = self._logic.shape(weights, leaves)
        scene = _Scene(self._values, set(wires[shape[0] :]))
        if free:
            values = simulate_shape(shape, random_bits(len(leaves), _CASES), (1 << _CASES) - 1)
            scene = scene._replace(values=dict(zip(wires, values, strict=True)))
        return self._in_batches([leaf for leaf in leaves if leaf not in spared], weights, scene)

    @cached_property
    def _values(self) -> list[int]:
        circuit = self._logic.circuit
        return circuit.simulate(random_bits(circuit.input_bits, _CASES), (1 << _CASES) - 1)

    def _in_batches(
        self, wires: Iterable[int], weights: Mapping[int, int], scene: _Scene
    ) -> set[int]:
        wires = sorted(wire for wire in wires if wire >= self._logic.circuit.input_bits)
        starts = range(0, len(wires), _WIRES_AT_ONCE)
        batches = (wires[start : start + _WIRES_AT_ONCE] for start in starts)
        return {wire for batch in batches for wire in self._weigh(batch, weights, scene)}

    def _affected(self, wires: Sequence[int], gates: Container[int]) -> set[int]:
        found, stack = set(wires), list(wires)
        while stack:
            for reader in self._logic.fanouts[stack.pop()]:
                if reader not in found and reader in gates:
                    found.add(reader)
                    stack.append(reader)
        return found

    def _weigh(self, wires: Sequence[int], weights: Mapping[int, int], scene: _Scene) -> list[int]:
        """Inverts each wire in its own copy of the cases. Gives those that have no weight."""
        affected = self._affected(wires, scene.gates)
        if len(affected) * len(wires) > _MAX_COPIES and len(wires) > 1:
            halves = wires[: len(wires) // 2], wires[len(wires) // 2 :]
            return [wire for half in halves for wire in self._weigh(half, weights, scene)]
        self._copies_left -= len(affected) * len(wires)
        if self._copies_left < 0:
            raise TooLarge
        circuit, cases = self._logic.circuit, (1 << _CASES) - 1
        ones = _repeat(cases, len(wires))
        after = _Repeated(scene.values, len(wires))
        flips = {wire: cases << _CASES * index for index, wire in enumerate(wires)}
        summed = affected.intersection(weights)
        needed = self._logic.cone(summed, affected)
        for wire in sorted(affected):
            if wire in scene.gates and (wire in needed or self._logic.passive[wire]):
                after[wire] = circuit.functions[wire].evaluate(after, circuit.pins[wire], ones)
            if wire in flips:
                after[wire] ^= flips[wire]
        was_set = sum(scene.values[wire] << _CASES * index for index, wire in enumerate(wires))
        # The sum with the wire set, minus the sum with it clear.
        addends = []
        for wire in summed:
            changed = _repeat(scene.values[wire], len(wires)) ^ after[wire]
            when_set = after[wire] ^ changed & was_set
            addends += [(weights[wire], when_set), (-weights[wire], when_set ^ changed)]
        moves = varies = 0
        for digit in sum_of_cases(addends, self._bits, ones):
            moves |= digit
            varies |= digit ^ digit >> 1
        return [
            wire
            for index, wire in enumerate(wires)
            if not moves >> _CASES * index & cases or varies >> _CASES * index & cases >> 1
        ]


def sum_of_cases(addends: Sequence[tuple[int, int]], bits: int, ones: int) -> list[int]:
    """The digits of a weighted sum of bits, in many cases at once."""
    columns: list[list[int]] = [[] for _ in range(bits + 1)]
    offset = 0
    for weight, values in addends:
        for place, digit in signed_digits(weight):
            if place < bits:
                columns[place].append(values if digit > 0 else values ^ ones)  # -x is ~x - 1.
                offset -= (digit < 0) << place
    digits = []
    for place, column in enumerate(columns[:bits]):
        total = ones * (offset >> place & 1)
        for x, y in zip(column[::2], [*column[1::2], 0], strict=False):
            differ = x ^ y
            columns[place + 1].append(x & y | differ & total)
            total ^= differ
        digits.append(total)
    return digits
