"""Computes the polynomial of a sum of wires over the leaves of a large window, with diagrams.

Leaf by leaf from the top, it takes how much the sum changes with that leaf. In an adder that
change depends on a few leaves nearby, however far the carries look ahead.
"""

from rp_bridge.multiplier.diagram import ADD, AND, MOD, Diagrams, room_for
from rp_bridge.multiplier.fitting import diagrams_of
from rp_bridge.multiplier.logic import Logic
from rp_bridge.multiplier.polynomial import Polynomial, nearest_zero

SPARE_STEPS = 1_000_000
_MAX_TERMS = 150
_MAX_TERMS_OF_AN_INPUT = 2000
_NEIGHBOURS = 3


def exact_value(
    logic: Logic, weights: dict[int, int], leaves: list[int], bits: int
) -> tuple[Polynomial, set[int]]:
    """The polynomial, unless there are leaves in which it is too large. Then those too.

    The leaves are in the order of their columns. May raise TooLarge.
    """
    shape, wires = logic.shape(weights, leaves)
    value: Polynomial = {}
    tangled: set[int] = set()
    with room_for(shape[0]):
        diagrams, of_wires = diagrams_of(shape, SPARE_STEPS)
        total: dict[int, int] = {}
        for wire, diagram in zip(wires, of_wires, strict=True):
            total[diagram] = total.get(diagram, 0) + weights.get(wire, 0)
        total = {diagram: weight for diagram, weight in total.items() if weight}
        for number in reversed(range(len(leaves))):
            slope = _take_slope(diagrams, total, number, bits)
            is_input = leaves[number] < logic.circuit.input_bits
            terms = _terms(
                diagrams, slope, bits, _MAX_TERMS_OF_AN_INPUT if is_input else _MAX_TERMS
            )
            if terms is None:
                tangled.update(leaves[n] for n in (number, *diagrams.tested(slope)[:_NEIGHBOURS]))
            for monomial, weight in (terms or {}).items():
                value[tuple(sorted([leaves[n] for n in (number, *monomial)]))] = weight
    value[()] = total.get(1, 0)
    return value, tangled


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
