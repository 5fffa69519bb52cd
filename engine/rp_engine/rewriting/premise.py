"""The hypotheses of a simplification that the next request will state as a theorem."""

from rp_engine.proof.layout import NO_STEP, TOP_CONTEXT
from rp_engine.rewriting.rewriter import Rewriter
from rp_engine.term.layout import IF_, IMPLIES, NIL, Node, T


class Premise:
    """Assumes them as the theorem's proof would, so that the steps taken under them serve in it."""

    def __init__(self, rewriter: Rewriter, hypotheses: list[Node]) -> None:
        self.rewriter = rewriter
        self.test = hypotheses[-1]
        for hypothesis in reversed(hypotheses[:-1]):
            self.test = rewriter.terms.call(IF_, [hypothesis, self.test, NIL])
        self.step = rewriter.normalize(self.test, True)
        rewriter.enter(rewriter.steps.result(self.test, self.step), True, self.step)

    def discharge(self, goal: Node) -> None:
        """Rewrites the goal's conclusion, leaves the context, and keeps the outcome in the memo."""
        rewriter, terms, steps = self.rewriter, self.rewriter.terms, self.rewriter.steps
        fits = terms.head(goal) == IMPLIES and terms.argument(goal, 0) == self.test
        conclusion = terms.argument(goal, 1) if fits else T
        inside, context = rewriter.normalize(conclusion, True), steps.context
        rewriter.context.leave()
        if inside:
            choice = terms.call(IF_, [self.test, conclusion, T])
            step = steps.branches(choice, True, self.step, context, inside, TOP_CONTEXT, NO_STEP)
            rest = rewriter.normalize(steps.result(choice, step), True)
            rewriter.context.memoize(choice, True, steps.chain(step, rest, True))
