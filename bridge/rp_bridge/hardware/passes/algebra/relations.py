"""Finds pairs of wires that never take some pair of values, such as a sum and its carry.

The product of such a pair is linear in the two. Simulation proposes it, and the truth table of a
window around them decides.
"""

from typing import NamedTuple

from rp_bridge.hardware import budgets
from rp_bridge.hardware.network.polynomial import Polynomial
from rp_bridge.hardware.network.subcircuit import Subcircuit, between, growing_windows
from rp_bridge.hardware.network.tables import all_rows
from rp_bridge.hardware.passes.algebra.expansions import Expansion
from rp_bridge.hardware.passes.algebra.workspace import Workspace


class _Exclusion(NamedTuple):
    subcircuit: Subcircuit
    wires: list[int]
    values: tuple[bool, bool]


class Relations:
    def __init__(self, space: Workspace) -> None:
        self._space = space
        self._exclusions: dict[tuple[int, int], _Exclusion | None] = {}
        self._expansions: dict[tuple[object, ...], Expansion] = {}

    def product(self, x: int, y: int, inverted: set[int]) -> tuple[Expansion, list[int]] | None:
        """The product's linear form, and the wires of its subcircuit."""
        pair = (x, y) if x < y else (y, x)
        if pair not in self._exclusions:
            self._exclusions[pair] = self.exclusion(*pair)
        found = self._exclusions[pair]
        if found is None:
            return None
        first, second = local = tuple(map(found.wires.index, pair))
        flipped = tuple(n for n, wire in zip(local, pair, strict=True) if wire in inverted)
        values = tuple(v != (wire in inverted) for v, wire in zip(found.values, pair, strict=True))
        forms: dict[tuple[bool, ...], Polynomial] = {
            (True, True): {},
            (True, False): {(first,): 1},
            (False, True): {(second,): 1},
            (False, False): {(first,): 1, (second,): 1, (): -1},
        }
        new = Expansion(found.subcircuit, flipped, local, forms[values])
        key = found.subcircuit, flipped, local, values
        return self._expansions.setdefault(key, new), found.wires

    def exclusion(self, x: int, y: int) -> _Exclusion | None:
        samples, network = self._space.samples, self._space.network
        unseen = _missing(samples.values[x], samples.values[y], samples.ones)
        for leaves in growing_windows(network, [x, y], budgets.RELATION_LEAVES) if unseen else ():
            subcircuit, wires = between(network, [x, y], leaves)
            tables = subcircuit.truth_tables(len(leaves))
            pair = tables[wires.index(x)], tables[wires.index(y)]
            for values in _missing(*pair, all_rows(len(leaves))):
                return _Exclusion(subcircuit, wires, values)
        return None


def _missing(x: int, y: int, ones: int) -> list[tuple[bool, bool]]:
    both = x & y
    seen = {(True, True): both, (True, False): x ^ both, (False, True): y ^ both}
    seen[False, False] = ones ^ (x | y)
    return [values for values, cases in seen.items() if not cases]
