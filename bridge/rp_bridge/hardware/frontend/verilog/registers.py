"""From blocks that wake on edges to registers.

In a cycle the inputs change once, the design settles, and then the clock has its edge. A register
whose behaviour that does not settle is unknown.
"""

from dataclasses import dataclass
from typing import Any

from rp_bridge.hardware.frontend.verilog import operators
from rp_bridge.hardware.frontend.verilog.blocks import ClockedBlock
from rp_bridge.hardware.frontend.verilog.faults import Cause
from rp_bridge.hardware.frontend.verilog.graph import INPUT, NET, ONE, STATE, ZERO, Bit, Graph
from rp_bridge.hardware.frontend.verilog.signals import Signals


@dataclass
class Register:
    net: Bit
    location: Any
    state: Bit
    racing: Bit | None
    """After a blocking assignment, others read this in place of `state`, and race with it."""
    next: Bit
    edge: Bit
    """Rises when the clock has its edge."""
    resets: list[Bit]
    """Each is 1 while an asynchronous reset is active."""


def add_registers(signals: Signals, block: ClockedBlock) -> list[Register]:
    """Drives the nets that the block writes."""
    graph = signals.graph
    nets, values = [net for net, _ in block.results], [value for _, value in block.results]
    resets = _tested_edges(graph, block)
    clocks = [edge for edge in block.edges if edge not in resets]
    if len(clocks) != 1:
        signals.spoil(nets, Cause(block.location, "is a register with several clocks, or none"))
        return []
    forced = [_while_active(graph, values, reset) for reset in resets]
    active = operators.any_of(graph, resets)
    registers, own = [], {}
    for number, (net, value) in enumerate(block.results):
        reset_value, *others = {results[number] for results in forced} or {net}
        if others or reset_value not in (ZERO, ONE, net):
            text = "is a register whose asynchronous resets do not give it one constant"
            signals.spoil([net], Cause(block.location, text))
            continue
        leaves = graph.leaves(STATE, 1 + (net in block.written_at_once))
        seen = [s if reset_value == net else graph.choose(active, reset_value, s) for s in leaves]
        signals.drive(net, seen[-1])
        racing = leaves[1] if len(leaves) > 1 else None
        if racing:
            own[net] = graph.checked(seen[0], net)
        registers.append(Register(net, block.location, leaves[0], racing, value, clocks[0], resets))
    if own:
        settled = graph.replace([r.next for r in registers], lambda bit: own.get(bit, bit))
        for register, value in zip(registers, settled, strict=True):
            register.next = value
    return registers


def _plain(graph: Graph, bit: Bit) -> Bit:
    return graph.nodes[bit][1] if graph.nodes[bit][0] == "not" else bit


def _tested_edges(graph: Graph, block: ClockedBlock) -> list[Bit]:
    """The asynchronous resets: those of several edges whose signals the block reads."""
    if len(block.edges) == 1:
        return []
    read: set[Bit] = set()
    for bit in graph.cone([value for _, value in block.results], read.__contains__):
        read.add(bit)
    return [edge for edge in block.edges if _plain(graph, edge) in read]


def _while_active(graph: Graph, values: list[Bit], reset: Bit) -> list[Bit]:
    net = _plain(graph, reset)
    return graph.replace(values, lambda bit: int(net == reset) if bit == net else bit)


def origin(signals: Signals, bit: Bit) -> tuple[Bit, bool] | None:
    """The input or constant that a bit follows at once, and whether it is inverted."""
    nodes, inverted, seen = signals.graph.nodes, False, set()
    while bit > ONE and nodes[bit][0] != INPUT:
        if bit in seen or bit in signals.late or nodes[bit][0] not in (NET, "not"):
            return None
        seen.add(bit)
        inverted ^= nodes[bit][0] == "not"
        bit = signals.driver(bit) if nodes[bit][0] == NET else nodes[bit][1]
    return bit, inverted


def spoil_unless_driven_by_inputs(signals: Signals, register: Register) -> None:
    """A clock or a reset that logic computes may glitch, or come late."""
    clock = origin(signals, register.edge)
    strays = [("clock", register.edge)] * (clock is None or clock[0] <= ONE)
    strays += [("asynchronous reset", r) for r in register.resets if origin(signals, r) is None]
    for role, edge in strays[:1]:
        bit = _plain(signals.graph, edge)
        name = f" {signals.name(bit)}" if signals.graph.nodes[bit][0] == NET else ""
        text = f"is a register whose {role}{name} does not come straight from an input"
        signals.drivers[register.net] = signals.graph.unknown(Cause(register.location, text))
