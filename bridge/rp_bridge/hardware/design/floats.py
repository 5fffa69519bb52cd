"""The operations of IEEE 754 on the bits of their operands, for simulation and for reports.

Only acl2_books/lib/float/ieee.lisp says what a theorem means. This computes the same.
"""

from collections.abc import Callable, Sequence
from functools import partial
from math import prod
from typing import NamedTuple

INVALID, OVERFLOW, UNDERFLOW, INEXACT = 16, 4, 2, 1
FLAG_BITS = 5
TIES_TO_EVEN, TOWARD_ZERO, DOWN, UP, TIES_AWAY = range(5)


class Format(NamedTuple):
    exponent: int
    fraction: int

    @property
    def width(self) -> int:
        return 1 + self.exponent + self.fraction

    @property
    def emin(self) -> int:
        return 2 - (1 << self.exponent - 1)

    @property
    def infinity(self) -> int:
        return (1 << self.exponent) - 1 << self.fraction

    def fields(self, bits: int) -> tuple[int, int, int]:
        """The sign, the exponent and the fraction."""
        above, fraction = divmod(bits, 1 << self.fraction)
        return above >> self.exponent & 1, above % (1 << self.exponent), fraction


class _Number(NamedTuple):
    sign: int
    significand: int
    quantum: int
    """The exponent of its last place."""
    is_infinite: bool = False
    is_nan: bool = False


def _decoded(bits: int, form: Format) -> _Number:
    sign, exponent, fraction = form.fields(bits)
    significand = bool(exponent) << form.fraction | fraction
    quantum = max(exponent, 1) - 1 + form.emin - form.fraction
    is_special = exponent == (1 << form.exponent) - 1
    return _Number(
        sign, significand, quantum, is_special > bool(fraction), is_special and fraction > 0
    )


def _shifted(x: int, count: int, sign: int, mode: int) -> tuple[int, bool]:
    """Right by that count, rounded; and whether that is inexact."""
    if count <= 0:
        return x << -count, False
    (down, rest), half = divmod(x, 1 << count), 1 << count - 1
    ups = {TIES_TO_EVEN: rest + down % 2 > half, TIES_AWAY: rest >= half, UP - sign: rest > 0}
    return down + ups.get(mode, False), rest > 0


def _rounded(x: _Number, mode: int, form: Format, before: int) -> tuple[int, int]:
    """The bits of its magnitude, and the flags."""
    if not x.significand:
        return 0, 0
    last = x.significand.bit_length() - 1 - form.fraction
    count = max(last, form.emin - form.fraction - x.quantum)
    significand, is_inexact = _shifted(x.significand, count, x.sign, mode)
    bits = (count + x.quantum + form.fraction - form.emin << form.fraction) + significand
    if bits >= form.infinity:
        stays_finite = mode not in (TIES_TO_EVEN, TIES_AWAY, UP - x.sign)
        return form.infinity - stays_finite, OVERFLOW | INEXACT
    unbounded, _ = _shifted(x.significand, last, x.sign, TOWARD_ZERO if before else mode)
    is_tiny = unbounded.bit_length() + last + x.quantum <= form.emin
    return bits, is_inexact * (INEXACT | is_tiny * UNDERFLOW)


def _sum(x: _Number, y: _Number, mode: int) -> _Number:
    quantum = min(x.quantum, y.quantum)
    total = sum((-1) ** n.sign * n.significand << n.quantum - quantum for n in (x, y))
    zero_sign = x.sign if x.sign == y.sign else mode == DOWN
    return _Number(total < 0 if total else zero_sign, abs(total), quantum)


def _outcome(
    operands: Sequence[int], count: int, mode: int, form: Format, before: int
) -> tuple[int, int]:
    """The result and the flags. So many operands are factors, and any other is added."""
    numbers, quiet = [_decoded(bits, form) for bits in operands], 1 << form.fraction - 1
    factors, addends = numbers[:count], numbers[count:]
    signs, significands, quanta, infinities, _ = zip(*factors, strict=True)
    x = _Number(sum(signs) % 2, prod(significands), sum(quanta), any(infinities))
    has_nan = any(n.is_nan for n in numbers)
    infinite_signs = {n.sign for n in (x, *addends) if n.is_infinite}
    is_invalid = any(n.is_nan and not n.significand & quiet for n in numbers)
    is_invalid |= x.is_infinite and not x.significand or len(infinite_signs) > 1 and not has_nan
    if is_invalid or has_nan:
        return form.infinity | quiet, is_invalid * INVALID
    if infinite_signs:
        return infinite_signs.pop() << form.width - 1 | form.infinity, 0
    for addend in addends:
        x = _sum(x, addend, mode)
    bits, flags = _rounded(x, mode, form, before)
    return x.sign << form.width - 1 | bits, flags


def _result(factors: int, *items: int) -> int:
    *operands, mode, exponent, fraction = items
    return _outcome(operands, factors, mode, Format(exponent, fraction), False)[0]


def _flags(factors: int, *items: int) -> int:
    *operands, mode, exponent, fraction, before = items
    return _outcome(operands, factors, mode, Format(exponent, fraction), before)[1]


OPERANDS = {"fmul": 2, "fadd": 2, "fma": 3}
FLAGS = "-flags"
_FACTORS = {"fmul": 2, "fadd": 1, "fma": 2}
FLOAT_OPERATORS: dict[str, Callable[..., int]] = {
    **{name: partial(_result, count) for name, count in _FACTORS.items()},
    **{name + FLAGS: partial(_flags, count) for name, count in _FACTORS.items()},
}
"""Each takes its operands, the mode and the format. Those for flags also take 1 if tininess is
before rounding, and else 0."""
