"""The cells under some wires, as a network of their own."""

import heapq
from bisect import bisect_right
from collections.abc import Iterable, Mapping, Sequence
from typing import Any, NamedTuple

from rp_bridge.hardware.design.gates import Gate
from rp_bridge.hardware.design.netlist import Netlist
from rp_bridge.hardware.network.network import Literal, Network, wire_of
from rp_bridge.hardware.network.obligation import Obligation


class Excerpt(NamedTuple):
    network: Network
    numbers: dict[int, int]
    """Its wire for each of the original's."""
    originals: list[int]
    """The original's wire for each of its own."""


def cells_under(
    network: Network,
    roots: Iterable[int],
    cut_points: Iterable[int] = (),
    merged: Mapping[int, Literal] = {},
) -> tuple[set[int], list[int]]:
    """The wires under the roots, down to the cut points, and the numbers of their cells."""
    seen, stack, cells = set(cut_points), list(roots), set()
    while stack:
        wire = stack.pop()
        if wire not in seen:
            seen.add(wire)
            if wire in merged:
                stack += {wire_of(merged[wire])} - {network.zero, network.one}
            elif wire >= network.input_bits:
                cells.add(bisect_right(network.first_outputs, wire) - 1)
                stack += network.pins[wire]
    return seen, sorted(cells)


def copy_cells(
    network: Network, cells: Iterable[int], target: Netlist, numbers: dict[int, int]
) -> list[int]:
    """Gives their outputs. `numbers` has the target's wire for each pin, and gains the outputs."""
    outputs: list[int] = []
    for cell in cells:
        (kind, pins), first = network.cells[cell], network.first_outputs[cell]
        gates = target.types[kind] = network.types[kind]
        wire = target.add(kind, *[numbers[pin] for pin in pins])
        outputs += range(first, first + len(gates))
        for output in range(len(gates)):
            numbers.setdefault(first + output, wire + output)
    return outputs


def excerpt(
    obligation: Obligation[Any], roots: Sequence[int], cut_points: Sequence[int]
) -> Excerpt:
    """The cut points become one more input, and each merged wire a cell of its own."""
    network, merged = obligation.network, obligation.merged
    originals = [*range(network.input_bits), *cut_points]
    numbers = {wire: number for number, wire in enumerate(originals)}
    reached, cells = cells_under(network, roots, cut_points, merged)
    copies = sorted(reached.intersection(merged).difference(cut_points))
    types, kept = dict[str, tuple[Gate, ...]](), []
    for first, cell in heapq.merge(
        ((network.first_outputs[cell], cell) for cell in cells), ((wire, -1) for wire in copies)
    ):
        if cell < 0 and (driver := obligation.driver(first)):
            kind, pins = f"merged {driver[0].gate}", driver[1]
            types[kind] = (driver[0].gate,)
            numbers[first] = len(originals)
        else:
            kind, pins = network.cells[cell]
            types[kind] = network.types[kind]
        kept.append((kind, tuple([numbers[pin] for pin in pins])))
        for wire in range(first, first + len(types[kind])):
            numbers.setdefault(wire, len(originals))
            originals.append(wire)
    inputs = [*network.inputs, *[("cut points", len(cut_points))] * bool(cut_points)]
    return Excerpt(Network(Netlist(inputs, [], types, kept)), numbers, originals)
