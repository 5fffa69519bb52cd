"""Has a SAT solver look for inputs on which what the algebra could not cancel is not zero.

Such a fault may show on one input in 2^64. A model is only a candidate, which simulation tries.
"""

import random
from collections.abc import Iterator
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
    """For each suspect that is refuted, cases that differ in the inputs that play no part in it."""
    from rp_bridge.hardware.frontend.verilog.solver import Solver  # Most proofs never need it.

    network, graph, chance = Network(obligation.network), Graph(), random.Random(0)
    ports = list(map(network.port_wires, range(len(network.inputs))))
    bits = list(graph.leaves(INPUT, network.input_bits))
    for number, suspect in enumerate(obligation.suspects):
        digits = list(map(network.wire_for, add_sum(network, suspect.terms, suspect.bits)))
        assumed = list(map(network.wire_for, obligation.assumed))
        for wire in range(len(bits), len(network)):
            bits.append(
                graph.gate(network.functions[wire].gate, [bits[p] for p in network.pins[wire]])
            )
        is_wrong = any_of(graph, [bits[wire] for wire in digits])
        miter, solver = (
            all_of(graph, [is_wrong, *[bits[w] for w in assumed]]),
            Solver(graph, "cadical153"),
        )
        # Each suspect gets less than the one before, which is the likelier.
        left, answer = search.limit(budgets.CONFLICTS) // ((number + 1) * (number + 2)), None
        while answer is None and (conflicts := min(left, budgets.CONFLICTS_AT_ONCE)):
            answer, left = solver.can_be_one(miter, conflicts), left - conflicts
            search.tick(conflicts * (answer is None))
        if answer:
            ones, words = solver.ones(), [[bits[wire] for wire in port] for port in ports]
            model = [sum((bit in ones) << n for n, bit in enumerate(word)) for word in words]
            free = [sum((not solver.has(bit)) << n for n, bit in enumerate(word)) for word in words]
            yield [
                [
                    value ^ mask & chance.getrandbits(mask.bit_length()) * bool(n)
                    for value, mask in zip(model, free, strict=True)
                ]
                for n in range(budgets.FILLINGS)
            ]
