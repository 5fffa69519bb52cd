"""Adds cells that compute a polynomial, and writes the algebraic proof of that as it goes."""

from collections.abc import Hashable, Sequence
from functools import cache

from rp_bridge.hardware.design.gates import ADDERS, FULL, HALF, Gate, substitute, sum_columns
from rp_bridge.hardware.network.network import Network
from rp_bridge.hardware.network.polynomial import Polynomial, minus, polynomial_of_table, renumbered
from rp_bridge.hardware.network.subcircuit import Subcircuit
from rp_bridge.hardware.network.tables import all_rows, compiled, variable_tables
from rp_bridge.hardware.network.words import add_adder, columns_of
from rp_bridge.hardware.proof.algebraic import AlgebraicProof, Identity, identity

_AND: Gate = ("and", 0, 1)


@cache
def _table(gate: Gate, count: int) -> int:
    return compiled(gate, count).evaluate(variable_tables(count), range(count), all_rows(count))


@cache
def _specialised(gate: Gate, pins: tuple[Gate, ...], count: int) -> tuple[Gate, int, int | None]:
    """With its table, and its place among the pins and then 0 and 1, if it is one of those."""
    table = _table(gate := substitute(gate, pins), count)
    trivial = [*variable_tables(count), 0, all_rows(count)]
    return gate, table, trivial.index(table) if table in trivial else None


@cache
def _cell_identity(gates: tuple[Gate, ...], count: int) -> Identity:
    """The output is the polynomial of its gate. An adder's outputs are the sum of its pins."""
    outputs: Polynomial = {(count + place,): 1 << place for place in range(len(gates))}
    pins: Polynomial = {(pin,): 1 for pin in range(count)}
    value = pins if gates[1:] else polynomial_of_table(_table(gates[0], count), count)
    cell = Subcircuit(count, tuple((compiled(gate, count), tuple(range(count))) for gate in gates))
    return identity(cell, minus(outputs, value), None)


class CircuitBuilder:
    """Its proof turns the polynomial of what goes into the cells into that of what comes out."""

    def __init__(self, network: Network) -> None:
        self._network = network
        self._numbers: dict[Hashable, int] = {}
        self.proof = AlgebraicProof()

    def _use(self, gates: tuple[Gate, ...], weight: int, wires: Sequence[int]) -> None:
        key = gates, len(wires) - len(gates)
        if key not in self._numbers:
            self._numbers[key] = self.proof.declare(_cell_identity(*key))
        self.proof.use(self._numbers[key], weight, wires)

    def gate(self, gate: Gate, pins: Sequence[int], weight: int) -> int:
        """A cell is added only if the gate is neither a constant nor one of the pins."""
        network = self._network
        zero, one = network.zero, network.one
        wires = sorted({*pins} - {zero, one})
        places = ["nil" if pin == zero else "t" if pin == one else wires.index(pin) for pin in pins]
        gate, table, same = _specialised(gate, tuple(places), len(wires))
        if same is not None:
            return [*wires, zero, one][same]
        # Cells of one function are one type, so that structural hashing finds them.
        kind = f"proof's {len(wires)}-input {table}"
        gates = network.types.setdefault(kind, (gate,))
        wire = network.add(kind, *wires)
        self._use(gates, weight, [*wires, wire])
        return wire

    def state(self, zero: Polynomial, outputs: Sequence[int], weight: int) -> None:
        """Uses an identity of some cells with one output, and the wires that they read."""
        network = self._network
        leaves = list(dict.fromkeys(pin for output in outputs for pin in network.pins[output]))
        wires = [*leaves, *outputs]
        local = {wire: number for number, wire in enumerate(wires)}
        pins = [tuple([local[pin] for pin in network.pins[output]]) for output in outputs]
        drivers = tuple(zip(map(network.functions.__getitem__, outputs), pins, strict=True))
        zero = renumbered(zero, local)
        if (key := (drivers, tuple(zero.items()))) not in self._numbers:
            stated = identity(Subcircuit(len(leaves), drivers), zero, None)
            self._numbers[key] = self.proof.declare(stated)
        self.proof.use(self._numbers[key], weight, wires)

    def sum(self, terms: Polynomial, width: int) -> list[int]:
        """Modulo 2^width."""
        network = self._network
        # The operands of a product are words, so a term has at most two wires.
        addends = [
            (weight, self.gate(_AND, [*monomial, network.one, network.one][:2], weight))
            for monomial, weight in terms.items()
            if weight % (1 << width)
        ]
        columns = columns_of(addends, width, self._complement, network.one)
        return sum_columns(columns, self._add, network.zero)

    def _complement(self, bit: int, place: int) -> int:
        return self.gate(("not", 0), [bit], 1 << place)

    def _add(self, bits: list[int], place: int) -> tuple[int, int]:
        for _ in range(bits.count(self._network.one)):
            self._use(("t",), 1 << place, [self._network.one])
        outputs = add_adder(self._network, bits)
        self._use(ADDERS[FULL if bits[2:] else HALF], 1 << place, [*bits, *outputs])
        return outputs
