"""A growable array of 32-bit integers."""

from typing import Any

import cython

from rp_engine.errors import LimitError
from rp_engine.term.pages import zeroed_words

if cython.compiled:
    from cython.cimports.cpython.memoryview import PyMemoryView_GET_BUFFER

# Steps tag their operands in two bits, which leaves 29 for an offset.
MAX_WORDS = 1 << 29


class Vector:
    """Holds nodes, steps or plain numbers, so its elements are untyped.

    `data` is replaced when the vector grows, so read it afresh after a push.
    """

    def __init__(self, capacity: int = 256) -> None:
        self.use(zeroed_words(capacity))
        self.size = 0

    def use(self, buffer: memoryview) -> None:
        self.buffer = buffer
        self.capacity = len(buffer)
        if cython.compiled:
            # A bare pointer is faster than a typed memoryview, and far quicker to compile.
            self.data = cython.cast(cython.p_int, PyMemoryView_GET_BUFFER(buffer).buf)
        else:
            self.data = buffer

    def push(self, value: int) -> None:
        if self.size == self.capacity:
            self.reserve(1)
        self.data[self.size] = value
        self.size += 1

    def pop(self) -> Any:
        self.size -= 1
        return self.data[self.size]

    def reserve(self, extra: int) -> None:
        needed = self.size + extra
        if needed <= self.capacity:
            return
        if needed > MAX_WORDS:
            raise LimitError(f"The proof needs a table of more than {MAX_WORDS:,} words.")
        # Unwritten pages are free, so a large vector grows in few, long leaps.
        factor = 4 if self.capacity < 1 << 16 else 32
        grown = zeroed_words(min(max(needed, factor * self.capacity), MAX_WORDS))
        grown[: self.size] = self.buffer[: self.size]
        self.use(grown)

    def extend(self, other: "Vector") -> None:
        self.reserve(other.size)
        self.buffer[self.size : self.size + other.size] = other.view()
        self.size += other.size

    def view(self) -> memoryview:
        return self.buffer[: self.size]


def vector_on(words: memoryview) -> Vector:
    """A full vector that shares the memory of `words`."""
    vector = Vector(1)
    vector.use(words.cast("B").cast("i") if len(words) else zeroed_words(1))
    vector.size = len(words)
    return vector


def vector_of(values: list[Any]) -> Vector:
    vector = Vector(max(len(values), 1))
    for value in values:
        vector.push(value)
    return vector
