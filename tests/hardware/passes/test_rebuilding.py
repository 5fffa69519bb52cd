"""Multipliers that are proved by way of a twin, and the evidence from which that is planned."""

import random
import re

import pytest

from rp_bridge.hardware import budgets
from rp_bridge.hardware.design.netlist import Netlist
from rp_bridge.hardware.network.network import Network
from rp_bridge.hardware.network.simulation import Simulation
from rp_bridge.hardware.passes.rebuilding.evidence import Witness
from rp_bridge.hardware.passes.rebuilding.fingerprints import CASES, Fingerprints
from rp_bridge.hardware.passes.rebuilding.grouping import Grouper, Hints
from rp_bridge.hardware.passes.rebuilding.lookalikes import Lookalikes
from rp_bridge.hardware.passes.rebuilding.rebuilding import rebuild
from rp_bridge.hardware.passes.rebuilding.samples import twin_samples
from rp_bridge.hardware.passes.rebuilding.signals import TwinSignals
from rp_bridge.hardware.passes.words.blasting import Blaster
from rp_bridge.hardware.search import Search, Stopped
from tests.support.forms import words
from tests.support.generator import ADDERS, TREES, Design, verilog
from tests.support.multiplier_designs import VERILOG, mutant, read
from tests.support.multiplier_proofs import (
    fails_in_simulation,
    output_obligation,
    prove,
    search_alone,
)
from tests.support.standard_cells import library_in
from tests.support.synthesis import QUICK_MAPPING, synthesised, synthesised_module

SIGNED = "p = signed(a) * signed(b)"


@pytest.fixture
def acl2(shared_session):
    with shared_session("top", "lib/multiplier").undoing() as session:
        yield session


def mapped_module(folder, top, width, claim=None):
    library = library_in(folder)
    path = synthesised_module(VERILOG / "products.sv", top, width, folder / "m.v", library)
    return read([path], top, claim, liberty=[library])


def mapped_design(folder, design):
    (folder / "m.sv").write_text(verilog(design.netlist(), "m"))
    path = synthesised(
        folder / "m.sv", folder / "m.v", library := library_in(folder), QUICK_MAPPING
    )
    return read([path], "m", "result = 0", liberty=[library])[0], design.specification()


def require_twin(acl2, netlist, spec):
    result = prove(acl2, netlist, spec, ":verbose t")
    assert result.ok and re.search("pass rebuilding: .*: done", result.output), result.output


@pytest.mark.parametrize(
    ("top", "width", "claim"),
    [
        ("extended", 28, SIGNED),
        ("magnitudes", 16, SIGNED),
        ("one_magnitude", 16, "p = signed(a) * b"),
        ("high", 16, "p = a * b >> 16"),
        ("larger", 16, "p = signed(a) * b > signed(c) ? signed(a) * b : c"),
    ],
)
def test_a_mapped_module_is_proved(acl2, tmp_path, top, width, claim):
    require_twin(acl2, *mapped_module(tmp_path, top, width, claim))


def tied_bits(netlist, spec):
    """With no head start for the algebra, which proves some small designs by itself."""
    obligation, search = output_obligation(netlist, spec), Search()
    with search.running("algebra"):
        value = Blaster(obligation, search).polynomial(obligation.goal.right, 1, expanded=True)
        link = rebuild(obligation, netlist.output, value.expand(), [], search).link
    return {literal for clause in link.clauses for literal in clause}


@pytest.mark.heavy
@pytest.mark.parametrize("width", [19, 24])
def test_extended_signs_whose_carries_are_on_no_wire_are_followed(tmp_path, width):
    netlist, spec = mapped_module(tmp_path, "extended", width, SIGNED)
    assert tied_bits(netlist, spec).issuperset(netlist.output[1:])


def test_a_sign_that_has_two_weights_is_added_twice(tmp_path):
    library, outer = library_in(tmp_path), tmp_path / "outer.sv"
    inner = synthesised_module(VERILOG / "products.sv", "moded", 12, tmp_path / "m.v", library)
    ports = "input [11:0] a, b, output [23:0] p"
    outer.write_text(f"module outer({ports}); moded inner(.a, .b, .s(1'b1), .p); endmodule")
    netlist, spec = read([inner, outer], "outer", SIGNED, liberty=[library])
    assert tied_bits(netlist, spec).issuperset(netlist.output[1:])


def test_the_solver_tells_apart_the_rare_carries_of_a_large_tree(acl2, tmp_path):
    design = Design(32, 32, tree="compressor", adder="kogge-stone")
    require_twin(acl2, *mapped_design(tmp_path, design))


def test_a_mapped_netlist_is_equal_to_its_source(rp_bridge, tmp_path):
    library = library_in(tmp_path)
    path = synthesised_module(VERILOG / "products.sv", "magnitudes", 16, tmp_path / "m.v", library)
    reference = "--reference-file", path.with_suffix(".sv")
    done = rp_bridge("mult", path, "--liberty", library, *reference, "--verbose")
    assert not done.returncode and re.search("pass rebuilding: .*: done", done.stdout), done.stdout


@pytest.mark.parametrize("seed", range(8))
def test_random_designs_are_proved_after_mapping(acl2, tmp_path, seed):
    chance = random.Random(seed)
    a, b, signed = chance.randint(10, 16), chance.randint(10, 16), chance.random() < 0.5
    design = Design(
        a,
        b,
        signed,
        booth=[None, 2, 4][seed % 3],
        tree=TREES[seed % 4],
        adder=chance.choice(ADDERS),
        c_width=chance.choice([0, 0, a + b]),
        output_width=chance.choice([None, None, a + 4]),
    )
    netlist, spec = mapped_design(tmp_path, design)
    assert tied_bits(netlist, spec).issuperset(netlist.output[2:])
    result = prove(acl2, netlist, spec)
    assert result.ok, result.output


def test_a_faulty_cell_is_refuted(acl2, tmp_path):
    netlist, spec = mapped_module(tmp_path, "plain", 16)
    chance = random.Random(0)
    wrong = [m for m in (mutant(netlist, chance) for _ in range(4)) if fails_in_simulation(m, spec)]
    assert wrong and all("confirmed in ACL2" in words(prove(acl2, each, spec)) for each in wrong)


def test_a_fault_for_one_input_is_refuted_after_mapping(acl2, tmp_path):
    netlist, spec = mapped_module(tmp_path, "trigger", 16)
    assert not fails_in_simulation(netlist, spec)
    assert "confirmed in ACL2: a = 0x3d91 b = 0x6a1b" in words(prove(acl2, netlist, spec))


@pytest.mark.heavy
def test_a_fault_that_takes_factoring_is_not_proved(tmp_path):
    netlist, spec = mapped_module(tmp_path, "factoring", 16)
    assert not fails_in_simulation(netlist, spec)
    assert fails_in_simulation(netlist, spec, [[40009, 51001]])
    with pytest.raises(Stopped):
        search_alone(output_obligation(netlist, spec), search := Search(effort=0.1))
    assert search.records["rebuilding"].result == "stopped"


class Column:
    """Inputs x, y and z, and a word of two bits that some gates make of them."""

    def __init__(self):
        self.network = Network(Netlist([("xyz", 3)]))
        self.add = self.network.add

    def witness(self, *word):
        design = Lookalikes(self.network, word, Simulation.at_random(self.network, 1536))
        signals = TwinSignals(design)
        assert [signals.wire(wire) for wire in range(3)] == [0, 1, 2]
        return Witness(signals, 0)

    def xor(self, x, y):
        return self.add("and", self.add("or", x, y), self.add("nand", x, y))

    def majority(self):
        first, second = self.add("and", 0, 1), self.add("and", 2, self.add("or", 0, 1))
        return self.add("or", first, second)


def test_a_gate_of_an_xor_is_no_carry():
    column = Column()
    total = column.xor(0, 1)
    assert not column.witness(total, column.add("xor", total, 2)).of((0, 1)).has_carry
    assert (
        column.witness(total, column.add("xor", column.add("nand", 0, 1), 2)).of((0, 1)).has_carry
    )


def test_a_term_of_a_majority_is_a_doubtful_carry():
    ored, added = Column(), Column()
    term = ored.witness(ored.add("xor", ored.add("xor", 0, 1), 2), ored.majority())
    carry = added.witness(added.add("xor", 0, 1), added.add("xor", added.add("and", 0, 1), 2))
    assert term.is_certain((0, 1, 2)) and term.of((0, 1)).has_carry
    assert term.doubt((0, 1)) > carry.doubt((0, 1))


def test_an_operand_is_no_majority():
    """A carry lies between the AND and the OR of two operands, so it is the three's majority."""
    column = Column()
    carry = column.majority()
    witness = column.witness(column.add("xor", 0, 1), column.add("xor", carry, 2))
    assert not witness.is_certain((0, 1, witness.signals.wire(carry)))


def test_a_half_adder_is_found_by_its_carry_alone():
    """The XORs are regrouped, so no wire has the sum of the first two bits."""
    network = Network(Netlist([("bits", 9)]))
    add, total, carries = network.add, 8, [network.add("and", 0, 1)]
    for bit in (0, 2, 1, 3):
        total = add("xor", total, bit)
    network.types["carry"] = (("or", ("and", ("xor", 0, 1), ("or", 2, 3)), ("and", 2, 3)),)
    carries.append(add("carry", 0, 1, 2, 3))
    design = Lookalikes(network, [total, add("xor", *carries)], Simulation.at_random(network, 1536))
    signals, search = TwinSignals(design), Search()
    with search.running("rebuilding"):
        grouper = Grouper(Witness(signals, 0), search)
        groups = list(grouper.grouping(list(map(signals.wire, range(9))), Hints()).groups)
    assert groups[:2] == [(0, 1), (2, 3, signals.sum((0, 1)))]


def test_a_carry_is_split_where_the_design_has_two():
    network = Network(Netlist([("bits", 5)]))
    add, differ = network.add, network.add("xor", 0, 1)
    first, second = add("and", 0, 1), add("and", differ, 2)
    carry = add("mux", first, 4, add("xor", first, 3))
    word = [add("xor", differ, 2), add("xor", add("xor", add("xor", first, 3), 4), second), carry]
    signals = TwinSignals(Lookalikes(network, word, Simulation.at_random(network, 1536)))
    whole, search = signals.carry(tuple(map(signals.wire, range(3)))), Search()
    with search.running("rebuilding"):
        grouper = Grouper(Witness(signals, 1), search)
        [split] = grouper.grouping([whole, signals.wire(3), signals.wire(4)], Hints()).splits
    assert set(map(signals.design.first_with, map(signals.of, split.parts))) == {first, second}


def test_cases_are_bred_for_a_chain_that_chance_never_completes():
    network, wanted = Network(Netlist([("a", 28)])), random.Random(0).getrandbits(28)
    chain = network.one
    for bit in range(28):
        chain = network.add("and", chain, bit if wanted >> bit & 1 else network.add("not", bit))
    for share in (0, 1):
        search = Search()
        search.shares[budgets.GENERATIONS] = share
        with search.running("rebuilding"):
            assert bool(twin_samples(network, [range(28)], search).values[chain]) == share


@pytest.mark.parametrize("seed", range(5))
def test_fingerprints_find_the_planted_adder_alone(seed):
    chance = random.Random(seed)
    bits = [chance.getrandbits(CASES) for _ in range(20)]
    i, j = sorted(chance.sample(range(1, 20), 2))
    x, y, z = bits[0], bits[i], bits[j] ^ (1 << CASES) - 1
    known = Fingerprints([x ^ y ^ z, x & y | z & (x | y)])
    assert known.parities(bits) == [(0, i, j)]
    assert known.majorities(x, bits[1:]) == [(i - 1, j - 1)]
