"""Refuses a claim that no input meets, or whose left side an X or a latch can reach."""

from rp_bridge.errors import BridgeError
from rp_bridge.hardware import budgets
from rp_bridge.hardware.design.claims import Claim
from rp_bridge.hardware.design.netlist import UNKNOWN_PORT, Netlist
from rp_bridge.hardware.frontend.verilog.translator import Translator
from rp_bridge.hardware.network.obligation import Obligation, WordEquation
from rp_bridge.hardware.network.trials import Trials
from rp_bridge.hardware.network.unrolling import unroll
from rp_bridge.hardware.passes.assumptions import ready_to_simulate
from rp_bridge.hardware.report.counterexample import replay, trace_of
from rp_bridge.hardware.search import Search, Stopped


def satisfiable(design: Netlist, claim: Claim) -> Obligation[WordEquation]:
    """Its obligation. The solver's examples are not believed until they have been simulated."""
    try:
        obligation = ready_to_simulate(unroll(design, claim).obligation, Search())
        if claim.condition != 1 and not any(Trials(obligation, most=1).meet_condition):
            raise Stopped("no input was found that meets the assumptions")
    except Stopped as stop:
        raise BridgeError(f"{stop}, so a proof would say nothing") from None
    return obligation


def refusal(translator: Translator, claim: Claim) -> str | None:
    """The theorem lets unknown bits be anything, so this only explains why there will be none."""
    design = translator.translation.netlist
    obligation = satisfiable(design, claim)
    sources = [
        (number, place, word.cycle, position)
        for number, word in enumerate(obligation.inputs)
        if word.name == UNKNOWN_PORT and word.cycle is not None
        for place, position in enumerate(word.positions)
    ]
    if not sources:
        return None
    trials = Trials(obligation)
    before = trials.values(claim.left, claim.width)
    for number, place, cycle, position in sources[:: -(-len(sources) // budgets.X_SOURCES_TRIED)]:
        cases = [[*c[:number], c[number] ^ 1 << place, *c[number + 1 :]] for c in trials.cases]
        after = Trials(obligation, cases).values(claim.left, claim.width)
        for case in (c for c, old, new in zip(cases, before, after, strict=True) if old != new):
            cycles = list(replay(design, trace_of(design, claim, obligation, case)))
            ones = {wire for wire, bit in enumerate(cycles[cycle - claim.first]) if bit}
            cause = translator.unknown_cause(position, ones)
            return f"{cause} That can reach the output."
    if claim.condition != 1:  # It may rule the X out, which the proof would show.
        return None
    cause = translator.unknown_cause(sources[0][3], None)
    return f"{cause} It could not be decided whether that reaches the output."
