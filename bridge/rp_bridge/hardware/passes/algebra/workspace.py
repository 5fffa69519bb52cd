"""What the parts of the algebra share while they work on one obligation."""

from functools import cached_property

from rp_bridge.hardware import budgets
from rp_bridge.hardware.budgets import PassBudget
from rp_bridge.hardware.network.obligation import Obligation, PolynomialEquation, Suspect
from rp_bridge.hardware.network.simulation import Simulation
from rp_bridge.hardware.passes.algebra.operands import Operands
from rp_bridge.hardware.search import Search


class Workspace:
    def __init__(
        self,
        obligation: Obligation[PolynomialEquation],
        search: Search,
        samples: Simulation | None = None,
    ) -> None:
        self.network = obligation.network
        self.goal = obligation.goal
        self.search = search
        self.given_samples = samples
        self.suspects: list[Suspect] = []
        self.failed_words: list[dict[int, int]] = []
        # Of all substitutions together.
        self.terms_left = self.limit(budgets.SUBSTITUTED_TERMS)

    def limit(self, budget: PassBudget) -> int:
        return self.search.limit(budget, len(self.network))

    @cached_property
    def samples(self) -> Simulation:
        return self.given_samples or Simulation.at_random(self.network, budgets.GUESSING_CASES)

    @cached_property
    def operands(self) -> Operands:
        return Operands(self.network, self.goal.polynomial())
