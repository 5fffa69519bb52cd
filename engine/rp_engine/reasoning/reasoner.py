"""Joins the parts of reasoning to the rewriter's main loop."""

from rp_engine.proof.layout import NO_STEP, StepId
from rp_engine.reasoning.assumptions import AssumptionIndex
from rp_engine.reasoning.branches import Branches
from rp_engine.reasoning.catalog import Catalog
from rp_engine.reasoning.congruence import REFLEXIVE, Congruences
from rp_engine.reasoning.forward import ForwardChainer
from rp_engine.reasoning.lemmas import Lemmas
from rp_engine.reasoning.linear import Linear
from rp_engine.reasoning.memory import Memory
from rp_engine.reasoning.states import States
from rp_engine.reasoning.sums import Sums
from rp_engine.reasoning.types import Types
from rp_engine.rewriting.normalizer import TOP_NEW, Advance
from rp_engine.rewriting.rewriter import Rewriter
from rp_engine.rules.rule import PASSES, REGROUPS, ExpandHint, FunctionRules, OpenerError, Rule
from rp_engine.rules.selection import Selection
from rp_engine.rules.shapes import find_operator, grows, walks_a_list
from rp_engine.rules.theory import Theory
from rp_engine.settings import Settings
from rp_engine.strategies import ANY_DEPTH, Growth
from rp_engine.term.atoms import acl2
from rp_engine.term.layout import EQUAL, IFF, LESS, VARIABLE, Node
from rp_engine.term.walk import nearest, subterms

# How many of an assumption's calls count as mentioned.
MENTIONED = 32
SIGN_RECOGNIZERS = frozenset(map(acl2, ["natp", "posp", "zp", "zip"]))


class Reasoner:
    def __init__(
        self,
        rewriter: Rewriter,
        theory: Theory,
        selection: Selection,
        settings: Settings,
        goal: Node,
    ) -> None:
        self.rewriter = rewriter
        self.terms = rewriter.terms
        self.steps = rewriter.steps
        self.theory = theory
        self.settings = settings
        self.goal = goal
        self.lemmas = Lemmas(rewriter, theory.library)
        self.catalog = Catalog(rewriter, theory, selection)
        self.types = Types(rewriter, self.lemmas, self.catalog)
        self.linear = Linear(rewriter, self.lemmas, self.catalog, self.types)
        self.forward = ForwardChainer(rewriter, self.lemmas, self.catalog)
        self.congruences = Congruences(rewriter, self.lemmas, self.catalog, self.types.assumptions)
        self.states = States(rewriter)
        self.branches = Branches(rewriter, self.states)
        self.in_goal: set[Node] = set()
        self.mentions = AssumptionIndex(
            self.types.assumptions,
            lambda fact: nearest(self.terms, self.steps.left(fact), MENTIONED),
        )
        if settings.in_theory:
            rewriter.connectives.replaces_right = self._replaces_right
            rewriter.matcher.reciprocal = self.terms.atom(acl2("unary-/"))
        self.functions: dict[Node, FunctionRules] = {}
        self.memories: dict[tuple[object, ...], Memory] = {}
        self.sums: dict[Node, Sums] = {}
        self.catalog.on_more_rules = self._refill

    def release(self) -> None:
        """Breaks the cycles of references, so that the proof's tables are freed at once.

        Python's collector would wait for hundreds of proofs, since a table counts as one object.
        """
        called_back = [self.types, self.linear, self.congruences, self.catalog]
        for part in [*called_back, *self.memories.values(), *self.sums.values(), self]:
            vars(part).clear()

    def _replaces_right(self, left: Node, right: Node) -> bool:
        """As in ACL2, an equation replaces a variable, and otherwise its larger side."""
        if VARIABLE in (self.terms.head(left), self.terms.head(right)):
            return self.terms.head(left) != VARIABLE
        return left != right and self.rewriter.evaluator.precedes(left, right, [])

    def function(self, symbol: Node) -> FunctionRules:
        self.catalog.runes(symbol)
        found = self.functions[symbol] = FunctionRules()
        self._fill(symbol, found)
        return found

    def _refill(self, symbol: Node) -> None:
        """The catalog has compiled more of its rules."""
        if found := self.functions.get(symbol):
            hints = [rule for rule in found.rules if isinstance(rule.action, ExpandHint)]
            self._fill(symbol, found)
            found.rules = hints + found.rules

    def _fill(self, symbol: Node, found: FunctionRules) -> None:
        logged, runes = self.theory.function(symbol), self.catalog.runes(symbol)
        reflexive = runes.equivalence[REFLEXIVE : REFLEXIVE + 1] if symbol != IFF else []
        found.rules, found.early, found.late = [*logged.rules, *reflexive, *runes.rewrite], [], []
        found.outer_rules = [*logged.outer_rules, *runes.outside_in]
        if self.settings.unopened:
            self._withhold(symbol, found)
        # An opener error comes after every rule.
        found.rules.sort(key=lambda rule: isinstance(rule.action, OpenerError))
        found.has_iff_rules = any(rule.theorem and rule.theorem.iff for rule in found.rules)
        found.executable = logged.executable and runes.executable
        found.boolean = logged.boolean
        found.predicate = logged.boolean is not None or self.types.is_boolean(symbol)
        self.states.learn(symbol, found.rules)
        if self.congruences.of(symbol):
            found.early.append(self.congruences.improve)
        if passing := [rule for rule in found.rules if rule.shape == PASSES]:
            if (key := (symbol, *passing)) not in self.memories:
                self.memories[key] = Memory(self.rewriter, self.types, passing)
            found.early.append(self.memories[key].read)
        if symbol == LESS or symbol == EQUAL:
            found.late.append(self._compare)
        elif self.terms.value(symbol) in SIGN_RECOGNIZERS:
            found.late.append(self._compare)
        self._restrain(symbol, found)

    def _withhold(self, symbol: Node, found: FunctionRules) -> None:
        members = self.theory.members

        def is_kept(rule: Rule) -> bool:
            if symbol in self.settings.closed:
                return rule.name in members and members[rule.name].base
            return symbol not in self.settings.unopened or rule.name != symbol

        found.rules = list(filter(is_kept, found.rules))
        found.outer_rules = list(filter(is_kept, found.outer_rules))

    def _restrain(self, symbol: Node, found: FunctionRules) -> None:
        never_grows = self.settings.strategy.growth is Growth.OFF
        if not never_grows and self.terms.value(symbol) not in self.settings.restrained:
            return
        operator = find_operator(self.terms, found.rules)
        if operator:
            found.rules = [rule for rule in found.rules if rule.shape != REGROUPS]
            sums = self.sums.setdefault(symbol, Sums(self.rewriter, self.lemmas, operator))
            found.late.append(sums.normalize)
        elif not never_grows:
            found.rules = [
                rule for rule in found.rules if not (rule.swaps or walks_a_list(self.terms, rule))
            ]
        if never_grows:
            # This strategy leaves terms as they are: no rule spreads one function over another.
            found.rules = [
                rule
                for rule in found.rules
                if not (
                    operator or (rule.key_head and rule.key_head not in self.states.constructors)
                )
                or not grows(self.terms, rule)
            ]

    def _compare(self, node: Node, iff: bool) -> Advance:
        return self.rewriter.as_value(self._by_arithmetic(node), iff), TOP_NEW

    def _by_arithmetic(self, node: Node) -> StepId:
        head = self.terms.head(node)
        if head == LESS or head == EQUAL:
            return self.linear.decide(node)
        if head < 0 or self.terms.value(head) not in SIGN_RECOGNIZERS:
            return NO_STEP
        signs = self.linear.signs(self.terms.argument(node, 0))
        return self.types.decide_given(node, signs) if signs else NO_STEP

    def settle(self, node: Node) -> StepId:
        if step := self.types.decide(node):
            return step
        # Arithmetic asks for types, so it does not help to find one.
        return (
            NO_STEP
            if self.types.pending or self.settings.strategy.hypothesis_depth < ANY_DEPTH
            else self._by_arithmetic(node)
        )

    def decide(self, node: Node) -> StepId:
        return self.types.decide(node)

    def rules_out(self, test: Node, truth: bool) -> bool:
        return self.types.rules_out(test, truth)

    def exactly_true(self, fact: StepId) -> StepId:
        return self.types.exactly_true(fact)

    def assumed(self, first: int, replaced: list[Node]) -> StepId:
        context = self.rewriter.context
        if absurdity := self.forward.chain(first):
            return absurdity
        subjects: dict[Node, None] = {}
        for position in range(first, context.assumption_count()):
            node = self.steps.left(context.assumption(position))
            is_variable = self.terms.head(node) == VARIABLE
            subjects |= dict.fromkeys([node] if is_variable else self.types.subjects(node))
        for subject in subjects:
            fact = self.types.consequence(subject)
            if fact and (absurdity := self.rewriter.connectives.assume(fact, replaced)):
                return absurdity
        return NO_STEP

    def lift(self, node: Node, iff: bool, blocker: Node) -> Advance:
        return self.branches.lift(node, iff, blocker)

    def is_familiar(self, node: Node) -> bool:
        self.in_goal = self.in_goal or set(subterms(self.terms, [self.goal]))
        if self.terms.head(node) < 0:
            return self.terms.head(node) == VARIABLE
        return node in self.in_goal or bool(self.mentions.about(node))
