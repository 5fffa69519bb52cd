"""The meta functions that acl2_books/lib/multiplier/top.lisp registers."""

from rp_bridge.errors import BridgeError
from rp_bridge.hardware.terms.multiplier import prove_about_netlist
from rp_bridge.hardware.terms.statement import cited
from rp_bridge.hardware.terms.syntax import Unreadable, function_name, subterms
from rp_bridge.hardware.terms.unit import prove_about_unit
from rp_bridge.system.memory import no_cycle_collection
from rp_engine.meta import Prover, Step, Term

_FRONT_ENDS = {"NETLIST-OUTPUT": prove_about_netlist, "OUTPUT-AT": prove_about_unit}
_OPENERS = {
    "HOLDS": "holds-itself",
    "OUTPUT-IS": "output-equations",
    "SIGNED-OUTPUT-IS": "output-equations",
}


def circuit(call: Term, prover: Prover) -> Step | None:
    """Proves a claim about a netlist or a clocked design."""
    try:
        return _proved(call, prover)
    except (Unreadable, BridgeError) as reason:
        prover.say(f"cannot read the claim: {reason}.")
        return None


def circuit_as_written(call: Term, prover: Prover) -> Step | None:
    """The same before any rewriting, which may yet open a function that cannot be read."""
    try:
        return _proved(call, prover)
    except (Unreadable, BridgeError):
        return None


def _proved(call: Term, prover: Prover) -> Step | None:
    opener = _OPENERS.get(function_name(call))
    opening = cited(prover, opener, match=call) if opener else None
    conclusion = opening.right if opening else call
    outputs = (term for term in subterms(conclusion) if function_name(term) in _FRONT_ENDS)
    if (output := next(outputs, None)) is None:
        if function_name(call) == "HOLDS":  # It may be about SV.
            return None
        raise Unreadable("it has no call of OUTPUT-AT")
    with no_cycle_collection():
        step = _FRONT_ENDS[function_name(output)](conclusion, output, prover)
    return prover.chain(opening, step) if opening and step else step
