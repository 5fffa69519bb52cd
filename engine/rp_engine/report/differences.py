"""Finds where the two sides of an equation part: by their shapes, or else by their values."""

from itertools import product
from typing import NamedTuple

from rp_engine.report.samples import Sampler
from rp_engine.rewriting.rewriter import Rewriter
from rp_engine.term.layout import NIL, VARIABLE, Node
from rp_engine.term.table import Terms
from rp_engine.term.walk import subterms

# Sides with fewer terms than this are compared at a glance.
LARGE_SIDES = 24
# The bits of the variables in each trial. The narrow ones may meet hypotheses that the wide do not.
TRIAL_BITS = (32, 32, 32, 8, 8, 8, 4, 4, 1, 1, 1, 1)
WANTED_TRIALS = 3
# How many calls one step of a computation may be spelled with, and how many origins are compared.
SPELLING, ORIGINS = 3, 8


class Comparison(NamedTuple):
    # The first terms on the left and on the right that have no equal on the other side.
    first: tuple[Node, Node] | None
    # For each call that has an equal, one that stands for both.
    twins: dict[Node, Node]


def differing_shapes(terms: Terms, left: Node, right: Node, count: int) -> list[tuple[Node, Node]]:
    found: list[tuple[Node, Node]] = []
    seen = set()
    waiting = [(left, right)]
    while waiting and len(found) < count:
        left, right = pair = waiting.pop()
        if left == right or pair in seen:
            continue
        seen.add(pair)
        if terms.head(left) > 0 and terms.head(left) == terms.head(right):
            pairs = zip(terms.arguments(left), terms.arguments(right), strict=False)
            waiting += reversed(list(pairs))
        else:
            found.append(pair)
    return found


def compare_values(
    rewriter: Rewriter, hypotheses: list[Node], left: Node, right: Node
) -> Comparison | None:
    """None if the sides are small, or no trial meets the hypotheses within the budget."""
    terms = rewriter.terms
    nodes = subterms(terms, [left, right])
    if len(nodes) < LARGE_SIDES:
        return None
    # A hypothesis with other variables, such as a wire's definition, is taken to be satisfiable.
    inside = set(nodes)
    foreign: set[Node] = set()
    for node in subterms(terms, hypotheses):
        parts = _parts(terms, node)
        if (terms.head(node) == VARIABLE and node not in inside) or not foreign.isdisjoint(parts):
            foreign.add(node)
    hypotheses = [hypothesis for hypothesis in hypotheses if hypothesis not in foreign]
    sampler, assumed = Sampler(rewriter), subterms(terms, hypotheses)
    trials: list[dict[Node, Node]] = []
    for bits in TRIAL_BITS:
        values: dict[Node, Node] = {}
        if len(trials) < WANTED_TRIALS and sampler.draw(assumed, bits, values):
            if all(values[h] != NIL for h in hypotheses) and sampler.draw(nodes, bits, values):
                trials.append(values)
    if not trials:
        return None
    signature = {node: tuple(values[node] for values in trials) for node in nodes}
    if signature[left] == signature[right]:
        return Comparison(None, {})
    sides = subterms(terms, [left]), subterms(terms, [right])
    on_left = {signature[node]: node for node in reversed(sides[0])}
    on_both = {signature[node] for node in sides[1]} & on_left.keys()
    twins = {
        node: on_left[signature[node]]
        for node in (*sides[0], *sides[1])
        if terms.head(node) > 0 and signature[node] in on_both
    }

    def likeness(pair: tuple[Node, Node]) -> tuple[bool, int]:
        mine, theirs = ({signature[part] for part in _parts(terms, node)} for node in pair)
        return terms.head(pair[0]) == terms.head(pair[1]), len(mine & theirs)

    pairs = product(_origins(terms, sides[0], twins), _origins(terms, sides[1], twins))
    return Comparison(max(pairs, key=likeness), twins)


def _parts(terms: Terms, node: Node) -> list[Node]:
    return terms.arguments(node) if terms.head(node) > 0 else []


def _origins(terms: Terms, side: list[Node], twins: dict[Node, Node]) -> list[Node]:
    """The ends of the longest paths from the top through calls that have no equal, longest first.

    A fault spoils all that is computed from it, while another spelling spoils only a few calls.
    """
    depth, ends = {side[-1]: 0}, []
    for node in reversed(side):
        if node in depth:
            parts = [p for p in _parts(terms, node) if terms.head(p) > 0 and p not in twins]
            for part in parts:
                depth[part] = max(depth.get(part, 0), depth[node] + 1)
            ends += [] if parts else [node]
    ends.sort(key=depth.__getitem__, reverse=True)
    return [end for end in ends[:ORIGINS] if depth[end] + SPELLING > depth[ends[0]]]
