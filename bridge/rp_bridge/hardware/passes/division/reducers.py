"""Proves that a word of the design is congruent to a sum of bits, such as those of a product.

Under its last corrections the design has a sum that is congruent and small. The algebra shows both
of those. The solver then shows that the corrections add a multiple of the modulus.
"""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import NamedTuple

from rp_bridge.hardware import budgets
from rp_bridge.hardware.network.network import wire_of
from rp_bridge.hardware.network.obligation import Obligation, Suspect, WordEquation
from rp_bridge.hardware.network.polynomial import (
    Polynomial,
    lowest_bit,
    minus,
    plus,
    scaled,
    term_bounds,
)
from rp_bridge.hardware.network.words import add_sum, word_polynomial
from rp_bridge.hardware.passes.algebra.expansions import flip_identity
from rp_bridge.hardware.passes.division.estimates import Estimate, EstimateFinder
from rp_bridge.hardware.passes.division.inequalities import Inequalities
from rp_bridge.hardware.passes.sat.solver import CircuitSolver
from rp_bridge.hardware.passes.words.equalities import word_proof
from rp_bridge.hardware.passes.words.numbers import equal_words
from rp_bridge.hardware.passes.words.substitution import BuiltSum
from rp_bridge.hardware.proof.algebraic import AlgebraicProof, Lemma
from rp_bridge.hardware.search import Search, Stopped
from rp_bridge.hardware.steps import Clauses


class ProvedCongruence(NamedTuple):
    """The word less the target, with those zeros and less those lemmas, is a multiple of m."""

    zeros: Polynomial
    lemmas: list[Lemma]
    units: Clauses
    """They make the zeros 0."""
    facts: list[Clauses]
    cut_points: set[int]
    """With the facts, enough for the solver to bound the word."""


class Reducer:
    def __init__(
        self,
        obligation: Obligation[WordEquation],
        search: Search,
        bounds: Inequalities,
        target: Polynomial,
        words: Iterable[Sequence[int]],
        modulus: int,
    ) -> None:
        self._obligation, self._network, self._search = obligation, obligation.network, search
        self._bounds, self._modulus = bounds, modulus
        self._finder = finder = EstimateFinder(obligation, search, target, words, modulus)
        self._view, self._live, self._leaves = finder.view, finder.live, finder.leaves

    def congruence(self, word: Sequence[int], value: Polynomial) -> ProvedCongruence:
        """`value` is the word's polynomial."""
        failure = Stopped("no sum was found in the design that is congruent and small")
        estimates = self._finder.estimates(word)
        estimates.sort(key=lambda each: len(self._frontier(each, word)))
        for estimate in estimates[: budgets.ESTIMATES_TRIED]:
            try:
                return self._from(estimate, word, value)
            except Stopped as stop:
                failure = stop
        raise failure

    def _frontier(self, estimate: Estimate, result: Sequence[int]) -> set[int]:
        """The wires under the estimate that the solver needs, since the corrections read some."""
        view, below = self._view, self._view.cone(map(wire_of, estimate.word))
        outside = view.cone(result, self._live - below) - below
        read = {w for wire in outside for w in view.fanins[wire]} & below
        read.difference_update(map(wire_of, estimate.word), *estimate.rest)
        return view.above(read, below)

    def _built(self, estimate: Estimate) -> tuple[BuiltSum, int, Polynomial, Clauses]:
        """Our own word for it, with its shift, its flags, and that it has the design's bits."""
        network, total = self._network, estimate.total
        flags = {monomial: total.nearest(weight) for monomial, weight in total.flags.items()}
        needless = total.needless_bits(estimate.terms | flags)
        terms = {m: weight >> needless for m, weight in estimate.terms.items() if weight}
        proof, zeros = total.proof(needless), Polynomial()
        flip = proof.declare(flip_identity(0))
        for (wire,), weight in flags.items():
            weight >>= needless
            if self._finder.is_one(wire):
                inverter = network.add("not", wire)
                proof.use(flip, weight, [wire, inverter])
                wire, weight = inverter, -weight
            zeros[wire,] = weight
        shift, whole = total.shift - needless, plus(terms, zeros)
        word = [*[network.zero] * shift, *map(network.wire_for, estimate.word)]
        for place, literal in enumerate(estimate.word, shift):
            if literal < 0:
                proof.use(flip, 1 << place, [~literal, word[place]])
        built = self._bounds.sums.build(whole, _size(whole).bit_length() + 1)
        common = whole, AlgebraicProof(lemmas=[built.lemma({(): 1})])
        own = built.bits(len(word), network.zero)
        equal = equal_words(self._obligation, own, word, proof, common)
        value = minus(word_polynomial(network, built.word, built.is_signed), zeros)
        for sign in (1, -1):
            self._bounds.bound_above(scaled(sign, value), scaled(sign, terms))
        return built, shift, zeros, equal

    def _flags_are_zero(self, flags: Polynomial, shift: int) -> list[Clauses]:
        """Montgomery's low bits are so by algebra, and a dropped carry by the range of its sum."""
        network, facts = self._network, []
        low = {lowest_bit(w): wire for (wire,), w in flags.items() if lowest_bit(w) < shift}
        if 2 * len(low) > shift:
            word = [low.get(place, network.zero) for place in range(shift)]
            proof = word_proof(self._obligation, word, dict, self._leaves, self._search)
            facts.append(equal_words(self._obligation, [network.zero] * shift, word, proof))
        wires = [wire for (wire,) in flags]
        return [self._zeros(wires, facts, self._leaves, "a carry that is dropped")] if wires else []

    def _zeros(
        self, wires: Sequence[int], facts: list[Clauses], cut_points: set[int], what: str
    ) -> Clauses:
        """If a bound is too coarse, the solver gets the sum that it comes from."""
        conflicts, bounds = self._search.limit(budgets.CORRECTION_CONFLICTS), self._bounds
        cut_points = cut_points | bounds.cut_points | bounds.distances
        with (
            self._search.running("SAT", "conflicts"),
            CircuitSolver(self._obligation, self._search, cut_points) as solver,
        ):
            for fact in [*facts, *bounds.facts]:
                solver.assume(fact)
            for wire in wires:
                if (answer := solver.can_be_true(wire, conflicts)) and bounds.distances:
                    solver.remove_cut_points(bounds.distances)
                    answer, bounds.distances = solver.can_be_true(wire, conflicts), set()
                if answer is not False:
                    reason = f"{what} is not proved to be 0"
                    stop = self._search.at_budget(reason, budgets.CORRECTION_CONFLICTS)
                    stop.budget *= answer is None
                    stop.suspects = [Suspect({(wire,): 1}, 1)]
                    raise stop
            return solver.proof_of([~wire for wire in wires])

    def _from(
        self, estimate: Estimate, result: Sequence[int], value: Polynomial
    ) -> ProvedCongruence:
        network, m, sign = self._network, self._modulus, estimate.sign
        constants = {network.zero, network.one}
        built, shift, flags, equal = self._built(estimate)
        own = {wire for wire in built.word if wire not in constants and (wire,) in built.zero}
        self._bounds.cut_points.update(own - self._leaves)
        facts = [equal, *self._flags_are_zero(flags, shift)]
        bits = built.bits(max(len(built.word), shift + 1), network.zero)
        high = word_polynomial(network, bits[shift:], built.is_signed)
        excess = minus(plus(high, estimate.rest), scaled(sign, value))
        # Any logic will do for the multiple of m. Its low bits follow from those of the excess.
        count = (_size(excess) // m).bit_length() + 1
        multiple = add_sum(network, scaled(pow(m, -1, 1 << count), excess), count)
        multiple = [network.wire_for(bit) for bit in multiple]
        terms = minus(excess, scaled(m, word_polynomial(network, multiple, signed=True)))
        terms = {monomial: weight for monomial, weight in terms.items() if weight}
        error = self._bounds.sums.build(terms, _size(terms).bit_length() + 1)
        inverse = pow(1 << shift, -1, m)
        dropped = minus(word_polynomial(network, bits[:shift]), flags)
        zeros = word_polynomial(network, error.word, error.is_signed)
        zeros = plus(scaled(inverse, dropped), zeros)
        zeros = {monomial: sign * weight % m for monomial, weight in zeros.items() if weight % m}
        below = self._view.cone(map(wire_of, estimate.word)) - self._frontier(estimate, result)
        cut_points = {wire for wire in below if not self._view.is_trivial[wire]}
        cut_points -= self._network.cone(w for x in self._obligation.facts for w in x.wires)
        looked_up = {wire for monomial in estimate.tables.zero for wire in monomial} - self._leaves
        cut_points -= self._view.cone(looked_up, self._live - self._leaves) - self._leaves
        wires = sorted(wire for monomial in zeros for wire in monomial)
        units = self._zeros(wires, facts, cut_points, f"the corrections' error modulo {m}")
        lemmas = [built.lemma({(): -sign * inverse % m}), error.lemma({(): -sign})]
        lemmas += [replace(estimate.tables, multiplier={(): -sign})] * bool(estimate.tables.zero)
        return ProvedCongruence(zeros, lemmas, units, facts, cut_points)


def _size(terms: Polynomial) -> int:
    return max(map(abs, term_bounds(terms, ())))
