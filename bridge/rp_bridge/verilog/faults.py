"""Why a value is not known, and why a design is refused."""

from typing import Any, NamedTuple

from rp_bridge.errors import BridgeError


class Refused(BridgeError):
    """The design has no meaning that we can be sure of."""


class Cause(NamedTuple):
    """Why a bit may be X, or anything else. `text` completes "the signal S ..."."""

    location: Any
    text: str
    net: int | None = None
    """The signal to name, if it is not the one that gets the bit."""


class Unfollowed(Exception):
    """A construct that we do not follow. Whatever it may write becomes unknown."""

    def __init__(self, node: Any, what: str) -> None:
        self.cause = Cause(location_of(node), f"depends on {what}, which is not supported")


class Untraceable(Exception):
    """A construct of which we cannot even tell what it writes, so the design is refused."""

    def __init__(self, node: Any, what: str) -> None:
        self.cause = Cause(location_of(node), f"{what} is not supported")


def location_of(node: Any) -> Any:
    """Of a symbol, an expression or a statement."""
    return node.sourceRange.start if hasattr(node, "sourceRange") else node.location


def describe(kind: Any) -> str:
    """From slang's name of a kind, such as WaitFork, to "a wait fork"."""
    words = "".join(f" {c.lower()}" if c.isupper() else c for c in kind.name)
    return f"an{words}" if words[1] in "aeiou" else f"a{words}"
