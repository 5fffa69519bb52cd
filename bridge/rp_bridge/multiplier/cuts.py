"""Finds where an adder cell may begin: the sets of wires of which a wire is the XOR."""

from functools import reduce
from operator import xor
from typing import TypeAlias

from rp_bridge.multiplier.circuit import is_parity
from rp_bridge.multiplier.logic import Logic, truth_tables
from rp_bridge.multiplier.samples import Samples

Cut: TypeAlias = frozenset[int]

_SMALL = 3
_SMALL_CUTS_KEPT = 16
_MAX_CUTS = 300


class Cuts:
    def __init__(self, logic: Logic, samples: Samples | None) -> None:
        self._samples = samples
        self._logic = logic
        self._small: dict[int, list[Cut]] = {}
        self._small_parities: dict[int, list[Cut]] = {}

    def parities(self, wire: int, max_size: int) -> list[Cut]:
        """The cuts of the wire's XOR tree, smallest first."""
        found = list(self._nearest_parities(wire))
        seen = set(found)
        for cut in found:
            if len(found) > _MAX_CUTS:
                break
            for leaf in cut if len(cut) < max_size else ():
                for below in self._nearest_parities(leaf):
                    wider = cut - {leaf} | below
                    if len(wider) <= max_size and wider not in seen:
                        seen.add(wider)
                        found.append(wider)
        return sorted(found, key=len)

    def _nearest_parities(self, wire: int) -> list[Cut]:
        if wire not in self._small_parities:
            if self._logic.is_parity[wire]:
                cuts = [frozenset(self._logic.fanins[wire])]
            else:
                cuts = [cut for cut in self._small_cuts(wire) if self._is_parity(wire, cut)]
            self._small_parities[wire] = cuts
        return self._small_parities[wire]

    def _is_parity(self, wire: int, cut: Cut) -> bool:
        if len(cut) < 2:
            return False
        if self._samples is not None:  # This only saves time.
            values = self._samples.values
            if reduce(xor, map(values.__getitem__, cut), values[wire]) not in (
                0,
                self._samples.ones,
            ):
                return False
        shape, wires = self._logic.shape([wire], sorted(cut))
        return is_parity(truth_tables(shape, len(cut))[wires.index(wire)], len(cut))

    def _ends_cuts(self, wire: int) -> bool:
        """An input does, and so does a full adder that is a cell of its own."""
        logic = self._logic
        if wire < logic.circuit.input_bits:
            return True
        return len(logic.fanins[wire]) >= _SMALL and len(logic.cell_outputs(wire)) > 1

    def _small_cuts(self, root: int) -> list[Cut]:
        small, fanins = self._small, self._logic.fanins
        stack = [root]
        while stack:
            wire = stack[-1]
            if wire not in small and self._ends_cuts(wire):
                small[wire] = []
            if wire in small:
                stack.pop()
            elif missing := [fanin for fanin in fanins[wire] if fanin not in small]:
                stack += missing
            else:
                cuts: list[Cut] = [frozenset()]
                for fanin in fanins[wire]:
                    choices = [frozenset([fanin]), *small[fanin]]
                    unions = dict.fromkeys(cut | choice for cut in cuts for choice in choices)
                    cuts = [cut for cut in unions if len(cut) <= _SMALL]
                small[wire] = sorted(cuts, key=len)[:_SMALL_CUTS_KEPT]
        return small[root]
