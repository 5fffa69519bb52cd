"""What a failed proof sends from the engine to `rp-bridge mult`, in files that the command names.

That is a counterexample that ACL2 has confirmed, or the wires at which the search stopped.
"""

import json
import os
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

TRACE_VARIABLE = "RP_BRIDGE_TRACE"


@dataclass
class Trace:
    cycles: list[list[int]]
    """For each cycle, the value of each input."""
    start: int
    """A bit for each register."""
    expected: int
    actual: int

    def record(self) -> None:
        """Into the file that the command has named, if any."""
        if path := os.environ.get(TRACE_VARIABLE):
            rows = [[self.start, self.expected, self.actual], *self.cycles]
            Path(path).write_text(json.dumps([list(map(hex, row)) for row in rows]))


def take_trace(path: Path) -> Trace | None:
    if not path.exists():
        return None
    ends, *cycles = ([int(text, 16) for text in row] for row in json.loads(path.read_text()))
    path.unlink()
    return Trace(cycles, *ends)


def record_stop(wires: Sequence[int]) -> None:
    if path := os.environ.get(TRACE_VARIABLE):
        Path(path).with_suffix(".stop").write_text(json.dumps(list(wires)))


def take_stop(trace: Path) -> list[int]:
    path = trace.with_suffix(".stop")
    wires: list[int] = json.loads(path.read_text()) if path.exists() else []
    path.unlink(missing_ok=True)
    return wires
