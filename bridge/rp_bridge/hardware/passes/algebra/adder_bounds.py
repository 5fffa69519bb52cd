"""Finds where a vector adder of any structure begins and ends.

An operand bit has a weight in the sum, and the wires inside a fast adder have none. So the adder
is what lies between its outputs and the nearest wires with weights.
"""

from collections.abc import Collection, Iterable, Mapping

from rp_bridge.hardware import budgets
from rp_bridge.hardware.network.network import Network
from rp_bridge.hardware.passes.algebra.sensitivity import Sensitivity
from rp_bridge.hardware.passes.algebra.workspace import Workspace


class AdderBounds:
    def __init__(self, space: Workspace, bits: int) -> None:
        self._network = space.network
        self._sensitivity = Sensitivity(space, bits)
        # In the whole sum.
        self._weighted: set[int] = set()

    def grow_convex(
        self, inside: set[int], entering: Iterable[int], weights: Mapping[int, int]
    ) -> tuple[list[int], list[int]] | None:
        """Grows `inside` until all that enters it has a weight. Gives outputs and operand bits."""
        network = self._network
        weighed: set[int] = set()
        while True:
            network.extend_downstream(inside, entering)
            outputs = sorted(wire for wire in inside if wire in weights)
            cone = network.cone(outputs, inside)
            leaves, summed = sorted(cone - inside), {wire: weights[wire] for wire in outputs}
            if _has_spread(outputs, cone, budgets.GATES_PER_BIT):
                return None
            entering = _determined(network, cone, leaves) - inside
            if not entering and len(leaves) > budgets.MANY_LEAVES and weighed:
                # A leaf that had a weight mostly keeps it, so the new ones are tried first.
                entering = self._sensitivity.without_weight_above(leaves, summed, spared=weighed)
                weighed.update(leaves)
            if not entering:
                entering = self._sensitivity.without_weight_above(leaves, summed)
                weighed.update(leaves)
            entering = entering or self._rare_carries(leaves, summed)
            if not entering:
                return None if _has_spread(outputs, leaves) else (outputs, leaves)

    def grow_upstream(
        self, inside: set[int], entering: Iterable[int], weights: Mapping[int, int]
    ) -> tuple[list[int], list[int]] | None:
        """Likewise, but a leaf may depend on a gate inside. Then the value is not linear."""
        network = self._network
        downstream: set[int] = set()
        entering = {*inside, *entering}
        while entering:
            inside.update(entering)
            network.extend_downstream(downstream, entering)
            outputs = sorted(downstream.intersection(weights))
            inside.update(outputs)
            cone = network.cone(outputs, inside)
            leaves, summed = sorted(cone - inside), {wire: weights[wire] for wire in outputs}
            if _has_spread(outputs, cone, budgets.GATES_PER_BIT):
                return None
            entering = _determined(network, cone, leaves).intersection(leaves)
            if not entering:
                unsure = self._sensitivity.without_weight_above(leaves, summed) - self._weighted
                entering = self._sensitivity.without_weight(unsure, weights)
                self._weighted |= unsure - entering
        if len(outputs) < budgets.FEWEST_OUTPUTS or _has_spread(outputs, leaves):
            return None
        return outputs, leaves

    def _rare_carries(self, leaves: list[int], summed: Mapping[int, int]) -> set[int]:
        """A gate of the adder may seem to have a weight, if simulation seldom reaches past it."""
        suspects = self._sensitivity.without_weight_above(leaves, summed, free=True)
        return suspects & self._network.above(suspects)


def _determined(network: Network, cone: set[int], leaves: list[int]) -> set[int]:
    """Wires that follow from the cone, but not Booth's selectors: whole rows follow from those."""
    found = {wire for wire in network.determined_by(cone) if not network.is_product(wire)}
    return found | {w for w in leaves if network.fanins[w] and cone.issuperset(network.fanins[w])}


def _has_spread(
    outputs: list[int], wires: Collection[int], per_bit: int = budgets.LEAVES_PER_BIT
) -> bool:
    """Into the tree, where diagrams would grow too large."""
    return len(wires) > per_bit * (len(outputs) + 8)
