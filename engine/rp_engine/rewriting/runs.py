"""Finds the newest entry for a key in a chain of entries, in constant time.

A chain is a term like any other: an alist, or a nest of writes. On its first search it joins a run:
a sequence of versions, each one entry longer than the last, with one table from keys to positions.
A second extension of a version starts a new run on top of it, which absorbs shorter runs below, so
that a search crosses only a logarithmic number of runs.
"""

from bisect import bisect_right

from rp_engine.proof.run import Run
from rp_engine.term.layout import NO_NODE, Node


class Runs:
    def __init__(self, runs: list[Run]) -> None:
        """`runs` numbers those of all kinds of chain."""
        self.runs = runs
        self.run_of: dict[Node, Run] = {}
        self.position_of: dict[Node, int] = {}

    def key(self, version: Node) -> Node:
        """The constant key of its newest entry, or NO_NODE where the chain ends."""
        raise NotImplementedError

    def rest(self, version: Node) -> Node:
        raise NotImplementedError

    def run_with(self, version: Node) -> Run:
        if version not in self.run_of:
            self.index(version)
        return self.run_of[version]

    def newest(self, run: Run, position: int, key: Node) -> Node:
        """The last version up to this position that adds the key, or NO_NODE."""
        positions = run.positions.get(key)
        found = bisect_right(positions, position) if positions else 0
        return run.versions[positions[found - 1]] if positions and found else NO_NODE

    def index(self, version: Node) -> None:
        newest_first = []
        while version not in self.run_of and self.key(version):
            newest_first.append(version)
            version = self.rest(version)
        run = self.run_of.get(version)
        if run is None or run.versions[len(run.versions) - 1] != version:
            while version in self.run_of and self.position_of[version] < 2 * len(newest_first):
                run = self.run_of[version]
                newest_first += run.versions[self.position_of[version] :: -1]
                version = run.base
            run = Run(len(self.runs), version)
            self.runs.append(run)
        for version in reversed(newest_first):
            position = len(run.versions)
            run.versions.append(version)
            run.positions.setdefault(self.key(version), []).append(position)
            if version not in self.run_of:
                self.run_of[version] = run
                self.position_of[version] = position
