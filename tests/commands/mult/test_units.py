"""`rp-bridge verify` with handshakes and references: the options, the files and the reports."""

import json
import re
import shutil

import pytest

from rp_bridge.acl2.session import Session
from rp_bridge.books.cache import certified_books
from rp_bridge.commands.mult.claims_file import read_claims_file
from rp_bridge.commands.mult.reading import read
from rp_bridge.errors import BridgeError
from rp_bridge.hardware.design.claims import ClaimOptions, ReferenceSource
from rp_bridge.hardware.frontend.sources import Sources
from tests.hardware.frontend.against_icarus import run_testbench
from tests.support.multiplier_designs import VERILOG
from tests.support.paths import ROOT
from tests.support.synthesis import synthesised
from tests.support.unit_proofs import read_arguments

DESIGNS = ROOT / "tests/hardware/terms/designs/timing"
STARTED = ["--reset", "rst = 1", "--assume", "start@0 = 1"]
CLAIMS = """
files = "handshake.sv"
top = "nibbles"
reset = "rst = 1 for 2"
assume = "start@0 = 1"
latency = 6
when = "done"
reference_file = "plain model.v"
map = { x = "a[2:0]", y = "b[2:0]" }
[claims.product]
spec = "p = a * b"
[claims.low]
map = "low=p[2:0]"
[claims.parity]
spec = "p[0] = reference.odd"
"""
MODEL = """
module plain(input [2:0] x, y, output reg [2:0] low, output odd);
  always @* case (y[0]) 0: low = x * y; 1: low = x * (y - 1) + x; default: low = 3'bx; endcase
  assign odd = x[0] & y[0];
endmodule
"""


def test_a_file_of_claims_has_every_option_and_its_book_replays(rp_bridge, tmp_path):
    shutil.copy(DESIGNS / "handshake.sv", tmp_path)
    (tmp_path / "plain model.v").write_text(MODEL)
    (tmp_path / "unit.toml").write_text(CLAIMS)
    out = tmp_path / "out"
    options = ["--out", out, "--json", "--simulator", "icarus", "--timeout", 120]
    done = rp_bridge("verify", "--claims", tmp_path / "unit.toml", *options)
    assert done.returncode == 0, done.stderr
    assert "and with the reference on" in done.stderr
    assert (
        "low: Paired with nothing, so not compared: done, part of p, reference.odd" in done.stderr
    )
    uncompared = [claim["uncompared"] for claim in json.loads(done.stdout)["claims"]]
    assert uncompared == [[], ["done", "part of p", "reference.odd"], []]
    book = (out / "nibbles.lisp").read_text()
    assert "nibbles-reference-1-has-no-x" in book and "*nibbles-reference-2*" in book
    (out / "nibbles.cert").unlink()
    with Session(out, timeout=120, environment={"RP_BRIDGE_PYTHON": "/missing"}) as plain:
        plain.require(f'(add-include-book-dir! :rp-bridge "{certified_books("lib/unit")}/")')
        plain.require('(ld "nibbles.acl2") (certify-book "nibbles" ? nil :ttags nil)')


def test_a_netlist_may_be_the_reference_of_its_source(rp_bridge, tmp_path):
    text = (
        "module m #(parameter W = 3) (input clk, input [W-1:0] a, b, output reg [W:0] p);"
        " always @(posedge clk) p <= a + b; endmodule"
    )
    (tmp_path / "m.sv").write_text(text.replace("W = 3", "W = 9"))
    mapped = synthesised(tmp_path / "m.sv", tmp_path / "m.v", VERILOG / "cells.lib")
    (tmp_path / "m.sv").write_text(text)
    options = [tmp_path / "m.sv", "--param", "W=9", "--latency", 1, "--timeout", 120]
    options += ["--reference-file", mapped, "--liberty", VERILOG / "cells.lib"]
    done = rp_bridge("verify", *options)
    assert done.returncode == 1 and "with --reference-latency 1." in done.stdout, done.stderr
    assert rp_bridge("verify", *options, "--reference-latency", 1).returncode == 0


@pytest.mark.parametrize(
    ("name", "options", "advice"),
    [
        ("handshake.sv", [*STARTED, "--top", "nibbles", "--latency", 3, "--when", "done",
                          "--spec", "p = a * b"], "with --latency 4."),
        ("handshake.sv", [*STARTED, "--top", "nibbles", "--latency", 5, "--when", "left == 1",
                          "--spec", "p = a * b"], "left = 0x1 in cycle 3"),
        ("references.sv", ["--top", "split", "--param", "CUT=1", "--latency", 2,
                           "--reference", "model"], "reference p = "),
        ("gates.sv", ["--top", "paired", "--latency", 2, "--assume", "second = first",
                      "--assume", "on@0 = 1"], "with --assume 'on = 1'."),
        ("cycles.sv", ["--top", "drained", "--reset", "rst = 1", "--spec", "stages = 0"],
         "with --reset 'rst = 1 for 3'."),
        ("cycles.sv", ["--top", "filter", "--spec", "total@2 = total@1 + y@2"], "cycle 0: "),
    ],
)  # fmt: skip
def test_a_simulator_shows_the_counterexample(rp_bridge, tmp_path, name, options, advice):
    done = rp_bridge("verify", DESIGNS / name, *options, "--out", tmp_path, "--timeout", 120)
    assert done.returncode == 1 and advice in done.stdout, done.stdout + done.stderr
    [testbench] = tmp_path.glob("*_tb.sv")
    printed = run_testbench(testbench, DESIGNS / name)
    assert "The claim is false." in printed and re.search(r"actual = 0x[0-9a-f]+\n", printed)
    if "actual   = " in done.stdout:
        assert f"actual = {done.stdout.split('actual   = ')[1].split()[0]}\n" in printed


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("--reference absent", "in the reference: .*\n.*absent"),
        ("--reference model --param ABSENT=1", "split has no parameter ABSENT"),
        ("--reference model --map a", "needs REFERENCE_PORT=PORT"),
        ("--reference model --map q=r", "names no port of the reference model"),
        ("--reference model --map a=b --map a=a", "pairs the reference's port a twice"),
        ("--reference model --map 'a=b[1:0]'", "their widths are 6 and 2"),
        ("--reference model --map 'a=p[5:0]'", "that is no input"),
        ("--reference model --map is_zero=clk", "that is no output"),
        ("--reference model --map 'p=p || 1'", "expected the end"),
        ("--reference model --spec 'p = a * b'", "one that reads an output of it"),
        ("--reference model --spec 'reference.p == a * b'", "names no output port"),
        ("--reference registered --map x=a --map y=b", "no output of the reference registered"),
        ("--reference registered --map x=a --map y=b --map product=p --map 'clk=a[0]'",
         "the same edge of one clock"),
    ],
)  # fmt: skip
def test_a_bad_pairing_is_explained(arguments, message):
    with pytest.raises(BridgeError, match=message):
        read_arguments(DESIGNS / "references.sv", f"--top split --latency 2 {arguments}")


def test_the_reference_is_not_taken_for_the_top_module_and_may_be_aiger(tmp_path):
    (source := tmp_path / "m.v").write_text(
        "module m(input a, b, output p); assign p = a & b; endmodule\n"
        "module other(input a, b, output p); assign p = !(!a | !b); endmodule"
    )
    (graph := tmp_path / "and.aag").write_text("aag 3 2 0 1 1\n2\n4\n6\n6 2 4\n")
    options = [
        ClaimOptions("verilog", reference=ReferenceSource("other")),
        ClaimOptions("aiger", reference=ReferenceSource(None, (graph,))),
    ]
    found = read(Sources([source]), options, 60).translation
    assert found.top == "m" and [e.text for e in found.equations] == ["p == reference.p"] * 2
    with pytest.raises(BridgeError, match="give --reference-file"):
        read(Sources([graph]), options[:1], 60)


def test_claims_that_tie_other_clocks_are_refused(tmp_path):
    (path := tmp_path / "unit.toml").write_text(
        "top = 'paired'\n[claims.tied]\nassume = 'first = second'\nspec = 'p = 0'\n"
        "[claims.loose]\nspec = 'p = 0'"
    )
    sources, options = read_claims_file(path)
    sources.files.append(DESIGNS / "gates.sv")
    with pytest.raises(BridgeError, match="must tie the same clocks"):
        read(sources, options, 60)
