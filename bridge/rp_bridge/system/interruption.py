"""Only the main thread gets Ctrl-C. Other threads ask, while they wait, whether to give up."""

import threading
from collections.abc import Callable

_thread = threading.local()


def interrupt_when(condition: Callable[[], bool] | None) -> None:
    """Sets the condition for the calling thread."""
    _thread.condition = condition


def check_interruption() -> None:
    condition = getattr(_thread, "condition", None)
    if condition and condition():
        raise KeyboardInterrupt
