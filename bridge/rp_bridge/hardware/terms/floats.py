"""Opens the functions of acl2_books/lib/float/ one call at a time, until only words are left."""

from rp_bridge.hardware.design.float_calls import CLASS_TESTS
from rp_bridge.hardware.design.floats import FLAGS, OPERANDS, Format
from rp_bridge.hardware.design.limits import MAX_EXPONENT_BITS, MAX_FRACTION_BITS
from rp_bridge.hardware.terms.syntax import Unreadable, constant_value, function_name, subterms
from rp_engine.meta import Prover, Step, Term

CLASSES = [name.upper() for name in CLASS_TESTS]
_OPERANDS = dict.fromkeys(CLASSES, 1) | {
    (name + suffix).upper(): count for name, count in OPERANDS.items() for suffix in ("", FLAGS)
}
_ON_WORDS = {"ROUND-TO-FORMAT": "rpb::result-on-words", "ROUNDING-FLAGS": "rpb::flags-on-words"}
# Those theorems match these calls, so they must stay even if an operand is a constant.
_MATCHED = ("FLOAT-VALUE", "FP-SIGNS-DIFFER")


def is_float_call(term: Term) -> bool:
    name = function_name(term)
    is_known = name in _OPERANDS or name in _ON_WORDS or name.startswith("FP-")
    return is_known and term.function is not None and term.function.package == "RPB"


def float_operands(call: Term) -> tuple[list[Term], Format] | None:
    """Of a function that a claim may name, and not of one that it opens to."""
    name, arguments = function_name(call), call.arguments
    if name not in _OPERANDS:
        return None
    count = _OPERANDS[name]
    exponent, fraction, *tininess = arguments[count + (name not in CLASSES) :]
    for size, most in ((exponent, MAX_EXPONENT_BITS), (fraction, MAX_FRACTION_BITS)):
        if type(constant_value(size)) is not int or not 1 <= size.value <= most:
            raise Unreadable(f"a width in the format of {name} is no constant from 1 to {most}")
    if not all(str(constant_value(each)) in (":BEFORE", ":AFTER") for each in tininess):
        raise Unreadable(f"the tininess of {name} is neither :BEFORE nor :AFTER")
    return arguments[:count], Format(exponent.value, fraction.value)


def opened(call: Term, normalises: bool, prover: Prover) -> Step:
    """If it `normalises`, the leading bit of each operand's significand is 1."""
    assert call.function
    theorem = _ON_WORDS.get(function_name(call), call.function)
    if not (step := prover.cite(theorem, {"normalise": prover.constant(normalises)}, match=call)):
        raise Unreadable(f"a call of {function_name(call)} has no form on words")
    parts = subterms(step.right, lambda term: term not in call.arguments)
    kept = (term for term in parts if function_name(term) in _MATCHED)
    return prover.folded(step, *call.arguments, *kept)
