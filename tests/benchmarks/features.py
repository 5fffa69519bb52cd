"""What side conditions and fast alists are worth: the same goal with each turned off."""

from contextlib import ExitStack

from tests.benchmarks.installations import INSTALLATIONS
from tests.benchmarks.table import Table, median
from tests.benchmarks.tools import Tool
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


def measure_features(repeats: int, limit: float) -> dict[str, object]:
    table = Table(repeats, limit)
    with ExitStack() as stack:
        tools = [stack.enter_context(Tool(n, limit)).ready_for_workloads() for n in INSTALLATIONS]
        for feature, name, size, extra in COMPARISONS:
            goal = f"(workload '{name} {size})"
            if name == "trims":
                cases = [CASES / file for file in ("must-remain.lsp", "side-conditions.lisp")]
                for tool in tools:
                    tool.define("".join(case.read_text() for case in cases) + TRIMS)
                goal = f"(trims {size})"
            for state, options in (("on", ""), ("off", f":without (:{feature}) {extra}")):
                hints = f"((rpb::rp-hint {options}))"
                turns = [{t.name: t.prove(goal, hints) for t in tools} for _ in range(repeats)]
                row = {t.name: median([turn[t.name] for turn in turns]) for t in tools}
                table.add(f"{name} {size}, {feature} {state}", row)
    return table.summary()
