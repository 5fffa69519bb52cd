"""Merges wires that are equal or opposite, as synthesis leaves many.

Simulation proposes each pair, and the truth table of a window around the two decides.
"""

from rp_bridge.multiplier.circuit import Circuit, all_rows, compiled
from rp_bridge.multiplier.logic import Logic, truth_tables
from rp_bridge.multiplier.samples import Samples
from rp_bridge.multiplier.windows import growing_windows
from rp_bridge.multiplier.witness import Rewiring
from rp_bridge.verilog.netlist import Gate

_FEW_LEAVES = 4


def swept(circuit: Circuit, samples: Samples, leaves: int) -> tuple[Logic, list[Rewiring]]:
    """The logic in which each merged wire follows the first of its kind.

    A window has at most so many leaves.
    """
    sweep = _Sweep(circuit.copy(), samples, leaves)
    for wire in circuit.driven:
        sweep.visit(wire)
    return sweep.logic, sweep.rewirings


class _Sweep:
    def __init__(self, circuit: Circuit, samples: Samples, leaves: int) -> None:
        self._leaves = leaves
        self.logic = Logic(circuit, complete=False)
        self.rewirings: list[Rewiring] = []
        self._samples = samples
        self._by_values = {samples.either_way(wire): wire for wire in range(circuit.input_bits)}
        # Simulation cannot tell wires apart that are seldom 1, but their fan-ins can.
        self._by_fanins: dict[tuple[int, ...], int] = {}

    def visit(self, wire: int) -> None:
        logic = self.logic
        logic.add(wire)
        if logic.passive[wire]:
            return
        values, fanins = self._samples.either_way(wire), sorted(logic.fanins[wire])
        twin = self._by_fanins.setdefault((values, *fanins), wire)
        if twin != wire and self._merge(wire, twin, fanins):
            return
        first = self._by_values.setdefault(values, wire) if values else None
        if first != wire:
            roots = [wire] if first is None else [wire, first]
            for leaves in growing_windows(logic, roots, self._leaves):
                # What holds only of the inputs would tie an adder's low end to the products.
                is_low = len(leaves) > _FEW_LEAVES and leaves[0] < logic.circuit.input_bits
                if is_low or self._merge(wire, first, leaves):
                    return

    def _merge(self, wire: int, first: int | None, leaves: list[int]) -> bool:
        """With no `first`, makes the wire a constant."""
        pins = () if first is None else (first,)
        shape, wires = self.logic.shape([wire, *pins], leaves)
        tables = truth_tables(shape, len(leaves))
        difference = tables[wires.index(wire)] ^ sum(tables[wires.index(pin)] for pin in pins)
        if difference not in (0, all_rows(len(leaves))):
            return False
        gates: tuple[Gate, Gate] = (0, ("not", 0)) if pins else ("nil", "t")
        gate = gates[bool(difference)]
        local = [wires.index(each) for each in (wire, *pins)]
        self.rewirings.append(Rewiring(shape, gate, local, wires))
        self.logic.rewire(wire, compiled(gate, len(pins)), pins)
        return True
