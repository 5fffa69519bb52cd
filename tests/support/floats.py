"""Operands that reach the corners of floating-point arithmetic."""

from rp_bridge.hardware.design.floats import OPERANDS


def random_float(pick, form, near=None):
    """`near` is an exponent's field, which it is then likely to be close to."""
    top, ones = (1 << form.exponent) - 1, (1 << form.fraction) - 1
    usual = [0, 0, 1, top // 2, top // 2 - 1, top - 1, top, pick.randint(0, top)]
    exponent = pick.choice(usual) if near is None or pick.random() < 0.3 else near
    exponent = min(max(exponent + pick.choice([0, 0, 0, 1, -1, -form.fraction - 1]), 0), top)
    bit = 1 << pick.randrange(form.fraction)
    fraction = pick.choice([0, ones, bit, ones ^ bit, bit - 1, *[pick.randint(0, ones)] * 2])
    return (pick.getrandbits(1) << form.exponent | exponent) << form.fraction | fraction


def random_operands(pick, name, form):
    """An addend often cancels what it is added to."""
    operands = [random_float(pick, form) for _ in range(OPERANDS[name] - (name != "fmul"))]
    exponents = [form.fields(each)[1] for each in operands]
    near = sum(exponents) - (len(exponents) - 1) * (1 - form.emin)
    return operands + [random_float(pick, form, near)] * (name != "fmul")
