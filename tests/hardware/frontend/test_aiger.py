"""Circuits in the AIGER format."""

import os
import random

import pytest

from rp_bridge.errors import BridgeError
from tests.support.generator import Design
from tests.support.multiplier_designs import is_correct, mutant, outputs, read_aiger_design
from tests.support.synthesis import aiger

# A half adder, with its gates out of order.
HALF_ADDER = "aag 7 2 0 2 3\n2\n4\n6\n12\n6 13 15\n12 2 4\n14 3 5\n"


def written(folder, data, name="m.aag"):
    (folder / name).write_bytes(data if isinstance(data, bytes) else data.encode())
    return folder / name


def holds(path, text=None):
    found = read_aiger_design(path, text)
    return is_correct(found.plain_netlist(), found.claims[0].right)


@pytest.mark.parametrize("seed", range(6))
def test_both_forms_compute_what_was_written(tmp_path, seed):
    generator = random.Random(seed)
    netlist = mutant(Design(9, 9, booth=4).netlist(), generator)
    cases = [[generator.getrandbits(9), generator.getrandbits(9)] for _ in range(50)]
    found = read_aiger_design(written(tmp_path, aiger(netlist, binary=seed % 2 == 0), "m.aig"))
    assert found.netlist.inputs == [("a", 9), ("b", 9)]
    assert outputs(found.netlist, cases) == outputs(netlist, cases)


def test_gates_may_come_in_any_order_and_outputs_may_be_constants(tmp_path):
    assert holds(written(tmp_path, HALF_ADDER.replace("\n", "\r\n")), "p = a + b")
    assert not holds(written(tmp_path, HALF_ADDER))
    assert holds(written(tmp_path, "aag 2 2 0 3 0\n2\n4\n1\n0\n5\n"), "p = 1 + 4 * (1 - b)")


def test_a_symbol_table_groups_the_bits_and_may_name_the_ports(tmp_path):
    names = [f"i{n} x[{n}]" for n in range(5)] + [f"i{5 + n} y[{n}]" for n in range(2)]
    names += [f"o{n} z{n}" for n in range(7)] + ["c", "any text"]
    path = written(tmp_path, aiger(Design(5, 2).netlist()) + "\n".join(names).encode(), "m.aig")
    assert holds(path) and holds(path, "p = a * b") and holds(path, "z = x[4:0] * y")
    assert not holds(path, "z = x * x")


def test_one_named_word_is_a_port(tmp_path):
    square = "aag 4 2 0 4 2\n2\n4\n2\n0\n6\n8\n6 4 3\n8 4 2\ni0 n[0]\ni1 n[1]\n"
    assert holds(written(tmp_path, square), "p = n * n")


def test_a_name_of_the_table_never_means_other_bits(tmp_path):
    first_input = "aag 2 2 0 1 0\n2\n4\n2\n"
    assert holds(written(tmp_path, f"{first_input}i0 b[1]\ni1 a[1]\n"), "p = b")
    assert holds(written(tmp_path, f"{first_input}i0 b\ni1 c\n"), "p = b")
    with pytest.raises(BridgeError, match="does not contradict"):
        read_aiger_design(written(tmp_path, f"{first_input}i0 b<0>\n"), "p = a")


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("", "it is empty"),
        ("module m; endmodule", "its first line should be"),
        ("aag 2 1 1 1 0\n2\n4 2\n4\n", "it has latches"),
        (HALF_ADDER.replace("14 3 5", "14 3 6"), "depends on itself"),
        (HALF_ADDER.replace("14 3 5", "14 3 8"), "the literal 8 is used but not defined"),
        (HALF_ADDER.replace("14 3 5", "12 3 5"), "the literal 12 is defined twice"),
        (HALF_ADDER.replace("14 3 5", "4 3 5"), "the literal 4 is defined twice"),
        (HALF_ADDER.replace("14 3 5", "14 3"), "line 8 should be an AND gate"),
        (HALF_ADDER + "8 2 2\n", "follows the gates"),
        ("aag 1 1 0 1 0\n2\n2\n", "It needs an output, and two halves"),
        ("aig 99999999999 2 0 1 99999999997\n2\n", "it ends within its AND gates"),
        (b"aig 3 2 0 1 1\n6\n\x09\x00", "is used but not defined"),
    ],
)
def test_a_bad_file_is_explained(tmp_path, text, cause):
    with pytest.raises(BridgeError, match=cause):
        read_aiger_design(written(tmp_path, text))


def test_the_command_proves_and_refutes(rp_bridge, tmp_path):
    path = written(tmp_path, aiger(Design(8, 8, signed=True, booth=4).netlist()), "8x8 booth.aig")
    signed = "signed(a) * signed(b)"
    done = rp_bridge("mult", path, "--spec", f"p = {signed}", "--spec", f"p[15:8] = {signed} >> 8")
    assert done.returncode == 0, done.stdout + done.stderr
    done = rp_bridge("mult", path, "--out", tmp_path / "out")
    assert done.returncode == 1 and "Counterexample, confirmed in ACL2" in done.stdout
    assert [file.suffix for file in (tmp_path / "out").glob("*.[sv]*")] == [".vcd"]


def test_reading_stops_at_the_time_limit(rp_bridge, tmp_path):
    os.mkfifo(tmp_path / "silent.aig")
    done = rp_bridge("mult", tmp_path / "silent.aig", "--timeout", "0.5")
    assert done.returncode == 2 and "reading the AIGER was not finished" in done.stderr
