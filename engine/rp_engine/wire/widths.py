"""Copies words between 32 and 64 bits. GCL keeps 32-bit integers in 64-bit cells."""

import sys

from rp_engine.term.vector import vector_on

# Which half of a cell has its low bits.
LOW_HALF = 0 if sys.byteorder == "little" else 1


def widen(narrow: memoryview, wide: memoryview) -> None:
    words, halves = vector_on(narrow), vector_on(wide)
    for index in range(words.size):
        halves.data[2 * index + LOW_HALF] = words.data[index]
        halves.data[2 * index + 1 - LOW_HALF] = -1 if words.data[index] < 0 else 0


def shrink(wide: memoryview, narrow: memoryview) -> None:
    words, halves = vector_on(narrow), vector_on(wide)
    for index in range(len(wide)):
        words.data[index] = halves.data[2 * index + LOW_HALF] & 0x7FFFFFFF
