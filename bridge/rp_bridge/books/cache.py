"""Our books, certified on first use into a per-user cache.

    <root>/<ACL2 build>/books-<digest>/   all the sources, and the certificates asked for so far
    <root>/<ACL2 build>/certified/<key>/  one book's products, keyed by all that it depends on

A folder of books never changes its sources, so a running ACL2 is never disturbed. When some books
change, the new folder takes the products of the others from `certified`. What is damaged in
either place is made again.
"""

import os
import re
import shutil
import sys
from collections.abc import Callable
from concurrent.futures import Future
from graphlib import TopologicalSorter
from pathlib import Path

from rp_bridge.acl2 import lisp
from rp_bridge.acl2.host import Host, cache_root, find_host
from rp_bridge.acl2.session import Response, Session
from rp_bridge.books.certify import COMPILER_SETTINGS, PRODUCTS, certify, remove_products
from rp_bridge.books.display import counting
from rp_bridge.books.pruning import mark_in_use
from rp_bridge.books.record import (
    are_ready,
    damaged_file,
    date_for,
    read_record,
    record_path,
    write_record,
)
from rp_bridge.books.scan import Book, read_source, scan_book
from rp_bridge.books.schedule import chain_lengths, find_cycle, in_order, threads
from rp_bridge.errors import BridgeError
from rp_bridge.system.files import digest, digest_of, locked, write_atomically
from rp_bridge.system.memory import usable_memory
from rp_bridge.system.progress import tell

BOOK_SECONDS = 1800.0
# Each ACL2 may take this much memory.
_BYTES_EACH = 3 << 30
# These rest on the insides of community books that an ACL2 may lack, or have in another version.
_OPTIONAL = re.compile(r"lib/(sv|svl|svtv)[/.]")
_SMALL_NURSERY = Path(__file__).with_name("small-nursery.lsp")
_SOURCE_SUFFIXES = (".lisp", ".lsp", ".acl2", ".py")


def source_directory() -> Path:
    """Inside the package if it was installed from a wheel, and else in the checkout."""
    package = Path(__file__).resolve().parents[1]
    inside = package / "acl2_books"
    return inside if inside.is_dir() else package.parents[1] / "acl2_books"


def _sources() -> dict[Path, bytes]:
    root = source_directory()
    paths = [path.relative_to(root) for path in sorted(root.rglob("*"))]
    return {
        path: (root / path).read_bytes()
        for path in paths
        if path.suffix in _SOURCE_SUFFIXES
        and path.parts[0] != "examples"
        and not path.name.startswith((".", "TMP"))
        and "@" not in path.name
    }


def books_directory(host: Host, sources: dict[Path, bytes] | None = None) -> Path:
    # The interpreter counts because python.path, in the directory, names it.
    texts = (part for path, text in (sources or _sources()).items() for part in (str(path), text))
    key = digest(sys.prefix, str(cache_root()), digest_of(COMPILER_SETTINGS), *texts)
    return cache_root() / host.key / f"books-{key[:12]}"


def certified_books(
    *names: str, say: Callable[[str], None] = tell, host: Host | None = None
) -> Path:
    """The directory of our books, with the named ones certified: all of them if none is named."""
    sources = _sources()
    directory = books_directory(host or find_host(), sources)
    books = [path for path in sources if path.suffix == ".lisp"]
    if names:
        known, books = books, [Path(os.path.normpath(f"{n}.lisp")) for n in ("portcullis", *names)]
        if unknown := [book for book in books if book not in known]:
            raise BridgeError(f'rp-bridge has no book "{unknown[0].with_suffix("")}"')

    def certify_all(wanted: list[Path]) -> None:
        if not are_ready(directory / book for book in wanted):
            _Certifier(directory, sources, say).run([directory / book for book in wanted])

    try:
        _lay_out(directory, sources)
        mark_in_use(directory)
        certify_all([book for book in books if names or not _OPTIONAL.match(book.as_posix())])
        try:
            certify_all(books)
        except BridgeError as error:
            say(f"lib/sv cannot be used with this ACL2, but all other books can: {error}")
    except OSError as error:
        raise BridgeError(
            f"cannot keep certified books in {cache_root()}: {error}. "
            "Set $RP_BRIDGE_CACHE to a folder that you can write, and that has room."
        ) from error
    return directory


def _files_to_write(directory: Path, sources: dict[Path, bytes]) -> dict[Path, bytes]:
    files = {**sources, Path("python.path"): os.fsencode(sys.executable)}
    wanted = ((directory / path, text) for path, text in files.items())
    return {path: text for path, text in wanted if not path.is_file() or path.read_bytes() != text}


def _lay_out(directory: Path, sources: dict[Path, bytes]) -> None:
    if not _files_to_write(directory, sources):
        return
    directory.mkdir(parents=True, exist_ok=True)
    with locked(directory / "sources"):
        for path, text in _files_to_write(directory, sources).items():
            path.parent.mkdir(parents=True, exist_ok=True)
            write_atomically(path, text)


def ready_books(host: Host, name: str) -> Path | None:
    """The directory of our books, if the named one can be included just as it is."""
    sources = _sources()
    directory = books_directory(host, sources)
    is_ready = are_ready([directory / f"{name}.lisp"]) and not _files_to_write(directory, sources)
    return directory if is_ready else None


def damaged_files(host: Host) -> list[Path]:
    """What has been changed or lost in the cache, of the books that were certified into it."""
    sources = _sources()
    directory = books_directory(host, sources)
    books = _recorded_books(directory)
    found = [*_files_to_write(directory, sources)] if books else []
    found += filter(None, map(damaged_file, books))
    found += filter(None, (damaged_file(kept, has_source=False) for kept in _copies(directory)))
    return sorted(set(found))


def mend_cache(host: Host) -> None:
    directory = books_directory(host)
    for kept in _copies(directory):
        with locked(kept.parent):
            if damaged_file(kept, has_source=False):
                shutil.rmtree(kept.parent, ignore_errors=True)
    names = [book.relative_to(directory).with_suffix("") for book in _recorded_books(directory)]
    certified_books("portcullis", *map(str, names), host=host)


def _recorded_books(directory: Path) -> list[Path]:
    return [path.with_suffix(".lisp") for path in directory.rglob("*.record")]


def _copies(directory: Path) -> list[Path]:
    """Each book's place under `certified`, if it has one."""
    records = ((book, read_record(book)) for book in _recorded_books(directory))
    copies = [_copy_of(book, directory, record.key) for book, record in records if record]
    return [copy for copy in copies if copy.parent.exists()]


def _copy_of(book: Path, directory: Path, key: str) -> Path:
    return directory.parent / "certified" / key / book.name


def _sessions_at_once() -> int:
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    return max(1, min(cores or 1, usable_memory() // _BYTES_EACH))


class _Certifier:
    def __init__(
        self, directory: Path, sources: dict[Path, bytes], say: Callable[[str], None]
    ) -> None:
        self.directory = directory
        self.portcullis = directory / "portcullis.lisp"
        self.raw_files = [directory / path for path in sources if path.suffix == ".lsp"]
        self.say = say
        self.books: dict[Path, Book] = {}
        self.keys: dict[Path, str] = {}

    def run(self, wanted: list[Path]) -> None:
        pending = list(wanted)
        while pending:
            path = pending.pop()
            if path not in self.books:
                book = self.books[path] = scan_book(path)
                book.includes += [self.directory / f"{name}.lisp" for name in book.installed]
                book.includes += [] if path == self.portcullis else [self.portcullis]
                pending += book.includes
        graph = {path: book.includes for path, book in self.books.items()}
        if cycle := find_cycle(graph):
            raise BridgeError("our books include each other: " + " -> ".join(map(str, cycle)))
        for path in TopologicalSorter(graph).static_order():
            self.keys[path] = self._key(self.books[path])
        unready = set(filter(damaged_file, graph))
        missing = {path for path in unready if damaged_file(self._kept(path), has_source=False)}
        if missing:
            self.say(f"certifying {len(missing)} of our books (once for this ACL2)")
        at_once = _sessions_at_once()
        with counting(len(missing), sys.stderr) as advance, threads(at_once) as pool:

            def start(path: Path) -> Future[None] | None:
                return pool.submit(self._provide, path) if path in unready else None

            for path, _ in in_order(graph, start, at_once, chain_lengths(graph)):
                if path in missing:
                    advance()

    def _kept(self, path: Path) -> Path:
        return _copy_of(path, self.directory, self.keys[path])

    def _key(self, book: Book) -> str:
        text = read_source(book.path)
        inputs = [COMPILER_SETTINGS, *book.inputs]
        inputs += [path for path in self.raw_files if path.name in text]
        return digest(
            str(book.path.relative_to(self.directory)),
            text,
            *map(digest_of, inputs),
            *(self.keys[path] for path in book.includes),
        )

    def _provide(self, path: Path) -> None:
        key, kept = self.keys[path], self._kept(path)
        kept.parents[1].mkdir(exist_ok=True)
        with locked(kept.parent):
            if not damaged_file(path):
                return
            record_path(path).unlink(missing_ok=True)
            remove_products(self.books[path])
            os.utime(path, (date_for(key), date_for(key)))
            if not self._reuse(kept, path):
                self._certify(self.books[path])
                shutil.rmtree(kept.parent, ignore_errors=True)
                kept.parent.mkdir()
                _copy_products(path, kept.parent)
                write_record(kept, key)
            write_record(path, key, self.books[path].includes)

    def _reuse(self, kept: Path, book: Path) -> bool:
        """ACL2 ties a trust tag to the path of its book, so a certificate gets the new paths."""
        if damaged_file(kept, has_source=False):
            return False
        old = re.escape(bytes(self.directory.parent)) + rb"/books-[0-9a-f]{12}"
        # Both names have the same length, so the serialized strings stay well formed.
        certificate, count = re.subn(
            old, lambda _: bytes(self.directory), kept.with_suffix(".cert").read_bytes()
        )
        if count:  # Otherwise the whole cache has been moved.
            _copy_products(kept, book.parent)
            book.with_suffix(".cert").write_bytes(certificate)
            shutil.copystat(kept.with_suffix(".cert"), book.with_suffix(".cert"))
        return count > 0

    def _certify(self, book: Book) -> None:
        # Relative paths let the certificate move to another folder.
        root = os.path.relpath(self.directory, book.path.parent) + "/"
        # A checksum in the certificate would cover the paths that _reuse changes.
        world = f"(assign book-hash-alistp t)\n{book.world}"
        if book.path != self.portcullis:
            world = f"(include-book {lisp.string(root + 'portcullis')})\n{world}"
        if book.installed:
            world = f"(add-include-book-dir :rp-bridge {lisp.string(root)})\n{world}"

        def prepare(session: Session) -> Response:
            session.load_raw(_SMALL_NURSERY)
            return session.submit(world)

        verdict = certify(book, prepare, timeout=BOOK_SECONDS)
        if not verdict.ok:
            raise BridgeError(
                f"one of our own books did not certify; try `rp-bridge doctor`.\n"
                f"{verdict.explanation()}"
            )


def _copy_products(book: Path, folder: Path) -> None:
    for suffix in PRODUCTS:
        if book.with_suffix(suffix).is_file():
            shutil.copy2(book.with_suffix(suffix), folder)
