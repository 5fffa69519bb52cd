"""From a clocked claim to an obligation, folding as acl2_books/lib/unit/unrolling.lisp does."""

import itertools
import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import cache
from typing import Any, NamedTuple

from rp_bridge.errors import BridgeError
from rp_bridge.hardware.design.claims import Claim
from rp_bridge.hardware.design.gates import PRIMITIVES, Gate
from rp_bridge.hardware.design.limits import MAX_UNROLLED_CELLS
from rp_bridge.hardware.design.netlist import Netlist
from rp_bridge.hardware.design.settings import Fixed, Held
from rp_bridge.hardware.design.specification import slices
from rp_bridge.hardware.network.excerpt import cells_under, copy_cells
from rp_bridge.hardware.network.handshakes import spelt_out
from rp_bridge.hardware.network.network import Network
from rp_bridge.hardware.network.obligation import InputWord, Obligation, WordEquation, network_over

# In the pattern of a cell's pins, any other number is the first pin with the same wire.
_ZERO, _ONE = -1, -2


class Unrolling(NamedTuple):
    obligation: Obligation[WordEquation]
    hints: list[list[list[int]]]
    """For each cycle, pairs of a wire of the design and the obligation's wire for it."""
    reference_hints: list[list[list[int]]]

    def origins(self, wires: Sequence[int]) -> list[int]:
        """The design's wires for those of the obligation, where they have any."""
        first = {new: old for cycle in reversed(self.hints) for old, new in reversed(cycle)}
        return [first[wire] for wire in wires if wire in first]


def designs_of(design: Netlist, claim: Claim) -> dict[str, Netlist]:
    """By the kind of operand that reads them."""
    return {"output": design} | ({"reference": claim.reference} if claim.reference else {})


def joint_frame(design: Netlist, claim: Claim) -> Netlist:
    """The inputs and the registers of the design, and then those that its reference adds."""
    widths, registers = dict(design.inputs), list(design.registers)
    if claim.reference:
        widths |= {port: max(n, widths.get(port, 0)) for port, n in claim.reference.inputs}
        registers += [(f"reference.{name}", wire) for name, wire in claim.reference.registers]
    return Netlist(list(widths.items()), registers)


def register_words(design: Netlist) -> Iterator[InputWord]:
    def variable(number: int) -> str:
        return re.sub(r"\[-?\d+\]$", "", design.registers[number][0])

    for name, numbers in itertools.groupby(range(len(design.registers)), variable):
        yield InputWord(name, None, tuple(numbers))


def held_since(claim: Claim, port: str, cycle: int) -> int:
    spans = [h for h in claim.hypotheses if isinstance(h, Held) and h.port == port]
    return next((span.first for span in spans if span.first <= cycle <= span.last), cycle)


def fixed_bits(claim: Claim, port: str, cycle: int) -> dict[int, int]:
    return {
        h.low + place: h.value >> place & 1
        for h in reversed(claim.hypotheses)
        if isinstance(h, Fixed) and h.port == port and h.first <= cycle <= h.last
        for place in range(h.width)
    }


def port_value(claim: Claim, port: str, cycle: int, free: Mapping[Any, int]) -> int:
    """As the hypotheses leave it, if `free` has the value of a port in a cycle."""
    value = free.get((port, held_since(claim, port, cycle)), 0)
    for position, bit in fixed_bits(claim, port, cycle).items():
        value = value & ~(1 << position) | bit << position
    return value


def unroll(design: Netlist, claim: Claim) -> Unrolling:
    """Each design runs until the last cycle in which it is read."""
    _, claim = spelt_out(claim)
    frame, designs = joint_frame(design, claim), designs_of(design, claim)
    runs = {
        kind: range(claim.first, max(ends, default=claim.first))
        for kind in designs
        for ends in [[(operand.cycle or 0) + 1 for operand, _ in claim.read(kind)]]
    }
    cells = sum(len(designs[kind].cells) * len(run) for kind, run in runs.items())
    if cells + frame.input_bits * len(claim.cycles) > MAX_UNROLLED_CELLS:
        raise BridgeError(
            f"{len(claim.cycles):,} cycles of the design have over {MAX_UNROLLED_CELLS:,} cells"
        )
    inputs = list(register_words(frame))
    for cycle, (port, width) in itertools.product(claim.cycles, frame.inputs):
        fixed = port_value(claim, port, cycle, {})
        inputs.append(InputWord(port, cycle, tuple(range(width)), fixed))
    whole = network_over(inputs)
    ends = itertools.accumulate(len(word.positions) for word in inputs)
    wires = [range(end - len(w.positions), end) for w, end in zip(inputs, ends, strict=True)]
    ports = {word[:2]: bits for word, bits in zip(inputs, wires, strict=True)}

    def port_wires(port: str, cycle: int) -> list[int]:
        fixed, free = fixed_bits(claim, port, cycle), ports[port, held_since(claim, port, cycle)]
        return [whole.zero + fixed[n] if n in fixed else wire for n, wire in enumerate(free)]

    rows: dict[str, list[list[int]]] = {"output": [], "reference": []}
    starts = iter(range(len(frame.registers)))
    for kind, netlist in designs.items():
        contents = list(itertools.islice(starts, len(netlist.registers)))
        kinds = _add_types(whole, netlist)
        for cycle in runs[kind]:
            known = [w for port, width in netlist.inputs for w in port_wires(port, cycle)[:width]]
            known += contents
            _run_cells(netlist, whole, kinds, known)
            contents = [known[wire] for _, wire in netlist.registers]
            rows[kind].append(known)
    words: dict[int, dict[int, int]] = {}
    for _, number, low, width in slices(*claim.sides, claim.condition):
        port, when, kind = claim.operands[number]
        assert when is not None
        if kind == "input":
            word = port_wires(port, when)
        else:
            word = [rows[kind][when - claim.first][wire] for wire in designs[kind].outputs[port]]
        words.setdefault(number, {}).update((n, word[n]) for n in range(low, low + width))
    names = [f"{kind}." * (kind == "reference") + port for port, _, kind in claim.operands]
    outputs = [number for number, each in enumerate(claim.operands) if each.kind != "input"]
    goal = WordEquation(*claim.sides, claim.width, words, names, outputs, claim.condition)
    meant = [word for n, word in words.items() if claim.operands[n].kind != "output"]
    data = whole.cone(wire for word in meant for wire in word.values())
    obligation, numbers = _cone_of_influence(whole, goal, zip(inputs, wires, strict=True), data)

    def hints(kind: str, row: list[int]) -> list[list[int]]:
        driven = range(designs[kind].input_bits, len(row))
        return [[wire, numbers[row[wire]]] for wire in driven if row[wire] in numbers]

    return Unrolling(obligation, *([hints(kind, row) for row in rows[kind]] for kind in rows))


def _add_types(network: Network, design: Netlist) -> dict[str, str]:
    """Gives the network's name for each. Two designs may mean different cells by one name."""
    names = {}
    for kind, gates in design.types.items():
        is_free = network.types.get(kind, gates) == gates
        names[kind] = kind if is_free else f"{kind} of the reference"
        network.types[names[kind]] = gates
    return names


def _run_cells(
    design: Netlist, network: Network, kinds: Mapping[str, str], known: list[int]
) -> None:
    constants = {network.zero: _ZERO, network.one: _ONE}
    for kind, pins in design.cells:
        wires = [known[pin] for pin in pins]
        pattern = tuple([constants.get(wire) or wires.index(wire) for wire in wires])
        folded = _folded(design.types[kind], pattern)
        first = network.add(kinds[kind], *wires) if None in folded else 0
        wires += [network.one, network.zero]
        known += [first + n if pin is None else wires[pin] for n, pin in enumerate(folded)]


@cache
def _folded(gates: tuple[Gate, ...], pins: tuple[int, ...]) -> list[int | None]:
    """For each output: the pin that it copies, _ZERO, _ONE or None."""
    found = [_fold(gate, pins) for gate in gates]
    return [
        pins[0] if pin is None and (gate,) == PRIMITIVES["mux"] and pins[0] == pins[1] else pin
        for gate, pin in zip(gates, found, strict=True)
    ]


def _fold(gate: Gate, pins: Sequence[int]) -> int | None:
    if not isinstance(gate, tuple):
        return pins[gate] if isinstance(gate, int) else _ONE if gate == "t" else _ZERO
    x = _fold(gate[1], pins)
    if gate[0] == "not":
        return _ONE if x == _ZERO else _ZERO if x == _ONE else None
    y = _fold(gate[2], pins)
    neutral, dominant = (_ONE, _ZERO) if gate[0] == "and" else (_ZERO, _ONE)
    if neutral in (x, y):
        return y if x == neutral else x
    if gate[0] == "xor":
        return _ZERO if x == y == _ONE else None
    return dominant if dominant in (x, y) else x if x == y else None


def _cone_of_influence(
    whole: Network, goal: WordEquation, inputs: Iterable[tuple[InputWord, range]], data: set[int]
) -> tuple[Obligation[WordEquation], dict[int, int]]:
    """With the new number of each wire that is kept.

    The inputs that the goal names come last, with the `data` that its reference reads.
    """
    named = {wire for word in goal.words.values() for wire in word.values()}
    used, cells = cells_under(whole, named)
    kept: list[tuple[InputWord, list[int]]] = []
    for word, wires in inputs:
        if bits := {w: at for w, at in zip(wires, word.positions, strict=True) if w in used}:
            kept.append((word._replace(positions=tuple(bits.values())), list(bits)))
    kept.sort(key=lambda pair: not (named.isdisjoint(pair[1]) and data.isdisjoint(pair[1])))
    network = network_over([word for word, _ in kept])
    numbers = dict(zip((wire for _, bits in kept for wire in bits), itertools.count()))
    copy_cells(whole, cells, network, numbers)
    words = {n: {at: numbers[wire] for at, wire in word.items()} for n, word in goal.words.items()}
    smaller = goal._replace(words=words)
    obligation = Obligation(network, smaller, [word for word, _ in kept])
    return obligation, {wire: numbers[wire] for wire in used}
