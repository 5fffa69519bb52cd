"""Checks the installation."""

import importlib.util
import shutil
import tempfile
from collections.abc import Iterator
from enum import Enum
from pathlib import Path

from rp_bridge.acl2.host import Host, ask_host, cache_root
from rp_bridge.acl2.process import find_acl2
from rp_bridge.acl2.system_books import MisdatedBook, misdated_books
from rp_bridge.acl2.versions import untested_warning
from rp_bridge.books import pruning
from rp_bridge.books.cache import books_directory, damaged_files, mend_cache, source_directory
from rp_bridge.books.scan import scan_book
from rp_bridge.compilation import UNCOMPILED, engine_is_compiled
from rp_bridge.errors import BridgeError
from rp_bridge.system.disk import require_room


class Health(Enum):
    OK = "ok"
    MENDED = "mended"
    WARNING = "warning"
    PROBLEM = "PROBLEM"


Finding = tuple[Health, str]


def examine(fix: bool, prune: bool = False) -> Iterator[Finding]:
    try:
        host = ask_host()
    except BridgeError as error:
        yield Health.PROBLEM, str(error)
    else:
        yield from _acl2(host)
        yield from needed_books(Path(host.system_books))
        yield from community_books(Path(host.system_books), fix)
        yield from cache_damage(host, fix)
        if prune:
            count, size = pruning.prune(books_directory(host))
            yield Health.MENDED, f"removed {count} unused folders of books, {size / 1e6:,.0f} MB"
    yield _cache()
    yield (
        (Health.OK, "the engine is compiled")
        if engine_is_compiled()
        else (Health.WARNING, UNCOMPILED)
    )
    if missing := [name for name in ("pyslang", "pysat") if not importlib.util.find_spec(name)]:
        yield Health.PROBLEM, f"`rp-bridge mult` needs {missing[0]}: install rp-bridge again"


def _acl2(host: Host) -> Iterator[Finding]:
    yield Health.OK, f"{find_acl2()} is {host.version} on {host.lisp}"
    if warning := untested_warning(host.version):
        yield Health.WARNING, warning
    if host.lisp == "GCL" and not shutil.which("gcc"):
        yield (
            Health.PROBLEM,
            "ACL2 on GCL needs gcc to compile books: apt-get install gcc libc6-dev",
        )


def needed_books(folder: Path) -> Iterator[Finding]:
    """The community books that ours include. Without the checker's, nothing works."""
    ours = source_directory()
    for health, user, pattern in (
        (Health.PROBLEM, "the checker", "checker/**/*.lisp"),
        (Health.WARNING, "the multiplier library", "lib/multiplier/*.lisp"),
        (Health.WARNING, "the SVEX library", "lib/svex/*.lisp"),
    ):
        books = [scan_book(path, {"SYSTEM": folder}) for path in ours.glob(pattern)]
        needed = {path.with_suffix(".cert") for book in books for path in book.community}
        if missing := sorted(str(path) for path in needed if not path.exists()):
            advice = "Certify those books, or on Debian: apt-get install acl2-books"
            yield (
                health,
                "\n  ".join([f"{user} needs certificates that are missing:", *missing, advice]),
            )


def community_books(folder: Path, fix: bool) -> Iterator[Finding]:
    books = misdated_books(folder)
    if not books:
        yield Health.OK, f"the community books in {folder} have the dates that ACL2 expects"
    mendable = [book for book in books if book.is_unchanged()]
    if edited := [book for book in books if book not in mendable]:
        advice = "may have changed since they were certified. Certify them again to use them"
        yield Health.WARNING, _listing(edited, advice, folder)
    if mendable:
        yield _mend(mendable, folder) if fix else _misdated(mendable, folder, "Run")


def _mend(books: list[MisdatedBook], folder: Path) -> Finding:
    try:
        for book in books:
            book.mend()
    except OSError as error:
        return _misdated(books, folder, f"Cannot mend them ({error.strerror}). As root, run")
    return Health.MENDED, f"{len(books)} community books have their certified dates back"


def _misdated(books: list[MisdatedBook], folder: Path, run: str) -> Finding:
    advice = f"are misdated, so ACL2 takes them for uncertified.\n{run} `rp-bridge doctor --fix`"
    return Health.PROBLEM, _listing(books, advice, folder)


def _listing(books: list[MisdatedBook], advice: str, folder: Path) -> str:
    names = [str(book.path.relative_to(folder)) for book in books]
    return "\n  ".join([f"{len(books)} community books {advice}:", *names])


def cache_damage(host: Host, fix: bool) -> Iterator[Finding]:
    damaged = list(map(str, damaged_files(host)))
    if damaged and fix:
        mend_cache(host)
        yield Health.MENDED, "\n  ".join(["made damaged files of the cache again:", *damaged])
    elif damaged:
        advice = "files of the cache are damaged or missing. Run `rp-bridge doctor --fix`:"
        yield Health.PROBLEM, "\n  ".join([advice, *damaged])


def _cache() -> Finding:
    try:
        cache_root().mkdir(parents=True, exist_ok=True)
        tempfile.TemporaryFile(dir=cache_root()).close()
        require_room(cache_root())
    except (BridgeError, OSError) as error:
        return Health.PROBLEM, f"cannot write to the cache: {error}. Set $RP_BRIDGE_CACHE."
    return Health.OK, f"our books are certified into {cache_root()}"
