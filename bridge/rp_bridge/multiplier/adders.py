"""Finds a vector adder of any structure around a wire, and checks it with decision diagrams.

An operand bit has a weight: inverting it moves the design's output by one fixed amount, whatever
the inputs. The wires inside a fast adder have none. So the adder is what lies between its outputs
and the nearest wires with weights, and simulation tells which those are.
"""

import random
from collections.abc import Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import combinations

from rp_bridge.multiplier.diagram import ADD, AND, FLOOR, Diagrams, TooLarge, room_for
from rp_bridge.multiplier.logic import Logic, simulate_shape
from rp_bridge.multiplier.polynomial import Polynomial
from rp_bridge.multiplier.witness import Identity, identity, lowest_bit
from rp_bridge.multiplier.words import Word

_CASES = 192
_CASE_BYTES = _CASES // 8
_WIRES_AT_ONCE = 256
_ATTEMPTS = 3
_FAILURES = 6
_MAX_COPIES = 20_000_000
"""How many wires' cases to hold at once."""
_MAX_PAIRED_INPUTS = 140
_MAX_DIAGRAM_STEPS = 25_000_000


@dataclass
class Adder:
    """The weighted sum of `outputs` is `operands`, in which only input bits are multiplied."""

    outputs: list[int]
    operands: Polynomial
    identity: Identity
    wires: list[int]


class _Repeated(dict[int, int]):
    """Each wire's simulated values, once for each wire under test."""

    def __init__(self, values: Sequence[int], times: int) -> None:
        self._values, self._times = values, times

    def __missing__(self, wire: int) -> int:
        self[wire] = _repeat(self._values[wire], self._times)
        return self[wire]


def _repeat(value: int, times: int) -> int:
    return int.from_bytes(value.to_bytes(_CASE_BYTES, "little") * times, "little")


class AdderFinder:
    def __init__(self, logic: Logic, output: Word) -> None:
        self._logic = logic
        self._output = output
        self._has_weight: dict[int, bool] = {}
        self._patience = _FAILURES
        self._copies_left = 20 * _MAX_COPIES + 2000 * len(logic.circuit)
        self._failures: dict[Hashable, int] = {}

    def around(self, seed: int, weights: Mapping[int, int], persist: bool) -> Adder | None:
        """An adder with the seed among its outputs. `weights` is the sum still to be explained."""
        inside: set[int] = set()
        entering = [seed]
        for _ in range(_ATTEMPTS if persist else 1):
            boundary = self._boundary(inside, entering, weights) if self._patience else None
            if boundary is None:
                return None
            adder = self._fit(*boundary, weights)
            key = tuple((wire, weights[wire]) for wire in boundary[0]), tuple(boundary[1])
            column = (
                self._failures[key] if key in self._failures else failing_column(adder.identity)
            )
            if column is None:
                return adder
            self._failures[key] = column
            self._patience -= persist
            if column < 0:
                break
            # Simulation seldom sets some carries, so a wire inside may seem to have a weight.
            entering = [
                monomial[0]
                for monomial, weight in adder.operands.items()
                if monomial
                and monomial[0] >= self._logic.circuit.input_bits
                and (not weight or column - 2 <= lowest_bit(weight) <= column)
            ]
            if not entering:
                break
        return None

    def of_inputs(self, weights: Mapping[int, int], factor: tuple[int, ...]) -> Adder | None:
        """The wires as an adder of input bits, all multiplied by the input bits of `factor`."""
        logic = self._logic
        cone, stack = set(weights), list(weights)
        while stack:
            new = set(logic.fanins[stack.pop()]) - cone
            cone |= new
            stack += new
        leaves = sorted(wire for wire in cone if wire < logic.circuit.input_bits)
        if max(factor, default=0) >= logic.circuit.input_bits or cone.intersection(factor):
            return None
        adder = self._fit(sorted(weights), leaves, weights, factor)
        return adder if failing_column(adder.identity) is None else None

    def _boundary(
        self, inside: set[int], entering: Iterable[int], weights: Mapping[int, int]
    ) -> tuple[list[int], list[int]] | None:
        """Grows `inside` until all that enters it has a weight. Gives outputs and operand bits."""
        logic = self._logic
        while True:
            logic.extend_downstream(inside, entering)
            outputs = sorted(wire for wire in inside if wire in weights)
            cone, stack = set(outputs), list(outputs)
            while stack:
                for fanin in logic.fanins[stack.pop()]:
                    if fanin not in cone:
                        cone.add(fanin)
                        if fanin in inside:
                            stack.append(fanin)
            leaves = sorted(cone - inside)
            if len(leaves) > 12 * len(self._output) + 64:
                return None
            entering = logic.determined_by(cone) - inside
            entering.update(w for w in leaves if logic.fanins[w] and cone >= {*logic.fanins[w]})
            try:
                entering = entering or self._without_weight(leaves)
            except TooLarge:
                return None
            if not entering:
                return outputs, leaves

    def _without_weight(self, wires: Sequence[int]) -> set[int]:
        wires = [wire for wire in wires if wire >= self._logic.circuit.input_bits]
        new = [wire for wire in wires if wire not in self._has_weight]
        for start in range(0, len(new), _WIRES_AT_ONCE):
            self._weigh(new[start : start + _WIRES_AT_ONCE])
        return {wire for wire in wires if not self._has_weight[wire]}

    @cached_property
    def _values(self) -> list[int]:
        """Half of the cases are uniform. The rest are mostly ones or mostly zeros."""
        bits = random.Random(0).getrandbits
        part = _CASES // 6
        inputs = [
            bits(3 * part) << 3 * part
            | (bits(2 * part) | bits(2 * part) | bits(part)) << part
            | bits(part) & bits(part)
            for _ in range(self._logic.circuit.input_bits)
        ]
        return self._logic.circuit.simulate(inputs, (1 << _CASES) - 1)

    def _weigh(self, wires: Sequence[int]) -> None:
        """Inverts each wire in its own copy of the cases."""
        affected: set[int] = set()
        self._logic.extend_downstream(affected, wires)
        if len(affected) * len(wires) > _MAX_COPIES and len(wires) > 1:
            self._weigh(wires[: len(wires) // 2])
            self._weigh(wires[len(wires) // 2 :])
            return
        self._copies_left -= len(affected) * len(wires)
        if self._copies_left < 0:
            raise TooLarge
        circuit, cases = self._logic.circuit, (1 << _CASES) - 1
        ones = _repeat(cases, len(wires))
        before, after = _Repeated(self._values, len(wires)), _Repeated(self._values, len(wires))
        flips = {wire: cases << _CASES * index for index, wire in enumerate(wires)}
        for wire in sorted(affected):
            after[wire] = circuit.functions[wire].evaluate(after, circuit.pins[wire], ones)
            if wire in flips:
                after[wire] ^= flips[wire]
        was_set = sum(self._values[wire] << _CASES * index for index, wire in enumerate(wires))
        # Subtract the output with the wire clear from the output with it set.
        borrow = moves = varies = 0
        for wire, sign in self._output:
            changed = before[wire] ^ after[wire] if sign else 0
            falls = before[wire] ^ was_set ^ (ones if sign < 0 else 0)
            digit = changed ^ borrow
            borrow = changed & falls | (ones ^ changed) & borrow
            moves |= digit
            varies |= digit ^ digit >> 1
        for wire in wires:
            self._has_weight[wire] = bool(moves & cases) and not varies & cases >> 1
            moves >>= _CASES
            varies >>= _CASES

    def _fit(
        self,
        outputs: list[int],
        leaves: list[int],
        weights: Mapping[int, int],
        factor: tuple[int, ...] = (),
    ) -> Adder:
        """Guesses each operand bit's weight, by setting that bit alone.

        Two input bits may have a weight together, as in `if (b[i]) p = p + (a << i)`.
        """
        bits = len(self._output)
        inputs = [leaf for leaf in leaves if leaf < self._logic.circuit.input_bits]
        terms: list[tuple[int, ...]] = [(), *((leaf,) for leaf in leaves)]
        terms += combinations(inputs, 2) if len(inputs) <= _MAX_PAIRED_INPUTS else ()
        cases = dict.fromkeys(leaves, 0)
        for case, term in enumerate(terms):
            for leaf in term:
                cases[leaf] |= 1 << case
        ones = (1 << len(terms)) - 1
        shape, wires = self._logic.shape(outputs, leaves)
        values = dict(zip(wires, simulate_shape(shape, list(cases.values()), ones), strict=True))
        operands: Polynomial = dict.fromkeys(terms, 0)
        for wire in outputs:
            weight, changes = weights[wire], values[wire]
            if changes & 1:
                operands[()] += weight
                weight, changes = -weight, changes ^ ones
            while changes:
                operands[terms[lowest_bit(changes)]] += weight
                changes &= changes - 1
        column = dict.fromkeys(leaves, bits)
        for term in terms:
            operands[term] -= sum(operands[leaf,] for leaf in term) if len(term) == 2 else 0
            for leaf in term:
                column[leaf] = min(column[leaf], lowest_bit(operands[term] | 1 << bits))
        operands = {
            tuple(sorted(term + factor)): weight % (1 << bits)
            for term, weight in operands.items()
            if weight or len(term) == 1
        }
        leaves = [*sorted(leaves, key=column.__getitem__), *factor]
        shape, wires = self._logic.shape(outputs, leaves)
        local = {wire: number for number, wire in enumerate(wires)}
        zero = {tuple(local[w] for w in term): -weight for term, weight in operands.items()}
        zero.update({tuple(local[w] for w in (*factor, out)): weights[out] for out in outputs})
        return Adder(outputs, operands, identity(shape, zero, bits), wires)


def failing_column(claim: Identity) -> int | None:
    """Does what the checker will do, so that ACL2 is never given a false or a huge identity.

    Gives -1 if the diagrams grow too large.
    """
    free, drivers = claim.shape
    diagrams = Diagrams(min(10 * free**2 + 50_000, _MAX_DIAGRAM_STEPS))
    two, carry = diagrams.constant(2), 0
    wires = [diagrams.variable(index) for index in range(free)]
    try:
        with room_for(free):
            for function, pins in drivers:
                wires.append(diagrams.of_gate(function.gate, [wires[pin] for pin in pins]))
            for place, column in enumerate(claim.columns):
                for coefficient, *monomial in column:
                    term = diagrams.constant(coefficient)
                    for wire in monomial:
                        term = diagrams.combine(AND, term, wires[wire])
                    carry = diagrams.combine(ADD, carry, term)
                total, carry = carry, diagrams.combine(FLOOR, carry, two)
                if diagrams.combine(AND, two, carry) != total:
                    return place
    except TooLarge:
        return -1
    return None
