"""The command `rp-bridge mult`."""

import re

from rp_bridge.acl2.session import Session
from rp_bridge.books.cache import certified_books
from tests.support.generator import Design, verilog
from tests.support.multiplier_designs import VERILOG


def test_the_command_proves_a_design_whose_book_replays(rp_bridge, tmp_path):
    out = tmp_path / "the proof"
    source = VERILOG / "styles.sv"
    done = rp_bridge("mult", source, "--top", "cell_array", "--param", "W=7", "--out", out)
    assert done.returncode == 0, done.stdout + done.stderr
    assert "(loghead 14 (* (loghead 7 a) (loghead 7 b)))" in done.stdout
    assert re.search(r"\[ *\d+\.\d s\] found a witness", done.stdout)
    (out / "cell_array.cert").unlink()
    books = certified_books("lib/multiplier")
    with Session(out, environment={"RP_BRIDGE_PYTHON": "/missing"}) as plain:
        plain.require(f'(add-include-book-dir! :rp-bridge "{books}/")')
        plain.require('(ld "cell_array.acl2")')
        plain.require('(certify-book "cell_array" ? nil :ttags nil)')
    assert (out / "cell_array.cert").exists()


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
