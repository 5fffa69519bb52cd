"""Says why a rule did not apply."""

from functools import partial

from rp_engine.report.causes import Chain
from rp_engine.report.display import WIDTH, Display
from rp_engine.rewriting import history
from rp_engine.rewriting.history import Failure
from rp_engine.rewriting.outcomes import NO_FIT
from rp_engine.rewriting.rewriter import Rewriter
from rp_engine.rules.rule import Rule
from rp_engine.rules.selection import Selection
from rp_engine.rules.theory import Theory
from rp_engine.term.layout import IF_, NIL, NOT, SLOT, Node, T
from rp_engine.term.walk import subterms
from rp_engine.wire.oracle import Line

MAX_RULE_NOTES = 8


class RuleNotes:
    def __init__(
        self, rewriter: Rewriter, theory: Theory, selection: Selection, display: Display
    ) -> None:
        self.rewriter = rewriter
        self.terms = rewriter.terms
        self.theory = theory
        self.selection = selection
        self.display = display

    def chain(self, chain: Chain) -> list[Line]:
        """A short report passes over the failures between the first and the last."""
        first, last = chain[0], chain[-1]
        if len(chain) == 1:
            return self.failure(first)
        if self.display.verbose:
            lines = [line for failure in chain for line in self.failure(failure)]
        else:
            name = self.display.name(last.rule.name)
            between = f", by way of {len(chain) - 2} more," if len(chain) > 2 else ""
            lines = [*self.failure(first), ["  That waits" + between + " for the rule ", name, "."]]
        fact = self.display.term(self.signed(last, last.result), 3 * WIDTH, alone=True)
        return [*lines, ["The missing fact may be:"], ["  ", fact]]

    def signed(self, failure: Failure, node: Node) -> Node:
        """A form of the hypothesis, negated if it must be false."""
        theorem = failure.rule.theorem
        assert theorem is not None
        if failure.reason == history.UNDECIDED or theorem.hypotheses[failure.hypothesis].truth:
            return node
        return T if node == NIL else NIL if node == T else self.terms.unary(NOT, node)

    def failure(self, failure: Failure) -> list[Line]:
        theorem = failure.rule.theorem
        assert theorem is not None
        show = self.display.term
        opening: Line = [
            "The rule ",
            self.display.name(failure.rule.name),
            " matched ",
            show(failure.node),
        ]
        if failure.reason == history.OUT_OF_ORDER and failure.rule.controllers:
            return [opening, ["  but its recursive call would be no simpler."]]
        if failure.reason == history.OUT_OF_ORDER:
            return [opening, ["  but would not bring the term nearer to its sorted order."]]
        if failure.reason == history.UNDECIDED:
            why = ", which guards a recursive call, only rewrote to "
            return [opening, ["  but the test ", show(failure.instance), why, show(failure.result)]]
        if failure.reason == history.TOO_DEEP:
            return [opening, ["  but backchaining was cut off, at its limit or as the terms grew."]]
        hypothesis = theorem.hypotheses[failure.hypothesis]
        signed = partial(self.signed, failure)
        line: Line = [f"  but its hypothesis {failure.hypothesis + 1}, "]
        if failure.reason == history.TEST_FAILED:
            line += ["the BIND-FREE " if hypothesis.binds else "the SYNTAXP "]
            test = hypothesis.test
            # SYNTAXP wraps its test as (if test t nil).
            if self.terms.head(test) == IF_ and self.terms.arguments(test)[1:] == [T, NIL]:
                test = self.terms.argument(test, 0)
            line += [self.display.pattern(theorem, test)]
            line += [", was false." if failure.result else ", could not be evaluated."]
        elif failure.reason == history.UNBOUND:
            line += [self.display.pattern(theorem, signed(hypothesis.pattern))]
            line += [", has a free variable, and no known fact matches it."]
        elif failure.reason == history.LIMITED:
            line += [show(signed(failure.instance)), ", is not known, and a rule's "]
            line += [":BACKCHAIN-LIMIT-LST forbids rewriting it."]
        elif failure.reason == history.CIRCULAR:
            line += [show(signed(failure.instance)), ", was needed to prove itself."]
        elif failure.instance == failure.result:
            line += [show(signed(failure.instance)), ", is not known."]
        else:
            line += [show(signed(failure.instance)), ", rewrote to ", show(signed(failure.result))]
        return [opening, line]

    def _matches(self, rule: Rule, node: Node) -> bool:
        matcher = self.rewriter.matcher
        bindings = matcher.open_bindings(rule.slot_count)
        fit = matcher.match(rule.pattern, node, bindings)
        matcher.close_bindings(bindings)
        return fit != NO_FIT

    def unavailable(self, places: list[Node]) -> list[Line]:
        """Rules that match but were not tried."""
        tried = set(self.rewriter.history.rules)
        heads = {self.terms.head(node) for node in places}
        lines: list[Line] = []
        for name, member in reversed(self.theory.members.items()):
            for rule in member.rules:
                if rule.theorem is None or self.terms.head(rule.pattern) not in heads:
                    continue
                if rule in tried or (self.selection.in_theory and not member.base):
                    continue
                if not self.selection.allows(name, member, rule.rune):
                    obstacle = " but is disabled."
                elif rule.theorem.iff and not member.base:
                    obstacle = " but keeps only IFF, and the value matters there."
                else:
                    continue
                for node in [node for node in places if self._matches(rule, node)][:1]:
                    place = self.display.term(node)
                    lines.append(
                        ["The rule ", self.display.name(name), " matches ", place, obstacle]
                    )
        return lines

    def why(self, name: Node, result: Node) -> list[Line]:
        """The fate of one rule."""
        subject: Line = ["The rule ", self.display.name(name)]
        member = self.theory.members.get(name)
        tried = [rule for rule in self.rewriter.history.rules if rule.name == name]
        if tried:
            tries, successes = sum(r.tries for r in tried), sum(r.successes for r in tried)
            lines = [[*subject, f" matched {tries:,} and applied {successes:,} times."]]
            for failure in self.rewriter.history.failures_of(set(), name)[:MAX_RULE_NOTES]:
                lines += self.failure(failure)
            return lines
        if self.selection.in_theory:
            return [[*subject, " never matched, or is no rewrite rule of the theory."]]
        if member is None:
            return [[*subject, " is not in the rule set."]]
        if not self.selection.allows(name, member):
            return [[*subject, " is disabled."]]
        lines = [[*subject, " never matched."]]
        remaining = subterms(self.terms, [result])
        for rule in member.rules:
            head = self.terms.head(rule.pattern)
            calls = [node for node in remaining if self.terms.head(node) == head]
            if not calls:
                lines.append(["  What remains has no call of ", self.display.name(head), "."])
            lines += [self._mismatch(rule, node) for node in calls[:3] if rule.theorem is not None]
        return lines

    def _mismatch(self, rule: Rule, call: Node) -> Line:
        terms, matcher, theorem = self.terms, self.rewriter.matcher, rule.theorem
        assert theorem is not None
        opening: Line = ["  In ", self.display.term(call)]
        if self._matches(rule, call):
            return [*opening, " the value matters, and the rule keeps only IFF."]
        bindings = matcher.open_bindings(rule.slot_count)
        pattern, node = rule.pattern, call
        while terms.head(pattern) > 0 and terms.head(pattern) == terms.head(node):
            pairs = zip(terms.arguments(pattern), terms.arguments(node), strict=False)
            pattern, node = next(pair for pair in pairs if not matcher.match(*pair, bindings))
        expected = self.display.pattern(theorem, pattern)
        if terms.head(pattern) == SLOT:
            expected = self.display.term(matcher.get(bindings, terms.argument(pattern, 0)))
        matcher.close_bindings(bindings)
        return [*opening, " it needs ", expected, " in place of ", self.display.term(node)]
