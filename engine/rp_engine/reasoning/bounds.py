"""Terms as linear polynomials, comparisons as bounds, and the proof that some bounds conflict.

rules/linear.lisp has the lemmas.
"""

from collections.abc import Iterable
from fractions import Fraction
from typing import NamedTuple

from rp_engine.budgets import LINEAR_SUM
from rp_engine.proof.layout import NO_STEP, StepId
from rp_engine.reasoning import masks
from rp_engine.reasoning.elimination import CONSTANT, Polynomial, Rational, combine
from rp_engine.reasoning.lemmas import Lemmas
from rp_engine.reasoning.types import Types
from rp_engine.term.atoms import Complex, acl2, lisp
from rp_engine.term.layout import CONS, LESS, MINUS, NIL, PAIR, PLUS, TIMES, Node
from rp_engine.term.values import plain_number


class Bound(NamedTuple):
    """Says that the polynomial is at least 0 or, if strict, more."""

    polynomial: Polynomial
    strict: bool
    # It follows by this part of this lemma. The fact is NO_STEP for what is only supposed.
    lemma: str
    part: int
    fact: StepId
    type_facts: tuple[StepId, ...] = ()


class Bounds:
    def __init__(self, lemmas: Lemmas, types: Types) -> None:
        self.terms = types.terms
        self.steps = types.steps
        self.lemmas = lemmas
        self.types = types
        self.fix = self.terms.atom(acl2("fix"))
        self.integerp = self.terms.atom(lisp("integerp"))
        self.polynomials: dict[Node, Polynomial] = {}

    def number(self, node: Node) -> Rational | None:
        """What arithmetic takes a constant for, unless it is complex."""
        if not self.terms.is_constant(node):
            return None
        value = None if self.terms.head(node) == PAIR else self.terms.value(node)
        return value if isinstance(value, int | Fraction) else None if type(value) is Complex else 0

    def operands(self, node: Node) -> list[tuple[Rational, Node]]:
        """What a sum or a multiple is made of, with their coefficients. An atom has none."""
        head = self.terms.head(node)
        if head == PLUS or head == MINUS or head == self.fix:
            return [(-1 if head == MINUS else 1, part) for part in self.terms.arguments(node)]
        if head == TIMES:
            for factor, other in (self.terms.arguments(node), self.terms.arguments(node)[::-1]):
                if (k := self.number(factor)) is not None:
                    return [(k, other)]
        return []

    def polynomial(self, node: Node) -> Polynomial:
        if node not in self.polynomials:
            constant, operands = self.number(node), self.operands(node)
            total = {} if constant is None else combine(1, {CONSTANT: constant}, 0, {})
            for k, part in operands:
                total = combine(1, total, k, self.polynomial(part))
            is_long = not self.types.rewriter.budget.allows(len(total), LINEAR_SUM)
            if is_long or (constant is None and not operands):
                total = {node: 1}
            self.polynomials[node] = total
        return self.polynomials[node]

    def difference(self, left: Node, right: Node) -> Polynomial:
        return combine(1, self.polynomial(left), -1, self.polynomial(right))

    def of(self, test: Node, truth: bool, fact: StepId) -> list[Bound]:
        """What it says that a comparison has this truth. A false equation says nothing."""
        left, right = self.terms.arguments(test)
        excess, lack = self.difference(left, right), self.difference(right, left)
        if self.terms.head(test) != LESS:
            both = enumerate((excess, lack) if truth else ())
            return [Bound(side, False, "bounds-when-equal", part, fact) for part, side in both]
        if not truth:
            return [Bound(excess, False, "bound-when-not-less", 0, fact)]
        if all(masks.within(self.types.of(side).mask, masks.INTEGER) for side in (left, right)):
            integers = tuple(self.types.proves(self.integerp, side) for side in (left, right))
            if all(integers):
                gap = combine(1, lack, -1, {CONSTANT: 1})
                return [Bound(gap, False, "bound-when-integer-is-less", 0, fact, integers)]
        return [Bound(lack, True, "bound-when-less", 0, fact)]

    def absurdity(self, weighted: list[tuple[Rational, Bound]], supposed: StepId) -> StepId:
        """From bounds whose weighted sum is false. `supposed` is the fact of those with none."""
        terms, lemmas = self.terms, self.lemmas
        total, strict = NO_STEP, False
        for weight, bound in weighted:
            theorem = lemmas.parts(bound.lemma)[bound.part]
            fact = lemmas.citer.derive(theorem, [bound.fact or supposed, *bound.type_facts], [])
            strict = strict or bound.strict
            if total:
                k = self._constant(Fraction(weight) / weighted[0][0])
                multiple = terms.binary(TIMES, k, self._subject(fact))
                about = terms.binary(PLUS, multiple, self._subject(total)), terms.boolean(strict)
                fact = lemmas.derive("bounds-add-up", [fact, total], *about)
            total = fact
        form = _Forms(self, self._subject(total)).fact(self._subject(total))
        return lemmas.derive("broken-bound-is-absurd", [total, form])

    def _subject(self, fact: StepId) -> Node:
        return self.terms.argument(self.steps.left(fact), 0)

    def _constant(self, value: Rational) -> Node:
        return self.terms.atom(plain_number(value))

    def coefficients(self, values: Iterable[Rational]) -> Node:
        found = list(values)
        while len(found) > 1 and found[-1] == 0:
            found.pop()
        return self.terms.listing([self._constant(value) for value in found], NIL)

    def is_atom(self, node: Node) -> bool:
        if node in self.polynomials:
            return node in self.polynomials[node]
        return self.number(node) is None and not self.operands(node)


class _Forms:
    """Proves facts of HAS-FORM about the parts of one sum, over one list of its atoms."""

    def __init__(self, bounds: Bounds, root: Node) -> None:
        self.bounds = bounds
        self.terms = terms = bounds.terms
        self.atoms = [terms.atom(1)]
        waiting, seen = [root], {root}
        for node in waiting:
            if bounds.is_atom(node):
                self.atoms.append(node)
                continue
            new = dict.fromkeys(part for _, part in bounds.operands(node) if part not in seen)
            seen.update(new)
            waiting += new
        # The terms for the list from each position on.
        self.tails = [NIL]
        for atom in reversed(self.atoms):
            self.tails.insert(0, terms.binary(CONS, atom, self.tails[0]))
        self.known: dict[Node, tuple[StepId, dict[int, Rational]]] = {}

    def fact(self, node: Node) -> StepId:
        if node not in self.known:
            self.known[node] = self._of_atom(node) if self.bounds.is_atom(node) else self._of(node)
        return self.known[node][0]

    def _form(self, form: dict[int, Rational]) -> Node:
        return self.bounds.coefficients(form.get(n, 0) for n in range(max(form, default=0) + 1))

    def _of_atom(self, atom: Node) -> tuple[StepId, dict[int, Rational]]:
        derive, place = self.bounds.lemmas.derive, self.atoms.index(atom)
        fact = derive("form-of-first-atom", [], atom, self.tails[place])
        for start in range(place - 1, -1, -1):
            fact = derive("form-of-later-atom", [fact], atom, self.tails[start])
        return fact, {place: 1}

    def _of(self, node: Node) -> tuple[StepId, dict[int, Rational]]:
        operands = self.bounds.operands(node)
        facts = [self.fact(part) for _, part in operands]
        form = {0: self.bounds.number(node) or 0}
        for k, part in operands:
            form = combine(1, form, k, self.known[part][1])
        lemmas, about = self.bounds.lemmas, [node, self.tails[0], self._form(form)]
        if len(operands) != 1:
            return lemmas.derive(
                "form-of-sum" if operands else "form-of-constant", facts, *about
            ), form
        theorems = lemmas.about("form-of-multiple", self.terms.head(node))
        constant_last = self.bounds.number(self.terms.argument(node, 0)) is None
        return lemmas.citer.derive(theorems[-constant_last], facts, about), form
