"""A claim's core: the combinational netlist that its left side is, once the cycles are unrolled."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from rp_bridge.verilog.netlist import Builder, Netlist


class LeafWord(NamedTuple):
    """Bits of an input in one cycle or, with no cycle, of a register at the start."""

    name: str
    cycle: int | None
    positions: tuple[int, ...]
    """Within the port, or among all the registers."""


class Core(Builder):
    """Its inputs are the leaves. A proof may add cells."""

    def __init__(self, leaves: Sequence[LeafWord]) -> None:
        super().__init__([(leaf.name, len(leaf.positions)) for leaf in leaves])
        self.leaves = list(leaves)
        self.input_bits = self.netlist.input_bits
        # For each wire after the inputs: its cell's type and pins, and the cell's first wire.
        self._drivers: list[tuple[str, tuple[int, ...], int]] = []
        self.zero, self.one = self.add("zero"), self.add("one")

    def __len__(self) -> int:
        return self.input_bits + len(self._drivers)

    def add(self, kind: str, *pins: int) -> int:
        wire = super().add(kind, *pins)
        if wire == len(self):
            self._drivers += [(kind, pins, wire)] * len(self.netlist.types[kind])
        return wire

    def cone(self, roots: Iterable[int], cut: Iterable[int] = ()) -> tuple[set[int], list[int]]:
        """The wires under the roots, down to the cut, and the first wire of each of their cells."""
        seen, stack, cells = set(cut), list(roots), set()
        while stack:
            wire = stack.pop()
            if wire not in seen:
                seen.add(wire)
                if wire >= self.input_bits:
                    _, pins, first = self._drivers[wire - self.input_bits]
                    cells.add(first)
                    stack += pins
        return seen, sorted(cells)

    def copy_cells(self, cells: Iterable[int], target: Builder, numbers: dict[int, int]) -> None:
        """`numbers` has the target's wire for each input of the cells, and gains their outputs."""
        for first in cells:
            kind, pins, _ = self._drivers[first - self.input_bits]
            gates = target.netlist.types[kind] = self.netlist.types[kind]
            wire = target.add(kind, *[numbers[pin] for pin in pins])
            for output in range(len(gates)):
                numbers.setdefault(first + output, wire + output)

    def excerpt(self, roots: Sequence[int], cut: Sequence[int]) -> "Excerpt":
        """What lies under the roots, with the wires of the cut as one more input."""
        builder = Builder([*self.netlist.inputs, *[("cut", len(cut))] * bool(cut)])
        originals = [*range(self.input_bits), *cut]
        numbers = {wire: number for number, wire in enumerate(originals)}
        cells = self.cone(roots, cut)[1]
        self.copy_cells(cells, builder, numbers)
        for first in cells:
            outputs = len(self.netlist.types[self._drivers[first - self.input_bits][0]])
            originals += range(first, first + outputs)
        return Excerpt(builder.netlist, numbers, originals)


class Excerpt(NamedTuple):
    netlist: Netlist
    numbers: dict[int, int]
    """Its wire for each of the core's."""
    originals: list[int]
    """The core's wire for each of its own."""
