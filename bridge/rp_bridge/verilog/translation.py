"""From sources and the text of a specification to a netlist and a claim about it."""

from dataclasses import dataclass
from typing import Any

from pyslang.ast import ArgumentDirection

from rp_bridge.verilog.cells import CellLibrary
from rp_bridge.verilog.design import Design
from rp_bridge.verilog.elaboration import Elaboration
from rp_bridge.verilog.faults import Refused, Unsupported, Untraceable
from rp_bridge.verilog.graph import Graph
from rp_bridge.verilog.netlist import Builder, Netlist
from rp_bridge.verilog.ports import Claim, Port, parse_claim
from rp_bridge.verilog.signals import NeedsWholeDesign
from rp_bridge.verilog.unknowns import Leak, TwoValued


@dataclass
class Translation:
    top: str
    netlist: Netlist
    claim: Claim


def translate(elaboration: Elaboration, specification: str | None) -> Translation:
    try:
        design = _design(elaboration.top)
    except (Untraceable, Unsupported) as obstacle:
        place = elaboration.place(obstacle.cause.location)
        raise Refused(f"{place}: {obstacle.cause.text}") from None
    claim = parse_claim(specification, _ports(design))
    reduced = TwoValued(design, [design.outputs[name][position] for name, position in claim.output])
    if leak := reduced.leak():
        raise Refused(f"{elaboration.place(leak.cause.location)}: {_explain(design, leak)}")
    return Translation(elaboration.top.name, _netlist(reduced), claim)


def _design(top: Any) -> Design:
    try:
        graph = Graph()
        design = Design(graph, top, CellLibrary(graph).cell_type)
        if design.is_closed(packages_allowed=True):
            return design
    except NeedsWholeDesign:
        pass
    return Design(Graph(), top)


def _ports(design: Design) -> list[Port]:
    found = []
    for port in design.top.body.portList:
        bits = design.inputs.get(port.name) or design.outputs.get(port.name)
        if bits:
            indices = range(len(bits))
            if port.type.hasFixedRange and (bounds := port.type.fixedRange).width == len(bits):
                step = 1 if bounds.left >= bounds.right else -1
                indices = range(bounds.right, bounds.left + step, step)
            is_input = port.direction == ArgumentDirection.In
            found.append(Port(port.name, "input" if is_input else "output", indices))
    return found


def _explain(design: Design, leak: Leak) -> str:
    name = design.signals.name
    fault = f"the signal {name(leak.net)} {leak.cause.text}"
    if leak.example is None:
        return f"{fault}. It could not be decided whether that reaches the output."
    inputs = ", ".join(f"{port} = {value:#x}" for port, value in leak.example.items())
    return f"{fault}. That reaches the output {name(leak.output)}" + (
        f" when {inputs}." if inputs else "."
    )


def _netlist(reduced: TwoValued) -> Netlist:
    """Only the cells that the output depends on, each after those that it reads."""
    graph = reduced.graph
    builder = Builder([(name, len(bits)) for name, bits in reduced.inputs.items() if bits])
    inputs = [bit for bits in reduced.inputs.values() for bit in bits]
    wires = {bit: wire for wire, bit in enumerate(inputs)}
    for bit in graph.cone(reduced.outputs, wires.__contains__):
        kind, *pins = graph.nodes[bit]
        kind, output = kind if isinstance(kind, tuple) else (kind, 0)
        if kind in graph.types:
            builder.netlist.types[kind] = graph.types[kind]
        wires[bit] = builder.add(kind, *[wires[pin] for pin in pins]) + output
    builder.netlist.output = [wires[bit] for bit in reduced.outputs]
    return builder.netlist
