"""What happened to the rules during a proof, kept to explain a failure."""

from typing import Any, NamedTuple

from rp_engine.rules.rule import Rule
from rp_engine.term.layout import NO_NODE, Node
from rp_engine.term.vector import Vector

# Why a rule that matched did not apply.
UNRELIEVED, TEST_FAILED, UNBOUND, CIRCULAR, TOO_DEEP, OUT_OF_ORDER, UNDECIDED, LIMITED = range(8)
RECENT = 1024
MAX_FAILURE_WORDS = 6_000_000


class Failure(NamedTuple):
    node: Node
    rule: Rule
    reason: int
    hypothesis: int
    instance: Node
    result: Node


class History:
    def __init__(self) -> None:
        self.rules: list[Rule] = []
        self.recent = Vector(RECENT)
        self.tries = 0
        self.failures = Vector()
        self.failure_words = MAX_FAILURE_WORDS
        # How many tries go once round the loop, if the rewriter has found one.
        self.loop_length = 0
        # Why the newest try failed. The part that finds the obstacle calls `note_reason`, and the
        # rule applier then files it by `note_failure`. Most tries fail, so no object is made.
        self.reason = self.hypothesis = 0
        self.instance = self.result = NO_NODE

    def note_try(self, rule: Rule) -> None:
        if not 0 <= rule.number < len(self.rules) or self.rules[rule.number] is not rule:
            rule.reset()
            rule.number = len(self.rules)
            self.rules.append(rule)
        rule.tries += 1
        self.recent.data[self.tries & (self.recent.capacity - 1)] = rule.number
        self.tries += 1

    def note_reason(self, reason: int, hypothesis: int, instance: Node, result: Node) -> None:
        self.reason = reason
        self.hypothesis = hypothesis
        self.instance = instance
        self.result = result

    def note_failure(self, rule: Rule, node: Node) -> None:
        if self.failures.size >= self.failure_words:
            # A proof ends where it is stuck, so the older half goes.
            half = self.failure_words // 2
            for index in range(half):
                self.failures.data[index] = self.failures.data[half + index]
            self.failures.size = half
        self.failures.push(node)
        self.failures.push(rule.number)
        self.failures.push(self.reason)
        self.failures.push(self.hypothesis)
        self.failures.push(self.instance)
        self.failures.push(self.result)

    def failures_of(self, nodes: set[Node], name: Node) -> list[Failure]:
        """The newest failure of each rule at each of `nodes`, and those of the rule `name`."""
        found = {}
        words = self.failures.view()
        for first in range(0, self.failures.size, 6):
            node = self.failures.data[first]
            rule = self.rules[self.failures.data[first + 1]]
            if rule.name == name or node in nodes:
                details: Any = words[first + 2 : first + 6]
                found[node, rule.number] = Failure(node, rule, *details)
        return list(found.values())

    def recent_rules(self, count: int) -> list[Rule]:
        """The rules of the last `count` tries."""
        first = max(0, self.tries - min(count, RECENT))
        return [self.rules[self.recent.data[n & (RECENT - 1)]] for n in range(first, self.tries)]
