"""Finds and mends community books whose date is not the one that their certificate expects.

Debian's packaging changed some dates. ACL2 then takes those books for uncertified, runs them
interpreted, and refuses to certify any book that includes them.
"""

import contextlib
import hashlib
import json
import os
import re
from collections.abc import Iterator
from dataclasses import astuple, dataclass
from functools import cache
from pathlib import Path

from rp_bridge.acl2.host import cache_root
from rp_bridge.system.files import digest, write_atomically

_SECONDS_FROM_1900_TO_1970 = 2_208_988_800
_OBJECT_START = b"\n#Z\xac\x12\x0b\xc9"
_TAIL_BYTES = 1 << 16
_NATURAL = re.compile(rb"[\x80-\xff]*[\x00-\x7f]")


@dataclass(frozen=True)
class MisdatedBook:
    path: Path
    expected_date: int
    expected_size: int

    def is_unchanged(self) -> bool:
        """Whether the text is as packaged. A new date on an edited book would pass off the edit
        as certified."""
        text = self.path.read_bytes()
        checksum = hashlib.md5(text, usedforsecurity=False).hexdigest()
        return len(text) == self.expected_size and checksum in _packaged_checksums()

    def mend(self) -> None:
        os.utime(self.path, (self.expected_date, self.expected_date))


@cache
def _packaged_checksums() -> set[str]:
    lists = Path("/var/lib/dpkg/info").glob("acl2*.md5sums")
    return {line[:32].decode() for path in lists for line in path.read_bytes().splitlines()}


def misdated_books(folder: Path) -> list[MisdatedBook]:
    dates = dict(_certified_sources(folder))
    # Reading thousands of certificates takes seconds, so remember what these dates gave.
    memo = cache_root() / "hosts" / f"dates-{digest(repr(sorted(dates.items())))}"
    with contextlib.suppress(OSError, ValueError):
        return [MisdatedBook(Path(book), *rest) for book, *rest in json.loads(memo.read_text())]
    found = []
    for book, (date, _) in sorted(dates.items()):
        # Any other kind of certificate is not one that a date can spoil.
        with contextlib.suppress(OSError, ValueError):
            expected = _expected_size_and_date(Path(book).with_suffix(".cert"))
            if expected and expected[1] != date:
                found.append(MisdatedBook(Path(book), expected[1], expected[0]))
    with contextlib.suppress(OSError):
        memo.parent.mkdir(parents=True, exist_ok=True)
        write_atomically(memo, json.dumps([astuple(book) for book in found], default=str))
    return found


def _certified_sources(folder: Path) -> Iterator[tuple[str, tuple[int, float]]]:
    """Each book that has a certificate, with the dates of both."""
    for parent, _, names in os.walk(folder):
        for name in names:
            if name.endswith(".cert"):
                stem = os.path.join(parent, name.removesuffix(".cert"))
                with contextlib.suppress(OSError):
                    date = int(os.stat(stem + ".lisp").st_mtime)
                    yield stem + ".lisp", (date, os.stat(stem + ".cert").st_mtime)


def _expected_size_and_date(certificate: Path) -> tuple[int, int] | None:
    """From the last object but one, which lists the book itself and then all that it includes."""
    with certificate.open("rb") as file:
        size, wanted = file.seek(0, os.SEEK_END), _TAIL_BYTES
        while True:
            file.seek(max(0, size - wanted))
            objects = file.read().rsplit(_OBJECT_START, 2)
            if len(objects) == 3 or wanted >= size:
                break
            wanted *= 8
    if len(objects) < 3:
        return None
    fields = _Serialized(objects[1]).first_pairs()
    if b"BOOK-WRITE-DATE" not in fields or b"BOOK-LENGTH" not in fields:
        return None
    return fields[b"BOOK-LENGTH"], fields[b"BOOK-WRITE-DATE"] - _SECONDS_FROM_1900_TO_1970


class _Serialized:
    """An object in version 3 of ACL2's serialize format: tables of atoms, then of conses."""

    def __init__(self, data: bytes) -> None:
        self._data = data
        self._position = 0

    def _natural(self) -> int:
        digits = _NATURAL.match(self._data, self._position)
        if digits is None:
            raise ValueError("the object is cut short")
        self._position = digits.end()
        value = 0
        for digit in reversed(digits[0]):
            value = value << 7 | digit & 127
        return value

    def _text(self) -> bytes:
        length = self._natural() >> 1
        self._position += length
        return self._data[self._position - length : self._position]

    def _atoms(self) -> list[int | bytes | None]:
        self._natural()  # The number of entries.
        atoms: list[int | bytes | None] = [None, None]
        atoms += [self._natural() for _ in range(self._natural())]
        if self._natural() or self._natural() or self._natural():
            raise ValueError("a list of books has no ratio, complex number or character")
        atoms += [self._text() for _ in range(self._natural())]
        for _ in range(self._natural()):
            self._text()  # The package.
            atoms += [self._text() for _ in range(self._natural())]
        return atoms

    def first_pairs(self) -> dict[bytes, int]:
        """The (name . natural) pairs within the first element of the list."""
        atoms = self._atoms()
        pairs: dict[bytes, int] = {}
        # A cons comes after its car and then its cdr, so the first element's pairs come first.
        for _ in range(self._natural()):
            car, cdr = self._natural() >> 1, self._natural()
            if max(car, cdr) < len(atoms):
                name, value = atoms[car], atoms[cdr]
                if isinstance(name, bytes) and isinstance(value, int):
                    pairs[name] = value
                    if len(pairs) == 2:
                        break
        return pairs
