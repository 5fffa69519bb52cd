"""Words of literals, least significant first, and the weighted sums that make them."""

from collections import deque
from collections.abc import Callable, Iterable, Sequence
from functools import partial, reduce
from typing import NamedTuple

from rp_bridge.hardware.design.gates import ADDERS, FULL, HALF, sum_columns
from rp_bridge.hardware.network.network import Literal, Network
from rp_bridge.hardware.network.polynomial import Polynomial, signed_digits


class SignedWord(NamedTuple):
    bits: Sequence[Literal]
    is_signed: bool


def word_polynomial(network: Network, word: Sequence[Literal], signed: bool = False) -> Polynomial:
    terms: Polynomial = {(): 0}
    for place, bit in enumerate(word):
        weight = -(1 << place) if signed and place == len(word) - 1 else 1 << place
        if bit < 0:
            terms[()] += weight
            bit, weight = ~bit, -weight
        if bit != network.zero:
            monomial = () if bit == network.one else (bit,)
            terms[monomial] = terms.get(monomial, 0) + weight
    return terms


def columns_of(
    addends: Iterable[tuple[int, int]], width: int, complement: Callable[[int, int], int], one: int
) -> list[deque[int]]:
    """Of a sum of bits, each after its weight. `complement` gets a bit and its column."""
    columns, constant = [deque[int]() for _ in range(width)], 0
    for weight, bit in addends:
        constant += weight * (bit == one)
        for place, digit in signed_digits(weight) if bit != one else ():
            if place < width:
                columns[place].append(bit if digit > 0 else complement(bit, place))
                constant -= (digit < 0) << place  # -x is ~x - 1.
    for place, column in enumerate(columns):
        column.extend([one] * (constant >> place & 1))
    return columns


def add_adder(network: Network, bits: Sequence[Literal]) -> tuple[int, int]:
    """The sum and the carry of two or three bits."""
    kind = FULL if len(bits) == 3 else HALF
    network.types[f"proof's {kind}"] = ADDERS[kind]
    first = network.add(f"proof's {kind}", *map(network.wire_for, bits))
    return first, first + 1


def add_sum(network: Network, terms: Polynomial, width: int) -> list[Literal]:
    """Adds cells that compute a polynomial of literals, modulo 2^width."""
    addends = [
        (weight, reduce(partial(network.add, "and"), map(network.wire_for, monomial)))
        if monomial
        else (weight, network.one)
        for monomial, weight in terms.items()
        if weight % (1 << width)
    ]
    columns = columns_of(addends, width, lambda bit, _: ~bit, network.one)
    return sum_columns(columns, lambda bits, _: add_adder(network, bits), network.zero)


def simulated_sum(addends: Iterable[tuple[int, int]], width: int, ones: int) -> list[int]:
    """The digits of a weighted sum of simulated values."""

    def add(bits: list[int], _place: int) -> tuple[int, int]:
        x, y, z = (*bits, 0)[:3]
        differ = x ^ y
        return differ ^ z, x & y | differ & z

    return sum_columns(columns_of(addends, width, lambda bit, _: bit ^ ones, ones), add, 0)
