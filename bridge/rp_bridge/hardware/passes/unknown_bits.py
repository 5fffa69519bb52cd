"""Takes out each choice of an unknown bit that the facts rule out, so that no pass need see it."""

from rp_bridge.hardware.design.netlist import REFERENCE_UNKNOWN_PORT, UNKNOWN_PORT
from rp_bridge.hardware.network.obligation import Obligation, WordEquation
from rp_bridge.hardware.passes.assumptions import merged_if_equal
from rp_bridge.hardware.search import Search


def x_flags(obligation: Obligation[WordEquation]) -> list[int]:
    """The wires that choose an unknown bit, where they are 1."""
    network = obligation.network
    unknown = {
        wire
        for number, word in enumerate(obligation.inputs)
        if word.name in (UNKNOWN_PORT, REFERENCE_UNKNOWN_PORT)
        for wire in network.port_wires(number)
    }
    choices = (pins for pins in network.pins if len(pins) == 3) if unknown else ()
    return sorted({flag for _, bit, flag in choices if bit in unknown} - obligation.merged.keys())


def rule_out_unknown_bits(
    obligation: Obligation[WordEquation], search: Search
) -> Obligation[WordEquation]:
    return merged_if_equal(obligation, x_flags(obligation), search)
