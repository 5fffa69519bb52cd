"""Reading Verilog and specifications."""

import codecs
import re

import pytest

from rp_bridge.errors import BridgeError
from rp_bridge.hardware.design import specification
from rp_bridge.hardware.design.claims import ClaimOptions, parse_claim
from rp_bridge.hardware.design.equations import parse_equation
from rp_bridge.hardware.design.ports import Port
from rp_bridge.hardware.frontend.sources import Sources, decode
from rp_bridge.hardware.frontend.verilog.elaboration import Elaboration
from tests.support.multiplier_designs import is_correct, read

PORTS = [
    Port("a", "input", range(8)),
    Port("b", "input", range(1, 5)),
    Port("up", "input", range(4)[::-1]),
    Port("p", "output", range(12)),
]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("p = a * b + 1", 0xF3 * 9 + 1),
        ("p = signed(a) * $signed(b[4:3]) - -2", -13 * -2 + 2),
        ("p==(a[7:4] + up[0]) * 8'h1_0;", 16 * 16),
        ("p[3:0] = signed'(up[0:1]) * 0x10 * 010", -2 * 16 * 10),
    ],
)
def test_specifications_mean_what_they_say(text, expected):
    assert specification.value(parse_equation(text, PORTS).right, [0xF3, 9, 8]) == expected


@pytest.mark.parametrize(
    ("text", "is_modular"),
    [
        ("p == a * b", True),
        ("signed(p) == signed(a) * signed(b)", True),
        ("p == a * a", False),
        ("p == signed(a) * b", False),
        ("p == a & b", False),
        ("a * b == p", False),
    ],
)
def test_an_exact_equation_is_modular_only_where_that_is_the_same(text, is_modular):
    assert parse_equation(text, PORTS).is_modular == is_modular


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (None, "give --spec"),
        ("a = b", "expected an output port but found 'a'"),
        ("p = a * q", "expected an input port but found 'q'"),
        ("p = a *", "found the end"),
        ("p = a ** b", "found '*'"),
        ("p = b[0]", "b has no bit 0"),
        ("p = a[0:3]", "runs against its declaration"),
        ("p = signed(a * b", "expected ) but found the end"),
        ("p = 2'd7", "does not fit"),
        ("p = " + "(" * 5000, "nested"),
    ],
    ids=lambda value: str(value)[:20],
)
def test_bad_specifications_name_the_cause(text, message):
    with pytest.raises(BridgeError, match=re.escape(message)):
        parse_claim(ClaimOptions(spec=text), PORTS)


HALVES = [*PORTS, Port("hi", "output", range(4)), Port("lo", "output", range(4))]


@pytest.mark.parametrize(
    "left", ["(hi << 4) + lo", "16 * hi + lo", "lo + hi - hi", "0 * hi + lo", "lo + (hi >> 4)"]
)
def test_an_output_with_no_effect_is_refused_with_what_to_write(left):
    with pytest.raises(BridgeError, match=r"hi has no effect .* 2\^4.*\{hi, lo\}"):
        parse_equation(f"{left} = a * b", HALVES)


@pytest.mark.parametrize(
    ("left", "is_cut"),
    [("{hi, lo}", False), ("signed(p)", False), ("hi + lo", True), ("(hi << 3) + lo", True)],
)
def test_the_modulus_is_noted_if_it_cuts_off_bits(left, is_cut):
    note = parse_equation(f"{left} = a * b", HALVES).modulus_note
    assert "modulo 2^4" in note if is_cut else note is None


@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "latin-1"]
)
@pytest.mark.parametrize("line_end", ["\r\n", "\r"])
def test_encodings_and_line_ends(encoding, line_end):
    saved = f"// größe{line_end}module m;{line_end}".encode(encoding)
    comment, *rest = decode(saved).strip().split("\n")
    assert comment.startswith("// gr") and rest == ["module m;"]


def test_files_as_people_save_them(tmp_path):
    folder = tmp_path / "two words 'q' \"$(x)\";"
    folder.mkdir()
    (folder / "width $1.vh").write_bytes("`define W 3 // größe\r\n".encode("utf-16"))
    top = '`include "width $1.vh"\r\nmodule m(input [`W:0] a, b, output [7:0] bit);\r\n'
    top += "  times t(a, b, bit);\r\nendmodule"
    (folder / "-top.v").write_bytes(codecs.BOM_UTF8 + top.encode())
    inner = "module times(input [3:0] a, b, output [7:0] p); // ÿ×\nassign p = a * b; endmodule"
    (folder / "a b.v").write_bytes(inner.encode("latin-1"))
    assert is_correct(*read([folder / "-top.v", folder / "a b.v"], "m"))


def test_a_syntax_error_names_the_file_line_and_column(tmp_path):
    (tmp_path / "bad one.sv").write_text("module m;\n  wire = ;\nendmodule\n")
    with pytest.raises(BridgeError, match=r"bad one\.sv:2:8: expected"):
        read([tmp_path / "bad one.sv"], "m")


@pytest.fixture
def source(tmp_path):
    def write(text, name="m.sv"):
        (tmp_path / name).write_text(text)
        return tmp_path / name

    return write


SCALED = """
package ways; typedef enum logic [1:0] {Doubled, Plain, Negated} way_e; endpackage
module m #(parameter ways::way_e WAY = ways::Doubled, parameter W = 2, parameter K = 0)
    (input [W-1:0] a, b, output [7:0] p);
  assign p = (WAY == ways::Plain ? a * b : 2 * a * b) + (K < 0);
endmodule
"""


@pytest.mark.parametrize(
    ("parameters", "claim"),
    [
        ({}, "p = 2 * a * b"),
        ({"WAY": "Plain"}, "p = a * b"),
        ({"WAY": "ways::Plain", "W": "$clog2(8) + 1"}, "p = a[3:0] * b"),
        ({"K": "-1"}, "p = 2 * a * b + 1"),
        ({"K": "4'hf"}, "p = 2 * a * b"),
    ],
)
def test_a_parameter_takes_any_constant_expression(source, parameters, claim):
    assert is_correct(*read([source(SCALED)], None, claim, parameters=parameters))


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"parameters": {"WIDTH": "3"}}, "no parameter WIDTH that can be set. It has: WAY, W, K"),
        ({"parameters": {"WAY": "Tripled"}}, "undeclared identifier 'Tripled'"),
        ({"parameters": {"W": "2; endmodule"}}, "is not a valid form"),
        ({"defines": ["A=1\n`undef B"]}, "must be on one line"),
        ({"defines": ["a b"]}, "not a simple Verilog identifier"),
        ({"top": "x; exec"}, "not a simple Verilog identifier"),
        ({"top": "absent"}, "'absent' is not a valid top-level module"),
    ],
)
def test_bad_options_name_the_cause(source, options, message):
    with pytest.raises(BridgeError, match=re.escape(message)):
        read([source(SCALED)], **{"top": None, **options})


def test_two_candidates_for_the_top_module_are_named(source):
    with pytest.raises(BridgeError, match="give --top: nothing instantiates any of one, two"):
        read([source("module one; endmodule module two; endmodule")], None)


def test_a_module_that_is_defined_twice_is_an_error(source):
    text = "module m(input a, b, output p); assign p = a {} b; endmodule"
    with pytest.raises(BridgeError, match=r"second\.sv:1:8: duplicate definition"):
        read([source(text.format("&")), source(text.format("|"), "second.sv")], "m")


def test_the_places_that_a_simulator_reads_otherwise_are_listed(source):
    source("`ifndef SYNTHESIS\n`define OP +\n`else\n`define OP *\n`endif\n", "op.vh")
    top = source(
        '`include "op.vh"\nmodule m(input [1:0] a, b, output [3:0] p);\n'
        "  assign p = a `OP b; // Not `ifdef SYNTHESIS.\n"
        "  /* synthesis translate_off */ assign p = 0;\n  // pragma translate_on\nendmodule\n"
    )
    assert is_correct(*read([top], "m"))
    assert [place.rpartition("/")[2] for place in Elaboration(Sources([top])).omissions] == [
        "m.sv:4: translate_off leaves out the text to line 5",
        "op.vh:1: SYNTHESIS is taken as defined",
    ]
