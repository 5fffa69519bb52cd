"""Asks a SAT solver whether some input makes a bit of a two-valued graph 1."""

from pysat.solvers import Cadical153, Glucose4

from rp_bridge.verilog.graph import ONE, ZERO, Bit, Graph


def _literal(bit: Bit) -> int:
    return bit + 1


class Solver:
    def __init__(self, graph: Graph, thorough: bool = False) -> None:
        """A thorough solver is better at one hard question, and worse at many easy ones."""
        self._graph = graph
        backend = Cadical153 if thorough else Glucose4
        self._solver = backend(bootstrap_with=[[-_literal(ZERO)], [_literal(ONE)]])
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
            self._solver.append_formula(_clauses(kind, _literal(bit), [*map(_literal, pins)]))
            self._encoded.add(bit)


def _clauses(kind: str, out: int, pins: list[int]) -> list[list[int]]:
    match kind, pins:
        case "input", []:
            return []
        case "same", [x]:
            return [[-out, x], [out, -x]]
        case "not", [x]:
            return [[out, x], [-out, -x]]
        case "and", [x, y]:
            return [[-out, x], [-out, y], [out, -x, -y]]
        case "or", [x, y]:
            return [[out, -x], [out, -y], [-out, x, y]]
        case "xor", [x, y]:
            return [[-out, x, y], [-out, -x, -y], [out, -x, y], [out, x, -y]]
        case "mux", [no, yes, test]:
            return [[-test, -yes, out], [-test, yes, -out], [test, -no, out], [test, no, -out]]
    raise ValueError(f"no clauses for {kind}")
