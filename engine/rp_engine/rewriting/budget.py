"""Counts the work of a proof, and says when it must stop."""

from rp_engine.wire.oracle import Oracle

TRIES_PER_STEP = 16
TICK_MASK = 0xFFF


class Budget:
    def __init__(self, step_limit: int, oracle: Oracle) -> None:
        self.step_limit = min(step_limit, 1 << 62)
        self.oracle = oracle
        self.applications = 0
        # Names the limit that was reached. Any part may set it, and every loop of the rewriter
        # then returns at once: an exception would build a traceback a million calls long.
        self.stopped: str | None = None

    def tick(self) -> None:
        """Lets a long proof be interrupted, and report its progress."""
        self.oracle.tick(self.applications)

    def check_tries(self, tries: int) -> None:
        if tries & TICK_MASK == 0:
            self.tick()
            if tries // TRIES_PER_STEP > self.step_limit:
                self.stopped = (
                    f"Rules were tried over {TRIES_PER_STEP} times the step limit, "
                    f"{self.step_limit:,}."
                )

    def count_application(self) -> None:
        self.applications += 1
        if self.applications > self.step_limit:
            self.stopped = f"The step limit of {self.step_limit:,} was reached."
