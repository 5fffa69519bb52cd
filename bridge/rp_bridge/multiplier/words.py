"""Finds narrow words within a weighted sum of wires, such as a product that feeds a wider adder."""

from collections.abc import Collection, Mapping
from typing import TypeAlias

from rp_bridge.multiplier.logic import Logic
from rp_bridge.multiplier.witness import lowest_bit

Word: TypeAlias = list[tuple[int, int]]
"""For each place, a wire and the sign of its weight. The sign is 0 where there is no wire."""


def nearest_zero(number: int, modulus: int) -> int:
    number %= modulus
    return number - modulus if 2 * number > modulus else number


def narrow_words(
    logic: Logic, weights: Mapping[int, int], wide: Collection[int], bits: int
) -> list[Word]:
    """The words of fewer than `bits` places. `wide` are the wires that are no partial products."""
    small = set(weights).difference(wide)
    words = []
    for wires, cone in _connected(logic, wide):
        # The lowest bits of a product are partial products, and share no adder with the rest.
        lowest = min(lowest_bit(weights[wire]) for wire in wires)
        if len({lowest_bit(weights[wire]) for wire in wires}) < len(wires):
            continue
        for wire in sorted(small):
            support = logic.supports[wire] or ()
            if lowest_bit(weights[wire]) < lowest and cone.issuperset(support):
                wires.append(wire)
        places = {lowest_bit(weights[wire]): wire for wire in wires}
        word = [(0, 0)] * (max(places) + 1)
        for place, wire in places.items():
            word[place] = wire, nearest_zero(weights[wire], 1 << bits) >> place
        if len(word) < bits and all(abs(sign) <= 1 for _, sign in word):
            small.difference_update(places.values())
            words.append(word)
    return words


def _connected(logic: Logic, roots: Collection[int]) -> list[tuple[list[int], set[int]]]:
    """Groups the roots that share gates, each group with all the wires under it."""
    groups: list[tuple[list[int], set[int]]] = []
    for root in sorted(roots, reverse=True):
        members, cone, stack = [root], set[int](), [root]
        while stack:
            wire = stack.pop()
            if wire in cone:
                continue
            # Different products may share an input bit, or a gate that decodes a few.
            is_shared = len(logic.supports[wire] or range(4)) <= 3
            other = next((g for g in groups if wire in g[1] and not is_shared), None)
            if other:
                groups.remove(other)
                members += other[0]
                other[1].update(cone)
                cone = other[1]
            else:
                cone.add(wire)
                stack += logic.fanins[wire]
        groups.append((members, cone))
    return groups
