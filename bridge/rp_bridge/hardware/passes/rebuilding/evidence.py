"""What the values of a design's wires say for an adder of some signals.

A wire that is the majority of three bits all but proves a full adder. One that is their XOR only
suggests it, as synthesis regroups XORs, and so does the XOR of two for a half adder.
"""

from collections.abc import Collection, Iterator
from itertools import chain, combinations
from typing import NamedTuple, TypeAlias

from rp_bridge.hardware import budgets
from rp_bridge.hardware.passes.rebuilding.signals import TwinSignals

Group: TypeAlias = tuple[int, ...]
"""The signals that one adder gets, in order."""


class Evidence(NamedTuple):
    """With the operands in any polarity."""

    sum: int | None
    """The first wire that has it."""
    has_carry: bool
    doubt: float

    @property
    def is_void(self) -> bool:
        return self.sum is None and not self.has_carry

    @property
    def is_flawed(self) -> bool:
        return self.doubt > budgets.HALF_ADDER_DOUBT + budgets.TERM_DOUBT


def _minterms(x: int, y: int, ones: int) -> tuple[int, ...]:
    both = x & y
    return both, x ^ both, y ^ both, (x | y) ^ ones


def _doubt(total: int | None, has_carry: bool) -> float:
    return budgets.MISSING_DOUBTS[2 * (not has_carry) + (total is None)]


class Witness:
    """For the adders of one column."""

    def __init__(self, signals: TwinSignals, place: int) -> None:
        self.signals, self.place = signals, place
        self._evidence: dict[Group, Evidence] = {}
        self._independent: dict[Group, bool] = {}
        self._partners: dict[int, list[set[int]]] = {}
        self._strangers: dict[int, set[int]] = {}

    def of(self, group: Group) -> Evidence:
        if (found := self._evidence.get(group)) is None:
            found = self._evidence[group] = (self._of_three if group[2:] else self._of_two)(group)
        return found

    def doubt(self, group: Group) -> float:
        return self.of(group).doubt

    def _of_two(self, group: Group) -> Evidence:
        design, (x, y) = self.signals.design, map(self.signals.of, group)
        minterms = _minterms(x, y, self.signals.ones)
        carries = [each for each in minterms if design.has_carry(each, self.place, x ^ y)]
        # Bits that exclude each other need no carry.
        total, has_carry = design.first_with(x ^ y), bool(carries) or not all(minterms)
        may_be_a_term = bool(carries) and all(map(design.is_only_ored, carries))
        doubt = budgets.HALF_ADDER_DOUBT + budgets.TERM_DOUBT * may_be_a_term
        return Evidence(total, has_carry, doubt + _doubt(total, has_carry))

    def _of_three(self, group: Group) -> Evidence:
        design, ones = self.signals.design, self.signals.ones
        x, y, z = map(self.signals.of, group)
        if any(differ in (0, ones) for differ in (x ^ y, x ^ z, y ^ z)):
            return Evidence(None, False, _doubt(None, False))
        parity, carry = x ^ y ^ z, x & y | z & (x ^ y)
        polarities = (carry, carry ^ x ^ y, carry ^ x ^ z, carry ^ y ^ z)
        if carries := [c for c in polarities if design.has_carry(c, self.place, parity)]:
            # Where operands imply or exclude each other, a majority is some simpler gate too.
            pairs = (_minterms(u, v, ones) for u, v in combinations((x, y, z), 2))
            simpler = [x, y, z, *chain.from_iterable(pairs)]
            carries = [c for c in carries if c not in simpler and c ^ ones not in simpler]
        total, is_certain = design.first_with(parity), carries and self._are_independent(group)
        return Evidence(total, bool(carries), 0 if is_certain else _doubt(total, bool(carries)))

    def _are_independent(self, group: Group) -> bool:
        """Whether each two of them take all four values."""
        for pair in combinations(group, 2):
            if (found := self._independent.get(pair)) is None:
                x, y = map(self.signals.of, pair)
                found = self._independent[pair] = all(_minterms(x, y, self.signals.ones))
            if not found:
                return False
        return True

    def is_certain(self, group: Group) -> bool:
        return len(group) == 3 and self._are_independent(group) and self.of(group).has_carry

    def certain_with(self, bit: int, others: Collection[int]) -> Iterator[Group]:
        return filter(self.is_certain, self.signals.likely_majorities(bit, list(others)))

    def leads_on(self, bit: int, others: set[int]) -> bool:
        """Whether it goes into a certain adder with two of the others."""
        if any(others.issuperset(pair) for pair in self._partners.get(bit, ())):
            return True
        if others <= self._strangers.get(bit, set()):
            return False
        if group := next(self.certain_with(bit, others), None):
            self._partners.setdefault(bit, []).append(set(group) - {bit})
        else:
            self._strangers[bit] = others
        return bool(group)
