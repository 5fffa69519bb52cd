"""The front end for NETLIST-OUTPUT, which acl2_books/lib/multiplier/front-end.lisp checks."""

from collections.abc import Sequence
from functools import partial

from rp_bridge.hardware.design.netlist import Netlist
from rp_bridge.hardware.design.specification import value
from rp_bridge.hardware.network.network import Network
from rp_bridge.hardware.network.obligation import WordEquation, netlist_obligation
from rp_bridge.hardware.network.simulation import Case
from rp_bridge.hardware.proof.writer import cells_constant
from rp_bridge.hardware.report.counterexample import Refuted, float_lines, value_lines
from rp_bridge.hardware.report.diagnosis import Trace
from rp_bridge.hardware.steps import CircuitProof
from rp_bridge.hardware.terms.netlists import read_netlist
from rp_bridge.hardware.terms.proving import FLOAT_FORMS, find_proof, suits_the_design
from rp_bridge.hardware.terms.reader import ClaimReader, DesignPort, TermReading
from rp_bridge.hardware.terms.statement import ClaimUnfolder, Statement, cited, known_terms
from rp_bridge.hardware.terms.syntax import Unreadable, function_name
from rp_engine.meta import Prover, Step, Term

_FITS = ("rpb::loghead-of-an-unsigned-byte", "rpb::logext-of-a-signed-byte")


def prove_about_netlist(conclusion: Term, output: Term, prover: Prover) -> Step | None:
    constant, inputs = output.arguments
    if not constant.is_constant:
        return None
    prover.say("loaded the netlist into ACL2 and the engine")
    netlist = read_netlist(constant.value)
    for normalises in FLOAT_FORMS:
        reader = _NetlistReader(output, netlist, prover, normalises)
        widened = reader.with_known_width(conclusion)
        statement = Statement(reader, widened.right if widened else conclusion, known_terms(prover))
        obligation = netlist_obligation(netlist, statement.claim, statement.condition)
        if suits_the_design(reader, obligation):
            break
    refute = partial(_refute, netlist, obligation.goal, statement, constant, reader)
    proof = find_proof(obligation, prover, refute)
    step = checked_claim(statement, output, netlist, obligation.network, proof)
    return prover.chain(widened, step) if widened else step


def checked_claim(
    statement: Statement, output: Term, netlist: Netlist, network: Network, proof: CircuitProof
) -> Step:
    """From the conclusion to T. `output` is the call of NETLIST-OUTPUT."""
    prover, (constant, inputs) = statement.prover, output.arguments
    bindings = {
        "condition": statement.constant(statement.condition),
        "claim": statement.constant(statement.claim),
        "more": prover.constant(cells_constant(network, len(netlist.cells))),
        "steps": prover.constant(statement.writer.steps(proof)),
    }
    check = prover.call("rpb::netlist-proof-p", constant, *bindings.values())
    given = [prover.evaluate(check, prover.constant(True))]
    values = prover.call("cons", output, inputs)
    implication = statement.implication(values)
    proved = cited(prover, "netlist-claim-holds", bindings, match=implication, given=given)
    return statement.conclude(proved, ClaimUnfolder(prover, values))


class _NetlistReader(ClaimReader):
    def __init__(self, output: Term, netlist: Netlist, prover: Prover, normalises: bool) -> None:
        super().__init__(prover, normalises)
        constant, inputs = output.arguments
        self._ports = {output: DesignPort(0, "the output", len(netlist.output))}
        for number, (name, width) in enumerate(netlist.inputs, 1):
            if function_name(inputs) == "CONS":
                first, inputs = inputs.arguments
                self._ports.setdefault(first, DesignPort(number, name, width))
        call = prover.call("rpb::output-width", constant)
        self._width = prover.evaluate(call, prover.constant(len(netlist.output)))

    def with_known_width(self, equation: Term) -> Step | None:
        """SIGNED-OUTPUT-IS opens to a LOGEXT whose count is a call."""
        side = equation.arguments[0] if function_name(equation) == "EQUAL" else equation
        if side.arguments[:1] != [self._width.left]:
            return None
        congruence = self.prover.congruence
        return congruence(equation, [congruence(side, [self._width, None]), None])

    def port(self, term: Term) -> DesignPort | None:
        return self._ports.get(term)

    def uncut(self, term: Term, port: DesignPort, low: int) -> TermReading:
        prover = self.prover
        if (port.number, low) == (0, 0):
            run = dict(zip(("netlist", "inputs"), term.arguments, strict=True))
            fits = cited(prover, "netlist-output-fits", run)
            known = prover.reverse(prover.congruence(fits.left, [self._width, None]))
            return self.as_slice(prover.chain(known, fits))
        for lemma in _FITS if low < port.width else ():
            if step := prover.cite(lemma, {"width": prover.constant(port.width - low), "x": term}):
                return self.as_slice(step)
        raise Unreadable(
            f"the input for {port.name} needs LOGHEAD or LOGEXT, "
            f"or to be known as an UNSIGNED-BYTE-P or a SIGNED-BYTE-P of {port.width} bits"
        )


def _refute(
    netlist: Netlist,
    goal: WordEquation,
    statement: Statement,
    constant: Term,
    reader: ClaimReader,
    cases: Sequence[Case],
) -> None:
    case, prover = list(cases[0]), reader.prover
    run = prover.call("rpb::netlist-output", constant, prover.constant(case))
    ports = [prover.evaluate(run).right.value, *case]
    if statement.is_refuted_by(ports):
        expected, actual = (
            value(side, ports) % (1 << goal.width) for side in (goal.right, goal.left)
        )
        trace = Trace([case], 0, expected, actual)
        named = [(name, value) for (name, _), value in zip(netlist.inputs, case, strict=True)]
        raise Refuted(value_lines(named, trace) + float_lines(reader.floats, goal, ports), trace)
