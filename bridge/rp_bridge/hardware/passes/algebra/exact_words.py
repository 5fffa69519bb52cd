"""Finds the words within a sum of wires, such as a product that feeds a wider adder.

A word is a polynomial of low degree in the inputs, though none of its bits is. So its differences
of high order vanish. Simulation gives each wire a vector of such differences, and the linear
relations among those vectors are the words.
"""

import random
from collections.abc import Callable, Iterator, Sequence

from rp_bridge.hardware import budgets
from rp_bridge.hardware.network.network import Network
from rp_bridge.hardware.network.simulation import Simulation
from rp_bridge.hardware.network.tables import all_rows, variable_tables
from rp_bridge.hardware.search import Search

_ORDER = 5
"""A product of two magnitudes has the degree 4."""
_CORNERS = 1 << _ORDER
_CORNER_BYTES = _CORNERS // 8
_EVEN_CORNERS = sum(1 << corner for corner in range(_CORNERS) if corner.bit_count() % 2 == 0)

# A vector modulo the prime is one integer. Its lanes have room for sums that are not reduced.
_PRIME = 1_000_000_007
_LANE_BYTES = 10
_LANE = 8 * _LANE_BYTES


def exact_words(
    network: Network, wires: Sequence[int], bits: int, search: Search
) -> list[dict[int, int]]:
    """Each with its wires' weights, which are powers of two or their negations, from 1 up.

    A top bit that seldom differs from a constant or a sign is in a word of one or two wires.
    """
    if len(wires) > budgets.WORD_WIRES:
        return []
    powers = {
        sign * pow(2, place, _PRIME) % _PRIME: (sign, place)
        for place in range(-bits, bits + 1)
        for sign in (1, -1)
    }
    words = []
    for relation in linear_relations(_differences(network, wires, search), search.tick):
        if all(ratio in powers for ratio in relation.values()):
            digits = {wires[number]: powers[ratio] for number, ratio in relation.items()}
            lowest = min(place for _, place in digits.values())
            words.append({wire: sign << place - lowest for wire, (sign, place) in digits.items()})
    return words


def _differences(network: Network, wires: Sequence[int], search: Search) -> list[list[int]]:
    """In a trial, each input follows one axis of a cube. Its corners count with either sign."""
    generator, ones = random.Random(0), all_rows(_ORDER)
    axes = [table ^ flip for table in variable_tables(_ORDER) for flip in (0, ones)]
    # The top bits of a word change only if many inputs stay 1, or 0.
    menus = [
        [pattern.to_bytes(_CORNER_BYTES, "little") for pattern in patterns]
        for patterns in (axes, axes, axes + [ones] * len(axes), axes + [0] * (len(axes) // 2))
    ]
    vectors: list[list[int]] = [[] for _ in wires]
    size, share = budgets.TRIALS_AT_ONCE * _CORNER_BYTES, budgets.TRIALS_AT_ONCE // len(menus)
    for _ in range(0, 2 * len(wires) + budgets.SPARE_TRIALS, budgets.TRIALS_AT_ONCE):
        inputs = [
            b"".join(pattern for menu in menus for pattern in generator.choices(menu, k=share))
            for _ in range(network.input_bits)
        ]
        values = Simulation(network, [int.from_bytes(i, "little") for i in inputs], 8 * size).values
        search.tick()
        for vector, wire in zip(vectors, wires, strict=True):
            cubes = memoryview(values[wire].to_bytes(size, "little")).cast("I")
            vector += [2 * (cube & _EVEN_CORNERS).bit_count() - cube.bit_count() for cube in cubes]
    return vectors


def linear_relations(
    vectors: Sequence[Sequence[int]], tick: Callable[[], None] = lambda: None
) -> Iterator[dict[int, int]]:
    """For each vector that depends on earlier ones, the factors that sum to 0 modulo the prime."""
    pivots: list[tuple[int, int]] = []
    for number, vector in enumerate(vectors):
        tick()
        row = _packed([*(entry % _PRIME for entry in vector), *[0] * number, 1])
        for lane, pivot in pivots:
            row += -(row >> _LANE * lane & (1 << _LANE) - 1) % _PRIME * pivot
        data = row.to_bytes(_LANE_BYTES * (len(vector) + number + 1), "little")
        entries = [
            int.from_bytes(data[start : start + _LANE_BYTES], "little") % _PRIME
            for start in range(0, len(data), _LANE_BYTES)
        ]
        lane = next(lane for lane, entry in enumerate(entries) if entry)
        if lane < len(vector):
            inverse = pow(entries[lane], -1, _PRIME)
            pivots.append((lane, _packed([entry * inverse % _PRIME for entry in entries])))
        else:
            yield {index: entry for index, entry in enumerate(entries[len(vector) :]) if entry}


def _packed(entries: Sequence[int]) -> int:
    return int.from_bytes(b"".join([e.to_bytes(_LANE_BYTES, "little") for e in entries]), "little")
