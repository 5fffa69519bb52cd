"""A regression's verdicts as a summary and an exit status."""

from collections import Counter
from collections.abc import Collection, Sequence

from rp_bridge.books.certify import Status, Verdict


def exit_status(statuses: Collection[Status]) -> int:
    if Status.ERROR in statuses:
        return 2
    return 0 if {*statuses} <= {Status.PROVED, Status.UP_TO_DATE} else 1


def summary(verdicts: Sequence[Verdict]) -> str:
    counts = Counter(verdict.status for verdict in verdicts)
    parts = [f"{counts[status]} {status.value}" for status in Status if counts[status]]
    text = f"{len(verdicts)} book{'s' * (len(verdicts) != 1)}: " + ", ".join(parts)
    unchecked = sum(verdict.unchecked for verdict in verdicts)
    return f"{text}; {unchecked} NOT checked" if unchecked else text
