"""Goes on in both arms of an IF that blocks the rules, and merges the arms when they meet again.

If the blocked function makes one move, as `(step s)` does, the two results are merged at once. If
it calls itself, as `(run s)` does, each arm runs until the two come to the same constant in the
place of the IF: the same program counter.
"""

from dataclasses import dataclass, field
from typing import NamedTuple

from rp_engine.budgets import BRANCH_CASES, BRANCH_TESTS
from rp_engine.proof.layout import NO_STEP, TOP_CONTEXT, ContextId, StepId
from rp_engine.reasoning.states import Merger, Path, States
from rp_engine.rewriting.normalizer import TOP_NEW, Advance
from rp_engine.rewriting.rewriter import Rewriter
from rp_engine.term.layout import HIDE, IF_, NIL, NO_NODE, PLUS, SLOT, Node, T
from rp_engine.term.walk import nearest

# How many of a term's calls are searched for the IF, and how far below constructors it is replaced.
SEARCHED, REPLACED_DEPTH = 48, 3
FIRST_MOVES = 16
FOREVER = 1 << 62


class Split(NamedTuple):
    call: Node
    iff: bool
    test: Node
    path: Path


@dataclass
class Arm:
    truth: bool
    context: ContextId = TOP_CONTEXT
    # From the call to where the arm has got.
    step: StepId = NO_STEP
    moved: bool = False
    finished: bool = False
    # For each program counter, after how many moves the arm first had it, and the step to there.
    trail: dict[Node, tuple[int, StepId]] = field(default_factory=dict)


class Branches:
    def __init__(self, rewriter: Rewriter, states: States) -> None:
        self.rewriter = rewriter
        self.terms = rewriter.terms
        self.steps = rewriter.steps
        self.states = states
        self.done = self.terms.unary(SLOT, 0)
        # The moves that all arms have made, and the count at which the present arm must stop.
        self.clock = 0
        self.deadline = FOREVER
        self.nesting = 0

    def lift(self, call: Node, iff: bool, blocker: Node) -> Advance:
        step, dont_rw = self._distribute(call)
        if step or not blocker or self.terms.head(call) == HIDE or self.states.is_built(call):
            return step, dont_rw
        for choice in nearest(self.terms, blocker, SEARCHED):
            if self._steers(choice) and not self.rewriter.context.known(
                self.terms.argument(choice, 0)
            ):
                if not self.rewriter.budget.allows(self.nesting + 1, BRANCH_TESTS):
                    break
                test = self.terms.argument(choice, 0)
                path = self.states.path_to(call, choice)
                path += self._counter_path(choice) if path else []
                return self._split(Split(call, iff, test, path))
        return NO_STEP, TOP_NEW

    def _counter_path(self, choice: Node) -> Path:
        """In a choice between two whole states, the way to what may be their program counter."""
        yes, no = self._outer_cases(choice)
        for path, mine in self.states.fields(yes):
            theirs = self.states.follow(no, path)
            if theirs and mine != theirs and self._is_counter(mine) and self._is_counter(theirs):
                return path
        return []

    def _cases(self, choice: Node) -> list[Node]:
        """The leaves of a nest of IFs, or none if they are too many."""
        terms, limit = self.terms, self.rewriter.budget.size(BRANCH_CASES)
        found: list[Node] = []
        waiting = [choice]
        while waiting and len(found) + len(waiting) <= limit:
            node = waiting.pop()
            if terms.head(node) == IF_:
                waiting += terms.arguments(node)[1:]
            else:
                found.append(node)
        return [] if waiting else found

    def _is_counter(self, node: Node) -> bool:
        """Whether it could be a program counter: a constant, perhaps added to something."""
        terms = self.terms
        return terms.is_constant(terms.argument(node, 0) if terms.head(node) == PLUS else node)

    def _steers(self, choice: Node) -> bool:
        terms = self.terms
        if terms.head(choice) != IF_:
            return False
        cases = self._cases(choice)
        if not cases and all(map(self._is_counter, self._outer_cases(choice))):
            self.rewriter.budget.give_up(BRANCH_CASES)
        steering = all(self._is_counter(case) or self.states.is_built(case) for case in cases)
        return steering and bool(cases)

    def _outer_cases(self, choice: Node) -> list[Node]:
        found = []
        for side in (1, 2):
            node = choice
            while self.terms.head(node) == IF_:
                node = self.terms.argument(node, side)
            found.append(node)
        return found

    def _distribute(self, call: Node) -> Advance:
        """Takes a call into the branches of an argument: a read of a state, a call that could be
        evaluated, or one that the rules give the same value for either state.

        The branches are rewritten without the test, so that what they share is rewritten once.
        """
        terms, steps, states = self.terms, self.steps, self.states
        arguments = terms.arguments(call)
        choice = next((part for part in arguments if terms.head(part) == IF_), NO_NODE)
        if not choice or states.is_built(call) or terms.head(call) == HIDE:
            return NO_STEP, TOP_NEW
        outer = self._outer_cases(choice)
        is_read = terms.head(call) in states.accessors and any(map(states.is_built, outer))
        must_agree = not is_read and self._has_rule_for(call, arguments.index(choice), outer)
        if not is_read and not must_agree:
            parts = (self._cases(choice) or [choice]) + [a for a in arguments if a != choice]
            if self.rewriter.backchainer.depth or not all(map(terms.is_constant, parts)):
                return NO_STEP, TOP_NEW
        test = terms.argument(choice, 0)
        arms, results = [], []
        for truth in (True, False):
            taken = steps.choose(choice, truth, steps.open_context(test, truth))
            step = steps.congruence_of(call, [taken if a == choice else NO_STEP for a in arguments])
            arms.append((steps.context, step))
            steps.close_context()
            results.append(self.rewriter.rewrite(steps.right(step), False, TOP_NEW))
        ends = {steps.right(more or step) for (_, step), more in zip(arms, results, strict=True)}
        if not any(results) or (must_agree and len(ends) > 1):
            return NO_STEP, TOP_NEW
        split = self.rewriter.connectives.split(call, test)
        both = steps.branches(steps.right(split), False, NO_STEP, *arms[0], *arms[1])
        step = steps.chain(split, both, False)
        here = steps.context
        more = steps.branches(steps.right(step), False, NO_STEP, here, results[0], here, results[1])
        return steps.chain(step, more, False), TOP_NEW

    def _has_rule_for(self, call: Node, position: int, cases: list[Node]) -> bool:
        """Whether a rule looks into one of the cases, a write, as those for an invariant do."""
        terms = self.terms
        writes = {terms.head(case) for case in cases if self.states.is_write(case)}
        return bool(writes) and any(
            terms.count(rule.pattern)
            and terms.head(terms.argument(rule.pattern, position)) in writes
            for rule in self.rewriter.function(call).rules
        )

    def _split(self, split: Split) -> Advance:
        moves = FIRST_MOVES if split.path else FOREVER
        while self.clock < self.deadline and not self.rewriter.budget.stopped:
            yes = self._explore(split, True, moves, {})
            if not yes.moved and not split.path:
                break
            no = self._explore(
                split, False, FOREVER if yes.finished and yes.moved else moves, yes.trail
            )
            if no.finished and no.moved and not yes.finished and not self._meeting(yes, no):
                yes = self._explore(split, True, FOREVER, no.trail)
            if counter := self._meeting(yes, no):
                yes.step, no.step = yes.trail[counter][1], no.trail[counter][1]
                return self._join(split, yes, no, met=True)
            if any(arm.finished and not arm.moved for arm in (yes, no)):
                break
            if yes.finished and no.finished:
                return self._join(split, yes, no, met=False)
            moves *= 2
        return NO_STEP, TOP_NEW

    def _meeting(self, yes: Arm, no: Arm) -> Node:
        moves = {c: count + no.trail[c][0] for c, (count, _) in yes.trail.items() if c in no.trail}
        return min(filter(moves.get, moves), key=moves.__getitem__, default=NO_NODE)

    def _join(self, split: Split, yes: Arm, no: Arm, met: bool) -> Advance:
        steps, iff = self.steps, split.iff
        both = self.rewriter.connectives.split(split.call, split.test)
        arms = steps.branches(
            steps.right(both), iff, NO_STEP, yes.context, yes.step, no.context, no.step
        )
        step = steps.chain(both, arms, iff)
        merged, dont_rw = Merger(self.rewriter, self.states, steps.right(step)).merge(met)
        return steps.chain(step, merged, iff), dont_rw

    def _explore(self, split: Split, truth: bool, moves: int, goals: dict) -> Arm:
        """Runs one arm for so many moves, or until it has one of `goals` as its program counter."""
        rewriter, arm = self.rewriter, Arm(truth)
        rewriter.enter(split.test, truth, NO_STEP)
        arm.context = self.steps.context
        outer, self.deadline = self.deadline, min(self.deadline, self.clock + moves)
        fact = rewriter.context.known(split.test)
        if fact and self.steps.right(fact) in (T, NIL):
            arm.step = self._specialize(split.call, split.test, fact, REPLACED_DEPTH + 1, {})
        if arm.step:
            self._run(split, arm, goals)
        else:
            arm.finished = True
        self.deadline = outer
        rewriter.context.leave()
        return arm

    def _run(self, split: Split, arm: Arm, goals: dict) -> None:
        rewriter, terms, steps = self.rewriter, self.terms, self.steps
        dont_rw, count = TOP_NEW, 0
        while not rewriter.budget.stopped:
            node = steps.right(arm.step) if arm.step else split.call
            is_move = terms.head(node) == terms.head(split.call) and split.path
            if (
                terms.head(node) < 0
                or terms.head(dont_rw) == SLOT
                or (arm.moved and not split.path)
            ):
                arm.step = steps.chain(
                    arm.step, rewriter.rewrite(node, split.iff, dont_rw), split.iff
                )
                break
            if is_move and dont_rw != TOP_NEW:
                step, dont_rw = rewriter.rewrite_arguments(node, False, dont_rw), TOP_NEW
                arm.step = steps.chain(arm.step, step, split.iff)
                continue
            if is_move:
                if self.clock >= self.deadline:
                    return
                self.clock += 1
                counter = self.states.follow(node, split.path)
                if counter and self._is_counter(counter):
                    arm.trail.setdefault(counter, (count, arm.step))
                    if counter in goals and (count or goals[counter][0]):
                        return
                count += 1
            first = not arm.moved
            self.nesting, nesting = self.nesting + 1 if first else 0, self.nesting
            step, dont_rw = rewriter.one_step(node, split.iff, dont_rw)
            self.nesting = nesting
            if not step:
                break
            rewriter.context.carry(step)
            arm.step, arm.moved = steps.chain(arm.step, step, split.iff), True
        arm.finished = self.clock < self.deadline

    def _specialize(
        self, node: Node, test: Node, fact: StepId, depth: int, seen: dict[Node, StepId]
    ) -> StepId:
        """Chooses in each IF on the test, and normalizes what holds it, but for the call itself."""
        terms, steps = self.terms, self.steps
        # A term is newer and taller than its parts.
        if node <= test or terms.height(node) <= terms.height(test) or terms.head(node) == HIDE:
            return NO_STEP
        if node in seen or depth == 0:
            return seen.get(node, NO_STEP)
        if terms.head(node) == IF_ and terms.argument(node, 0) == test:
            step = steps.choose(node, steps.right(fact) != NIL, fact)
            step = steps.chain(
                step, self._specialize(steps.right(step), test, fact, depth, seen), False
            )
        else:
            inner = depth - (not self.states.is_built(node))
            changes = [self._specialize(a, test, fact, inner, seen) for a in terms.arguments(node)]
            step = steps.congruence_of(node, changes)
            if step and depth <= REPLACED_DEPTH:
                step = steps.chain(
                    step, self.rewriter.rewrite(steps.right(step), False, TOP_NEW), False
                )
        seen[node] = step
        return step
