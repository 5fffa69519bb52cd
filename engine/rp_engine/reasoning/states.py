"""The structure of a machine's states, and the merging of two states into one.

A constructor is a function that the rules take apart, as they do CONS or a write to a memory.
`(if c (cons 1 a) (cons 1 b))` merges into `(cons 1 (if c a b))`.
"""

from collections.abc import Iterator
from itertools import islice
from typing import NamedTuple

from rp_engine.proof.layout import NO_STEP, StepId
from rp_engine.rewriting.normalizer import TOP_NEW, Advance, DontRw
from rp_engine.rewriting.rewriter import Rewriter
from rp_engine.rules.rule import PASSES, Rule
from rp_engine.rules.shapes import deciding_slots, projected_call, reads_value
from rp_engine.term.layout import CONS, EQUAL, IF_, NIL, NO_NODE, PAIR, SLOT, Node

# How far down one state the other is looked for.
SPINE = 8
# How many parts of a state are searched for its program counter.
FIELDS = 64
NO_MEMORY = -1


class Constructor(NamedTuple):
    # For a write: the positions of its keys, and of the memory under it.
    keys: tuple[int, ...] = ()
    memory: int = NO_MEMORY


Path = list[tuple[Node, int]]
"""The way to a part of a state: calls of constructors, and the position that leads on from each."""


class States:
    def __init__(self, rewriter: Rewriter) -> None:
        self.terms = rewriter.terms
        self.constructors = {CONS: Constructor()}
        self.accessors: set[Node] = set()

    def learn(self, function: Node, rules: list[Rule]) -> None:
        terms = self.terms
        for rule in rules:
            if rule.shape == PASSES and rule.key_position == rule.memory_position:
                write = terms.argument(rule.pattern, rule.memory_position)
                slots = [
                    terms.argument(n, 0) if terms.head(n) == SLOT else -1
                    for n in terms.arguments(write)
                ]
                keys = [n for n, slot in enumerate(slots) if slot in deciding_slots(terms, rule)]
                memory = slots.index(rule.memory_slot)
                values = [n for n in range(len(slots)) if n != memory and n not in keys]
                if memory not in keys and any(reads_value(terms, r, write, values) for r in rules):
                    self.constructors.setdefault(
                        terms.head(write), Constructor(tuple(keys), memory)
                    )
                    self.accessors.add(function)
            elif rule.key_position >= 0 and (call := projected_call(terms, rule)):
                self.constructors.setdefault(terms.head(call), Constructor())
                self.accessors.add(function)

    def is_built(self, node: Node) -> bool:
        return self.terms.head(node) in self.constructors

    def is_write(self, node: Node) -> bool:
        return self.constructors.get(self.terms.head(node), Constructor()).memory != NO_MEMORY

    def same_shape(self, first: Node, second: Node) -> bool:
        terms = self.terms
        if terms.head(first) != terms.head(second) or not self.is_built(first):
            return {terms.head(first), terms.head(second)} == {CONS, PAIR}
        keys = self.constructors[terms.head(first)].keys
        return all(terms.argument(first, key) == terms.argument(second, key) for key in keys)

    def extends(self, longer: Node, shorter: Node) -> bool:
        for _ in range(SPINE):
            if not self.is_built(longer):
                return False
            longer = self.terms.argument(longer, self.terms.count(longer) - 1)
            if longer == shorter:
                return not self.terms.is_constant(shorter)
        return False

    def path_to(self, call: Node, part: Node) -> Path:
        """From a call of any function, through constructors. Empty if there is no such way."""
        ways: dict[Node, Path] = {call: []}
        waiting = [call]
        for node in waiting:
            memory = self.constructors.get(self.terms.head(node), Constructor()).memory
            for position, argument in enumerate(self.terms.arguments(node)):
                way = ways[node] if position == memory else [*ways[node], (node, position)]
                if argument == part:
                    return way
                if argument > part and self.is_built(argument) and argument not in ways:
                    ways[argument] = way
                    waiting.append(argument)
        return []

    def fields(self, state: Node) -> Iterator[tuple[Path, Node]]:
        """The newest values in a state, each with the way to it."""
        terms = self.terms
        waiting: list[tuple[Path, Node]] = [([], state)]
        for path, node in islice(waiting, FIELDS):
            if not self.is_built(node):
                yield path, node
                continue
            keys, memory = self.constructors[terms.head(node)]
            for position, part in enumerate(terms.arguments(node)):
                if position not in keys:
                    waiting.append(
                        (path if position == memory else [*path, (node, position)], part)
                    )

    def follow(self, node: Node, path: Path) -> Node:
        """The same part of another state, or NO_NODE."""
        terms = self.terms
        for model, position in path:
            while self.is_built(node) and not self.same_shape(model, node):
                memory = self.constructors[terms.head(node)].memory
                if memory == NO_MEMORY:
                    return NO_NODE
                node = terms.argument(node, memory)
            if terms.head(node) != terms.head(model) and not self.same_shape(model, node):
                return NO_NODE
            node = terms.argument(node, position)
        return node


class Merger:
    """Merges the two branches of one IF."""

    def __init__(self, rewriter: Rewriter, states: States, choice: Node) -> None:
        self.rewriter = rewriter
        self.terms = rewriter.terms
        self.steps = rewriter.steps
        self.states = states
        self.test, self.yes, self.no = self.terms.arguments(choice)
        self.done = self.terms.unary(SLOT, 0)
        self.merged: dict[tuple[Node, Node], tuple[Node, DontRw]] = {}
        self.opened: set[tuple[Node, Node]] = set()

    def merge(self, through_top: bool) -> Advance:
        """With `through_top`, the branches call one function, which counts as a constructor."""
        steps = self.steps
        node, dont_rw = self._pair(self.yes, self.no, through_top)
        if not self.opened:
            return NO_STEP, TOP_NEW
        split = self.rewriter.connectives.split(node, self.test)
        arms = []
        for truth in (True, False):
            assumption = steps.open_context(self.test, truth)
            arms += [steps.context, self._recover(self.yes, self.no, assumption, {})]
            steps.close_context()
        both = steps.branches(steps.right(split), False, NO_STEP, *arms)  # type: ignore[arg-type]
        return steps.reverse(steps.chain(split, both, False)), dont_rw

    def _pair(self, yes: Node, no: Node, opens: bool = False) -> tuple[Node, DontRw]:
        terms, states = self.terms, self.states
        if yes == no:
            return yes, self.done
        if (yes, no) not in self.merged:
            aligned = states.same_shape(yes, no) and not (
                states.extends(yes, no) or states.extends(no, yes)
            )
            if opens or aligned:
                self.opened.add((yes, no))
                parts = list(map(self._pair, terms.arguments(yes), terms.arguments(no)))
                head = max(terms.head(yes), terms.head(no))
                node, marks = (
                    terms.call(head, list(column)) for column in zip(*parts, strict=True)
                )
                self.merged[yes, no] = node, marks
            elif unchanged := self._unchanged(yes, no):
                self.merged[yes, no] = unchanged, self.done
            else:
                self.merged[yes, no] = terms.call(IF_, [self.test, yes, no]), TOP_NEW
        return self.merged[yes, no]

    def _unchanged(self, yes: Node, no: Node) -> Node:
        """The term that both were, if they differ only since one arm has used its assumption."""
        if (yes, no) == (self.test, NIL):
            return yes
        is_equation = self.terms.head(self.test) == EQUAL
        return no if is_equation and set(self.terms.arguments(self.test)) == {yes, no} else NO_NODE

    def _recover(
        self, yes: Node, no: Node, assumption: StepId, seen: dict[tuple[Node, Node], StepId]
    ) -> StepId:
        """The step from the merged term back to the branch that the assumption chooses."""
        terms, steps = self.terms, self.steps
        truth = steps.right(assumption) != NIL
        node, wanted = self._pair(yes, no)[0], yes if truth else no
        if node == wanted or (yes, no) in seen:
            return seen.get((yes, no), NO_STEP)
        if (yes, no) in self.opened:
            pairs = zip(terms.arguments(yes), terms.arguments(no), strict=True)
            step = steps.congruence_of(
                node, [self._recover(*pair, assumption, seen) for pair in pairs]
            )
            if terms.is_constant(wanted):
                step = steps.chain(step, steps.evaluation(steps.result(node, step), wanted), False)
        elif not self._unchanged(yes, no):
            step = steps.choose(node, truth, assumption)
        elif truth:
            left, right = terms.arguments(self.test)
            step = self.rewriter.connectives.cite(
                "when-equal-is-true", left, right, assumption, NO_STEP
            )
            step = step if left == node else steps.reverse(step)
        else:
            step = assumption
        seen[yes, no] = step
        return step
