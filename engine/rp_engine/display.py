"""The pieces of a report. ACL2 prints them, so terms come out in the user's own syntax."""

from collections import deque

from rp_engine.atoms import acl2, keyword
from rp_engine.layout import PAIR, SLOT
from rp_engine.order import subterms
from rp_engine.rule import Theorem
from rp_engine.sharing import let_form
from rp_engine.terms import Terms
from rp_engine.values import Stored

Line = list[object]
MAX_CONSTANT_SIZE = 200


def name_piece(symbol: int) -> list[object]:
    return [keyword("name"), Stored(symbol)]


class Display:
    """Shortens terms. A part that is left out has the same name, `...N`, in the whole report."""

    def __init__(self, terms: Terms) -> None:
        self.terms = terms
        self.elided: dict[int, int] = {}

    def term(self, node: int, calls: int = 12) -> list[object]:
        form, _ = let_form(self.terms, self._shorten(node, calls), 2, singly=True)
        return [keyword("term"), Stored(form)]

    def pattern(self, theorem: Theorem, pattern: int) -> list[object]:
        """Part of a rule, with its variables' names put back."""
        terms = self.terms
        names = {slot: symbol for symbol, slot in theorem.slot_of.items()}
        image: dict[int, int] = {}
        for node in subterms(terms, [pattern]):
            image[node] = node
            if terms.head(node) == SLOT:
                image[node] = terms.variable(names[terms.argument(node, 0)])
            elif terms.head(node) > 0:
                image[node] = terms.call(
                    terms.head(node), [image[a] for a in terms.arguments(node)]
                )
        return self.term(image[pattern])

    def _shorten(self, root: int, calls: int) -> int:
        terms = self.terms
        shown: set[int] = set()
        waiting = deque([root])
        while waiting and len(shown) < calls:
            node = waiting.popleft()
            if terms.head(node) > 0 and node not in shown:
                shown.add(node)
                waiting.extend(terms.arguments(node))
        image: dict[int, int] = {}

        def shortened(node: int) -> int:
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

    def _is_large(self, constant: int) -> bool:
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
