"""Compiled theorems and rules.

A pattern is a term whose variables are numbered slots.
"""

from collections.abc import Callable
from typing import Any, NamedTuple, NewType

from rp_engine.term.layout import NO_NODE, Node
from rp_engine.term.vector import Vector

Bindings = NewType("Bindings", int)
"""Where the slots of one try of a rule begin on the matcher's stack.

There is a slot for each variable, and two for each hypothesis: its instance, and the step that
relieved it.
"""

# How a program refers to a value: 4 * index + one of these.
FROM_TABLE, FROM_BINDINGS, FROM_PROGRAM = range(3)
# What to do about a hypothesis that rewriting does not decide.
PLAIN, FORCE, CASE_SPLIT = range(3)
# Rules that can take quadratic time or worse: those that only reorder the operands of a sum, and
# those that take a read past a write.
NO_SHAPE, REGROUPS, PASSES = range(3)
NO_LIMIT = -1
# The position of the one rule that `whole-rules` reads from a formula.
WHOLE = -1


class Program:
    """Builds instances of patterns. `code` is a run of `head, count, references...`."""

    def __init__(self, code: Vector, outputs: Vector) -> None:
        self.code = code
        self.outputs = outputs


NO_PROGRAM = Program(Vector(1), Vector(1))


class Hypothesis:
    def __init__(
        self, pattern: Node, truth: bool, program: Program, place: int, slots: Vector
    ) -> None:
        self.pattern = pattern
        self.truth = truth
        self.program = program
        # The first of its two slots in the bindings.
        self.place = place
        # The slots of its variables.
        self.slots = slots
        self.let_count = 0
        self.has_lambda = False
        self.treatment = PLAIN
        # How many levels of backchaining it may take. With none, it must be known, or have a type.
        self.limit = NO_LIMIT
        # The term of a SYNTAXP or BIND-FREE.
        self.test = NO_NODE
        self.binds = False


class Theorem:
    """One rule of a formula, as the checker reads it."""

    def __init__(self, name: Node, position: int, iff: bool, left: Node, right: Node) -> None:
        self.name = name
        # How a certificate cites it: by its name, or as `(formula . how ACL2 proves it)`.
        self.source = name
        self.position = position
        self.iff = iff
        self.left = left
        self.right = right
        self.left_program = self.right_program = NO_PROGRAM
        self.hypotheses: list[Hypothesis] = []
        # The actuals of the lambdas: first those of the two sides, then each hypothesis's.
        self.lets = NO_PROGRAM
        self.left_lets = self.right_lets = 0
        self.left_has_lambda = self.right_has_lambda = False
        # The variables, by name, and their slots.
        self.variables: list[Node] = []
        self.slots = NO_PROGRAM.outputs
        self.slot_of: dict[Node, int] = {}
        self.slot_count = 0
        # Free variables take only the first values that fit.
        self.matches_once = False
        # Free variables pass over values for which the conclusion is known already.
        self.wants_news = False
        # Its place among the theorems that the current proof has cited.
        self.number = 0


class SideCondition:
    """A theorem that shares its rule's bindings, and the patterns that its fact is about."""

    def __init__(self, theorem: Theorem, subjects: Program) -> None:
        self.theorem = theorem
        self.subjects = subjects


class LispMeta(NamedTuple):
    name: Node
    # It is RP-Rewriter's, and returns terms with wrappers.
    peer: bool = False
    # It came with a theory. Nobody chose it for large terms, which it would walk as trees.
    small_only: bool = False


class PythonMeta(NamedTuple):
    function: str


class OpenerError(NamedTuple):
    message: str


class ExpandHint(NamedTuple):
    """Of an `:expand` hint. Given a call and whether only its truth matters, returns a step."""

    apply: Callable[[Node, bool], Any]


Action = LispMeta | PythonMeta | OpenerError | ExpandHint


class Rule:
    """A rewrite rule; or, with `action` in place of a theorem, a meta function or opener error."""

    def __init__(
        self, name: Node, pattern: Node, theorem: Theorem | None, action: Action | None
    ) -> None:
        self.name = name
        self.pattern = pattern
        self.theorem = theorem
        self.action = action
        self.slot_count = 0
        # The rule class that it comes from, if its theorem has several or special ones.
        self.rune = NO_NODE
        # What is in normal form in its result: the right side, less what it takes out of HIDE.
        self.dont_rw = NO_NODE if theorem is None else theorem.right
        # An argument's position and the head that it must have: a cheap first filter.
        self.key_position = -1
        self.key_head = NO_NODE
        # The conclusion `(equal a b)` cannot rewrite `a` to `b`, so it rewrites itself to T.
        self.proves_equality = False
        # The pattern is the left side after the base theory: CONS for HONS-ACONS, for example.
        self.expands_left = False
        # Its right side may be rewritten from the pattern, without being built first.
        self.is_direct = False
        # For a permutative rule, pairs of slots: what stood at a place, and what will.
        self.swaps: list[tuple[int, int]] = []
        # It is ACL2's, and keeps to ACL2's order of terms and ways of opening a recursion.
        self.follows_acl2 = False
        # The functions that this order looks through.
        self.invisible: list[Node] = []
        # For a recursive definition, the parts of its body that hold a recursive call, and for
        # each function of the recursion the arguments that its measure looks at.
        self.recursive_parts: set[Node] = set()
        self.controllers: dict[Node, list[int]] = {}
        self.shape = NO_SHAPE
        # For PASSES: which argument is the write, and the slot of the memory under it.
        self.memory_position = self.memory_slot = 0
        self.side_conditions: list[SideCondition] = []
        self.reset()

    def reset(self) -> None:
        """Clears what one proof keeps here for the history and the backchainer."""
        self.number = -1
        self.tries = 0
        self.successes = 0
        self.new_terms = 0
        self.seconds = 0.0
        self.growth = 0
        self.backchain_height = 0


Procedure = Callable[[Node, bool], Any]
"""Given a call and whether only its truth matters, returns an `Advance`."""


class FunctionRules:
    """What the rule set says about one function symbol."""

    def __init__(self) -> None:
        self.rules: list[Rule] = []
        self.outer_rules: list[Rule] = []
        self.has_iff_rules = False
        self.executable = True
        self.boolean: Theorem | None = None
        # The rest is for reasoning, which has these records for one proof. Whether it is Boolean:
        self.predicate = False
        # How many of its latest calls on constants ACL2 could not evaluate.
        self.failed_calls = 0
        # What is tried before and after the rules.
        self.early: list[Procedure] = []
        self.late: list[Procedure] = []
