"""The rows of the long division that defines a quotient, and the forms that designs give them."""

from enum import Enum, auto
from typing import NamedTuple

from rp_bridge.hardware.design.specification import Operation, Specification, bounds
from rp_bridge.hardware.passes.words.definitions import Bounds, complemented, magnitude


class Signs(Enum):
    """What a design does with a negative dividend."""

    MAGNITUDE = auto()
    """It divides the magnitude."""
    NEGATED = auto()
    """It has the same quotient bits, but keeps what is left of the dividend negative."""
    COMPLEMENT = auto()
    """It goes by signs alone. That divides the complement, and is corrected at the end."""


class Row(NamedTuple):
    dividend: Specification
    """Its bits so far."""
    difference: Specification
    """The last remainder and the next bit, less the divisor. A non-restoring row keeps this."""
    borrow: Specification
    remainder: Specification
    signed: list[Specification]
    """The difference and the remainder, as a design that keeps the sign has them."""


class LongDivision(NamedTuple):
    """Of natural numbers."""

    dividend: Specification
    divisor: Specification
    is_negative: Specification
    signs: Signs

    @classmethod
    def of(
        cls, x: Specification, y: Specification, first: Bounds, second: Bounds, signs: Signs
    ) -> "LongDivision":
        natural = complemented if signs is Signs.COMPLEMENT else magnitude
        return cls(
            natural(x, first) if first[0] < 0 else x,
            magnitude(y, second) if second[0] < 0 else y,
            Operation("<", x, 0),
            signs,
        )

    def row(self, dividend: Specification, place: int) -> Row:
        """The one that has the dividend's bits from that place up."""
        y = self.divisor
        part = Operation("+", ("*", 2, ("rem", (">>", dividend, 1), y)), ("head", dividend, 1))
        words = [Operation("+", part, ("-", y)), Operation("rem", dividend, y)]
        signed = [self._signed(word, place) for word in words if self.signs is not Signs.MAGNITUDE]
        return Row(dividend, words[0], Operation("<", part, y), words[1], signed)

    def _signed(self, word: Specification, place: int) -> Specification:
        inverse = Operation("not", word)
        if self.signs is Signs.NEGATED:
            rest_is_zero = Operation("<", ("head", self.dividend, place), 1) if place else 1
            inverse = Operation("+", inverse, rest_is_zero)
        return Operation("if", self.is_negative, inverse, word)

    @property
    def length(self) -> int:
        return bounds(self.dividend)[1].bit_length()

    def rows(self) -> list[Row]:
        """From the first, in the very terms of the definition."""
        found, dividend = [], self.dividend
        for place in range(self.length):
            found.append(self.row(dividend, place))
            dividend = Operation(">>", dividend, 1)
        return found[::-1]
