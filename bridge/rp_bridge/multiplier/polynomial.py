"""Specifications as polynomials over wires."""

from collections.abc import Mapping, Sequence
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
        return scaled(-1, left)
    right = polynomial(spec[2], netlist)
    return plus(left, right) if spec[0] == "+" else times(left, right)


def scaled(factor: int, terms: Polynomial) -> Polynomial:
    return {monomial: factor * weight for monomial, weight in terms.items()}


def plus(left: Polynomial, right: Polynomial) -> Polynomial:
    total = dict(left)
    for monomial, weight in right.items():
        total[monomial] = total.get(monomial, 0) + weight
    return total


def minus(left: Polynomial, right: Polynomial) -> Polynomial:
    return plus(left, scaled(-1, right))


def times(left: Polynomial, right: Polynomial) -> Polynomial:
    terms: Polynomial = {}
    for first, weight in left.items():
        for second, factor in right.items():
            monomial = tuple(sorted({*first, *second}))
            terms[monomial] = terms.get(monomial, 0) + weight * factor
    return terms


def renumbered(terms: Polynomial, numbers: Sequence[int] | Mapping[int, int]) -> Polynomial:
    found: Polynomial = {}
    for monomial, weight in terms.items():
        wires = tuple(sorted({numbers[wire] for wire in monomial}))
        found[wires] = found.get(wires, 0) + weight
    return found
