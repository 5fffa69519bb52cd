"""Recognises what rules say about their functions: sums, memories and constructors."""

from collections import Counter
from typing import NamedTuple

from rp_engine.rules.rule import PASSES, REGROUPS, Rule, Theorem
from rp_engine.term.atoms import lisp
from rp_engine.term.layout import IF_, SLOT, Node
from rp_engine.term.table import Terms
from rp_engine.term.walk import subterms


class Operator(NamedTuple):
    """An associative and commutative function. Its other arguments, such as a width, are fixed."""

    first: int
    second: int
    commutes: Theorem
    associates: Theorem
    # Whether `associates` leads from `(a + b) + c` to `a + (b + c)`, and not back.
    rightwards: bool


def note_shape(terms: Terms, rule: Rule, theorem: Theorem) -> None:
    if _regroups(terms, theorem):
        rule.shape = REGROUPS
        return
    results = _branches(terms, theorem.right)
    arguments = terms.arguments(theorem.left)
    for position, write in enumerate(arguments):
        for memory in terms.arguments(write) if terms.head(write) > 0 else []:
            passed = [*arguments[:position], memory, *arguments[position + 1 :]]
            if (
                terms.head(memory) == SLOT
                and terms.call(terms.head(theorem.left), passed) in results
            ):
                rule.shape = PASSES
                rule.memory_position, rule.memory_slot = position, terms.argument(memory, 0)
                return


def _branches(terms: Terms, node: Node, depth: int = 4) -> list[Node]:
    if terms.head(node) != IF_ or depth == 0:
        return [node]
    return [
        leaf for part in terms.arguments(node)[1:] for leaf in _branches(terms, part, depth - 1)
    ]


def _regroups(terms: Terms, theorem: Theorem) -> bool:
    function = terms.head(theorem.left)
    if terms.head(theorem.right) != function or theorem.iff or terms.height(theorem.left) > 3:
        return False
    sides = []
    for side in (theorem.left, theorem.right):
        calls = [node for node in subterms(terms, [side]) if terms.head(node) > 0]
        if any(terms.head(call) != function for call in calls):
            return False
        leaves = (part for call in calls for part in terms.arguments(call) if part not in calls)
        sides.append(Counter(leaves))
    return sides[0] == sides[1] and all(hypothesis.test for hypothesis in theorem.hypotheses)


def grows(terms: Terms, rule: Rule) -> bool:
    """Whether the rule's right side has more calls than its left."""
    if rule.theorem is None:
        return False
    left, right = (
        sum(terms.head(node) > 0 for node in subterms(terms, [side]))
        for side in (rule.pattern, rule.theorem.right)
    )
    return right > left


def walks_a_list(terms: Terms, rule: Rule) -> bool:
    """Whether it is a definition from a theory whose recursive call takes a CDR."""
    calls = (part for part in rule.recursive_parts if terms.head(part) in rule.controllers)
    heads = {terms.head(argument) for call in calls for argument in terms.arguments(call)}
    return rule.follows_acl2 and terms.atom(lisp("cdr")) in heads


def find_operator(terms: Terms, rules: list[Rule]) -> Operator | None:
    theorems = [rule.theorem for rule in rules if rule.shape == REGROUPS and rule.theorem]
    for commutes in theorems:
        pairs = zip(terms.arguments(commutes.left), terms.arguments(commutes.right), strict=True)
        moved = [(index, old) for index, (old, new) in enumerate(pairs) if old != new]
        if len(moved) != 2 or any(terms.head(old) != SLOT for _, old in moved):
            continue
        first, second = moved[0][0], moved[1][0]
        for theorem in theorems:
            for rightwards in (True, False):
                sides = (theorem.left, theorem.right)[:: 1 if rightwards else -1]
                if _associates(terms, first, second, sides[0], sides[1]):
                    return Operator(first, second, commutes, theorem, rightwards)
    return None


def _associates(terms: Terms, first: int, second: int, left: Node, right: Node) -> bool:
    def joined(a: Node, b: Node) -> Node:
        arguments = terms.arguments(left)
        arguments[first], arguments[second] = a, b
        return terms.call(terms.head(left), arguments)

    inner, c = terms.argument(left, first), terms.argument(left, second)
    if terms.head(inner) < 0:
        return False
    a, b = terms.argument(inner, first), terms.argument(inner, second)
    variables = {part for part in (a, b, c) if terms.head(part) == SLOT}
    return len(variables) == 3 and inner == joined(a, b) and right == joined(a, joined(b, c))


def deciding_slots(terms: Terms, rule: Rule) -> set[int]:
    """The variables on which it depends whether a read passes the write."""
    theorem = rule.theorem
    assert theorem is not None
    tests = [terms.argument(n, 0) for n in subterms(terms, [theorem.right]) if terms.head(n) == IF_]
    tests += [hypothesis.pattern for hypothesis in theorem.hypotheses]
    return {terms.argument(n, 0) for n in subterms(terms, tests) if terms.head(n) == SLOT}


def reads_value(terms: Terms, rule: Rule, write: Node, positions: list[int]) -> bool:
    """Whether the rule can give what such a write has at one of the positions, perhaps fixed."""
    if rule.theorem is None or rule.key_head != terms.head(write):
        return False
    call = terms.argument(rule.pattern, rule.key_position)
    values = [terms.argument(call, position) for position in positions]
    for result in _branches(terms, rule.theorem.right):
        parts = terms.arguments(result) if terms.head(result) > 0 else [result]
        # What fixes the value may depend on the field that is read.
        others = [part for part in parts if part not in terms.arguments(rule.pattern)]
        if len(others) == 1 and others[0] in values:
            return True
    return False


def projected_call(terms: Terms, rule: Rule) -> Node | None:
    """For a rule such as `(car (cons x y))` is `x`: the call of the constructor."""
    theorem = rule.theorem
    if theorem is None or theorem.hypotheses or terms.head(theorem.right) != SLOT:
        return None
    calls = [part for part in terms.arguments(rule.pattern) if terms.head(part) > 0]
    if len(calls) != 1 or terms.height(calls[0]) != 1 or terms.count(calls[0]) < 2:
        return None
    parts = terms.arguments(calls[0])
    distinct = len({part for part in parts if terms.head(part) == SLOT}) == len(parts)
    others = set(terms.arguments(rule.pattern))
    return calls[0] if distinct and theorem.right in parts and others.isdisjoint(parts) else None
