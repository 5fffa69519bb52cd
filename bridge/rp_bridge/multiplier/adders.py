"""Finds a vector adder of any structure around a wire, and checks it with decision diagrams.

An operand bit has a weight in the sum, and the wires inside a fast adder have none. So the adder
is what lies between its outputs and the nearest wires with weights.
"""

import enum
from collections.abc import Hashable, Iterable, Mapping

from rp_bridge.multiplier.diagram import TooLarge
from rp_bridge.multiplier.failure import Doubt
from rp_bridge.multiplier.fitting import Guess, failing_column, fit
from rp_bridge.multiplier.polynomial import Polynomial, lowest_bit, minus
from rp_bridge.multiplier.weighing import Scales, sum_of_cases
from rp_bridge.multiplier.workspace import Workspace

_ATTEMPTS = 3
_FAILURES = 6
_GATES_PER_BIT = 100
_LEAVES_PER_BIT = 4
_FEWEST_OUTPUTS = 6
_GROUP = 7


class Manner(enum.Enum):
    QUICK = "one try"
    PERSISTENT = "a wrong guess is corrected"
    RAGGED = "also where synthesis has merged the adder with the cells that feed it"


class AdderFinder:
    def __init__(self, space: Workspace, bits: int) -> None:
        self._space = space
        self._logic = space.logic
        self._bits = bits
        self._scales = Scales(space.logic, bits)
        self._patience = dict.fromkeys(Manner, _FAILURES)
        # In the whole sum.
        self._weighted: set[int] = set()
        self._failures: dict[Hashable, int] = {}

    def around(
        self, seed: int, weights: Mapping[int, int], manner: Manner
    ) -> tuple[Polynomial, Guess] | None:
        """The outputs of an adder, the seed among them, and their proved value.

        `weights` is the sum that is still to be explained.
        """
        inside: set[int] = set()
        entering = [seed]
        grow = self._grow_upstream if manner is Manner.RAGGED else self._grow_convex
        for _ in range(1 if manner is Manner.QUICK else _ATTEMPTS):
            try:
                boundary = grow(inside, entering, weights) if self._patience[manner] else None
            except TooLarge:
                return None
            if boundary is None:
                return None
            outputs: Polynomial = {(wire,): weights[wire] for wire in boundary[0]}
            groups = self._local_groups(*boundary) if manner is Manner.RAGGED else []
            key = tuple(outputs.items()), tuple(boundary[1]), bool(groups)
            guess = fit(self._logic, outputs, boundary[1], self._bits, groups)
            if key not in self._failures:
                column = failing_column(guess.identity)
                if column is None:
                    return outputs, guess
                self._failures[key] = column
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
        if column >= 0 and not any(sum_of_cases(addends, column + 1, samples.ones)):
            self._space.doubts.append(Doubt(zero, column + 1))

    def _grow_convex(
        self, inside: set[int], entering: Iterable[int], weights: Mapping[int, int]
    ) -> tuple[list[int], list[int]] | None:
        """Grows `inside` until all that enters it has a weight. Gives outputs and operand bits."""
        logic = self._logic
        while True:
            logic.extend_downstream(inside, entering)
            outputs = sorted(wire for wire in inside if wire in weights)
            cone = logic.cone(outputs, inside)
            leaves = sorted(cone - inside)
            if _is_no_adder(outputs, leaves, cone):
                return None
            entering = logic.determined_by(cone) - inside
            entering.update(w for w in leaves if logic.fanins[w] and cone >= {*logic.fanins[w]})
            entering = entering or self._unweighted(outputs, leaves, cone, weights)
            if not entering:
                return outputs, leaves

    def _grow_upstream(
        self, inside: set[int], entering: Iterable[int], weights: Mapping[int, int]
    ) -> tuple[list[int], list[int]] | None:
        """Likewise, but a leaf may depend on a gate inside. Then the value is not linear."""
        logic, input_bits = self._logic, self._logic.circuit.input_bits
        downstream: set[int] = set()
        while entering:
            inside.update(entering)
            logic.extend_downstream(downstream, entering)
            outputs = sorted(downstream.intersection(weights))
            inside.update(outputs)
            cone = logic.cone(outputs, inside)
            leaves = sorted(cone - inside)
            if _is_no_adder(outputs, leaves, cone):
                return None
            entering = logic.determined_by([w for w in cone if w >= input_bits]).intersection(
                leaves
            )
            entering.update(w for w in leaves if logic.fanins[w] and cone >= {*logic.fanins[w]})
            if not entering:
                doubtful = self._unweighted(outputs, leaves, cone, weights) - self._weighted
                entering = self._scales.without_weight(doubtful, weights)
                self._weighted |= doubtful - entering
        return (outputs, leaves) if len(outputs) >= _FEWEST_OUTPUTS else None

    def _unweighted(
        self, outputs: list[int], leaves: list[int], cone: set[int], weights: Mapping[int, int]
    ) -> set[int]:
        """The leaves that have no weight in the outputs, by the gates between them."""
        summed = {wire: weights[wire] for wire in outputs}
        return self._scales.without_weight(leaves, summed, cone.difference(leaves))

    def _local_groups(self, outputs: list[int], leaves: list[int]) -> list[list[int]]:
        """The few leaves under each gate that is near them."""
        shape, wires = self._logic.shape(outputs, leaves)
        under = {leaf: frozenset([leaf]) for leaf in leaves}
        for wire in wires[shape[0] :]:
            fanins = self._logic.fanins[wire]
            if all(fanin in under for fanin in fanins):
                union = frozenset().union(*(under[fanin] for fanin in fanins))
                under |= {wire: union} if len(union) <= _GROUP else {}
        return [sorted(group) for group in set(under.values())]


def _is_no_adder(outputs: list[int], leaves: list[int], cone: set[int]) -> bool:
    """It has spread into the tree, where diagrams would grow too large."""
    bits = len(outputs) + 8
    return len(leaves) > _LEAVES_PER_BIT * bits or len(cone) > _GATES_PER_BIT * bits
