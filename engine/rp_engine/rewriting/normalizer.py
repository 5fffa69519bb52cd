"""What the parts of the rewriter may ask of its main loop.

Trying a rule means rewriting its hypotheses, so the parts are handed the main loop with each call.
None keeps it: without a cycle of references, a proof's large tables are freed as soon as it ends.
"""

from typing import TypeAlias

from rp_engine.proof.layout import StepId
from rp_engine.rules.rule import Rule
from rp_engine.term.layout import NIL, Node, T

DontRw: TypeAlias = Node
"""Says which parts of a term are in normal form already, and is walked beside the term.

The right side of a rule serves as one. After the rule `(equal (f x) (g (h x)))` has fired, the
calls of `g` and `h` are new, but what stands at the slot of `x` has been rewritten.
"""
ALL_NEW: DontRw = NIL
TOP_NEW: DontRw = T
"""The arguments are in normal form, and only the call on them is new."""

Advance: TypeAlias = tuple[StepId, DontRw]
"""A step, or NO_STEP, and what is in normal form in its result."""


class Normalizer:
    def rewrite(self, node: Node, iff: bool, dont_rw: DontRw) -> StepId:
        """The step to the term's normal form. With `iff`, only its truth need be kept."""
        raise NotImplementedError

    def rewrite_arguments(self, node: Node, iff: bool, dont_rw: DontRw) -> StepId:
        """The step to the same call on the normal forms of its arguments."""
        raise NotImplementedError

    def perform(self, rule: Rule, node: Node, iff: bool) -> Advance:
        """Runs a meta function or an opener error."""
        raise NotImplementedError
