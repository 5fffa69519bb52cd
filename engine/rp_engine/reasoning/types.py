"""The type of a term, with its proof, and what types decide. rules/types.lisp has the lemmas.

A fact `(has-type x mask)` gives a type. A fact `(types-by test x when-true when-false)` says what a
test tells about `x`; the same fact lets an assumption narrow a type, and a type decide the test.
"""

from typing import NamedTuple

from rp_engine.proof.layout import NO_STEP, ContextId, StepId
from rp_engine.reasoning import masks
from rp_engine.reasoning.assumptions import AssumptionIndex, Assumptions, Epoch
from rp_engine.reasoning.catalog import Catalog, Recognizer, TypeRule
from rp_engine.reasoning.lemmas import Lemmas, ours
from rp_engine.reasoning.masks import ANY, within
from rp_engine.rewriting.rewriter import Rewriter
from rp_engine.rules.library import plain_rule
from rp_engine.rules.rule import Rule, Theorem
from rp_engine.term.layout import (
    BOOLEANP,
    EQUAL,
    IF_,
    IFF,
    IMPLIES,
    LESS,
    NIL,
    NOT,
    SLOT,
    Node,
    T,
)

CONNECTIVES = {IF_: "types-by-if", IMPLIES: "types-by-implies", IFF: "types-by-iff"}
# Under new assumptions a type is found again. Once that has been done this often, beside four times
# for each term, only the top levels of a term are, and the rest keep the types that they have.
FREE_REPEATS, REPEATED_LEVELS = 20_000, 3
# How often the hypotheses of type rules may lead on to a term that is no smaller.
MAX_DETOURS = 4
# How deep a formula is read, and how tall an IF may be whose branches get its test.
FORMULA_DEPTH = SMALL_IF = 8


class Typed(NamedTuple):
    mask: int
    # NO_STEP if nothing is known.
    fact: StepId


UNKNOWN = Typed(ANY, NO_STEP)


class Types:
    def __init__(self, rewriter: Rewriter, lemmas: Lemmas, catalog: Catalog) -> None:
        self.rewriter = rewriter
        self.terms = rewriter.terms
        self.steps = rewriter.steps
        self.context = rewriter.context
        self.lemmas = lemmas
        self.catalog = catalog
        self.has_type = self.terms.atom(ours("has-type"))
        self.assumptions = Assumptions(self.context)
        self.index = AssumptionIndex(
            self.assumptions, lambda fact: self.subjects(self.steps.left(fact))
        )
        # A term's types, from the outermost context inwards, and when each was last found.
        self.found: dict[Node, list[tuple[Typed, Epoch]]] = {}
        self.repeats = self.detours = 0
        # By function.
        self.standing: dict[Node, tuple[int, bool]] = {}
        self.recognized: dict[Node, tuple[int, ...]] = {}
        # The terms whose types are being found, innermost last.
        self.pending: dict[Node, None] = {}
        # Recognizers' calls whose truth is supposed, while their own rule is read.
        self.supposed: dict[Node, StepId] = {}

    def subjects(self, test: Node) -> list[Node]:
        """The terms whose types a test may be about."""
        terms = self.terms
        head = terms.head(test)
        if head == LESS or head == EQUAL:
            return [part for part in terms.arguments(test) if not terms.is_constant(part)]
        if head < 0 or head == NOT or terms.count(test) != 1:
            return []
        return terms.arguments(test) if self._recognized(head) else []

    def mask(self, node: Node) -> int:
        """Of the term's type. Most questions decide nothing, so this spares the proof if it can."""
        head = self.terms.head(node)
        if head > 0:
            mask, is_final = self.standing.get(head) or self._standing_type(node)
            if is_final and not self.context.has_facts(node) and node not in self.index.current():
                return mask
        return self.of(node).mask

    def _standing_type(self, call: Node) -> tuple[int, bool]:
        """What holds for every call of its function, and whether no rule can say more of one."""
        terms, head = self.terms, self.terms.head(call)
        self.standing[head] = ANY, False
        if head != IF_ and not self._operations(head):
            names = (ours(f"argument-{index}") for index in range(terms.count(call)))
            general = terms.call(head, [terms.variable(terms.atom(name)) for name in names])
            rules = self.catalog.runes(head).types
            sure = [
                each for each in rules if not (each.rule.theorem and each.rule.theorem.hypotheses)
            ]
            mask = self._by_function(general, sure).mask
            is_final = all(within(mask, each.mask) for each in rules)
            # The type of a call of COERCE depends on its constant argument.
            for theorem in self.lemmas.about("types-of-calls", head):
                is_final &= bool(self.lemmas.citer.derive(theorem, [], [general]))
            self.standing[head] = mask, is_final and head not in self.catalog.crowded
        return self.standing[head]

    def rules_out(self, test: Node, truth: bool) -> bool:
        """Whether a recognizer has the other truth, by the function of its argument alone."""
        subject = self.terms.argument(test, 0)
        sides = self._recognized(self.terms.head(test))
        if not sides:
            return False
        mask, _ = self.standing.get(self.terms.head(subject)) or self._standing_type(subject)
        return mask & sides[not truth] == 0

    def _recognized(self, function: Node) -> tuple[int, ...]:
        """The types of its argument when it is true and when it is false, if it is a recognizer."""
        if function not in self.recognized:
            terms, runes = self.terms, self.catalog.runes(function).recognizers
            sides: tuple[int, ...] = (runes[0].when_true, runes[0].when_false) if runes else ()
            for theorem in self.lemmas.about("types-by-recognizers", function)[:1]:
                sides = tuple(terms.argument(side, 0) for side in terms.arguments(theorem.left)[2:])
            self.recognized[function] = sides
        return self.recognized[function]

    def of(self, node: Node) -> Typed:
        now = self.assumptions.epoch()
        known = self.found.setdefault(node, [])
        while known and not self.steps.is_open(self.steps.context_of(known[-1][0].fact)):
            known.pop()
        if known and (
            known[-1][1] == now or self.terms.is_constant(node) or not self._may_repeat()
        ):
            return known[-1][0]
        if node in self.pending:
            return UNKNOWN
        outer = next(reversed(self.pending), NIL)
        detour = outer != NIL and self.terms.height(node) > self.terms.height(outer)
        if detour and self.detours >= MAX_DETOURS:
            return UNKNOWN
        self.pending[node] = None
        self.detours += detour
        typed = self._find(node)
        self.detours -= detour
        del self.pending[node]
        return self._keep(node, typed)

    def _keep(self, node: Node, typed: Typed) -> Typed:
        """A type that was found further out stays, unless this one is narrower."""
        known = self.found[node]
        if known and self.steps.is_open(self.steps.context_of(known[-1][0].fact)):
            if known[-1][0].mask == typed.mask and not self.assumptions.hidden:
                typed = known.pop()[0]
            elif self.steps.context_of(known[-1][0].fact) >= self.steps.context_of(typed.fact):
                known.pop()
        known.append((typed, self.assumptions.epoch()))
        return typed

    def _may_repeat(self) -> bool:
        self.repeats += 1
        free = self.repeats < FREE_REPEATS + 4 * len(self.found)
        return free or len(self.pending) < REPEATED_LEVELS

    def fact(self, node: Node) -> StepId:
        return self.of(node).fact or self.lemmas.derive("type-is-unknown", [], node)

    def _typed(self, fact: StepId) -> Typed:
        return Typed(self._mask(fact, 1), fact)

    def _mask(self, fact: StepId, position: int) -> int:
        return self.terms.argument(self.terms.argument(self.steps.left(fact), position), 0)

    def _meet(self, first: Typed, second: Typed) -> Typed:
        if within(first.mask, second.mask):
            return first
        if within(second.mask, first.mask):
            return second
        return self._typed(self.lemmas.derive("types-meet", [first.fact, second.fact]))

    def _find(self, node: Node) -> Typed:
        terms = self.terms
        if terms.is_constant(node):
            mask = masks.class_of(terms, node)
            call = terms.binary(self.has_type, node, terms.atom(mask))
            return Typed(mask, self.lemmas.citer.evaluated(call, T))
        typed = self._of_call(node) if terms.head(node) > 0 else UNKNOWN
        facts = [*self.index.about(node), *self.context.side_conditions(node)]
        for fact in filter(None, [*facts, self.context.known(node)]):
            if self.steps.right(fact) in (T, NIL):
                typed = self._meet(typed, self._told_by(fact, node))
        return typed

    def _of_call(self, node: Node) -> Typed:
        head = self.terms.head(node)
        if head == IF_:
            return self._of_if(node)
        return self._by_function(node, self.catalog.runes_for(node).types)

    def _by_function(self, node: Node, rules: list[TypeRule]) -> Typed:
        terms, citer = self.terms, self.lemmas.citer
        head, typed = terms.head(node), UNKNOWN
        for theorem in self.lemmas.about("types-of-calls", head):
            if fact := citer.derive(theorem, [], [node]):
                typed = self._typed(fact)
        for theorem in self._operations(head):
            patterns = terms.arguments(terms.argument(theorem.left, 0))
            operands = dict(zip(patterns, terms.arguments(node), strict=True))
            if all(old == new for old, new in operands.items() if terms.is_constant(old)):
                slots = [terms.argument(h.pattern, 0) for h in theorem.hypotheses[:-1]]
                facts = [self.fact(operands[slot]) for slot in slots]
                typed = self._typed(citer.derive(theorem, facts, [node]))
                break
        for rule, mask in rules:
            if not within(typed.mask, mask):
                typed = self._meet(typed, self._by_rule(rule, node))
        return typed

    def _operations(self, function: Node) -> list[Theorem]:
        about = self.lemmas.about
        return about("types-of-operations", function) or about("types-of-number-parts", function)

    def _by_rule(self, rule: Rule, node: Node) -> Typed:
        fact = self.lemmas.citer.instantiate(self.rewriter, rule, node)
        return self._told_by(fact, node) if fact else UNKNOWN

    def _of_if(self, node: Node) -> Typed:
        terms, steps = self.terms, self.steps
        test, *branches = terms.arguments(node)
        facts = [self.fact(branch) for branch in branches]
        typed = self._typed(self.lemmas.derive("type-of-if", facts, node))
        if terms.height(node) > SMALL_IF or terms.is_constant(test) or len(self.pending) > SMALL_IF:
            return typed
        cases = []
        for truth, branch in zip((True, False), branches, strict=True):
            self.rewriter.connectives.assume(self.context.enter(test, truth), None)
            cases.append((self.fact(branch), steps.context))
            self.context.leave()
        fact = self.lemmas.derive("type-of-if-by-cases", [self._join(test, cases)])
        return self._meet(typed, self._typed(fact))

    def _join(self, test: Node, cases: list[tuple[StepId, ContextId]]) -> StepId:
        """From a fact for each truth of the test, with its context, to the IF of the two."""
        (yes, yes_in), (no, no_in) = cases
        choice = self.terms.call(IF_, [test, self.steps.left(yes), self.steps.left(no)])
        return self.rewriter.connectives.by_cases(choice, yes_in, yes, no_in, no)

    def _told_by(self, fact: StepId, subject: Node) -> Typed:
        """The type that a true or false term gives to the subject."""
        truth = self.steps.right(fact) != NIL
        sides = self._sides(self.steps.left(fact), subject, FORMULA_DEPTH)
        if not sides or self._mask(sides, 2 if truth else 3) == ANY:
            return UNKNOWN
        lemma = "type-when-true" if truth else "type-when-false"
        return self._typed(self.lemmas.derive(lemma, [sides, fact]))

    def _sides(self, test: Node, subject: Node, depth: int) -> StepId:
        """A fact of TYPES-BY, or NO_STEP if the test says nothing about the subject."""
        terms, lemmas = self.terms, self.lemmas
        head = terms.head(test)
        if test == subject:
            return lemmas.derive("types-by-itself", [], test, subject)
        if test in self.supposed:
            fact = self.supposed[test]
            lemma = "types-by-false-test" if self.steps.right(fact) == NIL else "types-by-true-test"
            return lemmas.derive(lemma, [fact], test, subject)
        if head < 0 or depth == 0:
            return lemmas.derive("types-by-constants", [], test, subject)
        arguments = terms.arguments(test)
        if head == NOT:
            inner = self._sides(arguments[0], subject, depth - 1)
            return inner and lemmas.derive("types-by-not", [inner])
        if head in CONNECTIVES or (
            head == EQUAL and not self.supposed.keys().isdisjoint(arguments)
        ):
            parts = [self._sides(part, subject, depth - 1) for part in arguments]
            for index, part in enumerate(arguments):
                parts[index] = parts[index] or lemmas.derive("types-by-any-test", [], part, subject)
            return lemmas.derive(CONNECTIVES.get(head, "types-by-equal-truths"), parts)
        if subject not in arguments:
            return NO_STEP
        if head == LESS or head == EQUAL:
            other = self.of(arguments[arguments[0] == subject]).fact
            return other and self._by_comparison(test, subject, other)
        for theorem in lemmas.about("types-by-recognizers", head):
            return lemmas.citer.derive(theorem, [], [test])
        recognizers = self.catalog.runes(head).recognizers
        return self._by_recognizer(recognizers[0], test, depth) if recognizers else NO_STEP

    def _by_comparison(self, test: Node, subject: Node, other: StepId) -> StepId:
        for theorem in self.lemmas.about("types-by-comparisons", self.terms.head(test)):
            if fact := self.lemmas.citer.derive(theorem, [other], [test, subject]):
                return fact
        return NO_STEP

    def _by_recognizer(self, recognizer: Recognizer, test: Node, depth: int) -> StepId:
        """Reads a compound recognizer's rule twice, supposing each truth of its call."""
        steps, subject = self.steps, self.terms.argument(test, 0)
        theorem = recognizer.theorem
        pattern = self.terms.unary(self.terms.head(test), self.terms.unary(SLOT, 0))
        rule = plain_rule(theorem, pattern)
        cases = []
        for truth in (True, False):
            self.supposed[test] = self.context.enter(test, truth)
            self.context.learn(self.supposed[test])
            typed = UNKNOWN
            if all(h.pattern == pattern and h.truth == truth for h in theorem.hypotheses):
                fact = self.lemmas.citer.instantiate(self.rewriter, rule, test)
                sides = self._sides(steps.left(fact), subject, depth - 1) if fact else NO_STEP
                if sides:
                    typed = self._typed(self.lemmas.derive("type-when-true", [sides, fact]))
            fact = typed.fact or self.lemmas.derive("type-is-unknown", [], subject)
            cases.append((fact, steps.context))
            self.context.leave()
        del self.supposed[test]
        return self.lemmas.derive("types-by-cases", [self._join(test, cases)])

    def decide(self, test: Node) -> StepId:
        """A step to T or NIL, or NO_STEP."""
        terms = self.terms
        head = terms.head(test)
        if head == NOT or head == IF_:
            return NO_STEP
        for subject in self.subjects(test):
            if self._may_decide(test, self.mask(subject)):
                if step := self._decide_by(test, subject):
                    return step
        if head > 0 and not self.catalog.runes(head).types and self.is_boolean(head):
            return NO_STEP
        mask = self.mask(test)
        return (
            self._decide_by(test, test)
            if mask == masks.FALSE or not mask & masks.FALSE
            else NO_STEP
        )

    def decide_given(self, test: Node, facts: list[StepId]) -> StepId:
        """Decides a recognizer, with further facts about its argument."""
        subject = self.terms.argument(test, 0)
        typed = self.of(subject)
        for fact in facts:
            typed = self._meet(typed, self._told_by(fact, subject))
        self._keep(subject, typed)
        return self._decide_by(test, subject)

    def _may_decide(self, test: Node, mask: int) -> bool:
        """Spares the steps where they could show nothing."""
        terms = self.terms
        head = terms.head(test)
        if mask == ANY:
            return False
        if head == EQUAL:
            first, second = map(self.mask, terms.arguments(test))
            return first & second == 0 or (first == second and first in masks.SINGLETONS)
        sides = self._recognized(head)
        return not sides or mask & sides[0] == 0 or mask & sides[1] == 0

    def _decide_by(self, test: Node, subject: Node) -> StepId:
        typed = self.of(subject)
        sides = self._sides(test, subject, FORMULA_DEPTH) if typed.fact else NO_STEP
        for lemma, position in (("true-by-type", 3), ("false-by-type", 2)):
            if sides and typed.mask & self._mask(sides, position) == 0:
                return self.lemmas.derive(lemma, [sides, typed.fact])
        return NO_STEP

    def is_boolean(self, function: Node) -> bool:
        terms = self.terms
        for theorem in self.lemmas.about("types-of-calls", function):
            return terms.argument(terms.argument(theorem.left, 1), 0) == masks.BOOLEAN
        return any(
            within(mask, masks.BOOLEAN) and not rule.theorem.hypotheses and rule.key_position < 0
            for rule, mask in self.catalog.runes(function).types
            if rule.theorem is not None
        )

    def proves(self, function: Node, *arguments: Node) -> StepId:
        """A step that shows the call to be true, or NO_STEP."""
        step = self.settle(self.terms.call(function, list(arguments)))
        return step if step and self.steps.right(step) != NIL else NO_STEP

    def settle(self, test: Node) -> StepId:
        """As `decide`, for a test of built-in functions that may be known or have a value."""
        known = self.context.known(test)
        if known and self.steps.right(known) in (T, NIL):
            return known
        if self.terms.head(test) > 0 and self.rewriter.evaluator.is_ground(test):
            return self.rewriter.evaluator.fold(test)
        return self.decide(test)

    def exactly_true(self, fact: StepId) -> StepId:
        node = self.steps.left(fact)
        if not within(self.of(node).mask, masks.BOOLEAN):
            return NO_STEP
        boolean = self.proves(BOOLEANP, node)
        cite = self.rewriter.connectives.cite
        return boolean and cite("true-boolean-is-t", node, NIL, boolean, fact)

    def consequence(self, subject: Node) -> StepId:
        """An absurdity if the term has no type, and an equation if its type has one object."""
        typed = self.of(subject)
        if typed.mask == 0:
            return self.lemmas.derive("no-type-is-absurd", [typed.fact])
        if typed.mask not in masks.SINGLETONS or self.terms.is_constant(subject):
            return NO_STEP
        known = self.context.known(subject)
        if known and (not self.steps.is_iff(known) or self.steps.right(known) == NIL):
            return NO_STEP
        value = masks.only_object(self.terms, typed.mask)
        return self._decide_by(self.terms.binary(EQUAL, subject, value), subject)
