"""Converts between constant nodes and plain Python values."""

from typing import NamedTuple

from rp_engine.term.atoms import Atom, Dotted, Symbol, keyword
from rp_engine.term.layout import NIL, PAIR, QUOTE, VARIABLE, Node, T
from rp_engine.term.table import Terms


class Stored(NamedTuple):
    """An object that is already in the table."""

    node: Node


Value = Atom | bool | None | list["Value"] | Dotted | Stored


def to_node(terms: Terms, value: object) -> Node:
    """The constant for a value. False, None and the empty list are NIL."""
    return _to_shared_node(terms, value, {})


def _to_shared_node(terms: Terms, value: object, lists: dict[int, Node]) -> Node:
    """`lists` has those that are done, by their identity, so that a shared one is walked once."""
    if value is None or value is False:
        return NIL
    if value is True:
        return T
    if isinstance(value, list):
        if id(value) not in lists:
            items = [_to_shared_node(terms, item, lists) for item in value]
            lists[id(value)] = terms.listing(items, NIL)
        return lists[id(value)]
    if isinstance(value, Stored):
        return value.node
    if isinstance(value, Dotted):
        items = [_to_shared_node(terms, item, lists) for item in value.items]
        return terms.listing(items, _to_shared_node(terms, value.tail, lists))
    if isinstance(value, Atom):
        return terms.atom(plain_number(value))
    raise TypeError(f"{value!r} is not an ACL2 object")


def plain_number(value: Atom) -> Atom:
    if isinstance(value, str | tuple) or value.denominator != 1:
        return value
    return int(value)


def to_value(terms: Terms, node: Node, lists: dict[Node, Value]) -> Value:
    """The value of a constant. NIL is the empty list. `lists` keeps shared elements shared."""
    if node == NIL:
        return []
    if terms.head(node) != PAIR:
        return terms.value(node)
    if node not in lists:
        items = []
        rest = node
        while terms.head(rest) == PAIR:
            items.append(to_value(terms, terms.car(rest), lists))
            rest = terms.cdr(rest)
        lists[node] = items if rest == NIL else Dotted(items, terms.value(rest))
    return lists[node]


def options(terms: Terms, plist: list[Node]) -> dict[str, Node]:
    """A keyword list, by the keywords' names in lower case."""
    return {
        symbol_of(terms, key).name.lower(): value
        for key, value in zip(plist[::2], plist[1::2], strict=False)
    }


def symbol_of(terms: Terms, node: Node) -> Symbol:
    value = None if terms.head(node) == PAIR else terms.value(node)
    if not isinstance(value, Symbol):
        raise TypeError("a symbol was expected")
    return value


def plist(**entries: object) -> list[object]:
    return [
        part for key, value in entries.items() for part in (keyword(key.replace("_", "-")), value)
    ]


def quotation(terms: Terms, node: Node, cache: dict[Node, Node]) -> Node:
    """The S-expression of a term, as a constant with the same sharing. `cache` maps both ways."""
    head = terms.head(node)
    if head == VARIABLE:
        return terms.argument(node, 0)
    if head < 0:
        return terms.pair(QUOTE, terms.pair(node, NIL))
    if node not in cache:
        result = NIL
        for index in range(terms.count(node) - 1, -1, -1):
            result = terms.pair(quotation(terms, terms.argument(node, index), cache), result)
        result = terms.pair(head, result)
        cache[node] = result
        cache[result] = node
    return cache[node]


def adopt(terms: Terms, source: Terms, node: Node, cache: dict[Node, Node]) -> Node:
    """Copies a constant of the table `source` into `terms`."""
    spine = []
    while source.head(node) == PAIR and node not in cache:
        spine.append(node)
        node = source.cdr(node)
    result = cache[node] if node in cache else terms.atom(source.value(node))
    for cell in reversed(spine):
        result = terms.pair(adopt(terms, source, source.car(cell), cache), result)
        cache[cell] = result
    return result
