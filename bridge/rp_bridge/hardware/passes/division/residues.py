"""Proves a claim with a remainder by a constant, such as that of a modular product.

The dividend is cut at its products, and proved congruent to an output, to 0, or to another
dividend. It then has the remainder of that, which for an output takes only a row or two.
"""

import contextlib
import math
from collections.abc import Iterator

from rp_bridge.hardware.design.specification import (
    Operation,
    Specification,
    bounds,
    depth,
    exact_width,
    slices,
)
from rp_bridge.hardware.network.network import wire_of
from rp_bridge.hardware.network.obligation import Obligation, WordEquation
from rp_bridge.hardware.network.polynomial import Polynomial, minus, plus, renumbered, scaled
from rp_bridge.hardware.network.subcircuit import cell_between
from rp_bridge.hardware.network.trials import Trials
from rp_bridge.hardware.passes.algebra.expansions import Expansions
from rp_bridge.hardware.passes.division.candidates import spare_bits
from rp_bridge.hardware.passes.division.dividers import long_divisions
from rp_bridge.hardware.passes.division.inequalities import Inequalities
from rp_bridge.hardware.passes.division.reducers import ProvedCongruence, Reducer
from rp_bridge.hardware.passes.sat.miters import Answer, solve_above
from rp_bridge.hardware.passes.words.blasting import is_product
from rp_bridge.hardware.passes.words.equalities import ProvedWord
from rp_bridge.hardware.passes.words.numbers import NumberFact
from rp_bridge.hardware.passes.words.planner import Planner
from rp_bridge.hardware.proof.algebraic import AlgebraicProof, Lemma
from rp_bridge.hardware.search import Search, Stopped


def modular_parts(claim: Specification) -> list[Operation]:
    """An even modulus has no inverse of 2."""
    remainders = (part for part in long_divisions(claim) if part[0] in ("rem", "mod"))
    return [part for part in remainders if isinstance(m := part[2], int) and m > 0 and m % 2]


def prove_residues(obligation: Obligation[WordEquation], search: Search) -> Answer:
    planner = _ResiduePlanner(obligation, search)
    denied = planner.denied_claim()
    if not (planner.congruences or denied.is_contradiction):
        raise Stopped("no output was found that is congruent to a dividend")
    facts = list(planner.bounds.facts)
    cut_points = planner.bounds.cut_points | planner.bounds.distances
    for congruence in planner.congruences:
        facts += congruence.facts
        cut_points |= congruence.cut_points
    return solve_above(obligation, search, denied, facts, cut_points)


class _ResiduePlanner(Planner):
    may_rebuild = False  # The reduction goes on from the design's own wires of a product.

    def __init__(self, obligation: Obligation[WordEquation], search: Search) -> None:
        super().__init__(obligation, search, products_only=True)
        self.bounds = Inequalities(obligation, search)
        self.congruences: list[ProvedCongruence] = []
        self._trials, self._bounded = Trials(obligation), set[int]()
        self._widened: dict[Operation, NumberFact] = {}
        self._scaled: list[ProvedWord] = []
        self._remaining, self._done = modular_parts(obligation.goal.claim), list[Operation]()

    def _outputs(self, spec: Specification) -> list[Operation]:
        return [part for part in slices(spec) if part[1] in self.obligation.goal.outputs]

    def _inputs(self) -> list[Operation]:
        goal = self.obligation.goal
        return [part for part in slices(goal.claim) if part[1] not in goal.outputs]

    def _new_word(self, spec: Operation, width: int) -> NumberFact:
        if spec not in self._remaining:
            return super()._new_word(spec, width)
        self._remaining.remove(spec)
        other = next(self._congruent_dividends(spec), None)
        self._done.append(spec)
        if other is None:
            return self.exact(spec)
        same = self.exact(Operation(spec[0], other, spec[2]))
        x, y = (self._addend(each, _ample_width(each), False) for each in (spec[1], other))
        outputs = [part for each in (spec[1], other) for part in self._outputs(each)]
        arguments = self._argument_for(minus(x.terms, y.terms), spec[2], outputs)
        step = self._block.add("congruent", spec, same.step, x.step, y.step, *arguments)
        return same.renamed(step, spec)

    def _candidates(self, spec: Operation, width: int, terms: Polynomial) -> Iterator[list[int]]:
        """Earliest first, since Montgomery's multiple of m has the product's low bits too."""
        found = super()._candidates(spec, width, terms)
        return iter(sorted(found, key=lambda word: sum(map(wire_of, word))))

    def in_design(self, spec: Operation, width: int) -> NumberFact | None:
        """A design's product may be wider than it need be, and the reduction reads all its bits."""
        fact = super().in_design(spec, width)
        if not (fact and fact.is_exact and is_product(spec)) or spec in self._widened:
            return fact and self._widened.get(spec, fact)
        self._widened[spec], word = fact, fact.bits(fact.exact_width)
        if extra := spare_bits(self.obligation, word, fact.row[-1], self.without_condition[0]):
            whole = self.polynomial(spec, len(word) + len(extra), expanded=True)
            with contextlib.suppress(Stopped):
                self._widened[spec] = self._as_word(whole, [*word, *extra])
        return self._widened[spec]

    def _addend(self, spec: Specification, width: int, expanded: bool) -> NumberFact:
        """In `a * b * 169` the constant may go with one operand, but the design has `a * b`."""
        if isinstance(spec, Operation) and is_product(spec) and not expanded:
            plain = Operation("*", *map(_without_constants, spec[1:]))
            if plain is not spec and self.in_design(plain, _ample_width(plain)):
                self._scaled.append(self.proved_words[-1])
                return self.polynomial(spec, width, expanded=True)
        return super()._addend(spec, width, expanded)

    def _over_products(self, terms: Polynomial, proof: AlgebraicProof) -> Polynomial:
        for known in self._scaled:
            if built := self.bounds.sums.adopt(known.word, product := known.terms, known.proof):
                lowest = next(each for each, weight in product.items() if len(each) > 1 and weight)
                times = terms.get(lowest, 0) // product[lowest]
                terms = minus(terms, scaled(times, built.zero))
                proof.lemmas.append(built.lemma({(): times}))
        return terms

    def _congruent_dividends(self, spec: Operation) -> Iterator[Specification]:
        """In simulation."""
        kind, x, m = spec
        earlier = [part[1] for part in self._done if (part[0], part[2]) == (kind, m)]
        outputs = [] if self._outputs(x) else self._outputs(self.obligation.goal.claim)
        for y in (0, *earlier, *outputs):
            is_allowed = kind == "mod" or y == 0 or min(bounds(x)[0], bounds(y)[0]) >= 0
            differs = Operation("<", 0, ("mod", ("+", x, ("-", y)), m))
            cases = zip(self._trials.meet_condition, self._trials.values(differs, 1), strict=True)
            if is_allowed and not any(counts and wrong for counts, wrong in cases):
                yield y

    def _argument_for(
        self, difference: Polynomial, m: int, outputs: list[Operation]
    ) -> tuple[object, Polynomial, AlgebraicProof]:
        """The last arguments of the step. The difference is a multiple of one output, and more."""
        difference = self._over_products(difference, proof := AlgebraicProof())
        if not any(weight % m for weight in difference.values()):
            return None, {}, proof
        for word in map(self.exact, outputs):
            factor = difference.get((word.row[0],), 0) % m
            if math.gcd(factor, m) == 1:
                target = minus(word.terms, scaled(pow(factor, -1, m), difference))
                target = {monomial: weight % m for monomial, weight in target.items() if weight % m}
                if word.wires.isdisjoint(w for monomial in target for w in monomial):
                    return self._reduced(word, target, factor, m, proof)
        raise Stopped("the dividends do not differ by a multiple of one output")

    def _reduced(
        self, word: NumberFact, target: Polynomial, factor: int, m: int, proof: AlgebraicProof
    ) -> tuple[object, Polynomial, AlgebraicProof]:
        with self.search.running("reductions", "adders"):
            self._bound_words({wire for monomial in target for wire in monomial})
            target = self._without_inverters(target, factor, proof)
            words = [product.word for product in self.proved_words]
            words += [self.exact(part).row for part in self._inputs()]
            reducer = Reducer(self.obligation, self.search, self.bounds, target, words, m)
            bits = [wire for wire in word.row if wire != self.network.zero]
            found = reducer.congruence(list(dict.fromkeys(bits)), word.terms)
        self.congruences.append(found)
        proof.lemmas += [
            Lemma(scaled(factor, old.multiplier), old.modulus, old.zero, old.proof)
            for old in found.lemmas
        ]
        return found.units.step, scaled(factor, found.zeros), proof

    def _without_inverters(
        self, target: Polynomial, factor: int, proof: AlgebraicProof
    ) -> Polynomial:
        """The design's adders are seen to read what is under those."""
        network, expansions = self.network, Expansions(proof)
        for monomial in [each for each in target if len(each) == 1 and network.is_trivial[each[0]]]:
            leaves, weight = network.fanins[monomial[0]], target.pop(monomial)
            subcircuit, wires = cell_between(network, monomial, leaves)
            expansion = expansions.of(subcircuit, len(leaves))
            expansions.post(expansion, factor * weight, wires)
            target = plus(target, scaled(weight, renumbered(expansion.terms, wires)))
        return target

    def _bound_words(self, wires: set[int]) -> None:
        """The products and the inputs that have those wires."""
        for product in reversed(self.proved_words):
            if not wires.isdisjoint(product.word) and self._bounded.isdisjoint(product.word[:1]):
                self._bounded.update(product.word)
                self.bounds.bound_product(product)
                self.bounds.cut_points.update(wires.intersection(product.word))
        for part in self._inputs():
            if part[0] == "unsigned":
                word = tuple(self.exact(part).row[:-1])
                if not wires.isdisjoint(word) and self._bounded.isdisjoint(word[:1]):
                    self._bounded.update(word)
                    self.bounds.bound_word(word)


def _without_constants(spec: Specification) -> Specification:
    while isinstance(spec, Operation) and spec[0] == "*" and not is_product(spec):
        spec = max(spec[1:], key=depth)
    return spec


def _ample_width(spec: Specification) -> int:
    return exact_width(spec)[0] + 2
