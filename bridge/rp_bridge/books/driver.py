"""Certifies one of a user's books with the engine at hand, and stores its certificates."""

import contextlib
import re
import shutil
import time
from collections.abc import Callable, Iterable, Mapping, Sequence
from contextlib import AbstractContextManager
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path

from rp_bridge.acl2 import versions
from rp_bridge.acl2.session import START_SECONDS, Acl2Error, Response, Session
from rp_bridge.books.certify import ReadySession, Status, Verdict, certify, remove_products
from rp_bridge.books.connection import LAUNCH, STORE, connect, engine_environment
from rp_bridge.books.ports import load_ports
from rp_bridge.books.scan import Book, changed_text, scan_book
from rp_bridge.books.stamp import Stamp, dates, is_checked, read_stamp, stamp_path
from rp_bridge.books.statement import confirm_statement
from rp_bridge.errors import BridgeError
from rp_bridge.system.files import digest, digest_of, locked, replace_folder
from rp_bridge.system.progress import relay_to


def turn_at(book: Path, say: Callable[[str], None] | None) -> AbstractContextManager[None]:
    """Whoever writes a book, or any of the files that go with it, must have its turn."""
    return locked(book, partial(say, f"waiting for another run on {book.name}") if say else None)


def _version(path: Path) -> tuple[int, int]:
    status = path.stat()
    return status.st_ino, status.st_mtime_ns


def _changed(path: Path) -> BridgeError:
    return BridgeError(f"{path} changed during the run, so there is no verdict: run it again")


@dataclass
class Job:
    """One book to certify, once the books that it includes are certified."""

    book: Book
    books: Path
    timeout: float | None = None
    python_files: Sequence[Path] = ()
    force: bool = False
    community: Path | None = None
    """The folder of ACL2's own books."""
    head_start: ReadySession | None = None
    texts: Mapping[Path, str] = field(default_factory=dict)
    """The digests of the other books of this run, as it read them."""

    def _inputs(self) -> str:
        book = self.book
        files = [book.path, *book.inputs, *self.python_files]
        files += [path.with_suffix(".cert") for path in book.includes]
        # ACL2 may identify a book by its date.
        date = str(int(book.path.stat().st_mtime))
        return digest(str(self.books), str(book.path), date, *map(digest_of, files))

    def _state(self, inputs: str, included: list[str]) -> str:
        return digest(inputs, digest_of(self.book.store), dates(included))

    def is_up_to_date(self) -> bool:
        stamp = read_stamp(self.book.path)
        if stamp and not self.book.has_unknown_needs:
            with contextlib.suppress(OSError):
                current = stamp.state == self._state(self._inputs(), stamp.included)
                return current and not self._changed_text(stamp.included)
        return False

    def _changed_text(self, included: Iterable[str | Path]) -> Path | None:
        others = {path: self.texts[path] for path in map(Path, included) if path in self.texts}
        return changed_text({**others, **self.book.texts})

    def _require_texts(self, included: Iterable[str | Path]) -> None:
        if path := self._changed_text(included):
            raise _changed(path)

    def is_certified_by_others(self) -> bool:
        """Whether the book has a certificate that we did not make and that make would accept."""
        book = self.book
        if stamp_path(book.path).exists() or book.installed or book.has_unknown_needs:
            return False
        if not book.certificate.exists():
            return False
        needs = [book.path, *book.inputs, *(path.with_suffix(".cert") for path in book.includes)]
        return all(path.stat().st_mtime <= book.certificate.stat().st_mtime for path in needs)

    def up_to_date(self) -> Verdict:
        return Verdict(self.book.path, Status.UP_TO_DATE, checked=is_checked(self.book.path))

    def run(self, on_progress: Callable[[str], None] | None = None) -> Verdict:
        try:
            with turn_at(self.book.path, on_progress):
                return self.run_in_turn(on_progress)
        except (BridgeError, OSError) as error:
            return Verdict(self.book.path, Status.ERROR, reason=str(error))

    def run_in_turn(self, on_progress: Callable[[str], None] | None) -> Verdict:
        """For a caller that has the book's turn. It raises where `run` gives an error."""
        if not self.force and self.is_up_to_date():  # Another run has just done it.
            return self.up_to_date()
        version = _version(self.book.path)
        self._require_texts(self.book.includes)
        try:
            return self._run(version, on_progress)
        except BaseException:
            remove_products(self.book)
            raise

    def _run(self, version: tuple[int, int], on_progress: Callable[[str], None] | None) -> Verdict:
        book, started = self.book, time.monotonic()
        text, inputs = book.path.read_bytes(), self._inputs()
        staging = book.store.with_name(f".{book.store.name}.new")

        included: list[str] = []
        trusted = False

        def inspect(session: Session) -> None:
            nonlocal trusted
            # Reading the book again takes less time than certifying it did.
            confirm_statement(session, book, text, START_SECONDS + time.monotonic() - started)
            included.extend(self._included(session))
            self._require_texts(included)
            if _version(book.path) != version:  # It was changed, and changed back.
                raise _changed(book.path)
            trusted = bool(session.evaluate("(boundp-global 'rp-bridge-has-trusted state)"))

        stamp_path(book.path).unlink(missing_ok=True)
        shutil.rmtree(staging, ignore_errors=True)
        try:
            staging.mkdir()
            verdict = certify(
                book,
                self._prepare,
                timeout=self.timeout,
                environment={
                    **engine_environment(self.python_files),
                    STORE: str(staging),
                },
                on_line=relay_to(on_progress),
                inspect=inspect,
                head_start=self.head_start,
            )
            if verdict.ok:
                if any(staging.iterdir()):
                    replace_folder(staging, book.store)
                elif book.store.exists():
                    book.store.rename(staging)
                verdict.checked = not trusted and all(map(is_checked, self._users(included)))
                state, certificate = self._state(inputs, included), digest_of(book.certificate)
                Stamp(state, certificate, included, verdict.checked).write(book.path)
        finally:
            shutil.rmtree(staging, ignore_errors=True)
        return verdict

    def _included(self, session: Session) -> list[str]:
        """The books that the certification included, even locally, other than ours."""
        ours = [self.books, (self.book.own_directory or self.books).resolve()]
        paths = map(Path, versions.included_books(session, self.book.certificate))
        others = [path for path in paths if not any(map(path.is_relative_to, ours))]
        return [str(path) for path in dict.fromkeys(others) if path != self.book.path]

    def _users(self, included: list[str]) -> list[Path]:
        paths = map(Path, included)
        return [p for p in paths if not (self.community and p.is_relative_to(self.community))]

    def _prepare(self, session: Session) -> Response:
        try:
            connect(session, self.books, self.book.own_directory)
            if "replay" in self.book.installed:  # The engine gets ready while that loads.
                session.require(LAUNCH)
        except Acl2Error as error:
            return error.result
        result = session.submit(self.book.world or self._inherited_world())
        if not (result.ok and (self.book.includes or self.book.community)):
            return result  # A search for the packages that a large book needs takes seconds.
        return load_ports(session, self.book) or result

    def _inherited_world(self) -> str:
        """The community packages that the included books of ours need, such as SV for `svex`."""
        worlds = [scan_book(self.books / f"{name}.lisp").world for name in self.book.installed]
        includes = re.findall(r'\(include-book\s+"[^"]+"\s+:dir\s+:system\)', "\n".join(worlds))
        return "\n".join(dict.fromkeys(includes))
