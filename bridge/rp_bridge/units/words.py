"""Words of a core's wires, and adders that are added to the core to compute them."""

from collections import deque
from collections.abc import Sequence
from functools import partial, reduce
from typing import TypeAlias

from rp_bridge.multiplier.polynomial import Polynomial
from rp_bridge.units.core import Core
from rp_bridge.verilog.graph import ADDERS, FULL, HALF

Bits: TypeAlias = Sequence[int]
"""For each place, least significant first: a wire w, or ~w for its inverse."""


def word_polynomial(core: Core, word: Bits, signed: bool = False) -> Polynomial:
    terms: Polynomial = {(): 0}
    for place, bit in enumerate(word):
        weight = -(1 << place) if signed and place == len(word) - 1 else 1 << place
        if bit < 0:
            terms[()] += weight
            bit, weight = ~bit, -weight
        if bit != core.zero:
            monomial = () if bit == core.one else (bit,)
            terms[monomial] = terms.get(monomial, 0) + weight
    return terms


def wire_of(core: Core, bit: int) -> int:
    return core.add("not", ~bit) if bit < 0 else bit


def add_adder(core: Core, bits: Sequence[int]) -> tuple[int, int]:
    """The sum and the carry of two or three bits."""
    kind = f"proof's {FULL if len(bits) == 3 else HALF}"
    core.netlist.types[kind] = ADDERS[FULL if len(bits) == 3 else HALF]
    first = core.add(kind, *[wire_of(core, bit) for bit in bits])
    return first, first + 1


def add_sum(core: Core, terms: Polynomial, width: int) -> list[int]:
    """Adds cells that compute the polynomial modulo 2^width."""
    columns: list[deque[int]] = [deque() for _ in range(width)]

    def place(weight: int, bit: int) -> None:
        for number, column in enumerate(columns):
            column.extend([bit] * (weight >> number & 1))

    constant = terms.get((), 0)
    for monomial, weight in terms.items():
        if monomial and weight % (1 << width):
            product = reduce(partial(core.add, "and"), monomial)
            place(abs(weight), product if weight > 0 else ~product)
            constant += min(weight, 0)  # -p is ~p - 1.
    place(constant, core.one)
    for column, above in zip(columns, [*columns[1:], deque[int]()], strict=True):
        while len(column) > 1:
            total, carry = add_adder(core, [column.popleft() for _ in range(min(3, len(column)))])
            column.append(total)
            above.append(carry)
    return [column[0] if column else core.zero for column in columns]
