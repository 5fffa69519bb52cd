"""Takes a read past a long chain of writes at other keys in one step.

The rules themselves show that it may: the engine rewrites a read and a write with variables for
their keys, and states the result as a lemma. checker/pass-writes.lisp gives that lemma's form.
A key is a constant, or a constant added to a term that all the keys share: their origin.
"""

from typing import NamedTuple

from rp_engine.budgets import LONGEST_PAUSE, REFUSALS_FOR_A_PAUSE
from rp_engine.proof.layout import NO_STEP, StepId
from rp_engine.reasoning.lemmas import ours
from rp_engine.reasoning.types import Types
from rp_engine.rewriting.normalizer import ALL_NEW, TOP_NEW, Advance
from rp_engine.rewriting.outcomes import EXACT
from rp_engine.rewriting.rewriter import Rewriter
from rp_engine.rewriting.runs import Runs
from rp_engine.rules.programs import program_for, slots_in
from rp_engine.rules.rule import Rule, Theorem
from rp_engine.rules.shapes import deciding_slots
from rp_engine.term.atoms import acl2, keyword, lisp
from rp_engine.term.layout import (
    EQUAL,
    IF_,
    IMPLIES,
    LAMBDA,
    NIL,
    NO_NODE,
    NOT,
    PLUS,
    SLOT,
    Node,
    T,
)
from rp_engine.term.walk import substitute, subterms

# A shorter chain is left to the rules.
LONG_CHAIN = 16
# How many kinds of write one read learns to pass.
MAX_LEMMAS = 64
# What may be known of an origin, strongest first.
ORIGIN_TYPES = (acl2("natp"), lisp("integerp"), acl2("acl2-numberp"))

Test = tuple[Node, bool]
"""A call on constants and slot 0, which stands for a key, and the truth that it must have."""


class Write(NamedTuple):
    # The write, with variables for its parts.
    template: Node
    key: Node
    value: Node
    rest: Node


class Memory:
    """Serves one function that reads, at one position of its memory."""

    def __init__(self, rewriter: Rewriter, types: Types, rules: list[Rule]) -> None:
        self.rewriter = rewriter
        self.terms = terms = rewriter.terms
        self.types = types
        self.position = rules[0].memory_position
        self.rules = [
            (r, deciding_slots(terms, r)) for r in rules if r.memory_position == self.position
        ]
        self.writers = {terms.head(terms.argument(r.pattern, self.position)) for r, _ in self.rules}
        self.variables = {
            name: terms.variable(terms.atom(ours(name)))
            for name in ("key", "written", "memory", "value", "base")
        }
        # The key of a write that the read passes whatever it reads.
        self.no_key = terms.atom(keyword("no-key"))
        self.candidate_tests = self._candidate_tests()
        self.writes: dict[tuple[Node, Node], Write | None] = {}
        self.long: set[tuple[Node, Node]] = set()
        self.chains: dict[tuple[Node, Node, tuple[Test, ...]], _Chains] = {}
        # How many reads in a row had no lemma for their chain, and how many are left to the rules.
        self.refusals = self.pause = 0

    def _candidate_tests(self) -> list[Test]:
        terms, hole = self.terms, self.terms.unary(SLOT, 0)
        found = [(terms.unary(terms.atom(name), hole), True) for name in ORIGIN_TYPES[:2]]
        for rule, _ in self.rules:
            for hypothesis in rule.theorem.hypotheses if rule.theorem else ():
                test = hypothesis.pattern
                if terms.height(test) == 1 and hypothesis.slots.size == 1:
                    test = substitute(terms, test, {hypothesis.slots.view()[0]: hole}, None)
                    found.append((test, hypothesis.truth))
        return list(dict.fromkeys(found))

    def instance(self, test: Test, key: Node) -> Node:
        return substitute(self.terms, test[0], {0: key}, None)

    def passes(self, test: Test, key: Node) -> bool:
        value = self.rewriter.evaluator.value(self.instance(test, key))
        return value != NO_NODE and (value != NIL) == test[1]

    def split_key(self, key: Node, variable: str) -> tuple[Node, Node, Node]:
        """Its constant or NO_NODE, its origin or NIL, and the key with variables for those."""
        terms, hole = self.terms, self.variables[variable]
        if terms.is_constant(key):
            return key, NIL, hole
        if terms.head(key) == PLUS:
            parts = terms.arguments(key)
            for side in (0, 1):
                if terms.is_constant(parts[side]):
                    holes = [hole, self.variables["base"]][:: 1 - 2 * side]
                    return parts[side], parts[1 - side], terms.call(PLUS, holes)
        return NO_NODE, NIL, key

    def write(self, memory: Node, origin: Node) -> Write | None:
        if (memory, origin) not in self.writes:
            found = (self._as_write(rule, slots, memory, origin) for rule, slots in self.rules)
            self.writes[memory, origin] = next(filter(None, found), None)
        return self.writes[memory, origin]

    def _as_write(self, rule: Rule, deciding: set[int], memory: Node, origin: Node) -> Write | None:
        terms, matcher = self.terms, self.rewriter.matcher
        pattern = terms.argument(rule.pattern, self.position)
        if terms.head(pattern) != terms.head(memory):
            return None
        bindings = matcher.open_bindings(rule.slot_count)
        fits = matcher.match(pattern, memory, bindings) == EXACT
        parts: dict[int, Node] = {n: matcher.get(bindings, n) for n in slots_in(terms, pattern)}
        matcher.close_bindings(bindings)
        rest = parts.pop(rule.memory_slot)
        keys = [slot for slot in parts if slot in deciding]
        values = [slot for slot in parts if slot not in deciding]
        if not fits or len(values) > 1 or not all(terms.is_constant(parts[s]) for s in keys[:-1]):
            return None
        key, value = self.no_key, parts[values[0]] if values else NIL
        if keys:
            key, its_origin, parts[keys[-1]] = self.split_key(parts[keys[-1]], "written")
            if not key or its_origin != origin:
                return None
        parts |= dict.fromkeys(values, self.variables["value"])
        parts[rule.memory_slot] = self.variables["memory"]
        return Write(substitute(terms, pattern, parts, None), key, value, rest)

    def _is_long(self, memory: Node, origin: Node) -> bool:
        rest = memory
        for _ in range(LONG_CHAIN):
            if (rest, origin) in self.long:
                break
            write = self.write(rest, origin)
            if write is None:
                return False
            rest = write.rest
        self.long.add((memory, origin))
        return True

    def read(self, node: Node, iff: bool) -> Advance:
        terms = self.terms
        if self.pause:
            self.pause -= 1
            return NO_STEP, TOP_NEW
        if terms.head(terms.argument(node, self.position)) not in self.writers:
            return NO_STEP, TOP_NEW
        arguments = terms.arguments(node)
        memory = arguments[self.position]
        others = [n for n in range(len(arguments)) if n != self.position]
        if terms.height(memory) < LONG_CHAIN or not others:
            return NO_STEP, TOP_NEW
        key, origin, arguments[others[-1]] = self.split_key(arguments[others[-1]], "key")
        if key and all(terms.is_constant(arguments[n]) for n in others[:-1]):
            if self._is_long(memory, origin):
                arguments[self.position] = self.variables["memory"]
                template = terms.call(terms.head(node), arguments)
                return self._read_in_chain(template, key, origin, memory), TOP_NEW
        return NO_STEP, TOP_NEW

    def _read_in_chain(self, template: Node, key: Node, origin: Node, memory: Node) -> StepId:
        """Tries first with no condition on the keys, and then with all that this key meets."""
        for candidates in ([], self.candidate_tests):
            tests = tuple(test for test in candidates if self.passes(test, key))
            if (template, origin, tests) not in self.chains:
                self.chains[template, origin, tests] = _Chains(self, template, origin, tests)
            chains = self.chains[template, origin, tests]
            if chains.key(memory) and chains.key(chains.rest(memory)):
                self.refusals = 0
                return chains.read(key, memory)
        self.refusals += 1
        self.pause = min(self.refusals // REFUSALS_FOR_A_PAUSE, LONGEST_PAUSE)
        return NO_STEP


class _Chains(Runs):
    """The chains of writes that one kind of read can pass."""

    def __init__(
        self, memory: Memory, template: Node, origin: Node, tests: tuple[Test, ...]
    ) -> None:
        Runs.__init__(self, memory.rewriter.alists.runs)
        self.memory = memory
        self.rewriter = memory.rewriter
        self.terms = terms = memory.terms
        self.origin = origin
        self.tests = tests
        variables = memory.variables
        self.guards = [self._literal(test, variables["key"]) for test in tests]
        for name in ORIGIN_TYPES if origin != NIL else ():
            if memory.types.proves(terms.atom(name), origin):
                self.guards.append(terms.unary(terms.atom(name), variables["base"]))
                break
        # The checker knows nothing of the guards. To it they are part of the read.
        self.template = template
        for guard in reversed(self.guards):
            self.template = terms.call(IF_, [guard, self.template, NIL])
        slots = [terms.unary(SLOT, slot) for slot in range(3)]
        self.program = program_for(terms, [self._instance(self.template, *slots)])
        self.lemmas: dict[Node, Theorem | None] = {}
        self.entries: dict[Node, tuple[Theorem, Node, Node]] = {}

    def _literal(self, test: Test, key: Node) -> Node:
        call = self.memory.instance(test, key)
        return call if test[1] else self.terms.unary(NOT, call)

    def _instance(self, term: Node, key: Node, memory: Node, base: Node) -> Node:
        variables = self.memory.variables
        image = {variables["key"]: key, variables["memory"]: memory, variables["base"]: base}
        for node in subterms(self.terms, [term]):
            if self.terms.head(node) > 0:
                parts = [image.get(part, part) for part in self.terms.arguments(node)]
                image[node] = self.terms.call(self.terms.head(node), parts)
        return image[term]

    def key(self, version: Node) -> Node:
        if version not in self.entries:
            write = self.memory.write(version, self.origin)
            if write is None:
                return NO_NODE
            keyed = write.key != self.memory.no_key
            if keyed and not all(self.memory.passes(test, write.key) for test in self.tests):
                return NO_NODE
            if write.template not in self.lemmas and len(self.lemmas) < MAX_LEMMAS:
                self.lemmas[write.template] = None
                self.lemmas[write.template] = self._lemma(
                    write.template, self.tests if keyed else ()
                )
            lemma = self.lemmas.get(write.template)
            if lemma is None:
                return NO_NODE
            self.entries[version] = lemma, write.key, write.value
        return self.entries[version][1]

    def rest(self, version: Node) -> Node:
        write = self.memory.write(version, self.origin)
        assert write is not None
        return write.rest

    def _lemma(self, write: Node, tests: tuple[Test, ...]) -> Theorem | None:
        terms, quoted, variables = self.terms, self.rewriter.evaluator.quoted, self.memory.variables
        key, written, _, _, base = variables.values()
        hypothesis = terms.unary(NOT, terms.binary(EQUAL, key, written))
        for test in tests:
            hypothesis = terms.call(IF_, [hypothesis, self._literal(test, written), NIL])
        sides = [self._instance(self.template, key, write, base), self.template]
        if not self._holds(terms.call(IF_, [hypothesis, terms.call(EQUAL, sides), T])):
            return None

        def applied(body: Node, formals: str, memory: Node = NO_NODE) -> Node:
            names = [quoted(variables[name]) for name in formals.split()]
            function = terms.listing([LAMBDA, terms.listing(names, NIL), quoted(body)], NIL)
            return terms.listing([function, names[0], memory or names[1], *names[2:]], NIL)

        after = applied(
            self.template, "key memory base", applied(write, "written memory value base")
        )
        equation = terms.listing([EQUAL, after, applied(self.template, "key memory base")], NIL)
        formula = terms.listing([IMPLIES, quoted(hypothesis), equation], NIL)
        lemma = Theorem(self.memory.rules[0][0].name, 0, False, NO_NODE, NO_NODE)
        lemma.source = terms.listing([formula, terms.atom(keyword("engine"))], NIL)
        self.rewriter.matcher.enrol(lemma)
        return lemma

    def _holds(self, claim: Node) -> bool:
        """Whether it is proved without the assumptions here, as it will have to be later."""
        rewriter, steps = self.rewriter, self.rewriter.steps
        rewriter.context.enter(T, True)
        context = steps.context
        rewriter.backchainer.depth += 1
        step = rewriter.rewrite(claim, True, ALL_NEW)
        rewriter.backchainer.depth -= 1
        rewriter.context.leave()
        return steps.result(claim, step) == T and not steps.assumes_outside(step, context)

    def read(self, key: Node, memory: Node) -> StepId:
        steps = self.rewriter.steps
        run = self.run_with(memory)
        run.read, run.origin = self.rewriter.evaluator.quoted(self.template), self.origin
        run.writes = self.entries
        position = self.position_of(memory)
        older = self.newest(run, position, key) or run.base
        if older == memory:
            return NO_STEP
        left, right = self._guarded(key, memory), self._guarded(key, older)
        step = steps.pass_writes(left, right, run.number, position, key, older)
        for _ in self.guards:
            guard = self.terms.argument(left, 0)
            fact = self._decide(guard)
            if steps.result(guard, fact) != T:
                return NO_STEP
            first, second = steps.choose(left, True, fact), steps.choose(right, True, fact)
            left, right = steps.right(first), steps.right(second)
            step = steps.chain(steps.transfer(step, first), second, False)
        return step

    def _decide(self, guard: Node) -> StepId:
        if self.terms.argument(guard, 0) == self.origin != NIL:
            return self.memory.types.settle(guard)
        return self.rewriter.evaluator.fold(guard)

    def _guarded(self, key: Node, memory: Node) -> Node:
        matcher = self.rewriter.matcher
        bindings = matcher.open_bindings(3)
        for slot, node in enumerate((key, memory, self.origin)):
            matcher.put(bindings, slot, node)
        node = matcher.build(self.program, bindings)
        matcher.close_bindings(bindings)
        return node
