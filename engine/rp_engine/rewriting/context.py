"""What is known at the current place in a term: facts, side conditions and normal forms.

All three are kept in the cells of the nodes that they are about. Contexts are entered and left
like a stack, and leaving one puts those cells back as they were.
"""

from rp_engine.proof.layout import LEFT, NO_STEP, RIGHT, StepId
from rp_engine.proof.steps import Steps
from rp_engine.rewriting.outcomes import NOT_MEMOIZED, STEP_MASK
from rp_engine.term.layout import FACTS, KNOWN, MEMO_EQUAL, MEMO_IFF, NIL, Node
from rp_engine.term.table import Terms
from rp_engine.term.vector import Vector

# How deep inside a fact its subject may lie.
SUBJECT_DEPTH = 4


class Context:
    def __init__(self, terms: Terms, steps: Steps) -> None:
        self.terms = terms
        self.steps = steps
        # Triples: a cell's offset, its old content, and a step to the normal form.
        self.memo = Vector()
        self.memo.size = 3
        self.memo_start = 3
        # The first entry that an inner context may inherit.
        self.heritage = 3
        # Pairs: a cell's offset and its old content.
        self.trail = Vector()
        # Linked lists of the facts that follow a term when it is rewritten: fact, next.
        self.links = Vector()
        self.links.size = 2
        # The steps of the assumptions in force, oldest first.
        self.assumed = Vector()
        # For each open context, the sizes to go back to.
        self.saved = Vector()
        self.forgotten = 0
        # Set by `learn` when a fact came too late for some term. The request reads and clears it,
        # to decide on another pass.
        self.learned_late = False

    def enter(self, test: Node, truth: bool) -> StepId:
        """Opens a context and returns the step for its assumption."""
        self.saved.push(self.memo_start)
        self.saved.push(self.trail.size)
        self.saved.push(self.assumed.size)
        self.memo_start = self.memo.size
        return self.steps.open_context(test, truth)

    def leave(self) -> None:
        self.forget(self.memo_start)
        self.assumed.size = self.saved.pop()
        size = self.saved.pop()
        while self.trail.size > size:
            old = self.trail.pop()
            self.terms.cells.data[self.trail.pop()] = old
        self.memo_start = self.saved.pop()
        self.heritage = min(self.heritage, self.memo_start)
        self.steps.close_context()

    def overwrite(self, cell: int, content: int) -> None:
        if self.steps.context:
            self.trail.push(cell)
            self.trail.push(self.terms.cells.data[cell])
        self.terms.cells.data[cell] = content

    def normal_form(self, node: Node, iff: bool, inherit: bool) -> StepId:
        """What was memoized earlier in this context or, with `inherit`, around it."""
        entry = self.terms.cells.data[node + (MEMO_IFF if iff else MEMO_EQUAL)]
        if entry >= self.memo_start or (inherit and entry >= self.heritage):
            return self.memo.data[entry + 2]
        return NOT_MEMOIZED

    def memoize(self, node: Node, iff: bool, step: StepId) -> None:
        cell = node + (MEMO_IFF if iff else MEMO_EQUAL)
        entry = self.memo.size
        if entry + 3 > self.memo.capacity:
            self.memo.reserve(3)
        self.memo.size += 3
        self.memo.data[entry] = cell
        self.memo.data[entry + 1] = self.terms.cells.data[cell]
        self.memo.data[entry + 2] = step
        self.terms.cells.data[cell] = entry

    def forget(self, entry: int) -> None:
        """Drops the normal forms from this entry on."""
        while self.memo.size > entry:
            self.memo.size -= 3
            newest = self.memo.size
            self.terms.cells.data[self.memo.data[newest]] = self.memo.data[newest + 1]

    def forget_all(self) -> None:
        self.forget(self.memo_start)

    def start_afresh(self) -> None:
        """Forgets the normal forms, and inherits none from the contexts around this one."""
        self.forget_all()
        self.heritage = self.memo_start

    def release(self) -> None:
        """Gives back its memory. Nothing can be rewritten afterwards."""
        self.memo = self.links = self.trail = Vector()

    def known(self, node: Node) -> StepId:
        """A step from the node to what it is known to be, such as T, or NO_STEP."""
        return self.terms.cells.data[node + KNOWN]

    def exchange(self, node: Node, fact: StepId) -> StepId:
        """Sets what is known of the node, and returns what was. The caller puts that back."""
        old = self.known(node)
        self.terms.cells.data[node + KNOWN] = fact
        return old

    def assumption_count(self) -> int:
        return self.assumed.size

    def assumption(self, position: int) -> StepId:
        return self.assumed.data[position]

    def has_facts(self, node: Node) -> bool:
        """Whether it is known, or has a side condition."""
        return self.known(node) != NO_STEP or self.terms.cells.data[node + FACTS] != 0

    def side_conditions(self, subject: Node) -> list[StepId]:
        found = []
        link = self.terms.cells.data[subject + FACTS]
        while link:
            found.append(self.known(self.links.data[link]))
            link = self.links.data[link + 1]
        return found

    def assumed_terms(self, truth: bool) -> list[Node]:
        found = []
        for position in range(self.assumed.size):
            if (self.steps.right(self.assumed.data[position]) != NIL) == truth:
                found.append(self.steps.left(self.assumed.data[position]))
        return found

    def learn(self, fact: StepId) -> None:
        node = self.steps.left(fact)
        self.overwrite(node + KNOWN, fact)
        self.reconsider(self.terms.cells.data[node + MEMO_IFF], node)
        self.reconsider(self.terms.cells.data[node + MEMO_EQUAL], node)

    def reconsider(self, entry: int, node: Node) -> None:
        """Forgets the normal forms that were found for want of a fact about `node`.

        If `(integerp x)` was left undecided at this memo entry and is now known, rules that
        failed on it since then may succeed.
        """
        if entry < self.memo_start:
            return
        if self.terms.is_constant(self.steps.result(node, self.memo.data[entry + 2] & STEP_MASK)):
            return
        self.learned_late = True
        # The bound keeps a run of late facts from costing quadratic time.
        if self.forgotten < 3_000_000 + 2 * self.terms.cells.size:
            self.forgotten += self.memo.size - entry
            self.forget(entry)

    def attach(self, subject: Node, question: Node) -> None:
        """Makes the known fact about `question` follow its subterm `subject`."""
        if self.terms.is_constant(subject):
            return
        link = self.links.size
        self.links.push(question)
        self.links.push(self.terms.cells.data[subject + FACTS])
        self.overwrite(subject + FACTS, link)

    def carry(self, change: StepId) -> None:
        """Restates the side conditions of a term for the term that it has become."""
        link = self.terms.cells.data[self.steps.cells.data[change + LEFT] + FACTS]
        subject = self.steps.cells.data[change + RIGHT]
        while link and not self.steps.is_iff(change) and not self.terms.is_constant(subject):
            question = self.links.data[link]
            link = self.links.data[link + 1]
            moved = self.replace(question, change, SUBJECT_DEPTH)
            if moved == NO_STEP or self.known(self.steps.right(moved)):
                continue
            self.learn(self.steps.transfer(self.known(question), moved))
            question = self.steps.right(moved)
            self.attach(subject, question)
            for index in range(self.terms.count(question)):
                if self.terms.argument(question, index) != subject:
                    self.attach(self.terms.argument(question, index), question)

    def replace(self, node: Node, change: StepId, depth: int) -> StepId:
        """The step that applies `change` wherever it fits in the top `depth` levels of `node`."""
        subject = self.steps.left(change)
        if node == subject:
            return change
        if depth == 0 or self.terms.height(node) <= self.terms.height(subject):
            return NO_STEP
        for index in range(self.terms.count(node)):
            step = self.replace(self.terms.argument(node, index), change, depth - 1)
            self.steps.stack.push(step)
        return self.steps.congruence(node)
