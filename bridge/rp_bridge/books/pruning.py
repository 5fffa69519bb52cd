"""Removes from the cache the folders of books that no run is using."""

import contextlib
import fcntl
import functools
import os
import re
import shutil
from pathlib import Path

from rp_bridge.books.record import read_record

# The cache may lie in a folder that holds other things too, so only our own names are removed.
_BUILD = re.compile(r"\w+-[0-9a-f]{10}")
_BOOKS = re.compile(r"books-[0-9a-f]{12}")


@functools.cache
def mark_in_use(books: Path) -> None:
    """Holds a shared lock until this process ends."""
    with contextlib.suppress(OSError):
        fcntl.flock(os.open(books / "python.path", os.O_RDONLY), fcntl.LOCK_SH)


def _is_in_use(books: Path) -> bool:
    with contextlib.suppress(FileNotFoundError), (books / "python.path").open("r+b") as file:
        try:
            fcntl.flock(file, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except BlockingIOError:
            return True
    return False


def prune(current: Path) -> tuple[int, int]:
    """Keeps `current`. Gives the number of folders of books that went, and all the bytes freed."""
    count = size = 0
    for build in _named(current.parents[1], _BUILD):
        folders = _named(build, _BOOKS)
        busy = [books for books in folders if _is_in_use(books)]
        doomed = [books for books in folders if books != current and books not in busy]
        count += len(doomed)
        if not busy:  # A run may be adding to `certified`.
            records = map(read_record, current.rglob("*.record") if current in folders else [])
            keys = {record.key for record in records if record}
            doomed += [kept for kept in build.glob("certified/*") if kept.stem not in keys]
        for path in doomed:
            size += sum(part.lstat().st_size for part in [path, *path.rglob("*")])
            if path.is_dir():
                shutil.rmtree(path)
            else:
                path.unlink()
        for empty in (build / "certified", build):
            with contextlib.suppress(OSError):
                empty.rmdir()
    return count, size


def _named(folder: Path, name: re.Pattern[str]) -> list[Path]:
    return [path for path in folder.glob("*") if name.fullmatch(path.name) and path.is_dir()]
