"""Has the algebra prove that a word of the design is a polynomial over other wires."""

from collections.abc import Callable, Collection, Mapping, Sequence
from typing import NamedTuple

from rp_bridge.hardware.network.excerpt import Excerpt, excerpt
from rp_bridge.hardware.network.obligation import (
    Obligation,
    PolynomialEquation,
    Suspect,
    WordEquation,
)
from rp_bridge.hardware.network.polynomial import Polynomial, renumbered
from rp_bridge.hardware.network.words import SignedWord
from rp_bridge.hardware.passes.algebra.expansions import flip_identity
from rp_bridge.hardware.passes.algebra.reduction import reduce_word
from rp_bridge.hardware.proof.algebraic import AlgebraicProof
from rp_bridge.hardware.search import Search, Stopped


class ProvedWord(NamedTuple):
    """The word has the low bits of those terms. If they are a product, it may name the factors."""

    word: Sequence[int]
    terms: Polynomial
    proof: AlgebraicProof
    factors: Sequence[SignedWord] = ()


def word_proof(
    obligation: Obligation[WordEquation],
    word: Sequence[int],
    expand: Callable[[], Polynomial],
    leaves: Collection[int],
    search: Search,
) -> AlgebraicProof:
    """`leaves` are the wires of the polynomial, which `expand` makes.

    The algebra gets a smaller obligation, with those as its inputs.
    """
    network = obligation.network
    zero, one = network.zero, network.one
    inverted = {w: network.pins[w][0] for w in leaves if network.functions[w].gate == ("not", 0)}
    if inverted:
        return _through_inverters(obligation, word, expand(), leaves, inverted, search)
    cut_points = sorted(w for w in leaves if w >= network.input_bits or w in obligation.merged)
    # Copying a large multiplier would take a third as long as its proof.
    is_whole = not (cut_points or obligation.merged or network.has_added_logic)
    part = None if is_whole else excerpt(obligation, word, cut_points)

    def polynomial() -> Polynomial:
        terms = renumbered(expand(), part.numbers) if part else expand()
        terms[()] = terms.get((), 0) - sum(1 << n for n, bit in enumerate(word) if bit == one)
        return terms

    own = [None if bit in (zero, one) else part.numbers[bit] if part else bit for bit in word]
    smaller = Obligation(part.network if part else network, PolynomialEquation(own, polynomial))
    try:
        with search.running("algebra"):
            proof = reduce_word(smaller, search)
    except Stopped as stop:
        raise _in_the_whole(stop, part) if part else stop from None
    complemented = proof.complemented_wires()
    if not (part or complemented):
        return proof
    originals = part.originals if part else range(len(network))
    network.types["proof's not"] = (("not", 0),)
    inverters = [network.add("proof's not", originals[wire]) for wire in complemented]
    return proof.over_wires(originals, inverters)


def _through_inverters(
    obligation: Obligation[WordEquation],
    word: Sequence[int],
    terms: Polynomial,
    leaves: Collection[int],
    inverters: Mapping[int, int],
    search: Search,
) -> AlgebraicProof:
    """The design reads what a leaf inverts, if it reads that leaf or not."""
    flips = []
    for inverter, source in inverters.items():
        for monomial in [monomial for monomial in terms if inverter in monomial]:
            weight, rest = terms.pop(monomial), tuple(w for w in monomial if w != inverter)
            flips.append((weight, source, inverter, *rest))
            for term, sign in ((rest, 1), (tuple(sorted({*rest, source})), -1)):
                terms[term] = terms.get(term, 0) + sign * weight
    sources = {inverters.get(leaf, leaf) for leaf in leaves}
    proof, numbers = word_proof(obligation, word, terms.copy, sources, search), dict[int, int]()
    for weight, *wires in flips:
        if len(wires) not in numbers:
            numbers[len(wires)] = proof.declare(flip_identity(len(wires) - 2))
        proof.use(numbers[len(wires)], -weight, wires)
    return proof


def _in_the_whole(stop: Stopped, part: Excerpt) -> Stopped:
    back = [*part.originals, *(~wire for wire in reversed(part.originals))]
    stop.wires = [part.originals[wire] for wire in stop.wires]
    stop.suspects = [Suspect(renumbered(terms, back), bits) for terms, bits in stop.suspects]
    return stop
