"""The polynomial of one wire over the leaves of a window, and the step that puts it in."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from rp_bridge.multiplier.circuit import all_rows, compiled, variable_tables
from rp_bridge.multiplier.logic import Shape, simulate_shape
from rp_bridge.multiplier.polynomial import Polynomial, polynomial_of_table
from rp_bridge.multiplier.witness import Witness, identity
from rp_bridge.multiplier.workspace import Workspace

_INVERTER = compiled(("not", 0), 1)


@dataclass
class Expansion:
    """A product of the shape's wires as a polynomial of others. Some stand for their inverses."""

    shape: Shape
    inverted: tuple[int, ...]
    product: tuple[int, ...]
    terms: Polynomial
    numbers: dict[int, int] = field(default_factory=dict)
    """Its identity in the witness, by how many more wires multiply it."""


class Expansions:
    def __init__(self, space: Workspace, witness: Witness) -> None:
        self._space = space
        self._witness = witness
        self._known: dict[tuple[Shape, int, tuple[int, ...]], Expansion] = {}
        self._flips: dict[int, int] = {}

    def of(self, shape: Shape, leaves: int, inverted: tuple[int, ...] = ()) -> Expansion:
        """Of the shape's last wire, over its leaves."""
        key = shape, leaves, inverted
        found = self._known.get(key)
        if found is None:
            ones, root = all_rows(leaves), shape[0] + len(shape[1]) - 1
            tables = [t ^ ones * (n in inverted) for n, t in enumerate(variable_tables(leaves))]
            table = simulate_shape(shape, tables, ones)[root] ^ ones * (root in inverted)
            terms = polynomial_of_table(table, leaves)
            found = self._known[key] = Expansion(shape, inverted, (root,), terms)
        return found

    def post(
        self, expansion: Expansion, weight: int, wires: Sequence[int], factor: Sequence[int] = ()
    ) -> None:
        """Replaces the product by its polynomial, where the weight and the factor multiply it."""
        number = expansion.numbers.get(len(factor))
        if number is None:
            number = expansion.numbers[len(factor)] = self._declare(expansion, len(factor))
        if expansion.inverted or factor:
            inverses = [self._space.inverse(wires[local]) for local in expansion.inverted]
            wires = [*wires, *inverses, *factor]
        self._witness.use(number, weight, wires)

    def _declare(self, expansion: Expansion, factors: int) -> int:
        free, drivers = expansion.shape
        end = free + len(drivers)
        literals = list(range(end))
        for number, local in enumerate(expansion.inverted, end):
            literals[local] = number
            drivers += ((_INVERTER, (local,)),)
        zero = {tuple([literals[n] for n in term]): -c for term, c in expansion.terms.items()}
        zero[tuple([literals[n] for n in expansion.product])] = 1
        return self._witness.declare(identity((free, drivers), zero, None, factors))

    def post_flip(self, wire: int, weight: int, factor: Sequence[int] = ()) -> None:
        """Replaces the wire by 1 minus its inverse, or the other way round."""
        if len(factor) not in self._flips:
            shape = 1, ((_INVERTER, (0,)),)
            claim = identity(shape, {(0,): 1, (1,): 1, (): -1}, None, len(factor))
            self._flips[len(factor)] = self._witness.declare(claim)
        wires = [wire, self._space.inverse(wire), *factor]
        self._witness.use(self._flips[len(factor)], weight, wires)
