"""Rows of figures for several tools, and the targets that they meet or miss."""

import math
from collections.abc import Sequence
from contextlib import ExitStack
from dataclasses import asdict, dataclass, field, replace
from typing import Protocol

from tests.benchmarks.installations import BASELINE, INSTALLATIONS, OURS
from tests.benchmarks.tools import BUILT_IN, PEER, Run, Tool

# A peer that takes longer is so far behind that one run shows it.
REPEATED_SECONDS = 5


@dataclass
class Figures:
    seconds: float | None
    megabytes: float | None = None
    failure: str = ""
    phases: dict[str, float] = field(default_factory=dict)

    def __str__(self) -> str:
        memory = f", {self.megabytes:,.0f} MB" if self.megabytes else ""
        return self.failure or f"{self.seconds:.3f} s{memory}"


def median(runs: Sequence[Run | Figures]) -> Figures:
    """Or the first failure."""
    failed = [run for run in runs if run.seconds is None]
    run = failed[0] if failed else sorted(runs, key=lambda run: run.seconds)[len(runs) // 2]
    return Figures(run.seconds, failure=run.failure, phases=run.phases)


class Workload(Protocol):
    name: str

    def prepare(self, tool: Tool) -> None: ...

    def run(self, tool: Tool, size: int) -> Run: ...


class Table:
    def __init__(self, repeats: int, limit: float) -> None:
        self.repeats = repeats
        self.limit = limit
        self.rows: dict[str, dict[str, Figures]] = {}
        self.targets: list[dict[str, object]] = []

    def measure(self, workload: Workload, size: int, *tools: str) -> None:
        """The tools take turns, so that a slow spell of the machine falls on all of them."""
        tools = (*tools, *(name for name in INSTALLATIONS if name not in tools))
        with ExitStack() as stack:
            opened = [stack.enter_context(Tool(tool, self.limit)) for tool in tools]
            for tool in opened:
                workload.prepare(tool)
            runs = {tool: [workload.run(tool, size)] for tool in opened}
            peaks = {t: t.peak_megabytes() for t in opened if runs[t][0].seconds is not None}
            for _ in range(self.repeats - 1):
                for tool in opened:
                    seconds = runs[tool][-1].seconds
                    is_repeated = seconds and (tool.is_ours or seconds < REPEATED_SECONDS)
                    if is_repeated and tool.name != BUILT_IN:
                        runs[tool].append(workload.run(tool, size))
        row = {t.name: replace(median(found), megabytes=peaks.get(t)) for t, found in runs.items()}
        self.add(f"{workload.name} {size}", row)

    def add(self, label: str, row: dict[str, Figures]) -> None:
        self.rows[label] = row
        print(label)
        for tool, figures in row.items():
            phases = ", ".join(f"{name} {seconds:.3f}" for name, seconds in figures.phases.items())
            print(f"  {tool:20}{figures!s:24}{phases}", flush=True)
        if BASELINE in row and row[OURS].seconds and row[BASELINE].seconds:
            print(f"  {'over the baseline':20}{row[OURS].seconds / row[BASELINE].seconds:.2f}")

    def ratio(self, row: str, over: str, of: str = OURS) -> float | None:
        """Of two tools in one row."""
        above, below = (self.rows[row][name].seconds for name in (of, over))
        return above and below and above / below

    def target(self, label: str, ratio: float | None, most: float) -> None:
        met = ratio is not None and ratio <= most
        self.targets.append({"target": label, "ratio": ratio, "at most": most, "met": met})

    def against_peer(self, row: str, most: float, tool: str = OURS, of: str = "seconds") -> None:
        ours, theirs = (getattr(self.rows[row][name], of) for name in (tool, PEER))
        label = f"{row}: {'time' if of == 'seconds' else 'memory'} of {tool} / {PEER}"
        if of == "seconds" and self.rows[row][PEER].failure.startswith("over"):
            label, theirs = f"{label}'s time limit", self.limit
        self.target(label, ours and theirs and ours / theirs, most)

    def growth(self, small: str, large: str, factor: float) -> None:
        """The cost of ten times the nodes, from two sizes that differ by `factor`."""
        for of, word in (("seconds", "time"), ("megabytes", "memory")):
            before, after = (getattr(self.rows[row][OURS], of) for row in (small, large))
            ratio = before and after and (after / before) ** (1 / math.log10(factor))
            self.target(f"{small} to {large}: {word} for ten times the nodes", ratio, 13)

    def summary(self) -> dict[str, object]:
        if self.targets:
            print(f"\n{'target':72}{'measured':>10}{'at most':>9}")
        for row in self.targets:
            ratio = "none" if row["ratio"] is None else f"{row['ratio']:.3g}"
            verdict = "met" if row["met"] else "MISSED"
            print(f"{row['target']:72}{ratio:>10}{row['at most']:>9}  {verdict}")
        rows = {label: {t: asdict(f) for t, f in row.items()} for label, row in self.rows.items()}
        return {"rows": rows, "targets": self.targets}
