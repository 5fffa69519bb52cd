"""Small questions about ACL2 terms."""

from collections.abc import Callable, Iterator
from typing import Any

from rp_engine.meta import Term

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
