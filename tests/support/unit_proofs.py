"""Proofs about clocked designs in a session that has lib/unit: whole, and in their two halves."""

import shlex

from rp_bridge.commands.mult.reading import read
from rp_bridge.errors import BridgeError
from rp_bridge.hardware.design.book import UnitBook
from rp_bridge.hardware.design.book_text import clocked_netlist_text
from rp_bridge.hardware.design.claims import ClaimOptions, reference_source
from rp_bridge.hardware.frontend.sources import Sources
from rp_bridge.hardware.network.handshakes import spelt_out
from rp_bridge.hardware.network.unrolling import unroll
from rp_bridge.hardware.proof.writer import ProofWriter
from rp_bridge.hardware.terms.unit import checker_arguments
from tests.support.forms import lisp_text
from tests.support.multiplier_proofs import search_alone


def read_arguments(path, arguments):
    """The reading of `rp-bridge mult` with those arguments, for a claim with a name."""
    tokens = shlex.split(arguments)
    given = {}
    for option, value in zip(tokens[::2], tokens[1::2], strict=True):
        given.setdefault(option[2:].replace("-", "_"), []).append(value)

    def last(name, default=None):
        return given.pop(name, [default])[-1]

    parameters = dict(setting.split("=") for setting in given.pop("param", []))
    liberty = [path.parent / name for name in given.pop("liberty", [])]
    sources = Sources([path], top=last("top"), parameters=parameters, liberty=liberty)
    options = ClaimOptions(
        *("c", last("spec"), int(last("latency", 0))),
        when=last("when"),
        reference=reference_source(last("reference"), []),
        reference_latency=int(last("reference_latency", 0)),
        **{name: tuple(values) for name, values in given.items()},
    )
    return read(sources, [options], timeout=120)


def read_claim(path, arguments):
    reading = read_arguments(path, arguments)
    if reading.refusals[0]:
        raise BridgeError(reading.refusals[0])
    return reading.translation.netlist, reading.translation.claims[0]


def prove(acl2, design, claim):
    with acl2.undoing():
        acl2.require(f"(defconst *m-design* {clocked_netlist_text(design)})")
        if claim.reference:
            acl2.require(f"(defconst *m-reference* {clocked_netlist_text(claim.reference)})")
        return acl2.submit(UnitBook("m", design, {"": claim}).theorem())


def proof_of(design, claim):
    unrolling = unroll(design, claim)
    found = search_alone(unrolling.obligation)
    return checker_arguments(design, spelt_out(claim)[1], unrolling, found, ProofWriter())


def checker_call(design, arguments, reference=None):
    quoted = " ".join(f"'{lisp_text(value)}" for value in arguments.values())
    designs = (clocked_netlist_text(each) if each else "nil" for each in (design, reference))
    return f"(rpb::unit-proof-p {' '.join(designs)} {quoted})"


def accepts(acl2, design, arguments, reference=None):
    """Runs ACL2's checker alone."""
    return bool(acl2.evaluate(checker_call(design, arguments, reference)))
