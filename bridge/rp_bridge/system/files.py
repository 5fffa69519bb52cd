"""Digests, locks and atomic replacement."""

import contextlib
import ctypes
import fcntl
import hashlib
import os
import secrets
import shutil
import time
from collections.abc import Callable, Iterator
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
def locked(path: Path, on_wait: Callable[[], None] | None = None) -> Iterator[None]:
    """Holds a name exclusively, whatever file it has meanwhile. The lock ends with its process.

    `on_wait` is called if another process has it, and may raise.
    """
    lock = path.with_name(f".{path.name}.lock")
    while True:
        # NFS locks only what is open for writing. Another user's lock may not be writable.
        mode = os.O_RDONLY if lock.exists() and not os.access(lock, os.W_OK) else os.O_RDWR
        with open(os.open(lock, os.O_CREAT | mode, 0o666), "rb") as file:
            while not _try_lock(file.fileno()):
                if on_wait:
                    on_wait()
                    on_wait = None
                check_interruption()
                time.sleep(0.05)
            if _is_still_at(lock, file.fileno()):  # The last holder removes its file.
                try:
                    yield
                finally:
                    with contextlib.suppress(OSError):
                        lock.unlink()
                return


def _is_still_at(path: Path, descriptor: int) -> bool:
    with contextlib.suppress(FileNotFoundError):
        return os.path.samestat(path.stat(), os.fstat(descriptor))
    return False


def _try_lock(descriptor: int) -> bool:
    try:
        fcntl.flock(descriptor, fcntl.LOCK_EX | fcntl.LOCK_NB)
    except BlockingIOError:
        return False
    except OSError:
        pass  # A file system without locks is still usable by one run at a time.
    return True


def write_atomically(path: Path, contents: str | bytes) -> None:
    draft = path.with_name(f".{path.name[:40]}.{secrets.token_hex(4)}")
    try:
        draft.write_bytes(os.fsencode(contents))
        with contextlib.suppress(OSError):
            shutil.copymode(path, draft)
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
