"""Reads a goal with no divider: a quotient and a remainder are unknowns that make up a dividend.

This generalises the goal, so a counterexample says nothing. But what a long division would hide,
such as that a product by a reciprocal gives the quotient, is then a small question.
"""

from rp_bridge.hardware import budgets
from rp_bridge.hardware.design.specification import DIVISIONS, bounds
from rp_bridge.hardware.terms.goals.reader import GoalReader, GoalScope
from rp_bridge.hardware.terms.reader import TermReading
from rp_engine.meta import Step, Term


class QuotientReader(GoalReader):
    """For the wide divisions of natural numbers that the other reader has met."""

    def __init__(self, scope: GoalScope, other: GoalReader) -> None:
        super().__init__(scope)
        self.dividends: dict[Term, Step] = {}
        self._parts: dict[Term, Step] = {}
        for call in other.divisions:
            if call.arguments[0] not in self.dividends and not call.arguments[0].is_constant:
                self._eliminate(call.arguments[0], call.arguments[1], other)

    def _eliminate(self, x: Term, y: Term, other: GoalReader) -> None:
        prover, constant = self._scope.prover, self.prover.constant
        (least, greatest), (low, high) = (bounds(other.number(each).spec) for each in (x, y))
        if min(least, low) < 0 or greatest.bit_length() <= budgets.SOLVABLE_DIVIDEND:
            return
        n, m = constant(greatest.bit_length()), constant(high.bit_length())
        tests = [
            prover.call("unsigned-byte-p", n, x),
            prover.call("unsigned-byte-p", m, y),
            prover.call("<", constant(0), y),
        ]
        if len(given := list(filter(None, map(self._shown, tests)))) < len(tests):
            return

        def cited(theorem: str, match: Term | None = None) -> Step | None:
            bindings = {"x": x, "y": y, "n": n, "m": m}
            return prover.cite(f"rpb::{theorem}", bindings, match=match, given=given)

        parts = [cited("parts-of-a-division", prover.call(name, x, y)) for name in DIVISIONS]
        for step in filter(None, parts):
            self._parts[step.left] = step
        if whole := cited("dividend-by-its-parts"):
            self.dividends[x] = whole
        for fact in filter(None, [given[0], cited("remainder-is-small")]):
            prover.assume(fact)

    def _shown(self, test: Term) -> Step | None:
        step = self._scope.prover.relieved(test)
        return step if step.right.is_constant and step.right.value else self._opener.holds(test)

    def _number(self, term: Term) -> TermReading:
        if step := self.dividends.get(term) or self._parts.get(term):
            return self._through(step, self.number)
        return super()._number(term)
