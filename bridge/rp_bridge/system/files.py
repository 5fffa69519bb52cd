"""Digests, locks and atomic replacement."""

import contextlib
import ctypes
import fcntl
import hashlib
import os
import secrets
import shutil
import time
from collections.abc import Iterator
from pathlib import Path

from rp_bridge.system.interruption import check_interruption

_AT_FDCWD = -100
_RENAME_EXCHANGE = 2


def digest(*parts: str | bytes) -> str:
    total = hashlib.sha256()
    for part in parts:
        total.update(hashlib.sha256(os.fsencode(part)).digest())
    return total.hexdigest()[:20]


def digest_of(path: Path) -> str:
    """The digest of a file, or of a folder's files with their names. Empty if there is neither."""
    if path.is_dir():
        return digest(*(f"{entry.name}/{digest_of(entry)}" for entry in sorted(path.iterdir())))
    if not path.is_file():
        return ""
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()[:20]


@contextlib.contextmanager
def locked(path: Path) -> Iterator[None]:
    """Holds an existing file or folder exclusively. The lock ends with its process."""
    # NFS locks only what is open for writing.
    writable = path.is_file() and os.access(path, os.W_OK)
    descriptor = os.open(path, os.O_RDWR if writable else os.O_RDONLY)
    try:
        while not _try_lock(descriptor):
            check_interruption()
            time.sleep(0.05)
        yield
    finally:
        os.close(descriptor)


def _try_lock(descriptor: int) -> bool:
    try:
        fcntl.flock(descriptor, fcntl.LOCK_EX | fcntl.LOCK_NB)
    except BlockingIOError:
        return False
    except OSError:
        pass  # A file system without locks is still usable by one run at a time.
    return True


def write_atomically(path: Path, contents: str | bytes) -> None:
    draft = path.with_name(f".{path.name}.{secrets.token_hex(4)}")
    try:
        draft.write_bytes(os.fsencode(contents))
        draft.replace(path)
    except OSError as error:
        raise OSError(error.errno, error.strerror, str(path)) from error
    finally:
        draft.unlink(missing_ok=True)


def replace_folder(new: Path, old: Path) -> None:
    """Moves `new` to `old`: in one step where the system can, and else in two renames."""
    if not old.exists():
        new.rename(old)
        return
    exchange = getattr(ctypes.CDLL(None), "renameat2", None)
    if not exchange or exchange(_AT_FDCWD, bytes(new), _AT_FDCWD, bytes(old), _RENAME_EXCHANGE):
        aside = new.with_name(new.name + ".old")
        shutil.rmtree(aside, ignore_errors=True)
        old.rename(aside)
        new.rename(old)
        new = aside
    shutil.rmtree(new, ignore_errors=True)
