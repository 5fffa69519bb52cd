"""How the engine's last request failed, as our books record it in ACL2's state."""

from enum import Enum
from typing import NamedTuple

from rp_bridge.acl2.session import Session


class FailureKind(Enum):
    UNPROVED = "UNPROVED"
    """Rewriting ended, and something remains of the goal."""
    STOPPED = "ERROR"
    """A limit, an opener error or a meta function ended it."""


class EngineFailure(NamedTuple):
    kind: FailureKind
    report: str
    details: str = ""
    """From a meta function, for a command that knows their form."""


FORGET_FAILURE = "(acl2::assign acl2::rp-bridge-failure nil)"


def last_failure(session: Session) -> EngineFailure | None:
    """None if the last request succeeded, or never reached the engine."""
    if not session.alive:
        return None
    found = session.evaluate(
        "(let ((failure (and (boundp-global 'rp-bridge-failure state) (@ rp-bridge-failure))))"
        " (and failure (list (car failure) (mv-nth 1 (mv-list 2"
        '  (fmt1-to-string "~@0" (list (cons #\\0 (cdr failure))) 0)))'
        " (@ rp-bridge-details))))"
    )
    return (
        EngineFailure(FailureKind(found[0].name), found[1].strip(), found[2] or "")
        if found
        else None
    )
