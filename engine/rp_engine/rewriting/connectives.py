"""Reasoning about IF, NOT and EQUAL, through the lemmas of the book rules/base-theory.

An *absurdity* is a step between NIL and a true constant: the context cannot be reached.
"""

from collections.abc import Callable

from rp_engine.errors import EngineError
from rp_engine.proof.layout import (
    ASSUMPTION,
    NO_STEP,
    NUMBER_TAG,
    PARENT,
    SUBGOAL,
    TEST,
    TOP_CONTEXT,
    TRUTH,
    ContextId,
    StepId,
)
from rp_engine.rewriting.context import Context
from rp_engine.rewriting.match import Matcher
from rp_engine.rules.rule import Theorem
from rp_engine.term.atoms import Symbol
from rp_engine.term.layout import BOOLEANP, EQUAL, IF_, NIL, NO_NODE, NOT, Node, T
from rp_engine.term.walk import occurs


class Connectives:
    def __init__(
        self, context: Context, matcher: Matcher, lemmas: dict[Node, list[Theorem]]
    ) -> None:
        self.terms = context.terms
        self.steps = context.steps
        self.context = context
        self.matcher = matcher
        self.lemmas = lemmas
        self.by_name: dict[str, Theorem] = {}
        # Whether an equation should replace its right side. If None, it replaces its left.
        self.replaces_right: Callable[[Node, Node], bool] | None = None

    def cite(self, name: str, x: Node, y: Node, first: StepId, second: StepId) -> StepId:
        if name not in self.by_name:
            theorems = self.lemmas.get(self.terms.atom(Symbol("RPB", name.upper())))
            if not theorems:
                raise EngineError(f"The rule log lacks the lemma RPB::{name.upper()}.")
            self.by_name[name] = theorems[0]
        return self.matcher.cite(self.by_name[name], x, y, first, second)

    def assume(self, fact: StepId, replaced: list[Node] | None) -> StepId:
        """Learns a step that ends in T or NIL, and what follows from it at once.

        Returns an absurdity, or NO_STEP. Given the list `replaced`, it uses each equation to
        replace one side by the other, and adds the side that goes to the list.
        """
        node = self.steps.left(fact)
        truth = self.steps.right(fact) != NIL
        if self.terms.is_constant(node):
            return fact if truth == (node == NIL) else NO_STEP
        head = self.terms.head(node)
        earlier = self.steps.result(node, self.context.known(node))
        if self.terms.is_constant(earlier) and truth == (earlier == NIL):
            return self.steps.transfer(fact, self.context.known(node))
        # Stopping at what is known keeps a shared conjunction linear.
        if self.context.known(node) and (head == IF_ or replaced is None):
            return NO_STEP
        if not self.context.known(node):
            self.record(fact)
        if head == NOT:
            lemma = "when-not-is-true" if truth else "when-not-is-false"
            inner = self.cite(lemma, self.terms.argument(node, 0), NO_NODE, fact, NO_STEP)
            return self.assume(inner, replaced)
        if head == IF_:
            return self.assume_if(node, truth, fact, replaced)
        return self.assume_equal(node, truth, fact, replaced) if head == EQUAL else NO_STEP

    def record(self, fact: StepId) -> None:
        self.context.learn(fact)
        self.context.assumed.push(fact)

    def assume_if(
        self, node: Node, truth: bool, fact: StepId, replaced: list[Node] | None
    ) -> StepId:
        """If one branch cannot have this truth, the test must lead to the other.

        So from `(if x y nil)` being true follow `x` and `y`.
        """
        test = self.terms.argument(node, 0)
        yes = self.terms.argument(node, 1)
        no = self.terms.argument(node, 2)
        taken = (no == NIL) if truth else (no == T)
        if taken:
            lemma = "when-and-is-true" if truth else "when-implication-is-false"
        elif yes == (NIL if truth else T):
            lemma = "when-unless-is-true" if truth else "when-either-is-false"
        elif yes == test and not truth:
            lemma = "when-or-is-false"
        else:
            return NO_STEP
        decided = self.cite(lemma, test, yes if taken else no, fact, NO_STEP)
        absurdity = self.assume(decided, replaced)
        branch = self.steps.transfer(fact, self.steps.choose(node, taken, decided))
        return self.assume(branch, replaced) or absurdity

    def assume_equal(
        self, node: Node, truth: bool, fact: StepId, replaced: list[Node] | None
    ) -> StepId:
        left = self.terms.argument(node, 0)
        right = self.terms.argument(node, 1)
        swap = self.commute(node)
        if not self.context.known(self.steps.right(swap)):
            self.record(self.steps.transfer(fact, swap))
        if not truth or replaced is None:
            return NO_STEP
        equation = self.cite("when-equal-is-true", left, right, fact, NO_STEP)
        if self.turns_round(left, right):
            equation = self.steps.reverse(equation)
        old = self.steps.left(equation)
        new = self.steps.right(equation)
        if old == new or self.terms.is_constant(old) or self.is_replaced(new):
            return NO_STEP
        absurdity = NO_STEP
        earlier = self.context.known(old)
        if earlier and self.steps.is_iff(earlier) and self.steps.right(earlier) == T:
            absurdity = self.assume(self.steps.transfer(earlier, equation), None)
        self.context.learn(equation)
        replaced.append(old)
        return absurdity

    def turns_round(self, left: Node, right: Node) -> bool:
        if self.terms.is_constant(left) or occurs(self.terms, left, right):
            return True
        if self.replaces_right is None or self.terms.is_constant(right):
            return False
        return self.replaces_right(left, right) and not occurs(self.terms, right, left)

    def is_replaced(self, node: Node) -> bool:
        known = self.context.known(node)
        return known != NO_STEP and not self.terms.is_constant(self.steps.right(known))

    def commute(self, equality: Node) -> StepId:
        left = self.terms.argument(equality, 0)
        return self.cite("equal-commutes", left, self.terms.argument(equality, 1), NO_STEP, NO_STEP)

    def equality(self, equation: StepId) -> StepId:
        """From a step `a = b` to one that says `(equal a b)` is T."""
        right = self.steps.right(equation)
        node = self.terms.binary(EQUAL, self.steps.left(equation), right)
        same = self.steps.congruence_of(node, [equation, NO_STEP])
        return self.steps.chain(
            same, self.cite("equal-is-reflexive", right, NO_NODE, NO_STEP, NO_STEP), False
        )

    def exactly_true(self, fact: StepId, boolean: Theorem) -> StepId:
        """A Boolean call that is known not to be NIL is T."""
        node = self.steps.left(fact)
        bindings = self.matcher.open_bindings(boolean.slot_count)
        self.matcher.match(boolean.left, self.terms.unary(BOOLEANP, node), bindings)
        is_boolean = self.matcher.instance(boolean, bindings)
        self.matcher.close_bindings(bindings)
        return self.cite("true-boolean-is-t", node, NO_NODE, is_boolean, fact)

    def split(self, node: Node, test: Node) -> StepId:
        """From a term to `(if test term term)`."""
        return self.steps.reverse(self.cite("if-of-same-branches", test, node, NO_STEP, NO_STEP))

    def from_absurdity(self, node: Node, absurdity: StepId) -> StepId:
        """Where T is NIL, any term is T."""
        left = self.steps.left(absurdity)
        test = self.steps.right(absurdity) if left == NIL else left
        choice = self.terms.call(IF_, [test, node, T])
        taken = self.steps.choose(choice, True, NO_STEP)
        return self.steps.transfer(self.steps.choose(choice, False, absurdity), taken)

    def by_cases(
        self, choice: Node, yes_in: ContextId, yes: StepId, no_in: ContextId, no: StepId
    ) -> StepId:
        """An IF is true, given that each branch is T or is true in a context with its test."""
        step = self.steps.branches(choice, True, NO_STEP, yes_in, yes, no_in, no)
        same = self.split(T, self.terms.argument(choice, 0))
        return self.steps.through(True, choice, step, self.steps.right(same), same, T)

    def refuted(self, node: Node, truth: bool, context: ContextId, absurdity: StepId) -> StepId:
        """A term has the truth, since the context that assumes the other is absurd."""
        here, self.steps.context = self.steps.context, context
        dead = self.from_absurdity(NIL, absurdity)
        self.steps.context = here
        if truth:
            choice = self.terms.call(IF_, [node, T, NIL])
            fact = self.by_cases(choice, context, NO_STEP, context, dead)
            return self.cite("when-and-is-true", node, T, fact, NO_STEP)
        choice = self.terms.call(IF_, [node, NIL, T])
        fact = self.by_cases(choice, context, dead, context, NO_STEP)
        return self.cite("when-unless-is-true", node, T, fact, NO_STEP)

    def defer(self, node: Node, origin: Node) -> StepId:
        """Takes the node as true here, for ACL2 to prove under the context's assumptions."""
        claim = node
        choices = []
        context = self.steps.context
        while context != TOP_CONTEXT:
            truth = self.steps.context_field(context, TRUTH) == 1
            test = self.steps.context_field(context, TEST)
            claim = self.terms.call(IF_, [test, claim, T] if truth else [test, T, claim])
            assumption = self.steps.context_field(context, ASSUMPTION)
            choices.append(self.steps.choose(claim, truth, assumption))
            context = self.steps.context_field(context, PARENT)
        fact = self.steps.begin(SUBGOAL, True, claim, T)
        self.steps.add(NUMBER_TAG, origin)
        for choice in reversed(choices):
            fact = self.steps.transfer(fact, choice)
        return fact

    def defer_equation(self, old: Node, new: Node, origin: Node) -> StepId:
        fact = self.defer(self.terms.binary(EQUAL, old, new), origin)
        return self.cite("when-equal-is-true", old, new, fact, NO_STEP)
