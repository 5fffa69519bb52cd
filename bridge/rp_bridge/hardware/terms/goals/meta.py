"""The finisher that :BIT-BLAST names. It proves a conclusion as a claim about an empty netlist."""

import contextlib
from collections.abc import Sequence
from functools import partial

from rp_bridge.hardware.design.netlist import Netlist
from rp_bridge.hardware.design.specification import Specification, bounds, kind_of, slices
from rp_bridge.hardware.network.obligation import netlist_obligation
from rp_bridge.hardware.network.simulation import Case
from rp_bridge.hardware.proof.writer import keyword
from rp_bridge.hardware.search import Stopped
from rp_bridge.hardware.terms.goals.division import QuotientReader
from rp_bridge.hardware.terms.goals.opening import CallOpener
from rp_bridge.hardware.terms.goals.reader import GoalReader, GoalScope
from rp_bridge.hardware.terms.goals.twins import Twins
from rp_bridge.hardware.terms.goals.unknowns import UnknownBounds
from rp_bridge.hardware.terms.multiplier import checked_claim
from rp_bridge.hardware.terms.proving import searched_proof
from rp_bridge.hardware.terms.statement import Statement, cited, known_terms, list_term
from rp_bridge.hardware.terms.syntax import Unreadable, function_name
from rp_bridge.system.memory import no_cycle_collection
from rp_engine.finishing import FinishingView, TermLine, Unfinished
from rp_engine.meta import Step, Term

_SHOWN = 6


def bit_blast(conclusion: Term, prover: FinishingView) -> Step:
    try:
        with no_cycle_collection():
            return _Blasting(prover).finish(conclusion)
    except Unreadable as reason:
        raise Unfinished([[f"Bit-blasting cannot read it: {reason}."]], was_costly=True) from None


class _Blasting:
    def __init__(self, prover: FinishingView) -> None:
        self._prover, opener = prover, CallOpener(prover, self._side_condition)
        self._bounds = UnknownBounds(prover, opener)
        self._scope = GoalScope(prover, opener, self._bounds, lambda call: twins.of(call))
        twins = Twins(prover, opener, GoalReader(self._scope))

    def finish(self, conclusion: Term) -> Step:
        self._bounds.open_assumptions()
        reader = GoalReader(self._scope)
        reader.test(conclusion)
        if (general := QuotientReader(self._scope, reader)).dividends:
            self._bounds.open_assumptions()
            with contextlib.suppress(Unfinished):
                return self._prove(conclusion, general, with_hypotheses=True, is_the_goal=True)
        return self._prove(conclusion, reader, with_hypotheses=True, is_the_goal=True)

    def _side_condition(self, term: Term) -> Step | None:
        """Most need only the unknowns' bits, and reading the hypotheses again takes time."""
        for with_hypotheses in (False, True):
            try:
                return self._prove(term, GoalReader(self._scope), with_hypotheses)
            except Unfinished as failure:
                if failure.was_costly:
                    break
        return None

    def _prove(
        self, term: Term, reader: GoalReader, with_hypotheses: bool, is_the_goal: bool = False
    ) -> Step:
        prover, conclusion = self._prover, reader.test(term).term
        is_read = not reader.lacks
        statement = Statement(reader, conclusion, self._hypotheses(reader) * with_hypotheses)
        widths = [reader.widths[unknown] for unknown in reader.unknowns]
        netlist = Netlist([("", width) for width in widths], outputs={"": []})
        obligation = netlist_obligation(netlist, statement.claim, statement.condition)
        if stopped := prover.memory.get(key := (statement.claim, statement.condition)):
            raise Unfinished(stopped, was_costly=True)
        try:
            proof = searched_proof(
                obligation, prover, partial(self._refute, reader, statement, is_read)
            )
        except Stopped as stop:
            lines = ["Bit-blasting found neither a proof nor a counterexample.", *stop.lines()]
            lines += [f"Try :EFFORT {10 * prover.effort}."] * bool(stop.budget)
            prover.memory[key] = [[line] for line in lines]
            raise Unfinished(prover.memory[key], was_costly=True) from None
        if is_the_goal and not any(step.kind in ("deny", "case") for step in proof.block.steps):
            prover.found_no_case()
        constant = prover.constant([[keyword("inputs"), *([None, width] for width in widths)]])
        output = prover.call("rpb::netlist-output", constant, list_term(prover, [*reader.unknowns]))
        step = checked_claim(statement, output, netlist, obligation.network, proof)
        if conclusion == term:
            return step
        return prover.chain(prover.reverse(cited(prover, "not-of-not", match=conclusion)), step)

    def _hypotheses(self, reader: GoalReader) -> list[Term]:
        """Reading one may bring more, such as the bounds of an unknown."""
        found: dict[Term, Term | None] = dict.fromkeys(self._bounds.opened)
        while fresh := [term for term in known_terms(self._prover) if term not in found]:
            for term in fresh:
                found[term] = None
                if term not in self._bounds.opened and _may_say_more(term):
                    reading = reader.test(term)
                    found[term] = None if _by_bounds(reading.spec) == 1 else reading.term
        return list(filter(None, found.values()))

    def _refute(
        self, reader: GoalReader, statement: Statement, is_read: bool, cases: Sequence[Case]
    ) -> None:
        """`is_read` says that all of the conclusion was."""
        prover, shown, variables = self._prover, list[TermLine](), {}
        used = {part[1] for part in slices(statement.claim)}
        has_calls = False
        for (unknown, number), bits in zip(reader.unknowns.items(), cases[0], strict=True):
            top = reader.widths[unknown] - 1
            value: int | bool = bits - (bits >> top << top + 1) * (unknown in reader.signed)
            if function_name(unknown) == "TRUTH-BIT":
                unknown, value = unknown.arguments[0], bool(value)
            if unknown.variable:
                variables[unknown] = prover.constant(value)
            if number in used or not unknown.variable:
                has_calls |= not unknown.variable
                shown.append(["  ", unknown, " is ", prover.constant(value)])
        lines: list[TermLine] = [["Bit-blasting finds it false" + " where" * bool(shown) + ":"]]
        lines += shown[:_SHOWN] + [[f"  and so on, for {len(shown):,} unknowns."]] * (
            len(shown) > _SHOWN
        )
        if has_calls:
            lines.append(
                ["It takes each of those calls as an unknown, so the case may not be reachable."]
            )
        lacks = [["  ", *lack] for lack in dict.fromkeys(map(tuple, reader.lacks))]
        if not is_read:
            lines = [["Bit-blasting cannot read all of it:"], *lacks[:_SHOWN]]
        elif lacks:
            lines += [["It cannot read all of the hypotheses:"], *lacks[: _SHOWN // 2]]
        raise Unfinished(lines, variables, wants_context=bool(reader.lacks))


def _may_say_more(hypothesis: Term) -> bool:
    """The parts of a conjunction are assumptions of their own."""
    name, arguments = function_name(hypothesis), hypothesis.arguments
    return name != "INTEGERP" and not (
        name == "IF" and arguments[2].is_constant and not arguments[2].value
    )


def _by_bounds(spec: Specification) -> int | None:
    """The truth of a comparison or of its negation, if the bits of its operands decide it."""
    if isinstance(spec, int):
        return spec
    if spec[0] == "<":
        (a, b), (c, d) = map(bounds, spec[1:])
        return 1 if b < c else 0 if d <= a else None
    test = _by_bounds(spec[1]) if kind_of(spec) == "if" and spec[2:] == (0, 1) else None
    return None if test is None else 1 - test
