"""Truth tables as integers, and gates that are compiled to compute them."""

from collections.abc import Callable, Sequence
from functools import cache
from typing import Any

from rp_bridge.hardware.design.gates import Gate, formula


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
    """There is one for each gate and number of pins."""

    def __init__(self, gate: Gate, arity: int) -> None:
        self.gate = gate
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
