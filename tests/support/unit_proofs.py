"""Proofs about clocked designs in a session that has lib/unit: whole, and in their two halves."""

import shlex

from rp_bridge.hardware.design.book import UnitBook
from rp_bridge.hardware.design.book_text import clocked_netlist_text
from rp_bridge.hardware.design.claims import ClaimOptions
from rp_bridge.hardware.network.unrolling import unroll
from rp_bridge.hardware.proof.writer import ProofWriter
from rp_bridge.hardware.terms.unit import checker_arguments
from tests.support.forms import lisp_text
from tests.support.multiplier_designs import translate
from tests.support.multiplier_proofs import search_alone


def read_claim(path, arguments):
    tokens = shlex.split(arguments)
    given = {}
    for option, value in zip(tokens[::2], tokens[1::2], strict=True):
        given.setdefault(option[2:], []).append(value)
    [top], [spec], [latency] = (
        given.pop("top"),
        given.pop("spec", [None]),
        given.pop("latency", [0]),
    )
    found = translate([path], top, ClaimOptions("c", spec, int(latency), **given)).translation
    return found.netlist, found.claims[0]


def prove(acl2, design, claim):
    with acl2.undoing():
        acl2.require(f"(defconst *m-design* {clocked_netlist_text(design)})")
        return acl2.submit(UnitBook("m", design, {"": claim}).theorem())


def proof_of(design, claim):
    unrolling = unroll(design, claim)
    found = search_alone(unrolling.obligation)
    return checker_arguments(design, claim, unrolling, found, ProofWriter())


def checker_call(design, arguments):
    quoted = " ".join(f"'{lisp_text(value)}" for value in arguments.values())
    return f"(rpb::unit-proof-p {clocked_netlist_text(design)} {quoted})"


def accepts(acl2, design, arguments):
    """Runs ACL2's checker alone."""
    return bool(acl2.evaluate(checker_call(design, arguments)))
