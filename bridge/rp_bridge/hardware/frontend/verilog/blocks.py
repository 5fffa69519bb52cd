"""From an `always` or `initial` block to drivers of the signals that it writes.

A block acts as logic only if it runs again whenever a bit that it reads has changed. What it reads
otherwise may be stale, and so is unknown.
"""

from collections.abc import Callable, Collection, Iterable
from dataclasses import dataclass
from typing import Any

from pyslang.ast import EdgeKind, ProceduralBlockKind, StatementKind, TimingControlKind

from rp_bridge.hardware.frontend.verilog.effects import written_by
from rp_bridge.hardware.frontend.verilog.faults import Cause, Invalid, Unfollowed, describe
from rp_bridge.hardware.frontend.verilog.graph import NET, ONE, ZERO, Bit, Bits
from rp_bridge.hardware.frontend.verilog.kinds import NAMES
from rp_bridge.hardware.frontend.verilog.signals import Signals
from rp_bridge.hardware.frontend.verilog.statements import BlockRun
from rp_bridge.hardware.frontend.verilog.waking import Waking

MODELLED = (
    TimingControlKind.ImplicitEvent,
    TimingControlKind.SignalEvent,
    TimingControlKind.EventList,
)
_SENSE_ALL = (ProceduralBlockKind.AlwaysComb, ProceduralBlockKind.AlwaysLatch)
_FALLS = {EdgeKind.PosEdge: ZERO, EdgeKind.NegEdge: ONE}


@dataclass
class Block:
    """A block that has been run. It is settled once every net has its driver."""

    location: Any
    results: list[tuple[Bit, Bit]]
    written_at_once: set[Bit]
    senses: Callable[[Any, Bit], bool]
    """Of a signal and one of its nets."""
    triggers: Iterable[Bits] | None
    """The nets that wake it, or None if it also runs by itself at the start."""


@dataclass
class ClockedBlock:
    location: Any
    results: list[tuple[Bit, Bit]]
    edges: list[Bit]
    """It runs when one of these rises."""
    written_at_once: set[Bit]


def run_block(
    signals: Signals, top: Any, block: Any, value_of: Callable[[Any], Bits]
) -> Block | ClockedBlock:
    run, body, kind = BlockRun(signals, top, signals.nets), block.body, block.procedureKind
    if body.bad:
        raise Invalid
    waits = kind not in (*_SENSE_ALL, ProceduralBlockKind.Initial)
    if waits and body.kind != StatementKind.Timed:
        raise Unfollowed(body, "a block that does not begin with an event")
    if waits and body.timing.kind not in MODELLED:
        raise Unfollowed(body.timing, describe(body.timing.kind))
    run.run(body.stmt if waits else body)
    results, at_once = list(run.variables.results()), run.variables.written_at_once()
    delays = run.variables.delays()

    def logic(senses: Callable[[Any, Bit], bool], triggers: Iterable[Bits] | None) -> Block:
        # It may run twice at one time, and then the write with the longer delay lands last.
        if any(len(lengths) > 1 for lengths in delays.values()):
            raise Unfollowed(block, "nonblocking assignments with different delays")
        signals.rewritten |= run.variables.rewritten
        return Block(block.location, results, at_once, senses, triggers)

    if kind == ProceduralBlockKind.Initial:
        if any(map(any, delays.values())):
            raise Unfollowed(block, "a delayed assignment in an initial block")
        return logic(lambda symbol, net: False, None)
    if not waits:
        # Even an assignment that never runs takes its variable off the list.
        own = {left.symbol for left in written_by(body) if left.kind in NAMES}
        sensed = run.named_with_functions - own
        return logic(lambda symbol, net: symbol in sensed, None)
    timing = body.timing
    if timing.kind == TimingControlKind.ImplicitEvent:
        named = [signals.nets(symbol) for symbol in run.named]
        return logic(lambda symbol, net: symbol in run.named, named)
    events = timing.events if timing.kind == TimingControlKind.EventList else [timing]
    if any(event.kind != TimingControlKind.SignalEvent for event in events):
        raise Unfollowed(timing, "a list of events within another")
    if any(event.iffCondition is not None for event in events):
        raise Unfollowed(timing, "an event with iff")
    if all(event.edge in _FALLS for event in events):
        edges = [signals.graph.differ(value_of(e.expr)[0], _FALLS[e.edge]) for e in events]
        return ClockedBlock(block.location, results, edges, at_once)
    if any(event.edge != EdgeKind.None_ for event in events):
        raise Unfollowed(timing, "a block that wakes on both edges, or on edges and on levels")
    listed = {bit: None for event in events for bit in value_of(event.expr)}
    return logic(lambda symbol, net: net in listed, [list(listed)])


def settle(signals: Signals, block: Block, presets: Collection[Bit], waking: Waking) -> list[Bit]:
    """The block's results, with each stale bit made unknown.

    `presets` are the nets that have their value from the start, and keep it.
    """
    graph = signals.graph
    written = {net for net, _ in block.results}
    reads_a_start = False

    def fresh(bit: Bit) -> Bit:
        nonlocal reads_a_start
        if graph.nodes[bit][0] != NET:
            return bit
        if bit in written:
            text = "is a latch, or is read before it is written"
        elif not block.written_at_once.isdisjoint(signals.copied_from(bit)):
            text = "copies what the block writes, so the block may miss its change"
        elif not (block.senses(signals.symbol(bit), bit) or bit in presets):
            text = "is read by a block that is not sensitive to it"
        else:
            reads_a_start |= block.triggers is not None and waking.start(bit) is not None
            return bit
        return graph.unknown(Cause(block.location, text, bit))

    values = graph.replace([value for _, value in block.results], fresh)
    if block.triggers is None or not (reads_a_start or min(values, default=ONE + 1) <= ONE):
        return values
    # Other results are known only if a bit that wakes the block is. These need it to be shown.
    triggers = [net for nets in block.triggers for net in nets if graph.nodes[net][0] == NET]
    text = "is set by a block that may never run, unlike an always_comb"
    never = graph.unknown(Cause(block.location, text))
    has_run = waking.has_run((net for net in triggers if net not in written), never)
    return [
        waking.result(net, value, has_run, never) if reads_a_start or value <= ONE else value
        for (net, _), value in zip(block.results, values, strict=True)
    ]
