"""Writes the book of a design's claims, and certifies it with those that hold.

What explains a failure is imported only then, since it brings in the search and the engine.
"""

import contextlib
import shlex
import sys
import tempfile
import time
from collections.abc import Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from functools import partial
from pathlib import Path
from typing import Any, TextIO

from rp_bridge.acl2.host import find_host
from rp_bridge.acl2.process import check_path
from rp_bridge.books.cache import certified_books
from rp_bridge.books.certify import Status, Verdict
from rp_bridge.books.driver import Job, turn_at
from rp_bridge.books.head_start import HeadStart
from rp_bridge.errors import BridgeError
from rp_bridge.hardware import budgets
from rp_bridge.hardware.design.book import (
    DesignBook,
    ModuleBook,
    UnitBook,
    book_path,
    is_ours,
    theorem_name,
    view,
)
from rp_bridge.hardware.design.claims import ClaimOptions
from rp_bridge.hardware.frontend.translation import Reading
from rp_bridge.hardware.report.diagnosis import Diagnosis
from rp_bridge.system.isolation import isolated
from rp_bridge.system.time_limit import time_limit

_LAST_TRY_SECONDS = 35


class Stages:
    """Prints a line, with its time, as each stage ends."""

    def __init__(self, stream: TextIO | None = None) -> None:
        self.stream = stream or sys.stdout
        self._started = self._last = time.monotonic()

    def done(self, text: str) -> None:
        now = time.monotonic()
        print(f"[{now - self._last:6.1f} s] {text}", file=self.stream, flush=True)
        self._last = now

    @property
    def total(self) -> float:
        return time.monotonic() - self._started


@dataclass
class RunOptions:
    out: Path | None = None
    timeout: float | None = None
    effort: Fraction = Fraction(1)
    verbose: bool = False
    head_start: HeadStart | None = None

    @property
    def hint_options(self) -> str:
        return f"\n  :effort {self.effort}" * (self.effort != 1) + "\n  :verbose t" * self.verbose


@dataclass
class ClaimOutcome:
    number: int
    status: Status
    failure: Diagnosis = field(default_factory=lambda: Diagnosis(""))
    advice: list[str] = field(default_factory=list)
    files: list[Path] = field(default_factory=list)
    """Those that show the counterexample."""
    log: Path | None = None


def book_of(reading: Reading, numbers: Sequence[int], hint_options: str = "") -> ModuleBook:
    design, sources = reading.translation, reading.sources
    parameters = [f"{name}={value}" for name, value in sources.parameters.items()]
    names = " ".join(path.name for path in sources.files)
    notes = [f"Module {' '.join([design.top, *parameters])} of {names}"]
    notes += [f"Cells from {path.name}" for path in sources.liberty]
    notes += [f"Macros: {' '.join(sources.defines)}"] * bool(sources.defines)
    x_flags = {"": design.x_flags}
    for number, reference in enumerate(reading.references.values(), 1):
        module = [reference.translation.top, *map("=".join, reference.parameters.items())]
        files = " ".join(path.name for path in reference.sources.files)
        notes.append(f"Reference {' '.join(module)} of {files}")
        x_flags[f"reference-{number}"] = reference.translation.x_flags
    if design.clock and design.clock.tied:
        notes.append(f"The netlist takes {', '.join(design.clock.tied)} to be {design.clock.port}.")
    for number, options in enumerate(reading.options):
        head = "Claim" if number in numbers else "Left out, as it is not proved: claim"
        words = [design.equations[number].text, *_option_words(options)]
        notes.append(f"{head} {options.name}".rstrip() + f": {' '.join(words)}")
    notes += view(reading.omissions)
    common: dict[str, Any] = {
        "notes": notes,
        "hint_options": hint_options,
        "x_flags": {word: netlist for word, netlist in x_flags.items() if netlist},
    }
    if design.is_plain:
        return DesignBook(design.top, design.plain_netlist(), design.claims[0].right, **common)
    claims = {reading.options[number].name: design.claims[number] for number in numbers}
    return UnitBook(design.top, design.netlist, claims, **common)


def _option_words(options: ClaimOptions) -> list[str]:
    words = [f"--latency {options.latency}"] * bool(options.latency)
    words += [f"--when {shlex.quote(text)}" for text in filter(None, [options.when])]
    if options.reference and options.reference.module:
        words.append(f"--reference {options.reference.module}")
    words += [f"--reference-latency {options.reference_latency}"] * bool(options.reference_latency)
    for option in ("assume", "reset", "hold", "map"):
        words += [f"--{option} {shlex.quote(text)}" for text in getattr(options, option)]
    return words + [f"where {name} = {text};" for name, text in options.let]


def certify_book(book: ModuleBook, folder: Path, run: RunOptions, stages: Stages) -> Verdict:
    written = book.write(folder)
    stages.done(f"wrote {written.path.name}")
    host, head_start = find_host(run.timeout), run.head_start
    books = certified_books(*written.installed, host=host)
    job = Job(written, books, run.timeout, force=True, community=Path(host.system_books))
    job.head_start = head_start.take if head_start and head_start.books == books else None
    verdict = job.run_in_turn(stages.done)
    if verdict.status is Status.ERROR:
        raise BridgeError(verdict.reason)
    stages.done("checked the proof and certified the book" if verdict.ok else "gave up")
    return verdict


def prove_claims(reading: Reading, run: RunOptions, stages: Stages) -> list[ClaimOutcome]:
    with tempfile.TemporaryDirectory(prefix="rp-bridge-") as scratch:
        folder = run.out or Path(scratch)
        book = book_path(folder, reading.translation.top)
        check_path(book)
        book.parent.mkdir(parents=True, exist_ok=True)
        with turn_at(book, stages.done):
            outcomes = _Attempts(reading, folder, run, stages).settle()
            # If every claim is refused, no book has replaced the old one.
            if is_ours(book) and all(reading.refusals):
                book.with_suffix(".cert").unlink(missing_ok=True)
            for outcome in outcomes:
                outcome.log = outcome.log if run.out and len(outcomes) == 1 else None
                with contextlib.suppress(BridgeError):  # The sources changed, or are too large.
                    outcome.advice = _advice(reading, outcome, run)
                if run.out:
                    _write_waveforms(reading, outcome, run.out)
    return outcomes


def _advice(reading: Reading, outcome: ClaimOutcome, run: RunOptions) -> list[str]:
    failure, design, number = outcome.failure, reading.translation, outcome.number
    if failure.trace:
        from rp_bridge.hardware.report.nearby_options import advice_on_options

        claim = reading.options[number], design.claims[number]
        seconds = float(run.effort * budgets.ADVICE_SECONDS.size)
        work = partial(advice_on_options, design, *claim, failure.advice, seconds)
        return isolated("looking for advice", work, time_limit(seconds + _LAST_TRY_SECONDS))
    if failure.wires:
        from rp_bridge.hardware.report.naming import where_stopped

        work = partial(where_stopped, reading, failure.wires)
        return isolated("naming the signals", work, run.timeout)
    return []


def _write_waveforms(reading: Reading, outcome: ClaimOutcome, out: Path) -> None:
    from rp_bridge.hardware.report.waveforms import Waveforms

    waveforms = Waveforms(reading, outcome.number, out)
    waveforms.remove()
    try:
        if outcome.failure.trace:
            outcome.files = waveforms.write(reading.translation.netlist, outcome.failure.trace)
    except BridgeError as error:  # A file of the user's is in the way.
        outcome.advice.append(f"No waveform was written: {error}.")


class _Attempts:
    def __init__(self, reading: Reading, folder: Path, run: RunOptions, stages: Stages) -> None:
        self._reading = reading
        self._hint_options = run.hint_options
        self._settings = folder, run, stages
        self._failures = {
            number: ClaimOutcome(number, Status.ERROR, Diagnosis(refusal))
            for number, refusal in enumerate(reading.refusals)
            if refusal
        }

    def settle(self) -> list[ClaimOutcome]:
        """ACL2 stops at a failure, so the claims after it get another run, and all a last one."""
        numbers = range(len(self._reading.options))
        pending = standing = [number for number in numbers if number not in self._failures]
        while pending:
            later = self._run(pending)
            if later is None and pending == standing:
                break
            standing = [number for number in numbers if number not in self._failures]
            pending = later or standing
        return [self._failures.get(n) or ClaimOutcome(n, Status.PROVED) for n in numbers]

    def _run(self, numbers: list[int]) -> list[int] | None:
        """None if the book is certified, and else the claims that were not reached."""
        reading = self._reading
        verdict = certify_book(book_of(reading, numbers, self._hint_options), *self._settings)
        if verdict.ok:
            return None
        names = [theorem_name(reading.translation.top, reading.options[n].name) for n in numbers]
        theorem = (verdict.theorem or "").lower()
        # A failure outside the theorems is one of them all.
        failed = [numbers[names.index(theorem)]] if theorem in names else numbers
        failure = Diagnosis(verdict.failure.report if verdict.failure else verdict.reason or "")
        if verdict.failure and verdict.failure.details and theorem in names:
            failure = Diagnosis.decoded(verdict.failure.details)
        for number in failed:
            self._failures[number] = ClaimOutcome(number, verdict.status, failure, log=verdict.log)
        return [number for number in numbers if number > failed[-1]]
