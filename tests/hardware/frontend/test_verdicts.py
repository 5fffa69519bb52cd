"""Designs that a careless reader takes for a product, and ordinary ones that a wary one refuses."""

import re
from functools import partial

import pytest

from rp_bridge.commands.mult import reading
from rp_bridge.errors import BridgeError
from rp_bridge.hardware.design.claims import ClaimOptions
from rp_bridge.hardware.frontend.sources import Sources
from rp_bridge.hardware.network.trials import Trials
from rp_bridge.hardware.network.unrolling import unroll
from tests.support.multiplier_designs import is_correct, read

OTHERS = """
package k; const logic [1:0] ones = 3; endpackage
primitive \\buf (o, i); output o; input i; table 0 : 1; 1 : 0; endtable endprimitive
module biased #(parameter K = 0) (input [1:0] x, y, output [3:0] q); assign q = x * y + K; endmodule
module bits(input bit [1:0] x, y, output logic [3:0] q); always @* q = x * y; endmodule
module tied(output reg [3:0] q = 0); endmodule
module gauge(output real q); assign q = 0.5; endmodule
module split(i[0], i[1], o[0], o[1]); input [1:0] i; output [1:0] o; assign o = ~i; endmodule
module slow(input i, output o); buf (o, i); specify (i => o) = 1; endspecify endmodule
"""


def source(folder, body, ports=""):
    head = f"module m #(parameter W = 1) (input [1:0] a, b, {ports} output logic [3:0] p);"
    (folder / "m.sv").write_text(f"{OTHERS}{head}\n{body}\nendmodule\n")
    return folder / "m.sv"


def with_body(folder, body, claim=None, **options):
    return read([source(folder, body)], "m", claim, **options)


ONE_MORE = "function int f(int x); int base = 1; return base + x; endfunction"
REFUSED = {
    "unknown parameter": ("biased #(.KK(1)) u(a, b, p);", "KK"),
    "two defparams": ("biased u(a, b, p); defparam u.K = 0; defparam u.K = 1;", "defparam"),
    "defparam of another type": ("biased u(a, b, p); defparam u.K = 1'sb0;", "changes the type"),
    "plain number in a concatenation": ("assign p = {0, a} * b;", "unsized"),
    "reversed select": ("assign p = a[0:1] * b;", "reversed"),
    "reversed in a live branch": ("always @* if (W) p = a[0:W]; else p = a * b;", "reversed"),
    "use before a hiding declaration": (
        "if (1) begin : g assign p = a * b + W; localparam W = 0; end",
        "before a declaration that hides another",
    ),
    "forced temporary": (
        "reg [3:0] t; always @* begin t = a * b; p = t; end initial force t = 0;",
        "force",
    ),
    "forced from a task": (
        "reg [3:0] t; task hold; force t = 0; endtask initial hold;"
        " always @* begin t = a * b; p = t; end",
        "force",
    ),
    "procedural assign": (
        "reg [3:0] t; initial assign t = 0; always @* begin t = a * b; p = t; end",
        "procedural assign",
    ),
    "loop on an X": (
        "reg d; always @* begin p = a * b; d = 'x; while (d === 1'bx) begin p = 0; d = 1; end end",
        "X or Z",
    ),
    "inverting primitive named buf": (
        "wire x; \\buf g(x, a[0]); assign p = {a[1], x} * b;",
        "primitive",
    ),
    "system task in a function": (
        "function automatic int f(int x); int y = 0; $cast(y, x); return y; endfunction"
        " assign p = a * b + f(1);",
        "$cast",
    ),
    "system task in a constant function": (
        "function automatic int f(int x); int y = 0; $cast(y, x); return y; endfunction"
        " localparam K = f(1); assign p = a * b + K;",
        "$cast",
    ),
    "static initial value in a call": (f"{ONE_MORE} assign p = a * b + f(0);", "base"),
    "static initial value in a parameter": (
        f"{ONE_MORE} localparam K = f(0); assign p = a * b + K;",
        "static variable",
    ),
    "static initial value in a dimension": (
        f"{ONE_MORE} wire [f(0):0] t = 0; assign p = a * b + $bits(t) - 1;",
        "static variable",
    ),
    "static initial value in a generate condition": (
        f"{ONE_MORE} if (f(0)) assign p = 0; else assign p = a * b;",
        "static variable",
    ),
    "static initial value in a replication": (
        f"{ONE_MORE} assign p = a * b + {{{{f(0){{1'b1}}}}, 1'b0}};",
        "static variable",
    ),
    "two-state inputs": ("bits u(a, b, p);", "may never run"),
    "initial values that stay": (
        "reg [1:0] x = 0, y = 0; always @* {x, y} = {a, b}; always @* p = x * y;",
        "may never run",
    ),
    "a block that reads nothing": (
        "reg [3:0] z; always @* z = 0; assign p = a * b + z;",
        "may never run",
    ),
    "delays that reorder": ("always @* begin p <= #1 0; p <= a * b; end", "different delays"),
    "an assertion that writes": (
        "always @* begin p = a * b; assert (a) else p = 0; end",
        "assertion",
    ),
    "a notifier": (
        "reg n = 0; specify $width(posedge a[0], 5, 0, n); endspecify assign p = a * b + n;",
        "timing check",
    ),
    "a class that runs at the start": (
        "class c; static int n = 1; endclass assign p = a * b;",
        "class",
    ),
    "a fork": ("always @* fork p = 0; p = a * b; join", "fork"),
    "a clocking block": (
        "reg [3:0] z = 0; clocking c @(a); output z; endclocking always @(a) c.z <= 1;"
        " assign p = a * b + z;",
        "not supported",
    ),
}


@pytest.mark.parametrize(("body", "cause"), REFUSED.values(), ids=REFUSED)
def test_refused_with_the_place(tmp_path, body, cause):
    with pytest.raises(BridgeError, match=rf"m\.sv:\d+:\d+: .*{re.escape(cause)}"):
        with_body(tmp_path, body)


DEAD = "a[W-1:1]"
ACCEPTED = {
    "genvar that is declared apart": "wire [1:0] r; genvar k; assign p = r * b;"
    " for (k = 0; k < 2; k = k + 1) begin : copy assign r[k] = a[k]; end",
    "unmatchable case item": "always_comb case (a[0]) 3'd6: p = 0; default: p = a * b; endcase",
    "edge of a vector": "reg r; always @(posedge a) r <= b[0]; assign p = a * b;",
    "one-bit literal in a concatenation": "assign p = {'0, a} * b;",
    "assertion that names an enum": "enum logic {E, O} e; always_comb begin e = b[0] ? O : E;"
    ' p = a * b; assert (p < 10) else $error("%s", e.name()); end',
    "deferred assertion": "always_comb begin p = a * b; assert final (p < 10); end",
    "property with a local variable": "property q; int v; @(posedge a[0]) (1, v = b) |=> v == b;"
    " endproperty assert property (q); cover property (@(a) $past(b)); assign p = a * b;",
    "checker": "checker c(input logic [1:0] x); always_comb assert (x < 4); endchecker c i(a);"
    " assign p = a * b;",
    "covergroup type": "covergroup g @(a); coverpoint b; endgroup assign p = a * b;",
    "package constant": "assign p = (a & k::ones) * b;",
    "output with an initial value": "wire [3:0] z; tied u(z); assign p = a * b + z;",
    "real port": "integer n; gauge u(n); assign p = a * b;",
    "ports that are selects": "wire [1:0] n; split u(a[0], a[1], n[0], n[1]); assign p = {~n} * b;",
    "dead select in a block": f"always @* if (W > 1) p = {DEAD}; else p = a * b;",
    "dead select in an assignment": f"assign p = W > 1 ? {DEAD} : a * b;",
    "dead select in a port": f"biased u(W > 1 ? {DEAD} : a, b, p);",
    "dead select in a parameter": "localparam [1:0] C = 0, K = W > 1 ? C[W-1:1] : 0;"
    " assign p = a * b + K;",
    "dead select in a function": "function [1:0] f(input [1:0] a);"
    f" if (W > 1) f = {DEAD}; else f = a; endfunction assign p = f(a) * b;",
    "dead select in a generate block": f"if (W > 1) assign p = {DEAD}; else assign p = a * b;",
    "dead select on the left": "always @* begin p = a * b; if (W > 1) p[W-1:1] = 0; end",
    "memory that is not read": "reg [31:0] big [0:999999]; wire [31:0] q = big[a];"
    " always @(posedge a[0]) big[{a, b}] <= p; initial for (int i = 0; i < 1e6; i++) big[i] = 0;"
    " assign p = a * b;",
    "memory from a file": 'reg [7:0] rom [0:255]; initial $readmemh("x", rom); assign p = a * b;',
    "large table that is read": "reg [1:0] t [0:1999]; always_comb begin"
    " for (int i = 0; i < 2000; i++) t[i] = a; end assign p = t[1500] * b;",
    "constant function": "function automatic int log(int n); for (log = 0; n > 1; n >>= 1) log++;"
    " endfunction localparam K = log(2); assign p = a * b * K;",
    "static constant function": "function integer log(input integer n); integer i; begin log = 0;"
    " for (i = n; i > 1; i = i >> 1) log = log + 1; end endfunction"
    " wire [log(2):0] t = a; assign p = t * b;",
    "two states under always_comb": "bit [1:0] x; assign x = a; always_comb p = x * b;",
    "nonblocking feedback": "reg [1:0] x; wire [1:0] y = x;"
    " always @* begin x <= a; p <= y * b; end",
    "one delay": "always @* p <= #1 a * b;",
    "use before a declaration": "assign p = t; wire [3:0] t = a * b;",
    "messages": 'initial $display("%m %0d", W); if (W > 1) $error("wide"); assign p = a * b;',
}


@pytest.mark.parametrize("body", ACCEPTED.values(), ids=ACCEPTED)
def test_accepted(tmp_path, body):
    assert is_correct(*with_body(tmp_path, body))


def test_a_block_with_a_dead_select_still_runs(tmp_path):
    body = f"reg [3:0] z = 0; always_comb if (W > 1) z = {DEAD}; else z = a; assign p = a * b + z;"
    assert is_correct(*with_body(tmp_path, body, "p = a * b + a"))


def test_a_parameter_from_the_command_line_may_not_call_a_doubtful_function(tmp_path):
    (tmp_path / "f.sv").write_text(f"package n; {ONE_MORE} endpackage")
    files = [tmp_path / "f.sv", source(tmp_path, "assign p = a * b + W;")]
    with pytest.raises(BridgeError, match="static variable"):
        read(files, "m", parameters={"W": "n::f(0)"})


def test_the_latest_definition_of_a_macro_holds(tmp_path):
    body = "`define S 0\n`define S 1\nassign p = a * b << `S;"
    assert is_correct(*with_body(tmp_path, body, "p = 2 * a * b"))


def test_a_macro_of_the_command_line_may_be_guarded_but_not_defined_again(tmp_path):
    body = "`define S 1\n{}assign p = a * b << `S;"
    guarded = "`ifndef S\n" + body.format("`endif\n")
    assert is_correct(*with_body(tmp_path, guarded, defines=["S=0"]))
    with pytest.raises(BridgeError, match="`define S changes a macro of the command line"):
        with_body(tmp_path, body.format(""), defines=["S=0"])


@pytest.mark.parametrize("name", ["inner/off.vh", "inner/../inner/off.vh", "link/off.vh"])
def test_translate_off_holds_however_an_include_is_reached(tmp_path, name):
    (tmp_path / "inner").mkdir()
    (tmp_path / "link").symlink_to("inner")
    text = "p = 0;\n// synthesis translate_off\np = a * b;\n// synthesis translate_on\n"
    (tmp_path / "inner" / "off.vh").write_text(text)
    assert is_correct(*with_body(tmp_path, f'always_comb begin\n`include "{name}"\nend', "p = 0"))


def test_an_include_that_tools_would_find_in_different_places_is_refused(tmp_path):
    (tmp_path / "other").mkdir()
    (tmp_path / "op.vh").write_text("assign p = a * b;")
    (tmp_path / "other" / "op.vh").write_text("assign p = a + b;")
    with pytest.raises(BridgeError, match="simulators disagree on whether this includes"):
        with_body(tmp_path, '`include "op.vh"', include_folders=[tmp_path / "other"])


def clocked(folder, body, latency=1):
    """As the command reads it."""
    sources = Sources([source(folder, body, "input clk,")], top="m")
    return reading.read(sources, [ClaimOptions(spec="p = a * b", latency=latency)], 60)


@pytest.mark.parametrize(
    ("body", "cause"),
    [
        ("always @(posedge clk) begin p <= #1 0; p <= a * b; end", "delays change their order"),
        ("wire c; slow u(clk, c); always @(posedge c) p <= a * b;", "does not come straight"),
        ("wire #1 c = clk; always @(posedge c) p <= a * b;", "does not come straight"),
    ],
)
def test_delays_that_change_a_register_are_refused(tmp_path, body, cause):
    try:
        [reason] = clocked(tmp_path, body).refusals
    except BridgeError as error:
        reason = str(error)
    assert cause in reason


@pytest.mark.parametrize(
    "body",
    [
        "always @(posedge clk) begin p <= 0; p <= #1 a * b; end",
        "always_ff @(posedge clk) begin p <= a * b; assert property (a < 4); end",
    ],
)
def test_harmless_delays_and_assertions_in_a_register(tmp_path, body):
    found = clocked(tmp_path, body)
    design, [claim] = found.translation.netlist, found.translation.claims
    assert found.refusals == [None]
    obligation = unroll(design, claim).obligation
    assert not Trials(obligation).failing(obligation.goal)


def test_an_index_of_an_array_port_means_its_word(tmp_path):
    (tmp_path / "m.sv").write_text(
        "module m(input [1:0] a [0:1], input [1:0][1:0] b, output [3:0] p [1:0]);"
        " assign p[0] = a[0] & b[1], p[1] = a[1] * b[0]; endmodule"
    )
    claimed = partial(read, [tmp_path / "m.sv"], "m")
    assert is_correct(*claimed("p[1] = a[1] * b[0][1:0]"))
    netlist, spec = claimed("p[0] = a[0] * b[1][1:0]")
    assert len(netlist.output) == 4 and not is_correct(netlist, spec)
    with pytest.raises(BridgeError, match="could mean its words, or its bits"):
        claimed("p[1] = a[1] * b[0]")


def test_a_fault_of_the_reader_is_an_error_and_no_traceback(tmp_path, monkeypatch, capfd):
    monkeypatch.setattr(reading, "Translator", lambda *_: {}["absent"])
    with pytest.raises(BridgeError, match=r"reading the Verilog met a fault .*KeyError"):
        clocked(tmp_path, "assign p = a * b;")
    assert "Traceback" not in capfd.readouterr().err
