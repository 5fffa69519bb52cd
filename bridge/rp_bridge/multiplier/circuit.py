"""A netlist wire by wire, simulated on many inputs at once: one for each bit of an integer."""

import contextlib
import copy
import gc
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import cache
from typing import Any

from rp_bridge.verilog.netlist import Gate, Netlist, formula


@cache
def variable_tables(count: int) -> tuple[int, ...]:
    """The truth tables of `count` variables."""
    tables: list[int] = []
    for known in range(count):
        half = 1 << known
        tables = [*(table | table << half for table in tables), all_rows(known) << half]
    return tuple(tables)


def all_rows(count: int) -> int:
    return (1 << (1 << count)) - 1


def is_parity(table: int, count: int) -> bool:
    """Whether the table is the XOR of all its variables, or the complement of that."""
    for variable in variable_tables(count):
        table ^= variable
    return table in (0, all_rows(count))


def depends_on(table: int, count: int, index: int) -> bool:
    high = variable_tables(count)[index]
    return (table & high) >> (1 << index) != table & ~high


class CompiledGate:
    """A gate, compiled. There is one for each gate and number of pins."""

    def __init__(self, gate: Gate, arity: int) -> None:
        self.gate = gate
        self.arity = arity
        body = formula(gate, [f"values[pins[{pin}]]" for pin in range(arity)], "0", "ones")
        self.evaluate: Callable[[Any, Sequence[int], int], int] = eval(
            f"lambda values, pins, ones: {body}"
        )
        table = self.evaluate(variable_tables(arity), range(arity), all_rows(arity))
        self.is_parity = is_parity(table, arity)
        self.uses_all_pins = all(depends_on(table, arity, pin) for pin in range(arity))


@cache
def compiled(gate: Gate, arity: int) -> CompiledGate:
    return CompiledGate(gate, arity)


class Circuit:
    """Each wire's function and pins. The outputs of one cell share one tuple of pins."""

    def __init__(self, netlist: Netlist) -> None:
        self.netlist = netlist
        self.input_bits = netlist.input_bits
        self.functions = [compiled("nil", 0)] * self.input_bits
        self.pins: list[tuple[int, ...]] = [()] * self.input_bits
        known: dict[tuple[str, int], list[CompiledGate]] = {}
        for kind, pins in netlist.cells:
            functions = known.get((kind, len(pins)))
            if functions is None:
                functions = [compiled(gate, len(pins)) for gate in netlist.types[kind]]
                known[kind, len(pins)] = functions
            self.functions += functions
            self.pins += [pins] * len(functions)

    def __len__(self) -> int:
        return len(self.pins)

    def copy(self) -> "Circuit":
        other = copy.copy(self)
        other.functions, other.pins = list(self.functions), list(self.pins)
        return other

    @property
    def driven(self) -> range:
        return range(self.input_bits, len(self))

    def simulate(self, input_values: Sequence[int], ones: int) -> list[int]:
        values = [*input_values, *[0] * len(self.driven)]
        self.update(values, self.driven, ones)
        return values

    def update(self, values: Any, wires: Iterable[int], ones: int) -> None:
        """Computes the wires, in the order given, into a list or a dictionary."""
        functions, pins = self.functions, self.pins
        for wire in wires:
            values[wire] = functions[wire].evaluate(values, pins[wire], ones)

    def outputs(self, cases: Sequence[Sequence[int]]) -> list[int]:
        """The output for each case, which has a natural number for each input port."""
        values = self.run(cases)
        return transpose([values[wire] for wire in self.netlist.output], len(cases))

    def run(self, cases: Sequence[Sequence[int]]) -> list[int]:
        """Each wire's values, with a bit for each case."""
        bits = []
        for port, (_, width) in enumerate(self.netlist.inputs):
            bits += transpose([case[port] for case in cases], width)
        return self.simulate(bits, (1 << len(cases)) - 1)


def transpose(rows: Sequence[int], width: int) -> list[int]:
    texts = [format(row, f"0{width}b") for row in reversed(rows)]
    return [int("".join(column), 2) for column in zip(*texts, strict=True)][::-1][:width]


@contextlib.contextmanager
def no_cycle_collection() -> Iterator[None]:
    """Millions of small tuples make the cycle collector the largest cost, and hold no cycle."""
    was_enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_enabled:
            gc.enable()
