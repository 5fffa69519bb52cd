"""Reasoning about IF, NOT and EQUAL, through the lemmas of the book base-theory."""

from rp_engine.atoms import Symbol
from rp_engine.context import Context
from rp_engine.errors import EngineError
from rp_engine.layout import BOOLEANP, EQUAL, IF_, NIL, NOT, T
from rp_engine.match import Matcher
from rp_engine.order import occurs
from rp_engine.rule import Theorem
from rp_engine.step_layout import ASSUMPTION, NUMBER_TAG, PARENT, SUBGOAL, TEST, TRUTH
from rp_engine.steps import Steps
from rp_engine.terms import Terms


class Logic:
    def __init__(
        self,
        terms: Terms,
        steps: Steps,
        context: Context,
        matcher: Matcher,
        lemmas: dict[int, list[Theorem]],
    ) -> None:
        self.terms = terms
        self.steps = steps
        self.context = context
        self.matcher = matcher
        self.lemmas = lemmas
        self.by_name: dict[str, Theorem] = {}
        # The left sides of the equations that the newest assumption gave.
        self.replaced: list[int] = []
        # A step between a true constant and NIL, if the newest assumption gave one.
        self.absurdity = 0

    def cite(self, name: str, x: int, y: int, first: int, second: int) -> int:
        if name not in self.by_name:
            theorems = self.lemmas.get(self.terms.atom(Symbol("RPB", name.upper())))
            if not theorems:
                raise EngineError(f"The rule log lacks the lemma RPB::{name.upper()}.")
            self.by_name[name] = theorems[0]
        return self.matcher.cite(self.by_name[name], x, y, first, second)

    def assume(self, fact: int, substitute: bool) -> None:
        """Learns a step that ends in T or NIL, and what follows from it at once."""
        node = self.steps.left(fact)
        truth = self.steps.right(fact) != NIL
        if self.terms.is_constant(node):
            if truth == (node == NIL):
                self.absurdity = fact
            return
        head = self.terms.head(node)
        # Stopping at what is known keeps a shared conjunction linear.
        if self.context.known(node) and (head == IF_ or not substitute):
            return
        if not self.context.known(node):
            self.record(fact)
        if head == NOT:
            lemma = "when-not-is-true" if truth else "when-not-is-false"
            self.assume(self.cite(lemma, self.terms.argument(node, 0), 0, fact, 0), substitute)
        elif head == IF_:
            self.assume_if(node, truth, fact, substitute)
        elif head == EQUAL:
            self.assume_equal(node, truth, fact, substitute)

    def record(self, fact: int) -> None:
        self.context.learn(fact)
        self.context.assumed.push(fact)

    def assume_if(self, node: int, truth: bool, fact: int, substitute: bool) -> None:
        """If one branch cannot have this truth, the test leads to the other."""
        test = self.terms.argument(node, 0)
        yes = self.terms.argument(node, 1)
        no = self.terms.argument(node, 2)
        taken = (no == NIL) if truth else (no == T)
        if taken:
            decided = self.cite("when-and-is-true" if truth else "when-implication-is-false",
                                test, yes, fact, 0)  # fmt: skip
        elif yes == (NIL if truth else T):
            decided = self.cite("when-unless-is-true" if truth else "when-either-is-false",
                                test, no, fact, 0)  # fmt: skip
        elif yes == test and not truth:
            decided = self.cite("when-or-is-false", test, no, fact, 0)
        else:
            return
        self.assume(decided, substitute)
        self.assume(self.steps.transfer(fact, self.steps.choose(node, taken, decided)), substitute)

    def assume_equal(self, node: int, truth: bool, fact: int, substitute: bool) -> None:
        left = self.terms.argument(node, 0)
        right = self.terms.argument(node, 1)
        swap = self.commute(node)
        if not self.context.known(self.steps.right(swap)):
            self.record(self.steps.transfer(fact, swap))
        if not truth or not substitute:
            return
        equation = self.cite("when-equal-is-true", left, right, fact, 0)
        if self.terms.is_constant(left) or occurs(self.terms, left, right):
            equation = self.steps.reverse(equation)
        old = self.steps.left(equation)
        new = self.steps.right(equation)
        if old == new or self.terms.is_constant(old) or self.is_replaced(new):
            return
        earlier = self.context.known(old)
        if earlier and self.steps.is_iff(earlier) and self.steps.right(earlier) == T:
            self.assume(self.steps.transfer(earlier, equation), False)
        self.context.learn(equation)
        self.replaced.append(old)

    def is_replaced(self, node: int) -> bool:
        known = self.context.known(node)
        return known != 0 and not self.terms.is_constant(self.steps.right(known))

    def commute(self, equality: int) -> int:
        left = self.terms.argument(equality, 0)
        return self.cite("equal-commutes", left, self.terms.argument(equality, 1), 0, 0)

    def equality(self, equation: int) -> int:
        """From a step `a = b` to one that says `(equal a b)` is T."""
        right = self.steps.right(equation)
        node = self.terms.binary(EQUAL, self.steps.left(equation), right)
        same = self.steps.congruence_of(node, [equation, 0])
        return self.steps.chain(same, self.cite("equal-is-reflexive", right, 0, 0, 0), False)

    def exactly_true(self, fact: int, boolean: Theorem) -> int:
        """A Boolean call that is known not to be NIL is T."""
        node = self.steps.left(fact)
        frame = self.matcher.open_frame(boolean.frame_size)
        self.matcher.match(boolean.left, self.terms.unary(BOOLEANP, node), frame)
        is_boolean = self.matcher.instance(boolean, frame)
        self.matcher.close_frame(frame)
        return self.cite("true-boolean-is-t", node, 0, is_boolean, fact)

    def split(self, node: int, test: int) -> int:
        """From a term to `(if test term term)`."""
        return self.steps.reverse(self.cite("if-of-same-branches", test, node, 0, 0))

    def from_absurdity(self, node: int, absurdity: int) -> int:
        """Where T is NIL, any term is T."""
        left = self.steps.left(absurdity)
        test = self.steps.right(absurdity) if left == NIL else left
        choice = self.terms.call(IF_, [test, node, T])
        taken = self.steps.choose(choice, True, 0)
        return self.steps.transfer(self.steps.choose(choice, False, absurdity), taken)

    def defer(self, node: int, origin: int) -> int:
        """Takes the node as true here, for ACL2 to prove under the context's assumptions."""
        claim = node
        choices = []
        context = self.steps.context
        while context:
            truth = self.context.field(context, TRUTH) == 1
            test = self.context.field(context, TEST)
            claim = self.terms.call(IF_, [test, claim, T] if truth else [test, T, claim])
            choices.append(self.steps.choose(claim, truth, self.context.field(context, ASSUMPTION)))
            context = self.context.field(context, PARENT)
        fact = self.steps.begin(SUBGOAL, True, claim, T)
        self.steps.add(NUMBER_TAG, origin)
        for choice in reversed(choices):
            fact = self.steps.transfer(fact, choice)
        return fact

    def defer_equation(self, old: int, new: int, origin: int) -> int:
        fact = self.defer(self.terms.binary(EQUAL, old, new), origin)
        return self.cite("when-equal-is-true", old, new, fact, 0)
