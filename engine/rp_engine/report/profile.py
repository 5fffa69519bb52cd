"""Where the time went: by strategy, and by rule."""

from dataclasses import dataclass

from rp_engine.report.display import name_piece
from rp_engine.rules.rule import Rule
from rp_engine.term.layout import Node
from rp_engine.wire.oracle import Line

MAX_PROFILE_ROWS = 40


@dataclass(eq=False)
class AttemptRecord:
    """What is kept of each attempt."""

    strategy: str
    outcome: str = ""
    steps: int = 0
    seconds: float = 0.0
    # The limit at which it stopped, if any.
    limit: str = ""


def ladder_profile(records: list[AttemptRecord], reported: AttemptRecord) -> list[Line]:
    lines: list[Line] = [[f"{'strategy':<15}{'steps':>9}{'seconds':>10}  outcome"]]
    for record in records:
        name = f":{record.strategy.upper()}"
        mark = " (shown here)" if record is reported and len(records) > 1 else ""
        lines.append(
            [f"{name:<15}{record.steps:>9,}{record.seconds:>10.4f}  {record.outcome}{mark}"]
        )
    return lines


def rule_profile(rules: list[Rule]) -> list[Line]:
    totals: dict[Node, tuple[float, int, int]] = {}
    for rule in rules:
        seconds, tries, successes = totals.get(rule.name, (0.0, 0, 0))
        totals[rule.name] = seconds + rule.seconds, tries + rule.tries, successes + rule.successes
    rows = sorted(totals.items(), key=lambda item: item[1], reverse=True)[:MAX_PROFILE_ROWS]
    heading: list[Line] = [[f"{'tries':>12}{'successes':>12}{'seconds':>10}  rule"]]
    return heading + [
        [f"{tries:>12,}{successes:>12,}{seconds:>10.4f}  ", name_piece(name)]
        for name, (seconds, tries, successes) in rows
    ]
