"""Refuses a claim that no input meets, or that an X or a latch can reach."""

import itertools
from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import replace
from typing import TypeAlias

from rp_bridge.errors import BridgeError
from rp_bridge.hardware import budgets
from rp_bridge.hardware.design.claims import Claim
from rp_bridge.hardware.design.expressions import truth
from rp_bridge.hardware.design.netlist import (
    REFERENCE_UNKNOWN_PORT,
    UNKNOWN_PORT,
    X_FLAG_PREFIX,
    Netlist,
)
from rp_bridge.hardware.design.specification import (
    SLICES,
    Operation,
    Specification,
)
from rp_bridge.hardware.network.handshakes import spelt_out
from rp_bridge.hardware.network.network import Network
from rp_bridge.hardware.network.obligation import Obligation, WordEquation
from rp_bridge.hardware.network.trials import Trials
from rp_bridge.hardware.network.unrolling import designs_of, unroll
from rp_bridge.hardware.passes.assumptions import ready_to_simulate, with_examples
from rp_bridge.hardware.passes.words.uses import both, either, uses
from rp_bridge.hardware.report.traces import own_trace, replay, trace_of
from rp_bridge.hardware.search import Search, Stopped
from rp_bridge.hardware.steps import Clauses

Explanation: TypeAlias = Callable[[int, Sequence[Collection[int]] | None], str]
"""The cause of a bit of the unknown port, from the wires that are 1 in each cycle up to it."""


def satisfiable(design: Netlist, claim: Claim) -> Obligation[WordEquation]:
    """Its obligation. The solver's examples are not believed until they have been simulated."""
    try:
        obligation = ready_to_simulate(unroll(design, claim).obligation, Search())
        if claim.condition != 1 and not any(Trials(obligation, most=1).meet_condition):
            raise Stopped("no input was found that meets the assumptions")
    except Stopped as stop:
        raise BridgeError(f"{stop}, so a proof would say nothing") from None
    return obligation


def refusal(design: Netlist, claim: Claim, explanations: Mapping[str, Explanation]) -> str | None:
    """The theorem lets unknown bits be anything, so this only explains why there will be none.

    There is an explanation for the kind of operand "output", and for "reference".
    """
    arrives, claim = spelt_out(claim)
    flagged = {kind: _Flagged(netlist) for kind, netlist in designs_of(design, claim).items()}
    operands, leaks = list(claim.operands), dict[Operation, Specification]()
    used = uses(Operation("if", arrives, Operation("=", *claim.sides), 0))
    for part in (each for each in used if each[0] in SLICES):
        _, number, low, width = part
        operand = operands[number]
        if operand.kind in flagged and flagged[operand.kind].positions(operand.port, low, width):
            operands.append(operand._replace(port=X_FLAG_PREFIX + operand.port))
            flags = Operation("unsigned", len(operands) - 1, low, width)
            leaks[flags] = both(used[part], truth(flags))
    if not leaks:
        return None
    design, leaks_somewhere = flagged["output"].network, either(list(leaks.values()))
    claim = replace(claim, left=0, right=0, operands=operands)
    claim.condition = both(claim.condition, leaks_somewhere)
    claim.reference = claim.reference and flagged["reference"].network
    obligation = unroll(design, claim).obligation
    try:
        if (case := _case_of_the_condition(obligation)) is None:
            return None
    except Stopped:
        _, number, low, width = next(iter(leaks))
        port, _, kind = operands[number]
        [position, *_] = (
            flagged[kind].positions(port.removeprefix(X_FLAG_PREFIX), low, width).values()
        )
        cause = explanations[kind](position, None)
        return f"{cause} It could not be decided whether that reaches the output."
    trial = Trials(obligation, [case])
    flags = next(flags for flags, leak in leaks.items() if trial.values(leak, 1)[0])
    (port, cycle, kind), [bits] = operands[flags[1]], trial.values(flags, flags[3])
    place = flags[2] + (bits & -bits).bit_length() - 1
    trace = own_trace(design, claim, trace_of(design, claim, obligation, case), kind)
    cycles = itertools.islice(replay(flagged[kind].network, trace), (cycle or 0) - claim.first + 1)
    ones = [{wire for wire, bit in enumerate(values) if bit} for values in cycles]
    port = port.removeprefix(X_FLAG_PREFIX)
    cause = explanations[kind](flagged[kind].positions(port, place, 1)[place], ones)
    whose, when = "reference's " * (kind != "output"), f" in cycle {cycle}" * bool(claim.cycles[1:])
    return f"{cause} That can reach the {whose}output {port}{when}."


def _case_of_the_condition(obligation: Obligation[WordEquation]) -> Sequence[int] | None:
    """None if there is none. If that is not decided, it raises `Stopped`."""
    trials, search = Trials(obligation), Search()
    if not any(trials.meet_condition):
        with search.timed(budgets.SECONDS, len(obligation.network)), search.running("unknown bits"):
            if isinstance(found := with_examples(obligation, search), Clauses):
                return None
        trials = Trials(found, most=1)
    for case in itertools.compress(trials.cases, trials.meet_condition):
        return case
    raise Stopped("simulation does not confirm the solver's example")


class _Flagged:
    """A design with one more output for each that it has, which says where that one is unknown."""

    def __init__(self, netlist: Netlist) -> None:
        unknown = range(0)
        for number, (name, _) in enumerate(netlist.inputs):
            if name in (UNKNOWN_PORT, REFERENCE_UNKNOWN_PORT):
                unknown = netlist.port_wires(number)
        self.network = network = Network(replace(netlist, outputs=dict(netlist.outputs)))
        self._positions: dict[tuple[str, int], int] = {}
        for name, wires in netlist.outputs.items():
            flags = network.outputs[X_FLAG_PREFIX + name] = [network.zero] * len(wires)
            for place, wire in enumerate(wires):
                # The reader makes it a bit of the unknown port, or a choice of one.
                pins = network.pins[wire]
                source, flag = pins[1:] if len(pins) == 3 else (wire, network.one)
                if source in unknown:
                    flags[place], self._positions[name, place] = flag, source - unknown.start

    def positions(self, port: str, low: int, width: int) -> dict[int, int]:
        """In the unknown port, for each of those bits that may be unknown."""
        places = (n for n in range(low, low + width) if (port, n) in self._positions)
        return {place: self._positions[port, place] for place in places}
