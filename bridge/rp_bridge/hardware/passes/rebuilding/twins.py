"""Builds the twin: cells that compute a polynomial, and whose wires are much like the design's."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from rp_bridge.hardware import budgets
from rp_bridge.hardware.design.gates import ADDERS, FULL, HALF, substitute
from rp_bridge.hardware.network.network import Literal, wire_of
from rp_bridge.hardware.network.polynomial import Polynomial, nearest_zero, signed_digits
from rp_bridge.hardware.passes.rebuilding.columns import Column, ColumnPlanner, Task
from rp_bridge.hardware.passes.rebuilding.lookalikes import Lookalikes
from rp_bridge.hardware.passes.rebuilding.products import Product
from rp_bridge.hardware.passes.rebuilding.signals import TwinSignals
from rp_bridge.hardware.passes.rebuilding.ties import Ties
from rp_bridge.hardware.passes.words.circuits import CircuitBuilder
from rp_bridge.hardware.search import Search, Stopped


class _Identity(NamedTuple):
    zero: Polynomial
    outputs: list[int]


class TwinBuilder(CircuitBuilder):
    """It goes from the lowest column up, and plans one again if the solver refutes a likeness."""

    def __init__(self, design: Lookalikes, ties: Ties, search: Search) -> None:
        super().__init__(design.network)
        self._design, self._ties, self._search = design, ties, search
        self._untied: list[int] = []

    def word(self, terms: Polynomial, products: Mapping[Product, int]) -> list[int]:
        """The weighted products add up to the terms, but for a constant."""
        width, samples = len(self._design.word), self._design.samples
        addends = [Counter[int]() for _ in range(width)]
        for product, weight in products.items():
            wire = self.gate(product.gate, product.inputs, weight)
            for place, digit in signed_digits(nearest_zero(weight, 1 << width)):
                addends[place][wire] += digit
        samples.catch_up(self._network)
        # The constant shows in the value of any one case.
        value = sum(c for monomial, c in terms.items() if samples.where_all(monomial) & 1)
        steps, word = len(self.proof.steps), list[int]()
        try:
            for bit in self._bits(addends, value, extends_signs=False):
                word.append(bit)
            return word
        except Stopped as stop:
            if stop.suspects or not any(-column for column in addends[: len(word)]):
                raise
        del self.proof.steps[steps:]
        return list(self._bits(addends, value, extends_signs=True))

    def _bits(self, addends: list[Counter[int]], value: int, extends_signs: bool) -> Iterator[int]:
        network, lost, self._untied = self._network, 0, []
        bits, repeated = addends[0], set[int]()
        for place, coming in enumerate([*addends[1:], None]):
            target = value >> place & 1
            column, cells = self._column(Task(place, bits, coming, repeated, target, extends_signs))
            lost = lost + 1 if column.is_lost else 0
            if lost > budgets.LOST_COLUMNS:
                raise Stopped(f"the design's adders were not found from column {place - lost + 1}")
            bits, repeated = Counter[int](), {cells.wire(wire_of(x)) for x in column.tree.repeats}
            for signal, count in column.passed.items():
                bits[cells.wire(signal)] += count
            if (output := column.tree.output) is None:
                yield network.one if target else network.zero
            else:
                wire = cells.wire(wire_of(output))
                yield wire if output >= 0 else self._complement(wire, place)

    def _column(self, task: Task) -> tuple[Column, "_Cells"]:
        while True:
            signals = TwinSignals(self._design)
            column, cells = ColumnPlanner(signals, task, self._search).best(), _Cells(signals)
            identities = list(cells.identities(column))
            untied = [*self._untied, *(wire for each in identities for wire in each.outputs)]
            # The solver would be slow on a column that is lost, and most likely in vain.
            may_wait = column.is_lost and task.coming is not None
            if may_wait or self._ties.extend(untied):
                break
        self._untied = untied * may_wait
        for zero, outputs in identities:
            self.state(zero, outputs, 1 << task.place)
        self._search.tick(len(identities))
        return column, cells


class _Cells:
    """Gives signals their wires."""

    def __init__(self, signals: TwinSignals) -> None:
        self._sources, self._network = signals.sources, signals.design.network
        self._wires: dict[int, int] = {}

    def identities(self, column: Column) -> Iterator[_Identity]:
        for whole, parts in column.splits:
            yield self._identity([whole], dict.fromkeys(parts, 1), parts[0] < 0)
        for operands, total, carry, ones in column.tree.adders:
            yield self._identity(operands, {total: 1, carry: 2}, ones)

    def _identity(
        self, operands: Sequence[Literal], outputs: Mapping[Literal, int], ones: int
    ) -> _Identity:
        zero: Polynomial = {(): -ones}
        for literal, weight in [*((operand, -1) for operand in operands), *outputs.items()]:
            monomial = (self.wire(wire_of(literal)),)
            zero[monomial] = zero.get(monomial, 0) + (weight if literal >= 0 else -weight)
            zero[()] += weight * (literal < 0)
        return _Identity(zero, [self.wire(wire_of(output)) for output in outputs])

    def wire(self, signal: int) -> int:
        if isinstance(source := self._sources[signal], int):
            return source
        if signal not in self._wires:
            is_carry, operands = source
            polarities = [n if x >= 0 else ("not", n) for n, x in enumerate(operands)]
            gate = substitute(ADDERS[FULL if operands[2:] else HALF][is_carry], polarities)
            self._network.types[kind := f"twin's {gate}"] = (gate,)
            self._wires[signal] = self._network.add(kind, *map(self.wire, map(wire_of, operands)))
        return self._wires[signal]
