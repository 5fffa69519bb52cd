"""Finds multiples of linear bounds that add up to a false one, by Fourier and Motzkin's method."""

from collections.abc import Callable, Iterator, Sequence
from fractions import Fraction
from math import gcd
from typing import NamedTuple

from rp_engine.term.layout import NO_NODE, Node

Rational = int | Fraction
Polynomial = dict[Node, Rational]
"""The coefficient of each atom, and under CONSTANT the constant. None is 0."""
CONSTANT = NO_NODE


def combine(k: Rational, first: dict, m: Rational, second: dict) -> dict:
    """`k * first + m * second`."""
    total = {key: k * value for key, value in first.items()}
    for key, value in second.items():
        total[key] = total.get(key, 0) + m * value
    return {key: value for key, value in total.items() if value}


class Row(NamedTuple):
    """Says that the polynomial is at least 0 or, if strict, more."""

    polynomial: Polynomial
    strict: bool
    # Of which given bounds it is the sum, by their positions.
    weights: dict[int, Rational]

    def is_constant(self) -> bool:
        return len(self.polynomial) == (CONSTANT in self.polynomial)

    def is_false(self) -> bool:
        constant = self.polynomial.get(CONSTANT, 0)
        return self.is_constant() and (constant < 0 or (constant == 0 and self.strict))


def contradiction(
    bounds: Sequence[tuple[Polynomial, bool]], may_go_on: Callable[[int], bool]
) -> dict[int, Rational]:
    """The weights, or none. `may_go_on` is told how many rows have been made."""
    return next((row.weights for row in _consequences(bounds, may_go_on) if row.is_false()), {})


def least_value(
    polynomial: Polynomial,
    bounds: Sequence[tuple[Polynomial, bool]],
    may_go_on: Callable[[int], bool],
) -> Fraction | None:
    """The greatest constant that the bounds put at or below the polynomial, if there is one."""
    # A row that has this bound w times and the constant c says that w * polynomial >= -c.
    rows = _consequences([(combine(-1, polynomial, 0, {}), False), *bounds], may_go_on)
    found = (
        Fraction(-row.polynomial.get(CONSTANT, 0)) / row.weights[0]
        for row in rows
        if 0 in row.weights
    )
    return max(found, default=None)


def _consequences(
    bounds: Sequence[tuple[Polynomial, bool]], may_go_on: Callable[[int], bool]
) -> Iterator[Row]:
    """The sums in which every atom cancels."""
    rows = [Row(polynomial, strict, {n: 1}) for n, (polynomial, strict) in enumerate(bounds)]
    table = _Table()
    made = eliminated = 0
    while True:
        for row in rows:
            if row.is_constant():
                yield row
            else:
                table.add(row)
        if not table.signs:
            return
        atom, above, below = table.take_cheapest()
        made += len(above) * len(below)
        eliminated += 1
        if not may_go_on(made):
            return
        rows = [_cancel(atom, first, second) for first in above for second in below]
        # Chernikov's rule: a row that rests on more bounds than this follows from the others.
        rows = [row for row in rows if len(row.weights) <= eliminated + 1]


def _cancel(atom: Node, above: Row, below: Row) -> Row:
    k, m = -below.polynomial[atom], above.polynomial[atom]
    if isinstance(k, int) and isinstance(m, int):
        k, m = k // gcd(k, m), m // gcd(k, m)
    return Row(
        combine(k, above.polynomial, m, below.polynomial),
        above.strict or below.strict,
        combine(k, above.weights, m, below.weights),
    )


class _Table:
    """For each atom, the rows in which it is positive and those in which it is negative."""

    def __init__(self) -> None:
        self.signs: dict[Node, tuple[dict[int, Row], dict[int, Row]]] = {}

    def add(self, row: Row) -> None:
        for atom, coefficient in row.polynomial.items():
            if atom != CONSTANT:
                self.signs.setdefault(atom, ({}, {}))[coefficient < 0][id(row)] = row

    def take_cheapest(self) -> tuple[Node, list[Row], list[Row]]:
        atom = min(self.signs, key=lambda a: len(self.signs[a][0]) * len(self.signs[a][1]))
        above, below = (list(rows.values()) for rows in self.signs.pop(atom))
        for row in above + below:
            for other, coefficient in row.polynomial.items():
                if other in self.signs:
                    del self.signs[other][coefficient < 0][id(row)]
        return atom, above, below
