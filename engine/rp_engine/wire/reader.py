"""Decodes a frame from ACL2 into a term table. docs/protocol.md gives the code."""

from fractions import Fraction
from typing import Protocol

from rp_engine.errors import FrameError, LimitError
from rp_engine.term.atoms import Atom, Character, Complex, Symbol
from rp_engine.term.layout import ATOM, NO_NODE, PAIR, Node
from rp_engine.term.table import Terms
from rp_engine.term.values import plain_number
from rp_engine.term.vector import Vector, vector_on
from rp_engine.wire.codes import (
    CALL,
    CHARACTER,
    COMPLEX,
    INTEGER,
    LET,
    LIST,
    NAME,
    NATURAL,
    NEW_ATOM,
    NEW_PAIR,
    RATIO,
    RECALL,
    STRING,
    SYMBOL,
)

MAX_NESTING = 3_000_000


class Arriving(Protocol):
    """A frame that ACL2 may still be writing."""

    def words(self) -> memoryview:
        """Those that have come so far."""

    def extend(self) -> bool:
        """Waits for more. False if the frame was whole."""

    def release(self) -> None:
        """Gives back its memory. It cannot be read afterwards."""


class FrameReader:
    def __init__(self, terms: Terms, words: memoryview, arriving: Arriving | None = None) -> None:
        self.terms = terms
        self.arriving = arriving
        self.words = vector_on(words)
        self.position = 0
        self.nesting = 0
        self.remembered = Vector()
        # The nodes of the lambdas' actuals, in the order in which the checker asks for them.
        self.let_words = Vector()
        self.scope: dict[Node, Node] | None = None

    def wait_for(self, count: int) -> bool:
        while count > self.words.size - self.position:
            if self.arriving is None or not self.arriving.extend():
                return False
            self.words = vector_on(self.arriving.words())
        return True

    def word(self) -> int:
        if self.position >= self.words.size and not self.wait_for(1):
            raise FrameError("The frame ends too early.")
        word = self.words.data[self.position]
        self.position += 1
        if word < 0:
            raise FrameError("The frame holds a negative word.")
        return word

    def count(self, count: int) -> int:
        if count > self.words.size - self.position and not self.wait_for(count):
            raise FrameError("A count is larger than the frame.")
        return count

    def read_object(self) -> Node:
        node = self.read()
        if not self.terms.is_constant(node):
            raise FrameError("A term stands where an object should.")
        return node

    def read_symbol(self) -> Node:
        node = self.read()
        if (
            self.terms.head(node) != ATOM
            or type(self.terms.atoms[self.terms.argument(node, 0)]) is not Symbol
        ):
            raise FrameError("A symbol was expected.")
        return node

    def read(self) -> Node:
        """The next term or object."""
        word = self.word()
        operation = word & 7
        operand = word >> 3
        if operation == NATURAL:
            return self.terms.integer(operand)
        if operation == RECALL:
            if operand >= self.remembered.size or self.remembered.data[operand] == NO_NODE:
                raise FrameError("The frame refers to an item that it has not defined.")
            return self.remembered.data[operand]
        if operation == NEW_ATOM:
            node = self.terms.atom(self.read_atom(operand))
            self.remembered.push(node)
            return node
        self.nesting += 1
        if self.nesting > MAX_NESTING:
            raise LimitError(f"The input is nested more than {MAX_NESTING:,} levels deep.")
        if operation == CALL:
            node = self.read_call(operand)
        elif operation == NAME:
            node = self.read_variable()
        elif operation == LET:
            node = self.read_let(operand)
        else:
            node = self.read_conses(word)
        self.nesting -= 1
        return node

    def read_call(self, count: int) -> Node:
        head = self.read_symbol()
        for _ in range(self.count(count)):
            node = self.read()
            self.terms.stack.push(node)
        return self.terms.make(head, count)

    def read_variable(self) -> Node:
        symbol = self.read_symbol()
        if self.scope is None:
            return self.terms.variable(symbol)
        if symbol not in self.scope:
            raise FrameError("A lambda's body has a free variable.")
        return self.scope[symbol]

    def read_let(self, count: int) -> Node:
        formals = [self.read_symbol() for _ in range(self.count(count))]
        first = self.let_words.size
        for _ in range(count):
            self.let_words.push(NO_NODE)
        scope: dict[Node, Node] = {}
        for index in range(count):
            node = self.read()
            self.let_words.data[first + index] = node
            scope.setdefault(formals[index], node)
        outer = self.scope
        self.scope = scope
        node = self.read()
        self.scope = outer
        return node

    def read_conses(self, word: int) -> Node:
        """Reads a list without recursion on its cdrs.

        Each car goes on the stack, after the number that its cons is to be remembered under, or
        -1. The conses are then built from the last back.
        """
        base = self.terms.stack.size
        while word & 7 == LIST or word & 7 == NEW_PAIR:
            number = -1
            count = word >> 3
            if word & 7 == NEW_PAIR:
                number = self.remembered.size
                self.remembered.push(NO_NODE)
                count = 1
            for _ in range(self.count(count)):
                node = self.read_object()
                self.terms.stack.push(number)
                self.terms.stack.push(node)
            word = self.word()
        self.position -= 1
        node = self.read_object()
        while self.terms.stack.size > base:
            self.terms.stack.push(node)
            node = self.terms.make(PAIR, 2)
            number = self.terms.stack.pop()
            if number >= 0:
                self.remembered.data[number] = node
        return node

    def read_atom(self, kind: int) -> Atom:
        if kind == INTEGER:
            return self.read_integer()
        if kind == RATIO:
            return plain_number(self.read_ratio())
        if kind == COMPLEX:
            return Complex(self.read_ratio(), self.read_ratio())
        if kind == CHARACTER:
            return Character(self.read_code())
        if kind == STRING:
            return self.read_text()
        if kind == SYMBOL:
            return Symbol(self.read_text(), self.read_text())
        raise FrameError("The frame holds an unknown kind of atom.")

    def read_integer(self) -> int:
        negative = self.word()
        digits = bytearray()
        for _ in range(self.count(self.word())):
            digit = self.word()
            digits.append(digit & 255)
            digits.append(digit >> 8 & 255)
            digits.append(digit >> 16 & 255)
        magnitude = int.from_bytes(digits, "little")
        return -magnitude if negative else magnitude

    def read_ratio(self) -> Fraction:
        numerator, denominator = self.read_integer(), self.read_integer()
        if denominator == 0:
            raise FrameError("A ratio has the denominator 0.")
        return Fraction(numerator, denominator)

    def read_code(self) -> int:
        code = self.word()
        if code > 255:
            raise FrameError("A character's code is over 255.")
        return code

    def read_text(self) -> str:
        codes = bytearray()
        for _ in range(self.count(self.word())):
            codes.append(self.read_code())
        return codes.decode("latin-1")
