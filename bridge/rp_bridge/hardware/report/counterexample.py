"""From a case in which an obligation fails to the design's inputs in each cycle, and its text."""

import itertools
from collections.abc import Iterator, Sequence

from rp_bridge.errors import first_few
from rp_bridge.hardware.design.claims import Claim
from rp_bridge.hardware.design.netlist import UNKNOWN_PORT, Netlist
from rp_bridge.hardware.design.specification import slices
from rp_bridge.hardware.network.network import Network
from rp_bridge.hardware.network.obligation import InputWord, Obligation, WordEquation
from rp_bridge.hardware.network.simulation import Case, Simulation
from rp_bridge.hardware.network.trials import Trials, influential
from rp_bridge.hardware.network.unrolling import port_value
from rp_bridge.hardware.report.diagnosis import Trace


class Refuted(Exception):
    """ACL2 has confirmed a counterexample."""

    def __init__(self, lines: Sequence[str], trace: Trace | None = None) -> None:
        super().__init__("\n".join(["Counterexample, confirmed in ACL2:", *lines]))
        self.trace = trace


def bit_ranges(mask: int) -> str:
    ranges = []
    for is_set, run in itertools.groupby(range(mask.bit_length()), lambda bit: mask >> bit & 1):
        low, *rest = run
        if is_set:
            ranges.append(f"{low} to {rest[-1]}" if rest else str(low))
    shown = ", ".join(first_few(ranges))
    return f"bits {shown}" if mask.bit_count() > 1 else f"bit {shown}"


def value_lines(named: Sequence[tuple[str, int]], trace: Trace) -> list[str]:
    """Those values, and then the two sides."""
    named = [*named, ("expected", trace.expected), ("actual", trace.actual)]
    width = max(len(name) for name, _ in named)
    lines = [f"  {name:{width}} = {value:#x}" for name, value in named]
    return [*lines, f"The output differs in {bit_ranges(trace.expected ^ trace.actual)}."]


def simplified(obligation: Obligation[WordEquation], case: Case) -> tuple[Case, list[InputWord]]:
    """The case with 0 for what does not matter, and the inputs that do."""
    network, goal = obligation.network, obligation.goal
    assumed, found = network.cone(goal.wires(goal.condition)), set(influential(obligation, case))
    matter = [
        word
        for number, word in enumerate(obligation.inputs)
        if word in found or not assumed.isdisjoint(network.port_wires(number))
    ]
    plain = [value * (word in matter) for word, value in zip(obligation.inputs, case, strict=True)]
    if Trials(obligation, [plain]).failing(obligation.goal):
        return plain, matter
    return case, list(obligation.inputs)


def trace_of(
    design: Netlist, claim: Claim, obligation: Obligation[WordEquation], case: Case
) -> Trace:
    [(actual, expected)] = Trials(obligation, [case]).sides(obligation.goal)
    return Trace(*stimulus_of(design, claim, obligation, case), expected, actual)


def stimulus_of(
    design: Netlist, claim: Claim, obligation: Obligation[WordEquation], case: Case
) -> tuple[list[list[int]], int]:
    """The inputs in each cycle, and the registers at the start."""
    free: dict[tuple[str, int | None], int] = {}
    for word, value in zip(obligation.inputs, case, strict=True):
        free[word[:2]] = free.get(word[:2], 0) | word.in_port(value)
    cycles = [
        [port_value(claim, p, cycle, free) for p, _ in design.inputs] for cycle in claim.cycles
    ]
    return cycles, sum(bits for (_, cycle), bits in free.items() if cycle is None)


def replay(design: Netlist, trace: Trace) -> Iterator[list[int]]:
    """The values of the design's wires in each cycle."""
    network, contents = Network(design), trace.start
    for inputs in trace.cycles:
        values = Simulation.of_cases(network, [[*inputs, contents]]).values
        contents = sum(values[wire] << n for n, (_, wire) in enumerate(design.registers))
        yield values


def cycle_lines(
    design: Netlist, claim: Claim, trace: Trace, matter: Sequence[InputWord]
) -> list[str]:
    """Leaves out inputs that nothing reads, such as the clock, and folds cycles that are alike."""
    read = {pin for _, pins in design.cells for pin in pins}
    read.update(*design.outputs.values(), (wire for _, wire in design.registers))
    named = {word.name for word in matter if word.cycle is not None}
    shown = [
        (number, port)
        for number, (port, _) in enumerate(design.inputs)
        if port in named or port != UNKNOWN_PORT and not read.isdisjoint(design.port_wires(number))
    ]
    state = [_register_text(design, word, trace.start) for word in matter if word.cycle is None]
    lines = [f"  at the start: {', '.join(state)}"] * bool(state)
    texts = [", ".join(f"{port} = {row[n]:#x}" for n, port in shown) for row in trace.cycles]
    for text, run in itertools.groupby(claim.cycles, lambda cycle: texts[cycle - claim.first]):
        first, *rest = run
        lines.append(
            f"  cycles {first} to {rest[-1]}: {text}" if rest else f"  cycle {first}: {text}"
        )
    if claim.is_modular:
        return lines + value_lines([], trace)
    *_, last = replay(design, trace)
    for _, number, low, width in slices(claim.left):
        port, cycle = claim.operands[number]
        if cycle is None:
            wires = design.outputs[port][low : low + width]
            name = port + f"[{low + width - 1}:{low}]" * (width < len(design.outputs[port]))
            lines.append(f"  output {name} = {sum(last[w] << n for n, w in enumerate(wires)):#x}")
    return [*lines, "The claim is false."]


def _register_text(design: Netlist, word: InputWord, start: int) -> str:
    """From the lowest bit that matters to the highest."""
    low, high = word.positions[0], word.positions[-1]
    name = design.registers[high][0]
    if low < high:
        name = f"{name[:-1]}:{design.registers[low][0].removeprefix(word.name)[1:]}"
    return f"{name} = {start >> low & (2 << high - low) - 1:#x}"
