"""Clocks, resets and latches; and the options that say what a claim assumes."""

import re

import pytest

from rp_bridge.errors import BridgeError
from rp_bridge.hardware.design import specification
from rp_bridge.hardware.design.claims import ClaimOptions, Fixed, Held, parse_claim
from rp_bridge.hardware.design.ports import Port
from rp_bridge.hardware.frontend.verilog.faults import Refused
from tests.support.multiplier_designs import VERILOG, refusal_of, translate

PORTS = [
    Port("clk", "input", range(1), is_clock=True),
    Port("rst_n", "input", range(1)),
    Port("op", "input", range(4, 8), {"ADD": 2, "MUL": 9}),
    Port("a", "input", range(8)),
    Port("b", "input", range(8)),
    Port("p", "output", range(16)),
]


def why_refused(top, *assume):
    try:
        options = ClaimOptions(spec="p = a * b", latency=1, assume=assume)
        translator = translate([VERILOG / "clocks.sv"], top, options)
    except Refused as error:
        return str(error)
    return refusal_of(translator)


@pytest.mark.parametrize(
    ("top", "cause"),
    [
        ("two_clocks", r"several clocks:\n.*:6:3: .* p\[0\] has posedge slow\n.* has posedge fast"),
        ("both_edges", r"several clocks:\n.* has negedge clk\n.* has posedge clk"),
        ("gated", r":18:3: .* whose clock gate does not come straight from an input"),
        ("skewed", r"whose clock later does not come straight from an input"),
        ("clock_as_data", r"posedge clk, which is also read as data"),
        ("racing", r":33:3: the register early\[\d\] gets a blocking assignment, which races"),
        ("latched", r":39:3: the signal held\[\d\] is a latch.* can reach the output"),
        ("loaded", r"whose asynchronous resets do not give it one constant"),
        ("glitching", r"whose asynchronous reset clear does not come straight from an input"),
        ("spreading", r"the signal x\[4\] .*X"),
        ("careless", r":57:\d+: the signal p\[\d\] .*X"),
    ],
)
def test_what_has_no_sure_meaning_is_refused_by_name(top, cause):
    assert re.search(cause, why_refused(top))


@pytest.mark.parametrize(("top", "assumption"), [("latched", "open = 1"), ("careless", "op = 0")])
def test_an_assumption_can_keep_an_unknown_bit_out(top, assumption):
    assert why_refused(top, assumption) is None


@pytest.mark.parametrize(
    ("options", "expected"),
    [
        ({"assume": ["op = MUL"]}, [Fixed("op", 0, 4, 9, 0, 2)]),
        (
            {"assume": ["op[5:4] = 1", "op[7] == 1'b1", "op[6] = -1"]},
            [Fixed("op", 0, 4, 13, 0, 2)],
        ),
        (
            {"assume": ["op = pkg::ADD", "op[4]@1 = 1"]},
            [Fixed("op", 0, 4, 2, 0, 0), Fixed("op", 0, 4, 2, 2, 2), Fixed("op", 0, 4, 3, 1, 1)],
        ),
        (
            {"reset": ["rst_n = 0"], "assume": ["op[7] = 0"]},
            [
                Fixed("op", 3, 1, 0, -1, 2),
                Fixed("rst_n", 0, 1, 0, -1, -1),
                Fixed("rst_n", 0, 1, 1, 0, 2),
            ],
        ),
        (
            {"reset": ["rst_n = 0 for 3", "op[4] = 1"]},
            [
                Fixed("rst_n", 0, 1, 0, -3, -1),
                Fixed("rst_n", 0, 1, 1, 0, 2),
                Fixed("op", 0, 1, 1, -1, -1),
                Fixed("op", 0, 1, 0, 0, 2),
            ],
        ),
        ({"hold": ["op"], "assume": ["op@1 = 3"]}, [Fixed("op", 0, 4, 3, 0, 2), Held("op", 0, 2)]),
    ],
)
def test_options_become_hypotheses(options, expected):
    claim, _ = parse_claim(ClaimOptions(spec="p = a", latency=2, **options), PORTS)
    assert claim.hypotheses == expected


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"assume": ["op = 1", "op[4] = 0"]}, "contradicts"),
        ({"assume": ["op@1 = 1", "op@1 = 2"]}, "contradicts"),
        ({"assume": ["rst_n = 1"], "reset": ["rst_n = 0"]}, "contradicts"),
        ({"assume": ["op@0 = 1", "op = 0"], "hold": ["op"]}, "with --hold 'op' contradicts"),
        ({"assume": ["op@3 = 1"]}, "the cycles run from 0 to 2"),
        ({"assume": ["op = 16"]}, "does not fit in 4 bits"),
        ({"assume": ["op = DIV"]}, "one of ADD, MUL"),
        ({"assume": ["clk = 1"]}, "clk is a clock"),
        ({"assume": ["p = 1"]}, "expected an input port"),
        ({"reset": ["op = 1"]}, "a reset is one bit"),
        ({"hold": ["a[1]"]}, "name a whole input"),
        ({"reset": ["rst_n = 0 for 0"]}, "a reset lasts from 1 to 1,000 cycles"),
        ({"reset": ["rst_n = 0 during 2"]}, "or a length such as 'for 3'"),
        ({"spec": "p = a@-1"}, "the cycles run from 0 to 1000"),
        ({"spec": "p = p + a"}, "only with a cycle, as in p@0"),
        ({"spec": "p = a.b"}, "is not one structure"),
        ({"when": "p", "latency": 0}, "--when needs --latency"),
        ({"when": "a > 3"}, "names no output port"),
        ({"when": "p && clk"}, "clk is a clock"),
        ({"map": ["a=b"]}, "need --reference"),
        ({"latency": -1}, "the latency must be from 0"),
        ({"spec": "p = a << (b << 20)"}, "select the low bits of its count"),
        ({"spec": "3 = a"}, "names no output"),
        ({"spec": None}, "give --spec"),
    ],
)
def test_bad_options_are_explained(options, message):
    with pytest.raises(BridgeError, match=message):
        parse_claim(ClaimOptions(**{"spec": "p = a", "latency": 2, **options}), PORTS)


def test_the_default_specification_ignores_the_clock_and_what_is_assumed():
    options = ClaimOptions(assume=("op@0 = 1",), reset=("rst_n = 0",))
    assert parse_claim(options, PORTS)[1].text == "p = a * b"


@pytest.mark.parametrize(
    ("text", "width", "left", "right"),
    [
        ("p = signed(a) * b + 8 >> 4", 16, 0x1234, -3),
        ("p[7:0] + (p[15:12] << 6) = max(-5, min(signed(a) * b, 7)) << 2", 8, 0x74, -20),
        ("{p[3:0], p[15:8]} - p[0] = signed({a[7:6], b[1:0]})", 12, 0x412, -1),
    ],
)
def test_equations(text, width, left, right):
    claim, equation = parse_claim(ClaimOptions(spec=text), PORTS)
    values = [0, 0, 0, 0xF0, 3, 0x1234]
    sides = [specification.value(side, values) for side in (claim.left, claim.right)]
    assert (claim.width, sides, equation.is_plain) == (width, [left, right], False)
