"""Finds a derivation for a claim, by giving each part of its specification a word of the core.

The multiplier's search proves a word that the design computes. What the specification then does
with such words, the design may do in its own way, so the two are compared by decision diagrams.
"""

import contextlib
from collections.abc import Callable, Iterator
from functools import cached_property
from typing import NamedTuple

from rp_bridge.multiplier.failure import NoWitness
from rp_bridge.multiplier.witness import Witness
from rp_bridge.units import derivation
from rp_bridge.units.derivation import Derivation, difference
from rp_bridge.units.equalities import diagram_witness, reduced, word_witness
from rp_bridge.units.locating import Locator
from rp_bridge.units.trials import Trials
from rp_bridge.units.unrolling import Unrolling
from rp_bridge.units.words import Bits, add_sum, word_polynomial
from rp_bridge.verilog.claims import Claim
from rp_bridge.verilog.specification import (
    SLICES,
    Specification,
    bounds,
    exact_width,
    parts,
    slices,
)

_MAX_RANGES = 3


class Worded(NamedTuple):
    """A derivation whose polynomial is that of a word."""

    derivation: Derivation
    word: Bits


def derive_claim(claim: Claim, unrolling: Unrolling, trials: Trials) -> Derivation:
    """Shows that the left side minus the right side is 0."""
    return _Planner(claim, unrolling, trials).derive()


def _multiplies(spec: Specification) -> bool:
    return any(part[0] == "*" and slices(part[1]) and slices(part[2]) for part in parts(spec))


def _chooses(spec: Specification) -> bool:
    return any(part[0] in ("min", "max") for part in parts(spec))


class _Planner:
    def __init__(self, claim: Claim, unrolling: Unrolling, trials: Trials) -> None:
        self._claim = claim
        self._core = unrolling.core
        self._operands = unrolling.words
        self._trials = trials
        self._located: dict[tuple[Specification, int], Worded | None] = {}
        self._failures: list[NoWitness] = []
        # How the specification is split: at the largest words that the design has, or at products.
        self._products_only = False
        # The design's words that the attempt under way rests on.
        self._found: list[Worded] = []

    @cached_property
    def _locator(self) -> Locator:
        return Locator(self._core, self._trials)

    def derive(self) -> Derivation:
        claim = self._claim
        left = self._built(self._terms(claim.left, claim.width), claim.width)
        attempts: list[Callable[[Worded], Derivation]] = [self._by_diagrams, self._by_products]
        if not _chooses(claim.right):
            attempts.insert(0, self._by_search)
        for attempt in attempts:
            self._found = []
            try:
                return attempt(left)
            except NoWitness as failure:
                self._failures.append(failure)
        wires = next((failure.wires for failure in self._failures if failure.wires), [])
        doubts = [doubt for failure in self._failures for doubt in failure.doubts]
        raise NoWitness(str(self._failures[0]), wires, doubts)

    def _by_search(self, left: Worded) -> Derivation:
        """The output is the word of the specification, or its high part."""
        spec, width = self._claim.right, self._claim.width
        if isinstance(spec, int) or spec[0] != ">>":
            right = self._proved(self._terms(spec, width), left.word)
            return derivation.same(difference(left.derivation, right.derivation), {}, Witness())
        _, inner, count = spec
        whole = self._terms(inner, width + count)
        lows = self._locator.candidates(self._trials.values(inner, count), count, whole.terms)
        failure = NoWitness(f"no wires were found for the {count} low bits that the shift drops")
        for low in lows:
            try:
                high = self._shifted(self._proved(whole, [*low, *left.word]), count).derivation
                return derivation.same(difference(left.derivation, high), {}, Witness())
            except NoWitness as reason:
                failure = reason
        raise failure

    def _by_products(self, left: Worded) -> Derivation:
        self._products_only = True
        return self._by_diagrams(left)

    def _by_diagrams(self, left: Worded) -> Derivation:
        width = self._claim.width
        rest = difference(left.derivation, self._terms(self._claim.right, width, in_words=True))
        places = dict(self._places(self._claim.right, 0))
        with contextlib.suppress(NoWitness):
            return derivation.same(rest, {}, diagram_witness(self._core, rest.terms, width, places))
        # The design may count on a product's never taking some values of its word.
        for found in self._found[:_MAX_RANGES]:
            factor = reduced(rest.terms, width)
            for zero in self._out_of_range(found):
                rest = derivation.plus_zero(rest, zero, factor)
        return derivation.same(rest, {}, diagram_witness(self._core, rest.terms, width, places))

    def _out_of_range(self, found: Worded) -> Iterator[Derivation]:
        """Signs that are -1 only if the word is below its least value, or above its greatest."""
        x = found.derivation
        width, signed = exact_width(x.spec)
        if len(found.word) == width:
            least, greatest = bounds(x.spec)
            if least != (-(1 << width - 1) if signed else 0):
                yield self._sign(difference(x, derivation.number(least)), width)
            if greatest != (1 << width - signed) - 1:
                yield self._sign(difference(derivation.number(greatest), x), width)

    def _sign(self, x: Derivation, count: int) -> Derivation:
        """Of an exact derivation whose value, and polynomial, fit in `count` bits and a sign."""
        word = add_sum(self._core, x.terms, count + 1)
        witness = word_witness(self._core, x.terms, word)
        signed = derivation.same(x, word_polynomial(self._core, word, signed=True), witness)
        low, high = (
            word_polynomial(self._core, word[:-1]),
            word_polynomial(self._core, word[-1:], True),
        )
        return derivation.shifted(derivation.exact(signed, count + 1), count, low, high)

    def _places(self, spec: Specification, offset: int) -> Iterator[tuple[int, int]]:
        """The wires that the diagrams begin at, each with the column in which it counts."""
        if isinstance(spec, int):
            return
        words = [found.word for found in self._found if found.derivation.spec == spec]
        if spec[0] in SLICES:
            words = [self._slice(spec)]
        for word in words:
            bits = [(max(bit, ~bit), offset + place) for place, bit in enumerate(word)]
            yield from (pair for pair in bits if pair[0] not in (self._core.zero, self._core.one))
        if not words:
            if spec[0] == ">>":
                offset -= spec[2]
            elif spec[0] == "*":
                offset += sum(x.bit_length() - 1 for x in spec[1:] if isinstance(x, int))
            for part in spec[1:]:
                yield from self._places(part, offset)

    def _slice(self, spec: Specification) -> Bits:
        assert isinstance(spec, tuple)
        _, number, low, width = spec
        return [self._operands[number][position] for position in range(low, low + width)]

    def _terms(self, spec: Specification, width: int, in_words: bool = False) -> Derivation:
        """Modulo 2^width. With `in_words`, each product gives way to a word of the design."""
        if isinstance(spec, int):
            return derivation.number(spec)
        kind = spec[0]
        if kind in SLICES:
            terms = word_polynomial(self._core, self._slice(spec), kind == "signed")
            return derivation.operand(spec, terms)
        if in_words and (found := self._in_design(spec, width)):
            return found.derivation
        if kind == ">>":
            return self._shifted(self._word(spec[1], width + spec[2]), spec[2]).derivation
        if kind in ("min", "max"):
            sizes = [exact_width(part)[0] for part in spec[1:]]
            x, y = (self._word(p, size).derivation for p, size in zip(spec[1:], sizes, strict=True))
            return derivation.choice(kind, x, y, self._sign(difference(x, y), max(sizes) + 1))
        if in_words and kind == "*" and slices(spec[1]) and slices(spec[2]):
            raise NoWitness("no wires were found that hold a product of the specification")
        return derivation.arithmetic(kind, *(self._terms(p, width, in_words) for p in spec[1:]))

    def _word(self, spec: Specification, width: int) -> Worded:
        """Of `width` bits. If they are enough, its derivation is exact."""
        size, signed = exact_width(spec)
        found = self._in_design(spec, width) or self._exact(
            self._built(self._terms(spec, min(size, width), in_words=True), min(size, width))
        )
        padding = [found.word[-1] if signed else self._core.zero] * (width - len(found.word))
        return Worded(found.derivation, [*found.word, *padding])

    def _in_design(self, spec: Specification, width: int) -> Worded | None:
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

    def _locate(self, spec: Specification, width: int) -> Worded | None:
        outer = list(self._found)
        whole = self._terms(spec, width)
        self._found = outer
        for word in self._locator.candidates(self._trials.values(spec, width), width, whole.terms):
            try:
                return self._exact(self._proved(whole, word))
            except NoWitness as failure:
                self._failures.append(failure)
        return None

    def _built(self, x: Derivation, width: int) -> Worded:
        return self._proved(x, add_sum(self._core, x.terms, width))

    def _proved(self, x: Derivation, word: Bits) -> Worded:
        witness = word_witness(self._core, x.terms, word)
        return Worded(derivation.same(x, word_polynomial(self._core, word), witness), word)

    def _exact(self, found: Worded) -> Worded:
        """A word that is wide enough is equal to its specification, and not only congruent."""
        x, word = found
        width, signed = exact_width(x.spec)
        if len(word) < width:
            return found
        x = derivation.same(x, word_polynomial(self._core, word, signed), Witness())
        return Worded(derivation.exact(x, width), word)

    def _shifted(self, found: Worded, count: int) -> Worded:
        low, high = found.word[:count], found.word[count:]
        halves = word_polynomial(self._core, low), word_polynomial(self._core, high)
        return Worded(derivation.shifted(found.derivation, count, *halves), high)
