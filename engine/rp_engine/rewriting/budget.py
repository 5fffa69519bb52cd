"""Counts the work of a proof, and says when it must stop."""

from rp_engine.settings import Settings
from rp_engine.wire.oracle import Oracle

TRIES_PER_STEP = 16
TICK_MASK = 0xFFF


class Budget:
    def __init__(self, settings: Settings, oracle: Oracle) -> None:
        self.step_limit = min(settings.step_limit, 1 << 62)
        self.effort = min(settings.effort, 1 << 20)
        self.oracle = oracle
        self.applications = 0
        # Names the limit that was reached. Any part may set it, and every loop of the rewriter
        # then returns at once: an exception would build a traceback a million calls long.
        self.stopped: str | None = None
        # The searches that gave up before they had tried everything, each with its budget.
        self.exhausted: dict[str, str] = {}

    def allows(self, used: int, budget: int, search: str, unit: str) -> bool:
        """Whether a search is within its budget. If not, the report of a failure will say so."""
        if used > budget * self.effort:
            self.exhausted[search] = f"{budget * self.effort:,} {unit}"
        return used <= budget * self.effort

    def tick(self) -> None:
        """Lets a long proof be interrupted, and report its progress."""
        self.oracle.tick(self.applications)

    def check_tries(self, tries: int) -> None:
        if tries & TICK_MASK == 0:
            self.tick()
            if tries // TRIES_PER_STEP > self.step_limit:
                self.stopped = (
                    f"Rules were tried over {TRIES_PER_STEP} times the step limit, "
                    f"{self.step_limit:,}. :STEP-LIMIT raises it."
                )

    def count_application(self) -> None:
        self.applications += 1
        if self.applications > self.step_limit:
            self.stopped = (
                f"The step limit of {self.step_limit:,} was reached. :STEP-LIMIT raises it."
            )
