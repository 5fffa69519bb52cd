"""Finds the words among which a design's last corrections choose."""

from collections import Counter
from collections.abc import Container, Iterator, Sequence

from rp_bridge.hardware import budgets
from rp_bridge.hardware.network.network import Literal, Network, wire_of
from rp_bridge.hardware.network.tables import all_rows, variable_tables
from rp_bridge.hardware.passes.division.scaled_sums import adder_of


def chosen_words(network: Network, word: Sequence[int], leaves: Container[int]) -> list[list[int]]:
    """For each value of the selects above the nearest adders. Inverters do not matter."""
    region, stack = set[int](), list(word)
    while stack:
        wire = stack.pop()
        is_logic = network.pins[wire] and wire not in leaves and not adder_of(network, wire)
        if is_logic and wire not in region:
            region.add(wire)
            stack += network.fanins[wire]
    found = _cofactors(network, sorted(region), word, {}, budgets.CONTROL_BITS)
    return list(map(list, dict.fromkeys(found)))


def _cofactors(
    network: Network, region: Sequence[int], word: Sequence[int], fixed: dict[int, Literal], depth: int
) -> Iterator[tuple[int, ...]]:
    images, constants = dict(fixed), (network.zero, network.one)
    for wire in region:
        images.setdefault(wire, _image(network, wire, images))
    bits = [wire_of(images.get(wire, wire)) for wire in word]
    gates, readers = [wire for wire in bits if wire in images and wire not in constants], Counter[int]()
    if 2 * len(gates) < len(word):
        while bits and bits[-1] in constants:
            bits.pop()
        yield from [tuple(bits)] * (2 * len(set(bits)) > len(word))
        return
    for wire in network.cone(gates, {w for w in region if images[w] == w}).intersection(region):
        if images[wire] == wire:
            readers.update({wire_of(images.get(w, w)) for w in network.fanins[wire]} - {*constants})
    for select, count in readers.most_common(1) if depth else ():
        for value in constants if 2 * count >= len(gates) else ():
            yield from _cofactors(network, region, word, fixed | {select: value}, depth - 1)


def _image(network: Network, wire: int, images: dict[int, Literal]) -> Literal:
    """The constant or the literal that it is reduced to, or else the wire itself."""
    pins = []
    for pin in network.pins[wire]:
        literal = network.trivial_literal(pin) if network.is_trivial[pin] else pin
        image = images.get(wire_of(literal), wire_of(literal))
        pins.append(image if literal >= 0 else ~image)
    sources = sorted({*map(wire_of, pins)} - {network.zero, network.one})
    ones = all_rows(len(sources))
    tables = dict(zip(sources, variable_tables(len(sources)), strict=True))
    tables |= {network.zero: 0, network.one: ones}
    tables |= {~source: table ^ ones for source, table in tables.items()}
    table = network.functions[wire].evaluate(tables, pins, ones)
    return next((literal for literal, other in tables.items() if other == table), wire)


def with_higher_bits(network: Network, low: Sequence[int], live: Container[int]) -> list[int]:
    """Those that its adder goes on to give, which the selects may read."""
    word = list(low)
    while (found := adder_of(network, word[-1])) and found[2][found[0].total] == word[-1]:
        carry = found[2][found[0].carry]
        if not (readers := [reader for reader in network.readers(carry) if reader in live]):
            break
        adders = filter(None, (adder_of(network, reader) for reader in readers))
        word.append(min((wires[adder.total] for adder, _, wires in adders), default=carry))
    return word
