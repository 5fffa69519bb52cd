"""The rewriter's main loop.

A *guard* says which parts of a term to rewrite, and is walked beside it. The right side of a
rule is its own guard: where that has a variable, the term is a binding and is left alone. The
guard NIL asks for everything, and T says that only the top call is new.
"""

from typing import Any

from rp_engine.alists import Alists
from rp_engine.apply import RuleApplier
from rp_engine.errors import LoopError, TooManyContexts
from rp_engine.layout import (
    ASSOC,
    EQUAL,
    HIDE,
    IF_,
    IFF,
    NIL,
    NOT,
    REPLACED,
    SHARED,
    SLOT,
    VISITED,
    T,
)
from rp_engine.order import occurs
from rp_engine.rule import Function, Theorem
from rp_engine.settings import MAX_DEPTH, Settings
from rp_engine.terms import Terms
from rp_engine.vector import Vector

# Terms this tall count as large when their sharing is at stake.
LARGE_HEIGHT = 4
# How many of the newest assumptions are restated when an equation is assumed.
RESTATED_ASSUMPTIONS = 64


class Rewriter(RuleApplier):
    def __init__(
        self,
        terms: Terms,
        functions: list[Function],
        lemmas: dict[int, list[Theorem]],
        settings: Settings,
        oracle: Any,
    ) -> None:
        RuleApplier.__init__(self, terms, lemmas, settings, oracle)
        self.functions = functions
        self.unknown_function = Function()
        self.alists = Alists(terms, self.steps)
        self.fast_alists = settings.fast_alists
        self.frugal = settings.frugal
        self.pending = Vector()
        self.depth = 0
        # At this depth an IF with a constant branch is one of the goal's hypotheses.
        self.spine_depth = 1
        self.repeat_budget = 100_000
        self.loop_length = 0

    def normalize(self, node: int, iff: bool) -> int:
        """The step from a term to its normal form."""
        step = self.rewrite(node, iff, NIL)
        if self.stopped is not None:
            raise LoopError(self.stopped)
        return step

    def relieve_all(self, theorem: Theorem, frame: int) -> bool:
        return self.relieve(theorem, frame, 0)

    def function(self, node: int) -> Function:
        index = self.terms.argument(self.terms.head(node), 0)
        return self.functions[index] if index < len(self.functions) else self.unknown_function

    def is_boolean(self, node: int) -> bool:
        return self.terms.head(node) > 0 and self.function(node).boolean is not None

    def is_large_and_shared(self, node: int) -> bool:
        return self.terms.height(node) >= LARGE_HEIGHT and self.terms.has_flag(node, SHARED)

    def rewrite(self, node: int, iff: bool, guard: int) -> int:
        """Takes one step after another without recursion, then joins them from the last back."""
        if self.terms.is_constant(node):
            return 0
        self.depth += 1
        if self.depth > MAX_DEPTH:
            self.stopped = (
                f"Rewriting reached its limit: it is nested more than {MAX_DEPTH:,} levels deep."
            )
        first = self.pending.size
        landmark = hops = tries = rest = 0
        while self.stopped is None and not self.terms.is_constant(node):
            rest = self.recall(node, iff) if self.context.known(node) else 0
            if rest or self.terms.head(node) < 0 or (self.terms.head(guard) == SLOT and not iff):
                break
            inherit = self.frugal and self.is_large_and_shared(node)
            rest = self.context.normal_form(node, iff, inherit)
            if rest > 0:
                self.context.carry(rest)
            if rest >= 0:
                break
            rest = 0
            step = self.advance(node, iff, guard)
            if step == 0:
                self.context.memoize(node, iff, 0)
                break
            guard = self.next_guard
            self.context.carry(step)
            self.pending.push(step)
            node = self.steps.right(step)
            # Brent's method: a cycle comes back to the term of the last power of two.
            hops += 1
            if node == landmark and hops > 64:
                self.loop_length = self.history.tries - tries
                self.stopped = "The rules loop, so no step limit would be enough."
            if hops & (hops - 1) == 0:
                landmark = node
                tries = self.history.tries
        while self.pending.size > first and self.stopped is None:
            step = self.pending.pop()
            rest = self.steps.chain(step, rest, iff)
            self.context.memoize(self.steps.left(step), iff, rest)
        self.depth -= 1
        return rest if self.stopped is None else 0

    def recall(self, node: int, iff: bool) -> int:
        """The step to the normal form of what the term is known to be, or 0."""
        step = self.context.known(node)
        right = self.steps.right(step)
        if self.steps.is_iff(step) and not iff and right != NIL:
            boolean = self.function(node).boolean if self.terms.head(node) > 0 else None
            return 0 if right != T or boolean is None else self.logic.exactly_true(step, boolean)
        if self.terms.is_constant(right):
            return step
        # Later assumptions can make the other side lead back to this one.
        if self.terms.has_flag(node, REPLACED):
            return 0
        self.context.carry(step)
        self.terms.set_flag(node, REPLACED, True)
        rest = self.rewrite(right, iff, NIL)
        self.terms.set_flag(node, REPLACED, False)
        return self.steps.chain(step, rest, iff)

    def advance(self, node: int, iff: bool, guard: int) -> int:
        """One step on a call, which sets `next_guard`. 0 if the call is in normal form."""
        function = self.function(node)
        head = self.terms.head(node)
        if guard != T and (head == IF_ or self.terms.head(guard) != SLOT):
            if self.terms.height(node) >= LARGE_HEIGHT and not self.frugal:
                self.count_visit(node)
            step = 0
            if len(function.outer_rules):
                step = self.apply_rules(function.outer_rules, node, iff, True)
            if step == 0 and head == IF_:
                step = self.rewrite_if(node, iff, guard)
            elif step == 0 and head != HIDE:
                step = self.rewrite_arguments(node, head == NOT or head == IFF, guard)
            if step:
                return step
        return self.reduce(node, iff, function)

    def count_visit(self, node: int) -> None:
        if self.terms.has_flag(node, VISITED):
            self.repeat_budget -= 1
            if self.repeat_budget < 0:
                raise TooManyContexts
        else:
            self.terms.set_flag(node, VISITED, True)
            self.repeat_budget += 8

    def reduce(self, node: int, iff: bool, function: Function) -> int:
        """One step on a call whose arguments are in normal form."""
        head = self.terms.head(node)
        if head == ASSOC and self.fast_alists:
            step = self.alists.look_up(node)
            if step:
                self.next_guard = T
                return step
        if function.executable and head != HIDE and self.evaluator.is_ground(node):
            value = self.evaluator.value(node, False)
            if value:
                return self.steps.evaluation(node, value)
        if len(function.rules) == 0:
            return 0
        step = self.apply_rules(function.rules, node, iff, False)
        if step == 0 and head == EQUAL:
            step = self.reduce_commuted(node, iff, function)
        if step == 0 and not iff and function.has_iff_rules and function.boolean is not None:
            step = self.steps.settle(self.rewrite(node, True, T))
            if step == 0 or not self.terms.is_constant(self.steps.right(step)):
                return 0
            if self.steps.right(step) == T:
                return self.logic.exactly_true(step, function.boolean)
        return step

    def reduce_commuted(self, node: int, iff: bool, function: Function) -> int:
        swap = self.logic.commute(node)
        step = self.apply_rules(function.rules, self.steps.right(swap), iff, False)
        return step and self.steps.chain(swap, step, iff)

    def rewrite_if(self, node: int, iff: bool, guard: int) -> int:
        test = self.terms.argument(node, 0)
        test_step = self.rewrite(test, True, self.part(guard, 0))
        test = self.steps.result(test, test_step)
        if self.terms.is_constant(test):
            self.next_guard = self.part(guard, 2 if test == NIL else 1)
            return self.steps.choose(node, test != NIL, self.steps.settle(test_step))
        yes = self.terms.argument(node, 1)
        no = self.terms.argument(node, 2)
        spine_depth = self.spine_depth
        if self.depth == spine_depth and (
            self.terms.is_constant(yes) or self.terms.is_constant(no)
        ):
            self.spine_depth += 1
        elif self.frugal:
            self.rewrite_shared_parts(yes, iff, self.part(guard, 1))
            self.rewrite_shared_parts(no, iff, self.part(guard, 2))
        yes_step = yes_in = no_step = no_in = 0
        if not self.terms.is_constant(yes):
            yes_in = self.enter(test, True, test_step)
            yes_step = self.rewrite_branch(yes, iff, self.part(guard, 1))
        if not self.terms.is_constant(no):
            no_in = self.enter(test, False, test_step)
            no_step = self.rewrite_branch(no, iff, self.part(guard, 2))
        self.spine_depth = spine_depth
        self.next_guard = T
        return self.steps.branches(node, iff, test_step, yes_in, yes_step, no_in, no_step)

    def rewrite_branch(self, node: int, iff: bool, guard: int) -> int:
        if iff and self.logic.absurdity:
            step = self.logic.from_absurdity(node, self.logic.absurdity)
        else:
            step = self.rewrite(node, iff, guard)
        self.context.leave()
        return step

    def rewrite_shared_parts(self, node: int, iff: bool, guard: int) -> None:
        """Rewrites large shared subterms now, so that the contexts below inherit the results."""
        head = self.terms.head(node)
        if self.terms.height(node) < LARGE_HEIGHT or head == HIDE:
            return
        if self.terms.has_flag(node, SHARED):
            self.rewrite(node, iff, guard)
        elif self.terms.head(guard) != SLOT:
            for index in range(self.terms.count(node)):
                is_test = head == NOT or head == IFF or (head == IF_ and (iff or index == 0))
                argument = self.terms.argument(node, index)
                self.rewrite_shared_parts(argument, is_test, self.part(guard, index))

    def enter(self, test: int, truth: bool, test_step: int) -> int:
        """Opens a context that assumes a test, both as it was written and as it was rewritten."""
        earlier = self.context.assumed.size
        fact = self.context.enter(test, truth)
        self.logic.absurdity = 0
        self.logic.assume(fact, True)
        if test_step:
            self.logic.assume(self.steps.chain(test_step, fact, True), False)
        if len(self.logic.replaced):
            self.restate(max(0, earlier - RESTATED_ASSUMPTIONS))
        return self.steps.context

    def restate(self, first: int) -> None:
        """Rewrites the assumptions that mention a term which an equation has just replaced."""
        replaced = self.logic.replaced
        self.logic.replaced = []
        absurdity = self.logic.absurdity
        for position in range(first, self.context.assumed.size):
            fact = self.context.assumed.data[position]
            node = self.steps.left(fact)
            head = self.terms.head(node)
            if head < 0 or head == IF_ or head == NOT or head == HIDE or absurdity:
                continue
            if not any([node != old and occurs(self.terms, old, node) for old in replaced]):
                continue
            step = self.rewrite_arguments(node, False, NIL)
            if step:
                step = self.steps.chain(step, self.rewrite(self.steps.right(step), True, T), True)
                self.logic.absurdity = 0
                self.logic.assume(self.steps.transfer(fact, step), False)
                absurdity = self.logic.absurdity
        self.context.forget_all()
        self.logic.absurdity = absurdity
