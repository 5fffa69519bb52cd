"""Gives what rewriting has left of a goal to a finisher: a Python function that a request names.

The finisher gets one conclusion at a time, in the context of its hypotheses. Like a meta function,
it is not trusted. Nothing here is public.
"""

from collections.abc import Callable, Mapping, Sequence
from functools import partial
from typing import Any, NamedTuple

from rp_engine.actions import Actions
from rp_engine.budgets import FINISHED_CASES
from rp_engine.meta import Prover, Step, Term
from rp_engine.proof.layout import NO_STEP, StepId
from rp_engine.reasoning.reasoner import Reasoner
from rp_engine.report.display import Display
from rp_engine.rewriting.history import LIMITED, UNRELIEVED
from rp_engine.rewriting.normalizer import TOP_NEW
from rp_engine.rewriting.rewriter import Rewriter
from rp_engine.rules.compiler import has_plain_arguments, with_names
from rp_engine.rules.rule import Bindings, Theorem
from rp_engine.term.atoms import Symbol
from rp_engine.term.layout import IF_, NIL, NO_NODE, NOT, Node, T
from rp_engine.term.values import symbol_of
from rp_engine.term.walk import subterms
from rp_engine.wire.oracle import Line

TermLine = Sequence[str | Term]


class Unfinished(Exception):
    """The finisher has no proof. With those `values` of variables, the term may be false."""

    def __init__(
        self,
        lines: Sequence[TermLine],
        values: Mapping[Term, Term] | None = None,
        wants_context: bool = False,
        was_costly: bool = False,
    ) -> None:
        super().__init__()
        self.lines, self.values = lines, values
        self.wants_context = wants_context
        """It may do better on each branch of an IF."""
        self.was_costly = was_costly


class FinishingPlan(NamedTuple):
    function: str
    # The finisher's own rules, by the function that they rewrite.
    rules: dict[Node, list[Node]]
    known: set[Node]
    # What it wants to remember from one attempt to the next.
    memory: dict[Any, Any]


class FinishingView(Prover):
    """A meta function's view, and what a finisher needs beside."""

    def __init__(self, finishing: "Finishing") -> None:
        actions = finishing.actions
        super().__init__(
            finishing.rewriter, actions.settings, actions.goal, actions.theorems, actions.symbols
        )
        self._finishing = finishing
        self.memory = finishing.plan.memory

    def rules_for(self, call: Term) -> list[Symbol]:
        names = self._finishing.plan.rules.get(self._terms.head(call._node), [])
        return [symbol_of(self._terms, name) for name in names]

    def patterns(self, function: str) -> list[Term]:
        """The left sides of the rewriter's rules for it."""
        rules = self._rewriter.function(self.call(function)._node).rules
        found = [with_names(self._terms, r.theorem, r.pattern) for r in rules if r.theorem]
        return [Term(self._terms, node) for node in found]

    def limit(self, integer: Term, upper: bool) -> int | None:
        """The tightest constant bound that linear arithmetic finds."""
        if not isinstance(reasoner := self._rewriter.reasoner, Reasoner):
            return None
        node = reasoner.linear.limit(integer._node, upper)
        value = self._terms.value(node) if node else None
        return value if isinstance(value, int) else None

    def relieved(self, test: Term) -> Step:
        """Rewrites it as a hypothesis, whose arguments are in normal form."""
        node, terms = test._node, self._terms
        marks = terms.unary(NOT, TOP_NEW) if terms.head(node) == NOT else TOP_NEW
        return self._step(node, self._rewriter.rewrite(node, True, marks))

    def assume(self, fact: Step) -> None:
        """Adds a step to T to the assumptions, with its consequences."""
        self._rewriter.assume(self._steps.settle(fact._number), NO_STEP, False)

    def found_no_case(self) -> None:
        """Says that a proof needed only the hypotheses."""
        self._finishing.met_absurdity = True

    def unfold(
        self,
        theorem: str | Symbol,
        call: Term,
        prove: Callable[[Term], Step | None],
        bindings: dict[str, Term] | None = None,
    ) -> Step | None:
        """Rewrites once, and evaluates what has become constant. A recursion must be decided.

        `prove` gets the hypotheses that the rewriter cannot relieve.
        """
        self._rewriter.budget.tick()
        for argument in self._terms.arguments(call._node) if call.function else [call._node]:
            self._folds.setdefault(argument, NO_STEP)
        for part in self._parts(theorem):
            step = self._instance(part, bindings or {}, call, partial(self._relieve, prove))
            if step and self._ends(part, result := self._steps.right(step)):
                if step := self._steps.chain(step, self._folded(result), part.iff):
                    return self._step(call._node, step)
        return None

    def _relieve(
        self, prove: Callable[[Term], Step | None], theorem: Theorem, bindings: Bindings
    ) -> bool:
        rewriter, history, asked = self._rewriter, self._rewriter.history, set()
        while not rewriter.relieve(theorem, bindings):
            node, truth = history.instance, theorem.hypotheses[history.hypothesis].truth
            is_open = history.reason in (UNRELIEVED, LIMITED) and node not in asked
            if not is_open or self._terms.is_constant(history.result):
                return False
            asked.add(node)
            fact = prove(Term(self._terms, node if truth else self._terms.unary(NOT, node)))
            if fact is None:
                return False
            step = self._steps.settle(fact._number)
            if not truth:
                step = rewriter.connectives.cite("when-not-is-true", node, NO_NODE, step, NO_STEP)
            rewriter.context.learn(step)
        return True

    def _ends(self, theorem: Theorem, instance: Node) -> bool:
        terms = self._terms
        if terms.head(instance) != IF_ or not self._finishing.is_recursive(theorem):
            return True
        test = terms.argument(instance, 0)
        return terms.is_constant(self._steps.result(test, self._folded(test)))


class Finishing:
    def __init__(self, rewriter: Rewriter, actions: Actions, plan: FinishingPlan) -> None:
        self.rewriter, self.actions, self.plan = rewriter, actions, plan
        self.terms, self.steps = rewriter.terms, rewriter.steps
        self.failures: list[Unfinished] = []
        self.met_absurdity = False
        self._cases = 0
        self._recursive: dict[Theorem, bool] = {}

    def is_recursive(self, theorem: Theorem) -> bool:
        """Whether it is a definition that calls its own function."""
        if theorem not in self._recursive:
            terms = self.terms
            heads = map(terms.head, subterms(terms, [theorem.right]))
            is_plain = has_plain_arguments(terms, theorem.left) and not theorem.hypotheses
            self._recursive[theorem] = is_plain and terms.head(theorem.left) in heads
        return self._recursive[theorem]

    def close(self, node: Node) -> StepId:
        """From the term to what is left of it."""
        step = self._close(node, True)
        rest = step and self.rewriter.normalize(self.steps.right(step), True)
        return self.steps.chain(step, rest, True)

    def refutes(self, hypothesis: Node) -> bool:
        return self.terms.is_true(
            self.steps.result(NIL, self.close(self.terms.call(IF_, [hypothesis, NIL, T])))
        )

    def suspects(self) -> list[dict[Node, Node]]:
        """Values of variables that may make the remainder false."""
        found = (failure.values for failure in self.failures if failure.values is not None)
        return [{name._node: value._node for name, value in each.items()} for each in found]

    def findings(self, display: Display) -> list[Line]:
        """What the finisher said of its first failure."""
        return [
            [display.term(piece._node) if isinstance(piece, Term) else piece for piece in line]
            for failure in self.failures[:1]
            for line in failure.lines
        ]

    def _close(self, node: Node, whole: bool) -> StepId:
        terms = self.terms
        if terms.is_true(node) or any(failure.was_costly for failure in self.failures):
            return NO_STEP
        is_if = terms.head(node) == IF_
        if is_if and any(map(terms.is_true, terms.arguments(node)[1:])):
            return self._by_cases(node)
        is_conjunction = is_if and NIL in terms.arguments(node)[1:]
        if whole or not is_conjunction:
            try:
                return self._run(node)
            except Unfinished as failure:
                may_split = failure.wants_context and (is_if or terms.head(node) == NOT)
                if failure.was_costly or not (is_conjunction or may_split and self._may_split()):
                    self.failures.append(failure)
                    return NO_STEP
                if not is_conjunction:
                    return self._instead(failure, node)
        return self._conjuncts(node)

    def _conjuncts(self, node: Node) -> StepId:
        terms, steps, here = self.terms, self.steps, self.steps.context
        test, yes, no = terms.arguments(node)
        if no == NIL:
            first = self._close(test, False)
        elif steps.result(NIL, first := self._close(terms.unary(NOT, test), False)) == T:
            first = self.rewriter.connectives.cite(
                "when-not-is-true", test, NO_NODE, first, NO_STEP
            )
        else:
            first = NO_STEP
        rest = [NO_STEP if part == NIL else self._close(part, False) for part in (yes, no)]
        return steps.branches(node, True, first, here, rest[0], here, rest[1])

    def _may_split(self) -> bool:
        self._cases += 1
        return self._cases <= self.rewriter.budget.size(FINISHED_CASES)

    def _instead(self, failure: Unfinished, node: Node) -> StepId:
        """Splits on a test. If that does not help either, the first failure says more."""
        before, step = len(self.failures), NO_STEP
        if self.terms.head(node) == NOT:
            view = FinishingView(self)
            as_if = view.cite(
                "rpb::if-is-not", {"x": Term(self.terms, self.terms.argument(node, 0))}
            )
            step = self.steps.reverse(as_if._number if as_if else NO_STEP)
        step = self.steps.chain(step, self._by_cases(self.steps.result(node, step)), True)
        if len(self.failures) > before:
            self.failures.insert(before, failure)
        return step

    def _by_cases(self, node: Node) -> StepId:
        rewriter, (test, *branches) = self.rewriter, self.terms.arguments(node)
        cases = []
        for truth, branch in zip((True, False), branches, strict=True):
            if self.terms.is_true(branch):
                cases.append((self.steps.context, NO_STEP))
            elif absurdity := rewriter.enter(test, truth, NO_STEP):
                step = rewriter.connectives.from_absurdity(branch, absurdity)
                cases.append((self.steps.context, step))
                rewriter.context.leave()
            else:
                cases.append((self.steps.context, self._close(branch, True)))
                rewriter.context.leave()
        return self.steps.branches(node, True, NO_STEP, *cases[0], *cases[1])

    def _run(self, node: Node) -> StepId:
        with self.actions.running(self.plan.function, Unfinished) as function:
            step: Step = function(Term(self.terms, node), FinishingView(self))
        assert step.left._node == node and step.right._node == T
        return step._number
