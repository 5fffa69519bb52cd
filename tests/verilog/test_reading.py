"""Reading Verilog and specifications."""

import codecs
import re

import pytest

from rp_bridge.errors import BridgeError
from rp_bridge.verilog import specification
from rp_bridge.verilog.ports import Port, parse_claim
from rp_bridge.verilog.yosys import decode
from tests.support.multiplier_designs import VERILOG, is_correct, read

PORTS = [
    Port("a", "input", range(8)),
    Port("b", "input", range(1, 5)),
    Port("up", "input", range(4)[::-1]),
    Port("p", "output", range(12)),
]


@pytest.mark.parametrize(
    ("top", "message"),
    [
        ("register", "held[0] is a register"),
        ("latch", "held[0] is a latch"),
        ("loop", "around is part of a combinational loop"),
        ("rare_unknown", "poison can be X or Z"),
        ("floating", "bus[0] can be X or Z"),
        ("unconnected", "inner.x is undriven"),
        ("undriven", "p[3] is undriven"),
        ("two_drivers", "fought has more than one driver"),
        ("out_of_range", "picked can be X or Z"),
        ("division", "quotient[0] comes from a $div cell"),
        ("absent", "absent"),
        ("x; exec", "not a simple Verilog identifier"),
    ],
)
def test_refusals_name_the_cause(top, message):
    with pytest.raises(BridgeError, match=re.escape(message)):
        read([VERILOG / "refused.sv"], top, "p = a * b")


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
    assert specification.value(parse_claim(text, PORTS).spec, [0xF3, 9, 8]) == expected


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (None, "give --spec"),
        ("a = b", "expected an output port but found 'a'"),
        ("p = a * q", "expected an input port but found 'q'"),
        ("p = a *", "found the end"),
        ("p = a / b", "found '/'"),
        ("p = b[0]", "b has no bit 0"),
        ("p = a[0:3]", "runs against its declaration"),
        ("p = signed(a * b)", "expected ) but found '*'"),
        ("p = 2'd7", "does not fit"),
        ("p = " + "(" * 5000, "nested"),
    ],
    ids=lambda value: str(value)[:20],
)
def test_bad_specifications_name_the_cause(text, message):
    with pytest.raises(BridgeError, match=re.escape(message)):
        parse_claim(text, PORTS)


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


def test_a_syntax_error_names_the_file_and_line(tmp_path):
    (tmp_path / "bad one.sv").write_text("module m;\n  wire = ;\nendmodule\n")
    with pytest.raises(BridgeError, match=r"bad one\.sv:2: syntax error"):
        read([tmp_path / "bad one.sv"], "m")
