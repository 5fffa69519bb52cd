"""Relieves the hypotheses of a theorem: by rewriting, from the context, or by its own tests."""

from rp_engine.budgets import FREE_VARIABLE_FACTS
from rp_engine.proof.layout import NO_STEP, StepId
from rp_engine.rewriting.budget import Budget
from rp_engine.rewriting.connectives import Connectives
from rp_engine.rewriting.history import (
    CIRCULAR,
    LIMITED,
    TEST_FAILED,
    TOO_DEEP,
    UNBOUND,
    UNRELIEVED,
    History,
)
from rp_engine.rewriting.instances import Instances
from rp_engine.rewriting.normalizer import ALL_NEW, DontRw, Normalizer
from rp_engine.rewriting.outcomes import COMPUTED, CUT_OFF
from rp_engine.rewriting.syntax_tests import SyntaxTests
from rp_engine.rules.rule import FORCE, NO_LIMIT, PLAIN, Bindings, Hypothesis, Rule, Theorem
from rp_engine.settings import Settings
from rp_engine.term.atoms import keyword
from rp_engine.term.layout import ASKED, EQUAL, NIL, NO_NODE, NOT, PAIR, Node, T
from rp_engine.term.number_map import NumberMap
from rp_engine.term.syntax import read_term

# How often a rule may backchain through ever taller calls of itself. The many rules of a theory
# would multiply that.
MAX_GROWTH, MAX_GROWTH_IN_THEORY = 4, 1


class Backchainer:
    """In its methods, `raw` says that the terms in the bindings have not been rewritten yet."""

    def __init__(
        self,
        connectives: Connectives,
        instances: Instances,
        history: History,
        budget: Budget,
        settings: Settings,
    ) -> None:
        self.terms = connectives.terms
        self.steps = connectives.steps
        self.context = connectives.context
        self.matcher = connectives.matcher
        self.connectives = connectives
        self.instances = instances
        self.evaluator = instances.evaluator
        self.tests = SyntaxTests(self.evaluator, self.matcher, budget, budget.oracle)
        # Reasoning takes up the step of each hypothesis, so there each must have one.
        self.computing = not settings.strategy.reasoning
        self.history = history
        self.budget = budget
        self.limit = min(settings.backchain_limit, 1 << 30)
        # The depth at which a rule's own limit ends the backchaining that is under way.
        self.rule_limit = settings.strategy.hypothesis_depth
        self.max_growth = MAX_GROWTH_IN_THEORY if settings.in_theory else MAX_GROWTH
        # In ACL2's rules, only a variable on the left of an equation is meant to be bound by it.
        self.binding_sides = 1 if settings.in_theory else 2
        self.forcing = settings.forcing
        # By a test with its truth, and its argument's function: 2 if that cannot be, and else 1.
        self.ruled_out = NumberMap()
        self.depth = 0
        # How often backchaining was cut short. Normal forms found meanwhile are not final.
        self.cuts = 0
        # Searches for free variables: how many are under way, how many assumptions they have
        # looked at, and the count at which they must give up.
        self.searching = self.candidates = self.last_candidate = 0
        self.max_candidates = budget.size(FREE_VARIABLE_FACTS)
        # For the report of a failed proof.
        self.hit_limit = False
        self.would_force = False
        # For the case splitter: the CASE-SPLIT hypotheses that were not relieved, in order.
        self.wanted_cases: dict[Node, None] = {}

    def relieve_rule(
        self,
        rewriter: Normalizer,
        rule: Rule,
        theorem: Theorem,
        node: Node,
        bindings: Bindings,
        raw: bool,
    ) -> bool:
        """Relieves a rule's hypotheses, unless it keeps calling on itself for taller terms."""
        growth = rule.growth
        height = rule.backchain_height
        if height and self.terms.height(node) > height:
            if growth >= self.max_growth:
                self.cuts += 1
                self.history.note_reason(TOO_DEEP, 0, NO_NODE, NO_NODE)
                return False
            rule.growth += 1
        rule.backchain_height = self.terms.height(node)
        relieved = self.relieve(rewriter, theorem, bindings, 0, raw)
        rule.growth = growth
        rule.backchain_height = height
        return relieved

    def relieve(
        self, rewriter: Normalizer, theorem: Theorem, bindings: Bindings, first: int, raw: bool
    ) -> bool:
        """Relieves the hypotheses from `first` on, binding their free variables."""
        hypothesis: Hypothesis
        if first == 0 and self.depth == 0 and not self.searching:
            self.last_candidate = self.candidates + self.max_candidates
        for index in range(first, len(theorem.hypotheses)):
            hypothesis = theorem.hypotheses[index]
            if hypothesis.test:
                value = self.tests.run(rewriter, theorem, hypothesis.test, bindings)
                if value == NO_NODE or value == NIL or not hypothesis.truth:
                    self.history.note_reason(TEST_FAILED, index, NO_NODE, value)
                    return False
                self.matcher.put(bindings, hypothesis.place, T)
                if hypothesis.binds and value != T:
                    return self.relieve_with_alists(rewriter, theorem, bindings, index, raw, value)
            elif self.matcher.get(bindings, hypothesis.place):
                continue
            elif not self.matcher.all_bound(hypothesis.slots, bindings):
                self.searching += 1
                relieved = self.search(rewriter, theorem, bindings, index, raw)
                self.searching -= 1
                return relieved
            elif not self.establish(rewriter, hypothesis, bindings, index, raw):
                return False
        if theorem.wants_news:
            conclusion = self.matcher.build(theorem.left_program, bindings)
            return self.steps.result(NIL, self.context.known(conclusion)) == NIL
        return True

    def establish(
        self,
        rewriter: Normalizer,
        hypothesis: Hypothesis,
        bindings: Bindings,
        index: int,
        raw: bool,
    ) -> bool:
        """Proves a hypothesis whose variables are all bound."""
        value = NO_NODE
        if self.computing and not hypothesis.has_lambda:
            value = self.instances.value(rewriter, hypothesis.pattern, bindings)
        if value == self.terms.boolean(hypothesis.truth):
            self.matcher.put(bindings, hypothesis.place, value)
            self.matcher.put(bindings, hypothesis.place + 1, COMPUTED)
            return True
        node = self.matcher.build(hypothesis.program, bindings)
        if value and (value != NIL) != hypothesis.truth:
            self.history.note_reason(UNRELIEVED, index, node, value)
            return False
        step = self.context.known(node)
        reason = UNRELIEVED
        if step == NO_STEP and self.is_ruled_out(rewriter, node, hypothesis.truth):
            self.history.note_reason(reason, index, node, self.terms.boolean(not hypothesis.truth))
            return False
        if step == NO_STEP or not self.terms.is_constant(self.steps.right(step)):
            if self.is_at_limit(hypothesis, bindings):
                step = rewriter.decide(node)
                self.cuts += step == NO_STEP and hypothesis.limit != 0
                reason = UNRELIEVED if step else LIMITED
            else:
                outer_limit = self.rule_limit
                if hypothesis.limit != NO_LIMIT:
                    self.rule_limit = min(outer_limit, self.depth + hypothesis.limit)
                dont_rw = ALL_NEW if raw else hypothesis.pattern
                step = self.backchain(rewriter, node, True, dont_rw, index)
                self.rule_limit = outer_limit
            if step == CUT_OFF:
                return False
        result = self.steps.result(node, step)
        if not self.terms.is_constant(result) and hypothesis.treatment != PLAIN:
            step = self.steps.chain(step, self.postpone(hypothesis, result), True)
            result = self.steps.result(node, step)
        if not self.terms.is_constant(result) or (result != NIL) != hypothesis.truth:
            self.history.note_reason(reason, index, node, result)
            return False
        self.matcher.put(bindings, hypothesis.place, node)
        self.matcher.put(bindings, hypothesis.place + 1, self.steps.settle(step))
        return True

    def is_ruled_out(self, rewriter: Normalizer, node: Node, truth: bool) -> bool:
        """Libraries are full of rules for arguments of the wrong type. Those fail with no proof."""
        if rewriter.reasoner is None or self.terms.head(node) < 0 or self.terms.count(node) != 1:
            return False
        inner = self.terms.head(self.terms.argument(node, 0))
        if inner < 0:
            return False
        test = 2 * self.terms.head(node) + truth
        if not self.ruled_out.get(test, inner):
            self.ruled_out.exchange(test, inner, 1 + rewriter.reasoner.rules_out(node, truth))
        return bool(self.ruled_out.get(test, inner) - 1)

    def is_at_limit(self, hypothesis: Hypothesis, bindings: Bindings) -> bool:
        """A hypothesis about constants alone costs little, so only its own limit stops it."""
        if hypothesis.limit == 0 or self.depth < self.rule_limit:
            return hypothesis.limit == 0
        for index in range(hypothesis.slots.size):
            bound = self.matcher.get(bindings, hypothesis.slots.data[index])
            if bound and not self.terms.is_constant(bound):
                return True
        return self.depth > self.rule_limit

    def backchain(
        self, rewriter: Normalizer, node: Node, iff: bool, dont_rw: DontRw, index: int
    ) -> StepId:
        """Rewrites a hypothesis, or gives CUT_OFF."""
        circular = self.terms.has_flag(node, ASKED)
        if circular or self.depth >= self.limit:
            self.cuts += 1
            self.hit_limit = self.hit_limit or not circular
            self.history.note_reason(CIRCULAR if circular else TOO_DEEP, index, node, node)
            return CUT_OFF
        cuts = self.cuts
        first_entry = self.context.memo.size
        self.terms.set_flag(node, ASKED, True)
        self.depth += 1
        step = rewriter.rewrite(node, iff, dont_rw)
        self.depth -= 1
        self.terms.set_flag(node, ASKED, False)
        if self.depth == 0 and self.cuts != cuts and rewriter.reasoner is None:
            self.context.forget(first_entry)
        return step

    def postpone(self, hypothesis: Hypothesis, node: Node) -> StepId:
        """Hands a forced hypothesis to ACL2, or asks for a case split on it."""
        if self.depth:
            return NO_STEP
        if hypothesis.treatment != FORCE:
            self.wanted_cases[node] = None
            return NO_STEP
        if not self.forcing:
            self.would_force = True
            return NO_STEP
        origin = self.terms.atom(keyword("forced"))
        if hypothesis.truth:
            fact = self.connectives.defer(node, origin)
        else:
            negation = self.connectives.defer(self.terms.unary(NOT, node), origin)
            fact = self.connectives.cite("when-not-is-true", node, NO_NODE, negation, NO_STEP)
        self.context.learn(fact)
        return fact

    def search(
        self, rewriter: Normalizer, theorem: Theorem, bindings: Bindings, index: int, raw: bool
    ) -> bool:
        """Tries values for the free variables of a hypothesis, and relieves the rest with each."""
        hypothesis: Hypothesis = theorem.hypotheses[index]
        pattern = hypothesis.pattern
        before = self.matcher.snapshot(bindings)
        self.history.note_reason(UNBOUND, index, NO_NODE, NO_NODE)
        if hypothesis.truth and self.terms.head(pattern) == EQUAL:
            # An equation binds the variables of one side to what the other rewrites to.
            for side in range(self.binding_sides):
                other = self.terms.argument(pattern, 1 - side)
                node = self.matcher.instantiate(other, bindings)
                if node == NO_NODE or self.is_at_limit(hypothesis, bindings):
                    continue
                step = self.backchain(rewriter, node, False, ALL_NEW if raw else other, index)
                if step != CUT_OFF and self.matcher.match(
                    self.terms.argument(pattern, side), self.steps.result(node, step), bindings
                ):
                    if self.relieve(rewriter, theorem, bindings, index, raw):
                        return True
                self.matcher.restore(bindings, before)
        for position in range(self.context.assumed.size - 1, -1, -1):
            fact = self.context.assumed.data[position]
            if not self.may_search():
                return False
            if (self.steps.right(fact) != NIL) != hypothesis.truth:
                continue
            node = self.steps.left(fact)
            if self.terms.head(pattern) > 0 and not self.may_match(pattern, node):
                continue
            if self.context.known(node) and self.matcher.match(pattern, node, bindings):
                if self.relieve(rewriter, theorem, bindings, index, raw):
                    return True
                if theorem.matches_once:
                    break
            self.matcher.restore(bindings, before)
        self.matcher.restore(bindings, before)
        return False

    def may_match(self, pattern: Node, node: Node) -> bool:
        """A quick look at the top two levels, since a circuit has thousands of assumptions."""
        if self.terms.head(pattern) != self.terms.head(node):
            return False
        for index in range(min(self.terms.count(pattern), self.terms.count(node))):
            head = self.terms.head(self.terms.argument(pattern, index))
            part = self.terms.argument(node, index)
            if head > 0 and head != self.terms.head(part) and not self.terms.is_constant(part):
                return False
        return True

    def may_search(self) -> bool:
        """Several free variables and many assumptions give more combinations than can be tried."""
        self.candidates += 1
        if self.candidates & 0xFFFF == 0:
            self.budget.tick()
        if self.candidates < self.last_candidate:
            return True
        self.budget.give_up(FREE_VARIABLE_FACTS)
        return False

    def relieve_with_alists(
        self,
        rewriter: Normalizer,
        theorem: Theorem,
        bindings: Bindings,
        index: int,
        raw: bool,
        value: Node,
    ) -> bool:
        """Tries the alist that a BIND-FREE returned, or each of a list of alists."""
        terms = self.terms
        several = terms.head(terms.car(terms.car(value))) == PAIR
        before = self.matcher.snapshot(bindings)
        for alist in terms.items(value) if several else [value]:
            for pair in terms.items(alist):
                slot = theorem.slot_of.get(terms.car(pair))
                if slot is not None and self.matcher.get(bindings, slot) == NO_NODE:
                    node = read_term(terms, terms.cdr(pair), self.evaluator.quotations)
                    self.matcher.put(bindings, slot, node)
            if self.relieve(rewriter, theorem, bindings, index + 1, raw):
                return True
            self.matcher.restore(bindings, before)
        return False
