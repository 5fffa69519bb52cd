"""A failed proof as data, which travels with the engine's reply to `rp-bridge mult`."""

import json
from collections.abc import Sequence
from dataclasses import asdict, dataclass, field

from rp_bridge.errors import first_few
from rp_bridge.hardware import budgets


@dataclass
class Trace:
    cycles: list[list[int]]
    """For each cycle, the value of each input."""
    start: int
    """A bit for each register."""
    expected: int
    actual: int


@dataclass
class Advice:
    signs: list[str] = field(default_factory=list)
    """Each reading of the operands under which simulation finds no counterexample."""
    settings: list[tuple[str, int]] = field(default_factory=list)
    """Likewise, each value of an input."""
    inputs: list[str] = field(default_factory=list)
    """Those that have an effect, but are not the operands."""
    registers: list[str] = field(default_factory=list)

    def lines(self, cures: Sequence[str]) -> list[str]:
        lines = [f"Simulation finds no counterexample with {c}." for c in cures[: budgets.CURES]]
        for names, text in (
            (self.inputs, "The output depends on inputs that nothing fixes"),
            (self.registers, "The output depends on how these registers start"),
        ):
            lines += [f"{text}: {', '.join(first_few(names))}."] * bool(names)
        return lines


@dataclass
class Diagnosis:
    summary: str
    trace: Trace | None = None
    advice: Advice = field(default_factory=Advice)
    wires: list[int] = field(default_factory=list)
    """The design's wires at which a pass stopped."""

    def __str__(self) -> str:
        settings = [f"{name} = {value}" for name, value in self.advice.settings]
        return "\n".join([self.summary, *self.advice.lines(self.advice.signs + settings)])

    def encoded(self) -> str:
        """The trace is in hexadecimal, as Python limits decimal numbers."""
        t = self.trace
        rows = [[t.start, t.expected, t.actual], *t.cycles] if t else []
        return json.dumps(asdict(self) | {"trace": [list(map(hex, row)) for row in rows]})

    @classmethod
    def decoded(cls, text: str) -> "Diagnosis":
        fields = json.loads(text)
        rows = [[int(digits, 16) for digits in row] for row in fields["trace"]]
        trace = Trace(rows[1:], *rows[0]) if rows else None
        return cls(**fields | {"trace": trace, "advice": Advice(**fields["advice"])})
