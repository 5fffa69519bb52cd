"""Notices early that a job is too large for the present strategy, and stops it."""

from collections import Counter

from rp_engine.budgets import (
    BACKCHAINED_SHARE,
    BACKCHAINED_TRIES,
    COSTLY_BACKCHAINING,
    FRUITLESS_TRIES,
    LONG_SUM,
    LONG_WALK,
    MAX_PLAIN_WASTE,
    MAX_WALKED,
    MAX_WASTE,
)
from rp_engine.rewriting.budget import Budget
from rp_engine.rules.rule import FunctionRules, Rule
from rp_engine.rules.shapes import find_operator, walks_a_list
from rp_engine.settings import Settings
from rp_engine.strategies import Growth
from rp_engine.term.atoms import Symbol
from rp_engine.term.layout import NO_NODE, SMALL, Node
from rp_engine.term.table import Terms
from rp_engine.term.values import symbol_of


class GrowthWatch:
    def __init__(self, terms: Terms, budget: Budget, settings: Settings) -> None:
        self.terms = terms
        self.budget = budget
        self.strategy = settings.strategy
        self.restrained = settings.restrained
        self.next_memory = NO_NODE
        self.streak = self.walked = 0
        self.waste: Counter[Node] = Counter()
        self.gave_up = self.costly = False
        # The function whose sum or chain of writes grew too long.
        self.overgrown: Symbol | None = None

    def _give_up(self, reason: str) -> None:
        self.gave_up = True
        self.budget.stopped = reason

    def passed(self, memory: Node, rest: Node) -> None:
        """A read has gone from one memory to the one below it."""
        self.streak = self.streak + 1 if memory == self.next_memory else 0
        self.next_memory = rest
        self.walked += self.streak > LONG_WALK
        if self.walked > MAX_WALKED:
            self._give_up("reads walk long chains of writes")

    def regrouped(self, function: FunctionRules, node: Node) -> None:
        """Looks at one of the sums whose operands the rules have moved."""
        if self._is_long(node) and find_operator(self.terms, function.rules):
            self.overgrown = symbol_of(self.terms, self.terms.head(node))
            self._give_up("a sum grows long")

    def applied_often(self, rule: Rule, node: Node) -> None:
        """Sorting a chain of writes takes quadratic time, and so does opening it into a list."""
        terms, head = self.terms, self.terms.head(node)
        if terms.value(head) in self.restrained or self.strategy.growth is Growth.OFF:
            return
        if len(rule.swaps):
            wasteful = self._is_long(node)
        else:
            counters = [terms.argument(node, index) for index in rule.controllers.get(head, ())]
            is_far = any(
                terms.head(n) == SMALL and terms.argument(n, 0) > LONG_WALK for n in counters
            )
            wasteful = is_far and walks_a_list(terms, rule)
        self.waste[head] += wasteful
        if self.waste[head] > (MAX_WASTE if self.strategy.reasoning else MAX_PLAIN_WASTE):
            self.overgrown = symbol_of(terms, head)
            self._give_up("a chain of writes grows long")

    def _is_long(self, node: Node) -> bool:
        head = self.terms.head(node)
        nest = [node]
        for part in nest:
            nest += [
                inner for inner in self.terms.arguments(part) if self.terms.head(inner) == head
            ]
            if len(nest) >= LONG_SUM:
                return True
        return False

    def tried(self, tries: int, successes: int) -> None:
        free, share = FRUITLESS_TRIES
        if self.strategy.impatient and tries > free + share * successes:
            self.costly = True
            self._give_up("most rules are tried in vain")

    def backchained(self, inside: int, outside: int) -> None:
        """Is told how many rules have been tried inside hypotheses, and outside them."""
        free, share = COSTLY_BACKCHAINING
        if self.strategy.impatient and inside > free + share * outside:
            self.costly = True
            self._give_up("backchaining is costly")
        excess = inside - self.budget.size(BACKCHAINED_SHARE) * outside
        if not self.budget.allows(excess, BACKCHAINED_TRIES):
            self.budget.stopped = "Rules were tried too often inside hypotheses."
