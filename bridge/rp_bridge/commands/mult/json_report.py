"""The report of `rp-bridge mult --json`. It stands apart because pydantic is slow to import."""

from collections.abc import Sequence
from typing import Literal

from pydantic import BaseModel

from rp_bridge.books.certify import Status
from rp_bridge.books.json_report import Text
from rp_bridge.commands.mult.proving import ClaimOutcome
from rp_bridge.hardware.design.book import theorem_name
from rp_bridge.hardware.frontend.translation import Reading


class ClaimReport(BaseModel):
    name: Text | None
    spec: Text
    width: int
    truncated: bool
    uncompared: list[Text]
    status: Status
    checked: bool
    theorem: Text | None
    counterexample: bool
    reason: Text | None
    advice: list[Text]
    files: list[Text]


class ModuleReport(BaseModel):
    version: Literal[1] = 1
    ok: bool
    module: Text | None
    seconds: float
    omissions: list[Text]
    claims: list[ClaimReport]
    error: Text | None = None


def as_json(reading: Reading, outcomes: Sequence[ClaimOutcome], seconds: float) -> str:
    design, claims = reading.translation, []
    for options, equation, outcome in zip(reading.options, design.equations, outcomes, strict=True):
        proved = outcome.status is Status.PROVED
        claims.append(
            ClaimReport(
                name=options.name or None,
                spec=equation.text,
                width=equation.width,
                truncated=equation.modulus_note is not None,
                uncompared=reading.uncompared(outcome.number),
                status=outcome.status,
                checked=proved,
                theorem=theorem_name(design.top, options.name) if proved else None,
                counterexample=outcome.failure.trace is not None,
                reason=outcome.failure.summary or None,
                advice=outcome.advice,
                files=list(map(str, outcome.files)),
            )
        )
    return ModuleReport(
        ok=all(claim.checked for claim in claims),
        module=design.top,
        seconds=round(seconds, 3),
        omissions=reading.omissions,
        claims=claims,
    ).model_dump_json(indent=2)


def error_as_json(message: str) -> str:
    report = ModuleReport(ok=False, module=None, seconds=0, omissions=[], claims=[], error=message)
    return report.model_dump_json(indent=2)
