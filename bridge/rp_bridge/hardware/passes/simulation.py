"""Looks for a counterexample among corner cases and random ones."""

from collections.abc import Iterator

from rp_bridge.hardware import budgets
from rp_bridge.hardware.design.specification import parts
from rp_bridge.hardware.network.obligation import Obligation, WordEquation
from rp_bridge.hardware.network.simulation import Case
from rp_bridge.hardware.network.trials import Trials
from rp_bridge.hardware.search import Search


def simulate(obligation: Obligation[WordEquation], search: Search) -> Iterator[list[Case]]:
    size = 1 + len(parts(obligation.goal.claim))
    room = max(budgets.FEWEST_CASES, budgets.SIMULATED_PARTS // size)
    room = min(room, budgets.SPLIT_CASES) if obligation.assumed else room
    trials = Trials(obligation, most=min(room, search.limit(budgets.SIMULATED_CASES)))
    search.tick(len(trials.cases))
    if failing := trials.failing(obligation.goal):
        yield failing
