"""Makes use of the condition, and of the case at hand: a smaller obligation has the wires merged
that those fix, and examples with which simulation can meet them."""

import random
from dataclasses import replace

from rp_bridge.hardware import budgets
from rp_bridge.hardware.design.specification import has_floats
from rp_bridge.hardware.network.live import live_logic
from rp_bridge.hardware.network.network import Literal, wire_of
from rp_bridge.hardware.network.obligation import Obligation, WordEquation
from rp_bridge.hardware.network.trials import Trials
from rp_bridge.hardware.passes.sat.lemmas import merge_steps, miter
from rp_bridge.hardware.passes.sat.solver import CircuitSolver
from rp_bridge.hardware.passes.sat.sweeping import equal_wires
from rp_bridge.hardware.passes.words.blasting import Blaster
from rp_bridge.hardware.search import Search, Stopped
from rp_bridge.hardware.steps import Clauses


def with_examples(
    obligation: Obligation[WordEquation], search: Search
) -> Obligation[WordEquation] | Clauses:
    """Or the contradiction, if no input meets the condition."""
    if has_floats(obligation.goal.condition):
        return _with_simulated_examples(obligation)
    if obligation.goal.condition != 1 and not obligation.facts:
        if (fact := Blaster(obligation, search).assumed_condition()).is_contradiction:
            return fact
        obligation = replace(obligation, facts=[fact])
    with CircuitSolver(obligation, search) as solver:
        if (answer := solver.can_be_true(None, search.limit(budgets.CONFLICTS))) is None:
            raise search.at_budget(
                "no input was found that meets the assumptions", budgets.CONFLICTS
            )
        if not answer:
            return solver.proof_of()
        inputs, chance, examples = _inputs(solver), random.Random(0), list[list[Literal]]()
        while answer and len(examples) < budgets.EXAMPLES:
            examples.append([wire if solver.model(wire) else ~wire for wire in inputs])
            solver.prefer(chance.choice([wire, ~wire]) for wire in inputs)
            answer = solver.can_be_true(None, search.limit(budgets.QUICK_CONFLICTS))
    return replace(obligation, examples=examples)


def _with_simulated_examples(obligation: Obligation[WordEquation]) -> Obligation[WordEquation]:
    """Outside ACL2, a floating-point operator has values but no logic."""
    trials, goal = Trials(obligation), obligation.goal
    inputs = obligation.network.cone(goal.wires(goal.condition)) - set(obligation.network.driven)
    numbers = [number for number, meets in enumerate(trials.meet_condition) if meets]
    if not numbers:
        raise Stopped("no input was found that meets the assumptions")
    values, some = trials.simulation.values, numbers[-budgets.EXAMPLES :]
    examples = [[w if values[w] >> number & 1 else ~w for w in inputs] for number in some]
    return replace(obligation, examples=examples)


def ready_to_simulate(
    obligation: Obligation[WordEquation], search: Search
) -> Obligation[WordEquation]:
    """For a report, and not for a proof."""
    if obligation.goal.condition == 1:
        return obligation
    with search.timed(budgets.SECONDS), search.running("assumptions"):
        if isinstance(found := with_examples(obligation, search), Clauses):
            raise Stopped("no input satisfies the assumptions")
    return found


def _inputs(solver: CircuitSolver) -> list[int]:
    return [wire for wire in solver.variables if wire < solver.network.input_bits]


def apply_assumptions(
    obligation: Obligation[WordEquation], search: Search
) -> Obligation[WordEquation] | Clauses:
    if isinstance(smaller := with_examples(obligation, search), Clauses):
        return smaller
    with CircuitSolver(smaller, search) as solver:
        free = [wire for wire in _inputs(solver) if wire not in smaller.merged]
        return _merged_with(solver, free, search)


def merged_if_equal(
    obligation: Obligation[WordEquation], wires: list[int], search: Search
) -> Obligation[WordEquation]:
    if not wires:
        return obligation
    with CircuitSolver(obligation, search) as solver:
        solver.encode(wires)
        return _merged_with(solver, wires, search)


def _merged_with(
    solver: CircuitSolver, wires: list[int], search: Search
) -> Obligation[WordEquation]:
    """The solver's obligation, with those of the wires merged that are constant or equal."""
    obligation = solver.obligation
    if not (merges := equal_wires(solver, wires, search)):
        return obligation
    merge_steps(solver, merges)
    return _folded(replace(obligation, merged={**obligation.merged, **merges}), search)


def _folded(obligation: Obligation[WordEquation], search: Search) -> Obligation[WordEquation]:
    """Merges each constant or copy that live logic reads, so that no pass need look under it."""
    network, view, goal = obligation.network, live_logic(obligation).view, obligation.goal
    merges: dict[int, Literal] = {}
    stack, seen = goal.wires(goal.claim), set[int]()
    while stack:
        wire = stack.pop()
        if wire not in seen and (driver := obligation.driver(wire)):
            seen.add(wire)
            is_plain = wire in obligation.merged or network.is_trivial[wire]
            if is_plain or not all(view.is_trivial[w] for w in network.cell_outputs(wire)):
                stack += driver[1]
            else:
                merges[wire] = view.trivial_literal(wire)
                stack.append(wire_of(merges[wire]))
    if not merges:
        return obligation
    others = [wire for wire in range(len(view)) if not view.is_trivial[wire]]
    with CircuitSolver(replace(obligation, facts=()), search, others) as solver:
        conflicts = search.limit(budgets.PAIR_CONFLICTS)
        merges = {
            wire: literal
            for wire, literal in sorted(merges.items())
            if solver.can_be_true(miter(network, wire, literal), conflicts) is False
        }
        if merges:
            merge_steps(solver, merges)
    return replace(obligation, merged={**obligation.merged, **merges})
