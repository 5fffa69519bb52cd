"""Forward chaining: adds what the runes conclude from new assumptions."""

from dataclasses import dataclass

from rp_engine.budgets import FORWARD_FACTS
from rp_engine.proof.layout import NO_STEP, ContextId, StepId
from rp_engine.reasoning.catalog import Catalog
from rp_engine.reasoning.lemmas import Lemmas
from rp_engine.rewriting.rewriter import Rewriter
from rp_engine.rules.rule import Rule
from rp_engine.term.layout import IF_, NOT, Node
from rp_engine.term.walk import nearest

# How many of an assumption's calls may trigger a rule, and how many such rules are tried again.
TRIGGERS, RETRIED = 24, 64
# How much taller than its trigger a conclusion may be, at the end of any chain of rules.
MAX_GROWTH = 4


@dataclass
class Activation:
    rule: Rule
    trigger: Node
    context: ContextId
    tallest: int
    # The functions that have been triggers inside a fact, on the way here. They do not trigger so
    # again: a bound on one product would give bounds on new products without end.
    spent: frozenset[Node]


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
        active = {(activation.rule, activation.trigger) for activation in activations[oldest:]}
        start, tallest = context.assumption_count(), 0
        spent: dict[int, frozenset[Node]] = {}
        while first < context.assumption_count():
            for position in range(first, context.assumption_count()):
                node = self.steps.left(context.assumption(position))
                if position < start:
                    tallest = max(tallest, self.terms.height(node) + MAX_GROWTH)
                self._activate(node, tallest, spent.get(position, frozenset()), active)
            first = context.assumption_count()
            for activation in activations[oldest:]:
                count = context.assumption_count()
                if absurdity := self._fire(activation):
                    return absurdity
                spent |= dict.fromkeys(range(count, context.assumption_count()), activation.spent)
            concluded = context.assumption_count() - start
            if not self.rewriter.budget.allows(concluded, FORWARD_FACTS):
                break
        return NO_STEP

    def _activate(
        self, node: Node, tallest: int, spent: frozenset[Node], active: set[tuple[Rule, Node]]
    ) -> None:
        if self.terms.head(node) in (IF_, NOT):
            return
        for call in nearest(self.terms, node, TRIGGERS):
            function = self.terms.head(call)
            for rule in self.catalog.runes(function).forward:
                if (rule, call) not in active and (call == node or function not in spent):
                    active.add((rule, call))
                    used = spent if call == node else spent | {function}
                    self.activations.append(
                        Activation(rule, call, self.steps.context, tallest, used)
                    )

    def _fire(self, activation: Activation) -> StepId:
        fact = self.citer.instantiate(self.rewriter, activation.rule, activation.trigger)
        if not fact or self.terms.height(self.steps.left(fact)) > activation.tallest:
            return NO_STEP
        # What is known of a new conclusion can only be that it is false.
        known = self.context.known(self.steps.left(fact))
        if known:
            return self.steps.transfer(fact, known)
        return self.rewriter.connectives.assume(fact, None)
