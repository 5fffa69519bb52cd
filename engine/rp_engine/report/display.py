"""The pieces of a report. ACL2 prints them, so terms come out in the user's own syntax."""

from collections import deque

from rp_engine.rules.compiler import with_names
from rp_engine.rules.rule import Theorem
from rp_engine.term.atoms import acl2, keyword
from rp_engine.term.layout import PAIR, Node
from rp_engine.term.sharing import let_form
from rp_engine.term.table import Terms
from rp_engine.term.values import Stored

MAX_CONSTANT_SIZE = 200


def name_piece(symbol: Node) -> list[object]:
    return [keyword("name"), Stored(symbol)]


class Display:
    """Shortens terms. A part that is left out has the same name, `...N`, in the whole report."""

    def __init__(self, terms: Terms) -> None:
        self.terms = terms
        self.elided: dict[Node, int] = {}

    def term(self, node: Node, calls: int = 12) -> list[object]:
        form, _ = let_form(self.terms, self._shorten(node, calls), 2, singly=True)
        return [keyword("term"), Stored(form)]

    def pattern(self, theorem: Theorem, pattern: Node) -> list[object]:
        return self.term(with_names(self.terms, theorem, pattern))

    def _shorten(self, root: Node, calls: int) -> Node:
        terms = self.terms
        shown: set[Node] = set()
        waiting = deque([root])
        while waiting and len(shown) < calls:
            node = waiting.popleft()
            if terms.head(node) > 0 and node not in shown:
                shown.add(node)
                waiting.extend(terms.arguments(node))
        image: dict[Node, Node] = {}

        def shortened(node: Node) -> Node:
            if node in shown:
                return image[node]
            if terms.head(node) > 0 or (terms.is_constant(node) and self._is_large(node)):
                number = self.elided.setdefault(node, len(self.elided) + 1)
                return terms.variable(terms.atom(acl2(f"...{number}")))
            return node

        for node in sorted(shown):
            image[node] = terms.call(
                terms.head(node), [shortened(a) for a in terms.arguments(node)]
            )
        return shortened(root)

    def _is_large(self, constant: Node) -> bool:
        size = 0
        waiting = [constant]
        while waiting and size <= MAX_CONSTANT_SIZE:
            node = waiting.pop()
            size += 1
            if self.terms.head(node) == PAIR:
                waiting += self.terms.arguments(node)
            elif isinstance(value := self.terms.value(node), str):
                size += len(value) // 4
            elif isinstance(value, int):
                size += value.bit_length() // 16
        return size > MAX_CONSTANT_SIZE
