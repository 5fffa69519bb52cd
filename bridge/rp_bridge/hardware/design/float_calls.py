"""The floating-point functions in the language of claims, such as `fmul(a, b, rm, bfloat16)`."""

from collections.abc import Sequence

from rp_bridge.hardware.design.floats import FLAG_BITS, FLAGS, OPERANDS, Format
from rp_bridge.hardware.design.limits import MAX_EXPONENT_BITS, MAX_FRACTION_BITS
from rp_bridge.hardware.design.ports import Tokens
from rp_bridge.hardware.design.specification import Operation, Specification, conjunction

_IEEE = {16: Format(5, 10), 32: Format(8, 23), 64: Format(11, 52), 128: Format(15, 112)}
_NAMED = {"bfloat16": Format(8, 7)} | {f"binary{width}": form for width, form in _IEEE.items()}
_TININESS = ("after", "before")
# For each class, the tests that it passes and those that it fails. ieee.lisp has the same.
CLASS_TESTS = {
    "isfinite": ([], ["top exponent"]),
    "isinf": (["top exponent", "no fraction"], []),
    "isnan": (["top exponent"], ["no fraction"]),
    "issnan": (["top exponent"], ["no fraction", "quiet"]),
    "iszero": (["no exponent", "no fraction"], []),
    "issubnormal": (["no exponent"], ["no fraction"]),
    "isnormal": ([], ["top exponent", "no exponent"]),
}
FLOAT_ARGUMENTS = dict.fromkeys(CLASS_TESTS, 1) | {
    name + suffix: count + 1 for name, count in OPERANDS.items() for suffix in ("", "_flags")
}
"""How many expressions each function takes."""


def float_call(
    name: str, arguments: Sequence[Specification], widths: Sequence[int], tokens: Tokens
) -> tuple[Specification, int]:
    """With its width. It reads any options that follow the arguments. A width of 0 suits all."""
    form, tininess = None, None
    while tokens.take(","):
        if name.endswith("_flags") and not tininess and tokens.peek() in _TININESS:
            tininess = tokens.take(*_TININESS)
        elif form:
            tokens.unexpected("before or after" if name.endswith("_flags") else "no more arguments")
        else:
            form = _format(tokens)
    operator = name.removesuffix("_flags")
    sizes = sorted(set(widths[: OPERANDS.get(operator, 1)]) - {0})
    if len(sizes) > 1:
        tokens.fail(f"the operands of {name} differ in width: {' and '.join(map(str, sizes))} bits")
    if not (form := form or _IEEE.get(sum(sizes))):
        tokens.fail(f"the width of its operands gives {name} no format, so add one, as float(8, 7)")
    if sizes and sizes != [form.width]:
        tokens.fail(f"the format of {name} has {form.width} bits, but an operand has {sizes[0]}")
    for number in (x for x in arguments[: OPERANDS.get(operator, 1)] if isinstance(x, int)):
        if number >> form.width:
            tokens.fail(
                f"{number:#x} does not fit in the {form.width} bits of the format of {name}"
            )
    if name in CLASS_TESTS:
        return _is_of_class(name, arguments[0], form), 1
    if name == operator:
        return Operation(name, *arguments, *form), form.width
    return Operation(operator + FLAGS, *arguments, *form, int(tininess == "before")), FLAG_BITS


def _format(tokens: Tokens) -> Format:
    if name := tokens.take(*_NAMED):
        return _NAMED[name]
    if not tokens.take("float"):
        tokens.unexpected(f"a format ({', '.join(_NAMED)} or float(EXPONENT, FRACTION))")
    tokens.expect("(")
    exponent = tokens.number()
    tokens.expect(",")
    fraction = tokens.number()
    tokens.expect(")")
    if not (2 <= exponent <= MAX_EXPONENT_BITS and 1 <= fraction <= MAX_FRACTION_BITS):
        tokens.fail(
            f"a format has from 2 to {MAX_EXPONENT_BITS} bits of exponent, "
            f"and from 1 to {MAX_FRACTION_BITS} of fraction"
        )
    return Format(exponent, fraction)


def _is_of_class(name: str, x: Specification, form: Format) -> Specification:
    exponent = ("head", (">>", x, form.fraction), form.exponent)
    tests = {
        "top exponent": Operation("=", exponent, (1 << form.exponent) - 1),
        "no exponent": Operation("=", exponent, 0),
        "no fraction": Operation("=", ("head", x, form.fraction), 0),
        "quiet": Operation("=", ("head", (">>", x, form.fraction - 1), 1), 1),
    }
    passed, failed = ([tests[test] for test in each] for each in CLASS_TESTS[name])
    return conjunction([*passed, *(Operation("if", test, 0, 1) for test in failed)])
