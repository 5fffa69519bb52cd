"""Time and memory against the depth of the tree, as in Figure 1 of the RP-Rewriter paper."""

from pathlib import Path

from matplotlib.figure import Figure

from tests.benchmarks.tools import BUILT_IN, OURS, PEER, Tool

DEPTHS = (8, 10, 12, 14, 15, 16, 17, 18)


def measure_depths(limit: float, picture: Path, host: str) -> dict[str, list[dict[str, float]]]:
    """Each tool goes through the depths in one ACL2, so its peak so far is that of the deepest."""
    curves: dict[str, list[dict[str, float]]] = {}
    for name in (BUILT_IN, PEER, OURS):
        points = curves[name] = []
        with Tool(name, limit) as tool:
            tool.ready_for_workloads()
            for depth in DEPTHS:
                seconds = tool.workload("tree", depth).seconds
                if seconds is None:
                    break
                points.append({"depth": depth, "seconds": seconds, "MB": tool.peak_megabytes()})
    figure = Figure(figsize=(9, 3.6), layout="constrained")
    figure.suptitle(f"The tree workload on {host}")
    time_axes, memory_axes = figure.subplots(1, 2)
    for name, points in curves.items():
        depths = [point["depth"] for point in points]
        time_axes.semilogy(depths, [point["seconds"] for point in points], "o-", label=name)
        memory_axes.plot(depths, [point["MB"] for point in points], "o-")
    time_axes.set(xlabel="depth", ylabel="seconds")
    memory_axes.set(xlabel="depth", ylabel="peak resident memory, MB", ylim=(0, None))
    time_axes.legend()
    figure.savefig(picture, dpi=90)
    print(f"\nThe plot of time and memory against depth is {picture}")
    return curves
