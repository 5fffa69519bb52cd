"""Merges wires that are equal or opposite, as synthesis leaves many.

Simulation proposes each pair, and the truth table of their miter over a small window decides.
"""

from dataclasses import replace

from rp_bridge.hardware import budgets
from rp_bridge.hardware.design.gates import Gate
from rp_bridge.hardware.network.network import Network
from rp_bridge.hardware.network.obligation import Goal, Obligation
from rp_bridge.hardware.network.simulation import Simulation
from rp_bridge.hardware.network.subcircuit import between, growing_windows
from rp_bridge.hardware.network.tables import all_rows, compiled
from rp_bridge.hardware.proof.algebraic import Merge
from rp_bridge.hardware.search import Search


def sweep(
    obligation: Obligation[Goal], search: Search, samples: Simulation, leaves: int
) -> tuple[Obligation[Goal], list[Merge]]:
    """Each merged wire follows the first of its kind. A window has at most so many leaves."""
    with search.running("sweeping", "wires merged"):
        sweeper = _Sweeper(obligation.network.copy_to_rewire(), samples, leaves)
        for wire in obligation.network.driven:
            before = len(sweeper.merges)
            sweeper.visit(wire)
            search.tick(len(sweeper.merges) - before)
    return replace(obligation, network=sweeper.network), sweeper.merges


class _Sweeper:
    def __init__(self, network: Network, samples: Simulation, leaves: int) -> None:
        self._leaves = leaves
        self.network = network
        self.merges: list[Merge] = []
        self._samples = samples
        inputs = samples.values[: network.input_bits]
        self._by_values = {samples.either_way(values): wire for wire, values in enumerate(inputs)}
        # Simulation cannot tell wires apart that are seldom 1, but their fan-ins can.
        self._by_fanins: dict[tuple[int, ...], int] = {}

    def visit(self, wire: int) -> None:
        network = self.network
        network.rewire(wire, network.functions[wire], network.pins[wire])
        if network.is_trivial[wire]:
            return
        values = self._samples.either_way(self._samples.values[wire])
        fanins = sorted(network.fanins[wire])
        twin = self._by_fanins.setdefault((values, *fanins), wire)
        if twin != wire and self._merge(wire, twin, fanins):
            return
        first = self._by_values.setdefault(values, wire) if values else None
        if first != wire:
            roots = [wire] if first is None else [wire, first]
            for leaves in growing_windows(network, roots, self._leaves):
                # What holds only of the inputs would tie an adder's low end to the products.
                is_low = (
                    len(leaves) > budgets.LEAVES_AT_THE_INPUTS and leaves[0] < network.input_bits
                )
                if is_low or self._merge(wire, first, leaves):
                    return

    def _merge(self, wire: int, first: int | None, leaves: list[int]) -> bool:
        """With no `first`, makes the wire a constant."""
        pins = () if first is None else (first,)
        subcircuit, wires = between(self.network, [wire, *pins], leaves)
        tables = subcircuit.truth_tables(len(leaves))
        difference = tables[wires.index(wire)] ^ sum(tables[wires.index(pin)] for pin in pins)
        if difference not in (0, all_rows(len(leaves))):
            return False
        gates: tuple[Gate, Gate] = (0, ("not", 0)) if pins else ("nil", "t")
        gate = gates[bool(difference)]
        local = [wires.index(each) for each in (wire, *pins)]
        self.merges.append(Merge(subcircuit, gate, local, wires))
        self.network.rewire(wire, compiled(gate, len(pins)), pins)
        return True
