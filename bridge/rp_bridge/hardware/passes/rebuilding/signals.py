"""The sums and carries that a column of a twin might have. Only those that are chosen get cells."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from rp_bridge.hardware.network.network import Literal, wire_of
from rp_bridge.hardware.passes.rebuilding.fingerprints import ALL
from rp_bridge.hardware.passes.rebuilding.lookalikes import Lookalikes


class Definition(NamedTuple):
    is_carry: bool
    """The AND of two or the majority of three. A sum is their XOR."""
    operands: tuple[Literal, ...]


class TwinSignals:
    """A signal is a number, and a literal is one or its complement. Structure tells them apart."""

    def __init__(self, design: Lookalikes) -> None:
        design.samples.catch_up(design.network)
        self.design, self.ones = design, design.samples.ones
        self.values: list[int] = []
        self.sources: list[int | Definition] = []
        """A wire of the network, or what would compute the signal."""
        self._fingerprints: list[int] = []
        self._numbers: dict[int | Definition, int] = {}

    def _signal(self, source: int | Definition) -> int:
        if (signal := self._numbers.get(source)) is None:
            if isinstance(source, int):
                values = self.design.samples.values[source]
            else:
                x, y, z = [*map(self.of, source.operands), 0][:3]
                values = x & y | z & (x ^ y) if source.is_carry else x ^ y ^ z
            signal = self._numbers[source] = len(self.values)
            self.sources.append(source)
            self.values.append(values)
            self._fingerprints.append(values & ALL)
        return signal

    def wire(self, wire: int) -> int:
        return self._signal(wire)

    def sum(self, signals: tuple[int, ...]) -> int:
        return self._signal(Definition(False, signals))

    def carry(self, literals: tuple[Literal, ...]) -> Literal:
        if len(literals) == 3 and literals[0] < 0:
            return ~self._signal(Definition(True, tuple([~literal for literal in literals])))
        return self._signal(Definition(True, literals))

    def of(self, literal: Literal) -> int:
        return self.values[literal] if literal >= 0 else self.values[~literal] ^ self.ones

    def seems_constant(self, signal: int) -> bool:
        return self.values[signal] in (0, self.ones)

    def likely_majorities(self, bit: int, others: Sequence[int]) -> list[tuple[int, ...]]:
        """The bit with any two others, if the design may have their majority in some polarity."""
        keys = self._fingerprints
        pairs = self.design.fingerprints.majorities(keys[bit], [keys[other] for other in others])
        return [tuple(sorted((bit, others[i], others[j]))) for i, j in pairs]

    def likely_groups(self, bits: Sequence[int]) -> set[tuple[int, ...]]:
        """Any two or three whose XOR the design may have, and any two whose AND."""
        keys, known = [self._fingerprints[bit] for bit in bits], self.design.fingerprints
        groups = [*known.parities(keys), *known.majorities(0, keys)]
        return {tuple([bits[place] for place in places]) for places in groups}

    def parts(self, whole: Literal) -> Iterator[tuple[Literal, Literal]]:
        """Two signals that add up to it, and that the design has. Its wire selects one of them."""
        for selector in self.design.parts(self.of(whole)):
            signal = self.wire(wire_of(selector))
            yield self.carry((whole, signal)), self.carry((whole, ~signal))
