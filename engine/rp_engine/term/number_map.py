"""A hash table from pairs of numbers to numbers, which makes no Python object."""

from typing import Any

from rp_engine.term.vector import Vector

# The cells of a bucket, and its size.
FIRST, SECOND, VALUE, BUCKET = 0, 1, 2, 4


class NumberMap:
    """Keys are natural numbers. The value 0 means that there is none."""

    def __init__(self) -> None:
        self.buckets = Vector(16 * BUCKET)
        self.count = 0

    def bucket(self, first: int, second: int) -> int:
        mask = self.buckets.capacity - 1
        mixed = (first + 40503 * second & 0x3FFFFFFF) * 1640531527
        bucket = BUCKET * (mixed >> 20) & mask
        cells = self.buckets.data
        while cells[bucket + VALUE] and (
            cells[bucket + FIRST] != first or cells[bucket + SECOND] != second
        ):
            bucket = (bucket + BUCKET) & mask
        return bucket

    def get(self, first: int, second: int) -> Any:
        return self.buckets.data[self.bucket(first, second) + VALUE]

    def exchange(self, first: int, second: int, value: int) -> Any:
        """Stores a value, and gives the one before."""
        if 2 * BUCKET * self.count >= self.buckets.capacity:
            self.grow()
        bucket = self.bucket(first, second)
        old = self.buckets.data[bucket + VALUE]
        self.count += old == 0
        self.buckets.data[bucket + FIRST] = first
        self.buckets.data[bucket + SECOND] = second
        self.buckets.data[bucket + VALUE] = value
        return old

    def grow(self) -> None:
        old = self.buckets
        self.buckets, self.count = Vector(4 * old.capacity), 0
        cells = old.data
        for bucket in range(0, old.capacity, 4):
            if cells[bucket + VALUE]:
                self.exchange(cells[bucket + FIRST], cells[bucket + SECOND], cells[bucket + VALUE])
