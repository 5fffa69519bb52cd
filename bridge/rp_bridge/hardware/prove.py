"""The schedule: the passes that an obligation goes through, until one proves or refutes it."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from typing import NamedTuple, TypeAlias

from rp_bridge.hardware import budgets
from rp_bridge.hardware.network.live import live_logic
from rp_bridge.hardware.network.obligation import Obligation, WordEquation
from rp_bridge.hardware.network.simulation import Case
from rp_bridge.hardware.network.trials import Trials
from rp_bridge.hardware.passes.assumptions import apply_assumptions
from rp_bridge.hardware.passes.cases import CaseSplit, choose_split
from rp_bridge.hardware.passes.division.dividers import (
    long_divisions,
    multiplies_an_output,
    prove_divider,
    settle_selects,
)
from rp_bridge.hardware.passes.division.residues import modular_parts, prove_residues
from rp_bridge.hardware.passes.exits import choose_exit, data_selects, split_operands
from rp_bridge.hardware.passes.guards import choose_guard, computed_products
from rp_bridge.hardware.passes.sat.lemmas import opposite_cases
from rp_bridge.hardware.passes.sat.miters import (
    solve_above_products,
    solve_by_diagrams,
    solve_quickly,
    solve_whole,
)
from rp_bridge.hardware.passes.sat.suspects import suspect_cases
from rp_bridge.hardware.passes.simulation import simulate
from rp_bridge.hardware.passes.unknown_bits import rule_out_unknown_bits, x_flags
from rp_bridge.hardware.passes.words.copies import HAS_PRODUCT, compared_words
from rp_bridge.hardware.passes.words.planner import (
    is_polynomial_equation,
    partial_products,
    prove_by_algebra,
)
from rp_bridge.hardware.passes.words.sweeping import sweep_words
from rp_bridge.hardware.search import Search, Stopped
from rp_bridge.hardware.steps import CircuitProof, Clauses, ProofStep, StepBlock

Refute: TypeAlias = Callable[[Sequence[Case]], None]
"""Gets cases in which the goal fails in simulation. It raises if ACL2 confirms one of them."""
_Task: TypeAlias = Obligation[WordEquation]


class Pass(NamedTuple):
    """It gives a contradiction, a smaller obligation, a split or batches of cases to try.

    Or it raises `Stopped`.
    """

    name: str
    unit: str
    suits: Callable[[_Task], object]
    run: Callable[[_Task, Search], Clauses | _Task | CaseSplit | Iterable[Sequence[Case]]]
    only_refutes: bool = False
    is_a_guess: bool = False
    """Then its stop says little about the design."""


def _multiplies(obligation: _Task) -> bool:
    return partial_products(obligation.goal.claim) > budgets.SMALL_PRODUCT


def _divides(obligation: _Task) -> bool:
    return _has_design(obligation) and bool(long_divisions(obligation.goal.claim))


def _reduces(obligation: _Task) -> bool:
    return _has_design(obligation) and bool(modular_parts(obligation.goal.claim))


def _may_hide_a_divider(obligation: _Task) -> bool:
    is_likely = multiplies_an_output(obligation.goal) or not _multiplies(obligation)
    return is_likely and _has_design(obligation) and not _divides(obligation)


def _is_hard(obligation: _Task) -> bool:
    return _multiplies(obligation) or _divides(obligation)


def _may_be_solved(obligation: _Task) -> bool:
    """No solver compares two large multipliers, but a claim may need little of a product."""
    is_small = partial_products(obligation.goal.claim) <= budgets.SOLVABLE_PRODUCT
    return is_small or not _is_for_the_algebra(obligation)


def _has_design(obligation: _Task) -> bool:
    return bool(obligation.goal.outputs)


def _may_stop_early(obligation: _Task) -> bool:
    may_multiply = _multiplies(obligation) or compared_words(obligation.goal)
    if not (obligation.has_cycles and may_multiply):
        return False
    return bool(split_operands(obligation) or data_selects(live_logic(obligation)))


def _may_be_guarded(obligation: _Task) -> bool:
    is_hard = _has_design(obligation) and _multiplies(obligation)
    return is_hard and not obligation.assumed_logic and bool(computed_products(obligation))


def _is_for_the_algebra(obligation: _Task) -> bool:
    return _has_design(obligation) and is_polynomial_equation(obligation)


SCHEDULE = (
    Pass("assumptions", "", lambda o: o.goal.condition != 1 or o.facts, apply_assumptions),
    Pass("simulation", "cases", lambda _: True, simulate, only_refutes=True),
    Pass("unknown bits", "", x_flags, rule_out_unknown_bits),
    Pass("word sweeping", "", lambda o: not _has_design(o), sweep_words),
    Pass(
        "quick SAT",
        "conflicts",
        lambda o: o.denied or _has_design(o) and not _is_hard(o),
        solve_quickly,
        is_a_guess=True,
    ),
    Pass("decision diagrams", "", lambda o: o.denied, solve_by_diagrams, is_a_guess=True),
    Pass("residues", "", _reduces, prove_residues),
    Pass("settled selects", "", lambda o: o.facts and o.has_cycles and _divides(o), settle_selects),
    Pass("dividers", "", _divides, prove_divider),
    Pass("dividers", "", _may_hide_a_divider, prove_divider, is_a_guess=True),
    Pass("guards", "cases", _may_be_guarded, choose_guard, is_a_guess=True),
    Pass("early exits", "cases", _may_stop_early, choose_exit, is_a_guess=True),
    Pass("polynomial", "", _is_for_the_algebra, prove_by_algebra),
    Pass("cut points", "", _has_design, solve_above_products),
    Pass("cases", "cases", lambda o: _is_hard(o) or HAS_PRODUCT in o.tried, choose_split),
    Pass("rare faults", "conflicts", lambda o: o.suspects, suspect_cases, only_refutes=True),
    Pass("whole miter", "", _may_be_solved, solve_whole),
)


class Unconfirmed(Stopped):
    """The goal fails in simulation, but only on inputs that the user's hypotheses rule out."""


def prove(
    obligation: _Task, search: Search, refute: Refute, schedule: Sequence[Pass] = SCHEDULE
) -> CircuitProof:
    """If there is neither a proof nor a counterexample, it raises the most telling `Stopped`."""
    block = StepBlock()
    settle = _Scheduler(search, refute, schedule).settle
    return CircuitProof(block, settle(replace(obligation, block=block, tried={})).step)


class _Scheduler:
    def __init__(self, search: Search, refute: Refute, schedule: Sequence[Pass]) -> None:
        self._search, self._refute, self._schedule = search, refute, schedule
        self._cases = 0

    def settle(self, obligation: _Task, is_a_case: bool = False) -> Clauses:
        search, stops = self._search, list[Stopped]()
        wires = len(obligation.network)
        for name, unit, suits, run, _, is_a_guess in self._schedule:
            if not suits(obligation):
                continue
            outcome = None
            try:
                with search.timed(budgets.SECONDS, wires), search.running(name, unit) as record:
                    outcome = run(obligation, search)
                    found = (
                        self._split(obligation, *outcome) if type(outcome) is CaseSplit else outcome
                    )
                    if isinstance(found, Clauses):
                        record.result = "proved"
                        return found
                    if isinstance(found, Obligation):
                        obligation, record.result = found, "gave a smaller obligation"
                        continue
                    record.result = "found a counterexample"
                    self._try(obligation, found)  # type: ignore[arg-type]
                    record.result = "found no counterexample"
            except Unconfirmed:
                raise
            except Stopped as stop:
                if is_a_case and isinstance(outcome, CaseSplit):
                    raise  # What one of its cases could not do, it cannot.
                stops += [] if is_a_guess else [stop]
                fresh = [each for each in stop.suspects if each not in obligation.suspects]
                obligation = replace(obligation, suspects=[*obligation.suspects, *fresh])
        raise max(stops, key=_tells, default=Stopped("no pass suits the obligation"))

    def _try(self, obligation: _Task, batches: Iterable[Sequence[Case]]) -> None:
        for cases in batches:
            if failing := Trials(obligation, cases).failing(obligation.goal):
                self._refute(failing)
                raise Unconfirmed("ACL2 confirms none of its counterexamples")

    def _split(self, obligation: _Task, wire: int) -> Clauses:
        refuted = []
        for literal in (~wire, wire):
            self._cases += 1
            self._search.tick(1)
            if self._cases > self._search.limit(budgets.CASES):
                raise self._search.at_budget("the control bits have too many cases", budgets.CASES)
            block, step = StepBlock(), ProofStep("case", ())
            facts = [*obligation.facts, Clauses(step, [[literal]])]
            case = replace(
                obligation,
                assumed=[*obligation.assumed, literal],
                facts=facts,
                block=block,
                suspects=(),
                denied=None,
                tried={},
            )
            first_wire = len(obligation.network)
            step.arguments = (
                wire,
                int(literal >= 0),
                CircuitProof(block, self.settle(case, True).step),
            )
            if split_operands(case):  # There are many such cases, and they share little logic.
                obligation.network.retire(first_wire)
            obligation.block.steps.append(step)
            refuted.append(Clauses(step, [[~literal]]))
        return opposite_cases(obligation, *refuted)


def _tells(stop: Stopped) -> tuple[bool, bool]:
    """Best is one that names wires, and then one that more effort may help."""
    return bool(stop.wires), bool(stop.budget)
