"""Says why a proof failed, why a rule did not fire, and where the time went."""

from collections import Counter

from rp_engine.report.display import Display, name_piece
from rp_engine.rewriting import history
from rp_engine.rewriting.history import Failure
from rp_engine.rewriting.outcomes import NO_FIT
from rp_engine.rewriting.rewriter import Rewriter
from rp_engine.rules.rule import Rule
from rp_engine.rules.selection import Selection
from rp_engine.rules.theory import Theory
from rp_engine.term.atoms import acl2
from rp_engine.term.layout import EQUAL, IF_, NIL, NO_NODE, NOT, SLOT, Node, T
from rp_engine.term.walk import subterms
from rp_engine.wire.oracle import Line

MAX_DIFFERENCES = 3
MAX_PLACES = 60
MAX_CASE_FACTS = 16
MAX_RULE_NOTES = 8
MAX_NOTES_OF_ONE_RULE = 2
MAX_PROFILE_ROWS = 40


class Explainer:
    def __init__(self, rewriter: Rewriter, theory: Theory, selection: Selection) -> None:
        self.rewriter = rewriter
        self.terms = rewriter.terms
        self.theory = theory
        self.selection = selection
        self.display = Display(self.terms)

    def remainder(self, node: Node, open_case: list[Node]) -> list[Line]:
        terms = self.terms
        if node == NIL:
            return [["The goal rewrites to NIL: it is false."]]
        size = sum(terms.head(part) > 0 for part in subterms(terms, [node]))
        lines: list[Line] = [
            [f"What remains has {size:,} distinct call{'' if size == 1 else 's'}:"],
            ["  ", self.display.term(self._as_implication(node), 80)],
        ]
        conclusion = self._conclusion(node)
        focus = [conclusion]
        if terms.head(conclusion) == EQUAL:
            for left, right in self._differences(*terms.arguments(conclusion)):
                lines += [
                    ["The two sides differ in:"],
                    ["  left:  ", self.display.term(left, 24)],
                    ["  right: ", self.display.term(right, 24)],
                ]
                focus[-1:-1] = [left, right]
        if open_case:
            lines.append(["Splitting into cases found no contradiction in this one:"])
            lines += [["  ", self.display.term(fact, 16)] for fact in open_case[-MAX_CASE_FACTS:]]
        places = self._around(focus)
        lines += self._failures(self.rewriter.history.failures_of(set(places), NO_NODE), places)
        lines += self._unavailable_rules(places)
        if self.rewriter.backchainer.hit_limit:
            limit = self.rewriter.backchainer.limit
            lines.append(
                [f"The backchain limit of {limit:,} was reached. :BACKCHAIN-LIMIT raises it."]
            )
        return lines + self._budgets()

    def _budgets(self) -> list[Line]:
        budget = self.rewriter.budget
        lines: list[Line] = [
            [f"{search} stopped at its budget of {size}."]
            for search, size in budget.exhausted.items()
        ]
        if lines:
            lines.append(
                [f"The option :EFFORT {10 * budget.effort} makes each budget ten times that."]
            )
        return lines

    def _as_implication(self, node: Node) -> Node:
        """A goal with the same truth that reads as hypotheses and a conclusion."""
        terms = self.terms
        hypotheses = []
        while terms.head(node) == IF_ and T in terms.arguments(node)[1:]:
            test, yes, no = terms.arguments(node)
            hypotheses.append(test if no == T else terms.unary(NOT, test))
            node = yes if no == T else no
        if not hypotheses:
            return node
        conjunction = hypotheses.pop()
        for hypothesis in reversed(hypotheses):
            conjunction = terms.call(IF_, [hypothesis, conjunction, NIL])
        return terms.binary(terms.atom(acl2("implies")), conjunction, node)

    def _conclusion(self, node: Node) -> Node:
        """The first conjunct under the hypotheses."""
        while self.terms.head(node) == IF_:
            test, yes, no = self.terms.arguments(node)
            node = test if no == NIL else no if self.terms.is_true(yes) else yes
        return node

    def _differences(self, left: Node, right: Node) -> list[tuple[Node, Node]]:
        terms = self.terms
        found: list[tuple[Node, Node]] = []
        seen = set()
        waiting = [(left, right)]
        while waiting and len(found) < MAX_DIFFERENCES:
            left, right = pair = waiting.pop()
            if left == right or pair in seen:
                continue
            seen.add(pair)
            if terms.head(left) > 0 and terms.head(left) == terms.head(right):
                pairs = zip(terms.arguments(left), terms.arguments(right), strict=False)
                waiting += reversed(list(pairs))
            else:
                found.append(pair)
        return found

    def _around(self, focus: list[Node]) -> list[Node]:
        """The calls at and below the places of interest, nearest first."""
        places = dict.fromkeys(node for node in focus if self.terms.head(node) > 0)
        waiting = list(places)
        for node in waiting:
            for argument in self.terms.arguments(node):
                if self.terms.head(argument) > 0 and argument not in places:
                    places[argument] = None
                    waiting.append(argument)
            if len(places) >= MAX_PLACES:
                break
        return list(places)

    def _failures(self, failures: list[Failure], places: list[Node]) -> list[Line]:
        rank = {node: index for index, node in enumerate(places)}
        members = self.theory.members
        failures = [
            f for f in failures if f.rule.name not in members or not members[f.rule.name].base
        ]
        failures.sort(key=lambda f: (f.reason == history.OUT_OF_ORDER, rank[f.node]))
        seen: Counter[Node] = Counter()
        chosen = []
        for failure in failures:
            seen[failure.rule.name] += 1
            if seen[failure.rule.name] <= MAX_NOTES_OF_ONE_RULE:
                chosen.append(failure)
        return [line for failure in chosen[:MAX_RULE_NOTES] for line in self._failure(failure)]

    def _failure(self, failure: Failure) -> list[Line]:
        theorem = failure.rule.theorem
        assert theorem is not None
        show = self.display.term
        opening: Line = [
            "The rule ",
            name_piece(failure.rule.name),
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

        def signed(node: Node) -> Node:
            if hypothesis.truth:
                return node
            return T if node == NIL else NIL if node == T else self.terms.unary(NOT, node)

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
        else:
            line += [show(signed(failure.instance)), ", rewrote to ", show(signed(failure.result))]
        return [opening, line]

    def _matches(self, rule: Rule, node: Node) -> bool:
        matcher = self.rewriter.matcher
        bindings = matcher.open_bindings(rule.slot_count)
        fit = matcher.match(rule.pattern, node, bindings)
        matcher.close_bindings(bindings)
        return fit != NO_FIT

    def _unavailable_rules(self, places: list[Node]) -> list[Line]:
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
                    lines.append(["The rule ", name_piece(name), " matches ", place, obstacle])
        return lines[:MAX_RULE_NOTES]

    def why(self, name: Node, result: Node) -> list[Line]:
        """The fate of one rule."""
        subject: Line = ["The rule ", name_piece(name)]
        member = self.theory.members.get(name)
        tried = [rule for rule in self.rewriter.history.rules if rule.name == name]
        if tried:
            tries, successes = sum(r.tries for r in tried), sum(r.successes for r in tried)
            lines = [[*subject, f" matched {tries:,} and applied {successes:,} times."]]
            for failure in self.rewriter.history.failures_of(set(), name)[:MAX_RULE_NOTES]:
                lines += self._failure(failure)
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
                lines.append(["  What remains has no call of ", name_piece(head), "."])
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

    def opener_error(self, name: Node, node: Node, message: str) -> list[Line]:
        lines: list[Line] = [[message]] if message else []
        place = self.display.term(node)
        lines.append(["No rule opened ", place, ", which ", name_piece(name), " forbids."])
        return lines + self._failures(self.rewriter.history.failures_of({node}, NO_NODE), [node])

    def limit(self) -> list[Line]:
        """The rules to blame for reaching a limit."""
        record = self.rewriter.history
        if record.loop_length:
            counts = Counter(
                r.name
                for r in record.recent_rules(record.loop_length)
                if r.successes or r.tries > 1
            )
            names: list[Line] = [["  ", name_piece(n)] for n, _ in counts.most_common(20)]
            return [["The rules in the loop:"], *names]
        made: Counter[Node] = Counter()
        tries: Counter[Node] = Counter()
        for rule in record.rules:
            made[rule.name] += rule.new_terms
            tries[rule.name] += rule.tries
        growing = 64 * made.total() >= tries.total()
        totals = made if growing else tries
        lines: list[Line] = [
            ["The terms keep growing. These rules made the most new ones:"]
            if growing
            else ["These rules were tried most often:"]
        ]
        lines += [
            [f"{count:>12,}  ", name_piece(name)]
            for name, count in totals.most_common(MAX_RULE_NOTES)
            if count and 100 * count >= totals.total()
        ]
        return lines + self._budgets()

    def profile(self) -> list[Line]:
        totals: dict[Node, tuple[float, int, int]] = {}
        for rule in self.rewriter.history.rules:
            seconds, tries, successes = totals.get(rule.name, (0.0, 0, 0))
            totals[rule.name] = (
                seconds + rule.seconds,
                tries + rule.tries,
                successes + rule.successes,
            )
        rows = sorted(totals.items(), key=lambda item: item[1], reverse=True)[:MAX_PROFILE_ROWS]
        heading: list[Line] = [[f"{'tries':>12}{'successes':>12}{'seconds':>10}  rule"]]
        return heading + [
            [f"{tries:>12,}{successes:>12,}{seconds:>10.4f}  ", name_piece(name)]
            for name, (seconds, tries, successes) in rows
        ]
