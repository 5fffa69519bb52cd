"""Proves that a word is a polynomial by way of a twin, which is one by construction.

Synthesis blurs a design's adders, but leaves most of their sums and carries on some wire. Those
show how to build a twin that has them too. A solver then ties the two together, wire by wire.
"""

from collections.abc import Sequence
from typing import NamedTuple

from rp_bridge.hardware import budgets
from rp_bridge.hardware.network.excerpt import Excerpt, excerpt
from rp_bridge.hardware.network.obligation import Obligation, WordEquation
from rp_bridge.hardware.network.polynomial import Polynomial, reduced, renumbered
from rp_bridge.hardware.passes.rebuilding.lookalikes import Lookalikes
from rp_bridge.hardware.passes.rebuilding.products import Product, operand_bits, weighted_products
from rp_bridge.hardware.passes.rebuilding.samples import twin_samples
from rp_bridge.hardware.passes.rebuilding.signs import SignedTwin, factors_by_magnitude
from rp_bridge.hardware.passes.rebuilding.ties import Ties
from rp_bridge.hardware.passes.rebuilding.twins import TwinBuilder
from rp_bridge.hardware.passes.sat.solver import CircuitSolver
from rp_bridge.hardware.proof.algebraic import AlgebraicProof
from rp_bridge.hardware.search import Search, Stopped
from rp_bridge.hardware.steps import Clauses


class Twin(NamedTuple):
    word: Sequence[int]
    proof: AlgebraicProof
    """That the word is the polynomial."""
    link: Clauses | None = None
    """That it is equal to the design's word, unless it is that."""


def rebuild(
    obligation: Obligation[WordEquation],
    word: Sequence[int | None],
    terms: Polynomial,
    cut_points: Sequence[int],
    search: Search,
) -> Twin:
    """The terms are over the inputs and the cut points. None is a bit that the design lacks."""
    network = obligation.network
    if max(map(len, reduced(terms, len(word))), default=0) > 2:
        raise Stopped("the polynomial is no sum of products of two words")
    with search.timed(budgets.TWIN_SECONDS, len(network)), search.running("rebuilding", "adders"):
        part = excerpt(obligation, [bit for bit in word if bit is not None], cut_points)
        if len(part.network) > search.limit(budgets.TWIN_WIRES):
            raise search.at_budget("the design is too large for a twin", budgets.TWIN_WIRES)
        part.network.types |= network.types
        with CircuitSolver(obligation, search, cut_points) as solver:
            return _tied_twin(solver, part, word, renumbered(terms, part.numbers), search)


def _tied_twin(
    solver: CircuitSolver,
    part: Excerpt,
    word: Sequence[int | None],
    terms: Polynomial,
    search: Search,
) -> Twin:
    network, width = part.network, len(word)
    operands = operand_bits(network, terms)
    samples = twin_samples(network, operands, search)
    own = [None if bit is None else part.numbers[bit] for bit in word]
    design = Lookalikes(network, own, samples)
    ties = Ties(solver, part, design, terms, search)
    builder = TwinBuilder(design, ties, search)
    if factors := factors_by_magnitude(terms, operands, samples):
        signed = SignedTwin(network, factors, width)
        while not ties.extend(bit for word in signed.words for bit in word.bits):
            pass
        products = {Product.of({m: 1}): c for m, c in reduced(signed.terms, width).items()}
        size = builder.word(signed.terms, products)
        twin, proof = signed.result(size, builder.proof), signed.proof
    else:
        products = weighted_products(design, terms, operands, search)
        twin, proof = builder.word(terms, products), builder.proof
    link = ties.link(twin)
    # No step is about a cell of a plan that was given up.
    wires = [ties.wires.get(wire, 0) for wire in range(len(network))]
    return Twin([wires[bit] for bit in twin], proof.renumbered(wires), link)
