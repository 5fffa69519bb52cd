"""The trusted Tseitin encoding, which decides whether an X can reach an output."""

import itertools
import random

import pytest

from rp_bridge.hardware.design.gates import ADDERS, PRIMITIVES, tseitin_clauses
from rp_bridge.hardware.frontend.verilog.graph import INPUT, ONE, Graph
from rp_bridge.hardware.frontend.verilog.solver import Solver
from tests.support.random_networks import gate_value, random_network, rows

GATES = {"same": (1, 0), "not": (1, ("not", 0)), "mux": (3, PRIMITIVES["mux"][0])}
GATES |= {kind: (2, (kind, 0, 1)) for kind in ("and", "or", "xor")}


@pytest.mark.parametrize("kind", GATES)
def test_the_clauses_hold_on_just_the_rows_of_the_gate(kind):
    arity, gate = GATES[kind]
    clauses = tseitin_clauses(kind, 1, list(range(2, 2 + arity)))
    for row in itertools.product((0, 1), repeat=1 + arity):
        holds = all(any(row[abs(x) - 1] == (x > 0) for x in clause) for clause in clauses)
        assert holds == (row[0] == gate_value(gate, row[1:]))


def test_an_unknown_gate_has_no_clauses():
    with pytest.raises(ValueError, match="no clauses for checked"):
        tseitin_clauses("checked", 1, [2, 3])


@pytest.mark.parametrize("seed", range(20))
def test_the_solver_agrees_with_trying_every_input(seed):
    network, graph = random_network(random.Random(seed)), Graph()
    bits = list(graph.leaves(INPUT, network.input_bits))
    for kind, pins in network.cells:
        operands = [bits[pin] for pin in pins]
        for output, gate in enumerate(network.types[kind]):
            is_cell = kind in ADDERS
            bits.append(
                graph.cell(kind, output, *operands) if is_cell else graph.gate(gate, operands)
            )
    solver, table, answers = Solver(graph), list(rows(network)), set()
    for x, y in itertools.combinations(network.driven[::3], 2):
        question = graph.both(bits[x], graph.invert(bits[y]))
        answers.add(answer := solver.can_be_one(question, 10_000))
        assert answer == any(row[x] > row[y] for row in table)
        if answer:
            assert graph.replace([question], lambda leaf: int(leaf in solver.ones())) == [ONE]
    assert answers == {True, False}
