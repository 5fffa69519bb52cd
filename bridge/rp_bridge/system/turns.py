"""Lets threads share something that serves one caller at a time, until it is closed."""

import contextlib
import os
import threading
from collections.abc import Callable, Iterator

from rp_bridge.errors import BridgeError
from rp_bridge.system.interruption import interrupt_when


class Turns:
    def __init__(self, name: str, release: Callable[[], None]) -> None:
        """`release` frees the thing. It is never called during a turn, but may be called twice."""
        self._name = name
        self._release = release
        self._process = os.getpid()
        # Reentrant, so that a callback or a signal handler gets an error and no deadlock.
        self._lock = threading.RLock()
        self._busy = self._closed = False

    @contextlib.contextmanager
    def turn(self) -> Iterator[None]:
        if os.getpid() != self._process:
            raise BridgeError(f"{self._name} belongs to another process: make one after the fork")
        with self._lock:
            if self._closed:
                raise BridgeError(f"{self._name} is closed")
            if self._busy:
                raise BridgeError(f"{self._name} cannot be used from inside one of its own calls")
            try:
                self._busy = True
                interrupt_when(lambda: self._closed)
                yield
            except KeyboardInterrupt:
                if self._closed:
                    raise BridgeError(f"{self._name} was closed during the call") from None
                raise
            finally:
                interrupt_when(None)
                self._busy = False
                if self._closed:
                    self._release()

    def close(self) -> None:
        """Interrupts the turn that is under way."""
        if os.getpid() == self._process:
            self._closed = True
            with self._lock:
                if not self._busy:
                    self._release()
