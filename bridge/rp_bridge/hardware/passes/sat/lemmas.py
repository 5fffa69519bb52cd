"""Resolution steps that are short enough to write without a solver."""

from collections.abc import Collection, Mapping, Sequence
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


def equal_pairs(solver: CircuitSolver, pairs: Collection[tuple[int, Literal]]) -> Clauses:
    """The solver has shown that no miter of a wire and its literal can be true."""
    network = solver.network
    miters = [miter(network, *pair) for pair in pairs]
    units = solver.proof_of([~each for each in miters])
    texts, results, clauses, count = [], [], [], len(miters)
    for number, ((wire, literal), differ) in enumerate(zip(pairs, miters, strict=True)):
        if literal in (network.zero, network.one):
            results.append(number)
            clauses.append([~differ])
            continue
        for clause in ([wire, ~literal], [~wire, literal]):
            codes = list(map(checker_literal, clause))
            texts.append(lemma_text([*codes, checker_literal(differ)], []))
            # A lemma's literals are kept in reverse.
            texts.append(lemma_text(codes[::-1], [count + 1 - number, 1]))
            results.append(count + 1)
            clauses.append(clause)
            count += 2
    sizes = len(network), count - len(miters)
    step = solver.obligation.block.add(
        "resolution", [units.step], *sizes, results, ["".join(texts)]
    )
    return Clauses(step, clauses)


def merge_steps(solver: CircuitSolver, merges: Mapping[int, Literal]) -> None:
    network = solver.network
    drivers: list[Sequence[Any]] = [
        [wire, literal == network.one]
        if literal in (network.zero, network.one)
        else [wire, tree_constant(0 if literal >= 0 else ("not", 0)), wire_of(literal)]
        for wire, literal in merges.items()
    ]
    solver.obligation.block.add("merge", equal_pairs(solver, merges.items()).step, drivers)
