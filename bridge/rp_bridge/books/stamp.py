"""The file x.cert.stamp: what a book's certificate was made from, and whether it was checked."""

import contextlib
import json
import os
from collections.abc import Iterable
from dataclasses import asdict, dataclass
from pathlib import Path

from rp_bridge.system.files import digest, digest_of, write_atomically


@dataclass
class Stamp:
    state: str
    """A digest of all that the book depends on."""
    certificate: str
    """The digest of x.cert."""
    included: list[str]
    """Each book that ACL2 included for it, also one that the scan missed. Ours are left out."""
    checked: bool

    def write(self, book: Path) -> None:
        write_atomically(stamp_path(book), json.dumps(asdict(self)))


def stamp_path(book: Path) -> Path:
    return book.with_suffix(".cert.stamp")


def read_stamp(book: Path) -> Stamp | None:
    """None unless it is the stamp of the certificate that is there now."""
    with contextlib.suppress(OSError, ValueError, TypeError):
        stamp = Stamp(**json.loads(stamp_path(book).read_bytes()))
        if stamp.certificate == digest_of(book.with_suffix(".cert")):
            return stamp
    return None


def is_checked(book: Path) -> bool:
    """Whether no proof in a certified book, or in one that it includes, was in trusted mode."""
    if stamp := read_stamp(book):
        return stamp.checked
    # Another tool made the certificate. Trusted mode needs our tag, which it would then name.
    with contextlib.suppress(OSError):
        return b"RP-BRIDGE" not in book.with_suffix(".cert").read_bytes()
    return False


def dates(books: Iterable[str]) -> str:
    """A digest of the sizes and dates of books and their certificates."""
    marks = []
    for book in books:
        for path in (book, book.removesuffix(".lisp") + ".cert"):
            with contextlib.suppress(OSError):
                status = os.stat(path)
                marks.append(f"{path} {status.st_size} {status.st_mtime_ns}")
    return digest(*marks)
