"""From an `always` or `initial` block to drivers of the signals that it writes.

A block acts as logic only if it runs again whenever a bit that it reads has changed. What it reads
otherwise may be stale, and so is unknown.
"""

from collections.abc import Callable, Collection, Iterable
from dataclasses import dataclass
from typing import Any

from pyslang.ast import EdgeKind, ProceduralBlockKind, StatementKind, TimingControlKind

from rp_bridge.verilog.faults import Cause, Unfollowed
from rp_bridge.verilog.graph import NET, ONE, ZERO, Bit, Bits
from rp_bridge.verilog.signals import Signals
from rp_bridge.verilog.statements import BlockRun

_SENSE_ALL = (ProceduralBlockKind.AlwaysComb, ProceduralBlockKind.AlwaysLatch)
_FALLS = {EdgeKind.PosEdge: ZERO, EdgeKind.NegEdge: ONE}


@dataclass
class Block:
    """A block that has been run. It is settled once every net has its driver."""

    location: Any
    results: list[tuple[Bit, Bit]]
    senses: Callable[[Bit], bool]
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
    run, body, kind = BlockRun(signals.graph, top, signals.nets), block.body, block.procedureKind
    if kind in _SENSE_ALL or kind == ProceduralBlockKind.Initial:
        run.run(body)
        sensed = run.named_with_functions if kind in _SENSE_ALL else set()
        results = list(run.results())
        return Block(block.location, results, lambda net: signals.symbol(net) in sensed, None)
    if body.kind != StatementKind.Timed:
        raise Unfollowed(body, "a block that does not begin with an event")
    run.run(body.stmt)
    results, timing = list(run.results()), body.timing
    if timing.kind == TimingControlKind.ImplicitEvent:
        named = [signals.nets(symbol) for symbol in run.named]
        return Block(block.location, results, lambda net: signals.symbol(net) in run.named, named)
    events = timing.events if timing.kind == TimingControlKind.EventList else [timing]
    if any(event.kind != TimingControlKind.SignalEvent for event in events):
        raise Unfollowed(timing, "a delay")
    if any(event.iffCondition is not None for event in events):
        raise Unfollowed(timing, "an event with iff")
    if all(event.edge in _FALLS for event in events):
        edges = [signals.graph.differ(value_of(e.expr)[0], _FALLS[e.edge]) for e in events]
        return ClockedBlock(block.location, results, edges, run.written_at_once())
    if any(event.edge != EdgeKind.None_ for event in events):
        raise Unfollowed(timing, "a block that wakes on both edges, or on edges and on levels")
    listed = {bit: None for event in events for bit in value_of(event.expr)}
    return Block(block.location, results, listed.__contains__, [list(listed)])


def settle(signals: Signals, block: Block, presets: Collection[Bit]) -> list[Bit]:
    """The block's results, with each stale bit made unknown.

    `presets` are the nets that have their value from the start, and so wake nothing.
    """
    graph = signals.graph
    written = {net for net, _ in block.results}
    reads_preset = False

    def fresh(bit: Bit) -> Bit:
        nonlocal reads_preset
        if graph.nodes[bit][0] != NET:
            return bit
        reads_preset |= bit in presets
        if bit in written:
            text = "is a latch, or is read before it is written"
        elif not written.isdisjoint(signals.copied_from(bit)):
            text = "copies what the block writes, so the block may miss its change"
        elif not (block.senses(bit) or bit in presets):
            text = "is read by a block that is not sensitive to it"
        else:
            return bit
        return graph.unknown(Cause(block.location, text, bit))

    values = graph.replace([value for _, value in block.results], fresh)
    if block.triggers is None or not (reads_preset or min(values, default=ONE + 1) <= ONE):
        return values
    # Other results are known only if a bit that wakes the block is. These need it to be shown.
    waking = [
        net
        for nets in block.triggers
        for net in nets
        if graph.nodes[net][0] == NET and net not in written and net not in presets
    ]
    never = graph.unknown(Cause(block.location, "is set by a block that may never run"))
    has_run = graph.any_known(never, *waking)
    return [graph.checked(v, has_run) if reads_preset or v <= ONE else v for v in values]
