"""The public interface for meta functions in Python. docs/meta-functions.md describes it.

Nothing here is trusted: each `Step` goes into the certificate and is checked with the rest.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from rp_engine.errors import EngineError
from rp_engine.proof.layout import NO_STEP, StepId
from rp_engine.rewriting.rewriter import Rewriter
from rp_engine.rules.compiler import Formula, compile_theorems
from rp_engine.rules.rule import Bindings, Theorem
from rp_engine.settings import Settings
from rp_engine.term.atoms import Character, Complex, Dotted, Symbol, acl2
from rp_engine.term.layout import HIDE, IF_, NIL, NOT, VARIABLE, Node, T
from rp_engine.term.table import Terms
from rp_engine.term.values import Stored, symbol_of, to_node, to_value

__all__ = ["Character", "Complex", "Dotted", "GiveUp", "Prover", "Result", "Step", "Symbol", "Term"]


class GiveUp(EngineError):
    """Raised by a meta function to fail the proof with its own message."""


class Term:
    """A term. Equal terms compare and hash equal in constant time."""

    __slots__ = ("_node", "_terms")

    def __init__(self, terms: Terms, node: Node) -> None:
        self._terms = terms
        self._node = node

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Term) and other._node == self._node

    def __hash__(self) -> int:
        return self._node

    @property
    def function(self) -> Symbol | None:
        head = self._terms.head(self._node)
        return symbol_of(self._terms, head) if head > 0 else None

    @property
    def arguments(self) -> list["Term"]:
        if self._terms.head(self._node) < 0:
            return []
        return [Term(self._terms, node) for node in self._terms.arguments(self._node)]

    @property
    def variable(self) -> Symbol | None:
        if self._terms.head(self._node) != VARIABLE:
            return None
        return symbol_of(self._terms, self._terms.argument(self._node, 0))

    @property
    def is_constant(self) -> bool:
        return self._terms.is_constant(self._node)

    @property
    def value(self) -> Any:
        if not self.is_constant:
            raise ValueError("only a constant has a value")
        return to_value(self._terms, self._node, {})


@dataclass(frozen=True)
class Step:
    """A proof that `left` equals `right`, or with `iff` that they have the same truth."""

    left: Term
    right: Term
    iff: bool
    _number: StepId


@dataclass(frozen=True)
class Result:
    term: Term
    proof: Step | None = None
    dont_rw: Any = None
    side_conditions: Sequence[Term | Step] = ()


class Prover:
    """A meta function's view of the proof, valid until the function returns."""

    def __init__(
        self,
        rewriter: Rewriter,
        settings: Settings,
        goal: Node,
        theorems: dict[Node, list[Theorem]],
        symbols: dict[str, Symbol],
    ) -> None:
        self._rewriter = rewriter
        self._settings = settings
        self._goal = goal
        self._terms = rewriter.terms
        self._steps = rewriter.steps
        self._theorems = theorems
        self._symbols = symbols
        self._folds: dict[Node, StepId] = {}

    def symbol(self, name: str | Symbol) -> Symbol:
        """The symbol that ACL2 reads for "name" or "package::name"."""
        if isinstance(name, Symbol):
            return name
        if name not in self._symbols:
            package, colon, short = name.upper().replace("::", ":").rpartition(":")
            package = package or ("KEYWORD" if colon else "ACL2")
            ask = self._rewriter.oracle.ask
            witness = ask("call", acl2("pkg-witness"), package)
            node = witness and ask(
                "call", acl2("intern-in-package-of-symbol"), short, Stored(witness)
            )
            if not node:
                raise EngineError(f"A meta function names the unknown package {package}.")
            self._symbols[name] = symbol_of(self._terms, node)
        return self._symbols[name]

    def constant(self, value: object) -> Term:
        return Term(self._terms, to_node(self._terms, value))

    def call(self, function: str | Symbol, *arguments: Term) -> Term:
        head = self._terms.atom(self.symbol(function))
        return Term(self._terms, self._terms.call(head, [term._node for term in arguments]))

    def goal(self) -> Term:
        """The whole conjecture, before any rewriting."""
        return Term(self._terms, self._goal)

    def assumptions(self, truth: bool = True) -> list[Term]:
        """The terms that are assumed to be true at this place, or false, oldest first."""
        facts = self._rewriter.context.assumed_terms(truth)
        return [Term(self._terms, node) for node in facts]

    def rewrite(self, term: Term, iff: bool = False) -> Step:
        return self._step(term._node, self._rewriter.normalize(term._node, iff))

    def evaluate(self, call: Term, value: Term | None = None) -> Step:
        """A call on constants. If its value is given, only the checker runs it."""
        evaluator = self._rewriter.evaluator
        if call.function is None or not evaluator.is_ground(call._node):
            raise ValueError("evaluate needs a call on constants")
        node = value._node if value else evaluator.value(call._node)
        if not node or not self._terms.is_constant(node):
            raise ValueError(f"this call of {call.function} has no value")
        return self._step(call._node, self._steps.evaluation(call._node, node))

    def folded(self, step: Step, *done: Term) -> Step:
        """Goes on to evaluate the calls on constants in its right side, outside those terms."""
        for term in done:
            self._folds.setdefault(term._node, NO_STEP)
        return self.chain(step, self._step(step.right._node, self._folded(step.right._node)))

    def _folded(self, node: Node) -> StepId:
        if node not in self._folds:
            is_call = self._terms.head(node) > 0 and self._terms.head(node) != HIDE
            self._folds[node] = self._fold(node) if is_call else NO_STEP
        return self._folds[node]

    def _fold(self, node: Node) -> StepId:
        terms, steps, evaluator = self._terms, self._steps, self._rewriter.evaluator
        arguments = terms.arguments(node)
        first = self._folded(arguments[0]) if arguments else NO_STEP
        if terms.head(node) == IF_ and terms.is_constant(test := steps.result(arguments[0], first)):
            step = steps.choose(node, test != NIL, steps.settle(first))
            return steps.chain(step, self._folded(steps.right(step)), False)
        step = steps.congruence_of(node, [self._folded(argument) for argument in arguments])
        node = steps.result(node, step)
        if evaluator.is_ground(node) and (value := evaluator.value(node)):
            return steps.chain(step, steps.evaluation(node, value), False)
        return step

    def cite(
        self,
        theorem: str | Symbol,
        bindings: dict[str, Term] | None = None,
        *,
        match: Term | None = None,
        given: Sequence[Step] = (),
    ) -> Step | None:
        """An instance of a theorem, or None if it does not match or a hypothesis fails."""
        parts = self._parts(theorem)
        for step in given:
            if step._number:
                self._learn(step)
        for rule in parts:
            if number := self._instance(rule, bindings or {}, match):
                return self._step(self._steps.left(number), number)
        return None

    def _parts(self, theorem: str | Symbol) -> list[Theorem]:
        name = self._terms.atom(self.symbol(theorem))
        if name not in self._theorems:
            rules = self._terms.items(self._rewriter.oracle.require("theorem", name))
            self._theorems[name] = compile_theorems(self._terms, Formula(name, self._terms, rules))
        return self._theorems[name]

    def _learn(self, step: Step) -> None:
        """From a true conjunction, its parts are learned too."""
        fact = self._steps.settle(step._number) if step.iff else step._number
        if self._terms.head(step.left._node) == IF_ and self._steps.right(fact) == T:
            self._rewriter.connectives.assume(fact, None)
        else:
            self._rewriter.context.learn(fact)

    def _instance(
        self,
        theorem: Theorem,
        given: dict[str, Term],
        match: Term | None,
        relieve: Callable[[Theorem, Bindings], bool] | None = None,
    ) -> StepId:
        matcher = self._rewriter.matcher
        bindings = matcher.open_bindings(theorem.slot_count)
        wanted = {name.upper(): term for name, term in given.items()}
        for variable, slot in theorem.slot_of.items() if given else ():
            if term := wanted.get(symbol_of(self._terms, variable).name):
                matcher.put(bindings, slot, term._node)
        step = NO_STEP
        if match is None or matcher.match(theorem.left, match._node, bindings):
            if (relieve or self._rewriter.relieve)(theorem, bindings):
                step = matcher.instance(theorem, bindings)
        matcher.close_bindings(bindings)
        if step and match:
            aligned = self._rewriter.evaluator.align(match._node, self._steps.left(step))
            step = self._steps.chain(aligned, step, theorem.iff)
        return step

    def congruence(self, call: Term, steps: Sequence[Step | None]) -> Step:
        """Replaces each argument by the right side of its step. None keeps the argument."""
        arguments = call.arguments
        if len(steps) != len(arguments) or call.function is None:
            raise ValueError("congruence needs a call, and a step or None for each argument")
        needs_equal = self._terms.head(call._node) != NOT
        pairs = zip(steps, arguments, strict=True)
        if any(step and (step.left != old or step.iff and needs_equal) for step, old in pairs):
            raise ValueError("congruence needs EQUAL steps that start at the arguments")
        numbers = [step._number if step else NO_STEP for step in steps]
        return self._step(call._node, self._steps.congruence_of(call._node, numbers))

    def chain(self, first: Step, *others: Step) -> Step:
        for step in others:
            if step.left != first.right:
                raise ValueError("each step of a chain must start where the last one ended")
            number = self._steps.chain(first._number, step._number, first.iff or step.iff)
            first = self._step(first.left._node, number)
        return first

    def reverse(self, step: Step) -> Step:
        return self._step(step.right._node, self._steps.reverse(step._number))

    @property
    def effort(self) -> int | Fraction:
        """The hint's :EFFORT, by which a search should multiply its budgets."""
        return self._settings.effort

    @property
    def verbose(self) -> bool:
        return self._settings.verbose

    def check_limits(self) -> None:
        """Ends the proof if it is out of time or memory. A long search calls it now and then."""
        self._rewriter.oracle.runtime.check_health()

    def say(self, text: str) -> None:
        """Prints a line of progress in ACL2."""
        self._rewriter.oracle.progress(text)

    def _step(self, left: Node, number: StepId) -> Step:
        right = self._steps.result(left, number)
        iff = number != NO_STEP and self._steps.is_iff(number) and right != NIL
        return Step(Term(self._terms, left), Term(self._terms, right), iff, number)
