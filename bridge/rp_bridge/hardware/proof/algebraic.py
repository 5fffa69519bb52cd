"""An algebraic proof: identities of subcircuits, whose weighted instances add up to its goal.

acl2_books/lib/multiplier/ checks it, under the names "witness" and "argument".
"""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace

from rp_bridge.hardware.design.gates import Gate
from rp_bridge.hardware.network.network import Literal
from rp_bridge.hardware.network.polynomial import Polynomial, renumbered, signed_digits
from rp_bridge.hardware.network.subcircuit import Subcircuit


@dataclass
class Identity:
    """Column i, a list of (coefficient, local wires...), has the weight 2^i."""

    subcircuit: Subcircuit
    exact: bool
    columns: list[list[tuple[int, ...]]]
    factors: int
    """How many wires follow those of the subcircuit, and multiply every term."""


def identity(
    subcircuit: Subcircuit, zero: Polynomial, bits: int | None, factors: int = 0
) -> Identity:
    """Says that a polynomial is zero: modulo 2^bits, or exactly if `bits` is None."""
    columns: list[list[tuple[int, ...]]] = [[] for _ in range(bits or 0)]
    extra = range(subcircuit.size, subcircuit.size + factors)
    for monomial, coefficient in zero.items():
        for place, digit in signed_digits(coefficient):
            if bits is None:
                columns += [[] for _ in range(len(columns), place + 1)]
            if place < len(columns):
                columns[place].append((digit, *monomial, *extra))
    return Identity(subcircuit, bits is None, columns, factors)


@dataclass
class Merge:
    """Within the subcircuit, the first of the local wires is the gate of the others."""

    subcircuit: Subcircuit
    gate: Gate
    local: list[int]
    wires: list[int]


@dataclass
class Lemma:
    """The proof shows that `zero` is a multiple of the modulus.

    That polynomial, or else the product of the excluded literals, is added `multiplier` times.
    """

    multiplier: Polynomial
    modulus: int
    zero: Polynomial
    proof: "AlgebraicProof"
    excluded: tuple[Literal, ...] = ()


@dataclass
class AlgebraicProof:
    merges: list[Merge] = field(default_factory=list)
    """Only the outermost proof has any."""
    lemmas: list[Lemma] = field(default_factory=list)
    identities: list[Identity] = field(default_factory=list)
    weights: dict[int, int] = field(default_factory=dict)
    """The number of each."""
    steps: list[tuple[int, int, Sequence[Literal]]] = field(default_factory=list)
    """The numbers of an identity and of a weight, and the literals of the instance."""

    def __len__(self) -> int:
        return len(self.steps) + sum(len(lemma.proof) for lemma in self.lemmas)

    def declare(self, new: Identity) -> int:
        self.identities.append(new)
        return len(self.identities) - 1

    def use(self, number: int, weight: int, literals: Sequence[Literal]) -> None:
        self.steps.append((number, self.weights.setdefault(weight, len(self.weights)), literals))

    def complemented_wires(self) -> list[int]:
        groups = [literals for _, _, literals in self.steps if min(literals) < 0]
        wires: set[int] = set()
        for lemma in self.lemmas:
            groups += [*lemma.multiplier, *lemma.zero, lemma.excluded]
            wires.update(lemma.proof.complemented_wires())
        return sorted(wires.union(~each for group in groups for each in group if each < 0))

    def renumbered(self, numbers: Sequence[int]) -> "AlgebraicProof":
        """With numbers[x] for each literal x. A complement indexes from the end."""
        new = numbers.__getitem__
        lemmas = [
            Lemma(
                renumbered(old.multiplier, numbers),
                old.modulus,
                renumbered(old.zero, numbers),
                old.proof.renumbered(numbers),
                tuple(map(new, old.excluded)),
            )
            for old in self.lemmas
        ]
        merges = [replace(old, wires=list(map(new, old.wires))) for old in self.merges]
        steps = [(number, weight, tuple(map(new, old))) for number, weight, old in self.steps]
        return AlgebraicProof(merges, lemmas, self.identities, self.weights, [*steps])

    def over_wires(self, wires: Sequence[int], inverters: Sequence[int]) -> "AlgebraicProof":
        """As a checker needs it: with these wires for its own, and for `complemented_wires`."""
        numbers = [*wires, *wires]
        for wire, inverter in zip(self.complemented_wires(), inverters, strict=True):
            numbers[~wire] = inverter
        return self.renumbered(numbers)
