"""Types as masks, with a bit for each class of object. rules/type-masks.lisp defines them."""

from fractions import Fraction

from rp_engine.term.atoms import Character, Complex, Symbol
from rp_engine.term.layout import NIL, PAIR, Node, T
from rp_engine.term.table import Terms

(
    ZERO, ONE, ABOVE_ONE, POSITIVE_RATIO, NEGATIVE_INTEGER, NEGATIVE_RATIO, COMPLEX,
    FALSE, TRUE, OTHER_SYMBOL, PROPER_CONS, IMPROPER_CONS, STRING, CHARACTER,
) = (1 << bit for bit in range(14))  # fmt: skip
ANY = -1
NATURAL = ZERO | ONE | ABOVE_ONE
INTEGER = NATURAL | NEGATIVE_INTEGER
POSITIVE = ONE | ABOVE_ONE | POSITIVE_RATIO
NEGATIVE = NEGATIVE_INTEGER | NEGATIVE_RATIO
NUMBER = ZERO | POSITIVE | NEGATIVE | COMPLEX
BOOLEAN = FALSE | TRUE
CONS = PROPER_CONS | IMPROPER_CONS
SINGLETONS = (ZERO, ONE, FALSE, TRUE)


def within(mask: int, other: int) -> bool:
    return mask & ~other == 0


def only_object(terms: Terms, singleton: int) -> Node:
    return {ZERO: terms.atom(0), ONE: terms.atom(1), FALSE: NIL, TRUE: T}[singleton]


def class_of(terms: Terms, constant: Node) -> int:
    if terms.head(constant) == PAIR:
        while terms.head(constant) == PAIR:
            constant = terms.cdr(constant)
        return PROPER_CONS if constant == NIL else IMPROPER_CONS
    value = terms.value(constant)
    if isinstance(value, int):
        return NEGATIVE_INTEGER if value < 0 else (ZERO, ONE, ABOVE_ONE)[min(value, 2)]
    if isinstance(value, Fraction):
        return POSITIVE_RATIO if value > 0 else NEGATIVE_RATIO
    if isinstance(value, Symbol):
        return FALSE if constant == NIL else TRUE if constant == T else OTHER_SYMBOL
    if isinstance(value, Complex):
        return COMPLEX
    return CHARACTER if isinstance(value, Character) else STRING
