"""The network, its views and its sums, against plain evaluation."""

import random
from dataclasses import replace

import pytest

from rp_bridge.hardware.design.netlist import Netlist
from rp_bridge.hardware.design.specification import Operation
from rp_bridge.hardware.network.excerpt import excerpt
from rp_bridge.hardware.network.network import Network
from rp_bridge.hardware.network.obligation import Obligation
from rp_bridge.hardware.network.simulation import Simulation, transpose
from rp_bridge.hardware.network.tables import variable_tables
from rp_bridge.hardware.network.trials import Trials
from rp_bridge.hardware.network.words import add_sum, simulated_sum
from tests.support.multiplier_proofs import output_obligation
from tests.support.random_networks import random_network, rows

SEEDS = pytest.mark.parametrize("seed", range(10))


def exhaustive(network):
    return Simulation(network, variable_tables(network.input_bits), 1 << network.input_bits)


def test_a_cell_is_added_once_and_the_views_see_it():
    network = Network.with_constants([("x", 2)])
    both = network.add("and", 0, 1)
    assert network.add("and", 0, 1) == both and network.fanouts[both] == []
    above = network.add("xor", network.wire_for(~both), 0)
    assert network.fanins[above] == (both, 0) and network.is_parity[above]
    assert above in network.fanouts[both] and network.levels[above] == 2
    assert network.supports[above] == (0, 1)


@SEEDS
def test_simulation_and_the_views_agree_with_evaluation(seed):
    network = random_network(random.Random(seed))
    table = list(rows(network))
    assert exhaustive(network).values == transpose(
        [sum(bit << wire for wire, bit in enumerate(row)) for row in table], len(network)
    )
    for wire in network.driven:
        for sources in (network.fanins[wire], network.supports[wire]):
            pairs = {(tuple(row[source] for source in sources), row[wire]) for row in table}
            assert len(pairs) == len(dict(pairs))
        assert not any(network.is_trivial[fanin] for fanin in network.fanins[wire])
        assert bool(network.is_trivial[wire]) == (len(network.fanins[wire]) <= 1)


@SEEDS
def test_an_excerpt_computes_what_its_wires_did(seed):
    network = random_network(random.Random(seed))
    part, _, originals = excerpt(Obligation(network, None), network.driven[-3:], [])
    assert len(part) > part.input_bits
    assert list(rows(part)) == [[row[wire] for wire in originals] for row in rows(network)]


@SEEDS
def test_sums_of_cells_and_of_simulated_values_are_sums(seed):
    generator = random.Random(seed)
    network, terms = random_network(generator), {(): generator.randint(-99, 99)}
    literals = [*range(len(network)), *(~wire for wire in network.driven)]
    for _ in range(8):
        terms[tuple(generator.sample(literals, generator.randint(1, 2)))] = generator.randint(
            -40, 40
        )
    word = list(map(network.wire_for, add_sum(network, terms, 7)))
    simulation = exhaustive(network)
    addends = [(weight, simulation.where_all(term)) for term, weight in terms.items()]
    sums = [sum(w * (bits >> case & 1) for w, bits in addends) % 128 for case in range(32)]
    assert simulation.word(word) == sums
    assert transpose(simulated_sum(addends, 7, simulation.ones), 32) == sums


def test_trials_meet_the_assumed_literals():
    netlist = Netlist([("a", 9), ("b", 9)])
    netlist.outputs = {"": [netlist.add("and", 0, 11)]}
    obligation = output_obligation(netlist, Operation("unsigned", 0, 0, 1))
    assert Trials(obligation).failing(obligation.goal)
    trials = Trials(replace(obligation, assumed=[11, ~3]))
    assert all(b & 4 and not a & 8 for a, b in trials.cases) and not trials.failing(obligation.goal)
