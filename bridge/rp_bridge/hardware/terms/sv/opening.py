"""Opens what SV's macros wrap around a design, its inputs and its hypotheses.

This is done here and not by rules, so that a theorem's left side stays as its user wrote it.
"""

from collections.abc import Iterator

from rp_bridge.hardware.terms.syntax import Unreadable, function_name, subterms
from rp_engine.meta import Prover, Step, Term

SVTV_RUN, SVEX_RUN, SVL_RUN = "SVTV-RUN-FN", "SVEX-ALIST-EVAL", "SVL-RUN"
RUNS = (SVTV_RUN, SVEX_RUN, SVL_RUN)
_ALIST_MAKERS = ("MAKE-FAST-ALIST", "HONS-COPY", "HONS", "ACONS", "HONS-ACONS", "BINARY-APPEND")
_MAX_DEPTH = 5000


class Opener:
    """Each method gives the step to the opened term, or None if that is the term itself."""

    def __init__(self, prover: Prover) -> None:
        self._prover = prover

    def run(self, call: Term) -> Step | None:
        """To a call of SVEX-ALIST-EVAL or SVL-RUN on constants and a plain alist."""
        step = self._arguments(call, [self._ground(term) for term in call.arguments])
        if function_name(call) == SVTV_RUN:
            step = self._then(step, self._svtv_run(_end(call, step)))
        opened = _end(call, step)
        if not all(term.is_constant for n, term in enumerate(opened.arguments) if n != 1):
            raise Unreadable("the design, or a list of its ports, is no constant")
        steps: list[Step | None] = [None] * len(opened.arguments)
        alist = self._alist(opened.arguments[1], 0)
        normal = self._prover.rewrite(_end(opened.arguments[1], alist))
        steps[1] = self._then(alist, normal if normal.left != normal.right else None)
        return self._then(step, self._arguments(opened, steps))

    def hypotheses(self) -> Iterator[Step]:
        """That the body is true, of each assumed call of an SVTV's AUTOHYPS."""
        prover = self._prover
        for term in prover.assumptions():
            if function_name(term).endswith("-AUTOHYPS-FN") and (body := self._definition(term)):
                yield prover.chain(prover.reverse(body), prover.rewrite(term, iff=True))

    def _svtv_run(self, call: Term) -> Step | None:
        step = self._definition(call)
        while step and function_name(step.right) in ("MAKE-FAST-ALIST", "HONS-COPY"):
            step = self._then(step, self._prover.cite("rpb::plain-alists", match=step.right))
        if step:
            step = self._then(step, self._prover.cite("rpb::run-of-an-svtv", match=step.right))
        if not step or function_name(step.right) != SVEX_RUN:
            raise Unreadable("this version of SV defines SVTV-RUN in an unknown way")
        design, alist = step.right.arguments
        opened = self._arguments(step.right, [self._ground(design), self._unwrapped(alist)])
        step = self._then(step, opened)
        assert step
        return self._then(step, self._prover.cite("rpb::run-of-an-svtv", match=step.right))

    def _unwrapped(self, term: Term) -> Step | None:
        if function_name(term) != "MAKE-FAST-ALIST":
            return None
        step = self._prover.cite("rpb::plain-alists", match=term)
        return self._then(step, self._unwrapped(term.arguments[0]))

    def _ground(self, term: Term) -> Step | None:
        """Evaluates a term without variables, even if the theory leaves its functions alone."""
        if term.function is None or not _is_ground(term):
            return None
        if function_name(term) == "IF":
            step = self._arguments(term, [self._ground(term.arguments[0]), None, None])
            step = self._then(step, self._prover.cite("rpb::taken-branch", match=_end(term, step)))
            return step and self._then(step, self._ground(step.right))
        step = self._arguments(term, [self._ground(part) for part in term.arguments])
        try:
            return self._then(step, self._prover.evaluate(_end(term, step)))
        except ValueError as error:
            raise Unreadable(str(error)) from None

    def _alist(self, term: Term, depth: int) -> Step | None:
        name, prover = function_name(term), self._prover
        if depth > _MAX_DEPTH:
            raise Unreadable(f"the inputs' alist has more than {_MAX_DEPTH:,} entries")
        if name == "CONS":
            return self._arguments(term, [None, self._alist(term.arguments[1], depth + 1)])
        if name == "BINARY-APPEND":
            step = self._arguments(term, [self._alist(term.arguments[0], depth + 1), None])
            step = self._then(step, prover.cite("rpb::plain-alists", match=_end(term, step)))
        elif name in _ALIST_MAKERS:
            step = prover.cite("rpb::plain-alists", match=term)
        else:
            step = self._definition(term) if name.endswith("-AUTOINS-FN") else None
        if not step or step.right == term or function_name(step.right) == name == "BINARY-APPEND":
            return step
        return self._then(step, self._alist(step.right, depth + 1))

    def _definition(self, call: Term) -> Step | None:
        assert call.function
        return self._prover.cite(call.function, match=call)

    def _arguments(self, call: Term, steps: list[Step | None]) -> Step | None:
        return self._prover.congruence(call, steps) if any(steps) else None

    def _then(self, first: Step | None, second: Step | None) -> Step | None:
        return self._prover.chain(first, second) if first and second else first or second


def _end(term: Term, step: Step | None) -> Term:
    return step.right if step else term


def _is_ground(term: Term) -> bool:
    return not any(part.variable for part in subterms(term))
