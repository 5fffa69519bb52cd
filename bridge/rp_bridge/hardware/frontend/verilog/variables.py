"""What one run of a block reads from its variables, and leaves in them."""

from collections.abc import Callable, Hashable, Iterator
from typing import Any, NamedTuple

from pyslang.ast import VariableLifetime

from rp_bridge.hardware.frontend.verilog.expressions import Target
from rp_bridge.hardware.frontend.verilog.faults import Cause
from rp_bridge.hardware.frontend.verilog.graph import ONE, ZERO, Bit, Bits, Graph
from rp_bridge.hardware.frontend.verilog.paths import Paths
from rp_bridge.hardware.frontend.verilog.selections import width_of


class Later(NamedTuple):
    """What a nonblocking assignment has scheduled for a variable."""

    symbol: Any


class Delayed(NamedTuple):
    """Which bits of a variable have a write scheduled with this delay."""

    symbol: Any
    delay: float


class Variables:
    """A signal that the block has not yet written reads as its nets."""

    def __init__(self, graph: Graph, nets: Callable[[Any], Bits]) -> None:
        self._graph = graph
        self._nets = nets
        self.paths = self.new_paths()
        # Those that last no longer than a call or a block.
        self.locals: set[Any] = set()
        self._written: dict[Hashable, set[int]] = {}
        # The nets that some path writes again after it has changed them.
        self.rewritten: set[Bit] = set()
        # For each signal, the positions that get a nonblocking write with each delay.
        self._delays: dict[Any, dict[float, set[int]]] = {}

    def new_paths(self) -> Paths:
        return Paths(self._graph, self._initial)

    def results(self) -> Iterator[tuple[Bit, Bit]]:
        """Each net that some path writes, and its value at the end."""
        for variable, positions in self._written.items():
            nets, values = self._initial(variable), self.paths[variable]
            yield from ((nets[position], values[position]) for position in sorted(positions))

    def written_at_once(self) -> set[Bit]:
        """The nets that a blocking assignment writes."""
        return {
            self._initial(variable)[position]
            for variable, positions in self._written.items()
            if not isinstance(variable, Later)
            for position in positions
        }

    def delays(self) -> dict[Bit, set[float]]:
        """Those of the nonblocking writes to each net, if any to its signal has a delay."""
        found: dict[Bit, set[float]] = {}
        for symbol, writes in self._delays.items():
            for delay, positions in writes.items() if any(writes) else ():
                for position in positions:
                    found.setdefault(self._nets(symbol)[position], set()).add(delay)
        return found

    def _initial(self, variable: Hashable) -> Bits:
        if isinstance(variable, Delayed):
            return [ZERO] * width_of(variable.symbol)
        if variable in self.locals:
            return self._unset(variable)
        return self._nets(variable.symbol if isinstance(variable, Later) else variable)

    def _unset(self, symbol: Any) -> Bits:
        text = f"depends on {symbol.name}, which can be read before it is written"
        return [self._graph.unknown(Cause(symbol.location, text))] * width_of(symbol)

    def declare(self, symbol: Any, value: Bits | None) -> None:
        """A static local keeps whatever the last call left, so it starts unknown."""
        self.locals.add(symbol)
        is_automatic = symbol.lifetime == VariableLifetime.Automatic
        if value is None and is_automatic and not symbol.type.isFourState:
            value = [ZERO] * width_of(symbol)
        self.paths.values[symbol] = value or self._unset(symbol)

    def store(self, targets: list[Target], value: Bits, delay: float | None) -> None:
        """With a delay, even of 0, it is a nonblocking write."""
        copies: dict[Hashable, list[Bit]] = {}
        for condition, symbol, start, positions in targets:
            variable = symbol if delay is None else Later(symbol)
            if variable not in copies:
                copies[variable] = list(self.paths[variable])
                self._graph.work += len(copies[variable]) >> 6
            bits = copies[variable]
            writes = {p: b for p, b in zip(positions, value[start:], strict=False) if p is not None}
            if delay is not None:
                writes = self._scheduled(symbol, writes, delay)
            if symbol not in self.locals:
                self._written.setdefault(variable, set()).update(writes)
                nets = self._initial(variable)
                self.rewritten.update([nets[p] for p in writes if bits[p] != nets[p]])
            for position, bit in writes.items():
                bits[position] = self._graph.choose(condition, bit, bits[position])
        self.paths.values.update(copies)

    def _scheduled(self, symbol: Any, writes: dict[int, Bit], delay: float) -> dict[int, Bit]:
        """The writes, unknown wherever an earlier one with a longer delay would land after them."""
        graph, delays = self._graph, self._delays.setdefault(symbol, {})
        delays.setdefault(delay, set()).update(writes)
        for longer in (other for other in delays if other > delay):
            text = "gets nonblocking assignments whose delays change their order"
            overtaken = graph.unknown(Cause(symbol.location, text))
            pending = self.paths[Delayed(symbol, longer)]
            writes = {
                position: graph.checked(bit, graph.both(pending[position], overtaken))
                for position, bit in writes.items()
            }
        if delay:
            marks = list(self.paths[Delayed(symbol, delay)])
            for position in writes:
                marks[position] = ONE
            self.paths.values[Delayed(symbol, delay)] = marks
        return writes
