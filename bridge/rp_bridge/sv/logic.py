"""A design's one-bit logic, which ACL2 lists as acl2_books/lib/bits/listing.lisp says."""

from collections.abc import Sequence
from typing import Any, TypeAlias

from rp_bridge.multiplier.constants import cells_constant
from rp_bridge.units.core import Core, LeafWord
from rp_bridge.verilog.netlist import PRIMITIVES, Gate
from rp_engine.meta import Dotted

Row: TypeAlias = list[Any]
"""For each bit: 0, 1, the number of a node, or [] if it is unknown. The last one repeats."""

_FIRST_NODE = 2
_NAMES = {gates: name for name, gates in PRIMITIVES.items()}


def is_known(row: Row) -> bool:
    return bool(row) and [] not in row


class ListedLogic:
    """A core with the nodes up to the last one in `rows`, and a leaf word for each input."""

    def __init__(self, nodes: Sequence[list[Any]], rows: Sequence[Row]) -> None:
        last = max((number for row in rows for number in row if number != []), default=0)
        nodes = nodes[: max(0, last + 1 - _FIRST_NODE)]
        self._leaves = sorted((node[1], node[2]) for node in nodes if not node[0])
        places: dict[int, list[int]] = {}
        for number, place in self._leaves:
            places.setdefault(number, []).append(place)
        self.inputs = list(places)
        """The claim's input for each leaf word."""
        self.core = Core([LeafWord(str(n), None, tuple(bits)) for n, bits in places.items()])
        self._wires = [self.core.zero, self.core.one]
        self._add(nodes)

    def wires(self, row: Row) -> list[int]:
        return [self._wires[number] for number in row]

    def constants(self) -> list[Any]:
        """The inputs and the core of a proof."""
        leaves = [Dotted([number], place) for number, place in self._leaves]
        return [leaves, cells_constant(self.core.netlist)]

    def values(self, case: Sequence[int], input_rows: Sequence[Row]) -> list[int]:
        """The claim's inputs in a case of the core, with the bits that hypotheses fix."""
        values = [sum(1 << n for n, bit in enumerate(row) if bit == 1) for row in input_rows]
        for number, leaf, word in zip(self.inputs, self.core.leaves, case, strict=True):
            values[number] |= sum((word >> n & 1) << place for n, place in enumerate(leaf.positions))
        return values

    def _add(self, nodes: Sequence[list[Any]]) -> None:
        """Nodes with the same pins make one cell."""
        gates: dict[int, Gate] = {}
        cells: dict[tuple[int, ...], list[Gate]] = {}
        for gate, *pins in nodes:
            if gate:
                if id(gate) not in gates:
                    gates[id(gate)] = _gate(gate)
                cells.setdefault(tuple(pins), []).append(gates[id(gate)])
        leaves = {leaf: wire for wire, leaf in enumerate(self._leaves)}
        core, wires, kinds = self.core, self._wires, dict(_NAMES)
        added: dict[tuple[int, ...], int] = {}
        for gate, *rest in nodes:
            if not gate:
                wires.append(leaves[rest[0], rest[1]])
                continue
            pins = tuple(rest)
            if pins not in added:
                outputs = tuple(cells[pins])
                kind = kinds.setdefault(outputs, f"cell {len(kinds)}")
                core.netlist.types[kind] = outputs
                added[pins] = core.add(kind, *[wires[pin] for pin in pins])
            wires.append(added[pins])
            added[pins] += 1


def _gate(value: Any) -> Gate:
    if isinstance(value, list) and value:
        return (value[0].name.lower(), *map(_gate, value[1:]))
    return value if isinstance(value, int) else "t" if value else "nil"
