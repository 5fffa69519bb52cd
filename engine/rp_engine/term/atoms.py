"""ACL2's objects as Python values. Integers, ratios, strings and lists are Python's own."""

from fractions import Fraction
from functools import cache
from typing import Any, NamedTuple


class Symbol(NamedTuple):
    package: str
    name: str

    def __str__(self) -> str:
        return f":{self.name}" if self.package == "KEYWORD" else self.name


class Character(NamedTuple):
    code: int


class Complex(NamedTuple):
    real: int | Fraction
    imaginary: int | Fraction


class Dotted(NamedTuple):
    """A list whose final cdr is not NIL."""

    items: list[Any]
    tail: Any


Atom = int | Fraction | Complex | Character | str | Symbol


@cache
def lisp(name: str) -> Symbol:
    return Symbol("COMMON-LISP", name.upper())


@cache
def acl2(name: str) -> Symbol:
    return Symbol("ACL2", name.upper())


@cache
def keyword(name: str) -> Symbol:
    return Symbol("KEYWORD", name.upper())


def atom_rank(atom: Atom) -> tuple[object, ...]:
    """A sort key that orders atoms as ACL2's ALPHORDER does."""
    if isinstance(atom, Symbol):
        return (4, atom.name, atom.package)
    if isinstance(atom, str):
        return (3, atom)
    if isinstance(atom, Character):
        return (2, atom.code)
    if isinstance(atom, Complex):
        return (1, atom.real, atom.imaginary)
    return (0, atom)
