"""The ladder: the strategies that a request tries in turn, the quickest first, within one budget.

Without any rung but the first, which is there for its speed, a test or `make test-reach` loses a
proof.
"""

from enum import Enum, auto
from typing import NamedTuple

from rp_engine.errors import EngineError

ANY_DEPTH = 1 << 30


class Cue(Enum):
    """What a request or an attempt has shown, and a strategy waits for."""

    RULE_SET = auto()
    # The request names a finisher, for what rewriting leaves.
    FINISHER = auto()
    # The rules come from a theory, or plain rewriting has failed without a loop.
    REASONING_WANTED = auto()
    # An attempt was given up, since nearly all the rules that it tried did not apply.
    COSTLY = auto()
    # An attempt held back the rules of a function whose terms had grown long.
    RESTRAINED = auto()
    # An attempt failed, having applied another rule where one of a theory's abbreviations fits.
    ABBREVIATION = auto()
    # No attempt has read each theorem of the rule set whole, and run to its end.
    READ_IN_PART = auto()


class Growth(Enum):
    """What becomes of the rules that flatten sums, sort writes and spread one call over another."""

    # They run. If a function's terms grow long, the proof starts over without its rules.
    WATCHED = auto()
    OFF = auto()
    FREE = auto()


class Strategy(NamedTuple):
    name: str
    cue: Cue
    growth: Growth
    # Types, arithmetic, congruences, and the means for branches, memories and long sums.
    reasoning: bool = True
    # How deep hypotheses are rewritten. Below that they must be known, or follow by types.
    hypothesis_depth: int = ANY_DEPTH
    # It gives way to the next as soon as it is costly.
    impatient: bool = False

    @property
    def literal(self) -> bool:
        """Whether each theorem is read whole, whatever its rule classes say."""
        return self.cue is Cue.READ_IN_PART

    @property
    def is_direct(self) -> bool:
        """Whether the functions that the finisher knows are left just as they are written."""
        return self.cue is Cue.FINISHER

    @property
    def abbreviates(self) -> bool:
        """Whether the goal's abbreviations are expanded before any other rule applies."""
        return self.cue is Cue.ABBREVIATION

    def alone(self) -> "Strategy":
        """As `:strategy` runs it, with no other to give way to."""
        return self._replace(impatient=False, growth=self.growth if self.reasoning else Growth.FREE)


LADDER = (
    Strategy("plain", Cue.RULE_SET, Growth.WATCHED, reasoning=False),
    Strategy("direct", Cue.FINISHER, Growth.WATCHED, impatient=True),
    Strategy("reasoning", Cue.REASONING_WANTED, Growth.WATCHED, impatient=True),
    Strategy("compact", Cue.COSTLY, Growth.OFF, hypothesis_depth=1),
    Strategy("abbreviating", Cue.ABBREVIATION, Growth.WATCHED, hypothesis_depth=1),
    Strategy("patient", Cue.COSTLY, Growth.WATCHED),
    Strategy("unrestrained", Cue.RESTRAINED, Growth.FREE),
    Strategy("literal", Cue.READ_IN_PART, Growth.FREE, reasoning=False),
)


def named_strategy(name: str, in_theory: bool) -> Strategy:
    usable = [strategy for strategy in LADDER if strategy.reasoning or not in_theory]
    for strategy in usable:
        if strategy.name == name.lower():
            return strategy.alone()
    names = ", ".join(f":{strategy.name.upper()}" for strategy in usable)
    when = "With a theory, " if in_theory else ""
    raise EngineError(f"{when}:STRATEGY takes one of {names}, and not :{name}.")
