"""Finds one product in two places of a network, when the claim names none.

That is so for a design and its reference, or for a design that compares two multipliers. The
polynomial is guessed, and the algebra then proves each copy of it.
"""

import itertools
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from rp_bridge.hardware import budgets
from rp_bridge.hardware.design.specification import Specification, parts, slices
from rp_bridge.hardware.network.live import LiveLogic, live_logic
from rp_bridge.hardware.network.obligation import WordEquation
from rp_bridge.hardware.network.polynomial import Polynomial, plus, reduced, scaled, times
from rp_bridge.hardware.network.words import SignedWord, simulated_sum, word_polynomial
from rp_bridge.hardware.passes.bdd.fitting import interpolated
from rp_bridge.hardware.passes.words.equalities import ProvedWord, word_or_twin
from rp_bridge.hardware.passes.words.locating import Locator
from rp_bridge.hardware.passes.words.numbers import equal_words
from rp_bridge.hardware.passes.words.planner import Planner
from rp_bridge.hardware.search import Stopped
from rp_bridge.hardware.steps import Clauses

HAS_PRODUCT = "a product was seen"
"""A key of the obligation's `tried`."""


class _Guess(NamedTuple):
    product: Polynomial
    factors: Sequence[SignedWord]
    targets: list[int]
    """The simulated values of its bits."""
    sign: int = 1
    addend: Polynomial = {}

    @property
    def terms(self) -> Polynomial:
        return plus(scaled(self.sign, self.product), self.addend)


def compared_words(goal: WordEquation) -> list[tuple[Specification, Specification]]:
    """The sides of each equation that has outputs on both."""

    def has_outputs(side: Specification) -> bool:
        return any(part[1] in goal.outputs for part in slices(side))

    equations = (part[1:] for part in parts(goal.claim) if part[0] == "=")
    return [sides for sides in equations if all(map(has_outputs, sides))]


class CopyFinder:
    def __init__(self, planner: Planner) -> None:
        self._planner, self._obligation, self._search = planner, planner.obligation, planner.search
        self._network, self._live = planner.network, live_logic(planner.obligation)
        trials, self._locator = planner.without_condition
        self._simulation = trials.simulation

    def equalities(self) -> Iterator[Clauses]:
        """The planner's `proved_words` gains the words that they are about."""
        if not (compared := compared_words(self._obligation.goal)):
            for guess in itertools.chain.from_iterable(self._products()):
                copies = self._locator.copies(
                    guess.targets[: sum(len(x) for x, _ in guess.factors)]
                )
                yield from self._equate(guess, [[copy] for copy in copies] * (len(copies) > 1))
            return
        open_pairs = []
        for sides in compared:
            found, is_whole = self._polynomial_lanes(sides)
            yield from found
            open_pairs += [sides] * (not is_whole)
        locators = [self._side(specs) for specs in zip(*open_pairs, strict=True)]
        for guesses in self._products() if locators else ():
            if best := self._best(guesses, locators):
                yield from self._equate(
                    best, [each.longest(best.targets, best.terms) for each in locators]
                )

    def _side(self, specs: Sequence[Specification]) -> Locator:
        view, goal = self._live.view, self._obligation.goal
        wires = {w for wire in view.cone(goal.wires(*specs)) for w in view.cell_outputs(wire)}
        return Locator(self._network, LiveLogic(view, wires), self._simulation, self._search)

    def _guess(self, terms: Polynomial, factors: Sequence[SignedWord], width: int) -> _Guess:
        self._search.tick()
        addends = [(weight, self._simulation.where_all(term)) for term, weight in terms.items()]
        return _Guess(terms, factors, simulated_sum(addends, width, self._simulation.ones))

    def _operands(self) -> list[list[int]]:
        ports = (list(self._network.port_wires(n)) for n in range(len(self._network.inputs)))
        wide = [
            port
            for port in ports
            if len(self._live.wires.intersection(port)) >= budgets.NARROWEST_OPERAND
        ]
        return [
            list(map(self._planner.settled, port)) for port in wide[-budgets.GUESSED_OPERANDS :]
        ]

    def _products(self) -> Iterator[list[_Guess]]:
        """Of each two inputs, with each choice of their signs."""
        for pair in itertools.combinations_with_replacement(self._operands(), 2):
            width = sum(map(len, pair)) + budgets.SPARE_CARRIES
            signs = itertools.product((False, True), repeat=2)
            choices = [list(map(SignedWord, pair, each)) for each in signs]
            polynomials = ([word_polynomial(self._network, *x) for x in xs] for xs in choices)
            yield [
                self._guess(times(*each), factors, width)
                for each, factors in zip(polynomials, choices, strict=True)
            ]

    def _best(self, guesses: list[_Guess], locators: list[Locator]) -> _Guess | None:
        """The one of which both sides have the highest bit. One may have added to it already."""

        def reach(guess: _Guess) -> int:
            return min(locator.reach(guess.targets) for locator in locators)

        seen = max(locator.reach(guess.targets) for guess in guesses for locator in locators)
        if seen < budgets.FEWEST_COPIED_BITS:
            return None
        self._obligation.tried[HAS_PRODUCT] = True
        if reach(best := max(guesses, key=reach)) < len(best.targets) - budgets.SPARE_CARRIES:
            sums = [each for guess in guesses for each in self._with_an_addend(guess)]
            best = max([best, *sums], key=reach)
        return best if reach(best) >= budgets.FEWEST_COPIED_BITS else None

    def _with_an_addend(self, guess: _Guess) -> Iterator[_Guess]:
        """A rounding constant, or another input."""
        simulation, width = self._simulation, len(guess.targets)
        addends: list[Polynomial] = [
            {(): 1 << place} for place in range(width - budgets.SPARE_CARRIES)
        ]
        for operand, signed in itertools.product(self._operands(), (False, True)):
            addends.append(word_polynomial(self._network, operand, signed))
        for sign, addend in itertools.product((1, -1), addends):
            self._search.tick()
            rows = [(sign << place, bit) for place, bit in enumerate(guess.targets)]
            rows += [(weight, simulation.where_all(term)) for term, weight in addend.items()]
            targets = simulated_sum(rows, width, simulation.ones)
            yield guess._replace(targets=targets, sign=sign, addend=addend)

    def _polynomial_lanes(self, sides: Sequence[Specification]) -> tuple[list[Clauses], bool]:
        """Where the words themselves are of degree two, as a sum of products of any slices is.

        Also says whether that covers all their bits.
        """
        found, view = list[Clauses](), self._live.view
        words = (self._planner.exact(side).row for side in sides)
        first, second = (list(row[:-1] if row[-1] == view.zero else row) for row in words)
        if max(*first, *second, 0) >= len(self._simulation.values):
            return found, False  # The claim computes with them.
        leaves = sorted(
            w for w in view.cone(first) if w < view.input_bits and not view.is_trivial[w]
        )
        while min(len(first), len(second)) >= budgets.FEWEST_COPIED_BITS:
            value = interpolated(
                view, word_polynomial(view, first), leaves, len(first), budgets.INTERPOLATED_INPUTS
            )
            guess = self._guess(value, (), len(first))
            agreeing = (
                self._simulation.of(w) == t for w, t in zip(first, guess.targets, strict=True)
            )
            count = min(len(second), sum(1 for _ in itertools.takewhile(bool, agreeing)))
            terms = reduced(value, count)
            if count < budgets.FEWEST_COPIED_BITS or max(map(len, terms), default=0) < 2:
                return found, False
            self._obligation.tried[HAS_PRODUCT] = True
            lanes = list(
                self._equate(guess._replace(product=terms), [[first[:count]], [second[:count]]])
            )
            if not lanes:
                return found, False
            found, first, second = [*found, *lanes], first[count:], second[count:]
        return found, not first

    def _equate(self, guess: _Guess, places: Sequence[Iterable[list[int]]]) -> Iterator[Clauses]:
        """Each place has its candidates for a word."""
        found = list(filter(None, (self._proved(guess, words) for words in places)))
        self._planner.proved_words += found * (len(found) > 1)
        for first, second in itertools.pairwise(found):
            count = min(len(first.word), len(second.word))
            words = first.word[:count], second.word[:count]
            yield equal_words(self._obligation, *words, second.proof, (first.terms, first.proof))

    def _proved(self, guess: _Guess, candidates: Iterable[list[int]]) -> ProvedWord | None:
        terms = guess.terms
        leaves = {wire for monomial in terms for wire in monomial}
        words = [list(map(self._network.wire_for, literals)) for literals in candidates]
        # A wrong candidate takes long to fail, and the right one is often proved at once.
        for budget in (budgets.GLANCE_SECONDS, budgets.SECONDS)[len(words) == 1 :]:
            for word in words:
                try:
                    with self._search.timed(budget, len(self._network)):
                        twin = word_or_twin(
                            self._obligation, word, terms.copy, leaves, self._search
                        )
                    return ProvedWord(twin.word, terms, twin.proof, guess.factors, twin.link)
                except Stopped as failure:
                    self._planner.failures += [failure] * (budget is budgets.SECONDS)
        return None
