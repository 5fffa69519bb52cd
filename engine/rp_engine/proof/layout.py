"""How steps and contexts are laid out. docs/certificates.md says what each kind of step claims."""

from typing import NewType

StepId = NewType("StepId", int)
"""The offset of a step's record."""
NO_STEP = StepId(0)
"""Says that a term stayed as it was, or that a try failed."""

ContextId = NewType("ContextId", int)
"""Contexts are numbered as they are opened."""
TOP_CONTEXT = ContextId(0)

# The kinds of step. acl2_books/checker/layout.lisp has the same numbers.
(
    ASSUME, CHAIN, CONGRUENCE, BRANCHES, CHOOSE, RULE, EVALUATE, LOOK_UP, SUBGOAL, PASS_WRITES,
    REWRITE,
) = range(11)  # fmt: skip
# The ways in which a rewrite step follows a term of its rule. Its operands have a way as a number,
# after the step that goes with it, if there is one.
AS_IT_IS, BY_ARGUMENTS, BY_VALUE, BY_THEN, BY_ELSE = range(5)
# Added to the first way of the right side.
RIGHT_SIDE = 8

# The cells of a step. SHAPE is mode + 2 * kind + 32 * number of operands. LABEL is 0 until the
# certificate is written.
SHAPE, CONTEXT, LEFT, RIGHT, LABEL, OPERANDS = range(6)
# What pruning marks there, before it holds the step's number.
NEEDED, ABSORBED, WITH_ARGUMENTS, WITH_REST = 1, 2, 4, 8
# An operand's cell is 4 * the operand + one of these.
NUMBER_TAG, NODE_TAG, STEP_TAG, CONTEXT_TAG = range(4)

# The cells of a context's record, and its size.
PARENT, TEST, TRUTH, CLOSED, ASSUMPTION, RECORD = range(6)
