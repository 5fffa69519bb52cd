"""What a request asks for, apart from its rules."""

from dataclasses import dataclass

from rp_engine.term.atoms import Symbol
from rp_engine.term.layout import NO_NODE, Node

# The default step limit grows with the goal, so that size alone never reaches it.
BASE_STEP_LIMIT = 5_000_000
STEPS_PER_NODE = 16
DEFAULT_BACKCHAIN_LIMIT = 100_000
MAX_DEPTH = 1_000_000
ANY_DEPTH = 1 << 30
# The command line passes on the lines of ACL2's output that begin like this.
PROGRESS_PREFIX = "rp-bridge: "


@dataclass
class Settings:
    step_limit: int = BASE_STEP_LIMIT
    backchain_limit: int = DEFAULT_BACKCHAIN_LIMIT
    fast_alists: bool = True
    # Whether FORCE may leave a hypothesis to ACL2.
    forcing: bool = True
    profile: bool = False
    # The name of the rule to explain.
    why: Node = NO_NODE
    # Large shared terms are rewritten once, outside the IF tests around them.
    frugal: bool = False
    # Multiplies the budget of each search.
    effort: int = 1
    # Types, arithmetic, congruences, and the means for branches, memories and long sums.
    reasoning: bool = False
    # The rules come from an ACL2 theory, so terms are ordered as ACL2 orders them.
    in_theory: bool = False
    # Rewriting gives up when a sum or a chain of writes grows too long for plain rules.
    watching: bool = False
    # And when backchaining, or rules that do not apply, take most of the time.
    impatient: bool = False
    # The functions whose sums are not flattened, and whose chains of writes are neither sorted nor
    # opened. None means all sums.
    restrained: frozenset[Symbol] | None = frozenset()
    # How deep hypotheses are rewritten. Below that they must be known, or follow by types.
    hypothesis_depth: int = ANY_DEPTH
