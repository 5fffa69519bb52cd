"""Matches patterns against terms, builds instances, and records them as rule steps."""

from rp_engine.layout import CONS, MINUS, NIL, PAIR, PLUS, SLOT, SMALL
from rp_engine.rule import FROM_FRAME, FROM_TABLE, Hypothesis, Program, Theorem
from rp_engine.step_layout import NODE_TAG, NUMBER_TAG, RULE, STEP_TAG
from rp_engine.steps import Steps
from rp_engine.terms import Terms
from rp_engine.vector import Vector


class Matcher:
    def __init__(self, terms: Terms, steps: Steps) -> None:
        self.terms = terms
        self.steps = steps
        # A stack of frames. An unbound slot holds 0.
        self.slots = Vector()
        self.built = Vector()
        self.theorems: list[Theorem] = []
        # Set when a constant has matched a call, so that the instance is not the term itself.
        self.opened_constant = False

    def open_frame(self, size: int) -> int:
        frame = self.slots.size
        if frame + size > self.slots.capacity:
            self.slots.reserve(size)
        self.slots.size += size
        for index in range(frame, frame + size):
            self.slots.data[index] = 0
        return frame

    def close_frame(self, frame: int) -> None:
        self.slots.size = frame

    def get(self, frame: int, slot: int) -> int:
        return self.slots.data[frame + slot]

    def put(self, frame: int, slot: int, value: int) -> None:
        self.slots.data[frame + slot] = value

    def snapshot(self, frame: int) -> list[int]:
        """The contents of the newest frame."""
        return [self.slots.data[index] for index in range(frame, self.slots.size)]

    def restore(self, frame: int, snapshot: list[int]) -> None:
        for index in range(len(snapshot)):
            self.slots.data[frame + index] = snapshot[index]

    def all_bound(self, slots: Vector, frame: int) -> bool:
        for index in range(slots.size):
            if self.slots.data[frame + slots.data[index]] == 0:
                return False
        return True

    def match(self, pattern: int, node: int, frame: int) -> bool:
        head = self.terms.head(pattern)
        if head == SLOT:
            place = frame + self.terms.argument(pattern, 0)
            if self.slots.data[place] == 0:
                self.slots.data[place] = node
            return self.slots.data[place] == node
        if head < 0:
            return pattern == node
        if self.terms.head(node) != head:
            return self.terms.is_constant(node) and self.match_constant(pattern, node, frame)
        return self.match_arguments(pattern, node, frame)

    def match_arguments(self, pattern: int, node: int, frame: int) -> bool:
        count = self.terms.count(pattern)
        if count != self.terms.count(node):
            return False
        for index in range(count):
            part = self.terms.argument(pattern, index)
            if not self.match(part, self.terms.argument(node, index), frame):
                return False
        return True

    def match_constant(self, pattern: int, node: int, frame: int) -> bool:
        """A constant matches a constructor whose arguments would be smaller than it is."""
        head = self.terms.head(pattern)
        if head == CONS and self.terms.head(node) == PAIR:
            self.opened_constant = True
            return self.match_arguments(pattern, node, frame)
        if self.terms.head(node) != SMALL or (head != PLUS and head != MINUS):
            return False
        self.opened_constant = True
        value = self.terms.argument(node, 0)
        first = self.terms.argument(pattern, 0)
        if head == MINUS:
            return value < 0 and self.match(first, self.terms.integer(-value), frame)
        if self.terms.head(first) != SMALL:
            return False
        addend = self.terms.argument(first, 0)
        if not (0 < addend <= value or value <= addend < 0):
            return False
        return self.match(
            self.terms.argument(pattern, 1), self.terms.integer(value - addend), frame
        )

    def fetch(self, reference: int, frame: int) -> int:
        if reference & 3 == FROM_FRAME:
            return self.slots.data[frame + (reference >> 2)] or NIL
        if reference & 3 == FROM_TABLE:
            return reference >> 2
        return self.built.data[reference >> 2]

    def run(self, program: Program, frame: int) -> None:
        """Builds the program's outputs, which can be fetched until the next one runs."""
        self.built.size = 0
        position = 0
        while position < program.code.size:
            count = program.code.data[position + 1]
            for index in range(position + 2, position + 2 + count):
                self.terms.stack.push(self.fetch(program.code.data[index], frame))
            self.built.push(self.terms.make(program.code.data[position], count))
            position += 2 + count

    def build(self, program: Program, frame: int) -> int:
        self.run(program, frame)
        return self.fetch(program.outputs.data[0], frame)

    def conclude(self, theorem: Theorem, frame: int, left: int, right: int) -> int:
        """The step for an instance whose hypotheses have all been relieved."""
        if theorem.number >= len(self.theorems) or self.theorems[theorem.number] is not theorem:
            theorem.number = len(self.theorems)
            self.theorems.append(theorem)
        self.run(theorem.lets, frame)
        step = self.steps.begin(RULE, theorem.iff, left, right)
        self.steps.add(NUMBER_TAG, theorem.number)
        for index in range(theorem.slots.size):
            self.steps.add(NODE_TAG, self.get(frame, theorem.slots.data[index]) or NIL)
        done = self.add_lets(theorem, frame, 0, theorem.let_count)
        hypothesis: Hypothesis
        for hypothesis in theorem.hypotheses:
            self.steps.add(NODE_TAG, self.get(frame, hypothesis.place))
            self.steps.add(STEP_TAG, self.get(frame, hypothesis.place + 1))
            done = self.add_lets(theorem, frame, done, hypothesis.let_count)
        return step

    def add_lets(self, theorem: Theorem, frame: int, first: int, count: int) -> int:
        for index in range(first, first + count):
            self.steps.add(NODE_TAG, self.fetch(theorem.lets.outputs.data[index], frame))
        return first + count

    def instance(self, theorem: Theorem, frame: int) -> int:
        left = self.build(theorem.left_program, frame)
        return self.conclude(theorem, frame, left, self.build(theorem.right_program, frame))

    def cite(self, theorem: Theorem, x: int, y: int, first: int, second: int) -> int:
        """An instance of a lemma with up to two variables and hypotheses, given their steps."""
        frame = self.open_frame(theorem.frame_size)
        for index in range(theorem.slots.size):
            self.put(frame, theorem.slots.data[index], y if index else x)
        hypothesis: Hypothesis
        for hypothesis in theorem.hypotheses:
            self.put(frame, hypothesis.place, self.build(hypothesis.program, frame))
            self.put(frame, hypothesis.place + 1, first)
            first = second
        step = self.instance(theorem, frame)
        self.close_frame(frame)
        return step
