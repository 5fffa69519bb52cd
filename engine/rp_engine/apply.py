"""Tries rules on a call, and attaches the side conditions of the one that applies."""

from time import perf_counter
from typing import Any

from rp_engine.history import OUT_OF_ORDER, TOO_DEEP, UNDECIDED
from rp_engine.hypotheses import Backchainer
from rp_engine.layout import IF_, NIL, T
from rp_engine.order import precedes
from rp_engine.rule import Rule, SideCondition, Theorem
from rp_engine.settings import Settings
from rp_engine.terms import Terms

# How often a rule may backchain through ever taller calls of itself.
MAX_GROWTH = 4
TICK_MASK = 0xFFF


class RuleApplier(Backchainer):
    def __init__(
        self, terms: Terms, lemmas: dict[int, list[Theorem]], settings: Settings, oracle: Any
    ) -> None:
        Backchainer.__init__(self, terms, lemmas, settings, oracle)
        self.step_limit = min(settings.step_limit, 1 << 62)
        self.profile = settings.profile
        self.why = settings.why
        # The limit that was reached. All levels then return at once: an exception would build
        # a traceback a million frames long.
        self.stopped: str | None = None
        # Set with each step of a rule: the parts of its result that need no more rewriting.
        self.next_guard = NIL
        # Runs meta functions and opener errors: (rule, node, iff) -> (step, guard).
        self.perform: Any = None

    def part(self, guard: int, index: int) -> int:
        return self.terms.argument(guard, index) if self.terms.head(guard) > 0 else guard

    def rewrite_arguments(self, node: int, iff: bool, guard: int) -> int:
        for index in range(self.terms.count(node)):
            step = self.rewrite(self.terms.argument(node, index), iff, self.part(guard, index))
            self.steps.stack.push(step)
        self.next_guard = T
        return self.steps.congruence(node)

    def apply_rules(self, rules: list[Rule], node: int, iff: bool, outer: bool) -> int:
        """The step of the first rule that applies. With `outer`, the arguments are still raw."""
        rule: Rule
        for rule in rules:
            if self.stopped is not None:
                break
            if rule.key_position >= 0:
                key = self.terms.argument(node, rule.key_position)
                if self.terms.head(key) != rule.key_head and not self.terms.is_constant(key):
                    continue
            if rule.theorem is not None and rule.theorem.iff and not iff:
                continue
            frame = self.matcher.open_frame(rule.frame_size)
            self.matcher.opened_constant = False
            step = 0
            if self.terms.count(rule.pattern) == 0 or self.matcher.match_arguments(
                rule.pattern, node, frame
            ):
                step = self.attempt(rule, node, iff, outer, frame)
            self.matcher.close_frame(frame)
            if step:
                return step
        return 0

    def attempt(self, rule: Rule, node: int, iff: bool, outer: bool, frame: int) -> int:
        self.history.note_try(rule)
        if self.history.tries & TICK_MASK == 0:
            self.oracle.tick(self.applications)
            if self.history.tries // 16 > self.step_limit:
                self.stopped = (
                    f"Rules were tried over 16 times the step limit, {self.step_limit:,}."
                )
        started = perf_counter() if self.profile else 0.0
        if rule.theorem is None:
            step, self.next_guard = self.perform(rule, node, iff)
        else:
            step = self.fire(rule, rule.theorem, node, outer, frame)
            if step == 0 and (self.backchain_depth <= 1 or rule.name == self.why):
                self.history.note_failure(rule, node)
        if self.profile:
            rule.seconds += perf_counter() - started
        if step:
            rule.successes += 1
            self.applications += 1
            if self.applications > self.step_limit:
                self.stopped = f"The step limit of {self.step_limit:,} was reached."
        return step

    def fire(self, rule: Rule, theorem: Theorem, node: int, outer: bool, frame: int) -> int:
        opened_constant = self.matcher.opened_constant
        if len(rule.swaps) and not self.in_order(rule, frame):
            self.history.note_reason(OUT_OF_ORDER, 0, 0, 0)
            return 0
        if len(theorem.hypotheses) and not self.relieve_rule(rule, theorem, node, outer, frame):
            return 0
        left = node
        if opened_constant or rule.proves_equality or rule.expands_left:
            left = self.matcher.build(theorem.left_program, frame)
        right = self.matcher.build(theorem.right_program, frame)
        guard = NIL if outer else theorem.right
        if right == node and not rule.proves_equality:
            self.history.note_reason(OUT_OF_ORDER, 0, 0, 0)
            return 0
        if len(rule.recursive_parts) and not self.unfolds(rule, theorem.right, right, outer):
            return 0
        step = self.matcher.conclude(theorem, frame, left, right)
        if rule.proves_equality:
            step = self.logic.equality(step)
        if rule.expands_left:
            expansion = self.rewrite_arguments(left, False, theorem.left)
            if self.steps.result(left, expansion) != node:
                self.history.note_reason(OUT_OF_ORDER, 0, 0, 0)
                return 0
            step = self.steps.transfer(step, expansion)
        elif opened_constant:
            aligned = self.evaluator.align(node, self.steps.left(step))
            step = self.steps.chain(aligned, step, theorem.iff)
        condition: SideCondition
        for condition in rule.side_conditions:
            self.attach(condition, frame)
        self.next_guard = guard
        return step

    def relieve_rule(
        self, rule: Rule, theorem: Theorem, node: int, outer: bool, frame: int
    ) -> bool:
        growth = rule.growth
        height = rule.backchain_height
        if height and self.terms.height(node) > height:
            if growth >= MAX_GROWTH:
                self.cuts += 1
                self.history.note_reason(TOO_DEEP, 0, 0, 0)
                return False
            rule.growth += 1
        rule.backchain_height = self.terms.height(node)
        raw = self.raw_bindings
        self.raw_bindings = outer
        relieved = self.relieve(theorem, frame, 0)
        self.raw_bindings = raw
        rule.growth = growth
        rule.backchain_height = height
        return relieved

    def in_order(self, rule: Rule, frame: int) -> bool:
        """The loop stopper: a permutation must move a smaller term to the left."""
        for old_slot, new_slot in rule.swaps:
            old = self.matcher.get(frame, old_slot)
            new = self.matcher.get(frame, new_slot)
            if old != new:
                return precedes(self.terms, new, old)
        return False

    def unfolds(self, rule: Rule, pattern: int, node: int, outer: bool) -> bool:
        """Whether the context decides each test that a recursive call lies under."""
        if pattern not in rule.recursive_parts:
            return True
        if self.terms.head(pattern) != IF_:
            for index in range(self.terms.count(pattern)):
                part = self.terms.argument(pattern, index)
                if not self.unfolds(rule, part, self.terms.argument(node, index), outer):
                    return False
            return True
        test = self.terms.argument(node, 0)
        test_pattern = self.terms.argument(pattern, 0)
        if not self.unfolds(rule, test_pattern, test, outer):
            return False
        result = self.steps.result(test, self.rewrite(test, True, NIL if outer else test_pattern))
        if self.terms.is_constant(result):
            side = 2 if result == NIL else 1
            branch = self.terms.argument(pattern, side)
            return self.unfolds(rule, branch, self.terms.argument(node, side), outer)
        self.history.note_reason(UNDECIDED, 0, test, result)
        return rule.recursive_parts.isdisjoint(self.terms.arguments(pattern)[1:])

    def attach(self, condition: SideCondition, frame: int) -> None:
        theorem = condition.theorem
        if not self.relieve(theorem, frame, 0):
            return
        question = self.matcher.build(theorem.left_program, frame)
        if self.context.known(question) == 0:
            answer = self.matcher.build(theorem.right_program, frame)
            if answer == question:
                return
            self.context.learn(self.matcher.conclude(theorem, frame, question, answer))
        self.matcher.run(condition.subjects, frame)
        for index in range(condition.subjects.outputs.size):
            subject = self.matcher.fetch(condition.subjects.outputs.data[index], frame)
            self.context.attach(subject, question)
