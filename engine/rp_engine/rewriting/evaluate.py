"""Evaluates ground calls, and the tests of SYNTAXP and BIND-FREE."""

from rp_engine.proof.layout import NO_STEP, StepId
from rp_engine.rewriting.match import Matcher
from rp_engine.rewriting.primitives import PRIMITIVES, Unsupported, ValueTooLarge
from rp_engine.rules.compiler import with_names
from rp_engine.rules.rule import Bindings, Theorem
from rp_engine.term.atoms import acl2, lisp
from rp_engine.term.layout import (
    ATOM,
    CAR,
    CONS,
    EQUAL,
    IF_,
    NIL,
    NO_NODE,
    NOT,
    PAIR,
    PLUS,
    SLOT,
    SMALL,
    Node,
    T,
)
from rp_engine.term.values import quotation
from rp_engine.wire.oracle import Oracle


class Evaluator:
    def __init__(self, matcher: Matcher, oracle: Oracle) -> None:
        self.terms = terms = matcher.terms
        self.steps = matcher.steps
        self.matcher = matcher
        self.oracle = oracle
        self.quotations: dict[Node, Node] = {}
        self.values: dict[Node, Node] = {}
        self.test_values: dict[Node, Node] = {}
        self.less = terms.atom(lisp("<"))
        self.floor = terms.atom(lisp("floor"))
        self.cdr = terms.atom(lisp("cdr"))
        self.consp = terms.atom(lisp("consp"))
        self.integerp = terms.atom(lisp("integerp"))
        self.natp = terms.atom(acl2("natp"))
        self.quotep = terms.atom(acl2("quotep"))
        self.mfc = terms.atom(acl2("mfc"))
        self.state = terms.atom(acl2("state"))

    def is_ground(self, node: Node) -> bool:
        for index in range(self.terms.count(node)):
            if not self.terms.is_constant(self.terms.argument(node, index)):
                return False
        return True

    def value(self, node: Node, in_test: bool) -> Node:
        """The value of a call on constants, or NO_NODE if it has none that can be computed."""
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

    def quick_value(self, head: Node, first: Node, last: Node) -> Node:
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
            return NO_NODE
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
        return T if head == self.integerp else NO_NODE

    def slow_value(self, node: Node, in_test: bool) -> Node:
        primitive = PRIMITIVES.get(self.terms.value(self.terms.head(node)))  # type: ignore[arg-type]
        if primitive is not None:
            try:
                return primitive(self.terms, *self.terms.arguments(node))
            except ValueTooLarge:
                return NO_NODE
            except Unsupported:
                pass
        if in_test:
            return self.oracle.test(self.quoted(node), NIL)
        return self.oracle.call(self.terms.head(node), self.terms.arguments(node))

    def quoted(self, node: Node) -> Node:
        return quotation(self.terms, node, self.quotations)

    def fold(self, node: Node) -> StepId:
        """Evaluates a nest of constructors."""
        if self.terms.is_constant(node):
            return NO_STEP
        for index in range(self.terms.count(node)):
            step = self.fold(self.terms.argument(node, index))
            self.steps.stack.push(step)
        step = self.steps.congruence(node)
        node = self.steps.result(node, step)
        return self.steps.chain(step, self.steps.evaluation(node, self.value(node, False)), False)

    def align(self, node: Node, instance: Node) -> StepId:
        """From a term such as `(f '(1 . 2))` to the instance `(f (cons '1 '2))` that it matched."""
        if node == instance:
            return NO_STEP
        if self.terms.is_constant(node):
            return self.steps.reverse(self.fold(instance))
        for index in range(self.terms.count(node)):
            step = self.align(
                self.terms.argument(node, index), self.terms.argument(instance, index)
            )
            self.steps.stack.push(step)
        return self.steps.congruence(node)

    def run_test(self, theorem: Theorem, test: Node, bindings: Bindings) -> Node:
        """The value of a SYNTAXP or BIND-FREE term, or NO_NODE if it has none."""
        value = self.test(test, bindings)
        if value or (self.mfc not in theorem.slot_of and self.state not in theorem.slot_of):
            return value
        # The test reads STATE or MFC, so ACL2 must run all of it.
        alist = []
        for symbol in theorem.variables:
            bound = self.matcher.get(bindings, theorem.slot_of[symbol])
            if bound:
                alist.append(self.terms.pair(symbol, self.quoted(bound)))
        form = self.quoted(with_names(self.terms, theorem, test))
        return self.oracle.test(form, self.terms.listing(alist, NIL))

    def test(self, pattern: Node, bindings: Bindings) -> Node:
        """Evaluates a test call by call. Its variables stand for the S-expressions of terms."""
        head = self.terms.head(pattern)
        if head == SLOT:
            bound = self.matcher.get(bindings, self.terms.argument(pattern, 0))
            return self.quoted(bound) if bound else NO_NODE
        if head < 0:
            return pattern
        if head == IF_:
            value = self.test(self.terms.argument(pattern, 0), bindings)
            return value and self.test(
                self.terms.argument(pattern, 2 if value == NIL else 1), bindings
            )
        count = self.terms.count(pattern)
        if count == 1 and self.terms.head(self.terms.argument(pattern, 0)) == SLOT:
            slot = self.terms.argument(self.terms.argument(pattern, 0), 0)
            value = self.peek(head, self.matcher.get(bindings, slot))
            if value:
                return value
        for index in range(count):
            value = self.test(self.terms.argument(pattern, index), bindings)
            if value == NO_NODE:
                self.terms.stack.size -= index
                return NO_NODE
            self.terms.stack.push(value)
        return self.value(self.terms.make(head, count), True)

    def peek(self, function: Node, node: Node) -> Node:
        """Answers what the top of a term decides, without building its S-expression."""
        if node == NO_NODE:
            return NO_NODE
        head = self.terms.head(node)
        if function == self.quotep:
            return self.terms.boolean(ATOM <= head <= PAIR)
        if head > 0 and function == self.consp:
            return T
        return head if head > 0 and function == CAR else NO_NODE
