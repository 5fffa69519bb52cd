"""Finds the words among which a design's last corrections choose."""

from collections import Counter
from collections.abc import Container, Iterator, Sequence

from rp_bridge.hardware import budgets
from rp_bridge.hardware.network.live import live_logic
from rp_bridge.hardware.network.network import Literal, Network, wire_of
from rp_bridge.hardware.network.obligation import Obligation, WordEquation
from rp_bridge.hardware.network.tables import all_rows, variable_tables
from rp_bridge.hardware.network.trials import Trials
from rp_bridge.hardware.passes.division.scaled_sums import adder_of


def chosen_words(network: Network, word: Sequence[int], leaves: Container[int]) -> list[list[int]]:
    """For each value of the selects above the nearest adders."""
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
    network: Network,
    region: Sequence[int],
    word: Sequence[int],
    fixed: dict[int, Literal],
    depth: int,
) -> Iterator[tuple[int, ...]]:
    images, constants = dict(fixed), (network.zero, network.one)
    for wire in region:
        images.setdefault(wire, _image(network, wire, images))
    bits, readers = [images.get(wire, wire) for wire in word], Counter[int]()
    gates = [wire for wire in map(wire_of, bits) if wire in images and wire not in constants]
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


def carry_above(network: Network, word: Sequence[Literal], live: Container[int]) -> list[int]:
    """That of its last bit, if anything reads it."""
    if found := adder_of(network, top := wire_of(word[-1])):
        adder, _, wires = found
        total, carry = wires[adder.total], wires[adder.carry]
        if total == top and any(reader in live for reader in network.readers(carry)):
            return [carry]
    return []


def with_higher_bits(
    network: Network, low: Sequence[Literal], live: Container[int]
) -> list[Literal]:
    """The sums that its adder goes on to give, which the selects may read."""
    word = list(low)
    while carry := carry_above(network, word, live):
        adders = (adder_of(network, w) for w in network.readers(carry[0]) if w in live)
        if not (totals := [wires[adder.total] for adder, _, wires in filter(None, adders)]):
            break
        word.append(min(totals))
    return word


def spare_bits(
    obligation: Obligation[WordEquation], word: Sequence[int], sign: int, trials: Trials
) -> list[Literal]:
    """The wires beside a product that repeat its sign, and are read where it is."""
    (view, live), simulation = live_logic(obligation), trials.simulation
    simulation.catch_up(obligation.network)
    sources = {wire_of(view.trivial_literal(w)) if view.is_trivial[w] else w for w in word}
    above = view.above(sources, live)
    beside = {fanin for wire in above for fanin in view.fanins[wire]} - above - sources
    literals = (x for wire in sorted(beside) for x in (wire, ~wire) if wire >= view.input_bits)
    return [x for x in literals if simulation.of(x) == simulation.of(sign)]
