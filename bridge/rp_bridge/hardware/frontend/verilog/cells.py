"""Finds the modules that stay whole in the netlist: those with the shape of a half or full adder.

Each is translated once, however many instances it has.
"""

import itertools
import re
from typing import Any

from pyslang.ast import ArgumentDirection, SymbolKind

from rp_bridge.hardware.design.gates import PRIMITIVES, Gate, substitute
from rp_bridge.hardware.frontend.verilog.connections import CellType
from rp_bridge.hardware.frontend.verilog.constants import objection_to
from rp_bridge.hardware.frontend.verilog.design import Design
from rp_bridge.hardware.frontend.verilog.faults import Invalid, Unfollowed, Untraceable
from rp_bridge.hardware.frontend.verilog.graph import ONE, ZERO, Graph
from rp_bridge.hardware.frontend.verilog.signals import Hindsight
from rp_bridge.hardware.frontend.verilog.unknowns import TwoValued

_MAX_GATE_TEXT = 2000


class CellLibrary:
    def __init__(self, graph: Graph) -> None:
        self._types = graph.types
        self._found: dict[Any, CellType | None] = {}

    def cell_type(self, instance: Any) -> CellType | None:
        # slang gives instances one canonical body only if they are alike in every way.
        body = instance.canonicalBody
        body = instance.body if body is None else body
        if body not in self._found:
            self._found[body] = self._examine(body)
        return self._found[body]

    def _examine(self, body: Any) -> CellType | None:
        ports = []
        for port in body.portList:
            if port.kind != SymbolKind.Port or not port.type.isIntegral:
                return None
            if port.direction not in (ArgumentDirection.In, ArgumentDirection.Out):
                return None
            ports.append((port.direction == ArgumentDirection.In, port.type.bitWidth))
        inputs = sum(width for is_input, width in ports if is_input)
        if inputs not in (2, 3) or sum(width for _, width in ports) != inputs + 2:
            return None
        try:
            design = Design(Graph(), body.parentInstance, Hindsight())
        except (Untraceable, Unfollowed, Invalid):
            return None
        gates = _adder_gates(design, inputs)
        if gates is None:
            return None
        name = re.sub(r"[^a-z0-9_]", "_", body.name.lower())
        while name in PRIMITIVES or self._types.get(name, gates) != gates or name[0].isdigit():
            name = f"_{name}"
        self._types[name] = gates
        return CellType(name, ports, design.waits)


def _adder_gates(design: Design, inputs: int) -> tuple[Gate, ...] | None:
    """None unless the module is closed, is never unknown, and has an output that is a parity."""
    if design.registers or design.forced or any(map(objection_to, design.routines)):
        return None
    outputs = [net for nets in design.outputs.values() for net in nets]
    reduced = TwoValued(design, outputs)
    if not design.is_closed(packages_allowed=False) or reduced.leak(outputs) is not None:
        return None
    graph = reduced.graph
    gates: dict[int, Gate] = {ZERO: "nil", ONE: "t"}
    gates.update(zip(itertools.chain(*reduced.inputs.values()), itertools.count(), strict=False))
    for bit in graph.cone(reduced.outputs, gates.__contains__):
        kind, *pins = graph.nodes[bit]
        gate = graph.types[kind[0]][kind[1]] if isinstance(kind, tuple) else PRIMITIVES[kind][0]
        gates[bit] = substitute(gate, [gates[pin] for pin in pins])
        if len(repr(gates[bit])) > _MAX_GATE_TEXT:
            return None
    found = tuple(gates[bit] for bit in reduced.outputs)
    rows = list(itertools.product((ZERO, ONE), repeat=inputs))
    offsets = [{graph.gate(gate, row) ^ sum(row) % 2 for row in rows} for gate in found]
    return found if any(len(offset) == 1 for offset in offsets) else None
