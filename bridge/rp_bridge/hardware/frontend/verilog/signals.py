"""The nets of a design's signals, one for each bit, and what drives them."""

import bisect
import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from functools import partial, reduce
from typing import Any

from pyslang.ast import NetType, SymbolKind

from rp_bridge.hardware.frontend.verilog.faults import Cause, Unfollowed, Untraceable
from rp_bridge.hardware.frontend.verilog.graph import NET, ONE, ZERO, Bit, Graph
from rp_bridge.hardware.frontend.verilog.selections import width_of

_KINDS = NetType.NetKind
_RESOLVED = {
    _KINDS.WAnd: Graph.both,
    _KINDS.TriAnd: Graph.both,
    _KINDS.WOr: Graph.either,
    _KINDS.TriOr: Graph.either,
}
SUPPLIES = {_KINDS.Supply0: ZERO, _KINDS.Supply1: ONE}
ODD_NETS = (_KINDS.TriReg, _KINDS.Interconnect, _KINDS.UserDefined)


# A memory costs nothing unless a claim needs it. A smaller array is not worth a second reading.
_MAX_MODELLED_WORDS, _MAX_MODELLED_BITS = 1024, 1 << 16


@dataclass
class Hindsight:
    """What earlier walks of the design have found out."""

    has_closed_cells: bool = True
    forced: set[Any] = field(default_factory=set)
    """The variables that a `force` or a procedural `assign` can override."""
    memories: set[Any] = field(default_factory=set)
    """Those that a claim may depend on."""

    def forget(self) -> None:
        """For a new elaboration, which has other symbols."""
        self.forced, self.memories = set(), set()


def below_top(path: str) -> str:
    """A hierarchical name without its first part, which may be escaped and hold a dot."""
    return re.sub(r"^(\\\S+ |[^.]*)(\.|$)", "", path) if "::" not in path else path


def left_out(memory: Any) -> Cause:
    return Cause(memory.location, f"depends on the memory {memory.name}", memory=memory)


def _is_memory(symbol: Any) -> bool:
    if symbol.kind != SymbolKind.Variable or not symbol.type.isUnpackedArray:
        return False
    words, kind = 1, symbol.type
    while kind.isUnpackedArray and kind.hasFixedRange:
        words, kind = words * kind.fixedRange.width, kind.arrayElementType
    is_tall = words > kind.bitWidth and words * kind.bitWidth > _MAX_MODELLED_BITS
    return words > _MAX_MODELLED_WORDS or bool(is_tall)


class NeedsWholeDesign(Exception):
    """Something reaches into a module that was taken as a closed cell, or may not wake it."""


class Signals:
    def __init__(self, graph: Graph, hindsight: Hindsight) -> None:
        self.graph = graph
        self.hindsight = hindsight
        self._left_out: set[Any] = set()
        self._nets: dict[Any, range] = {}
        self._starts: list[Bit] = []
        self._symbols: list[Any] = []
        self.drivers: dict[Bit, Bit] = {}
        # The drivers after the first.
        self._rivals: dict[Bit, list[Bit]] = {}
        # The nets on the inner side of ports.
        self.inputs: set[Bit] = set()
        self.outputs: set[Bit] = set()
        # Those that a block or a delay may set again, or after a clock's edge has been acted on.
        self.late: set[Bit] = set()
        # Those that one run of a block may write twice, so that they glitch.
        self.rewritten: set[Bit] = set()
        # The values before any block runs, of the nets that do not start as X.
        self.starts: dict[Bit, Bit] = {}

    def __iter__(self) -> Iterator[Any]:
        return iter(self._symbols)

    def nets(self, symbol: Any) -> range:
        found = self._nets.get(symbol)
        if found is None:
            if self.is_left_out(symbol):
                obstacle = Unfollowed(symbol, "a memory")
                obstacle.cause = left_out(symbol)
                raise obstacle
            found = self._nets[symbol] = self.graph.leaves(NET, width_of(symbol))
            self._starts.append(found.start)
            self._symbols.append(symbol)
        return found

    @property
    def has_left_out(self) -> bool:
        return bool(self._left_out)

    def is_left_out(self, symbol: Any) -> bool:
        return symbol in self._left_out

    def leave_out_if_memory(self, symbol: Any) -> None:
        """Unless something has used it already."""
        if (
            symbol not in self._nets
            and symbol not in self.hindsight.memories
            and _is_memory(symbol)
        ):
            self._left_out.add(symbol)

    def symbol(self, net: Bit) -> Any:
        return self._symbols[bisect.bisect_right(self._starts, net) - 1]

    def name(self, net: Bit) -> str:
        """The bit as the source would select it, below the top module."""
        symbol = self.symbol(net)
        name, kind = below_top(symbol.hierarchicalPath), symbol.type
        width, position = len(self._nets[symbol]), net - self._nets[symbol].start
        while width > 1 and kind is not None and kind.hasFixedRange:
            bounds = kind.fixedRange
            width //= bounds.width
            place, position = divmod(position, width)
            name += f"[{bounds.right + (place if bounds.left >= bounds.right else -place)}]"
            kind = kind.arrayElementType
        return name

    def drive(self, net: Bit, value: Bit) -> None:
        if net in self.drivers:
            self._rivals.setdefault(net, []).append(value)
        else:
            self.drivers[net] = value

    def spoil(self, nets: Iterable[Bit], cause: Cause) -> None:
        unknown = self.graph.unknown(cause)
        for net in nets:
            self.drive(net, unknown)

    def driver(self, net: Bit) -> Bit:
        if net not in self.drivers:
            self.spoil([net], Cause(self.symbol(net).location, "is undriven"))
        return self.drivers[net]

    def copied_from(self, net: Bit) -> Iterator[Bit]:
        """The net, the net that it is a plain copy of, and so on."""
        seen = set()
        while self.graph.nodes[net][0] == NET and net not in seen:
            yield net
            seen.add(net)
            net = self.drivers.get(net, ZERO)

    def resolve_rivals(self) -> None:
        """A net with several drivers is their AND or OR if it is declared so, and else unknown."""
        contested = {net: [self.drivers[net], *rivals] for net, rivals in self._rivals.items()}
        # A port joins two nets into one, so a module that reads its own output sees the contest.
        joined = [
            (value, net) for net, values in contested.items() for value in self._ports_among(values)
        ]
        for net, values in contested.items():
            self.drivers[net] = self._resolution(net, values)
        for inner, net in joined:
            self.drivers[inner] = self._contest(net)

    def _ports_among(self, values: list[Bit]) -> Iterator[Bit]:
        pending, seen = list(values), set()
        while pending:
            value = pending.pop()
            if isinstance(self.graph.nodes[value][0], tuple):
                raise NeedsWholeDesign
            if value in self.outputs and value not in seen:
                seen.add(value)
                yield value
                pending.append(self.drivers.get(value, ZERO))

    def _resolution(self, net: Bit, values: list[Bit]) -> Bit:
        symbol = self.symbol(net)
        if net in self.inputs:
            raise Untraceable(symbol, f"driving the input {self.name(net)} inside its module")
        unknown = next((value for value in values if value in self.graph.causes), None)
        combine = _RESOLVED.get(symbol.netType.netKind) if symbol.kind == SymbolKind.Net else None
        # Beyond an output port, the outer net's type may prevail.
        if combine is None or unknown is not None or net in self.outputs:
            return self._contest(net) if unknown is None else unknown
        return reduce(partial(combine, self.graph), values)

    def _contest(self, net: Bit) -> Bit:
        return self.graph.unknown(Cause(self.symbol(net).location, "has more than one driver", net))
