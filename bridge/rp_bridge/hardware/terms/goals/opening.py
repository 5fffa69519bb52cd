"""Applies the rules of acl2_books/lib/bit-blast/, and those that users add, one call at a time."""

from collections.abc import Callable

from rp_bridge.hardware.terms.reader import READABLE
from rp_bridge.hardware.terms.syntax import constant_value, function_name
from rp_engine.finishing import FinishingView
from rp_engine.meta import Step, Term

# Whether a rule applies to these depends on what an argument is a call of.
_INSPECTING = {"NOT", "EQUAL", "INTEGERP", "CONSP", "CAR", "CDR", "LEN", "NTH", "IFIX", "LOGHEAD"}


class CallOpener:
    """`blast` tries to prove a hypothesis that neither rewriting nor these rules decide."""

    def __init__(self, prover: FinishingView, blast: Callable[[Term], Step | None]) -> None:
        self._prover, self._blast = prover, blast
        self._opened: dict[Term, Step | None] = {}
        self._truths: dict[Term, Step | None] = {}

    def by(self, theorem: str, call: Term, **bindings: int) -> Step | None:
        """One of our theorems, which only the reader knows when to use."""
        given = {name: self._prover.constant(value) for name, value in bindings.items()}
        return self._prover.unfold(f"rpb::{theorem}", call, self.holds, given)

    def opened(self, call: Term) -> Step | None:
        if call.function and call not in self._opened:
            self._opened[call] = None  # A hypothesis may lead back to it.
            self._opened[call] = self._by_a_rule(call) or self._within(call)
        return self._opened.get(call)

    def _by_a_rule(self, call: Term) -> Step | None:
        prover = self._prover
        steps = (prover.unfold(name, call, self.holds) for name in prover.rules_for(call))
        return next(filter(None, steps), None) or self._table(call)

    def _table(self, call: Term) -> Step | None:
        if function_name(call) != "NTH" or call.arguments[0].is_constant:
            return None
        count, rest = 0, call.arguments[1]
        while function_name(rest) == "CONS":
            count, rest = count + 1, rest.arguments[1]
        if not isinstance(constants := constant_value(rest), list):
            return None
        count += len(constants)
        depth = max(count - 1, 0).bit_length()
        step = self.by("read-within-a-table", call, depth=depth) if count == 1 << depth else None
        return step or self.by("read-of-a-table", call, count=count, depth=depth)

    def _within(self, call: Term) -> Step | None:
        if (name := function_name(call)) not in _INSPECTING:
            return None
        # The rules of a function that can be read only serve for its low bits, and may not end.
        steps = [
            self.opened(part) if name == "LOGHEAD" or function_name(part) not in READABLE else None
            for part in call.arguments
        ]
        steps = [step if step and (name == "NOT" or not step.iff) else None for step in steps]
        return self._prover.folded(self._prover.congruence(call, steps)) if any(steps) else None

    def holds(self, term: Term) -> Step | None:
        """A step to T."""
        if term not in self._truths:
            self._truths[term] = None
            self._truths[term] = self._proved(term)
        return self._truths[term]

    def _bounded(self, test: Term) -> Step | None:
        name = function_name(word := test.arguments[1])
        if step := self.by("bits-of-an-entry" if name == "NTH" else "bounded-results", test):
            return step
        is_open = name in READABLE and name not in ("MOD", "FLOOR")
        if is_open or not (step := self.opened(word)) or step.iff:
            return None
        step = self._prover.congruence(test, [None, step])
        rest = self.holds(step.right)
        return self._prover.chain(step, rest) if rest else None

    def _proved(self, term: Term) -> Step | None:
        if function_name(term) == "UNSIGNED-BYTE-P" and (step := self._bounded(term)):
            return step
        if function_name(term) == "INTEGERP":
            steps = []
            while function_name(term) == "INTEGERP" and (step := self.opened(term)):
                steps.append(step)
                term = step.right
            if term.is_constant:
                return self._prover.chain(*steps) if term.value else None
            if function_name(term) == "INTEGERP" and not steps:
                return None
            term = steps[0].left
        return self._blast(term)
