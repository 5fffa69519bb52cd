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
