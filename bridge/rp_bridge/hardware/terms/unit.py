"""The front end for OUTPUT-AT, which acl2_books/lib/unit/front-end.lisp checks."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from typing import Any

from rp_bridge.hardware.design.claims import Claim, Fixed, Held, Operand
from rp_bridge.hardware.design.limits import MAX_LATENCY
from rp_bridge.hardware.design.netlist import Netlist
from rp_bridge.hardware.design.specification import kind_of, value
from rp_bridge.hardware.network.obligation import Obligation, WordEquation, sides_of
from rp_bridge.hardware.network.simulation import Case
from rp_bridge.hardware.network.unrolling import Unrolling, unroll
from rp_bridge.hardware.proof.writer import ProofWriter, cells_constant, keyword
from rp_bridge.hardware.report.counterexample import Refuted, cycle_lines, simplified, trace_of
from rp_bridge.hardware.report.diagnosis import Trace
from rp_bridge.hardware.steps import CircuitProof
from rp_bridge.hardware.terms.netlists import read_clocked_netlist
from rp_bridge.hardware.terms.proving import find_proof
from rp_bridge.hardware.terms.reader import ClaimReader, DesignPort
from rp_bridge.hardware.terms.statement import (
    ClaimUnfolder,
    Statement,
    cited,
    known_terms,
    list_term,
)
from rp_bridge.hardware.terms.syntax import Unreadable, constant_value, function_name
from rp_engine.meta import Dotted, Prover, Step, Term


def prove_about_unit(conclusion: Term, output: Term, prover: Prover) -> Step:
    reader = _UnitReader(output, prover)
    statement = Statement(reader, conclusion, known_terms(prover))
    claim = reader.claim(statement)
    unrolling = unroll(reader.design, claim)
    goal = unrolling.obligation.goal._replace(stated=statement.claim)
    unrolling = unrolling._replace(
        obligation=(obligation := replace(unrolling.obligation, goal=goal))
    )
    prover.say(f"unrolled the design into {len(obligation.network.cells):,} cells")
    refute = partial(_refute, reader, statement, claim, obligation)
    proof = find_proof(obligation, prover, refute, unrolling.origins)
    arguments = checker_arguments(reader.design, claim, unrolling, proof, statement.writer)
    bindings = {name: prover.constant(each) for name, each in arguments.items()}
    check = prover.call("rpb::unit-proof-p", reader.constant, *bindings.values())
    given = [prover.evaluate(check, prover.constant(True))]
    bindings |= {"design": reader.constant, "stimulus": reader.stimulus, "start": reader.start}
    values = list_term(prover, list(reader.ports))
    implication = statement.implication(values)
    proved = cited(prover, "unit-claim-holds", bindings, match=implication, given=given)
    return statement.conclude(proved, ClaimUnfolder(prover, values))


def _constants(terms: list[Term], *types: type) -> list[Any] | None:
    values = list(map(constant_value, terms))
    return values if tuple(map(type, values)) == types else None


class _UnitReader(ClaimReader):
    def __init__(self, output: Term, prover: Prover) -> None:
        super().__init__(prover)
        self._output = output
        self.constant, _, self.stimulus, self.start, *cycles = output.arguments
        span = _constants(cycles, int, int)
        if not (self.constant.is_constant and span and 0 <= span[1] - span[0] <= MAX_LATENCY + 1):
            raise Unreadable(
                "OUTPUT-AT needs a constant design, and a short run of constant cycles"
            )
        self._cycles = range(span[0], span[1] + 1)
        self.design = read_clocked_netlist(self.constant.value)
        self._inputs = dict(self.design.inputs)
        self._operands: list[Operand] = []
        self.ports: dict[Term, DesignPort] = {}

    def port(self, term: Term) -> DesignPort | None:
        if function_name(term) in ("INPUT-AT", "OUTPUT-AT") and term not in self.ports:
            operand, width = self._operand(term)
            self.ports[term] = DesignPort(len(self._operands), operand.port, width)
            self._operands.append(operand)
        return self.ports.get(term)

    def _operand(self, term: Term) -> tuple[Operand, int]:
        """With the port's width."""
        arguments, outputs, run = term.arguments, self.design.outputs, self._output.arguments
        if function_name(term) == "INPUT-AT":
            found = _constants(arguments[1:], str, int) if arguments[0] == self.stimulus else None
            if found and found[0] in self._inputs and found[1] in self._cycles:
                return Operand(*found), self._inputs[found[0]]
        elif (found := _constants(arguments[1:2], str)) and found[0] in outputs:
            if (arguments[0], arguments[2:]) == (run[0], run[2:]):
                return Operand(found[0], None), len(outputs[found[0]])
        raise Unreadable("a LOGHEAD or a LOGEXT is not of a port, in one run of one design")

    def claim(self, statement: Statement) -> Claim:
        outputs = [number for number, each in enumerate(self._operands) if each.cycle is None]
        hypotheses = [found for found in map(self._hypothesis, self.prover.assumptions()) if found]
        run = self._operands, self._cycles[0], self._cycles[-1], hypotheses
        is_equation = kind_of(statement.claim) == "="
        left, right, width = sides_of(statement.claim, outputs)
        return Claim(left, right, width, *run, statement.condition, is_equation)

    def _hypothesis(self, term: Term) -> Fixed | Held | None:
        name, arguments = function_name(term), term.arguments
        if arguments[:1] != [self.stimulus]:
            return None
        if name == "INPUT-IS-FN" and (values := _constants(arguments[1:], str, *[int] * 5)):
            fixed = Fixed(*values)
            fits = 0 <= fixed.low <= fixed.low + fixed.width <= self._inputs.get(fixed.port, -1)
            return fixed if fits else None
        if name == "INPUT-HOLDS-FN" and (values := _constants(arguments[1:], str, int, int)):
            return Held(*values) if values[1] in self._cycles else None
        return None


def _refute(
    reader: _UnitReader,
    statement: Statement,
    claim: Claim,
    obligation: Obligation[WordEquation],
    cases: Sequence[Case],
) -> None:
    """If ACL2's own run of the design confirms the first case."""
    case, matter = simplified(obligation, cases[0])
    trace = trace_of(reader.design, claim, obligation, case)
    if (ports := _run(reader, claim, trace)) and statement.is_refuted_by(ports):
        trace.actual, trace.expected = (value(x, ports) % (1 << claim.width) for x in claim.sides)
        raise Refuted(cycle_lines(reader.design, claim, trace, matter), trace)


def _run(reader: _UnitReader, claim: Claim, trace: Trace) -> list[int] | None:
    """The operands' values, unless the stimulus breaks a hypothesis."""
    design, prover = reader.design, reader.prover

    def evaluate(function: str, *arguments: object) -> Any:
        terms = [a if isinstance(a, Term) else prover.constant(a) for a in arguments]
        return prover.evaluate(prover.call(f"rpb::{function}", *terms)).right.value

    stimulus = [
        [
            port,
            *(Dotted([c], row[number]) for c, row in zip(claim.cycles, trace.cycles, strict=True)),
        ]
        for number, (port, _) in enumerate(design.inputs)
    ]
    if not evaluate("assumptions-hold-p", _assumptions_constant(claim), stimulus):
        return None
    start = [trace.start >> number & 1 for number in range(len(design.registers))]
    run = reader.constant, stimulus, start, claim.first, claim.last
    return list(evaluate("source-values", _sources_constant(design, claim), *run))


def _assumptions_constant(claim: Claim) -> list[Any]:
    return [[keyword("is" if isinstance(h, Fixed) else "holds"), *h] for h in claim.hypotheses]


def _sources_constant(design: Netlist, claim: Claim) -> list[Any]:
    widths = dict(design.inputs)
    return [
        [keyword("output"), port]
        if cycle is None
        else [keyword("input"), port, cycle, widths[port]]
        for port, cycle in claim.operands
    ]


def checker_arguments(
    design: Netlist, claim: Claim, unrolling: Unrolling, proof: CircuitProof, writer: ProofWriter
) -> dict[str, Any]:
    """Those after the design, by name and in order."""
    obligation = unrolling.obligation
    leaves = [
        position if word.cycle is None else [word.name, word.cycle, position]
        for word in obligation.inputs
        for position in word.positions
    ]
    return {
        "first": claim.first,
        "last": claim.last,
        "assumptions": _assumptions_constant(claim),
        "sources": _sources_constant(design, claim),
        "condition": writer.expression(obligation.goal.condition),
        "claim": writer.expression(obligation.goal.claim),
        "leaves": leaves,
        "core": cells_constant(obligation.network),
        "hints": unrolling.hints,
        "steps": writer.steps(proof),
    }
