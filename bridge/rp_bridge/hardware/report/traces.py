"""From a case of an obligation to the inputs in each cycle, and on to the outputs."""

from collections.abc import Iterator, Sequence

from rp_bridge.hardware.design.claims import Claim
from rp_bridge.hardware.design.netlist import Netlist
from rp_bridge.hardware.network.network import Network
from rp_bridge.hardware.network.obligation import Obligation, WordEquation
from rp_bridge.hardware.network.simulation import Case, Simulation
from rp_bridge.hardware.network.trials import Trials
from rp_bridge.hardware.network.unrolling import designs_of, joint_frame, port_value
from rp_bridge.hardware.report.diagnosis import Trace


def trace_of(
    design: Netlist, claim: Claim, obligation: Obligation[WordEquation], case: Case
) -> Trace:
    """It has the inputs and the registers of `joint_frame`."""
    [(actual, expected)] = Trials(obligation, [case]).sides(obligation.goal)
    stimulus = stimulus_of(joint_frame(design, claim), claim, obligation, case)
    return Trace(*stimulus, expected, actual)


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


def _inputs(design: Netlist, claim: Claim, trace: Trace) -> dict[tuple[str, int], int]:
    """The trace of one half of a handshake may lack the reference, or the last cycles."""
    names = [port for port, _ in joint_frame(design, claim).inputs]
    rows = zip(claim.cycles, trace.cycles, strict=False)
    given = {(p, cycle): x for cycle, row in rows for p, x in zip(names, row, strict=False)}
    return {(p, cycle): port_value(claim, p, cycle, given) for cycle in claim.cycles for p in names}


def own_trace(design: Netlist, claim: Claim, trace: Trace, kind: str = "output") -> Trace:
    """That of the design alone, or of the reference."""
    netlist, inputs = designs_of(design, claim)[kind], _inputs(design, claim, trace)
    cycles = [[inputs[p, c] % (1 << width) for p, width in netlist.inputs] for c in claim.cycles]
    start = trace.start >> len(design.registers) * (kind != "output")
    return Trace(cycles, start % (1 << len(netlist.registers)), trace.expected, trace.actual)


def replay(design: Netlist, trace: Trace) -> Iterator[list[int]]:
    """The values of the design's wires in each cycle."""
    network, contents = Network(design), trace.start
    for inputs in trace.cycles:
        values = Simulation.of_cases(network, [[*inputs, contents]]).values
        contents = sum(values[wire] << n for n, (_, wire) in enumerate(design.registers))
        yield values


def _word(values: Sequence[int], wires: Sequence[int]) -> int:
    return sum(values[wire] << n for n, wire in enumerate(wires))


def operand_values(design: Netlist, claim: Claim, trace: Trace) -> list[int]:
    """0 for an operand that the claim does not read."""
    found = {(p, cycle, "input"): x for (p, cycle), x in _inputs(design, claim, trace).items()}
    for kind, netlist in designs_of(design, claim).items():
        last = max((operand.cycle or 0 for operand, _ in claim.read(kind)), default=claim.first)
        runs = replay(netlist, own_trace(design, claim, trace, kind))
        for cycle, values in zip(range(claim.first, last + 1), runs, strict=False):
            found |= {
                (p, cycle, kind): _word(values, wires) for p, wires in netlist.outputs.items()
            }
    return [found.get((port, cycle or 0, kind), 0) for port, cycle, kind in claim.operands]
