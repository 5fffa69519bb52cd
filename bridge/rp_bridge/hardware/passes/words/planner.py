"""Gives the hard parts of a specification words that the design has, which the algebra proves.

Products are hard for a SAT solver, and so are long sums. What the specification does with them,
the design may do in its own way, and the solver compares the two.
"""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cached_property

from rp_bridge.hardware import budgets
from rp_bridge.hardware.design.specification import (
    ARITHMETIC,
    Operation,
    Specification,
    exact_width,
    kind_of,
    parts,
    slices,
)
from rp_bridge.hardware.network.live import live_logic
from rp_bridge.hardware.network.network import wire_of
from rp_bridge.hardware.network.obligation import Obligation, WordEquation
from rp_bridge.hardware.network.polynomial import Polynomial, minus, reduced, signed_digits
from rp_bridge.hardware.network.simulation import transpose
from rp_bridge.hardware.network.trials import Trials
from rp_bridge.hardware.network.words import SignedWord, word_polynomial
from rp_bridge.hardware.passes.rebuilding.rebuilding import Twin
from rp_bridge.hardware.passes.words.blasting import Blaster, is_product
from rp_bridge.hardware.passes.words.circuits import CircuitBuilder
from rp_bridge.hardware.passes.words.equalities import ProvedWord, word_or_twin, word_proof
from rp_bridge.hardware.passes.words.factors import factor_words, in_design_wires
from rp_bridge.hardware.passes.words.locating import Locator
from rp_bridge.hardware.passes.words.numbers import NumberFact, equal_words
from rp_bridge.hardware.passes.words.uses import product_guards
from rp_bridge.hardware.proof.algebraic import AlgebraicProof
from rp_bridge.hardware.search import Search, Stopped
from rp_bridge.hardware.steps import Clauses


def partial_products(spec: Specification) -> int:
    """Of its largest product."""
    products = filter(is_product, parts(spec))
    return max((exact_width(x)[0] * exact_width(y)[0] for _, x, y in products), default=0)


def _summed(spec: Operation) -> set[Operation]:
    """The sums and products within a sum, down to the first operators of other kinds."""
    found, pending = set[Operation](), list(spec.operands)
    while pending:
        part = pending.pop()
        if isinstance(part, Operation) and part[0] in ARITHMETIC and part not in found:
            found.add(part)
            pending += part.operands
    return found


def _addends(spec: Specification, known: dict[Specification, int]) -> int:
    """How many rows its adders have, at most. `known` has that for some parts."""
    if isinstance(spec, int) or spec[0] not in ARITHMETIC:
        return int(isinstance(spec, Operation))
    if spec not in known:
        counts = [_addends(operand, known) for operand in spec[1:]]
        digits = [len(list(signed_digits(x))) for x in spec[1:] if isinstance(x, int)]
        if is_product(spec):
            known[spec] = min(exact_width(operand)[0] for operand in spec[1:])
        else:
            known[spec] = sum(counts) * (max(digits, default=1) if spec[0] == "*" else 1)
    return known[spec]


class Planner(Blaster):
    """It looks for the largest words that the design has or, with `products_only`, for products.

    If it `completes`, it builds the top of a product of which the design has only the low bits.
    """

    may_rebuild = True
    """Then one of its `proved_words` may be a twin's."""

    def __init__(
        self,
        obligation: Obligation[WordEquation],
        search: Search,
        products_only: bool = False,
        completes: bool = False,
    ) -> None:
        super().__init__(obligation, search)
        self._products_only, self._completes = products_only, completes
        self.proved_words: list[ProvedWord] = []
        self.links: list[Clauses] = []
        """That the low bits of each product that it has completed are the design's."""
        self._located: dict[tuple[Specification, int], NumberFact | None] = {}
        self._added_up: set[int] = set()
        """The bits of its words that the design lacks, and that we have added up from its wires."""
        self.failures: list[Stopped] = []

    @property
    def found(self) -> list[NumberFact]:
        return [fact for fact in self._located.values() if fact]

    def cut_points(self) -> set[int]:
        """The words that it has found. Where the design has a carry-save pair instead, that."""
        network, words = self.network, {wire for fact in self.found for wire in fact.wires}
        words.update(wire for each in self.proved_words for wire in each.wires)
        if self._added_up:
            pairs = self.without_condition[1].design_wires_under(self._added_up)
            words = words - self._added_up - network.determined_by(pairs) | pairs
        return words - {*self.obligation.merged, network.zero, network.one}

    def _sighting(self, obligation: Obligation[WordEquation]) -> tuple[Trials, Locator]:
        trials = Trials(obligation)
        return trials, Locator(self.network, live_logic(obligation), trials.simulation, self.search)

    @cached_property
    def _with_condition(self) -> tuple[Trials, Locator]:
        return self._sighting(self.obligation)

    @cached_property
    def without_condition(self) -> tuple[Trials, Locator]:
        """Under the condition, wires look like a product's that are so only under it."""
        obligation, network = self.obligation, self.network
        fixed = [
            wire if literal == network.one else ~wire
            for wire, literal in obligation.merged.items()
            if wire < network.input_bits and literal in (network.zero, network.one)
        ]
        assumed = [*obligation.assumed, *fixed]
        return self._sighting(replace(obligation, assumed=assumed, examples=()))

    def _views(self) -> Iterator[tuple[Trials, Locator]]:
        yield self.without_condition
        if self.obligation.goal.condition != 1 or self.obligation.assumed_logic:
            yield self._with_condition

    def _sightings(self, spec: Operation, width: int) -> Iterator[tuple[Locator, list[int]]]:
        """Each with the simulated values of the bits."""
        for trials, locator in self._views():
            yield locator, transpose(trials.values(spec, width), width)

    def _over_design_wires(self, spec: Operation, width: int) -> NumberFact:
        """Its polynomial, with the design's wires for the words that we have had to build."""
        whole = self.polynomial(spec, width, expanded=True)
        if not (is_product(spec) and any(map(self._is_ours, whole.wires))):
            return whole
        count = min(width, whole.exact_width)
        for trials, locator in self._views():
            if cone := locator.cone_of(transpose(trials.values(spec, count), count)):
                break
        for word in factor_words(spec, self._words.__contains__):
            if same := in_design_wires(self, self._words[word], trials, locator, cone):
                self.learn(same)
                self._sums.clear()
        return self.polynomial(spec, width, expanded=True)

    def _candidates(self, spec: Operation, width: int, terms: Polynomial) -> Iterator[list[int]]:
        for locator, targets in self._sightings(spec, width):
            yield from locator.candidates(targets, terms)

    def in_design(self, spec: Operation, width: int) -> NumberFact | None:
        sizes = [exact_width(operand)[0] for operand in spec[1:]]
        is_hard = is_product(spec) and sizes[0] * sizes[1] > budgets.SMALL_PRODUCT
        words: dict[Specification, int] = {x: 1 for x in _summed(spec) if self.has_word(x, width)}
        is_long = not self._products_only and _addends(spec, words) >= budgets.HARD_SUM
        if not (is_hard or is_long and not is_product(spec)) or is_hard and self._is_idle(spec):
            return None
        if (spec, width) not in self._located:
            self._located[spec, width] = self._locate(spec, width)
        if is_hard and not self._located[spec, width]:
            raise Stopped("no wires were found that hold a product of the specification")
        return self._located[spec, width]

    def _is_ours(self, wire: int) -> bool:
        return wire >= self.network.input_bits and self.without_condition[1].is_ours(wire)

    def _is_idle(self, product: Operation) -> bool:
        """Whether it is ignored or 0 in the case at hand. Then it is no trouble to the solver."""
        if not self.obligation.assumed_logic:
            return False
        *_, matters = product_guards(self.obligation.goal.claim, product)
        return not any(self._with_condition[0].values(matters, 1))

    def _locate(self, spec: Operation, width: int) -> NumberFact | None:
        whole = self._over_design_wires(spec, width)
        width = min(width, whole.exact_width)
        if whole.least == whole.greatest or len(whole.wires) < budgets.NARROWEST_OPERAND:
            return self.built(self.polynomial(spec, width), width) if is_product(spec) else None
        if ours := set(filter(self._is_ours, whole.wires)):
            if not all(map(ours.isdisjoint, reduced(whole.terms, width))):
                return None  # No word of the design depends on those.
        candidates = self._candidates(spec, width, whole.terms)
        if is_product(spec) and max(whole.wires) >= self.network.input_bits:
            locator = self.without_condition[1]
            roots = self.obligation.goal.wires(self.obligation.goal.claim)
            candidates = iter(sorted(candidates, key=lambda word: locator.left_by(word, roots)))
        for word in candidates:
            try:
                fact = self._as_word(whole, word)
            except Stopped as failure:
                self.failures.append(failure)
                continue
            if self._is_ours(wire_of(word[-1])):
                self._added_up.update(filter(self._is_ours, fact.wires))
            return fact
        return self._with_own_top(spec, whole, width) if is_product(spec) else None

    def _with_own_top(self, spec: Operation, whole: NumberFact, width: int) -> NumberFact | None:
        """The design may have only low bits, if the others cancel in the claim."""
        locator, targets = next(self._sightings(spec, width))
        count = locator.reach(targets)
        if not (self._completes and budgets.FEWEST_COPIED_BITS <= count < width):
            return None
        for literals in locator.candidates(targets[:count], whole.terms):
            word = tuple(map(self.network.wire_for, literals))
            try:
                twin, proof, link = self._argued(whole, word)
            except Stopped:
                continue
            builder = CircuitBuilder(self.network)
            own = builder.sum(whole.terms, width)
            common = whole.terms, builder.proof
            self.links.append(equal_words(self.obligation, own[:count], twin, proof, common))
            self.proved_words.append(ProvedWord(twin, whole.terms, proof, link=link))
            return self.proved(whole, own, builder.proof)
        return None

    def _as_word(self, x: NumberFact, literals: Sequence[int], lacking: int = 0) -> NumberFact:
        """The design may be `lacking` so many bits below those."""
        word = tuple(map(self.network.wire_for, literals))
        twin, proof, link = self._argued(x, word, lacking)
        word = (*twin[:lacking], *word)
        if is_product(x.spec) and len(word) >= x.exact_width and isinstance(x.spec, Operation):
            rows = [self._factor_row(operand, x) for operand in x.spec[1:]]
            if all(rows):
                signs = [row[-1] != self.network.zero for row in rows]
                factors = [
                    SignedWord(r if s else r[:-1], s) for r, s in zip(rows, signs, strict=True)
                ]
                self.proved_words.append(ProvedWord(twin, x.terms, proof, factors, link))
        fact = self.proved(x, twin, proof)
        return self.replaced(fact, word, link) if link else fact

    def _factor_row(self, factor: Specification, product: NumberFact) -> Sequence[int]:
        """Empty unless it is one word, of the wires in the product's polynomial."""
        if _addends(factor, {}) > 2 or any(map(is_product, parts(factor))):
            return ()
        word = self.exact(factor)
        return word.row if word.wires <= product.wires else ()

    def _argued(self, x: NumberFact, word: tuple[int, ...], lacking: int = 0) -> Twin:
        tried, key = self.obligation.tried, (x.spec, x.wires, word, lacking, self.may_rebuild)
        if key not in tried:
            try:
                tried[key] = self._argument(x, word, lacking)
            except Stopped as failure:
                tried[key] = failure
        if isinstance(tried[key], Stopped):
            raise tried[key]
        return tried[key]

    def _argument(self, x: NumberFact, word: Sequence[int], lacking: int) -> Twin:
        if not lacking and x.wires.issuperset(set(word) - {self.network.zero, self.network.one}):
            if not reduced(minus(x.terms, word_polynomial(self.network, word)), len(word)):
                return Twin(word, AlgebraicProof())
        if not self.may_rebuild:
            return Twin(word, word_proof(self.obligation, word, x.expand, x.wires, self.search))
        return word_or_twin(self.obligation, word, x.expand, x.wires, self.search, lacking)

    def equate(self, spec: Specification, high: Sequence[int], dropped: int = 0) -> None:
        """Has the algebra show that those are its bits above the dropped ones."""
        width = dropped + len(high)
        if isinstance(spec, int):
            raise Stopped("the right side is a constant")
        if spec[0] == ">>" or spec[0] in ("head", "ext") and spec[2] == width:
            return self.equate(spec[1], high, dropped + spec[2] * (spec[0] == ">>"))
        if spec[0] in ("if", "left", "right") and (same := self.defined(spec)) is not None:
            return self.equate(same, high, dropped)
        if spec[0] not in ARITHMETIC:
            raise Stopped("the right side is no polynomial")
        whole, lows = self.polynomial(spec, width, expanded=True), iter([list[int]()])
        if dropped:
            lows = self._candidates(spec, dropped, whole.terms)
        failure = Stopped(f"no wires were found for the {dropped} low bits that the shift drops")
        for low in lows:
            try:
                return self.learn(self._as_word(whole, [*low, *high]))
            except Stopped as reason:
                failure = reason
        if dropped and self.may_rebuild:
            try:
                return self.learn(self._as_word(whole, high, dropped))
            except Stopped as reason:
                failure.suspects += reason.suspects
        raise failure


def is_polynomial_equation(obligation: Obligation[WordEquation]) -> bool:
    """Whether the right side may be a polynomial, or its high part, once its tests are known."""
    right = obligation.goal.right
    while kind_of(right) in (">>", "head", "ext") and isinstance(right, Operation):
        right = right[1]
    is_decided = kind_of(right) == "if" and bool(obligation.merged)
    return bool(slices(right)) and (is_decided or kind_of(right) in (*ARITHMETIC, "left"))


def prove_by_algebra(obligation: Obligation[WordEquation], search: Search) -> Clauses:
    """The left side is a word, or a sum of words, and the right side is a polynomial."""
    goal, planner = obligation.goal, Planner(obligation, search)
    planner.equate(goal.right, planner.word(goal.left, goal.width).bits(goal.width))
    if not (denied := planner.denied_claim()).is_contradiction:
        raise Stopped("the sides agree in their low bits, but the claim says more")
    return denied
