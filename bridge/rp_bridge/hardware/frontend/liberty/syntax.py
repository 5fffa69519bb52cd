"""Parses a Liberty file into its groups, without the tables of timing and power."""

import gzip
import re
import zlib
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path

from rp_bridge.errors import BridgeError
from rp_bridge.hardware.frontend.sources import decode

_TOKEN = re.compile(
    r"(?:\s|\\[ \t]*\n|/\*.*?\*/|//[^\n]*)*"
    r'("[^"\\]*(?:\\.[^"\\]*)*"|(?:[^\s(){}:;,"\\/\[]|\[[^\]\n]*\]|/(?![*/]))+|.|\Z)',
    re.DOTALL,
)
_PUNCTUATION = frozenset('(){}:;,"')
_KEPT = frozenset("library cell type pin pg_pin bus bundle ff latch statetable".split())


@dataclass
class Group:
    kind: str
    names: list[str]
    line: int
    attributes: dict[str, str] = field(default_factory=dict)
    groups: list["Group"] = field(default_factory=list)

    def each(self, *kinds: str) -> Iterator["Group"]:
        return (group for group in self.groups if group.kind in kinds)


def read_libraries(path: Path) -> list[Group]:
    try:
        data = path.read_bytes()
        data = gzip.decompress(data) if data.startswith(b"\x1f\x8b") else data
    except (OSError, EOFError, zlib.error) as error:
        reason = getattr(error, "strerror", None) or error
        raise BridgeError(f"cannot read {path}: {reason}") from error
    libraries = list(_Parser(path, decode(data)).parse().each("library"))
    if not libraries:
        raise BridgeError(f"{path} has no library, so it is no Liberty file")
    return libraries


class _Parser:
    def __init__(self, path: Path, text: str) -> None:
        self._path = path
        self._text = text
        self._matches = _TOKEN.finditer(text)
        self._match = next(self._matches)
        self._line, self._counted = 1, 0

    def _take(self) -> str:
        """The empty string at the end."""
        token = self._match[1]
        self._match = next(self._matches) if token else self._match
        return token

    def _here(self) -> int:
        position = self._match.start(1)
        self._line += self._text.count("\n", self._counted, position)
        self._counted = position
        return self._line

    def _unexpected(self, wanted: str) -> BridgeError:
        found = repr(self._match[1][:40]) if self._match[1] else "the end"
        return BridgeError(f"{self._path}:{self._here()}: expected {wanted} but found {found}")

    def parse(self) -> Group:
        open_groups = [Group("", [], 0)]
        while token := self._match[1]:
            if token == ";" or (token == "}" and len(open_groups) > 1):
                self._take()
                del open_groups[len(open_groups) - (token == "}") :]
            elif token in _PUNCTUATION:
                raise self._unexpected("a Liberty attribute or group")
            elif group := self._statement(open_groups[-1]):
                open_groups[-1].groups += [group] * (group.kind in _KEPT)
                open_groups.append(group)
        if len(open_groups) > 1:
            raise self._unexpected(f"the }} of the group at line {open_groups[-1].line}")
        return open_groups[0]

    def _statement(self, parent: Group) -> Group | None:
        line, name = self._here(), _unquoted(self._take())
        if self._match[1] == ":":
            self._take()
            parent.attributes[name] = self._value()
            return None
        if self._match[1] != "(":
            raise self._unexpected(f"the : or ( of Liberty after {name[:40]!r}")
        self._take()
        names = []
        while self._match[1] != ")":
            if self._match[1] in ("", "{", "}", ";", '"'):
                raise self._unexpected(")")
            names += [] if (token := self._take()) == "," else [_unquoted(token)]
        self._take()
        if self._match[1] != "{":
            parent.attributes[name] = " ".join(names)
            return None
        self._take()
        return Group(name, names, line)

    def _value(self) -> str:
        """Up to a semicolon, or to the line's end where that is left out."""
        words = [_unquoted(self._take())]
        while self._match[1] not in ("", ";", "}"):
            gap = self._text[self._match.start() : self._match.start(1)]
            if "\n" in re.sub(r"\\[ \t]*\n", "", gap):
                break
            words.append(_unquoted(self._take()))
        return " ".join(words)


def _unquoted(token: str) -> str:
    return re.sub(r"\\[ \t]*\n", "", token[1:-1]) if token.startswith('"') else token
