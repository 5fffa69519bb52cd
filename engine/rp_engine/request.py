"""One request from ACL2: rewrites its term and words the reply."""

import time
from dataclasses import replace

from rp_engine.actions import Actions, OpenerFired
from rp_engine.errors import LoopError
from rp_engine.proof.certificate import Certificate
from rp_engine.proof.layout import NO_STEP, StepId
from rp_engine.report.explain import Explainer
from rp_engine.rewriting.cases import CaseSplitter
from rp_engine.rewriting.rewriter import Rewriter
from rp_engine.rules.rule import OpenerError, Rule
from rp_engine.rules.theory import Selection, Theory
from rp_engine.settings import BASE_STEP_LIMIT, STEPS_PER_NODE, Settings
from rp_engine.term.atoms import Dotted, Symbol, keyword
from rp_engine.term.layout import MEMO_IFF, NIL, NO_NODE, Node
from rp_engine.term.sharing import let_form
from rp_engine.term.syntax import read_term
from rp_engine.term.table import Terms
from rp_engine.term.values import Stored, options, plist, to_node
from rp_engine.wire.oracle import Line, Oracle, Runtime
from rp_engine.wire.reader import FrameReader
from rp_engine.wire.writer import FrameWriter

# Side conditions learned too late for one pass are used in the next.
MAX_PASSES = 3


def report_frame(status: str, report: list[Line], terms: Terms) -> memoryview:
    message = [keyword("done"), *plist(status=keyword(status), report=report)]
    return FrameWriter(terms, MEMO_IFF).finish_frame(to_node(terms, message))


def _rule_kind(rule: Rule) -> int | Symbol:
    """Its position among the rules of its formula, if it has one."""
    if rule.theorem is not None:
        return rule.theorem.position
    return keyword("opener-error" if isinstance(rule.action, OpenerError) else "meta-function")


class Request:
    def __init__(
        self,
        theory: Theory,
        selection: Selection,
        frame: memoryview,
        runtime: Runtime,
        frugal: bool,
    ) -> None:
        self.phase_started = time.perf_counter()
        self.timings: dict[str, int] = {}
        self.terms = terms = Terms(theory.terms)
        self.reader = FrameReader(terms, frame)
        self.options = options(terms, terms.items(terms.items(self.reader.read_object())[3]))
        self.goal = self.reader.read()
        self.want = terms.value(self._option("want"))
        self.settings = replace(self._settings(), frugal=frugal)
        self.oracle = Oracle(terms, runtime)
        self.actions = Actions(theory, runtime)
        self.rewriter = Rewriter(terms, theory, self.settings, self.oracle, self.actions)
        self.steps = self.rewriter.steps
        self.explainer = Explainer(self.rewriter, theory, selection)
        self._end_phase("read")

    def _option(self, name: str) -> Node:
        return self.options.get(name, NIL)

    def _terms_of(self, name: str) -> list[Node]:
        return [read_term(self.terms, form) for form in self.terms.items(self._option(name))]

    def _settings(self) -> Settings:
        terms = self.terms
        settings = Settings(
            step_limit=BASE_STEP_LIMIT + STEPS_PER_NODE * terms.node_count,
            fast_alists=terms.atom(keyword("fast-alists"))
            not in terms.items(self._option("without")),
            forcing=self.want != keyword("term"),
            profile=self._option("profile") != NIL,
            why=NO_NODE if self._option("why") == NIL else self._option("why"),
        )
        if isinstance(limit := terms.value(self._option("step-limit")), int):
            settings.step_limit = limit
        if isinstance(limit := terms.value(self._option("backchain-limit")), int):
            settings.backchain_limit = limit
        return settings

    def _end_phase(self, name: str) -> None:
        now = time.perf_counter()
        self.timings[name] = round(1e6 * (now - self.phase_started))
        self.phase_started = now

    def reply(self) -> memoryview:
        try:
            return self._reply()
        except LoopError as error:
            return report_frame("error", [[str(error)], *self.explainer.loop()], self.terms)
        except OpenerFired as error:
            report = self.explainer.opener_error(error.name, error.node, str(error))
            return report_frame("error", report, self.terms)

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

    def _reply(self) -> memoryview:
        if self.want == keyword("rules"):
            return self._list_rules()
        proving = self.want != keyword("term")
        step = self._prove() if proving else self._simplify()
        result = self.steps.result(self.goal, step)
        self._end_phase("rewrite")
        notes = self.explainer.why(self.settings.why, result) if self.settings.why else []
        notes += self.explainer.profile() if self.settings.profile else []
        if proving and not self.terms.is_true(result) and self._option("continue") == NIL:
            return report_frame("unproved", self.explainer.remainder(result) + notes, self.terms)
        if notes:
            self.oracle.say(notes)
        if not proving:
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
        for case in reversed(self._terms_of("cases")):
            split = self.rewriter.connectives.split(self.steps.result(self.goal, step), case)
            step = self.steps.chain(step, split, True)
        step = self._normalize(step, True)
        result = self.steps.result(self.goal, step)
        if self.terms.is_constant(result):
            return step
        return self.steps.chain(step, CaseSplitter(self.rewriter).close(result), True)

    def _simplify(self) -> StepId:
        for hypothesis in self._terms_of("hyps"):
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
        certificate = Certificate(
            self.steps, step, self.rewriter.matcher.theorems, self.rewriter.alists.runs
        )
        if self.want == keyword("certificate"):
            certificate.write(self.goal, self.reader.let_words)
        used = dict.fromkeys(theorem.name for theorem in certificate.theorems) | self.actions.used
        entries = plist(
            status=keyword(status),
            subgoals=[
                Dotted([Stored(form)], Stored(origin)) for form, origin in certificate.subgoals
            ],
            used=list(map(Stored, used)),
            executed=list(map(Stored, certificate.executed)),
            **more,
        )
        frame = certificate.frame(to_node(self.terms, [keyword("done"), *entries]))
        self._end_phase("certificate")
        self.oracle.ask("timings", *plist(**self.timings))
        return frame
