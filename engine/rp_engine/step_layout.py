"""How a step is laid out. docs/certificates.md says what each kind claims."""

ASSUME, CHAIN, CONGRUENCE, BRANCHES, CHOOSE, RULE, EVALUATE, LOOK_UP, SUBGOAL = range(9)

# The cells of a step. SHAPE is mode + 2 * kind + 32 * number of operands.
SHAPE, CONTEXT, LEFT, RIGHT, LABEL, OPERANDS = range(6)
NUMBER_TAG, NODE_TAG, STEP_TAG, CONTEXT_TAG = range(4)

# The cells of a context's record, and its size.
PARENT, TEST, TRUTH, ASSUMPTION, RECORD = range(5)
