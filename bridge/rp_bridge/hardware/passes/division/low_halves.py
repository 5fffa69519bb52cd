"""Adds the cells that a Montgomery design leaves out, since it knows that its low half is 0.

It may add only the high halves, and take their carry from an OR.
"""

from collections.abc import Iterator, Sequence

from rp_bridge.hardware.network.live import LiveLogic
from rp_bridge.hardware.network.network import Literal, Network
from rp_bridge.hardware.network.simulation import Simulation
from rp_bridge.hardware.network.words import add_adder, simulated_sum
from rp_bridge.hardware.passes.division.scaled_sums import adder_of


def zero_sums(
    network: Network, logic: LiveLogic, simulation: Simulation, low: Sequence[int]
) -> Iterator[list[tuple[int, int]]]:
    """Adders of that word and the design's negation of it, or the complement of its copy."""
    wires = sorted(wire for wire in logic.wires if not logic.view.is_trivial[wire])
    latest = {simulation.of(literal): literal for wire in wires for literal in (wire, ~wire)}
    for sign in (1, -1):
        addends = [(sign << place, simulation.of(wire)) for place, wire in enumerate(low)]
        other = [latest.get(bit) for bit in simulated_sum(addends, len(low), simulation.ones)]
        if None in other or other == list(low):
            continue
        adders: list[tuple[int, int]] = []
        carry = network.one if sign > 0 else network.zero
        for wire, bit in zip(low, other, strict=True):
            assert bit is not None
            adders.append(add_adder(network, [wire, ~bit if sign > 0 else bit, carry]))
            carry = adders[-1][1]
        yield adders


def carry_ties(
    network: Network, logic: LiveLogic, simulation: Simulation
) -> dict[int, tuple[int, int]]:
    """For each gate that looks like a dropped carry, a half adder of it and that one's complement.

    So the sum is always 1, and the carry 0.
    """
    view, live = logic
    read = {fanin for wire in live for fanin in view.fanins[wire]}
    dropped, gates = dict[int, Literal](), list[int]()
    for wire in sorted(live.intersection(view.driven)):
        if not simulation.either_way(simulation.of(wire)):
            continue
        if not (found := adder_of(view, wire)):
            gates.append(wire)
        elif wire not in read and wire == found[2][found[0].carry]:
            dropped |= {simulation.of(literal): literal for literal in (wire, ~wire)}
    carries = {gate: dropped.get(simulation.of(gate)) for gate in gates}
    return {gate: add_adder(network, [gate, ~x]) for gate, x in carries.items() if x is not None}
