"""Has the algebra prove that a word of the design is a polynomial over other wires."""

from collections.abc import Callable, Collection, Mapping, Sequence
from functools import partial
from typing import NamedTuple

from rp_bridge.hardware import budgets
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
from rp_bridge.hardware.passes.algebra.reduction import Reduction
from rp_bridge.hardware.passes.rebuilding.rebuilding import Twin, rebuild
from rp_bridge.hardware.proof.algebraic import AlgebraicProof
from rp_bridge.hardware.search import Search, Stopped
from rp_bridge.hardware.steps import Clauses


class ProvedWord(NamedTuple):
    """The word has the low bits of those terms. If they are a product, it may name the factors."""

    word: Sequence[int]
    terms: Polynomial
    proof: AlgebraicProof
    factors: Sequence[SignedWord] = ()
    link: Clauses | None = None
    """If the word is a twin, that it is equal to the design's."""

    @property
    def wires(self) -> set[int]:
        """Its own, and those that it is linked to."""
        return {*self.word, *(self.link.wires if self.link else ())}


def word_proof(
    obligation: Obligation[WordEquation],
    word: Sequence[int],
    expand: Callable[[], Polynomial],
    leaves: Collection[int],
    search: Search,
) -> AlgebraicProof:
    """`leaves` are the wires of the polynomial, which `expand` makes."""
    expand, cut_points, flips = _over_cut_points(obligation, expand, leaves)
    with search.running("algebra"):
        return _with_flips(_Algebra(obligation, word, expand, cut_points, search).proof(), flips)


def word_or_twin(
    obligation: Obligation[WordEquation],
    word: Sequence[int],
    expand: Callable[[], Polynomial],
    leaves: Collection[int],
    search: Search,
    lacking: int = 0,
) -> Twin:
    """Likewise, but if the design's adders are not in plain sight, the proof may be of a twin.

    It must be, if the design is `lacking` so many bits below the word. The twin has those too.
    """
    expand, cut_points, flips = _over_cut_points(obligation, expand, leaves)
    begin = partial(_Algebra, obligation, word, expand, cut_points, search)

    def twin() -> Twin:
        return rebuild(obligation, [*[None] * lacking, *word], expand(), cut_points, search)

    with search.running("algebra"):
        found = twin() if lacking else _either(word, begin, twin, search)
    return found._replace(proof=_with_flips(found.proof, flips))


def _either(
    word: Sequence[int], begin: Callable[[], "_Algebra"], twin: Callable[[], Twin], search: Search
) -> Twin:
    """The algebra is mostly quick or hopeless. So the twin comes between a short try and a long."""
    algebra, head_start = begin(), budgets.HEAD_START
    if not algebra.is_stuck:
        return Twin(word, algebra.proof())
    try:
        with search.timed(head_start, algebra.size):
            return Twin(word, algebra.proof())
    except Stopped as stop:
        first = stop
    try:
        return twin()
    except Stopped as stop:
        if stop.suspects:  # It has a counterexample, if the cut points can have those values.
            stop.suspects += first.suspects
            raise
    if first.budget != search.at_budget("", head_start, algebra.size).budget:
        raise first
    return Twin(word, begin().proof())


class _Algebra:
    """It gets a smaller obligation, with the cut points as inputs."""

    def __init__(
        self,
        obligation: Obligation[WordEquation],
        word: Sequence[int],
        expand: Callable[[], Polynomial],
        cut_points: Sequence[int],
        search: Search,
    ) -> None:
        network = self._network = obligation.network
        zero, one = network.zero, network.one
        # Copying a large multiplier would take a third as long as its proof.
        is_whole = not (cut_points or obligation.merged or network.has_added_logic)
        part = self._part = None if is_whole else excerpt(obligation, word, cut_points)

        def polynomial() -> Polynomial:
            terms = renumbered(expand(), part.numbers) if part else expand()
            terms[()] = terms.get((), 0) - sum(1 << n for n, bit in enumerate(word) if bit == one)
            return terms

        own = [None if bit in (zero, one) else part.numbers[bit] if part else bit for bit in word]
        smaller = Obligation(part.network if part else network, PolynomialEquation(own, polynomial))
        self._reduction = Reduction(smaller, search)
        self.is_stuck, self.size = self._reduction.is_stuck, len(smaller.network)

    def proof(self) -> AlgebraicProof:
        network, part = self._network, self._part
        try:
            proof = self._reduction.finish()
        except Stopped as stop:
            raise (_in_the_whole(stop, part) if part else stop) from None
        complemented = proof.complemented_wires()
        if part or complemented:
            originals = part.originals if part else range(len(network))
            network.types["proof's not"] = (("not", 0),)
            inverters = [network.add("proof's not", originals[wire]) for wire in complemented]
            proof = proof.over_wires(originals, inverters)
        return proof


def _over_cut_points(
    obligation: Obligation[WordEquation], expand: Callable[[], Polynomial], leaves: Collection[int]
) -> tuple[Callable[[], Polynomial], list[int], list[tuple[int, ...]]]:
    """The polynomial with no inverter among its wires, those that are no inputs, and the flips."""
    network, flips = obligation.network, list[tuple[int, ...]]()
    while inverted := {
        wire: network.pins[wire][0] for wire in leaves if network.functions[wire].gate == ("not", 0)
    }:
        terms, more = _through_inverters(expand(), inverted)
        expand, leaves = terms.copy, {inverted.get(leaf, leaf) for leaf in leaves}
        flips += more
    cut_points = (w for w in leaves if w >= network.input_bits or w in obligation.merged)
    return expand, sorted(cut_points), flips


def _through_inverters(
    terms: Polynomial, inverters: Mapping[int, int]
) -> tuple[Polynomial, list[tuple[int, ...]]]:
    """The design reads what a leaf inverts, if it reads that leaf or not.

    Gives the terms over those wires, and the weight and the wires of each step that leads there.
    """
    flips = []
    for inverter, source in inverters.items():
        for monomial in [monomial for monomial in terms if inverter in monomial]:
            weight, rest = terms.pop(monomial), tuple(w for w in monomial if w != inverter)
            flips.append((weight, source, inverter, *rest))
            for term, sign in ((rest, 1), (tuple(sorted({*rest, source})), -1)):
                terms[term] = terms.get(term, 0) + sign * weight
    return terms, flips


def _with_flips(proof: AlgebraicProof, flips: Sequence[Sequence[int]]) -> AlgebraicProof:
    numbers: dict[int, int] = {}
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
