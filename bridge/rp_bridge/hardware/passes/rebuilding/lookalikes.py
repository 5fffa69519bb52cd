"""The wires of a design by their simulated values, and the columns of its word that they serve."""

from collections.abc import Iterator, Sequence

from rp_bridge.hardware.network.network import Literal, Network
from rp_bridge.hardware.network.simulation import Simulation
from rp_bridge.hardware.passes.rebuilding.fingerprints import ALL, Fingerprints


class Lookalikes:
    """Cells that the network gains later are the twin's. They are simulated, but never found."""

    def __init__(self, network: Network, word: Sequence[int | None], samples: Simulation) -> None:
        self.network, self.word, self.samples = network, word, samples
        self._wires = [wire for wire in range(len(network)) if not network.is_trivial[wire]]
        # A wire's column is the lowest bit of the word that depends on it.
        self._columns, self._last_read = [len(word)] * len(network), [-1] * len(network)
        for place, bit in reversed(list(enumerate(word))):
            if bit is not None:
                self._columns[bit] = self._last_read[bit] = place
        for wire in reversed(network.driven):
            for fanin in network.fanins[wire] if (place := self._columns[wire]) < len(word) else ():
                self._columns[fanin] = min(self._columns[fanin], place)
                self._last_read[fanin] = max(self._last_read[fanin], place)
        self._readers = list(map(network.readers, range(len(network))))
        self._classify()
        self._by_fingerprint: dict[int, list[Literal]] = {}
        for first, *_ in self._classes.values():
            for literal in (first, ~first):
                self._by_fingerprint.setdefault(samples.of(literal) & ALL, []).append(literal)
        self.fingerprints = Fingerprints([key for key in self._by_fingerprint if not key & 1])

    def _classify(self) -> None:
        self._classes: dict[int, list[int]] = {}
        values, either_way = self.samples.values, self.samples.either_way
        for wire in self._wires:
            self._classes.setdefault(either_way(values[wire]), []).append(wire)
        self._classes.pop(0, None)

    def add_cases(self, more: Simulation) -> None:
        self.samples.extend(more)
        self._classify()

    def wires_with(self, values: int) -> Sequence[int]:
        """Those that have the values or their complement, in order. None has constant values."""
        return self._classes.get(self.samples.either_way(values), ())

    def first_with(self, values: int) -> int | None:
        return next(iter(self.wires_with(values)), None)

    def has_carry(self, values: int, place: int, total: int) -> bool:
        """Whether such a wire is read above the column, and so is more than a gate of an XOR.

        Columns that extend a sign share their adders, so a lower one may have the same sum.
        """
        if not (wires := self.wires_with(values)):
            return False
        last = max(self._last_read[wire] for wire in wires)
        return last > place or any(last > self._columns[wire] for wire in self.wires_with(total))

    def is_only_ored(self, values: int) -> bool:
        """Whether each reader is decided where they are 1, as by a term of a majority."""
        wires, simulated = self.wires_with(values), self.samples.values
        readers = {reader for wire in wires for reader in self._readers[wire]}.difference(wires)
        return all(simulated[reader] & values in (0, values) for reader in readers)

    def column_of(self, wire: int) -> int | None:
        """None if the design may lack the bit that would show it."""
        place = self._columns[wire]
        return None if place and self.word[place - 1] is None else place

    def is_read_in(self, values: int, place: int) -> bool:
        return any(self._last_read[wire] >= place for wire in self.wires_with(values))

    def parts(self, whole: int) -> Iterator[Literal]:
        """Those that are 1 only where the whole is, if a wire has the rest of it."""
        for key in self.fingerprints.parts(whole & ALL):
            for literal in self._by_fingerprint[key]:
                part = self.samples.of(literal)
                if part | whole == whole and self.wires_with(part ^ whole):
                    yield literal
