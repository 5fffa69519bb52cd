"""What a proof knows of a part of the specification, as in acl2_books/lib/circuit/facts.lisp."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

from rp_bridge.hardware.design.specification import Specification, width_between
from rp_bridge.hardware.network.network import Literal, Network
from rp_bridge.hardware.network.obligation import Obligation
from rp_bridge.hardware.network.polynomial import Polynomial
from rp_bridge.hardware.network.words import word_polynomial
from rp_bridge.hardware.proof.algebraic import AlgebraicProof
from rp_bridge.hardware.steps import Bits, Clauses, ProofStep


@dataclass(eq=False)
class NumberFact:
    step: ProofStep | None
    """An integer needs none."""
    spec: Specification
    least: int
    greatest: int
    expand: Callable[[], Polynomial]
    """Makes its polynomial afresh. That may be large, and is often not needed."""
    size: int
    """How many terms the checker's polynomial has."""
    wires: frozenset[int]
    """Those in the polynomial."""
    row: Sequence[int] = ()
    """Its low bits, if it has a word."""
    is_exact: bool = False
    """Whether the last of those stands for all higher ones."""

    @cached_property
    def terms(self) -> Polynomial:
        return self.expand()

    @property
    def exact_width(self) -> int:
        return width_between(self.least, self.greatest)[0]

    def reaches(self, width: int) -> bool:
        return self.is_exact or width <= len(self.row)

    def bits(self, width: int) -> list[int]:
        return [*self.row[:width], *[*self.row[-1:]] * (width - len(self.row))]

    def renamed(self, step: ProofStep, spec: Specification) -> "NumberFact":
        return replace(self, step=step, spec=spec)


def constant_fact(network: Network, value: int) -> NumberFact:
    places = range(max(value, ~value).bit_length() + 1)
    row = [network.one if value >> place & 1 else network.zero for place in places]
    return NumberFact(None, value, value, value, lambda: {(): value}, 1, frozenset(), row, True)


def word_fact(
    network: Network,
    step: ProofStep,
    spec: Specification,
    bits: Sequence[int],
    bounds: tuple[int, int],
    is_exact: bool = False,
) -> NumberFact:
    """The word is exact if the bounds fit its bits, and then it narrows them."""
    (least, greatest), row = bounds, list(bits)
    if not is_exact and 0 <= least and not greatest >> len(row):
        row, is_exact = [*row, network.zero], True
    elif not is_exact and row:
        is_exact = max(~least, greatest).bit_length() < len(row)
    terms = word_polynomial(network, row, signed=is_exact)
    if is_exact:
        lowest, highest = row_bounds(network, row)
        least, greatest = max(least, lowest), min(greatest, highest)
    wires, size = frozenset(row) - _constants(network), len(row) - row.count(network.zero)
    return NumberFact(step, spec, least, greatest, terms.copy, size, wires, row, is_exact)


def row_bounds(network: Network, row: Sequence[int]) -> tuple[int, int]:
    """Of an exact row, if its wires were free."""
    ones = sum(1 << place for place, bit in enumerate(row) if bit == network.one)
    others = sum(1 << place for place, bit in enumerate(row) if bit != network.zero)
    sign = 1 << len(row) - 1
    return (ones & ~sign) - (others & sign), (others & ~sign) - (ones & sign)


def _constants(network: Network) -> set[int]:
    return {network.zero, network.one}


def word_argument(network: Network, word: Sequence[int]) -> Bits:
    constants = {network.zero: False, network.one: True}
    return Bits([constants.get(wire, wire) for wire in word])


def equal_words(
    obligation: Obligation[Any],
    first: Sequence[int],
    second: Sequence[int],
    proof: AlgebraicProof,
    common: tuple[Polynomial, AlgebraicProof] | None = None,
) -> Clauses:
    """The proof cancels a polynomial against the second word.

    That is the first word's own, or the `common` one, which comes with its proof for the first.
    """
    network = obligation.network
    words = [word_argument(network, word) for word in (first, second)]
    terms, own = common or (word_polynomial(network, first), AlgebraicProof())
    step = obligation.block.add("same", terms, own, words[0], proof, words[1])
    return Clauses(step, equal_bit_clauses(network, first, second))


def equal_bit_clauses(
    network: Network, row: Sequence[int], word: Sequence[int]
) -> list[list[Literal]]:
    """As the checker makes them. The word goes on with zeros."""
    clauses: list[list[Literal]] = []
    for x, y in zip(row, [*word, *[network.zero] * len(row)], strict=False):
        wires = [wire for wire in (x, y) if wire not in _constants(network)]
        if x != y and len(wires) == 2:
            clauses += [[x, ~y], [~x, y]]
        elif x != y:
            clauses.append([wire if network.one in (x, y) else ~wire for wire in wires])
    return clauses
