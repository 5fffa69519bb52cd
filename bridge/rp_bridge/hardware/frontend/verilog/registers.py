"""From blocks that wake on edges to registers.

In a cycle the inputs change once, the design settles, and then the clock has its edge. A register
whose behaviour that does not settle is unknown.
"""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cache, partial
from typing import Any

from rp_bridge.hardware.frontend.verilog import operators
from rp_bridge.hardware.frontend.verilog.blocks import ClockedBlock
from rp_bridge.hardware.frontend.verilog.clock_gates import ClockPath, clock_path, is_from_outside
from rp_bridge.hardware.frontend.verilog.faults import Cause
from rp_bridge.hardware.frontend.verilog.graph import NET, ONE, STATE, ZERO, Bit, Graph
from rp_bridge.hardware.frontend.verilog.signals import Signals

_NOT_STRAIGHT = "does not come straight from an input"
_NOT_GATED = "through a clock gate that cannot glitch"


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
    held: Bit
    """Its value as its own block reads it."""
    clock: ClockPath | None = None
    """A register with none is unknown, so nothing depends on its state."""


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
        events = clocks[0], resets, own.get(net, net)
        registers.append(Register(net, block.location, leaves[0], racing, value, *events))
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


def connect_clocks(signals: Signals, registers: Iterable[Register]) -> None:
    """Clock gates become enables. Other logic in a clock or a reset may glitch, or come late."""
    graph, path_of = signals.graph, cache(partial(clock_path, signals))
    for register in registers:
        clock = register.clock = path_of(register.edge)
        strays = [reset for reset in register.resets if not is_from_outside(signals, reset)]
        if clock is None:
            text = f"clock{_name(signals, register.edge)} {_NOT_STRAIGHT}, or {_NOT_GATED}"
            signals.drivers[register.net] = _unknown(graph, register, text)
        elif strays:
            text = f"asynchronous reset{_name(signals, strays[0])} {_NOT_STRAIGHT}"
            signals.drivers[register.net] = _unknown(graph, register, text)
        elif clock.enable != ONE:
            acts = operators.any_of(graph, [clock.enable, *register.resets])
            register.next = graph.choose(acts, register.next, register.held)
        if clock and clock.bypass != ZERO:
            text = f"clock{_name(signals, register.edge)} can glitch: an input bypasses its latch"
            glitch = graph.both(clock.bypass, _unknown(graph, register, text))
            signals.drivers[register.net] = graph.checked(signals.drivers[register.net], glitch)


def _name(signals: Signals, edge: Bit) -> str:
    bit = _plain(signals.graph, edge)
    return f" {signals.name(bit)}" if signals.graph.nodes[bit][0] == NET else ""


def _unknown(graph: Graph, register: Register, fault: str) -> Bit:
    return graph.unknown(Cause(register.location, f"is a register whose {fault}"))
