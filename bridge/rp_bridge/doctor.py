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
from rp_bridge.compilation import UNCOMPILED, engine_is_compiled
from rp_bridge.errors import BridgeError

TESTED_VERSION = "ACL2 Version 8.5"
_NEEDED_BOOK = "clause-processors/meta-extract-user"


class Health(Enum):
    OK = "ok"
    MENDED = "mended"
    WARNING = "warning"
    PROBLEM = "PROBLEM"


Finding = tuple[Health, str]


def examine(fix: bool) -> Iterator[Finding]:
    try:
        host = ask_host()
    except BridgeError as error:
        yield Health.PROBLEM, str(error)
    else:
        yield from _acl2(host)
        yield from community_books(Path(host.system_books), fix)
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
    if host.version != TESTED_VERSION:
        yield Health.WARNING, f"rp-bridge is tested with {TESTED_VERSION} only"
    if host.lisp == "GCL" and not shutil.which("gcc"):
        yield (
            Health.PROBLEM,
            "ACL2 on GCL needs gcc to compile books: apt-get install gcc libc6-dev",
        )


def community_books(folder: Path, fix: bool) -> Iterator[Finding]:
    if not (folder / f"{_NEEDED_BOOK}.cert").exists():
        yield (
            Health.PROBLEM,
            f"the community books in {folder} are missing or not certified: {_NEEDED_BOOK} is one"
            "\nthat we need. Run `make basic` there, or on Debian: apt-get install acl2-books",
        )
        return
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


def _cache() -> Finding:
    try:
        cache_root().mkdir(parents=True, exist_ok=True)
        tempfile.TemporaryFile(dir=cache_root()).close()
    except OSError as error:
        return Health.PROBLEM, f"cannot write to the cache: {error}. Set $RP_BRIDGE_CACHE."
    return Health.OK, f"our books are certified into {cache_root()}"
