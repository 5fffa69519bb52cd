"""Bounds a product, a power or a reciprocal from constant bounds of its operands.

ACL2's tau system does this with intervals. rules/intervals.lisp has the lemmas.
"""

from collections.abc import Callable
from fractions import Fraction

from rp_engine.proof.layout import NO_STEP, StepId
from rp_engine.reasoning.lemmas import Lemmas, ours
from rp_engine.reasoning.types import Types
from rp_engine.rules.rule import Bindings, Hypothesis, Theorem
from rp_engine.term.atoms import acl2, lisp
from rp_engine.term.layout import LESS, NIL, SLOT, TIMES, Node

LEMMAS = {
    acl2("binary-*"): "bounds-of-product",
    lisp("expt"): "bounds-of-power",
    acl2("unary-/"): "bounds-of-reciprocal",
}
# Repeated squaring doubles the digits of a bound each time. A longer one than this is of no use.
MAX_BITS = 1 << 16

Limit = Callable[[Node, bool], Node]
"""A term's constant upper or else lower bound, or NO_NODE."""
Decide = Callable[[Node], StepId]


class Intervals:
    def __init__(self, lemmas: Lemmas, types: Types) -> None:
        self.terms = terms = types.terms
        self.steps = types.steps
        self.matcher = types.rewriter.matcher
        self.evaluator = types.rewriter.evaluator
        self.lemmas = lemmas
        self.types = types
        self.names = {terms.atom(function): name for function, name in LEMMAS.items()}
        self.operand_names = [terms.atom(ours(name)) for name in "xy"]
        self.expt = terms.atom(lisp("expt"))

    def is_bounded(self, atom: Node) -> bool:
        return self.terms.head(atom) in self.names

    def facts(self, atom: Node, limit: Limit, decide: Decide) -> list[StepId]:
        """False calls of `<`, each with the atom on one side."""
        found = []
        for theorem in self.lemmas.parts(self.names[self.terms.head(atom)]):
            bindings = self.matcher.open_bindings(theorem.slot_count)
            for name, operand in zip(self.operand_names, self.terms.arguments(atom), strict=False):
                self.matcher.put(bindings, theorem.slot_of[name], operand)
            if all(self._relieve(h, bindings, limit, decide) for h in theorem.hypotheses):
                found.append(self._conclude(theorem, bindings, atom))
            self.matcher.close_bindings(bindings)
        return list(filter(None, found))

    def _relieve(
        self, hypothesis: Hypothesis, bindings: Bindings, limit: Limit, decide: Decide
    ) -> bool:
        terms, matcher = self.terms, self.matcher
        slots = [
            terms.argument(part, 0)
            for part in terms.arguments(hypothesis.pattern)
            if terms.head(part) == SLOT
        ]
        for place, slot in enumerate(slots):
            # (<= X HIGH-X) is a false (< HIGH-X X).
            if not matcher.get(bindings, slot):
                constant = limit(matcher.get(bindings, slots[1 - place]), place == 0)
                if not constant or self._bits(constant) > MAX_BITS:
                    return False
                matcher.put(bindings, slot, constant)
        test = matcher.build(hypothesis.program, bindings)
        fact = self.types.settle(test) or (decide(test) if terms.head(test) == LESS else NO_STEP)
        matcher.put(bindings, hypothesis.place, test)
        matcher.put(bindings, hypothesis.place + 1, fact)
        return fact != NO_STEP and (self.steps.right(fact) != NIL) == hypothesis.truth

    def _conclude(self, theorem: Theorem, bindings: Bindings, atom: Node) -> StepId:
        sides = self.terms.arguments(self.matcher.build(theorem.left_program, bindings))
        bound = sides[sides[0] == atom]
        if self.terms.head(atom) != TIMES and not self._is_computable(bound):
            return NO_STEP
        fact = self.lemmas.citer.conclude(theorem, bindings)
        if self.terms.head(atom) == TIMES:
            return fact
        changes = [self.evaluator.fold(side) if side == bound else NO_STEP for side in sides]
        return self.steps.transfer(fact, self.steps.congruence_of(self.steps.left(fact), changes))

    def _is_computable(self, call: Node) -> bool:
        if not self.evaluator.is_ground(call):
            return False
        if self.terms.head(call) != self.expt:
            return True
        base, exponent = self.terms.arguments(call)
        power = self.terms.value(exponent)
        return isinstance(power, int) and abs(power) * self._bits(base) <= MAX_BITS

    def _bits(self, constant: Node) -> int:
        value = self.terms.value(constant)
        assert isinstance(value, int | Fraction)
        return max(abs(value.numerator), value.denominator).bit_length()
