"""Chooses the polarity of each adder's operands, by dynamic programming over a column's tree.

An adder may get the complement of a bit x. Since x = ~x + 2x - 1, the next column then gets x too:
the bit is repeated. That is how a design adds a constant, and how it extends a sign.
"""

import math
from collections.abc import Container, Hashable, Mapping, Sequence
from itertools import product
from typing import NamedTuple

from rp_bridge.hardware import budgets
from rp_bridge.hardware.network.network import Literal, wire_of
from rp_bridge.hardware.passes.rebuilding.evidence import Group
from rp_bridge.hardware.passes.rebuilding.signals import TwinSignals


class TwinAdder(NamedTuple):
    """sum + 2 * carry is the sum of the operands, plus `ones`."""

    operands: tuple[Literal, ...]
    sum: Literal
    carry: Literal
    ones: int = 0

    @property
    def is_mixed(self) -> bool:
        """Whether it gets both complements and plain bits. A half adder's 1 is a complement."""
        signs = [*(operand < 0 for operand in self.operands), bool(self.ones)]
        return len(set(signs[:3])) > 1


class Tree(NamedTuple):
    adders: list[TwinAdder]
    """One for each group, and then those for the bits that seem constant."""
    output: Literal | None
    """None if the column has no bits."""
    repeats: list[Literal]
    doubt: float


class Polarities:
    def __init__(
        self, signals: TwinSignals, place: int, repeated: set[int], extends_signs: bool
    ) -> None:
        """The column below has repeated those signals."""
        self._signals, self._place, self._repeated = signals, place, repeated
        self._extends_signs = extends_signs
        self._choices: dict[tuple[Group, int], list[tuple[float, TwinAdder]]] = {}

    def tree(
        self,
        bits: Sequence[Literal],
        groups: Mapping[Group, int],
        target: int,
        banned: Container[Hashable],
    ) -> Tree:
        """The target is its output in the first case."""
        signals, roots = self._signals, dict.fromkeys(map(wire_of, bits))
        # The least doubt with which each literal can be had, and the one that is made for that.
        sources: dict[Literal, tuple[float, Literal]] = {}
        makers: dict[Literal, TwinAdder] = {}
        for bit in bits:
            sources |= self._sources({bit: 0}, wire_of(bit), banned)
        for group, total in groups.items():
            doubts: dict[Literal, float] = {}
            for doubt, adder in self._adders(group, total):
                doubt += sum([sources[operand][0] for operand in adder.operands])
                doubt += budgets.BANNED_DOUBT * (wire_of(adder.carry) in banned)
                if doubt < doubts.get(adder.sum, math.inf):
                    doubts[adder.sum], makers[adder.sum] = doubt, adder
            sources |= self._sources(doubts, total, banned)
            for signal in group:
                del roots[signal]
            roots[total] = None
        # Bits that seem constant are added last, as zeros, where they hide no other match.
        ends = [
            root if signals.values[root] & 1 == (0 if number else target) else ~root
            for number, root in enumerate(sorted(roots, key=signals.seems_constant))
        ]
        chosen, repeats, pending = dict[int, TwinAdder](), list[Literal](), list(ends)
        while pending:
            source = sources[literal := pending.pop()][1]
            repeats += [source] * (source != literal)
            if source in makers:
                chosen[wire_of(source)] = makers[source]
                pending += makers[source].operands
        adders = [chosen[total] for total in groups.values()]
        doubt = sum(sources[end][0] for end in ends[:1])
        while len(ends) > 1:
            operands = tuple(sorted(ends[:3], key=wire_of))
            adders.append(self._adder(operands, signals.sum(tuple(map(wire_of, operands)))))
            ends[:3] = [adders[-1].sum]
        return Tree(adders, ends[0] if ends else None, repeats, doubt)

    def _sources(
        self, made: Mapping[Literal, float], signal: int, banned: Container[Hashable]
    ) -> dict[Literal, tuple[float, Literal]]:
        price = budgets.REPEAT_DOUBTS[signal in self._repeated]
        price += budgets.BANNED_DOUBT * (signal in banned)
        found = {}
        for literal in (signal, ~signal):
            direct, flipped = made.get(literal, math.inf), made.get(~literal, math.inf) + price
            found[literal] = (direct, literal) if direct <= flipped else (flipped, ~literal)
        return found

    def _adder(self, operands: tuple[Literal, ...], total: int) -> TwinAdder:
        is_inverse = sum(operand < 0 for operand in operands) % 2
        return TwinAdder(operands, ~total if is_inverse else total, self._signals.carry(operands))

    def _prior(self, adder: TwinAdder) -> float:
        is_unlikely = self._extends_signs and adder.is_mixed
        return budgets.ONE_DOUBT * adder.ones + budgets.MIXED_DOUBT * is_unlikely

    def _adders(self, group: Group, total: int) -> list[tuple[float, TwinAdder]]:
        """In each polarity, with its own doubt."""
        signals, design = self._signals, self._signals.design
        if (group, total) not in self._choices:
            adders = []
            for operands in product(*((signal, ~signal) for signal in group)):
                adders.append(plain := self._adder(operands, total))
                if len(group) == 2:
                    either = ~signals.carry((~operands[0], ~operands[1]))
                    adders.append(TwinAdder(operands, ~plain.sum, either, 1))
            absent = {
                carry: not signals.seems_constant(carry)
                and not design.has_carry(signals.of(carry), self._place, signals.of(total))
                for carry in {wire_of(adder.carry) for adder in adders}
            }
            price = budgets.CARRY_DOUBTS[len(group) - 2] * (not all(absent.values()))
            self._choices[group, total] = [
                (price * absent[wire_of(adder.carry)] + self._prior(adder), adder)
                for adder in adders
            ]
        return self._choices[group, total]
