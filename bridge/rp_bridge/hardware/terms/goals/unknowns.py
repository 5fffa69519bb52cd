"""Finds how many bits an unknown has, from the hypotheses, the types and the rules."""

from functools import cached_property

from rp_bridge.hardware.terms.goals.opening import CallOpener
from rp_bridge.hardware.terms.reader import READABLE
from rp_bridge.hardware.terms.syntax import Unreadable, constant_value, function_name
from rp_engine.finishing import FinishingView, TermLine
from rp_engine.meta import Step, Term

WIDEST = 1 << 14
"""In bits, of any value. Each is simulated in thousands of cases."""
_USUAL_WIDTHS = (1, 8, 16, 32, 64, 128)
_RECOGNIZERS = ("unsigned-byte-p", "signed-byte-p")


class Lack(Unreadable):
    """Its line names the term at fault."""

    def __init__(self, *line: str | Term) -> None:
        super().__init__()
        self.line: TermLine = line


class UnknownBounds:
    def __init__(self, prover: FinishingView, opener: CallOpener) -> None:
        self._prover, self._opener = prover, opener
        self._fits: dict[Term, Step | Lack] = {}
        self._seen = 0
        self.opened: set[Term] = set()
        """The assumptions that others now stand for."""

    def open_assumptions(self) -> None:
        """So linear arithmetic sees into UNSIGNED-BYTE-P, whatever the theory."""
        prover = self._prover
        while fresh := prover.assumptions()[self._seen :]:
            self._seen += len(fresh)
            for term in fresh:
                is_plain = function_name(term) in (*READABLE, "INTEGERP")
                if not is_plain and (step := self._opener.opened(term)):
                    fact = prover.rewrite(term, iff=True)
                    if constant_value(fact.right) and not step.right.is_constant:
                        prover.assume(prover.chain(prover.reverse(step), fact))
                        self.opened.add(term)

    def fitted(self, unknown: Term) -> Step:
        """From a LOGHEAD or a LOGEXT of it to itself."""
        if unknown not in self._fits:
            try:
                self._fits[unknown] = self._fit(unknown)
            except Lack as lack:
                self._fits[unknown] = lack
        if isinstance(found := self._fits[unknown], Lack):
            raise found.with_traceback(None)
        return found

    def _fit(self, unknown: Term) -> Step:
        try:
            return self._by_limits(unknown)
        except Lack:
            if not self._assume_a_width(unknown):
                raise
        return self._by_limits(unknown)

    def _by_limits(self, unknown: Term) -> Step:
        prover, constant = self._prover, self._prover.constant
        if not (is_integer := self._shown(prover.call("integerp", unknown))):
            raise Lack(unknown, " is not known to be an integer.")
        least, greatest = (prover.limit(unknown, upper) for upper in (False, True))
        if least is None or greatest is None:
            side = "lower " if greatest is not None else "upper " * (least is not None)
            raise Lack(unknown, f" has no {side}bound.")
        count = max(~least, greatest, least >= 0).bit_length()
        if count > WIDEST:
            raise Lack(unknown, f" may have over {WIDEST:,} bits.")
        # A bound that comes from a rule may be tighter than the bits show.
        for test in ((unknown, constant(least)), (constant(greatest), unknown)):
            if fact := self._shown(prover.call("not", prover.call("<", *test))):
                prover.assume(fact)
        bindings = {"x": unknown, "m": constant(1 << count), "n": constant(count)}
        if (step := prover.cite("rpb::bounded-unknown", bindings, given=[is_integer])) is None:
            raise Lack("The rules in force do not give back the bounds of ", unknown, ".")
        return prover.reverse(prover.folded(prover.reverse(step), unknown))

    def _shown(self, term: Term) -> Step | None:
        step = self._prover.relieved(term)
        return step if constant_value(step.right) else None

    def _assume_a_width(self, unknown: Term) -> bool:
        """The least that the rules for UNSIGNED-BYTE-P or SIGNED-BYTE-P give."""
        prover = self._prover
        for name in _RECOGNIZERS:
            patterns = [pattern.arguments for pattern in prover.patterns(name)]
            own = [count for count, subject in patterns if subject.function == unknown.function]
            counts = [*own, *(count for count, subject in patterns if subject.variable)]
            widths = set[int]()
            if not all(count.is_constant for count in own):
                counts, widths = [*counts, *unknown.arguments], self._widths
            for count in sorted({*widths, *(each.value for each in counts if _is_width(each))}):
                if fact := self._shown(prover.call(name, prover.constant(count), unknown)):
                    prover.assume(fact)
                    self.open_assumptions()
                    return True
        return False

    @cached_property
    def _widths(self) -> set[int]:
        """A rule may take one from a hypothesis, as from (ALL-UNSIGNED-BYTE-P 12 X)."""
        facts = (term for term in self._prover.assumptions() if function_name(term) not in READABLE)
        stated = (part for term in facts for part in term.arguments if _is_width(part))
        return {*_USUAL_WIDTHS, *(term.value for term in stated)}


def _is_width(term: Term) -> bool:
    return type(count := constant_value(term)) is int and 0 < count <= WIDEST
