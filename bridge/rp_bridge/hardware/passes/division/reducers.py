"""Proves that a word of the design is congruent to a sum of bits, such as those of a product.

Under its last corrections the design has a sum that is congruent and small. The algebra shows both
of those. The solver then shows that the corrections add a multiple of the modulus.
"""

from collections.abc import Iterator, Sequence
from itertools import chain
from typing import NamedTuple

from rp_bridge.hardware import budgets
from rp_bridge.hardware.network.live import live_logic
from rp_bridge.hardware.network.network import wire_of
from rp_bridge.hardware.network.obligation import Obligation, Suspect, WordEquation
from rp_bridge.hardware.network.polynomial import (
    Polynomial,
    lowest_bit,
    minus,
    nearest_zero,
    plus,
    scaled,
    term_bounds,
)
from rp_bridge.hardware.network.simulation import transpose
from rp_bridge.hardware.network.trials import Trials
from rp_bridge.hardware.network.words import add_adder, add_sum, word_polynomial
from rp_bridge.hardware.passes.algebra.expansions import flip_identity
from rp_bridge.hardware.passes.division.candidates import (
    carries_made_again,
    carry_above,
    chosen_words,
    with_higher_bits,
)
from rp_bridge.hardware.passes.division.inequalities import Inequalities
from rp_bridge.hardware.passes.division.scaled_sums import ScaledSum
from rp_bridge.hardware.passes.sat.solver import CircuitSolver
from rp_bridge.hardware.passes.words.equalities import word_proof
from rp_bridge.hardware.passes.words.numbers import equal_words
from rp_bridge.hardware.passes.words.substitution import BuiltSum
from rp_bridge.hardware.proof.algebraic import AlgebraicProof, Lemma
from rp_bridge.hardware.search import Search, Stopped
from rp_bridge.hardware.steps import Clauses


class Congruence(NamedTuple):
    """The word less the target, with those zeros and less those lemmas, is a multiple of m."""

    zeros: Polynomial
    lemmas: list[Lemma]
    units: Clauses
    """They make the zeros 0."""
    facts: list[Clauses]
    cut_points: set[int]
    """With the facts, enough for the solver to bound the word."""


class _Estimate(NamedTuple):
    """A word of the design. With the rest, it is congruent to the target times the sign."""

    word: list[int]
    total: ScaledSum
    terms: Polynomial
    """Of the word times 2^shift, with each flag at its usual value."""
    rest: Polynomial
    sign: int


class Reducer:
    def __init__(
        self,
        obligation: Obligation[WordEquation],
        search: Search,
        bounds: Inequalities,
        target: Polynomial,
        modulus: int,
    ) -> None:
        self._obligation, self._network, self._search = obligation, obligation.network, search
        self._bounds, self._target, self._modulus = bounds, target, modulus
        self._leaves = {wire for monomial in target for wire in monomial}
        trials, network = Trials(obligation), self._network
        again = carries_made_again(live_logic(obligation), trials.simulation)
        self._ties = {gate: add_adder(network, [gate, ~carry]) for gate, carry in again.items()}
        """The outputs of a half adder of each such gate and its carry's complement are flags."""
        trials.simulation.catch_up(network)
        self._view, self._live = live_logic(obligation)
        self._values, [self._valid] = trials.simulation.values, transpose(trials.meet_condition, 1)

    def _is_constant(self, wire: int) -> bool:
        return self._values[wire] & self._valid in (0, self._valid)

    def _is_one(self, flag: int) -> bool:
        return bool(self._values[flag] & self._valid)

    def congruence(self, word: Sequence[int], value: Polynomial) -> Congruence:
        """`value` is the word's polynomial."""
        failure = Stopped("no sum was found in the design that is congruent and small")
        estimates = sorted(self._estimates(word), key=lambda each: len(self._frontier(each, word)))
        for estimate in estimates[: budgets.ESTIMATES_TRIED]:
            try:
                return self._from(estimate, word, value)
            except Stopped as stop:
                failure = stop
        raise failure

    def _estimates(self, result: Sequence[int]) -> Iterator[_Estimate]:
        pending, seen = chosen_words(self._view, result, self._leaves), list[list[int]]()
        while pending and len(seen) < budgets.CHOSEN_WORDS:
            if (chosen := pending.pop(0)) in seen:
                continue
            seen.append(chosen)
            if best := self._estimate(total := self._undone(chosen)):
                best = self._longest(best)
                least, greatest = (x >> best.total.shift for x in term_bounds(best.terms, ()))
                if least < 0 or greatest >> len(best.word):
                    # With a 0 on top, the carry that the word drops is a flag for the solver.
                    wider = self._estimate(self._undone([*best.word, self._network.zero]))
                    yield from [wider] if wider else []
                yield best
            else:
                # It may add to a word that has been corrected already.
                inner = [m[0] for m in total.weights if m and m[0] not in self._leaves]
                inner.sort(key=lambda wire: lowest_bit(total.weights[wire,]))
                pending += chosen_words(self._view, inner, self._leaves) if inner else []

    def _longest(self, best: _Estimate) -> _Estimate:
        """With as many of its adder's higher bits as leave it congruent."""
        longest = with_higher_bits(self._view, best.word, self._live)
        good, bad = len(best.word), len(longest) + 1
        while good + 1 < bad:
            count = (good + bad) // 2
            if found := self._estimate(self._undone(longest[:count])):
                good, best = count, found
            else:
                bad = count
        carry = carry_above(self._view, best.word, self._live)
        return carry and self._estimate(self._undone([*best.word, *carry])) or best

    def _undone(self, word: list[int]) -> ScaledSum:
        """Each round has the weight of one more gate that stands for a carry, from the last."""
        setting = self._view, word, self._leaves, self._modulus, self._is_constant, self._search
        total, borrowed = ScaledSum(*setting), dict[int, int]()
        for gate, (one, zero) in sorted(self._ties.items(), reverse=True):
            if weight := total.weights.get((gate,)):
                borrowed |= {one: weight, zero: 2 * weight}
                total = ScaledSum(*setting, borrowed.items())
        return total

    def _estimate(self, total: ScaledSum) -> _Estimate | None:
        return self._lifted(total.word, total, 1) or self._lifted(total.word, total, -1)

    def _lifted(self, word: list[int], total: ScaledSum, sign: int) -> _Estimate | None:
        m, scale = self._modulus, 1 << total.shift
        ones = sum(weight for (wire,), weight in total.flags.items() if self._is_one(wire))
        terms = {
            monomial: total.lifted(weight, sign * scale * self._target.get(monomial, 0))
            for monomial, weight in plus(total.weights, {(): ones}).items()
        }
        limit = max(m, 1 << len(word)) << budgets.CORRECTION_BITS
        if abs(terms.get((), 0)) > limit * scale:
            terms[()] = total.nearest(terms[()])  # The top bit may be inverted.
        rest = minus(scaled(sign, self._target), scaled(pow(scale, -1, m), terms))
        rest = {monomial: nearest_zero(w, m) for monomial, w in rest.items() if w % m}
        size = sum(map(abs, terms.values())) // scale + sum(map(abs, rest.values()))
        is_seen = 2 * len(self._leaves.intersection(chain.from_iterable(terms))) >= len(word)
        return _Estimate(word, total, terms, rest, sign) if size <= limit and is_seen else None

    def _frontier(self, estimate: _Estimate, result: Sequence[int]) -> set[int]:
        """The wires under the estimate that the solver needs, since the corrections read some."""
        view, below = self._view, self._view.cone(map(wire_of, estimate.word))
        outside = view.cone(result, self._live - below) - below
        read = {w for wire in outside for w in view.fanins[wire]} & below
        read.difference_update(map(wire_of, estimate.word), *estimate.rest)
        return view.above(read, below)

    def _built(self, estimate: _Estimate) -> tuple[BuiltSum, int, Polynomial, Clauses]:
        """Our own word for it, with its shift, its flags, and that it has the design's bits."""
        network, total = self._network, estimate.total
        flags = {monomial: total.nearest(weight) for monomial, weight in total.flags.items()}
        needless = total.needless_bits(estimate.terms | flags)
        terms = {m: weight >> needless for m, weight in estimate.terms.items() if weight}
        proof, zeros = total.proof(needless), Polynomial()
        flip = proof.declare(flip_identity(0))
        for (wire,), weight in flags.items():
            weight >>= needless
            if self._is_one(wire):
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

    def _from(self, estimate: _Estimate, result: Sequence[int], value: Polynomial) -> Congruence:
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
        cut_points -= self._network.cone(w for x in self._obligation.facts for w in _wires(x))
        wires = sorted(wire for monomial in zeros for wire in monomial)
        units = self._zeros(wires, facts, cut_points, f"the corrections' error modulo {m}")
        lemmas = [built.lemma({(): -sign * inverse % m}), error.lemma({(): -sign})]
        return Congruence(zeros, lemmas, units, facts, cut_points)


def _size(terms: Polynomial) -> int:
    return max(map(abs, term_bounds(terms, ())))


def _wires(fact: Clauses) -> list[int]:
    return [wire_of(literal) for clause in fact.clauses for literal in clause]
