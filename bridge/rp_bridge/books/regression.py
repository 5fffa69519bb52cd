"""Certifies many books in dependency order, and goes on past failures."""

import os
from collections.abc import Callable, Iterable, Iterator, Sequence
from concurrent.futures import Future
from pathlib import Path

from rp_bridge.acl2.host import find_host
from rp_bridge.books.cache import certified_books, source_directory
from rp_bridge.books.certify import UNCHECKED, Status, Verdict, withdraw_certificate
from rp_bridge.books.connection import engine_environment
from rp_bridge.books.driver import Job
from rp_bridge.books.scan import Book, scan_book
from rp_bridge.books.schedule import find_cycle, in_order, threads
from rp_bridge.errors import BridgeError


def find_books(paths: Iterable[Path]) -> list[Path]:
    """The books that the paths name: `x.lisp`, `x`, or every .lisp file below a folder."""
    books: list[Path] = []
    for path in paths:
        if path.is_dir():
            found = list(_books_below(path))
            if not found:
                raise BridgeError(f"there is no .lisp file in the folder {path}")
            books += found
        else:
            books.append(find_book(path))
    return list(dict.fromkeys(book.resolve() for book in books))


def find_book(path: Path) -> Path:
    for book in (path, Path(f"{path}.lisp")):
        if book.suffix == ".lisp" and book.is_file():
            return book.resolve()
    if path.exists():
        raise BridgeError(f"{path} is not a book, which is a file whose name ends in .lisp")
    raise BridgeError(f"{path} does not exist")


def _books_below(folder: Path) -> Iterator[Path]:
    def refuse(error: OSError) -> None:
        raise error

    for parent, folders, files in os.walk(folder, onerror=refuse):
        if "cert_pl_exclude" in files and Path(parent) != folder:
            folders.clear()
            continue
        folders[:] = sorted(name for name in folders if not name.startswith("."))
        for name in sorted(files):
            if name.endswith(".lisp") and not name.startswith("."):
                yield Path(parent, name)


class Regression:
    """The books that some paths name, and those that they include."""

    def __init__(
        self,
        paths: Iterable[Path],
        *,
        timeout: float | None = None,
        python_files: Sequence[Path] = (),
        force: bool = False,
        require_checked: bool = False,
    ) -> None:
        engine_environment(python_files)  # Refuses a missing file before any work is done.
        self._timeout = timeout
        self._python_files = [path.resolve() for path in python_files]
        self._force = force
        self._require_checked = require_checked
        self._requested = set(find_books(paths))
        self._host = find_host(timeout)
        self._books: dict[Path, Book] = {}
        self._errors: dict[Path, str] = {}
        self._scan()
        self.graph = {path: book.includes for path, book in self._books.items()}
        self._break_cycles()
        names = {name for book in self._books.values() for name in book.installed}
        ours = filter(_is_ours, sorted(names))
        self._directory = certified_books("portcullis", *ours, host=self._host)

    def _scan(self) -> None:
        pending = list(self._requested)
        known: dict[Path, Book] = {}
        while pending:
            path = pending.pop()
            if path in self._books:
                continue
            try:
                book = scan_book(path, self._host.directories, known)
            except BridgeError as error:
                book, self._errors[path] = Book(path), str(error)
            self._books[path] = book
            pending += book.includes
            for name in book.installed:
                if not _is_ours(name):
                    self._errors[path] = f'it includes "{name}" :dir :rp-bridge: no such book'

    def _break_cycles(self) -> None:
        while cycle := find_cycle(self.graph):
            for path in cycle:
                self._errors[path] = "include cycle: " + " -> ".join(map(str, cycle))
                self.graph[path] = []

    def run(
        self,
        perform: Callable[[Job], Verdict] = Job.run,
        at_once: int = 1,
        report: Callable[[Verdict], None] = lambda _: None,
    ) -> list[Verdict]:
        """One verdict for each book of `graph`. `report` gets each as soon as it is known."""
        failed: set[Path] = set()
        verdicts: list[Verdict] = []
        community = Path(self._host.system_books)
        texts = {path: text for book in self._books.values() for path, text in book.texts.items()}

        def start(path: Path) -> Future[Verdict] | Verdict:
            book = self._books[path]
            blocker = next((include for include in self.graph[path] if include in failed), None)
            if path in self._errors or blocker:
                if path in self._requested:
                    withdraw_certificate(path)  # An old certificate would vouch for it.
                if blocker and path not in self._errors:
                    reason = f"It includes {blocker}, which is not certified."
                    return Verdict(path, Status.SKIPPED, reason=reason)
                return Verdict(path, Status.ERROR, reason=self._errors[path])
            force = self._force and path in self._requested
            job = Job(book, self._directory, self._timeout, self._python_files, force, community)
            job.texts = texts
            if path in self._requested:
                current = not force and job.is_up_to_date()
            else:
                current = job.is_up_to_date() or job.is_certified_by_others()
            return job.up_to_date() if current else pool.submit(perform, job)

        with threads(at_once) as pool:
            for path, verdict in in_order(self.graph, start, at_once):
                if not verdict.ok:
                    failed.add(path)
                elif verdict.unchecked and self._require_checked:
                    verdict.status, verdict.reason = Status.FAILED, UNCHECKED
                report(verdict)
                verdicts.append(verdict)
        return verdicts


def _is_ours(name: str) -> bool:
    inside = not os.path.normpath(name).startswith(("examples/", "../", "/"))
    return inside and (source_directory() / f"{name}.lisp").is_file()
