"""From a case on which a core fails to the design's inputs in each cycle."""

from collections.abc import Iterator, Sequence

from rp_bridge.multiplier.circuit import Circuit
from rp_bridge.multiplier.diagnosis import bit_ranges
from rp_bridge.multiplier.trace import Trace
from rp_bridge.units.core import LeafWord
from rp_bridge.units.trials import Trials, influential
from rp_bridge.units.unrolling import Unrolling, fixed_bits, held_since
from rp_bridge.verilog.claims import Claim
from rp_bridge.verilog.clocking import UNKNOWN_PORT
from rp_bridge.verilog.netlist import ClockedNetlist


def simplified(
    unrolling: Unrolling, claim: Claim, case: Sequence[int]
) -> tuple[Sequence[int], list[LeafWord]]:
    """The case with 0 for what does not matter, and the leaf words that do."""
    leaves, matter = unrolling.core.leaves, influential(unrolling, claim, case)
    plain = [value * (leaf in matter) for leaf, value in zip(leaves, case, strict=True)]
    if Trials(unrolling, [plain]).failing_case(claim) is None:
        return case, leaves
    return plain, matter


def trace_of(
    design: ClockedNetlist, claim: Claim, unrolling: Unrolling, case: Sequence[int]
) -> Trace:
    free: dict[tuple[str, int | None], int] = {}
    for leaf, value in zip(unrolling.core.leaves, case, strict=True):
        bits = sum((value >> n & 1) << position for n, position in enumerate(leaf.positions))
        free[leaf[:2]] = free.get(leaf[:2], 0) | bits
    cycles = [
        [
            free.get((port, held_since(claim, port, cycle)), 0)
            | sum(bit << position for position, bit in fixed_bits(claim, port, cycle).items())
            for port, _ in design.inputs
        ]
        for cycle in claim.cycles
    ]
    start = sum(bits for (_, cycle), bits in free.items() if cycle is None)
    trials = Trials(unrolling, [case])
    [expected], [actual] = (trials.values(side, claim.width) for side in (claim.right, claim.left))
    return Trace(cycles, start, expected, actual)


def replay(design: ClockedNetlist, trace: Trace) -> Iterator[list[int]]:
    """The values of the design's wires in each cycle."""
    circuit, contents = Circuit(design.logic), trace.start
    for inputs in trace.cycles:
        values = circuit.run([[*inputs, contents]])
        contents = sum(values[wire] << n for n, (_, wire) in enumerate(design.registers))
        yield values


def described(
    design: ClockedNetlist, claim: Claim, trace: Trace, matter: Sequence[LeafWord]
) -> list[str]:
    """Leaves out inputs that nothing reads, such as the clock."""
    logic, lines = design.logic, []
    read = {pin for _, pins in logic.cells for pin in pins}
    read.update(*design.outputs.values(), (wire for _, wire in design.registers))
    named = {leaf.name for leaf in matter if leaf.cycle is not None}
    shown = [
        (number, port)
        for number, (port, _) in enumerate(design.inputs)
        if port in named or (port != UNKNOWN_PORT and not read.isdisjoint(logic.port_wires(number)))
    ]
    if state := [_register_text(design, w, trace.start) for w in matter if w.cycle is None]:
        lines.append(f"  at the start: {', '.join(state)}")
    for cycle, inputs in zip(claim.cycles, trace.cycles, strict=True):
        values = ", ".join(f"{port} = {inputs[number]:#x}" for number, port in shown)
        lines.append(f"  cycle {cycle}: {values}")
    lines += [f"  expected = {trace.expected:#x}", f"  actual   = {trace.actual:#x}"]
    return [*lines, f"The output differs in {bit_ranges(trace.expected ^ trace.actual)}."]


def _register_text(design: ClockedNetlist, word: LeafWord, start: int) -> str:
    """From the lowest bit that matters to the highest."""
    low, high = word.positions[0], word.positions[-1]
    name = design.registers[high][0]
    if low < high:
        name = f"{name[:-1]}:{design.registers[low][0].removeprefix(word.name)[1:]}"
    return f"{name} = {start >> low & (2 << high - low) - 1:#x}"
