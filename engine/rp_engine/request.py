"""One request from ACL2: tries strategies in turn, the quickest first, until one settles it.

Plain rewriting comes first and last, so that whatever it can prove is proved, and as it always was.
"""

import contextlib
from typing import NamedTuple

from rp_engine.attempt import Attempt, Ending, Finding, Question, Strategy
from rp_engine.errors import TooManyContexts
from rp_engine.rules.selection import Selection
from rp_engine.rules.theory import Theory
from rp_engine.settings import ANY_DEPTH
from rp_engine.wire.oracle import Runtime


class Wishes(NamedTuple):
    proof: bool
    # What remains of the goal is for ACL2.
    remainder: bool
    vacuity_check: bool


class Request:
    def __init__(
        self, theory: Theory, selection: Selection, question: Question, runtime: Runtime
    ) -> None:
        self.theory = theory
        self.selection = selection
        self.question = question
        self.attempt: Attempt | None = None
        self.runtime = runtime
        self.frugal = False
        self.said: list[str] = []
        self.tried: list[tuple[Strategy, Finding]] = []

    def reply_from(self, earlier: Attempt) -> memoryview | None:
        """Goes on from the simplification of the request before, if that gives a proof."""
        if earlier.selection._replace(reasoning=False) == self.selection:
            with contextlib.suppress(TooManyContexts):
                finding = earlier.run_sequel(self.question)
                if finding.ending is Ending.SETTLED:
                    self.attempt = earlier
                    return finding.reply
        return None

    def reply(self, wishes: Wishes) -> memoryview:
        plain = not self.selection.in_theory
        if plain and not wishes.vacuity_check:
            self._try(Strategy(watching=wishes.proof))
        if not self.tried or self._last().ending not in (Ending.SETTLED, Ending.LOOPED):
            self._reason()
        if plain and wishes.proof and self._last().ending is not Ending.SETTLED:
            self._rewrite_literally(wishes)
        if self._last().ending is Ending.SETTLED:
            return self._last().reply
        strategy, finding = max(self.tried, key=_worth)
        if wishes.remainder and finding.ending is Ending.UNPROVED:
            finding = self._try(strategy._replace(last=True))
        return finding.reply

    def _last(self) -> Finding:
        return self.tried[-1][1]

    def _reason(self) -> None:
        if self._restrain(Strategy(reasoning=True, watching=True, impatient=True)).costly:
            # A large term under a large theory: most rules are tried in vain, and at great cost.
            thrifty = Strategy(reasoning=True, watching=True, hypothesis_depth=0)
            for depth in (0, 1):
                if self._last().ending is not Ending.SETTLED:
                    self._force_last(thrifty._replace(restrained=None, hypothesis_depth=depth))
            for depth in (0, 1, ANY_DEPTH):
                if self._last().ending is not Ending.SETTLED:
                    self._restrain(thrifty._replace(hypothesis_depth=depth))

    def _restrain(self, strategy: Strategy) -> Finding:
        """Restrains each function whose terms grow long. Failing that, it lets its rules run."""
        while True:
            functions = frozenset(filter(None, [finding.overgrown for _, finding in self.tried]))
            finding = self._force_last(strategy._replace(restrained=functions))
            if not finding.overgrown:
                break
        failed = finding.ending in (Ending.UNPROVED, Ending.STOPPED, Ending.LOOPED)
        if functions and failed and strategy.hypothesis_depth != 1:
            return self._force_last(strategy._replace(watching=False))
        return finding

    def _force_last(self, strategy: Strategy) -> Finding:
        """A forced hypothesis may be false, so a proof that needs none is better."""
        finding = self._try(strategy._replace(forcing=False))
        if finding.would_force and finding.ending in (Ending.UNPROVED, Ending.STOPPED):
            self.tried.pop()
            return self._try(strategy)
        return finding

    def _rewrite_literally(self, wishes: Wishes) -> None:
        """With each theorem read whole, and nothing given up early."""
        first, finding = self.tried[0]
        differs = first.reasoning or self.theory.reads_classes(self.selection)
        if differs or finding.ending is Ending.ABANDONED or wishes.remainder:
            self._try(Strategy(literal=True, last=True))

    def _try(self, strategy: Strategy) -> Finding:
        selection = self.selection._replace(literal=strategy.literal, reasoning=strategy.reasoning)
        self.theory.select(selection)
        finding = None
        while finding is None:
            strategy = strategy._replace(
                frugal=self.frugal and not strategy.literal or strategy.frugal
            )
            try:
                self.attempt = None  # Its tables go before the next one's come.
                # No sooner, for a sequel goes on in a table that lacks what this adds.
                self.theory.library.settle()
                self.attempt = Attempt(
                    self.theory, selection, self.question, self.runtime, strategy
                )
                self.attempt.oracle.said = self.said
                finding = self.attempt.run()
            except TooManyContexts:
                self.frugal, strategy = True, strategy._replace(frugal=True)
        self.tried.append((strategy, finding))
        return finding


def _worth(tried: tuple[Strategy, Finding]) -> tuple[bool, ...]:
    """Whose report to give: of one that ran to its end, and with reasoning if possible."""
    strategy, finding = tried
    finished = finding.ending is Ending.UNPROVED
    return finished, finding.ending is not Ending.ABANDONED, finished and strategy.reasoning
