"""Specifications: expressions over slices of a design's ports, with integers of any size.

acl2_books/lib/circuit/claims.lisp gives them their meaning.
"""

import operator
from collections.abc import Callable, Iterator, Sequence
from typing import Any, TypeAlias
from weakref import WeakValueDictionary

from rp_bridge.errors import BridgeError
from rp_bridge.hardware.design.floats import FLAG_BITS, FLAGS, FLOAT_OPERATORS, Format
from rp_bridge.hardware.design.limits import MAX_SPEC_BITS

SLICES = ("unsigned", "signed")
COUNTED = ("head", "ext", ">>")
"""Their second item is a number of bits."""
ARITHMETIC = ("+", "*", "-")
BITWISE = ("and", "or", "xor")
DIVISIONS = ("truncate", "rem", "floor", "mod")


def _head(x: int, count: int) -> int:
    return x & (1 << count) - 1


def _ext(x: int, count: int) -> int:
    return _head(x, count) - ((x >> count - 1 & 1) << count)


def _left(x: int, count: int) -> int:
    return x << count if count >= 0 else x >> -count


def _truncate(x: int, y: int) -> int:
    return y and abs(x) // abs(y) * (1 if (x < 0) == (y < 0) else -1)


_OPERATORS: dict[str, Callable[..., int]] = {
    "head": _head,
    "ext": _ext,
    ">>": operator.rshift,
    "+": operator.add,
    "*": operator.mul,
    "-": operator.neg,
    "truncate": _truncate,
    "rem": lambda x, y: x - y * _truncate(x, y),
    "floor": lambda x, y: y and x // y,
    "mod": lambda x, y: x % y if y else x,
    "min": min,
    "max": max,
    "not": operator.invert,
    "count": lambda x: max(x, ~x).bit_count(),
    "length": lambda x: max(x, ~x).bit_length(),
    "and": operator.and_,
    "or": operator.or_,
    "xor": operator.xor,
    "left": _left,
    "right": lambda x, count: _left(x, -count),
    "<": lambda x, y: int(x < y),
    "=": lambda x, y: int(x == y),
    "if": lambda test, x, y: x if test else y,
    **FLOAT_OPERATORS,
}


class Operation:
    """An operator and its operands, or ("unsigned" | "signed", port, low, width).

    Equal ones are one object, so nothing needs to walk a specification as a tree.
    """

    __slots__ = ("items", "operands", "bounds", "depth", "is_truth", "__weakref__")
    _known: "WeakValueDictionary[tuple[Any, ...], Operation]" = WeakValueDictionary()
    items: tuple[Any, ...]
    operands: tuple["Specification", ...]
    bounds: tuple[int, int]
    depth: int
    is_truth: bool
    """Whether it is made of comparisons, so that ACL2 can write it as T or NIL."""

    def __new__(cls, *items: Any) -> "Operation":
        """An operand may be written as a tuple."""
        items = tuple(cls(*item) if isinstance(item, tuple) else item for item in items)
        if (self := cls._known.get(items)) is None:
            self, kind = super().__new__(cls), items[0]
            self.items = items
            self.operands = () if kind in SLICES else items[1:2] if kind in COUNTED else items[1:]
            self.bounds = _bounds(items)
            self.depth = 1 + max(map(depth, self.operands), default=0)
            self.is_truth = kind in ("<", "=") or kind == "if" and all(map(is_truth, items[1:]))
            cls._known[items] = self
        return self

    def __reduce__(self) -> tuple[Any, ...]:
        return Operation, self.items

    def __getitem__(self, index: Any) -> Any:
        return self.items[index]

    def __iter__(self) -> Iterator[Any]:
        return iter(self.items)


Specification: TypeAlias = int | Operation


def kind_of(spec: Specification) -> str:
    return "" if isinstance(spec, int) else spec[0]


def depth(spec: Specification) -> int:
    return 0 if isinstance(spec, int) else spec.depth


def is_truth(spec: Specification) -> bool:
    return spec in (0, 1) if isinstance(spec, int) else spec.is_truth


def conjunction(truths: Sequence[Specification]) -> Specification:
    """As ACL2's AND nests, until a long list needs balancing to stay shallow."""
    if len(truths) < 2:
        return truths[0] if truths else 1
    split = 1 if len(truths) <= 16 else len(truths) // 2
    return Operation("if", conjunction(truths[:split]), conjunction(truths[split:]), 0)


def parts(*specs: Specification) -> list[Operation]:
    """All that is within them, other than integers: each once, and after its operands."""
    found: dict[Operation, None] = {}
    stack = [(spec, False) for spec in reversed(specs)]
    while stack:
        spec, is_ready = stack.pop()
        if isinstance(spec, int) or spec in found:
            continue
        if is_ready:
            found[spec] = None
        else:
            stack += [(spec, True), *((operand, False) for operand in reversed(spec.operands))]
    return list(found)


def slices(*specs: Specification) -> list[Operation]:
    return [part for part in parts(*specs) if part[0] in SLICES]


def with_slices(spec: Specification, change: Callable[[Operation], Operation]) -> Specification:
    """With each slice changed."""
    new: dict[Specification, Specification] = {}
    for part in parts(spec):
        items = (new.get(item, item) for item in part[1:])
        new[part] = change(part) if part[0] in SLICES else Operation(part[0], *items)
    return new.get(spec, spec)


def values(spec: Specification, ports: Sequence[Sequence[int]], count: int) -> list[int]:
    """In so many cases, given each port's value in each."""
    known: dict[Specification, list[int]] = {}

    def column(item: Specification) -> list[int]:
        return [item] * count if isinstance(item, int) else known[item]

    for part in parts(spec):
        if part[0] in SLICES:
            kind, port, low, width = part
            cut = _ext if kind == "signed" else _head
            known[part] = [cut(value >> low, width) for value in ports[port]]
        else:
            known[part] = list(map(_OPERATORS[part[0]], *map(column, part[1:])))
    return column(spec)


def value(spec: Specification, ports: Sequence[int]) -> int:
    return values(spec, [[port] for port in ports], 1)[0]


def is_sum_of_products(spec: Specification) -> bool:
    return all(part[0] in (*ARITHMETIC, *SLICES) for part in parts(spec))


def has_floats(*specs: Specification) -> bool:
    """The passes never get those operators: the reader of terms has opened them by then."""
    return any(part[0] in FLOAT_OPERATORS for part in parts(*specs))


def bounds(spec: Specification) -> tuple[int, int]:
    """No value is less than the first, or greater than the second."""
    return (spec, spec) if isinstance(spec, int) else spec.bounds


def _bounds(items: tuple[Any, ...]) -> tuple[int, int]:
    kind = items[0]
    if kind in (*SLICES, "head", "ext"):
        _require_room(items[-1])
        least = -(1 << items[-1] - 1) if kind in ("signed", "ext") else 0
        return least, least + (1 << items[-1]) - 1
    if kind in ("<", "="):
        return 0, 1
    if kind in FLOAT_OPERATORS:
        return 0, (1 << (FLAG_BITS if kind.endswith(FLAGS) else Format(*items[-2:]).width)) - 1
    ranges = list(map(bounds, items[2:] if kind == "if" else items[1:]))
    (a, b), (c, d) = ranges[0], ranges[-1]
    if kind == "if":
        return min(a, c), max(b, d)
    length = max(max(n, ~n).bit_length() for n in (a, b, c, d))
    if kind in ("count", "length"):
        return 0, length
    if kind == "and" and max(a, c) >= 0:
        return 0, min(greatest for least, greatest in ranges if least >= 0)
    if kind in BITWISE:
        return -(1 << length) * (min(a, c) < 0), (1 << length) - 1
    if kind in DIVISIONS:
        most = max(-a, b) if kind != "mod" else max(-a, b, -c, d)
        most = min(most, d - 1) if kind in ("rem", "mod") and c > 0 else most
        return -most * (min(a, c) < 0), most
    if kind in ("*", "left", "right"):
        more = {"*": max(-c, d).bit_length(), "left": d, "right": -c}[kind]
        _require_room(max(-a, b).bit_length() + more)
    corners = [
        _OPERATORS[kind](*(x, y)[: len(ranges)]) for x in (a, b) for y in (c, d)
    ]  # fmt: skip
    return min(corners), max(corners)


def _require_room(bits: int) -> None:
    if bits > MAX_SPEC_BITS:
        raise BridgeError(f"a value in the claim could have over {MAX_SPEC_BITS:,} bits")


def width_between(least: int, greatest: int) -> tuple[int, bool]:
    """The width of a word that holds every such value, and whether it is signed."""
    if least >= 0:
        return max(1, greatest.bit_length()), False
    return max(~least, greatest, 0).bit_length() + 1, True


def exact_width(spec: Specification) -> tuple[int, bool]:
    return width_between(*bounds(spec))
