"""Tries rules on a call, and attaches the side conditions of the one that applies."""

from time import perf_counter

from rp_engine.proof.layout import NO_STEP, StepId
from rp_engine.rewriting.history import OUT_OF_ORDER, UNDECIDED
from rp_engine.rewriting.hypotheses import Backchainer
from rp_engine.rewriting.normalizer import ALL_NEW, Advance, Normalizer
from rp_engine.rewriting.outcomes import EXACT, OPENED
from rp_engine.rules.rule import Bindings, Rule, SideCondition, Theorem
from rp_engine.settings import Settings
from rp_engine.term.layout import IF_, NIL, NO_NODE, Node
from rp_engine.term.order import precedes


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
        self.history = backchainer.history
        self.budget = backchainer.budget
        self.profile = settings.profile
        self.why = settings.why

    def apply(
        self, rewriter: Normalizer, rules: list[Rule], node: Node, iff: bool, raw: bool
    ) -> Advance:
        """The step of the first rule that applies."""
        rule: Rule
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
        return NO_STEP, ALL_NEW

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
        started = perf_counter() if self.profile else 0.0
        if rule.theorem is None:
            step, dont_rw = rewriter.perform(rule, node, iff)
        else:
            step = self.fire(rewriter, rule, rule.theorem, node, raw, bindings, fit == OPENED)
            dont_rw = ALL_NEW if raw else rule.theorem.right
            if step == NO_STEP and (self.backchainer.depth <= 1 or rule.name == self.why):
                self.history.note_failure(rule, node)
        if self.profile:
            rule.seconds += perf_counter() - started
        if step:
            rule.successes += 1
            self.budget.count_application()
        return step, dont_rw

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
        left = node
        if opened_constant or rule.proves_equality or rule.expands_left:
            left = self.matcher.build(theorem.left_program, bindings)
        right = self.matcher.build(theorem.right_program, bindings)
        if right == node and not rule.proves_equality:
            return self.no_progress()
        if len(rule.recursive_parts) and not self.unfolds(
            rewriter, rule, theorem.right, right, raw
        ):
            return NO_STEP
        step = self.matcher.conclude(theorem, bindings, left, right)
        if rule.proves_equality:
            step = self.connectives.equality(step)
        if rule.expands_left:
            expansion = rewriter.rewrite_arguments(left, False, theorem.left)
            if self.steps.result(left, expansion) != node:
                return self.no_progress()
            step = self.steps.transfer(step, expansion)
        elif opened_constant:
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
            if old != new:
                return precedes(self.terms, new, old)
        return False

    def unfolds(
        self, rewriter: Normalizer, rule: Rule, pattern: Node, node: Node, raw: bool
    ) -> bool:
        """Whether the context decides each test that a recursive call lies under."""
        if pattern not in rule.recursive_parts:
            return True
        if self.terms.head(pattern) != IF_:
            for index in range(self.terms.count(pattern)):
                part = self.terms.argument(pattern, index)
                if not self.unfolds(rewriter, rule, part, self.terms.argument(node, index), raw):
                    return False
            return True
        test = self.terms.argument(node, 0)
        test_pattern = self.terms.argument(pattern, 0)
        if not self.unfolds(rewriter, rule, test_pattern, test, raw):
            return False
        step = rewriter.rewrite(test, True, ALL_NEW if raw else test_pattern)
        result = self.steps.result(test, step)
        if self.terms.is_constant(result):
            side = 2 if result == NIL else 1
            branch = self.terms.argument(pattern, side)
            return self.unfolds(rewriter, rule, branch, self.terms.argument(node, side), raw)
        self.history.note_reason(UNDECIDED, 0, test, result)
        return rule.recursive_parts.isdisjoint(self.terms.arguments(pattern)[1:])

    def attach(self, condition: SideCondition, bindings: Bindings) -> None:
        """Learns a side condition whose hypotheses are relieved, and ties it to its subjects."""
        theorem = condition.theorem
        question = self.matcher.build(theorem.left_program, bindings)
        if self.context.known(question) == NO_STEP:
            answer = self.matcher.build(theorem.right_program, bindings)
            if answer == question:
                return
            self.context.learn(self.matcher.conclude(theorem, bindings, question, answer))
        self.matcher.run(condition.subjects, bindings)
        for index in range(condition.subjects.outputs.size):
            subject = self.matcher.fetch(condition.subjects.outputs.data[index], bindings)
            self.context.attach(subject, question)
