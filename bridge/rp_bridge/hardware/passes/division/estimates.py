"""Finds a word under a design's last corrections that is congruent to a target, and small."""

from collections.abc import Iterable, Iterator, Sequence
from functools import cache
from itertools import chain
from typing import NamedTuple

from rp_bridge.hardware import budgets
from rp_bridge.hardware.network.live import LiveLogic, live_logic
from rp_bridge.hardware.network.obligation import Obligation, WordEquation
from rp_bridge.hardware.network.polynomial import (
    Polynomial,
    lowest_bit,
    minus,
    nearest_zero,
    plus,
    renumbered,
    scaled,
    term_bounds,
)
from rp_bridge.hardware.network.simulation import transpose
from rp_bridge.hardware.network.subcircuit import Subcircuit, between
from rp_bridge.hardware.network.trials import Trials
from rp_bridge.hardware.passes.algebra.expansions import Expansions
from rp_bridge.hardware.passes.division.candidates import (
    carry_above,
    chosen_words,
    with_higher_bits,
)
from rp_bridge.hardware.passes.division.low_halves import carry_ties, zero_sums
from rp_bridge.hardware.passes.division.scaled_sums import ScaledSum, adder_of, ample_shift
from rp_bridge.hardware.proof.algebraic import AlgebraicProof, Lemma
from rp_bridge.hardware.search import Search


class Estimate(NamedTuple):
    """A word of the design. With the rest and the tables, it is the target times the sign."""

    total: ScaledSum
    terms: Polynomial
    """Of the word times 2^shift, with each flag at its usual value."""
    rest: Polynomial
    sign: int
    tables: Lemma
    """That the bits which it looks up are their polynomials. The multiplier is 1."""

    @property
    def word(self) -> list[int]:
        return self.total.word


class EstimateFinder:
    """All is modulo m. `words` has the bits of the target's words, in order."""

    def __init__(
        self,
        obligation: Obligation[WordEquation],
        search: Search,
        target: Polynomial,
        words: Iterable[Sequence[int]],
        modulus: int,
    ) -> None:
        self._network, self._search = obligation.network, search
        self._target, self._modulus = target, modulus
        self.leaves = {wire for monomial in target for wire in monomial}
        trials, logic = Trials(obligation), live_logic(obligation)
        self._simulation, [self._valid] = trials.simulation, transpose(trials.meet_condition, 1)
        halves = [
            adders
            for low in filter(None, map(self._low_half, words))
            for adders in zero_sums(self._network, logic, self._simulation, low)
        ]
        self._halves = [[total for total, _ in adders] for adders in halves]
        self._simulation.catch_up(self._network)
        wires = logic.wires.union(*chain.from_iterable(halves))
        logic = LiveLogic(live_logic(obligation).view, wires)
        self._ties = carry_ties(self._network, logic, self._simulation)
        self._simulation.catch_up(self._network)
        self.view, self.live = live_logic(obligation)
        self._half: list[int] = []
        self._table = cache(self._new_table)

    def _low_half(self, word: Sequence[int]) -> Sequence[int]:
        """The bits that Montgomery's factor makes fractions."""
        units = (n for n, wire in enumerate(word) if self._target.get((wire,)) == 1)
        return word[: next(units, 0)]

    def _is_constant(self, wire: int) -> bool:
        return self._simulation.of(wire) & self._valid in (0, self._valid)

    def is_one(self, flag: int) -> bool:
        return bool(self._simulation.of(flag) & self._valid)

    def estimates(self, result: Sequence[int]) -> list[Estimate]:
        for half in ([], *self._halves):
            self._half = half
            if found := list(self._under(result)):
                return found
        return []

    def _under(self, result: Sequence[int]) -> Iterator[Estimate]:
        pending, seen = chosen_words(self.view, result, self.leaves), list[list[int]]()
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
                inner = [m[0] for m in total.weights if m and m[0] not in self.leaves]
                inner.sort(key=lambda wire: lowest_bit(total.weights[wire,]))
                pending += chosen_words(self.view, inner, self.leaves) if inner else []

    def _longest(self, best: Estimate) -> Estimate:
        """With as many of its adder's higher bits as leave it congruent."""
        longest = with_higher_bits(self.view, best.word, self.live)
        good, bad = len(best.word), len(longest) + 1
        while good + 1 < bad:
            count = (good + bad) // 2
            if found := self._estimate(self._undone(longest[:count])):
                good, best = count, found
            else:
                bad = count
        carry = carry_above(self.view, best.word, self.live)
        return carry and self._estimate(self._undone([*best.word, *carry])) or best

    def _undone(self, word: list[int]) -> ScaledSum:
        """Each round has the weight of one more gate that stands for a carry, from the last."""
        setting = self.view, word, self.leaves, self._modulus, self._is_constant, self._search
        lowest = ample_shift(word, self.leaves) - len(self._half)
        borrowed = {flag: -1 << place for place, flag in enumerate(self._half, lowest)}
        total = ScaledSum(*setting, borrowed.items())
        for gate, (one, zero) in sorted(self._ties.items(), reverse=True):
            if weight := total.weights.get((gate,)):
                borrowed |= {one: weight, zero: 2 * weight}
                total = ScaledSum(*setting, borrowed.items())
        return total

    def _estimate(self, total: ScaledSum) -> Estimate | None:
        return self._lifted(total, 1) or self._lifted(total, -1)

    def _lifted(self, total: ScaledSum, sign: int) -> Estimate | None:
        m, scale, word = self._modulus, 1 << total.shift, total.word
        limit = max(m, 1 << len(word)) << budgets.CORRECTION_BITS
        ones = sum(weight for (wire,), weight in total.flags.items() if self.is_one(wire))
        terms, looked_up = Polynomial(), list[int]()
        for monomial, weight in plus(total.weights, {(): ones}).items():
            terms[monomial] = total.lifted(weight, sign * scale * self._target.get(monomial, 0))
            # The target has no bit of a table. The constant is off if the top bit is inverted.
            if self._table(*monomial) if monomial else abs(terms[()]) > limit * scale:
                terms[monomial] = total.nearest(weight)
                looked_up += monomial
        rest = minus(scaled(sign, self._target), scaled(pow(scale, -1, m), terms))
        tables = self._expanded({wire: rest[wire,] % m for wire in looked_up})
        rest = {each: nearest_zero(w, m) for each, w in minus(rest, tables.zero).items() if w % m}
        size = sum(map(abs, terms.values())) // scale + sum(map(abs, rest.values()))
        seen = self.leaves.intersection(chain(*terms, *tables.zero))
        is_linear = all(len(monomial) < 2 for monomial in rest)
        is_plausible = is_linear and size <= limit and 2 * len(seen) >= len(word)
        return Estimate(total, terms, rest, sign, tables) if is_plausible else None

    def _new_table(self, wire: int) -> tuple[Subcircuit, list[int], int] | None:
        """Its logic, with the wires and how many are leaves, if it is a function of few."""
        if wire in self.leaves or wire < self.view.input_bits or adder_of(self.view, wire):
            return None
        cone = self.view.cone([wire], self.live - self.leaves)
        leaves = sorted(cone & self.leaves)
        if len(leaves) > budgets.MAX_SUPPORT or min(cone - self.leaves) < self.view.input_bits:
            return None
        return *between(self.view, [wire], leaves), len(leaves)

    def _expanded(self, weights: dict[int, int]) -> Lemma:
        """Each of those bits less its polynomial, with that weight."""
        zero, expansions = Polynomial(), Expansions(proof := AlgebraicProof())
        for wire, weight in weights.items():
            if table := self._table(wire):
                subcircuit, wires, leaves = table
                expansions.post(expansion := expansions.of(subcircuit, leaves), -weight, wires)
                difference = minus({(wire,): 1}, renumbered(expansion.terms, wires))
                zero = plus(zero, scaled(weight, difference))
        return Lemma({(): 1}, 2 << sum(map(abs, zero.values())).bit_length(), zero, proof)
