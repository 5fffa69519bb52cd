"""The meta function that acl2_books/lib/multiplier/top.lisp registers."""

from collections.abc import Sequence

from rp_bridge.multiplier.circuit import Circuit, no_cycle_collection
from rp_bridge.multiplier.constants import argument_constant, read_netlist, tree_constant
from rp_bridge.multiplier.diagnosis import bits_in_doubt, find_counterexample
from rp_bridge.multiplier.equation import Unreadable, read_equation
from rp_bridge.multiplier.failure import NoWitness
from rp_bridge.multiplier.rare_faults import suspect_cases
from rp_bridge.multiplier.search import find_witness
from rp_bridge.multiplier.trace import Trace, record_stop
from rp_bridge.multiplier.witness import Witness
from rp_bridge.verilog.specification import Specification
from rp_engine.meta import GiveUp, Prover, Step, Term


def multiplier(call: Term, prover: Prover) -> Step | None:
    """Replaces the netlist's output by its specification, in a call of OUTPUT-IS."""
    constant = call.arguments[0]
    if not constant.is_constant:
        return None
    prover.say("loaded the netlist into ACL2 and the engine")
    with no_cycle_collection():
        netlist = read_netlist(constant.value)
        try:
            lemma, spec = read_equation(call, netlist, prover)
        except Unreadable as reason:
            prover.say(f"cannot read the netlist's specification: {reason}.")
            return None
        witness = _witness(Circuit(netlist), spec, constant, prover)
        bindings = {
            "spec": prover.constant(tree_constant(spec)),
            "inverted": prover.constant(witness.inverted),
            "argument": prover.constant(argument_constant(witness)),
        }
    prover.say(f"found a witness of {len(witness):,} steps")
    check = prover.call("rpb::argument-proves-p", constant, *bindings.values())
    checked = prover.evaluate(check, prover.constant(True))
    step = prover.cite(lemma, bindings, match=call, given=[checked])
    if step is None:
        raise GiveUp(
            f"The netlist meets the specification modulo 2^{len(netlist.output)}, but the value "
            "may not fit the output. Put LOGHEAD or LOGEXT around the specification."
        )
    return step


def _witness(circuit: Circuit, spec: Specification, constant: Term, prover: Prover) -> Witness:
    _refute(circuit, spec, (), constant, prover)
    try:
        return find_witness(circuit, spec, len(circuit.netlist.output))
    except NoWitness as failure:
        reason, wires, doubts = str(failure), failure.wires, failure.doubts
    for cases in suspect_cases(circuit, doubts):
        _refute(circuit, spec, cases, constant, prover)
    record_stop(wires)
    raise GiveUp(
        "No counterexample was found, but no proof either:\n"
        f"{reason}.\n{bits_in_doubt(circuit, spec)}"
    )


def _refute(
    circuit: Circuit,
    spec: Specification,
    cases: Sequence[Sequence[int]],
    constant: Term,
    prover: Prover,
) -> None:
    """Fails the proof if simulation finds a counterexample, with the values that ACL2 computes."""
    found = find_counterexample(circuit, spec, cases)
    if found is None:
        return
    inputs = prover.constant(found.inputs)
    value = prover.call("rpb::specification-value", prover.constant(tree_constant(spec)), inputs)
    found.expected = prover.evaluate(value).right.value % (1 << len(circuit.netlist.output))
    found.actual = prover.evaluate(prover.call("rpb::netlist-output", constant, inputs)).right.value
    if found.actual != found.expected:
        Trace([found.inputs], 0, found.expected, found.actual).record()
        lines = found.lines(circuit.netlist.inputs)
        raise GiveUp("\n".join(["Counterexample, confirmed in ACL2:", *lines]))
