"""Notices a job that plain rules would take quadratic time over, or worse, and stops it early."""

from rp_engine.rewriting.budget import Budget
from rp_engine.rules.rule import FunctionRules
from rp_engine.rules.shapes import find_operator
from rp_engine.term.layout import NO_NODE, Node
from rp_engine.term.table import Terms

# A sum with this many operands, when it is flattened, is long.
LONG_SUM = 48
# A read has walked far after this many writes, and so many further ones are too many.
LONG_WALK, MAX_WALKED = 32, 4000


class GrowthWatch:
    def __init__(self, terms: Terms, budget: Budget) -> None:
        self.terms = terms
        self.budget = budget
        self.next_memory = NO_NODE
        self.streak = self.walked = 0
        # The function whose sum grew too long.
        self.long_sum = NO_NODE
        self.gave_up = False

    def passed(self, memory: Node, rest: Node) -> None:
        """A read has gone from one memory to the one below it."""
        self.streak = self.streak + 1 if memory == self.next_memory else 0
        self.next_memory = rest
        self.walked += self.streak > LONG_WALK
        if self.walked > MAX_WALKED:
            self.gave_up = True
            self.budget.stopped = "Reads walk long chains of writes."

    def regrouped(self, function: FunctionRules, node: Node) -> None:
        """Looks at one of the sums whose operands the rules have moved."""
        head = self.terms.head(node)
        nest = [node]
        for part in nest:
            nest += [
                inner for inner in self.terms.arguments(part) if self.terms.head(inner) == head
            ]
            if len(nest) >= LONG_SUM:
                if find_operator(self.terms, function.rules):
                    self.long_sum, self.gave_up = head, True
                    self.budget.stopped = "A sum grows long."
                return
