"""How large a shared constant would be as a tree, and ACL2's order on terms, which rests on that.

Each distinct part is counted once, however often it is asked for.
"""

from fractions import Fraction

from rp_engine.term.atoms import Atom, Character, Complex, Symbol
from rp_engine.term.layout import PAIR, QUOTE, Node
from rp_engine.term.order import lexorder
from rp_engine.term.table import Terms

HUGE = 1 << 40
# Where ACL2 stops counting the size of a constant.
MAX_CONSTANT_WEIGHT = 200_000

Counts = tuple[int, int, int]
"""A term's variables, its calls, and the weight of its constants."""


def _atom_weight(atom: Atom) -> int:
    if isinstance(atom, Symbol):
        return 2 + 2 * len(atom.name)
    if isinstance(atom, str):
        return 1 + 2 * len(atom)
    if isinstance(atom, Character):
        return 1
    if isinstance(atom, Complex):
        return 1 + _atom_weight(atom.real) + _atom_weight(atom.imaginary)
    if isinstance(atom, Fraction) and atom.denominator != 1:
        return 1 + _atom_weight(atom.numerator) + _atom_weight(atom.denominator)
    return int(2 - atom if atom < 0 else 1 + atom)


class Sizes:
    def __init__(self, terms: Terms) -> None:
        self.terms = terms
        self.conses: dict[Node, int] = {}
        self.weights: dict[Node, int] = {}
        self.counted: dict[Node, Counts] = {}

    def tree_size(self, constant: Node) -> int:
        """The number of its conses, or HUGE."""
        if self.terms.head(constant) != PAIR:
            return 0
        if constant not in self.conses:
            first = self.tree_size(self.terms.car(constant))
            self.conses[constant] = min(HUGE, 1 + first + self.tree_size(self.terms.cdr(constant)))
        return self.conses[constant]

    def weight(self, constant: Node) -> int:
        if constant not in self.weights:
            terms = self.terms
            if terms.head(constant) == PAIR:
                total = 1 + self.weight(terms.car(constant)) + self.weight(terms.cdr(constant))
            else:
                total = _atom_weight(terms.value(constant))
            self.weights[constant] = min(total, MAX_CONSTANT_WEIGHT)
        return self.weights[constant]

    def counts(self, form: Node) -> Counts:
        """Of the S-expression of a term."""
        terms = self.terms
        if terms.head(form) != PAIR:
            return 1, 0, 0
        if terms.car(form) == QUOTE:
            return 0, 0, self.weight(terms.car(terms.cdr(form)))
        if form not in self.counted:
            variables, calls, weight = 0, 1, 0
            for argument in terms.items(terms.cdr(form)):
                part = self.counts(argument)
                variables, calls, weight = variables + part[0], calls + part[1], weight + part[2]
            self.counted[form] = variables, calls, weight
        return self.counted[form]

    def term_order(self, left: Node, right: Node) -> bool:
        """ACL2's TERM-ORDER on the S-expressions of two terms."""
        first, second = self.counts(left), self.counts(right)
        return lexorder(self.terms, left, right) if first == second else first < second
