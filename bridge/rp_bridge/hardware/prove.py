"""The schedule: the passes that an obligation goes through, until one proves or refutes it."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from typing import Any, NamedTuple, TypeAlias

from rp_bridge.hardware import budgets
from rp_bridge.hardware.network.obligation import Obligation, PolynomialEquation, WordEquation
from rp_bridge.hardware.network.simulation import Case
from rp_bridge.hardware.network.trials import Trials
from rp_bridge.hardware.passes.algebra.reduction import expand, reduce_word
from rp_bridge.hardware.passes.sat import suspect_cases
from rp_bridge.hardware.passes.simulation import simulate
from rp_bridge.hardware.passes.words.planner import prove_by_words
from rp_bridge.hardware.proof.algebraic import AlgebraicProof
from rp_bridge.hardware.proof.word_level import WordProof
from rp_bridge.hardware.search import Search, Stopped

Proof: TypeAlias = AlgebraicProof | WordProof
Refute: TypeAlias = Callable[[Sequence[Case]], None]
"""Gets cases in which the goal fails in simulation. It raises if ACL2 confirms one of them."""


class Pass(NamedTuple):
    """It gives a proof, a smaller obligation or batches of cases to try, or raises `Stopped`."""

    name: str
    unit: str
    suits: Callable[[Obligation[Any]], object]
    run: Callable[[Obligation[Any], Search], Proof | Obligation[Any] | Iterable[Sequence[Case]]]
    only_refutes: bool = False


SCHEDULE = (
    Pass("simulation", "cases", lambda _: True, simulate, only_refutes=True),
    Pass("words", "", lambda obligation: obligation.may_add_cells, prove_by_words),
    Pass("expansion", "", lambda obligation: not obligation.may_add_cells, expand),
    Pass("algebra", "", lambda each: isinstance(each.goal, PolynomialEquation), reduce_word),
    Pass("SAT", "conflicts", lambda each: each.suspects, suspect_cases, only_refutes=True),
)


class Unconfirmed(Stopped):
    """The goal fails in simulation, but only on inputs that the user's hypotheses rule out."""


def prove(
    obligation: Obligation[WordEquation],
    search: Search,
    refute: Refute,
    schedule: Sequence[Pass] = SCHEDULE,
) -> Proof:
    """If there is neither a proof nor a counterexample, it raises the first pass's `Stopped`."""
    remaining: Obligation[Any] = obligation
    stops: list[Stopped] = []
    for name, unit, suits, run, _ in schedule:
        if not suits(remaining):
            continue
        wires = len(remaining.network)
        try:
            with search.timed(budgets.SECONDS, wires), search.running(name, unit) as record:
                outcome = run(remaining, search)
                if isinstance(outcome, AlgebraicProof | WordProof):
                    record.result = "proved"
                    return outcome
                if isinstance(outcome, Obligation):
                    remaining, record.result = outcome, "gave a smaller obligation"
                    continue
                record.result = "found a counterexample"
                for cases in outcome:
                    if failing := Trials(obligation, cases).failing(obligation.goal):
                        refute(failing)
                        raise Unconfirmed("ACL2 confirms none of its counterexamples")
                record.result = "found no counterexample"
        except Unconfirmed:
            raise
        except Stopped as stop:
            stops.append(stop)
            remaining = replace(remaining, suspects=stop.suspects)
    raise stops[0] if stops else Stopped("no pass suits the obligation")
