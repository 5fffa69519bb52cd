"""A window is the gates between some roots and a few leaves. A subcircuit numbers them afresh.

Subcircuits of the same structure are equal, so what is proved of one serves for all.
"""

import heapq
from collections.abc import Container, Iterable, Iterator, Sequence
from functools import cache
from typing import NamedTuple

from rp_bridge.hardware import budgets
from rp_bridge.hardware.network.network import Network
from rp_bridge.hardware.network.tables import CompiledGate, all_rows, variable_tables


class Subcircuit(NamedTuple):
    free: int
    """How many of its wires have no driver. They come first."""
    drivers: tuple[tuple[CompiledGate, tuple[int, ...]], ...]

    @property
    def size(self) -> int:
        return self.free + len(self.drivers)

    def simulate(self, leaves: Sequence[int], ones: int) -> list[int]:
        """The values of all its wires, given those of the leaves."""
        values = [*leaves, *[0] * (self.free - len(leaves))]
        for function, pins in self.drivers:
            values.append(function.evaluate(values, pins, ones))
        return values

    def truth_tables(self, leaves: int) -> list[int]:
        return self.simulate(variable_tables(leaves), all_rows(leaves))


def between(
    network: Network, roots: Iterable[int], leaves: Sequence[int]
) -> tuple[Subcircuit, list[int]]:
    """With its wires: the leaves, those that are read but make no difference, and the driven."""
    pins, fanins, is_trivial = network.pins, network.fanins, network.is_trivial
    inside: set[int] = set()
    seen = set(leaves)
    stack = list(roots)
    while stack:
        wire = stack.pop()
        if wire not in seen:
            seen.add(wire)
            inside.add(wire)
            if fanins[wire] is not pins[wire]:
                stack += [pin for pin in pins[wire] if is_trivial[pin]]
            if not is_trivial[wire]:
                stack += fanins[wire]
    driven = sorted(inside)
    idle = [pin for wire in driven for pin in pins[wire] if pin not in seen]
    wires = [*leaves, *dict.fromkeys(idle), *driven]
    local = {wire: number for number, wire in enumerate(wires)}.__getitem__
    drivers = tuple([(network.functions[wire], tuple(map(local, pins[wire]))) for wire in driven])
    return Subcircuit(len(wires) - len(driven), drivers), wires


def cell_between(
    network: Network, roots: Sequence[int], leaves: Sequence[int]
) -> tuple[Subcircuit, list[int]]:
    """`between` for sorted roots. It is quick if they read just the leaves, in that order."""
    pins, functions = tuple(leaves), []
    for root in roots:
        if network.fanins[root] is not network.pins[root] or network.pins[root] != pins:
            return between(network, roots, leaves)
        functions.append(network.functions[root])
    return _cell(len(pins), *functions), [*pins, *roots]


@cache
def _cell(pins: int, *functions: CompiledGate) -> Subcircuit:
    return Subcircuit(pins, tuple((function, tuple(range(pins))) for function in functions))


def growing_windows(network: Network, roots: Iterable[int], largest: int) -> Iterator[list[int]]:
    """The leaves of ever larger windows. Each grows where it gains the fewest leaves."""
    fanins, levels, input_bits = network.fanins, network.levels, network.input_bits
    leaves = set(roots)
    seen = set(leaves)
    for size in range(budgets.WINDOW_STEP, largest + 1, budgets.WINDOW_STEP):
        before = len(seen), len(leaves)
        while len(seen) < budgets.WINDOW_GATES:
            choices = [
                (len([fanin for fanin in fanins[leaf] if fanin not in seen]), -levels[leaf], leaf)
                for leaf in leaves
                if leaf >= input_bits
            ]
            if not choices:
                break
            gained, _, leaf = min(choices)
            if len(leaves) + gained - 1 > size:
                break
            leaves.remove(leaf)
            leaves.update(fanin for fanin in fanins[leaf] if fanin not in seen)
            seen.update(fanins[leaf])
        if before != (len(seen), len(leaves)) and len(leaves) <= size:
            yield sorted(leaves)


def windows_of_a_pair(
    network: Network, first: Iterable[int], second: Iterable[int]
) -> Iterator[list[int]]:
    """The leaves of ever larger windows under two words. The first ends where their cones meet."""
    sides = dict.fromkeys(first, 1)
    for wire in second:
        sides[wire] = sides.get(wire, 0) | 2
    queue, size = sorted(-wire for wire in sides), 0
    limit, stops_where_shared = budgets.PAIR_WINDOW, True
    while True:
        leaves = []
        while queue:
            wire = -heapq.heappop(queue)
            is_shared = stops_where_shared and sides[wire] == 3 and not network.is_trivial[wire]
            if wire < network.input_bits or (is_shared or size >= limit) and network.pins[wire]:
                leaves.append(wire)
                continue
            size += 1
            for pin in network.pins[wire]:
                if pin not in sides:
                    heapq.heappush(queue, -pin)
                sides[pin] = sides.get(pin, 0) | sides[wire]
        yield leaves
        if size >= budgets.PAIR_WINDOW or max(leaves, default=0) < network.input_bits:
            return
        queue = [-wire for wire in leaves]
        limit, stops_where_shared = min(8 * size + 8, budgets.PAIR_WINDOW), False


def private_window(network: Network, root: int, kept: Container[int]) -> list[int]:
    """The leaves of a few gates under the root: those that only it needs, or that cost no leaf."""
    fanins, leaves, owned = network.fanins, set(network.fanins[root]), {root}
    for _ in range(budgets.WINDOW_GATES):
        for leaf in sorted(leaves, reverse=True):
            if leaf < network.input_bits or leaf in kept:
                continue
            wider = leaves - {leaf} | set(fanins[leaf])
            is_private = not network.is_parity[leaf] and owned.issuperset(network.readers(leaf))
            if len(wider) < len(leaves) or is_private and len(wider) <= budgets.PRIVATE_LEAVES:
                leaves = wider
                owned |= {leaf} if is_private else set()
                break
        else:
            break
    return sorted(leaves)
