"""Verilog's operators on words, as gates. The operands of one operator are equally wide."""

from collections import deque
from collections.abc import Iterable
from functools import reduce

from rp_bridge.hardware.design.gates import FULL, HALF, sum_columns
from rp_bridge.hardware.frontend.verilog.graph import ONE, ZERO, Bit, Bits, Graph


def constant(value: int, width: int) -> list[Bit]:
    digits = format(value % (1 << width) | 1 << width, "b")
    return [ONE if digit == "1" else ZERO for digit in digits[:0:-1]]


def number(bits: Bits, signed: bool = False) -> int | None:
    """The value of a word, if it is a constant."""
    if max(bits) > ONE:
        return None
    value = int("".join(map(str, reversed(bits))), 2)
    return value - (bits[-1] << len(bits)) if signed else value


def resize(bits: Bits, width: int, signed: bool) -> Bits:
    if len(bits) >= width:
        return bits[:width]
    return [*bits, *[bits[-1] if signed else ZERO] * (width - len(bits))]


def any_of(graph: Graph, bits: Iterable[Bit]) -> Bit:
    return reduce(graph.either, bits, ZERO)


def all_of(graph: Graph, bits: Iterable[Bit]) -> Bit:
    return reduce(graph.both, bits, ONE)


def complement(graph: Graph, bits: Bits) -> list[Bit]:
    return [graph.invert(bit) for bit in bits]


def choose(graph: Graph, test: Bit, yes: Bits, no: Bits) -> Bits:
    if yes is no or test <= ONE:
        return yes if test == ONE else no
    return [graph.choose(test, y, n) for y, n in zip(yes, no, strict=True)]


def spoiled_by(graph: Graph, result: Bits, *operands: Bits) -> Bits:
    """One unknown bit in an operand of an arithmetic operator makes its whole result unknown."""
    watched = graph.checked(ZERO, *(bit for operand in operands for bit in operand))
    return [graph.checked(bit, watched) for bit in result]


def _sum(graph: Graph, columns: list[deque[Bit]]) -> list[Bit]:
    def add_bits(pins: list[Bit], _place: int) -> tuple[Bit, Bit]:
        kind = FULL if len(pins) == 3 else HALF
        return graph.cell(kind, 0, *pins), graph.cell(kind, 1, *pins)

    return sum_columns(columns, add_bits, ZERO)


def add(graph: Graph, x: Bits, y: Bits, carry: Bit = ZERO) -> Bits:
    if (left := number(x)) is not None and (right := number(y)) is not None:
        return constant(left + right + carry, len(x))
    columns = [deque(filter(None, pair)) for pair in zip(x, y, strict=True)]
    columns[0].extend(filter(None, [carry]))
    return spoiled_by(graph, _sum(graph, columns), x, y)


def subtract(graph: Graph, x: Bits, y: Bits) -> Bits:
    return add(graph, x, complement(graph, y), ONE)


def _weighted(bits: Bits) -> list[tuple[int, Bit, bool]]:
    """Each bit's place, and whether its weight is negative. Copies of a sign bit count as one."""
    top = len(bits) - 1
    while top and bits[top - 1] == bits[top]:
        top -= 1
    return [(n, bits[n], n == top < len(bits) - 1) for n in range(top + 1) if bits[n] != ZERO]


def product_fits(graph: Graph, x: Bits, y: Bits) -> bool:
    """At least half the pairs of bits make a partial product, and each of those three gates."""
    if max(x) <= ONE and max(y) <= ONE:
        return True
    return graph.has_room(3 * len(_weighted(x)) * len(_weighted(y)) // 2)


def multiply(graph: Graph, x: Bits, y: Bits) -> Bits:
    width = len(x)
    if (left := number(x)) is not None and (right := number(y)) is not None:
        return constant(left * right, width)
    columns: list[deque[Bit]] = [deque() for _ in x]
    offset = 0
    multiplicand = _weighted(x)
    for row, y_bit, y_negative in _weighted(y):
        for place, x_bit, x_negative in multiplicand:
            if row + place < width:
                product = graph.both(x_bit, y_bit)
                if x_negative != y_negative:  # -p is ~p - 1.
                    product = graph.invert(product)
                    offset -= 1 << row + place
                columns[row + place].append(product)
    for column, bit in zip(columns, constant(offset, width), strict=True):
        column.extend(filter(None, [bit]))
    return spoiled_by(graph, _sum(graph, columns), x, y)


def division_fits(graph: Graph, x: Bits, y: Bits) -> bool:
    """Each row has about four gates for each bit."""
    return max(*x, *y) <= ONE or graph.has_room(4 * len(x) * len(y))


def _negated_if(graph: Graph, test: Bit, bits: Bits) -> Bits:
    if test == ZERO:
        return bits
    return choose(graph, test, subtract(graph, [ZERO] * len(bits), bits), bits)


def divide(graph: Graph, x: Bits, y: Bits, signed: bool) -> tuple[Bits, Bits]:
    """The quotient, rounded toward zero, and the remainder. They mean nothing if y is 0."""
    x_sign, y_sign = (x[-1], y[-1]) if signed else (ZERO, ZERO)
    x, y = _negated_if(graph, x_sign, x), _negated_if(graph, y_sign, y)
    if (left := number(x)) is not None and (right := number(y)):
        quotient, rest = (constant(part, len(x)) for part in divmod(left, right))
    else:
        size = max((n + 1 for n, bit in enumerate(y) if bit != ZERO), default=1)
        quotient, rest = [], [ZERO] * size
        for bit in reversed(x):
            part = [bit, *rest]
            *difference, borrow = subtract(graph, [*part, ZERO], [*y[:size], ZERO, ZERO])
            quotient.insert(0, graph.invert(borrow))
            rest = list(choose(graph, borrow, part, difference)[:size])
    return (
        _negated_if(graph, graph.differ(x_sign, y_sign), quotient),
        _negated_if(graph, x_sign, resize(rest, len(x), False)),
    )


def power(graph: Graph, base: Bits, exponent: int) -> Bits:
    result: Bits = constant(1, len(base))
    for digit in format(exponent, "b"):
        result = multiply(graph, result, result)
        result = multiply(graph, result, base) if digit == "1" else result
    return spoiled_by(graph, result, base)


def equal(graph: Graph, x: Bits, y: Bits) -> Bit:
    different = any_of(graph, map(graph.differ, x, y))
    return graph.checked(graph.invert(different), *x, *y)


def less(graph: Graph, x: Bits, y: Bits, signed: bool) -> Bit:
    result = ZERO
    for place, (left, right) in enumerate(zip(x, y, strict=True)):
        if signed and place == len(x) - 1:
            left, right = right, left
        low = graph.invert(left)
        result = graph.either(graph.both(low, right), graph.both(graph.either(low, right), result))
    return graph.checked(result, *x, *y)


def shift_right(graph: Graph, bits: Bits, amount: Bits, fill: Bit) -> Bits:
    """Unknown bits move like any others. An unknown amount spoils them all."""
    for place, test in enumerate(amount):
        if test != ZERO:
            step = min(1 << place, len(bits))
            bits = choose(graph, test, [*bits[step:], *[fill] * step], bits)
    return spoiled_by(graph, bits, amount)


def shift_left(graph: Graph, bits: Bits, amount: Bits) -> Bits:
    return shift_right(graph, bits[::-1], amount, ZERO)[::-1]
