"""Guesses what a polynomial of wires is over the leaves of their window, and checks the guess."""

from dataclasses import dataclass
from itertools import combinations

from rp_bridge.hardware import budgets
from rp_bridge.hardware.budgets import PassBudget
from rp_bridge.hardware.network.network import Network
from rp_bridge.hardware.network.polynomial import (
    Polynomial,
    lowest_bit,
    minus,
    nearest_zero,
    renumbered,
)
from rp_bridge.hardware.network.subcircuit import Subcircuit, between
from rp_bridge.hardware.passes.bdd.diagram import ADD, AND, FLOOR, Diagrams, TooLarge, room_for
from rp_bridge.hardware.proof.algebraic import Identity, identity
from rp_bridge.hardware.search import Search


@dataclass
class Guess:
    """The identity says that the terms have this value."""

    value: Polynomial
    identity: Identity
    wires: list[int]


def fit(network: Network, terms: Polynomial, leaves: list[int], bits: int) -> Guess:
    value = interpolated(network, terms, leaves, bits)
    column = dict.fromkeys(leaves, bits)
    for monomial, weight in value.items():
        for leaf in monomial:
            column[leaf] = min(column[leaf], lowest_bit(weight | 1 << bits))
    return guess_that(network, terms, value, sorted(leaves, key=column.__getitem__), bits)


def interpolated(
    network: Network,
    terms: Polynomial,
    leaves: list[int],
    bits: int,
    paired: int = budgets.PAIRED_INPUTS,
) -> Polynomial:
    """Finds each leaf's weight, by setting that leaf alone.

    Two input bits may have a weight together, as in `if (b[i]) p = p + (a << i)`.
    """
    inputs = [leaf for leaf in leaves if leaf < network.input_bits]
    cases: list[tuple[int, ...]] = [(), *((leaf,) for leaf in leaves)]
    cases += combinations(inputs, 2) if len(inputs) <= paired else ()
    value = _sums(network, terms, leaves, cases)
    for case in cases:
        value[case] -= sum(value[leaf,] for leaf in case) if len(case) == 2 else 0
    value = {m: nearest_zero(weight, 1 << bits) for m, weight in value.items()}
    return {monomial: weight for monomial, weight in value.items() if weight or len(monomial) == 1}


def guess_that(
    network: Network, terms: Polynomial, value: Polynomial, leaves: list[int], bits: int
) -> Guess:
    """The leaves are in the order of their columns, which keeps the diagrams small."""
    subcircuit, wires = between(network, {wire for monomial in terms for wire in monomial}, leaves)
    local = {wire: number for number, wire in enumerate(wires)}
    return Guess(value, identity(subcircuit, renumbered(minus(terms, value), local), bits), wires)


def _sums(
    network: Network,
    terms: Polynomial,
    leaves: list[int],
    cases: list[tuple[int, ...]],
) -> Polynomial:
    """The value with no leaf set, and how far from that it is with each case's leaves set."""
    patterns, ones = dict.fromkeys(leaves, 0), (1 << len(cases)) - 1
    for number, case in enumerate(cases):
        for leaf in case:
            patterns[leaf] |= 1 << number
    subcircuit, wires = between(network, {wire for monomial in terms for wire in monomial}, leaves)
    values = dict(zip(wires, subcircuit.simulate(list(patterns.values()), ones), strict=True))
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


def diagrams_of(
    subcircuit: Subcircuit, search: Search, spare: PassBudget
) -> tuple[Diagrams, list[int]]:
    """One for each of its wires. They may take so many steps more than an adder's."""
    free, drivers = subcircuit
    search.tick()
    steps = 10 * free**2 + search.limit(spare)
    diagrams = Diagrams(min(steps, search.limit(budgets.LARGEST_DIAGRAM)))
    wires = [diagrams.variable(index) for index in range(free)]
    for function, pins in drivers:
        wires.append(diagrams.of_gate(function.gate, [wires[pin] for pin in pins]))
    return diagrams, wires


def failing_column(
    claim: Identity, search: Search, spare: PassBudget = budgets.DIAGRAM_STEPS
) -> int | None:
    """Does what the checker will do, so that ACL2 is never given a false or a huge identity.

    Gives -1 if the diagrams grow too large.
    """
    try:
        with room_for(claim.subcircuit.free):
            diagrams, wires = diagrams_of(claim.subcircuit, search, spare)
            two, carry = diagrams.constant(2), 0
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
