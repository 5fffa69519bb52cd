"""The speed targets, each measured beside RP-Rewriter in the same run."""

import math
import statistics
from contextlib import ExitStack
from dataclasses import asdict, dataclass, field

from tests.benchmarks.tools import BUILT_IN, OURS, PEER, TRUSTED, Tool

FUNCTIONS, RULES_EACH, THEOREMS = 100, 20, 500


@dataclass
class Figures:
    seconds: float | None
    megabytes: float | None = None
    failure: str = ""
    phases: dict[str, float] = field(default_factory=dict)

    def __str__(self) -> str:
        memory = f", {self.megabytes:,.0f} MB" if self.megabytes else ""
        return self.failure or f"{self.seconds:.3f} s{memory}"


class Table:
    def __init__(self, repeats: int, limit: float) -> None:
        self.repeats = repeats
        self.limit = limit
        self.rows: dict[str, dict[str, Figures]] = {}
        self.targets: list[dict[str, object]] = []

    def measure(self, name: str, size: int, *tools: str) -> None:
        """The tools take turns, so that a slow spell of the machine falls on all of them."""
        with ExitStack() as stack:
            opened = [stack.enter_context(Tool(tool, self.limit)) for tool in tools]
            runs = {tool: [tool.ready_for_workloads().workload(name, size)] for tool in opened}
            peaks = {t: t.peak_megabytes() for t in opened if runs[t][0].seconds is not None}
            for _ in range(self.repeats - 1):
                for tool in opened:
                    if runs[tool][-1].seconds is not None and tool.name != BUILT_IN:
                        runs[tool].append(tool.workload(name, size))
        row = {}
        for tool, found in runs.items():
            if found[-1].seconds is None:
                row[tool.name] = Figures(None, failure=found[-1].failure)
            else:
                median = sorted(found, key=lambda run: run.seconds)[len(found) // 2]
                row[tool.name] = Figures(median.seconds, peaks[tool], phases=median.phases)
        self.add(f"{name} {size}", row)

    def add(self, label: str, row: dict[str, Figures]) -> None:
        self.rows[label] = row
        print(label)
        for tool, figures in row.items():
            phases = ", ".join(f"{name} {seconds:.3f}" for name, seconds in figures.phases.items())
            print(f"  {tool:20}{figures!s:24}{phases}", flush=True)

    def many_theorems(self) -> None:
        rules = "".join(
            f"(defund f{n} (k x) (cons k x))"
            + "".join(
                f"(rpb::def-rp-rule f{n}-{k} (equal (f{n} {k} x) (cons {k} x))"
                f' :hints (("Goal" :in-theory \'(f{n}))))'
                for k in range(RULES_EACH)
            )
            for n in range(FUNCTIONS)
        )
        goals = []
        for n in range(THEOREMS):
            inner, outer = n % RULES_EACH, n // RULES_EACH % RULES_EACH
            left = f"(f{n % FUNCTIONS} {outer} (f{7 * n % FUNCTIONS} {inner} a))"
            goals.append(f"(equal {left} (cons {outer} (cons {inner} a)))")
        with Tool(OURS, self.limit) as ours, Tool(PEER, self.limit) as peer:
            for tool in (ours, peer):
                tool.include()
                tool.define(rules)
                tool.theorems(["(equal a a)"])
            times = [[tool.theorems(goals) for tool in (ours, peer)] for _ in range(3)]
        medians = map(statistics.median, zip(*times, strict=True))
        self.add("many theorems", dict(zip((OURS, PEER), map(Figures, medians), strict=True)))

    def start_up(self) -> None:
        times: dict[str, list[float]] = {OURS: [], PEER: []}
        for _ in range(self.repeats):
            for name, found in times.items():
                with Tool(name, self.limit) as tool:
                    found.append(tool.include() + tool.theorems(["(equal (car (cons a b)) a)"]))
        self.add("start-up", {name: Figures(statistics.median(t)) for name, t in times.items()})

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


def measure_targets(repeats: int, limit: float) -> dict[str, object]:
    table = Table(repeats, limit)
    table.measure("tree", 15, OURS)
    table.measure("tree", 18, OURS, TRUSTED, PEER, BUILT_IN)
    table.measure("ladder", 22, OURS, PEER, BUILT_IN)
    table.measure("ladder", 500, OURS)
    table.measure("ladder", 5000, OURS)
    table.measure("wires", 30_000, OURS, PEER)
    table.measure("wires", 300_000, OURS)
    table.many_theorems()
    table.start_up()
    table.against_peer("tree 18", 1.5)
    table.against_peer("tree 18", 1.0, tool=TRUSTED)
    table.against_peer("tree 18", 1.5, of="megabytes")
    table.against_peer("ladder 22", 0.01)
    table.against_peer("wires 30000", 3.0)
    table.growth("tree 15", "tree 18", 8)
    table.growth("ladder 500", "ladder 5000", 10)
    table.growth("wires 30000", "wires 300000", 10)
    table.against_peer("many theorems", 1.0)
    table.against_peer("start-up", 1.0)
    print(f"\n{'target':66}{'measured':>10}{'at most':>9}")
    for row in table.targets:
        ratio = "none" if row["ratio"] is None else f"{row['ratio']:.3g}"
        print(
            f"{row['target']:66}{ratio:>10}{row['at most']:>9}  {'met' if row['met'] else 'MISSED'}"
        )
    rows = {label: {t: asdict(f) for t, f in row.items()} for label, row in table.rows.items()}
    return {"rows": rows, "targets": table.targets}
