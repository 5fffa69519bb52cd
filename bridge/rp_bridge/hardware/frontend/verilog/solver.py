"""Asks a SAT solver whether some input makes a bit of a two-valued graph 1.

Its answer only guides the reader: where the netlist rests on it, the book proves it again.
"""

from pysat import solvers

from rp_bridge.hardware.design.gates import tseitin_clauses
from rp_bridge.hardware.frontend.verilog.graph import ONE, ZERO, Bit, Graph


def _literal(bit: Bit) -> int:
    return bit + 1


class Solver:
    def __init__(self, graph: Graph, name: str = "glucose4") -> None:
        """Glucose is good at many easy questions, and CaDiCaL at one hard one."""
        self._graph = graph
        self._solver = solvers.Solver(name, bootstrap_with=[[-_literal(ZERO)], [_literal(ONE)]])
        self._encoded = {ZERO, ONE}

    def can_be_one(self, bit: Bit, conflicts: int) -> bool | None:
        """None if that is not decided within so many conflicts."""
        self._encode(bit)
        self._solver.conf_budget(conflicts)
        answer: bool | None = self._solver.solve_limited(assumptions=[_literal(bit)])
        return answer

    def ones(self) -> set[Bit]:
        """The bits that are 1 in the example that was found last."""
        return {literal - 1 for literal in self._solver.get_model() if literal > 0}

    def has(self, bit: Bit) -> bool:
        """Whether a question has depended on the bit."""
        return bit in self._encoded

    def _encode(self, root: Bit) -> None:
        graph = self._graph
        for bit in graph.cone([root], self._encoded.__contains__):
            kind, *pins = graph.nodes[bit]
            if isinstance(kind, tuple):
                pins = [graph.gate(graph.types[kind[0]][kind[1]], pins)]
                kind = "same"
                self._encode(pins[0])
            self._solver.append_formula(
                tseitin_clauses(kind, _literal(bit), [*map(_literal, pins)])
            )
            self._encoded.add(bit)
