"""Writes the steps that a proof needs, and no others, as docs/certificates.md lays them out."""

from rp_engine.proof.layout import (
    AS_IT_IS,
    BY_ARGUMENTS,
    CONTEXT,
    CONTEXT_TAG,
    EVALUATE,
    LABEL,
    LOOK_UP,
    NO_STEP,
    NODE_TAG,
    OPERANDS,
    PARENT,
    PASS_WRITES,
    REWRITE,
    RIGHT_SIDE,
    STEP_TAG,
    SUBGOAL,
    TEST,
    TRUTH,
    StepId,
)
from rp_engine.proof.pruning import Pruning
from rp_engine.proof.run import Run
from rp_engine.proof.steps import Steps
from rp_engine.rules.rule import WHOLE, Theorem
from rp_engine.term.atoms import keyword
from rp_engine.term.layout import MEMO_IFF, NIL, VISITED, Node
from rp_engine.term.sharing import let_form
from rp_engine.term.vector import Vector
from rp_engine.wire.codes import CONTEXT_COUNT, CONTEXTS, GOAL, RULES, STEP_COUNT, STEPS
from rp_engine.wire.writer import FrameWriter


class Certificate:
    """Finds the steps behind `root`. Writing them spoils the rewriter's memo."""

    def __init__(self, steps: Steps, root: StepId, cited: list[Theorem], runs: list[Run]) -> None:
        """Rewrite steps refer to `cited` by position, and look-up steps to `runs`."""
        self.terms = steps.terms
        self.steps = steps
        self.cited = cited
        self.runs = runs
        self.cells = steps.cells
        self.root = root
        self.writer = FrameWriter(self.terms, MEMO_IFF)
        self.pruning = Pruning(steps, cited)
        self.needed = self.pruning.needed_steps(root)
        # The two kinds of step that the checker takes first.
        self.look_ups: list[tuple[int, int, StepId]] = []
        self.reads: list[tuple[int, int, StepId]] = []
        self.theorems: list[Theorem] = []
        self.theorem_numbers = Vector(len(cited) + 1)
        self.executed: list[Node] = []
        # Each subgoal's S-expression and origin, and by step the words for matching it.
        self.subgoals: list[tuple[Node, Node]] = []
        self.subgoal_forms: dict[StepId, tuple[Node, list[Node]]] = {}
        self.context_numbers = self.pruning.contexts
        self.words = self.writer.words
        # A record waits here while the nodes that it mentions are written.
        self.record = Vector()
        self.offsets = Vector()
        self.note_all()

    def note_all(self) -> None:
        for position in range(self.needed.size):
            self.note(self.needed.data[position])
        for function in self.executed:
            self.terms.set_flag(function, VISITED, False)
        self.reads.sort()
        for number, last in dict([read[:2] for read in self.reads]).items():
            run: Run = self.runs[number]
            for memory in run.versions[: last + 1]:
                self.cite(run.writes[memory][0].number)

    def note(self, step: StepId) -> None:
        kind, rewrite = self.steps.kind(step), self.pruning.rewrite_in(step)
        if rewrite:
            self.cite(self.steps.operand(rewrite, 0))
        elif kind == LOOK_UP:
            self.look_ups.append((self.steps.operand(step, 0), self.steps.operand(step, 1), step))
        elif kind == PASS_WRITES:
            self.reads.append((self.steps.operand(step, 0), self.steps.operand(step, 1), step))
        elif kind == EVALUATE:
            function = self.terms.head(self.steps.left(step))
            if not self.terms.has_flag(function, VISITED):
                self.terms.set_flag(function, VISITED, True)
                self.executed.append(function)
        elif kind == SUBGOAL:
            self.subgoal_forms[step] = let_form(self.terms, self.steps.left(step), 1)
            self.subgoals.append((self.subgoal_forms[step][0], self.steps.operand(step, 0)))

    def cite(self, number: int) -> None:
        if self.theorem_numbers.data[number] == 0:
            self.theorems.append(self.cited[number])
            self.theorem_numbers.data[number] = len(self.theorems)

    def frame(self, message: Node) -> memoryview:
        return self.writer.finish_frame(message)

    def write(self, goal: Node, let_words: Vector) -> None:
        # A certificate writes NO_STEP as -1.
        self.cells.data[NO_STEP + LABEL] = -1
        self.look_ups.sort()
        self.words.reserve(self.cells.size)
        self.write_contexts(self.number_contexts())
        self.write_look_ups()
        self.write_reads()
        for position in range(self.needed.size):
            kind = self.steps.kind(self.needed.data[position])
            if kind != LOOK_UP and kind != PASS_WRITES:
                self.write_step(self.needed.data[position])
        self.write_node(goal)
        self.put(self.cells.data[self.root + LABEL])
        for index in range(let_words.size):
            self.write_node(let_words.data[index])
        self.set_header(GOAL, self.end_record())
        self.set_header(STEPS, self.words.size)
        self.set_header(STEP_COUNT, self.offsets.size)
        self.words.extend(self.offsets)
        rules = [self.citation(theorem) for theorem in self.theorems]
        self.set_header(RULES, self.writer.object_index(self.terms.listing(rules, NIL)))

    def set_header(self, index: int, word: int) -> None:
        self.words.data[index] = word

    def citation(self, theorem: Theorem) -> Node:
        whole = theorem.position == WHOLE
        position = self.terms.atom(keyword("whole") if whole else theorem.position)
        return self.terms.listing([theorem.source, position, *theorem.variables], NIL)

    def put(self, word: int) -> None:
        if self.record.size == self.record.capacity:
            self.record.reserve(1)
        self.record.data[self.record.size] = word
        self.record.size += 1

    def write_node(self, node: Node) -> None:
        self.put(self.writer.reference(node))

    def end_record(self) -> int:
        """Gives its offset."""
        offset = self.words.size
        if offset + self.record.size > self.words.capacity:
            self.words.reserve(self.record.size)
        for index in range(self.record.size):
            self.words.data[offset + index] = self.record.data[index]
        self.words.size += self.record.size
        self.record.size = 0
        return offset

    def begin_step(self, step: StepId, kind: int) -> None:
        self.put(2 * kind + self.steps.is_iff(step))
        self.put(self.context_numbers.data[self.cells.data[step + CONTEXT]])
        self.write_node(self.steps.left(step))
        self.write_node(self.steps.right(step))

    def end_step(self, step: StepId) -> None:
        self.cells.data[step + LABEL] = self.offsets.size
        self.offsets.push(self.end_record())

    def number_contexts(self) -> int:
        """Contexts were opened in preorder, and leaving some out keeps that order."""
        numbers = self.context_numbers
        for index in range(self.steps.context_count() - 1, 0, -1):
            if numbers.data[index]:
                numbers.data[self.steps.context_field(index, PARENT)] = 1
        numbers.data[0] = 0
        count = 1
        for index in range(1, self.steps.context_count()):
            if numbers.data[index]:
                numbers.data[index] = count
                count += 1
        return count

    def write_contexts(self, count: int) -> None:
        for index in range(self.steps.context_count()):
            if index == 0 or self.context_numbers.data[index]:
                self.put(self.context_numbers.data[self.steps.context_field(index, PARENT)])
                self.put(self.context_numbers.data[index])
                self.write_node(self.steps.context_field(index, TEST) or NIL)
                self.put(self.steps.context_field(index, TRUTH))
        first = self.end_record()
        self.set_header(CONTEXTS, first)
        self.set_header(CONTEXT_COUNT, count)
        # Each context passes the number of its last descendant up to its parent.
        for record in range(first + 4 * count - 4, first, -4):
            last = first + 4 * self.words.data[record] + 1
            self.words.data[last] = max(self.words.data[last], self.words.data[record + 1])

    def write_look_ups(self) -> None:
        """Sweeps each run from its shortest alist to its longest, so no entry is given twice."""
        run: Run
        current = -1
        given = 0
        for number, position, step in self.look_ups:
            run = self.runs[number]
            self.begin_step(step, LOOK_UP)
            if number != current:
                current = number
                given = 0
            count = position + 1 - given
            self.write_node(run.versions[given - 1] if given else run.base)
            self.put(count if given else -1 - count)
            for index in range(given, position + 1):
                pair = self.terms.argument(run.versions[index], 0)
                self.write_node(run.versions[index])
                self.write_node(pair)
                self.write_node(self.terms.argument(pair, 0))
            given = position + 1
            self.end_step(step)

    def write_reads(self) -> None:
        """Sweeps the runs of memories in the same way."""
        run: Run
        current = -1
        given = 0
        for number, position, step in self.reads:
            run = self.runs[number]
            self.begin_step(step, PASS_WRITES)
            if number != current:
                current = number
                given = 0
            count = position + 1 - given
            self.put(count if given else -1 - count)
            self.put(self.writer.object_index(run.read))
            self.write_node(run.base)
            for memory in (run.versions[position], self.steps.operand(step, 3)):
                self.write_node(self.steps.operand(step, 2))
                self.write_node(memory)
                self.write_node(run.origin)
            for index in range(given, position + 1):
                lemma, key, value = run.writes[run.versions[index]]
                self.write_node(run.versions[index])
                self.put(self.theorem_numbers.data[lemma.number] - 1)
                self.write_node(key)
                self.write_node(run.versions[index - 1] if index else run.base)
                self.write_node(value)
                self.write_node(run.origin)
            given = position + 1
            self.end_step(step)

    def write_step(self, step: StepId) -> None:
        kind, rewrite = self.steps.kind(step), self.pruning.rewrite_in(step)
        self.begin_step(step, REWRITE if rewrite else kind)
        if rewrite:
            self.write_rewrite(rewrite, self.pruning.arguments_in(step), self.pruning.rest_in(step))
        elif kind == SUBGOAL:
            form, let_words = self.subgoal_forms[step]
            self.put(self.writer.object_index(form))
            for node in let_words:
                self.write_node(node)
        else:
            self.write_operands(step)
        self.end_step(step)

    def write_operands(self, step: StepId) -> None:
        first = step + OPERANDS
        for index in range(first, first + self.steps.operand_count(step)):
            tag = self.cells.data[index] & 3
            operand = self.cells.data[index] >> 2
            if tag == NODE_TAG:
                self.write_node(operand)
            elif tag == STEP_TAG:
                self.put(self.cells.data[operand + LABEL])
            elif tag == CONTEXT_TAG:
                self.put(self.context_numbers.data[operand])
            else:
                self.put(operand)

    def write_rewrite(self, step: StepId, arguments: StepId, rest: StepId) -> None:
        self.put(self.theorem_numbers.data[self.steps.operand(step, 0)] - 1)
        first = step + OPERANDS
        premise = NO_STEP
        for index in range(first + 1, first + self.steps.operand_count(step)):
            tag = self.cells.data[index] & 3
            operand = self.cells.data[index] >> 2
            if tag == NODE_TAG:
                self.write_node(operand)
            elif tag == STEP_TAG:
                premise = operand
            elif arguments:  # They go with the first way, which is the left side's.
                self.write_arguments(arguments)
                arguments = NO_STEP
            else:
                self.write_way(rest if operand & RIGHT_SIDE else premise, operand & ~RIGHT_SIDE)
                premise = NO_STEP

    def write_arguments(self, congruence: StepId) -> None:
        left, right = self.steps.left(congruence), self.steps.right(congruence)
        self.write_way(NO_STEP, BY_ARGUMENTS)
        for index in range(self.steps.operand_count(congruence)):
            same = self.terms.argument(left, index) == self.terms.argument(right, index)
            self.write_way(NO_STEP if same else self.steps.operand(congruence, index), AS_IT_IS)

    def write_way(self, premise: StepId, way: int) -> None:
        distance = self.offsets.size - self.cells.data[premise + LABEL] if premise else 0
        self.put(8 * distance + way)
