"""One request from ACL2: climbs the ladder of strategies until one settles it."""

import contextlib
import time
from typing import NamedTuple

from rp_engine.attempt import Attempt, Ending, Plan, Question
from rp_engine.errors import TooManyContexts
from rp_engine.report.profile import AttemptRecord, ladder_profile
from rp_engine.rewriting.budget import steps_left
from rp_engine.rules.selection import Selection
from rp_engine.rules.theory import Theory
from rp_engine.strategies import LADDER, Cue, Growth, Strategy
from rp_engine.term.atoms import Symbol
from rp_engine.wire.oracle import Line, Runtime


class Wishes(NamedTuple):
    proof: bool
    vacuity_check: bool
    finisher: bool
    # The one strategy to try.
    strategy: Strategy | None


class Request:
    def __init__(
        self, theory: Theory, selection: Selection, question: Question, runtime: Runtime
    ) -> None:
        self.theory = theory
        self.selection = selection
        self.question = question
        self.runtime = runtime
        # The attempt that has got furthest. The others are dropped, for their tables are large.
        self.attempt: Attempt | None = None
        self.records: list[AttemptRecord] = []
        self.said: list[str] = []
        # What the attempts so far have taught the next.
        self.cues: set[Cue] = set()
        self.hoisting = False
        self.restrained: frozenset[Symbol] = frozenset()
        self.steps_spent = 0
        self.has_steps = True
        self.would_force: Strategy | None = None

    def reply_from(self, earlier: Attempt) -> memoryview | None:
        """Goes on from the simplification of the request before, if that gives a proof."""
        if earlier.selection._replace(reasoning=False) == self.selection:
            with contextlib.suppress(TooManyContexts):
                earlier.run_sequel(self.question)
                if earlier.ending is Ending.SETTLED:
                    self.attempt = earlier
                    return earlier.reply([], [])
        return None

    def reply(self, wishes: Wishes) -> memoryview:
        if wishes.strategy:
            self._climb(wishes.strategy)
        else:
            self._climb_ladder(wishes)
        # A forced hypothesis may be false, so a proof that needs none is better.
        if self.would_force and self._may_go_on():
            self._climb(self.would_force, forcing=True)
        attempt = self.attempt
        assert attempt is not None
        if attempt.record is not self.records[-1]:
            self.theory.select(attempt.selection)
            attempt.resume()
        return attempt.reply(self._cut_short(attempt), ladder_profile(self.records, attempt.record))

    def _climb_ladder(self, wishes: Wishes) -> None:
        rule_set = not self.selection.in_theory
        starts_plainly = rule_set and not wishes.vacuity_check and not wishes.finisher
        self.cues = {Cue.RULE_SET if starts_plainly else Cue.REASONING_WANTED}
        self.cues |= {Cue.FINISHER} if wishes.finisher else set()
        for strategy in LADDER:
            if strategy.cue not in self.cues or not self._may_go_on():
                continue
            if strategy.literal and (not rule_set or not wishes.proof):
                continue
            self.hoisting &= not strategy.literal
            # A simplification has the form that the rules give it, however long that takes.
            self._climb(strategy if wishes.proof or strategy.reasoning else strategy.alone())
            if rule_set and self._may_go_on():
                if not starts_plainly or self.theory.reads_classes(self.selection):
                    self.cues.add(Cue.READ_IN_PART)

    def _may_go_on(self) -> bool:
        return self.has_steps and not (self.attempt and self.attempt.ending is Ending.SETTLED)

    def _climb(self, strategy: Strategy, forcing: bool = False) -> None:
        """One rung. It starts over for each lesson that it learns about the size of its terms."""
        forcing, plan = forcing or not strategy.reasoning, None
        while self._may_go_on():
            restrains = strategy.reasoning and strategy.growth is Growth.WATCHED
            lessons = self.hoisting, self.restrained if restrains else frozenset()
            if plan and lessons == (plan.hoisting, plan.restrained):
                break
            plan = Plan(strategy, *lessons, forcing, self.steps_spent)
            self._try(plan)

    def _try(self, plan: Plan) -> None:
        started, strategy = time.perf_counter(), plan.strategy
        selection = self.selection._replace(literal=strategy.literal, reasoning=strategy.reasoning)
        self.theory.select(selection)
        if self.attempt and self.attempt.ending is Ending.ABANDONED:
            self.attempt = None
        # No sooner, for a sequel goes on in a table that lacks what this adds.
        self.theory.library.settle()
        attempt = Attempt(self.theory, selection, self.question, self.runtime, plan)
        attempt.oracle.said = self.said
        try:
            attempt.run()
        except TooManyContexts:
            attempt.end(Ending.ABANDONED, "gave way: shared terms recur under many tests")
            self.hoisting = True
        attempt.record.seconds = time.perf_counter() - started
        self.records.append(attempt.record)
        self._learn(attempt)

    def _learn(self, attempt: Attempt) -> None:
        strategy, watch = attempt.plan.strategy, attempt.rewriter.applier.watch
        self.steps_spent += attempt.record.steps
        if attempt.ending is Ending.STOPPED:
            self.has_steps = steps_left(attempt.settings.step_limit, self.steps_spent) > 0
        if not strategy.reasoning and attempt.ending is not Ending.LOOPED:
            self.cues.add(Cue.REASONING_WANTED)
        if not strategy.reasoning and (watch.gave_up or attempt.postponed):
            self.cues.add(Cue.READ_IN_PART)
        if watch.costly:
            self.cues.add(Cue.COSTLY)
        if attempt.plan.restrained:
            self.cues.add(Cue.RESTRAINED)
        if attempt.passed_over_abbreviation():
            self.cues.add(Cue.ABBREVIATION)
        if watch.overgrown:
            self.restrained |= {watch.overgrown}
        if self.attempt is None or attempt.got_further_than(self.attempt):
            self.attempt = attempt
        if attempt.would_force() and (attempt is self.attempt or not self.would_force):
            self.would_force = strategy

    def _cut_short(self, reported: Attempt) -> list[Line]:
        """The limit that stopped a strategy which might have got further than the one reported."""
        later = self.records[self.records.index(reported.record) + 1 :]
        for record in reversed(later):
            if record.limit:
                return [[f"The strategy :{record.strategy.upper()} was stopped. {record.limit}"]]
        return []
