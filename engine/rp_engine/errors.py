"""The ways in which a request ends early."""


class EngineError(Exception):
    """The request cannot go on. The text tells the user why."""

    details = ""
    """The same for a program, in a form that it has agreed with whoever raises this."""


class LimitError(EngineError):
    """A limit on size, depth or steps was reached."""


class LoopError(LimitError):
    """A limit was reached in a way that suggests a loop among the rules."""


class FrameError(EngineError):
    """A frame from ACL2 breaks the protocol."""


class TooManyContexts(Exception):
    """Shared terms are being rewritten again and again under different tests."""
