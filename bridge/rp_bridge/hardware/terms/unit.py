"""The front end for OUTPUT-AT, which acl2_books/lib/unit/front-end.lisp checks."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from typing import Any, NamedTuple

from rp_bridge.hardware.design.claims import Claim
from rp_bridge.hardware.design.limits import MAX_LATENCY
from rp_bridge.hardware.design.netlist import Netlist
from rp_bridge.hardware.design.operands import Operand
from rp_bridge.hardware.design.settings import Fixed, Held
from rp_bridge.hardware.design.specification import kind_of, value
from rp_bridge.hardware.network.obligation import Obligation, WordEquation, sides_of
from rp_bridge.hardware.network.simulation import Case
from rp_bridge.hardware.network.unrolling import Unrolling, joint_frame, unroll
from rp_bridge.hardware.proof.writer import ProofWriter, cells_constant, keyword
from rp_bridge.hardware.report.counterexample import Refuted, cycle_lines, float_lines, simplified
from rp_bridge.hardware.report.diagnosis import Trace
from rp_bridge.hardware.report.traces import trace_of
from rp_bridge.hardware.steps import CircuitProof
from rp_bridge.hardware.terms.netlists import read_clocked_netlist
from rp_bridge.hardware.terms.proving import FLOAT_FORMS, find_proof, suits_the_design
from rp_bridge.hardware.terms.reader import ClaimReader, DesignPort
from rp_bridge.hardware.terms.statement import (
    ClaimUnfolder,
    Statement,
    cited,
    known_terms,
    list_term,
)
from rp_bridge.hardware.terms.syntax import Unreadable, constant_value, function_name, subterms
from rp_engine.meta import Dotted, Prover, Step, Term


def prove_about_unit(conclusion: Term, _output: Term, prover: Prover) -> Step:
    for normalises in FLOAT_FORMS:
        reader = _UnitReader(conclusion, prover, normalises)
        statement = Statement(reader, conclusion, known_terms(prover))
        claim = reader.claim(statement)
        unrolling = unroll(reader.design, claim)
        goal = unrolling.obligation.goal._replace(stated=statement.claim)
        if suits_the_design(reader, obligation := replace(unrolling.obligation, goal=goal)):
            break
    unrolling = unrolling._replace(obligation=obligation)
    prover.say(f"unrolled the design into {len(obligation.network.cells):,} cells")
    refute = partial(_refute, reader, statement, claim, obligation)
    proof = find_proof(obligation, prover, refute, unrolling.origins)
    arguments = checker_arguments(reader.design, claim, unrolling, proof, statement.writer)
    bindings = {name: prover.constant(each) for name, each in arguments.items()}
    own, reference = reader.runs
    check = prover.call("rpb::unit-proof-p", own.design, reference.design, *bindings.values())
    given = [prover.evaluate(check, prover.constant(True))]
    bindings |= {"design": own.design, "stimulus": own.stimulus, "start": own.start}
    bindings |= {"reference": reference.design, "reference-start": reference.start}
    values = list_term(prover, list(reader.ports))
    implication = statement.implication(values)
    proved = cited(prover, "unit-claim-holds", bindings, match=implication, given=given)
    return statement.conclude(proved, ClaimUnfolder(prover, values))


def _constants(terms: list[Term], *types: type) -> list[Any] | None:
    values = list(map(constant_value, terms))
    return values if tuple(map(type, values)) == types else None


class _Run(NamedTuple):
    """The arguments of OUTPUT-AT, but for the port and its cycle."""

    design: Term
    stimulus: Term
    start: Term
    first: Term

    @classmethod
    def of(cls, output: Term) -> "_Run":
        design, _, stimulus, start, first, _ = output.arguments
        return cls(design, stimulus, start, first)


class _UnitReader(ClaimReader):
    """Of two runs, the design's is the one from START, or else any. The other is a reference."""

    def __init__(self, conclusion: Term, prover: Prover, normalises: bool) -> None:
        super().__init__(prover, normalises)
        calls = (term for term in subterms(conclusion) if function_name(term) == "OUTPUT-AT")
        runs = list(dict.fromkeys(map(_Run.of, calls)))
        runs.sort(key=lambda run: not run.start.variable or run.start.variable.name != "START")
        if len(runs) > 2 or len({(run.stimulus, run.first) for run in runs}) > 1:
            raise Unreadable("it may have two runs at most, with one stimulus and one first cycle")
        self.stimulus, self._first = runs[0].stimulus, constant_value(runs[0].first)
        if type(self._first) is not int or not all(run.design.is_constant for run in runs):
            raise Unreadable("OUTPUT-AT needs a constant design, and constant cycles")
        self._kinds = dict(zip(runs, ("output", "reference"), strict=False))
        self._designs = {k: read_clocked_netlist(r.design.value) for r, k in self._kinds.items()}
        self.design, nil = self._designs["output"], prover.constant(None)
        self.runs = [*runs, _Run(nil, nil, nil, nil)][:2]
        self._inputs = dict(joint_frame(self.design, self._bare_claim()).inputs)
        self._operands: list[Operand] = []
        self.ports: dict[Term, DesignPort] = {}

    def _bare_claim(self) -> Claim:
        return Claim(0, 0, 1, [], self._first, 0, [], reference=self._designs.get("reference"))

    def port(self, term: Term) -> DesignPort | None:
        if function_name(term) in ("INPUT-AT", "OUTPUT-AT") and term not in self.ports:
            operand, width = self._operand(term)
            if not 0 <= (operand.cycle or 0) - self._first <= 2 * MAX_LATENCY:
                raise Unreadable("a port is read before the first cycle, or too long after it")
            self.ports[term] = DesignPort(len(self._operands), operand.port, width)
            self._operands.append(operand)
        return self.ports.get(term)

    def _operand(self, term: Term) -> tuple[Operand, int]:
        """With the port's width."""
        arguments = term.arguments
        if found := _constants([arguments[1], arguments[-1]], str, int):
            port, cycle = found
            if function_name(term) == "INPUT-AT":
                if arguments[0] == self.stimulus and port in self._inputs:
                    return Operand(port, cycle), self._inputs[port]
            elif (kind := self._kinds.get(_Run.of(term))) and port in self._designs[kind].outputs:
                return Operand(port, cycle, kind), len(self._designs[kind].outputs[port])
        raise Unreadable("a LOGHEAD or a LOGEXT is not of a port, in one run of one design")

    def claim(self, statement: Statement) -> Claim:
        claim = self._bare_claim()
        claim.operands, claim.condition = self._operands, statement.condition
        claim.last = max(operand.cycle or 0 for operand in self._operands)
        claim.hypotheses = [h for h in map(self._hypothesis, self.prover.assumptions()) if h]
        outputs = [number for number, each in enumerate(self._operands) if each.kind == "output"]
        claim.left, claim.right, claim.width = sides_of(statement.claim, outputs)
        claim.is_modular = kind_of(statement.claim) == "="
        return claim

    def _hypothesis(self, term: Term) -> Fixed | Held | None:
        name, arguments = function_name(term), term.arguments
        if arguments[:1] != [self.stimulus]:
            return None
        if name == "INPUT-IS-FN" and (values := _constants(arguments[1:], str, *[int] * 5)):
            fixed = Fixed(*values)
            fits = 0 <= fixed.low <= fixed.low + fixed.width <= self._inputs.get(fixed.port, -1)
            return fixed if fits else None
        if name == "INPUT-HOLDS-FN" and (values := _constants(arguments[1:], str, int, int)):
            return Held(*values) if values[1] >= self._first else None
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
        lines = cycle_lines(reader.design, claim, trace, matter)
        raise Refuted(lines + float_lines(reader.floats, obligation.goal, ports), trace)


def _run(reader: _UnitReader, claim: Claim, trace: Trace) -> list[int] | None:
    """The operands' values, unless the stimulus breaks a hypothesis."""
    frame, prover = joint_frame(reader.design, claim), reader.prover

    def evaluate(function: str, *arguments: object) -> Any:
        terms = [a if isinstance(a, Term) else prover.constant(a) for a in arguments]
        return prover.evaluate(prover.call(f"rpb::{function}", *terms)).right.value

    stimulus = [
        [
            port,
            *(Dotted([c], row[number]) for c, row in zip(claim.cycles, trace.cycles, strict=True)),
        ]
        for number, (port, _) in enumerate(frame.inputs)
    ]
    if not evaluate("assumptions-hold-p", _assumptions_constant(claim), stimulus):
        return None
    bits = [trace.start >> number & 1 for number in range(len(frame.registers))]
    starts = bits[: len(reader.design.registers)], bits[len(reader.design.registers) :]
    run = *(each.design for each in reader.runs), stimulus, *starts, claim.first
    return list(evaluate("operand-values", _operands_constant(reader.design, claim), *run))


def _assumptions_constant(claim: Claim) -> list[Any]:
    return [[keyword("is" if isinstance(h, Fixed) else "holds"), *h] for h in claim.hypotheses]


def _operands_constant(design: Netlist, claim: Claim) -> list[Any]:
    """Only a claim that was not read from a term has operands without a cycle, and reads none."""
    widths = dict(joint_frame(design, claim).inputs)
    return [
        [keyword(kind), port, cycle or 0, *([widths[port]] if kind == "input" else [])]
        for port, cycle, kind in claim.operands
    ]


def checker_arguments(
    design: Netlist, claim: Claim, unrolling: Unrolling, proof: CircuitProof, writer: ProofWriter
) -> dict[str, Any]:
    """Those after the designs, by name and in order."""
    obligation = unrolling.obligation
    leaves = [
        position if word.cycle is None else [word.name, word.cycle, position]
        for word in obligation.inputs
        for position in word.positions
    ]
    return {
        "first": claim.first,
        "assumptions": _assumptions_constant(claim),
        "operands": _operands_constant(design, claim),
        "condition": writer.expression(obligation.goal.condition),
        "claim": writer.expression(obligation.goal.claim),
        "leaves": leaves,
        "core": cells_constant(obligation.network),
        "hints": unrolling.hints,
        "reference-hints": unrolling.reference_hints,
        "steps": writer.steps(proof),
    }
