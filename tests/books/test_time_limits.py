"""A time limit stops the engine, wherever it is, and the next proof works."""

import time

import pytest

from rp_bridge.acl2 import lisp
from tests.support.forms import obstacle, proves

SPIN = """
(defstub turn (x) t)
(defund spin (n x) (if (zp n) x (spin (- n 1) (turn x))))
(defund spins (n x) (if (zp n) x (spins (- n 1) (spin 1000 x))))
(rpb::add-rp-rule spin)
(rpb::add-rp-rule spins)
(rpb::set-rw-step-limit 1000000000)
"""
LONG = "(spins 1000000 x)"
SHORT = "(equal (spin 100 x) (spin 99 (turn x)))"


def stops_soon(acl2, event):
    started = time.monotonic()
    assert "time limit" in obstacle(acl2, event)
    return time.monotonic() - started < 10


@pytest.mark.parametrize(
    "event",
    [
        f"(with-prover-time-limit 1/2 (rpb::rp-thm (equal {LONG} x)))",
        f"(with-prover-time-limit 1/2 (rpb::rp-thm (equal {LONG} x) :time-limit 1000))",
        f"(with-prover-time-limit 1000 (rpb::rp-thm (equal {LONG} x) :time-limit 1/2))",
        f"(rpb::rp-thm (equal {LONG} x) :time-limit 1/2 :continue t)",
        f"(rpb::simplify '{LONG} :time-limit 1/2)",
        f"(rpb::def-simplified spun (x) {LONG} :time-limit 1/2)",
    ],
)
def test_a_limit_stops_the_engine(acl2, event):
    acl2.require(SPIN)
    assert stops_soon(acl2, event)
    assert proves(acl2, SHORT, ":time-limit 100")


@pytest.fixture
def sleepy(acl2, tmp_path):
    """The engine sleeps for the given tenths of a second at each call of NAP."""
    source = tmp_path / "nap.py"
    source.write_text(
        "import time\ndef nap(term, prover):\n    time.sleep(term.arguments[0].value / 10)\n"
    )
    acl2.require(
        f"""{SPIN} (defund nap (n x) (declare (ignore n)) x) (rpb::add-rp-rule nap)
        (rpb::load-python-file {lisp.string(source)}) (rpb::add-python-meta nap :triggers (nap))"""
    )
    return acl2


def test_a_limit_ends_an_engine_that_does_not_look_at_the_clock(sleepy):
    assert stops_soon(sleepy, "(rpb::rp-thm (equal (nap 1000 x) x) :time-limit 1/2)")
    assert proves(sleepy, SHORT)


def test_the_goals_of_one_proof_share_the_provers_limit(sleepy):
    cases = " ".join(f"(equal y {n})" for n in range(8))
    event = f'(rpb::rp-thm (equal (nap 3 x) x) :hints (("Goal" :cases ({cases}))))'
    assert "time limit" in obstacle(sleepy, f"(with-prover-time-limit 1 {event})")
