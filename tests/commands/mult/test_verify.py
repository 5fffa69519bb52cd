"""`rp-bridge verify` on claims with control logic, from the command line to the stored book."""

import os

import pytest

from rp_bridge.acl2.session import Session
from rp_bridge.books.cache import certified_books
from tests.hardware.frontend.against_icarus import run_testbench

pytestmark = pytest.mark.heavy

DESIGN = """
module m(input [11:0] a, b, output reg [11:0] larger, output less);
  wire [12:0] difference = a - b;
  assign less = difference[12];
  always @*
    if (less) larger = b;
    else if (a >= b) larger = a == 12'h5a7 && b == 3 ? b : a;
    else larger = 'x;
endmodule
"""


@pytest.fixture
def verify(rp_bridge, tmp_path):
    (tmp_path / "m.sv").write_text(DESIGN)
    return lambda *arguments: rp_bridge("verify", "m.sv", "--out", "o", *arguments, cwd=tmp_path)


def test_a_sat_proof_and_the_absence_of_x_replay_with_no_python(verify, tmp_path):
    claim = "--spec", "larger >= a && larger >= b", "--assume", "b > 3 || a < b"
    done = verify(*claim, "--simulator", "icarus")
    assert done.returncode == 0 and "icarus agrees" in done.stdout, done.stdout + done.stderr
    (tmp_path / "o" / "m.cert").unlink()
    missing = {"RP_BRIDGE_PYTHON": "/missing"}
    with Session(tmp_path / "o", timeout=120, environment=missing) as plain:
        plain.require(f'(add-include-book-dir! :rp-bridge "{certified_books("lib/unit")}/")')
        plain.require('(ld "m.acl2") (certify-book "m" ? nil :ttags nil)')
        for name in ("m-has-no-x", "m-is-correct"):
            assert plain.evaluate(f"(consp (getpropc '{name} 'theorem))")


def test_a_solver_that_lies_about_an_x_proves_nothing(rp_bridge, tmp_path):
    (tmp_path / "m.sv").write_text(
        "module m(input [3:0] a, b, output [7:0] p); assign p = a == 0 ? 'x : a * b; endmodule"
    )
    (tmp_path / "sitecustomize.py").write_text(
        "from rp_bridge.hardware.frontend.verilog.solver import Solver\n"
        "Solver.can_be_one = lambda *_: False\n"
    )
    done = rp_bridge("verify", "m.sv", cwd=tmp_path, env={**os.environ, "PYTHONPATH": tmp_path})
    assert done.returncode == 1 and "Counterexample" in done.stdout, done.stdout + done.stderr


def test_a_false_expression_gets_a_testbench(verify, tmp_path):
    done = verify("--spec", "larger >= a && (less ? larger == b : 1)", "--assume", "a != b")
    assert done.returncode == 1 and "0x5a7" in done.stdout, done.stdout + done.stderr
    assert "The claim is false." in run_testbench(tmp_path / "o" / "m_tb.sv", tmp_path / "m.sv")


def test_assumptions_that_nothing_satisfies_are_refused(verify):
    done = verify("--spec", "less = 1", "--assume", "a > b", "--assume", "b > a")
    assert done.returncode == 2 and "no input satisfies" in done.stdout + done.stderr


def test_a_claim_names_its_subexpressions(verify, tmp_path):
    (tmp_path / "c.toml").write_text(
        'let.gap = "a - b"\n[claims.sign]\nlet.below = "gap < 0"\nspec = "less = below"'
    )
    done = verify("--claims", "c.toml")
    assert done.returncode == 0, done.stdout + done.stderr
    assert "(below (< gap 0))" in (tmp_path / "o" / "m.lisp").read_text()


def test_icarus_confirms_a_fault_in_rounding(rp_bridge, tmp_path):
    (tmp_path / "m.sv").write_text(
        "module m(input [15:0] a, b, output [15:0] r);\n"
        "  wire [21:0] p = {1'b1, a[9:0]} * {1'b1, b[9:0]};\n"
        "  assign r = {a[15] ^ b[15], 5'd15 + p[21], p[21] ? p[20:11] : p[19:10]};\n"
        "endmodule\n"
    )
    ones = "--assume", "a[14:10] = 15", "--assume", "b[14:10] = 15", "--out", "o"
    truncated, rounded = (
        rp_bridge("verify", "m.sv", *ones, "--spec", f"r == fmul(a, b, {mode})", cwd=tmp_path)
        for mode in (1, 0)
    )
    assert truncated.returncode == 0, truncated.stdout + truncated.stderr
    assert rounded.returncode == 1 and "exponent 0xf, fraction" in rounded.stdout, rounded.stdout
    assert "The claim is false." in run_testbench(tmp_path / "o" / "m_tb.sv", tmp_path / "m.sv")
