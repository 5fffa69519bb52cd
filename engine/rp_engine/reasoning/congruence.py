"""Rewrites an argument up to an equivalence of the user's, where a congruence rule allows it.

The checker knows only EQUAL and IFF. So a change up to the equivalence `e` is a fact `(e old new)`,
and the congruence rule is cited with that fact as its hypothesis.
"""

from typing import NamedTuple

from rp_engine.proof.layout import NO_STEP, ContextId, StepId
from rp_engine.reasoning.assumptions import AssumptionIndex, Assumptions
from rp_engine.reasoning.catalog import Catalog
from rp_engine.reasoning.lemmas import Lemmas
from rp_engine.rewriting.normalizer import TOP_NEW, Advance
from rp_engine.rewriting.rewriter import Rewriter
from rp_engine.rules.rule import Theorem
from rp_engine.term.layout import EQUAL, IFF, NIL, SLOT, Node, T

# The parts of the lemma about an equivalence. Those that lead to coarser ones follow.
REFLEXIVE, SYMMETRIC, TRANSITIVE, KEEPS_FIRST, KEEPS_SECOND, COARSER = range(6)


class Congruence(NamedTuple):
    """If the argument at this position changes up to `inner`, the call does up to `outer`."""

    theorem: Theorem
    position: int
    inner: Node
    outer: Node


class Congruences:
    def __init__(
        self, rewriter: Rewriter, lemmas: Lemmas, catalog: Catalog, assumptions: Assumptions
    ) -> None:
        self.rewriter = rewriter
        self.terms = rewriter.terms
        self.steps = rewriter.steps
        self.lemmas = lemmas
        self.catalog = catalog
        self.index = AssumptionIndex(assumptions, self._sides)
        self.by_function: dict[Node, list[Congruence]] = {}
        self.improved: dict[tuple[Node, Node, ContextId], StepId] = {}

    def _parts(self, relation: Node) -> list[Theorem]:
        if relation == IFF or relation == EQUAL:
            return []
        return [rule.theorem for rule in self.catalog.runes(relation).equivalence if rule.theorem]

    def _sides(self, fact: StepId) -> list[Node]:
        node = self.steps.left(fact)
        if (
            self.terms.head(node) < 0
            or self.terms.count(node) != 2
            or self.steps.right(fact) == NIL
        ):
            return []
        return self.terms.arguments(node) if self._parts(self.terms.head(node)) else []

    def of(self, function: Node) -> list[Congruence]:
        if function not in self.by_function:
            theorems = self.catalog.runes(function).congruences
            theorems = theorems + self._parts(function)[KEEPS_FIRST:COARSER]
            self.by_function[function] = list(filter(None, map(self._read, theorems)))
        return self.by_function[function]

    def _read(self, theorem: Theorem) -> Congruence | None:
        terms = self.terms
        if len(theorem.hypotheses) != 1 or terms.count(theorem.hypotheses[0].pattern) != 2:
            return None
        relation = theorem.hypotheses[0].pattern
        call, outer = theorem.left, IFF if theorem.iff else EQUAL
        if theorem.right == T:
            call, outer = terms.argument(theorem.left, 0), terms.head(theorem.left)
        if terms.argument(relation, 0) not in terms.arguments(call):
            return None
        position = terms.arguments(call).index(terms.argument(relation, 0))
        return Congruence(theorem, position, terms.head(relation), outer)

    def improve(self, call: Node, iff: bool) -> Advance:
        """A step that changes one of the call's arguments."""
        for congruence in self.of(self.terms.head(call)):
            if congruence.outer == EQUAL or (iff and congruence.outer == IFF):
                if step := self._apply(congruence, call):
                    return step, TOP_NEW
        return NO_STEP, TOP_NEW

    def _apply(self, congruence: Congruence, call: Node) -> StepId:
        """A step if `outer` is EQUAL or IFF, and otherwise a fact."""
        fact = self._change(self.terms.argument(call, congruence.position), congruence.inner)
        if not fact:
            return NO_STEP
        about = self.terms.arguments(call) if congruence.outer in (EQUAL, IFF) else [call]
        return self.lemmas.citer.derive(congruence.theorem, [fact], about)

    def _change(self, node: Node, relation: Node) -> StepId:
        """A fact `(relation node simplest)` about a term in normal form, or NO_STEP."""
        if relation == IFF:
            return self._change_truth(node)
        key = node, relation, self.steps.context
        if key in self.improved or not self._parts(relation):
            return self.improved.get(key, NO_STEP)
        self.improved[key] = NO_STEP
        budget = self.rewriter.budget
        fact = NO_STEP if budget.stopped else self._change_once(node, relation)
        if fact:
            budget.count_application()
            if more := self._change(self._new(fact), relation):
                fact = self.lemmas.citer.derive(self._parts(relation)[TRANSITIVE], [fact, more], [])
        self.improved[key] = fact = fact if fact and self._new(fact) != node else NO_STEP
        return fact

    def _new(self, fact: StepId) -> Node:
        return self.terms.argument(self.steps.left(fact), 1)

    def _change_truth(self, node: Node) -> StepId:
        step = self.rewriter.rewrite(node, True, self.terms.unary(SLOT, 0))
        if not step:
            return NO_STEP
        new = self.steps.right(step)
        same = self.steps.congruence_of(self.terms.binary(IFF, node, new), [step, NO_STEP])
        return self.steps.chain(same, self.lemmas.derive("iff-is-reflexive", [], new), True)

    def _change_once(self, node: Node, relation: Node) -> StepId:
        terms, citer = self.terms, self.lemmas.citer
        for fact in self.index.about(node):
            finer = terms.head(self.steps.left(fact))
            if self._new(fact) == node:
                fact = citer.derive(self._parts(finer)[SYMMETRIC], [fact], [])
            new = self._new(fact)
            if new != node and self.rewriter.evaluator.precedes(new, node, []):
                if fact := self._coarsen(fact, relation):
                    return fact
        if terms.head(node) < 0:
            return NO_STEP
        for congruence in self.of(terms.head(node)):
            if self._refines(congruence.outer, relation):
                if fact := self._apply(congruence, node):
                    return self._normalized(self._coarsen(fact, relation), TOP_NEW)
        for rule in self.catalog.runes(terms.head(node)).up_to_equivalence:
            if rule.theorem is not None and self._refines(terms.head(rule.theorem.left), relation):
                if fact := citer.instantiate(self.rewriter, rule, node):
                    return self._normalized(self._coarsen(fact, relation), rule.dont_rw)
        return NO_STEP

    def _normalized(self, fact: StepId, dont_rw: Node) -> StepId:
        step = self.rewriter.rewrite(self._new(fact), False, dont_rw)
        return self.steps.transfer(
            fact, self.steps.congruence_of(self.steps.left(fact), [NO_STEP, step])
        )

    def _refinement(self, finer: Node, coarser: Node) -> Theorem | None:
        found = (t for t in self._parts(finer)[COARSER:] if self.terms.head(t.left) == coarser)
        return next(found, None)

    def _refines(self, finer: Node, coarser: Node) -> bool:
        return finer == coarser or self._refinement(finer, coarser) is not None

    def _coarsen(self, fact: StepId, relation: Node) -> StepId:
        finer = self.terms.head(self.steps.left(fact))
        if finer == relation:
            return fact
        theorem = self._refinement(finer, relation)
        return self.lemmas.citer.derive(theorem, [fact], []) if theorem else NO_STEP
