"""What a search that has failed can still tell."""

from collections.abc import Sequence
from typing import NamedTuple

from rp_bridge.multiplier.polynomial import Polynomial, renumbered


class Doubt(NamedTuple):
    """A polynomial that should be a multiple of 2^bits, but was not proved so.

    In its monomials, ~w is the inverse of the wire w.
    """

    terms: Polynomial
    bits: int


class NoWitness(Exception):
    """`wires` are where the search stopped. An input that refutes a doubt may show a fault."""

    def __init__(
        self, reason: str, wires: Sequence[int] = (), doubts: Sequence[Doubt] = ()
    ) -> None:
        super().__init__(reason)
        self.wires = list(wires)
        self.doubts = list(doubts)

    def renumbered(self, numbers: Sequence[int]) -> "NoWitness":
        """For a netlist in which each wire w is numbers[w]."""
        literals = [*numbers, *(~number for number in reversed(numbers))]
        doubts = [Doubt(renumbered(terms, literals), bits) for terms, bits in self.doubts]
        return NoWitness(str(self), [numbers[wire] for wire in self.wires], doubts)
