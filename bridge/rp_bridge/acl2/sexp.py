"""Converts between Lisp text and `sexpdata` values, with our own reader and no recursion."""

import re
from decimal import Decimal
from fractions import Fraction
from typing import Any

import sexpdata

from rp_bridge.acl2 import lisp
from rp_bridge.errors import BridgeError
from rp_engine.term.atoms import Character, Complex, Dotted, Symbol

_DOT = sexpdata.Symbol(".")
_QUOTE = Symbol("ACL2", "QUOTE")
_COMPLEX = re.compile(r"#[cC]\(-?[0-9/]+ -?[0-9/]+\)")
_CHARACTER_NAMES = {9: "Tab", 10: "Newline", 12: "Page", 13: "Return", 32: "Space", 127: "Rubout"}


class _Punctuation(str):
    """Text that goes out as it is."""


_OPEN, _CLOSE, _TICK, _PERIOD = map(_Punctuation, "()'.")


def to_text(value: Any) -> str:
    words, pending = [], [value]
    # The lists that are being written, since one may contain itself.
    path: dict[int, None] = {}
    while pending:
        value = pending.pop()
        if type(value) is _Punctuation:
            words.append(str(value))
            if value is _CLOSE:
                path.popitem()
        elif isinstance(value, sexpdata.Quoted):
            pending += [value.x, _TICK]
        elif type(value) in (list, tuple):
            if id(value) in path:
                raise BridgeError("a term cannot contain itself")
            path[id(value)] = None
            items = list(value)
            if len(items) > 2 and _DOT == items[-2]:
                items[-2] = _PERIOD
            pending += [_CLOSE, *reversed(items), _OPEN]
        else:
            words.append(_atom_text(value))
    return " ".join(words)


def _atom_text(value: Any) -> str:
    if value is None or isinstance(value, bool):
        return "acl2::t" if value else "()"
    if isinstance(value, int | Fraction):
        # Decimal has no limit on the number of digits, as int has.
        whole = str(Decimal(value.numerator))
        return whole if value.denominator == 1 else f"{whole}/{Decimal(value.denominator)}"
    if isinstance(value, sexpdata.Symbol):
        text = str(value)
        if lisp.is_one_atom(text) or _COMPLEX.fullmatch(text):
            return text
        return "|" + re.sub(r"[|\\]", r"\\\g<0>", text.upper()) + "|"
    if isinstance(value, str):
        return lisp.string(str(value))
    raise BridgeError(f"ACL2 has no object for {value!r}, of the type {type(value).__name__}")


def from_text(text: str) -> Any:
    [(form, _, _)] = lisp.read_spans(text, atom=_read_atom)
    # Each value is made after its parts, which then lie on top of `done`.
    done: list[Any] = []
    pending: list[tuple[Any, bool]] = [(form, False)]
    while pending:
        form, has_parts = pending.pop()
        if isinstance(form, Dotted):
            form = [*form.items, _DOT, form.tail]
        if type(form) is not list:
            done.append(_other_atom(form))
        elif not has_parts:
            pending += [(form, True), *((part, False) for part in reversed(form))]
        else:
            start = len(done) - len(form)
            parts = done[start:]
            is_quoted = len(parts) == 2 and type(parts[0]) is Symbol and parts[0] == _QUOTE
            done[start:] = [sexpdata.Quoted(parts[1]) if is_quoted else parts]
    return done[0]


def _read_atom(token: str) -> Any:
    value = lisp.read_atom(token)
    if not isinstance(value, Symbol):
        return value
    return sexpdata.Symbol(token if "|" in token or "\\" in token else token.lower())


def _other_atom(atom: Any) -> Any:
    if isinstance(atom, Character):
        name = _CHARACTER_NAMES.get(atom.code) or bytes([atom.code]).decode(
            errors="surrogateescape"
        )
        return sexpdata.Symbol(f"#\\{name}")
    if isinstance(atom, Complex):
        return sexpdata.Symbol(f"#C({_atom_text(atom.real)} {_atom_text(atom.imaginary)})")
    return atom
