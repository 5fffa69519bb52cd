"""What would never end, or fill the memory, is refused with its place."""

import re

import pytest

from rp_bridge.commands.mult import reading
from rp_bridge.errors import BridgeError
from rp_bridge.hardware.design import limits
from rp_bridge.hardware.design.claims import ClaimOptions
from rp_bridge.hardware.frontend.sources import Sources
from tests.support.paths import ROOT

pytestmark = pytest.mark.heavy

# Only so that a fault cannot hang the tests. Each case takes a few seconds at most.
_SECONDS = 120
ADDER = "module fa(input x, y, z, output s, c); assign {c, s} = x + y + z; endmodule"
ENDLESS = {
    "counter that wraps": (
        "reg [1:0] i; always @* begin p = 0; for (i = 0; i < 4; i++) p += a[0]; end",
        "loop",
    ),
    "while": ("always @* begin p = a; while (1) p = p + b; end", "loop"),
    "counter that is held back": ("always @* for (int i = 0; i < 9; i++) p = a + i--;", "side"),
    "counter that is reset": (
        "always @* for (int i = 0; i < 9; i++) begin p = a; i = 0; end",
        "loop",
    ),
    "test of an input": ("always @* begin p = a; while (p != b) p = p + 2; end", "loop"),
    "repeat": ("always @* begin p = a; repeat (1 << 30) p = p + b; end", "loop"),
    "forever": ("always forever p = a;", "block"),
    "recursion": (
        "function automatic int f(int n); return f(n + 1) + f(n + 2); endfunction assign p = f(a);",
        "calls",
    ),
    "constant function": (
        "function int f(int n); while (1) n++; endfunction localparam K = f(0); assign p = K;",
        "step",
    ),
    "generate loop": ("for (genvar i = 0; i >= 0; i++) begin wire w; end", "generate"),
    "instance of itself": ("m #(W + 1) u(a, b, p);", "deep"),
    "two of itself": ("m #(W + 1) u(a, b, p), v(a, b, );", "deep"),
    "include": ('`include "m.sv"\n`include "m.sv"', "includes itself"),
}
WIDE = {
    "operator": "assign p = a * b;",
    "loop": "always @* begin p = 0; for (int i = 0; i < W; i++) if (b[i]) p += a << i; end",
    "rows": "wire [2*W-1:0] s [W+1]; assign s[0] = 0, p = s[W];"
    " for (genvar i = 0; i < W; i++) assign s[i+1] = s[i] + ((a & {W{b[i]}}) << i);",
    "cells": "for (genvar i = 0; i < W; i++) for (genvar j = 0; j < W; j++) begin wire s, c;"
    " fa u(a[i] & b[j], a[j], b[i], s, c); end",
}


def refusal(folder, body, **parameters):
    head = "module m #(parameter W = 4) (input [W-1:0] a, b, output logic [2*W-1:0] p);"
    (folder / "m.sv").write_text(f"{ADDER}\n{head}\n{body}\nendmodule\n")
    sources = Sources([folder / "m.sv"], top="m", parameters=parameters)
    with pytest.raises(BridgeError, match=r"m\.sv:\d+:\d+: ") as caught:
        reading.read(sources, [ClaimOptions()], _SECONDS)
    return str(caught.value)


@pytest.mark.parametrize(("body", "cause"), ENDLESS.values(), ids=ENDLESS)
def test_what_never_ends(tmp_path, body, cause):
    assert cause in refusal(tmp_path, body)


@pytest.mark.parametrize("body", WIDE.values(), ids=WIDE)
def test_a_multiplier_that_is_far_too_wide(tmp_path, body):
    message = refusal(tmp_path, body, W="100000")
    assert re.search(r"more than [\d,]+ (gates|instances|bits)| limit", message)


def test_the_manual_has_every_limit():
    table = (ROOT / "docs" / "verilog.md").read_text().partition("## Limits")[2]
    values = {name: value for name, value in vars(limits).items() if name.startswith("MAX_")}
    assert values and [name for name, value in values.items() if f"{value:,}" not in table] == []
