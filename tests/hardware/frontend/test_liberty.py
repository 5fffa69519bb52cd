"""Gate-level netlists, with the cells of a Liberty file."""

import gzip
import itertools
import random

import pytest

from rp_bridge.errors import BridgeError
from tests.support.multiplier_designs import VERILOG, is_correct, outputs, read
from tests.support.synthesis import synthesised

CELLS = VERILOG / "cells.lib"
PIPELINE = """
module m(input clk, rst_n, input [5:0] a, b, output reg [11:0] p);
  always @(posedge clk or negedge rst_n) if (!rst_n) p <= 0; else p <= a * b;
endmodule
"""


def read_cell(folder, instance, library=CELLS):
    (folder / "m.v").write_text(f"module m(input [2:0] x, output y); {instance}; endmodule")
    return read([folder / "m.v"], None, "y = 0", liberty=[library])[0]


def table_of(folder, function):
    library = folder / "one.lib"
    library.write_text(
        "library(l) { cell(G) { pin(A, B, C) { direction: input }\n"
        f'pin(Y) {{ direction: output\n function: "{function}" }} }} }}'
    )
    netlist = read_cell(folder, "G g(.A(x[0]), .B(x[1]), .C(x[2]), .Y(y))", library)
    return outputs(netlist, [[row] for row in range(8)])


@pytest.mark.parametrize(
    ("function", "meaning"),
    [
        ("A^B C", lambda a, b, c: (a ^ b) & c),
        ("A&B^C", lambda a, b, c: a & (b ^ c)),
        ("A+B*C", lambda a, b, c: a | b & c),
        ("A B'|!C", lambda a, b, c: a & ~b | ~c),
        ("(A+B)'(C)", lambda a, b, c: ~(a | b) & c),
        ("!A' 1 + 0", lambda a, b, c: a),
    ],
)
def test_operators_bind_as_liberty_says(tmp_path, function, meaning):
    rows = itertools.product((0, 1), repeat=3)
    assert table_of(tmp_path, function) == [meaning(a, b, c) & 1 for c, b, a in rows]


@pytest.mark.parametrize("function", ["A +", "(A B", "A)", "A; endmodule", "A ~ B", "(" * 500])
def test_a_malformed_function_is_named(tmp_path, function):
    with pytest.raises(BridgeError, match=r"one\.lib:1: in this cell, the function .* malformed"):
        table_of(tmp_path, function)


def test_a_tie_cell_may_have_a_driver_type_and_no_other_cell_may(tmp_path):
    output = 'pin(Y) { direction: output; driver_type: open_drain; function: "%s"; }'
    cells = (
        f"cell(HIGH) {{ {output % 1} }} cell(G) {{ pin(A) {{ direction: input; }} {output % 1} }}"
    )
    (library := tmp_path / "ties.lib").write_text(f"library(l) {{ {cells} }}")
    assert outputs(read_cell(tmp_path, "HIGH g(.Y(y))", library), [[0]]) == [1]
    with pytest.raises(BridgeError, match="undriven"):
        read_cell(tmp_path, "G g(.A(x[0]), .Y(y))", library)


@pytest.mark.parametrize("packed", [False, True])
def test_a_mapped_netlist_computes_what_its_source_does(tmp_path, packed):
    source = tmp_path / "m.sv"
    source.write_text("module m(input [3:0] a, b, output [7:0] p); assign p = a * b; endmodule")
    library = tmp_path / "cells.lib.gz"
    library.write_bytes(gzip.compress(CELLS.read_bytes()))
    mapped = synthesised(source, tmp_path / "m.v", CELLS)
    assert "NAND2" in mapped.read_text()
    assert is_correct(*read([mapped], None, liberty=[library if packed else CELLS]))


@pytest.mark.parametrize(
    ("instance", "cause"),
    [
        ("NAND2 g(x[0], x[1], y)", "the pins of NAND2 must be connected by name"),
        ("LATCH g(.G(x[0]), .D(x[1]), .Q(y))", r"cells\.lib:\d+:\d+: the signal g\.IQ is a latch"),
        ("TBUF g(.E(x[0]), .A(x[1]), .Y(y))", "That reaches the output y"),
        ("NAND3 g(.A(x[0]), .Y(y))", "unknown module 'NAND3'"),
    ],
)
def test_what_has_no_sure_meaning_is_refused(tmp_path, instance, cause):
    with pytest.raises(BridgeError, match=cause):
        read_cell(tmp_path, instance)


def test_supplies_may_be_connected(tmp_path):
    netlist = read_cell(tmp_path, "INV g(.A(x[0]), .VDD(1'b1), .Y(y))")
    assert outputs(netlist, [[0], [1]]) == [1, 0]


def test_two_libraries_must_agree_on_a_cell(tmp_path):
    (tmp_path / "other.lib").write_text(CELLS.read_text().replace("A^B", "A+B"))
    with pytest.raises(BridgeError, match="XOR2 was defined otherwise before"):
        read([VERILOG / "styles.sv"], "quadrants", liberty=[CELLS, tmp_path / "other.lib"])


@pytest.mark.parametrize("seed", range(20))
def test_a_library_that_is_cut_short_is_an_error(tmp_path, seed):
    text = CELLS.read_text().rstrip()
    (tmp_path / "cut.lib").write_text(text[: random.Random(seed).randrange(len(text))])
    with pytest.raises(BridgeError, match=r"cut\.lib"):
        read_cell(tmp_path, "BUF g(.A(x[0]), .Y(y))", tmp_path / "cut.lib")


def test_the_command_proves_a_mapped_pipeline(rp_bridge, tmp_path):
    (tmp_path / "m.sv").write_text(PIPELINE)
    mapped = synthesised(tmp_path / "m.sv", tmp_path / "m.v", CELLS)
    options = mapped, "--liberty", CELLS, "--latency", 1, "--timeout", 120
    done = rp_bridge("mult", *options, "--assume", "rst_n = 1")
    assert done.returncode == 0, done.stdout + done.stderr
    done = rp_bridge("mult", *options, "--spec", "p = a * b")
    assert done.returncode == 1 and "Counterexample" in done.stdout, done.stdout + done.stderr
