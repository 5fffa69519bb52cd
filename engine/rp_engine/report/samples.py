"""The values of a term's parts when its variables are random. They only guide a report."""

import random

from rp_engine.budgets import SAMPLE_CALLS
from rp_engine.rewriting.primitives import PRIMITIVES, Unsupported, ValueTooLarge
from rp_engine.rewriting.rewriter import Rewriter
from rp_engine.rules.compiler import compile_body
from rp_engine.term.atoms import lisp
from rp_engine.term.layout import IF_, NIL, NO_NODE, PAIR, SLOT, VARIABLE, Node
from rp_engine.term.values import Stored, symbol_of

# Longer integers are slow, and repeated squaring soon makes them.
MAX_BITS = 4096
# The calls that one value may take.
CALLS_FOR_A_VALUE = 2000
RECURSION_DEPTH = 400


class NoValue(Exception):
    """The function has no definition, or running it costs too much."""


class Sampler:
    """Runs definitions itself, since ACL2 might never return from a call on random arguments.

    A call with no value gets a random one, which is the same for the same arguments.
    """

    def __init__(self, rewriter: Rewriter) -> None:
        self.terms = rewriter.terms
        self.oracle = rewriter.oracle
        self.budget = rewriter.budget
        self.random = random.Random(0)
        self.bodies: dict[Node, Node] = {}
        self.of_call: dict[Node, Node] = {}
        self.calls = self.last_call = 0
        self.powers = [self.terms.atom(lisp(name)) for name in ("expt", "ash")]

    def draw(self, nodes: list[Node], bits: int, values: dict[Node, Node]) -> bool:
        """Adds the values of the nodes, each of which follows its arguments, within the budget."""
        terms = self.terms
        for node in nodes:
            if self.calls > self.budget.size(SAMPLE_CALLS):
                return False
            if node in values:
                continue
            if terms.head(node) > 0:
                call = terms.call(terms.head(node), [values[a] for a in terms.arguments(node)])
                self.last_call = self.calls + CALLS_FOR_A_VALUE
                try:
                    values[node] = self._call(call, 0)
                except NoValue:
                    values[node] = self.of_call[call] = terms.atom(self.random.getrandbits(32))
            elif terms.head(node) == VARIABLE:
                values[node] = terms.atom(self.random.getrandbits(bits))
            else:
                values[node] = node
        return True

    def _call(self, call: Node, depth: int) -> Node:
        terms = self.terms
        self.calls += 1
        if self.calls & 0xFFF == 0:
            self.budget.tick()
        if terms.head(call) == IF_:
            return terms.argument(call, 2 if terms.argument(call, 0) == NIL else 1)
        if call in self.of_call:
            return self.of_call[call]
        if self.calls > self.last_call or depth > RECURSION_DEPTH:
            raise NoValue
        if terms.head(call) in self.powers and self._is_large_exponent(terms.argument(call, 1)):
            raise NoValue
        try:
            value = self._primitive(call)
        except Unsupported:
            known = {terms.unary(SLOT, n): part for n, part in enumerate(terms.arguments(call))}
            value = self._run(self._body(terms.head(call)), known, depth + 1)
        if not value or self._is_huge(value):
            raise NoValue
        self.of_call[call] = value
        return value

    def _primitive(self, call: Node) -> Node:
        primitive = PRIMITIVES.get(symbol_of(self.terms, self.terms.head(call)))
        if primitive is None:
            raise Unsupported
        try:
            return primitive(self.terms, *self.terms.arguments(call))
        except ValueTooLarge:
            return NO_NODE

    def _is_large_exponent(self, constant: Node) -> bool:
        value = None if self.terms.head(constant) == PAIR else self.terms.value(constant)
        return isinstance(value, int) and abs(value) > MAX_BITS

    def _is_huge(self, constant: Node) -> bool:
        number = None if self.terms.head(constant) == PAIR else self.terms.value(constant)
        parts = (getattr(number, name, 0) for name in ("numerator", "denominator"))
        return any(part.bit_length() > MAX_BITS for part in parts)

    def _body(self, function: Node) -> Node:
        if function not in self.bodies:
            definition = self.oracle.ask("definition", Stored(function))
            self.bodies[function] = definition and compile_body(self.terms, definition)[0]
        if self.bodies[function] == NO_NODE:
            raise NoValue
        return self.bodies[function]

    def _run(self, pattern: Node, known: dict[Node, Node], depth: int) -> Node:
        terms = self.terms
        if pattern in known or terms.head(pattern) < 0:
            return known.get(pattern, pattern)
        if terms.head(pattern) == IF_:
            test, yes, no = terms.arguments(pattern)
            value = self._run(no if self._run(test, known, depth) == NIL else yes, known, depth)
        else:
            arguments = [self._run(part, known, depth) for part in terms.arguments(pattern)]
            value = self._call(terms.call(terms.head(pattern), arguments), depth)
        known[pattern] = value
        return value
