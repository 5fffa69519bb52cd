"""Finds a word-level proof, by giving each part of the specification a word of the network.

The algebra proves a word that the design computes. What the specification then does
with such words, the design may do in its own way, so the two are compared by decision diagrams.
"""

import contextlib
import math
from collections.abc import Callable, Iterator, Sequence
from functools import cached_property
from typing import NamedTuple

from rp_bridge.hardware import budgets
from rp_bridge.hardware.design.specification import (
    SLICES,
    Specification,
    bounds,
    exact_width,
    parts,
    slices,
)
from rp_bridge.hardware.network.network import Literal, wire_of
from rp_bridge.hardware.network.obligation import Obligation, WordEquation
from rp_bridge.hardware.network.polynomial import reduced
from rp_bridge.hardware.network.trials import Trials
from rp_bridge.hardware.network.words import add_sum, word_polynomial
from rp_bridge.hardware.passes.words.equalities import diagram_proof, word_proof
from rp_bridge.hardware.passes.words.locating import Locator
from rp_bridge.hardware.proof import word_level
from rp_bridge.hardware.proof.word_level import WordProof, difference
from rp_bridge.hardware.search import Search, Stopped


class _ProvedWord(NamedTuple):
    """The proof's polynomial is that of the word."""

    proof: WordProof
    word: Sequence[Literal]


def prove_by_words(obligation: Obligation[WordEquation], search: Search) -> WordProof:
    """Shows that the left side minus the right side is 0."""
    return _Planner(obligation, search).prove()


def _multiplies(spec: Specification) -> bool:
    return any(part[0] == "*" and slices(part[1]) and slices(part[2]) for part in parts(spec))


def _chooses(spec: Specification) -> bool:
    return any(part[0] in ("min", "max") for part in parts(spec))


class _Planner:
    def __init__(self, obligation: Obligation[WordEquation], search: Search) -> None:
        self._goal = obligation.goal
        self._network = obligation.network
        self._search = search
        self._obligation, self._design_size = obligation, len(obligation.network)
        self._located: dict[tuple[Specification, int], _ProvedWord | None] = {}
        self._failures: list[Stopped] = []
        # How the specification is split: at the largest words that the design has, or at products.
        self._products_only = False
        # The design's words that the attempt under way rests on.
        self._found: list[_ProvedWord] = []

    @cached_property
    def _trials(self) -> Trials:
        return Trials(self._obligation)

    @cached_property
    def _locator(self) -> Locator:
        return Locator(self._network, self._design_size, self._trials.simulation, self._search)

    def prove(self) -> WordProof:
        goal = self._goal
        left = self._built(self._terms(goal.left, goal.width), goal.width)
        attempts: list[Callable[[_ProvedWord], WordProof]] = [self._by_diagrams, self._by_products]
        if not _chooses(goal.right):
            attempts.insert(0, self._by_algebra)
        for attempt in attempts:
            self._found = []
            try:
                return attempt(left)
            except Stopped as failure:
                self._failures.append(failure)
        first = self._failures[0]
        first.wires = next((failure.wires for failure in self._failures if failure.wires), [])
        first.suspects = [suspect for failure in self._failures for suspect in failure.suspects]
        raise first

    def _by_algebra(self, left: _ProvedWord) -> WordProof:
        """The output is the word of the specification, or its high part."""
        spec, width = self._goal.right, self._goal.width
        if isinstance(spec, int) or spec[0] != ">>":
            right = self._proved(self._terms(spec, width), left.word)
            return word_level.same(difference(left.proof, right.proof), {})
        _, inner, count = spec
        whole = self._terms(inner, width + count)
        lows = self._locator.candidates(self._trials.values(inner, count), count, whole.terms)
        failure = Stopped(f"no wires were found for the {count} low bits that the shift drops")
        for low in lows:
            try:
                high = self._shifted(self._proved(whole, [*low, *left.word]), count).proof
                return word_level.same(difference(left.proof, high), {})
            except Stopped as reason:
                failure = reason
        raise failure

    def _by_products(self, left: _ProvedWord) -> WordProof:
        self._products_only = True
        return self._by_diagrams(left)

    def _by_diagrams(self, left: _ProvedWord) -> WordProof:
        width = self._goal.width
        rest = difference(left.proof, self._terms(self._goal.right, width, in_words=True))
        places = dict(self._places(self._goal.right, 0))
        with contextlib.suppress(Stopped):
            return self._vanishing(rest, places)
        # The design may count on a product's never taking some values of its word.
        for found in self._found[: budgets.RANGES_USED]:
            factor = reduced(rest.terms, width)
            for zero in self._out_of_range(found):
                rest = word_level.plus_zero(rest, zero, factor)
        return self._vanishing(rest, places)

    def _vanishing(self, x: WordProof, places: dict[int, int]) -> WordProof:
        proof = diagram_proof(self._network, x.terms, self._goal.width, places, self._search)
        return word_level.same(x, {}, proof)

    def _out_of_range(self, found: _ProvedWord) -> Iterator[WordProof]:
        """Signs that are -1 only if the word is below its least value, or above its greatest."""
        x = found.proof
        width, signed = exact_width(x.spec)
        if len(found.word) == width:
            least, greatest = bounds(x.spec)
            if least != (-(1 << width - 1) if signed else 0):
                yield self._sign(difference(x, word_level.number(least)), width)
            if greatest != (1 << width - signed) - 1:
                yield self._sign(difference(word_level.number(greatest), x), width)

    def _sign(self, x: WordProof, count: int) -> WordProof:
        """Of an exact proof whose value, and polynomial, fit in `count` bits and a sign."""
        word = add_sum(self._network, x.terms, count + 1)
        proof = word_proof(self._network, x.terms, word, self._search)
        signed = word_level.same(x, word_polynomial(self._network, word, signed=True), proof)
        low, high = (
            word_polynomial(self._network, word[:-1]),
            word_polynomial(self._network, word[-1:], True),
        )
        return word_level.shifted(word_level.exact(signed, count + 1), count, low, high)

    def _places(self, spec: Specification, offset: int) -> Iterator[tuple[int, int]]:
        """The wires that the diagrams begin at, each with the column in which it counts."""
        if isinstance(spec, int):
            return
        words = [found.word for found in self._found if found.proof.spec == spec]
        if spec[0] in SLICES:
            words = [self._slice(spec)]
        for word in words:
            bits = [(wire_of(bit), offset + place) for place, bit in enumerate(word)]
            yield from (
                pair for pair in bits if pair[0] not in (self._network.zero, self._network.one)
            )
        if not words:
            if spec[0] == ">>":
                offset -= spec[2]
            elif spec[0] == "*":
                offset += sum(x.bit_length() - 1 for x in spec[1:] if isinstance(x, int))
            for part in spec[1:]:
                yield from self._places(part, offset)

    def _slice(self, spec: Specification) -> Sequence[Literal]:
        assert isinstance(spec, tuple)
        _, number, low, width = spec
        return [self._goal.words[number][position] for position in range(low, low + width)]

    def _terms(self, spec: Specification, width: int, in_words: bool = False) -> WordProof:
        """Modulo 2^width. With `in_words`, each product gives way to a word of the design."""
        if isinstance(spec, int):
            return word_level.number(spec)
        kind, search = spec[0], self._search
        if kind in SLICES:
            terms = word_polynomial(self._network, self._slice(spec), kind == "signed")
            return word_level.operand(spec, terms)
        if in_words and (found := self._in_design(spec, width)):
            return found.proof
        if kind == ">>":
            return self._shifted(self._word(spec[1], width + spec[2]), spec[2]).proof
        if kind in ("min", "max"):
            sizes = [exact_width(part)[0] for part in spec[1:]]
            x, y = (self._word(p, size).proof for p, size in zip(spec[1:], sizes, strict=True))
            chosen = word_level.choice(kind, x, y, self._sign(difference(x, y), max(sizes) + 1))
            if chosen.algebraic_proofs > search.limit(budgets.ALGEBRAIC_PROOFS):
                raise search.at_budget(
                    "min and max are nested too deeply", budgets.ALGEBRAIC_PROOFS
                )
            return chosen
        if in_words and kind == "*" and slices(spec[1]) and slices(spec[2]):
            raise Stopped("no wires were found that hold a product of the specification")
        operands = [self._terms(part, width, in_words) for part in spec[1:]]
        count = math.prod(len(each.terms) for each in operands)
        if kind == "*" and count > search.limit(budgets.PRODUCT_TERMS):
            reason = "the specification has too many partial products"
            raise search.at_budget(reason, budgets.PRODUCT_TERMS)
        return word_level.arithmetic(kind, *operands)

    def _word(self, spec: Specification, width: int) -> _ProvedWord:
        """Of `width` bits. If they are enough, its proof is exact."""
        size, signed = exact_width(spec)
        found = self._in_design(spec, width) or self._exact(
            self._built(self._terms(spec, min(size, width), in_words=True), min(size, width))
        )
        padding = [found.word[-1] if signed else self._network.zero] * (width - len(found.word))
        return _ProvedWord(found.proof, [*found.word, *padding])

    def _in_design(self, spec: Specification, width: int) -> _ProvedWord | None:
        if isinstance(spec, int) or spec[0] not in ("+", "-", "*") or _chooses(spec):
            return None
        is_product = spec[0] == "*" and slices(spec[1]) and slices(spec[2])
        if not (is_product if self._products_only else _multiplies(spec)):
            return None
        width = min(width, exact_width(spec)[0])
        if (spec, width) not in self._located:
            self._located[spec, width] = self._locate(spec, width)
        found = self._located[spec, width]
        self._found += [found] if found and found not in self._found else []
        return found

    def _locate(self, spec: Specification, width: int) -> _ProvedWord | None:
        outer = list(self._found)
        whole = self._terms(spec, width)
        self._found = outer
        for word in self._locator.candidates(self._trials.values(spec, width), width, whole.terms):
            try:
                return self._exact(self._proved(whole, word))
            except Stopped as failure:
                self._failures.append(failure)
        return None

    def _built(self, x: WordProof, width: int) -> _ProvedWord:
        return self._proved(x, add_sum(self._network, x.terms, width))

    def _proved(self, x: WordProof, word: Sequence[Literal]) -> _ProvedWord:
        proof = word_proof(self._network, x.terms, word, self._search)
        return _ProvedWord(word_level.same(x, word_polynomial(self._network, word), proof), word)

    def _exact(self, found: _ProvedWord) -> _ProvedWord:
        """A word that is wide enough is equal to its specification, and not only congruent."""
        x, word = found
        width, signed = exact_width(x.spec)
        if len(word) < width:
            return found
        x = word_level.same(x, word_polynomial(self._network, word, signed))
        return _ProvedWord(word_level.exact(x, width), word)

    def _shifted(self, found: _ProvedWord, count: int) -> _ProvedWord:
        low, high = found.word[:count], found.word[count:]
        halves = word_polynomial(self._network, low), word_polynomial(self._network, high)
        return _ProvedWord(word_level.shifted(found.proof, count, *halves), high)
