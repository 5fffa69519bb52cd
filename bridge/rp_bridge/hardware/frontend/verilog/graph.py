"""A graph of one-bit gates, in which a bit is 0, 1 or unknown.

*Unknown* promises nothing: in a simulator the bit may be X, Z, 0 or 1. A gate's output is known
only if its known inputs decide it, as 0 decides an AND. Each folding below keeps that meaning, so
there is none such as `x ^ x = 0`.
"""

from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import cache
from typing import Any, TypeAlias

from rp_bridge.hardware.design.gates import ADDERS, HALF, Gate
from rp_bridge.hardware.design.limits import MAX_NODES
from rp_bridge.hardware.frontend.verilog.faults import Cause, TooManyNodes

Bit: TypeAlias = int
Bits: TypeAlias = Sequence[Bit]
"""Least significant first."""
ZERO, ONE = 0, 1

# The kinds of node that have no pins. A net stands for whatever will be found to drive it.
INPUT, NET, UNKNOWN = "input", "net", "unknown"
# What a register holds since the last edge of its clock.
STATE = "state"
# Is 0, and is known if any of its pins is.
ANY_KNOWN = "any known"


@cache
def _leaf(kind: str) -> tuple[str]:
    return (kind,)


@cache
def _output(kind: str, number: int) -> tuple[str, int]:
    """One object for all nodes of this kind, of which there may be millions."""
    return kind, number


class Graph:
    """A node is its kind and then its pins, which are earlier bits.

    The kind of a cell's output is the cell's type and the output's number.
    """

    def __init__(self, types: dict[str, tuple[Gate, ...]] | None = None) -> None:
        self.nodes: list[tuple[Any, ...]] = [("zero",), ("one",)]
        self.types = dict(ADDERS) if types is None else types
        self.causes: dict[Bit, Cause] = {}
        self._bits: dict[tuple[Any, ...], Bit] = {}
        # A measure of the time spent, which is the same on every run. Each gate asked for adds 1.
        self.work = 0

    def has_room(self, count: int) -> bool:
        return len(self.nodes) + count <= MAX_NODES

    def _require_room(self, count: int) -> None:
        if not self.has_room(count):
            raise TooManyNodes

    def leaves(self, kind: str, count: int) -> range:
        self._require_room(count)
        start = len(self.nodes)
        self.nodes += [_leaf(kind)] * count
        return range(start, start + count)

    def unknown(self, cause: Cause) -> Bit:
        [bit] = self.leaves(UNKNOWN, 1)
        self.causes[bit] = cause
        return bit

    def _node(self, *node: Any) -> Bit:
        count = len(self.nodes)
        self.work += 1
        bit = self._bits.setdefault(node, count)
        if bit == count:
            if count >= MAX_NODES:
                self._require_room(1)
            self.nodes.append(node)
        return bit

    def invert(self, x: Bit) -> Bit:
        if x <= ONE:
            return ONE - x
        return self.nodes[x][1] if self.nodes[x][0] == "not" else self._node("not", x)

    def both(self, x: Bit, y: Bit) -> Bit:
        x, y = (x, y) if x < y else (y, x)
        return ZERO if x == ZERO else y if x in (ONE, y) else self._node("and", x, y)

    def either(self, x: Bit, y: Bit) -> Bit:
        x, y = (x, y) if x < y else (y, x)
        if ONE in (x, y):
            return ONE
        return y if x in (ZERO, y) else self._node("or", x, y)

    def differ(self, x: Bit, y: Bit) -> Bit:
        x, y = (x, y) if x < y else (y, x)
        return y if x == ZERO else self.invert(y) if x == ONE else self._node("xor", x, y)

    def choose(self, test: Bit, yes: Bit, no: Bit) -> Bit:
        if test == ONE or yes == no:
            return yes
        return no if test == ZERO else self._node("mux", no, yes, test)

    def checked(self, value: Bit, *watched: Bit) -> Bit:
        """The value, but unknown if any of the watched bits is."""
        variable = [bit for bit in dict.fromkeys(watched) if bit > ONE]
        return self._node("checked", value, *variable) if variable else value

    def any_known(self, *bits: Bit) -> Bit:
        return self._node(ANY_KNOWN, *bits)

    def unchecked(self, bit: Bit) -> Bit:
        return self.nodes[bit][1] if self.nodes[bit][0] == "checked" else bit

    def cell(self, kind: str, output: int, *pins: Bit) -> Bit:
        """An output of a cell. It is unknown if any pin is."""
        if pins[0] <= ONE and max(pins) <= ONE:
            return self.gate(self.types[kind][output], pins)
        if kind in ADDERS and ZERO in pins:
            pins, kind = tuple(pin for pin in pins if pin != ZERO), HALF
            if len(pins) == 1:
                return ZERO if output else pins[0]
        return self._node(_output(kind, output), *pins)

    def stamp(self, kind: str, pins: Bits) -> range:
        """Both outputs of a new adder cell whose pins are nets. No equal cell is looked for."""
        self._require_room(2)
        self.work += 2
        self.nodes += (_output(kind, 0), *pins), (_output(kind, 1), *pins)
        return range(len(self.nodes) - 2, len(self.nodes))

    def gate(self, gate: Gate, pins: Bits) -> Bit:
        """One of a cell's gates, as plain nodes."""
        if isinstance(gate, tuple):
            return self.make(gate[0], [self.gate(operand, pins) for operand in gate[1:]])
        return int(gate == "t") if isinstance(gate, str) else pins[gate]

    def make(self, kind: Any, pins: Bits) -> Bit:
        if not isinstance(kind, tuple):
            return _MAKERS[kind](self, *pins)
        return self._node(kind, *pins) if min(pins) > ONE else self.cell(kind[0], kind[1], *pins)

    def cone(self, roots: Iterable[Bit], done: Callable[[Bit], bool]) -> Iterator[Bit]:
        """The bits under the roots, each after its pins. The caller makes each one `done`."""
        stack = list(roots)[::-1]
        while stack:
            bit = stack.pop()
            if bit < 0:
                yield ~bit
            elif not done(bit):
                stack.append(~bit)
                stack += self.nodes[bit][:0:-1]

    def replace(self, roots: Bits, replacement: Callable[[Bit], Bit]) -> list[Bit]:
        """The roots, with each node that has no pins replaced."""
        image = {ZERO: ZERO, ONE: ONE}
        for bit in self.cone(roots, image.__contains__):
            kind, *pins = self.nodes[bit]
            new = [image[pin] for pin in pins]
            image[bit] = replacement(bit) if not pins else self.make(kind, new)
        return [image[root] for root in roots]


_MAKERS: dict[str, Callable[..., Bit]] = {
    "not": Graph.invert,
    "and": Graph.both,
    "or": Graph.either,
    "xor": Graph.differ,
    "mux": lambda graph, no, yes, test: graph.choose(test, yes, no),
    "checked": Graph.checked,
    ANY_KNOWN: Graph.any_known,
}
