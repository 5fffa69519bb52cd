"""What every front end does with its obligation: runs the passes, and fails in one way."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager

from rp_bridge.hardware.design.specification import Operation
from rp_bridge.hardware.network.obligation import Obligation, WordEquation
from rp_bridge.hardware.passes.words.factors import Sighting
from rp_bridge.hardware.prove import Refute, prove
from rp_bridge.hardware.report.advice import advise
from rp_bridge.hardware.report.counterexample import Refuted
from rp_bridge.hardware.report.diagnosis import Diagnosis
from rp_bridge.hardware.report.explanation import explain_stop
from rp_bridge.hardware.search import Search, Stopped
from rp_bridge.hardware.steps import CircuitProof
from rp_bridge.hardware.terms.reader import ClaimReader
from rp_engine.meta import GiveUp, Prover

FLOAT_FORMS = (True, False)
"""Whether significands are normalised. A front end reads its claim in the first form
that `suits_the_design`."""


def suits_the_design(reader: ClaimReader, obligation: Obligation[WordEquation]) -> bool:
    words = [word for word in reader.normalised if isinstance(word, Operation)]
    return not words or Sighting(obligation).computes(words)


def find_proof(
    obligation: Obligation[WordEquation],
    prover: Prover,
    refute: Refute,
    origins: Callable[[Sequence[int]], list[int]] = list,
    is_final: Callable[[Stopped], bool] = lambda _: True,
) -> CircuitProof:
    """Or else it fails the proof. A stop that is not final is left to the caller.

    `origins` gives the design's wires for the obligation's.
    """
    search = _search_of(prover)
    with _statistics(search, prover):
        try:
            proof = prove(obligation, search, refute)
            prover.say("found a proof")
            return proof
        except Refuted as found:
            failure = Diagnosis(str(found), found.trace, advise(obligation, search))
        except Stopped as stop:
            if not is_final(stop):
                raise
            failure = Diagnosis(explain_stop(stop, obligation, search), wires=origins(stop.wires))
    error = GiveUp(str(failure))
    error.details = failure.encoded()
    raise error


def searched_proof(
    obligation: Obligation[WordEquation], prover: Prover, refute: Refute
) -> CircuitProof:
    """For a claim with no design to report on."""
    with _statistics(search := _search_of(prover), prover):
        return prove(obligation, search, refute)


def _search_of(prover: Prover) -> Search:
    return Search(float(prover.effort), prover.say, prover.check_limits)


@contextmanager
def _statistics(search: Search, prover: Prover) -> Iterator[None]:
    try:
        yield
    finally:
        for record in search.records.values() if prover.verbose else ():
            prover.say(f"pass {record}")
