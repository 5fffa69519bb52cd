"""What the parts of the rewriter may ask of its main loop.

Trying a rule means rewriting its hypotheses, so the parts are handed the main loop with each call.
None keeps it: without a cycle of references, a proof's large tables are freed as soon as it ends.
"""

from typing import Protocol, TypeAlias

from rp_engine.proof.layout import StepId
from rp_engine.rules.rule import FunctionRules, Rule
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
    def __init__(self) -> None:
        # It refers back to the main loop, so whoever sets it clears it when the proof ends.
        self.reasoner: Reasoning | None = None
        # How deeply rewriting is nested.
        self.depth = 0

    def rewrite(self, node: Node, iff: bool, dont_rw: DontRw) -> StepId:
        """The step to the term's normal form. With `iff`, only its truth need be kept."""
        raise NotImplementedError

    def rewrite_arguments(self, node: Node, iff: bool, dont_rw: DontRw) -> StepId:
        """The step to the same call on the normal forms of its arguments."""
        raise NotImplementedError

    def function(self, node: Node) -> FunctionRules:
        """The rules for a call's function."""
        raise NotImplementedError

    def perform(self, rule: Rule, node: Node, iff: bool) -> Advance:
        """Runs a meta function or an opener error."""
        raise NotImplementedError

    def decide(self, node: Node) -> StepId:
        """A step to T or NIL that takes no rewriting, or NO_STEP."""
        raise NotImplementedError

    def answer(self, call: Node) -> Node:
        """The value of MFC-RW or one of its kin on constants, or NO_NODE."""
        raise NotImplementedError


class Reasoning(Protocol):
    """What the main loop asks of the package `reasoning`, in a proof that has it."""

    def function(self, symbol: Node) -> FunctionRules:
        """All that is known about a function. It is asked once."""

    def decide(self, node: Node) -> StepId:
        """A step to T or NIL by types, or NO_STEP."""

    def rules_out(self, test: Node, truth: bool) -> bool:
        """Whether a call on one call has the other truth, whatever the inner arguments are."""

    def settle(self, node: Node) -> StepId:
        """The same by types or arithmetic, for a term that is not to be rewritten."""

    def exactly_true(self, fact: StepId) -> StepId:
        """From a Boolean term being true to its being T, or NO_STEP."""

    def assumed(self, first: int, replaced: list[Node]) -> StepId:
        """Follows up the assumptions from this position on. Returns an absurdity, or NO_STEP."""

    def lift(self, node: Node, iff: bool, blocker: Node) -> Advance:
        """Goes on in both arms of an IF that keeps rules from a call."""

    def is_familiar(self, node: Node) -> bool:
        """Whether the goal or an assumption mentions the term."""
