"""The operators of IEEE 754 in Python, against the standard's own words, and their syntax."""

import bisect
import itertools
import random
import re
from fractions import Fraction

import pytest

from rp_bridge.errors import BridgeError
from rp_bridge.hardware.design.claims import ClaimOptions, parse_claim
from rp_bridge.hardware.design.floats import FLOAT_OPERATORS, OPERANDS, Format
from rp_bridge.hardware.design.ports import Port
from rp_bridge.hardware.design.specification import value
from tests.support.floats import random_operands

PORTS = [Port(name, "input", range(width)) for name, width in [("a", 16), ("b", 16), ("w", 32)]]
PORTS.append(Port("r", "output", range(32)))


def magnitude(bits, form):
    """The exponent may be of any size, as in the standard's rules for overflow."""
    exponent, fraction = divmod(bits, 1 << form.fraction)
    significand = Fraction(fraction, 1 << form.fraction) + bool(exponent)
    return significand * Fraction(2) ** (max(exponent, 1) - 1 + form.emin)


def neighbour(exact, mode, form):
    """The bits of the magnitude that the mode chooses, by search among all of them."""
    size, encodings = abs(exact), range(form.infinity << 3)
    above = bisect.bisect_left(encodings, size, key=lambda bits: magnitude(bits, form))
    both = [above - (magnitude(above, form) > size), above]
    if mode in (0, 4):
        tie = (lambda bits: bits % 2) if mode == 0 else (lambda bits: -bits)
        return min(both, key=lambda bits: (abs(magnitude(bits, form) - size), tie(bits)))
    return both[mode == (2 if exact < 0 else 3)]


def by_the_standard(exact, mode, form, before):
    """Of a finite result that is not zero."""
    bits, sign = neighbour(exact, mode, form), (exact < 0) << form.width - 1
    if bits >= form.infinity:
        return sign | form.infinity - (mode not in (0, 4, 2 if exact < 0 else 3)), 5
    wide = Format(form.exponent + 4, form.fraction)
    unbounded = abs(exact) if before else magnitude(neighbour(exact, mode, wide), wide)
    is_inexact = magnitude(bits, form) != abs(exact)
    return sign | bits, is_inexact + 2 * (is_inexact and unbounded < Fraction(2) ** form.emin)


@pytest.mark.parametrize("name", OPERANDS)
@pytest.mark.parametrize("form", [Format(2, 1), Format(3, 3), Format(5, 10)], ids=str)
def test_a_result_is_the_neighbour_that_the_mode_chooses(name, form):
    pick, flags_seen = random.Random(0), set()
    for _ in range(500):
        operands, mode, before = (
            random_operands(pick, name, form),
            pick.randrange(5),
            pick.randrange(2),
        )
        if any(each & form.infinity == form.infinity for each in operands):
            continue
        signs, sizes = zip(*(divmod(x, 1 << form.width - 1) for x in operands), strict=True)
        x, y, *z = ((-1) ** s * magnitude(n, form) for s, n in zip(signs, sizes, strict=True))
        if exact := x + y if name == "fadd" else x * y + sum(z):
            bits = FLOAT_OPERATORS[name](*operands, mode, *form)
            flags = FLOAT_OPERATORS[f"{name}-flags"](*operands, mode, *form, before)
            assert (bits, flags) == by_the_standard(exact, mode, form, before), (operands, mode)
            flags_seen.add(flags)
    assert len(flags_seen) > 1


def meaning(text, a=0, b=0, w=0):
    return value(parse_claim(ClaimOptions("", f"r = {text}"), PORTS)[0].right, [a, b, w, 0])


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("fmul(a, 0x4200, 0)", 0x4600),
        ("fmul(a, 0x4040, 0, bfloat16)", 0x40C0),
        ("fmul(w, w, 0)", 0x41100000),
        ("fadd(a, a ^ 0x8000, 2)", 0x8000),
        ("fma(a, a, a, 0)[15:8]", 0x46),
        ("fmul(a[15:8], 0x42, 0, float(5, 2))", 0x46),
        ("{fmul_flags(0x7c00, b, 0), fmul(0x7c00, b, 0)}", 0x107E00),
        ("fmul_flags(16'h3801, 0x07fe, 0)", 1),
        ("fmul_flags(16'h3801, 0x07fe, 0, before, binary16)", 3),
    ],
)
def test_a_function_takes_its_format_from_its_operands_or_from_a_name(text, expected):
    assert meaning(text, a=0x4000, w=0x40400000) == expected


def test_each_number_is_of_its_classes():
    examples = {
        0x8000: "iszero isfinite",
        0x03FF: "issubnormal isfinite",
        0xFBFF: "isnormal isfinite",
        0x7C00: "isinf",
        0x7E00: "isnan",
        0xFDFF: "isnan issnan",
    }
    for bits, name in itertools.product(examples, " ".join(examples.values()).split()):
        assert meaning(f"{name}(a)", bits) == (name in examples[bits].split()), (name, bits)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("fmul(a, w, 0)", "differ in width: 16 and 32 bits"),
        ("fmul(a[7:0], b[7:0], 0)", "gives fmul no format"),
        ("isnan(3)", "gives isnan no format"),
        ("fmul(w, w, 0, bfloat16)", "has 16 bits, but an operand has 32"),
        ("fmul(a, b)", "expected , but found ')'"),
        ("fmul(a, b, 0, before)", "expected a format"),
        ("fmul(a, b, 0, binary16, binary16)", "expected no more arguments"),
        ("fmul_flags(a, b, 0, before, after)", "expected a format"),
        ("fmul(a, b, 0, float(1, 14))", "from 2 to 15 bits of exponent"),
        ("fmul(0, 0, 0, float(8, 99999999999))", "from 1 to 255 of fraction"),
        ("fadd(a, 0x3f800000, 0)", "0x3f800000 does not fit"),
    ],
)
def test_a_wrong_call_is_refused(text, cause):
    with pytest.raises(BridgeError, match=re.escape(cause)):
        meaning(text)
