"""Bounds a sum for the solver, by what the algebra can show to be no less than 0.

The distance to the bound is built twice: from the sum's word, and from bits with positive weights.
The algebra proves the two equal. The solver sees the first, and takes the second for any natural
number.
"""

from collections.abc import Sequence
from typing import NamedTuple

from rp_bridge.hardware import budgets
from rp_bridge.hardware.network.obligation import Obligation, WordEquation
from rp_bridge.hardware.network.polynomial import Polynomial, minus, plus, scaled, times
from rp_bridge.hardware.network.words import word_polynomial
from rp_bridge.hardware.passes.sat.solver import CircuitSolver
from rp_bridge.hardware.passes.words.equalities import ProvedWord
from rp_bridge.hardware.passes.words.substitution import BuiltSums
from rp_bridge.hardware.search import Search
from rp_bridge.hardware.steps import Clauses


class Margin(NamedTuple):
    """The greatest value of an unsigned word, less the word, is `natural` less `overflow`.

    The solver can tell that the overflow is 0.
    """

    word: Sequence[int]
    greatest: int
    natural: Polynomial
    overflow: Polynomial


class Inequalities:
    def __init__(self, obligation: Obligation[WordEquation], search: Search) -> None:
        self._obligation, self._network, self._search = obligation, obligation.network, search
        self.sums = BuiltSums(obligation, search)
        self.facts: list[Clauses] = []
        self.cut_points: set[int] = set()
        self.distances: set[int] = set()
        """The bits of those natural numbers, which are cut points too."""
        self._margins: list[Margin] = []

    def _at_least_zero(self, terms: Polynomial, natural: Polynomial) -> set[int]:
        """The two are equal, and `natural` has only positive weights. Gives its bits."""
        pair = [{m: w for m, w in each.items() if w} for each in (terms, natural)]
        width = max(sum(map(abs, each.values())) for each in pair).bit_length() + 1
        built = [self.sums.build(each, width) for each in pair]
        count = max(len(each.word) for each in built) + 1
        if equal := self.sums.equal(*(each.bits(count, self._network.zero) for each in built)):
            self.facts.append(equal)
        own = {wire for monomial in natural for wire in monomial}
        return {w for w in built[1].word if w not in own and not self._network.is_trivial[w]}

    def _margin(self, word: Sequence[int], greatest: int) -> Margin:
        network = self._network
        terms = minus({(): greatest}, word_polynomial(network, word))
        built = self.sums.build({m: w for m, w in terms.items() if w}, len(word) + 1)
        count = len(built.word) - built.is_signed
        overflow = scaled(1 << count, word_polynomial(network, built.word[count:]))
        return Margin(word, greatest, word_polynomial(network, built.word[:count]), overflow)

    def _greatest(self, word: Sequence[int]) -> int:
        """That the condition allows, or more."""
        network, greatest, prefix = self._network, 0, self._network.one
        conflicts = self._search.limit(budgets.PAIR_CONFLICTS)
        with CircuitSolver(self._obligation, self._search) as solver:
            for wire in reversed(word):
                longer = network.add("and", prefix, wire)
                is_set = solver.can_be_true(longer, conflicts) is not False
                greatest, prefix = 2 * greatest + is_set, longer if is_set else prefix
        return greatest

    def bound_word(self, word: Sequence[int]) -> None:
        """By the condition."""
        self._margins.append(self._margin(word, self._greatest(word)))

    def bound_product(self, product: ProvedWord) -> None:
        """By its operands: AB - ab = (A - a)b + A(B - b)."""
        if not product.factors or any(factor.is_signed for factor in product.factors):
            return
        if not self.sums.adopt(product.word, product.terms, product.proof):
            return
        a, b = (self._margin(x.bits, self._greatest(x.bits)) for x in product.factors)
        second, word = (word_polynomial(self._network, x) for x in (b.word, product.word))
        natural = plus(times(a.natural, second), scaled(a.greatest, b.natural))
        overflows = plus(times(a.overflow, second), scaled(a.greatest, b.overflow))
        distance = plus(minus({(): a.greatest * b.greatest}, word), overflows)
        self.cut_points |= self._at_least_zero(distance, natural)
        self._margins.append(self._margin(product.word, a.greatest * b.greatest))

    def bound_above(self, value: Polynomial, terms: Polynomial) -> None:
        """The value, of few words, is equal to those linear terms."""
        natural, slack = Polynomial(), scaled(-1, value)
        for margin in self._margins:
            word = word_polynomial(self._network, margin.word)
            ratio = min((terms.get(m, 0) // w for m, w in word.items() if m), default=0)
            if ratio > 0:
                terms = minus(terms, scaled(ratio, word))
                natural = plus(natural, scaled(ratio, margin.natural))
                slack = plus(slack, scaled(ratio, plus({(): margin.greatest}, margin.overflow)))
        for monomial, weight in terms.items():
            if weight > 0 or not monomial:
                slack[()] = slack.get((), 0) + weight
            if monomial and weight:
                wire = self._network.wire_for(~monomial[0]) if weight > 0 else monomial[0]
                natural[wire,] = natural.get((wire,), 0) + abs(weight)
        self.distances |= self._at_least_zero(slack, natural)
