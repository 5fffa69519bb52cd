"""Copies words between 32 and 64 bits. GCL keeps 32-bit integers in 64-bit cells."""


def widen(narrow: memoryview, wide: memoryview) -> None:
    for index in range(len(narrow)):
        wide[index] = narrow[index]


def shrink(wide: memoryview, narrow: memoryview) -> None:
    for index in range(len(wide)):
        narrow[index] = wide[index] & 0x7FFFFFFF
