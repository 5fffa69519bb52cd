"""A network's values in many cases at once: each wire has an integer, with a bit for each case."""

import random
from collections.abc import Iterable, Sequence
from typing import TypeAlias

from rp_bridge.hardware.network.network import Literal, Network

Case: TypeAlias = Sequence[int]
"""A natural number for each input port, and then one for all the registers if there are any."""


class Simulation:
    def __init__(self, network: Network, inputs: Sequence[int], count: int) -> None:
        self.count = count
        self.ones = (1 << count) - 1
        self.values = [*inputs]
        self.catch_up(network)

    def catch_up(self, network: Network) -> None:
        """With the cells that have been added to it."""
        values, ones = self.values, self.ones
        for wire in range(len(values), len(network)):
            values.append(network.functions[wire].evaluate(values, network.pins[wire], ones))

    def extend(self, other: "Simulation") -> None:
        """With more cases of the same wires."""
        pairs = zip(self.values, other.values, strict=True)
        self.values = [own | more << self.count for own, more in pairs]
        self.count += other.count
        self.ones = (1 << self.count) - 1

    @classmethod
    def at_random(cls, network: Network, count: int) -> "Simulation":
        return cls(network, random_bits(network.input_bits, count), count)

    @classmethod
    def of_cases(cls, network: Network, cases: Sequence[Case]) -> "Simulation":
        widths = [width for _, width in network.inputs] + [len(network.registers)]
        columns = zip(zip(*cases, strict=True), widths, strict=False)
        return cls(network, [bit for pair in columns for bit in transpose(*pair)], len(cases))

    def of(self, literal: Literal) -> int:
        return self.values[literal] if literal >= 0 else self.values[~literal] ^ self.ones

    def word(self, wires: Iterable[int | None]) -> list[int]:
        """Its value in each case. None is a 0."""
        return transpose([0 if wire is None else self.values[wire] for wire in wires], self.count)

    def either_way(self, values: int) -> int:
        """The same for some values and their complement, and 0 if they never change."""
        return values ^ self.ones if values & 1 else values

    def where_all(self, literals: Iterable[Literal]) -> int:
        """The cases in which all are 1."""
        cases = self.ones
        for literal in literals:
            cases &= self.values[literal] if literal >= 0 else ~self.values[~literal]
        return cases

    def seem_constant(self, terms: Iterable[tuple[int, Iterable[Literal]]], bits: int) -> bool:
        """Whether a weighted sum of products adds up alike in each sixth of the cases."""
        size, totals = self.count // 6, [0] * 6
        shares = [(1 << size) - 1 << size * number for number in range(6)]
        for weight, literals in terms:
            cases = self.where_all(literals)
            for number, share in enumerate(shares):
                totals[number] += weight * (cases & share).bit_count()
        return len({total % (1 << bits) for total in totals}) == 1


def random_bits(wires: int, count: int) -> list[int]:
    """Half of the cases are uniform, and the rest mostly 1 or 0."""
    bits, part = random.Random(0).getrandbits, count // 6
    return [
        bits(3 * part) << 3 * part
        | (bits(2 * part) | bits(2 * part) | bits(part)) << part
        | bits(part) & bits(part)
        for _ in range(wires)
    ]


def transpose(rows: Sequence[int], width: int) -> list[int]:
    texts = [format(row, f"0{width}b") for row in reversed(rows)]
    return [int("".join(column), 2) for column in zip(*texts, strict=True)][::-1][:width]
