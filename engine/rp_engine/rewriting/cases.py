"""Finishes a goal by splitting on the tests that rewriting left in it."""

from rp_engine.budgets import SPLIT_DEPTH, SPLIT_TERMS
from rp_engine.proof.layout import NO_STEP, StepId
from rp_engine.rewriting.rewriter import Rewriter
from rp_engine.term.layout import EQUAL, IF_, NO_NODE, NOT, Node, T
from rp_engine.term.walk import subterms


class CaseSplitter:
    """Gives up at the first case that it cannot close, so failure costs one path."""

    def __init__(self, rewriter: Rewriter) -> None:
        self.rewriter = rewriter
        self.terms = rewriter.terms
        self.steps = rewriter.steps
        self.work = 0

    def close(self, node: Node, depth: int = 0) -> StepId:
        """A step from a term in normal form to T, or NO_STEP."""
        test = self.next_test([node], depth)
        if not test:
            return NO_STEP
        connectives = self.rewriter.connectives
        closed = []
        for truth in (True, False):
            absurdity = self.rewriter.enter(test, truth, NO_STEP)
            context = self.steps.context
            if absurdity:
                step = connectives.from_absurdity(node, absurdity)
            else:
                step = self._close_case(node, depth + 1)
            self.rewriter.context.leave()
            if not step:
                return NO_STEP
            closed.append((context, step))
        split = connectives.split(node, test)
        both = self.steps.branches(self.steps.right(split), True, NO_STEP, *closed[0], *closed[1])
        merged = self.steps.reverse(connectives.split(T, test))
        return self.steps.chain(self.steps.chain(split, both, True), merged, True)

    def _close_case(self, node: Node, depth: int) -> StepId:
        step = self.rewriter.normalize(node, True)
        result = self.steps.result(node, step)
        if self.terms.is_constant(result):
            return self.steps.settle(step) if self.terms.is_true(result) else NO_STEP
        rest = self.close(result, depth)
        return rest and self.steps.chain(step, rest, True)

    def next_test(self, roots: list[Node], depth: int) -> Node:
        """The first open test in the terms, if the budget allows one more split."""
        spent = self.work
        nodes = subterms(self.terms, roots)
        self.work += len(nodes)
        test = self._open_test(nodes)
        return test if test and self.may_go_on(spent, depth + 1) else NO_NODE

    def may_go_on(self, work: int, depth: int) -> bool:
        budget = self.rewriter.budget
        return budget.allows(work, SPLIT_TERMS) and budget.allows(depth, SPLIT_DEPTH)

    def _open_test(self, nodes: list[Node]) -> Node:
        terms = self.terms
        candidates = list(self.rewriter.backchainer.wanted_cases)
        for node in nodes:
            if terms.head(node) in (IF_, NOT):
                candidates.append(terms.argument(node, 0))
            elif terms.head(node) == EQUAL and all(
                map(self.rewriter.is_boolean, terms.arguments(node))
            ):
                candidates += terms.arguments(node)
        for test in candidates:
            is_atomic = terms.head(test) not in (IF_, NOT) and not terms.is_constant(test)
            if is_atomic and not self.rewriter.context.known(test):
                return test
        return NO_NODE
