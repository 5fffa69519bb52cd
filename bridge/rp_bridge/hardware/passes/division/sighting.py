"""Tells by simulation whether a design has the rows of a long division."""

import random
from collections.abc import Iterable

from rp_bridge.hardware import budgets
from rp_bridge.hardware.design.specification import Operation, Specification, exact_width
from rp_bridge.hardware.network.live import live_logic
from rp_bridge.hardware.network.obligation import Obligation, WordEquation
from rp_bridge.hardware.network.simulation import Case, transpose
from rp_bridge.hardware.network.trials import Trials
from rp_bridge.hardware.passes.division import limits
from rp_bridge.hardware.passes.division.long_division import LongDivision


def _operand(width: int, chance: random.Random) -> int:
    """Of any length and sign. With uniform operands, most bits of a quotient would be 0."""
    ones, short = (1 << width) - 1, chance.getrandbits(chance.randint(1, width))
    corner = chance.choice([0, 1, ones, ones >> 1, 1 << width - 1, 1 << chance.randrange(width)])
    return chance.choice([short, short, short ^ ones, chance.getrandbits(width), corner])


class DividerSighting:
    """A signature is a wire's values in the cases that meet the condition."""

    def __init__(self, obligation: Obligation[WordEquation]) -> None:
        self.network, chance = obligation.network, random.Random(0)
        self.view, live = live_logic(obligation)
        self.wires = sorted(w for w in live if not self.view.is_trivial[w])
        """The design's, with its inputs."""
        widths = [width for _, width in self.network.inputs]
        count = min(budgets.SIMULATED_CASES.size, budgets.SIMULATED_WORDS // (len(widths) + 1))
        cases: list[Case] = [[_operand(n, chance) for n in widths] for _ in range(count)]
        self.trials = Trials(obligation, cases)
        [self.valid] = transpose(self.trials.meet_condition, 1)
        self._seen = {self.signature(wire)[0] for wire in self.wires}
        self._given = {0, *(self.signature(w)[0] for w in range(self.network.input_bits))}

    def _normal(self, values: int) -> tuple[int, bool]:
        is_inverse = bool(values & self.valid & -self.valid)
        return (~values if is_inverse else values) & self.valid, is_inverse

    def signature(self, wire: int) -> tuple[int, bool]:
        """The same for a wire and its complement, and whether the wire is the complement."""
        self.trials.simulation.catch_up(self.network)
        return self._normal(self.trials.simulation.values[wire])

    def agree(self, first: Specification, second: Specification) -> bool:
        same = self.trials.values(Operation("=", first, second), 1)
        return bool(self.valid) and not self.valid & ~transpose(same, 1)[0]

    def _bits_seen(self, words: Iterable[Specification]) -> int:
        """Of the word of which the design has the most, if it has more than half."""
        counts = [0]
        for word in words:
            width = exact_width(word)[0]
            values = transpose(self.trials.values(word, width), width)
            bits = {self._normal(each)[0] for each in values} - self._given
            seen = len(bits & self._seen)
            counts.append(seen if 2 * seen > len(bits) else 0)
        return max(counts)

    def likeness(self, division: LongDivision) -> int:
        """How many bits of some rows it has. Their quotient bits should be there in any design."""
        middle = min(division.length, exact_width(division.divisor)[0]) // 2
        total = 0
        for place in range(max(0, middle - limits.ROWS_SIGHTED // 2), middle + 1):
            row = division.row(Operation(">>", division.dividend, place), place)
            total += self._bits_seen(row.signed or [row.difference, row.remainder])
        return total
