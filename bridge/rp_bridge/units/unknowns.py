"""Refuses a claim whose left side an X or a latch can reach, with the place and the cause."""

from rp_bridge.units.counterexample import replay, trace_of
from rp_bridge.units.trials import Trials
from rp_bridge.units.unrolling import unroll
from rp_bridge.verilog.claims import Claim
from rp_bridge.verilog.clocking import UNKNOWN_PORT
from rp_bridge.verilog.netlist import ClockedNetlist
from rp_bridge.verilog.translation import Translator

_MAX_TRIED = 16


def refusal(translator: Translator, design: ClockedNetlist, claim: Claim) -> str | None:
    """The theorem lets unknown bits be anything, so this only explains why there will be none."""
    if UNKNOWN_PORT not in dict(design.inputs):
        return None
    unrolling = unroll(design, claim)
    suspects = [
        (number, place, leaf.cycle, position)
        for number, leaf in enumerate(unrolling.core.leaves)
        if leaf.name == UNKNOWN_PORT and leaf.cycle is not None
        for place, position in enumerate(leaf.positions)
    ]
    if not suspects:
        return None
    trials = Trials(unrolling)
    before = trials.values(claim.left, claim.width)
    for number, place, cycle, position in suspects[:: -(-len(suspects) // _MAX_TRIED)]:
        cases = [[*c[:number], c[number] ^ 1 << place, *c[number + 1 :]] for c in trials.cases]
        after = Trials(unrolling, cases).values(claim.left, claim.width)
        for case in (c for c, old, new in zip(cases, before, after, strict=True) if old != new):
            cycles = list(replay(design, trace_of(design, claim, unrolling, case)))
            ones = {wire for wire, bit in enumerate(cycles[cycle - claim.first]) if bit}
            cause = translator.unknown_cause(position, ones)
            return f"{cause} That can reach the output."
    cause = translator.unknown_cause(suspects[0][3], None)
    return f"{cause} It could not be decided whether that reaches the output."
