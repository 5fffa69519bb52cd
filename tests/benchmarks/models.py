"""Small goals, a false goal and an unrolling, on models and libraries that other people wrote."""

from collections.abc import Iterator
from contextlib import contextmanager

from rp_bridge.acl2.failure import FailureKind, last_failure
from rp_bridge.acl2.session import Session
from tests.benchmarks.installations import OURS
from tests.benchmarks.table import Figures, Table, median
from tests.benchmarks.tools import BUILT_IN, Tool
from tests.support.paths import CASES

INDUCT = '"Goal" :induct (m5::induction-hint th s n)'
FACTORIAL = {
    BUILT_IN: f"(thm (whole-claim) :hints (({INDUCT} :do-not-induct t)))",
    OURS: f"(thm (whole-claim) :hints (({INDUCT}) (rpb::rp-hint :in-theory (enable))))",
}
LOOP_STEP = {
    BUILT_IN: '(thm (loop-step) :hints (("Goal" :do-not-induct t :in-theory (stepping))))',
    OURS: "(rpb::rp-thm (loop-step) :in-theory (stepping))",
}
AXE = "Axe"
AXE_UNROLL = """(unroll-spec-basic {}
  (list 'keccak::k-do-rounds ''{} (xxxjoin 'cons (append *lanes* '('nil))) ''0 ''{})
  :rules :auto)"""
LIMIT_SECONDS = 300


@contextmanager
def _loaded(model: str) -> Iterator[Session]:
    """Our engine has not been started."""
    with Tool(OURS, LIMIT_SECONDS) as tool:
        tool.include()
        tool.define((CASES / "models" / f"{model}.lisp").read_text())
        tool.session.timeout = LIMIT_SECONDS
        yield tool.session


def _in_turns(session: Session, events: dict[str, str], repeats: int) -> dict[str, Figures]:
    turns = [{n: session.require(e).seconds for n, e in events.items()} for _ in range(repeats)]
    return {name: median([Figures(turn[name]) for turn in turns]) for name in events}


def factorial(table: Table) -> None:
    with _loaded("m5") as session:
        table.add("m5, the first proof", _in_turns(session, FACTORIAL, 1))
        table.add("m5", _in_turns(session, FACTORIAL, table.repeats))
    table.target("m5: time / ACL2", table.ratio("m5", BUILT_IN), 2)


def loop_step(table: Table) -> None:
    first = "x86, the first proof"
    with _loaded("x86") as session:
        table.add(first, _in_turns(session, LOOP_STEP, 1))
        table.add("x86", _in_turns(session, LOOP_STEP, table.repeats))
    table.target(f"{first}: time / ACL2", table.ratio(first, BUILT_IN), 3)


def false_cipher(table: Table) -> None:
    true, false = [], []
    with _loaded("aes") as session:
        for _ in range(table.repeats):
            true.append(session.require("(rpb::rp-thm (claim rounds-2) :in-theory (enable))"))
            false.append(session.submit("(rpb::rp-thm (claim rounds-3) :in-theory (enable))"))
            failure = last_failure(session)
            if not failure or failure.kind is not FailureKind.UNPROVED:
                raise SystemExit(f"The false claim did not fail as it should:\n{false[-1].output}")
    runs = {"true claim": true, "false claim": false}
    table.add("aes", {n: median([Figures(run.seconds) for run in runs[n]]) for n in runs})
    ratio = table.ratio("aes", over="true claim", of="false claim")
    table.target("aes: false claim / true claim", ratio, 2)


def keccak(table: Table) -> None:
    """Single runs, each after a small one. Our event also has ACL2 admit a function."""
    with _loaded("keccak") as session:
        session.require("(unroll k8-18 8 18)")
        whole = session.require("(unroll k64-24 64 24)").seconds
        parts = (f"(cadr (assoc-keyword {key} (@ rpb::timings)))" for key in (":wait", ":import"))
        unrolling = session.evaluate(f"(+ {' '.join(parts)})") / 1e6
    row = {OURS: Figures(whole, phases={"unrolling": unrolling, "ACL2": whole - unrolling})}
    with Session(timeout=900) as session:
        session.require("(set-inhibit-output-lst (remove 'error *valid-output-names*))")
        session.include_book("kestrel/crypto/keccak/keccak", dir="system")
        session.require('(include-book "kestrel/axe/unroll-spec-basic" :dir :system :ttags :all)')
        session.require(
            "(defconst *lanes* (make-var-lst 'a 25))" + AXE_UNROLL.format("*k8*", 8, 17)
        )
        row[AXE] = Figures(session.require(AXE_UNROLL.format("*k64*", 64, 23)).seconds)
    table.add("keccak", row)
    table.target(f"keccak: time / {AXE}", table.ratio("keccak", AXE), 1)


def measure_models(repeats: int, has_all_books: bool) -> dict[str, object]:
    """x86isa and Axe load only in the Lisp that Debian has compiled them for."""
    table = Table(repeats, LIMIT_SECONDS)
    for measure in (factorial, false_cipher, *[loop_step, keccak] * has_all_books):
        measure(table)
    return table.summary()
