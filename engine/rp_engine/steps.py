"""The record of a proof.

A step is the offset of its record, and 0 says that nothing changed. Operands carry a tag, so
that the certificate can be written without knowing the kinds.
"""

from rp_engine.layout import IF_, NIL, T
from rp_engine.step_layout import (
    BRANCHES,
    CHAIN,
    CHOOSE,
    CONGRUENCE,
    CONTEXT,
    CONTEXT_TAG,
    EVALUATE,
    LEFT,
    NODE_TAG,
    NUMBER_TAG,
    OPERANDS,
    RIGHT,
    SHAPE,
    STEP_TAG,
)
from rp_engine.terms import Terms
from rp_engine.vector import Vector


class Steps:
    def __init__(self, terms: Terms) -> None:
        self.terms = terms
        self.cells = Vector(1 << 12)
        self.cells.size = OPERANDS
        self.stack = Vector()
        self.context = 0
        self.newest = 0

    def left(self, step: int) -> int:
        return self.cells.data[step + LEFT]

    def right(self, step: int) -> int:
        return self.cells.data[step + RIGHT]

    def is_iff(self, step: int) -> bool:
        return self.cells.data[step + SHAPE] & 1 == 1

    def result(self, node: int, step: int) -> int:
        """What `step`, which may be 0, makes of `node`."""
        return self.cells.data[step + RIGHT] if step else node

    def begin(self, kind: int, iff: bool, left: int, right: int) -> int:
        step = self.cells.size
        if step + OPERANDS > self.cells.capacity:
            self.cells.reserve(OPERANDS)
        self.cells.size += OPERANDS
        self.cells.data[step + SHAPE] = 2 * kind + iff
        self.cells.data[step + CONTEXT] = self.context
        self.cells.data[step + LEFT] = left
        self.cells.data[step + RIGHT] = right
        self.newest = step
        return step

    def add(self, tag: int, operand: int) -> None:
        """Gives the newest step one more operand."""
        if self.cells.size == self.cells.capacity:
            self.cells.reserve(1)
        self.cells.data[self.cells.size] = 4 * operand + tag
        self.cells.size += 1
        self.cells.data[self.newest + SHAPE] += 32

    def through(self, iff: bool, left: int, first: int, middle: int, then: int, right: int) -> int:
        """Joins two steps, either of which may point backwards."""
        step = self.begin(CHAIN, iff, left, right)
        self.add(NODE_TAG, middle)
        self.add(STEP_TAG, first)
        self.add(STEP_TAG, then)
        return step

    def chain(self, first: int, then: int, iff: bool) -> int:
        if first == 0 or then == 0:
            return first + then
        if self.left(first) == self.right(then):
            return 0
        return self.through(iff, self.left(first), first, self.right(first), then, self.right(then))

    def reverse(self, step: int) -> int:
        if step == 0:
            return 0
        left = self.left(step)
        return self.through(self.is_iff(step), self.right(step), step, left, 0, left)

    def transfer(self, fact: int, change: int) -> int:
        """Given `a ~ b` and a step from `a` to `c`, shows `c ~ b`."""
        if change == 0:
            return fact
        iff = self.is_iff(fact) or self.is_iff(change)
        return self.through(
            iff, self.right(change), change, self.left(change), fact, self.right(fact)
        )

    def settle(self, step: int) -> int:
        """Makes a step that ends in a constant other than NIL end in T, up to IFF."""
        right = self.result(NIL, step)
        if right == T or not self.terms.is_true(right):
            return step
        return self.through(True, self.left(step), step, right, 0, T)

    def congruence(self, node: int) -> int:
        """Pops one step for each argument of the call, and applies them all."""
        count = self.terms.count(node)
        self.stack.size -= count
        first = self.stack.size
        changes = 0
        for index in range(count):
            changes |= self.stack.data[first + index]
        if changes == 0:
            return 0
        for index in range(count):
            argument = self.terms.argument(node, index)
            self.terms.stack.push(self.result(argument, self.stack.data[first + index]))
        result = self.terms.make(self.terms.head(node), count)
        if result == node:
            return 0
        step = self.begin(CONGRUENCE, False, node, result)
        for index in range(count):
            self.add(STEP_TAG, self.stack.data[first + index])
        return step

    def congruence_of(self, node: int, changes: list[int]) -> int:
        for change in changes:
            self.stack.push(change)
        return self.congruence(node)

    def choose(self, node: int, truth: bool, test: int) -> int:
        """From an IF whose test is decided to one of its branches."""
        step = self.begin(CHOOSE, False, node, self.terms.argument(node, 1 if truth else 2))
        self.add(NUMBER_TAG, truth)
        self.add(STEP_TAG, test)
        self.add(STEP_TAG, 0)
        return step

    def branches(
        self, node: int, iff: bool, test: int, yes_in: int, yes: int, no_in: int, no: int
    ) -> int:
        """Rewrites the three parts of an IF, the branches in the given contexts."""
        self.terms.stack.push(self.result(self.terms.argument(node, 0), test))
        self.terms.stack.push(self.result(self.terms.argument(node, 1), yes))
        self.terms.stack.push(self.result(self.terms.argument(node, 2), no))
        result = self.terms.make(IF_, 3)
        if result == node:
            return 0
        step = self.begin(BRANCHES, iff, node, result)
        self.add(STEP_TAG, test)
        self.add(CONTEXT_TAG, yes_in if yes else self.context)
        self.add(STEP_TAG, yes)
        self.add(CONTEXT_TAG, no_in if no else self.context)
        self.add(STEP_TAG, no)
        return step

    def evaluation(self, node: int, value: int) -> int:
        return self.begin(EVALUATE, False, node, value)
