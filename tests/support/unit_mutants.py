"""Ways to break a clocked design, and to see by simulation that its claim is then false."""

from dataclasses import replace

from rp_bridge.hardware.design import specification
from rp_bridge.hardware.network.handshakes import spelt_out
from rp_bridge.hardware.network.unrolling import joint_frame, port_value
from rp_bridge.hardware.report.diagnosis import Trace
from rp_bridge.hardware.report.traces import operand_values
from tests.support.multiplier_designs import mutant


def _operand(width, generator):
    """Often a short one, or most bits of a quotient would be 0."""
    return generator.getrandbits(generator.choice([width, generator.randint(1, width)]))


def fails_in_simulation(design, claim, generator):
    """Cycle by cycle, with no unrolling."""
    (arrives, claim), frame = spelt_out(claim), joint_frame(design, claim)
    for _ in range(20):
        free = {(p, c): _operand(w, generator) for c in claim.cycles for p, w in frame.inputs}
        rows = [
            [port_value(claim, port, c, free) for port, _ in frame.inputs] for c in claim.cycles
        ]
        trace = Trace(rows, generator.getrandbits(len(frame.registers)), 0, 0)
        operands = operand_values(design, claim, trace)
        parts = (claim.condition, arrives, *claim.sides)
        counts, comes, left, right = (specification.value(part, operands) for part in parts)
        if counts and (not comes or (left - right) % (1 << claim.width)):
            return True
    return False


def clocked_mutant(design, generator):
    """As for a plain netlist, with the registers' next values among the outputs."""
    if not design.registers:
        changed = mutant(replace(design, outputs={"": [0]}), generator)
        return replace(changed, outputs=design.outputs)
    logic = replace(design, outputs={"": [wire for _, wire in design.registers]})
    if generator.random() < 0.25:
        logic.output[generator.randrange(len(logic.output))] = generator.choice(logic.output)
    else:
        logic = mutant(logic, generator)
    names = [name for name, _ in design.registers]
    registers = list(zip(names, logic.output, strict=True))
    return replace(logic, registers=registers, outputs=design.outputs)
