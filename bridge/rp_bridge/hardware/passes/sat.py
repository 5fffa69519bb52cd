"""Has a SAT solver look for inputs on which what the algebra could not cancel is not zero.

Such a fault may show on one input in 2^64. A model is only a candidate, which simulation tries.
"""

import random
from collections.abc import Callable, Iterator
from typing import Any

from rp_bridge.hardware import budgets
from rp_bridge.hardware.frontend.verilog.graph import INPUT, Graph
from rp_bridge.hardware.frontend.verilog.operators import all_of, any_of
from rp_bridge.hardware.network.network import Network
from rp_bridge.hardware.network.obligation import Obligation
from rp_bridge.hardware.network.simulation import Case
from rp_bridge.hardware.network.words import add_sum
from rp_bridge.hardware.search import Search


def suspect_cases(obligation: Obligation[Any], search: Search) -> Iterator[list[Case]]:
    """A batch for each suspect that is refuted."""
    from rp_bridge.hardware.frontend.verilog.solver import Solver  # Most proofs never need it.

    network, graph = Network(obligation.network), Graph()
    bits = list(graph.leaves(INPUT, network.input_bits))
    ports = [[bits[wire] for wire in network.port_wires(n)] for n in range(len(network.inputs))]
    assumed = list(map(network.wire_for, obligation.assumed))
    for number, suspect in enumerate(obligation.suspects):
        digits = list(map(network.wire_for, add_sum(network, suspect.terms, suspect.bits)))
        for wire in range(len(bits), len(network)):
            pins = [bits[pin] for pin in network.pins[wire]]
            bits.append(graph.gate(network.functions[wire].gate, pins))
        is_wrong = any_of(graph, [bits[wire] for wire in digits])
        miter = all_of(graph, [is_wrong, *[bits[wire] for wire in assumed]])
        solver, answer = Solver(graph, "cadical153"), None
        # Each suspect gets less than the one before, which is the likelier.
        left = search.limit(budgets.CONFLICTS) // ((number + 1) * (number + 2))
        while answer is None and (conflicts := min(left, budgets.CONFLICTS_AT_ONCE)):
            answer, left = solver.can_be_one(miter, conflicts), left - conflicts
            search.tick(conflicts * (answer is None))
        if answer:
            yield _fillings(ports, solver.ones(), solver.has)


def _fillings(ports: list[list[int]], ones: set[int], is_used: Callable[[int], bool]) -> list[Case]:
    """The model, with random values for the inputs that play no part in it."""
    chance = random.Random(0)

    def value(bit: int) -> int:
        return bit in ones if is_used(bit) else chance.getrandbits(1)

    return [
        [sum(value(bit) << place for place, bit in enumerate(port)) for port in ports]
        for _ in range(budgets.FILLINGS)
    ]
