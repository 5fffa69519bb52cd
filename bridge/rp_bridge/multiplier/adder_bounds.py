"""Finds where a vector adder of any structure begins and ends.

An operand bit has a weight in the sum, and the wires inside a fast adder have none. So the adder
is what lies between its outputs and the nearest wires with weights.
"""

from collections.abc import Collection, Iterable, Mapping

from rp_bridge.multiplier.logic import Logic
from rp_bridge.multiplier.weighing import Scales

_GATES_PER_BIT = 100
_LEAVES_PER_BIT = 4
_FEWEST_OUTPUTS = 6
_MANY_LEAVES = 256


class AdderBounds:
    def __init__(self, logic: Logic, bits: int) -> None:
        self._logic = logic
        self._scales = Scales(logic, bits)
        # In the whole sum.
        self._weighted: set[int] = set()

    def grow_convex(
        self, inside: set[int], entering: Iterable[int], weights: Mapping[int, int]
    ) -> tuple[list[int], list[int]] | None:
        """Grows `inside` until all that enters it has a weight. Gives outputs and operand bits."""
        logic = self._logic
        weighed: set[int] = set()
        while True:
            logic.extend_downstream(inside, entering)
            outputs = sorted(wire for wire in inside if wire in weights)
            cone = logic.cone(outputs, inside)
            leaves = sorted(cone - inside)
            if _has_spread(outputs, cone, _GATES_PER_BIT):
                return None
            entering = _determined(logic, cone, leaves) - inside
            if not entering and len(leaves) > _MANY_LEAVES and weighed:
                # A leaf that had a weight mostly keeps it, so the new ones are tried first.
                summed = {wire: weights[wire] for wire in outputs}
                entering = self._scales.without_weight_above(leaves, summed, spared=weighed)
                weighed.update(leaves)
            if not entering:
                entering = self._unweighted(outputs, leaves, weights)
                weighed.update(leaves)
            entering = entering or self._rare_carries(outputs, leaves, weights)
            if not entering:
                return None if _has_spread(outputs, leaves, _LEAVES_PER_BIT) else (outputs, leaves)

    def grow_upstream(
        self, inside: set[int], entering: Iterable[int], weights: Mapping[int, int]
    ) -> tuple[list[int], list[int]] | None:
        """Likewise, but a leaf may depend on a gate inside. Then the value is not linear."""
        logic = self._logic
        downstream: set[int] = set()
        entering = {*inside, *entering}
        while entering:
            inside.update(entering)
            logic.extend_downstream(downstream, entering)
            outputs = sorted(downstream.intersection(weights))
            inside.update(outputs)
            cone = logic.cone(outputs, inside)
            leaves = sorted(cone - inside)
            if _has_spread(outputs, cone, _GATES_PER_BIT):
                return None
            entering = _determined(logic, cone, leaves).intersection(leaves)
            if not entering:
                doubtful = self._unweighted(outputs, leaves, weights) - self._weighted
                entering = self._scales.without_weight(doubtful, weights)
                self._weighted |= doubtful - entering
        if len(outputs) < _FEWEST_OUTPUTS or _has_spread(outputs, leaves, _LEAVES_PER_BIT):
            return None
        return outputs, leaves

    def _unweighted(
        self, outputs: list[int], leaves: list[int], weights: Mapping[int, int]
    ) -> set[int]:
        return self._scales.without_weight_above(leaves, {wire: weights[wire] for wire in outputs})

    def _rare_carries(
        self, outputs: list[int], leaves: list[int], weights: Mapping[int, int]
    ) -> set[int]:
        """A gate of the adder may seem to have a weight, if simulation seldom reaches past it."""
        summed = {wire: weights[wire] for wire in outputs}
        suspects = self._scales.without_weight_above(leaves, summed, free=True)
        return suspects & self._logic.above(suspects)


def _determined(logic: Logic, cone: set[int], leaves: list[int]) -> set[int]:
    """Wires that follow from the cone, but not Booth's selectors: whole rows follow from those."""
    found = {wire for wire in logic.determined_by(cone) if not logic.is_product(wire)}
    return found | {w for w in leaves if logic.fanins[w] and cone.issuperset(logic.fanins[w])}


def _has_spread(outputs: list[int], wires: Collection[int], per_bit: int) -> bool:
    """Into the tree, where diagrams would grow too large."""
    return len(wires) > per_bit * (len(outputs) + 8)
