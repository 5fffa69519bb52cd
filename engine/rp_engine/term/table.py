"""The table of hash-consed terms. A constant node is also the ACL2 object that it quotes."""

from typing import Any

import cython

from rp_engine.errors import LimitError
from rp_engine.term.atoms import Atom
from rp_engine.term.layout import (
    ARGUMENTS,
    ATOM,
    COUNT,
    FIRST_SYMBOLS,
    FIRST_USER,
    FLAG_BITS,
    HEAD,
    MARKS,
    MAX_HEIGHT,
    MEMO_EQUAL,
    MEMO_IFF,
    NEXT_USER,
    NIL,
    NO_NODE,
    PAIR,
    SHARED,
    SMALL,
    USED,
    VARIABLE,
    Node,
    T,
)
from rp_engine.term.vector import Vector

MAX_LISTED_USERS = 8


class Terms:
    def __init__(self, base: "Terms | None" = None) -> None:
        """An empty table, or a copy of `base` in which its nodes keep their numbers."""
        self.cells = Vector(1 << 10)
        self.stack = Vector()
        # Open addressing, two words a bucket: hash and node.
        self.buckets = Vector(1 << 8)
        self.atoms: list[Atom] = []
        self.atom_nodes: dict[Atom, Node] = {}
        self.node_count = 0
        self.hashed_count = 0
        if base is not None:
            original = cython.cast(Terms, base)
            self.cells.extend(original.cells)
            self.buckets.extend(original.buckets)
            self.atoms.extend(original.atoms)
            self.atom_nodes.update(original.atom_nodes)
            self.node_count = original.node_count
            self.hashed_count = original.hashed_count
            return
        self.cells.push(0)
        self.buckets.size = self.buckets.capacity
        for symbol in FIRST_SYMBOLS:
            self.atom(symbol)

    def head(self, node: Node) -> Node:
        return self.cells.data[node + HEAD]

    def count(self, node: Node) -> int:
        return self.cells.data[node + COUNT]

    def argument(self, node: Node, index: int) -> Node:
        return self.cells.data[node + ARGUMENTS + index]

    def arguments(self, node: Node) -> list[Node]:
        return [self.argument(node, index) for index in range(self.count(node))]

    def is_constant(self, node: Node) -> bool:
        return self.cells.data[node + HEAD] <= PAIR

    def is_true(self, node: Node) -> bool:
        """Whether the node is a constant other than NIL."""
        return node != NIL and self.cells.data[node + HEAD] <= PAIR

    def height(self, node: Node) -> int:
        return self.cells.data[node + MARKS] >> FLAG_BITS

    def has_flag(self, node: Node, flag: int) -> bool:
        return self.cells.data[node + MARKS] & flag != 0

    def set_flag(self, node: Node, flag: int, on: bool) -> None:
        if on:
            self.cells.data[node + MARKS] |= flag
        else:
            self.cells.data[node + MARKS] &= ~flag

    def make(self, head: Node, count: int) -> Node:
        """The node with this head whose arguments are on top of `stack`. It pops them.

        A node is listed at its newest argument, which is likely to be in the processor's cache.
        Only leaves, and what overflows those short lists, go in the hash table.
        """
        self.stack.size -= count
        newest = NO_NODE
        if head > 0 or head == PAIR:
            for index in range(self.stack.size, self.stack.size + count):
                newest = max(newest, self.stack.data[index])
        if newest == NO_NODE:
            return self.make_hashed(head, count)
        node = self.cells.data[newest + FIRST_USER]
        for _ in range(MAX_LISTED_USERS):
            if node == NO_NODE:
                node = self.append(head, count)
                self.cells.data[node + NEXT_USER] = self.cells.data[newest + FIRST_USER]
                self.cells.data[newest + FIRST_USER] = node
                return node
            if self.holds(node, head, count):
                return node
            node = self.cells.data[node + NEXT_USER]
        return self.make_hashed(head, count)

    def make_hashed(self, head: Node, count: int) -> Node:
        code = head & 0x3FFFFFFF
        for index in range(self.stack.size, self.stack.size + count):
            code = (code * 1000003 + self.stack.data[index]) & 0x3FFFFFFF
        # Neighbouring keys, such as a run of integers, share a cache line.
        code = 2 * (((code >> 2) * 1640531527 >> 20 << 2 | code & 3) & 0x3FFFFFFF)
        mask = self.buckets.size - 1
        bucket = code & mask
        while self.buckets.data[bucket + 1]:
            node = self.buckets.data[bucket + 1]
            if self.buckets.data[bucket] == code and self.holds(node, head, count):
                return node
            bucket = (bucket + 2) & mask
        node = self.append(head, count)
        self.buckets.data[bucket] = code
        self.buckets.data[bucket + 1] = node
        self.hashed_count += 1
        if 4 * self.hashed_count > self.buckets.size:
            self.rehash()
        return node

    def holds(self, node: Node, head: Node, count: int) -> bool:
        if self.cells.data[node + HEAD] != head or self.cells.data[node + COUNT] != count:
            return False
        first = self.stack.size
        for index in range(count):
            if self.cells.data[node + ARGUMENTS + index] != self.stack.data[first + index]:
                return False
        return True

    def append(self, head: Node, count: int) -> Node:
        node: Any = self.cells.size
        if node + ARGUMENTS + count > self.cells.capacity:
            self.cells.reserve(ARGUMENTS + count)
        self.cells.size += ARGUMENTS + count
        self.node_count += 1
        first = self.stack.size
        height = 0
        for index in range(count):
            argument = self.stack.data[first + index]
            self.cells.data[node + ARGUMENTS + index] = argument
            if head > 0:
                marks = self.cells.data[argument + MARKS]
                self.cells.data[argument + MARKS] = marks | (SHARED if marks & USED else USED)
                height = max(height, (marks >> FLAG_BITS) + 1)
        if height > MAX_HEIGHT:
            raise LimitError(f"A term is nested more than {MAX_HEIGHT:,} calls deep.")
        self.cells.data[node + HEAD] = head
        self.cells.data[node + COUNT] = count
        self.cells.data[node + MARKS] = height << FLAG_BITS
        return node

    def rehash(self) -> None:
        old = self.buckets
        self.buckets = Vector(2 * old.size)
        self.buckets.size = self.buckets.capacity
        mask = self.buckets.size - 1
        for index in range(0, old.size, 2):
            if old.data[index + 1]:
                bucket = old.data[index] & mask
                while self.buckets.data[bucket + 1]:
                    bucket = (bucket + 2) & mask
                self.buckets.data[bucket] = old.data[index]
                self.buckets.data[bucket + 1] = old.data[index + 1]

    def forget_labels(self) -> None:
        """Clears what writing frames has left in the cells of the constants."""
        node: Any = 1
        while node < self.cells.size:
            if self.is_constant(node):
                self.cells.data[node + MEMO_EQUAL] = self.cells.data[node + MEMO_IFF] = 0
            node += ARGUMENTS + self.count(node)

    def unary(self, head: Node, operand: int) -> Node:
        """A call on one argument, or a leaf, whose operand may be a plain number."""
        self.stack.push(operand)
        return self.make(head, 1)

    def binary(self, head: Node, first: Node, second: Node) -> Node:
        self.stack.push(first)
        self.stack.push(second)
        return self.make(head, 2)

    def call(self, head: Node, arguments: list[Node]) -> Node:
        for argument in arguments:
            self.stack.push(argument)
        return self.make(head, len(arguments))

    def variable(self, symbol: Node) -> Node:
        return self.unary(VARIABLE, symbol)

    def boolean(self, truth: bool) -> Node:
        return T if truth else NIL

    def integer(self, value: int) -> Node:
        """The constant for an integer that fits in 64 bits."""
        if -0x7FFFFFFF <= value <= 0x7FFFFFFF:
            return self.unary(SMALL, value)
        return self.atom(value)

    def atom(self, value: Atom) -> Node:
        if type(value) is int and -0x7FFFFFFF <= value <= 0x7FFFFFFF:
            return self.unary(SMALL, value)
        known = self.atom_nodes.get(value)
        if known is not None:
            return known
        self.atoms.append(value)
        node = self.unary(ATOM, len(self.atoms) - 1)
        self.atom_nodes[value] = node
        return node

    def value(self, node: Node) -> Atom:
        """The value of a constant that is no cons."""
        if self.head(node) == SMALL:
            return self.argument(node, 0)
        return self.atoms[self.argument(node, 0)]

    def pair(self, car: Node, cdr: Node) -> Node:
        return self.binary(PAIR, car, cdr)

    def car(self, node: Node) -> Node:
        return self.argument(node, 0) if self.head(node) == PAIR else NIL

    def cdr(self, node: Node) -> Node:
        return self.argument(node, 1) if self.head(node) == PAIR else NIL

    def items(self, node: Node) -> list[Node]:
        """The elements of a constant list."""
        found = []
        while self.head(node) == PAIR:
            found.append(self.argument(node, 0))
            node = self.argument(node, 1)
        return found

    def listing(self, items: list[Node], tail: Node) -> Node:
        """The constant list of `items` that ends in `tail`."""
        for item in reversed(items):
            tail = self.pair(item, tail)
        return tail
