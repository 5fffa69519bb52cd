"""Constant-time look-up in alists whose keys are constants and whose values are terms.

An alist is a term like any other. On its first look-up it joins a run: a sequence of alists, each
one entry longer than the last, with one table from keys to positions. A second extension of an
alist starts a new run on top of it, which absorbs shorter runs below, so that a look-up crosses
only a logarithmic number of runs.
"""

from bisect import bisect_right

from rp_engine.proof.layout import LOOK_UP, NO_STEP, NUMBER_TAG, StepId
from rp_engine.proof.run import Run
from rp_engine.proof.steps import Steps
from rp_engine.term.layout import ASSOC, CONS, PAIR, Node
from rp_engine.term.table import Terms


class Alists:
    def __init__(self, terms: Terms, steps: Steps) -> None:
        self.terms = terms
        self.steps = steps
        self.runs: list[Run] = []
        self.run_of: dict[Node, Run] = {}
        self.position_of: dict[Node, int] = {}

    def is_cons(self, node: Node) -> bool:
        return self.terms.head(node) == CONS or self.terms.head(node) == PAIR

    def has_constant_key(self, alist: Node) -> bool:
        if not self.is_cons(alist) or not self.is_cons(self.terms.argument(alist, 0)):
            return False
        return self.terms.is_constant(self.terms.argument(self.terms.argument(alist, 0), 0))

    def look_up(self, node: Node) -> StepId:
        """A step for `(hons-assoc-equal key alist)`, or NO_STEP if the keys do not allow one."""
        key = self.terms.argument(node, 0)
        alist = self.terms.argument(node, 1)
        if not self.terms.is_constant(key) or not self.has_constant_key(alist):
            return NO_STEP
        if alist not in self.run_of:
            self.index(alist)
        run = self.run_of[alist]
        position = self.position_of[alist]
        positions = run.positions.get(key)
        found = bisect_right(positions, position) if positions else 0
        if positions and found:
            result = self.terms.argument(run.alists[positions[found - 1]], 0)
        else:
            result = self.terms.binary(ASSOC, key, run.base)
        step = self.steps.begin(LOOK_UP, False, node, result)
        self.steps.add(NUMBER_TAG, run.number)
        self.steps.add(NUMBER_TAG, position)
        return step

    def index(self, alist: Node) -> None:
        newest_first = []
        while alist not in self.run_of and self.has_constant_key(alist):
            newest_first.append(alist)
            alist = self.terms.argument(alist, 1)
        run = self.run_of.get(alist)
        if run is None or run.alists[len(run.alists) - 1] != alist:
            while alist in self.run_of and self.position_of[alist] < 2 * len(newest_first):
                run = self.run_of[alist]
                newest_first += run.alists[self.position_of[alist] :: -1]
                alist = run.base
            run = Run(len(self.runs), alist)
            self.runs.append(run)
        for alist in reversed(newest_first):
            position = len(run.alists)
            run.alists.append(alist)
            key = self.terms.argument(self.terms.argument(alist, 0), 0)
            run.positions.setdefault(key, []).append(position)
            if alist not in self.run_of:
                self.run_of[alist] = run
                self.position_of[alist] = position
