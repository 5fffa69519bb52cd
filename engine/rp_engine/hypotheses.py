"""Relieves the hypotheses of a theorem: by rewriting, from the context, or by its own tests."""

from typing import Any

from rp_engine.atoms import acl2, keyword
from rp_engine.context import Context
from rp_engine.evaluate import Evaluator
from rp_engine.history import CIRCULAR, TEST_FAILED, TOO_DEEP, UNBOUND, UNRELIEVED, History
from rp_engine.layout import ASKED, EQUAL, NIL, NOT, PAIR, SLOT, T
from rp_engine.logic import Logic
from rp_engine.match import Matcher
from rp_engine.order import subterms
from rp_engine.rule import FORCE, PLAIN, Hypothesis, Theorem
from rp_engine.settings import Settings
from rp_engine.steps import Steps
from rp_engine.syntax import read_term
from rp_engine.terms import Terms

# How many assumptions one try of a rule may look at, to bind free variables.
MAX_CANDIDATES = 500_000


class Backchainer:
    """The lowest of the rewriter's three layers. It calls back up through `rewrite`."""

    def __init__(
        self, terms: Terms, lemmas: dict[int, list[Theorem]], settings: Settings, oracle: Any
    ) -> None:
        self.terms = terms
        self.oracle = oracle
        self.steps = Steps(terms)
        self.context = Context(terms, self.steps)
        self.matcher = Matcher(terms, self.steps)
        self.logic = Logic(terms, self.steps, self.context, self.matcher, lemmas)
        self.evaluator = Evaluator(terms, self.steps, self.matcher, oracle)
        self.history = History()
        self.backchain_limit = min(settings.backchain_limit, 1 << 30)
        self.forcing = settings.forcing
        self.backchain_depth = 0
        # The bindings of an outside-in rule have not been rewritten yet.
        self.raw_bindings = False
        # How often backchaining was cut short. Normal forms found meanwhile are not final.
        self.cuts = 0
        self.applications = 0
        self.searching = self.candidates = self.last_candidate = 0
        self.hit_backchain_limit = False
        # The CASE-SPLIT hypotheses that were not relieved, in order.
        self.wanted_cases: dict[int, None] = {}
        self.mfc = terms.atom(acl2("mfc"))
        self.state = terms.atom(acl2("state"))

    def rewrite(self, node: int, iff: bool, guard: int) -> int:
        raise NotImplementedError

    def relieve(self, theorem: Theorem, frame: int, first: int) -> bool:
        """Relieves the hypotheses from `first` on, binding their free variables."""
        hypothesis: Hypothesis
        if first == 0 and self.backchain_depth == 0 and not self.searching:
            self.last_candidate = self.candidates + MAX_CANDIDATES
        for index in range(first, len(theorem.hypotheses)):
            hypothesis = theorem.hypotheses[index]
            if hypothesis.test:
                value = self.run_test(theorem, hypothesis, frame)
                if value == 0 or value == NIL or not hypothesis.truth:
                    self.history.note_reason(TEST_FAILED, index, 0, value)
                    return False
                self.matcher.put(frame, hypothesis.place, T)
                if hypothesis.binds and value != T:
                    return self.relieve_with_bindings(theorem, frame, index, value)
            elif self.matcher.get(frame, hypothesis.place):
                continue
            elif not self.matcher.all_bound(hypothesis.slots, frame):
                self.searching += 1
                relieved = self.relieve_with_free_variables(theorem, frame, index)
                self.searching -= 1
                return relieved
            elif not self.establish(hypothesis, frame, index):
                return False
        return True

    def establish(self, hypothesis: Hypothesis, frame: int, index: int) -> bool:
        node = self.matcher.build(hypothesis.program, frame)
        step = self.context.known(node)
        if step == 0 or not self.terms.is_constant(self.steps.right(step)):
            step = self.backchain(node, True, hypothesis.pattern, index)
            if step < 0:
                return False
        result = self.steps.result(node, step)
        if not self.terms.is_constant(result) and hypothesis.treatment != PLAIN:
            step = self.steps.chain(step, self.postpone(hypothesis, result), True)
            result = self.steps.result(node, step)
        if not self.terms.is_constant(result) or (result != NIL) != hypothesis.truth:
            self.history.note_reason(UNRELIEVED, index, node, result)
            return False
        self.matcher.put(frame, hypothesis.place, node)
        self.matcher.put(frame, hypothesis.place + 1, self.steps.settle(step))
        return True

    def backchain(self, node: int, iff: bool, guard: int, index: int) -> int:
        """Rewrites a hypothesis. Returns -1 if it may not be tried here."""
        circular = self.terms.has_flag(node, ASKED)
        if circular or self.backchain_depth >= self.backchain_limit:
            self.cuts += 1
            self.hit_backchain_limit = self.hit_backchain_limit or not circular
            self.history.note_reason(CIRCULAR if circular else TOO_DEEP, index, node, node)
            return -1
        cuts = self.cuts
        first_entry = self.context.memo.size
        self.terms.set_flag(node, ASKED, True)
        self.backchain_depth += 1
        step = self.rewrite(node, iff, NIL if self.raw_bindings else guard)
        self.backchain_depth -= 1
        self.terms.set_flag(node, ASKED, False)
        if self.backchain_depth == 0 and self.cuts != cuts:
            self.context.forget(first_entry)
        return step

    def postpone(self, hypothesis: Hypothesis, node: int) -> int:
        """Hands a forced hypothesis to ACL2, or asks for a case split on it."""
        if self.backchain_depth:
            return 0
        if hypothesis.treatment != FORCE:
            self.wanted_cases[node] = None
            return 0
        if not self.forcing:
            return 0
        origin = self.terms.atom(keyword("forced"))
        if hypothesis.truth:
            fact = self.logic.defer(node, origin)
        else:
            negation = self.logic.defer(self.terms.unary(NOT, node), origin)
            fact = self.logic.cite("when-not-is-true", node, 0, negation, 0)
        self.context.learn(fact)
        return fact

    def relieve_with_free_variables(self, theorem: Theorem, frame: int, index: int) -> bool:
        hypothesis: Hypothesis = theorem.hypotheses[index]
        pattern = hypothesis.pattern
        before = self.matcher.snapshot(frame)
        self.history.note_reason(UNBOUND, index, 0, 0)
        if hypothesis.truth and self.terms.head(pattern) == EQUAL:
            # An equation binds the variables of one side to what the other rewrites to.
            for side in range(2):
                other = self.terms.argument(pattern, 1 - side)
                node = self.instantiate(other, frame)
                step = self.backchain(node, False, other, index) if node else -1
                if step >= 0 and self.matcher.match(
                    self.terms.argument(pattern, side), self.steps.result(node, step), frame
                ):
                    if self.relieve(theorem, frame, index):
                        return True
                self.matcher.restore(frame, before)
        for position in range(self.context.assumed.size - 1, -1, -1):
            fact = self.context.assumed.data[position]
            if not self.may_search():
                return False
            if (self.steps.right(fact) != NIL) != hypothesis.truth:
                continue
            node = self.steps.left(fact)
            if self.terms.head(pattern) > 0 and self.terms.head(pattern) != self.terms.head(node):
                continue
            if self.matcher.match(pattern, node, frame) and self.relieve(theorem, frame, index):
                return True
            self.matcher.restore(frame, before)
        return False

    def may_search(self) -> bool:
        """Several free variables and many assumptions give more combinations than can be tried."""
        self.candidates += 1
        if self.candidates & 0xFFFF == 0:
            self.oracle.tick(self.applications)
        return self.candidates < self.last_candidate

    def instantiate(self, pattern: int, frame: int) -> int:
        """The instance of part of a pattern, or 0 if it has an unbound variable."""
        image = {}
        for node in subterms(self.terms, [pattern]):
            image[node] = node
            if self.terms.head(node) == SLOT:
                image[node] = self.matcher.get(frame, self.terms.argument(node, 0))
                if image[node] == 0:
                    return 0
            elif self.terms.head(node) > 0:
                arguments = [image[argument] for argument in self.terms.arguments(node)]
                image[node] = self.terms.call(self.terms.head(node), arguments)
        return image[pattern]

    def run_test(self, theorem: Theorem, hypothesis: Hypothesis, frame: int) -> int:
        value = self.evaluator.test(hypothesis.test, frame)
        if value or (self.mfc not in theorem.slot_of and self.state not in theorem.slot_of):
            return value
        # The test reads STATE or MFC, so ACL2 must run all of it.
        bindings = []
        named = self.matcher.open_frame(theorem.frame_size)
        for symbol in theorem.variables:
            slot = theorem.slot_of[symbol]
            self.matcher.put(named, slot, self.terms.variable(symbol))
            if self.matcher.get(frame, slot):
                quoted = self.evaluator.quoted(self.matcher.get(frame, slot))
                bindings.append(self.terms.pair(symbol, quoted))
        test = self.evaluator.quoted(self.instantiate(hypothesis.test, named))
        self.matcher.close_frame(named)
        return self.oracle.test(test, self.terms.listing(bindings, NIL))

    def relieve_with_bindings(self, theorem: Theorem, frame: int, index: int, value: int) -> bool:
        """Tries the alist that a BIND-FREE returned, or each of a list of alists."""
        terms = self.terms
        several = terms.head(terms.car(terms.car(value))) == PAIR
        before = self.matcher.snapshot(frame)
        for alist in terms.items(value) if several else [value]:
            for binding in terms.items(alist):
                slot = theorem.slot_of.get(terms.car(binding))
                if slot is not None and self.matcher.get(frame, slot) == 0:
                    self.matcher.put(frame, slot, read_term(terms, terms.cdr(binding)))
            if self.relieve(theorem, frame, index + 1):
                return True
            self.matcher.restore(frame, before)
        return False
