"""Forward chaining: adds what the runes conclude from new assumptions."""

from dataclasses import dataclass

from rp_engine.proof.layout import NO_STEP, ContextId, StepId
from rp_engine.reasoning.catalog import Catalog
from rp_engine.reasoning.lemmas import Lemmas
from rp_engine.rewriting.rewriter import Rewriter
from rp_engine.rules.rule import Rule
from rp_engine.term.layout import IF_, NOT, Node
from rp_engine.term.walk import nearest

# How many of an assumption's calls may trigger a rule, and how many such rules are tried again.
TRIGGERS, RETRIED = 24, 64
MAX_CONCLUSIONS = 400
# How much taller than its trigger a conclusion may be, at the end of any chain of rules.
MAX_GROWTH = 4


@dataclass
class Activation:
    rule: Rule
    trigger: Node
    context: ContextId
    tallest: int


class ForwardChainer:
    def __init__(self, rewriter: Rewriter, lemmas: Lemmas, catalog: Catalog) -> None:
        self.rewriter = rewriter
        self.terms = rewriter.terms
        self.steps = rewriter.steps
        self.context = rewriter.context
        self.citer = lemmas.citer
        self.catalog = catalog
        # A later assumption may give a hypothesis that was missing.
        self.activations: list[Activation] = []

    def chain(self, first: int) -> StepId:
        """Starts from the assumption at this position. Returns an absurdity, or NO_STEP."""
        context, activations = self.context, self.activations
        while activations and not self.steps.is_open(activations[-1].context):
            activations.pop()
        oldest = max(0, len(activations) - RETRIED)
        start, tallest = context.assumption_count(), 0
        while first < context.assumption_count():
            for position in range(first, context.assumption_count()):
                node = self.steps.left(context.assumption(position))
                if position < start:
                    tallest = max(tallest, self.terms.height(node) + MAX_GROWTH)
                self._activate(node, tallest, oldest)
            first = context.assumption_count()
            for activation in activations[oldest:]:
                if absurdity := self._fire(activation):
                    return absurdity
            concluded = context.assumption_count() - start
            if not self.rewriter.budget.allows(
                concluded, MAX_CONCLUSIONS, "Forward chaining", "facts"
            ):
                break
        return NO_STEP

    def _activate(self, node: Node, tallest: int, oldest: int) -> None:
        if self.terms.head(node) in (IF_, NOT):
            return
        for call in nearest(self.terms, node, TRIGGERS):
            for rule in self.catalog.runes(self.terms.head(call)).forward:
                if not any(a.trigger == call and a.rule is rule for a in self.activations[oldest:]):
                    self.activations.append(Activation(rule, call, self.steps.context, tallest))

    def _fire(self, activation: Activation) -> StepId:
        fact = self.citer.instantiate(self.rewriter, activation.rule, activation.trigger)
        if not fact or self.terms.height(self.steps.left(fact)) > activation.tallest:
            return NO_STEP
        # What is known of a new conclusion can only be that it is false.
        known = self.context.known(self.steps.left(fact))
        if known:
            return self.steps.transfer(fact, known)
        return self.rewriter.connectives.assume(fact, None)
