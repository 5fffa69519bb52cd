"""A design means what a simulator makes of it, or is refused with the place and the cause."""

import re

import pytest

from rp_bridge.hardware.frontend.verilog.faults import Refused
from tests.support.multiplier_designs import VERILOG, is_correct, read

MEANING = VERILOG / "meaning"


@pytest.mark.parametrize(
    ("name", "options"),
    [
        ("complete-case.sv", {}),
        ("function-argument.sv", {}),
        ("header-import.sv", {}),
        ("ifdef-synthesis.v", {}),
        ("macros-and-enums.sv", {"defines": ["WIDTH=3"], "parameters": {"STYLE": "styles::Plain"}}),
        ("struct-pattern.sv", {}),
        ("translate-off.v", {}),
    ],
)
def test_these_multiply(name, options):
    assert is_correct(*read([MEANING / name], None, **options))


@pytest.mark.parametrize(
    ("name", "options", "claim"),
    [
        ("array-write.v", {}, "p = (1 - a[3]) * a * b"),
        ("hierarchical-assign.v", {}, "p = a * b + a[0]"),
        ("macros-and-enums.sv", {"defines": ["WIDTH=3"]}, "p = 2 * a * b"),
    ],
)
def test_these_compute_something_else(name, options, claim):
    assert is_correct(*read([MEANING / name], None, claim, **options))


@pytest.mark.parametrize(
    ("name", "top", "line", "cause"),
    [
        ("meaning/array-read.v", None, 6, "an index may be out of range"),
        ("meaning/parallel-case.v", None, 4, "two arms can match"),
        ("meaning/read-before-write.v", None, 4, "t[0] is a latch, or is read before it is"),
        ("meaning/sensitivity.v", None, 3, "is read by a block that is not sensitive to it"),
        ("meaning/undriven-operand-bit.v", None, 3, "t[8] is undriven"),
        ("meaning/z-shifted-in.v", None, 4, "can be X or Z"),
        ("refused.sv", "latch", 5, "held[1] is a latch"),
        ("refused.sv", "loop", 10, "around is part of a combinational loop"),
        ("refused.sv", "rare_unknown", 15, "when a = 0x123456, b = 0x789abc"),
        ("refused.sv", "floating", 20, "bus[1] can be X or Z"),
        ("refused.sv", "unconnected", 24, "inner.x is undriven"),
        ("refused.sv", "undriven", 34, "p[3] is undriven"),
        ("refused.sv", "two_drivers", 39, "fought has more than one driver"),
        ("refused.sv", "out_of_range", 46, "picked can be X: an index may be out of range"),
        ("refused.sv", "division", 51, "quotient[0] comes from a division by 0"),
    ],
)
def test_refusals_name_the_place_and_the_cause(name, top, line, cause):
    with pytest.raises(Refused, match=rf"{re.escape(name)}:{line}:\d+: .*{re.escape(cause)}"):
        read([VERILOG / name], top, "p = a * b")


def with_body(folder, body):
    (folder / "m.sv").write_text(
        "interface link; logic [3:0] d; modport from(input d); endinterface\n"
        "module take(link.from l, output [3:0] q); assign q = l.d; endmodule\n"
        "module half(input x, y, output s, c); assign s = x ^ y, c = x & y; endmodule\n"
        f"module m(input [1:0] a, b, output logic [3:0] p);\n{body}\nendmodule\n"
    )
    return read([folder / "m.sv"], "m")


# Mostly SystemVerilog that Icarus does not take, so that the random modules cannot have it.
@pytest.mark.parametrize(
    "body",
    [
        "link l(); assign l.d = a * b; take t(l, p);",
        "struct packed {logic [1:0] x, y;} s; assign s = '{y: b, x: a}, p = s.x * s.y;",
        "struct {logic [1:0] x; logic y[2];} s; assign s = '{a, '{b[0], b[1]}};"
        " assign p = s.x * {s.y[1], s.y[0]};",
        "always_comb begin p = 0; foreach (b[i]) begin if (!b[i]) continue; p += a << i; end end",
        "always_comb unique case (b) inside 0: p = 0; [1:2]: p = a << b[1]; 3: p = 3 * a; endcase",
        "always_comb priority if (b == 0) p = 0; else if (b != 0) p = a * b;",
        "always_comb unique0 casez (b) 2'b1?: p = a * b; 1: p = a; 0: p = 0; endcase",
        "wire [1:0] r = {<<{a}}; assign p = {r[0], r[1]} * b;",
        "task t(input [1:0] x, y, output [3:0] q); q = x * y; endtask always @* t(a, b, p);",
        "function automatic int f(int n); return n ? n + f(n - 1) : 0; endfunction"
        " assign p = a * b + f(3) - 6;",
        "wire [1:0] hot = 1 << a[0]; assign p = hot == 3 ? 'x : a * b;",
        "logic [3:0] held; always_latch if (a[0]) held = b; assign p = a * b | held & 0;",
        "logic [1:0][1:0] t; always @* begin t = {a, b}; t[2 + a[0]] = 0; p = t[1] * t[0]; end",
        "wand [3:0] w = a * b; assign w = '1, p = w;",
        "assign p = a * b; always @* assert (p < 10) else $error; initial $display(p);",
    ],
)
def test_systemverilog_that_multiplies(tmp_path, body):
    assert is_correct(*with_body(tmp_path, body))


@pytest.mark.parametrize(
    ("body", "cause"),
    [
        ("wire [3:0] w = a * b; initial force w = 0; assign p = w;", "a procedural assign"),
        ("always @* begin p = 0; #1 p = a * b; end", "a timed statement"),
        ("always @* priority case (b) 1, 2, 3: p = a * b; endcase", "no arm may match"),
        ("always @* begin p = 0; (* full_case *) case (b) 1: p = a; endcase end", "no arm may"),
        ("always @* begin p = 0; unique0 if (b) p = a * b; else if (b[0]) p = 1; end", "two arms"),
        ("function [3:0] f(input [1:0] x); f = x * b; endfunction assign p = f(a);", "sensitive"),
        ("logic [1:0][1:0] t; assign t = {a, b}, p = t[a] * b;", "out of range"),
        ("wire [4:0] t = {1'bx, 4'd0} + a * b; assign p = t[3:0];", "can be X or Z"),
        ("wire w; assign (weak0, weak1) w = a[0]; assign p = a * b + w;", "a strength"),
        ("wire s, c; half h(a[0], b[0], s, c); assign h.s = 1, p = s;", "more than one driver"),
        ("wire v, w = 0; tran (v, w); assign v = a[0], p = a * b + w;", "the primitive tran"),
        ("always @* begin p = a * b; $deposit(p, 0); end", "$deposit"),
    ],
)
def test_what_we_cannot_be_sure_of_is_refused(tmp_path, body, cause):
    with pytest.raises(Refused, match=rf"m\.sv:\d+:\d+: .*{re.escape(cause)}"):
        with_body(tmp_path, body)
