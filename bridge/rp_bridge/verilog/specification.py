"""Specifications: arithmetic on slices of a netlist's inputs."""

from collections.abc import Sequence
from typing import Any, TypeAlias

Specification: TypeAlias = int | tuple[Any, ...]
"""An integer, ("+" | "*", x, y), ("-", x), or ("unsigned" | "signed", port, low, width)."""

SLICES = ("unsigned", "signed")


def value(spec: Specification, inputs: Sequence[int]) -> int:
    match spec:
        case ("+", x, y):
            return value(x, inputs) + value(y, inputs)
        case ("*", x, y):
            return value(x, inputs) * value(y, inputs)
        case ("-", x):
            return -value(x, inputs)
        case (kind, port, low, width):
            bits: int = inputs[port] >> low & (1 << width) - 1
            return bits - (bits >> width - 1 << width) if kind == "signed" else bits
    assert isinstance(spec, int)
    return spec
