"""Runs what is tried like a rule but is no theorem: meta functions and opener errors."""

import traceback
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

from rp_engine.errors import EngineError, TooManyContexts
from rp_engine.meta import Prover, Result, Step, Term
from rp_engine.proof.layout import NO_STEP, StepId
from rp_engine.reasoning import questions
from rp_engine.rewriting.normalizer import ALL_NEW, Advance, DontRw
from rp_engine.rewriting.peer_terms import PeerTerms
from rp_engine.rewriting.rewriter import Rewriter
from rp_engine.rules.rule import ExpandHint, LispMeta, OpenerError, PythonMeta, Rule
from rp_engine.rules.theory import Theory
from rp_engine.settings import Settings
from rp_engine.term.atoms import Symbol
from rp_engine.term.layout import NIL, PAIR, SLOT, Node
from rp_engine.term.syntax import read_term
from rp_engine.term.table import Terms
from rp_engine.term.values import Stored, to_node
from rp_engine.wire.oracle import Runtime

# The conses of the largest term that a meta function of a theory is given.
MAX_TREE = 2000


class OpenerFired(EngineError):
    """A term that was meant to be opened has survived every rule."""

    def __init__(self, message: str, name: Node, node: Node) -> None:
        super().__init__(message)
        self.name = name
        self.node = node


class Actions:
    def __init__(self, theory: Theory, runtime: Runtime, settings: Settings, goal: Node) -> None:
        self.settings = settings
        self.goal = goal
        self.python_files = theory.python_files
        self.runtime = runtime
        self.functions: dict[str, Callable[[Term, Prover], Any]] = {}
        # What meta functions have asked ACL2 for in this proof.
        self.theorems = dict(theory.lemmas)
        self.symbols: dict[str, Symbol] = {}
        # The names of those that changed a term, in order.
        self.used: dict[Node, None] = {}
        self.peer_terms: PeerTerms | None = None
        # The calls that each meta function in ACL2 has left alone. It sees no context.
        self.unchanged: set[tuple[Node, Node]] = set()

    def perform(self, rewriter: Rewriter, rule: Rule, node: Node, iff: bool) -> Advance:
        if isinstance(rule.action, OpenerError):
            raise OpenerFired(rule.action.message, rule.name, node)
        rewriter.budget.tick()
        if isinstance(rule.action, ExpandHint):
            return rule.action.apply(node, iff), ALL_NEW
        if isinstance(rule.action, PythonMeta):
            step, marks = self._run_python(rewriter, rule.name, rule.action.function, node, iff)
        elif isinstance(rule.action, LispMeta) and rule.action.peer:
            self.peer_terms = self.peer_terms or PeerTerms(rewriter)
            step, marks = self.peer_terms.run(rule.name, node)
        else:
            assert isinstance(rule.action, LispMeta)
            if (rule.name, node) in self.unchanged:
                return NO_STEP, ALL_NEW
            step, marks = _run_lisp(rewriter, rule.action, node)
            if not step:
                self.unchanged.add((rule.name, node))
        if not step:
            return NO_STEP, ALL_NEW
        self.used[rule.name] = None
        return step, _dont_rw(rewriter.terms, rewriter.steps.right(step), marks, {})

    def answer(self, rewriter: Rewriter, call: Node) -> Node:
        return questions.answer(rewriter, call)

    @contextmanager
    def running(self, function: str, *expected: type[Exception]) -> Iterator[Callable[..., Any]]:
        """The Python function of that name. Any exception but those ends the request."""
        if function not in self.functions:
            self.functions[function] = self.runtime.meta_function(function, self.python_files)
        try:
            yield self.functions[function]
        except (Exception, SystemExit) as error:
            if isinstance(error, (EngineError, TooManyContexts, MemoryError, *expected)):
                raise
            trace = "".join(traceback.format_exception(error, limit=-4))
            raise EngineError(f"The meta function {function} failed.\n{trace}") from error

    def _run_python(
        self, rewriter: Rewriter, name: Node, function: str, node: Node, iff: bool
    ) -> tuple[StepId, Node]:
        term = Term(rewriter.terms, node)
        with self.running(function) as run:
            result = run(
                term, Prover(rewriter, self.settings, self.goal, self.theorems, self.symbols)
            )
            if isinstance(result, Term):
                result = Result(result)
            elif isinstance(result, Step):
                result = Result(result.right, result)
            if result is None or result.term == term:
                return NO_STEP, NIL
            step = _justify(rewriter, name, term, result, iff)
            return step, to_node(rewriter.terms, result.dont_rw)


def _run_lisp(rewriter: Rewriter, meta: LispMeta, node: Node) -> tuple[StepId, Node]:
    terms, evaluator = rewriter.terms, rewriter.evaluator
    form = evaluator.quoted(node)
    if meta.small_only and evaluator.sizes.tree_size(form) > MAX_TREE:
        return NO_STEP, NIL
    answer = rewriter.oracle.require("meta", meta.name, Stored(form))
    if answer == NIL:  # It ended in an error, which ACL2 has reported.
        return NO_STEP, NIL
    new = read_term(terms, terms.car(answer), evaluator.quotations)
    if new == node:
        return NO_STEP, NIL
    return rewriter.connectives.defer_equation(node, new, meta.name), terms.cdr(answer)


def _justify(rewriter: Rewriter, name: Node, term: Term, result: Result, iff: bool) -> StepId:
    proof = result.proof
    if proof is None:
        step = rewriter.connectives.defer_equation(term._node, result.term._node, name)
    elif proof.left != term or proof.right != result.term:
        raise ValueError("its proof does not lead from its input to its result")
    elif proof.iff and not iff:
        return NO_STEP
    else:
        step = proof._number
    for condition in result.side_conditions:
        _attach(rewriter, name, condition)
    return step


def _attach(rewriter: Rewriter, name: Node, condition: Term | Step) -> None:
    terms = rewriter.terms
    if isinstance(condition, Step):
        node, fact = condition.left._node, condition._number
    else:
        node = condition._node
        fact = rewriter.normalize(node, True)
        if not terms.is_true(rewriter.steps.result(node, fact)):
            fact = rewriter.connectives.defer(node, name)
    if fact and terms.head(node) > 0:
        rewriter.context.learn(fact)
        for argument in terms.arguments(node):
            rewriter.context.attach(argument, node)


def _dont_rw(
    terms: Terms, node: Node, marks: Node, seen: dict[tuple[Node, Node], DontRw]
) -> DontRw:
    """`marks` is a list of the term's shape, in which an atom other than NIL means done."""
    if marks == NIL or terms.head(node) < 0:
        return ALL_NEW
    if terms.head(marks) != PAIR:
        return terms.unary(SLOT, 0)
    if (node, marks) not in seen:
        parts = []
        rest = terms.cdr(marks)
        for argument in terms.arguments(node):
            has_more = terms.head(rest) == PAIR
            parts.append(_dont_rw(terms, argument, terms.car(rest) if has_more else rest, seen))
            rest = terms.cdr(rest) if has_more else rest
        seen[node, marks] = terms.call(terms.head(node), parts)
    return seen[node, marks]
