"""Guesses what a vector adder computes, and checks that with decision diagrams."""

import contextlib
import enum
import heapq
from collections.abc import Hashable, Mapping, Sequence

from rp_bridge.multiplier.adder_bounds import AdderBounds
from rp_bridge.multiplier.diagram import TooLarge
from rp_bridge.multiplier.failure import Doubt
from rp_bridge.multiplier.fitting import Guess, failing_column, fit, guess_that
from rp_bridge.multiplier.logic import Logic
from rp_bridge.multiplier.moments import SPARE_STEPS, exact_value
from rp_bridge.multiplier.polynomial import Polynomial, lowest_bit, minus
from rp_bridge.multiplier.weighing import sum_of_cases
from rp_bridge.multiplier.workspace import Workspace

_ATTEMPTS = 3
_SEEDS = 6
_RAGGED_ATTEMPTS = 5
_LOW_COLUMNS = 6
_FEW_INPUTS = 16


class Manner(enum.Enum):
    QUICK = "one try"
    PERSISTENT = "a wrong guess is corrected"
    RAGGED = "also where synthesis has merged the adder with the cells that feed it"


class AdderFinder:
    def __init__(self, space: Workspace, bits: int) -> None:
        self._space = space
        self._logic = space.logic
        self._bits = bits
        self._bounds = AdderBounds(space.logic, bits)
        # How many more expensive failures each manner may have.
        self._patience = {Manner.QUICK: 50, Manner.PERSISTENT: 6, Manner.RAGGED: 2}
        self._failures: dict[Hashable, int] = {}

    def among(
        self, wires: Sequence[int], weights: Mapping[int, int], manner: Manner, together: bool
    ) -> tuple[Polynomial, Guess] | None:
        """The outputs of an adder, some of the wires among them, and their proved value.

        `weights` is the sum that is still to be explained. If `together`, all the wires may
        belong to one ragged adder.
        """
        supports = self._logic.supports
        ranked = heapq.nlargest(_SEEDS, wires, key=lambda wire: (supports[wire] is None, wire))
        choices = [[seed] for seed in ranked[: 1 if manner is Manner.QUICK else None]]
        if wires and manner is Manner.PERSISTENT:
            # The low end of an adder may be left over while its high operands wait.
            choices.insert(0, [min(wires, key=lambda wire: lowest_bit(weights[wire]))])
        if together and manner is Manner.RAGGED:
            choices.insert(0, list(wires))
        found = (self._around(seeds, weights, manner) for seeds in choices)
        return next(filter(None, found), None)

    def _around(
        self, seeds: Sequence[int], weights: Mapping[int, int], manner: Manner
    ) -> tuple[Polynomial, Guess] | None:
        try:
            if not self._patience[manner]:
                return None
            if manner is Manner.RAGGED:
                return self._ragged(seeds, weights)
            return self._convex(seeds, weights, manner)
        except TooLarge:
            self._patience[manner] -= 1
            return None

    def over_inputs(self, weights: Mapping[int, int]) -> tuple[Polynomial, Guess] | None:
        """The whole sum at once, if few inputs lie under it."""
        input_bits = self._logic.circuit.input_bits
        summed = {wire: weight for wire, weight in weights.items() if wire >= input_bits}
        inputs = [wire for wire in self._logic.cone(summed) if wire < input_bits]
        with contextlib.suppress(TooLarge):
            return self._computed(summed, inputs)[0] if len(inputs) <= _FEW_INPUTS else None
        return None

    def _ragged(
        self, seeds: Sequence[int], weights: Mapping[int, int]
    ) -> tuple[Polynomial, Guess] | None:
        """Where the polynomial is too large, the adder counts on how its leaves are related."""
        logic, inside, entering = self._logic, set[int](), set(seeds)
        for _ in range(_RAGGED_ATTEMPTS):
            boundary = self._bounds.grow_upstream(inside, entering, weights)
            if boundary is None:
                return None
            summed = {wire: weights[wire] for wire in boundary[0]}
            key = tuple(summed.items()), tuple(boundary[1]), Manner.RAGGED
            if key in self._failures:
                return None
            self._failures[key] = -1
            found, tangled = self._computed(summed, boundary[1])
            if not tangled:
                return found
            # A carry that is taken for an operand leaves the columns below it without one.
            entering = logic.above(tangled).intersection(boundary[1]) or tangled
            entering = {wire for wire in entering if wire >= logic.circuit.input_bits}
        raise TooLarge

    def _computed(
        self, summed: dict[int, int], leaves: list[int]
    ) -> tuple[tuple[Polynomial, Guess] | None, set[int]]:
        """The adder with a value of any degree, or the leaves in which that is too large."""
        leaves = _by_column(self._logic, summed, leaves)
        value, tangled = exact_value(self._logic, summed, leaves, self._bits)
        if tangled:
            return None, tangled
        outputs: Polynomial = {(wire,): weight for wire, weight in summed.items()}
        guess = guess_that(self._logic, outputs, value, leaves, self._bits)
        holds = failing_column(guess.identity, SPARE_STEPS) is None
        return (outputs, guess) if holds else None, set()

    def _with_products(
        self, summed: dict[int, int], leaves: list[int]
    ) -> tuple[Polynomial, Guess] | None:
        """An adder whose lowest columns are merged with their partial products."""
        found, _ = self._computed(summed, leaves)
        products = [term for term in found[1].value if len(term) > 1] if found else []
        supports = self._logic.supports
        return found if all(supports[wire] for term in products for wire in term) else None

    def _convex(
        self, seeds: Sequence[int], weights: Mapping[int, int], manner: Manner
    ) -> tuple[Polynomial, Guess] | None:
        inside: set[int] = set()
        entering = list(seeds)
        for _ in range(1 if manner is Manner.QUICK else _ATTEMPTS):
            boundary = self._bounds.grow_convex(inside, entering, weights)
            if boundary is None or not self._patience[manner]:
                return None
            outputs: Polynomial = {(wire,): weights[wire] for wire in boundary[0]}
            key = tuple(outputs.items()), tuple(boundary[1])
            guess = fit(self._logic, outputs, boundary[1], self._bits)
            if key not in self._failures:
                column = failing_column(guess.identity)
                if column is None:
                    return outputs, guess
                self._failures[key] = column
                summed = {wire: weights[wire] for wire in boundary[0]}
                if 0 <= column < _LOW_COLUMNS and (
                    found := self._with_products(summed, boundary[1])
                ):
                    return found
                self._note_doubt(minus(outputs, guess.value), column)
            column = self._failures[key]
            self._patience[manner] -= manner is not Manner.QUICK
            if column < 0:
                break
            # Simulation seldom sets some carries, so a wire inside may seem to have a weight.
            entering = [
                monomial[0]
                for monomial, weight in guess.value.items()
                if len(monomial) == 1
                and monomial[0] >= self._logic.circuit.input_bits
                and (not weight or column - 2 <= lowest_bit(weight) <= column)
            ]
            if not entering:
                break
        return None

    def _note_doubt(self, zero: Polynomial, column: int) -> None:
        """An adder that is wrong, but never in simulation, may have a rare fault."""
        samples = self._space.samples
        addends = [(weight, samples.where_all(monomial)) for monomial, weight in zero.items()]
        is_new = column >= 0 and all(doubt.bits != column + 1 for doubt in self._space.doubts)
        if is_new and not any(sum_of_cases(addends, column + 1, samples.ones)):
            self._space.doubts.append(Doubt(zero, column + 1))


def _by_column(logic: Logic, summed: Mapping[int, int], leaves: list[int]) -> list[int]:
    """A leaf's column is that of the lowest output that it reaches."""
    unreached, seen, ordered = set(leaves), set[int](), []
    for output in sorted(summed, key=lambda wire: lowest_bit(summed[wire])):
        stack = [output]
        while stack:
            wire = stack.pop()
            if wire not in seen:
                seen.add(wire)
                ordered += [wire] * (wire in unreached)
                stack += () if wire in unreached else logic.fanins[wire]
    return ordered
