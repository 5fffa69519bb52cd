"""What side conditions and fast alists are worth: the same goal with each turned off."""

import statistics

from tests.benchmarks.tools import OURS, Tool
from tests.support.paths import CASES

COMPARISONS = (
    # Without side conditions, the hypotheses need a rule to backchain with.
    ("side-conditions", "tree", 16, ":enable-rules (wide-and-is-integer)"),
    ("fast-alists", "wires", 2000, ""),
    ("side-conditions", "trims", 20, ""),
)
# Sorting the sum scatters the parts that make it a multiple of three, so no rule can see that.
TRIMS = """
(defun trims (size)
  (declare (xargs :mode :program))
  (let ((names (make-var-lst 'v size)))
    `(equal (exact-third (+ ,@(pairlis-x1 'trim (pairlis$ names nil))))
            (floor-third (+ ,@names ,@(pairlis-x1 'excess (pairlis$ names nil)))))))
"""


def measure_features(repeats: int, limit: float) -> dict[str, dict[str, float | None]]:
    found = {}
    print()
    with Tool(OURS, limit) as tool:
        tool.ready_for_workloads()
        for feature, name, size, extra in COMPARISONS:
            goal = f"(workload '{name} {size})"
            if name == "trims":
                cases = (CASES / file for file in ("must-remain.lsp", "side-conditions.lisp"))
                tool.define("".join(case.read_text() for case in cases) + TRIMS)
                goal = f"(trims {size})"
            hints = ("((rpb::rp-hint))", f"((rpb::rp-hint :without (:{feature}) {extra}))")
            rounds = [[tool.prove(goal, hint).seconds for hint in hints] for _ in range(repeats)]
            times = {
                label: None if None in runs else statistics.median(runs)
                for label, runs in zip(("on", "off"), zip(*rounds, strict=True), strict=True)
            }
            found[f"{feature}, {name} {size}"] = times
            cells = (f"{k} {'not proved' if t is None else f'{t:.3f} s'}" for k, t in times.items())
            print(f"{feature} on {name} {size}: {', '.join(cells)}")
    return found
