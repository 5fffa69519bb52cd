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
from functools import partial
from pathlib import Path
from typing import TextIO

from rp_bridge.acl2.host import find_host
from rp_bridge.acl2.process import check_path
from rp_bridge.books.cache import certified_books
from rp_bridge.books.certify import Status, Verdict
from rp_bridge.books.driver import Job, turn_at
from rp_bridge.books.head_start import HeadStart
from rp_bridge.errors import BridgeError
from rp_bridge.mult_command.reading import Reading
from rp_bridge.multiplier.trace import TRACE_VARIABLE, Trace, take_stop, take_trace
from rp_bridge.system.isolation import isolated
from rp_bridge.verilog.book import (
    DesignBook,
    ModuleBook,
    UnitBook,
    book_path,
    is_ours,
    theorem_name,
    view,
)
from rp_bridge.verilog.claims import ClaimOptions
from rp_bridge.verilog.netlist import ClockedNetlist, Netlist
from rp_bridge.verilog.translation import Translation

_ADVICE_SECONDS = 40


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
class ClaimOutcome:
    number: int
    status: Status
    reason: str = ""
    trace: Trace | None = None
    stopped_at: list[int] = field(default_factory=list)
    """Wires of the netlist."""
    advice: list[str] = field(default_factory=list)
    files: list[Path] = field(default_factory=list)
    """Those that show the counterexample."""
    log: Path | None = None


def book_of(reading: Reading, numbers: Sequence[int]) -> ModuleBook:
    design, sources = reading.translation, reading.sources
    parameters = [f"{name}={value}" for name, value in sources.parameters.items()]
    names = " ".join(path.name for path in sources.files)
    notes = [f"Module {' '.join([design.top, *parameters])} of {names}"]
    notes += [f"Cells from {path.name}" for path in sources.liberty]
    notes += [f"Macros: {' '.join(sources.defines)}"] * bool(sources.defines)
    for number, options in enumerate(reading.options):
        head = "Claim" if number in numbers else "Left out, as it is not proved: claim"
        words = [design.equations[number].text, *_option_words(options)]
        notes.append(f"{head} {options.name}".rstrip() + f": {' '.join(words)}")
    notes += view(reading.omissions)
    if isinstance(design.netlist, Netlist):
        return DesignBook(design.top, design.netlist, design.claims[0].right, notes=notes)
    claims = {reading.options[number].name: design.claims[number] for number in numbers}
    return UnitBook(design.top, design.netlist, claims, notes=notes)


def _option_words(options: ClaimOptions) -> list[str]:
    words = [f"--latency {options.latency}"] * bool(options.latency)
    for option in ("assume", "reset", "hold"):
        words += [f"--{option} {shlex.quote(text)}" for text in getattr(options, option)]
    return words


def certify_book(
    book: ModuleBook,
    folder: Path,
    timeout: float | None,
    stages: Stages,
    environment: dict[str, str],
    head_start: HeadStart | None = None,
) -> Verdict:
    written = book.write(folder)
    stages.done(f"wrote {written.path.name}")
    host = find_host(timeout)
    books = certified_books(*written.installed, host=host)
    community = Path(host.system_books)
    job = Job(written, books, timeout, force=True, community=community, environment=environment)
    job.head_start = head_start.take if head_start and head_start.books == books else None
    verdict = job.run_in_turn(stages.done)
    if verdict.status is Status.ERROR:
        raise BridgeError(verdict.reason)
    stages.done("checked the proof and certified the book" if verdict.ok else "gave up")
    return verdict


def prove_claims(
    reading: Reading,
    out: Path | None,
    timeout: float | None,
    stages: Stages,
    head_start: HeadStart | None = None,
    simulator: str | None = None,
) -> list[ClaimOutcome]:
    design = reading.translation
    netlist = design.netlist if isinstance(design.netlist, Netlist) else design.netlist.logic
    language = "AIGER" if reading.sources.is_aiger else "Verilog"
    stages.done(f"read the {language} into a netlist of {len(netlist.cells):,} cells")
    if reading.second_opinion:
        stages.done(reading.second_opinion.compare(design, timeout))
    if reading.refusals[0] and not reading.options[0].name:
        raise BridgeError(reading.refusals[0])
    if simulator:
        from rp_bridge.mult_command.cross_check import cross_check

        stages.done(cross_check(simulator, reading, _as_clocked(design), timeout))
    with tempfile.TemporaryDirectory(prefix="rp-bridge-") as scratch:
        folder, trace = out or Path(scratch), Path(scratch, "trace")
        book = book_path(folder, design.top)
        check_path(book)
        book.parent.mkdir(parents=True, exist_ok=True)
        with turn_at(book, stages.done):
            outcomes = _Attempts(reading, folder, trace, timeout, stages, head_start).settle()
            # If every claim is refused, no book has replaced the old one.
            if is_ours(book) and all(reading.refusals):
                book.with_suffix(".cert").unlink(missing_ok=True)
            for outcome in outcomes:
                outcome.log = outcome.log if out and len(outcomes) == 1 else None
                _explain(reading, outcome, out, timeout)
    return outcomes


def _explain(
    reading: Reading, outcome: ClaimOutcome, out: Path | None, timeout: float | None
) -> None:
    if outcome.trace:
        outcome.advice = _advice(reading, outcome.number)
    elif outcome.stopped_at:
        from rp_bridge.mult_command.naming import where_stopped

        with contextlib.suppress(BridgeError):  # The sources have changed, or are too large.
            work = partial(where_stopped, reading, outcome.stopped_at)
            outcome.advice = isolated("naming the signals", work, timeout)
    if out:
        from rp_bridge.mult_command.waveforms import Waveforms

        waveforms = Waveforms(reading, outcome.number, out)
        waveforms.remove()
        try:
            if outcome.trace:
                outcome.files = waveforms.write(_as_clocked(reading.translation), outcome.trace)
        except BridgeError as error:  # A file of the user's is in the way.
            outcome.advice.append(f"No waveform was written: {error}.")


class _Attempts:
    def __init__(
        self,
        reading: Reading,
        folder: Path,
        trace: Path,
        timeout: float | None,
        stages: Stages,
        head_start: HeadStart | None,
    ) -> None:
        self._reading = reading
        self._trace = trace
        self._settings = folder, timeout, stages, {TRACE_VARIABLE: str(trace)}, head_start
        self._failures = {
            number: ClaimOutcome(number, Status.ERROR, refusal)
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
        verdict = certify_book(book_of(reading, numbers), *self._settings)
        if verdict.ok:
            return None
        names = [theorem_name(reading.translation.top, reading.options[n].name) for n in numbers]
        theorem = (verdict.theorem or "").lower()
        # A failure outside the theorems is one of them all.
        failed = [numbers[names.index(theorem)]] if theorem in names else numbers
        reason = verdict.failure.report if verdict.failure else verdict.reason or ""
        trace, stop = take_trace(self._trace), take_stop(self._trace)
        found = (trace, stop) if len(failed) == 1 else (None, [])
        for number in failed:
            outcome = ClaimOutcome(number, verdict.status, reason, *found, log=verdict.log)
            self._failures[number] = outcome
        return [number for number in numbers if number > failed[-1]]


def _as_clocked(design: Translation) -> ClockedNetlist:
    if isinstance(design.netlist, ClockedNetlist):
        return design.netlist
    wires = dict(zip(design.equations[0].output, design.netlist.output, strict=True))
    # Nothing reads the other bits of these ports, so any wire serves.
    outputs = {
        port.name: [wires.get((port.name, position), 0) for position in range(len(port.indices))]
        for port in design.ports
        if any(name == port.name for name, _ in wires)
    }
    return ClockedNetlist(design.netlist, [], outputs)


def _advice(reading: Reading, number: int) -> list[str]:
    from rp_bridge.units.advice import advise

    design = reading.translation
    options, claim = reading.options[number], design.claims[number]
    with contextlib.suppress(BridgeError):  # The design is too large to try more.
        work = partial(advise, _as_clocked(design), design.ports, options, claim)
        return isolated("looking for advice", work, _ADVICE_SECONDS)
    return []
