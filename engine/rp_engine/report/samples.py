"""The values of a term's parts when its variables are random. No proof rests on them."""

import random

from rp_engine.budgets import SAMPLE_CALLS
from rp_engine.rewriting.primitives import PRIMITIVES, Unsupported, ValueTooLarge
from rp_engine.rewriting.rewriter import Rewriter
from rp_engine.rules.compiler import compile_body
from rp_engine.term.atoms import lisp
from rp_engine.term.layout import EQUAL, IF_, NIL, NO_NODE, PAIR, SLOT, VARIABLE, Node
from rp_engine.term.values import Stored, symbol_of

# Longer integers are slow, and repeated squaring soon makes them.
MAX_BITS = 4096
# The calls that one value may take.
CALLS_FOR_A_VALUE = 2000
RECURSION_DEPTH = 400
PATIENCE_FOR_GIVEN_VALUES = 25


class NoValue(Exception):
    """The function has no definition, or running it costs too much."""


class Sampler:
    """Runs definitions itself, since ACL2 might never return from a call on random arguments.

    A call with no value gets a random one, which is the same for the same arguments.
    """

    def __init__(self, rewriter: Rewriter, given: dict[Node, Node] | None = None) -> None:
        """`given` has values of variables that are likely to matter, and so worth more calls."""
        self.given = given or {}
        self.patience = 1 if given is None else PATIENCE_FOR_GIVEN_VALUES
        self.terms = rewriter.terms
        self.oracle = rewriter.oracle
        self.budget = rewriter.budget
        self.random = random.Random(0)
        self.bodies: dict[Node, Node] = {}
        self.of_call: dict[Node, Node] = {}
        self.calls = self.last_call = 0
        # Whether some call has been given a random value.
        self.has_guessed = False
        # Variables that take the value of a term, if that has one by then.
        self.definitions: dict[Node, Node] = {}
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
                self.last_call = self.calls + self.patience * CALLS_FOR_A_VALUE
                try:
                    values[node] = self._call(call, 0)
                except NoValue:
                    self.has_guessed = True
                    values[node] = self.of_call[call] = terms.atom(self.random.getrandbits(32))
            elif terms.head(node) == VARIABLE:
                defined = values.get(self.definitions.get(node, NO_NODE))
                values[node] = defined or (
                    terms.atom(self.random.getrandbits(bits)) if bits else NIL
                )
            else:
                values[node] = node
        return True

    def counterexample(self, hypotheses: list[Node], conclusion: Node) -> dict[Node, Node]:
        """The values in a trial that makes the goal false. An equation gives a wire its value."""
        terms = self.terms
        for sides in (terms.arguments(h) for h in hypotheses if terms.head(h) == EQUAL):
            for wire, term in (sides, sides[::-1]):
                if terms.head(wire) == VARIABLE and wire not in self.definitions:
                    self.definitions[wire] = term
                    break
        nodes: list[Node] = []
        seen: set[Node] = set()

        def visit(node: Node) -> None:
            if node not in seen:
                seen.add(node)
                parts = terms.arguments(node) if terms.head(node) > 0 else []
                for part in [self.definitions[node]] if node in self.definitions else parts:
                    visit(part)
                nodes.append(node)

        for root in (*hypotheses, conclusion):
            visit(root)
        for bits in (0, 1, 8, 32) if self.given else (32, 32, 8, 1):
            values = dict(self.given)
            if not self.draw(nodes, bits, values) or self.has_guessed:
                break
            if values[conclusion] == NIL and all(values[given] != NIL for given in hypotheses):
                return values
        return {}

    def _call(self, call: Node, depth: int) -> Node:
        terms = self.terms
        self.calls += 1
        if self.calls & 0xFFF == 0:
            self.budget.tick()
        if terms.head(call) == IF_:
            return terms.argument(call, 2 if terms.argument(call, 0) == NIL else 1)
        if call in self.of_call:
            return self.of_call[call]
        if self.calls > self.last_call or depth > self.patience * RECURSION_DEPTH:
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
