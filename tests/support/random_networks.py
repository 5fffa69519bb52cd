"""Small random networks, and their truth tables by plain evaluation."""

import itertools

from rp_bridge.hardware.design.gates import ADDERS, FULL, HALF
from rp_bridge.hardware.network.network import Network


def random_network(generator, inputs=5, cells=25):
    network = Network.with_constants([("x", inputs)])
    network.types |= ADDERS
    arities = {"not": 1, "mux": 3, FULL: 3} | dict.fromkeys(["and", "or", "xor", "nand", HALF], 2)
    for kind in generator.choices(list(arities), k=cells):
        network.add(kind, *generator.choices(range(len(network)), k=arities[kind]))
    return network


def gate_value(gate, pins):
    if not isinstance(gate, tuple):
        return pins[gate] if isinstance(gate, int) else int(gate == "t")
    x, *rest = (gate_value(operand, pins) for operand in gate[1:])
    y = sum(rest)
    return {"not": 1 - x, "and": x & y, "or": x | y, "xor": x ^ y}[gate[0]]


def rows(netlist):
    """Every wire's value, for each value of the inputs in turn."""
    for bits in itertools.product((0, 1), repeat=netlist.input_bits):
        values = list(reversed(bits))
        for kind, pins in netlist.cells:
            values += [gate_value(gate, [values[p] for p in pins]) for gate in netlist.types[kind]]
        yield values
