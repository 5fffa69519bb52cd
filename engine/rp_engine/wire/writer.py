"""Encodes objects and nodes as a frame for ACL2. docs/protocol.md gives the code."""

from fractions import Fraction

from rp_engine.term.atoms import Atom, Character, Complex, Symbol
from rp_engine.term.layout import (
    ARGUMENTS,
    COUNT,
    HEAD,
    NIL,
    NO_NODE,
    PAIR,
    SMALL,
    VARIABLE,
    Node,
    T,
)
from rp_engine.term.table import Terms
from rp_engine.term.vector import Vector
from rp_engine.wire.codes import (
    ATOM_CODE,
    CHARACTER,
    COMPLEX,
    CONS_CODE,
    FORMAT,
    GRAPHS,
    HEADER_WORDS,
    INTEGER,
    KEPT_OBJECTS,
    MESSAGE,
    OBJECT_CODE,
    OBJECT_COUNT,
    RATIO,
    STRING,
    SYMBOL,
    VARIABLE_ARITY,
    VERSION,
)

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

    def finish_frame(self, message: Node) -> memoryview:
        """The whole frame. The next one keeps its objects."""
        root = self.object_index(message)
        words = self.words
        words.data[VERSION] = FORMAT
        words.data[OBJECT_CODE] = words.size
        words.data[KEPT_OBJECTS] = self.kept
        words.data[OBJECT_COUNT] = self.tree_sizes.size
        # An object that is far larger as a tree than as a graph must be built with HONS.
        words.data[GRAPHS] = 1 if self.largest_tree > 4096 + 64 * self.tree_sizes.size else 0
        words.data[MESSAGE] = root
        words.extend(self.code)
        self.code.size = 0
        self.kept = self.tree_sizes.size
        self.begin_frame()
        return words.view()

    def number(self, node: Node) -> int:
        """The number of a node that has been written, else a negative one."""
        return -1 - self.terms.cells.data[node + self.label]

    def object_index(self, node: Node) -> int:
        if self.number(node) < 0:
            self.write(node)
        return self.number(node)

    def reference(self, node: Node) -> int:
        """How a certificate refers to the node."""
        if self.number(node) < 0:
            self.write(node)
        label = self.terms.cells.data[node + self.label]
        return label if self.terms.cells.data[node + HEAD] <= PAIR else -1 - label

    def write(self, root: Node) -> None:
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
            node = NO_NODE if node == root else self.waiting.pop()

    def unwritten_part(self, node: Node) -> Node:
        cells = self.terms.cells.data
        head = cells[node + HEAD]
        if head < PAIR:
            return NO_NODE
        if head > 0 and self.number(head) < 0:
            return head
        for index in range(node + ARGUMENTS, node + ARGUMENTS + cells[node + COUNT]):
            if self.number(cells[index]) < 0:
                return cells[index]
        return NO_NODE

    def write_term(self, node: Node) -> int:
        cells = self.terms.cells.data
        offset = self.words.size
        count = cells[node + COUNT]
        if offset + 2 + count > self.words.capacity:
            self.words.reserve(2 + count)
        words = self.words.data
        if cells[node + HEAD] == VARIABLE:
            words[offset] = self.number(cells[node + ARGUMENTS])
            words[offset + 1] = VARIABLE_ARITY
            self.words.size += 2
            return offset
        words[offset] = self.number(cells[node + HEAD])
        words[offset + 1] = count
        for index in range(count):
            words[offset + 2 + index] = self.reference(cells[node + ARGUMENTS + index])
        self.words.size += 2 + count
        return offset

    def write_object(self, node: Node) -> int:
        size = 1
        head = self.terms.head(node)
        if head == PAIR:
            car = self.number(self.terms.argument(node, 0))
            cdr = self.number(self.terms.argument(node, 1))
            self.code.push(CONS_CODE)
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
            self.code.push(ATOM_CODE - SYMBOL)
            self.write_text(atom.package)
            self.write_text(atom.name)
        elif isinstance(atom, str):
            self.code.push(ATOM_CODE - STRING)
            self.write_text(atom)
        elif isinstance(atom, Character):
            self.code.push(ATOM_CODE - CHARACTER)
            self.code.push(atom.code)
        elif isinstance(atom, Complex):
            self.code.push(ATOM_CODE - COMPLEX)
            self.write_ratio(atom.real)
            self.write_ratio(atom.imaginary)
        elif isinstance(atom, int):
            self.code.push(ATOM_CODE - INTEGER)
            self.write_integer(atom)
        else:
            self.code.push(ATOM_CODE - RATIO)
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
