"""Tries rules on a call, and attaches the side conditions of the one that applies."""

from time import perf_counter

from rp_engine.proof.layout import NO_STEP, StepId
from rp_engine.rewriting.growth import GrowthWatch
from rp_engine.rewriting.history import OUT_OF_ORDER, UNDECIDED, UNRELIEVED
from rp_engine.rewriting.hypotheses import Backchainer
from rp_engine.rewriting.normalizer import ALL_NEW, Advance, Normalizer
from rp_engine.rewriting.outcomes import DIRECT, EXACT, OPENED
from rp_engine.rewriting.unfolding import Unfolder
from rp_engine.rules.rule import PASSES, Bindings, Rule, SideCondition, Theorem
from rp_engine.settings import Settings
from rp_engine.strategies import Growth
from rp_engine.term.layout import IF_, NO_NODE, Node
from rp_engine.term.order import precedes
from rp_engine.term.walk import has_call_nearby

# How deep in a call, or in a hypothesis, an IF may lie and yet be taken for what blocks a rule.
BLOCKER_DEPTH = 6
# The watch is told of one in so many rules that reorder a sum, or are tried.
SAMPLE_MASK = 0x3FF
# And of one in so many applications of each rule.
OFTEN_MASK = 0xFFF


class RuleApplier:
    """In its methods, `raw` says that the call's arguments have not been rewritten yet."""

    def __init__(self, backchainer: Backchainer, settings: Settings) -> None:
        self.backchainer = backchainer
        self.terms = backchainer.terms
        self.steps = backchainer.steps
        self.context = backchainer.context
        self.matcher = backchainer.matcher
        self.connectives = backchainer.connectives
        self.evaluator = backchainer.evaluator
        self.instances = backchainer.instances
        self.history = backchainer.history
        self.budget = backchainer.budget
        self.profile = settings.profile
        self.in_theory = settings.in_theory
        self.unfolder = Unfolder(self.instances, self.history)
        self.watch = GrowthWatch(self.terms, self.budget, settings)
        self.watching = settings.strategy.growth is not Growth.FREE
        self.reasoning = settings.strategy.reasoning
        self.regrouped = self.backchained = 0
        # Set when no rule applies: a term in which an IF may have kept one from applying.
        self.blocker = NO_NODE

    def apply(
        self, rewriter: Normalizer, rules: list[Rule], node: Node, iff: bool, raw: bool
    ) -> Advance:
        """The step of the first rule that applies."""
        rule: Rule
        blocker = NO_NODE
        for rule in rules:
            if self.budget.stopped is not None:
                break
            if rule.key_position >= 0:
                key = self.terms.argument(node, rule.key_position)
                if self.terms.head(key) != rule.key_head and not self.terms.is_constant(key):
                    continue
            if rule.theorem is not None and rule.theorem.iff and not iff:
                continue
            bindings = self.matcher.open_bindings(rule.slot_count)
            fit = EXACT
            if self.terms.count(rule.pattern):
                fit = self.matcher.match_arguments(rule.pattern, node, bindings)
            step, dont_rw = NO_STEP, ALL_NEW
            if fit:
                step, dont_rw = self.attempt(rewriter, rule, node, iff, raw, bindings, fit)
            self.matcher.close_bindings(bindings)
            if step:
                return step, dont_rw
            if (
                fit
                and not blocker
                and self.backchainer.depth == 0
                and rewriter.reasoner is not None
            ):
                blocker = self.blocking_term(node)
        self.blocker = blocker
        return NO_STEP, ALL_NEW

    def blocking_term(self, node: Node) -> Node:
        """After a try that failed."""
        if self.history.reason == UNRELIEVED or self.history.reason == UNDECIDED:
            if has_call_nearby(self.terms, IF_, self.history.result, BLOCKER_DEPTH):
                return self.history.result
        return node if has_call_nearby(self.terms, IF_, node, BLOCKER_DEPTH - 2) else NO_NODE

    def attempt(
        self,
        rewriter: Normalizer,
        rule: Rule,
        node: Node,
        iff: bool,
        raw: bool,
        bindings: Bindings,
        fit: int,
    ) -> Advance:
        """Tries a rule that has matched, and keeps the accounts."""
        self.history.note_try(rule)
        self.budget.check_tries(self.history.tries)
        if self.reasoning and self.history.tries & SAMPLE_MASK == 0:
            self.watch.tried(self.history.tries, self.budget.applications)
        if self.reasoning and self.backchainer.depth:
            self.backchained += 1
            if self.backchained & SAMPLE_MASK == 0:
                self.watch.backchained(self.backchained, self.history.tries - self.backchained)
        started = perf_counter() if self.profile else 0.0
        if rule.theorem is None:
            step, dont_rw = rewriter.perform(rule, node, iff)
        else:
            step = self.fire(rewriter, rule, rule.theorem, node, raw, bindings, fit == OPENED)
            dont_rw = ALL_NEW if raw else rule.dont_rw
            if step == NO_STEP:
                self.history.note_failure(rule, node)
        if self.profile:
            rule.seconds += perf_counter() - started
        if step:
            rule.successes += 1
            self.budget.count_application()
            if rule.shape and self.watching:
                self.watch_growth(rewriter, rule, node, bindings)
            if self.watching and rule.successes & OFTEN_MASK == 0:
                self.watch.applied_often(rule, node)
        if step == DIRECT and rule.theorem is not None:
            return self.instances.apply(rewriter, rule, rule.theorem, node, bindings, fit == OPENED)
        return step, dont_rw

    def watch_growth(
        self, rewriter: Normalizer, rule: Rule, node: Node, bindings: Bindings
    ) -> None:
        if rule.shape != PASSES:
            self.regrouped += 1
            if self.regrouped & SAMPLE_MASK == 0:
                self.watch.regrouped(rewriter.function(node), node)
        elif not self.reasoning:
            memory = self.terms.argument(node, rule.memory_position)
            self.watch.passed(memory, self.matcher.get(bindings, rule.memory_slot))

    def fire(
        self,
        rewriter: Normalizer,
        rule: Rule,
        theorem: Theorem,
        node: Node,
        raw: bool,
        bindings: Bindings,
        opened_constant: bool,
    ) -> StepId:
        if len(rule.swaps) and not self.in_order(rule, bindings):
            return self.no_progress()
        if len(theorem.hypotheses) and not self.backchainer.relieve_rule(
            rewriter, rule, theorem, node, bindings, raw
        ):
            return NO_STEP
        # The theorem's left side is built if the checker cannot follow it to the call.
        builds_left = rule.proves_equality or rule.expands_left
        if opened_constant and not builds_left:
            builds_left = theorem.left_has_lambda or not self.instances.is_computable(
                theorem.left, bindings
            )
        if rule.is_direct and not (raw or builds_left or self.reasoning):
            if self.instances.is_instance(theorem.right, node, bindings):
                return self.no_progress()
            if len(rule.recursive_parts) and not self.unfolder.decides(
                rewriter, rule, theorem.right, bindings
            ):
                return NO_STEP
            return DIRECT
        left = self.matcher.build(theorem.left_program, bindings) if builds_left else node
        count = self.terms.node_count
        right = self.matcher.build(theorem.right_program, bindings)
        rule.new_terms += self.terms.node_count - count
        if right == node and not rule.proves_equality:
            return self.no_progress()
        if len(rule.recursive_parts) and not self.unfolder.unfolds(
            rewriter, rule, node, theorem.right, right, raw, True
        ):
            return NO_STEP
        step = self.matcher.conclude(
            theorem, bindings, left, right, opened_constant and not builds_left
        )
        if rule.proves_equality:
            step = self.connectives.equality(step)
        if rule.expands_left:
            expansion = rewriter.rewrite_arguments(left, False, theorem.left)
            if self.steps.result(left, expansion) != node:
                return self.no_progress()
            step = self.steps.transfer(step, expansion)
        elif opened_constant and builds_left:
            aligned = self.evaluator.align(node, self.steps.left(step))
            step = self.steps.chain(aligned, step, theorem.iff)
        condition: SideCondition
        for condition in rule.side_conditions:
            if self.backchainer.relieve(rewriter, condition.theorem, bindings, 0, raw):
                self.attach(condition, bindings)
        return step

    def no_progress(self) -> StepId:
        self.history.note_reason(OUT_OF_ORDER, 0, NO_NODE, NO_NODE)
        return NO_STEP

    def in_order(self, rule: Rule, bindings: Bindings) -> bool:
        """The loop stopper: a permutation must move a smaller term to the left."""
        for old_slot, new_slot in rule.swaps:
            old = self.matcher.get(bindings, old_slot)
            new = self.matcher.get(bindings, new_slot)
            if old != new and old and new:
                if rule.follows_acl2 or self.in_theory:
                    return self.evaluator.precedes(new, old, rule.invisible)
                return precedes(self.terms, new, old)
        return False

    def attach(self, condition: SideCondition, bindings: Bindings) -> None:
        """Learns a side condition whose hypotheses are relieved, and ties it to its subjects."""
        theorem = condition.theorem
        question = self.matcher.build(theorem.left_program, bindings)
        if self.context.known(question) == NO_STEP:
            answer = self.matcher.build(theorem.right_program, bindings)
            if answer == question:
                return
            self.context.learn(self.matcher.conclude(theorem, bindings, question, answer, False))
        self.matcher.run(condition.subjects, bindings)
        for index in range(condition.subjects.outputs.size):
            subject = self.matcher.fetch(condition.subjects.outputs.data[index], bindings)
            self.context.attach(subject, question)
