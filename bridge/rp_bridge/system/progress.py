"""Lines of progress."""

import sys
from collections.abc import Callable

from rp_engine.settings import PROGRESS_PREFIX


def tell(line: str) -> None:
    sys.stderr.write(f"{PROGRESS_PREFIX}{line}\n")


def relay_to(listener: Callable[[str], None] | None) -> Callable[[str], None]:
    """Takes each line that ACL2 prints, and passes on those that are the engine's progress."""

    def relay(line: str) -> None:
        if listener and line.startswith(PROGRESS_PREFIX):
            listener(line.removeprefix(PROGRESS_PREFIX))

    return relay
