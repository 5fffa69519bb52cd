"""How a node is laid out in the term table, and the nodes that every table begins with.

A node is the offset of its first cell. 0 is no node.
"""

from rp_engine.atoms import acl2, lisp

# The cells of a node. Its arguments start at ARGUMENTS.
# The nodes whose newest argument it is form a list through FIRST_USER and NEXT_USER.
HEAD, COUNT, MARKS, FIRST_USER, NEXT_USER, MEMO_EQUAL, MEMO_IFF, KNOWN, FACTS, ARGUMENTS = range(10)

# The head of a call is its function's symbol, a positive node. Other heads are these kinds.
VARIABLE = -1  # argument: its symbol
SLOT = -2  # a rule's variable; argument: its number
PAIR = -3  # a constant cons; arguments: car, cdr
SMALL = -4  # a constant 32-bit integer; argument: its value
ATOM = -5  # any other constant; argument: its index among the atoms

# The cell MARKS holds the height of a term above these flags.
USED = 1  # it is an argument of some call
SHARED = 2  # it is an argument in more than one place
VISITED = 4  # it has been rewritten in some context
ASKED = 8  # it is a hypothesis that is being relieved
REPLACED = 16  # the other side of an equation about it is being rewritten
FLAG_BITS = 5
MAX_HEIGHT = 10_000_000

# IF is a keyword to Cython, hence IF_.
FIRST_SYMBOLS = [
    *map(lisp, ["nil", "t", "quote", "lambda", "if", "equal", "not", "cons", "car", "list"]),
    *map(acl2, ["iff", "hide", "booleanp", "hons-assoc-equal", "binary-+", "unary--"]),
]
(
    NIL, T, QUOTE, LAMBDA, IF_, EQUAL, NOT, CONS, CAR, LIST,
    IFF, HIDE, BOOLEANP, ASSOC, PLUS, MINUS,
) = (1 + (ARGUMENTS + 1) * index for index in range(len(FIRST_SYMBOLS)))  # fmt: skip
