"""Guesses which bits of a column the design adds together, taking the best evidence first."""

from collections.abc import Container, Hashable, Iterable, Iterator
from itertools import combinations
from typing import NamedTuple

from rp_bridge.hardware import budgets
from rp_bridge.hardware.network.network import Literal, wire_of
from rp_bridge.hardware.passes.rebuilding.evidence import Group, Witness
from rp_bridge.hardware.search import Search, Stopped


class CarrySplit(NamedTuple):
    """A carry of ours that is two of the design's, which are never 1 together."""

    whole: Literal
    parts: tuple[Literal, Literal]

    def complement(self) -> "CarrySplit":
        """Then the parts add up to 1 more than the whole."""
        return CarrySplit(~self.whole, (~self.parts[0], ~self.parts[1]))


class Hints(NamedTuple):
    """How to depart from the first guess."""

    banned: frozenset[Hashable] = frozenset()
    """Groups, splits, and signals that are to be neither a carry nor repeated."""
    preferred: tuple[Group, ...] = ()

    def joined(self, other: "Hints") -> "Hints":
        return Hints(self.banned | other.banned, other.preferred + self.preferred)


class Partition(NamedTuple):
    splits: list[CarrySplit]
    groups: dict[Group, int]
    """Each with its sum, which may go into a later one."""
    doubt: float
    unexplained: int
    """How many bits were left when nothing suggested an adder."""


class Grouper:
    """A column is tried many times with few changes, so it remembers the sound adders."""

    def __init__(self, witness: Witness, search: Search) -> None:
        self.witness, self._signals, self._search = witness, witness.signals, search
        self._sound: dict[int, list[Group]] = {}
        """Under each of their bits."""
        self._splits: dict[int, list[CarrySplit]] = {}
        self._ranked: dict[frozenset[int], list[Group]] = {}

    def grouping(self, bits: Iterable[int], hints: Hints) -> Partition:
        """It leaves one bit, and those that seem constant."""
        signals, witness, banned = self._signals, self.witness, hints.banned
        splits, groups, unexplained, used = [], dict[Group, int](), 0, set(bits)
        live = {bit for bit in used if not signals.seems_constant(bit)}
        fresh, examined, given = sorted(live), set[int](), set(live)
        while len(live) > 1:
            self._search.tick()
            group = next((g for g in hints.preferred if live.issuperset(g)), None)
            group = group or self._recalled(fresh, live, banned)
            group = group or self._certain(live, examined, banned)
            if group is None and (split := self._split(given & live, live, used, banned)):
                splits.append(split)
                live.symmetric_difference_update([wire_of(split.whole), *split.parts])
                fresh += split.parts
                examined &= live
                used.update(split.parts)
                continue
            group = group or self._guess(live, banned)
            if group is None or witness.of(group).is_void:
                unexplained = unexplained or len(live)
            group = group or tuple(sorted(live)[:3])
            live.difference_update(group)
            examined.difference_update(group)
            # The column may have that very sum already, if the one below has repeated it.
            total = signals.sum(group[::-1] if signals.sum(group) in used else group)
            if total in used:
                raise Stopped("the same adder keeps returning")
            groups[group] = total
            used.add(total)
            if not signals.seems_constant(total):
                live.add(total)
                fresh.append(total)
        doubt = sum(map(witness.doubt, groups)) + budgets.SPLIT_DOUBT * len(splits)
        return Partition(splits, groups, doubt, unexplained)

    def _remembered(self, group: Group) -> Group:
        for bit in group:
            self._sound.setdefault(bit, []).append(group)
        return group

    def _recalled(
        self, fresh: list[int], live: set[int], banned: Container[Hashable]
    ) -> Group | None:
        """Only a fresh bit can complete one."""
        while fresh:
            for group in self._sound.get(fresh.pop(), ()):
                if live.issuperset(group) and group not in banned:
                    return group
        return None

    def _certain(
        self, live: set[int], examined: set[int], banned: Container[Hashable]
    ) -> Group | None:
        """No three of the `examined` bits are such a group."""
        for bit in sorted(live - examined):
            groups = (g for g in self.witness.certain_with(bit, examined) if g not in banned)
            if group := min(groups, key=lambda g: self.witness.of(g).sum is None, default=None):
                return self._remembered(group)
            examined.add(bit)
        return None

    def _split(
        self, bits: set[int], live: set[int], used: set[int], banned: Container[Hashable]
    ) -> CarrySplit | None:
        """Of a bit that the design's column lacks, if a part then goes into a certain adder."""
        signals = self._signals
        for bit in sorted(bits):
            if bit not in self._splits:
                is_there = signals.design.is_read_in(signals.of(bit), self.witness.place)
                wholes = () if is_there else (bit, ~bit)
                self._splits[bit] = [
                    CarrySplit(x, parts) for x in wholes for parts in signals.parts(x)
                ]
            for split in self._splits[bit]:
                if split not in banned and used.isdisjoint(split.parts):
                    if any(self.witness.leads_on(part, live - {bit}) for part in split.parts):
                        return split
        return None

    def _guess(self, live: set[int], banned: Container[Hashable]) -> Group | None:
        group = next((g for g in self._guesses(live) if g not in banned), None)
        is_sound = group and self.witness.doubt(group) <= budgets.HALF_ADDER_DOUBT
        return self._remembered(group) if group and is_sound else group

    def _guesses(self, live: set[int]) -> Iterator[Group]:
        """Best is one whose sum goes into a certain adder, and then one whose sum is a wire."""
        signals, evidence = self._signals, self.witness.of

        def has_sum(group: Group) -> bool:
            is_twice = len(group) == 2 and signals.seems_constant(signals.sum(group))
            return is_twice or evidence(group).sum is not None

        if (key := frozenset(live)) not in self._ranked:
            bits = sorted(live)
            groups = {group for group in signals.likely_groups(bits) if not evidence(group).is_void}
            if len(bits) <= budgets.BLIND_GUESSES:
                groups.update(combinations(bits, 2), combinations(bits, 3))
            ranks = {g: (evidence(g).doubt, evidence(g).sum or 0, g) for g in groups}
            self._ranked[key] = sorted(groups, key=ranks.__getitem__)
        dead_ends = []
        for group in self._ranked[key]:
            if self.witness.leads_on(signals.sum(group), live.difference(group)):
                yield group
            else:
                dead_ends.append(group)
        yield from sorted(dead_ends, key=has_sum, reverse=True)
