"""Matches patterns against terms, builds instances, and records them as rewrite steps."""

from fractions import Fraction
from typing import Any

from rp_engine.proof.layout import (
    AS_IT_IS,
    BY_ARGUMENTS,
    BY_VALUE,
    NODE_TAG,
    NUMBER_TAG,
    REWRITE,
    RIGHT_SIDE,
    STEP_TAG,
    StepId,
)
from rp_engine.proof.steps import Steps
from rp_engine.rewriting.outcomes import COMPUTED, EXACT, NO_FIT, OPENED
from rp_engine.rules.rule import FROM_BINDINGS, FROM_TABLE, Bindings, Hypothesis, Program, Theorem
from rp_engine.term.layout import ATOM, CONS, MINUS, NIL, NO_NODE, PAIR, PLUS, SLOT, SMALL, Node, T
from rp_engine.term.table import Terms
from rp_engine.term.values import plain_number
from rp_engine.term.vector import Vector
from rp_engine.term.walk import substitute


class Matcher:
    def __init__(self, terms: Terms, steps: Steps, values: dict[Node, Node]) -> None:
        self.terms = terms
        self.steps = steps
        # The calls on constants that have been evaluated.
        self.values = values
        # The symbol UNARY-/ if 1/2 is to match `(/ x)`, as ACL2's rules expect.
        self.reciprocal = NO_NODE
        # A stack of bindings. An unbound slot holds NO_NODE.
        self.slots = Vector()
        # The calls that the last program built.
        self.built = Vector()
        # Those that the proof has cited, by their numbers.
        self.theorems: list[Theorem] = []

    def open_bindings(self, size: int) -> Bindings:
        bindings: Any = self.slots.size
        if bindings + size > self.slots.capacity:
            self.slots.reserve(size)
        self.slots.size += size
        for index in range(bindings, bindings + size):
            self.slots.data[index] = NO_NODE
        return bindings

    def close_bindings(self, bindings: Bindings) -> None:
        self.slots.size = bindings

    def get(self, bindings: Bindings, slot: int) -> Node:
        return self.slots.data[bindings + slot]

    def put(self, bindings: Bindings, slot: int, value: Node | StepId) -> None:
        self.slots.data[bindings + slot] = value

    def snapshot(self, bindings: Bindings) -> list[Node]:
        """The contents of the newest bindings."""
        return [self.slots.data[index] for index in range(bindings, self.slots.size)]

    def restore(self, bindings: Bindings, snapshot: list[Node]) -> None:
        for index in range(len(snapshot)):
            self.slots.data[bindings + index] = snapshot[index]

    def all_bound(self, slots: Vector, bindings: Bindings) -> bool:
        for index in range(slots.size):
            if self.slots.data[bindings + slots.data[index]] == NO_NODE:
                return False
        return True

    def match(self, pattern: Node, node: Node, bindings: Bindings) -> int:
        """Binds the pattern's variables, and says how the term fits."""
        head = self.terms.head(pattern)
        if head == SLOT:
            place = bindings + self.terms.argument(pattern, 0)
            if self.slots.data[place] == NO_NODE:
                self.slots.data[place] = node
            return EXACT if self.slots.data[place] == node else NO_FIT
        if head < 0:
            return EXACT if pattern == node else NO_FIT
        if self.terms.head(node) == head:
            return self.match_arguments(pattern, node, bindings)
        if self.terms.is_constant(node) and self.match_constant(pattern, node, bindings):
            return OPENED
        return NO_FIT

    def match_arguments(self, pattern: Node, node: Node, bindings: Bindings) -> int:
        count = self.terms.count(pattern)
        if count != self.terms.count(node):
            return NO_FIT
        whole = EXACT
        for index in range(count):
            part = self.terms.argument(pattern, index)
            fit = self.match(part, self.terms.argument(node, index), bindings)
            if fit == NO_FIT:
                return NO_FIT
            whole = max(whole, fit)
        return whole

    def match_constant(self, pattern: Node, node: Node, bindings: Bindings) -> int:
        """A constant matches a constructor whose arguments would be smaller than it is.

        It also matches a call without arguments, such as an SVTV's, that has had it as its value.
        """
        head = self.terms.head(pattern)
        if self.terms.count(pattern) == 0:
            return self.values.get(pattern) == node
        if head == CONS and self.terms.head(node) == PAIR:
            return self.match_arguments(pattern, node, bindings)
        if head == self.reciprocal and self.terms.head(node) == ATOM:
            ratio = self.terms.value(node)
            if not isinstance(ratio, Fraction) or abs(ratio) > 1:
                return NO_FIT
            inverse = self.terms.atom(plain_number(1 / ratio))
            return self.match(self.terms.argument(pattern, 0), inverse, bindings)
        if self.terms.head(node) != SMALL or (head != PLUS and head != MINUS):
            return NO_FIT
        value = self.terms.argument(node, 0)
        first = self.terms.argument(pattern, 0)
        if head == MINUS:
            return self.match(first, self.terms.integer(-value), bindings) if value < 0 else NO_FIT
        if self.terms.head(first) != SMALL:
            return NO_FIT
        addend = self.terms.argument(first, 0)
        if not (0 < addend <= value or value <= addend < 0):
            return NO_FIT
        rest = self.terms.integer(value - addend)
        return self.match(self.terms.argument(pattern, 1), rest, bindings)

    def instantiate(self, pattern: Node, bindings: Bindings) -> Node:
        """Part of a pattern under the newest bindings, or NO_NODE if a variable is unbound."""
        return substitute(self.terms, pattern, dict(enumerate(self.snapshot(bindings))), None)

    def fetch(self, reference: int, bindings: Bindings) -> Node:
        if reference & 3 == FROM_BINDINGS:
            return self.slots.data[bindings + (reference >> 2)] or NIL
        if reference & 3 == FROM_TABLE:
            node: Any = reference >> 2
            return node
        return self.built.data[reference >> 2]

    def run(self, program: Program, bindings: Bindings) -> None:
        """Builds the program's outputs, which can be fetched until the next one runs."""
        self.built.size = 0
        position = 0
        while position < program.code.size:
            count = program.code.data[position + 1]
            for index in range(position + 2, position + 2 + count):
                self.terms.stack.push(self.fetch(program.code.data[index], bindings))
            self.built.push(self.terms.make(program.code.data[position], count))
            position += 2 + count

    def build(self, program: Program, bindings: Bindings) -> Node:
        self.run(program, bindings)
        return self.fetch(program.outputs.data[0], bindings)

    def enrol(self, theorem: Theorem) -> None:
        """Gives the theorem its number in this proof."""
        if theorem.number >= len(self.theorems) or self.theorems[theorem.number] is not theorem:
            theorem.number = len(self.theorems)
            self.theorems.append(theorem)

    def conclude(
        self, theorem: Theorem, bindings: Bindings, left: Node, right: Node, opened: bool
    ) -> StepId:
        """The step for an instance whose hypotheses have all been relieved.

        With `opened`, the left side has constants where the theorem has constructors.
        """
        step = self.begin_step(theorem, bindings, left, right, opened)
        self.steps.add(NUMBER_TAG, RIGHT_SIDE + AS_IT_IS)
        self.add_lets(theorem, bindings, theorem.left_lets, theorem.right_lets)
        self.end_step(theorem, bindings)
        return step

    def begin_step(
        self, theorem: Theorem, bindings: Bindings, left: Node, right: Node, opened: bool
    ) -> StepId:
        """All of it that comes before the way to its right side."""
        hypothesis: Hypothesis
        for hypothesis in theorem.hypotheses:
            node = self.get(bindings, hypothesis.place)
            if self.terms.is_constant(node) and node != T and node != NIL:
                self.put(bindings, hypothesis.place + 1, self.steps.truth_of(node))
        self.enrol(theorem)
        self.run(theorem.lets, bindings)
        step = self.steps.begin(REWRITE, theorem.iff, left, right)
        self.steps.add(NUMBER_TAG, theorem.number)
        for index in range(theorem.slots.size):
            self.steps.add(NODE_TAG, self.get(bindings, theorem.slots.data[index]) or NIL)
        if opened:
            self.add_ways(theorem.left, left)
        else:
            self.steps.add(NUMBER_TAG, AS_IT_IS)
        self.add_lets(theorem, bindings, 0, theorem.left_lets)
        return step

    def add_ways(self, pattern: Node, node: Node) -> None:
        if self.terms.head(pattern) < 0:
            self.steps.add(NUMBER_TAG, AS_IT_IS)
        elif self.terms.is_constant(node):
            self.steps.add(NUMBER_TAG, BY_VALUE)
        else:
            self.steps.add(NUMBER_TAG, BY_ARGUMENTS)
            for index in range(self.terms.count(pattern)):
                self.add_ways(self.terms.argument(pattern, index), self.terms.argument(node, index))

    def end_step(self, theorem: Theorem, bindings: Bindings) -> None:
        hypothesis: Hypothesis
        done = theorem.left_lets + theorem.right_lets
        for hypothesis in theorem.hypotheses:
            node = self.get(bindings, hypothesis.place)
            premise = self.get(bindings, hypothesis.place + 1)
            if node != T and node != NIL:
                self.steps.add(STEP_TAG, premise)
            self.steps.add(NUMBER_TAG, BY_VALUE if premise == COMPUTED else AS_IT_IS)
            done = self.add_lets(theorem, bindings, done, hypothesis.let_count)

    def add_lets(self, theorem: Theorem, bindings: Bindings, first: int, count: int) -> int:
        for index in range(first, first + count):
            self.steps.add(NODE_TAG, self.fetch(theorem.lets.outputs.data[index], bindings))
        return first + count

    def instance(self, theorem: Theorem, bindings: Bindings) -> StepId:
        left = self.build(theorem.left_program, bindings)
        right = self.build(theorem.right_program, bindings)
        return self.conclude(theorem, bindings, left, right, False)

    def cite(self, theorem: Theorem, x: Node, y: Node, first: StepId, second: StepId) -> StepId:
        """An instance of a lemma with up to two variables and hypotheses, given their steps."""
        bindings = self.open_bindings(theorem.slot_count)
        for index in range(theorem.slots.size):
            self.put(bindings, theorem.slots.data[index], y if index else x)
        hypothesis: Hypothesis
        for hypothesis in theorem.hypotheses:
            self.put(bindings, hypothesis.place, self.build(hypothesis.program, bindings))
            self.put(bindings, hypothesis.place + 1, first)
            first = second
        step = self.instance(theorem, bindings)
        self.close_bindings(bindings)
        return step
