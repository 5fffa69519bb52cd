"""Guesses what a vector adder computes, and checks that with decision diagrams."""

import contextlib
import enum
import heapq
from collections.abc import Hashable, Mapping, Sequence

from rp_bridge.hardware import budgets
from rp_bridge.hardware.network.network import Network
from rp_bridge.hardware.network.obligation import Suspect
from rp_bridge.hardware.network.polynomial import Polynomial, lowest_bit, minus
from rp_bridge.hardware.network.words import simulated_sum
from rp_bridge.hardware.passes.algebra.adder_bounds import AdderBounds
from rp_bridge.hardware.passes.algebra.workspace import Workspace
from rp_bridge.hardware.passes.bdd.diagram import TooLarge
from rp_bridge.hardware.passes.bdd.fitting import Guess, failing_column, fit, guess_that
from rp_bridge.hardware.passes.bdd.moments import exact_value


class Guessing(enum.Enum):
    """How hard to look for an adder, with the budget of expensive failures."""

    QUICK = budgets.QUICK_FAILURES
    CORRECTED = budgets.CORRECTED_FAILURES
    """A wrong guess is corrected."""
    NONLINEAR = budgets.NONLINEAR_FAILURES
    """Synthesis has merged the adder with the cells that feed it, so its value has products."""


class AdderFinder:
    def __init__(self, space: Workspace, bits: int) -> None:
        self._space = space
        self._network = space.network
        self._bits = bits
        self._search = space.search
        self._bounds = AdderBounds(space, bits)
        self._patience = {guessing: space.limit(guessing.value) for guessing in Guessing}
        self._failures: dict[Hashable, int] = {}

    def among(
        self, wires: Sequence[int], weights: Mapping[int, int], guessing: Guessing, together: bool
    ) -> tuple[Polynomial, Guess] | None:
        """The outputs of an adder, some of the wires among them, and their proved value.

        `weights` is the sum that is still to be explained. If `together`, all the wires may
        belong to one nonlinear adder.
        """
        supports = self._network.supports
        ranked = heapq.nlargest(budgets.ADDER_SEEDS, wires, lambda w: (supports[w] is None, w))
        choices = [[seed] for seed in ranked[: 1 if guessing is Guessing.QUICK else None]]
        if wires and guessing is Guessing.CORRECTED:
            # The low end of an adder may be left over while its high operands wait.
            choices.insert(0, [min(wires, key=lambda wire: lowest_bit(weights[wire]))])
        if together and guessing is Guessing.NONLINEAR:
            choices.insert(0, list(wires))
        found = (self._around(seeds, weights, guessing) for seeds in choices)
        return next(filter(None, found), None)

    def _around(
        self, seeds: Sequence[int], weights: Mapping[int, int], guessing: Guessing
    ) -> tuple[Polynomial, Guess] | None:
        try:
            if not self._patience[guessing]:
                return None
            if guessing is Guessing.NONLINEAR:
                return self._nonlinear(seeds, weights)
            return self._convex(seeds, weights, guessing)
        except TooLarge:
            self._patience[guessing] -= 1
            return None

    def over_inputs(self, weights: Mapping[int, int]) -> tuple[Polynomial, Guess] | None:
        """The whole sum at once, if few inputs lie under it."""
        input_bits = self._network.input_bits
        summed = {wire: weight for wire, weight in weights.items() if wire >= input_bits}
        inputs = [wire for wire in self._network.cone(summed) if wire < input_bits]
        if len(inputs) <= budgets.SMALL_SUM_INPUTS:
            with contextlib.suppress(TooLarge):
                return self._computed(summed, inputs)[0]
        return None

    def _nonlinear(
        self, seeds: Sequence[int], weights: Mapping[int, int]
    ) -> tuple[Polynomial, Guess] | None:
        """Where the polynomial is too large, the adder counts on how its leaves are related."""
        network, inside, entering = self._network, set[int](), set(seeds)
        for _ in range(budgets.NONLINEAR_CORRECTIONS):
            boundary = self._bounds.grow_upstream(inside, entering, weights)
            if boundary is None:
                return None
            summed = {wire: weights[wire] for wire in boundary[0]}
            key = tuple(summed.items()), tuple(boundary[1]), Guessing.NONLINEAR
            if key in self._failures:
                return None
            self._failures[key] = -1
            found, dense = self._computed(summed, boundary[1])
            if not dense:
                return found
            # A carry that is taken for an operand leaves the columns below it without one.
            entering = network.above(dense).intersection(boundary[1]) or dense
            entering = {wire for wire in entering if wire >= network.input_bits}
        raise TooLarge

    def _computed(
        self, summed: dict[int, int], leaves: list[int]
    ) -> tuple[tuple[Polynomial, Guess] | None, set[int]]:
        """The adder with a value of any degree, or the leaves in which that is too large."""
        leaves = _by_column(self._network, summed, leaves)
        value, dense = exact_value(self._network, summed, leaves, self._bits, self._search)
        if dense:
            return None, dense
        outputs: Polynomial = {(wire,): weight for wire, weight in summed.items()}
        guess = guess_that(self._network, outputs, value, leaves, self._bits)
        holds = failing_column(guess.identity, self._search, budgets.MOMENT_STEPS) is None
        return (outputs, guess) if holds else None, set()

    def _with_products(
        self, summed: dict[int, int], leaves: list[int]
    ) -> tuple[Polynomial, Guess] | None:
        """An adder whose lowest columns are merged with their partial products."""
        found, _ = self._computed(summed, leaves)
        products = [term for term in found[1].value if len(term) > 1] if found else []
        supports = self._network.supports
        return found if all(supports[wire] for term in products for wire in term) else None

    def _convex(
        self, seeds: Sequence[int], weights: Mapping[int, int], guessing: Guessing
    ) -> tuple[Polynomial, Guess] | None:
        inside: set[int] = set()
        entering = list(seeds)
        for _ in range(1 if guessing is Guessing.QUICK else budgets.CORRECTIONS):
            boundary = self._bounds.grow_convex(inside, entering, weights)
            if boundary is None or not self._patience[guessing]:
                return None
            outputs: Polynomial = {(wire,): weights[wire] for wire in boundary[0]}
            key = tuple(outputs.items()), tuple(boundary[1])
            guess = fit(self._network, outputs, boundary[1], self._bits)
            if key not in self._failures:
                column = failing_column(guess.identity, self._search)
                if column is None:
                    return outputs, guess
                self._failures[key] = column
                summed = {wire: weights[wire] for wire in boundary[0]}
                if 0 <= column < budgets.LOW_COLUMNS and (
                    found := self._with_products(summed, boundary[1])
                ):
                    return found
                self._note_suspect(minus(outputs, guess.value), column)
            column = self._failures[key]
            self._patience[guessing] -= guessing is not Guessing.QUICK
            if column < 0:
                break
            # Simulation seldom sets some carries, so a wire inside may seem to have a weight.
            entering = [
                monomial[0]
                for monomial, weight in guess.value.items()
                if len(monomial) == 1
                and monomial[0] >= self._network.input_bits
                and (not weight or column - 2 <= lowest_bit(weight) <= column)
            ]
            if not entering:
                break
        return None

    def _note_suspect(self, zero: Polynomial, column: int) -> None:
        """An adder that is wrong, but never in simulation, may have a rare fault."""
        samples = self._space.samples
        addends = [(weight, samples.where_all(monomial)) for monomial, weight in zero.items()]
        is_new = column >= 0 and all(old.bits != column + 1 for old in self._space.suspects)
        if is_new and not any(simulated_sum(addends, column + 1, samples.ones)):
            self._space.suspects.append(Suspect(zero, column + 1))


def _by_column(network: Network, summed: Mapping[int, int], leaves: list[int]) -> list[int]:
    """A leaf's column is that of the lowest output that it reaches."""
    unreached, seen, ordered = set(leaves), set[int](), []
    for output in sorted(summed, key=lambda wire: lowest_bit(summed[wire])):
        stack = [output]
        while stack:
            wire = stack.pop()
            if wire not in seen:
                seen.add(wire)
                ordered += [wire] * (wire in unreached)
                stack += () if wire in unreached else network.fanins[wire]
    return ordered
