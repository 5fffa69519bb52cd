"""Finishes a goal as ACL2 would a clause: assumes that it is false, and looks for an absurdity.

Each assumption is simplified under all the others, and then the search splits on a test.
"""

from typing import NamedTuple

from rp_engine.budgets import OPENINGS
from rp_engine.proof.layout import NO_STEP, StepId
from rp_engine.reasoning import masks
from rp_engine.reasoning.reasoner import Reasoner
from rp_engine.rewriting.cases import CaseSplitter
from rp_engine.rewriting.normalizer import ALL_NEW
from rp_engine.term.atoms import lisp
from rp_engine.term.layout import CAR, CONS, EQUAL, HIDE, IF_, NIL, NO_NODE, NOT, VARIABLE, Node, T
from rp_engine.term.walk import subterms

MAX_ROUNDS = 8
# In a case of more terms, what the assumptions share is rewritten once for all of them.
SMALL_CASE = 500
# Destructor elimination replaces X by (CONS (HIDE (CAR X)) (HIDE (CDR X))). Each round makes the
# new parts two calls taller, so this height allows three rounds.
MAX_ELIMINATED_HEIGHT = 6
# What one elimination counts for in the budget of the case split.
ELIMINATION_WORK = 2000


class OpenCase(NamedTuple):
    """A case that could not be closed: the splits that led to it, and all that is true in it."""

    tests: list[Node]
    facts: list[Node]


class Refuter:
    """Gives up at the first case that it cannot close, so failure costs one path."""

    def __init__(self, reasoner: Reasoner) -> None:
        self.reasoner = reasoner
        self.rewriter = rewriter = reasoner.rewriter
        self.terms = rewriter.terms
        self.steps = rewriter.steps
        self.context = rewriter.context
        self.splitter = CaseSplitter(rewriter)
        self.consp = self.terms.atom(lisp("consp"))
        self.destructors = (CAR, self.terms.atom(lisp("cdr")))
        # For the report, if there was a split.
        self.open_case = OpenCase([], [])
        self.tests: list[Node] = []
        # For an assumption, those that it was simplified from. They must not help to simplify it.
        self.ancestors: dict[StepId, tuple[StepId, ...]] = {}
        # Assumptions that followed from the others, which may in turn have followed from them.
        self.redundant: set[StepId] = set()
        # A large conclusion, or its first conjunct, until there is a new assumption to use on it.
        self.settled = NO_NODE

    def close(self, node: Node, truth: bool = True) -> StepId:
        """A step that gives the term this truth, or NO_STEP."""
        conclusion = node
        while self.terms.head(conclusion) == IF_ and T in self.terms.arguments(conclusion)[1:]:
            _, yes, no = self.terms.arguments(conclusion)
            conclusion = yes if no == T else no
        if truth and len(subterms(self.terms, [conclusion])) >= SMALL_CASE:
            self.settled = conclusion
        return self._suppose(node, not truth, frozenset(), 0)

    def _suppose(self, test: Node, truth: bool, spent: frozenset[StepId], depth: int) -> StepId:
        """A step that gives the test the other truth. `spent` are the assumptions superseded."""
        absurdity = self.rewriter.enter(test, truth, NO_STEP)
        context = self.steps.context
        absurdity = absurdity or self._refute(set(spent), depth)
        self.context.leave()
        return absurdity and self.rewriter.connectives.refuted(test, not truth, context, absurdity)

    def _live(self, spent: set[StepId]) -> list[StepId]:
        facts = map(self.context.assumption, range(self.context.assumption_count()))
        live: dict[StepId, None] = {}
        for fact in facts:
            is_copy = self._commuted(self.steps.left(fact)) in live
            if fact not in spent and not is_copy and not self._is_taken_apart(fact):
                live[fact] = None
        return list(live)

    def _is_taken_apart(self, fact: StepId) -> bool:
        """As `Connectives.assume` does with negations and conjunctions."""
        node, truth = self.steps.left(fact), self.steps.right(fact) != NIL
        if self.terms.head(node) != IF_:
            return self.terms.head(node) == NOT
        test, *branches = self.terms.arguments(node)
        return (NIL if truth else T) in branches or (branches[0] == test and not truth)

    def _refute(self, spent: set[StepId], depth: int) -> StepId:
        openings = 0
        while not self.rewriter.budget.stopped:
            if absurdity := self._saturate(spent):
                return absurdity
            literals = [self.steps.left(fact) for fact in self._live(spent)]
            self.settled = self._first_conjunct(self.settled)
            test = self.settled or self.splitter.next_test(literals, depth)
            if not test and (pair := self._taken_apart(literals)):
                test = self.terms.unary(self.consp, pair)
                if fact := self.reasoner.types.settle(test):
                    self._eliminate_destructors(fact)
                    spent -= self.redundant
                    continue
            if not test and self._open_recursions(self._live(spent - self.redundant), openings):
                openings += 1
                spent -= self.redundant
                continue
            if not test:
                if self.tests:
                    self.open_case = OpenCase(self.tests, [*map(self._as_true, self._live(spent))])
                break
            earlier, truth = self.tests, not self.settled
            cases = {True: test, False: self.terms.unary(NOT, test)}
            self.tests = [*earlier, cases[truth]]
            if not (fact := self._suppose(test, truth, frozenset(spent), depth + 1)):
                break
            self.tests, self.settled = [*earlier, cases[not truth]], NO_NODE
            # The other case needs no context of its own.
            if absurdity := self.rewriter.assume(fact, NO_STEP):
                return absurdity
        return NO_STEP

    def _first_conjunct(self, node: Node) -> Node:
        """Or NO_NODE. It is proved before it is assumed, so a false one ends the search at once."""
        if not node or self.terms.head(node) != IF_:
            return NO_NODE
        first, _, otherwise = self.terms.arguments(node)
        is_open = self.terms.head(first) not in (IF_, NOT) and not self.context.known(first)
        return first if otherwise == NIL and is_open else NO_NODE

    def _taken_apart(self, literals: list[Node]) -> Node:
        """A variable that is a cons, or may be and has its CAR or CDR taken. Or NO_NODE."""
        terms, types = self.terms, self.reasoner.types
        nodes = subterms(terms, literals)
        opened = {terms.argument(n, 0) for n in nodes if terms.head(n) in self.destructors}
        for node in nodes:
            is_shallow = terms.height(node) < MAX_ELIMINATED_HEIGHT
            is_variable = is_shallow and terms.head(node) in (VARIABLE, HIDE)
            if is_variable and not self.rewriter.connectives.is_replaced(node):
                mask = types.of(node).mask
                if mask & masks.CONS and (node in opened or masks.within(mask, masks.CONS)):
                    self.splitter.work += ELIMINATION_WORK
                    return node if self.splitter.may_go_on(self.splitter.work, 0) else NO_NODE
        return NO_NODE

    def _eliminate_destructors(self, is_cons: StepId) -> None:
        """Writes a cons out, as ACL2 does. Under HIDE its parts are as good as new variables."""
        self.context.learn(self.reasoner.lemmas.derive("cons-of-hidden-parts", [is_cons]))

    def _open_recursions(self, facts: list[StepId], openings: int) -> bool:
        """Opens each recursive call whose first test is decided, though it gets no simpler."""
        rewriter, terms = self.rewriter, self.terms
        nodes = subterms(terms, list(map(self.steps.left, facts)))
        calls = [node for node in nodes if terms.head(node) > 0] if len(nodes) < SMALL_CASE else []
        bodies = [
            step
            for call in calls
            if (step := self._decided_body(call))
            if self.steps.result(call, self.context.known(call)) != self.steps.right(step)
        ]
        if not bodies or not rewriter.budget.allows(openings + 1, OPENINGS):
            return False
        for step in bodies:
            self.context.learn(step)
        self.splitter.work += ELIMINATION_WORK
        return self.splitter.may_go_on(self.splitter.work, 0)

    def _decided_body(self, call: Node) -> StepId:
        rewriter, terms, steps = self.rewriter, self.terms, self.steps
        for rule in rewriter.function(call).rules:
            if rule.recursive_parts and rule.theorem and not rule.theorem.hypotheses:
                step = self.reasoner.lemmas.citer.rewrite_by(rule.theorem, call, True)
                if step and not steps.is_iff(step) and terms.head(steps.right(step)) == IF_:
                    test = terms.argument(steps.right(step), 0)
                    if terms.is_constant(steps.result(test, rewriter.normalize(test, True))):
                        return step
        return NO_STEP

    def _as_true(self, fact: StepId) -> Node:
        node = self.steps.left(fact)
        return self.terms.unary(NOT, node) if self.steps.right(fact) == NIL else node

    def _saturate(self, spent: set[StepId]) -> StepId:
        splitter = self.splitter
        for _ in range(MAX_ROUNDS):
            count, live = self.context.assumption_count(), self._live(spent)
            size = len(subterms(self.terms, list(map(self.steps.left, live))))
            tries = self.rewriter.history.tries
            self.context.start_afresh()
            # The goal's conclusion is the newest, and the likeliest to settle the matter.
            for fact in reversed(live):
                if self.steps.left(fact) == self.settled:
                    continue
                if absurdity := self._restate(fact, spent):
                    return absurdity
                if size < SMALL_CASE:
                    self.context.forget_all()
            if self.context.assumption_count() == count:
                if absurdity := self._follow_up(spent):
                    return absurdity
            # Under a large theory the rules cost far more than the terms.
            splitter.work += size + self.rewriter.history.tries - tries
            self.settled = self.settled if self.context.assumption_count() == count else NO_NODE
            if self.context.assumption_count() == count or not splitter.may_go_on(splitter.work, 0):
                break
        return NO_STEP

    def _follow_up(self, spent: set[StepId]) -> StepId:
        """Draws on types and arithmetic, which see all the assumptions at once."""
        types, linear = self.reasoner.types, self.reasoner.linear
        for subject in list(types.index.current()):
            fact = types.consequence(subject)
            if fact and (absurdity := self.rewriter.assume(fact, NO_STEP)):
                return absurdity
        if absurdity := linear.absurdity():
            return absurdity
        for assumption in self._live(spent):
            if fact := linear.equation(assumption) or self._part_differs(assumption):
                return self.rewriter.assume(fact, NO_STEP)
        return NO_STEP

    def _part_differs(self, fact: StepId) -> StepId:
        """Of two conses that differ, one of them written out, a part differs."""
        node = self.steps.left(fact)
        if self.terms.head(node) != EQUAL or self.steps.right(fact) != NIL:
            return NO_STEP
        for copy in filter(None, (fact, self._commuted(node))):
            written, other = self.terms.arguments(self.steps.left(copy))
            if self.terms.head(written) == CONS:
                if is_cons := self.reasoner.types.proves(self.consp, other):
                    new = self.reasoner.lemmas.derive("conses-differ-in-a-part", [copy, is_cons])
                    return NO_STEP if self.context.known(self.steps.left(new)) else new
        return NO_STEP

    def _restate(self, fact: StepId, spent: set[StepId]) -> StepId:
        """Simplifies an assumption without using it. Returns an absurdity, or NO_STEP."""
        steps, node = self.steps, self.steps.left(fact)
        is_equation = self.terms.head(node) == EQUAL and steps.right(fact) != NIL
        copies = (fact, self._commuted(node))
        told = [steps.left(copy) for copy in copies if copy]
        if is_equation:
            sides = self.terms.arguments(node)
            told += [side for side in sides if steps.result(NIL, self.context.known(side)) in sides]
        assumptions = self.reasoner.types.assumptions
        assumptions.hidden = hidden = copies + self.ancestors.get(fact, ())
        knowledge = [(term, self.context.exchange(term, NO_STEP)) for term in told]
        step = self.rewriter.rewrite(node, True, ALL_NEW)
        for term, known in reversed(knowledge):
            self.context.exchange(term, known)
        assumptions.hidden = ()
        if not step:
            return self._use_equation(fact) if is_equation else NO_STEP
        spent.update(copies)
        first = self.context.assumption_count()
        absurdity = self.rewriter.assume(steps.transfer(fact, steps.settle(step)), NO_STEP)
        for position in range(first, self.context.assumption_count()):
            self.ancestors[self.context.assumption(position)] = hidden
        if self.terms.is_constant(steps.right(step)):
            self.redundant.update(copies)
        return absurdity

    def _commuted(self, node: Node) -> StepId:
        """The context has each equation both ways round."""
        if self.terms.head(node) != EQUAL:
            return NO_STEP
        return self.context.known(self.terms.call(EQUAL, self.terms.arguments(node)[::-1]))

    def _use_equation(self, fact: StepId) -> StepId:
        """An equation that was only noted, as forward chaining leaves it, now replaces a side."""
        sides = self.terms.arguments(self.steps.left(fact))
        known = [self.context.known(side) for side in sides]
        if any(step and not self.steps.is_iff(step) for step in known):
            return NO_STEP
        return self.rewriter.assume(fact, NO_STEP)
