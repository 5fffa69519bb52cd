"""Short ways to submit events in a test. Each requires one outcome, and no other will do.

`proves` and the three ways to fail return True, so `assert not proves(...)` can never pass.
"""

import os

from rp_bridge.acl2 import lisp
from rp_bridge.acl2.failure import FORGET_FAILURE, FailureKind, last_failure
from rp_bridge.acl2.session import Outcome


def words(response):
    return " ".join(response.output.split())


def theorem(formula, options=""):
    return f"(thm {formula} :hints ((rpb::rp-hint {options})))"


def proves(acl2, formula, options=""):
    return acl2.require(theorem(formula, options)).ok


def _attempt(acl2, forms):
    response = acl2.submit(FORGET_FAILURE + forms)
    assert response.outcome is Outcome.SOFT_ERROR, response.output
    return response, last_failure(acl2)


def remainder(acl2, forms):
    """The report on events in which rewriting ends, and leaves something other than T."""
    response, failed = _attempt(acl2, forms)
    assert failed and failed.kind is FailureKind.UNPROVED, response.output
    return " ".join(failed.report.split())


def obstacle(acl2, forms):
    """The report on events that a limit, an opener error or a meta function stops."""
    response, failed = _attempt(acl2, forms)
    assert failed and failed.kind is FailureKind.STOPPED, response.output
    return " ".join(failed.report.split())


def leaves_unproved(acl2, formula, options=""):
    return bool(remainder(acl2, theorem(formula, options)))


def stops_at(cause, acl2, formula, options=""):
    assert cause in obstacle(acl2, theorem(formula, options))
    return True


def fails_in_acl2(acl2, forms):
    """The engine, if it ran, did its part, and ACL2's own prover fails on what it was given."""
    response, failed = _attempt(acl2, forms)
    assert failed is None and "*** Key checkpoint" in response.output, response.output
    return True


def failure(acl2, forms):
    """The output of events that must end in an ordinary error. The test must look at its words."""
    response = acl2.submit(forms)
    assert response.outcome in (Outcome.SOFT_ERROR, Outcome.HARD_ERROR), response.output
    return words(response)


def formula_of(session, name):
    """The translated formula of a theorem or definition, or None."""
    return session.evaluate(f"(formula '{name} nil (w state))") or None


def lisp_text(value):
    if isinstance(value, list):
        return f"({' '.join(map(lisp_text, value))})"
    if value is None or isinstance(value, bool):
        return "t" if value else "nil"
    if isinstance(value, str):  # Each character must reach ACL2 as one byte.
        return lisp.string(os.fsdecode(value.encode("latin-1")))
    return str(value)
