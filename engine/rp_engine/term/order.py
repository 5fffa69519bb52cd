"""Comparisons of terms and of objects."""

from rp_engine.term.atoms import atom_rank
from rp_engine.term.layout import PAIR, Node
from rp_engine.term.table import Terms


def lexorder(terms: Terms, left: Node, right: Node) -> bool:
    """ACL2's LEXORDER on two constants."""
    while left != right:
        if terms.head(left) != PAIR:
            if terms.head(right) == PAIR:
                return True
            return atom_rank(terms.value(left)) < atom_rank(terms.value(right))
        if terms.head(right) != PAIR:
            return False
        side = 1 if terms.car(left) == terms.car(right) else 0
        left = terms.argument(left, side)
        right = terms.argument(right, side)
    return True


def precedes(terms: Terms, left: Node, right: Node) -> bool:
    """A strict total order on terms: constants, then variables, then calls by their height.

    It looks at structure and never at node numbers, so proofs do not depend on what came before.
    """
    while left != right:
        if terms.is_constant(left):
            return not terms.is_constant(right) or lexorder(terms, left, right)
        if terms.is_constant(right):
            return False
        if terms.height(left) != terms.height(right):
            return terms.height(left) < terms.height(right)
        if terms.head(left) != terms.head(right):
            if terms.head(left) < 0 or terms.head(right) < 0:
                return terms.head(left) < 0
            return lexorder(terms, terms.head(left), terms.head(right))
        if terms.count(left) != terms.count(right):
            return terms.count(left) < terms.count(right)
        index = 0
        while terms.argument(left, index) == terms.argument(right, index):
            index += 1
        left = terms.argument(left, index)
        right = terms.argument(right, index)
    return False
