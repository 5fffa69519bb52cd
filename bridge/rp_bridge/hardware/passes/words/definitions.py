"""Most operators in terms of simpler ones, just as acl2_books/lib/circuit/definitions.lisp says."""

from typing import TypeAlias

from rp_bridge.hardware.design.specification import Operation, Specification

Bounds: TypeAlias = tuple[int, int]

# The operands whose bounds a definition needs, by their positions.
BOUNDED = {"if": [1], "<": [1, 2], "left": [2], "right": [2], "truncate": [1, 2], "rem": [1, 2]}
BOUNDED |= {"count": [1], "length": [1]}


def definition(spec: Operation, bounds: list[Bounds]) -> Specification:
    kind, x, *others = spec
    if kind == "if":
        [(a, b)], (y, z) = bounds, others
        return y if a > 0 or b < 0 else z if a == b else Operation("if", ("=", x, 0), z, y)
    if kind == "<":
        return _less(x, others[0], *bounds)
    if kind in ("left", "right"):
        return _shift(kind, x, others[0], *bounds[0])
    if kind in ("truncate", "rem"):
        return _division(kind, x, others[0], *bounds)
    if kind in ("count", "length"):
        return _halves(kind, x, *bounds[0])
    return Operation("+", -1, ("-", x)) if kind == "not" else _plain(kind, x, others[0])


def _length(number: int) -> int:
    return max(number, ~number).bit_length()


def _plain(kind: str, x: Specification, y: Specification) -> Specification:
    if kind in ("min", "max"):
        return Operation("if", ("<", x, y) if kind == "min" else ("<", y, x), x, y)
    if kind == "=":
        return Operation("if", ("<", ("xor", x, y), 0), 0, ("<", ("xor", x, y), 1))
    signs_differ = ("if", ("=", y, 0), 0, ("xor", ("<", x, 0), ("<", y, 0)))
    rounded_up = ("if", ("=", ("rem", x, y), 0), 0, signs_differ)
    if kind == "floor":
        return Operation("+", ("truncate", x, y), ("-", rounded_up))
    return Operation("+", ("rem", x, y), ("if", rounded_up, y, 0))


def _less(x: Specification, y: Specification, first: Bounds, second: Bounds) -> Specification:
    (a, b), (c, d) = first, second
    if b < c or d <= a:
        return int(b < c)
    return Operation("head", (">>", ("+", x, ("-", y)), max(_length(a - d), _length(b - c))), 1)


def _shift(kind: str, x: Specification, y: Specification, c: int, d: int) -> Specification:
    if c < 0:
        back = ("right" if kind == "left" else "left", x, ("head", ("-", y), _length(-c)))
        return Operation("if", ("<", y, 0), back, (kind, x, ("head", y, _length(max(d, 0)))))
    if d <= c:
        return Operation("*", 1 << c, x) if kind == "left" else Operation(">>", x, c)
    top = _length(d) - 1
    before = Operation(kind, x, ("head", y, top))
    return Operation("if", ("head", (">>", y, top), 1), (kind, before, 1 << top), before)


def _halves(kind: str, x: Specification, a: int, b: int) -> Specification:
    if a < 0:
        return Operation(kind, complemented(x, (a, b)))
    if b <= 1:
        return x
    half = _length(b) // 2
    low, high = (kind, ("head", x, half)), (kind, (">>", x, half))
    if kind == "count":
        return Operation("+", low, high)
    return Operation("if", ("<", 0, (">>", x, half)), ("+", half, high), low)


def magnitude(x: Specification, bounds: Bounds) -> Specification:
    return Operation("head", ("if", ("<", x, 0), ("-", x), x), _length(max(map(abs, bounds))))


def complemented(x: Specification, bounds: Bounds) -> Specification:
    """If it is negative."""
    length = _length(max(~bounds[0], bounds[1]))
    return Operation("head", ("if", ("<", x, 0), ("not", x), x), length)


def complement_definition(spec: Operation, bounds: Bounds) -> Specification:
    """Of a quotient or a remainder, as in acl2_books/lib/circuit/division.lisp."""
    kind, x, y = spec
    q, r = (Operation(each, complemented(x, bounds), y) for each in ("truncate", "rem"))
    up, down = (("=", ("not", r), divisor) for divisor in (("-", y), y))
    if kind == "truncate":
        return Operation("if", ("<", x, 0), ("+", ("-", q), ("+", down, ("-", up))), q)
    return Operation("if", ("<", x, 0), ("if", up, 0, ("if", down, 0, ("not", r))), r)


def _division(
    kind: str, x: Specification, y: Specification, first: Bounds, second: Bounds
) -> Specification:
    (a, b), (c, d) = first, second
    if a < 0:
        positive = Operation(kind, magnitude(x, first), y)
        return Operation("if", ("<", x, 0), ("-", positive), positive)
    if c < 0:
        positive = Operation(kind, x, magnitude(y, second))
        return (
            positive if kind == "rem" else Operation("if", ("<", y, 0), ("-", positive), positive)
        )
    if b < c or b == 0:
        return x if kind == "rem" else 0
    half = Operation(">>", x, 1)
    part = Operation("+", ("*", 2, ("rem", half, y)), ("head", x, 1))
    if kind == "truncate":
        return Operation("+", ("*", 2, (kind, half, y)), ("if", ("<", part, y), 0, ("<", 0, y)))
    row = Operation("if", ("<", part, y), part, ("+", part, ("-", y)))
    return Operation("head", row, _length(min(b, d - 1) if c > 0 else b))
