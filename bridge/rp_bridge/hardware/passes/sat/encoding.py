"""The clauses of a gate: an irredundant cover of each of its values, by Minato and Morreale."""

from functools import cache

from rp_bridge.hardware.network.network import Literal
from rp_bridge.hardware.network.tables import CompiledGate, all_rows, variable_tables


def gate_clauses(wire: int, function: CompiledGate, pins: tuple[int, ...]) -> list[list[Literal]]:
    wires = [*dict.fromkeys(pins), wire]
    literals = [*wires, *[~each for each in reversed(wires)]]
    pattern = tuple(map(wires.index, pins))
    return [[literals[n] for n in clause] for clause in _clauses(function, pattern)]


@cache
def _clauses(function: CompiledGate, pins: tuple[int, ...]) -> list[list[Literal]]:
    count = len(set(pins))
    table = function.evaluate(variable_tables(count), pins, all_rows(count))
    return [
        [*(~literal for literal in cube), output]
        for rows, output in ((table, count), (table ^ all_rows(count), ~count))
        for cube in _cover(rows, rows, count)[0]
    ]


def _cover(needed: int, allowed: int, count: int) -> tuple[list[list[Literal]], int]:
    """Cubes of so many variables with all needed rows and only allowed ones; and their rows."""
    if not needed or allowed == all_rows(count):
        return ([[]], allowed) if needed else ([], 0)
    top, shift = count - 1, 1 << count - 1
    (need0, need1), (allow0, allow1) = ((t & all_rows(top), t >> shift) for t in (needed, allowed))
    lows, low = _cover(need0 & ~allow1, allow0, top)
    highs, high = _cover(need1 & ~allow0, allow1, top)
    cubes, both = _cover(need0 & ~low | need1 & ~high, allow0 & allow1, top)
    cubes = [*([*cube, ~top] for cube in lows), *([*cube, top] for cube in highs), *cubes]
    return cubes, low | both | (high | both) << shift
