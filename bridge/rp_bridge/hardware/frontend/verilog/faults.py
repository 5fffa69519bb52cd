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
    memory: Any = None
    """The memory that was left out, if that is the only reason."""


class Unfollowed(Exception):
    """A construct that we do not follow. Whatever it may write becomes unknown."""

    def __init__(self, node: Any, what: str) -> None:
        super().__init__(what)
        self.node = node
        self.cause = Cause(location_of(node), f"depends on {what}, which is not supported")


class Untraceable(Exception):
    """A construct of which we cannot even tell what it writes, so the design is refused."""

    def __init__(self, node: Any, what: str) -> None:
        super().__init__(f"{what} is not supported")
        self.cause = Cause(location_of(node), str(self))


class Invalid(Exception):
    """slang has given up on a member, with no diagnostic, and hides what it holds."""

    member: Any = None


class TooManyNodes(Exception):
    """The graph is full."""


def location_of(node: Any) -> Any:
    """Of a symbol, an expression or a statement."""
    return node.sourceRange.start if hasattr(node, "sourceRange") else node.location


def describe(kind: Any) -> str:
    """From slang's name of a kind, such as WaitFork, to "a wait fork"."""
    words = "".join(f" {c.lower()}" if c.isupper() else c for c in kind.name)
    return f"an{words}" if words[1] in "aeiou" else f"a{words}"
