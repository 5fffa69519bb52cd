"""Each wire's values on random inputs, from which the search guesses what it then proves."""

import random
from collections.abc import Iterable

from rp_bridge.multiplier.circuit import Circuit

CASES = 1536
_SHARES = [((1 << CASES // 6) - 1) << CASES // 6 * number for number in range(6)]


def random_bits(count: int, cases: int) -> list[int]:
    """Values for so many wires. Half of the cases are uniform, and the rest mostly 1 or 0."""
    bits, part = random.Random(0).getrandbits, cases // 6
    return [
        bits(3 * part) << 3 * part
        | (bits(2 * part) | bits(2 * part) | bits(part)) << part
        | bits(part) & bits(part)
        for _ in range(count)
    ]


class Samples:
    """A wire's values are an integer, with a bit for each case."""

    def __init__(self, circuit: Circuit) -> None:
        self.ones = (1 << CASES) - 1
        self.values = circuit.simulate(random_bits(circuit.input_bits, CASES), self.ones)

    def either_way(self, wire: int) -> int:
        """The same for a wire and its inverse, and 0 for one that never changed."""
        values = self.values[wire]
        return values ^ self.ones if values & 1 else values

    def where_all(self, literals: Iterable[int]) -> int:
        """The cases in which all are 1. The literal ~w is the inverse of the wire w."""
        cases = self.ones
        for literal in literals:
            cases &= self.values[literal] if literal >= 0 else ~self.values[~literal]
        return cases

    def seem_constant(self, terms: Iterable[tuple[int, Iterable[int]]], bits: int) -> bool:
        """Whether a weighted sum of products adds up alike in equal shares of the cases."""
        totals = [0] * len(_SHARES)
        for weight, literals in terms:
            cases = self.where_all(literals)
            for number, share in enumerate(_SHARES):
                totals[number] += weight * (cases & share).bit_count()
        return len({total % (1 << bits) for total in totals}) == 1
