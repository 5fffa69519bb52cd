"""Runs the tests of SYNTAXP and BIND-FREE, whose variables stand for the S-expressions of terms.

ACL2 would walk a shared term as a tree, if only to check a guard. So it gets only calls on small
objects. On a large one the engine runs the function's definition itself, and keeps each value.
"""

from time import perf_counter

from rp_engine.budgets import TEST_CALLS, TEST_SHARE
from rp_engine.rewriting.budget import Budget
from rp_engine.rewriting.evaluate import Evaluator
from rp_engine.rewriting.match import Matcher
from rp_engine.rewriting.normalizer import Normalizer
from rp_engine.rewriting.primitives import Unsupported
from rp_engine.rules.compiler import compile_body, with_names
from rp_engine.rules.rule import Bindings, Theorem
from rp_engine.term.atoms import Symbol, acl2, lisp
from rp_engine.term.layout import ATOM, CAR, IF_, NIL, NO_NODE, PAIR, SLOT, Node, T
from rp_engine.term.values import Stored, symbol_of
from rp_engine.wire.oracle import Oracle

# The conses of an object, as a tree: up to the first ACL2 is quicker, and past the second it is
# hopeless.
SMALL_TREE, HOPELESS_TREE = 2000, 100_000_000
SLOW_SECONDS = 2.0
# The newest assumptions that ACL2's own MFC gets. It makes a type-alist of them for each context.
MFC_ASSUMPTIONS = 200


class SyntaxTests:
    def __init__(
        self, evaluator: Evaluator, matcher: Matcher, budget: Budget, oracle: Oracle
    ) -> None:
        self.terms = terms = matcher.terms
        self.evaluator = evaluator
        self.matcher = matcher
        self.budget = budget
        self.oracle = oracle
        # A test may call functions in program mode, so the logic must not see these values.
        self.values: dict[Node, Node] = {}
        self.bodies: dict[Node, Node] = {}
        self.calls_left = 0
        # The name of the rule whose test is running.
        self.rule = NO_NODE
        # By rule: the time that its tests have taken, and whether it has been named as slow.
        self.seconds: dict[Node, float] = {}
        self.slow: dict[Node, None] = {}
        self.consp = terms.atom(lisp("consp"))
        self.quotep = terms.atom(acl2("quotep"))
        self.term_order = terms.atom(acl2("term-order"))
        self.pseudo_termp = terms.atom(acl2("pseudo-termp"))
        self.world_readers = [terms.atom(acl2("w")), terms.atom(acl2("mfc-world"))]
        self.mfc, self.state = terms.atom(acl2("mfc")), terms.atom(acl2("state"))
        # What cannot leave ACL2 has a symbol of no package in its place, and a term to mean it.
        self.mfc_mark, self.state_mark, self.world_mark = [
            terms.atom(Symbol("", name)) for name in ("MFC", "STATE", "WORLD")
        ]
        self.meanings = {
            self.mfc_mark: self.mfc,
            self.state_mark: self.state,
            self.world_mark: terms.listing([self.world_readers[0], self.state], NIL),
        }

    def run(self, rewriter: Normalizer, theorem: Theorem, test: Node, bindings: Bindings) -> Node:
        """The value of a test, or NO_NODE if it has none."""
        value = self.glance(test, bindings)
        if value:
            return value
        started = perf_counter()
        outer_calls, outer_rule = self.calls_left, self.rule
        self.rule = theorem.name
        self.calls_left = self.budget.size(TEST_CALLS)
        self.calls_left += self.budget.size(TEST_SHARE) * len(self.evaluator.quotations)
        if theorem.name in self.slow:
            self.calls_left >>= 6
        known = {}
        for symbol, slot in theorem.slot_of.items():
            bound = self.matcher.get(bindings, slot)
            if bound:
                known[self.terms.unary(SLOT, slot)] = self.evaluator.quoted(bound)
            elif symbol == self.mfc or symbol == self.state:
                mark = self.mfc_mark if symbol == self.mfc else self.state_mark
                known[self.terms.unary(SLOT, slot)] = mark
        value = self.evaluate(rewriter, test, known)
        if not value and (
            self.calls_left < 0 or not self.meanings.keys().isdisjoint(known.values())
        ):
            value = self.leave_to_acl2(rewriter, theorem, test, known)
        self.calls_left, self.rule = outer_calls, outer_rule
        seconds = self.seconds.get(theorem.name, 0.0) + perf_counter() - started
        self.seconds[theorem.name] = seconds
        if seconds > SLOW_SECONDS:
            self.name_as_slow(theorem, "is slow")
        return value

    def name_as_slow(self, theorem: Theorem, how: str) -> None:
        if theorem.name not in self.slow:
            self.slow[theorem.name] = None
            name = self.terms.value(theorem.name)
            self.oracle.progress(f"a SYNTAXP or BIND-FREE test of the rule {name} {how}")

    def leave_to_acl2(
        self, rewriter: Normalizer, theorem: Theorem, test: Node, known: dict[Node, Node]
    ) -> Node:
        """Has ACL2 run all of a test that the engine could not."""
        terms = self.terms
        alist = []
        for symbol, slot in theorem.slot_of.items():
            value = known.get(terms.unary(SLOT, slot), self.mfc_mark)
            if value not in self.meanings:
                alist.append(terms.pair(symbol, value))
        values = terms.listing(alist, NIL)
        if self.evaluator.sizes.tree_size(values) > HOPELESS_TREE:
            self.name_as_slow(theorem, "walks a shared term as a tree, so it counts as false there")
            search = f"A test of {terms.value(theorem.name)}"
            self.budget.give_up(TEST_CALLS._replace(search=search))
            return NO_NODE
        form = self.evaluator.quoted(with_names(terms, theorem, test))
        context = self.context(rewriter) if self.mfc_mark in known.values() else NIL
        return self.oracle.test(self.rule, form, values, context)

    def context(self, rewriter: Normalizer) -> Node:
        """What ACL2 makes an MFC of: a clause of small literals, and any ancestors."""
        terms, sizes = self.terms, self.evaluator.sizes
        clause = rewriter.answer(terms.unary(terms.atom(acl2("mfc-clause")), self.mfc_mark))
        ancestors = rewriter.answer(terms.unary(terms.atom(acl2("mfc-ancestors")), self.mfc_mark))
        newest = terms.items(clause)[-MFC_ASSUMPTIONS:]
        literals = [literal for literal in newest if sizes.tree_size(literal) <= SMALL_TREE]
        return terms.listing([terms.listing(literals, NIL), ancestors], NIL)

    def glance(self, pattern: Node, bindings: Bindings) -> Node:
        """The value of a test that looks only at the tops of terms, or else NO_NODE."""
        head = self.terms.head(pattern)
        if head == SLOT:
            bound = self.matcher.get(bindings, self.terms.argument(pattern, 0))
            return self.evaluator.quoted(bound) if bound else NO_NODE
        if head < 0:
            return pattern
        if head == IF_:
            value = self.glance(self.terms.argument(pattern, 0), bindings)
            return value and self.glance(
                self.terms.argument(pattern, 2 if value == NIL else 1), bindings
            )
        count = self.terms.count(pattern)
        if count == 1 and self.terms.head(self.terms.argument(pattern, 0)) == SLOT:
            slot = self.terms.argument(self.terms.argument(pattern, 0), 0)
            value = self.peek(head, self.matcher.get(bindings, slot))
            if value:
                return value
        for index in range(count):
            value = self.glance(self.terms.argument(pattern, index), bindings)
            if value == NO_NODE:
                self.terms.stack.size -= index
                return NO_NODE
            self.terms.stack.push(value)
        call = self.terms.make(head, count)
        return self.evaluator.common_value(call) or self.values.get(call, NO_NODE)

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

    def evaluate(self, rewriter: Normalizer, pattern: Node, known: dict[Node, Node]) -> Node:
        """`known` has the values of the pattern's slots, and gains those of its calls."""
        head = self.terms.head(pattern)
        if head < 0:
            return known.get(pattern, NO_NODE) if head == SLOT else pattern
        if pattern in known:
            return known[pattern]
        if head == IF_:
            value = self.evaluate(rewriter, self.terms.argument(pattern, 0), known)
            branch = self.terms.argument(pattern, 2 if value == NIL else 1)
            value = value and self.evaluate(rewriter, branch, known)
        else:
            arguments = []
            for index in range(self.terms.count(pattern)):
                value = self.evaluate(rewriter, self.terms.argument(pattern, index), known)
                if value == NO_NODE:
                    return NO_NODE
                arguments.append(value)
            value = self.call(rewriter, self.terms.call(head, arguments), arguments)
        known[pattern] = value
        return value

    def call(self, rewriter: Normalizer, call: Node, arguments: list[Node]) -> Node:
        marked = not self.meanings.keys().isdisjoint(arguments)
        if marked and self.terms.head(call) in self.world_readers:
            return self.world_mark
        if self.mfc_mark in arguments:
            # The answer depends on the context, so it is not kept.
            return rewriter.answer(call) or self.interpret(rewriter, call)
        value = NO_NODE if marked else self.evaluator.common_value(call)
        if value or call in self.values:
            return value or self.values[call]
        try:
            value = self.built_in(call, marked)
        except Unsupported:
            size = max([self.evaluator.sizes.tree_size(part) for part in arguments], default=0)
            if size > SMALL_TREE:
                value = self.interpret(rewriter, call)
            if self.calls_left < 0 or size > HOPELESS_TREE and not value:
                self.calls_left = -1
                return NO_NODE
            value = value or self.oracle.test(self.rule, self.form(call, arguments), NIL, NIL)
        self.values[call] = value
        return value

    def built_in(self, call: Node, marked: bool) -> Node:
        head = self.terms.head(call)
        if marked:
            raise Unsupported
        if head == self.term_order:
            first, second = self.terms.arguments(call)
            return self.terms.boolean(self.evaluator.sizes.term_order(first, second))
        if head == self.pseudo_termp and self.terms.argument(call, 0) in self.evaluator.quotations:
            return T
        return self.evaluator.primitive_value(call)

    def form(self, call: Node, arguments: list[Node]) -> Node:
        parts = [self.meanings.get(part) or self.evaluator.quoted(part) for part in arguments]
        return self.terms.listing([self.terms.head(call), *parts], NIL)

    def interpret(self, rewriter: Normalizer, call: Node) -> Node:
        """Runs the function's definition, if it has one."""
        terms = self.terms
        function = terms.head(call)
        self.calls_left -= 1
        if self.calls_left & 0xFFF == 0:
            self.budget.tick()
        if function not in self.bodies:
            self.bodies[function] = self.body(function)
        if self.calls_left < 0 or self.bodies[function] == NO_NODE:
            return NO_NODE
        known = {terms.unary(SLOT, slot): part for slot, part in enumerate(terms.arguments(call))}
        return self.evaluate(rewriter, self.bodies[function], known)

    def body(self, function: Node) -> Node:
        """As a pattern whose slots are the formals, in order."""
        definition = self.oracle.ask("definition", Stored(function))
        if not definition or symbol_of(self.terms, function).name.startswith("MFC-"):
            return NO_NODE
        return compile_body(self.terms, definition)[0]
