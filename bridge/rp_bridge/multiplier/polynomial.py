"""Specifications as polynomials over wires."""

from typing import TypeAlias

from rp_bridge.verilog.netlist import Netlist
from rp_bridge.verilog.specification import SLICES, Specification

Polynomial: TypeAlias = dict[tuple[int, ...], int]
"""The coefficient of each product of distinct wires, which are sorted."""


def term_count(spec: Specification) -> int:
    """How many terms the checker makes of the specification."""
    if isinstance(spec, int):
        return 1
    if spec[0] in SLICES:
        return int(spec[3])
    counts = [term_count(operand) for operand in spec[1:]]
    return counts[0] * counts[1] if spec[0] == "*" else sum(counts)


def polynomial(spec: Specification, netlist: Netlist) -> Polynomial:
    if isinstance(spec, int):
        return {(): spec}
    if spec[0] in SLICES:
        kind, port, low, width = spec
        wires = netlist.port_wires(port)[low : low + width]
        terms: Polynomial = {(wire,): 1 << place for place, wire in enumerate(wires)}
        if kind == "signed":
            terms[wires[-1],] *= -1
        return terms
    left = polynomial(spec[1], netlist)
    if spec[0] == "-":
        return {monomial: -weight for monomial, weight in left.items()}
    right = polynomial(spec[2], netlist)
    if spec[0] == "+":
        for monomial, weight in right.items():
            left[monomial] = left.get(monomial, 0) + weight
        return left
    terms = {}
    for first, weight in left.items():
        for second, factor in right.items():
            monomial = tuple(sorted({*first, *second}))
            terms[monomial] = terms.get(monomial, 0) + weight * factor
    return terms
