"""The file x.record in the cache, which says that a book is certified, and shows later damage."""

import contextlib
import json
import os
from collections.abc import Iterable
from dataclasses import asdict, dataclass
from pathlib import Path

from rp_bridge.books.certify import PRODUCTS
from rp_bridge.system.files import digest_of, write_atomically


@dataclass
class Record:
    key: str
    """A digest of all that the book depends on."""
    products: dict[str, str]
    """The digest of each product, by its suffix."""
    includes: list[str]
    """Relative to the book's folder."""


def record_path(book: Path) -> Path:
    return book.with_suffix(".record")


def write_record(book: Path, key: str, includes: Iterable[Path] = ()) -> None:
    products = {suffix: digest_of(book.with_suffix(suffix)) for suffix in PRODUCTS}
    names = [os.path.relpath(path, book.parent) for path in includes]
    write_atomically(record_path(book), json.dumps(asdict(Record(key, products, names))))


def read_record(book: Path) -> Record | None:
    with contextlib.suppress(OSError, ValueError, TypeError):
        return Record(**json.loads(record_path(book).read_bytes()))
    return None


def date_for(key: str) -> int:
    """A certificate identifies its book by size and date, so the date stands for the key."""
    return 1_000_000_000 + int(key, 16) % 500_000_000


def damaged_file(book: Path, has_source: bool = True) -> Path | None:
    """One of a book's files that is not as its record says, or the record if that is unreadable."""
    record = read_record(book)
    if record is None:
        return record_path(book)
    try:
        for suffix in PRODUCTS:
            if digest_of(book.with_suffix(suffix)) != record.products[suffix]:
                return book.with_suffix(suffix)
        if has_source and int(book.stat().st_mtime) != date_for(record.key):
            return book
    except (OSError, KeyError, TypeError, ValueError):
        return book
    return None


def are_ready(books: Iterable[Path]) -> bool:
    """Whether these books, and all that they include, are certified and undamaged."""
    pending = list(books)
    seen = set(pending)
    while pending:
        book = pending.pop()
        record = read_record(book)
        if record is None or damaged_file(book):
            return False
        includes = {Path(os.path.normpath(book.parent / name)) for name in record.includes}
        pending += includes - seen
        seen |= includes
    return True
