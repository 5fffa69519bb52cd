"""Decides whether a recursive definition may open."""

from rp_engine.rewriting.history import OUT_OF_ORDER, UNDECIDED, History
from rp_engine.rewriting.instances import Instances
from rp_engine.rewriting.normalizer import ALL_NEW, TOP_NEW, Normalizer
from rp_engine.rules.compiler import has_plain_arguments
from rp_engine.rules.rule import Bindings, Rule
from rp_engine.rules.shapes import walks_a_list
from rp_engine.term.layout import CONS, IF_, NIL, NO_NODE, PAIR, PLUS, Node
from rp_engine.term.walk import has_call_nearby

# The height of an argument on which a definition is no longer opened just to see what comes of it.
LARGE_ARGUMENT = 12
# How deep an argument of a recursive call is searched for its variables.
CONSTANT_DEPTH = 4


class Unfolder:
    """Walks the body as a pattern and as its instance, side by side.

    `raw` says that the arguments of `call` have not been rewritten, and `decided` that the context
    has decided each test above this place.
    """

    def __init__(self, instances: Instances, history: History) -> None:
        self.terms = instances.terms
        self.steps = instances.steps
        self.instances = instances
        self.history = history
        self.probing = False

    def decides(self, rewriter: Normalizer, rule: Rule, pattern: Node, bindings: Bindings) -> bool:
        """`unfolds` without reasoning, for a body that has not been built."""
        if self.terms.head(pattern) < 0 or pattern not in rule.recursive_parts:
            return True
        if self.terms.head(pattern) != IF_:
            for index in range(self.terms.count(pattern)):
                if not self.decides(rewriter, rule, self.terms.argument(pattern, index), bindings):
                    return False
            return True
        test_pattern = self.terms.argument(pattern, 0)
        result = self.instances.value(rewriter, test_pattern, bindings)
        if not result:
            if not self.decides(rewriter, rule, test_pattern, bindings):
                return False
            test = self.instances.build(test_pattern, bindings)
            result = self.steps.result(test, rewriter.rewrite(test, True, test_pattern))
            if not self.terms.is_constant(result):
                self.history.note_reason(UNDECIDED, 0, test, result)
                return rule.recursive_parts.isdisjoint(self.terms.arguments(pattern)[1:])
        branch = self.terms.argument(pattern, 2 if result == NIL else 1)
        return self.decides(rewriter, rule, branch, bindings)

    def unfolds(
        self,
        rewriter: Normalizer,
        rule: Rule,
        call: Node,
        pattern: Node,
        node: Node,
        raw: bool,
        decided: bool,
    ) -> bool:
        if pattern not in rule.recursive_parts:
            return True
        test = result = NO_NODE
        first, last = 0, self.terms.count(pattern)
        if self.terms.head(pattern) == IF_:
            test, test_pattern = self.terms.argument(node, 0), self.terms.argument(pattern, 0)
            if not self.unfolds(rewriter, rule, call, test_pattern, test, raw, decided):
                return False
            step = rewriter.rewrite(test, True, ALL_NEW if raw else test_pattern)
            result = self.steps.result(test, step)
            if self.terms.is_constant(result):
                first = 2 if result == NIL else 1
                last = first + 1
            else:
                self.history.note_reason(UNDECIDED, 0, test, result)
                if rewriter.reasoner is None or self.recurs_on_large_term(rule, call):
                    return rule.recursive_parts.isdisjoint(self.terms.arguments(pattern)[1:])
                first, decided = 1, False
        for index in range(first, last):
            part, instance = self.terms.argument(pattern, index), self.terms.argument(node, index)
            if not self.unfolds(rewriter, rule, call, part, instance, raw, decided):
                if self.terms.head(pattern) == IF_ and last - first == 2:
                    self.history.note_reason(UNDECIDED, 0, test, result)
                return False
        if (decided and not rule.follows_acl2) or self.terms.head(pattern) not in rule.controllers:
            return True
        return self.progresses(rewriter, rule, call, pattern, node, raw, decided)

    def recurs_on_large_term(self, rule: Rule, call: Node) -> bool:
        terms = self.terms
        parts = [terms.argument(call, i) for i in rule.controllers.get(terms.head(call), ())]
        if any([terms.head(part) == CONS or terms.is_constant(part) for part in parts]):
            return False
        return any([terms.height(part) >= LARGE_ARGUMENT for part in parts])

    def progresses(
        self,
        rewriter: Normalizer,
        rule: Rule,
        call: Node,
        pattern: Node,
        node: Node,
        raw: bool,
        decided: bool,
    ) -> bool:
        """Whether a recursive call is simpler than the call that it replaces."""
        terms = self.terms
        assert rewriter.reasoner is not None
        if self.ends_a_chain(call) and walks_a_list(terms, rule):
            self.history.note_reason(OUT_OF_ORDER, 0, NO_NODE, NO_NODE)
            return False
        before = [
            terms.argument(call, index) for index in rule.controllers.get(terms.head(call), ())
        ]
        after = []
        for index in rule.controllers[terms.head(pattern)]:
            argument = terms.argument(node, index)
            dont_rw = ALL_NEW if raw else terms.argument(pattern, index)
            after.append(self.steps.result(argument, rewriter.rewrite(argument, False, dont_rw)))
        changed = [new for new in after if new not in before]
        if after and all([terms.is_constant(part) for part in before + after]):
            return True
        unfamiliar = [
            new
            for new in changed
            if not self.shrinks(before, new) and not rewriter.reasoner.is_familiar(new)
        ]
        if decided:
            simpler = not any([self.descends(before, new) for new in unfamiliar])
        else:
            simpler = len(changed) > 0 and not unfamiliar
        if not simpler and not self.probing:
            known = rule.controllers[terms.head(pattern)]
            others = [a for n, a in enumerate(terms.arguments(node)) if n not in known]
            if self.may_have_constant(pattern, node, after) or self.may_collapse(rewriter, others):
                simpler = self.vanishes(rewriter, pattern, node, raw)
        if not simpler:
            self.history.note_reason(OUT_OF_ORDER, 0, NO_NODE, NO_NODE)
        return simpler

    def ends_a_chain(self, call: Node) -> bool:
        """Whether it is the newest of three writes, which reads cannot pass once it opens."""
        head, parts = self.terms.head(call), [call]
        for _ in range(2):
            parts = [
                a for p in parts for a in self.terms.arguments(p) if self.terms.head(a) == head
            ]
        return len(parts) > 0

    def may_have_constant(self, pattern: Node, node: Node, controllers: list[Node]) -> bool:
        """Rewriting all the arguments to find out could open large definitions for nothing."""
        for index in range(self.terms.count(pattern)):
            part, instance = self.terms.argument(pattern, index), self.terms.argument(node, index)
            if self.is_explicit(part, instance, CONSTANT_DEPTH):
                return True
        return any([self.terms.is_constant(part) for part in controllers])

    def may_collapse(self, rewriter: Normalizer, arguments: list[Node]) -> bool:
        """Whether a rule makes any call like one of those a constant, given its hypotheses."""
        for argument in arguments:
            for rule in rewriter.function(argument).rules if self.terms.head(argument) > 0 else []:
                if rule.theorem and self.terms.is_constant(rule.theorem.right):
                    if has_plain_arguments(self.terms, rule.pattern):
                        return True
        return False

    def is_explicit(self, pattern: Node, node: Node, depth: int) -> bool:
        """Whether each variable of the pattern stands for a constant or a written-out cons."""
        if self.terms.head(pattern) < 0:
            return self.terms.is_constant(node) or self.terms.head(node) == CONS
        for index in range(self.terms.count(pattern)):
            part, instance = self.terms.argument(pattern, index), self.terms.argument(node, index)
            if depth == 0 or not self.is_explicit(part, instance, depth - 1):
                return False
        return True

    def vanishes(self, rewriter: Normalizer, pattern: Node, node: Node, raw: bool) -> bool:
        """Whether other rules do away with a recursive call that has a constant argument."""
        step = rewriter.rewrite_arguments(node, False, ALL_NEW if raw else pattern)
        node = self.steps.result(node, step)
        if not any([self.terms.is_constant(part) for part in self.terms.arguments(node)]):
            return False
        self.probing = True
        result = self.steps.result(node, rewriter.rewrite(node, False, TOP_NEW))
        self.probing = False
        return not has_call_nearby(self.terms, self.terms.head(node), result, 6)

    def shrinks(self, before: list[Node], new: Node) -> bool:
        """Whether the argument is part of a structure that was written out."""
        for old in before:
            if self.terms.head(old) > 0 or self.terms.head(old) == PAIR:
                if new in self.terms.arguments(old) and self.terms.head(old) != PLUS:
                    return True
        return False

    def descends(self, before: list[Node], new: Node) -> bool:
        """Whether it is a step into the unknown, like `(cdr x)` or `(- n 1)`."""
        if self.terms.head(new) < 0:
            return False
        return self.terms.head(new) == PLUS or not set(before).isdisjoint(self.terms.arguments(new))
