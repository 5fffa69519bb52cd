"""Instances of theorems, for the parts that know exactly which instance they want."""

from typing import Any

from rp_engine.errors import EngineError
from rp_engine.proof.layout import NO_STEP, TOP_CONTEXT, ContextId, StepId
from rp_engine.rewriting.hypotheses import Backchainer
from rp_engine.rewriting.normalizer import Normalizer
from rp_engine.rewriting.outcomes import EXACT
from rp_engine.rules.rule import Bindings, Hypothesis, Rule, Theorem
from rp_engine.term.layout import NIL, NO_NODE, Node, T


class Citer:
    """Puts each step in the outermost context that its premises allow, so that it lasts longer."""

    def __init__(self, backchainer: Backchainer) -> None:
        self.terms = backchainer.terms
        self.steps = backchainer.steps
        self.matcher = backchainer.matcher
        self.evaluator = backchainer.evaluator
        self.backchainer = backchainer
        self.computed: dict[Node, StepId] = {}

    def derive(self, theorem: Theorem, facts: list[StepId], about: list[Node]) -> StepId:
        """The instance whose conclusion's arguments begin with `about`, or NO_STEP if none does.

        The first hypotheses are the facts. The others are about constants: an equation gives its
        variable a value, and the rest the caller knows to be true.
        """
        hypothesis: Hypothesis
        bindings = self.matcher.open_bindings(theorem.slot_count)
        step = NO_STEP
        if self.matches_start(theorem.left, about, bindings):
            index = 0
            for hypothesis in theorem.hypotheses:
                if index < len(facts):
                    fact = facts[index]
                    if not self.matcher.match(hypothesis.pattern, self.steps.left(fact), bindings):
                        raise EngineError(f"A fact does not fit {self.terms.value(theorem.name)}.")
                else:
                    fact = self.compute(hypothesis, bindings)
                self.matcher.put(bindings, hypothesis.place, self.steps.left(fact))
                self.matcher.put(bindings, hypothesis.place + 1, fact)
                index += 1
            step = self.conclude(theorem, bindings)
        self.matcher.close_bindings(bindings)
        return step

    def matches_start(self, call: Node, about: list[Node], bindings: Bindings) -> bool:
        for index in range(len(about)):
            pattern = self.terms.argument(call, index)
            if self.matcher.match(pattern, about[index], bindings) != EXACT:
                return False
        return True

    def compute(self, hypothesis: Hypothesis, bindings: Bindings) -> StepId:
        if not self.matcher.all_bound(hypothesis.slots, bindings):
            value = self.matcher.instantiate(self.terms.argument(hypothesis.pattern, 0), bindings)
            value = self.steps.result(value, self.evaluated(value, NO_NODE))
            self.matcher.match(self.terms.argument(hypothesis.pattern, 1), value, bindings)
        return self.evaluated(self.matcher.build(hypothesis.program, bindings), T)

    def evaluated(self, node: Node, value: Node) -> StepId:
        """The step from a term without variables to its value, which the caller may give."""
        if node not in self.computed:
            here = self.steps.context
            self.steps.context = TOP_CONTEXT
            if value and self.evaluator.is_ground(node):
                self.computed[node] = self.steps.evaluation(node, value)
            else:
                self.computed[node] = self.evaluator.fold(node)
            self.steps.context = here
        return self.computed[node]

    def conclude(self, theorem: Theorem, bindings: Bindings) -> StepId:
        hypothesis: Hypothesis
        context: ContextId = TOP_CONTEXT
        for hypothesis in theorem.hypotheses:
            fact: Any = self.matcher.get(bindings, hypothesis.place + 1)
            context = max(context, self.steps.context_of(fact))
        here = self.steps.context
        self.steps.context = context
        step = self.matcher.instance(theorem, bindings)
        self.steps.context = here
        return step

    def rewrite_by(self, theorem: Theorem, node: Node, forwards: bool) -> StepId:
        """Rewrites by an equation whose only hypotheses are tests, which are not run."""
        hypothesis: Hypothesis
        bindings = self.matcher.open_bindings(theorem.slot_count)
        step = NO_STEP
        if self.matcher.match(theorem.left if forwards else theorem.right, node, bindings) == EXACT:
            for hypothesis in theorem.hypotheses:
                self.matcher.put(bindings, hypothesis.place, T)
            step = self.matcher.instance(theorem, bindings)
        self.matcher.close_bindings(bindings)
        return step if forwards else self.steps.reverse(step)

    def instantiate(self, rewriter: Normalizer, rule: Rule, node: Node) -> StepId:
        """The instance of a rule whose pattern matches the term and whose hypotheses hold."""
        if rule.key_position >= 0:
            if self.terms.head(self.terms.argument(node, rule.key_position)) != rule.key_head:
                return NO_STEP
        theorem = rule.theorem
        assert theorem is not None
        bindings = self.matcher.open_bindings(rule.slot_count)
        step = NO_STEP
        if self.matcher.match(rule.pattern, node, bindings) == EXACT and self.is_ordered(
            rule, bindings
        ):
            if self.backchainer.relieve_rule(rewriter, rule, theorem, node, bindings, False):
                step = self.conclude(theorem, bindings)
        self.matcher.close_bindings(bindings)
        return step

    def is_ordered(self, rule: Rule, bindings: Bindings) -> bool:
        for old_slot, new_slot in rule.swaps:
            old = self.matcher.get(bindings, old_slot) or NIL
            new = self.matcher.get(bindings, new_slot) or NIL
            if old != new:
                return self.evaluator.precedes(new, old, rule.invisible)
        return len(rule.swaps) == 0
