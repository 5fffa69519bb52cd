"""The meta function that acl2_books/lib/unit.lisp registers."""

from collections.abc import Sequence
from typing import Any

from rp_bridge.errors import BridgeError, first_few
from rp_bridge.multiplier.circuit import Circuit, no_cycle_collection
from rp_bridge.multiplier.constants import tree_constant
from rp_bridge.multiplier.equation import Unreadable
from rp_bridge.multiplier.failure import NoWitness
from rp_bridge.multiplier.rare_faults import suspect_cases
from rp_bridge.multiplier.trace import Trace, record_stop
from rp_bridge.units.constants import assumptions_constant, checker_arguments, sources_constant
from rp_bridge.units.counterexample import described, simplified, trace_of
from rp_bridge.units.derivation import Derivation
from rp_bridge.units.planner import derive_claim
from rp_bridge.units.reading import ClaimReader
from rp_bridge.units.trials import Trials
from rp_bridge.units.unrolling import Unrolling, unroll
from rp_engine.meta import Dotted, GiveUp, Prover, Step, Term


def unit(call: Term, prover: Prover) -> Step | None:
    """Proves a call of LOW-BITS-EQUAL."""
    with no_cycle_collection():
        try:
            reader = ClaimReader(call, prover.assumptions())
            unrolling = unroll(reader.design, reader.claim)
        except (Unreadable, BridgeError) as reason:
            prover.say(f"cannot read the claim: {reason}.")
            return None
        claim, core = reader.claim, unrolling.core
        prover.say(f"unrolled the design into {len(core.netlist.cells):,} cells")
        derivation = _derive(reader, unrolling, prover)
        values = checker_arguments(reader.design, claim, unrolling, derivation)
        bindings = {name: prover.constant(value) for name, value in values.items()}
    prover.say("found a proof")
    check = prover.call("rpb::unit-proves-p", reader.constant, *bindings.values())
    bindings |= {
        "design": reader.constant,
        "stimulus": reader.stimulus,
        "start": reader.start,
        "left": prover.constant(tree_constant(claim.left)),
        "right": prover.constant(tree_constant(claim.right)),
    }
    checked = prover.evaluate(check, prover.constant(True))
    return prover.cite("rpb::low-bits-are-equal", bindings, match=call, given=[checked])


def _derive(reader: ClaimReader, unrolling: Unrolling, prover: Prover) -> Derivation:
    trials = Trials(unrolling)
    _refute(reader, unrolling, trials.failing_case(reader.claim), prover)
    try:
        return derive_claim(reader.claim, unrolling, trials)
    except NoWitness as failure:
        reason, wires, doubts = str(failure), failure.wires, failure.doubts
    for cases in suspect_cases(Circuit(unrolling.core.netlist), doubts):
        _refute(reader, unrolling, Trials(unrolling, cases).failing_case(reader.claim), prover)
    record_stop(unrolling.origins(wires))
    lines = ["No counterexample was found, but no proof either:", f"{reason}."]
    others = [
        f"{leaf.name} at the start" if leaf.cycle is None else f"{leaf.name} in cycle {leaf.cycle}"
        for leaf in unrolling.core.leaves
        if leaf[:2] not in reader.claim.operands or leaf.cycle is None
    ]
    if others:
        named = ", ".join(first_few(others))
        lines.append(f"Apart from the operands, the output may depend on: {named}.")
    raise GiveUp("\n".join(lines))


def _refute(
    reader: ClaimReader, unrolling: Unrolling, case: Sequence[int] | None, prover: Prover
) -> None:
    """Fails the proof if ACL2's own run of the design confirms the case."""
    if case is None:
        return
    design, claim = reader.design, reader.claim
    case, matter = simplified(unrolling, claim, case)
    trace = trace_of(design, claim, unrolling, case)
    if _confirm(reader, trace, prover):
        trace.record()
        lines = described(design, claim, trace, matter)
        raise GiveUp("\n".join(["Counterexample, confirmed in ACL2:", *lines]))


def _confirm(reader: ClaimReader, trace: Trace, prover: Prover) -> bool:
    def evaluate(function: str, *arguments: object) -> Any:
        terms = [a if isinstance(a, Term) else prover.constant(a) for a in arguments]
        return prover.evaluate(prover.call(f"rpb::{function}", *terms)).right.value

    design, claim = reader.design, reader.claim
    stimulus = [
        [
            port,
            *(Dotted([c], row[number]) for c, row in zip(claim.cycles, trace.cycles, strict=True)),
        ]
        for number, (port, _) in enumerate(design.inputs)
    ]
    start = [trace.start >> number & 1 for number in range(len(design.registers))]
    run = reader.constant, stimulus, start, claim.first, claim.last
    values = evaluate("source-values", sources_constant(design, claim), *run)
    trace.actual, trace.expected = (
        evaluate("expression-value", tree_constant(side), values) % (1 << claim.width)
        for side in (claim.left, claim.right)
    )
    obeys = evaluate("assumptions-hold-p", assumptions_constant(claim), stimulus)
    return bool(obeys) and trace.actual != trace.expected
