"""A netlist wire by wire, with views of what each wire depends on and of what depends on it."""

import copy
from collections.abc import Collection, Container, Iterable, Sequence
from functools import cache, cached_property
from typing import TypeAlias

from rp_bridge.hardware import budgets
from rp_bridge.hardware.design.netlist import Netlist
from rp_bridge.hardware.network.tables import (
    CompiledGate,
    all_rows,
    compiled,
    depends_on,
    is_parity,
    variable_tables,
)

Literal: TypeAlias = int
"""A wire w, or ~w for its complement."""

# How a trivial wire follows from its fan-in, if it has one.
_ZERO, _ONE, _COPY, _INVERSE = range(1, 5)


def wire_of(literal: Literal) -> int:
    return max(literal, ~literal)


@cache
def _simplified(
    function: CompiledGate, shape: tuple[tuple[int | None, bool], ...]
) -> tuple[list[int], bool, int]:
    """Each pin has its source's number, or None for 0, and may be inverted.

    Gives the sources that matter, whether it is their parity, and how it is trivial.
    """

    def table_over(sources: list[int]) -> int:
        ones = all_rows(len(sources))
        tables: dict[int | None, int] = dict(
            zip(sources, variable_tables(len(sources)), strict=True)
        )
        values = [tables.get(source, 0) ^ ones * is_inverted for source, is_inverted in shape]
        return function.evaluate(values, range(len(shape)), ones)

    sources = sorted({source for source, _ in shape if source is not None})
    table = table_over(sources)
    kept = [source for source in sources if depends_on(table, len(sources), source)]
    table = table_over(kept)
    if len(kept) > 1:
        return kept, is_parity(table, len(kept)), 0
    return kept, False, (_COPY if kept else _ZERO) + (table & 1)


class Network(Netlist):
    """A wire is trivial if it is a constant, a buffer or an inverter. Fan-ins see through those.

    The outputs of one cell share one tuple of pins.
    """

    def __init__(self, netlist: Netlist) -> None:
        types, cells = dict(netlist.types), list(netlist.cells)
        super().__init__(netlist.inputs, netlist.registers, types, cells, netlist.outputs)
        self.functions = [compiled("nil", 0)] * self.input_bits
        self.pins: list[tuple[int, ...]] = [()] * self.input_bits
        self.fanins = list(self.pins)
        self.is_trivial = bytearray(self._next)
        self.is_parity = bytearray(self._next)
        self.first_outputs: list[int] = []
        """Of each cell."""
        self._compiled: dict[tuple[str, int], list[CompiledGate]] = {}
        self._index(cells)
        self.has_added_logic = False
        """Whether a proof has added cells to those of the design."""

    @classmethod
    def with_constants(cls, inputs: list[tuple[str, int]]) -> "Network":
        """One to add cells to, with the wires `zero` and `one`."""
        network = cls(Netlist(inputs))
        network.add("zero")
        network.add("one")
        return network

    zero = cached_property(lambda self: self.add("zero"))
    one = cached_property(lambda self: self.add("one"))

    def __len__(self) -> int:
        return len(self.pins)

    @property
    def driven(self) -> range:
        return range(self.input_bits, len(self))

    def add(self, kind: str, *pins: int) -> int:
        wire = super().add(kind, *pins)
        if wire == len(self.pins):
            self.is_trivial += bytes(self._next - wire)
            self.is_parity += bytes(self._next - wire)
            self._index(self.cells[-1:])
            self._forget_views()
            self.has_added_logic |= bool(pins)
        return wire

    def retire(self, first: int) -> None:
        """The cells from that wire on stay for the proof, but look like constants to the passes."""
        self._hashed = {cell: w for cell, w in self._hashed.items() if w < first or not cell[1]}
        nothing = compiled("nil", 0)
        for wire in filter(self.pins.__getitem__, range(first, len(self))):
            self.functions[wire], self.pins[wire], self.fanins[wire] = nothing, (), ()
            self.is_trivial[wire], self.is_parity[wire] = _ZERO, False
        self._forget_views()

    def wire_for(self, literal: Literal) -> int:
        if literal >= 0:
            return literal
        constants = {self.zero: self.one, self.one: self.zero}
        return constants[~literal] if ~literal in constants else self.add("not", ~literal)

    def _index(self, cells: Iterable[tuple[str, tuple[int, ...]]]) -> None:
        for kind, pins in cells:
            functions = self._compiled.get((kind, len(pins)))
            if functions is None:
                functions = [compiled(gate, len(pins)) for gate in self.types[kind]]
                self._compiled[kind, len(pins)] = functions
            first, are_free = len(self.pins), self._are_free(pins)
            self.first_outputs.append(first)
            self.functions += functions
            self.pins += (copies := [pins] * len(functions))
            self.fanins += copies
            for wire, function in enumerate(functions, first):
                if are_free and function.uses_all_pins:
                    self.is_parity[wire] = function.is_parity
                else:
                    self._simplify(wire, function, pins)

    def _forget_views(self) -> None:
        for view in ("levels", "fanouts", "supports"):
            vars(self).pop(view, None)

    def copy_to_rewire(self) -> "Network":
        """The caller must `rewire` each driven wire in turn. Its `cells` stay as they were."""
        other = copy.copy(self)
        for name in ("functions", "pins", "fanins", "is_trivial", "is_parity"):
            setattr(other, name, copy.copy(getattr(self, name)))
        other._forget_views()
        other.levels = [0] * len(self)
        return other

    def rewire(self, wire: int, function: CompiledGate, pins: tuple[int, ...]) -> None:
        """Gives the wire a driver with the values that it had."""
        self.functions[wire], self.pins[wire], self.fanins[wire] = function, pins, pins
        self.is_trivial[wire], self.is_parity[wire] = 0, function.is_parity
        if not (function.uses_all_pins and self._are_free(pins)):
            self._simplify(wire, function, pins)
        self.levels[wire] = self._level(wire, self.levels)

    def trivial_literal(self, wire: int) -> Literal:
        """What a trivial wire follows."""
        kind = self.is_trivial[wire]
        if kind in (_ZERO, _ONE):
            return self.one if kind == _ONE else self.zero
        return self.fanins[wire][0] if kind == _COPY else ~self.fanins[wire][0]

    def _are_free(self, pins: tuple[int, ...]) -> bool:
        for pin in pins:
            if self.is_trivial[pin]:
                return False
        return 1 < len(pins) == len(set(pins))

    def _simplify(self, wire: int, function: CompiledGate, pins: Sequence[int]) -> None:
        sources: dict[int, int] = {}
        shape: list[tuple[int | None, bool]] = []
        for pin in pins:
            kind = self.is_trivial[pin]
            source = None if kind in (_ZERO, _ONE) else self.fanins[pin][0] if kind else pin
            place = None if source is None else sources.setdefault(source, len(sources))
            shape.append((place, kind in (_ONE, _INVERSE)))
        kept, self.is_parity[wire], self.is_trivial[wire] = _simplified(function, tuple(shape))
        self.fanins[wire] = tuple(map(list(sources).__getitem__, kept))

    def _level(self, wire: int, levels: Sequence[int]) -> int:
        return 1 + max(map(levels.__getitem__, self.fanins[wire]), default=0)

    @cached_property
    def levels(self) -> list[int]:
        """The most gates on a path from an input."""
        levels = [0] * self.input_bits
        for wire in self.driven:
            levels.append(self._level(wire, levels))
        return levels

    @cached_property
    def fanouts(self) -> list[list[int]]:
        fanouts: list[list[int]] = [[] for _ in self.fanins]
        for wire, fanins in enumerate(self.fanins):
            for fanin in fanins:
                fanouts[fanin].append(wire)
        return fanouts

    @cached_property
    def supports(self) -> list[tuple[int, ...] | None]:
        """The input bits under each wire, or None if they are more than MAX_SUPPORT."""
        supports: list[tuple[int, ...] | None] = [(w,) for w in range(self.input_bits)]
        for fanins in self.fanins[self.input_bits :]:
            inputs: tuple[int, ...] = ()
            for fanin in fanins:
                support = supports[fanin]
                if support is None:
                    supports.append(None)
                    break
                inputs += support
            else:
                inputs = tuple(sorted(set(inputs)))
                supports.append(inputs if len(inputs) <= budgets.MAX_SUPPORT else None)
        return supports

    def is_product(self, wire: int) -> bool:
        support = self.supports[wire]
        return support is not None and len(support) <= budgets.PRODUCT_BITS

    def readers(self, wire: int) -> list[int]:
        """The fan-outs that are not trivial."""
        return [reader for reader in self.fanouts[wire] if not self.is_trivial[reader]]

    def cone(self, roots: Iterable[int], within: Container[int] | None = None) -> set[int]:
        """The roots and the wires under them, down to the first that are not `within`."""
        cone = set(roots)
        stack = list(cone)
        while stack:
            for fanin in self.fanins[stack.pop()]:
                if fanin not in cone:
                    cone.add(fanin)
                    if within is None or fanin in within:
                        stack.append(fanin)
        return cone

    def cell_outputs(self, wire: int) -> range:
        pins = self.pins
        first, end = wire, wire + 1
        while pins[wire] and pins[first - 1] is pins[wire]:
            first -= 1
        while pins[wire] and end < len(pins) and pins[end] is pins[wire]:
            end += 1
        return range(first, end)

    def determined_by(self, leaves: Collection[int]) -> set[int]:
        """The other wires, trivial ones aside, that are functions of the leaves."""
        known, stack = set(leaves), list(leaves)
        fanins, fanouts, is_trivial = self.fanins, self.fanouts, self.is_trivial
        while stack:
            for wire in fanouts[stack.pop()]:
                if wire not in known and not is_trivial[wire] and known.issuperset(fanins[wire]):
                    known.add(wire)
                    stack.append(wire)
        return known.difference(leaves)

    def extend_downstream(
        self, found: set[int], wires: Iterable[int], within: Container[int] | None = None
    ) -> set[int]:
        """Adds the wires, and all that depends on them. It passes only wires `within`."""
        stack = list(wires)
        while stack:
            wire = stack.pop()
            if wire not in found and (within is None or wire in within):
                found.add(wire)
                stack += self.fanouts[wire]
        return found

    def above(self, wires: Iterable[int], within: Container[int] | None = None) -> set[int]:
        """All that depends on one of the wires."""
        return self.extend_downstream(set(), [r for w in wires for r in self.fanouts[w]], within)
