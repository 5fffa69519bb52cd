"""One try at a request, with one strategy: rewrites its term and words the reply."""

import math
import time
from enum import Enum, auto
from fractions import Fraction
from functools import cached_property
from typing import NamedTuple

from rp_engine.actions import Actions, OpenerFired
from rp_engine.errors import LoopError
from rp_engine.finishing import Finishing, FinishingPlan
from rp_engine.proof.certificate import Certificate
from rp_engine.proof.layout import NO_STEP, StepId
from rp_engine.reasoning.abbreviations import expand_abbreviations, passes_over_abbreviation
from rp_engine.reasoning.reasoner import Reasoner
from rp_engine.reasoning.refutation import OpenCase, Refuter
from rp_engine.report.explain import Explainer
from rp_engine.report.profile import AttemptRecord, rule_profile
from rp_engine.rewriting.cases import CaseSplitter
from rp_engine.rewriting.expansion import Expander
from rp_engine.rewriting.normalizer import ALL_NEW
from rp_engine.rewriting.premise import Premise
from rp_engine.rewriting.rewriter import Rewriter
from rp_engine.rules.rule import OpenerError, Rule
from rp_engine.rules.selection import Selection
from rp_engine.rules.theory import Theory
from rp_engine.settings import BASE_STEP_LIMIT, STEPS_PER_NODE, Settings
from rp_engine.strategies import Growth, Strategy
from rp_engine.term.atoms import Dotted, Symbol, keyword
from rp_engine.term.layout import IF_, IMPLIES, MEMO_IFF, NIL, NO_NODE, VARIABLE, Node, T
from rp_engine.term.sharing import let_form
from rp_engine.term.syntax import read_term
from rp_engine.term.table import Terms
from rp_engine.term.values import Stored, adopt, options, plist, to_node
from rp_engine.term.walk import subterms
from rp_engine.wire.oracle import Line, Oracle, Runtime
from rp_engine.wire.reader import Arriving, FrameReader
from rp_engine.wire.writer import FrameWriter

# Side conditions learned too late for one pass are used in the next.
MAX_PASSES = 3
# Up to so many terms, a case split is quick whatever comes of it.
SMALL_REMAINDER = 100


def report_frame(status: str, report: list[Line], terms: Terms, **more: object) -> memoryview:
    message = [keyword("done"), *plist(status=keyword(status), report=report, **more)]
    return FrameWriter(terms, MEMO_IFF).finish_frame(to_node(terms, message))


def _rule_kind(rule: Rule) -> int | Symbol:
    """Its position among the rules of its formula, if it has one."""
    if rule.theorem is not None:
        return rule.theorem.position
    return keyword("opener-error" if isinstance(rule.action, OpenerError) else "meta-function")


class Question(NamedTuple):
    source: Terms
    # Constants of `source`.
    options: dict[str, Node]
    goal: Arriving
    # What a finisher keeps from one attempt to the next.
    memory: dict[object, object]


class Plan(NamedTuple):
    """A strategy, and what the attempts before have taught. See `Settings`."""

    strategy: Strategy
    hoisting: bool
    restrained: frozenset[Symbol]
    forcing: bool
    steps_spent: int


class Ending(Enum):
    # There is nothing more to try: the goal is proved, or is false.
    SETTLED = auto()
    UNPROVED = auto()
    # A limit, or an opener error.
    STOPPED = auto()
    LOOPED = auto()
    # It was given up for a strategy that suits the job better.
    ABANDONED = auto()


# An attempt of a higher rank has got further than any of a lower.
RANKS = {
    Ending.SETTLED: 3, Ending.UNPROVED: 2, Ending.STOPPED: 1, Ending.LOOPED: 1, Ending.ABANDONED: 0,
}  # fmt: skip


class Attempt:
    def __init__(
        self, theory: Theory, selection: Selection, question: Question, runtime: Runtime, plan: Plan
    ) -> None:
        self.phase_started = time.perf_counter()
        self.timings: dict[str, int] = {}
        self.plan = plan
        self.reasoner: Reasoner | None = None
        self.terms = terms = theory.fresh_table()
        self.selection = selection
        self._read(question)
        self.may_force = self.want != keyword("term") and self._option("unforced") == NIL
        self.settings = settings = self._settings()
        self.oracle = Oracle(terms, runtime)
        self.actions = Actions(theory, runtime, settings, self.goal)
        self.rewriter = rewriter = Rewriter(terms, theory, settings, self.oracle, self.actions)
        if plan.strategy.reasoning:
            self.reasoner = Reasoner(rewriter, theory, selection, settings, self.goal)
        self.steps = rewriter.steps
        self.finishing = self._finishing()
        # Values of the goal's variables for which what remains is false.
        self.candidate: dict[Node, Node] = {}
        self.explainer = Explainer(rewriter, theory, selection, settings)
        # The case split has left the goal to a strategy that follows branches.
        self.postponed = False
        self.refuted = False
        self.open_case = OpenCase([], [])
        # The next request will ask for a proof of this one's result.
        self.has_sequel = self._option("sequel") != NIL
        self.premise: Premise | None = None
        self.ending = Ending.ABANDONED
        self.record = AttemptRecord(plan.strategy.name)
        # From the goal to what it has become.
        self.step = NO_STEP
        self.vacuous = False
        # The rules keep the counts of one attempt only, so what needs those is worded at once.
        self.notes: list[Line] = []
        self.obstacle: list[Line] = []
        self._end_phase("read")

    def __del__(self) -> None:
        if self.reasoner is not None:
            self.reasoner.release()

    def _read(self, question: Question) -> None:
        self.question = question
        reader = FrameReader(self.terms, question.goal.words(), question.goal)
        reader.read_object()  # The options that count for the goal's hash.
        self.goal = reader.read()
        self.let_words = reader.let_words
        self.want = self.terms.value(self._option("want"))

    def run_sequel(self, question: Question) -> None:
        """Proves another goal under the same rules, with all the normal forms found so far."""
        self.phase_started, self.has_sequel = time.perf_counter(), False
        self.steps.forget_labels()
        self.resume()
        self._read(question)
        self.actions.goal = self.goal
        self.settings.why, self.settings.profile = NO_NODE, False
        self._end_phase("read")
        self.run()

    def resume(self) -> None:
        """Lets it talk to ACL2 again, after another attempt or request has."""
        self.terms.forget_labels()
        self.oracle.start_afresh()

    def _option(self, name: str, default: Node = NIL) -> Node:
        given = self.question.options.get(name)
        return default if given is None else adopt(self.terms, self.question.source, given, {})

    def _terms_of(self, name: str) -> list[Node]:
        return [read_term(self.terms, form) for form in self.terms.items(self._option(name))]

    def _settings(self) -> Settings:
        terms, plan = self.terms, self.plan
        effort = terms.value(self._option("effort"))
        effort = effort if isinstance(effort, int | Fraction) else 1
        settings = Settings(
            plan.strategy,
            step_limit=math.ceil(effort * (BASE_STEP_LIMIT + STEPS_PER_NODE * terms.node_count)),
            steps_spent=plan.steps_spent,
            fast_alists=terms.atom(keyword("fast-alists"))
            not in terms.items(self._option("without")),
            forcing=self.may_force and plan.forcing,
            profile=self._option("profile") != NIL,
            verbose=self._option("verbose") != NIL,
            why=NO_NODE if self._option("why") == NIL else self._option("why"),
            hoisting=plan.hoisting,
            effort=effort,
            in_theory=self.selection.in_theory,
            restrained=plan.restrained,
        )
        if isinstance(limit := terms.value(self._option("step-limit")), int):
            settings.step_limit = limit
        if isinstance(limit := terms.value(self._option("backchain-limit")), int):
            settings.backchain_limit = limit
        return settings

    def _finishing(self) -> Finishing | None:
        terms, settings = self.terms, self.settings
        if not isinstance(function := terms.value(self._option("finish")), str):
            return None
        wishes = options(terms, terms.items(self._option("finishing")))
        rules: dict[Node, list[Node]] = {}
        for head, *names in map(terms.items, terms.items(wishes["rules"])):
            rules.setdefault(head, []).extend(names)
        settings.unopened = frozenset(terms.items(wishes["unopened"]))
        closed = frozenset(terms.items(wishes["closed"]))
        settings.closed = closed if self.plan.strategy.is_direct else frozenset()
        plan = FinishingPlan(function, rules, {*rules, *closed}, self.question.memory)
        return Finishing(self.rewriter, self.actions, plan)

    def _end_phase(self, name: str) -> None:
        now = time.perf_counter()
        self.timings[name] = round(1e6 * (now - self.phase_started))
        self.phase_started = now

    def run(self) -> None:
        self.rewriter.reasoner = self.reasoner
        self.notes, self.obstacle = [], []
        try:
            self._run()
        except LoopError as error:
            self._stop(str(error))
        except OpenerFired as error:
            self.end(Ending.STOPPED, "met an opener error")
            self.obstacle = self.explainer.opener_error(error.name, error.node, str(error))
        finally:
            self.rewriter.reasoner = None
        if self.settings.profile:
            self.notes += rule_profile(self.rewriter.history.rules)

    def end(self, ending: Ending, outcome: str) -> None:
        self.ending, self.record.outcome = ending, outcome
        history = self.rewriter.history
        self.record.steps = self.rewriter.budget.steps_taken(history.tries)
        self.explainer.causes.applied = {rule.name for rule in history.rules if rule.successes}

    def _stop(self, cause: str) -> None:
        if self.rewriter.applier.watch.gave_up:
            self.end(Ending.ABANDONED, f"gave way: {cause}")
            return
        self.obstacle, self.record.limit = [[cause], *self.explainer.limit()], cause
        looped = self.rewriter.history.loop_length
        self.end(*(Ending.LOOPED, "looped") if looped else (Ending.STOPPED, "reached a limit"))

    def would_force(self) -> bool:
        """Whether a rule would have applied if its hypothesis had been forced."""
        failed = self.ending in (Ending.UNPROVED, Ending.STOPPED)
        return failed and self.may_force and self.rewriter.backchainer.would_force

    def passed_over_abbreviation(self) -> bool:
        if self.ending is Ending.SETTLED or not self.settings.in_theory:
            return False
        return passes_over_abbreviation(self.rewriter, self.goal)

    def got_further_than(self, other: "Attempt") -> bool:
        if self.ending is other.ending is Ending.UNPROVED:
            # Rules for what the finisher knows only make a remainder harder to recognise.
            if (
                other.plan.strategy.is_direct
                and other._unknown_functions <= self._unknown_functions
            ):
                return False
            return self._progress > other._progress
        return RANKS[self.ending] > RANKS[other.ending]

    @cached_property
    def _unknown_functions(self) -> set[object]:
        """Those of the remainder that the finisher cannot see into."""
        terms, known = self.terms, self.finishing.plan.known if self.finishing else set()
        heads = set(map(terms.head, subterms(terms, [self.steps.result(self.goal, self.step)])))
        return {terms.value(head) for head in heads - known if head > 0}

    @cached_property
    def _progress(self) -> tuple[int, ...]:
        """How deep it could backchain, how many of the goal's terms are gone, and its means."""
        result, strategy = self.steps.result(self.goal, self.step), self.plan.strategy
        gone = set(subterms(self.terms, [self.goal])).difference(subterms(self.terms, [result]))
        depth, spreads = strategy.hypothesis_depth, strategy.growth is not Growth.OFF
        return depth, len(gone), strategy.reasoning, spreads, self.plan.forcing

    def reply(self, cut_short: list[Line], ladder: list[Line]) -> memoryview:
        """`cut_short` names a limit that a later attempt reached. `ladder` is for the profile."""
        if self.want == keyword("rules"):
            return self._list_rules()
        notes = (ladder if self.settings.profile else []) + self.notes
        if self.obstacle:
            return report_frame("error", self.obstacle + notes, self.terms)
        result = self.steps.result(self.goal, self.step)
        if not self._succeeds(result):
            return self._failure(result, cut_short + notes)
        if self.vacuous and self._option("vacuity-check") != NIL:
            line: Line = ["The hypotheses contradict each other, which :VACUITY-CHECK forbids."]
            return report_frame("error", [line], self.terms)
        if self.vacuous:
            self.oracle.progress("warning: the hypotheses contradict each other")
        return self._finish(self.step, notes)

    def _failure(self, result: Node, notes: list[Line]) -> memoryview:
        terms = self.terms
        if self.candidate:
            pairs = [(Stored(terms.argument(x, 0)), Stored(y)) for x, y in self.candidate.items()]
            candidate = [Dotted([name], value) for name, value in pairs]
            return report_frame("unproved", notes, terms, candidate=candidate)
        findings = self.finishing.findings(self.explainer.display) if self.finishing else []
        known = self.finishing.plan.known if self.finishing else set()
        report = self.explainer.remainder(result, self.open_case, findings, known) + notes
        heads = dict.fromkeys(map(terms.head, subterms(terms, [result, self.goal])))
        functions = [Stored(head) for head in heads if head > 0]
        return report_frame("unproved", report, terms, functions=functions)

    def _succeeds(self, result: Node) -> bool:
        if self.want == keyword("term") or (self._option("continue") != NIL and not self.candidate):
            return True
        return self.terms.is_true(result)

    def _list_rules(self) -> memoryview:
        """The goal is a function's quoted name."""
        found = self.rewriter.function(self.terms.call(self.goal, []))
        listed = [
            [Stored(rule.name), outside_in, _rule_kind(rule)]
            for outside_in, rules in ((True, found.outer_rules), (False, found.rules))
            for rule in rules
            if not rule.expands_left
        ]
        message = [keyword("done"), *plist(status=keyword("listed"), rules=listed)]
        return FrameWriter(self.terms, MEMO_IFF).finish_frame(to_node(self.terms, message))

    def _run(self) -> None:
        if self.want == keyword("rules"):
            self.end(Ending.SETTLED, "listed")
            return
        for hint in self.terms.items(self._option("expand")):
            Expander(self.rewriter, hint).install()
        proving = self.want != keyword("term")
        self.step = self._prove() if proving else self._simplify()
        result = self.steps.result(self.goal, self.step)
        self._end_phase("rewrite")
        if self.settings.why:
            self.notes += self.explainer.why(self.settings.why, result)
        if proving and self._succeeds(result) and self._option("vacuity-check", T) != NIL:
            self.vacuous = self._is_vacuous()
        if not proving or self.terms.is_true(result):
            self.end(Ending.SETTLED, "proved" if proving else "simplified")
        elif result == NIL and self._option("continue") == NIL:
            self.end(Ending.SETTLED, "found the goal false")
        elif self.candidate:
            self.end(Ending.SETTLED, "found a counterexample")
        else:
            self.end(Ending.UNPROVED, "not proved")
            # The later strategies would multiply its terms out until the step limit.
            if self.plan.strategy.growth is Growth.OFF and self.explainer.is_plainly_false(result):
                self.end(Ending.SETTLED, "false on random values")

    def _is_vacuous(self) -> bool:
        """Unless it is asked for, this does little more than the proof has done already."""
        rewriter, terms = self.rewriter, self.terms
        if terms.head(self.goal) != IMPLIES:
            return False
        written = terms.argument(self.goal, 0)
        step = rewriter.rewrite(written, True, ALL_NEW)
        hypothesis = self.steps.result(written, step)
        if terms.is_constant(hypothesis):
            return hypothesis == NIL
        is_asked = self._option("vacuity-check") != NIL
        if self.finishing and (self.finishing.met_absurdity or is_asked):
            if self.finishing.refutes(hypothesis):
                return True
        if self.reasoner is not None and (self.refuted or is_asked):
            return Refuter(self.reasoner).close(hypothesis, False) != NO_STEP
        absurdity = rewriter.enter(hypothesis, True, step)
        rewriter.context.leave()
        return absurdity != NO_STEP

    def _finish(self, step: StepId, notes: list[Line]) -> memoryview:
        result = self.steps.result(self.goal, step)
        if notes:
            self.oracle.say(notes)
        if self.want == keyword("term"):
            if self._option("lets") != NIL:
                shared = let_form(self.terms, result, 1)[0]
                return self._success("rewritten", step, let_term=Stored(shared))
            form = self.rewriter.evaluator.quoted(result)
            return self._success("rewritten", step, term=Stored(form))
        if not self.terms.is_true(result):
            remainder = self.rewriter.connectives.defer(
                result, self.terms.atom(keyword("remainder"))
            )
            step = self.steps.chain(step, remainder, True)
        return self._success("proved", self.steps.settle(step))

    def _prove(self) -> StepId:
        step = NO_STEP
        if self.premise is not None:
            self.premise.discharge(self.goal)
        for case in reversed(self._terms_of("cases")):
            split = self.rewriter.connectives.split(self.steps.result(self.goal, step), case)
            step = self.steps.chain(step, split, True)
        if self.reasoner is not None and self.plan.strategy.abbreviates:
            goal, citer = self.steps.result(self.goal, step), self.reasoner.lemmas.citer
            step = self.steps.chain(step, expand_abbreviations(self.rewriter, citer, goal), True)
        step = self._normalize(step, True)
        if self.finishing:
            step = self.steps.chain(step, self._finished(self.finishing, step), True)
        result, growth = self.steps.result(self.goal, step), self.plan.strategy.growth
        if self.terms.is_constant(result) or growth is Growth.OFF:
            return step
        if self.candidate or self.plan.strategy.is_direct:
            return step
        if self.reasoner is not None:
            refuter = Refuter(self.reasoner)
            closing = refuter.close(result)
            self.open_case = refuter.open_case
            self.refuted = closing != NO_STEP
            if self.rewriter.budget.stopped is not None and not closing:
                raise LoopError(self.rewriter.budget.stopped)
            return self.steps.chain(step, closing, True)
        self.postponed = growth is Growth.WATCHED and self._has_open_branches(result)
        closing = NO_STEP if self.postponed else CaseSplitter(self.rewriter).close(result)
        return self.steps.chain(step, closing, True)

    def _finished(self, finishing: Finishing, step: StepId) -> StepId:
        remainder = self.steps.result(self.goal, step)
        closing = NO_STEP if self.terms.is_constant(remainder) else finishing.close(remainder)
        for values in finishing.suspects():
            if found := self.explainer.counterexample(remainder, values):
                variables = [n for n in subterms(self.terms, [self.goal]) if self._is_variable(n)]
                self.candidate = {variable: found.get(variable, NIL) for variable in variables}
                break
        return closing

    def _is_variable(self, node: Node) -> bool:
        return self.terms.head(node) == VARIABLE

    def _has_open_branches(self, root: Node) -> bool:
        """Whether a large term chooses between constants, as a program counter does."""
        terms = self.terms
        nodes = subterms(terms, [root])
        branches = (terms.arguments(node)[1:] for node in nodes if terms.head(node) == IF_)
        return len(nodes) > SMALL_REMAINDER and any(
            all(terms.is_constant(side) and side not in (T, NIL) for side in sides)
            for sides in branches
        )

    def _simplify(self) -> StepId:
        hypotheses = self._terms_of("hyps")
        if hypotheses and self.has_sequel:
            self.premise, hypotheses = Premise(self.rewriter, hypotheses), []
        for hypothesis in hypotheses:
            step = self.rewriter.normalize(hypothesis, True)
            self.rewriter.enter(self.steps.result(hypothesis, step), True, step)
        return self._normalize(NO_STEP, False)

    def _normalize(self, step: StepId, iff: bool) -> StepId:
        context = self.rewriter.context
        for _ in range(MAX_PASSES):
            context.learned_late = False
            more = self.rewriter.normalize(self.steps.result(self.goal, step), iff)
            step = self.steps.chain(step, more, iff)
            if not context.learned_late or self.terms.is_constant(
                self.steps.result(self.goal, step)
            ):
                break
            context.forget_all()
        return step

    def _success(self, status: str, step: StepId, **more: object) -> memoryview:
        rewriter = self.rewriter
        # Memory is at its peak while the certificate is written, and no attempt follows a success.
        self.question.goal.release()
        if not self.has_sequel:
            rewriter.context.release()
        certificate = Certificate(self.steps, step, rewriter.matcher.theorems, rewriter.alists.runs)
        executed = dict.fromkeys([*certificate.executed, *rewriter.instances.executed])
        if self.want == keyword("certificate"):
            certificate.write(self.goal, self.let_words)
        used = dict.fromkeys(theorem.name for theorem in certificate.theorems) | self.actions.used
        lemmas = dict.fromkeys(t.source for t in certificate.theorems if t.source != t.name)
        entries = plist(
            status=keyword(status),
            subgoals=[
                Dotted([Stored(form)], Stored(origin)) for form, origin in certificate.subgoals
            ],
            **({"lemmas": list(map(Stored, lemmas))} if lemmas else {}),
            used=list(map(Stored, used)),
            executed=list(map(Stored, executed)),
            **more,
        )
        frame = certificate.frame(to_node(self.terms, [keyword("done"), *entries]))
        self._end_phase("certificate")
        return frame
