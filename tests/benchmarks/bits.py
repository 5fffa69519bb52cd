"""Goals about bits, beside GL with its decision diagrams."""

import time
from dataclasses import asdict

from rp_bridge.acl2.session import Outcome, Session
from tests.benchmarks.table import Figures, Table
from tests.support import bit_goals
from tests.support.paths import ROOT
from tests.support.sessions import session_with


def _ours() -> Session:
    session = session_with("top", "lib/bit-blast")
    session.require(bit_goals.FOR_US)
    return session


def _gl() -> Session:
    session = Session(ROOT, timeout=600)
    session.include_book("centaur/gl/gl", dir="system")
    session.require(bit_goals.FOR_GL)
    return session


def _timed(session: Session, goal: str, repeats: int, limit: float) -> Figures:
    """GL keeps its diagrams, so each run starts with none."""
    # A theorem that stayed would make its repeats redundant.
    times, undone = [], f"(make-event (er-progn {goal} (value '(value-triple t))))"
    for _ in range(repeats):
        session.require("(value-triple (progn$ (clear-memoize-tables) (hons-clear t)))")
        start = time.perf_counter()
        response = session.submit(undone, timeout=limit)
        if not response.ok:
            is_late = response.outcome is Outcome.TIMEOUT
            return Figures(None, failure=f"over {limit:g} s" if is_late else "failed")
        times.append(time.perf_counter() - start)
    return Figures(sorted(times)[repeats // 2])


def measure_bits(repeats: int, limit: float) -> dict[str, object]:
    table = Table(repeats, limit)
    for file in bit_goals.FILES:
        (events, goals), sessions = bit_goals.read_goals(file), {}
        for name, goal in goals.items():
            row = {}
            for tool, start in (("rp-bridge", _ours), ("GL", _gl)):
                if tool not in sessions:
                    sessions[tool] = start()
                    sessions[tool].require(events)
                    sessions[tool].require("(blast warm-up ((:nat 2 x)) (<= (logand x 1) x))")
                row[tool] = _timed(sessions[tool], goal, repeats, limit)
                if row[tool].failure:
                    sessions.pop(tool).close()
            table.add(name, row)
        for session in sessions.values():
            session.close()
    return {name: {t: asdict(f) for t, f in row.items()} for name, row in table.rows.items()}
