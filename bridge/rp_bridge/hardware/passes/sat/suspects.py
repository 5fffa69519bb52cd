"""Looks for inputs on which what the algebra could not cancel is not zero.

Such a fault may show on one input in 2^64.
"""

from collections.abc import Iterator
from functools import partial, reduce
from typing import Any

from rp_bridge.hardware import budgets
from rp_bridge.hardware.network.obligation import Obligation
from rp_bridge.hardware.network.simulation import Case
from rp_bridge.hardware.network.words import add_sum
from rp_bridge.hardware.passes.sat.solver import CircuitSolver
from rp_bridge.hardware.search import Search


def suspect_cases(obligation: Obligation[Any], search: Search) -> Iterator[list[Case]]:
    """A batch for each suspect that is refuted."""
    network = obligation.network
    for number, suspect in enumerate(obligation.suspects):
        digits = map(network.wire_for, add_sum(network, suspect.terms, suspect.bits))
        is_wrong = reduce(partial(network.add, "or"), digits)
        # Each suspect gets less than the one before, which is the likelier.
        conflicts = search.limit(budgets.SUSPECT_CONFLICTS) // ((number + 1) * (number + 2))
        with CircuitSolver(obligation, search) as solver:
            if solver.can_be_true(is_wrong, conflicts):
                yield solver.cases()
