"""Writes the steps that a proof needs, and no others, as docs/certificates.md lays them out."""

from typing import Any

from rp_engine.proof.layout import (
    CONTEXT,
    CONTEXT_TAG,
    EVALUATE,
    LABEL,
    LEFT,
    LOOK_UP,
    NO_STEP,
    NODE_TAG,
    OPERANDS,
    PARENT,
    PASS_WRITES,
    RIGHT,
    RULE,
    SHAPE,
    STEP_TAG,
    SUBGOAL,
    TEST,
    TRUTH,
    StepId,
)
from rp_engine.proof.run import Run
from rp_engine.proof.steps import Steps
from rp_engine.rules.rule import WHOLE, Theorem
from rp_engine.term.atoms import keyword
from rp_engine.term.layout import MEMO_IFF, NIL, VISITED, Node
from rp_engine.term.sharing import let_form
from rp_engine.term.vector import MAX_WORDS, Vector
from rp_engine.wire.codes import (
    CONTEXT_COUNT,
    CONTEXTS,
    GOAL,
    LEMMA_FORMAT,
    RULES,
    STEP_COUNT,
    STEPS,
)
from rp_engine.wire.writer import FrameWriter


class Certificate:
    """Finds the steps behind `root`. Writing them spoils the rewriter's memo."""

    def __init__(self, steps: Steps, root: StepId, cited: list[Theorem], runs: list[Run]) -> None:
        """Rule steps refer to `cited` by position, and look-up steps to `runs`."""
        self.terms = steps.terms
        self.steps = steps
        self.cited = cited
        self.runs = runs
        self.cells = steps.cells
        self.root = root
        self.writer = FrameWriter(self.terms, MEMO_IFF)
        # The needed steps, oldest first, apart from the two kinds that the checker takes first.
        self.order = Vector()
        self.look_ups: list[tuple[int, int, StepId]] = []
        self.reads: list[tuple[int, int, StepId]] = []
        self.theorems: list[Theorem] = []
        self.theorem_numbers = Vector(len(cited) + 1)
        self.executed: list[Node] = []
        # Each subgoal's S-expression and origin, and by step the words for matching it.
        self.subgoals: list[tuple[Node, Node]] = []
        self.subgoal_forms: dict[StepId, tuple[Node, list[Node]]] = {}
        self.context_numbers = Vector(self.steps.context_count())
        self.words = self.writer.words
        # Where the next word of a record goes, and the next step's offset.
        self.position = self.offset_position = 0
        self.step_count = self.record_words = 0
        self.collect()

    def collect(self) -> None:
        """Premises are older than their conclusions, so one pass from the newest finds them all."""
        starts = Vector()
        step: Any = OPERANDS
        while step <= self.root:
            starts.push(step)
            step += OPERANDS + self.operand_count(step)
        self.cells.data[self.root + LABEL] = 1
        for position in range(starts.size - 1, -1, -1):
            step = starts.data[position]
            if self.cells.data[step + LABEL] == 0:
                continue
            self.context_numbers.data[self.cells.data[step + CONTEXT]] = 1
            first = step + OPERANDS
            for index in range(first, first + self.operand_count(step)):
                operand = self.cells.data[index]
                if operand & 3 == STEP_TAG:
                    self.cells.data[(operand >> 2) + LABEL] = 1
                elif operand & 3 == CONTEXT_TAG:
                    self.context_numbers.data[operand >> 2] = 1
        # A certificate writes NO_STEP as -1.
        self.cells.data[NO_STEP + LABEL] = -1
        for position in range(starts.size):
            if self.cells.data[starts.data[position] + LABEL]:
                self.note(starts.data[position])
        self.reads.sort()
        for number, count in self.run_lengths(self.reads).items():
            run: Run = self.runs[number]
            for memory in run.versions[:count]:
                self.cite(run.writes[memory][0].number)

    def note(self, step: StepId) -> None:
        kind = self.kind(step)
        self.record_words += 4 + self.operand_count(step)
        if kind == LOOK_UP:
            self.look_ups.append((self.operand(step, 0), self.operand(step, 1), step))
        elif kind == PASS_WRITES:
            self.reads.append((self.operand(step, 0), self.operand(step, 1), step))
        else:
            self.order.push(step)
        if kind == RULE:
            self.cite(self.operand(step, 0))
        elif kind == EVALUATE:
            function = self.terms.head(self.cells.data[step + LEFT])
            if not self.terms.has_flag(function, VISITED):
                self.terms.set_flag(function, VISITED, True)
                self.executed.append(function)
        elif kind == SUBGOAL:
            self.subgoal_forms[step] = let_form(self.terms, self.cells.data[step + LEFT], 1)
            self.record_words += len(self.subgoal_forms[step][1])
            self.subgoals.append((self.subgoal_forms[step][0], self.operand(step, 0)))

    def cite(self, number: int) -> None:
        if self.theorem_numbers.data[number] == 0:
            self.theorems.append(self.cited[number])
            self.theorem_numbers.data[number] = len(self.theorems)

    def run_lengths(self, sorted_steps: list[tuple[int, int, StepId]]) -> dict[int, int]:
        """How much of each run the steps need."""
        return {number: position + 1 for number, position, _ in sorted_steps}

    def kind(self, step: StepId) -> int:
        return self.cells.data[step + SHAPE] >> 1 & 15

    def operand_count(self, step: StepId) -> int:
        return self.cells.data[step + SHAPE] >> 5

    def operand(self, step: StepId, index: int) -> Any:
        return self.cells.data[step + OPERANDS + index] >> 2

    def frame(self, message: Node) -> memoryview:
        return self.writer.finish_frame(message)

    def write(self, goal: Node, let_words: Vector) -> None:
        """Room for the records comes first, so that nodes can follow as the records need them."""
        self.look_ups.sort()
        steps = self.order.size + len(self.look_ups) + len(self.reads)
        contexts = self.number_contexts()
        size = steps + 4 * contexts + self.record_words + 2 + let_words.size
        size += 3 * sum(self.run_lengths(self.look_ups).values())
        size += 6 * sum(self.run_lengths(self.reads).values()) + 5 * len(self.reads)
        self.words.reserve(max(size, min(3 * size, MAX_WORDS - self.words.size)))
        self.offset_position = self.words.size
        self.position = self.offset_position + steps
        self.words.size += size
        self.words.data[CONTEXTS] = self.position
        self.words.data[CONTEXT_COUNT] = contexts
        self.words.data[STEPS] = self.offset_position
        self.words.data[STEP_COUNT] = steps
        self.write_contexts(contexts)
        self.write_look_ups()
        self.write_reads()
        for position in range(self.order.size):
            self.write_step(self.order.data[position])
        self.words.data[GOAL] = self.position
        self.write_node(goal)
        self.put(self.cells.data[self.root + LABEL])
        for index in range(let_words.size):
            self.write_node(let_words.data[index])
        rules = [self.citation(theorem) for theorem in self.theorems]
        index = self.writer.object_index(self.terms.listing(rules, NIL))
        self.words.data[RULES] = index

    def citation(self, theorem: Theorem) -> Node:
        whole = theorem.position == WHOLE
        if whole or theorem.source != theorem.name:
            self.writer.version = LEMMA_FORMAT
        position = self.terms.atom(keyword("whole") if whole else theorem.position)
        return self.terms.listing([theorem.source, position, *theorem.variables], NIL)

    def put(self, word: int) -> None:
        self.words.data[self.position] = word
        self.position += 1

    def write_node(self, node: Node) -> None:
        self.put(self.writer.reference(node))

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
        first = self.position
        for index in range(self.steps.context_count()):
            if index == 0 or self.context_numbers.data[index]:
                self.put(self.context_numbers.data[self.steps.context_field(index, PARENT)])
                self.put(self.context_numbers.data[index])
                self.write_node(self.steps.context_field(index, TEST) or NIL)
                self.put(self.steps.context_field(index, TRUTH))
        # Each context passes the number of its last descendant up to its parent.
        for record in range(first + 4 * count - 4, first, -4):
            last = first + 4 * self.words.data[record] + 1
            self.words.data[last] = max(self.words.data[last], self.words.data[record + 1])

    def write_claim(self, step: StepId) -> None:
        self.cells.data[step + LABEL] = self.step_count
        self.words.data[self.offset_position + self.step_count] = self.position
        self.step_count += 1
        self.put(self.cells.data[step + SHAPE] & 31)
        self.put(self.context_numbers.data[self.cells.data[step + CONTEXT]])
        self.write_node(self.cells.data[step + LEFT])
        self.write_node(self.cells.data[step + RIGHT])

    def write_look_ups(self) -> None:
        """Sweeps each run from its shortest alist to its longest, so no entry is given twice."""
        run: Run
        current = -1
        given = 0
        for number, position, step in self.look_ups:
            run = self.runs[number]
            self.write_claim(step)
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

    def write_reads(self) -> None:
        """Sweeps the runs of memories in the same way."""
        run: Run
        current = -1
        given = 0
        for number, position, step in self.reads:
            run = self.runs[number]
            self.write_claim(step)
            if number != current:
                current = number
                given = 0
            count = position + 1 - given
            self.put(count if given else -1 - count)
            self.put(self.writer.object_index(run.read))
            self.write_node(run.base)
            for memory in (run.versions[position], self.operand(step, 3)):
                self.write_node(self.operand(step, 2))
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

    def write_step(self, step: StepId) -> None:
        self.write_claim(step)
        kind = self.kind(step)
        if kind == SUBGOAL:
            form, let_words = self.subgoal_forms[step]
            self.put(self.writer.object_index(form))
            for node in let_words:
                self.write_node(node)
        else:
            self.write_operands(step, kind)

    def write_operands(self, step: StepId, kind: int) -> None:
        first = step + OPERANDS
        for index in range(first, first + self.operand_count(step)):
            tag = self.cells.data[index] & 3
            operand = self.cells.data[index] >> 2
            if tag == NODE_TAG:
                self.write_node(operand)
            elif tag == STEP_TAG:
                self.put(self.cells.data[operand + LABEL])
            elif tag == CONTEXT_TAG:
                self.put(self.context_numbers.data[operand])
            elif kind == RULE:
                self.put(self.theorem_numbers.data[operand] - 1)
            else:
                self.put(operand)
