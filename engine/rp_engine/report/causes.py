"""Picks, from the many rules that did not apply, those that tell why a term is stuck."""

from collections import Counter

from rp_engine.rewriting import history
from rp_engine.rewriting.history import Failure
from rp_engine.rewriting.primitives import PRIMITIVES
from rp_engine.rewriting.rewriter import Rewriter
from rp_engine.rules.compiler import has_plain_arguments
from rp_engine.rules.rule import FunctionRules, Rule
from rp_engine.rules.shapes import grows
from rp_engine.rules.theory import Theory
from rp_engine.term.layout import HIDE, IF_, NO_NODE, SLOT, Node
from rp_engine.term.values import Stored
from rp_engine.term.walk import nearest

# How many calls of a failed hypothesis are looked at, and how many failures are followed.
NEAREST, FOLLOWED = 24, 60

Chain = list[Failure]
"""Each rule after the first failed inside what the hypothesis of the one before had become."""


class Causes:
    def __init__(self, rewriter: Rewriter, theory: Theory, in_theory: bool) -> None:
        self.rewriter = rewriter
        self.terms = rewriter.terms
        self.theory = theory
        self.in_theory = in_theory
        # The names of the rules that applied. Rules keep the counts of the latest attempt only.
        self.applied: set[Node] = set()
        self.followed: dict[Failure, Chain] = {}
        # Whether the long report would have more.
        self.passed_over = False

    def failures_at(self, places: list[Node]) -> list[Failure]:
        """Those of the base theory aside, in the order of the places."""
        rank, members = {node: index for index, node in enumerate(places)}, self.theory.members
        failures = [
            failure
            for failure in self.rewriter.history.failures_of(set(places), NO_NODE)
            if failure.rule.name not in members or not members[failure.rule.name].base
        ]
        return sorted(failures, key=lambda f: (f.reason == history.OUT_OF_ORDER, rank[f.node]))

    def is_open(self, failure: Failure) -> bool:
        """Whether a hypothesis was left undecided, so that a further fact might relieve it."""
        undecided = failure.reason in (history.UNRELIEVED, history.UNDECIDED, history.LIMITED)
        return undecided and not self.terms.is_constant(failure.result)

    def promise(self, failure: Failure) -> int:
        """How likely it is that the rule was meant to apply here. Below 0 it is not worth a line.

        The user chose each rule of a rule set, but most rules of a theory are for other cases.
        """
        terms, rule = self.terms, failure.rule
        assert rule.theorem is not None
        is_specific = not has_plain_arguments(terms, rule.pattern)
        signs = [rule.name in self.applied, is_specific, grows(terms, rule), failure.hypothesis > 0]
        score = sum(signs) if self.is_open(failure) else 0
        if not self.in_theory:
            return score + (failure.reason != history.OUT_OF_ORDER)
        if failure.reason == history.UNDECIDED:
            return score if rule.name in self.applied else 0
        if failure.reason == history.LIMITED:
            return -(self._excludes_a_type(failure) or self._is_primitive(rule.pattern))
        if not self.is_open(failure):
            is_near = failure.reason in (history.TEST_FAILED, history.UNBOUND)
            return 0 if is_near and failure.hypothesis > 0 and rule.name in self.applied else -1
        if not is_specific and (self._excludes_a_type(failure) or self._is_primitive(rule.pattern)):
            return -1
        return 0 if self._only_drops_a_call(rule) else score

    def _excludes_a_type(self, failure: Failure) -> bool:
        """As the hypothesis of DEFAULT-+-1 does: such a rule is for arguments of the wrong type."""
        assert failure.rule.theorem is not None
        hypothesis = failure.rule.theorem.hypotheses[failure.hypothesis]
        is_plain = self.terms.height(hypothesis.pattern) <= 1
        return is_plain and self._is_primitive(hypothesis.pattern) and not hypothesis.truth

    def _is_primitive(self, node: Node) -> bool:
        head = self.terms.head(node)
        return head < 0 or self.terms.value(head) in PRIMITIVES

    def chains(self, places: list[Node]) -> list[Chain]:
        """The likeliest first."""
        self.followed = {}
        failures = self.failures_at(places)
        found = [self._follow(failure) for failure in failures if self.promise(failure) >= 0]
        self.passed_over |= len(found) < len(failures)
        return sorted(found, key=self._worth, reverse=True)

    def _worth(self, chain: Chain) -> int:
        return sum(map(self.promise, chain)) + len(chain) - 1

    def _follow(self, failure: Failure) -> Chain:
        if failure in self.followed or len(self.followed) >= FOLLOWED or not self.is_open(failure):
            return self.followed.get(failure, [failure])
        self.followed[failure] = [failure]
        if self._may_lead_on(failure):
            near = self.failures_at(nearest(self.terms, failure.result, NEAREST))
            near = [other for other in near if self.is_open(other) and other.node != failure.node]
            rivals = Counter(other.node for other in near if self.promise(other) >= 0)
            inner = [
                self._follow(other)
                for other in near
                if self.promise(other) > 0 or (self._may_lead_on(other) and rivals[other.node] == 1)
            ]
            inner = [chain for chain in inner if failure not in chain]
            self.followed[failure] = [failure, *max(inner, key=self._worth, default=[])]
        return self.followed[failure]

    def _may_lead_on(self, failure: Failure) -> bool:
        if self.promise(failure) != 0:
            return self.promise(failure) > 0
        return failure.reason != history.UNDECIDED and not self._only_drops_a_call(failure.rule)

    def _only_drops_a_call(self, rule: Rule) -> bool:
        """Such a rule, as LOGHEAD-IDENTITY is, fails wherever the call is needed."""
        is_variable = rule.theorem is not None and self.terms.head(rule.theorem.right) == SLOT
        return self.in_theory and is_variable and has_plain_arguments(self.terms, rule.pattern)

    def closed_definitions(self, places: list[Node]) -> list[Node]:
        """The functions there that could be opened, and of which no rule has made anything."""
        terms, found = self.terms, []
        for function, call in {terms.head(node): node for node in places}.items():
            known = self.rewriter.function(call) or FunctionRules()
            names = {rule.name for rule in [*known.rules, *known.outer_rules]}
            if function in (IF_, HIDE) or function in names or self._is_primitive(call):
                continue
            if names.isdisjoint(self.applied) and self.rewriter.oracle.ask(
                "definition", Stored(function)
            ):
                found.append(function)
        return found
