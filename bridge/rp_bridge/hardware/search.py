"""What the passes of one search share: its budgets, its clock and its statistics."""

import math
import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass

from rp_bridge.hardware.budgets import PassBudget
from rp_bridge.hardware.network.obligation import Suspect

_TICK_SECONDS, _PROGRESS_SECONDS = 0.1, 5


class Stopped(Exception):
    """A pass can go no further. `wires` are where it stopped."""

    def __init__(
        self, reason: str, wires: Sequence[int] = (), suspects: Sequence[Suspect] = ()
    ) -> None:
        super().__init__(reason)
        self.wires = list(wires)
        self.suspects = list(suspects)
        self.pass_name = ""
        self.budget = ""
        """The one that it has used up, if any."""

    def lines(self) -> list[str]:
        budget = f" at its budget of {self.budget}" * bool(self.budget)
        return [f'The pass "{self.pass_name}" stopped{budget}:', f"{self}."]


@dataclass
class PassRecord:
    name: str
    unit: str
    runs: int = 0
    seconds: float = 0
    """Without those of the passes that it called."""
    count: int = 0
    result: str = ""

    def __str__(self) -> str:
        runs = f" in {self.runs:,} runs" * (self.runs > 1)
        count = f", {self.count:,} {self.unit}" * bool(self.unit)
        return f"{self.name}: {self.seconds:.2f} s{runs}{count}: {self.result}"


class Search:
    def __init__(
        self,
        effort: float = 1,
        say: Callable[[str], None] = lambda _: None,
        check_limits: Callable[[], None] = lambda: None,
    ) -> None:
        self.effort = effort
        self.shares: dict[PassBudget, float] = {}
        """Of the budgets that are not to be used in full."""
        self.records: dict[str, PassRecord] = {}
        self._say, self._check_limits = say, check_limits
        self._running: list[PassRecord] = []
        self._started = self._switched = self._ticked = self._said = time.monotonic()
        self._deadline, self._time_budget = math.inf, ""

    def limit(self, budget: PassBudget, wires: int = 0) -> int:
        share = self.effort * self.shares.get(budget, 1)
        return math.ceil(share * (budget.size + budget.per_wire * wires))

    def at_budget(self, reason: str, budget: PassBudget, wires: int = 0) -> Stopped:
        stop = Stopped(reason)
        stop.budget = f"{self.limit(budget, wires):,} {budget.unit}"
        return stop

    @contextmanager
    def timed(self, budget: PassBudget, wires: int = 0) -> Iterator[None]:
        """By processor time, so that a busy machine proves the same."""
        outer = self._deadline, self._time_budget
        own = time.process_time() + self.limit(budget, wires)
        self._deadline, self._time_budget = min(
            outer, (own, self.at_budget("", budget, wires).budget)
        )
        try:
            yield
        except Stopped as stop:
            stop.budget = self._time_budget if time.process_time() > own else stop.budget
            raise
        finally:
            self._deadline, self._time_budget = outer

    @contextmanager
    def running(self, name: str, unit: str = "") -> Iterator[PassRecord]:
        """The pass of that name. It may call others."""
        record = self.records.setdefault(name, PassRecord(name, unit))
        record.runs, record.result = record.runs + 1, "done"
        self._book_time()
        self._running.append(record)
        try:
            self.tick()
            yield record
        except Stopped as stop:
            stop.pass_name, record.result = stop.pass_name or name, "stopped"
            raise
        finally:
            self._book_time()
            self._running.pop()

    def _book_time(self) -> None:
        before, self._switched = self._switched, time.monotonic()
        for record in self._running[-1:]:
            record.seconds += self._switched - before

    def tick(self, count: int = 0) -> None:
        """A pass calls this in each long loop, with how many of its units it has done."""
        record, now = self._running[-1], time.monotonic()
        record.count += count
        if now - self._ticked > _TICK_SECONDS:
            self._check_limits()
            if time.process_time() > self._deadline:
                raise Stopped("it was still at work")
            self._ticked = now
            if now - self._said > _PROGRESS_SECONDS:
                self._said, done = now, f", {record.count:,} {record.unit}" * bool(record.unit)
                self._say(f"{now - self._started:.0f} s: {record.name}{done}")
