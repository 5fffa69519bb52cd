"""Tells the logic that prepares one operand, such as 3a or a magnitude, from that which multiplies.

Input bits are of one operand if the specification multiplies them by the same things.
"""

from rp_bridge.multiplier.logic import PRODUCT_BITS, Logic
from rp_bridge.multiplier.polynomial import Polynomial

MIXED = -1

_CONTROL_BITS = 6
"""An operand with a wire over more bits than this has arithmetic of its own."""
_MAX_LEAVES = 16


class Operands:
    def __init__(self, logic: Logic, expected: Polynomial) -> None:
        self._logic = logic
        # For each wire, the one operand that it depends on.
        self.of = _operand_of_each_input(logic.circuit.input_bits, expected)
        self.computed: set[int] = set()
        for wire in logic.circuit.driven:
            operand, *others = {self.of[fanin] for fanin in logic.fanins[wire]} or {MIXED}
            self.of.append(MIXED if others else operand)
            support = logic.supports[wire]
            if (
                not others
                and operand != MIXED
                and (support is None or len(support) > _CONTROL_BITS)
            ):
                self.computed.add(operand)
        self._leaves = self._nearest_operand_bits()

    def _nearest_operand_bits(self) -> list[frozenset[int] | None]:
        logic, found = self._logic, list[frozenset[int] | None]()
        for wire, fanins in enumerate(logic.fanins):
            if wire < logic.circuit.input_bits or self.of[wire] in self.computed:
                found.append(frozenset([wire]))
                continue
            below = [leaves for fanin in fanins if (leaves := found[fanin]) is not None]
            union = frozenset().union(*below) if len(below) == len(fanins) else None
            found.append(None if union is None or len(union) > _MAX_LEAVES else union)
        return found

    def selection(self, wire: int) -> list[int] | None:
        """If the wire is a partial product: the operand bits that it is made of, controls last."""
        leaves = self._leaves[wire]
        if leaves is None or self.of[wire] != MIXED:
            return None
        controls = sorted(leaf for leaf in leaves if self.of[leaf] not in self.computed)
        data = sorted(leaves.difference(controls))
        is_row = len({self.of[leaf] for leaf in data}) == 1 and len(controls) <= _CONTROL_BITS
        return data + controls if is_row or len(leaves) <= PRODUCT_BITS else None


def _operand_of_each_input(count: int, expected: Polynomial) -> list[int]:
    leaders = list(range(count))

    def leader(bit: int) -> int:
        while leaders[bit] != bit:
            leaders[bit] = leaders[leaders[bit]]
            bit = leaders[bit]
        return bit

    first_with: dict[tuple[int, ...], int] = {}
    # An addend of its own is no reason to join the operands that it also belongs to.
    for monomial in sorted(expected, key=len, reverse=True):
        for place, bit in enumerate(monomial if len(monomial) > 1 else ()):
            other = first_with.setdefault(monomial[:place] + monomial[place + 1 :], bit)
            leaders[leader(bit)] = leader(other)
    return [leader(bit) for bit in range(count)]
