"""Composes the report of a failed proof: what matters most first, and as much as fits a screen."""

from collections import Counter
from collections.abc import Container

from rp_engine.budgets import LARGE_REMAINDER
from rp_engine.reasoning.refutation import OpenCase
from rp_engine.report.causes import NEAREST, Causes, Chain
from rp_engine.report.differences import compare_values, differing_shapes
from rp_engine.report.display import WIDTH, Display
from rp_engine.report.rules import MAX_RULE_NOTES, RuleNotes
from rp_engine.report.samples import Sampler
from rp_engine.rewriting.rewriter import Rewriter
from rp_engine.rules.selection import Selection
from rp_engine.rules.theory import Theory
from rp_engine.settings import Settings
from rp_engine.term.layout import EQUAL, IF_, IMPLIES, NIL, NOT, Node, T
from rp_engine.term.walk import nearest, subterms
from rp_engine.wire.oracle import Line

# In lines. ACL2's own words about the error come on top of these.
SCREEN = 22
MAX_PLACES = 60
# Each pair is for the short report, and for the long one.
DIFFERENCES, CASE_FACTS, NOTES, NOTES_OF_ONE_RULE, DEFINITIONS = (
    (1, 3), (4, 32), (3, 24), (1, 2), (3, 12),
)  # fmt: skip


class Explainer:
    def __init__(
        self, rewriter: Rewriter, theory: Theory, selection: Selection, settings: Settings
    ) -> None:
        self.settings = settings
        self.rewriter = rewriter
        self.terms = rewriter.terms
        self.verbose = settings.verbose
        self.display = Display(self.terms, settings.verbose)
        self.causes = Causes(rewriter, theory, selection.in_theory)
        self.rules = RuleNotes(rewriter, theory, selection, self.display)

    def remainder(
        self, node: Node, open_case: OpenCase, findings: list[Line], known: Container[Node]
    ) -> list[Line]:
        """`findings` are a finisher's, which needs no rule for the `known` functions."""
        if node == NIL:
            return [["The goal rewrites to NIL: it is false."]]
        terms = self.terms
        hypotheses, conclusion = self._implication(node)
        lines = self._what_remains(node, hypotheses, conclusion)
        conclusion = self._first_conjunct(conclusion)
        focus, alike = [conclusion], set()
        if terms.head(conclusion) == EQUAL:
            left, right = terms.arguments(conclusion)
            pairs, words = self._differences(hypotheses, left, right)
            lines, focus = lines + words, [side for pair in pairs for side in pair] + focus
            alike = set(subterms(terms, [left])).intersection(subterms(terms, [right]))
        places = self._around(focus)
        if not self.verbose:
            places = [place for place in places if place not in alike]
        places = [place for place in places if terms.head(place) not in known]
        first, *others = self._rule_notes(places, hypotheses) or [[]]
        sections = [self._open_case(open_case, node), *others]
        end = findings + self._backchain_limit() + self._budgets()
        return self._fitted(lines + first, sections, end)

    def counterexample(self, node: Node, given: dict[Node, Node]) -> dict[Node, Node]:
        """The values of its parts, if it is false with those given to some of its variables."""
        return Sampler(self.rewriter, given).counterexample(*self._implication(node))

    def is_plainly_false(self, node: Node) -> bool:
        """Whether a large remainder is false on random values, with no rule left stuck in it."""
        hypotheses, conclusion = self._implication(node)
        parts, causes = subterms(self.terms, [conclusion]), self.causes
        if len(parts) < LARGE_REMAINDER:
            return False
        if any(causes.is_open(f) and causes.promise(f) > 1 for f in causes.failures_at(parts)):
            return False
        return bool(Sampler(self.rewriter).counterexample(hypotheses, conclusion))

    def _fitted(self, head: list[Line], sections: list[list[Line]], end: list[Line]) -> list[Line]:
        """With each of the sections for which there is room."""
        lines, end = self.display.wrapped(head), self.display.wrapped(end)
        is_whole = not self.display.elided and not self.causes.passed_over
        for section in map(self.display.wrapped, sections):
            if self.verbose or self.display.height(lines + section + end) < SCREEN:
                lines += section
            else:
                is_whole = False
        return lines + end + ([] if is_whole or self.verbose else [[":VERBOSE T shows more."]])

    def _implication(self, node: Node) -> tuple[list[Node], Node]:
        """Hypotheses and a conclusion that together have the truth of the goal."""
        terms = self.terms
        tests = []
        while terms.head(node) == IF_ and T in terms.arguments(node)[1:]:
            test, yes, no = terms.arguments(node)
            tests.append(test if no == T else terms.unary(NOT, test))
            node = yes if no == T else no
        hypotheses, waiting, seen = [], tests[::-1], set()
        while waiting:
            if (test := waiting.pop()) in seen:
                continue
            seen.add(test)
            if terms.head(test) == IF_ and terms.argument(test, 2) == NIL:
                waiting += terms.arguments(test)[1::-1]
            elif terms.head(test) == IF_ and terms.argument(test, 1) == NIL:
                waiting += [terms.argument(test, 2), terms.unary(NOT, terms.argument(test, 0))]
            else:
                hypotheses.append(test)
        return hypotheses, node

    def _what_remains(self, node: Node, hypotheses: list[Node], conclusion: Node) -> list[Line]:
        terms, display = self.terms, self.display
        size = sum(terms.head(part) > 0 for part in subterms(terms, [node]))
        opening = f"What remains has {size:,} distinct call{'' if size == 1 else 's'}"
        whole = conclusion
        if hypotheses:
            conjunction = hypotheses[-1]
            for hypothesis in hypotheses[-2::-1]:
                conjunction = terms.call(IF_, [hypothesis, conjunction, NIL])
            whole = terms.binary(IMPLIES, conjunction, conclusion)
        if not hypotheses or display.fits(whole, 3 * WIDTH):
            return [[opening + ":"], ["  ", display.term(whole, 3 * WIDTH, alone=True)]]
        count = "one hypothesis" if len(hypotheses) == 1 else f"{len(hypotheses):,} hypotheses"
        shown = display.term(conclusion, 2 * WIDTH, alone=True)
        return [[f"{opening}. Under {count}, it concludes:"], ["  ", shown]]

    def _first_conjunct(self, node: Node) -> Node:
        while self.terms.head(node) == IF_:
            test, yes, no = self.terms.arguments(node)
            node = test if no == NIL else no if self.terms.is_true(yes) else yes
        return node

    def _differences(
        self, hypotheses: list[Node], left: Node, right: Node
    ) -> tuple[list[tuple[Node, Node]], list[Line]]:
        lines: list[Line] = []
        pairs = differing_shapes(self.terms, left, right, DIFFERENCES[self.verbose])
        heading, twins = "The two sides differ in:", {}
        if compared := compare_values(self.rewriter, hypotheses, left, right):
            if compared.first:
                pairs, twins = [compared.first], compared.twins
                heading = "On random values, the two sides first differ in:"
            else:
                lines.append(["The two sides agree on random values, so a rule may be missing."])
        for pair in pairs:
            mine, theirs = (self.display.term(side, 2 * WIDTH - 20, named=twins) for side in pair)
            lines += [[heading], ["  left:  ", mine], ["  right: ", theirs]]
        return pairs, lines

    def _open_case(self, case: OpenCase, remainder: Node) -> list[Line]:
        # Forward chaining leads to splits that have nothing to do with the goal.
        parts = set(subterms(self.terms, [remainder]))
        tests = [test for test in case.tests if self._atom(test) in parts]
        facts = case.facts if self.verbose else tests
        shown = facts[-CASE_FACTS[self.verbose] :]
        self.causes.passed_over |= len(shown) < len(case.facts)
        lines: list[Line] = [["  ", self.display.term(fact)] for fact in shown]
        return lines and [["Splitting into cases found no contradiction in this one:"], *lines]

    def _atom(self, literal: Node) -> Node:
        return self.terms.argument(literal, 0) if self.terms.head(literal) == NOT else literal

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

    def _rule_notes(self, places: list[Node], hypotheses: list[Node]) -> list[list[Line]]:
        """One section for each rule that came close. The first has the closed definitions too."""
        chains = self._chosen(self.causes.chains(places), places)
        notes = [self.rules.chain(chain) for chain in chains]
        unavailable = [[line] for line in self.rules.unavailable(places)[: NOTES[self.verbose]]]
        first, *others = notes[:1] + unavailable + notes[1:] or [[]]
        if chains and self.causes.is_open(last := chains[0][-1]) and self.causes.promise(last) > 0:
            places = nearest(self.terms, last.result, NEAREST) + (places * (len(chains[0]) == 1))
        return [first + self._closed_definitions(places, hypotheses), *others]

    def _chosen(self, chains: list[Chain], places: list[Node]) -> list[Chain]:
        if self.verbose:
            firsts = {chain[0] for chain in chains}
            chains += [[f] for f in self.causes.failures_at(places) if f not in firsts]
        seen: Counter[Node] = Counter()
        chosen: list[Chain] = []
        for chain in chains:
            # After a good lead, the weak ones would only distract.
            is_weak = bool(chosen) and len(chosen[0]) > 1 and self.causes.promise(chain[0]) == 0
            if seen[chain[0].rule.name] < NOTES_OF_ONE_RULE[self.verbose]:
                if self.verbose or not is_weak:
                    chosen.append(chain)
                    seen.update(failure.rule.name for failure in chain)
        self.causes.passed_over |= len(chains) > min(len(chosen), NOTES[self.verbose])
        return chosen[: NOTES[self.verbose]]

    def _closed_definitions(self, places: list[Node], hypotheses: list[Node]) -> list[Line]:
        """What a hypothesis states is meant to stay closed."""
        terms = self.terms
        stated = {terms.head(self._atom(hypothesis)) for hypothesis in hypotheses}
        closed = self.causes.closed_definitions([p for p in places if terms.head(p) not in stated])
        names = [self.display.name(function) for function in closed[: DEFINITIONS[self.verbose]]]
        if not names:
            return []
        state = "disabled" if self.settings.in_theory else "not among the rules"
        listed = [piece for name in names for piece in (", ", name)][1:]
        if len(names) == 1:
            return [["The definition of ", *listed, f" is {state}."]]
        return [["The definitions of ", *listed, f" are {state}."]]

    def _backchain_limit(self) -> list[Line]:
        backchainer = self.rewriter.backchainer
        words = f"The backchain limit of {backchainer.limit:,} was reached."
        return [[words + " :BACKCHAIN-LIMIT raises it."]] if backchainer.hit_limit else []

    def _budgets(self) -> list[Line]:
        budget = self.rewriter.budget
        lines: list[Line] = [
            [f"{search} stopped at its budget of {size}."]
            for search, size in budget.exhausted.items()
        ]
        if lines:
            effort = 10 * self.settings.effort
            lines.append([f"The option :EFFORT {effort} makes each budget ten times that."])
        return lines

    def why(self, name: Node, result: Node) -> list[Line]:
        return self.display.wrapped(self.rules.why(name, result))

    def opener_error(self, name: Node, node: Node, message: str) -> list[Line]:
        lines: list[Line] = [[message]] if message else []
        place, opener = self.display.term(node), self.display.name(name)
        lines.append(["No rule opened ", place, ", which ", opener, " forbids."])
        chains = self.causes.chains([node]) or [[f] for f in self.causes.failures_at([node])]
        first, *others = [self.rules.chain(c) for c in self._chosen(chains, [node])] or [[]]
        return self._fitted(lines + first, others, [])

    def limit(self) -> list[Line]:
        """The rules to blame for reaching a limit."""
        record = self.rewriter.history
        if record.loop_length:
            counts = Counter(
                r.name
                for r in record.recent_rules(record.loop_length)
                if r.successes or r.tries > 1
            )
            names: list[Line] = [["  ", self.display.name(n)] for n, _ in counts.most_common(20)]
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
            [f"{count:>12,}  ", self.display.name(name)]
            for name, count in totals.most_common(MAX_RULE_NOTES)
            if count and 100 * count >= totals.total()
        ]
        return lines + self._budgets()
