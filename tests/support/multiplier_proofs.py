"""Proofs about netlists in a session that has lib/multiplier: whole, and in their two halves."""

from rp_bridge.hardware import budgets
from rp_bridge.hardware import prove as schedule
from rp_bridge.hardware.design.book import DesignBook
from rp_bridge.hardware.design.book_text import netlist_text
from rp_bridge.hardware.network.network import Network
from rp_bridge.hardware.network.obligation import output_obligation
from rp_bridge.hardware.network.trials import Trials
from rp_bridge.hardware.proof.writer import algebraic_proof_constants, tree_constant
from rp_bridge.hardware.search import Search
from tests.support.forms import lisp_text


def prove(acl2, netlist, spec, options=""):
    with acl2.undoing():
        acl2.require(f"(defconst *m-netlist* {netlist_text(netlist)})")
        return acl2.submit(DesignBook("m", netlist, spec, hint_options=options).theorem())


def search_alone(obligation, search=None):
    """With no simulation to refute it first."""
    provers = [each for each in schedule.SCHEDULE if not each.only_refutes]
    return schedule.prove(obligation, search or Search(), None, provers)


def proof_for(netlist, spec, terms=1):
    """With that share of the budget for substitution."""
    search = Search()
    search.shares[budgets.SUBSTITUTED_TERMS] = terms
    return search_alone(output_obligation(netlist, spec), search)


def fails_in_simulation(netlist, spec, cases=()):
    obligation = output_obligation(netlist, spec)
    return bool(Trials(obligation, cases).failing(obligation.goal))


def accepts(acl2, netlist, spec, proof, inverted=None):
    """Runs ACL2's checker alone."""
    constants = algebraic_proof_constants(proof, len(Network(netlist)))
    values = tree_constant(spec), inverted or constants["inverted"], constants["argument"]
    arguments = " ".join(f"'{lisp_text(value)}" for value in values)
    return bool(acl2.evaluate(f"(rpb::argument-proves-p {netlist_text(netlist)} {arguments})"))
