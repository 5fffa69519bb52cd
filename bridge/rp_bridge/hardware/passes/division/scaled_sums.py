"""Writes a word of a reduction as a sum of bits with fractional weights, by undoing its adders.

A reduction drops low bits, as for Barrett's estimate of a quotient. Such a bit stays in the sum,
with the weight that makes up for it. The design gives each weight only modulo 2^width, and the
congruence gives it modulo m. Together they leave one small value, so the sum also bounds the word.
"""

import heapq
from collections.abc import Callable, Collection, Iterable
from functools import cache
from typing import NamedTuple

from rp_bridge.hardware.network.network import Network
from rp_bridge.hardware.network.polynomial import (
    Polynomial,
    lowest_bit,
    minus,
    nearest_zero,
    plus,
    polynomial_of_table,
    scaled,
)
from rp_bridge.hardware.network.subcircuit import Subcircuit, cell_between
from rp_bridge.hardware.network.words import word_polynomial
from rp_bridge.hardware.proof.algebraic import AlgebraicProof, identity
from rp_bridge.hardware.search import Search


class Adder(NamedTuple):
    """The sum, and `ratio` times the carry, add up to the value. All wires are local."""

    total: int
    carry: int
    ratio: int
    value: Polynomial


class _Step(NamedTuple):
    """So many times the identity of a cell, on those wires."""

    cell: Subcircuit
    zero: tuple[tuple[tuple[int, ...], int], ...]
    times: int
    wires: list[int]


@cache
def _polynomial(subcircuit: Subcircuit, leaves: int, wire: int) -> Polynomial:
    return polynomial_of_table(subcircuit.truth_tables(leaves)[wire], leaves)


@cache
def _as_adder(subcircuit: Subcircuit, leaves: int, first: int, second: int) -> Adder | None:
    for total, carry in ((first, second), (second, first)):
        for ratio in (2, -2):
            parts = (_polynomial(subcircuit, leaves, wire) for wire in (total, carry))
            value = plus(next(parts), scaled(ratio, next(parts)))
            if not any(weight for monomial, weight in value.items() if len(monomial) > 1):
                return Adder(total, carry, ratio, {m: w for m, w in value.items() if w})
    return None


def adder_of(network: Network, wire: int) -> tuple[Adder, Subcircuit, list[int]] | None:
    """The cell that drives the wire, if it is a half or a full adder in any polarity."""
    outputs = network.cell_outputs(wire)
    if len(outputs) != 2 or any(network.is_trivial[each] for each in outputs):
        return None
    leaves = tuple(dict.fromkeys(leaf for each in outputs for leaf in network.fanins[each]))
    subcircuit, wires = cell_between(network, outputs, leaves)
    adder = _as_adder(subcircuit, len(leaves), *map(wires.index, outputs))
    return (adder, subcircuit, wires) if adder else None


def ample_shift(word: Collection[int], leaves: Collection[int]) -> int:
    """Each column of dropped bits halves a weight once. What is not needed is taken off later."""
    return 2 * (len(leaves) + len(word))


class ScaledSum:
    """2^shift times the word is `weights` and `flags`, modulo 2^shift times the word's range.

    A flag is a wire that never changes in simulation, such as a carry that the design drops.
    """

    def __init__(
        self,
        network: Network,
        word: list[int],
        leaves: Collection[int],
        modulus: int,
        is_constant: Callable[[int], bool],
        search: Search,
        borrowed: Iterable[tuple[int, int]] = (),
    ) -> None:
        """Each flag that is `borrowed` has that weight, and is undone with the opposite one."""
        self._network, self._modulus, self._is_constant = network, modulus, is_constant
        self.word, self.shift = word, ample_shift(word, leaves)
        self._range = 1 << self.shift + len(word)
        self.weights: Polynomial = {}
        self.flags: Polynomial = {}
        self._pending: dict[int, int] = {}
        self._queue: list[int] = []
        self._steps: list[_Step] = []
        self._add(word_polynomial(network, word), 1 << self.shift)
        for flag, weight in borrowed:
            self.flags[flag,] = weight
            self._add({(flag,): -1}, weight)
        while self._queue:
            if (wire := -heapq.heappop(self._queue)) in self._pending:
                search.tick(1)
                is_leaf = wire in leaves or wire < network.input_bits and not network.pins[wire]
                if is_leaf or not (self._undo_adder(wire) or self._undo_gate(wire)):
                    self._keep(wire, self._pending.pop(wire), is_leaf)

    def _add(self, terms: Polynomial, times: int) -> None:
        for monomial, weight in terms.items():
            if not monomial:
                self.weights[()] = self.weights.get((), 0) + weight * times
            elif total := (self._pending.pop(monomial[0], 0) + weight * times) % self._range:
                self._pending[monomial[0]] = total
                heapq.heappush(self._queue, -monomial[0])

    def _keep(self, wire: int, weight: int, is_leaf: bool = False) -> None:
        if weight % self._range:
            is_flag = not is_leaf and self._is_constant(wire)
            (self.flags if is_flag else self.weights)[wire,] = weight

    def _undo(self, subcircuit: Subcircuit, zero: Polynomial, times: int, wires: list[int]) -> None:
        """The pins get their share of the weight."""
        self._steps.append(_Step(subcircuit, tuple(zero.items()), times, wires))
        linear = (m for m in zero if len(m) < 2 and max(m, default=0) < subcircuit.free)
        self._add({tuple(wires[n] for n in m): -zero[m] for m in linear}, times)

    def _undo_gate(self, wire: int) -> bool:
        """An inverter, a constant, or an XOR in the top column."""
        leaves, weight = self._network.fanins[wire], self._pending[wire]
        subcircuit, wires = cell_between(self._network, [wire], leaves)
        value = _polynomial(subcircuit, len(leaves), local := wires.index(wire))
        if any(weight * w % self._range for monomial, w in value.items() if len(monomial) > 1):
            return False
        del self._pending[wire]
        self._undo(subcircuit, minus({(local,): 1}, value), weight, wires)
        return True

    def _undo_adder(self, wire: int) -> bool:
        if not (found := adder_of(self._network, wire)):
            return False
        adder, subcircuit, wires = found
        total, carry = wires[adder.total], wires[adder.carry]
        times, carried = (self._pending.get(each, 0) for each in (total, carry))
        excess = (carried * adder.ratio // 2 - 2 * times) % self._range
        if excess and times and self._is_constant(carry):
            self._keep(carry, carried - adder.ratio * times)
        elif excess:
            is_flag = self._is_constant(total)
            twice = nearest_zero(excess, self._range) if is_flag else self.lifted(excess, 0)
            if twice % 2 or not carried:
                return False
            times += twice // 2
            self._keep(total, -twice // 2)
        for each in (total, carry):
            self._pending.pop(each, None)
        outputs: Polynomial = {(adder.total,): 1, (adder.carry,): adder.ratio}
        self._undo(subcircuit, minus(outputs, adder.value), times, wires)
        return True

    def lifted(self, weight: int, residue: int) -> int:
        """The one nearest to 0 that the design's weight and the residue modulo m both allow."""
        turns = (residue - weight) * pow(self._range, -1, self._modulus) % self._modulus
        return nearest_zero(weight + turns * self._range, self._range * self._modulus)

    def nearest(self, weight: int) -> int:
        return nearest_zero(weight, self._range)

    def needless_bits(self, terms: Polynomial) -> int:
        """How much of the shift neither those terms nor the proof needs."""
        common = 1 << self.shift
        for weight in (*terms.values(), *(step.times for step in self._steps)):
            common |= weight
        return lowest_bit(common)

    def proof(self, needless_bits: int) -> AlgebraicProof:
        """From the sum to the word."""
        proof, numbers = AlgebraicProof(), dict[object, int]()
        for subcircuit, zero, times, wires in self._steps:
            if (subcircuit, zero) not in numbers:
                numbers[subcircuit, zero] = proof.declare(identity(subcircuit, dict(zero), None))
            proof.use(numbers[subcircuit, zero], times % self._range >> needless_bits, wires)
        return proof
