"""Constant-time look-up in alists whose keys are constants and whose values are terms."""

from rp_engine.proof.layout import LOOK_UP, NO_STEP, NUMBER_TAG, StepId
from rp_engine.proof.steps import Steps
from rp_engine.rewriting.runs import Runs
from rp_engine.term.layout import ASSOC, CONS, NO_NODE, PAIR, Node
from rp_engine.term.table import Terms


class Alists(Runs):
    def __init__(self, terms: Terms, steps: Steps) -> None:
        Runs.__init__(self, [])
        self.terms = terms
        self.steps = steps

    def is_cons(self, node: Node) -> bool:
        return self.terms.head(node) == CONS or self.terms.head(node) == PAIR

    def key(self, version: Node) -> Node:
        if not self.is_cons(version) or not self.is_cons(self.terms.argument(version, 0)):
            return NO_NODE
        key = self.terms.argument(self.terms.argument(version, 0), 0)
        return key if self.terms.is_constant(key) else NO_NODE

    def rest(self, version: Node) -> Node:
        return self.terms.argument(version, 1)

    def look_up(self, node: Node) -> StepId:
        """A step for `(hons-assoc-equal key alist)`, or NO_STEP if the keys do not allow one."""
        key = self.terms.argument(node, 0)
        alist = self.terms.argument(node, 1)
        if not self.terms.is_constant(key) or not self.key(alist):
            return NO_STEP
        run = self.run_with(alist)
        position = self.position_of(alist)
        found = self.newest(run, position, key)
        result = self.terms.argument(found, 0) if found else self.terms.binary(ASSOC, key, run.base)
        step = self.steps.begin(LOOK_UP, False, node, result)
        self.steps.add(NUMBER_TAG, run.number)
        self.steps.add(NUMBER_TAG, position)
        return step
