"""Counts the work of a proof, and says when it must stop."""

from rp_engine.budgets import Allowance
from rp_engine.settings import Settings
from rp_engine.wire.oracle import Oracle

TRIES_PER_STEP = 16
TICK_MASK = 0xFFF
# One strategy may use up the step limit where the next would need few steps. So the later ones
# together may pass the limit by this part of it.
RESERVE_PART = 10
LARGEST_BUDGET = 1 << 40


def steps_left(limit: int, spent: int) -> int:
    return min(limit, limit + limit // RESERVE_PART - spent)


class Budget:
    def __init__(self, settings: Settings, oracle: Oracle) -> None:
        self.step_limit = min(settings.step_limit, LARGEST_BUDGET)
        self.steps_allowed = steps_left(self.step_limit, settings.steps_spent)
        self.effort = float(min(settings.effort, 1 << 20))
        self.oracle = oracle
        self.applications = 0
        # Names the limit that was reached. Any part may set it, and every loop of the rewriter
        # then returns at once: an exception would build a traceback a million calls long.
        self.stopped: str | None = None
        # The searches that gave up before they had tried everything, each with its budget.
        self.exhausted: dict[str, str] = {}

    def size(self, allowance: Allowance) -> int:
        return max(1, int(allowance.size * self.effort + 0.5))

    def allows(self, used: int, allowance: Allowance) -> bool:
        """Whether a search is within its budget. If not, the report of a failure will say so."""
        if used <= self.size(allowance):
            return True
        self.give_up(allowance)
        return False

    def give_up(self, allowance: Allowance) -> None:
        self.exhausted[allowance.search] = f"{self.size(allowance):,} {allowance.unit}"

    def steps_taken(self, tries: int) -> int:
        return max(self.applications, tries // TRIES_PER_STEP)

    def tick(self) -> None:
        """Lets a long proof be interrupted, and report its progress."""
        self.oracle.tick(self.applications)

    def check_tries(self, tries: int) -> None:
        if tries & TICK_MASK == 0:
            self.tick()
            if tries // TRIES_PER_STEP > self.steps_allowed:
                self.stopped = (
                    f"Rules were tried over {TRIES_PER_STEP} times the step limit, "
                    f"{self.step_limit:,}. :STEP-LIMIT raises it."
                )

    def count_application(self) -> None:
        self.applications += 1
        if self.applications > self.steps_allowed:
            self.stopped = (
                f"The step limit of {self.step_limit:,} was reached. :STEP-LIMIT raises it."
            )
