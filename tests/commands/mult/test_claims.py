"""`rp-bridge mult` on a unit with several claims, and what it leaves when one is false."""

import json
import shutil
from xml.etree import ElementTree

import pytest
from vcd.reader import TokenKind, tokenize

from rp_bridge.acl2.session import Session
from rp_bridge.books.cache import certified_books
from rp_bridge.commands.mult.claims_file import read_claims_file
from rp_bridge.errors import BridgeError
from rp_bridge.hardware.design.claims import ClaimOptions
from rp_bridge.hardware.network.unrolling import unroll
from rp_bridge.hardware.report.advice import advise
from rp_bridge.hardware.report.nearby_options import advice_on_options
from rp_bridge.hardware.search import Search
from tests.hardware.frontend.against_icarus import run_testbench
from tests.support.multiplier_designs import VERILOG, translate
from tests.support.paths import ROOT

DESIGNS = ROOT / "tests/hardware/terms/designs"
SIGNED = "p = signed(a) * signed(b)"
CLAIMS = f"""
files = "stalled.sv"
latency = 2
assume = ["go = 1"]
[claims.first]
reset = "rst_n = 0"
assume = "stall = 0"
spec = "{SIGNED}"
[claims.no-reset]
assume = ["stall = 0", "rst_n = 1"]
spec = "{SIGNED}"
[claims.Last]
reset = "rst_n = 0"
assume = "stall = 0"
spec = "p[31:16] = signed(a) * signed(b) >> 16"
"""


def test_the_true_claims_make_a_book_and_a_false_one_a_testbench(rp_bridge, tmp_path):
    folder, out = tmp_path / "two words $(x)", tmp_path / "out"
    folder.mkdir()
    source = shutil.copy(DESIGNS / "stalled.sv", folder)
    (folder / "unit.toml").write_text(CLAIMS)
    options = ["--out", out, "--json", "--junit", tmp_path / "j.xml"]
    done = rp_bridge("mult", "--claims", folder / "unit.toml", *options)
    assert done.returncode == 1, done.stderr
    claims = json.loads(done.stdout)["claims"]
    assert [(c["name"], c["status"], c["counterexample"]) for c in claims] == [
        ("first", "proved", False),
        ("no-reset", "failed", True),
        ("Last", "proved", False),
    ]
    assert "at the start: busy = 0x1" in claims[1]["reason"] and "2: " in claims[1]["reason"]
    assert f"no-reset  false   {SIGNED}" in done.stderr
    cases = ElementTree.parse(tmp_path / "j.xml").iter("testcase")
    assert [case.find("failure") is None for case in cases] == [True, False, True]

    waves, testbench = out / "stalled_no_reset.vcd", out / "stalled_no_reset_tb.sv"
    actual = claims[1]["reason"].split("actual   = ")[1].split()[0]
    printed = run_testbench(testbench, source)
    assert f"actual = {actual}\n" in printed and "The claim is false." in printed
    with waves.open("rb") as file:
        tokens = list(tokenize(file))
    codes = {t.var.reference: t.var.id_code for t in tokens if t.kind is TokenKind.VAR}
    changes = [t.vector_change for t in tokens if t.kind is TokenKind.CHANGE_VECTOR]
    assert {"clk", "busy", "a"} <= codes.keys()
    assert [c.value for c in changes if c.id_code == codes["p"]][-1] == int(actual, 16)

    (out / "stalled.cert").unlink()
    with Session(out, timeout=120, environment={"RP_BRIDGE_PYTHON": "/missing"}) as plain:
        plain.require(f'(add-include-book-dir! :rp-bridge "{certified_books("lib/unit")}/")')
        plain.require('(ld "stalled.acl2") (certify-book "stalled" ? nil :ttags nil)')
        names = [f"stalled-{name}-is-correct" for name in ("first", "no-reset", "last")]
        found = [plain.evaluate(f"(consp (getpropc '{name} 'theorem))") for name in names]
    assert list(map(bool, found)) == [True, False, True]


def test_a_combinational_counterexample_gets_a_testbench_until_the_claim_holds(rp_bridge, tmp_path):
    source = tmp_path / "m.sv"
    source.write_text(
        "module m #(parameter W = 2) (input signed [W-1:0] \\a+b , \\end ,"
        " output signed [2*W-1:0] p); assign p = \\a+b  * \\end ; endmodule"
    )
    arguments = ["mult", source, "--param", "W=4", "--out", tmp_path]
    done = rp_bridge(*arguments)
    assert done.returncode == 1 and "with a+b signed and end signed" in done.stdout
    assert "The claim is false." in run_testbench(tmp_path / "m_tb.sv", source)
    assert rp_bridge(*arguments, "--spec", "p = signed(\\a+b ) * signed(\\end )").returncode == 0
    assert not (tmp_path / "m_tb.sv").exists() and not (tmp_path / "m.vcd").exists()
    (tmp_path / "m.vcd").write_text("mine")
    done = rp_bridge(*arguments)
    assert done.returncode == 1 and "m.vcd was not written by rp-bridge" in done.stdout
    assert (tmp_path / "m.vcd").read_text() == "mine"


def test_odd_names_leave_the_files_readable(rp_bridge, tmp_path):
    source = tmp_path / "m.sv"
    source.write_text(
        "module \\m.n (input clk, input [1:0] \\$end , _end, output reg [3:0] p);"
        " always @(posedge clk) p <= p + \\$end  * _end; endmodule"
    )
    done = rp_bridge("mult", source, "--latency", 1, "--out", tmp_path)
    assert done.returncode == 1, done.stdout + done.stderr
    assert "The claim is false." in run_testbench(tmp_path / "m_n_tb.sv", source)
    with (tmp_path / "m_n.vcd").open("rb") as file:
        names = [token.var.reference for token in tokenize(file) if token.kind is TokenKind.VAR]
    assert names == ["clk", "_end", "_end_", "p"]


def test_the_modulus_is_printed_when_it_cuts_off_bits(rp_bridge, tmp_path):
    (tmp_path / "m.v").write_text(
        "module m(input [3:0] a, b, output [3:0] s, c); assign s = a ^ b, c = a & b; endmodule"
    )
    done = rp_bridge("mult", tmp_path / "m.v", "--spec", "s + (c << 1) = a + b", "--json")
    assert done.returncode == 0 and "compared modulo 2^4" in done.stderr
    [claim] = json.loads(done.stdout)["claims"]
    assert (claim["width"], claim["truncated"]) == (4, True)


def test_a_refused_claim_leaves_the_others_to_be_proved(rp_bridge, tmp_path):
    (tmp_path / "unit.toml").write_text(
        'latency = 1\n[claims.any]\nspec = "p = a * b"\n[claims.zero]\nassume = "op = 0"'
    )
    done = rp_bridge(
        "mult", VERILOG / "clocks.sv", "--top", "careless", "--claims", tmp_path / "unit.toml"
    )
    assert done.returncode == 2 and "2 claims: 1 refused, 1 proved" in done.stdout


def test_spec_may_be_repeated(rp_bridge):
    specs = ["--spec", "r[0] = a * b", "--spec", "r[3:2] = (a * b) >> 2"]
    done = rp_bridge("mult", DESIGNS / "modes.sv", "--assume", "op = 0", *specs)
    assert done.returncode == 0 and "spec-2  proved  r[3:2] =" in done.stdout


@pytest.mark.parametrize(
    ("name", "options", "advice"),
    [
        ("pipeline.sv", {"latency": 1}, "with --latency 2."),
        ("modes.sv", {"assume": ("op = 2",), "spec": "r = a * b >> 32"}, "a signed and b unsigned"),
        ("iterative.sv", {"latency": 17, "assume": ("start@0 = 1", "start = 0")}, "with --hold a."),
        (
            "stalled.sv",
            {"latency": 2, "reset": ("rst_n = 0",), "assume": ("go = 1",), "spec": SIGNED},
            "with --assume 'stall = 0'.",
        ),
        (
            "stalled.sv",
            {"latency": 2, "assume": ("go = 1", "stall = 0"), "spec": SIGNED},
            "with --reset 'rst_n = 0'.",
        ),
        (
            "stalled.sv",
            {"latency": 2, "assume": ("go = 1", "stall = 0", "rst_n = 1"), "spec": SIGNED},
            "how these registers start: busy",
        ),
    ],
)
def test_advice(name, options, advice):
    options = ClaimOptions(**options)
    found = translate([DESIGNS / name], None, options).translation
    general = advise(unroll(found.netlist, found.claims[0]).obligation, Search())
    assert advice in " ".join(advice_on_options(found, options, found.claims[0], general, 2))


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("files = [", "is not TOML"),
        ("files = 'a.sv'", "claims: Field required"),
        ("[claims.x]\nlatancy = 2", "claims.x.latancy: Extra inputs"),
        ("[claims.x]\nlatency = '2'", "claims.x.latency: Input should be a valid integer"),
        ("[claims.'x) (y']", "may have only letters"),
        ("[claims.a-b]\n[claims.A_b]", "are named alike"),
    ],
)
def test_a_bad_file_of_claims_is_explained(tmp_path, text, message):
    (tmp_path / "unit.toml").write_text(text)
    with pytest.raises(BridgeError, match=message):
        read_claims_file(tmp_path / "unit.toml")
