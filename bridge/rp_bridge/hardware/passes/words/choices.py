"""Rebuilds a dropped bit that the design would have chosen among its wires.

A serial multiplier chooses between sums, and then shifts the low bit out. If nothing reads that
bit, its multiplexers are gone. But the sums are still there, and the higher bits show the pattern.
"""

from bisect import bisect_right
from collections import Counter
from collections.abc import Iterator, Sequence
from typing import TypeAlias

from rp_bridge.hardware import budgets
from rp_bridge.hardware.design.gates import PRIMITIVES
from rp_bridge.hardware.network.live import LiveLogic
from rp_bridge.hardware.network.network import Literal, Network, wire_of
from rp_bridge.hardware.network.simulation import Simulation, transpose
from rp_bridge.hardware.search import Search

_Tree: TypeAlias = "tuple[int, _Tree, _Tree] | None"
"""A select, and what it chooses if it is 0 and if it is 1. None is any wire."""


def _wide_trees(view: Network, wires: Sequence[int]) -> dict[_Tree, int]:
    """The trees of multiplexers that a whole word goes through, each with its last wire."""
    readers = Counter(source for wire in wires for source in view.fanins[wire])
    trees: dict[int, _Tree] = {}
    for wire in wires:
        if view.functions[wire].gate == PRIMITIVES["mux"][0] and len(view.fanins[wire]) > 1:
            *choices, select = view.pins[wire]
            sources = (
                wire_of(view.trivial_literal(w)) if view.is_trivial[w] else w for w in choices
            )
            no, yes = (trees.pop(w, None) if readers[w] == 1 else None for w in sources)
            trees[wire] = select, no, yes
    counts = Counter(trees.values())
    return {tree: wire for wire, tree in trees.items() if counts[tree] >= budgets.WIDE_CHOICE}


class ChoiceFinder:
    def __init__(
        self, network: Network, live: LiveLogic, simulation: Simulation, search: Search
    ) -> None:
        self._network, self._simulation, self._search = network, simulation, search
        wires = [wire for wire in sorted(live.wires) if not live.view.is_trivial[wire]]
        self._wires, self._trees = wires, _wide_trees(live.view, wires)
        # The last cases are random. Each becomes a set of wires, so that all are tested at once.
        count = min(simulation.count, budgets.SIEVE_CASES)
        self._skipped = simulation.count - count
        late = [simulation.values[wire] >> self._skipped for wire in self._wires]
        self._rows = transpose(late, count) if self._trees else []

    def built(self, target: int) -> Literal | None:
        """A new wire with those values."""
        for tree, last in self._trees.items():
            self._search.tick()
            leaves = []
            for cases in self._regions(tree, self._simulation.ones):
                if (leaf := self._agreeing(target, cases, last)) is None:
                    break
                leaves.append(leaf)
            else:
                return _add_tree(self._network, tree, iter(leaves))
        return None

    def _regions(self, tree: _Tree, cases: int) -> Iterator[int]:
        """For each leaf, the cases in which it is chosen."""
        if tree is None:
            yield cases
        else:
            yield from self._regions(tree[1], cases & self._simulation.of(~tree[0]))
            yield from self._regions(tree[2], cases & self._simulation.of(tree[0]))

    def _agreeing(self, target: int, cases: int, last: int) -> Literal | None:
        """The latest literal with the target's values there. Earlier ones are parts of that one."""
        if target & cases in (0, cases):
            return self._network.one if target & cases else self._network.zero
        same = opposite = (1 << bisect_right(self._wires, last)) - 1
        late = cases >> self._skipped
        while late and same | opposite:
            case = late.bit_length() - 1
            late ^= 1 << case
            ones = self._rows[case] if target >> self._skipped + case & 1 else ~self._rows[case]
            same, opposite = same & ones, opposite & ~ones
        left = same | opposite
        while left:
            number = left.bit_length() - 1
            left ^= 1 << number
            literal = self._wires[number] if same >> number & 1 else ~self._wires[number]
            if not (self._simulation.of(literal) ^ target) & cases:
                return literal
        return None


def _add_tree(network: Network, tree: _Tree, leaves: Iterator[Literal]) -> int:
    if tree is None:
        return network.wire_for(next(leaves))
    no, yes = (_add_tree(network, branch, leaves) for branch in tree[1:])
    return network.add("mux", no, yes, tree[0])
