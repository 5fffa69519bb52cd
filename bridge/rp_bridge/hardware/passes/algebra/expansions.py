"""The polynomial of one wire over the leaves of a window, and the step that puts it in."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from rp_bridge.hardware.network.network import Literal
from rp_bridge.hardware.network.polynomial import Polynomial, polynomial_of_table
from rp_bridge.hardware.network.subcircuit import Subcircuit
from rp_bridge.hardware.network.tables import all_rows, compiled, variable_tables
from rp_bridge.hardware.proof.algebraic import AlgebraicProof, Identity, identity

_INVERTER = compiled(("not", 0), 1)


def flip_identity(factors: int) -> Identity:
    """A wire and its complement add up to 1."""
    return identity(Subcircuit(1, ((_INVERTER, (0,)),)), {(0,): 1, (1,): 1, (): -1}, None, factors)


@dataclass
class Expansion:
    """A product of the subcircuit's wires as a polynomial of others, some of them complemented."""

    subcircuit: Subcircuit
    inverted: tuple[int, ...]
    product: tuple[int, ...]
    terms: Polynomial
    numbers: dict[int, int] = field(default_factory=dict)
    """Its identity in the proof, by how many more wires multiply it."""


class Expansions:
    def __init__(self, proof: AlgebraicProof) -> None:
        self._proof = proof
        self._known: dict[tuple[Subcircuit, int, tuple[int, ...]], Expansion] = {}
        self._flips: dict[int, int] = {}

    def of(self, subcircuit: Subcircuit, leaves: int, inverted: tuple[int, ...] = ()) -> Expansion:
        """Of the subcircuit's last wire, over its leaves."""
        key = subcircuit, leaves, inverted
        found = self._known.get(key)
        if found is None:
            ones, root = all_rows(leaves), subcircuit.size - 1
            tables = [t ^ ones * (n in inverted) for n, t in enumerate(variable_tables(leaves))]
            table = subcircuit.simulate(tables, ones)[root] ^ ones * (root in inverted)
            terms = polynomial_of_table(table, leaves)
            found = self._known[key] = Expansion(subcircuit, inverted, (root,), terms)
        return found

    def post(
        self,
        expansion: Expansion,
        weight: int,
        wires: Sequence[int],
        factor: Sequence[Literal] = (),
    ) -> None:
        """Replaces the product by its polynomial, where the weight and the factor multiply it."""
        number = expansion.numbers.get(len(factor))
        if number is None:
            number = expansion.numbers[len(factor)] = self._declare(expansion, len(factor))
        if expansion.inverted or factor:
            wires = [*wires, *[~wires[local] for local in expansion.inverted], *factor]
        self._proof.use(number, weight, wires)

    def _declare(self, expansion: Expansion, factors: int) -> int:
        free, drivers = expansion.subcircuit
        end = free + len(drivers)
        literals = list(range(end))
        for number, local in enumerate(expansion.inverted, end):
            literals[local] = number
            drivers += ((_INVERTER, (local,)),)
        zero = {tuple([literals[n] for n in term]): -c for term, c in expansion.terms.items()}
        zero[tuple([literals[n] for n in expansion.product])] = 1
        return self._proof.declare(identity(Subcircuit(free, drivers), zero, None, factors))

    def post_flip(self, wire: int, weight: int, factor: Sequence[Literal] = ()) -> None:
        """Replaces the wire by 1 minus its complement, or the other way round."""
        if len(factor) not in self._flips:
            self._flips[len(factor)] = self._proof.declare(flip_identity(len(factor)))
        self._proof.use(self._flips[len(factor)], weight, [wire, ~wire, *factor])
