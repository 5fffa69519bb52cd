"""Evaluates ground calls. A question to ACL2 costs as much as a thousand steps, so it is last."""

from rp_engine.proof.layout import NO_STEP, StepId
from rp_engine.proof.steps import Steps
from rp_engine.rewriting.primitives import PRIMITIVES, Unsupported, ValueTooLarge
from rp_engine.rules.compiler import compile_body
from rp_engine.term.atoms import acl2, lisp
from rp_engine.term.layout import (
    CAR,
    CONS,
    EQUAL,
    IF_,
    LESS,
    MINUS,
    NIL,
    NO_NODE,
    NOT,
    PAIR,
    PLUS,
    SLOT,
    SMALL,
    TIMES,
    Node,
    T,
)
from rp_engine.term.sizes import Sizes
from rp_engine.term.values import Stored, quotation
from rp_engine.term.vector import Vector
from rp_engine.wire.oracle import Oracle

# ACL2 is asked for so many values of a function before its definition is tried, and for so many
# more each time that this fails.
FIRST_QUESTIONS, FURTHER_QUESTIONS = 4, 200
# How many calls of definitions and of slow primitives one value may take.
FUEL = 24


class Evaluator:
    def __init__(self, steps: Steps, oracle: Oracle) -> None:
        self.terms = terms = steps.terms
        self.steps = steps
        self.oracle = oracle
        self.quotations: dict[Node, Node] = {}
        self.values: dict[Node, Node] = {}
        self.sizes = Sizes(terms)
        # By function: how many questions are left before its definition is tried, and its body.
        self.patience: dict[Node, int] = {}
        self.bodies: dict[Node, Node] = {}
        # A stack of the arguments of the definitions that are being run.
        self.frames = Vector()
        self.fuel = 0
        self.floor = terms.atom(lisp("floor"))
        self.cdr = terms.atom(lisp("cdr"))
        self.consp = terms.atom(lisp("consp"))
        self.integerp = terms.atom(lisp("integerp"))
        self.natp = terms.atom(acl2("natp"))
        self.posp = terms.atom(acl2("posp"))
        self.zp = terms.atom(acl2("zp"))
        self.mod = terms.atom(lisp("mod"))

    def is_ground(self, node: Node) -> bool:
        for index in range(self.terms.count(node)):
            if not self.terms.is_constant(self.terms.argument(node, index)):
                return False
        return True

    def value(self, node: Node) -> Node:
        """The value of a call on constants, or NO_NODE if it has none that can be computed."""
        result = self.common_value(node)
        if result:
            return result
        if node not in self.values:
            try:
                result = self.primitive_value(node)
            except Unsupported:
                function, arguments = self.terms.head(node), self.terms.arguments(node)
                result = self.defined_value(function, arguments)
                result = result or self.oracle.call(function, arguments)
            self.values[node] = result
        return self.values[node]

    def common_value(self, node: Node) -> Node:
        count = self.terms.count(node)
        if count != 1 and count != 2:
            return NO_NODE
        last = self.terms.argument(node, count - 1)
        return self.quick_value(self.terms.head(node), self.terms.argument(node, 0), last)

    def quick_value(self, head: Node, first: Node, last: Node) -> Node:
        """The commonest calls, which need no Python object. The checker has them built in."""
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
        if head == LESS:
            return self.terms.boolean(x < y)
        if head == TIMES:
            return self.terms.integer(x * y)
        if head == MINUS:
            return self.terms.integer(-x)
        if head == self.floor and y > 0:
            return self.terms.integer(x // y)
        if head == self.mod and y > 0:
            return self.terms.integer(x % y)
        if head == self.zp:
            return self.terms.boolean(x <= 0)
        if head == self.posp:
            return self.terms.boolean(x > 0)
        if head == self.natp:
            return self.terms.boolean(x >= 0)
        return T if head == self.integerp else NO_NODE

    def primitive_value(self, node: Node) -> Node:
        """Raises `Unsupported` if ACL2 must be asked."""
        primitive = PRIMITIVES.get(self.terms.value(self.terms.head(node)))  # type: ignore[arg-type]
        if primitive is None:
            raise Unsupported
        try:
            return primitive(self.terms, *self.terms.arguments(node))
        except ValueTooLarge:
            return NO_NODE

    def defined_value(self, function: Node, arguments: list[Node]) -> Node:
        """Runs the definition of a small function that is often wanted, or gives NO_NODE."""
        patience = self.patience.get(function, FIRST_QUESTIONS)
        if patience:
            self.patience[function] = patience - 1
            return NO_NODE
        self.fuel, self.frames.size = FUEL, 0
        for argument in arguments:
            self.frames.push(argument)
        value = self.run_call(function, 0)
        if not value:
            self.patience[function] = FURTHER_QUESTIONS
        return value

    def run_call(self, function: Node, frame: int) -> Node:
        """Its arguments are the frames from that place on."""
        self.fuel -= 1
        if self.fuel < 0:
            return NO_NODE
        if function not in self.bodies:
            if self.terms.value(function) in PRIMITIVES:
                arguments = [self.frames.data[index] for index in range(frame, self.frames.size)]
                try:
                    return self.primitive_value(self.terms.call(function, arguments))
                except Unsupported:
                    return NO_NODE
            definition = self.oracle.ask("plain-definition", Stored(function))
            body, has_lambda = compile_body(self.terms, definition) if definition else (NIL, True)
            # ACL2 computes each actual of a lambda, even one that the value does not need.
            self.bodies[function] = NO_NODE if has_lambda else body
        return self.bodies[function] and self.run(self.bodies[function], frame)

    def run(self, pattern: Node, frame: int) -> Node:
        head, count = self.terms.head(pattern), self.terms.count(pattern)
        if head < 0:
            slot = self.terms.argument(pattern, 0)
            return self.frames.data[frame + slot] if head == SLOT else pattern
        if head == IF_:
            test = self.run(self.terms.argument(pattern, 0), frame)
            return test and self.run(self.terms.argument(pattern, 2 if test == NIL else 1), frame)
        first = self.frames.size
        for index in range(count):
            value = self.run(self.terms.argument(pattern, index), frame)
            if not value:
                return NO_NODE
            self.frames.push(value)
        value = NO_NODE
        if count == 1 or count == 2:
            last = self.frames.data[first + count - 1]
            value = self.quick_value(head, self.frames.data[first], last)
        value = value or self.run_call(head, first)
        self.frames.size = first
        return value

    def precedes(self, left: Node, right: Node, invisible: list[Node]) -> bool:
        """ACL2's order on two different terms, which first looks through invisible functions."""
        first, second = left, right
        while self.terms.head(first) in invisible:
            first = self.terms.argument(first, 0)
        while self.terms.head(second) in invisible:
            second = self.terms.argument(second, 0)
        if first == second:
            first, second = left, right
        return self.sizes.term_order(self.quoted(first), self.quoted(second))

    def quoted(self, node: Node) -> Node:
        return quotation(self.terms, node, self.quotations)

    def fold(self, node: Node) -> StepId:
        """Evaluates a nest of calls that all have values."""
        if self.terms.is_constant(node):
            return NO_STEP
        for index in range(self.terms.count(node)):
            step = self.fold(self.terms.argument(node, index))
            self.steps.stack.push(step)
        step = self.steps.congruence(node)
        node = self.steps.result(node, step)
        return self.steps.chain(step, self.steps.evaluation(node, self.value(node)), False)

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
