"""Resolution steps that are short enough to write without a solver."""

from collections.abc import Mapping, Sequence
from typing import Any

from rp_bridge.hardware.network.network import Literal, Network, wire_of
from rp_bridge.hardware.network.obligation import Obligation
from rp_bridge.hardware.passes.sat.solver import CircuitSolver, checker_literal
from rp_bridge.hardware.proof.writer import lemma_text, tree_constant
from rp_bridge.hardware.steps import Clauses


def miter(network: Network, wire: int, literal: Literal) -> Literal:
    """It is true where the two differ."""
    if literal in (network.zero, network.one):
        return wire if literal == network.zero else ~wire
    network.types["miter"] = (("xor", 0, 1),)
    differ = network.add("miter", wire, wire_of(literal))
    return differ if literal >= 0 else ~differ


def opposite_cases(obligation: Obligation[Any], first: Clauses, second: Clauses) -> Clauses:
    """Each has one clause, of one literal."""
    facts, wires, text = [first.step, second.step], len(obligation.network), lemma_text([], [2, 1])
    return Clauses(obligation.block.add("resolution", facts, wires, 1, [2], [text]), [[]])


def merge_steps(solver: CircuitSolver, merges: Mapping[int, Literal]) -> None:
    """The solver has shown that no miter of a wire and its literal can be true."""
    network, block = solver.network, solver.obligation.block
    miters = [miter(network, *pair) for pair in merges.items()]
    units = solver.proof_of([~each for each in miters])
    texts, results, drivers, count = [], [], list[Sequence[Any]](), len(miters)
    for number, ((wire, literal), differ) in enumerate(zip(merges.items(), miters, strict=True)):
        if literal in (network.zero, network.one):
            results.append(number)
            drivers.append([wire, literal == network.one])
            continue
        drivers.append([wire, tree_constant(0 if literal >= 0 else ("not", 0)), wire_of(literal)])
        for clause in ([wire, ~literal], [~wire, literal]):
            codes = list(map(checker_literal, clause))
            texts.append(lemma_text([*codes, checker_literal(differ)], []))
            # A lemma's literals are kept in reverse.
            texts.append(lemma_text(codes[::-1], [count + 1 - number, 1]))
            results.append(count + 1)
            count += 2
    sizes = len(network), count - len(miters)
    step = block.add("resolution", [units.step], *sizes, results, ["".join(texts)])
    block.add("merge", step, drivers)
