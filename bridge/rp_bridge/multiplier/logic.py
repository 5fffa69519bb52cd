"""What each wire really depends on, once constants, buffers and inverters are seen through."""

from collections.abc import Collection, Container, Iterable, Sequence
from functools import cache, cached_property
from typing import TypeAlias

from rp_bridge.multiplier.circuit import (
    Circuit,
    CompiledGate,
    all_rows,
    depends_on,
    is_parity,
    variable_tables,
)

Shape: TypeAlias = tuple[int, tuple[tuple[CompiledGate, tuple[int, ...]], ...]]
"""A subcircuit with its wires numbered afresh: how many are free, and the others' drivers."""

MAX_SUPPORT = 10

PRODUCT_BITS = 5
"""A wire over so few input bits is taken as a partial product. Booth radix 4 needs five."""

# How a passive wire follows from its fan-in, if it has one.
_ZERO, _ONE, _COPY, _INVERSE = range(1, 5)


class Logic:
    """A wire is passive if it is constant or follows one other wire. No fan-in is passive."""

    def __init__(self, circuit: Circuit, complete: bool = True) -> None:
        """Unless it is complete, the caller adds each driven wire in turn."""
        self.circuit = circuit
        self.fanins = list(circuit.pins)
        self.passive = bytearray(len(circuit))
        self.is_parity = bytearray(len(circuit))
        if complete:
            self._classify_all()
        else:
            self.levels = [0] * len(circuit)

    def add(self, wire: int) -> None:
        self._classify(wire)
        self.levels[wire] = self._level(wire, self.levels)

    def _level(self, wire: int, levels: Sequence[int]) -> int:
        return 1 + max(map(levels.__getitem__, self.fanins[wire]), default=0)

    @cached_property
    def levels(self) -> list[int]:
        """The most gates on a path from an input."""
        levels = [0] * self.circuit.input_bits
        for wire in self.circuit.driven:
            levels.append(self._level(wire, levels))
        return levels

    def _classify(self, wire: int) -> None:
        function, pins = self.circuit.functions[wire], self.circuit.pins[wire]
        if function.uses_all_pins and self._are_free(pins):
            self.is_parity[wire] = function.is_parity
        else:
            self._simplify(wire, function, pins)

    def _classify_all(self) -> None:
        """Like `_classify`, but the outputs of a cell share one look at its pins."""
        circuit, are_free = self.circuit, False
        last: tuple[int, ...] = ()
        for wire in circuit.driven:
            function, pins = circuit.functions[wire], circuit.pins[wire]
            if pins is not last:
                last, are_free = pins, self._are_free(pins)
            if are_free and function.uses_all_pins:
                self.is_parity[wire] = function.is_parity
            else:
                self._simplify(wire, function, pins)

    def _are_free(self, pins: tuple[int, ...]) -> bool:
        for pin in pins:
            if self.passive[pin]:
                return False
        return 1 < len(pins) == len(set(pins))

    def rewire(self, wire: int, function: CompiledGate, pins: tuple[int, ...]) -> None:
        """Gives the wire that was added last another driver, with the same values."""
        self.circuit.functions[wire], self.circuit.pins[wire] = function, pins
        self.is_parity[wire] = False
        self.add(wire)

    def _simplify(self, wire: int, function: CompiledGate, pins: Sequence[int]) -> None:
        sources = list(dict.fromkeys(source for pin in pins for source in self._sources(pin)))
        table = self._table(function, pins, sources)
        sources = [s for i, s in enumerate(sources) if depends_on(table, len(sources), i)]
        table = self._table(function, pins, sources)
        self.fanins[wire] = tuple(sources)
        if len(sources) > 1:
            self.is_parity[wire] = is_parity(table, len(sources))
        else:
            self.passive[wire] = (_COPY if sources else _ZERO) + (table & 1)

    def _sources(self, wire: int) -> tuple[int, ...]:
        return self.fanins[wire] if self.passive[wire] else (wire,)

    def _table(self, function: CompiledGate, pins: Sequence[int], sources: Sequence[int]) -> int:
        ones = all_rows(len(sources))
        tables = dict(zip(sources, variable_tables(len(sources)), strict=True))
        values = {}
        for pin in pins:
            table = sum(tables.get(source, 0) for source in self._sources(pin))
            values[pin] = ones ^ table if self.passive[pin] in (_ONE, _INVERSE) else table
        return function.evaluate(values, pins, ones)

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
        supports: list[tuple[int, ...] | None] = [(w,) for w in range(self.circuit.input_bits)]
        for fanins in self.fanins[self.circuit.input_bits :]:
            inputs: tuple[int, ...] = ()
            for fanin in fanins:
                support = supports[fanin]
                if support is None:
                    supports.append(None)
                    break
                inputs += support
            else:
                inputs = tuple(sorted(set(inputs)))
                supports.append(inputs if len(inputs) <= MAX_SUPPORT else None)
        return supports

    def is_product(self, wire: int) -> bool:
        support = self.supports[wire]
        return support is not None and len(support) <= PRODUCT_BITS

    def readers(self, wire: int) -> list[int]:
        """The fan-outs that are not passive."""
        return [reader for reader in self.fanouts[wire] if not self.passive[reader]]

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
        pins = self.circuit.pins
        first, end = wire, wire + 1
        while pins[wire] and pins[first - 1] is pins[wire]:
            first -= 1
        while pins[wire] and end < len(pins) and pins[end] is pins[wire]:
            end += 1
        return range(first, end)

    def determined_by(self, leaves: Collection[int]) -> set[int]:
        """The other wires, passive ones aside, that are functions of the leaves."""
        known, stack = set(leaves), list(leaves)
        fanins, fanouts = self.fanins, self.fanouts
        while stack:
            for wire in fanouts[stack.pop()]:
                if wire not in known and not self.passive[wire] and known.issuperset(fanins[wire]):
                    known.add(wire)
                    stack.append(wire)
        return known.difference(leaves)

    def extend_downstream(self, found: set[int], wires: Iterable[int]) -> None:
        """Adds the wires, and all that depends on them."""
        stack = list(wires)
        while stack:
            wire = stack.pop()
            if wire not in found:
                found.add(wire)
                stack += self.fanouts[wire]

    def above(self, wires: Iterable[int]) -> set[int]:
        """All that depends on one of the wires."""
        found: set[int] = set()
        self.extend_downstream(found, [reader for wire in wires for reader in self.fanouts[wire]])
        return found

    def shape(self, roots: Iterable[int], leaves: Sequence[int]) -> tuple[Shape, list[int]]:
        """The subcircuit between leaves and roots, and its wires. The leaves come first.

        They are followed by the wires that its cells read but that make no difference.
        """
        pins, passive = self.circuit.pins, self.passive
        inside: set[int] = set()
        seen = set(leaves)
        stack = list(roots)
        while stack:
            wire = stack.pop()
            if wire not in seen:
                seen.add(wire)
                inside.add(wire)
                if self.fanins[wire] is not pins[wire]:
                    stack += [pin for pin in pins[wire] if passive[pin]]
                if not passive[wire]:
                    stack += self.fanins[wire]
        driven = sorted(inside)
        idle = [pin for wire in driven for pin in pins[wire] if pin not in seen]
        wires = [*leaves, *dict.fromkeys(idle), *driven]
        local = {wire: number for number, wire in enumerate(wires)}.__getitem__
        functions = self.circuit.functions
        drivers = tuple([(functions[wire], tuple(map(local, pins[wire]))) for wire in driven])
        return (len(wires) - len(driven), drivers), wires

    def cell_shape(self, roots: Sequence[int], leaves: Sequence[int]) -> tuple[Shape, list[int]]:
        """`shape` for sorted roots. It is quick if they read just the leaves, in that order."""
        circuit, pins, functions = self.circuit, tuple(leaves), []
        for root in roots:
            if self.fanins[root] is not circuit.pins[root] or circuit.pins[root] != pins:
                return self.shape(roots, leaves)
            functions.append(circuit.functions[root])
        return _cell_shape(len(pins), *functions), [*pins, *roots]


@cache
def _cell_shape(pins: int, *functions: CompiledGate) -> Shape:
    return pins, tuple((function, tuple(range(pins))) for function in functions)


def simulate_shape(shape: Shape, leaves: Sequence[int], ones: int) -> list[int]:
    """The values of all its wires, given those of the leaves."""
    free, drivers = shape
    values = [*leaves, *[0] * (free - len(leaves))]
    for function, pins in drivers:
        values.append(function.evaluate(values, pins, ones))
    return values


def truth_tables(shape: Shape, leaves: int) -> list[int]:
    return simulate_shape(shape, variable_tables(leaves), all_rows(leaves))
