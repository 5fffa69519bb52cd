"""Gates: the small formulas by which a type of cell computes each output from its pins."""

from collections import deque
from collections.abc import Callable, Sequence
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
FULL, HALF = "add3", "add2"
ADDERS: dict[str, tuple[Gate, ...]] = {
    FULL: (("xor", ("xor", 0, 1), 2), ("or", ("and", 0, 1), ("and", ("xor", 0, 1), 2))),
    HALF: (("xor", 0, 1), ("and", 0, 1)),
}

AddBits: TypeAlias = Callable[[list[int], int], tuple[int, int]]
"""Gives the sum and the carry of two or three bits, which are in the column of that number."""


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


def tseitin_clauses(kind: str, out: int, pins: list[int]) -> list[list[int]]:
    """Clauses that hold just if `out` is that function of the pins. Literals are as in DIMACS."""
    match kind, pins:
        case "input", []:
            return []
        case "same", [x]:
            return [[-out, x], [out, -x]]
        case "not", [x]:
            return [[out, x], [-out, -x]]
        case "and", [x, y]:
            return [[-out, x], [-out, y], [out, -x, -y]]
        case "or", [x, y]:
            return [[out, -x], [out, -y], [-out, x, y]]
        case "xor", [x, y]:
            return [[-out, x, y], [-out, -x, -y], [out, -x, y], [out, x, -y]]
        case "mux", [no, yes, test]:
            return [[-test, -yes, out], [-test, yes, -out], [test, -no, out], [test, no, -out]]
    raise ValueError(f"no clauses for {kind}")


def sum_columns(columns: list[deque[int]], add: AddBits, zero: int) -> list[int]:
    """Column n holds bits of weight 2^n. Carries out of the last are dropped.

    This is the one builder of adder trees. A bit may be a node, a wire, or simulated values.
    """
    for place, column in enumerate(columns):
        while len(column) > 1:
            total, carry = add([column.popleft() for _ in range(min(3, len(column)))], place)
            column.append(total)
            if place + 1 < len(columns) and carry != zero:
                columns[place + 1].append(carry)
    return [column[0] if column else zero for column in columns]
