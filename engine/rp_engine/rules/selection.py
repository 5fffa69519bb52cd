"""One request's changes to what is enabled."""

from dataclasses import dataclass
from typing import NamedTuple

from rp_engine.rules.rule import Rule
from rp_engine.term.atoms import keyword
from rp_engine.term.layout import NO_NODE, PAIR, Node
from rp_engine.term.table import Terms


@dataclass
class Member:
    """A named rule, meta function or opener error of the rule set."""

    enabled: bool
    base: bool
    inside_out: bool
    outside_in: bool
    is_theorem: bool
    is_definition: bool
    # It waits for reasoning.
    late: bool
    rules: list[Rule]


class Names(NamedTuple):
    """What an option lists."""

    whole: frozenset[Node] = frozenset()
    runes: frozenset[Node] = frozenset()
    # The names in the runes, and those in :DEFINITION runes.
    bases: frozenset[Node] = frozenset()
    definitions: frozenset[Node] = frozenset()

    def has_rune(self, name: Node, rune: Node) -> bool:
        return name in self.whole or rune in self.runes

    def has_rule(self, name: Node, member: Member, rune: Node) -> bool:
        """The type of a function does not stand for its definition."""
        if name in self.whole or rune:
            return self.has_rune(name, rune)
        return name in (self.definitions if member.is_definition else self.bases)


def names_in(terms: Terms, listed: list[Node]) -> Names:
    runes = frozenset(item for item in listed if terms.head(item) == PAIR)
    definition = terms.atom(keyword("definition"))
    return Names(
        frozenset(listed) - runes,
        runes,
        frozenset(terms.items(rune)[1] for rune in runes),
        frozenset(terms.items(rune)[1] for rune in runes if terms.car(rune) == definition),
    )


class Selection(NamedTuple):
    enable: Names = Names()
    disable: Names = Names()
    only: Names | None = None
    side_conditions: bool = True
    # An ACL2 theory takes the place of the rule set's theorems.
    in_theory: bool = False
    # Each theorem is read whole, whatever its rule classes say.
    literal: bool = False
    reasoning: bool = False

    def allows(self, name: Node, member: Member, rune: Node = NO_NODE) -> bool:
        if self.disable.has_rule(name, member, rune) or (member.late and not self.reasoning):
            return False
        if self.enable.has_rule(name, member, rune):
            return True
        if self.only is not None and self.only.has_rule(name, member, rune):
            return True
        replaced = self.only is not None or (self.in_theory and member.is_theorem)
        return member.enabled and (member.base or not replaced)

    def allows_other_class(self, name: Node, member: Member | None, rune: Node) -> bool:
        """Whether a list or the rule set asks for a rune that is no plain rewrite rule."""
        if self.enable.has_rune(name, rune) or (self.only and self.only.has_rune(name, rune)):
            return True
        return member is not None and self.allows(name, member, rune)
