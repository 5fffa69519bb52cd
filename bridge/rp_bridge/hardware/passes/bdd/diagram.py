"""Decision diagrams with integer leaves, as in acl2_books/lib/multiplier/identity.lisp.

This module is compiled as the engine is, so an index is never negative or out of range.
"""

import contextlib
import sys
from collections.abc import Callable, Iterator, Sequence

import cython

from rp_bridge.hardware.design.gates import Gate
from rp_engine.term.pages import zeroed_words

if cython.compiled:
    from cython.cimports.cpython.memoryview import PyMemoryView_GET_BUFFER

ADD, AND, OR, XOR, FLOOR, MOD = range(6)
# The same as C integers, which other modules cannot import.
_AND, _OR, _FLOOR = AND, OR, FLOOR
_ON_LEAVES: tuple[Callable[[int, int], int], ...] = (
    lambda x, y: x + y,
    lambda x, y: x * y,
    lambda x, y: x + y - x * y,
    lambda x, y: x + y - 2 * x * y,
    lambda x, y: x // y,
    lambda x, y: x % y,
)
_OPERATIONS = {"and": AND, "or": OR, "xor": XOR}
_LEAF = -1


class TooLarge(Exception):
    """The diagrams passed their limit."""


class _Words:
    """The engine's `Vector` would not serve if only the engine were compiled."""

    def __init__(self, capacity: int) -> None:
        self.capacity = capacity
        self.buffer = zeroed_words(capacity)
        if cython.compiled:
            self.data = cython.cast(cython.p_int, PyMemoryView_GET_BUFFER(self.buffer).buf)
        else:
            self.data = self.buffer


class _Table:
    """From three naturals to a fourth. A slot has those four words, the last one plus 1."""

    def __init__(self) -> None:
        self.count = 0
        self._words = _Words(1024)

    def _slot(self, a: int, b: int, c: int) -> int:
        """The one that has the key, or else a free one."""
        words, mask = self._words.data, self._words.capacity - 4
        slot = (a * 0x2545F491 + b * 0x4F6CDD1D + c * 0x61C88647) >> 10 & mask
        while words[slot + 3] and not (
            words[slot] == a and words[slot + 1] == b and words[slot + 2] == c
        ):
            slot = slot + 4 & mask
        return slot

    def get(self, a: int, b: int, c: int) -> int:
        """-1 for a key that it lacks."""
        return self._words.data[self._slot(a, b, c) + 3] - 1

    def add(self, a: int, b: int, c: int, value: int) -> None:
        if 6 * self.count > self._words.capacity:
            self._grow()
        slot, words = self._slot(a, b, c), self._words.data
        words[slot], words[slot + 1], words[slot + 2], words[slot + 3] = a, b, c, value + 1
        self.count += 1

    def _grow(self) -> None:
        old, self.count = self._words, 0
        self._words = _Words((4 if old.capacity < 1 << 24 else 2) * old.capacity)
        for slot in range(0, old.capacity, 4):
            if old.data[slot + 3]:
                self.add(
                    old.data[slot], old.data[slot + 1], old.data[slot + 2], old.data[slot + 3] - 1
                )


class Diagrams:
    """Diagrams are numbers; 0 and 1 stand for themselves. Higher variables are tested first."""

    def __init__(self, limit: int) -> None:
        self._limit = limit
        # Three words for each diagram: its variable or _LEAF, and its branches.
        self._nodes = _Words(768)
        self._count = 0
        self._numbers = _Table()
        self._results = _Table()
        self._leaves: dict[int, int] = {}
        self._values: dict[int, int] = {}
        self.constant(0)
        self.constant(1)

    def _new(self, top: int, low: int, high: int) -> int:
        if 3 * self._count == self._nodes.capacity:
            old, self._nodes = self._nodes, _Words(4 * self._nodes.capacity)
            self._nodes.buffer[: old.capacity] = old.buffer
        nodes, start = self._nodes.data, 3 * self._count
        nodes[start], nodes[start + 1], nodes[start + 2] = top, low, high
        self._count += 1
        return self._count - 1

    def _branch(self, top: int, low: int, high: int) -> int:
        number = self._numbers.get(top, low, high)
        if number < 0:
            number = self._new(top, low, high)
            self._numbers.add(top, low, high, number)
        return number

    def constant(self, value: int) -> int:
        if value not in self._leaves:
            self._leaves[value] = self._new(_LEAF, 0, 0)
            self._values[self._leaves[value]] = value
        return self._leaves[value]

    def variable(self, index: int) -> int:
        return self._branch(index, 0, 1)

    def node(self, diagram: int) -> tuple[int, int, int]:
        """The variable that it tests and its two branches, or -1 and twice its value."""
        nodes = self._nodes.data
        if nodes[3 * diagram] == _LEAF:
            return _LEAF, self._values[diagram], self._values[diagram]
        return nodes[3 * diagram], nodes[3 * diagram + 1], nodes[3 * diagram + 2]

    def tested(self, diagram: int) -> list[int]:
        """Its variables, highest first."""
        seen, stack, variables = {diagram}, [diagram], set()
        while stack:
            top, *branches = self.node(stack.pop())
            if top != _LEAF:
                variables.add(top)
                stack += set(branches) - seen
                seen.update(branches)
        return sorted(variables, reverse=True)

    def combine(self, operation: int, x: int, y: int) -> int:
        if operation < _FLOOR:
            if x > y:
                x, y = y, x
            if x == 0:
                return 0 if operation == _AND else y
            if x == 1 and operation in (_AND, _OR):
                return y if operation == _AND else 1
        result = self._results.get(operation, x, y)
        if result >= 0:
            return result
        if self._results.count > self._limit:
            raise TooLarge
        nodes = self._nodes.data
        top, x_low, x_high = nodes[3 * x], nodes[3 * x + 1], nodes[3 * x + 2]
        y_top, y_low, y_high = nodes[3 * y], nodes[3 * y + 1], nodes[3 * y + 2]
        if top == y_top == _LEAF:
            result = self.constant(_ON_LEAVES[operation](self._values[x], self._values[y]))
        else:
            if top < y_top:
                top, x_low, x_high = y_top, x, x
            elif y_top < top:
                y_low = y_high = y
            low = self.combine(operation, x_low, y_low)
            high = self.combine(operation, x_high, y_high)
            result = low if low == high else self._branch(top, low, high)
        self._results.add(operation, x, y, result)
        return result

    def of_gate(self, gate: Gate, pins: Sequence[int]) -> int:
        if isinstance(gate, int):
            return pins[gate]
        if isinstance(gate, str):
            return int(gate == "t")
        first = self.of_gate(gate[1], pins)
        if gate[0] == "not":
            return self.combine(XOR, 1, first)
        return self.combine(_OPERATIONS[gate[0]], first, self.of_gate(gate[2], pins))


@contextlib.contextmanager
def room_for(variables: int) -> Iterator[None]:
    """`combine` recurses once for each variable."""
    limit = sys.getrecursionlimit()
    sys.setrecursionlimit(limit + variables)
    try:
        yield
    finally:
        sys.setrecursionlimit(limit)
