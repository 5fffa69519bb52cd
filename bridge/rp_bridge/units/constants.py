"""A claim and its proof as the constants that UNIT-PROVES-P takes."""

from typing import Any

from rp_bridge.multiplier.constants import cells_constant, keyword, tree_constant
from rp_bridge.units.derivation import Derivation
from rp_bridge.units.unrolling import Unrolling
from rp_bridge.verilog.claims import Claim, Fixed
from rp_bridge.verilog.netlist import ClockedNetlist


def assumptions_constant(claim: Claim) -> list[Any]:
    return [[keyword("is" if isinstance(h, Fixed) else "holds"), *h] for h in claim.hypotheses]


def sources_constant(design: ClockedNetlist, claim: Claim) -> list[Any]:
    widths = dict(design.inputs)
    return [
        [keyword("output"), port]
        if cycle is None
        else [keyword("input"), port, cycle, widths[port]]
        for port, cycle in claim.operands
    ]


def checker_arguments(
    design: ClockedNetlist, claim: Claim, unrolling: Unrolling, derivation: Derivation
) -> dict[str, Any]:
    """Those after the design, by name and in order."""
    leaves = [
        position if leaf.cycle is None else [leaf.name, leaf.cycle, position]
        for leaf in unrolling.core.leaves
        for position in leaf.positions
    ]
    cells = cells_constant(unrolling.core.netlist)
    return {
        "first": claim.first,
        "last": claim.last,
        "assumptions": assumptions_constant(claim),
        "sources": sources_constant(design, claim),
        "expression": tree_constant(derivation.spec),
        "width": claim.width,
        "proof": [leaves, cells, unrolling.hints, derivation.constant],
    }
