"""What can be told about a book without running ACL2: its certification world and its includes."""

import codecs
import contextlib
import os
import re
from collections import deque
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from rp_bridge.acl2 import lisp
from rp_bridge.errors import BridgeError
from rp_bridge.system.files import digest
from rp_engine.term.atoms import Symbol, keyword

_MARKS = (
    (codecs.BOM_UTF8, "begins with a UTF-8 byte-order mark"),
    (codecs.BOM_UTF16_LE, "is saved as UTF-16"),
    (codecs.BOM_UTF16_BE, "is saved as UTF-16"),
)
_FLAGS = re.compile(r";\s*cert-flags:(.*)", re.IGNORECASE)
# Includes inside these forms are data, or are expected to fail.
_INERT = re.compile(r"QUOTE|QUASIQUOTE|DEFMACRO|DEFUND?|DEFXDOC|MUST-FAIL.*")
_FILE_EVENTS = ("LD", "INCLUDE-RAW", "LOAD-PYTHON-FILE")
# cert.pl finds this in any comment.
_DEPENDS_ON = re.compile(r'\(depends-on\s+"([^"]+)"\s*(?::dir\s+:([^\s()]+)\s*)?\)', re.IGNORECASE)
_DIR_EVENTS = ("ADD-INCLUDE-BOOK-DIR", "ADD-INCLUDE-BOOK-DIR!")


@dataclass
class Book:
    path: Path
    package: str | None = None
    world: str = ""
    """The text of x.acl2, or else of cert.acl2, less any certify-book command."""
    flags: str | None = None
    """The arguments of certify-book after the name, if the .acl2 file gives them."""
    includes: list[Path] = field(default_factory=list)
    """The books that it or its world includes, other than ACL2's and ours."""
    community: list[Path] = field(default_factory=list)
    """Those that are ACL2's, if the scan was told where :dir :system is."""
    installed: list[str] = field(default_factory=list)
    """The names that it includes with :dir :rp-bridge."""
    own_directory: Path | None = None
    """The meaning that it gives to :dir :rp-bridge, if any."""
    inputs: list[Path] = field(default_factory=list)
    """The other files that its certificate depends on."""
    directories: dict[str, Path] = field(default_factory=dict)
    """The :dir keys that it or its world defines."""
    has_unknown_needs: bool = False
    """Whether it names a file by a :dir key whose meaning was not found."""
    texts: dict[Path, str] = field(default_factory=dict)
    """The digest of each text that these facts come from. A verdict is about those texts."""

    @property
    def certificate(self) -> Path:
        return self.path.with_suffix(".cert")

    @property
    def store(self) -> Path:
        return self.path.with_suffix(".rpb")

    @property
    def log(self) -> Path:
        return self.path.with_suffix(".cert.out")


def changed_text(texts: Mapping[Path, str]) -> Path | None:
    """One of the files whose text no longer has the given digest, if there is any."""
    for path, known in texts.items():
        if not path.is_file() or digest(path.read_bytes()) != known:
            return path
    return None


def read_source(path: Path) -> str:
    try:
        data = path.read_bytes()
    except OSError as error:
        raise BridgeError(f"cannot read {path}: {error.strerror}") from error
    cause = next((cause for mark, cause in _MARKS if data.startswith(mark)), None)
    if cause is None and b"\0" in data[:2]:
        cause = "is saved as UTF-16"
    if cause:
        raise BridgeError(
            f"{path} {cause}, which ACL2 cannot read. "
            "Save it as UTF-8 without a byte-order mark, or as Latin-1."
        )
    if b"\r" in data and re.search(rb";[^\n\r;]*+\r[^\n(;]*+\(", data):
        raise BridgeError(
            f"{path} has lines that end in a bare carriage return, so ACL2 would take the forms "
            "after a comment as part of it. Save it with LF or CRLF line ends."
        )
    return os.fsdecode(data)


def _spans(path: Path, text: str) -> list[tuple[Any, int, int]]:
    try:
        return list(lisp.read_spans(text, skim=True))
    except lisp.LispSyntaxError as error:
        raise BridgeError(f"{path}, {error}") from error


def _head(form: Any) -> str:
    return form[0].name if type(form) is list and form and isinstance(form[0], Symbol) else ""


def _events(form: Any) -> Iterator[list[Any]]:
    """The calls in a form whose first argument is a string or a keyword, in order."""
    stack = [form]
    while stack:
        form = stack.pop()
        if type(form) is list and not _INERT.fullmatch(_head(form)):
            if _head(form) and len(form) > 1 and isinstance(form[1], str | Symbol):
                yield form
            stack.extend(reversed(form))


def _dir_argument(event: list[Any]) -> str | None:
    for key, value in zip(event[2::2], event[3::2], strict=False):
        if key == keyword("dir") and isinstance(value, Symbol):
            return value.name
    return None


class _Scanner:
    def __init__(self, book: Book, built_in: Mapping[str, Path], known: dict[Path, Book]) -> None:
        self.book = book
        self.built_in = built_in
        self.known = known

    def scan(self, path: Path, text: str) -> None:
        self.book.texts.setdefault(path, digest(text))
        for form, start, _ in _spans(path, text):
            if path == self.book.path and self.book.package is None:
                self._note_package(form)
            # Only ACL2 knows whether it will read a form under #+ or #-.
            optional = _head(form) in ("#+", "#-")
            for event in _events(form):
                head, name = _head(event), event[1]
                if head in _DIR_EVENTS and isinstance(name, Symbol) and type(event[-1]) is str:
                    self._note_directory(name.name, path.parent / os.path.expanduser(event[-1]))
                elif head == "INCLUDE-BOOK" and type(name) is str:
                    if _dir_argument(event) == "RP-BRIDGE":
                        self.book.installed.append(name)
                        continue
                    target = self._locate(path, name + ".lisp", _dir_argument(event))
                    if target and self._is_community(target, _dir_argument(event)):
                        self.book.community.append(target)
                    elif target and target.is_file():
                        self.book.includes.append(target)
                    elif target and not optional:
                        raise BridgeError(
                            f"{path}, line {lisp.line_of(text, start)}: "
                            f"the included book {target} does not exist"
                        )
                elif head in _FILE_EVENTS and type(name) is str:
                    self._note_input(self._locate(path, name, _dir_argument(event)), head == "LD")
        for name, key in _DEPENDS_ON.findall(text):
            self._note_input(self._locate(path, name, key.upper() or None), False)

    def _is_community(self, target: Path, key: str | None) -> bool:
        """A book that lies among the community's own may include its neighbours as any other."""
        if key is None or "SYSTEM" not in self.built_in:
            return False
        return key == "SYSTEM" or target.is_relative_to(self.built_in["SYSTEM"].resolve())

    def _note_package(self, form: Any) -> None:
        if _head(form) == "IN-PACKAGE" and type(form[-1]) is str:
            self.book.package = form[-1]

    def _note_directory(self, key: str, directory: Path) -> None:
        if key == "RP-BRIDGE":
            self.book.own_directory = directory
        else:
            self.book.directories[key] = directory

    def _locate(self, path: Path, name: str, key: str | None) -> Path | None:
        base = path.parent if key is None else self._directory(key)
        return base and Path(os.path.realpath(base / os.path.expanduser(name)))

    def _directory(self, key: str) -> Path | None:
        if key in self.built_in or key in ("SYSTEM", "RP-BRIDGE"):
            return self.built_in.get(key)
        for book in self._books_so_far():
            if key in book.directories:
                return book.directories[key]
        self.book.has_unknown_needs = True
        return None

    def _books_so_far(self) -> Iterator[Book]:
        """This book and all that it has included, the community's last."""
        pending, seen = deque([self.book.path]), {self.book.path}
        while pending:
            with contextlib.suppress(BridgeError):
                book = scan_book(pending.popleft(), self.built_in, self.known)
                yield book
                pending.extendleft(path for path in book.includes if path not in seen)
                pending.extend(path for path in book.community if path not in seen)
                seen.update(book.includes, book.community)

    def _note_input(self, path: Path | None, loaded: bool) -> None:
        if path and path.is_file() and path not in self.book.inputs:
            self.book.inputs.append(path)
            if loaded:
                self.scan(path, read_source(path))

    def scan_world(self, path: Path) -> None:
        text = read_source(path)
        self.book.inputs.append(path)
        if flags := _FLAGS.search(text):
            self.book.flags = flags[1].strip()
        self.book.world = "\n".join(
            text[start:end]
            for form, start, end in _spans(path, text)
            if _head(form) != "CERTIFY-BOOK"
        )
        self.scan(path, text)


def scan_book(
    path: Path,
    built_in: Mapping[str, Path] | None = None,
    known: dict[Path, Book] | None = None,
) -> Book:
    """Reads a book and its .acl2 file.

    `built_in` has the :dir keys that ACL2 starts with. `known` keeps the books that were scanned.
    """
    known = {} if known is None else known
    if path in known:
        return known[path]
    book = known[path] = Book(path)
    scanner = _Scanner(book, built_in or {}, known)
    try:
        for world in (path.with_suffix(".acl2"), path.with_name("cert.acl2")):
            if world.is_file():
                scanner.scan_world(world)
                break
        scanner.scan(path, read_source(path))
    except BridgeError:
        del known[path]
        raise
    book.includes = list(dict.fromkeys(book.includes))
    return book
