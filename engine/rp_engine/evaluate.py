"""Evaluates ground calls, and the tests of SYNTAXP and BIND-FREE."""

from typing import Any

from rp_engine.atoms import acl2, lisp
from rp_engine.layout import ATOM, CAR, CONS, EQUAL, IF_, NIL, NOT, PAIR, PLUS, SLOT, SMALL, T
from rp_engine.match import Matcher
from rp_engine.primitives import PRIMITIVES, TooLarge, Unsupported
from rp_engine.steps import Steps
from rp_engine.terms import Terms
from rp_engine.values import quotation


class Evaluator:
    def __init__(self, terms: Terms, steps: Steps, matcher: Matcher, oracle: Any) -> None:
        self.terms = terms
        self.steps = steps
        self.matcher = matcher
        self.oracle = oracle
        self.quotations: dict[int, int] = {}
        self.values: dict[int, int] = {}
        self.test_values: dict[int, int] = {}
        self.less = terms.atom(lisp("<"))
        self.floor = terms.atom(lisp("floor"))
        self.cdr = terms.atom(lisp("cdr"))
        self.consp = terms.atom(lisp("consp"))
        self.integerp = terms.atom(lisp("integerp"))
        self.natp = terms.atom(acl2("natp"))
        self.quotep = terms.atom(acl2("quotep"))

    def is_ground(self, node: int) -> bool:
        for index in range(self.terms.count(node)):
            if not self.terms.is_constant(self.terms.argument(node, index)):
                return False
        return True

    def value(self, node: int, in_test: bool) -> int:
        """The value of a call on constants, or 0 if it has none that can be computed."""
        count = self.terms.count(node)
        if count == 1 or count == 2:
            last = self.terms.argument(node, count - 1)
            result = self.quick_value(self.terms.head(node), self.terms.argument(node, 0), last)
            if result:
                return result
        # A test may call functions in program mode, whose values the logic must not see.
        cache = self.test_values if in_test else self.values
        if node not in cache:
            cache[node] = self.slow_value(node, in_test)
        return cache[node]

    def quick_value(self, head: int, first: int, last: int) -> int:
        """The commonest calls, which need no Python object."""
        if head == CONS:
            return self.terms.pair(first, last)
        if head == CAR:
            return self.terms.car(first)
        if head == self.cdr:
            return self.terms.cdr(first)
        if head == EQUAL:
            return self.terms.boolean(first == last)
        if head == NOT:
            return self.terms.boolean(first == NIL)
        if head == self.consp:
            return self.terms.boolean(self.terms.head(first) == PAIR)
        if self.terms.head(first) != SMALL or self.terms.head(last) != SMALL:
            return 0
        x = self.terms.argument(first, 0)
        y = self.terms.argument(last, 0)
        if head == PLUS:
            return self.terms.integer(x + y)
        if head == self.less:
            return self.terms.boolean(x < y)
        if head == self.floor and y != 0:
            return self.terms.integer(x // y)
        if head == self.natp:
            return self.terms.boolean(x >= 0)
        return T if head == self.integerp else 0

    def slow_value(self, node: int, in_test: bool) -> int:
        primitive = PRIMITIVES.get(self.terms.value(self.terms.head(node)))  # type: ignore[arg-type]
        if primitive is not None:
            try:
                return primitive(self.terms, *self.terms.arguments(node))
            except TooLarge:
                return 0
            except Unsupported:
                pass
        if in_test:
            return self.oracle.test(self.quoted(node), NIL)
        return self.oracle.call(self.terms.head(node), self.terms.arguments(node))

    def quoted(self, node: int) -> int:
        return quotation(self.terms, node, self.quotations)

    def fold(self, node: int) -> int:
        """Evaluates a nest of constructors."""
        if self.terms.is_constant(node):
            return 0
        for index in range(self.terms.count(node)):
            step = self.fold(self.terms.argument(node, index))
            self.steps.stack.push(step)
        step = self.steps.congruence(node)
        node = self.steps.result(node, step)
        return self.steps.chain(step, self.steps.evaluation(node, self.value(node, False)), False)

    def align(self, node: int, instance: int) -> int:
        """From a term to the instance of a pattern that some of its constants matched."""
        if node == instance:
            return 0
        if self.terms.is_constant(node):
            return self.steps.reverse(self.fold(instance))
        for index in range(self.terms.count(node)):
            step = self.align(
                self.terms.argument(node, index), self.terms.argument(instance, index)
            )
            self.steps.stack.push(step)
        return self.steps.congruence(node)

    def test(self, pattern: int, frame: int) -> int:
        """The value of a test whose variables stand for S-expressions, or 0 if it has none."""
        head = self.terms.head(pattern)
        if head == SLOT:
            bound = self.matcher.get(frame, self.terms.argument(pattern, 0))
            return self.quoted(bound) if bound else 0
        if head < 0:
            return pattern
        if head == IF_:
            value = self.test(self.terms.argument(pattern, 0), frame)
            return value and self.test(
                self.terms.argument(pattern, 2 if value == NIL else 1), frame
            )
        count = self.terms.count(pattern)
        if count == 1 and self.terms.head(self.terms.argument(pattern, 0)) == SLOT:
            slot = self.terms.argument(self.terms.argument(pattern, 0), 0)
            value = self.peek(head, self.matcher.get(frame, slot))
            if value:
                return value
        for index in range(count):
            value = self.test(self.terms.argument(pattern, index), frame)
            if value == 0:
                self.terms.stack.size -= index
                return 0
            self.terms.stack.push(value)
        return self.value(self.terms.make(head, count), True)

    def peek(self, function: int, node: int) -> int:
        """Answers what the top of a term decides, without building its S-expression."""
        if node == 0:
            return 0
        head = self.terms.head(node)
        if function == self.quotep:
            return self.terms.boolean(ATOM <= head <= PAIR)
        if head > 0 and function == self.consp:
            return T
        return head if head > 0 and function == CAR else 0
