"""A growable array of 32-bit integers."""

import mmap

from rp_engine.errors import LimitError

# Steps tag their operands in two bits, which leaves 29 for an offset.
MAX_WORDS = 1 << 29


def zeroed_words(count: int) -> memoryview:
    if count <= 1 << 18:
        return memoryview(bytearray(4 * count)).cast("i")
    # Mapped pages cost no memory until they are written.
    pages = mmap.mmap(-1, 4 * count, flags=mmap.MAP_PRIVATE)
    if count >= 1 << 21 and hasattr(mmap, "MADV_HUGEPAGE"):
        try:
            pages.madvise(mmap.MADV_HUGEPAGE)
        except OSError:
            pass
    return memoryview(pages).cast("i")


class Vector:
    """`data` is replaced when the vector grows, so read it afresh after a push."""

    def __init__(self, capacity: int = 256) -> None:
        self.buffer = zeroed_words(capacity)
        self.data = self.buffer
        self.capacity = capacity
        self.size = 0

    def push(self, value: int) -> None:
        if self.size == self.capacity:
            self.reserve(1)
        self.data[self.size] = value
        self.size += 1

    def pop(self) -> int:
        self.size -= 1
        return self.data[self.size]

    def reserve(self, extra: int) -> None:
        needed = self.size + extra
        if needed <= self.capacity:
            return
        if needed > MAX_WORDS:
            raise LimitError(f"The proof needs a table of more than {MAX_WORDS:,} words.")
        self.capacity = min(max(needed, 4 * self.capacity), MAX_WORDS)
        grown = zeroed_words(self.capacity)
        grown[: self.size] = self.buffer[: self.size]
        self.buffer = grown
        self.data = grown

    def extend(self, other: "Vector") -> None:
        self.reserve(other.size)
        self.buffer[self.size : self.size + other.size] = other.view()
        self.size += other.size

    def view(self) -> memoryview:
        return self.buffer[: self.size]


def vector_of(values: list[int]) -> Vector:
    vector = Vector(max(len(values), 1))
    for value in values:
        vector.push(value)
    return vector
