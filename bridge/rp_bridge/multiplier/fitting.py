"""Guesses what a polynomial of wires is over the leaves of their window, and checks the guess."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import chain, combinations

from rp_bridge.multiplier.diagram import ADD, AND, FLOOR, Diagrams, TooLarge, room_for
from rp_bridge.multiplier.logic import Logic, simulate_shape
from rp_bridge.multiplier.polynomial import Polynomial, lowest_bit, minus, nearest_zero, renumbered
from rp_bridge.multiplier.witness import Identity, identity

_MAX_PAIRED_INPUTS = 140
_MAX_DIAGRAM_STEPS = 25_000_000


@dataclass
class Guess:
    """The identity says that the terms have this value."""

    value: Polynomial
    identity: Identity
    wires: list[int]


def fit(
    logic: Logic,
    terms: Polynomial,
    leaves: list[int],
    bits: int,
    groups: Iterable[Sequence[int]] = (),
) -> Guess:
    """Finds each leaf's weight by setting that leaf alone, and likewise for products of leaves.

    Those are sought within each sorted group, and between two input bits, as in
    `if (b[i]) p = p + (a << i)`.
    """
    inputs = [leaf for leaf in leaves if leaf < logic.circuit.input_bits]
    cases: list[tuple[int, ...]] = [(), *((leaf,) for leaf in leaves)]
    cases += combinations(inputs, 2) if len(inputs) <= _MAX_PAIRED_INPUTS else ()
    cases += (part for group in groups for part in _subsets(group))
    cases = sorted(set(cases), key=lambda case: (len(case), case))
    roots = sorted({wire for monomial in terms for wire in monomial})
    value = _sums(logic, terms, roots, leaves, cases)
    column = dict.fromkeys(leaves, bits)
    _interpolate(value)
    for case in cases:
        for leaf in case:
            column[leaf] = min(column[leaf], lowest_bit(value[case] | 1 << bits))
    value = {m: nearest_zero(weight, 1 << bits) for m, weight in value.items()}
    value = {monomial: weight for monomial, weight in value.items() if weight or len(monomial) == 1}
    shape, wires = logic.shape(roots, sorted(leaves, key=column.__getitem__))
    local = {wire: number for number, wire in enumerate(wires)}
    return Guess(value, identity(shape, renumbered(minus(terms, value), local), bits), wires)


def _subsets(wires: Sequence[int]) -> Iterator[tuple[int, ...]]:
    return chain.from_iterable(combinations(wires, size + 1) for size in range(len(wires)))


def _interpolate(value: Polynomial) -> None:
    """From the value of each set of leaves to the coefficient of their product."""
    cases_with: dict[int, list[tuple[int, ...]]] = {}
    for case in value:
        for leaf in case if len(case) > 1 else ():
            cases_with.setdefault(leaf, []).append(case)
    for leaf, cases in cases_with.items():
        for case in cases:
            place = case.index(leaf)
            value[case] -= value[case[:place] + case[place + 1 :]]


def _sums(
    logic: Logic,
    terms: Polynomial,
    roots: list[int],
    leaves: list[int],
    cases: list[tuple[int, ...]],
) -> Polynomial:
    """The value with no leaf set, and how far from that it is with each case's leaves set."""
    patterns, ones = dict.fromkeys(leaves, 0), (1 << len(cases)) - 1
    for number, case in enumerate(cases):
        for leaf in case:
            patterns[leaf] |= 1 << number
    shape, wires = logic.shape(roots, leaves)
    values = dict(zip(wires, simulate_shape(shape, list(patterns.values()), ones), strict=True))
    sums: Polynomial = dict.fromkeys(cases, 0)
    for monomial, weight in terms.items():
        changes = ones
        for wire in monomial:
            changes &= values[wire]
        if changes & 1:
            sums[()] += weight
            weight, changes = -weight, changes ^ ones
        while changes:
            sums[cases[lowest_bit(changes)]] += weight
            changes &= changes - 1
    return sums


def failing_column(claim: Identity) -> int | None:
    """Does what the checker will do, so that ACL2 is never given a false or a huge identity.

    Gives -1 if the diagrams grow too large.
    """
    free, drivers = claim.shape
    diagrams = Diagrams(min(10 * free**2 + 50_000, _MAX_DIAGRAM_STEPS))
    two, carry = diagrams.constant(2), 0
    wires = [diagrams.variable(index) for index in range(free)]
    try:
        with room_for(free):
            for function, pins in drivers:
                wires.append(diagrams.of_gate(function.gate, [wires[pin] for pin in pins]))
            for place, column in enumerate(claim.columns):
                for coefficient, *monomial in column:
                    term = diagrams.constant(coefficient)
                    for wire in monomial:
                        term = diagrams.combine(AND, term, wires[wire])
                    carry = diagrams.combine(ADD, carry, term)
                total, carry = carry, diagrams.combine(FLOOR, carry, two)
                if diagrams.combine(AND, two, carry) != total:
                    return place
    except TooLarge:
        return -1
    return None
