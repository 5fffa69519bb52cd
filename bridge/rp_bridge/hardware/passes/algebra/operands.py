"""Tells the logic that prepares one operand, such as 3a or a magnitude, from that which multiplies.

Input bits are of one operand if the specification multiplies them by the same things.
"""

from rp_bridge.hardware import budgets
from rp_bridge.hardware.network.network import Network
from rp_bridge.hardware.network.polynomial import Polynomial

MIXED = -1


class Operands:
    def __init__(self, network: Network, expected: Polynomial) -> None:
        self._network = network
        # For each wire, the one operand that it depends on.
        self.of = operand_of_each_input(network.input_bits, expected)
        self.computed: set[int] = set()
        for wire in network.driven:
            operand, *others = {self.of[fanin] for fanin in network.fanins[wire]} or {MIXED}
            self.of.append(MIXED if others else operand)
            support = network.supports[wire]
            if self.of[wire] != MIXED and (support is None or len(support) > budgets.CONTROL_BITS):
                self.computed.add(operand)
        self._leaves = self._nearest_operand_bits()

    def _nearest_operand_bits(self) -> list[frozenset[int] | None]:
        network, found = self._network, list[frozenset[int] | None]()
        for wire, fanins in enumerate(network.fanins):
            if wire < network.input_bits or self.of[wire] in self.computed:
                found.append(frozenset([wire]))
                continue
            below = [leaves for fanin in fanins if (leaves := found[fanin]) is not None]
            union = frozenset().union(*below) if len(below) == len(fanins) else None
            found.append(None if union is None or len(union) > budgets.SELECTION_LEAVES else union)
        return found

    def selection(self, wire: int) -> list[int] | None:
        """If the wire is a partial product: the operand bits that it is made of, controls last."""
        leaves = self._leaves[wire]
        if leaves is None or self.of[wire] != MIXED:
            return None
        controls = sorted(leaf for leaf in leaves if self.of[leaf] not in self.computed)
        data = sorted(leaves.difference(controls))
        is_row = (
            len({self.of[leaf] for leaf in data}) == 1 and len(controls) <= budgets.CONTROL_BITS
        )
        return data + controls if is_row or len(leaves) <= budgets.PRODUCT_BITS else None


def operand_of_each_input(count: int, expected: Polynomial) -> list[int]:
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
