"""The meta function that acl2_books/lib/multiplier/top.lisp registers."""

from collections.abc import Sequence
from functools import partial

from rp_bridge.hardware.design.netlist import Netlist
from rp_bridge.hardware.design.specification import SLICES, Specification
from rp_bridge.hardware.network.obligation import output_obligation
from rp_bridge.hardware.network.simulation import Case
from rp_bridge.hardware.proof.writer import algebraic_proof_constants, tree_constant
from rp_bridge.hardware.report.counterexample import Refuted, value_lines
from rp_bridge.hardware.report.diagnosis import Trace
from rp_bridge.hardware.terms.netlists import read_netlist
from rp_bridge.hardware.terms.proving import find_proof
from rp_bridge.hardware.terms.reader import (
    OPERATORS,
    SLICERS,
    ArithmeticReader,
    Unreadable,
    constant_value,
    described,
    function_name,
    slice_of,
    without_low_bits,
)
from rp_bridge.system.memory import no_cycle_collection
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
            form, value = _unwrapped(call, len(netlist.output))
            spec = ArithmeticReader(_Inputs(call.arguments[1], netlist, prover).operand).read(value)
        except Unreadable as reason:
            prover.say(f"cannot read the netlist's specification: {reason}.")
            return None
        bindings = {"spec": prover.constant(tree_constant(spec))}
        obligation = output_obligation(netlist, spec)
        refute = partial(_refute, netlist, constant, bindings["spec"], prover)
        proof, wires = find_proof(obligation, prover, refute), len(obligation.network)
        del obligation
        for name, part in algebraic_proof_constants(proof, wires).items():
            bindings[name] = prover.constant(part)
    check = prover.call("rpb::argument-proves-p", constant, *bindings.values())
    checked = prover.evaluate(check, prover.constant(True))
    lemma = f"rpb::argued-{function_name(call)}-{form}"
    step = prover.cite(lemma, bindings, match=call, given=[checked])
    if step is None:
        raise GiveUp(
            f"The netlist meets the specification modulo 2^{len(netlist.output)}, but the value "
            "may not fit the output. Put LOGHEAD or LOGEXT around the specification."
        )
    return step


def _unwrapped(call: Term, width: int) -> tuple[str, Term]:
    """How the value is cut to the output's width, and what is cut."""
    value = call.arguments[2]
    name, wrapper = function_name(value), "LOGEXT" if "SIGNED" in function_name(call) else "LOGHEAD"
    if name == wrapper and constant_value(value.arguments[0]) == width:
        return wrapper.lower(), value.arguments[1]
    if (name, wrapper) == ("MOD", "LOGHEAD") and constant_value(value.arguments[1]) == 1 << width:
        return "mod", value.arguments[0]
    return "exact", value


class _Inputs:
    def __init__(self, inputs: Term, netlist: Netlist, prover: Prover) -> None:
        self._terms: list[Term] = []
        while function_name(inputs) == "CONS" and len(self._terms) < len(netlist.inputs):
            first, inputs = inputs.arguments
            self._terms.append(first)
        self._ports = netlist.inputs
        self._prover = prover

    def operand(self, term: Term) -> Specification | None:
        name = "" if term in self._terms else function_name(term)
        if OPERATORS.get(name) in ("+", "*", "-"):
            return None
        whole = term.arguments[1] if name in SLICERS else term
        whole, low = (whole, 0) if whole in self._terms else without_low_bits(whole)
        if whole not in self._terms:
            raise Unreadable(
                f"{described(whole)} is not one of the netlist's inputs, or a slice of one"
            )
        port, prover = self._terms.index(whole), self._prover
        port_name, bits = self._ports[port]
        if name in SLICERS:
            return slice_of(term, port, low, port_name, bits)
        for kind in SLICES:  # An input that stands alone must be known to fit its port.
            fits = prover.call(f"{kind}-byte-p", prover.constant(bits - low), term)
            if low < bits and constant_value(prover.rewrite(fits, iff=True).right):
                return kind, port, low, bits - low
        raise Unreadable(
            f"the input for {port_name} needs LOGHEAD or LOGEXT, "
            f"or to be known as an UNSIGNED-BYTE-P or a SIGNED-BYTE-P of {bits} bits"
        )


def _refute(
    netlist: Netlist, constant: Term, spec: Term, prover: Prover, cases: Sequence[Case]
) -> None:
    inputs = prover.constant(case := list(cases[0]))
    expected, actual = (
        prover.evaluate(prover.call(*call, inputs)).right.value % (1 << len(netlist.output))
        for call in (("rpb::specification-value", spec), ("rpb::netlist-output", constant))
    )
    if actual != expected:
        trace = Trace([case], 0, expected, actual)
        named = [(name, value) for (name, _), value in zip(netlist.inputs, case, strict=True)]
        raise Refuted(value_lines(named, trace), trace)
