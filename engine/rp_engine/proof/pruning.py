"""Finds the steps that a proof needs, and those that can be written as part of another.

A chain that leads through a rewrite step takes that step in, with the congruence before it and the
rest after it. No step is taken in twice, so at worst it is written once more, by itself.
"""

from typing import Any

from rp_engine.proof.layout import (
    ABSORBED,
    AS_IT_IS,
    CHAIN,
    CONGRUENCE,
    CONTEXT,
    CONTEXT_TAG,
    LABEL,
    NEEDED,
    NO_STEP,
    OPERANDS,
    REWRITE,
    STEP_TAG,
    WITH_ARGUMENTS,
    WITH_REST,
    StepId,
)
from rp_engine.proof.steps import Steps
from rp_engine.rules.rule import Theorem
from rp_engine.term.layout import IFF
from rp_engine.term.vector import Vector


class Pruning:
    """It marks each step in the cell LABEL."""

    def __init__(self, steps: Steps, cited: list[Theorem]) -> None:
        self.terms = steps.terms
        self.steps = steps
        self.cells = steps.cells
        self.cited = cited
        # For each context, whether a needed step mentions it.
        self.contexts = Vector(self.steps.context_count())

    def needed_steps(self, root: StepId) -> Vector:
        """Oldest first. Premises are older than their conclusions, so one pass back finds them."""
        found = Vector()
        step: Any = OPERANDS
        while step <= root:
            found.push(step)
            step += OPERANDS + self.steps.operand_count(step)
        self.cells.data[root + LABEL] = NEEDED
        for position in range(found.size - 1, -1, -1):
            step = found.data[position]
            if self.cells.data[step + LABEL] & NEEDED:
                self.contexts.data[self.cells.data[step + CONTEXT]] = 1
                if self.steps.kind(step) != CHAIN or not self.absorb(step):
                    self.need_premises(step)
            else:
                found.data[position] = NO_STEP
        count = 0
        for position in range(found.size):
            found.data[count] = found.data[position]
            count += found.data[position] != NO_STEP
        found.size = count
        return found

    def need_premises(self, step: StepId) -> None:
        first = step + OPERANDS
        for index in range(first, first + self.steps.operand_count(step)):
            operand = self.cells.data[index]
            if operand & 3 == STEP_TAG:
                self.cells.data[(operand >> 2) + LABEL] |= NEEDED
            elif operand & 3 == CONTEXT_TAG:
                self.contexts.data[operand >> 2] = 1

    def absorb(self, chain: StepId) -> bool:
        if not self.runs_forward(chain):
            return False
        arguments, inner = NO_STEP, chain
        first, then = self.steps.operand(chain, 1), self.steps.operand(chain, 2)
        # An older step came from the memo, and so has other uses.
        if self.can_absorb(chain, first, CONGRUENCE) and then > first:
            arguments, inner, first = first, NO_STEP, then
            if self.can_absorb(chain, then, CHAIN) and self.runs_forward(then):
                inner, first = then, self.steps.operand(then, 1)
        if not self.can_absorb(chain, first, REWRITE) or (arguments and not self.has_call(first)):
            return False
        self.cells.data[first + LABEL] |= ABSORBED
        self.need_premises(first)
        if arguments:
            self.cells.data[arguments + LABEL] |= ABSORBED
            self.cells.data[chain + LABEL] |= WITH_ARGUMENTS
            self.need_premises(arguments)
        if inner:
            self.cells.data[inner + LABEL] |= ABSORBED
            self.cells.data[chain + LABEL] |= WITH_REST
            self.cells.data[self.steps.operand(inner, 2) + LABEL] |= NEEDED
        return True

    def runs_forward(self, chain: StepId) -> bool:
        first, then = self.steps.operand(chain, 1), self.steps.operand(chain, 2)
        return (
            self.steps.left(first) == self.steps.left(chain)
            and self.steps.right(first) == self.steps.left(then)
            and self.steps.right(then) == self.steps.right(chain)
        )

    def can_absorb(self, chain: StepId, step: StepId, kind: int) -> bool:
        return (
            self.steps.kind(step) == kind
            and self.cells.data[step + LABEL] == 0
            and self.steps.context_of(step) == self.steps.context_of(chain)
            and (self.steps.is_iff(chain) or not self.steps.is_iff(step))
        )

    def has_call(self, rewrite: StepId) -> bool:
        """Whether its left side matches as it is, and could be followed by arguments."""
        theorem: Theorem = self.cited[self.steps.operand(rewrite, 0)]
        head = self.terms.head(theorem.left)
        way = self.steps.operand(rewrite, 1 + theorem.slots.size)
        return head > 0 and head != IFF and not theorem.left_has_lambda and way == AS_IT_IS

    def rewrite_in(self, step: StepId) -> StepId:
        """The rewrite step that it is, or that it has taken in. Otherwise NO_STEP."""
        marks = self.cells.data[step + LABEL]
        if marks & WITH_ARGUMENTS:
            step = self.steps.operand(step, 2)
        if marks & WITH_REST:
            step = self.steps.operand(step, 1)
        return step if self.steps.kind(step) == REWRITE else NO_STEP

    def arguments_in(self, step: StepId) -> StepId:
        has_arguments = self.cells.data[step + LABEL] & WITH_ARGUMENTS
        return self.steps.operand(step, 1) if has_arguments else NO_STEP

    def rest_in(self, step: StepId) -> StepId:
        marks = self.cells.data[step + LABEL]
        if marks & WITH_ARGUMENTS:
            step = self.steps.operand(step, 2)
        return self.steps.operand(step, 2) if marks & WITH_REST else NO_STEP
