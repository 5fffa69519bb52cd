"""Sums of an associative and commutative function, kept as they are and never flattened.

Each sum has a fingerprint that no regrouping changes. The first sum with a fingerprint is the
normal form of all the others. To prove two of them equal, only the parts that they do not share
are opened.
"""

import heapq
import random
from collections import Counter

from rp_engine.budgets import SUM_OPERANDS
from rp_engine.proof.layout import NO_STEP, StepId
from rp_engine.reasoning.lemmas import Lemmas
from rp_engine.rewriting.normalizer import TOP_NEW, Advance
from rp_engine.rewriting.rewriter import Rewriter
from rp_engine.rules.shapes import Operator
from rp_engine.term.layout import NO_NODE, SLOT, Node

MODULUS = (1 << 89) - 1


class Sums:
    """Serves one function, with any values of its other arguments."""

    def __init__(self, rewriter: Rewriter, lemmas: Lemmas, operator: Operator) -> None:
        self.rewriter = rewriter
        self.lemmas = lemmas
        self.operator = operator
        self.families: dict[tuple[Node, ...], _Family] = {}

    def normalize(self, node: Node, iff: bool) -> Advance:
        fixed = self.rewriter.terms.arguments(node)
        fixed[self.operator.first] = fixed[self.operator.second] = NO_NODE
        if tuple(fixed) not in self.families:
            self.families[tuple(fixed)] = _Family(self, self.rewriter.terms.head(node), fixed)
        return self.families[tuple(fixed)].normalize(node)


class _Family:
    """The sums of one function with one choice of its other arguments, such as a width."""

    def __init__(self, sums: Sums, function: Node, fixed: list[Node]) -> None:
        self.terms = sums.rewriter.terms
        self.steps = sums.rewriter.steps
        self.budget = sums.rewriter.budget
        self.rewrite_by = sums.lemmas.citer.rewrite_by
        self.operator = sums.operator
        self.first, self.second = sums.operator.first, sums.operator.second
        self.function = function
        self.fixed = fixed
        self.done = self.terms.unary(SLOT, 0)
        self.random = random.Random(0)
        self.fingerprints: dict[Node, int] = {}
        self.normal_forms: dict[int, Node] = {}

    def join(self, left: Node, right: Node, others: Node = NO_NODE) -> Node:
        """The sum, or with `others` in place of the fixed arguments its dont-rw."""
        arguments = [others or argument for argument in self.fixed]
        arguments[self.first], arguments[self.second] = left, right
        return self.terms.call(self.function, arguments)

    def operands(self, node: Node) -> tuple[Node, Node]:
        return self.terms.argument(node, self.first), self.terms.argument(node, self.second)

    def is_sum(self, node: Node) -> bool:
        if self.terms.head(node) != self.function:
            return False
        pairs = zip(self.fixed, self.terms.arguments(node), strict=True)
        return all(wanted in (NO_NODE, argument) for wanted, argument in pairs)

    def normalize(self, node: Node) -> Advance:
        target, dont_rw = self.constants_first(node)
        if target == node:
            target, dont_rw = self.normal_forms.setdefault(self.fingerprint(node), node), self.done
        return (NO_STEP if target == node else self.prove_equal(node, target)), dont_rw

    def constants_first(self, node: Node) -> tuple[Node, Node]:
        """The sum with the constants of its operands in front, where they can be added up."""
        constants: list[Node] = []
        others: list[Node] = []
        for operand in self.operands(node):
            front = self.operands(operand)[0] if self.is_sum(operand) else operand
            if self.terms.is_constant(front):
                constants.append(front)
                others += self.operands(operand)[1:] if front != operand else ()
            else:
                others.append(operand)
        if not constants or not others:
            return node, TOP_NEW
        parts = [
            self.join(*group) if len(group) == 2 else group[0] for group in (constants, others)
        ]
        marks = [TOP_NEW if len(group) == 2 else self.done for group in (constants, others)]
        return self.join(*parts), self.join(marks[0], marks[1], self.done)

    def fingerprint(self, node: Node) -> int:
        if node not in self.fingerprints:
            if self.is_sum(node):
                value = sum(map(self.fingerprint, self.operands(node))) % MODULUS
            else:
                value = self.random.randrange(MODULUS)
            self.fingerprints[node] = value
        return self.fingerprints[node]

    def differing_sums(self, left: Node, right: Node) -> set[Node]:
        """The sums to open so that both sides have the same operands, or none if there are none."""
        terms = self.terms
        excess = Counter({left: 1, right: -1})
        waiting = [(-terms.height(node), order, node) for order, node in enumerate(excess)]
        heapq.heapify(waiting)
        opened = set()
        while waiting:
            node = heapq.heappop(waiting)[2]
            if excess[node]:
                if not self.is_sum(node):
                    return set()
                opened.add(node)
                for operand in self.operands(node):
                    if operand not in excess:
                        heapq.heappush(waiting, (-terms.height(operand), len(excess), operand))
                    excess[operand] += excess[node]
        return opened

    def prove_equal(self, left: Node, right: Node) -> StepId:
        opened = self.differing_sums(left, right)
        sizes: dict[Node, int] = {}
        for node in sorted(opened):
            sizes[node] = sum(sizes.get(operand, 1) for operand in self.operands(node))
        if not opened or not self.budget.allows(sizes[left], SUM_OPERANDS):
            return NO_STEP
        mine: list[Node] = []
        theirs: list[Node] = []
        step, back = self.flatten(left, opened, mine), self.flatten(right, opened, theirs)
        places: dict[Node, list[int]] = {}
        for place, operand in enumerate(reversed(theirs)):
            places.setdefault(operand, []).append(place)
        ranks = [places[operand].pop() for operand in mine][::-1]
        sort, _ = self.sort(self.steps.result(left, step), ranks, 0, len(ranks))
        return self.then(self.then(step, sort), self.steps.reverse(back))

    def then(self, first: StepId, second: StepId) -> StepId:
        return self.steps.chain(first, second, False)

    def inside(self, node: Node, position: int, step: StepId) -> StepId:
        changes = [NO_STEP] * len(self.fixed)
        changes[position] = step
        return step and self.steps.congruence_of(node, changes)

    def associate(self, node: Node, rightwards: bool) -> StepId:
        return self.rewrite_by(
            self.operator.associates, node, rightwards == self.operator.rightwards
        )

    def flatten(self, node: Node, opened: set[Node], found: list[Node]) -> StepId:
        """To `a + (b + (c + ...))`. `found` gets the operands, from the last back."""
        if node not in opened:
            found.append(node)
            return NO_STEP
        step = self.inside(node, self.second, self.flatten(self.operands(node)[1], opened, found))
        return self.then(step, self.spread(self.steps.result(node, step), opened, found))

    def spread(self, node: Node, opened: set[Node], found: list[Node]) -> StepId:
        """The same for a sum whose second operand is flat already."""
        total = NO_STEP
        while self.operands(node)[0] in opened:
            step = self.associate(node, True)
            node = self.steps.right(step)
            inner = self.inside(
                node, self.second, self.spread(self.operands(node)[1], opened, found)
            )
            node = self.steps.result(node, inner)
            total = self.then(total, self.then(step, inner))
        found.append(self.operands(node)[0])
        return total

    def sort(self, flat: Node, ranks: list[int], start: int, end: int) -> tuple[StepId, list[int]]:
        """A merge sort. `flat` has the operands from `start` on; those before `end` get sorted.

        They become the first operand of the result or, if there are no others, all of it.
        """
        if end - start == 1:
            return NO_STEP, [ranks[start]]
        middle = (start + end) // 2
        step, low = self.sort(flat, ranks, start, middle)
        node = self.steps.result(flat, step)
        more, high = self.sort(self.operands(node)[1], ranks, middle, end)
        more = self.inside(node, self.second, more)
        node = self.steps.result(node, more)
        step = self.then(step, more)
        if end == len(ranks):
            more = self.merge(node, low, high)
        else:
            grouped = self.associate(node, False)
            node = self.steps.right(grouped)
            merged = self.merge(self.operands(node)[0], low, high)
            more = self.then(grouped, self.inside(node, self.first, merged))
        return self.then(step, more), sorted(low + high)

    def merge(self, node: Node, low: list[int], high: list[int]) -> StepId:
        """From the sum of two flat, sorted sums with these ranks to one."""
        self.budget.tick()
        taken = []
        left, right = low[::-1], high[::-1]
        while True:
            step = NO_STEP
            if right[-1] < left[-1]:
                step = self.rewrite_by(self.operator.commutes, node, True)
                left, right = right, left
            if len(left) == 1:
                break
            left.pop()
            moved = self.associate(self.steps.result(node, step), True)
            taken.append((self.then(step, moved), self.steps.right(moved)))
            node = self.operands(taken[-1][1])[1]
        for earlier, outer in reversed(taken):
            step = self.then(earlier, self.inside(outer, self.second, step))
        return step
