"""Follows a register's clock back to an input, through buffers, inverters and clock gates.

A gate is an AND of a clock with a latch that is open while that clock is low. The latch is closed
for the whole of each pulse, so the gate lets a pulse through or not, as an enable does. The same
holds with both inverted, for an OR. Any other logic may glitch, or come late.
"""

from collections.abc import Iterator
from typing import NamedTuple

from rp_bridge.hardware.frontend.verilog.graph import INPUT, NET, ONE, ZERO, Bit
from rp_bridge.hardware.frontend.verilog.signals import Signals


class ClockPath(NamedTuple):
    input: Bit
    falling: bool
    enable: Bit
    """Whether the gates let the edge through that ends a cycle."""
    bypass: Bit
    """Whether an input holds a gate open past its latch. It may then do so in mid-pulse."""


def _followed(signals: Signals, bit: Bit) -> Iterator[tuple[Bit, bool]]:
    """The bit and those that it follows at once, each with whether it is inverted."""
    nodes, inverted, seen = signals.graph.nodes, False, set()
    while bit not in seen:
        yield bit, inverted
        seen.add(bit)
        if bit not in signals.late and nodes[bit][0] in (NET, "not"):
            inverted ^= nodes[bit][0] == "not"
            bit = signals.driver(bit) if nodes[bit][0] == NET else nodes[bit][1]


def is_from_outside(signals: Signals, bit: Bit) -> bool:
    """Whether it follows an input at once, or a constant."""
    *_, (origin, _) = _followed(signals, bit)
    return origin <= ONE or signals.graph.nodes[origin][0] == INPUT


def _operands(signals: Signals, bit: Bit, kind: str) -> list[tuple[Bit, Bit]]:
    """If the bit is an "and" or an "or" of two others: those, in both orders."""
    graph, (*_, (origin, inverted)) = signals.graph, _followed(signals, bit)
    if graph.nodes[origin][0] != ({"and": "or", "or": "and"}[kind] if inverted else kind):
        return []
    x, y = (graph.differ(pin, inverted) for pin in graph.nodes[origin][1:])
    return [(x, y), (y, x)]


def clock_path(signals: Signals, edge: Bit) -> ClockPath | None:
    """Of a bit that rises at a register's edge. None if that is not sure to be a clock's."""
    graph, enable, bypass, seen = signals.graph, ONE, ZERO, set()
    while not is_from_outside(signals, edge):
        gates = [
            (clock, found)
            for clock, other in _operands(signals, edge, "and")
            if (found := _gate_control(signals, clock, other))
        ]
        if not gates or edge in seen:
            return None
        seen.add(edge)
        edge, (passes, held_open) = gates[0]
        # Behind a gate whose output is X, a latch may be open during the pulse.
        enable = graph.both(passes, graph.checked(enable, passes) if enable != ONE else ONE)
        bypass = graph.either(bypass, held_open)
    *_, (origin, falling) = _followed(signals, edge)
    return ClockPath(origin, falling, enable, bypass) if origin > ONE else None


def _gate_control(signals: Signals, clock: Bit, other: Bit) -> tuple[Bit, Bit] | None:
    """The enable and the bypass, if `other` is a latch, or its OR with a test input."""
    if (latched := _latched(signals, clock, other)) is not None:
        return latched, ZERO
    for latch, test in _operands(signals, other, "or"):
        latched = _latched(signals, clock, latch)
        if latched is not None and is_from_outside(signals, test):
            return signals.graph.either(latched, test), test
    return None


def _latched(signals: Signals, clock: Bit, bit: Bit) -> Bit | None:
    """What the bit takes while the clock is 0, if it is sure to stay still while that is 1."""
    graph = signals.graph
    nets = [pair for pair in _followed(signals, bit) if graph.nodes[pair[0]][0] == NET]
    if not nets or nets[-1][0] in signals.rewritten:
        return None
    latch, inverted = nets[-1]
    driver = signals.driver(latch)
    taps = _clock_taps(signals, clock, driver)
    if len(taps) != 1:
        return None
    [(tap, is_opposite)] = taps.items()
    [opened] = graph.replace([driver], lambda leaf: int(is_opposite) if leaf == tap else leaf)
    [closed] = graph.replace([driver], lambda leaf: int(not is_opposite) if leaf == tap else leaf)
    # A block's reading of what it has not written is an unknown bit, whose cause names the net.
    kept = graph.causes.get(graph.unchecked(closed))
    return graph.differ(opened, inverted) if kept and kept.net == latch else None


def _clock_taps(signals: Signals, clock: Bit, driver: Bit) -> dict[Bit, bool]:
    """The nets under the driver that follow the clock, each with whether it is inverted.

    One that comes earlier than the AND's own clock could open the latch before the pulse has ended.
    """
    nodes, read, taps = signals.graph.nodes, set[Bit](), {}
    for pin, is_inverted in _followed(signals, clock):  # noqa: B007
        # The AND may invert its own operand, and a port joins two nets into one.
        if (pin, nodes[pin][0]) != (clock, "not") and pin not in signals.inputs:
            break
    for bit in signals.graph.cone([driver], read.__contains__):
        read.add(bit)
        if nodes[bit][0] == NET and pin in (earlier := dict(_followed(signals, bit))):
            taps[bit] = earlier[pin] != is_inverted
    return taps
