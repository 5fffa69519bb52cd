"""Computes the polynomial of a sum of wires over the leaves of a large window, with diagrams.

Leaf by leaf from the top, it takes how much the sum changes with that leaf. In an adder that
change depends on a few leaves nearby, however far the carries look ahead.
"""

from rp_bridge.hardware import budgets
from rp_bridge.hardware.network.network import Network
from rp_bridge.hardware.network.polynomial import Polynomial, nearest_zero
from rp_bridge.hardware.network.subcircuit import between
from rp_bridge.hardware.passes.bdd.diagram import ADD, AND, MOD, Diagrams, room_for
from rp_bridge.hardware.passes.bdd.fitting import diagrams_of
from rp_bridge.hardware.search import Search


def exact_value(
    network: Network, weights: dict[int, int], leaves: list[int], bits: int, search: Search
) -> tuple[Polynomial, set[int]]:
    """The polynomial, and the leaves that have too many terms. If there are any, it is incomplete.

    The leaves are in the order of their columns. May raise TooLarge.
    """
    subcircuit, wires = between(network, weights, leaves)
    value: Polynomial = {}
    dense: set[int] = set()
    with room_for(subcircuit.free):
        diagrams, of_wires = diagrams_of(subcircuit, search, budgets.MOMENT_STEPS)
        total: dict[int, int] = {}
        for wire, diagram in zip(wires, of_wires, strict=True):
            total[diagram] = total.get(diagram, 0) + weights.get(wire, 0)
        total = {diagram: weight for diagram, weight in total.items() if weight}
        for number in reversed(range(len(leaves))):
            search.tick()
            slope = _take_slope(diagrams, total, number, bits)
            is_input = leaves[number] < network.input_bits
            most = budgets.TERMS_OF_AN_INPUT if is_input else budgets.TERMS_OF_A_LEAF
            terms = _terms(diagrams, slope, bits, most)
            if terms is None:
                nearest = diagrams.tested(slope)[: budgets.NEIGHBOURS]
                dense.update(leaves[n] for n in (number, *nearest))
            for monomial, weight in (terms or {}).items():
                value[tuple(sorted([leaves[n] for n in (number, *monomial)]))] = weight
    value[()] = total.get(1, 0)
    return value, dense


def _take_slope(diagrams: Diagrams, total: dict[int, int], variable: int, bits: int) -> int:
    """Sets the sum's highest variable to 0, and gives how much more the sum would be with 1."""
    changes: dict[int, int] = {}
    for diagram in list(total):
        top, low, high = diagrams.node(diagram)
        if top == variable:
            weight = total.pop(diagram)
            total[low] = total.get(low, 0) + weight
            changes[high] = changes.get(high, 0) + weight
            changes[low] = changes.get(low, 0) - weight
    slope = 0
    for diagram, weight in changes.items():
        slope = diagrams.combine(
            ADD, slope, diagrams.combine(AND, diagrams.constant(weight), diagram)
        )
    return diagrams.combine(MOD, slope, diagrams.constant(1 << bits))


def _terms(diagrams: Diagrams, root: int, bits: int, most: int) -> Polynomial | None:
    terms: Polynomial = {}
    minus_one, modulus = diagrams.constant(-1), diagrams.constant(1 << bits)
    stack: list[tuple[int, tuple[int, ...]]] = [(root, ())]
    while stack and len(terms) <= most:
        diagram, monomial = stack.pop()
        top, low, high = diagrams.node(diagram)
        if top >= 0:
            slope = diagrams.combine(ADD, high, diagrams.combine(AND, minus_one, low))
            stack += [(diagrams.combine(MOD, slope, modulus), (*monomial, top)), (low, monomial)]
        elif low:
            terms[monomial] = nearest_zero(low, 1 << bits)
    return None if stack else terms
