"""The record of a proof.

A step claims that its left and right sides are EQUAL, or IFF, in a context. Operands carry a tag,
so that the certificate can be written without knowing the kinds.
"""

from typing import Any

from rp_engine.proof.layout import (
    ASSUME,
    BRANCHES,
    CHAIN,
    CHOOSE,
    CLOSED,
    CONGRUENCE,
    CONTEXT,
    CONTEXT_TAG,
    EVALUATE,
    LABEL,
    LEFT,
    NO_STEP,
    NODE_TAG,
    NUMBER_TAG,
    OPERANDS,
    PARENT,
    PASS_WRITES,
    RECORD,
    RIGHT,
    SHAPE,
    STEP_TAG,
    TOP_CONTEXT,
    ContextId,
    StepId,
)
from rp_engine.term.layout import IF_, NIL, Node, T
from rp_engine.term.table import Terms
from rp_engine.term.vector import Vector


class Steps:
    def __init__(self, terms: Terms) -> None:
        self.terms = terms
        self.cells = Vector(1 << 12)
        self.cells.size = OPERANDS
        # The steps for a call's arguments, which `congruence` pops.
        self.stack = Vector()
        self.newest = NO_STEP
        self.contexts = Vector()
        self.contexts.size = RECORD
        # The context of the steps that are begun now.
        self.context = TOP_CONTEXT

    def context_count(self) -> int:
        return self.contexts.size // RECORD

    def context_field(self, context: int, cell: int) -> Any:
        return self.contexts.data[RECORD * context + cell]

    def open_context(self, test: Node, truth: bool) -> StepId:
        """Makes a child of the current context current, and gives the step for its assumption."""
        child: Any = self.context_count()
        self.contexts.push(self.context)
        self.contexts.push(test)
        self.contexts.push(truth)
        self.contexts.push(False)
        self.context = child
        step = self.begin(ASSUME, truth, test, T if truth else NIL)
        self.contexts.push(step)
        return step

    def close_context(self) -> None:
        self.contexts.data[RECORD * self.context + CLOSED] = True
        self.context = self.context_field(self.context, PARENT)

    def context_of(self, step: StepId) -> ContextId:
        return self.cells.data[step + CONTEXT]

    def is_open(self, context: ContextId) -> bool:
        """Whether the context encloses the current one. Of two that do, the later is the inner."""
        return not self.context_field(context, CLOSED)

    def assumes_outside(self, root: StepId, context: ContextId) -> bool:
        """Whether a step rests on the assumption of a context that was opened before this one."""
        seen = {root}
        waiting = [root]
        while waiting:
            step = waiting.pop()
            shape = self.cells.data[step + SHAPE]
            if step and shape >> 1 & 15 == ASSUME and self.context_of(step) < context:
                return True
            for index in range(step + OPERANDS, step + OPERANDS + (shape >> 5)):
                premise = self.cells.data[index] >> 2
                if self.cells.data[index] & 3 == STEP_TAG and premise not in seen:
                    seen.add(premise)
                    waiting.append(premise)
        return False

    def kind(self, step: StepId) -> int:
        return self.cells.data[step + SHAPE] >> 1 & 15

    def operand_count(self, step: StepId) -> int:
        return self.cells.data[step + SHAPE] >> 5

    def operand(self, step: StepId, index: int) -> Any:
        return self.cells.data[step + OPERANDS + index] >> 2

    def forget_labels(self) -> None:
        """Clears what a certificate has left, so that another can be written."""
        step: Any = NO_STEP
        while step < self.cells.size:
            self.cells.data[step + LABEL] = 0
            step += OPERANDS + self.operand_count(step)

    def left(self, step: StepId) -> Node:
        return self.cells.data[step + LEFT]

    def right(self, step: StepId) -> Node:
        return self.cells.data[step + RIGHT]

    def is_iff(self, step: StepId) -> bool:
        return self.cells.data[step + SHAPE] & 1 == 1

    def result(self, node: Node, step: StepId) -> Node:
        """What `step`, which may be NO_STEP, makes of `node`."""
        return self.cells.data[step + RIGHT] if step else node

    def begin(self, kind: int, iff: bool, left: Node, right: Node) -> StepId:
        step: Any = self.cells.size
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

    def through(
        self, iff: bool, left: Node, first: StepId, middle: Node, then: StepId, right: Node
    ) -> StepId:
        """Joins two steps, either of which may point backwards."""
        step = self.begin(CHAIN, iff, left, right)
        self.add(NODE_TAG, middle)
        self.add(STEP_TAG, first)
        self.add(STEP_TAG, then)
        return step

    def chain(self, first: StepId, then: StepId, iff: bool) -> StepId:
        if first == NO_STEP or then == NO_STEP:
            return first or then
        if self.left(first) == self.right(then):
            return NO_STEP
        return self.through(iff, self.left(first), first, self.right(first), then, self.right(then))

    def reverse(self, step: StepId) -> StepId:
        if step == NO_STEP:
            return NO_STEP
        left = self.left(step)
        return self.through(self.is_iff(step), self.right(step), step, left, NO_STEP, left)

    def transfer(self, fact: StepId, change: StepId) -> StepId:
        """Given `a ~ b` and a step from `a` to `c`, shows `c ~ b`."""
        if change == NO_STEP:
            return fact
        iff = self.is_iff(fact) or self.is_iff(change)
        return self.through(
            iff, self.right(change), change, self.left(change), fact, self.right(fact)
        )

    def settle(self, step: StepId) -> StepId:
        """From `a ~ 7`, or any other constant but NIL, to `(iff a t)`. Other steps stay."""
        right = self.result(NIL, step)
        if right == T or not self.terms.is_true(right):
            return step
        return self.through(True, self.left(step), step, right, NO_STEP, T)

    def truth_of(self, constant: Node) -> StepId:
        """From a constant other than NIL to T."""
        return self.through(True, constant, NO_STEP, constant, NO_STEP, T)

    def congruence(self, node: Node) -> StepId:
        """Pops one step for each argument of the call, and applies them all."""
        count = self.terms.count(node)
        self.stack.size -= count
        first = self.stack.size
        changes = 0
        for index in range(count):
            changes |= self.stack.data[first + index]
        if changes == 0:
            return NO_STEP
        for index in range(count):
            argument = self.terms.argument(node, index)
            self.terms.stack.push(self.result(argument, self.stack.data[first + index]))
        result = self.terms.make(self.terms.head(node), count)
        if result == node:
            return NO_STEP
        step = self.begin(CONGRUENCE, False, node, result)
        for index in range(count):
            self.add(STEP_TAG, self.stack.data[first + index])
        return step

    def congruence_of(self, node: Node, changes: list[StepId]) -> StepId:
        for change in changes:
            self.stack.push(change)
        return self.congruence(node)

    def choose(self, node: Node, truth: bool, test: StepId) -> StepId:
        """From an IF whose test is decided to one of its branches."""
        step = self.begin(CHOOSE, False, node, self.terms.argument(node, 1 if truth else 2))
        self.add(NUMBER_TAG, truth)
        self.add(STEP_TAG, test)
        self.add(STEP_TAG, NO_STEP)
        return step

    def branches(
        self,
        node: Node,
        iff: bool,
        test: StepId,
        yes_in: ContextId,
        yes: StepId,
        no_in: ContextId,
        no: StepId,
    ) -> StepId:
        """Rewrites the three parts of an IF, the branches in the given contexts."""
        self.terms.stack.push(self.result(self.terms.argument(node, 0), test))
        self.terms.stack.push(self.result(self.terms.argument(node, 1), yes))
        self.terms.stack.push(self.result(self.terms.argument(node, 2), no))
        result = self.terms.make(IF_, 3)
        if result == node:
            return NO_STEP
        step = self.begin(BRANCHES, iff, node, result)
        self.add(STEP_TAG, test)
        self.add(CONTEXT_TAG, yes_in if yes else self.context)
        self.add(STEP_TAG, yes)
        self.add(CONTEXT_TAG, no_in if no else self.context)
        self.add(STEP_TAG, no)
        return step

    def evaluation(self, node: Node, value: Node) -> StepId:
        return self.begin(EVALUATE, False, node, value)

    def pass_writes(
        self, left: Node, right: Node, run: int, position: int, key: Node, memory: Node
    ) -> StepId:
        """From a read of `key` at that position of a run, to the same read in `memory`."""
        step = self.begin(PASS_WRITES, False, left, right)
        self.add(NUMBER_TAG, run)
        self.add(NUMBER_TAG, position)
        self.add(NODE_TAG, key)
        self.add(NODE_TAG, memory)
        return step
