"""How a node is laid out in the term table, and the nodes that every table begins with."""

from typing import NewType

from rp_engine.term.atoms import acl2, lisp

Node = NewType("Node", int)
"""A term, as the offset of its first cell. Equal terms are the same node."""
NO_NODE = Node(0)

# The cells of a node. Its arguments start at ARGUMENTS.
# FIRST_USER and NEXT_USER link the calls that have this node as their newest argument.
# The last four belong to the context: see rewriting/context.py.
HEAD, COUNT, MARKS, FIRST_USER, NEXT_USER, MEMO_EQUAL, MEMO_IFF, KNOWN, FACTS, ARGUMENTS = range(10)

# The head of a call is its function's symbol, a positive node. Other heads are these kinds.
VARIABLE = Node(-1)  # argument: its symbol
SLOT = Node(-2)  # a rule's variable; argument: its number
PAIR = Node(-3)  # a constant cons; arguments: car, cdr
SMALL = Node(-4)  # a constant 32-bit integer; argument: its value
ATOM = Node(-5)  # any other constant; argument: its index among the atoms

# The cell MARKS holds the height of a term above these flags.
USED = 1  # it is an argument of some call
SHARED = 2  # it is an argument in more than one place
VISITED = 4  # it has been rewritten in some context
ASKED = 8  # it is a hypothesis that is being relieved
REPLACED = 16  # the other side of an equation about it is being rewritten
COMPUTES = 32  # it is a function that the checker is left to evaluate
FLAG_BITS = 6
MAX_HEIGHT = 10_000_000

# IF is a keyword to Cython, and LIST a code of the wire: hence IF_ and LIST_.
FIRST_SYMBOLS = [
    *map(lisp, ["nil", "t", "quote", "lambda", "if", "equal", "not", "cons", "car", "list"]),
    *map(acl2, ["iff", "hide", "booleanp", "hons-assoc-equal", "binary-+", "unary--"]),
    *map(acl2, ["binary-*", "implies"]),
    lisp("<"),
]
(
    NIL, T, QUOTE, LAMBDA, IF_, EQUAL, NOT, CONS, CAR, LIST_,
    IFF, HIDE, BOOLEANP, ASSOC, PLUS, MINUS, TIMES, IMPLIES, LESS,
) = (Node(1 + (ARGUMENTS + 1) * index) for index in range(len(FIRST_SYMBOLS)))  # fmt: skip
