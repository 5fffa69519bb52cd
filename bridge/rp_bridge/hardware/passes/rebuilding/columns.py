"""Plans the adders of one column of a twin, so that they have the design's sums and carries.

What the design leaves open in one column is settled by how well the next can then be explained.
"""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from itertools import chain, combinations
from typing import NamedTuple

from rp_bridge.hardware import budgets
from rp_bridge.hardware.network.network import Literal, wire_of
from rp_bridge.hardware.passes.rebuilding.evidence import Group, Witness
from rp_bridge.hardware.passes.rebuilding.grouping import CarrySplit, Grouper, Hints, Partition
from rp_bridge.hardware.passes.rebuilding.polarities import Polarities, Tree
from rp_bridge.hardware.passes.rebuilding.signals import TwinSignals
from rp_bridge.hardware.search import Search


class Task(NamedTuple):
    """What a column has to add. It counts wires, and a complement counts as -1."""

    place: int
    bits: Counter[int]
    coming: Counter[int] | None
    """The addends of the next column, if there is one."""
    repeated: set[int]
    """By the column below."""
    target: int
    """Its output in the first case."""
    extends_signs: bool
    """Whether the design is taken to do that, and so to complement no partial product."""


class Column(NamedTuple):
    splits: list[CarrySplit]
    tree: Tree
    passed: Counter[int]
    """The bits of the next column, as signals."""
    grouping: Partition
    above: Partition
    """The first guess for those."""

    @property
    def doubt(self) -> float:
        return self.tree.doubt + self.grouping.doubt + self.above.doubt

    @property
    def is_lost(self) -> bool:
        return self.grouping.unexplained > budgets.UNEXPLAINED_BITS


def _odd(counts: Mapping[int, int]) -> list[Literal]:
    return [signal if count > 0 else ~signal for signal, count in counts.items() if count % 2]


class ColumnPlanner:
    def __init__(self, signals: TwinSignals, task: Task, search: Search) -> None:
        self._signals, self._task, self._search = signals, task, search
        self._own, self._next = (Grouper(Witness(signals, task.place + n), search) for n in (0, 1))
        self._repeated = set(map(signals.wire, sorted(task.repeated)))
        self._polarities = Polarities(signals, task.place, self._repeated, task.extends_signs)
        counts = {signals.wire(wire): count for wire, count in sorted(task.bits.items())}
        self._bits = _odd(counts)
        self._coming = Counter({signals.wire(x): n for x, n in (task.coming or {}).items()})
        self._coming.update({signal: int(count / 2) for signal, count in counts.items()})

    def best(self) -> Column:
        """By hill climbing."""
        hints, tried = Hints(), set[Hints]()
        best = self._column(hints)
        moves, limit = self._moves(best), self._search.limit(budgets.COLUMN_TRIES)
        while len(tried) < limit and (move := next(moves, None)):
            if move not in tried:
                tried.add(move)
                other = self._column(hints.joined(move))
                if round(best.doubt - other.doubt, 6) > 0:
                    best, hints, moves = other, hints.joined(move), self._moves(other)
        return best

    def _column(self, hints: Hints) -> Column:
        bits, passed = self._bits, Counter[int]()
        grouping = self._own.grouping(map(wire_of, bits), hints)
        splits = [x if x.whole in bits else x.complement() for x in grouping.splits]
        for whole, parts in splits:
            bits = [*(bit for bit in bits if bit != whole), *parts]
        tree = self._polarities.tree(bits, grouping.groups, self._task.target, hints.banned)
        if self._task.coming is not None:
            passed.update(self._coming)
            for literal in [*tree.repeats, *(adder.carry for adder in tree.adders)]:
                passed[wire_of(literal)] += 1 if literal >= 0 else -1
        above = self._next.grouping(map(wire_of, _odd(passed)), Hints())
        return Column(splits, tree, passed, grouping, above)

    def _moves(self, column: Column) -> Iterator[Hints]:
        """They change the adders that are flawed, and those whose carries go into such adders."""
        witness, grouping, above = self._own.witness, column.grouping, column.above
        unsure = {wire_of(split.whole) for split in above.splits}
        for cluster in _clusters(self._next.witness, above):
            if any(self._next.witness.of(group).is_flawed for group in cluster):
                unsure.update(*cluster)
        adders = zip(grouping.groups, column.tree.adders, strict=False)
        carries = {group: wire_of(adder.carry) for group, adder in adders}
        clusters = [
            cluster
            for cluster in _clusters(witness, grouping)
            if any(witness.of(group).is_flawed or carries[group] in unsure for group in cluster)
        ]
        groups = sorted(chain.from_iterable(clusters), key=witness.doubt, reverse=True)
        repeats = list(map(wire_of, column.tree.repeats))
        for group in groups:
            yield from self._halved(group)
        bits = (bit for bit in [*repeats, *map(carries.__getitem__, groups)] if bit in unsure)
        yield from (Hints(frozenset([each])) for each in [*bits, *groups, *grouping.splits])
        if grouping.unexplained or above.unexplained:
            fresh = set(repeats) - self._repeated
            yield from (Hints(frozenset([g])) for g in grouping.groups if fresh.intersection(g))
            for cluster in clusters:
                yield from self._regrouped(cluster)

    def _halved(self, group: Group) -> Iterator[Hints]:
        """A half adder first, in the place of a full one."""
        for pair in combinations(group, 2) if len(group) == 3 else ():
            if (evidence := self._own.witness.of(pair)).has_carry:
                yield Hints(preferred=(pair,))
            if evidence.sum is not None:
                [last] = set(group).difference(pair)
                yield Hints(preferred=(pair, tuple(sorted((self._signals.sum(pair), last)))))

    def _regrouped(self, cluster: Sequence[Group]) -> Iterator[Hints]:
        """Any other first adder for its bits, if they are few."""
        bits = sorted({*chain.from_iterable(cluster)}.difference(map(self._signals.sum, cluster)))
        if len(bits) <= budgets.BLIND_GUESSES:
            groups = [*combinations(bits, 3), *combinations(bits, 2)]
            for group in sorted(groups, key=self._own.witness.doubt):
                yield from [Hints(preferred=(group,))] * (group not in cluster)


def _clusters(witness: Witness, grouping: Partition) -> list[list[Group]]:
    """Its adders that are not certain, joined where one has the sum of another."""
    clusters: dict[int, list[Group]] = {}
    for group, total in grouping.groups.items():
        if not witness.is_certain(group):
            clusters[total] = [*(g for bit in group for g in clusters.pop(bit, [])), group]
    return list(clusters.values())
