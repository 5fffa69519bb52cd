"""Encodes objects and nodes as a frame for ACL2. docs/protocol.md gives the code."""

from fractions import Fraction

from rp_engine.atoms import Atom, Character, Complex, Symbol
from rp_engine.layout import ARGUMENTS, COUNT, HEAD, NIL, PAIR, SMALL, VARIABLE, T
from rp_engine.terms import Terms
from rp_engine.vector import Vector

FORMAT_VERSION = 1
HEADER_WORDS = 12
SIZE_CAP = 1 << 29


class FrameWriter:
    """Numbers nodes in the order in which they are asked for, so equal proofs give equal frames.

    A written node keeps `-1 - number` in its cell `label`, whose old content is lost.
    """

    def __init__(self, terms: Terms, label: int) -> None:
        self.terms = terms
        self.label = label
        self.waiting = Vector()
        self.code = Vector()
        self.tree_sizes = Vector()
        self.largest_tree = 0
        self.kept = 0
        self.words = Vector()
        self.begin_frame()
        self.object_index(NIL)
        self.object_index(T)

    def begin_frame(self) -> None:
        self.words = Vector()
        self.words.size = HEADER_WORDS

    def finish_frame(self, message: int) -> memoryview:
        """The whole frame. The next one keeps its objects."""
        root = self.object_index(message)
        words = self.words
        words.data[0] = FORMAT_VERSION
        words.data[1] = words.size
        words.data[2] = self.kept
        words.data[3] = self.tree_sizes.size
        words.data[4] = 1 if self.largest_tree > 4096 + 64 * self.tree_sizes.size else 0
        words.data[5] = root
        words.extend(self.code)
        self.code.size = 0
        self.kept = self.tree_sizes.size
        self.begin_frame()
        return words.view()

    def number(self, node: int) -> int:
        """The number of a node that has been written, else a negative one."""
        return -1 - self.terms.cells.data[node + self.label]

    def object_index(self, node: int) -> int:
        if self.number(node) < 0:
            self.write(node)
        return self.number(node)

    def reference(self, node: int) -> int:
        """How a certificate refers to the node."""
        if self.number(node) < 0:
            self.write(node)
        label = self.terms.cells.data[node + self.label]
        return label if self.terms.cells.data[node + HEAD] <= PAIR else -1 - label

    def write(self, root: int) -> None:
        node = root
        while node:
            missing = self.unwritten_part(node)
            if missing:
                self.waiting.push(node)
                node = missing
                continue
            constant = self.terms.cells.data[node + HEAD] <= PAIR
            number = self.write_object(node) if constant else self.write_term(node)
            self.terms.cells.data[node + self.label] = -1 - number
            node = 0 if node == root else self.waiting.pop()

    def unwritten_part(self, node: int) -> int:
        cells = self.terms.cells.data
        head = cells[node + HEAD]
        if head < PAIR:
            return 0
        if head > 0 and self.number(head) < 0:
            return head
        for index in range(node + ARGUMENTS, node + ARGUMENTS + cells[node + COUNT]):
            if self.number(cells[index]) < 0:
                return cells[index]
        return 0

    def write_term(self, node: int) -> int:
        cells = self.terms.cells.data
        offset = self.words.size
        count = cells[node + COUNT]
        if offset + 2 + count > self.words.capacity:
            self.words.reserve(2 + count)
        words = self.words.data
        if cells[node + HEAD] == VARIABLE:
            words[offset] = self.number(cells[node + ARGUMENTS])
            words[offset + 1] = -1
            self.words.size += 2
            return offset
        words[offset] = self.number(cells[node + HEAD])
        words[offset + 1] = count
        for index in range(count):
            words[offset + 2 + index] = self.reference(cells[node + ARGUMENTS + index])
        self.words.size += 2 + count
        return offset

    def write_object(self, node: int) -> int:
        size = 1
        head = self.terms.head(node)
        if head == PAIR:
            car = self.number(self.terms.argument(node, 0))
            cdr = self.number(self.terms.argument(node, 1))
            self.code.push(-1)
            self.code.push(car)
            self.code.push(cdr)
            size = min(self.tree_sizes.data[car] + self.tree_sizes.data[cdr], SIZE_CAP)
            self.largest_tree = max(self.largest_tree, size if size < SIZE_CAP else 1 << 60)
        elif head == SMALL and self.terms.argument(node, 0) >= 0:
            self.code.push(self.terms.argument(node, 0))
        else:
            self.write_atom(self.terms.value(node))
        self.tree_sizes.push(size)
        return self.tree_sizes.size - 1

    def write_atom(self, atom: Atom) -> None:
        if isinstance(atom, Symbol):
            self.code.push(-7)
            self.write_text(atom.package)
            self.write_text(atom.name)
        elif isinstance(atom, str):
            self.code.push(-6)
            self.write_text(atom)
        elif isinstance(atom, Character):
            self.code.push(-5)
            self.code.push(atom.code)
        elif isinstance(atom, Complex):
            self.code.push(-4)
            self.write_ratio(atom.real)
            self.write_ratio(atom.imaginary)
        elif isinstance(atom, int):
            self.code.push(-2)
            self.write_integer(atom)
        else:
            self.code.push(-3)
            self.write_ratio(atom)

    def write_ratio(self, ratio: int | Fraction) -> None:
        self.write_integer(ratio.numerator)
        self.write_integer(ratio.denominator)

    def write_integer(self, integer: int) -> None:
        count = (integer.bit_length() + 23) // 24
        digits = abs(integer).to_bytes(3 * count, "little")
        self.code.push(1 if integer < 0 else 0)
        self.code.push(count)
        for index in range(0, 3 * count, 3):
            self.code.push(digits[index] | digits[index + 1] << 8 | digits[index + 2] << 16)

    def write_text(self, text: str) -> None:
        codes = text.encode("latin-1", "replace")
        self.code.push(len(codes))
        for code in codes:
            self.code.push(code)
