"""The provers that are compared, each in an ACL2 of its own, behind one interface."""

import re
from dataclasses import dataclass, field
from pathlib import Path

from rp_bridge.acl2 import lisp
from rp_bridge.acl2.session import Outcome, Session
from tests.benchmarks.installations import BASELINE, INSTALLATIONS, OURS
from tests.support.paths import CASES
from tests.support.processes import descendants

WORKLOADS = CASES / "workloads.lisp"
TRUSTED, PEER, BUILT_IN = "rp-bridge, trusted", "RP-Rewriter", "ACL2"
OUR_HINT = "((rpb::rp-hint))"
HINTS = {
    OURS: OUR_HINT,
    TRUSTED: OUR_HINT,
    BASELINE: OUR_HINT,
    # What RP-Rewriter's own DEFTHMRP gives.
    PEER: """(("Goal" :do-not-induct t :rw-cache-state nil
                      :do-not '(preprocess generalize fertilize) :clause-processor (rp::rp-cl)))""",
    BUILT_IN: """(("Goal" :do-not-induct t :in-theory
                   (union-theories '(logand-is-wide-and wide-and-is-integer input-is-integer)
                                   (theory 'minimal-theory))))""",
}


@dataclass
class Run:
    """`seconds` is None if the tool did not prove the goal, and `failure` then says why."""

    seconds: float | None
    failure: str = ""
    phases: dict[str, float] = field(default_factory=dict)


class Tool:
    def __init__(self, name: str, limit: float) -> None:
        self.name = name
        self.limit = limit
        self.is_ours = name in (OURS, TRUSTED, BASELINE)
        installation = INSTALLATIONS.get(name, INSTALLATIONS[OURS])
        self.session = Session(environment=installation.environment, timeout=900)
        if self.is_ours:
            books = lisp.string(f"{installation.books('top')}/")
            self.session.require(f"(add-include-book-dir! :rp-bridge {books})")

    def __enter__(self) -> "Tool":
        return self

    def __exit__(self, *_: object) -> None:
        self.session.close()

    def include(self) -> float:
        if self.name == BUILT_IN:
            return 0.0
        book, place = (
            ("top", "rp-bridge") if self.is_ours else ("projects/rp-rewriter/top", "system")
        )
        result = self.session.include_book(book, dir=place)
        if "[Uncertified]" in result.output:
            raise SystemExit(
                f"{self.name}'s books load uncertified and slow, so they are not measured. "
                "Run `rp-bridge doctor --fix`."
            )
        if self.name == TRUSTED:
            self.session.require("(rpb::set-trusted t)")
        return result.seconds

    def define(self, events: str) -> None:
        """Submits events that are written for rp-bridge, in this tool's dialect."""
        if self.name == PEER:
            events = events.replace("rpb::", "rp::")
        elif self.name == BUILT_IN:
            events = re.sub(r"\(rpb::rp-attach-sc [^)]*\)", "", events)
            events = events.replace("rpb::def-rp-rule", "defthmd").replace("rpb::", "")
        self.session.require(
            f"(set-inhibit-output-lst (remove 'error *valid-output-names*)) {events}"
        )

    def ready_for_workloads(self) -> "Tool":
        self.include()
        self.define(WORKLOADS.read_text().replace(OUR_HINT, HINTS[self.name]))
        self.workload("tree", 2)
        return self

    def workload(self, name: str, size: int) -> Run:
        return self.prove(f"(workload '{name} {size})", HINTS[self.name])

    def prove(self, goal: str, hints: str) -> Run:
        """Times the whole THM event. Evaluating `goal`, which makes its formula, is left out."""
        event = f"(list 'thm {goal} :hints '{hints})"
        self.session.require(f"(pprogn (f-put-global 'event {event} state) (value :invisible))")
        note_end = "(mv-let (now state) (rpb::microseconds state) (assign ended now))"
        result = self.session.submit(
            "(er-let* ((outcome (trans-eval-no-warning (@ event) 'benchmark state t)))"
            f" (if (cadr outcome) (mv t nil state) {note_end if self.is_ours else '(value t)'}))",
            timeout=self.limit,
        )
        if not result.ok:
            timed_out = result.outcome is Outcome.TIMEOUT
            return Run(None, f"over {self.limit:.0f} s" if timed_out else "not proved")
        return Run(result.seconds, phases=self._phases(result.seconds) if self.is_ours else {})

    def theorems(self, goals: list[str], hints: str = "") -> float:
        forms = "".join(f"(thm {goal} :hints {hints or HINTS[self.name]})" for goal in goals)
        return self.session.require(forms).seconds

    def _phases(self, total: float) -> dict[str, float]:
        def microseconds(key: str, plist: str = "(@ rpb::timings)") -> float:
            return self.session.evaluate(f"(cadr (assoc-keyword {key} {plist}))") / 1e6

        self.session.require(
            "(mv-let (failure reply rpb::wire) (rpb::tell-engine '(:timings) rpb::wire state)"
            " (pprogn (f-put-global 'phases reply state) (mv failure nil rpb::wire state)))"
        )
        rewrite, write = (microseconds(k, "(@ phases)") for k in (":rewrite", ":certificate"))
        phases = {
            "export": microseconds(":export"),
            "transfer": microseconds(":wait") + microseconds(":import") - rewrite - write,
            "rewrite": rewrite,
            "certificate": write,
            "check": self.session.evaluate("(@ ended)") / 1e6 - microseconds(":finished-at"),
        }
        return {"ACL2": max(0.0, total - sum(phases.values())), **phases}

    def peak_megabytes(self) -> float:
        """The peak resident sizes of ACL2 and its children, added up."""
        pids = [self.session.pid, *descendants(self.session.pid)]
        statuses = "".join(Path(f"/proc/{pid}/status").read_text() for pid in pids)
        return sum(map(int, re.findall(r"VmHWM:\s*(\d+)", statuses))) / 1024
