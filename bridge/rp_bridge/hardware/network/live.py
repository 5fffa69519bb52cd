"""What is left of a design's logic once its merged wires have been folded through it."""

from typing import NamedTuple

from rp_bridge.hardware.network.network import Network
from rp_bridge.hardware.network.obligation import Obligation, WordEquation


class LiveLogic(NamedTuple):
    view: Network
    """It has the same wires. Those that the merges make constants or copies are trivial in it."""
    wires: set[int]
    """Those on which the goal's outputs still depend, and the other outputs of their cells."""


def live_logic(obligation: Obligation[WordEquation]) -> LiveLogic:
    goal, view = obligation.goal, obligation.network
    if obligation.merged:
        view = view.copy_to_rewire()
        for wire, pins in enumerate(obligation.network.pins):
            if (pins or wire in obligation.merged) and (driver := obligation.driver(wire)):
                view.rewire(wire, *driver)
    cone = view.cone(goal.wires(goal.claim))
    return LiveLogic(view, {other for wire in cone for other in view.cell_outputs(wire)})
