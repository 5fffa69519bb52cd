"""Linear arithmetic: decides a comparison from assumptions, types and :LINEAR rules."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cache

from rp_engine.budgets import LINEAR_ATOMS, LINEAR_GAPS, LINEAR_PRODUCTS, LINEAR_ROWS
from rp_engine.proof.layout import NO_STEP, StepId
from rp_engine.reasoning import masks
from rp_engine.reasoning.assumptions import AssumptionIndex
from rp_engine.reasoning.bounds import Bound, Bounds
from rp_engine.reasoning.catalog import Catalog
from rp_engine.reasoning.elimination import CONSTANT, Rational, combine, contradiction, least_value
from rp_engine.reasoning.intervals import Intervals
from rp_engine.reasoning.lemmas import Lemmas
from rp_engine.reasoning.types import Types
from rp_engine.rewriting.rewriter import Rewriter
from rp_engine.term.atoms import acl2
from rp_engine.term.layout import EQUAL, LESS, NIL, NO_NODE, PLUS, SLOT, Node, T
from rp_engine.term.order import precedes
from rp_engine.term.values import plain_number
from rp_engine.term.walk import substitute

# How many :LINEAR rules may lead from one atom to the next, and how deep they may nest in each
# other's hypotheses.
RULE_ROUNDS, MAX_NESTING = 3, 3
HYPOTHESES_PART = 4


@dataclass
class Facts:
    """What bears on some atoms."""

    bounds: list[Bound] = field(default_factory=list)
    # Equations that are false.
    gaps: list[StepId] = field(default_factory=list)
    # Some are products or powers, which have not been bounded.
    nonlinear: bool = False


class Linear:
    def __init__(self, rewriter: Rewriter, lemmas: Lemmas, catalog: Catalog, types: Types) -> None:
        self.rewriter = rewriter
        self.terms = rewriter.terms
        self.steps = rewriter.steps
        self.lemmas = lemmas
        self.catalog = catalog
        self.types = types
        self.bounds = Bounds(lemmas, types)
        self.intervals = Intervals(lemmas, types)
        self.numberp = self.terms.atom(acl2("acl2-numberp"))
        self.index = AssumptionIndex(types.assumptions, self._atoms_of_fact)
        # Bounds of an atom or of an assumption, for one epoch.
        self.epoch = types.assumptions.epoch()
        self.of_atom: dict[Node, list[Bound]] = {}
        self.of_fact: dict[StepId, list[Bound]] = {}
        self.of_product: dict[Node, list[Bound]] = {}
        self.context = self.steps.context
        self.pending: set[Node] = set()
        # The products whose operands are being bounded, innermost last.
        self.products: list[Node] = []
        self.products_bounded = 0

    def _atoms(self, test: Node) -> list[Node]:
        return [a for a in self.bounds.difference(*self.terms.arguments(test)) if a != CONSTANT]

    def _atoms_of_fact(self, fact: StepId) -> list[Node]:
        test = self.steps.left(fact)
        head = self.terms.head(test)
        # The context has each equation both ways round.
        if head == LESS or (head == EQUAL and precedes(self.terms, *self.terms.arguments(test))):
            return self._atoms(test)
        return []

    def decide(self, test: Node) -> StepId:
        """For a call of `<` or EQUAL: a step to T or NIL, or NO_STEP."""
        is_less, (left, right) = self.terms.head(test) == LESS, self.terms.arguments(test)
        if not is_less and not any(map(self._is_arithmetic, (left, right))):
            return NO_STEP
        for facts in self._facts(self._atoms(test)):
            if is_less:
                step = self._show(test, True, facts) or self._show(test, False, facts)
            else:
                step = self._show(test, False, facts) or self._show_equal(left, right, facts)
            if step:
                return step
        return NO_STEP

    def signs(self, node: Node) -> list[StepId]:
        """What follows for `(< node 0)` and `(< 0 node)`."""
        if not self._is_arithmetic(node):
            return []
        zero = self.terms.atom(0)
        tests = [self.terms.binary(LESS, node, zero), self.terms.binary(LESS, zero, node)]
        found: dict[Node, StepId] = {}
        for facts in self._facts(self._atoms(tests[0])):
            for test in tests:
                step = found.get(test) or self._show(test, True, facts)
                found[test] = step or self._show(test, False, facts)
        return list(filter(None, found.values()))

    def _is_arithmetic(self, node: Node) -> bool:
        if self.terms.is_constant(node):
            return masks.within(self.types.of(node).mask, masks.NUMBER)
        if self.bounds.operands(node) or self.intervals.is_bounded(node):
            return True
        if any(self.terms.head(self.steps.left(f)) == LESS for f in self.index.about(node)):
            return True
        return self.terms.head(node) > 0 and bool(self.catalog.runes(self.terms.head(node)).linear)

    def _numbers(self, left: Node, right: Node) -> list[StepId]:
        facts = [self.types.proves(self.numberp, side) for side in (left, right)]
        return facts if all(facts) else []

    def _show_equal(self, left: Node, right: Node, facts: Facts) -> StepId:
        numbers = self._numbers(left, right)
        tests = [self.terms.binary(LESS, left, right), self.terms.binary(LESS, right, left)]
        # One of the two is often false by its type alone, and its proof would be wasted.
        if not numbers or not all(self._is_refutable(test, facts) for test in tests):
            return NO_STEP
        first = self._show(tests[0], False, facts)
        second = first and self._show(tests[1], False, facts)
        return second and self.lemmas.derive(
            "equal-when-neither-is-less", [first, second, *numbers]
        )

    def _is_refutable(self, test: Node, facts: Facts) -> bool:
        bounds = self.bounds.of(test, True, NO_STEP) + facts.bounds
        return bool(self._conflict(bounds) or self._fatal_gap(bounds, facts.gaps))

    def _may_eliminate(self, rows: int) -> bool:
        return self.rewriter.budget.allows(rows, LINEAR_ROWS)

    def _conflict(self, bounds: list[Bound]) -> list[tuple[Rational, Bound]]:
        rows = [(bound.polynomial, bound.strict) for bound in bounds]
        weights = contradiction(rows, self._may_eliminate)
        return [(weight, bounds[position]) for position, weight in weights.items()]

    def _show(self, test: Node, truth: bool, facts: Facts) -> StepId:
        """Supposes the other truth, and refutes it."""
        supposed = self.bounds.of(test, not truth, NO_STEP)
        weighted = self._conflict(supposed + facts.bounds)
        gap = NO_STEP if weighted else self._fatal_gap(supposed + facts.bounds, facts.gaps)
        if not weighted and not gap:
            return NO_STEP
        fact = self.steps.open_context(test, not truth)
        context = self.steps.context
        if gap:
            within = Facts([bound._replace(fact=fact) for bound in supposed] + facts.bounds)
            self._close_gap(gap, within)
            weighted = self._conflict(within.bounds)
        absurdity = self.bounds.absurdity(weighted, fact) if weighted else NO_STEP
        self.steps.close_context()
        return absurdity and self.rewriter.connectives.refuted(test, truth, context, absurdity)

    def _fatal_gap(self, bounds: list[Bound], gaps: list[StepId]) -> StepId:
        """A false equation whose sides the bounds make equal."""
        for gap in gaps:
            sides = self.terms.arguments(self.steps.left(gap))
            tests = (self.terms.call(LESS, pair) for pair in (sides, sides[::-1]))
            if all(self._conflict(self.bounds.of(test, True, NO_STEP) + bounds) for test in tests):
                return gap
        return NO_STEP

    def _facts(self, atoms: list[Node]) -> Iterator[Facts]:
        """First without the bounds of products, which cost much and are seldom needed."""
        plain = self._gather(atoms)
        yield plain
        if plain.nonlinear and self._may_bound_products():
            more = self._gather(atoms, nonlinear=True)
            if len(more.bounds) > len(plain.bounds):
                yield more

    def _gather(self, atoms: list[Node], nonlinear: bool = False) -> Facts:
        """All that is linked to the atoms."""
        facts, seen = Facts(), set()
        rounds = dict.fromkeys(atoms, 0)
        waiting = list(rounds)
        for atom in waiting:
            if not self.rewriter.budget.allows(len(waiting), LINEAR_ATOMS):
                break
            found = (
                [(1, bound) for bound in self._of_atom(atom)] if rounds[atom] < RULE_ROUNDS else []
            )
            if self.intervals.is_bounded(atom):
                facts.nonlinear = not nonlinear
                found += [(0, bound) for bound in self._of_product(atom)] if nonlinear else []
            for fact in self.index.about(atom):
                if fact not in seen:
                    seen.add(fact)
                    found += [(0, bound) for bound in self._of_fact(fact)]
                    if not self._of_fact(fact):
                        facts.gaps.append(fact)
            for cost, bound in found:
                facts.bounds.append(bound)
                for other in bound.polynomial:
                    if other != CONSTANT and other not in rounds:
                        rounds[other] = rounds[atom] + cost
                        waiting.append(other)
        self._close_gaps(facts, rounds)
        return facts

    def _close_gaps(self, facts: Facts, atoms: dict[Node, int]) -> None:
        """Where `x` is at least `y` and is not `y`, it is more."""
        gaps = [g for g in facts.gaps if all(a in atoms for a in self._atoms(self.steps.left(g)))]
        gaps = [g for g in gaps if self._numbers(*self.terms.arguments(self.steps.left(g)))]
        if not self.rewriter.budget.allows(len(gaps), LINEAR_GAPS):
            gaps = gaps[-self.rewriter.budget.size(LINEAR_GAPS) :]
        facts.gaps = []
        while facts.bounds and (closed := [gap for gap in gaps if self._close_gap(gap, facts)]):
            gaps = [gap for gap in gaps if gap not in closed]
        facts.gaps = gaps

    def _close_gap(self, gap: StepId, facts: Facts) -> bool:
        sides = self.terms.arguments(self.steps.left(gap))
        for left, right in (sides, sides[::-1]):
            unequal = self.rewriter.context.known(self.terms.binary(EQUAL, left, right))
            if unequal and self.steps.right(unequal) == NIL:
                if step := self._show(self.terms.binary(LESS, left, right), False, facts):
                    premises = [step, unequal, *self._numbers(left, right)]
                    facts.bounds += self._of_step(
                        self.lemmas.derive("less-when-not-equal", premises)
                    )
                    return True
        return False

    def _refresh(self) -> None:
        now = self.types.assumptions.epoch()
        if now != self.epoch or not self.steps.is_open(self.context):
            self.epoch, self.of_atom, self.of_fact, self.of_product = now, {}, {}, {}
        self.context = self.steps.context

    def _of_step(self, fact: StepId) -> list[Bound]:
        return self.bounds.of(self.steps.left(fact), self.steps.right(fact) != NIL, fact)

    def _of_fact(self, fact: StepId) -> list[Bound]:
        self._refresh()
        if fact not in self.of_fact:
            self.of_fact[fact] = self._of_step(fact)
        return self.of_fact[fact]

    def _of_atom(self, atom: Node) -> list[Bound]:
        self._refresh()
        if atom in self.of_atom:
            return self.of_atom[atom]
        facts = self._by_type(atom) + self.rewriter.context.side_conditions(atom)
        complete = atom not in self.pending and len(self.pending) < MAX_NESTING
        if complete and self.terms.head(atom) > 0:
            self.pending.add(atom)
            facts += self._by_rules(atom)
            self.pending.remove(atom)
        bounds = [bound for fact in facts if self._compares(fact) for bound in self._of_step(fact)]
        self._refresh()
        if complete:
            self.of_atom[atom] = bounds
        return bounds

    def _of_product(self, atom: Node) -> list[Bound]:
        """A product is bounded from smaller ones only, so that none leads back to itself."""
        self._refresh()
        if self.products and not precedes(self.terms, atom, self.products[-1]):
            return []
        if atom in self.of_product:
            return self.of_product[atom]
        if not self._may_bound_products():
            return []
        self.products_bounded += 1
        self.rewriter.budget.tick()
        self.products.append(atom)
        facts = self.intervals.facts(atom, cache(self.limit), cache(self.decide))
        self.products.pop()
        bounds = [bound for fact in facts for bound in self._of_step(fact)]
        self._refresh()
        self.of_product[atom] = bounds
        return bounds

    def _may_bound_products(self) -> bool:
        """The hypotheses of rules get a small part of the budget, so that the goal has the rest."""
        budget = self.rewriter.budget
        if self.rewriter.backchainer.depth:
            return self.products_bounded < budget.size(LINEAR_PRODUCTS) // HYPOTHESES_PART
        return budget.allows(self.products_bounded + 1, LINEAR_PRODUCTS)

    def limit(self, node: Node, upper: bool) -> Node:
        """The tightest constant bound of a rational term, or NO_NODE."""
        sign = -1 if upper else 1
        polynomial = combine(sign, self.bounds.polynomial(node), 0, {})
        facts = self._gather([atom for atom in polynomial if atom != CONSTANT], nonlinear=True)
        rows = [(bound.polynomial, bound.strict) for bound in facts.bounds]
        least = least_value(polynomial, rows, self._may_eliminate)
        if least is None:
            return NO_NODE
        is_integer = masks.within(self.types.of(node).mask, masks.INTEGER)
        return self.terms.atom(plain_number(sign * (math.ceil(least) if is_integer else least)))

    def _compares(self, fact: StepId) -> bool:
        head = self.terms.head(self.steps.left(fact)) if fact else NIL
        return head in (LESS, EQUAL) and self.steps.right(fact) in (T, NIL)

    def _by_type(self, atom: Node) -> list[StepId]:
        mask = self.types.of(atom).mask
        if mask & masks.COMPLEX:
            return []
        zero, one = self.terms.atom(0), self.terms.atom(1)
        tests = []
        if not mask & masks.NEGATIVE:
            positive = masks.within(mask, masks.POSITIVE)
            tests.append(
                (one, atom)
                if mask == masks.ABOVE_ONE
                else (zero, atom)
                if positive
                else (atom, zero)
            )
        if not mask & masks.POSITIVE:
            tests.append((atom, zero) if masks.within(mask, masks.NEGATIVE) else (zero, atom))
        elif mask & masks.POSITIVE == masks.ONE:
            tests.append((one, atom))
        return [self.types.settle(self.terms.binary(LESS, *test)) for test in tests]

    def _by_rules(self, atom: Node) -> list[StepId]:
        rewriter, steps = self.rewriter, self.steps
        facts = []
        for rule in self.catalog.runes(self.terms.head(atom)).linear:
            rewriter.backchainer.depth += 1
            fact = self.lemmas.citer.instantiate(rewriter, rule, atom)
            if fact and rule.theorem is not None:
                marks = rule.theorem.left
                if not steps.is_iff(fact) and rule.theorem.right != NIL:
                    fact = rewriter.connectives.equality(fact)
                    marks = self.terms.binary(EQUAL, marks, rule.theorem.right)
                facts.append(
                    steps.transfer(
                        fact, self._normalize_sides(steps.left(fact), marks, rule.pattern)
                    )
                )
            rewriter.backchainer.depth -= 1
        return facts

    def _normalize_sides(self, test: Node, marks: Node, trigger: Node) -> StepId:
        """The trigger is in normal form already."""
        terms = self.terms
        done = terms.unary(SLOT, 0)
        marks = substitute(terms, marks, {}, lambda call: done if call == trigger else call)
        return self.rewriter.rewrite_arguments(test, False, marks)

    def absurdity(self) -> StepId:
        """If the assumptions conflict."""
        for facts in self._facts(list(self.index.current())):
            if weighted := self._conflict(facts.bounds):
                return self.bounds.absurdity(weighted, NO_STEP)
        return NO_STEP

    def equation(self, fact: StepId) -> StepId:
        """If an assumed comparison can hold only at its very limit, the equation that says so."""
        terms, test = self.terms, self.steps.left(fact)
        if terms.head(test) != LESS or not self._atoms(test) or self._of_fact(fact)[0].strict:
            return NO_STEP
        left, right = terms.arguments(test)
        if self.steps.right(fact) != NIL:
            low, high = self.bounds.number(left), self.bounds.number(right)
            if high is not None:
                right = terms.atom(high - 1)
            else:
                left = (
                    terms.binary(PLUS, terms.atom(1), left) if low is None else terms.atom(low + 1)
                )
        if self.rewriter.context.known(terms.binary(EQUAL, right, left)):
            return NO_STEP
        return self._show_equal(right, left, self._gather(self._atoms(test)))
