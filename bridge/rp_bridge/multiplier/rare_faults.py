"""Has a SAT solver look for inputs on which what the search could not cancel is not zero."""

import heapq
import itertools
import random
from collections import deque
from collections.abc import Iterator, Sequence

from rp_bridge.multiplier.circuit import Circuit
from rp_bridge.multiplier.failure import Doubt
from rp_bridge.multiplier.polynomial import signed_digits
from rp_bridge.multiplier.remainder import Remainder
from rp_bridge.multiplier.workspace import Workspace
from rp_bridge.verilog import operators
from rp_bridge.verilog.graph import INPUT, ONE, Bit, Graph
from rp_bridge.verilog.solver import Solver

_CONFLICTS = 200_000
"""For all doubts together."""
_FILLINGS = 32
_MAX_WIRES = 24
_MAX_TERMS = 8


def unseen_values(space: Workspace, stuck: Sequence[int], remainder: Remainder) -> list[Doubt]:
    """A fault that simulation misses waits for a wire, or a term, that never changed in it."""
    terms = map(remainder.literals, itertools.islice(remainder.terms, 100_000))
    unseen = (term for term in terms if not space.samples.where_all(term))
    found = list(itertools.islice(_unchanged_wires(space, stuck), _MAX_WIRES))
    return [Doubt({term: 1}, 1) for term in found + heapq.nlargest(_MAX_TERMS, unseen, key=len)]


def _unchanged_wires(space: Workspace, roots: Sequence[int]) -> Iterator[tuple[int]]:
    """The nearest first, each as the literal that was never 1."""
    queue, seen = deque(roots), set(roots)
    while queue:
        wire = queue.popleft()
        if space.samples.either_way(wire):
            fanins = [fanin for fanin in space.logic.fanins[wire] if fanin not in seen]
            seen.update(fanins)
            queue += fanins
        else:
            yield (~wire if space.samples.values[wire] else wire,)


def suspect_cases(circuit: Circuit, doubts: Sequence[Doubt]) -> Iterator[list[list[int]]]:
    """For each doubt that is refuted, cases that differ in the inputs that play no part in it."""
    graph, chance = Graph(), random.Random(0)
    bits: list[Bit] = list(graph.leaves(INPUT, circuit.input_bits))
    for wire in circuit.driven if doubts else ():
        pins = [bits[pin] for pin in circuit.pins[wire]]
        bits.append(graph.gate(circuit.functions[wire].gate, pins))
    ports = list(map(circuit.netlist.port_wires, range(len(circuit.netlist.inputs))))
    for number, doubt in enumerate(doubts):
        solver = Solver(graph, thorough=True)
        # Each doubt gets less than the one before, which is the likelier.
        conflicts = _CONFLICTS // ((number + 1) * (number + 2))
        if solver.can_be_one(_is_wrong(graph, bits, doubt), conflicts):
            ones, cases = solver.ones(), list[list[int]]()
            for _ in range(_FILLINGS):
                values = [
                    bit in ones if solver.has(bit) else bool(cases) and chance.random() < 0.5
                    for bit in bits[: circuit.input_bits]
                ]
                cases.append([sum(values[w] << n for n, w in enumerate(port)) for port in ports])
            yield cases


def _is_wrong(graph: Graph, bits: Sequence[Bit], doubt: Doubt) -> Bit:
    columns, offset = [deque[Bit]() for _ in range(doubt.bits)], 0
    for monomial, weight in doubt.terms.items():
        literals = (bits[w] if w >= 0 else graph.invert(bits[~w]) for w in monomial)
        product = operators.all_of(graph, literals)
        for place, digit in signed_digits(weight):
            if place < doubt.bits:
                columns[place].append(product if digit > 0 else graph.invert(product))
                offset -= (digit < 0) << place  # -x is ~x - 1.
    for place, column in enumerate(columns):
        column.extend([ONE] * (offset >> place & 1))
    return operators.any_of(graph, operators.sum_columns(graph, columns))
