"""The command `rp-bridge mult`."""

import os
import re
import subprocess
import sys

import pytest

from rp_bridge.acl2.session import Session
from rp_bridge.books.cache import certified_books
from rp_bridge.books.connection import STORE, engine_environment
from rp_bridge.books.head_start import HeadStart
from tests.support.generator import Design, verilog
from tests.support.multiplier_designs import VERILOG
from tests.support.processes import descendants, ends_soon, wait_for

ENDLESS = """
module m(input [1:0] a, b, output reg [3:0] p);
  always @* begin p = a * b; repeat (2000) repeat (1000) p = p * b + a; end
endmodule
"""


def test_the_command_proves_a_design_whose_book_replays(rp_bridge, tmp_path):
    out = tmp_path / "the proof"
    source = VERILOG / "styles.sv"
    done = rp_bridge("mult", source, "--top", "cell_array", "--param", "W=7", "--out", out)
    assert done.returncode == 0, done.stdout + done.stderr
    assert "(loghead 14 (* (loghead 7 a) (loghead 7 b)))" in done.stdout
    assert re.search(r"\[ *\d+\.\d s\] found a proof", done.stdout)
    (out / "cell_array.cert").unlink()
    books = certified_books("lib/multiplier/top")
    with Session(out, environment={"RP_BRIDGE_PYTHON": "/missing"}) as plain:
        plain.require(f'(add-include-book-dir! :rp-bridge "{books}/")')
        plain.require('(ld "cell_array.acl2")')
        plain.require('(certify-book "cell_array" ? nil :ttags nil)')
    assert (out / "cell_array.cert").exists()


@pytest.mark.parametrize("folder", ["plain", "prüfung"])
def test_another_acl2_includes_the_book_as_it_was_certified(rp_bridge, tmp_path, folder):
    books, out = certified_books("lib/multiplier/top"), tmp_path / folder
    done = rp_bridge("mult", VERILOG / "styles.sv", "--top", "behavioural", "--out", out)
    assert done.returncode == 0, done.stdout + done.stderr
    assert any((out / "behavioural.rpb").iterdir())
    with Session(out, timeout=120) as plain:
        plain.require(f'(add-include-book-dir! :rp-bridge "{books}/")')
        plain.require('(include-book "behavioural" :uncertified-okp nil :ttags nil)')


@pytest.mark.parametrize("ihs_first", [False, True])
def test_the_library_goes_with_the_book_that_it_copies_from(ihs_first):
    books = certified_books("lib/multiplier/top")
    forms = [
        f'(include-book "{books}/lib/multiplier/top" :uncertified-okp nil)',
        '(include-book "ihs/basic-definitions" :dir :system)',
    ]
    with Session(timeout=120) as session:
        session.require("\n".join(forms[::-1] if ihs_first else forms))
        assert session.evaluate("(logext 4 (loghead 4 (logtail 4 (logmask 8))))") == -1


def test_a_head_start_is_taken_once_and_ends_if_it_is_not(tmp_path):
    certified_books("lib/multiplier/top")
    before = descendants(os.getpid()).keys()
    with HeadStart("lib/multiplier/top", "circuit"):
        started = descendants(os.getpid()).keys() - before
    assert started and ends_soon(*started)
    environment = engine_environment() | {STORE: str(tmp_path / "here")}
    with HeadStart("lib/multiplier/top", "circuit") as head_start:
        with head_start.take(tmp_path, environment, 120) as session:
            started = descendants(session.pid).keys()
            assert session.evaluate("(cbd)") == f"{tmp_path}/"
            (tmp_path / "here").mkdir()
            session.require("(rpb::rp-thm (equal (car (cons a b)) a))")
            assert started and started <= descendants(session.pid).keys()
            assert list(tmp_path.glob("here/*.rpc"))
        assert head_start.take(tmp_path, environment, 120) is None
        assert ends_soon(*started)


def test_the_command_shows_a_counterexample(rp_bridge, tmp_path):
    (tmp_path / "m.v").write_text(verilog(Design(8, 8, signed=True).netlist(), "m"))
    done = rp_bridge("mult", tmp_path / "m.v", "--top", "m")
    assert done.returncode == 1, done.stdout + done.stderr
    found = {name: int(n, 16) for name, n in re.findall(r"(\w+) += (0x\w+)", done.stdout)}
    signed = [found[name] - (found[name] >> 7 << 8) for name in "ab"]
    assert found["expected"] == found["a"] * found["b"] != found["actual"]
    assert found["actual"] == signed[0] * signed[1] % 2**16


def test_the_command_keeps_a_book_of_the_users(rp_bridge, tmp_path):
    (tmp_path / "behavioural.lisp").write_text("mine")
    done = rp_bridge("mult", VERILOG / "styles.sv", "--top", "behavioural", "--out", tmp_path)
    assert done.returncode == 2 and "was not written by rp-bridge" in done.stderr
    assert (tmp_path / "behavioural.lisp").read_text() == "mine"


def test_the_view_that_was_proved_is_in_the_output_and_the_book(rp_bridge, tmp_path):
    (tmp_path / "all.f").write_text(f"+define+UNUSED\n{VERILOG}/meaning/translate-off.v\n")
    done = rp_bridge("mult", "-f", tmp_path / "all.f", "-D", "W=2", "--out", tmp_path)
    assert done.returncode == 0, done.stdout + done.stderr
    place = "translate-off.v:5: translate_off leaves out the text to line 7"
    book = (tmp_path / "m.lisp").read_text()
    assert place in done.stdout and place in book and "; Macros: UNUSED W=2" in book


def test_a_refusal_has_status_2_and_warnings_are_shown(rp_bridge, tmp_path):
    (tmp_path / "m.v").write_text(
        "module m(input [1:0] a, b, output p); assign p = a[2]; endmodule"
    )
    done = rp_bridge("mult", "m.v", cwd=tmp_path)
    assert done.returncode == 2
    assert "warning: m.v:1:52:" in done.stderr and "m.v:1:50: the signal p can be X" in done.stderr


def test_reading_stops_at_the_time_limit(rp_bridge, tmp_path):
    (tmp_path / "m.sv").write_text(ENDLESS)
    done = rp_bridge("mult", tmp_path / "m.sv", "--timeout", "0.5")
    assert done.returncode == 2 and "reading the Verilog was not finished" in done.stderr


def test_neither_the_reader_nor_acl2_outlives_the_command(tmp_path):
    (tmp_path / "m.sv").write_text(ENDLESS)
    with subprocess.Popen(
        [sys.executable, "-m", "rp_bridge", "mult", tmp_path / "m.sv"]
    ) as command:
        # ACL2 starts before the reader.
        assert wait_for(lambda: any("m.sv" in line for line in descendants(command.pid).values()))
        children = descendants(command.pid)
        command.kill()
    assert ends_soon(*children)


@pytest.mark.parametrize(
    ("arguments", "status", "message"),
    [
        (["styles.sv", "--top", "cell_array", "--param", "W=3"], 0, "$YOSYS agrees on 32 inputs"),
        (["meaning/array-write.v"], 2, "$YOSYS reads the design otherwise"),
    ],
)
def test_a_named_yosys_gives_a_second_opinion(rp_bridge, arguments, status, message):
    done = rp_bridge("mult", *arguments, cwd=VERILOG, env={**os.environ, "YOSYS": "yosys"})
    assert done.returncode == status and message in done.stdout + done.stderr


@pytest.mark.parametrize("options", [(), ("--spec", "p = a * b", "--hold", "a")])
def test_the_command_names_where_the_search_stopped(rp_bridge, options):
    source = VERILOG / "structures.sv"
    done = rp_bridge("mult", source, "--top", "cross_checked", "--effort", 0.1, *options)
    assert done.returncode == 1 and "but no proof either" in done.stdout, done.stdout + done.stderr
    assert re.search(r"signals:\n  agreed\[\d+\] \(.*structures\.sv:\d+:\d+\)", done.stdout)
    assert "instances:\n  voter\n" in done.stdout
    assert "In doubt: output bits" in done.stdout and "Try --effort 1 " in done.stdout
    assert 'The pass "substitution" stopped at its budget of' in done.stdout


def test_effort_scales_the_budgets_and_verbose_shows_the_passes(rp_bridge, tmp_path):
    claim = VERILOG / "structures.sv", "--top", "octal", "--spec", "p = signed(a) * signed(b)"
    done = rp_bridge("mult", *claim, "--effort", "0.0001")
    assert done.returncode == 1 and "at its budget of" in done.stdout, done.stdout + done.stderr
    assert "] pass " not in done.stdout
    done = rp_bridge("mult", *claim, "--effort", "2.5", "--verbose", "--out", tmp_path)
    assert done.returncode == 0 and re.search(r"pass polynomial: \d+\.\d+ s: proved", done.stdout)
    assert ":effort 5/2" in (tmp_path / "octal.lisp").read_text()
    for bad in ("0", "-1", "nan", "1)(", "1/0"):
        done = rp_bridge("mult", *claim, f"--effort={bad}")
        assert done.returncode == 2 and "--effort needs a positive number" in done.stderr
