"""The meta function that acl2_books/lib/sv/reading.lisp registers."""

from functools import partial
from typing import Any

from rp_bridge.hardware.prove import Unconfirmed
from rp_bridge.hardware.report.counterexample import Refuted
from rp_bridge.hardware.search import Stopped
from rp_bridge.hardware.terms.reader import Unreadable, constant_value, function_name
from rp_bridge.hardware.terms.sv.claim import RunClaim
from rp_bridge.hardware.terms.sv.counterexample import refute
from rp_bridge.hardware.terms.sv.formulas import run_in
from rp_bridge.hardware.terms.sv.obligations import RunObligations
from rp_bridge.system.memory import no_cycle_collection
from rp_engine.meta import GiveUp, Prover, Step, Term


def sv_equation(equation: Term, prover: Prover) -> Step | None:
    """Proves a call of EQUAL in which one side has the outputs of a design."""
    left, right = equation.arguments
    if turned := not run_in(left):
        left, right = right, left
    if not (run := run_in(left)):
        return None
    if function_name(right) == "IF":
        return prover.cite("rpb::equal-to-a-choice", match=equation)
    try:
        with no_cycle_collection():
            claim = RunClaim(left, right, run, prover)
            refuter = partial(refute, claim, (left, right), prover)
            proof = prover.constant(RunObligations(claim, prover, refuter).proof())
        return _cited(equation, claim, proof, turned, prover)
    except Refuted as found:  # Before there was an obligation.
        raise GiveUp(str(found)) from None
    except Unconfirmed:
        obstacle = (
            "the equation fails on inputs that the hypotheses may rule out, "
            "but only those that bound an input or fix its bits are used"
        )
    except (Unreadable, Stopped) as reason:
        obstacle = str(reason)
    # Another strategy may yet open a definition, or split a hypothesis into cases.
    prover.say(f"cannot prove the equation about the design as it stands: {obstacle}.")
    return None


def _cited(equation: Term, claim: RunClaim, proof: Term, turned: bool, prover: Prover) -> Step:
    values, nothing = prover.constant(None), prover.constant(None)
    for term in reversed(claim.reader.inputs):
        values = prover.call("cons", term, values)

    def folded(formula: Any, outputs: Term, term: Term) -> Step:
        """From the term to the value of its formula."""
        opened = prover.rewrite(
            prover.call("rpb::formula-value", prover.constant(formula), values, outputs)
        )
        if opened.right != term:
            raise Unreadable("the rules in force rewrite one of its parts in two ways")
        return prover.reverse(opened)

    steps: list[Step | None] = [None] * len(claim.opened.arguments)
    steps[1] = folded(claim.alist, nothing, claim.opened.arguments[1])
    run = prover.congruence(claim.opened, steps)
    run = prover.chain(claim.opening, run) if claim.opening else run
    left, right = map(prover.constant, claim.sides)
    bindings = claim.arguments() | {"left": left, "right": right, "proof": proof}
    check = prover.call(f"{claim.checker}-proves-p", *bindings.values())
    given = [prover.evaluate(check, prover.constant(True)), _as_fact(run, prover), *claim.facts]
    formulas = claim.sides[::-1] if turned else claim.sides
    sides = map(folded, formulas, [claim.run] * 2, equation.arguments)
    step = prover.congruence(equation, list(sides))
    proved = prover.cite(f"{claim.checker}-claim-is-true", bindings, match=step.right, given=given)
    if proved is None or not constant_value(proved.right):
        raise Unreadable("the rules in force do not give back its hypotheses")
    return prover.chain(step, proved)


def _as_fact(step: Step, prover: Prover) -> Step:
    """That the call of EQUAL on the step's sides is true."""
    same = prover.congruence(prover.call("equal", step.left, step.right), [step, None])
    itself = prover.cite("rpb::equal-to-itself", match=same.right)
    assert itself
    return prover.chain(same, itself)
