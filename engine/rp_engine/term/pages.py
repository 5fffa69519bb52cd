"""Zeroed memory for vectors. The pages of one large proof are kept for the next.

The system takes longer to supply a fresh page than the engine takes to fill it, above all in a
virtual machine.
"""

import contextlib
import mmap
import sys
import weakref

_HUGE_PAGE = 1 << 21
_SMALL_WORDS = 1 << 18
# Each large vector that fits gets this much address space, so that any can serve another.
_REGION_BYTES = 1 << 28
_MAX_KEPT_BYTES = 1 << 28
# Only Linux promises that the pages which it takes back read as zeros.
_CAN_KEEP = sys.platform == "linux"


def _mapped(size: int) -> mmap.mmap:
    """Mapped pages cost no memory until they are written."""
    try:
        pages = mmap.mmap(-1, size, flags=mmap.MAP_PRIVATE)
    except OSError as error:
        raise MemoryError from error
    if size >= 4 * _HUGE_PAGE and hasattr(mmap, "MADV_HUGEPAGE"):
        with contextlib.suppress(OSError):
            pages.madvise(mmap.MADV_HUGEPAGE)
    return pages


def _wiped(region: mmap.mmap) -> int:
    """Zeroes it. It keeps its pages up to the first unwritten one, and says how many bytes."""
    kept, zeros = 0, bytes(_HUGE_PAGE >> 5)
    while kept < len(region) and region[kept : kept + 4096] != zeros[:4096]:
        for start in range(kept, kept + _HUGE_PAGE, len(zeros)):
            region[start : start + len(zeros)] = zeros
        kept += _HUGE_PAGE
    if kept < len(region):
        region.madvise(mmap.MADV_DONTNEED, kept, len(region) - kept)
    return kept


class PagePool:
    def __init__(self) -> None:
        # Those that this request has finished with, and those that are left from the last.
        self._used: list[mmap.mmap] = []
        self._clean: list[mmap.mmap] = []
        self._is_on = False

    def words(self, count: int) -> memoryview:
        if count <= _SMALL_WORDS:
            return memoryview(bytearray(4 * count)).cast("i")
        if not self._is_on or 4 * count > _REGION_BYTES:
            return memoryview(_mapped(4 * count)).cast("i")
        import ctypes

        if self._used and not self._clean:
            _wiped(self._used[-1])
        region = (self._clean or self._used or [_mapped(_REGION_BYTES)]).pop()
        # Each view of the words keeps this object alive.
        owner = (ctypes.c_char * (4 * count)).from_buffer(region)
        weakref.finalize(owner, self._used.append, region).atexit = False
        return memoryview(owner).cast("B").cast("i")

    def renew(self) -> None:
        """For between requests. What the last one had no use for goes back to the system."""
        self._is_on, self._clean, room = _CAN_KEEP, [], _MAX_KEPT_BYTES
        while self._used:
            region = self._used.pop(0)
            if room > 0:
                room -= _wiped(region)
                self._clean += [region] * (room >= 0)


POOL = PagePool()
zeroed_words = POOL.words
