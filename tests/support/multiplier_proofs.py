"""Proofs about netlists in a session that has lib/multiplier: whole, and in their two halves."""

from rp_bridge.multiplier.circuit import Circuit
from rp_bridge.multiplier.constants import argument_constant, tree_constant
from rp_bridge.multiplier.search import find_witness
from rp_bridge.verilog.book import DesignBook
from rp_bridge.verilog.book_text import netlist_text
from tests.support.forms import lisp_text


def prove(acl2, netlist, spec):
    with acl2.undoing():
        acl2.require(f"(defconst *m-netlist* {netlist_text(netlist)})")
        return acl2.submit(DesignBook("m", netlist, spec).theorem())


def witness_for(netlist, spec, effort=1):
    return find_witness(Circuit(netlist), spec, len(netlist.output), effort)


def accepts(acl2, netlist, spec, witness):
    """Runs ACL2's checker alone."""
    values = tree_constant(spec), witness.inverted, argument_constant(witness)
    arguments = " ".join(f"'{lisp_text(value)}" for value in values)
    return bool(acl2.evaluate(f"(rpb::argument-proves-p {netlist_text(netlist)} {arguments})"))
