"""The speed targets, each measured beside RP-Rewriter in the same run."""

import statistics
from contextlib import ExitStack
from dataclasses import dataclass

from tests.benchmarks.installations import INSTALLATIONS
from tests.benchmarks.jobs import HORNER
from tests.benchmarks.table import REPEATED_SECONDS, Figures, Table
from tests.benchmarks.tools import BUILT_IN, OURS, PEER, TRUSTED, Run, Tool

FUNCTIONS, RULES_EACH, THEOREMS = 100, 20, 500


@dataclass
class Synthetic:
    """A goal of tests/cases/workloads.lisp."""

    name: str

    def prepare(self, tool: Tool) -> None:
        tool.ready_for_workloads()

    def run(self, tool: Tool, size: int) -> Run:
        return tool.workload(self.name, size)


def many_theorems(table: Table) -> None:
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
    with ExitStack() as stack:
        tools = [stack.enter_context(Tool(name, table.limit)) for name in (*INSTALLATIONS, PEER)]
        for tool in tools:
            tool.include()
            tool.define(rules)
            tool.theorems(["(equal a a)"])
        times = [[tool.theorems(goals) for tool in tools] for _ in range(3)]
    medians = map(statistics.median, zip(*times, strict=True))
    table.add("many theorems", {t.name: Figures(s) for t, s in zip(tools, medians, strict=True)})


def start_up(table: Table) -> None:
    times: dict[str, list[float]] = {name: [] for name in (*INSTALLATIONS, PEER)}
    for _ in range(table.repeats):
        for name, found in times.items():
            if not found or found[0] < REPEATED_SECONDS:
                with Tool(name, table.limit) as tool:
                    found.append(tool.include() + tool.theorems(["(equal (car (cons a b)) a)"]))
    table.add("start-up", {name: Figures(statistics.median(t)) for name, t in times.items()})


def measure_targets(repeats: int, limit: float) -> dict[str, object]:
    table = Table(repeats, limit)
    table.measure(Synthetic("tree"), 15, OURS)
    table.measure(Synthetic("tree"), 18, OURS, TRUSTED, PEER, BUILT_IN)
    table.measure(Synthetic("ladder"), 22, OURS, PEER, BUILT_IN)
    table.measure(Synthetic("ladder"), 500, OURS)
    table.measure(Synthetic("ladder"), 5000, OURS)
    table.measure(Synthetic("wires"), 30_000, OURS, PEER)
    table.measure(Synthetic("wires"), 300_000, OURS)
    table.measure(HORNER, 770, OURS, PEER)
    many_theorems(table)
    start_up(table)
    table.against_peer("tree 18", 1.2)
    table.against_peer("tree 18", 1.0, tool=TRUSTED)
    table.against_peer("tree 18", 1.5, of="megabytes")
    table.against_peer("ladder 22", 0.01)
    table.against_peer("wires 30000", 1.0)
    table.against_peer("horner 770", 1.0)
    table.growth("tree 15", "tree 18", 8)
    table.growth("ladder 500", "ladder 5000", 10)
    table.growth("wires 30000", "wires 300000", 10)
    table.against_peer("many theorems", 1.0)
    table.against_peer("start-up", 1.0)
    return table.summary()
