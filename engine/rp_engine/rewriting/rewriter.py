"""The rewriter's main loop: takes a term to its normal form, one step after another."""

from typing import Any, Protocol

from rp_engine.errors import LoopError, TooManyContexts
from rp_engine.proof.layout import NO_STEP, TOP_CONTEXT, StepId
from rp_engine.proof.steps import Steps
from rp_engine.rewriting.alists import Alists
from rp_engine.rewriting.apply import RuleApplier
from rp_engine.rewriting.budget import Budget
from rp_engine.rewriting.connectives import Connectives
from rp_engine.rewriting.context import Context
from rp_engine.rewriting.evaluate import Evaluator
from rp_engine.rewriting.history import History
from rp_engine.rewriting.hypotheses import Backchainer
from rp_engine.rewriting.instances import Instances
from rp_engine.rewriting.match import Matcher
from rp_engine.rewriting.normalizer import ALL_NEW, TOP_NEW, Advance, DontRw, Normalizer
from rp_engine.rewriting.outcomes import LEVEL_SHIFT, MAX_LEVEL, NOT_MEMOIZED, STEP_MASK
from rp_engine.rules.rule import Bindings, FunctionRules, Rule, Theorem
from rp_engine.rules.theory import Theory
from rp_engine.settings import MAX_DEPTH, Settings
from rp_engine.term.layout import (
    ASSOC,
    EQUAL,
    HIDE,
    IF_,
    IFF,
    NIL,
    NO_NODE,
    NOT,
    REPLACED,
    SHARED,
    SLOT,
    VISITED,
    Node,
    T,
)
from rp_engine.term.table import Terms
from rp_engine.term.vector import Vector
from rp_engine.term.walk import has_call_nearby, has_part_among
from rp_engine.wire.oracle import Oracle

# Terms this tall count as large when their sharing is at stake.
LARGE_HEIGHT = 4
# How many of the newest assumptions are restated when an equation is assumed.
RESTATED_ASSUMPTIONS = 64
# Past this many conjuncts, an equation is not substituted into the later ones. That waits until the
# whole conjunction is assumed, so that a circuit's wires are substituted once and not once each.
EAGER_CONJUNCTS = 32
# After so many calls in a row with no value, a function's rules are tried before ACL2 is asked.
MAX_FAILED_CALLS = 8


class ActionRunner(Protocol):
    def perform(self, rewriter: "Rewriter", rule: Rule, node: Node, iff: bool) -> Advance:
        """Runs a meta function or an opener error."""

    def answer(self, rewriter: "Rewriter", call: Node) -> Node:
        """Runs MFC-RW or one of its kin."""


class Rewriter(Normalizer):
    """Owns the parts that one proof needs."""

    def __init__(
        self,
        terms: Terms,
        theory: Theory,
        settings: Settings,
        oracle: Oracle,
        actions: ActionRunner,
    ) -> None:
        Normalizer.__init__(self)
        self.terms = terms
        self.oracle = oracle
        self.actions = actions
        self.steps = Steps(terms)
        self.context = Context(terms, self.steps)
        self.evaluator = Evaluator(self.steps, oracle)
        self.matcher = Matcher(terms, self.steps, self.evaluator.values)
        self.connectives = Connectives(self.context, self.matcher, theory.lemmas)
        self.alists = Alists(terms, self.steps)
        self.history = History()
        self.budget = Budget(settings, oracle)
        self.instances = Instances(self.matcher, self.evaluator)
        self.backchainer = Backchainer(
            self.connectives, self.instances, self.history, self.budget, settings
        )
        self.applier = RuleApplier(self.backchainer, settings)
        # With reasoning, each is filled in when it is first needed.
        self.functions: list[Any] = [] if settings.strategy.reasoning else theory.functions
        self.unknown_function = FunctionRules()
        self.fast_alists = settings.fast_alists
        self.hoisting = settings.hoisting
        # The steps that each active call of `rewrite` has taken and not yet joined.
        self.pending = Vector()
        # An IF at this depth with a constant branch states a hypothesis of the goal.
        self.spine_depth = 1
        # How many conjuncts are assumed on the way to the present one.
        self.conjuncts = 0
        # How often large terms may yet be rewritten again, before the proof starts over hoisting.
        self.repeats_left = 100_000

    def normalize(self, node: Node, iff: bool) -> StepId:
        """The step from a term to its normal form. Raises at a limit."""
        step = self.rewrite(node, iff, ALL_NEW)
        if self.budget.stopped is not None:
            raise LoopError(self.budget.stopped)
        return step

    def one_step(self, node: Node, iff: bool, dont_rw: DontRw) -> Advance:
        """`advance`, for modules that are not compiled."""
        return self.advance(node, iff, dont_rw)

    def relieve(self, theorem: Theorem, bindings: Bindings) -> bool:
        return self.backchainer.relieve(self, theorem, bindings, 0, False)

    def perform(self, rule: Rule, node: Node, iff: bool) -> Advance:
        return self.actions.perform(self, rule, node, iff)

    def function(self, node: Node) -> FunctionRules:
        index = self.terms.argument(self.terms.head(node), 0)
        if self.reasoner is None:
            return self.functions[index] if index < len(self.functions) else self.unknown_function
        while len(self.functions) <= index:
            self.functions.append(None)
        if self.functions[index] is None:
            self.functions[index] = self.reasoner.function(self.terms.head(node))
        return self.functions[index]

    def put_first(self, rule: Rule) -> None:
        """Tries the rule before all others in this proof. The theory's records outlive it."""
        found = self.function(rule.pattern)
        if self.reasoner is None:
            shared, found = found, FunctionRules()
            found.rules, found.outer_rules = shared.rules, shared.outer_rules
            found.executable, found.boolean = shared.executable, shared.boolean
            found.has_iff_rules = shared.has_iff_rules
            index = self.terms.argument(self.terms.head(rule.pattern), 0)
            missing = index + 1 - len(self.functions)
            self.functions = self.functions + [self.unknown_function] * missing
            self.functions[index] = found
        found.rules = [rule, *found.rules]

    def answer(self, call: Node) -> Node:
        return self.actions.answer(self, call)

    def decide(self, node: Node) -> StepId:
        if self.terms.head(node) > 0 and self.evaluator.is_ground(node):
            step = self.evaluate(node, self.function(node))
            if step:
                return step
        if self.reasoner is None or self.terms.is_constant(node):
            return NO_STEP
        return self.reasoner.settle(node)

    def evaluate(self, node: Node, function: FunctionRules) -> StepId:
        if not function.executable or self.terms.head(node) == HIDE:
            return NO_STEP
        value = self.evaluator.value(node)
        if self.reasoner is not None:
            function.failed_calls = 0 if value else function.failed_calls + 1
        return self.steps.evaluation(node, value) if value else NO_STEP

    def is_boolean(self, node: Node) -> bool:
        if self.terms.head(node) < 0:
            return False
        return self.function(node).boolean is not None or self.function(node).predicate

    def exactly_true(self, fact: StepId) -> StepId:
        """From a term being true to its being T, if it is Boolean. Otherwise NO_STEP."""
        node = self.steps.left(fact)
        boolean = self.function(node).boolean if self.terms.head(node) > 0 else None
        if boolean is not None:
            return self.connectives.exactly_true(fact, boolean)
        return NO_STEP if self.reasoner is None else self.reasoner.exactly_true(fact)

    def as_value(self, decision: StepId, iff: bool) -> StepId:
        """A step to T or NIL, made to keep the value unless only the truth matters."""
        if (
            decision
            and not iff
            and self.steps.right(decision) != NIL
            and self.steps.is_iff(decision)
        ):
            return self.exactly_true(decision)
        return decision

    def is_large_and_shared(self, node: Node) -> bool:
        return self.terms.height(node) >= LARGE_HEIGHT and self.terms.has_flag(node, SHARED)

    def is_done(self, dont_rw: DontRw) -> bool:
        return self.terms.head(dont_rw) == SLOT

    def part(self, dont_rw: DontRw, index: int) -> DontRw:
        return self.terms.argument(dont_rw, index) if self.terms.head(dont_rw) > 0 else dont_rw

    def rewrite(self, node: Node, iff: bool, dont_rw: DontRw) -> StepId:
        """Takes one step after another without recursion, then joins them from the last back."""
        if self.terms.is_constant(node):
            return NO_STEP
        self.depth += 1
        if self.depth > MAX_DEPTH:
            self.budget.stopped = (
                f"Rewriting reached its limit: it is nested more than {MAX_DEPTH:,} levels deep."
            )
        first = self.pending.size
        rest = NO_STEP
        landmark = NO_NODE
        hops = tries = 0
        cuts = self.backchainer.cuts
        while self.budget.stopped is None and not self.terms.is_constant(node):
            rest = self.recall(node, iff) if self.context.known(node) else NO_STEP
            if iff and not rest and self.terms.head(node) < 0 and self.reasoner is not None:
                rest = self.reasoner.decide(node)
            if rest or self.terms.head(node) < 0 or (self.is_done(dont_rw) and not iff):
                break
            inherit = self.hoisting and self.is_large_and_shared(node)
            rest = self.context.normal_form(node, iff, inherit)
            if rest > STEP_MASK:
                rest = self.provisional(rest)
            if rest != NOT_MEMOIZED:
                if rest:
                    self.context.carry(rest)
                break
            rest = NO_STEP
            step, dont_rw = self.advance(node, iff, dont_rw)
            if step == NO_STEP:
                self.context.memoize(node, iff, self.level(cuts))
                break
            self.context.carry(step)
            self.pending.push(step)
            node = self.steps.right(step)
            # Brent's method: the landmark moves at each power of two, so a cycle soon meets it.
            hops += 1
            if node == landmark and hops > 64:
                self.history.loop_length = self.history.tries - tries
                self.budget.stopped = "The rules loop, so no step limit would be enough."
            if hops & (hops - 1) == 0:
                landmark = node
                tries = self.history.tries
        while self.pending.size > first and self.budget.stopped is None:
            step = self.pending.pop()
            rest = self.steps.chain(step, rest, iff)
            self.context.memoize(self.steps.left(step), iff, rest | self.level(cuts))
        self.depth -= 1
        return rest if self.budget.stopped is None else NO_STEP

    def level(self, cuts: int) -> Any:
        """What to add to a step in the memo, given how often backchaining was cut before it.

        Plain rewriting needs none: it forgets what it found in a hypothesis that was cut.
        """
        if cuts == self.backchainer.cuts or self.reasoner is None:
            return 0
        return min(self.backchainer.depth, MAX_LEVEL) << LEVEL_SHIFT

    def provisional(self, memoized: Any) -> StepId:
        if self.backchainer.depth < memoized >> LEVEL_SHIFT:
            return NOT_MEMOIZED
        self.backchainer.cuts += 1
        return memoized & STEP_MASK

    def recall(self, node: Node, iff: bool) -> StepId:
        """Uses what the context knows of a term.

        Under the assumption `(equal a (f b))`, this takes `a` to the normal form of `(f b)`.
        Under `(p x)` it takes `(p x)` to T, if only truth matters or `p` is Boolean.
        """
        step = self.context.known(node)
        right = self.steps.right(step)
        if self.steps.is_iff(step) and not iff and right != NIL:
            return self.exactly_true(step) if right == T else NO_STEP
        if self.terms.is_constant(right):
            return step
        # After `a = b`, a later assumption may give `b = a`. The flag ends that circle.
        if self.terms.has_flag(node, REPLACED):
            return NO_STEP
        self.context.carry(step)
        self.terms.set_flag(node, REPLACED, True)
        rest = self.rewrite(right, iff, ALL_NEW)
        self.terms.set_flag(node, REPLACED, False)
        return self.steps.chain(step, rest, iff)

    def advance(self, node: Node, iff: bool, dont_rw: DontRw) -> Advance:
        """One step on a call, or NO_STEP if it is in normal form."""
        function = self.function(node)
        head = self.terms.head(node)
        if dont_rw != TOP_NEW and (head == IF_ or not self.is_done(dont_rw)):
            if self.terms.height(node) >= LARGE_HEIGHT and not self.hoisting:
                self.count_visit(node)
            step, after = NO_STEP, TOP_NEW
            if len(function.outer_rules):
                step, after = self.applier.apply(self, function.outer_rules, node, iff, True)
            if step == NO_STEP and head == IF_:
                step, after = self.rewrite_if(node, iff, dont_rw)
            elif step == NO_STEP and head != HIDE:
                step = self.rewrite_arguments(node, head == NOT or head == IFF, dont_rw)
                after = TOP_NEW
            if step:
                return step, after
        return self.reduce(node, iff, function)

    def rewrite_arguments(self, node: Node, iff: bool, dont_rw: DontRw) -> StepId:
        for index in range(self.terms.count(node)):
            step = self.rewrite(self.terms.argument(node, index), iff, self.part(dont_rw, index))
            self.steps.stack.push(step)
        return self.steps.congruence(node)

    def count_visit(self, node: Node) -> None:
        if self.terms.has_flag(node, VISITED):
            self.repeats_left -= 1
            if self.repeats_left < 0:
                raise TooManyContexts
        else:
            self.terms.set_flag(node, VISITED, True)
            self.repeats_left += 8

    def reduce(self, node: Node, iff: bool, function: FunctionRules) -> Advance:
        """One step on a call whose arguments are in normal form."""
        head = self.terms.head(node)
        if head == ASSOC and self.fast_alists:
            step = self.alists.look_up(node)
            if step:
                return step, TOP_NEW
        if function.failed_calls < MAX_FAILED_CALLS and self.evaluator.is_ground(node):
            step = self.evaluate(node, function)
            if step:
                return step, TOP_NEW
        if self.reasoner is not None:
            return self.reason(node, iff, function)
        if len(function.rules) == 0:
            return NO_STEP, TOP_NEW
        return self.apply_rules(node, iff, function)

    def reason(self, node: Node, iff: bool, function: FunctionRules) -> Advance:
        """Types come before the rules, and what costs more comes after them."""
        assert self.reasoner is not None
        for procedure in function.early:
            step, after = procedure(node, iff)
            if step:
                return step, after
        if iff or function.predicate:
            step = self.as_value(self.reasoner.decide(node), iff)
            if step:
                return step, TOP_NEW
        step, after = self.apply_rules(node, iff, function)
        blocker = self.applier.blocker
        if (
            not step
            and function.failed_calls >= MAX_FAILED_CALLS
            and self.evaluator.is_ground(node)
        ):
            step, after = self.evaluate(node, function), TOP_NEW
        for procedure in function.late:
            if step == NO_STEP:
                step, after = procedure(node, iff)
        if step or self.terms.head(node) == IF_:
            return step, after
        blocker = NO_NODE if self.backchainer.depth else blocker
        if blocker or has_call_nearby(self.terms, IF_, node, 2):
            step, after = self.reasoner.lift(node, iff, blocker)
        return step, after

    def apply_rules(self, node: Node, iff: bool, function: FunctionRules) -> Advance:
        step, after = self.applier.apply(self, function.rules, node, iff, False)
        if step == NO_STEP and self.terms.head(node) == EQUAL:
            step, after = self.reduce_commuted(node, iff, function)
        if step == NO_STEP and not iff and function.has_iff_rules and self.is_boolean(node):
            return self.decide_boolean(node), TOP_NEW
        return step, after

    def reduce_commuted(self, node: Node, iff: bool, function: FunctionRules) -> Advance:
        swap = self.connectives.commute(node)
        step, after = self.applier.apply(self, function.rules, self.steps.right(swap), iff, False)
        return (self.steps.chain(swap, step, iff) if step else NO_STEP), after

    def decide_boolean(self, node: Node) -> StepId:
        """The truth of a Boolean call is its value, so rules that keep only IFF can decide it."""
        step = self.steps.settle(self.rewrite(node, True, TOP_NEW))
        if step == NO_STEP or not self.terms.is_constant(self.steps.right(step)):
            return NO_STEP
        return self.as_value(step, False)

    def rewrite_if(self, node: Node, iff: bool, dont_rw: DontRw) -> Advance:
        test = self.terms.argument(node, 0)
        test_step = self.rewrite(test, True, self.part(dont_rw, 0))
        test = self.steps.result(test, test_step)
        if self.terms.is_constant(test):
            step = self.steps.choose(node, test != NIL, self.steps.settle(test_step))
            return step, self.part(dont_rw, 2 if test == NIL else 1)
        yes = self.terms.argument(node, 1)
        no = self.terms.argument(node, 2)
        spine_depth = self.spine_depth
        if self.depth == spine_depth and (
            self.terms.is_constant(yes) or self.terms.is_constant(no)
        ):
            self.spine_depth += 1
        elif self.hoisting:
            self.rewrite_shared_parts(yes, iff, self.part(dont_rw, 1))
            self.rewrite_shared_parts(no, iff, self.part(dont_rw, 2))
        yes_step = no_step = NO_STEP
        yes_in = no_in = TOP_CONTEXT
        if not self.terms.is_constant(yes):
            conjuncts = self.conjuncts
            self.conjuncts = conjuncts + 1 if no == NIL and self.reasoner is not None else 0
            absurdity = self.enter(test, True, test_step, self.conjuncts <= EAGER_CONJUNCTS)
            yes_in = self.steps.context
            yes_step = self.rewrite_branch(yes, iff, self.part(dont_rw, 1), absurdity)
            self.conjuncts = conjuncts
        if not self.terms.is_constant(no):
            absurdity = self.enter(test, False, test_step)
            no_in = self.steps.context
            no_step = self.rewrite_branch(no, iff, self.part(dont_rw, 2), absurdity)
        self.spine_depth = spine_depth
        return self.steps.branches(node, iff, test_step, yes_in, yes_step, no_in, no_step), TOP_NEW

    def rewrite_branch(self, node: Node, iff: bool, dont_rw: DontRw, absurdity: StepId) -> StepId:
        """Rewrites in the context that has just been entered, and leaves it."""
        if iff and absurdity:
            step = self.connectives.from_absurdity(node, absurdity)
        else:
            step = self.rewrite(node, iff, dont_rw)
        self.context.leave()
        return step

    def rewrite_shared_parts(self, node: Node, iff: bool, dont_rw: DontRw) -> None:
        """Rewrites large shared subterms now, so that the contexts below inherit the results."""
        head = self.terms.head(node)
        if self.terms.height(node) < LARGE_HEIGHT or head == HIDE:
            return
        if self.terms.has_flag(node, SHARED):
            self.rewrite(node, iff, dont_rw)
        elif not self.is_done(dont_rw):
            for index in range(self.terms.count(node)):
                is_test = head == NOT or head == IFF or (head == IF_ and (iff or index == 0))
                argument = self.terms.argument(node, index)
                self.rewrite_shared_parts(argument, is_test, self.part(dont_rw, index))

    def enter(self, test: Node, truth: bool, test_step: StepId, replaces: bool = True) -> StepId:
        """Opens a context that assumes a test, both as it was written and as it was rewritten.

        Returns an absurdity if the assumptions contradict each other, and else NO_STEP.
        """
        fact = self.context.enter(test, truth)
        as_written = self.steps.chain(test_step, fact, True) if test_step else NO_STEP
        return self.assume(fact, as_written, replaces)

    def assume(self, fact: StepId, as_written: StepId, replaces: bool = True) -> StepId:
        """Adds a fact to the current context, with its consequences. Returns as `enter` does."""
        earlier = self.context.assumed.size
        replaced: list[Node] = []
        absurdity = self.connectives.assume(fact, replaced if replaces else None)
        if as_written:
            absurdity = self.connectives.assume(as_written, None) or absurdity
        if self.reasoner is not None and self.backchainer.depth == 0:
            absurdity = absurdity or self.reasoner.assumed(earlier, replaced)
        if len(replaced):
            absurdity = absurdity or self.restate(max(0, earlier - RESTATED_ASSUMPTIONS), replaced)
            self.context.forget_all()
        return absurdity

    def restate(self, first: int, replaced: list[Node]) -> StepId:
        """Rewrites the assumptions that mention a replaced term. Stops at an absurdity."""
        olds = set(replaced)
        lowest = min([self.terms.height(old) for old in replaced])
        for position in range(first, self.context.assumed.size):
            fact = self.context.assumed.data[position]
            node = self.steps.left(fact)
            head = self.terms.head(node)
            if head < 0 or head == IF_ or head == NOT or head == HIDE:
                continue
            # An assumption is not known while it is itself being simplified.
            if not self.context.known(node) or not has_part_among(self.terms, olds, lowest, node):
                continue
            step = self.rewrite_arguments(node, False, ALL_NEW)
            if step:
                rest = self.rewrite(self.steps.right(step), True, TOP_NEW)
                restated = self.steps.transfer(fact, self.steps.chain(step, rest, True))
                absurdity = self.connectives.assume(restated, None)
                if absurdity:
                    return absurdity
        return NO_STEP
