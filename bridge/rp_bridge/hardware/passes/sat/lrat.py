# cython: boundscheck=True
"""Trims CaDiCaL's binary LRAT proof, and writes it for acl2_books/lib/circuit/resolution.lisp.

LRAT leaves out the clauses that the solver was given, and across incremental calls their numbers
cannot be counted. So each is given with one literal twice. The solver then logs it without the
repetition, as a lemma whose last hint is a number that no line has.

This module is compiled. It reads what another program wrote, so its indices are checked.
"""

from array import array
from collections.abc import Callable, Sequence

_ADDITION = 97
_UNUSED, _USED = -1, -2
_TEXT_BYTES = 1 << 20


class Trimmer:
    """`literals` has the checker's literal for each variable. A step cites `given` clauses."""

    def __init__(self, log: bytes, literals: Sequence[int], given: int) -> None:
        self._log, self._at = log, 0
        self._literals = array("i", literals)
        self._text, self._length = bytearray(2 * _TEXT_BYTES), 0
        self.count = given
        """Of the clauses so far."""
        self.texts: list[str] = []
        self.units: dict[int, int] = {}
        """The solver's number for each unit clause. The empty clause has the key -1."""
        size = self._index(False) + 1
        # Where each line's literals begin, or minus that for a clause that the line simplifies.
        self._starts = array("i", [0]) * size
        self._numbers = array("i", [_UNUSED]) * size
        self._index(True)

    def _read(self) -> int:
        number, shift, byte = 0, 0, 128
        while byte >= 128:
            byte = self._log[self._at]
            number, shift = number | (byte & 127) << shift, shift + 7
            self._at += 1
        return number

    def _literal(self, code: int) -> int:
        return self._literals[code >> 1] ^ code & 1

    def _index(self, has_room: bool) -> int:
        """Gives the greatest number of a line."""
        self._at, number, end = 0, 0, len(self._log)
        while self._at < end:
            is_addition = self._read() == _ADDITION
            number = self._read() >> 1 if is_addition else number
            start, size, first, last = self._at, 0, 0, 0
            while code := self._read():
                size, first = size + 1, code
            while is_addition and (code := self._read()):
                last = code >> 1
            if is_addition and has_room:
                self._starts[number] = start
                if last and not self._starts[last]:
                    self._starts[last] = -start
                if size < 2:
                    self.units.setdefault(self._literal(first) if size else -1, number)
        return number

    def write(self, wanted: Sequence[int], number_of: Callable[[list[int]], int]) -> list[int]:
        """Writes the lines that the wanted ones need, and gives the checker's numbers for those.

        `number_of` gives the number of a clause that is cited, or -1 for that of a gate.
        """
        for line in wanted:
            self._numbers[line] = _USED
        for line in range(len(self._starts) - 1, 0, -1):
            if self._numbers[line] == _USED and self._starts[line] > 0:
                self._skip_literals(line)
                while code := self._read():
                    self._numbers[code >> 1] = _USED
        for line in range(len(self._starts)):
            if self._numbers[line] == _USED and self._starts[line] < 0:
                self._write_original(line, number_of)
            elif self._numbers[line] == _USED:
                self._write_lemma(line)
            if self._length > _TEXT_BYTES:
                self._end_text()
        self._end_text()
        return [self._numbers[line] for line in wanted]

    def _skip_literals(self, line: int) -> None:
        self._at = self._starts[line]
        while self._read():
            pass

    def _write_original(self, line: int, number_of: Callable[[list[int]], int]) -> None:
        """It has the literals of its simplified form, and those that unit clauses took away."""
        self._at, clause, units = -self._starts[line], [], []
        while code := self._read():
            clause.append(self._literal(code))
        while (code := self._read()) >> 1 != line:
            units.append(code >> 1)
        for unit in units:
            self._at = self._starts[unit]
            clause.append(self._literal(self._read()) ^ 1)
        clause.sort()
        self._numbers[line] = number_of(clause)
        if self._numbers[line] < 0:
            for number in [*[literal + 1 for literal in clause], 0, 0]:
                self._put(number)
            self._numbers[line] = self.count
            self.count += 1

    def _write_lemma(self, line: int) -> None:
        self._skip_literals(line)
        code = self._read()
        if self._starts[code >> 1] == -self._starts[line] and not self._read():
            self._numbers[line] = self._numbers[code >> 1]
            return
        self._at = self._starts[line]
        while code := self._read():
            self._put(self._literal(code) + 1)
        self._put(0)
        while code := self._read():
            self._put(self.count - self._numbers[code >> 1])
        self._put(0)
        self._numbers[line] = self.count
        self.count += 1

    def _put(self, number: int) -> None:
        if self._length + 5 > len(self._text):
            self._text = bytearray(self._text) * 2
        shift = 28
        while shift:
            if number >> shift:
                self._text[self._length] = 128 | number >> shift & 127
                self._length += 1
            shift -= 7
        self._text[self._length] = number & 127
        self._length += 1

    def _end_text(self) -> None:
        if self._length:
            self.texts.append(bytes(self._text[: self._length]).decode("latin-1"))
        self._length = 0
