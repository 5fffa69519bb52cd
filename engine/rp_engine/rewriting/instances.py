"""Rewrites an instance of a pattern without building it first.

Only calls on normal forms are made, and of an IF whose test is decided only one branch. One step
then covers it all, by the ways in which the checker can follow a term: see docs/certificates.md.
The patterns have no lambdas, so they are small as trees.
"""

from typing import Any

from rp_engine.proof.layout import (
    AS_IT_IS,
    BY_ARGUMENTS,
    BY_ELSE,
    BY_THEN,
    BY_VALUE,
    NO_STEP,
    NUMBER_TAG,
    RIGHT_SIDE,
    STEP_TAG,
)
from rp_engine.rewriting.evaluate import Evaluator
from rp_engine.rewriting.match import Matcher
from rp_engine.rewriting.normalizer import TOP_NEW, Advance, DontRw, Normalizer
from rp_engine.rules.rule import Bindings, FunctionRules, Rule, Theorem
from rp_engine.term.atoms import keyword
from rp_engine.term.layout import COMPUTES, HIDE, IF_, IFF, NIL, NO_NODE, NOT, SLOT, Node, T
from rp_engine.term.vector import Vector


class Instances:
    def __init__(self, matcher: Matcher, evaluator: Evaluator) -> None:
        self.terms = matcher.terms
        self.steps = matcher.steps
        self.matcher = matcher
        self.evaluator = evaluator
        # A step and a way for each part of the right sides that are being rewritten, in preorder.
        self.ways = Vector()
        # The functions that the checker is left to evaluate.
        self.executed: list[Node] = []
        # To the checker this constant means that it could not work a value out.
        self.no_value = self.terms.atom(keyword("ask-acl2"))

    def build(self, pattern: Node, bindings: Bindings) -> Node:
        head = self.terms.head(pattern)
        if head < 0:
            return self.leaf(pattern, bindings)
        for index in range(self.terms.count(pattern)):
            node = self.build(self.terms.argument(pattern, index), bindings)
            self.terms.stack.push(node)
        return self.terms.make(head, self.terms.count(pattern))

    def leaf(self, pattern: Node, bindings: Bindings) -> Node:
        if self.terms.head(pattern) != SLOT:
            return pattern
        return self.matcher.get(bindings, self.terms.argument(pattern, 0)) or NIL

    def is_instance(self, pattern: Node, node: Node, bindings: Bindings) -> bool:
        head = self.terms.head(pattern)
        if head < 0:
            return self.leaf(pattern, bindings) == node
        if head != self.terms.head(node):
            return False
        for index in range(self.terms.count(pattern)):
            part = self.terms.argument(pattern, index)
            if not self.is_instance(part, self.terms.argument(node, index), bindings):
                return False
        return True

    def is_computable(self, pattern: Node, bindings: Bindings) -> bool:
        """Whether the checker can work out each part of a left side that has matched a constant."""
        if self.terms.head(pattern) < 0:
            return self.leaf(pattern, bindings) != self.no_value
        for index in range(self.terms.count(pattern)):
            if not self.is_computable(self.terms.argument(pattern, index), bindings):
                return False
        return self.terms.count(pattern) > 0 and self.terms.head(pattern) != self.matcher.reciprocal

    def value(self, rewriter: Normalizer, pattern: Node, bindings: Bindings) -> Node:
        """The instance's value if the checker can work it out, and else NO_NODE."""
        if self.terms.head(pattern) < 0:
            node = self.leaf(pattern, bindings)
            return node if self.terms.is_constant(node) else NO_NODE
        count = self.terms.count(pattern)
        if count != 1 and count != 2:
            return NO_NODE
        first = last = self.value(rewriter, self.terms.argument(pattern, 0), bindings)
        if first and count == 2:
            last = self.value(rewriter, self.terms.argument(pattern, 1), bindings)
        return self.computed(rewriter.function(pattern), pattern, first, last) if last else NO_NODE

    def computed(self, function: FunctionRules, call: Node, first: Node, last: Node) -> Node:
        if not function.executable or len(function.outer_rules):
            return NO_NODE
        head = self.terms.head(call)
        value = self.evaluator.quick_value(head, first, last)
        if not value or value == self.no_value or first == self.no_value or last == self.no_value:
            return NO_NODE
        if not self.terms.has_flag(head, COMPUTES):
            self.terms.set_flag(head, COMPUTES, True)
            self.executed.append(head)
        return value

    def apply(
        self,
        rewriter: Normalizer,
        rule: Rule,
        theorem: Theorem,
        node: Node,
        bindings: Bindings,
        opened: bool,
    ) -> Advance:
        """The step of a rule whose hypotheses are relieved. Only the top of its result is new."""
        first = self.ways.size
        right, dont_rw = self.prepare(rewriter, rule, theorem.right, bindings)
        step = self.matcher.begin_step(theorem, bindings, node, right, opened)
        self.ways.data[first + 1] += RIGHT_SIDE
        for index in range(first, self.ways.size, 2):
            if self.ways.data[index]:
                self.steps.add(STEP_TAG, self.ways.data[index])
            self.steps.add(NUMBER_TAG, self.ways.data[index + 1])
        self.ways.size = first
        self.matcher.end_step(theorem, bindings)
        return step, dont_rw

    def normal_form(
        self, rewriter: Normalizer, rule: Rule, pattern: Node, bindings: Bindings, iff: bool
    ) -> Node:
        place = self.ways.size
        rewriter.depth += 1
        node, dont_rw = self.prepare(rewriter, rule, pattern, bindings)
        rewriter.depth -= 1
        if self.terms.is_constant(node):
            return node
        step = rewriter.rewrite(node, iff, dont_rw)
        self.ways.data[place] = step
        return self.steps.result(node, step)

    def prepare(
        self, rewriter: Normalizer, rule: Rule, pattern: Node, bindings: Bindings
    ) -> tuple[Node, DontRw]:
        """Rewrites all that is under the instance's top."""
        place = self.ways.size
        self.ways.push(NO_STEP)
        self.ways.push(AS_IT_IS)
        head = self.terms.head(pattern)
        if head < 0:
            return self.leaf(pattern, bindings), pattern
        function = rewriter.function(pattern)
        if head != HIDE and head != IFF and len(function.outer_rules) == 0:
            if head != IF_:
                return self.prepare_call(rewriter, rule, function, pattern, bindings), TOP_NEW
            branch = self.chosen_branch(rewriter, rule, pattern, bindings)
            if branch:
                return self.prepare(rewriter, rule, branch, bindings)
            self.ways.size = place + 2
        count = self.terms.node_count
        node = self.build(pattern, bindings)
        rule.new_terms += self.terms.node_count - count
        return node, pattern

    def chosen_branch(
        self, rewriter: Normalizer, rule: Rule, pattern: Node, bindings: Bindings
    ) -> Node:
        place = self.ways.size
        test = self.normal_form(rewriter, rule, self.terms.argument(pattern, 0), bindings, True)
        if not self.terms.is_constant(test):
            return NO_NODE
        if test != T and test != NIL:
            step: Any = self.ways.data[place]
            step = self.steps.settle(step) if step else self.steps.truth_of(test)
            self.ways.data[place] = step
        self.ways.data[place - 1] = BY_ELSE if test == NIL else BY_THEN
        return self.terms.argument(pattern, 2 if test == NIL else 1)

    def prepare_call(
        self,
        rewriter: Normalizer,
        rule: Rule,
        function: FunctionRules,
        pattern: Node,
        bindings: Bindings,
    ) -> Node:
        first = self.ways.size
        head, count = self.terms.head(pattern), self.terms.count(pattern)
        unchanged, computable = True, count == 1 or count == 2
        for index in range(count):
            place = self.ways.size
            part = self.terms.argument(pattern, index)
            node = self.normal_form(rewriter, rule, part, bindings, head == NOT)
            self.terms.stack.push(node)
            if self.ways.data[place] or self.ways.size > place + 2:
                unchanged = computable = False
            unchanged = unchanged and self.ways.data[place + 1] == AS_IT_IS
            computable = computable and self.terms.is_constant(node)
        if computable:
            top = self.terms.stack.size
            values = self.terms.stack.data
            node = self.computed(function, pattern, values[top - count], values[top - 1])
            if node:
                self.terms.stack.size -= count
                self.ways.size, self.ways.data[first - 1] = first, BY_VALUE
                return node
        if unchanged:
            self.ways.size = first
        else:
            self.ways.data[first - 1] = BY_ARGUMENTS
        made = self.terms.node_count
        node = self.terms.make(head, count)
        rule.new_terms += self.terms.node_count - made
        return node
