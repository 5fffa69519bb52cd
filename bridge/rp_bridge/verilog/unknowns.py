"""Decides whether an X can reach the output.

Yosys fills the branches of an `always` block that cannot be taken with X, so a path from an X to
the output is not yet a fault. Here each wire on such a path gets the condition under which it is X.
"""

from collections.abc import Collection, Mapping, Sequence

from rp_bridge.verilog.circuit import Circuit
from rp_bridge.verilog.diagram import AND, OR, XOR, Diagrams, TooLarge, room_for
from rp_bridge.verilog.netlist import Gate, Netlist

_MAX_STEPS = 3_000_000
_MAX_VARIABLES = 8

Rails = tuple[int, int]
"""The conditions under which a wire may be 0, and may be 1. Under both, it is X."""


def visible_unknown(netlist: Netlist, unknowns: Collection[int]) -> int | None:
    """One of the unknown wires that may make the output X, or None if none can."""
    circuit, diagrams = Circuit(netlist), Diagrams(_MAX_STEPS)
    blame = {wire: wire for wire in unknowns}
    rails: dict[int, Rails] = dict.fromkeys(unknowns, (1, 1))
    # A known wire is a function of a few variables. Where they grow many, it becomes one itself.
    variables: dict[int, frozenset[int]] = dict.fromkeys(unknowns, frozenset())
    try:
        with room_for(len(circuit)):
            for wire in range(len(circuit)):
                if wire in unknowns:
                    continue
                pins = circuit.pins[wire]
                variables[wire] = frozenset().union(*(variables[pin] for pin in pins))
                sources = [blame[pin] for pin in pins if pin in blame]
                if sources or (wire in circuit.driven and len(variables[wire]) <= _MAX_VARIABLES):
                    blame.update({wire: sources[0]} if sources else {})
                    rails[wire] = _rails(diagrams, circuit.functions[wire].gate, pins, rails)
                    if sources and diagrams.combine(AND, *rails[wire]):
                        continue
                    blame.pop(wire, None)
                if wire not in circuit.driven or len(variables[wire]) > _MAX_VARIABLES:
                    variable = diagrams.variable(wire)
                    rails[wire] = diagrams.combine(XOR, 1, variable), variable
                    variables[wire] = frozenset([wire])
    except TooLarge:
        return next(reversed(blame.values()))
    return next((blame[wire] for wire in netlist.output if wire in blame), None)


def _rails(
    diagrams: Diagrams, gate: Gate, pins: Sequence[int], rails: Mapping[int, Rails]
) -> Rails:
    if isinstance(gate, int):
        return rails[pins[gate]]
    if isinstance(gate, str):
        return (0, 1) if gate == "t" else (1, 0)
    x0, x1 = _rails(diagrams, gate[1], pins, rails)
    if gate[0] == "not":
        return x1, x0
    y0, y1 = _rails(diagrams, gate[2], pins, rails)
    combine = diagrams.combine
    if gate[0] == "and":
        return combine(OR, x0, y0), combine(AND, x1, y1)
    if gate[0] == "or":
        return combine(AND, x0, y0), combine(OR, x1, y1)
    same = combine(OR, combine(AND, x0, y0), combine(AND, x1, y1))
    return same, combine(OR, combine(AND, x0, y1), combine(AND, x1, y0))
