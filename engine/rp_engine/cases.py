"""Finishes a goal by splitting on the tests that rewriting left in it."""

from rp_engine.layout import EQUAL, IF_, NOT, T
from rp_engine.order import subterms
from rp_engine.rewrite import Rewriter

# How many nodes the search may look at in all, and how deep it may split.
WORK_BUDGET = 300_000
MAX_SPLIT_DEPTH = 60


class CaseSplitter:
    """Gives up at the first case that it cannot close, so failure costs one path."""

    def __init__(self, rewriter: Rewriter) -> None:
        self.rewriter = rewriter
        self.terms = rewriter.terms
        self.steps = rewriter.steps
        self.budget = WORK_BUDGET

    def close(self, node: int, depth: int = 0) -> int:
        """A step from a term in normal form to T, or 0."""
        test = self._next_test(node) if depth < MAX_SPLIT_DEPTH else 0
        if not test:
            return 0
        closed = []
        for truth in (True, False):
            context = self.rewriter.enter(test, truth, 0)
            step = self._close_case(node, depth + 1)
            self.rewriter.context.leave()
            if not step:
                return 0
            closed += [context, step]
        logic = self.rewriter.logic
        split = logic.split(node, test)
        both = self.steps.branches(self.steps.right(split), True, 0, *closed)
        merged = self.steps.reverse(logic.split(T, test))
        return self.steps.chain(self.steps.chain(split, both, True), merged, True)

    def _close_case(self, node: int, depth: int) -> int:
        logic = self.rewriter.logic
        if logic.absurdity:
            return logic.from_absurdity(node, logic.absurdity)
        step = self.rewriter.normalize(node, True)
        result = self.steps.result(node, step)
        if self.terms.is_constant(result):
            return self.steps.settle(step) if self.terms.is_true(result) else 0
        rest = self.close(result, depth)
        return rest and self.steps.chain(step, rest, True)

    def _next_test(self, root: int) -> int:
        terms = self.terms
        if self.budget <= 0:
            return 0
        nodes = subterms(terms, [root])
        self.budget -= len(nodes)
        candidates = list(self.rewriter.wanted_cases)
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
        return 0
