"""Reads any term as a claim. What no rule leads to a known function is an input of the claim."""

import contextlib
from collections.abc import Callable, Iterator
from functools import partial
from typing import NamedTuple

from rp_bridge.errors import BridgeError
from rp_bridge.hardware.design.specification import (
    DIVISIONS,
    Operation,
    bounds,
    exact_width,
    kind_of,
)
from rp_bridge.hardware.terms.goals.opening import CallOpener
from rp_bridge.hardware.terms.goals.unknowns import WIDEST, Lack, UnknownBounds
from rp_bridge.hardware.terms.reader import (
    BOOLEAN,
    NUMERIC,
    READABLE,
    SLICERS,
    ClaimReader,
    DesignPort,
    TermReading,
)
from rp_bridge.hardware.terms.syntax import Unreadable, bit_count, constant_value, function_name
from rp_engine.finishing import FinishingView, TermLine
from rp_engine.meta import Step, Term

_MAY_BE_SHIFTS = ("BINARY-LOGAND", "BINARY-*", "MOD", "FLOOR")


class GoalScope(NamedTuple):
    """What the readers of a goal and of its side conditions share."""

    prover: FinishingView
    opener: CallOpener
    bounds: UnknownBounds
    twin: Callable[[Term], Step | None]
    """From a call to an earlier one whose arguments have the same values."""


class GoalReader(ClaimReader):
    def __init__(self, scope: GoalScope) -> None:
        super().__init__(scope.prover)
        self._scope, self._opener = scope, scope.opener
        self.unknowns: dict[Term, int] = {}
        """The number of each. Those of inputs begin at 1."""
        self.widths: dict[Term, int] = {}
        self.signed: set[Term] = set()
        self.lacks: list[TermLine] = []
        """Why a call of a known function became an unknown."""
        self.divisions: list[Term] = []
        """The calls that need a divider."""

    def port(self, term: Term) -> DesignPort | None:
        return None

    def test(self, term: Term) -> TermReading:
        """Of a term with the same truth, which is the term itself if that is Boolean."""
        try:
            return self.truth(term)
        except Unreadable:
            return self.truth(self.prover.call("not", self.prover.call("not", term)))

    def _number(self, term: Term) -> TermReading:
        if function_name(term) in (*BOOLEAN, "CONS"):
            raise Lack(term, " is no integer.")
        if function_name(term) in _MAY_BE_SHIFTS:
            if step := self._opener.by("powers-of-two", term):
                return self._through(step, self.number)
        try:
            return self._directly(term)
        except Unreadable as reason:
            lack = self._lack(term, reason)
        if step := next(filter(None, self._ways_on(term)), None):
            try:
                return self._through(step, self.number)
            except Unreadable as reason:
                lack = lack or self._lack(term, reason)
        return self._unknown(term, lack)

    def _directly(self, term: Term) -> TermReading:
        is_call = function_name(term).lower() in DIVISIONS
        with contextlib.suppress(BridgeError):
            if exact_width((reading := super()._number(term)).spec)[0] <= WIDEST:
                self.divisions += [term] * (kind_of(reading.spec) in DIVISIONS and is_call)
                return reading
        raise Lack(term, f" may have over {WIDEST:,} bits.")

    def _lack(self, term: Term, reason: Unreadable) -> Lack | None:
        """None if the term is just an unknown, or may have a rule."""
        if not isinstance(reason, Lack):
            is_known = function_name(term) in READABLE and not self._scope.prover.rules_for(term)
            return Lack(term, f" cannot be read: {reason}.") if is_known else None
        if function_name(term) == "NTH" and reason.line[0] == self.prover.constant(None):
            return Lack("The index ", term.arguments[0], " may be beyond the end of its list.")
        return reason

    def _ways_on(self, term: Term) -> Iterator[Step | None]:
        opener, name, arguments = self._opener, function_name(term), term.arguments
        if name == "BINARY-LOGAND":
            for least, greatest in filter(None, map(self._range, arguments)):
                if least >= 0:
                    yield opener.by("masked-bits", term, n=max(1, greatest.bit_length()))
        if name == "LOGHEAD" and arguments[0].is_constant and function_name(arguments[1]) == "ASH":
            if counts := self._range(arguments[1].arguments[1]):
                if counts[1] > WIDEST // 2:
                    yield opener.by("low-bits-of-a-long-shift", term)
                elif -counts[0] <= WIDEST // 2:
                    yield self._unless_done(
                        opener.by("low-bits-of-a-shift", term, m=max(0, -counts[0]))
                    )
        if (step := opener.opened(term)) and not step.iff:
            yield step
        yield opener.by("integer-branches", term) if name == "IF" else self._scope.twin(term)

    def _unless_done(self, step: Step | None) -> Step | None:
        """Bounds cannot help a shift whose operand had them."""
        operand = step and step.left.arguments[1].arguments[0]
        return None if operand and self._range(operand) else step

    def _range(self, term: Term) -> tuple[int, int] | None:
        try:
            return bounds(self.number(term).spec)
        except Unreadable:
            return None

    def _unknown(self, term: Term, lack: Lack | None) -> TermReading:
        name, arguments = function_name(term), term.arguments
        if name == "LOGHEAD" and type(count := constant_value(arguments[0])) is int:
            if 0 < count <= WIDEST:
                if step := self._scope.twin(arguments[1]):
                    return self._through(self.prover.congruence(term, [None, step]), self.number)
                self.lacks += [lack.line] if lack and self._is_known(arguments[1]) else []
                return self._input(term)
        if term.is_constant:
            raise Lack(term, " is no integer.")
        if lack and name in READABLE:
            raise lack
        try:
            step = self._scope.bounds.fitted(term)
        except Lack:
            if lack:
                raise lack from None
            raise
        self.lacks += [lack.line] if lack else []
        return self._input(step.left).after(step, self.prover)

    def _is_known(self, term: Term) -> bool:
        return function_name(term) in READABLE or bool(self._scope.prover.rules_for(term))

    def _input(self, call: Term) -> TermReading:
        kind, (count, unknown) = SLICERS[function_name(call)], call.arguments
        number = self.unknowns.setdefault(unknown, len(self.unknowns) + 1)
        width = bit_count(count, 1)
        self.widths[unknown] = max(width, self.widths.get(unknown, 0))
        self.signed |= {unknown} if kind == "signed" else set()
        return TermReading(call, Operation(kind, number, 0, width), f"value-of-{kind}")

    def _through(self, step: Step, read: Callable[[Term], TermReading]) -> TermReading:
        return read(step.right).after(self.prover.reverse(step), self.prover)

    def _truth(self, term: Term) -> TermReading:
        name, opener, lack = function_name(term), self._opener, None
        if name in NUMERIC:
            raise Unreadable("it is a number")
        for read in self._direct_readings(term):
            try:
                return read()
            except Unreadable as reason:
                lack = lack or (reason if isinstance(reason, Lack) else None)
        step = opener.opened(term) or (self._other_equation(term) if name == "EQUAL" else None)
        if step and not step.iff:
            try:
                return self._through(step, self.truth)
            except Unreadable:
                pass
        self.lacks += [lack.line] if lack and name != "NOT" else []
        if name == "NOT":
            step = self._as_unknown(term)
        else:
            step = self.prover.cite("rpb::doubly-negated", match=term)
        if step:
            return self._through(step, self.truth)
        raise Unreadable("it may be neither T nor NIL")

    def _other_equation(self, term: Term) -> Step | None:
        if any(map(_chooses_among_others, term.arguments)):
            return self._opener.by("equal-choices", term)
        twins = list(map(self._scope.twin, term.arguments))
        return self.prover.congruence(term, twins) if any(twins) else None

    def _direct_readings(self, term: Term) -> list[Callable[[], TermReading]]:
        if function_name(term) == "EQUAL":
            return [partial(self._equation, term, of_truths) for of_truths in (False, True)]
        if (
            function_name(term) == "NOT"
            and function_name(test := term.arguments[0]) not in READABLE
        ):
            if not test.is_constant and (not (step := self._opener.opened(test)) or step.iff):
                return []
        return [partial(super()._truth, term)]

    def _as_unknown(self, negation: Term) -> Step | None:
        prover, [test] = self._scope.prover, negation.arguments
        if test.is_constant:
            return prover.evaluate(negation)
        if (step := prover.relieved(test)).right.is_constant and step.right != test:
            return prover.folded(prover.congruence(negation, [step]))
        if twin := self._scope.twin(test):
            return prover.congruence(negation, [twin])
        return self._opener.by("unknown-truth", negation)


def _chooses_among_others(term: Term) -> bool:
    """Whether it is an IF of lists or symbols. One of numbers is never taken apart."""
    leaf = term
    while function_name(leaf) == "IF":
        leaf = leaf.arguments[1]
    is_other = function_name(leaf) == "CONS" or leaf.is_constant and type(leaf.value) is not int
    return is_other and leaf != term
