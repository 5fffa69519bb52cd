"""One try at a request, with one strategy: rewrites its term and words the reply."""

import time
from dataclasses import replace
from enum import Enum, auto
from typing import NamedTuple

from rp_engine.actions import Actions, OpenerFired
from rp_engine.errors import LoopError
from rp_engine.proof.certificate import Certificate
from rp_engine.proof.layout import NO_STEP, StepId
from rp_engine.reasoning.reasoner import Reasoner
from rp_engine.reasoning.refutation import Refuter
from rp_engine.report.explain import Explainer
from rp_engine.rewriting.cases import CaseSplitter
from rp_engine.rewriting.expansion import Expander
from rp_engine.rewriting.normalizer import ALL_NEW
from rp_engine.rewriting.premise import Premise
from rp_engine.rewriting.rewriter import Rewriter
from rp_engine.rules.rule import OpenerError, Rule
from rp_engine.rules.selection import Selection
from rp_engine.rules.theory import Theory
from rp_engine.settings import ANY_DEPTH, BASE_STEP_LIMIT, STEPS_PER_NODE, Settings
from rp_engine.term.atoms import Dotted, Symbol, keyword
from rp_engine.term.layout import IF_, IMPLIES, MEMO_IFF, NIL, NO_NODE, Node, T
from rp_engine.term.sharing import let_form
from rp_engine.term.syntax import read_term
from rp_engine.term.table import Terms
from rp_engine.term.values import Stored, adopt, plist, symbol_of, to_node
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


class Strategy(NamedTuple):
    """See `Settings` and `Selection`."""

    reasoning: bool = False
    watching: bool = False
    impatient: bool = False
    restrained: frozenset[Symbol] | None = frozenset()
    hypothesis_depth: int = ANY_DEPTH
    forcing: bool = True
    literal: bool = False
    frugal: bool = False
    # With `:continue`, what remains goes to ACL2.
    last: bool = False


class Ending(Enum):
    # There is nothing more to try: the goal is proved, or is false.
    SETTLED = auto()
    UNPROVED = auto()
    # A limit, or an opener error.
    STOPPED = auto()
    LOOPED = auto()
    # It was given up for a strategy that suits the job better.
    ABANDONED = auto()


class Finding(NamedTuple):
    ending: Ending
    reply: memoryview
    # The function whose sum or chain of writes grew too long.
    overgrown: Symbol | None = None
    # Backchaining, or rules that did not apply, took most of the time.
    costly: bool = False
    # A rule would have applied if its hypothesis had been forced.
    would_force: bool = False


class Attempt:
    def __init__(
        self,
        theory: Theory,
        selection: Selection,
        question: Question,
        runtime: Runtime,
        strategy: Strategy,
    ) -> None:
        self.phase_started = time.perf_counter()
        self.timings: dict[str, int] = {}
        self.strategy = strategy
        self.reasoner: Reasoner | None = None
        self.terms = terms = Terms(theory.terms)
        self.selection = selection
        self._read(question)
        self.may_force = self.want != keyword("term") and self._option("unforced") == NIL
        self.settings = settings = replace(
            self._settings(),
            reasoning=strategy.reasoning,
            watching=strategy.watching,
            impatient=strategy.impatient,
            restrained=strategy.restrained,
            hypothesis_depth=strategy.hypothesis_depth,
            frugal=strategy.frugal,
            in_theory=selection.in_theory,
        )
        self.oracle = Oracle(terms, runtime)
        self.actions = Actions(theory, runtime, self.goal)
        self.rewriter = rewriter = Rewriter(terms, theory, settings, self.oracle, self.actions)
        if strategy.reasoning:
            self.reasoner = Reasoner(rewriter, theory, selection, settings, self.goal)
        self.steps = rewriter.steps
        self.explainer = Explainer(rewriter, theory, selection)
        # The case split has left the goal to a strategy that follows branches.
        self.postponed = False
        self.refuted = False
        self.open_case: list[Node] = []
        # The next request will ask for a proof of this one's result.
        self.has_sequel = self._option("sequel") != NIL
        self.settled = False
        self.premise: Premise | None = None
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

    def run_sequel(self, question: Question) -> Finding:
        """Proves another goal under the same rules, with all the normal forms found so far."""
        self.phase_started, self.has_sequel = time.perf_counter(), False
        self.terms.forget_labels()
        self.steps.forget_labels()
        self.oracle.start_afresh()
        self._read(question)
        self.actions.goal = self.goal
        self.settings.why, self.settings.profile = NO_NODE, False
        self._end_phase("read")
        return self.run()

    def _option(self, name: str, default: Node = NIL) -> Node:
        given = self.question.options.get(name)
        return default if given is None else adopt(self.terms, self.question.source, given, {})

    def _terms_of(self, name: str) -> list[Node]:
        return [read_term(self.terms, form) for form in self.terms.items(self._option(name))]

    def _settings(self) -> Settings:
        terms = self.terms
        settings = Settings(
            step_limit=BASE_STEP_LIMIT + STEPS_PER_NODE * terms.node_count,
            fast_alists=terms.atom(keyword("fast-alists"))
            not in terms.items(self._option("without")),
            forcing=self.may_force and self.strategy.forcing,
            profile=self._option("profile") != NIL,
            why=NO_NODE if self._option("why") == NIL else self._option("why"),
        )
        if isinstance(limit := terms.value(self._option("step-limit")), int):
            settings.step_limit = limit
        if isinstance(limit := terms.value(self._option("backchain-limit")), int):
            settings.backchain_limit = limit
        if isinstance(effort := terms.value(self._option("effort")), int):
            settings.effort = effort
        return settings

    def _end_phase(self, name: str) -> None:
        now = time.perf_counter()
        self.timings[name] = round(1e6 * (now - self.phase_started))
        self.phase_started = now

    def run(self) -> Finding:
        self.rewriter.reasoner = self.reasoner
        try:
            finding = self._run()
        except LoopError as error:
            finding = self._stopped(str(error))
        except OpenerFired as error:
            report = self.explainer.opener_error(error.name, error.node, str(error))
            finding = Finding(Ending.STOPPED, report_frame("error", report, self.terms))
        finally:
            self.rewriter.reasoner = None
        self.settled = finding.ending is Ending.SETTLED
        return finding._replace(
            would_force=self.may_force and self.rewriter.backchainer.would_force
        )

    def _stopped(self, cause: str) -> Finding:
        watch = self.rewriter.applier.watch
        reply = report_frame("error", [[cause], *self.explainer.limit()], self.terms)
        if watch.gave_up:
            overgrown = symbol_of(self.terms, watch.overgrown) if watch.overgrown else None
            return Finding(Ending.ABANDONED, reply, overgrown, watch.costly)
        return Finding(
            Ending.LOOPED if self.rewriter.history.loop_length else Ending.STOPPED, reply
        )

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

    def _run(self) -> Finding:
        if self.want == keyword("rules"):
            return Finding(Ending.SETTLED, self._list_rules())
        for hint in self.terms.items(self._option("expand")):
            Expander(self.rewriter, hint).install()
        proving = self.want != keyword("term")
        step = self._prove() if proving else self._simplify()
        result = self.steps.result(self.goal, step)
        self._end_phase("rewrite")
        notes = self.explainer.why(self.settings.why, result) if self.settings.why else []
        notes += self.explainer.profile() if self.settings.profile else []
        continues = self._option("continue") != NIL
        if proving and not self.terms.is_true(result) and not (continues and self.strategy.last):
            ending = Ending.SETTLED if result == NIL and not continues else Ending.UNPROVED
            report = self.explainer.remainder(result, self.open_case) + notes
            reply = report_frame("unproved", report, self.terms)
            return Finding(Ending.ABANDONED if self.postponed else ending, reply)
        if proving and self._option("vacuity-check", T) != NIL and self._is_vacuous():
            if self._option("vacuity-check") != NIL:
                report = [["The hypotheses contradict each other, which :VACUITY-CHECK forbids."]]
                return Finding(Ending.SETTLED, report_frame("error", report, self.terms))
            self.oracle.progress("warning: the hypotheses contradict each other")
        return Finding(Ending.SETTLED, self._finish(step, notes))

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
        if self.reasoner is not None and (self.refuted or self._option("vacuity-check") != NIL):
            return Refuter(self.reasoner).close(hypothesis, False) != NO_STEP
        absurdity = rewriter.enter(hypothesis, True, step)
        rewriter.context.leave()
        return absurdity != NO_STEP

    def _finish(self, step: StepId, notes: list[Line]) -> memoryview:
        result = self.steps.result(self.goal, step)
        if notes:
            self.oracle.say(notes)
        if self.want == keyword("term"):
            form = self.rewriter.evaluator.quoted(result)
            shared = let_form(self.terms, result, 1)[0] if self._option("lets") != NIL else NIL
            return self._success("rewritten", step, term=Stored(form), let_term=Stored(shared))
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
        step = self._normalize(step, True)
        result = self.steps.result(self.goal, step)
        if self.terms.is_constant(result) or self.strategy.restrained is None:
            return step
        if self.reasoner is not None:
            refuter = Refuter(self.reasoner)
            closing = refuter.close(result)
            self.open_case = refuter.open_case
            self.refuted = closing != NO_STEP
            if self.rewriter.budget.stopped is not None and not closing:
                raise LoopError(self.rewriter.budget.stopped)
            return self.steps.chain(step, closing, True)
        self.postponed = self.strategy.watching and self._has_open_branches(result)
        closing = NO_STEP if self.postponed else CaseSplitter(self.rewriter).close(result)
        return self.steps.chain(step, closing, True)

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
