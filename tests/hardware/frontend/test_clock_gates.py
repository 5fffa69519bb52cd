"""Which logic in a clock is an enable, and which is refused because it can glitch."""

import pytest

from rp_bridge.errors import BridgeError
from rp_bridge.hardware.design.claims import ClaimOptions
from rp_bridge.hardware.network.trials import Trials
from rp_bridge.hardware.network.unrolling import unroll
from tests.support.multiplier_designs import VERILOG, refusal_of, translate

CELLS = VERILOG / "cells.lib"
LATCH = "always_latch if (!clk) kept = on;"
AND = "assign pulse = clk & kept;"
NO_GATE = "does not come straight from an input, or through a clock gate that cannot glitch"


def read_gate(folder, gate, enable="on", library=CELLS):
    """Why it is refused, or else whether the register has that enable, on all inputs."""
    (folder / "m.sv").write_text(
        "module both(input x, y, output z); assign z = x & y; endmodule\n"
        "module m(input clk, on, test, d, output logic q);\n"
        f"  logic kept, other; wire pulse; {gate}\n"
        "  always @(posedge pulse) q <= d;\nendmodule"
    )
    options = ClaimOptions(spec=f"q = {enable} ? d : q@0", latency=1)
    try:
        translator = translate([folder / "m.sv"], "m", options, liberty=[library])
    except BridgeError as error:
        return str(error)
    found = translator.translation
    obligation = unroll(found.netlist, found.claims[0]).obligation
    return refusal_of(translator) or not Trials(obligation).failing(obligation.goal)


@pytest.mark.parametrize(
    ("gate", "enable"),
    [
        (LATCH + AND, "on"),
        ("always @(clk, on, test) if (~clk) kept <= #1 on | test;" + AND, "(on | test)"),
        ("always @* kept = clk ? kept : on;" + AND, "on"),
        ("wire low = !clk; always_latch if (low) kept = on; and (pulse, kept, clk);", "on"),
        (LATCH + "always_comb other = clk & kept; assign pulse = other;", "on"),
        (LATCH + "both cell_(clk, kept, pulse);", "on"),
        (LATCH + "assign pulse = !(!clk || kept);", "!on"),
        (
            LATCH + "wire first = clk & kept; always_latch if (!first) other = test;"
            "assign pulse = first & other;",
            "on && test",
        ),
        ("GATE g(.CK(clk), .E(on), .SE(test), .GCK(pulse));", "(on | test)"),
        ("TABLE_GATE g(.CK(clk), .E(on), .SE(test), .GCK(pulse));", "(on | test)"),
        ("wire low, q0; INV i(.A(clk), .Y(low)); LATCH l(.G(low), .D(on), .Q(q0));"
         "assign pulse = clk & q0;", "on"),
    ],
)  # fmt: skip
def test_a_gate_is_an_enable(tmp_path, gate, enable):
    assert read_gate(tmp_path, gate, enable) is True
    assert read_gate(tmp_path, gate, "1") is False


@pytest.mark.parametrize(
    ("gate", "cause"),
    [
        ("assign pulse = clk & on;", NO_GATE),
        ("always_comb kept = on;" + AND, NO_GATE),
        ("always_latch if (clk) kept = on;" + AND, NO_GATE),
        (LATCH + "assign pulse = clk | kept;", NO_GATE),
        (LATCH + "assign pulse = clk ^ kept;", NO_GATE),
        (LATCH + "assign pulse = clk & kept & test;", NO_GATE),
        ("always_latch if (!clk || test) kept = on;" + AND, NO_GATE),
        ("always_latch if (test) kept = 0; else if (!clk) kept = on;" + AND, NO_GATE),
        ("always_latch if (!test) kept = on;" + AND, NO_GATE),
        ("always @(on) if (!clk) kept = on;" + AND, NO_GATE),
        ("always @(negedge clk) kept <= on;" + AND, NO_GATE),
        ("always @(clk, on) begin kept = !kept; kept = !kept; if (!clk) kept = on; end " + AND,
         NO_GATE),
        (LATCH + "assign #1 pulse = clk & kept;", NO_GATE),
        (LATCH + "logic late; always @* late <= clk & kept; assign pulse = late;", NO_GATE),
        (LATCH + "always @* begin other = 0; other = clk & kept; end assign pulse = other;",
         NO_GATE),
        (LATCH + "always @(kept) other = clk & kept; assign pulse = other;", NO_GATE),
        # The latch may open before the AND has seen the clock fall.
        (LATCH + "wire copy = clk; assign pulse = copy & kept;", NO_GATE),
        ("wire #1 slow = clk; always_latch if (!slow) kept = on;" + AND, NO_GATE),
        ("always_latch if (!pulse) kept = on; assign pulse = pulse & kept;", NO_GATE),
        (LATCH + AND + "initial force kept = 1;", NO_GATE),
        (LATCH + "assign pulse = clk & (kept | test);", "can glitch: an input bypasses its latch"),
        ("always @(clk) if (!clk) kept = on;" + AND, "not sensitive to it"),
        ("always_latch if (!clk && test) kept = on;" + AND, "is a latch"),
        ("wire copy = on ^ clk; always_latch if (!clk) kept = copy;" + AND, "also read as data"),
        ("always @(posedge clk) other = on; always_latch if (!clk) kept = other;" + AND, "races"),
    ],
)  # fmt: skip
def test_what_may_glitch_is_refused(tmp_path, gate, cause):
    assert cause in read_gate(tmp_path, gate)


@pytest.mark.parametrize(
    ("old", "new", "outcome"),
    [
        ("L/H L : - : L/H", "L/H L : - : H/L", False),
        ("L -   H : - : H ,", "", "can be X"),
        ("H -   - : - : N", "H -   - : - : L", NO_GATE),
        ("L -   H", "R -   H", NO_GATE),
        ('internal_node : "NODE"', 'internal_node : "NODE" ; input_map : "E CK SE"', NO_GATE),
    ],
)
def test_a_table_of_states_is_read_row_by_row(tmp_path, old, new, outcome):
    (library := tmp_path / "other.lib").write_text(CELLS.read_text().replace(old, new))
    gate = "TABLE_GATE g(.CK(clk), .E(on), .SE(test), .GCK(pulse));"
    found = read_gate(tmp_path, gate, "(on | test)", library)
    assert found is False if outcome is False else outcome in found
