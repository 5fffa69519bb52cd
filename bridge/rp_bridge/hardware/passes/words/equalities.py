"""Algebraic proofs that a polynomial over a network's wires is a word, or is zero."""

from collections.abc import Mapping, Sequence

from rp_bridge.hardware import budgets
from rp_bridge.hardware.network.excerpt import cells_under, excerpt
from rp_bridge.hardware.network.network import Literal, Network, wire_of
from rp_bridge.hardware.network.obligation import Obligation, PolynomialEquation, Suspect
from rp_bridge.hardware.network.polynomial import Polynomial, minus, reduced, renumbered
from rp_bridge.hardware.network.subcircuit import between
from rp_bridge.hardware.network.words import word_polynomial
from rp_bridge.hardware.passes.algebra.reduction import reduce_word
from rp_bridge.hardware.passes.bdd.fitting import failing_column
from rp_bridge.hardware.proof.algebraic import AlgebraicProof, identity
from rp_bridge.hardware.search import Search, Stopped


def word_proof(
    network: Network, terms: Polynomial, word: Sequence[Literal], search: Search
) -> AlgebraicProof:
    """A smaller obligation goes to the algebra: its inputs are the polynomial's wires."""
    if not reduced(minus(terms, word_polynomial(network, word)), len(word)):
        return AlgebraicProof()
    ones = sum(1 << place for place, bit in enumerate(word) if bit in (network.one, ~network.zero))
    terms = reduced(minus(terms, {(): ones}), len(word))
    cut_points = sorted({wire for term in terms for wire in term if wire >= network.input_bits})
    part, numbers, originals = excerpt(network, list(map(wire_of, word)), cut_points)
    literals = {**numbers, **{~wire: ~number for wire, number in numbers.items()}}
    own = [None if wire_of(bit) in (network.zero, network.one) else literals[bit] for bit in word]
    goal = PolynomialEquation(own, lambda: renumbered(terms, numbers))
    try:
        with search.running("algebra"):
            proof = reduce_word(Obligation(part, goal), search)
    except Stopped as stop:
        back = [*originals, *(~wire for wire in reversed(originals))]
        stop.wires = [originals[wire] for wire in stop.wires]
        stop.suspects = [Suspect(renumbered(terms, back), bits) for terms, bits in stop.suspects]
        raise
    inverters = [network.add("not", originals[wire]) for wire in proof.complemented_wires()]
    return proof.over_wires(originals, inverters)


def diagram_proof(
    network: Network, zero: Polynomial, width: int, places: Mapping[int, int], search: Search
) -> AlgebraicProof:
    """One identity, for decision diagrams over the wires of `places`, in the order of those."""
    zero = reduced(zero, width)
    roots = sorted({wire for monomial in zero for wire in monomial})
    cut_points = sorted(wire for wire in places if wire >= network.input_bits)
    part, numbers, originals = excerpt(network, roots, cut_points)
    cone = cells_under(network, roots, cut_points)[0]
    leaves = [wire for wire in cone if wire < network.input_bits or wire in places]
    leaves.sort(key=lambda wire: (wire not in places, places.get(wire, 0), wire))
    subcircuit, wires = between(part, map(numbers.__getitem__, cone), [numbers[w] for w in leaves])
    local = {wire: number for number, wire in enumerate(wires)}
    claim = identity(subcircuit, renumbered(renumbered(zero, numbers), local), width)
    with search.running("decision diagrams"):
        column = failing_column(claim, search)
        if column == -1:
            reason = "the logic after the products is too large for decision diagrams"
            raise search.at_budget(reason, budgets.DIAGRAM_STEPS)
        if column is not None:
            raise Stopped(
                f"bit {column} of the output does not follow from the products that were found"
            )
    proof = AlgebraicProof()
    proof.use(proof.declare(claim), -1, [originals[wire] for wire in wires])
    return proof
