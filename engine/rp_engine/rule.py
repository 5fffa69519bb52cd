"""Compiled theorems and rules.

A pattern is a term whose variables are numbered slots. While a rule is tried, a frame holds a
node for each slot, and for each hypothesis its instance and the step that relieved it.
"""

from typing import Any

from rp_engine.vector import Vector

# How a program refers to a value: 4 * index + one of these.
FROM_TABLE, FROM_FRAME, FROM_PROGRAM = range(3)
PLAIN, FORCE, CASE_SPLIT = range(3)


class Program:
    """Builds instances of patterns. `code` is a run of `head, count, references...`."""

    def __init__(self, code: Vector, outputs: Vector) -> None:
        self.code = code
        self.outputs = outputs


class Hypothesis:
    def __init__(
        self, pattern: int, truth: bool, program: Program, place: int, slots: Vector
    ) -> None:
        self.pattern = pattern
        self.truth = truth
        self.program = program
        self.place = place
        self.slots = slots
        self.let_count = 0
        self.treatment = PLAIN
        # The term of a SYNTAXP or BIND-FREE.
        self.test = 0
        self.binds = False


class Theorem:
    """One rule of a formula, as the checker reads it."""

    def __init__(self, name: int, position: int, iff: bool, left: int, right: int) -> None:
        self.name = name
        self.position = position
        self.iff = iff
        self.left = left
        self.right = right
        self.left_program = Program(Vector(1), Vector(1))
        self.right_program = self.left_program
        self.hypotheses: list[Hypothesis] = []
        # The actuals of the lambdas: first those of the two sides, then each hypothesis's.
        self.lets = self.left_program
        self.let_count = 0
        # The variables, by name, and their slots.
        self.variables: list[int] = []
        self.slots = Vector(1)
        self.slot_of: dict[int, int] = {}
        self.frame_size = 0
        self.number = 0


class SideCondition:
    """A theorem that shares its rule's frame, and the patterns that its fact is about."""

    def __init__(self, theorem: Theorem, subjects: Program) -> None:
        self.theorem = theorem
        self.subjects = subjects


class Rule:
    """A rewrite rule; or, with `action` in place of a theorem, a meta function or opener error."""

    def __init__(self, name: int, pattern: int, theorem: Theorem | None, action: Any) -> None:
        self.name = name
        self.pattern = pattern
        self.theorem = theorem
        self.action = action
        self.frame_size = 0
        # An argument's position and the head that it must have: a cheap first filter.
        self.key_position = -1
        self.key_head = 0
        # The rule rewrites the call of EQUAL in its conclusion to T.
        self.proves_equality = False
        # The pattern is the left side as the base theory rewrites it.
        self.expands_left = False
        # For a permutative rule, pairs of slots: what stood at a place, and what will.
        self.swaps: list[tuple[int, int]] = []
        # For a recursive definition, the parts of its body that hold a recursive call.
        self.recursive_parts: set[int] = set()
        self.side_conditions: list[SideCondition] = []
        self.reset()

    def reset(self) -> None:
        self.number = -1
        self.tries = 0
        self.successes = 0
        self.seconds = 0.0
        self.growth = 0
        self.backchain_height = 0


class Function:
    """What the rule set says about one function symbol."""

    def __init__(self) -> None:
        self.rules: list[Rule] = []
        self.outer_rules: list[Rule] = []
        self.has_iff_rules = False
        self.executable = True
        self.boolean: Theorem | None = None
