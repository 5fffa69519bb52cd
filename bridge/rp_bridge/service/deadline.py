"""The time limit of one request."""

import contextlib
import signal
import time
from collections.abc import Iterator
from fractions import Fraction

from rp_engine.errors import LimitError

# How long the engine has to notice the limit, before the process is ended.
GRACE_SECONDS = 1.0
# `setitimer` takes no more than this on every system.
MAX_SECONDS = 100_000_000


class Deadline:
    """Compiled code and meta functions may never call `check`, so SIGALRM stands behind it."""

    def __init__(self) -> None:
        self.end = float("inf")
        signal.signal(signal.SIGALRM, signal.SIG_DFL)
        signal.pthread_sigmask(signal.SIG_UNBLOCK, [signal.SIGALRM])

    @contextlib.contextmanager
    def after(self, seconds: object) -> Iterator[None]:
        """Anything but a number means no limit."""
        if isinstance(seconds, int | Fraction):
            limit = float(min(seconds, MAX_SECONDS))
            self.end = time.monotonic() + limit
            signal.setitimer(signal.ITIMER_REAL, limit + GRACE_SECONDS)
        try:
            yield
        finally:
            self.end = float("inf")
            signal.setitimer(signal.ITIMER_REAL, 0)

    def check(self) -> None:
        if time.monotonic() > self.end:
            raise LimitError("The engine reached its time limit.")
