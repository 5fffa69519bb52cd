"""The short way to the net of a cell's pin gives what the long way gives."""

import random

import pytest

from rp_bridge.errors import BridgeError
from rp_bridge.hardware.frontend.verilog.connections import Connections
from tests.support.multiplier_designs import read

SOURCE = """
module add(input x, y, z, output s, c);
  assign s = x ^ y ^ z, c = x & y | z & (x ^ y);
endmodule
module top(input [3:0] a, b, output [1:0] p);
  typedef enum logic {{NO, YES}} flag;
  localparam ON = 1'b1;
  localparam [1:0] TWO = 2;
  wire one = a[0], loose;
  wire signed minus = b[0];
  wire [0:3] up = a;
  wire [6:3] high = b;
  wire [1:-2] low = a ^ b;
  wire [1:0][1:0] square = b;
  wire [1:0][0:0] column = a[3:2];
  wire cells [2] = '{{a[1], b[1]}};
  flag chosen; assign chosen = flag'(b[2]);
  integer word; assign word = {{a, b}};
  real fraction = 0.5;
  logic s; wire c; wire [2:1] down; logic [0:1] back; wire [1:0] wide; wire bits [1:0];
  add cell0({0}, {1}, {2}, {3}, {4});
  assign p = {{{5}, {6}}};
endmodule
"""
READ = """
    one loose minus ON TWO[1] YES chosen fraction a a[0] a[3] a[4] a[-1] a[1'b1] a[1'sb1] a[2'sd3]
    a[2'd3] a[2'bx1] a['1] a[TWO] a[b[0]] a[1+1] a[2:2] a[64'h100000001] b[2] up[0] up[3] high[2]
    high[3] high[6] low[0] low[1] low[-2] low[2'sb11] low[2'b11] square[1] square[1][0] column[1]
    cells[0] cells[1] word[5] word[32] top.one ~one
""".split()
WRITTEN = """
    s c down[1] down[2] down[0] back[0] back[1'b1] back[1'sb1] wide wide[1] bits[0] top.c a[0] one
""".split()


def outcome(source):
    try:
        return read([source], "top", "p = a * b")[0]
    except BridgeError as error:
        return str(error)


@pytest.mark.parametrize("pin", READ)
def test_both_ways_give_one_netlist_or_one_refusal(pin, tmp_path, monkeypatch):
    generator, sources = random.Random(pin), []
    for number in range(6):
        outputs = generator.sample(WRITTEN, 2) if number else ["s", "c"]
        sources.append(tmp_path / f"{number}.sv")
        sources[-1].write_text(SOURCE.format(pin, "a[2]", "b[3]", *outputs, *outputs))
    short = list(map(outcome, sources))
    monkeypatch.setattr(Connections, "nets", lambda *_: None)
    assert short == list(map(outcome, sources))
    if pin in ("one", "up[0]", "high[6]", "low[1]", "word[5]"):
        assert "add" in short[0].types
