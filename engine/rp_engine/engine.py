"""The engine's front door: a frame from ACL2 goes in, and the final reply comes out."""

import sys
import threading
import traceback
from collections.abc import Callable

from rp_engine.errors import EngineError, FrameError, TooManyContexts
from rp_engine.request import Request, report_frame
from rp_engine.rules.theory import Selection, Theory
from rp_engine.term.atoms import keyword
from rp_engine.term.layout import NIL, Node
from rp_engine.term.table import Terms
from rp_engine.term.values import options
from rp_engine.wire.oracle import Runtime

# Address space, not memory: pages are touched only as deep as a term goes.
STACK_BYTES = 2 << 30


class Engine:
    """Keeps the rules between requests, and nothing else."""

    def __init__(self, runtime: Runtime) -> None:
        self.runtime = runtime
        self.theory = Theory()

    def rewrite(self, frame: memoryview, source: Terms, message: list[Node]) -> memoryview:
        """Answers a frame whose message has been read. Call it inside `with_deep_stack`."""
        try:
            selection = self._update_rules(source, message)
            try:
                return Request(self.theory, selection, frame, self.runtime, frugal=False).reply()
            except TooManyContexts:
                pass
            return Request(self.theory, selection, frame, self.runtime, frugal=True).reply()
        except EngineError as error:
            return error_frame(str(error))
        except MemoryError:
            return error_frame("The engine ran out of memory.")
        except Exception:
            trace = traceback.format_exc(limit=-6)
            return error_frame(f"The engine has a fault. This is a bug in rp-bridge.\n{trace}")

    def _update_rules(self, source: Terms, message: list[Node]) -> Selection:
        if len(message) != 4 or not isinstance(kept := source.value(message[1]), int):
            raise FrameError("The request is not (:rewrite kept entries options).")
        self.theory.update(kept, source, source.items(message[2]))
        chosen = options(source, source.items(message[3]))

        def names(option: str) -> tuple[Node, ...]:
            return tuple(self.theory.name(source, n) for n in source.items(chosen.get(option, NIL)))

        selection = Selection(
            enable=names("enable-rules"),
            disable=names("disable-rules"),
            only=names("runes") if "runes" in chosen else None,
            side_conditions=self.theory.terms.atom(keyword("side-conditions"))
            not in names("without"),
        )
        self.theory.select(selection)
        return selection


def error_frame(text: str) -> memoryview:
    return report_frame("error", [[line] for line in text.splitlines()], Terms())


def status_frame(status: str) -> memoryview:
    return report_frame(status, [], Terms())


def with_deep_stack(work: Callable[[], None]) -> None:
    """Runs `work` on a stack that is large enough for the engine's limits on depth."""
    sys.setrecursionlimit(50_000_000)
    threading.stack_size(STACK_BYTES)
    thread = threading.Thread(target=work, daemon=True)
    thread.start()
    threading.stack_size(0)
    thread.join()
