"""The meta function that acl2_books/lib/sv/reading.lisp registers."""

from rp_bridge.hardware.prove import Unconfirmed
from rp_bridge.hardware.report.counterexample import Refuted
from rp_bridge.hardware.search import Stopped
from rp_bridge.hardware.terms.statement import cited
from rp_bridge.hardware.terms.sv.counterexample import is_demanded
from rp_bridge.hardware.terms.sv.formulas import run_in
from rp_bridge.hardware.terms.sv.proof import RunProof
from rp_bridge.hardware.terms.syntax import Unreadable, function_name
from rp_bridge.system.memory import no_cycle_collection
from rp_engine.meta import GiveUp, Prover, Step, Term


def sv_claim(call: Term, prover: Prover) -> Step | None:
    """Decides a call of EQUAL, < or HOLDS that has the outputs of a design."""
    name = function_name(call)
    if not (run := next(filter(None, map(run_in, call.arguments)), None)):
        return None
    if call in (*prover.assumptions(), *prover.assumptions(False)):
        return None  # Or the proof of one claim would set out to prove its own hypotheses.
    if name == "EQUAL" and any(function_name(x) == "IF" and not run_in(x) for x in call.arguments):
        return prover.cite("rpb::equal-to-a-choice", match=call)
    opening = cited(prover, "holds-itself", match=call) if name == "HOLDS" else None
    try:
        with no_cycle_collection():
            step = RunProof(opening.right if opening else call, run, prover).step()
        return prover.chain(opening, step) if opening else step
    except Refuted as found:  # Before there was an obligation.
        raise GiveUp(str(found)) from None
    except Unconfirmed:
        if name == "<" and not is_demanded(prover.goal()):  # It is only the test of a choice.
            return None
        obstacle = "it fails on inputs that a hypothesis, which cannot be read, may rule out"
    except (Unreadable, Stopped) as reason:
        obstacle = str(reason)
    # Another strategy may yet open a definition, or split a hypothesis into cases.
    what = "equation" if name == "EQUAL" else "claim"
    prover.say(f"cannot prove the {what} about the design as it stands: {obstacle}.")
    return None
