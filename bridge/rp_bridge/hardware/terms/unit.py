"""The meta function that acl2_books/lib/unit.lisp registers."""

from collections.abc import Sequence
from functools import partial
from typing import Any

from rp_bridge.errors import BridgeError
from rp_bridge.hardware.design.claims import Claim, Fixed
from rp_bridge.hardware.design.netlist import Netlist
from rp_bridge.hardware.network.obligation import Obligation, WordEquation
from rp_bridge.hardware.network.simulation import Case
from rp_bridge.hardware.network.unrolling import Unrolling, unroll
from rp_bridge.hardware.proof.word_level import WordProof
from rp_bridge.hardware.proof.writer import (
    cells_constant,
    keyword,
    tree_constant,
    word_proof_constant,
)
from rp_bridge.hardware.report.counterexample import Refuted, cycle_lines, simplified, trace_of
from rp_bridge.hardware.report.diagnosis import Trace
from rp_bridge.hardware.terms.proving import find_proof
from rp_bridge.hardware.terms.reader import Unreadable
from rp_bridge.hardware.terms.unit_claim import ClaimReader
from rp_bridge.system.memory import no_cycle_collection
from rp_engine.meta import Dotted, Prover, Step, Term


def unit(call: Term, prover: Prover) -> Step | None:
    """Proves a call of LOW-BITS-EQUAL."""
    with no_cycle_collection():
        try:
            reader = ClaimReader(call, prover.assumptions())
            unrolling = unroll(reader.design, reader.claim)
        except (Unreadable, BridgeError) as reason:
            prover.say(f"cannot read the claim: {reason}.")
            return None
        claim, obligation = reader.claim, unrolling.obligation
        prover.say(f"unrolled the design into {len(obligation.network.cells):,} cells")
        refute = partial(_refute, reader, obligation, prover)
        proof = find_proof(obligation, prover, refute, unrolling.origins)
        values = checker_arguments(reader.design, claim, unrolling, proof)
        bindings = {name: prover.constant(value) for name, value in values.items()}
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


def _refute(
    reader: ClaimReader, obligation: Obligation[WordEquation], prover: Prover, cases: Sequence[Case]
) -> None:
    """If ACL2's own run of the design confirms the first case."""
    case, matter = simplified(obligation, cases[0])
    trace = trace_of(reader.design, reader.claim, obligation, case)
    if _confirm(reader, trace, prover):
        raise Refuted(cycle_lines(reader.design, reader.claim, trace, matter), trace)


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


def assumptions_constant(claim: Claim) -> list[Any]:
    return [[keyword("is" if isinstance(h, Fixed) else "holds"), *h] for h in claim.hypotheses]


def sources_constant(design: Netlist, claim: Claim) -> list[Any]:
    widths = dict(design.inputs)
    return [
        [keyword("output"), port]
        if cycle is None
        else [keyword("input"), port, cycle, widths[port]]
        for port, cycle in claim.operands
    ]


def checker_arguments(
    design: Netlist, claim: Claim, unrolling: Unrolling, proof: WordProof
) -> dict[str, Any]:
    """Those after the design, by name and in order."""
    leaves = [
        position if word.cycle is None else [word.name, word.cycle, position]
        for word in unrolling.obligation.inputs
        for position in word.positions
    ]
    cells = cells_constant(unrolling.obligation.network)
    return {
        "first": claim.first,
        "last": claim.last,
        "assumptions": assumptions_constant(claim),
        "sources": sources_constant(design, claim),
        "expression": tree_constant(proof.spec),
        "width": claim.width,
        "proof": [leaves, cells, unrolling.hints, word_proof_constant(proof)],
    }
