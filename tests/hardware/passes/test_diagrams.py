"""Decision diagrams, against plain evaluation."""

import random

import pytest

from rp_bridge.hardware import budgets
from rp_bridge.hardware.design.gates import PRIMITIVES
from rp_bridge.hardware.network.polynomial import minus, plus
from rp_bridge.hardware.network.subcircuit import between
from rp_bridge.hardware.network.words import add_sum, word_polynomial
from rp_bridge.hardware.passes.bdd.diagram import ADD, AND, FLOOR, MOD, Diagrams, TooLarge
from rp_bridge.hardware.passes.bdd.fitting import diagrams_of, failing_column
from rp_bridge.hardware.passes.bdd.moments import exact_value
from rp_bridge.hardware.proof.algebraic import identity
from rp_bridge.hardware.search import Search
from tests.support.random_networks import random_network, rows

SEEDS = pytest.mark.parametrize("seed", range(10))


def value_of(diagrams, diagram, row):
    while (node := diagrams.node(diagram))[0] >= 0:
        diagram = node[1 + row[node[0]]]
    return node[1]


@pytest.fixture
def search():
    with (search := Search()).running("a test"):
        yield search


def whole(network):
    return between(network, network.driven, range(network.input_bits))[0]


@SEEDS
def test_wires_have_one_diagram_just_if_they_have_one_function(search, seed):
    network = random_network(random.Random(seed), inputs=6, cells=60)
    diagrams, wires = diagrams_of(whole(network), search, budgets.DIAGRAM_STEPS)
    table = list(rows(network))
    assert [[value_of(diagrams, wire, row) for wire in wires] for row in table] == table
    assert len(set(wires)) == len(set(zip(*table, strict=True))) < len(wires)


@SEEDS
def test_arithmetic_on_diagrams(search, seed):
    generator = random.Random(seed)
    network = random_network(generator)
    diagrams, wires = diagrams_of(whole(network), search, budgets.DIAGRAM_STEPS)
    weights, total = [generator.randint(-(2**70), 2**70) for _ in wires], 0
    for weight, wire in zip(weights, wires, strict=True):
        total = diagrams.combine(ADD, total, diagrams.combine(AND, diagrams.constant(weight), wire))
    parts = [diagrams.combine(operation, total, diagrams.constant(7)) for operation in (FLOOR, MOD)]
    for row in rows(network):
        expected = sum(weight * bit for weight, bit in zip(weights, row, strict=True))
        assert tuple(value_of(diagrams, part, row) for part in parts) == divmod(expected, 7)


@SEEDS
def test_the_failing_column_is_the_lowest_bit_that_can_be_wrong(search, seed):
    generator = random.Random(seed)
    network, place = random_network(generator), generator.randrange(6)
    terms = {(wire,): generator.randint(-20, 20) for wire in generator.sample(network.driven, 6)}
    word = add_sum(network, terms, 6)
    zero = minus(terms, word_polynomial(network, word))
    assert failing_column(identity(whole(network), zero, 6), search) is None
    wrong = plus(zero, {(0, 1): 3 << place})
    assert failing_column(identity(whole(network), wrong, 6), search) == place


@SEEDS
def test_the_polynomial_of_a_sum_of_wires(search, seed):
    generator = random.Random(seed)
    network = random_network(generator)
    weights = {w: generator.randint(-9, 9) for w in network.driven if not network.is_trivial[w]}
    terms, dense = exact_value(network, weights, list(range(network.input_bits)), 8, search)
    assert not dense
    for row in rows(network):
        found = sum(weight for term, weight in terms.items() if all(row[wire] for wire in term))
        assert (found - sum(weight * row[wire] for wire, weight in weights.items())) % 256 == 0


def test_a_bad_order_of_variables_meets_the_limit():
    def equality(pairs):
        diagrams, result = Diagrams(5000), 1
        for pair in pairs:
            same = diagrams.of_gate(PRIMITIVES["xnor"][0], list(map(diagrams.variable, pair)))
            result = diagrams.combine(AND, result, same)
        return diagrams.tested(result)

    assert equality((2 * n, 2 * n + 1) for n in range(16)) == list(reversed(range(32)))
    with pytest.raises(TooLarge):
        equality((n, n + 16) for n in range(16))
