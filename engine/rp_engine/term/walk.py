"""Walks over a shared term that visit each distinct subterm once."""

from collections.abc import Callable, Mapping

from rp_engine.term.layout import NO_NODE, SLOT, Node
from rp_engine.term.table import Terms


def occurs(terms: Terms, part: Node, whole: Node) -> bool:
    seen = set()
    waiting = [whole]
    while waiting:
        node = waiting.pop()
        if node == part:
            return True
        if terms.height(node) > terms.height(part) and node not in seen:
            seen.add(node)
            waiting.extend(terms.arguments(node))
    return False


def has_part_among(terms: Terms, parts: set[Node], lowest: int, whole: Node) -> bool:
    """Whether one of the parts, whose least height is `lowest`, lies below the top of the term."""
    seen = set()
    waiting = terms.arguments(whole)
    while waiting:
        node = waiting.pop()
        if node in parts:
            return True
        if terms.height(node) > lowest and node not in seen:
            seen.add(node)
            waiting.extend(terms.arguments(node))
    return False


def subterms(terms: Terms, roots: list[Node]) -> list[Node]:
    """The distinct subterms of the roots, left to right, each after its arguments."""
    found = []
    seen = set()
    waiting = roots[::-1]
    while waiting:
        node = waiting.pop()
        if node == NO_NODE:  # The marker that the node below it has had its arguments listed.
            found.append(waiting.pop())
        elif node not in seen:
            seen.add(node)
            waiting.append(node)
            waiting.append(NO_NODE)
            if terms.head(node) > 0:
                waiting.extend(terms.arguments(node)[::-1])
    return found


def substitute(
    terms: Terms,
    pattern: Node,
    values: Mapping[int, Node],
    finish_call: Callable[[Node], Node] | None,
) -> Node:
    """The pattern with each slot replaced by its value, and each new call by `finish_call` of it.

    A slot without a value stays. If a slot's value is NO_NODE, so is the result.
    """
    image: dict[Node, Node] = {}
    for node in subterms(terms, [pattern]):
        result = node
        if terms.head(node) == SLOT:
            result = values.get(terms.argument(node, 0), node)
            if result == NO_NODE:
                return NO_NODE
        elif terms.head(node) > 0:
            result = terms.call(terms.head(node), [image[part] for part in terms.arguments(node)])
            if finish_call is not None:
                result = finish_call(result)
        image[node] = result
    return image[pattern]


def nearest(terms: Terms, root: Node, count: int) -> list[Node]:
    """About `count` of a term's calls, from the top down."""
    found = [root] if terms.head(root) > 0 else []
    for node in found:
        for argument in terms.arguments(node):
            if terms.head(argument) > 0 and argument not in found:
                found.append(argument)
        if len(found) >= count:
            break
    return found


def has_call_nearby(terms: Terms, function: Node, node: Node, depth: int) -> bool:
    """Whether the function is called in the top `depth` levels of the term."""
    if terms.head(node) == function:
        return True
    if terms.head(node) > 0 and depth > 1:
        for index in range(terms.count(node)):
            if has_call_nearby(terms, function, terms.argument(node, index), depth - 1):
                return True
    return False
