"""The rows of the long division that defines a quotient, and the forms that designs give them."""

from collections.abc import Iterator
from typing import NamedTuple

from rp_bridge.hardware.design.specification import Operation, Specification, bounds
from rp_bridge.hardware.passes.words.definitions import Bounds, complemented, magnitude


class DivisionRow(NamedTuple):
    dividend: Specification
    """Its bits so far."""
    difference: Specification
    """The last remainder and the next bit, less the divisor. A non-restoring row keeps this."""
    borrow: Specification
    remainder: Specification
    signed: list[Specification]
    """The difference and then the remainder, as each design that keeps a sign has them."""


class LongDivision(NamedTuple):
    """Of natural numbers."""

    dividend: Specification
    divisor: Specification
    signs: tuple[Specification, ...] = ()
    """Where one of these is true, a design may keep what is left of the dividend negative."""
    is_complemented: bool = False
    """Whether it goes by signs alone. That divides the complement, and is corrected at the end."""

    def row(self, dividend: Specification, place: int) -> DivisionRow:
        """The one that has the dividend's bits from that place up."""
        y = self.divisor
        part = Operation("+", ("*", 2, ("rem", (">>", dividend, 1), y)), ("head", dividend, 1))
        words = [Operation("+", part, ("-", y)), Operation("rem", dividend, y)]
        signed = [self._signed(word, sign, place) for sign in self.signs for word in words]
        return DivisionRow(dividend, words[0], Operation("<", part, y), words[1], signed)

    def _signed(self, word: Specification, sign: Specification, place: int) -> Specification:
        inverse = Operation("not", word)
        if not self.is_complemented:
            rest_is_zero = Operation("<", ("head", self.dividend, place), 1) if place else 1
            inverse = Operation("+", inverse, rest_is_zero)
        return Operation("if", sign, inverse, word)

    @property
    def length(self) -> int:
        return bounds(self.dividend)[1].bit_length()

    def rows(self) -> list[DivisionRow]:
        """From the first, in the very terms of the definition."""
        found, dividend = [], self.dividend
        for place in range(self.length):
            found.append(self.row(dividend, place))
            dividend = Operation(">>", dividend, 1)
        return found[::-1]


def forms(
    x: Specification, y: Specification, first: Bounds, second: Bounds
) -> Iterator[LongDivision]:
    """Of x / y, with those bounds. The first divides the magnitudes."""
    divisor, signs = magnitude(y, second) if second[0] < 0 else y, (Operation("<", x, 0),)
    if first[0] >= 0:
        yield LongDivision(x, divisor)
        return
    yield (plain := LongDivision(magnitude(x, first), divisor))
    yield plain._replace(signs=signs)
    if second[0] < 0:
        yield plain._replace(signs=(Operation("<", y, 0),))
    yield LongDivision(complemented(x, first), divisor, signs, is_complemented=True)
