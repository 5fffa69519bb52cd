"""The numbers in a frame, by name. acl2_books/client/codes.lisp is ACL2's copy.

Stored certificates hold these numbers and hashes of them, so none may change.
"""

# The format that the engine writes. ACL2 also reads format 1.
FORMAT = 2

# The words of the header that begins each frame from the engine.
(
    VERSION, OBJECT_CODE, KEPT_OBJECTS, OBJECT_COUNT, GRAPHS, MESSAGE,
    CONTEXTS, CONTEXT_COUNT, STEPS, STEP_COUNT, RULES, GOAL,
) = range(12)  # fmt: skip
HEADER_WORDS = 12

# The kinds of atom.
INTEGER, RATIO, COMPLEX, CHARACTER, STRING, SYMBOL = range(6)

# From ACL2, a word is one of these operations + 8 * its operand.
NATURAL, RECALL, NEW_ATOM, LIST, NEW_PAIR, CALL, NAME, LET = range(8)

# From the engine, an object begins with a natural number, CONS_CODE, or ATOM_CODE - its kind.
CONS_CODE = -1
ATOM_CODE = -2
# What a variable's node has where a call has its number of arguments.
VARIABLE_ARITY = -1
