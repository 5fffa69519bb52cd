"""What side conditions and fast alists are worth: the same goal with each turned off."""

import statistics

from tests.benchmarks.tools import OURS, Tool

# Without side conditions, the hypotheses need a rule to backchain with.
COMPARISONS = (
    ("side-conditions", "tree", 16, ":enable-rules (wide-and-is-integer)"),
    ("fast-alists", "wires", 2000, ""),
)


def measure_features(repeats: int, limit: float) -> dict[str, dict[str, float | None]]:
    found = {}
    print()
    with Tool(OURS, limit) as tool:
        tool.ready_for_workloads()
        for feature, name, size, extra in COMPARISONS:
            times: dict[str, float | None] = {}
            for label, options in (("on", ""), ("off", f":without (:{feature}) {extra}")):
                hints = f"((rpb::rp-hint {options}))"
                runs = [tool.workload(name, size, hints).seconds for _ in range(repeats)]
                times[label] = None if None in runs else statistics.median(runs)
            found[f"{feature}, {name} {size}"] = times
            cells = (f"{k} {'not proved' if t is None else f'{t:.3f} s'}" for k, t in times.items())
            print(f"{feature} on {name} {size}: {', '.join(cells)}")
    return found
