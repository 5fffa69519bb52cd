"""The polynomial that is still to be explained, when it is no longer linear.

It is no plain `Polynomial`, because each substitution needs the terms of one wire, and the union of
two monomials. A dictionary of sorted tuples would need a scan for the one and a sort for the other.
"""

from collections.abc import Iterable
from typing import TypeAlias

from rp_bridge.hardware.network.network import Literal

Monomial: TypeAlias = frozenset[int]


class Remainder:
    """Its coefficients count modulo 2^bits. A wire in `inverted` stands for its complement."""

    def __init__(self, input_bits: int, bits: int) -> None:
        self.bits = bits
        self.mask = (1 << bits) - 1
        self.terms: dict[Monomial, int] = {}
        self.inverted: set[int] = set()
        self._input_bits = input_bits
        self._holders: dict[int, dict[Monomial, None]] = {}

    def add(self, monomial: Monomial, coefficient: int) -> None:
        before = self.terms.get(monomial, 0)
        after = before + coefficient & self.mask
        if after:
            self.terms[monomial] = after
            for wire in () if before else monomial:
                if wire >= self._input_bits:
                    self._holders.setdefault(wire, {})[monomial] = None
        elif before:
            self.take(monomial)

    def take(self, monomial: Monomial) -> int:
        """Removes a term, and gives its coefficient."""
        for wire in monomial:
            if wire >= self._input_bits:
                holders = self._holders[wire]
                del holders[monomial]
                if not holders:
                    del self._holders[wire]
        return self.terms.pop(monomial)

    def holding(self, wire: int) -> dict[Monomial, None]:
        """The monomials that have the wire, which is no input."""
        return self._holders.get(wire, {})

    def literals(self, wires: Iterable[int]) -> tuple[Literal, ...]:
        return tuple([~wire if wire in self.inverted else wire for wire in wires])

    @property
    def wires(self) -> Iterable[int]:
        """Other than the inputs."""
        return self._holders.keys()
