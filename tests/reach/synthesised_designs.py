"""A seeded sample of the generated multipliers, as written and after Yosys and ABC."""

from tests.benchmarks.flows import FLOWS, prove, sampled
from tests.support.paths import ROOT

NAME = "synthesised-designs"
# Of the 84 designs of each width.
SAMPLED = {16: 21, 32: 8, 64: 2}
GROUPS = [f"{flow}-{width}" for width in SAMPLED for flow in FLOWS]
SECONDS = 300
FOLDER = ROOT / "build" / "flows"


def proved(group: str, only: list[str] | None) -> list[str]:
    flow, width = group.split("-")
    designs = sampled(flow, int(width), SAMPLED[int(width)])
    FOLDER.mkdir(parents=True, exist_ok=True)
    return [
        name
        for name, design in designs
        if (only is None or name in only) and prove((name, design, flow), FOLDER, SECONDS)
    ]
