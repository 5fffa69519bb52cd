"""The one reader of arithmetic in ACL2 terms. Each front end says what its operands are."""

from collections.abc import Callable, Iterator
from typing import Any

from rp_bridge.hardware.design.specification import Specification
from rp_engine.meta import Term

OPERATORS = {"BINARY-+": "+", "BINARY-*": "*", "UNARY--": "-", "MIN": "min", "MAX": "max"}
SLICERS = {"LOGHEAD": "unsigned", "LOGEXT": "signed"}
_MAX_PARTS = 20_000
_MAX_WIDTH = 1 << 20


class Unreadable(Exception):
    """The term has no form that we prove."""


def function_name(term: Term) -> str:
    return term.function.name.removesuffix("$INLINE") if term.function else ""


def constant_value(term: Term) -> Any:
    return term.value if term.is_constant else None


def described(term: Term) -> str:
    if term.function:
        return f"a call of {function_name(term)}"
    return (
        f"the variable {term.variable.name}" if term.variable else "a constant that is no integer"
    )


def subterms(term: Term, enters: Callable[[Term], bool] = lambda _: True) -> Iterator[Term]:
    """Each once, however often it is shared."""
    pending, seen = [term], {term}
    while pending:
        yield (term := pending.pop())
        fresh = [
            part for part in dict.fromkeys(term.arguments) if part not in seen and enters(term)
        ]
        seen.update(fresh)
        pending += fresh


def conjuncts(term: Term) -> Iterator[Term]:
    while function_name(term) == "IF" and constant_value(term.arguments[2]) == []:
        first, term, _ = term.arguments
        yield first
    yield term


def bit_count(term: Term, least: int) -> int:
    value = constant_value(term)
    if type(value) is not int or not least <= value <= _MAX_WIDTH:
        raise Unreadable(f"a width or a shift is no constant from {least} to {_MAX_WIDTH:,}")
    return value


def without_low_bits(term: Term) -> tuple[Term, int]:
    """What a call of LOGTAIL shifts, and how far. Any other term is shifted by 0."""
    if function_name(term) != "LOGTAIL":
        return term, 0
    return term.arguments[1], bit_count(term.arguments[0], 0)


def slice_of(call: Term, port: int, low: int, name: str, bits: int) -> Specification:
    """For a call of LOGHEAD or LOGEXT on a port of so many bits."""
    width = bit_count(call.arguments[0], 1)
    if low + width > bits:
        raise Unreadable(f"a {function_name(call)} does not select from the {bits} bits of {name}")
    return SLICERS[function_name(call)], port, low, width


class ArithmeticReader:
    """`operand` reads a term that is one, gives None for an operation, or raises."""

    def __init__(self, operand: Callable[[Term], Specification | None]) -> None:
        self._operand = operand
        self._parts = 0

    def count_part(self) -> None:
        """A specification is a tree, and a shared term may be a huge one."""
        self._parts += 1
        if self._parts > _MAX_PARTS:
            raise Unreadable(f"it has more than {_MAX_PARTS:,} parts")

    def read(self, term: Term) -> Specification:
        self.count_part()
        if type(constant_value(term)) is int:
            return int(term.value)
        if (found := self._operand(term)) is not None:
            return found
        if function_name(term) in OPERATORS:
            return (OPERATORS[function_name(term)], *map(self.read, term.arguments))
        if function_name(term) == "LOGTAIL":
            inner, count = without_low_bits(term)
            return ">>", self.read(inner), count
        raise Unreadable(f"{described(term)} is neither an input of the design nor an output")
