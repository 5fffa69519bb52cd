"""Specifications: arithmetic on slices of a design's ports."""

import operator
from collections.abc import Callable, Iterator, Sequence
from typing import Any, TypeAlias

Specification: TypeAlias = int | tuple[Any, ...]
"""An integer, ("+" | "*" | "min" | "max", x, y), ("-", x), (">>", x, count), or
("unsigned" | "signed", port, low, width)."""

SLICES = ("unsigned", "signed")
_OPERATORS: dict[str, Callable[..., int]] = {
    "+": operator.add,
    "*": operator.mul,
    "-": operator.neg,
    ">>": operator.rshift,
    "min": min,
    "max": max,
}


def value(spec: Specification, ports: Sequence[int]) -> int:
    if isinstance(spec, int):
        return spec
    if spec[0] in _OPERATORS:
        return _OPERATORS[spec[0]](*[value(operand, ports) for operand in spec[1:]])
    kind, port, low, width = spec
    bits: int = ports[port] >> low & (1 << width) - 1
    return bits - (bits >> width - 1 << width) if kind == "signed" else bits


def parts(spec: Specification) -> Iterator[tuple[Any, ...]]:
    """The specification and all within it, other than integers."""
    if not isinstance(spec, int):
        yield spec
        for operand in spec[1:]:
            yield from parts(operand)


def slices(spec: Specification) -> list[tuple[Any, ...]]:
    return [part for part in parts(spec) if part[0] in SLICES]


def is_sum_of_products(spec: Specification) -> bool:
    return all(part[0] in ("+", "*", "-", *SLICES) for part in parts(spec))


def bounds(spec: Specification) -> tuple[int, int]:
    """The least and the greatest value, as the checker reckons them."""
    if isinstance(spec, int):
        return spec, spec
    if spec[0] in SLICES:
        least = -(1 << spec[3] - 1) if spec[0] == "signed" else 0
        return least, least + (1 << spec[3]) - 1
    a, b = bounds(spec[1])
    if spec[0] in ("-", ">>"):
        return (-b, -a) if spec[0] == "-" else (a >> spec[2], b >> spec[2])
    c, d = bounds(spec[2])
    if spec[0] == "*":
        return min(a * c, a * d, b * c, b * d), max(a * c, a * d, b * c, b * d)
    return value((spec[0], a, c), []), value((spec[0], b, d), [])


def exact_width(spec: Specification) -> tuple[int, bool]:
    """The width of a word that holds every value, and whether it is signed."""
    least, greatest = bounds(spec)
    if least >= 0:
        return max(1, greatest.bit_length()), False
    return max(~least, greatest, 0).bit_length() + 1, True
