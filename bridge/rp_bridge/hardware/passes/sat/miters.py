"""Proves a claim by SAT: puts its own logic beside the design's, and asks whether it can be 0."""

from collections.abc import Collection, Sequence
from dataclasses import replace
from typing import TypeAlias

from rp_bridge.hardware import budgets
from rp_bridge.hardware.budgets import PassBudget
from rp_bridge.hardware.network.network import wire_of
from rp_bridge.hardware.network.obligation import Obligation, WordEquation
from rp_bridge.hardware.network.simulation import Case
from rp_bridge.hardware.network.trials import Trials
from rp_bridge.hardware.passes.bdd.equalities import denial_is_impossible
from rp_bridge.hardware.passes.cases import control_bits
from rp_bridge.hardware.passes.sat.solver import CircuitSolver
from rp_bridge.hardware.passes.sat.sweeping import equal_wires
from rp_bridge.hardware.passes.words.blasting import Blaster, is_product
from rp_bridge.hardware.passes.words.copies import HAS_PRODUCT, CopyFinder
from rp_bridge.hardware.passes.words.magnitudes import magnitude_bounds
from rp_bridge.hardware.passes.words.planner import Planner
from rp_bridge.hardware.search import Search, Stopped
from rp_bridge.hardware.steps import Clauses

Answer: TypeAlias = Clauses | list[list[Case]]
"""A contradiction, or one batch of counterexamples."""


def solve_quickly(obligation: Obligation[WordEquation], search: Search) -> Answer:
    """Most claims about control logic need no more."""
    if (denied := Blaster(obligation, search).denied_claim()).is_contradiction:
        return denied
    with CircuitSolver(obligation, search) as solver:
        solver.assume(denied)
        return _answer(solver, budgets.QUICK_CONFLICTS, search)


def solve_whole(obligation: Obligation[WordEquation], search: Search) -> Answer:
    return solve_above(obligation, search, Blaster(obligation, search).denied_claim())


def solve_by_diagrams(obligation: Obligation[WordEquation], search: Search) -> Answer:
    """The solver only draws the conclusion."""
    impossible = denial_is_impossible(obligation, search)
    return solve_quickly(replace(obligation, facts=[*obligation.facts, impossible]), search)


def solve_above_products(obligation: Obligation[WordEquation], search: Search) -> Answer:
    """The words that the algebra has proved are cut points, so the solver sees no multiplier."""
    planner = Planner(obligation, search, completes=True)
    try:
        return _above(planner)
    except Stopped:
        # The design may go on from the products, and not from a sum that it also has.
        if all(is_product(fact.spec) for fact in planner.found):
            raise
    return _above(Planner(obligation, search, products_only=True, completes=True))


def _above(planner: Planner) -> Answer:
    try:
        denied = planner.denied_claim()
        facts = [c for x in planner.found if x.is_exact for c in planner.range_clauses(x)]
        facts += planner.links
        facts += [] if denied.is_contradiction else CopyFinder(planner).equalities()
        facts += [each.link for each in planner.proved_words if each.link]
        cut_points = planner.cut_points()
        # In a case of the control bits, the claim's products may all be out of use.
        is_decided = denied.is_contradiction or planner.obligation.assumed
        if not (planner.found or cut_points or is_decided):
            raise Stopped("no product or long sum was found in the design")
        obligation, search = planner.obligation, planner.search
        return solve_above(obligation, search, denied, facts, cut_points, planner)
    except Stopped as stop:
        first = [*planner.failures, stop][0]
        first.suspects = [suspect for each in planner.failures for suspect in each.suspects]
        raise first from None


def solve_above(
    obligation: Obligation[WordEquation],
    search: Search,
    denied: Clauses,
    facts: Sequence[Clauses] = (),
    cut_points: Collection[int] = (),
    planner: Planner | None = None,
    facts_below: Sequence[Clauses] = (),
) -> Answer:
    """If the cut points hide too much, it goes on without them, and with the facts below them."""
    if denied.is_contradiction:
        return denied
    with (
        search.running("SAT", "conflicts"),
        CircuitSolver(obligation, search, cut_points) as solver,
    ):
        for fact in facts:
            solver.assume(fact)
        literals = [literal for [literal] in denied.clauses]
        solver.encode(map(wire_of, literals))
        quick = search.limit(budgets.QUICK_CONFLICTS)
        first = solver.can_be_true(literals[0], quick) if literals else False
        if first is None or first and _is_spurious(obligation, [solver.cases()]):
            # Once the claim is denied, the facts have no model, and any two wires are equal.
            trivial = obligation.network.is_trivial
            equal_wires(solver, [wire for wire in solver.variables if not trivial[wire]], search)
        solver.assume(denied)
        answer = _answer(solver, budgets.CONFLICTS, search)
        if not (solver.cut_points and _is_spurious(obligation, answer)):
            return answer
        if planner and planner.links:
            raise Stopped("no wires were found that hold a product of the specification")
        if planner and _add_magnitudes(solver, planner):
            if not _is_spurious(obligation, answer := _answer(solver, budgets.CONFLICTS, search)):
                return answer
        solver.remove_cut_points(facts_below=facts_below)
        # Which copies of a product are equal may depend on an opcode, so its cases come first.
        is_early = HAS_PRODUCT in obligation.tried and control_bits(obligation)
        budget = budgets.QUICK_CONFLICTS if is_early else budgets.UNCUT_CONFLICTS
        return _answer(solver, budget, search)


def _is_spurious(obligation: Obligation[WordEquation], answer: Answer) -> bool:
    """Whether its model has a value of a product that the operands do not give."""
    return not (
        isinstance(answer, Clauses) or Trials(obligation, answer[0]).failing(obligation.goal)
    )


def _add_magnitudes(solver: CircuitSolver, planner: Planner) -> bool:
    before = len(solver.facts)
    with planner.search.running("magnitudes", "terms"):
        for product in planner.proved_words:
            for clauses, wires in magnitude_bounds(planner.obligation, product, planner.search):
                solver.cut_points.update(
                    w
                    for w in wires
                    if w not in solver.variables and not planner.network.is_trivial[w]
                )
                solver.assume(clauses)
    return len(solver.facts) > before


def _answer(solver: CircuitSolver, budget: PassBudget, search: Search) -> Answer:
    answer = solver.can_be_true(None, search.limit(budget))
    if answer is None:
        raise search.at_budget("the solver has neither proved the claim nor refuted it", budget)
    return [solver.cases()] if answer else solver.proof_of()
