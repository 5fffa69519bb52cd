"""`--simulator`, with real simulators."""

import os
from dataclasses import replace

import pytest

from rp_bridge.commands.mult.reading import read
from rp_bridge.errors import BridgeError
from rp_bridge.hardware.design.claims import ClaimOptions
from rp_bridge.hardware.frontend.sources import Sources
from rp_bridge.hardware.second_opinion.cross_check import cross_check
from tests.support.paths import ROOT

pytestmark = pytest.mark.heavy

UNIT = ROOT / "acl2_books" / "examples" / "unit"
PLAIN = "module m(input [3:0] a, b, input op, output reg [7:0] p);\n{}\nendmodule\n"
OTHERWISE = PLAIN.format(
    "always @* begin p = a * b;\n// synthesis translate_off\n"
    "if (op && a == 15) p = 0;\n// synthesis translate_on\nend"
)


def compared(simulator, sources, timeout=300, **options):
    reading = read(sources, [ClaimOptions("claim", "p = a * b", **options)], timeout)
    return cross_check(simulator, reading, timeout)


def written(folder, text, name="m.sv"):
    (folder / name).write_text(text)
    return Sources([folder / name])


def test_a_difference_ends_with_status_2_and_no_proof(rp_bridge, tmp_path):
    written(tmp_path, OTHERWISE)
    arguments = ["--spec", "p = a * b", "--simulator", "icarus", "--out", "o"]
    done = rp_bridge("mult", "m.sv", *arguments, cwd=tmp_path)
    assert done.returncode == 2 and "icarus reads the design otherwise" in done.stderr
    assert "a = 0xf" in done.stderr and "op = 0x1" in done.stderr
    assert not (tmp_path / "o" / "m.cert").exists()


def test_a_unit_agrees_and_is_proved(rp_bridge):
    assumed = [f"--assume={text}" for text in ("stall = 0", "issue@0 = 1", "funct@0 = MUL")]
    claim = ["--latency", 2, "--reset", "rst_n = 0", *assumed, "--spec", "rd = rs1 * rs2"]
    done = rp_bridge("mult", UNIT / "rv_mul.sv", *claim, "--simulator", "verilator")
    assert done.returncode == 0, done.stdout + done.stderr
    assert "verilator agrees with the netlist on" in done.stdout
    assert "cannot set" not in done.stdout


def test_verilator_shows_a_difference(tmp_path):
    with pytest.raises(BridgeError, match=r"verilator reads the design otherwise.* for p\[\d\]"):
        compared("verilator", written(tmp_path, OTHERWISE))


def test_the_stimuli_meet_the_assumptions(tmp_path):
    assert "agrees" in compared("icarus", written(tmp_path, OTHERWISE), assume=("op = 0",))


PIPELINE = """
module m(input clk, rst, input [3:0] a, b, output reg [7:0] p);
  if (1) begin end
  for (genvar i = 0; i < 1; i++) if (1) begin
    reg [7:0] t;
    always @(posedge clk or posedge rst) if (rst) {t, p} <= 0; else {t, p} <= {8'(a * b), t};
  end
endmodule
"""


@pytest.mark.parametrize("text", [PIPELINE, PIPELINE.replace("for (genvar i = 0; i < 1; i++)", "")])
def test_a_register_that_we_read_wrongly_is_found(tmp_path, text):
    reading = read(written(tmp_path, text), [ClaimOptions(latency=2, assume=("rst = 0",))], 60)
    design = reading.translation.netlist
    assert "agrees" in cross_check("icarus", reading, 60)
    (first, x), (second, y), *rest = design.registers
    crossed = replace(design, registers=[(first, y), (second, x), *rest])
    with pytest.raises(BridgeError, match=r"otherwise .* in cycle \d, on\n  cycle 0: clk"):
        reading.translation.netlist = crossed
        cross_check("icarus", reading, 60)


def test_names_and_options_stay_text(tmp_path):
    folder = tmp_path / "a b; $(touch x) 'q'"
    (folder / "inc").mkdir(parents=True)
    (folder / "inc" / "w.vh").write_text("`define TIMES *\n")
    (folder / "near.vh").write_text("`define NONE 0\n")
    text = (
        '`include "w.vh"\n`include "near.vh"\n'
        "module \\m.n #(parameter W = 1) (input [W-1:0] a, b, input \\$end , output [7:0] p);\n"
        "  assign p = a `TIMES b + `NONE * `TEXT;\nendmodule\n"
    )
    sources = written(folder, text, "-my `id` design.v")
    sources.include_folders, sources.parameters = [folder / "inc"], {"W": "4"}
    sources.defines = ["TEXT=$clog2(4)"]
    assert "agrees" in compared("icarus", sources)


@pytest.mark.parametrize(
    ("body", "message"),
    [
        ("always_comb p = a * b; checker c; endchecker", r"icarus rejects .*\n.*m\.sv:2"),
        ('always @* p = a * b; initial #5 $fatal(1, "tired");', r"ended early:\n.*tired"),
        ("always @* p = a * b; reg r = 0; always #1 r = ~r;", "icarus was not finished after 3 s"),
    ],
)
def test_a_simulation_that_fails_proves_nothing(tmp_path, body, message):
    with pytest.raises(BridgeError, match=message):
        compared("icarus", written(tmp_path, PLAIN.format(body)), timeout=3)


@pytest.mark.parametrize(
    ("file", "simulator", "message"),
    [
        ("m.sv", "vcs", "is icarus or verilator"),
        ("m.sv", "icarus", "needs iverilog"),
        ("m.aag", "icarus", "cannot run AIGER"),
    ],
)
def test_bad_choices_name_the_cause(rp_bridge, tmp_path, file, simulator, message):
    written(tmp_path, OTHERWISE, file)
    environment = {**os.environ, "PATH": str(tmp_path)}
    done = rp_bridge("mult", tmp_path / file, "--simulator", simulator, env=environment)
    assert done.returncode == 2 and message in done.stderr
