"""What a request asks for, apart from its rules."""

from dataclasses import dataclass
from fractions import Fraction

from rp_engine.strategies import Strategy
from rp_engine.term.atoms import Symbol
from rp_engine.term.layout import NO_NODE, Node

# The default step limit grows with the goal, so that size alone never reaches it.
BASE_STEP_LIMIT = 5_000_000
STEPS_PER_NODE = 16
DEFAULT_BACKCHAIN_LIMIT = 100_000
MAX_DEPTH = 1_000_000
# The command line passes on the lines of ACL2's output that begin like this.
PROGRESS_PREFIX = "rp-bridge: "


@dataclass
class Settings:
    strategy: Strategy
    # Of the whole request, and how much of it the attempts before this one have taken.
    step_limit: int = BASE_STEP_LIMIT
    steps_spent: int = 0
    backchain_limit: int = DEFAULT_BACKCHAIN_LIMIT
    fast_alists: bool = True
    # Whether FORCE may leave a hypothesis to ACL2.
    forcing: bool = True
    profile: bool = False
    # The report of a failure may fill more than a screen.
    verbose: bool = False
    # The name of the rule to explain.
    why: Node = NO_NODE
    # Large shared terms are rewritten once, outside the IF tests around them.
    hoisting: bool = False
    # Multiplies the budget of each search.
    effort: int | Fraction = 1
    # The rules come from an ACL2 theory, so terms are ordered as ACL2 orders them.
    in_theory: bool = False
    # The functions whose sums are not flattened, and whose chains of writes are neither sorted nor
    # opened.
    restrained: frozenset[Symbol] = frozenset()
    # For a finisher: the functions that only the base theory rewrites, and those whose definitions
    # stay shut.
    closed: frozenset[Node] = frozenset()
    unopened: frozenset[Node] = frozenset()
