"""Reads and writes Lisp text: the values that ACL2 prints, and the forms of a book.

A symbol has the package that it is written with, or else ACL2.
The reader of `sexpdata` is of no use here: it misreads `|a b|`, `1/2`, `INF` and escapes, and it
recurses.
"""

import os
import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from decimal import Decimal
from fractions import Fraction
from typing import Any

from rp_bridge.errors import BridgeError
from rp_engine.term.atoms import Character, Complex, Dotted, Symbol


class LispSyntaxError(BridgeError):
    def __init__(self, text: str, position: int, cause: str) -> None:
        super().__init__(f"line {line_of(text, position)}: {cause}")


def line_of(text: str, position: int) -> int:
    return text.count("\n", 0, position) + 1


def string(text: str | os.PathLike[str]) -> str:
    """The Lisp string literal for a text or a path."""
    return '"' + os.fspath(text).replace("\\", "\\\\").replace('"', '\\"') + '"'


# Groups repeat inside (?>...), since Python 3.11.2 gets a possessive group wrong.
_CONSTITUENT = r"""(?:[^\s()"';`,|\\]++|\\.|\|(?>(?:[^|\\]++|\\.)*)\|)"""
_TOKEN = re.compile(
    rf"""(?P<blank>\s++|;[^\n]*+)
      | (?P<comment>\#\|)
      | (?P<open>\() | (?P<close>\))
      | (?P<string>"(?>(?:[^"\\]++|\\.)*)")
      | (?P<fancy>\#\{{\"\"\".*?\"\"\"\}})
      | (?P<character>\#\\.(?>{_CONSTITUENT}*))
      | (?P<prefix>['`]|,@?|\#['.+-]|\#\d+=|\#[cC](?=\s*\()|\#!(?>{_CONSTITUENT}+))
      | (?P<atom>(?>{_CONSTITUENT}+))""",
    re.VERBOSE | re.DOTALL | re.ASCII,
)
_COMMENT_EDGE = re.compile(r"#\||\|#")
_SYMBOL_PART = re.compile(r"\\(.)|\|((?:[^|\\]|\\.)*)\||(:+)|([^\\|:]+)", re.DOTALL)
_NUMBER = re.compile(r"([+-]?[0-9]+)(?:\.|/(0*[1-9][0-9]*))?")
_PREFIX_NAMES = {"'": "QUOTE", "`": "QUASIQUOTE"}
_CHARACTER_CODES = {"TAB": 9, "NEWLINE": 10, "PAGE": 12, "RETURN": 13, "SPACE": 32, "RUBOUT": 127}
_DOT = object()


def _stringless_list(depth: int) -> str:
    inner = f"|{_stringless_list(depth - 1)}" if depth else ""
    return rf"""\((?>(?:[^()";|\\]++|;[^\n]*+{inner})*)\)"""


_STRINGLESS_LIST = re.compile(_stringless_list(8))


def _tokens(text: str, skim: bool) -> Iterator[tuple[str, str, int]]:
    position = 0
    while position < len(text):
        if skim and (skipped := _STRINGLESS_LIST.match(text, position)):
            yield "skipped", skipped.group(), position
            position = skipped.end()
            continue
        token = _TOKEN.match(text, position)
        if token is None:
            what = {'"': "a string", "|": "a |symbol|"}.get(text[position], "an escape")
            raise LispSyntaxError(text, position, f"{what} begins here and never ends")
        position = token.end()
        if token.lastgroup == "comment":
            position = _comment_end(text, token.start())
        elif token.lastgroup != "blank":
            yield str(token.lastgroup), token.group(), token.start()


def _comment_end(text: str, start: int) -> int:
    depth = 0
    for edge in _COMMENT_EDGE.finditer(text, start):
        depth += 1 if edge.group() == "#|" else -1
        if depth == 0:
            return edge.end()
    raise LispSyntaxError(text, start, "a #| comment begins here and never ends")


def _unescape(text: str) -> str:
    return re.sub(r"\\(.)", r"\1", text, flags=re.DOTALL)


def _character(text: str, start: int, name: str) -> Character:
    codes = os.fsencode(name)
    code = codes[0] if len(codes) == 1 else _CHARACTER_CODES.get(name.upper())
    if code is None:
        raise LispSyntaxError(text, start, f"ACL2 has no character #\\{name}")
    return Character(code)


def read_atom(token: str) -> Any:
    if number := _NUMBER.fullmatch(token):
        # Decimal has no limit on the number of digits, as int has.
        numerator = int(Decimal(number[1]))
        return Fraction(numerator, int(Decimal(number[2]))) if number[2] else numerator
    package, name = "ACL2", ""
    for escaped, barred, colons, plain in _SYMBOL_PART.findall(token):
        if colons:
            package, name = name or "KEYWORD", ""
        else:
            name += escaped + _unescape(barred) + plain.upper()
    if package == "ACL2" and name in ("T", "NIL"):
        return True if name == "T" else []
    return Symbol(package, name)


@dataclass
class _Open:
    """A list, or a prefix such as a quote, that waits for its contents."""

    token: str
    start: int
    items: list[Any] = field(default_factory=list)

    def as_list(self, text: str) -> Any:
        items = self.items
        if not any(item is _DOT for item in items):
            return items
        if len(items) < 3 or [item is _DOT for item in items].index(True) != len(items) - 2:
            raise LispSyntaxError(text, self.start, "this list has a misplaced dot")
        if items[-1] is _DOT:
            raise LispSyntaxError(text, self.start, "this list ends in a dot")
        return items[:-2] + items[-1] if type(items[-1]) is list else Dotted(items[:-2], items[-1])

    def as_prefixed(self) -> Any:
        last = self.items[-1]
        if self.token.upper() == "#C" and type(last) is list and len(last) == 2:
            return Complex(*last)
        if self.token.startswith("#!") or self.token.endswith("="):
            return last
        return [Symbol("ACL2", _PREFIX_NAMES.get(self.token, self.token)), *self.items]


def read_spans(
    text: str, skim: bool = False, atom: Callable[[str], Any] = read_atom
) -> Iterator[tuple[Any, int, int]]:
    """Each top-level form with its start and end. Nil is `[]`, and t is `True`.

    `skim` is for finding file names quickly: it may read a character, or a list that holds no
    string, as nil. `atom` reads the text of a number or a symbol.
    """
    pending: list[_Open] = []
    for kind, token, start in _tokens(text, skim):
        end = start + len(token)
        value: Any
        if kind in ("open", "prefix"):
            pending.append(_Open(token, start))
            continue
        if kind == "close":
            if not pending or pending[-1].token != "(":
                raise LispSyntaxError(text, start, "unbalanced parentheses: this ) closes nothing")
            start, value = pending[-1].start, pending.pop().as_list(text)
        elif kind == "string":
            value = _unescape(token[1:-1])
        elif kind == "skipped" or (skim and kind == "character"):
            value = []
        elif kind == "fancy":
            value = token[5:-4]
        elif kind == "character":
            value = _character(text, start, token[2:])
        else:
            value = _DOT if token == "." else atom(token)
        if value is _DOT and (not pending or pending[-1].token != "("):
            raise LispSyntaxError(text, start, "a dot stands outside a list")
        while pending:
            inner = pending[-1]
            inner.items.append(value)
            if inner.token == "(" or (inner.token in ("#+", "#-") and len(inner.items) < 2):
                break
            start, value = inner.start, pending.pop().as_prefixed()
        else:
            yield value, start, end
    if pending:
        cause = "unbalanced parentheses: the form that begins here never ends"
        raise LispSyntaxError(text, pending[0].start, cause)


def is_one_atom(text: str) -> bool:
    """Whether Lisp reads the whole text as one number, symbol or character."""
    token = _TOKEN.fullmatch(text)
    if token is None or not text.strip("."):
        return False
    return token.lastgroup == "character" or (token.lastgroup == "atom" and text[0] != "#")


def read_all(text: str) -> list[Any]:
    return [form for form, _, _ in read_spans(text)]


def one_form(text: str) -> str:
    """The text of the only form in `text`, which is then safe to place inside another form."""
    spans = list(read_spans(text, skim=True))
    if len(spans) != 1:
        raise BridgeError(f"expected one Lisp form, but found {len(spans)} in {text[:80]!r}")
    return text[spans[0][1] : spans[0][2]]
