"""Finds where an adder cell may begin: the sets of wires of which a wire is the XOR."""

from functools import reduce
from operator import xor
from typing import TypeAlias

from rp_bridge.hardware import budgets
from rp_bridge.hardware.network.network import Network
from rp_bridge.hardware.network.simulation import Simulation
from rp_bridge.hardware.network.subcircuit import between
from rp_bridge.hardware.network.tables import is_parity

Cut: TypeAlias = frozenset[int]


class Cuts:
    def __init__(self, network: Network, samples: Simulation | None) -> None:
        self._samples = samples
        self._network = network
        self._small: dict[int, list[Cut]] = {}
        self._small_parities: dict[int, list[Cut]] = {}

    def parities(self, wire: int, max_size: int) -> list[Cut]:
        """The cuts of the wire's XOR tree, smallest first."""
        found = list(self._nearest_parities(wire))
        seen = set(found)
        for cut in found:
            if len(found) > budgets.PARITY_CUTS:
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
            if self._network.is_parity[wire]:
                cuts = [frozenset(self._network.fanins[wire])]
            else:
                cuts = [cut for cut in self._small_cuts(wire) if self._is_parity(wire, cut)]
            self._small_parities[wire] = cuts
        return self._small_parities[wire]

    def _is_parity(self, wire: int, cut: Cut) -> bool:
        if len(cut) < 2:
            return False
        if self._samples is not None:  # This only saves time.
            values = self._samples.values
            if self._samples.either_way(reduce(xor, map(values.__getitem__, cut), values[wire])):
                return False
        subcircuit, wires = between(self._network, [wire], sorted(cut))
        return is_parity(subcircuit.truth_tables(len(cut))[wires.index(wire)], len(cut))

    def _ends_cuts(self, wire: int) -> bool:
        """An input does, and so does a full adder that is a cell of its own."""
        network = self._network
        is_wide = len(network.fanins[wire]) >= budgets.CELL_SIZES[0]
        return wire < network.input_bits or is_wide and len(network.cell_outputs(wire)) > 1

    def _small_cuts(self, root: int) -> list[Cut]:
        small, fanins = self._small, self._network.fanins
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
                    cuts = [cut for cut in unions if len(cut) <= budgets.CELL_SIZES[0]]
                small[wire] = sorted(cuts, key=len)[: budgets.SMALL_CUTS]
        return small[root]
