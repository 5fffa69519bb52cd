"""A wire's fingerprint is its first few simulated values. These loops try all pairs and triples.

A match only suggests that the other values match too. This module is compiled.
"""

from array import array
from collections.abc import Collection, Sequence

CASES = 62
ALL = (1 << CASES) - 1
_ALL = ALL  # As a C integer.


class Fingerprints:
    """Those of a design's wires and of their complements, in a table with open addressing."""

    def __init__(self, words: Collection[int]) -> None:
        self._size = 8 * len(words) + 1
        self._slots = array("l", [-1]) * self._size
        self._words = array("l", [*words, *[word ^ _ALL for word in words]])
        for word in words:
            self._slots[self._slot(word)] = word ^ _ALL if word & 1 else word

    def _slot(self, word: int) -> int:
        key = word ^ _ALL if word & 1 else word
        slot = key % self._size
        while self._slots[slot] >= 0 and self._slots[slot] != key:
            slot = slot + 1 if slot + 1 < self._size else 0
        return slot

    def _has(self, word: int) -> bool:
        return self._slots[self._slot(word)] >= 0

    def majorities(self, x: int, others: Sequence[int]) -> list[tuple[int, int]]:
        """The places of any two others whose majority with x, in some polarity, is there."""
        self._asked, found = array("l", others), []
        for i in range(len(others)):
            for j in range(i):
                y, z = self._asked[i] ^ x, self._asked[j] ^ x
                both = x ^ y & z  # It is x, unless both others differ from that.
                if (
                    self._has(both)
                    or self._has(both ^ y)
                    or self._has(both ^ z)
                    or self._has(both ^ y ^ z)
                ):
                    found.append((j, i))
        return found

    def parities(self, bits: Sequence[int]) -> list[tuple[int, ...]]:
        """The places of any two or three whose XOR is there."""
        self._asked, found = array("l", bits), list[tuple[int, ...]]()
        for i in range(len(bits)):
            for j in range(i):
                pair = self._asked[i] ^ self._asked[j]
                if not pair or pair == _ALL or self._has(pair):
                    found.append((j, i))
                for k in range(j):
                    if self._has(pair ^ self._asked[k]):
                        found.append((k, j, i))
        return found

    def parts(self, whole: int) -> list[int]:
        """Those that are 1 only where the whole is, if the rest of the whole is there too."""
        found = []
        for place in range(len(self._words)):
            word = self._words[place]
            if word | whole == whole and self._has(word ^ whole):
                found.append(word)
        return found
