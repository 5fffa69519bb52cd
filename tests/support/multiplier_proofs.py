"""Proofs about netlists in a session that has lib/multiplier: whole, and in their two halves."""

from rp_bridge.hardware import budgets
from rp_bridge.hardware import prove as schedule
from rp_bridge.hardware.design.book import DesignBook
from rp_bridge.hardware.design.book_text import netlist_text
from rp_bridge.hardware.design.specification import SLICES, Operation, parts
from rp_bridge.hardware.network.network import Network
from rp_bridge.hardware.network.obligation import Obligation, PolynomialEquation, netlist_obligation
from rp_bridge.hardware.network.trials import Trials
from rp_bridge.hardware.passes.algebra.reduction import Reduction
from rp_bridge.hardware.passes.words.blasting import Blaster
from rp_bridge.hardware.proof.writer import ProofWriter, argument_constant
from rp_bridge.hardware.search import Search
from tests.support.forms import lisp_text


def prove(acl2, netlist, spec, options=""):
    with acl2.undoing():
        acl2.require(f"(defconst *m-netlist* {netlist_text(netlist)})")
        return acl2.submit(DesignBook("m", netlist, spec, hint_options=options).theorem())


def output_obligation(netlist, spec):
    """That the output is the specification, whose ports are the inputs."""
    moved = {}
    for part in parts(spec):
        items = (
            (part[1] + 1, *part[2:]) if part[0] in SLICES else (moved.get(x, x) for x in part[1:])
        )
        moved[part] = Operation(part[0], *items)
    width = len(netlist.output)
    claim = Operation("=", ("unsigned", 0, 0, width), ("head", moved.get(spec, spec), width))
    return netlist_obligation(netlist, claim)


def search_alone(obligation, search=None):
    """With no simulation to refute it first."""

    def stop(cases):
        raise schedule.Unconfirmed("the solver has a counterexample")

    provers = [each for each in schedule.SCHEDULE if not each.only_refutes]
    return schedule.prove(obligation, search or Search(), stop, provers)


def proof_for(netlist, spec, terms=1):
    """By the algebra alone, with that share of the budget for substitution."""
    obligation, search = output_obligation(netlist, spec), Search()
    search.shares[budgets.SUBSTITUTED_TERMS] = terms
    with search.running("algebra"):
        value = Blaster(obligation, search).polynomial(obligation.goal.right, 1, expanded=True)
        goal = PolynomialEquation(netlist.output, value.expand)
        return Reduction(Obligation(Network(netlist), goal), search).finish()


def fails_in_simulation(netlist, spec, cases=()):
    obligation = output_obligation(netlist, spec)
    return bool(Trials(obligation, cases).failing(obligation.goal))


def accepts(acl2, netlist, spec, proof, inverted=None):
    """Runs ACL2's checker of one algebraic proof alone. It numbers complements after the wires."""
    wires, complements = len(Network(netlist)), proof.complemented_wires()
    proof = proof.over_wires(range(wires), range(wires, wires + len(complements)))
    values = ProofWriter().expression(spec), inverted or complements, argument_constant(proof)
    arguments = " ".join(f"'{lisp_text(value)}" for value in values)
    return bool(acl2.evaluate(f"(rpb::argument-proves-p {netlist_text(netlist)} {arguments})"))
