"""Finds a word in the network by its simulated values, such as the low half of a product.

A design that drops low bits may compute only their carry. Their operands are still there, so the
missing sums are added.
"""

import itertools
from collections.abc import Iterable, Iterator, Sequence
from enum import Enum, auto
from functools import cached_property
from typing import NamedTuple

from rp_bridge.hardware import budgets
from rp_bridge.hardware.network.live import LiveLogic
from rp_bridge.hardware.network.network import Network, wire_of
from rp_bridge.hardware.network.polynomial import Polynomial
from rp_bridge.hardware.network.simulation import Simulation
from rp_bridge.hardware.network.words import add_adder, add_sum
from rp_bridge.hardware.passes.words.choices import ChoiceFinder
from rp_bridge.hardware.search import Search


class _Preference(Enum):
    """Where several wires or sums have a bit's values. Wires that seldom differ look alike."""

    LATEST = auto()
    """The last such wire, as in a carry-select adder."""
    EARLIEST = auto()
    """The first, as in a word that goes on to be clipped."""
    OWN_SUMS = auto()
    """A ripple adder of our own, even where the design has the bit."""
    ONE_CHAIN = auto()
    """The column that gives the carry above, which may lie past a half adder."""
    DESIGN_CARRIES = auto()
    """The XOR of two of the design's wires, as one of them may be its carry."""


class _Carry(NamedTuple):
    signature: int
    source: "int | _Sum"
    """A bit of the network, or the column whose carry it is."""


class _Sum(NamedTuple):
    x: int
    y: int
    carry: _Carry


class Locator:
    """It looks among the wires of `live`, which has those of the design as its view sees them."""

    def __init__(
        self, network: Network, live: LiveLogic, simulation: Simulation, search: Search
    ) -> None:
        self._network, self._live, self._view = network, live, live.view
        self._simulation, self._search = simulation, search
        self._value, self._either_way = simulation.of, simulation.either_way
        self._signatures, self._ones = simulation.values, simulation.ones
        wires = [wire for wire in sorted(live.wires) if not live.view.is_trivial[wire]]
        self._wires: dict[int, list[int]] = {}
        for wire in wires:
            self._wires.setdefault(self._signatures[wire], []).append(wire)
        # The operands of a column feed some gate together.
        self._pairs: dict[int, list[tuple[int, int]]] = {}
        pairs = (itertools.combinations(sorted(live.view.fanins[wire]), 2) for wire in wires)
        for x, y in dict.fromkeys(itertools.chain.from_iterable(pairs)):
            parity = self._either_way(self._signatures[x] ^ self._signatures[y])
            self._pairs.setdefault(parity, []).append((x, y))

    @cached_property
    def _choices(self) -> ChoiceFinder:
        return ChoiceFinder(self._network, self._live, self._simulation, self._search)

    def _matches(self, signature: int) -> list[int]:
        """Earliest first."""
        inverses = [~wire for wire in self._wires.get(signature ^ self._ones, [])]
        return sorted([*self._wires.get(signature, []), *inverses], key=wire_of)

    def is_ours(self, wire: int) -> bool:
        """Whether it is logic that the proof has added, and not just an inverter or a constant."""
        network = self._network
        sources = network.fanins[wire] if network.is_trivial[wire] else [wire]
        return any(w >= network.input_bits and w not in self._live.wires for w in sources)

    def design_wires_under(self, wires: Iterable[int]) -> set[int]:
        ours = set(self._network.driven) - self._live.wires
        return self._network.cone(wires, ours) - ours

    def cone_of(self, targets: list[int]) -> set[int]:
        """Under the highest bits of a word. It is empty if the design lacks them."""
        count = self.reach(targets)
        highest = targets[count - 3 : count] if count >= max(3, len(targets) - 1) else []
        return self._view.cone(wire_of(self._matches(target)[0]) for target in highest)

    def left_by(self, word: Sequence[int], roots: Sequence[int]) -> int:
        """How many wires a cut there leaves. Logic that reads another copy keeps all under that."""
        return len(self._view.cone(roots, self._live.wires.difference(map(wire_of, word))))

    def most_read(self, signature: int, wire: int, cone: set[int]) -> list[int]:
        """What may stand for our wire, by how many gates read it. It is in the cone, if any."""
        network, matches = self._network, self._matches(signature)
        readers = {x: len(self._view.fanouts[wire_of(x)]) for x in matches}
        found = sorted(
            (x for x in matches if wire_of(x) in cone or not cone), key=readers.__getitem__
        )[::-1]
        if signature not in (0, self._ones):
            return found
        # Many wires look constant, such as carries, selects and the other operand's hidden bit.
        related = self._view.above(w for w in network.cone([wire]) if w < network.input_bits)
        wide = (x for x in found if readers[x] >= budgets.NARROWEST_OPERAND)
        likely = [x for x in wide if cone and wire_of(x) in related]
        return [*likely[:1], network.one if signature else network.zero]

    def reach(self, targets: list[int]) -> int:
        """How many low bits of a word are worth looking for: up to the last one that is a wire.

        A copy of the sign adds nothing, and a lone match is chance.
        """
        varying = [
            self._ones > t > 0 and t != below
            for t, below in zip(targets, [0, *targets], strict=False)
        ]
        found = [
            bool(is_new and self._matches(t)) for t, is_new in zip(targets, varying, strict=True)
        ]
        runs = (n for n in range(len(found), 2, -1) if all(found[n - 3 : n]))
        return next(runs, 0)

    def longest(self, targets: list[int], terms: Polynomial) -> Iterator[list[int]]:
        """Candidates that go as far as the design does, into its own copies of the sign."""
        count = self.reach(targets)
        for word in self.candidates(targets[:count], terms):
            if targets[count:] and {*targets[count - 1 :]} == {targets[count - 1]}:
                if len(signs := self._matches(targets[count - 1])) > 1:
                    yield [*word[:-1], *signs[: len(targets) - count]]
            yield word
        # The top bit may be the sign of a result that has been clipped.
        yield from self.candidates(targets[: count - 1], terms)

    def candidates(self, targets: list[int], terms: Polynomial) -> Iterator[list[int]]:
        """Words whose bits have those values in the trials, as the polynomial should."""
        columns = list(self._columns(targets))
        found: list[list[int]] = []
        for preference in _Preference:
            word = self._word(targets, columns, terms, preference)
            if word is not None and word not in found:
                found.append(word)
                yield word

    def copies(self, targets: list[int]) -> list[list[int]]:
        """Words of the design's own wires, if it has the low bits of those values more than once.

        The bits of one copy have much the same logic under them.
        """
        varying = itertools.takewhile(bool, targets)  # Many wires look like 0.
        matches = list(itertools.takewhile(bool, map(self._matches, varying)))
        anchors = max(reversed(matches[len(matches) // 2 :]), key=len, default=[])
        if len(anchors) < 2 or 2 * len(matches) <= len(targets):
            return []
        cones = {bit: self._view.cone([wire_of(bit)]) for bits in matches for bit in bits}

        def copy_with(anchor: int) -> tuple[int, ...]:
            self._search.tick()
            own = cones[anchor]
            shares = {bit: len(cone & own) / len(cone | own) for bit, cone in cones.items()}
            return tuple(max(bits, key=shares.__getitem__) for bits in matches)

        return list(map(list, dict.fromkeys(map(copy_with, anchors))))

    def _columns(self, targets: list[int]) -> Iterator[list[_Sum]]:
        """For each place, the ways to add its bit up."""
        carries: list[_Carry] = []
        for target in targets:
            self._search.tick()
            sums = list(itertools.islice(self._sums(target, carries), budgets.SUMS_OF_A_COLUMN))
            if not (sums or self._matches(target)):
                sums = list(itertools.islice(self._sums_of_three(target), budgets.SUMS_OF_A_COLUMN))
            carries = [carry for column in sums for carry in self._carries(column)]
            yield sums

    def _word(
        self, targets: list[int], columns: list[list[_Sum]], terms: Polynomial, wish: _Preference
    ) -> list[int] | None:
        network, word = self._network, []
        above: _Sum | None = None
        for place in reversed(range(len(targets))):
            target, sums = targets[place], columns[place]
            matches = self._matches(target)
            if wish is _Preference.DESIGN_CARRIES:
                sums = sorted(sums, key=lambda column: isinstance(column.carry.source, _Sum))
            if wish is _Preference.ONE_CHAIN and above and isinstance(above.carry.source, _Sum):
                sums, matches = [above.carry.source], []
            above = None
            if matches and not (sums and wish is _Preference.OWN_SUMS):
                word.append(matches[0 if wish is _Preference.EARLIEST else -1])
            elif target in (0, self._ones):
                word.append(network.one if target else network.zero)
            elif sums:
                above = x, y, carry = sums[0]
                total = self._add_column(above)[0]
                is_inverse = self._value(x) ^ self._value(y) ^ carry.signature != target
                word.append(~total if is_inverse else total)
            elif (low := self._from_few_bits(terms, place)) is not None:
                word.append(low)
            elif (chosen := self._choices.built(target)) is not None:
                word.append(chosen)
            else:
                return None
        return word[::-1]

    def _sums(self, target: int, carries: list[_Carry]) -> Iterator[_Sum]:
        """Pairs whose XOR with a carry of our own, or with none, is the target or its inverse."""
        network = self._network
        constants = [_Carry(0, network.zero), _Carry(self._ones, network.one)]
        distinct: dict[int, _Carry] = {}
        for carry in [*carries, *constants]:
            distinct.setdefault(carry.signature, carry)
        for carry in distinct.values():
            rest = self._either_way(target ^ carry.signature)
            yield from (_Sum(x, y, carry) for x, y in self._pairs.get(rest, []))
            # A column may have only one operand.
            for bit in self._matches(rest)[:1] if isinstance(carry.source, _Sum) else []:
                yield _Sum(bit, network.zero, carry)

    def _sums_of_three(self, target: int) -> Iterator[_Sum]:
        """The same with a carry that the design has."""
        for parity, pairs in self._pairs.items():
            for bit in self._matches(target ^ parity)[-1:]:
                for z in (bit, ~bit):
                    yield from (_Sum(x, y, _Carry(self._value(z), z)) for x, y in pairs)

    def _carries(self, column: _Sum) -> Iterator[_Carry]:
        """Either operand may be inverted."""
        for x, y in itertools.product((column.x, ~column.x), (column.y, ~column.y)):
            a, b = self._value(x), self._value(y)
            yield _Carry(a & b | column.carry.signature & (a | b), _Sum(x, y, column.carry))

    def _add_column(self, column: _Sum) -> tuple[int, int]:
        """Its sum and its carry. The columns below it are added first."""
        chain = [column]
        while isinstance(source := chain[-1].carry.source, _Sum):
            chain.append(source)
        total, carry = 0, source
        for x, y, _ in reversed(chain):
            total, carry = add_adder(self._network, [x, y, carry])
        return total, carry

    def _from_few_bits(self, terms: Polynomial, place: int) -> int | None:
        """The lowest columns may have no carry, and so be missing altogether."""
        low = {monomial: w for monomial, w in terms.items() if w % (2 << place)}
        if len({wire for monomial in low for wire in monomial}) > budgets.MAX_SUPPORT:
            return None
        return add_sum(self._network, low, place + 1)[place]
