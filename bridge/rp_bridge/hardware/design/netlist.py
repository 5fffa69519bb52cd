"""Netlists, as netlist.lisp and clocked.lisp under acl2_books/lib/ define them."""

from dataclasses import dataclass, field
from typing import Any

from rp_bridge.hardware.design.gates import PRIMITIVES, Gate

# No port or register of a module has such a name.
UNKNOWN_PORT = "unknown bits"
REFERENCE_UNKNOWN_PORT = "unknown bits of the reference"
X_FLAG_PREFIX = "unknown "


@dataclass
class Netlist:
    """Wires are numbered from 0: the inputs' bits, the registers, and the outputs of each cell."""

    inputs: list[tuple[str, int]]
    registers: list[tuple[str, int]] = field(default_factory=list)
    """Each bit's name, and the wire that it takes at an edge."""
    types: dict[str, tuple[Gate, ...]] = field(default_factory=dict)
    cells: list[tuple[str, tuple[int, ...]]] = field(default_factory=list)
    outputs: dict[str, list[int]] = field(default_factory=dict)

    def __post_init__(self) -> None:
        # The registers count as inputs of the cells.
        self.input_bits = sum(width for _, width in self.inputs) + len(self.registers)
        self._next = self.input_bits + sum([len(self.types[kind]) for kind, _ in self.cells])
        self._hashed: dict[tuple[str, tuple[int, ...]], int] = {}

    def __getstate__(self) -> dict[str, Any]:
        """The hash table would double what goes from the reader's process to the command's."""
        return vars(self) | {"_hashed": {}}

    @property
    def output(self) -> list[int]:
        """Of a netlist that has one."""
        [wires] = self.outputs.values()
        return wires

    def port_wires(self, port: int) -> range:
        start = sum(width for _, width in self.inputs[:port])
        return range(start, start + self.inputs[port][1])

    def add(self, kind: str, *pins: int) -> int:
        """The cell's first output, by structural hashing. `kind` is a primitive, or in `types`."""
        cell = (kind, pins)
        wire = self._hashed.setdefault(cell, self._next)
        if wire == self._next:
            self._next += len(self.types.get(kind) or self.types.setdefault(kind, PRIMITIVES[kind]))
            self.cells.append(cell)
        return wire
