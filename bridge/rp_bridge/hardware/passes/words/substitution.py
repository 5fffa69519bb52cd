"""Proves two words equal by algebra, where the proof has built the sums under them itself.

Nothing has to be guessed there: each sum is known to be a polynomial of its operands. So the
difference of the words is rewritten backward, a whole sum at a time, until it cancels.
"""

import heapq
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import chain

from rp_bridge.hardware import budgets
from rp_bridge.hardware.design.specification import width_between
from rp_bridge.hardware.network.obligation import Obligation, WordEquation
from rp_bridge.hardware.network.polynomial import (
    Polynomial,
    lowest_bit,
    minus,
    nearest_zero,
    reduced,
    term_bounds,
)
from rp_bridge.hardware.network.subcircuit import cell_between
from rp_bridge.hardware.network.words import word_polynomial
from rp_bridge.hardware.passes.algebra.expansions import Expansions
from rp_bridge.hardware.passes.algebra.remainder import Remainder
from rp_bridge.hardware.passes.words.circuits import CircuitBuilder
from rp_bridge.hardware.passes.words.numbers import equal_words
from rp_bridge.hardware.proof.algebraic import AlgebraicProof, Lemma
from rp_bridge.hardware.search import Search
from rp_bridge.hardware.steps import Clauses


@dataclass(eq=False)
class BuiltSum:
    word: list[int]
    is_signed: bool
    zero: Polynomial
    """Its terms less its word. The proof shows that this is a multiple of 2^width."""
    proof: AlgebraicProof
    is_exact: bool
    """Whether it is too small for any multiple but 0."""

    def bits(self, count: int, zero: int) -> list[int]:
        """There may be more than the word has, if it is exact."""
        return [*self.word, *[self.word[-1] if self.is_signed else zero] * count][:count]

    def lemma(self, multiplier: Polynomial) -> Lemma:
        return Lemma(multiplier, 1 << len(self.word), self.zero, self.proof)


class _Stuck(Exception):
    """`shift` is how many more bits below the words would have helped."""

    def __init__(self, shift: int = 0) -> None:
        self.shift = shift


class BuiltSums:
    def __init__(self, obligation: Obligation[WordEquation], search: Search) -> None:
        self.obligation, self.network, self.search = obligation, obligation.network, search
        self.owners: dict[int, BuiltSum] = {}
        """For an adder's output, the first sum that has it in its word."""

    def build(self, terms: Polynomial, width: int) -> BuiltSum:
        """It keeps its last carries if they are few, since the goal may compute them otherwise."""
        builder = CircuitBuilder(self.network)
        terms = dict(sorted(terms.items()))  # So equal polynomials get the same cells.
        if width_between(*term_bounds(terms, ()))[0] > width + budgets.SPARE_CARRIES:
            terms = reduced(terms, width)
        whole, is_signed = width_between(*term_bounds(terms, ()))
        is_exact = whole <= width + budgets.SPARE_CARRIES
        word = builder.sum(terms, whole if is_exact else width)
        built = self._sum_of(word, is_signed and is_exact, terms, builder.proof, is_exact)
        for wire in word:
            if (wire,) in built.zero and (wire,) not in terms and self._is_adder(wire):
                self.owners.setdefault(wire, built)
        return built

    def adopt(
        self, word: Sequence[int], terms: Polynomial, proof: AlgebraicProof
    ) -> BuiltSum | None:
        """A word of the design, if it has room for every value of those terms."""
        whole, is_signed = width_between(*term_bounds(terms, ()))
        if whole > len(word):
            return None
        built = self._sum_of(list(word), is_signed, terms, proof, True)
        self.owners |= {wire: built for wire in word if (wire,) in built.zero}
        return built

    def _sum_of(
        self,
        word: list[int],
        is_signed: bool,
        terms: Polynomial,
        proof: AlgebraicProof,
        is_exact: bool,
    ) -> BuiltSum:
        zero = minus(terms, word_polynomial(self.network, word, is_signed))
        return BuiltSum(word, is_signed, {m: w for m, w in zero.items() if w}, proof, is_exact)

    def _is_adder(self, wire: int) -> bool:
        return wire >= self.network.input_bits and len(self.network.cell_outputs(wire)) > 1

    def equal(self, first: Sequence[int], second: Sequence[int]) -> Clauses | None:
        shift = 0
        for _ in range(budgets.SHIFTS_TRIED):
            try:
                return _Difference(self, first, second, shift).cancel()
            except _Stuck as stuck:
                if not stuck.shift:
                    break
                shift += stuck.shift
        return None


class _Difference:
    """Of two words, with so many more bits below them.

    Two high halves leave the difference of their low halves, which no step cancels. But it is a
    multiple of 2^shift, as the first difference was. If it is also smaller than that, it is 0.
    """

    def __init__(self, sums: BuiltSums, first: Sequence[int], second: Sequence[int], shift: int):
        self._sums, self._network, self._shift = sums, sums.network, shift
        self._words = first, second
        self._remainder = Remainder(self._network.input_bits, shift + len(first))
        self._modulus = 1 << self._remainder.bits
        self._left_over = Remainder(self._network.input_bits, self._remainder.bits)
        self._queue: list[int] = []
        self._proof = AlgebraicProof()
        self._expansions = Expansions(self._proof)
        self._largest = sums.search.limit(budgets.SPECIFICATION_TERMS, len(self._network))
        self._spare = sums.search.limit(budgets.SUBSTITUTED_TERMS, len(self._network))
        words = (word_polynomial(self._network, word) for word in (second, first))
        self._add(minus(*words), {(): 1 << shift})
        self._spare_for_gates = budgets.GATE_TERMS * 2 * len(first)

    def _add(self, terms: Polynomial, multiplier: Polynomial) -> None:
        remainder, count = self._remainder, len(terms) * len(multiplier)
        self._spare -= count
        if self._spare < 0 or len(multiplier) > 1 and count > self._largest:
            raise _Stuck
        self._sums.search.tick(count)
        for factor, times in multiplier.items():
            for monomial, weight in terms.items():
                remainder.add(frozenset((*factor, *monomial)), weight * times)
        for wire in {wire for monomial in terms for wire in monomial}:
            heapq.heappush(self._queue, -wire)

    def cancel(self) -> Clauses:
        remainder, owners, proof = self._remainder, self._sums.owners, self._proof
        while remainder.terms or self._left_over.terms:
            while self._queue and not remainder.holding(-self._queue[0]):
                heapq.heappop(self._queue)
            wire = -heapq.heappop(self._queue) if self._queue else None
            if wire is not None and wire not in owners:
                self._substitute_gate(wire)
            elif rest := self._small_rest():
                lemma = Lemma({(): -1}, 1 << self._shift, rest, proof)
                proof = replace(proof, lemmas=[*proof.lemmas, lemma])
                break
            elif wire is None:
                raise _Stuck
            else:
                self._substitute_sum(owners[wire])
        first, second = ([*[self._network.zero] * self._shift, *word] for word in self._words)
        return equal_words(self._sums.obligation, first, second, proof)

    def _cofactor(self, wire: int) -> Polynomial:
        terms = self._remainder.terms
        return {
            tuple(sorted(monomial - {wire})): nearest_zero(terms[monomial], self._modulus)
            for monomial in self._remainder.holding(wire)
        }

    def _substitute_gate(self, wire: int) -> None:
        leaves = self._network.fanins[wire]
        subcircuit, wires = cell_between(self._network, [wire], leaves)
        expansion, cofactor = self._expansions.of(subcircuit, len(leaves)), self._cofactor(wire)
        self._spare_for_gates -= len(cofactor) * len(expansion.terms)
        if self._spare_for_gates < 0:
            raise _Stuck
        for factor, weight in cofactor.items():
            self._expansions.post(expansion, weight, wires, factor)
        terms = {tuple(leaves[n] for n in term): c for term, c in expansion.terms.items()}
        self._add(terms | {(wire,): -1}, cofactor)

    def _substitute_sum(self, built: BuiltSum) -> None:
        remainder, owners = self._remainder, self._sums.owners
        lowest = next(w for w in built.word if owners.get(w) is built and remainder.holding(w))
        weight, cofactor = -built.zero[lowest,], self._cofactor(lowest)
        common = min(map(lowest_bit, cofactor.values()))
        if common < lowest_bit(weight):
            raise _Stuck(lowest_bit(weight) - common)
        multiplier = {monomial: each // weight for monomial, each in cofactor.items()}
        if not built.is_exact and common - lowest_bit(weight) + len(built.word) < remainder.bits:
            raise _Stuck
        self._proof.lemmas.append(built.lemma(multiplier))
        self._proof.merges += built.proof.merges
        self._add(built.zero, multiplier)
        self._spare_for_gates += budgets.GATE_TERMS * len(built.zero)
        for wire in filter(owners.__contains__, built.word):
            for monomial in list(remainder.holding(wire)):
                if not abs(nearest_zero(remainder.terms[monomial], self._modulus)) >> self._shift:
                    self._left_over.add(monomial, remainder.take(monomial))
                elif owners[wire] is built:
                    raise _Stuck  # No earlier sum has the wire, so nothing will cancel it.

    def _small_rest(self) -> Polynomial | None:
        rest: Polynomial = {}
        for monomial, weight in chain(self._remainder.terms.items(), self._left_over.terms.items()):
            if abs(weight := nearest_zero(weight, self._modulus)) >> self._shift:
                return None
            term = tuple(sorted(monomial))
            rest[term] = rest.get(term, 0) + weight
        return None if max(map(abs, term_bounds(rest, ()))) >> self._shift else rest
