"""Unrolls a clocked netlist into a core, folding as acl2_books/lib/unit/unrolling.lisp does."""

import itertools
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cache

from rp_bridge.errors import BridgeError
from rp_bridge.units.core import Core, LeafWord
from rp_bridge.verilog.claims import Claim, Fixed, Held
from rp_bridge.verilog.limits import MAX_UNROLLED_CELLS
from rp_bridge.verilog.netlist import PRIMITIVES, ClockedNetlist, Gate
from rp_bridge.verilog.specification import slices

# In the pattern of a cell's pins, any other number is the first pin with the same wire.
_ZERO, _ONE = -1, -2


@dataclass
class Unrolling:
    core: Core
    words: dict[int, dict[int, int]]
    """For each of the claim's operands, the core's wire for each position that the claim reads."""
    hints: list[list[list[int]]]
    """For each cycle, pairs of a wire of the design and the core's wire for it."""

    def origins(self, wires: Sequence[int]) -> list[int]:
        """The design's wires for those of the core, where they have any."""
        first = {new: old for cycle in reversed(self.hints) for old, new in reversed(cycle)}
        return [first[wire] for wire in wires if wire in first]


def register_words(design: ClockedNetlist) -> Iterator[LeafWord]:
    def variable(number: int) -> str:
        return re.sub(r"\[-?\d+\]$", "", design.registers[number][0])

    for name, numbers in itertools.groupby(range(len(design.registers)), variable):
        yield LeafWord(name, None, tuple(numbers))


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


def unroll(design: ClockedNetlist, claim: Claim) -> Unrolling:
    size = (len(design.logic.cells) + design.logic.input_bits) * len(claim.cycles)
    if size > MAX_UNROLLED_CELLS:
        raise BridgeError(
            f"{len(claim.cycles):,} cycles of the design have over {MAX_UNROLLED_CELLS:,} cells"
        )
    leaves = list(register_words(design))
    for cycle, (port, width) in itertools.product(claim.cycles, design.inputs):
        leaves.append(LeafWord(port, cycle, tuple(range(width))))
    whole = Core(leaves)
    whole.netlist.types |= design.logic.types
    ends = itertools.accumulate(len(leaf.positions) for leaf in leaves)
    wires = {
        leaf[:2]: range(end - len(leaf.positions), end)
        for leaf, end in zip(leaves, ends, strict=True)
    }

    def input_word(port: str, cycle: int) -> list[int]:
        fixed = fixed_bits(claim, port, cycle)
        free = wires[port, held_since(claim, port, cycle)]
        return [whole.zero + fixed[n] if n in fixed else wire for n, wire in enumerate(free)]

    contents, cycles = list(range(len(design.registers))), []
    for cycle in claim.cycles:
        known = [wire for port, _ in design.inputs for wire in input_word(port, cycle)] + contents
        _run_cells(design, whole, known)
        contents = [known[wire] for _, wire in design.registers]
        cycles.append(known)
    words: dict[int, dict[int, int]] = {}
    for _, number, low, width in slices(claim.left) + slices(claim.right):
        port, when = claim.operands[number]
        word = [known[w] for w in design.outputs[port]] if when is None else input_word(port, when)
        words.setdefault(number, {}).update((n, word[n]) for n in range(low, low + width))
    return _pruned(whole, words, cycles, design.logic.input_bits)


def _run_cells(design: ClockedNetlist, core: Core, known: list[int]) -> None:
    constants = {core.zero: _ZERO, core.one: _ONE}
    types = design.logic.types
    for kind, pins in design.logic.cells:
        wires = [known[pin] for pin in pins]
        pattern = tuple([constants.get(wire) or wires.index(wire) for wire in wires])
        folded = _folded(types[kind], pattern)
        first = core.add(kind, *wires) if None in folded else 0
        wires += [core.one, core.zero]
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


def _pruned(
    whole: Core, words: dict[int, dict[int, int]], cycles: list[list[int]], first_driven: int
) -> Unrolling:
    """Keeps what the words depend on. The leaves that the claim names come last."""
    named = {wire for word in words.values() for wire in word.values()}
    used, cells = whole.cone(named)
    kept: list[tuple[LeafWord, list[int]]] = []
    start = 0
    for leaf in whole.leaves:
        places = [n for n in range(len(leaf.positions)) if start + n in used]
        if places:
            positions = tuple(leaf.positions[n] for n in places)
            kept.append((leaf._replace(positions=positions), [start + n for n in places]))
        start += len(leaf.positions)
    kept.sort(key=lambda pair: not named.isdisjoint(pair[1]))
    core = Core([leaf for leaf, _ in kept])
    numbers = dict(zip((wire for _, wires in kept for wire in wires), itertools.count()))
    whole.copy_cells(cells, core, numbers)
    hints = [
        [[w, numbers[known[w]]] for w in range(first_driven, len(known)) if known[w] in used]
        for known in cycles
    ]
    words = {n: {place: numbers[wire] for place, wire in w.items()} for n, w in words.items()}
    return Unrolling(core, words, hints)
