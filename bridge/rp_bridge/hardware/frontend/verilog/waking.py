"""Whether a block that waits for a change is sure to have run.

A signal that starts as X has changed once it is known. One that starts as 0 or 1 need never change:
a two-state variable, one with an initial value, and what continuous logic makes of those.
"""

from collections.abc import Collection, Iterable

from rp_bridge.hardware.frontend.verilog import operators
from rp_bridge.hardware.frontend.verilog.graph import INPUT, NET, ONE, ZERO, Bit, Graph
from rp_bridge.hardware.frontend.verilog.signals import Signals


class Waking:
    def __init__(self, signals: Signals, assigned: Collection[Bit]) -> None:
        """`assigned` are the nets that blocks write."""
        self._signals = signals
        self._assigned = assigned
        self._scratch = Graph(signals.graph.types)
        self._x, self._either = self._scratch.leaves(INPUT, 2)
        # Each bit before any block runs: 0, 1, X, or one of those that we cannot tell.
        self._starts: dict[Bit, Bit] = {ZERO: ZERO, ONE: ONE}
        # Those that rest on a variable's start. A plain constant arrives as a change.
        self._derived: set[Bit] = set()

    def start(self, net: Bit) -> Bit | None:
        """None if the net starts as X, and a bit above ONE if we cannot tell how it starts."""
        if not self._signals.starts:
            return None
        stack = [net]
        while stack:
            bit = stack.pop()
            if bit < 0:
                self._evaluate(~bit)
            elif bit not in self._starts:
                self._starts[bit] = self._x
                stack += [~bit, *self._pins(bit)]
        return self._starts[net] if self._is_set(net) else None

    def _is_set(self, bit: Bit) -> bool:
        return bit in self._derived and self._starts[bit] != self._x

    def _pins(self, bit: Bit) -> list[Bit]:
        kind, *pins = self._signals.graph.nodes[bit]
        is_driven = kind == NET and bit in self._signals.drivers and bit not in self._assigned
        return [self._signals.drivers[bit]] if is_driven else pins

    def _evaluate(self, bit: Bit) -> None:
        kind, pins = self._signals.graph.nodes[bit][0], self._pins(bit)
        values = [self._starts[pin] for pin in pins]
        if bit in self._signals.starts and not any(map(self._is_set, pins)):
            own = self._signals.starts[bit]
            self._starts[bit] = own if own <= ONE else self._either
            self._derived.add(bit)
        elif pins:
            value = values[0] if kind == NET else self._scratch.make(kind, values)
            otherwise = self._either if self._either in values else self._x
            self._starts[bit] = value if value <= ONE else otherwise
            if not self._derived.isdisjoint(pins):
                self._derived.add(bit)

    def has_run(self, triggers: Iterable[Bit], never: Bit) -> Bit:
        """A bit that is known only if one of the nets has changed. `never` is an unknown bit."""
        graph, starts = self._signals.graph, {net: self.start(net) for net in triggers}
        from_x = [net for net, start in starts.items() if start is None]
        changes = [graph.differ(n, s) for n, s in starts.items() if s is not None and s <= ONE]
        unchanged = graph.both(graph.invert(operators.any_of(graph, changes)), never)
        return graph.any_known(never, *from_x, unchanged)

    def result(self, net: Bit, value: Bit, has_run: Bit, never: Bit) -> Bit:
        """If the block has not run, the net still has the value that it started with."""
        graph, start = self._signals.graph, self._signals.starts.get(net, never)
        if start <= ONE:
            has_run = graph.any_known(has_run, graph.both(graph.differ(value, start), never))
        return graph.checked(value, has_run)
