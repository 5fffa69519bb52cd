"""The engine's front door: a frame from ACL2 goes in, and the final reply comes out."""

import sys
import threading
import traceback
from collections.abc import Callable

from rp_engine.attempt import Attempt, Ending, Question, report_frame
from rp_engine.errors import EngineError, FrameError
from rp_engine.request import Request, Wishes
from rp_engine.rules.selection import Names, Selection, names_in
from rp_engine.rules.theory import Theory
from rp_engine.strategies import named_strategy
from rp_engine.term.atoms import keyword
from rp_engine.term.layout import NIL, Node
from rp_engine.term.pages import POOL
from rp_engine.term.table import Terms
from rp_engine.term.values import options, symbol_of
from rp_engine.wire.oracle import Runtime
from rp_engine.wire.reader import Arriving

# Address space, not memory: pages are touched only as deep as a term goes.
STACK_BYTES = 2 << 30


class Engine:
    """Keeps the rules between requests, and a simplification until its proof is asked for."""

    def __init__(self, runtime: Runtime) -> None:
        self.runtime = runtime
        self.theory = Theory()
        # Microseconds by phase, for the last proof.
        self.timings: dict[str, int] = {}
        self._request: Request | None = None
        # A simplification that waits for the request to prove it.
        self._simplification: Attempt | None = None

    def rewrite(self, source: Terms, message: list[Node], goal: Arriving) -> memoryview:
        """The message has been read into `source`. Call this inside `with_deep_stack`."""
        earlier, self._simplification = self._simplification, None
        try:
            if len(message) != 4 or not isinstance(kept := source.value(message[1]), int):
                raise FrameError("The request is not (:rewrite kept entries options).")
            same_rules = kept == len(self.theory.log) and message[2] == NIL
            self.theory.update(kept, source, source.items(message[2]))
            chosen = options(source, source.items(message[3]))
            question, selection = (
                Question(source, chosen, goal, {}),
                self._selection(source, chosen),
            )
            self._request = Request(self.theory, selection, question, self.runtime)
            wishes = _wishes(source, chosen)
            # Only the checker would notice if a function had been defined anew in between.
            checked = source.value(chosen.get("want", NIL)) == keyword("certificate")
            if earlier and same_rules and checked:
                if reply := self._request.reply_from(earlier):
                    return reply
            del earlier
            return self._request.reply(wishes)
        except EngineError as error:
            return error_frame(str(error), **({"details": error.details} if error.details else {}))
        except MemoryError:
            self._request = None
            return error_frame("The engine ran out of memory.")
        except Exception:
            trace = traceback.format_exc(limit=-6)
            return error_frame(f"The engine has a fault. This is a bug in rp-bridge.\n{trace}")

    def tidy(self) -> None:
        """Frees the last proof's tables and keeps its rules, once the reply has gone."""
        if self._request is None:
            return
        if attempt := self._request.attempt:
            self.timings = attempt.timings
            waits = attempt.has_sequel and attempt.ending is Ending.SETTLED
            self._simplification = attempt if waits else None
        self._request = attempt = None
        POOL.renew()
        if not self._simplification:  # ACL2 is checking meanwhile.
            self.theory.library.settle()
            self.theory.prepare_table()

    def _selection(self, source: Terms, chosen: dict[str, Node]) -> Selection:
        finishing = options(source, source.items(chosen.get("finishing", NIL)))

        def names(option: str, more: Node = NIL) -> Names:
            listed = [*source.items(chosen.get(option, NIL)), *source.items(more)]
            return names_in(self.theory.terms, [self.theory.name(source, n) for n in listed])

        return Selection(
            enable=names("enable-rules", finishing.get("enabled", NIL)),
            disable=names("disable-rules"),
            only=names("runes") if "runes" in chosen else None,
            side_conditions=self.theory.terms.atom(keyword("side-conditions"))
            not in names("without").whole,
            in_theory="in-theory" in chosen,
        )


def _wishes(source: Terms, chosen: dict[str, Node]) -> Wishes:
    want = source.value(chosen.get("want", NIL))
    strategy = None
    if (name := chosen.get("strategy", NIL)) != NIL:
        strategy = named_strategy(symbol_of(source, name).name, "in-theory" in chosen)
    return Wishes(
        proof=want not in (keyword("term"), keyword("rules")),
        vacuity_check=chosen.get("vacuity-check", NIL) != NIL,
        finisher="finish" in chosen,
        strategy=strategy,
    )


def error_frame(text: str, **more: object) -> memoryview:
    return report_frame("error", [[line] for line in text.splitlines()], Terms(), **more)


def status_frame(status: str, **entries: object) -> memoryview:
    return report_frame(status, [], Terms(), **entries)


def with_deep_stack(work: Callable[[], None]) -> None:
    """Runs `work` on a stack that is large enough for the engine's limits on depth."""
    sys.setrecursionlimit(50_000_000)
    threading.stack_size(STACK_BYTES)
    thread = threading.Thread(target=work, daemon=True)
    thread.start()
    threading.stack_size(0)
    thread.join()
