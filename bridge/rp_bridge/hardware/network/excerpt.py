"""The cells under some wires, as a network of their own."""

from bisect import bisect_right
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from rp_bridge.hardware.design.netlist import Netlist
from rp_bridge.hardware.network.network import Network


class Excerpt(NamedTuple):
    network: Network
    numbers: dict[int, int]
    """Its wire for each of the original's."""
    originals: list[int]
    """The original's wire for each of its own."""


def cells_under(
    network: Network, roots: Iterable[int], cut_points: Iterable[int] = ()
) -> tuple[set[int], list[int]]:
    """The wires under the roots, down to the cut points, and the numbers of their cells."""
    seen, stack, cells = set(cut_points), list(roots), set()
    while stack:
        wire = stack.pop()
        if wire not in seen:
            seen.add(wire)
            if wire >= network.input_bits:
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


def excerpt(network: Network, roots: Sequence[int], cut_points: Sequence[int]) -> Excerpt:
    """The cut points become one more input."""
    netlist = Netlist([*network.inputs, *[("cut points", len(cut_points))] * bool(cut_points)])
    originals = [*range(network.input_bits), *cut_points]
    numbers = {wire: number for number, wire in enumerate(originals)}
    originals += copy_cells(network, cells_under(network, roots, cut_points)[1], netlist, numbers)
    return Excerpt(Network(netlist), numbers, originals)
