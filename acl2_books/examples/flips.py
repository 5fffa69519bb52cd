"""The Python meta function of meta-functions.lisp."""

from rp_engine.meta import Prover, Step, Term


def cancel_flips(term: Term, prover: Prover) -> Step | None:
    return prover.cite("three-flips", match=term)
