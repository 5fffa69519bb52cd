"""The report of `rp-bridge prove --json`. It stands apart because pydantic is slow to import."""

import os
from collections.abc import Sequence
from typing import Annotated, Literal

from pydantic import BaseModel, BeforeValidator, NonNegativeFloat

from rp_bridge.books.certify import Status, Verdict

# A path may hold bytes that are not UTF-8, which JSON cannot.
Text = Annotated[str, BeforeValidator(lambda text: os.fsencode(text).decode(errors="replace"))]


class BookReport(BaseModel):
    book: Text
    status: Status
    checked: bool
    seconds: Annotated[NonNegativeFloat, BeforeValidator(lambda seconds: round(seconds, 3))]
    theorem: Text | None
    reason: Text | None
    log: Text | None


class Report(BaseModel):
    version: Literal[1] = 1
    ok: bool
    books: list[BookReport]
    error: Text | None = None


def as_json(verdicts: Sequence[Verdict]) -> str:
    books = [BookReport.model_validate(verdict, from_attributes=True) for verdict in verdicts]
    report = Report(ok=all(verdict.ok for verdict in verdicts), books=books)
    return report.model_dump_json(indent=2)


def error_as_json(message: str) -> str:
    return Report(ok=False, books=[], error=message).model_dump_json(indent=2)
