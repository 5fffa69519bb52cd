"""Notices early that a job is too large for the present strategy, and stops it."""

from collections import Counter

from rp_engine.rewriting.budget import Budget
from rp_engine.rules.rule import FunctionRules, Rule
from rp_engine.rules.shapes import find_operator, walks_a_list
from rp_engine.settings import Settings
from rp_engine.term.layout import NO_NODE, SMALL, Node
from rp_engine.term.table import Terms

# A sum with this many operands, when it is flattened, is long.
LONG_SUM = 48
# A read has walked far after this many writes, and so many further ones are too many.
LONG_WALK, MAX_WALKED = 32, 4000
# How many sampled applications of a function's rules may be spent on one long chain.
MAX_WASTE, MAX_PLAIN_WASTE = 4, 128
# The rules that may be tried inside hypotheses: so many, and so many for each one tried outside.
# The first pair is where thrift is worth a try, and the second is the end.
COSTLY, TOO_COSTLY = (20_000, 2), (400_000, 50)
# Thrift is also worth a try after so many tries of any rule, and so many for each success.
FRUITLESS = (30_000, 5)


class GrowthWatch:
    def __init__(self, terms: Terms, budget: Budget, settings: Settings) -> None:
        self.terms = terms
        self.budget = budget
        self.settings = settings
        self.next_memory = NO_NODE
        self.streak = self.walked = 0
        self.waste: Counter[Node] = Counter()
        self.gave_up = self.costly = False
        # The function whose sum or chain of writes grew too long.
        self.overgrown = NO_NODE

    def _give_up(self, reason: str) -> None:
        self.gave_up = True
        self.budget.stopped = reason

    def passed(self, memory: Node, rest: Node) -> None:
        """A read has gone from one memory to the one below it."""
        self.streak = self.streak + 1 if memory == self.next_memory else 0
        self.next_memory = rest
        self.walked += self.streak > LONG_WALK
        if self.walked > MAX_WALKED:
            self._give_up("Reads walk long chains of writes.")

    def regrouped(self, function: FunctionRules, node: Node) -> None:
        """Looks at one of the sums whose operands the rules have moved."""
        if self._is_long(node) and find_operator(self.terms, function.rules):
            self.overgrown = self.terms.head(node)
            self._give_up("A sum grows long.")

    def applied_often(self, rule: Rule, node: Node) -> None:
        """Sorting a chain of writes takes quadratic time, and so does opening it into a list."""
        terms, head = self.terms, self.terms.head(node)
        if terms.value(head) in (self.settings.restrained or ()):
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
        if self.waste[head] > (MAX_WASTE if self.settings.reasoning else MAX_PLAIN_WASTE):
            self.overgrown = head
            self._give_up("A chain of writes grows long.")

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
        if self.settings.impatient and tries > FRUITLESS[0] + FRUITLESS[1] * successes:
            self.costly = True
            self._give_up("Most rules are tried in vain.")

    def backchained(self, inside: int, outside: int) -> None:
        """Is told how many rules have been tried inside hypotheses, and outside them."""
        if self.settings.impatient and inside > COSTLY[0] + COSTLY[1] * outside:
            self.costly = True
            self._give_up("Backchaining is costly.")
        search, unit = "Backchaining", "tries of a rule"
        if not self.budget.allows(inside - TOO_COSTLY[1] * outside, TOO_COSTLY[0], search, unit):
            self.budget.stopped = "Rules were tried too often inside hypotheses."
