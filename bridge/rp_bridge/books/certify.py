"""Runs certify-book on one book in a new ACL2, and says why if that fails."""

import contextlib
import re
import time
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from enum import Enum
from pathlib import Path
from typing import TypeAlias

from rp_bridge.acl2 import lisp
from rp_bridge.acl2.failure import EngineFailure, last_failure
from rp_bridge.acl2.process import check_path
from rp_bridge.acl2.session import START_SECONDS, Outcome, Response, Session
from rp_bridge.books.scan import Book
from rp_bridge.system.disk import require_room
from rp_bridge.system.files import locked

DEFAULT_FLAGS = "? t :ttags :all"
COMPILER_SETTINGS = Path(__file__).with_name("gcl-compiler.lsp")
PRODUCTS = (".o", ".fasl", ".lx64fsl", ".dx64fsl", ".port", ".cert")
"""What certify-book leaves for GCL, SBCL or CCL. The certificate comes last."""

UNCHECKED = "Not checked: it, or a book that it includes, has a proof in trusted mode."

_LEFTOVERS = (".cert.temp", "@expansion.lsp", "@expansion.o", "@expansion.fasl")
_BAD_INPUT = re.compile(r"in \( ?INCLUDE-BOOK .*(does not exist|legal values for the :DIR)")
_ERROR = re.compile(r"^(?:HARD ACL2 ERROR|ACL2 Error|Error:)", re.MULTILINE)
_ERROR_END = re.compile(r"^(?:Summary$|\*{8}|ACL2 Error \[Failure\])", re.MULTILINE)
_FAILED_EVENT = re.compile(r"ACL2 Error[^(]{0,20} in\s+\(\s*(?:\S+::)?(DEF\S*)\s+(\S+)\s+\.\.\.\)")
_ECHOED_EVENT = re.compile(r"^\S+ !?>>+\((\S+)\s+([^\s()]*)", re.MULTILINE)
_NO_ROOM = re.compile("No space left on device|Disk quota exceeded|File too large|File size limit")
_REASON_LINES = 60
_LAST_CHARACTERS = 20_000

ReadySession: TypeAlias = Callable[[Path, Mapping[str, str], float | None], Session | None]
"""Given a folder, an environment and a time limit, it may have a session that started earlier."""


class Status(Enum):
    PROVED = "proved"
    UP_TO_DATE = "up to date"
    FAILED = "failed"
    TIMEOUT = "timed out"
    SKIPPED = "skipped"
    ERROR = "error"
    """Bad input or a broken installation."""


@dataclass
class Verdict:
    book: Path
    status: Status
    seconds: float = 0.0
    theorem: str | None = None
    reason: str | None = None
    log: Path | None = None
    failure: EngineFailure | None = None
    """How the engine's last goal failed. Under MUST-FAIL, that is not why the book did."""
    checked: bool = False
    """Whether it is certified, with no proof in trusted mode in it or in what it includes."""

    @property
    def ok(self) -> bool:
        return self.status in (Status.PROVED, Status.UP_TO_DATE)

    @property
    def unchecked(self) -> bool:
        return self.ok and not self.checked

    def explanation(self) -> str:
        head = f"{self.book}: {self.status.value}"
        lines = [f"{head} in {self.theorem}" if self.theorem else head]
        lines += [f"  {line}".rstrip() for line in (self.reason or "").splitlines()]
        return "\n".join(lines + ([f"  log: {self.log}"] if self.log else []))


def remove_products(book: Book) -> None:
    for suffix in (*reversed(PRODUCTS), *_LEFTOVERS):
        with contextlib.suppress(OSError):
            book.path.with_name(book.path.stem + suffix).unlink()


def withdraw_certificate(path: Path) -> None:
    """Removes a book's certificate, unless a run is at work on it: what that leaves is new."""

    def leave_it() -> None:
        raise BlockingIOError

    with contextlib.suppress(OSError), locked(path, leave_it):
        path.with_suffix(".cert").unlink()


def certify(
    book: Book,
    prepare: Callable[[Session], Response],
    *,
    timeout: float | None,
    environment: Mapping[str, str] | None = None,
    on_line: Callable[[str], None] | None = None,
    inspect: Callable[[Session], None] | None = None,
    head_start: ReadySession | None = None,
) -> Verdict:
    """Only success leaves a certificate.

    `prepare` makes the certification world, and `inspect` sees the session after a success.
    """
    started = time.monotonic()
    check_path(book.path)
    remove_products(book)
    try:
        require_room(book.path.parent)
        with book.log.open("w", encoding="utf-8", buffering=1) as log:

            def record(line: str) -> None:
                print(line, file=log)
                if on_line:
                    on_line(line)

            folder = book.path.parent
            ready = head_start and head_start(folder, environment or {}, timeout)
            with ready or Session(
                folder, timeout=timeout, environment=environment, on_line=record
            ) as session:
                session.on_line, session.survives_timeout = record, False
                session.load_raw(COMPILER_SETTINGS)
                result = prepare(session)
                if result.ok:
                    name, flags = lisp.string(book.path.stem), book.flags or DEFAULT_FLAGS
                    left = timeout and max(0.01, started + timeout - time.monotonic())
                    result = session.submit(f"(certify-book {name} {flags}\n)", timeout=left)
                require_room(folder)
                session.on_line, session.timeout = None, START_SECONDS
                if result.ok and inspect:
                    inspect(session)
                failure = last_failure(session) if result.outcome is Outcome.SOFT_ERROR else None
    except OSError as error:
        remove_products(book)
        raise OSError(error.errno, error.strerror, error.filename or str(book.log)) from error
    except BaseException:
        remove_products(book)
        raise
    verdict = Verdict(book.path, Status.PROVED, time.monotonic() - started, log=book.log)
    if not (result.ok and _is_whole(book.certificate)):
        verdict.failure = failure
        _explain(verdict, result, timeout)
        remove_products(book)
    return verdict


def _is_whole(certificate: Path) -> bool:
    """GCL does not notice a write that fails. ACL2 brackets each object with a magic number."""
    data = certificate.read_bytes() if certificate.is_file() else b""
    return bool(data) and (not data.startswith(b"\n#Z") or data.rstrip().endswith(data[3:7]))


def _explain(verdict: Verdict, result: Response, timeout: float | None) -> None:
    verdict.status = Status.FAILED
    events = _ECHOED_EVENT.findall(result.output)
    if events and "* Step 3:" not in result.output and "DEF" in events[-1][0]:
        verdict.theorem = events[-1][1]
    if result.outcome is Outcome.TIMEOUT:
        verdict.status = Status.TIMEOUT
        verdict.reason = f"Not finished after {timeout:g} s."
    elif result.outcome is Outcome.DEAD:
        verdict.reason = "\n".join(result.output.strip().splitlines()[-6:]).strip()
    elif result.ok:
        verdict.reason = "certify-book wrote no whole certificate. Is the disk full?"
        verdict.status = Status.ERROR
    else:
        theorem, verdict.reason = first_error(result.output)
        verdict.theorem = theorem or verdict.theorem
        words = " ".join(verdict.reason.split())
        # Step 1 reads the book, and step 2 admits its events.
        if "* Step 2:" not in result.output or _BAD_INPUT.search(words):
            verdict.status = Status.ERROR
        if ":BOOK-WRITE-DATE" in words and "book-hash" in words:
            verdict.reason += "\nIf that is a community book, run `rp-bridge doctor --fix`."
    # What failed to be written may be gone by now, and the disk seem to have room.
    if cause := _NO_ROOM.search(" ".join(result.output[-_LAST_CHARACTERS:].split())):
        verdict.status = Status.ERROR
        verdict.reason = f"A file could not be written: {cause[0]}.\n{verdict.reason}"


def first_error(output: str) -> tuple[str | None, str]:
    """The name of the event that failed, if it has one, and ACL2's words on it."""
    error = _ERROR.search(output)
    if error is None:
        return None, "\n".join(output.strip().splitlines()[-_REASON_LINES:])
    end = _ERROR_END.search(output, error.end())
    start = error.start()
    # ACL2's own prover leaves its reason, the checkpoints, before a message that has none.
    if output.startswith("ACL2 Error [Failure]", start):
        checkpoint = output.find("*** Key checkpoint", output.rfind("\nSummary\n", 0, start), start)
        start = start if checkpoint < 0 else checkpoint
    lines = output[start : end.start() if end else None].strip().splitlines()
    event = _FAILED_EVENT.search(output, error.start())
    return (event[2] if event else None), "\n".join(lines[:_REASON_LINES])
