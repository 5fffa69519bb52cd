"""Proves words equal, or a claim true, by decision diagrams. They can count, unlike a solver."""

from collections.abc import Sequence
from functools import partial, reduce

from rp_bridge.hardware import budgets
from rp_bridge.hardware.network.network import Network
from rp_bridge.hardware.network.obligation import Obligation, WordEquation
from rp_bridge.hardware.network.polynomial import minus
from rp_bridge.hardware.network.words import word_polynomial
from rp_bridge.hardware.passes.bdd.fitting import failing_column, guess_that
from rp_bridge.hardware.passes.words.numbers import equal_words
from rp_bridge.hardware.proof.algebraic import AlgebraicProof
from rp_bridge.hardware.search import Search, Stopped
from rp_bridge.hardware.steps import Clauses


def input_places(network: Network) -> dict[int, int]:
    """An order for diagrams. Words are interleaved, and counts and opcodes are tested first."""
    widest = max((width for _, width in network.inputs), default=0)
    places: dict[int, int] = {}
    for port, (_, width) in enumerate(network.inputs):
        start = widest * (width <= budgets.CONTROL_WORD_BITS and 2 * width < widest)
        places |= {wire: start + n for n, wire in enumerate(network.port_wires(port))}
    return places


def equal_by_diagrams(
    obligation: Obligation[WordEquation],
    first: Sequence[int],
    second: Sequence[int],
    leaves: list[int],
    search: Search,
) -> Clauses | bool | None:
    """False if they can differ, and None if the diagrams grow too large."""
    network = obligation.network
    difference = minus(*(word_polynomial(network, word) for word in (second, first)))
    guess = guess_that(network, difference, {}, leaves, len(first))
    with search.running("decision diagrams"):
        if (column := failing_column(guess.identity, search, budgets.WHOLE_DIAGRAM)) is not None:
            return None if column < 0 else False
    proof = AlgebraicProof()
    proof.use(proof.declare(guess.identity), 1, guess.wires)
    return equal_words(obligation, first, second, proof)


def denial_is_impossible(obligation: Obligation[WordEquation], search: Search) -> Clauses:
    """A clause which says that the claim is not 0 while the condition is 1."""
    network, places = obligation.network, input_places(obligation.network)
    facts = [*obligation.facts, *filter(None, [obligation.denied])]
    units = [network.wire_for(c[0]) for fact in facts for c in fact.clauses if len(c) == 1]
    all_hold = reduce(partial(network.add, "and"), units, network.one)
    leaves = sorted(network.cone([all_hold]).intersection(places), key=lambda w: (places[w], w))
    found = equal_by_diagrams(obligation, [all_hold], [network.zero], leaves, search)
    if found is None:
        raise search.at_budget("the diagrams grow too large", budgets.WHOLE_DIAGRAM)
    if not isinstance(found, Clauses):
        raise Stopped("the claim can be false")
    return found
