"""Witnesses, as witness.lisp and argument.lisp in acl2_books/lib/multiplier/ read them."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import chain, repeat
from operator import sub

from rp_bridge.multiplier.logic import Shape
from rp_bridge.multiplier.polynomial import Polynomial, renumbered, signed_digits
from rp_bridge.verilog.netlist import Gate

_BASE = 46
_LAST_DIGITS = 35
_OTHER_DIGITS = _LAST_DIGITS + _BASE
_ZEROS = repeat(0)


@dataclass
class Identity:
    """Column i, a list of (coefficient, local wires...), has the weight 2^i."""

    shape: Shape
    exact: bool
    columns: list[list[tuple[int, ...]]]
    factors: int
    """How many wires follow those of the shape, and multiply every term."""


def identity(shape: Shape, zero: Polynomial, bits: int | None, factors: int = 0) -> Identity:
    """Says that a polynomial is zero: modulo 2^bits, or exactly if `bits` is None."""
    columns: list[list[tuple[int, ...]]] = [[] for _ in range(bits or 0)]
    end = shape[0] + len(shape[1])
    for monomial, coefficient in zero.items():
        for place, digit in signed_digits(coefficient):
            if bits is None:
                columns += [[] for _ in range(len(columns), place + 1)]
            if place < len(columns):
                columns[place].append((digit, *monomial, *range(end, end + factors)))
    return Identity(shape, bits is None, columns, factors)


class _Spellings(dict[int, str]):
    def __missing__(self, number: int) -> str:
        high, low = divmod(number, _BASE)
        text = chr(_OTHER_DIGITS + low) + self[high] if high else chr(_LAST_DIGITS + low)
        if number < _BASE**3:
            self[number] = text
        return text


class _Distances(dict[int, str]):
    """Even numbers are distances forwards, and odd ones backwards."""

    def __init__(self, spellings: _Spellings) -> None:
        self._spellings = spellings

    def __missing__(self, distance: int) -> str:
        number = 2 * distance if distance >= 0 else -2 * distance - 1
        text = self._spellings[number]
        if number < _BASE**3:
            self[distance] = text
        return text


@dataclass
class Rewiring:
    """Within the shape, the first of the local wires is the gate of the others."""

    shape: Shape
    gate: Gate
    local: list[int]
    wires: list[int]


@dataclass
class Lemma:
    """The witness shows that `zero` is a multiple of the modulus.

    That polynomial, or else the product of the excluded wires, is added `multiplier` times.
    """

    multiplier: Polynomial
    modulus: int
    zero: Polynomial
    witness: "Witness"
    excluded: tuple[int, ...] = ()

    def renumbered(self, numbers: Sequence[int]) -> "Lemma":
        multiplier, zero = renumbered(self.multiplier, numbers), renumbered(self.zero, numbers)
        excluded = tuple(numbers[wire] for wire in self.excluded)
        return Lemma(multiplier, self.modulus, zero, self.witness.renumbered(numbers), excluded)


class Witness:
    """Only the outermost has rewirings, and lists the wires whose inverses are used."""

    def __init__(self) -> None:
        self.rewirings: list[Rewiring] = []
        self.inverted: list[int] = []
        self.lemmas: list[Lemma] = []
        self.identities: list[Identity] = []
        self.weights: dict[int, int] = {}
        self._steps: list[str] = []
        self._previous: Sequence[int] = ()
        self._spellings = _Spellings()
        self._distances = _Distances(self._spellings)

    def __len__(self) -> int:
        return len(self._steps) + sum(len(lemma.witness) for lemma in self.lemmas)

    @property
    def steps(self) -> str:
        return "".join(self._steps)

    def declare(self, new: Identity) -> int:
        self.identities.append(new)
        return len(self.identities) - 1

    def use(self, number: int, weight: int, wires: Sequence[int]) -> None:
        spellings, weights = self._spellings, self.weights
        head = spellings[number] + spellings[weights.setdefault(weight, len(weights))]
        distances = map(sub, wires, chain(self._previous, _ZEROS))
        self._steps.append(head + "".join(map(self._distances.__getitem__, distances)))
        self._previous = wires

    def renumbered(self, numbers: Sequence[int]) -> "Witness":
        """The same steps, in a netlist in which each wire w is numbers[w]."""
        other = Witness()
        other.identities = self.identities
        other.lemmas = [lemma.renumbered(numbers) for lemma in self.lemmas]
        other.rewirings = [
            replace(old, wires=[numbers[wire] for wire in old.wires]) for old in self.rewirings
        ]
        weights, wires = list(self.weights), list[int]()
        for step in self._steps:
            number, weight, *distances = _read(step)
            wires = [
                before + (~(distance >> 1) if distance & 1 else distance >> 1)
                for distance, before in zip(distances, chain(wires, _ZEROS), strict=False)
            ]
            other.use(number, weights[weight], [numbers[wire] for wire in wires])
        return other


def _read(step: str) -> Iterator[int]:
    number, scale = 0, 1
    for code in map(ord, step):
        if code < _OTHER_DIGITS:
            yield number + scale * (code - _LAST_DIGITS)
            number, scale = 0, 1
        else:
            number, scale = number + scale * (code - _OTHER_DIGITS), scale * _BASE
