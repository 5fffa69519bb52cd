"""Derivations, as acl2_books/lib/unit/derivation.lisp reads them, and the ways to combine them."""

from collections.abc import Sequence
from typing import Any, NamedTuple

from rp_bridge.multiplier.constants import argument_constant, keyword, polynomial_constant
from rp_bridge.multiplier.failure import NoWitness
from rp_bridge.multiplier.polynomial import Polynomial, minus, plus, scaled, times
from rp_bridge.multiplier.witness import Witness
from rp_bridge.verilog.specification import Specification

_MAX_TERMS = 2_000_000
# The checker goes through a derivation once for each place where it is used.
_MAX_WITNESSES = 500


class Derivation(NamedTuple):
    """Shows that `spec` is congruent to `terms`."""

    spec: Specification
    terms: Polynomial
    constant: Any
    witnesses: int = 0


def _node(
    kind: str, spec: Specification, terms: Polynomial, parts: Sequence[Derivation], *evidence: Any
) -> Derivation:
    witnesses = sum(part.witnesses for part in parts) + (kind == "same")
    if witnesses > _MAX_WITNESSES:
        raise NoWitness("min and max are nested too deeply")
    constant = [keyword(kind), *(part.constant for part in parts), *evidence]
    return Derivation(spec, terms, constant, witnesses)


def number(value: int) -> Derivation:
    return Derivation(value, {(): value}, value)


def operand(spec: tuple[Any, ...], terms: Polynomial) -> Derivation:
    return _node(spec[0], spec, terms, [], *spec[1:])


def arithmetic(kind: str, *parts: Derivation) -> Derivation:
    first = parts[0].terms
    if kind == "*" and len(first) * len(parts[1].terms) > _MAX_TERMS:
        raise NoWitness(f"the specification has more than {_MAX_TERMS:,} partial products")
    combine = plus if kind == "+" else times
    terms = scaled(-1, first) if kind == "-" else combine(first, parts[1].terms)
    return _node(kind, (kind, *(part.spec for part in parts)), terms, parts)


def difference(x: Derivation, y: Derivation) -> Derivation:
    return arithmetic("+", x, arithmetic("-", y))


def same(x: Derivation, terms: Polynomial, witness: Witness) -> Derivation:
    argument = [keyword("argument"), *argument_constant(witness)]
    return _node("same", x.spec, terms, [x], polynomial_constant(terms), argument)


def exact(x: Derivation, width: int) -> Derivation:
    return _node("exact", x.spec, x.terms, [x], 1 << width)


def shifted(x: Derivation, count: int, low: Polynomial, high: Polynomial) -> Derivation:
    evidence = count, polynomial_constant(low), polynomial_constant(high)
    return _node(">>", (">>", x.spec, count), high, [x], *evidence)


def choice(kind: str, x: Derivation, y: Derivation, sign: Derivation) -> Derivation:
    """`sign` is -1 if x is less than y, and else 0."""
    base, other = (y, x) if kind == "min" else (x, y)
    terms = plus(base.terms, times(sign.terms, minus(base.terms, other.terms)))
    return _node(kind, (kind, x.spec, y.spec), terms, [x, y, sign])


def plus_zero(x: Derivation, zero: Derivation, factor: Polynomial) -> Derivation:
    terms = plus(x.terms, times(zero.terms, factor))
    return _node("zero", x.spec, terms, [x, zero], polynomial_constant(factor))
