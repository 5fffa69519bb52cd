"""Our books, certified on first use into a per-user cache.

    <root>/<ACL2 build>/books-<digest>/   all the sources, and the certificates asked for so far
    <root>/<ACL2 build>/certified/<key>/  one book's products, keyed by all that it depends on

A folder of books never changes its sources, so a running ACL2 is never disturbed. When some books
change, the new folder takes the products of the others from `certified`.
"""

import os
import re
import shutil
import sys
import tempfile
from collections.abc import Callable
from concurrent.futures import Future
from graphlib import TopologicalSorter
from pathlib import Path

from rp_bridge.acl2 import lisp
from rp_bridge.acl2.host import Host, cache_root, find_host
from rp_bridge.acl2.session import Response, Session
from rp_bridge.books.certify import COMPILER_SETTINGS, PRODUCTS, certify
from rp_bridge.books.display import counting
from rp_bridge.books.pruning import mark_in_use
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
        if not all(_is_ready(directory / book) for book in wanted):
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
            "Set $RP_BRIDGE_CACHE to a folder that you can write."
        ) from error
    return directory


def _lay_out(directory: Path, sources: dict[Path, bytes]) -> None:
    files = {**sources, Path("python.path"): os.fsencode(sys.executable)}
    if all((directory / path).is_file() for path in files):
        return
    directory.mkdir(parents=True, exist_ok=True)
    with locked(directory / "sources"):
        for path, text in files.items():
            target = directory / path
            if not target.is_file():
                target.parent.mkdir(parents=True, exist_ok=True)
                write_atomically(target, text)
                _ready_mark(target).unlink(missing_ok=True)


def _ready_mark(book: Path) -> Path:
    return book.with_name(book.name + ".ready")


def _is_ready(book: Path) -> bool:
    return _ready_mark(book).is_file() and book.with_suffix(".cert").is_file()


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
        missing = {path for path in graph if not (_is_ready(path) or self._kept(path).exists())}
        if missing:
            self.say(f"certifying {len(missing)} of our books (once for this ACL2)")
        at_once = _sessions_at_once()
        with counting(len(missing), sys.stderr) as advance, threads(at_once) as pool:

            def start(path: Path) -> Future[None] | None:
                return None if _is_ready(path) else pool.submit(self._provide, path)

            for path, _ in in_order(graph, start, at_once, chain_lengths(graph)):
                if path in missing:
                    advance()

    def _kept(self, path: Path) -> Path:
        return self.directory.parent / "certified" / self.keys[path]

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
        kept.parent.mkdir(exist_ok=True)
        with locked(kept):
            if _is_ready(path):
                return
            # A certificate identifies its book by size and date, so the date stands for the key.
            date = 1_000_000_000 + int(key, 16) % 500_000_000
            os.utime(path, (date, date))
            if not self._reuse(kept / path.name, path):
                self._certify(self.books[path])
                shutil.rmtree(kept, ignore_errors=True)
                draft = Path(tempfile.mkdtemp(dir=kept.parent))
                _copy_products(path, draft)
                draft.chmod(0o755)
                draft.rename(kept)
            write_atomically(_ready_mark(path), key)

    def _reuse(self, kept: Path, book: Path) -> bool:
        """ACL2 ties a trust tag to the path of its book, so a certificate gets the new paths."""
        if not kept.with_suffix(".cert").is_file():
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
