"""Finds the newest entry for a key in a chain of entries, in constant time.

A chain is a term like any other: an alist, or a nest of writes. On its first search it joins a run:
a sequence of versions, each one entry longer than the last, with one table from keys to positions.
A second extension of a version starts a new run on top of it, which absorbs shorter runs below, so
that a search crosses only a logarithmic number of runs.
"""

from bisect import bisect_right

from rp_engine.proof.run import Run
from rp_engine.term.layout import NO_NODE, Node
from rp_engine.term.number_map import NumberMap
from rp_engine.term.vector import Vector


class Runs:
    def __init__(self, runs: list[Run]) -> None:
        """`runs` numbers those of all kinds of chain."""
        self.runs = runs
        # From a version to its place in `homes`, which has its run's number and its position.
        self.places = NumberMap()
        self.homes = Vector()
        self.homes.size = 2
        # From a key and a run's number to one more than the last position that adds the key.
        self.latest = NumberMap()

    def key(self, version: Node) -> Node:
        """The constant key of its newest entry, or NO_NODE where the chain ends."""
        raise NotImplementedError

    def rest(self, version: Node) -> Node:
        raise NotImplementedError

    def run_with(self, version: Node) -> Run:
        if not self.places.get(version, 0):
            self.index(version)
        return self.runs[self.homes.data[self.places.get(version, 0)]]

    def position_of(self, version: Node) -> int:
        """In its run, or -1 if it has joined none."""
        place = self.places.get(version, 0)
        return self.homes.data[place + 1] if place else -1

    def newest(self, run: Run, position: int, key: Node) -> Node:
        """The last version up to this position that adds the key, or NO_NODE."""
        found = self.latest.get(key, run.number) - 1
        if found > position:
            positions = run.positions.get(key, [])
            count = bisect_right(positions, position)
            found = positions[count - 1] if count else -1
        return run.versions[found] if found >= 0 else NO_NODE

    def index(self, version: Node) -> None:
        newest_first = []
        position = -1
        while position < 0 and self.key(version):
            newest_first.append(version)
            version = self.rest(version)
            position = self.position_of(version)
        run = self.run_with(version) if position >= 0 else None
        if run is None or run.versions[len(run.versions) - 1] != version:
            while 0 <= position < 2 * len(newest_first):
                run = self.run_with(version)
                newest_first += run.versions[position::-1]
                version = run.base
                position = self.position_of(version)
            run = Run(len(self.runs), version)
            self.runs.append(run)
        for version in reversed(newest_first):
            self.extend(run, version)

    def extend(self, run: Run, version: Node) -> None:
        position, key = len(run.versions), self.key(version)
        run.versions.append(version)
        earlier = self.latest.exchange(key, run.number, position + 1)
        if earlier:
            run.positions.setdefault(key, [earlier - 1]).append(position)
        if not self.places.get(version, 0):
            self.places.exchange(version, 0, self.homes.size)
            self.homes.push(run.number)
            self.homes.push(position)
