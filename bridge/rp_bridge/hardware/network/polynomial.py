"""Polynomials over wires: their arithmetic, and those of truth tables.

Passes exchange only this type. For speed, two of them keep their working copy in another form:
`LinearSum` keys its terms by wire, and `Remainder` finds those of a wire by an index.
"""

from collections.abc import Container, Iterator, Mapping, Sequence
from typing import TypeAlias

Polynomial: TypeAlias = dict[tuple[int, ...], int]
"""The coefficient of each product of distinct wires, which are sorted. Some have literals."""


def scaled(factor: int, terms: Polynomial) -> Polynomial:
    return {monomial: factor * weight for monomial, weight in terms.items()}


def plus(left: Polynomial, right: Polynomial) -> Polynomial:
    total = dict(left)
    for monomial, weight in right.items():
        total[monomial] = total.get(monomial, 0) + weight
    return total


def minus(left: Polynomial, right: Polynomial) -> Polynomial:
    return plus(left, scaled(-1, right))


def times(left: Polynomial, right: Polynomial) -> Polynomial:
    terms: Polynomial = {}
    for first, weight in left.items():
        for second, factor in right.items():
            monomial = tuple(sorted({*first, *second}))
            terms[monomial] = terms.get(monomial, 0) + weight * factor
    return terms


def renumbered(terms: Polynomial, numbers: Sequence[int] | Mapping[int, int]) -> Polynomial:
    found: Polynomial = {}
    for monomial, weight in terms.items():
        wires = tuple(sorted({numbers[wire] for wire in monomial}))
        found[wires] = found.get(wires, 0) + weight
    return found


def reduced(terms: Polynomial, width: int) -> Polynomial:
    """Without the terms that vanish modulo 2^width."""
    return {monomial: weight for monomial, weight in terms.items() if weight % (1 << width)}


def polynomial_of_table(table: int, count: int) -> Polynomial:
    """The only polynomial without powers that has this truth table."""
    known: dict[tuple[int, int], Polynomial] = {(0, 0): {}, (1, 0): {(): 1}}

    def of(table: int, count: int) -> Polynomial:
        if (table, count) not in known:
            half = 1 << count - 1
            low, high = of(table & (1 << half) - 1, count - 1), of(table >> half, count - 1)
            slope = {} if low is high else minus(high, low)
            known[table, count] = low | {(*m, count - 1): c for m, c in slope.items() if c}
        return known[table, count]

    return of(table, count)


def term_bounds(terms: Polynomial, ones: Container[int]) -> tuple[int, int]:
    """Term by term, as the checker finds them, when the given wires are 1."""
    lowest = highest = 0
    for monomial, weight in terms.items():
        is_fixed = all(wire in ones for wire in monomial)
        lowest += weight if is_fixed or weight < 0 else 0
        highest += weight if is_fixed or weight > 0 else 0
    return lowest, highest


def lowest_bit(number: int) -> int:
    return (number & -number).bit_length() - 1


def nearest_zero(number: int, modulus: int) -> int:
    number %= modulus
    return number - modulus if 2 * number > modulus else number


def signed_digits(number: int) -> Iterator[tuple[int, int]]:
    """The fewest digits 1 and -1 that spell the number, with their places."""
    while number:
        place = lowest_bit(number)
        digit = 2 - (number >> place & 3)
        yield place, digit
        number -= digit << place
