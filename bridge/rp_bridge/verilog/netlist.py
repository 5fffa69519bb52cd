"""Netlists, as acl2_books/lib/multiplier/netlist.lisp defines them."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any, TypeAlias

Gate: TypeAlias = int | str | tuple[Any, ...]
"""A pin's number, "t", "nil", ("not", g), or ("and" | "or" | "xor", g, h)."""

PRIMITIVES: dict[str, tuple[Gate, ...]] = {
    "zero": ("nil",),
    "one": ("t",),
    "not": (("not", 0),),
    "and": (("and", 0, 1),),
    "or": (("or", 0, 1),),
    "xor": (("xor", 0, 1),),
    "xnor": (("not", ("xor", 0, 1)),),
    "nand": (("not", ("and", 0, 1)),),
    "mux": (("or", ("and", ("not", 2), 0), ("and", 2, 1)),),
}


@dataclass
class Netlist:
    """Wires are numbered from 0: the bits of the inputs, and then the outputs of each cell."""

    inputs: list[tuple[str, int]]
    types: dict[str, tuple[Gate, ...]] = field(default_factory=dict)
    cells: list[tuple[str, tuple[int, ...]]] = field(default_factory=list)
    output: list[int] = field(default_factory=list)

    @property
    def input_bits(self) -> int:
        return sum(width for _, width in self.inputs)

    def port_wires(self, port: int) -> range:
        start = sum(width for _, width in self.inputs[:port])
        return range(start, start + self.inputs[port][1])


class Builder:
    """Adds cells to a netlist. A cell that is already there is used again."""

    def __init__(self, inputs: Sequence[tuple[str, int]]) -> None:
        self.netlist = Netlist(list(inputs))
        self._next = self.netlist.input_bits
        self._first_outputs: dict[tuple[str, tuple[int, ...]], int] = {}

    def add(self, kind: str, *pins: int) -> int:
        """The cell's first output. `kind` is a primitive, or one of the netlist's types."""
        cell = (kind, pins)
        wire = self._first_outputs.setdefault(cell, self._next)
        if wire == self._next:
            types = self.netlist.types
            self._next += len(types.get(kind) or types.setdefault(kind, PRIMITIVES[kind]))
            self.netlist.cells.append(cell)
        return wire


def substitute(gate: Gate, pins: Sequence[Gate]) -> Gate:
    if isinstance(gate, tuple):
        return (gate[0], *(substitute(operand, pins) for operand in gate[1:]))
    return gate if isinstance(gate, str) else pins[gate]


def formula(gate: Gate, pins: Sequence[str], zero: str, one: str) -> str:
    """The gate with the operators that Python and Verilog share."""
    if isinstance(gate, int):
        return pins[gate]
    if isinstance(gate, str):
        return one if gate == "t" else zero
    operands = [formula(operand, pins, zero, one) for operand in gate[1:]]
    if gate[0] == "not":
        return f"({one} ^ {operands[0]})"
    return "(" + {"and": " & ", "or": " | ", "xor": " ^ "}[gate[0]].join(operands) + ")"


@dataclass
class ClockedNetlist:
    """As acl2_books/lib/unit/clocked.lisp defines it."""

    logic: Netlist
    """If there are registers, they are its last input."""
    registers: list[tuple[str, int]]
    """Each bit's name, and the wire that it takes at an edge."""
    outputs: dict[str, list[int]]

    @property
    def inputs(self) -> list[tuple[str, int]]:
        return self.logic.inputs[:-1] if self.registers else self.logic.inputs
