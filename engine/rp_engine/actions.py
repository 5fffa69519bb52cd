"""Runs what is tried like a rule but is no theorem: meta functions and opener errors."""

import traceback
from collections.abc import Callable
from typing import Any

from rp_engine.errors import EngineError, TooManyContexts
from rp_engine.layout import NIL, PAIR, SLOT
from rp_engine.meta import Prover, Result, Step, Term
from rp_engine.rewrite import Rewriter
from rp_engine.rule import Rule
from rp_engine.syntax import read_term
from rp_engine.theory import LispMeta, OpenerError, Theory
from rp_engine.values import Stored, to_node


class OpenerFired(EngineError):
    """A term that was meant to be opened has survived every rule."""

    def __init__(self, rule: Rule, node: int) -> None:
        super().__init__(rule.action.message)
        self.name = rule.name
        self.node = node


class Actions:
    def __init__(self, rewriter: Rewriter, theory: Theory) -> None:
        self.rewriter = rewriter
        self.terms = rewriter.terms
        self.theory = theory
        self.prover = Prover(rewriter, theory.lemmas)
        self.functions: dict[str, Callable[[Term, Prover], Any]] = {}
        self.used: dict[int, None] = {}

    def perform(self, rule: Rule, node: int, iff: bool) -> tuple[int, int]:
        """A step or 0, and the guard for its result."""
        if isinstance(rule.action, OpenerError):
            raise OpenerFired(rule, node)
        self.rewriter.oracle.tick(self.rewriter.applications)
        if isinstance(rule.action, LispMeta):
            step, dont_rw = self._run_lisp(rule, node)
        else:
            step, dont_rw = self._run_python(rule, node, iff)
        if not step:
            return 0, NIL
        self.used[rule.name] = None
        return step, self._guard(self.rewriter.steps.right(step), dont_rw, {})

    def _run_lisp(self, rule: Rule, node: int) -> tuple[int, int]:
        form = self.rewriter.evaluator.quoted(node)
        answer = self.rewriter.oracle.require("meta", rule.name, Stored(form))
        new = (
            node
            if self.terms.car(answer) == form
            else read_term(self.terms, self.terms.car(answer))
        )
        if new == node:
            return 0, NIL
        return self.rewriter.logic.defer_equation(node, new, rule.name), self.terms.cdr(answer)

    def _run_python(self, rule: Rule, node: int, iff: bool) -> tuple[int, int]:
        name = rule.action.function
        if name not in self.functions:
            host = self.rewriter.oracle.host
            self.functions[name] = host.meta_function(name, self.theory.python_files)
        term = Term(self.terms, node)
        try:
            result = self.functions[name](term, self.prover)
            if isinstance(result, Term):
                result = Result(result)
            elif isinstance(result, Step):
                result = Result(result.right, result)
            if result is None or result.term == term:
                return 0, NIL
            return self._justify(rule, term, result, iff), to_node(self.terms, result.dont_rw)
        except (EngineError, TooManyContexts, MemoryError):
            raise
        except (Exception, SystemExit) as error:
            trace = "".join(traceback.format_exception(error, limit=-4))
            raise EngineError(f"The meta function {name} failed.\n{trace}") from error

    def _justify(self, rule: Rule, term: Term, result: Result, iff: bool) -> int:
        proof = result.proof
        if proof is None:
            step = self.rewriter.logic.defer_equation(term._node, result.term._node, rule.name)
        elif proof.left != term or proof.right != result.term:
            raise ValueError("its proof does not lead from its input to its result")
        elif proof.iff and not iff:
            return 0
        else:
            step = proof._number
        for condition in result.side_conditions:
            self._attach(rule, condition)
        return step

    def _attach(self, rule: Rule, condition: Term | Step) -> None:
        rewriter = self.rewriter
        if isinstance(condition, Step):
            node, fact = condition.left._node, condition._number
        else:
            node = condition._node
            fact = rewriter.normalize(node, True)
            if not self.terms.is_true(rewriter.steps.result(node, fact)):
                fact = rewriter.logic.defer(node, rule.name)
        if fact and self.terms.head(node) > 0:
            rewriter.context.learn(fact)
            for argument in self.terms.arguments(node):
                rewriter.context.attach(argument, node)

    def _guard(self, node: int, dont_rw: int, seen: dict[tuple[int, int], int]) -> int:
        """A dont-rw has the term's shape, and an atom other than NIL marks a finished part."""
        terms = self.terms
        if dont_rw == NIL or terms.head(node) < 0:
            return NIL
        if terms.head(dont_rw) != PAIR:
            return terms.unary(SLOT, 0)
        if (node, dont_rw) not in seen:
            parts = []
            rest = terms.cdr(dont_rw)
            for argument in terms.arguments(node):
                has_more = terms.head(rest) == PAIR
                parts.append(self._guard(argument, terms.car(rest) if has_more else rest, seen))
                rest = terms.cdr(rest) if has_more else rest
            seen[node, dont_rw] = terms.call(terms.head(node), parts)
        return seen[node, dont_rw]
