"""SAT sweeping: simulation proposes wires that are equal, and the solver proves each pair in turn.

A pair that is proved makes the wires above it easy. A pair that is refuted gives new cases, which
tell other wires apart too. After Mishchenko and others, "FRAIGs" (2005).
"""

import random
from collections.abc import Iterable, Sequence

from rp_bridge.hardware import budgets
from rp_bridge.hardware.network.network import Literal, wire_of
from rp_bridge.hardware.network.trials import Trials
from rp_bridge.hardware.passes.sat.lemmas import miter
from rp_bridge.hardware.passes.sat.solver import CircuitSolver
from rp_bridge.hardware.search import Search


def equal_wires(solver: CircuitSolver, wires: Iterable[int], search: Search) -> dict[int, Literal]:
    """The earlier literal, or the constant, that each of those wires is proved to be."""
    with search.running("SAT sweeping", "conflicts"):
        return _Sweeper(solver, sorted(wires), search).run()


class _Sweeper:
    def __init__(self, solver: CircuitSolver, wires: Sequence[int], search: Search) -> None:
        self._solver, self._network, self._search = solver, solver.network, search
        self._wires = wires
        self._region = [
            (wire, None if wire in solver.cut_points else solver.obligation.driver(wire))
            for wire in sorted(solver.variables)
        ]
        self._chance = random.Random(0)
        trials = Trials(solver.obligation, most=budgets.SWEPT_CASES)
        values, cases = trials.simulation.values, self._valid(trials.simulation.values)
        cases &= trials.simulation.ones
        # A wire and its complement have one signature, which is 0 for a constant.
        self._is_inverse = {wire: bool(values[wire] & cases & -cases) for wire in wires}
        self._signatures = dict.fromkeys(wires, 0)
        self._firsts: dict[int, Literal] = {0: self._network.zero}
        self._distinguish(values, cases)

    def _valid(self, values: Sequence[int]) -> int:
        """The cases in which the facts hold."""
        cases = -1
        for clause in (clause for fact in self._solver.facts for clause in fact.clauses):
            satisfied = 0
            for literal in clause:
                satisfied |= values[literal] if literal >= 0 else ~values[~literal]
            cases &= satisfied
        return cases

    def _distinguish(self, values: Sequence[int], cases: int) -> None:
        for wire, old in self._signatures.items():
            new = (~values[wire] if self._is_inverse[wire] else values[wire]) & cases
            self._signatures[wire] = hash((old, new)) if old or new else 0
        firsts = [first for first in self._firsts.values() if wire_of(first) in self._signatures]
        self._firsts = {self._signatures[wire_of(first)]: first for first in reversed(firsts)}
        self._firsts[0] = self._network.zero

    def _refine(self) -> None:
        """By the model, and by cases that differ from it in one leaf."""
        ones, values = (2 << budgets.NEIGHBOURING_CASES) - 1, [0] * len(self._network)
        leaves = [wire for wire, driver in self._region if driver is None]
        for wire in leaves:
            values[wire] = ones * bool(self._solver.model(wire))
        for case in range(budgets.NEIGHBOURING_CASES if leaves else 0):
            values[self._chance.choice(leaves)] ^= 2 << case
        for wire, driver in self._region:
            if driver:
                values[wire] = driver[0].evaluate(values, driver[1], ones)
        self._distinguish(values, self._valid(values) & ones)

    def run(self) -> dict[int, Literal]:
        network, found, failures = self._network, {}, 0
        conflicts = self._search.limit(budgets.PAIR_CONFLICTS)
        for wire in self._wires:
            own, refuted = ~wire if self._is_inverse[wire] else wire, set()
            while (first := self._firsts.setdefault(self._signatures[wire], own)) not in refuted:
                if first == own:
                    break
                literal = first if own >= 0 else network.one if first == network.zero else ~first
                answer = self._solver.can_be_true(miter(network, wire, literal), conflicts)
                refuted.add(first)
                if answer:
                    self._refine()
                elif answer is False:
                    found[wire] = literal
                elif (failures := failures + 1) > budgets.FAILED_PAIRS * self._search.effort:
                    return found
        return found
