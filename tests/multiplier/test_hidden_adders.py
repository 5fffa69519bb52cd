"""Designs whose adders are not in plain sight, and the parts of the checker that they need."""

import random

import pytest

from rp_bridge.multiplier.circuit import Circuit
from rp_bridge.multiplier.diagnosis import find_counterexample
from rp_bridge.multiplier.failure import NoWitness
from rp_bridge.multiplier.logic import Logic
from rp_bridge.multiplier.operands import Operands
from rp_bridge.multiplier.polynomial import polynomial_of_table
from rp_bridge.multiplier.rare_faults import suspect_cases
from rp_bridge.multiplier.witness import Lemma, Rewiring, Witness, identity
from rp_bridge.multiplier.words import linear_relations
from rp_bridge.verilog.netlist import Builder
from tests.support.forms import words
from tests.support.generator import Design, verilog
from tests.support.multiplier_designs import (
    VERILOG,
    mutant,
    random_design,
    read,
    read_aiger_design,
)
from tests.support.multiplier_proofs import accepts, prove, witness_for
from tests.support.synthesis import aiger, optimised, synthesised

STRUCTURES = VERILOG / "structures.sv"
SIGNED = "p = signed(a) * signed(b)"
CLAIMS = {
    "hexa": SIGNED,
    "octal": SIGNED,
    "blocks": None,
    "three_products": None,
    "quarters": None,
    "magnitudes": SIGNED,
}


@pytest.fixture
def acl2(shared_session):
    with shared_session("top", "lib/multiplier").undoing() as session:
        yield session


@pytest.mark.parametrize("top", CLAIMS)
def test_a_structure_is_proved_and_its_witness_fits_no_wrong_mutant(acl2, top):
    netlist, spec = read([STRUCTURES], top, CLAIMS[top])
    witness = witness_for(netlist, spec)
    assert accepts(acl2, netlist, spec, witness)
    generator = random.Random(top)
    mutants = (mutant(netlist, generator) for _ in range(4))
    wrong = [changed for changed in mutants if find_counterexample(Circuit(changed), spec)]
    assert wrong and not any(accepts(acl2, changed, spec, witness) for changed in wrong)


@pytest.mark.parametrize(
    ("top", "old", "new"),
    [
        ("three_products", "{middle, {H", "{middle[N-1:0], {H"),
        ("quarters", "both[N-1:0] + ll[N-1:H]", "both[N-1:0] + ll"),
        ("hexa", "x5 = x1 + (x1 << 2)", "x5 = x1 | (x1 << 2)"),
    ],
)
def test_a_word_that_does_not_fit_or_is_no_multiple_has_no_witness(tmp_path, top, old, new):
    """Simulation would refute these first, so the search is tried alone."""
    (tmp_path / "m.sv").write_text(STRUCTURES.read_text().replace(old, new))
    netlist, spec = read([tmp_path / "m.sv"], top, CLAIMS[top], parameters={"N": "12"})
    assert find_counterexample(Circuit(netlist), spec)
    with pytest.raises(NoWitness):
        witness_for(netlist, spec, effort=0.05)


def test_the_or_of_inverted_carries_is_a_sum(acl2, tmp_path):
    text = STRUCTURES.read_text()
    start = text.index("module quarters")
    (tmp_path / "m.sv").write_text(text[start : text.index("endmodule", start)] + "endmodule\n")
    netlist, spec = read([synthesised(tmp_path / "m.sv", tmp_path / "m.v")], "quarters")
    witness = witness_for(netlist, spec)
    assert any(lemma.excluded for lemma in witness.lemmas)
    assert accepts(acl2, netlist, spec, witness)


def test_a_product_is_proved_after_synthesis(acl2, tmp_path):
    source = tmp_path / "m.sv"
    source.write_text("module m(input [15:0] a, b, output [31:0] p); assign p = a * b; endmodule")
    result = prove(acl2, *read([synthesised(source, tmp_path / "m.v")], "m"))
    assert result.ok, result.output


@pytest.mark.parametrize("seed", range(6))
def test_random_designs_are_proved_after_synthesis(acl2, tmp_path, seed):
    design = random_design(random.Random(seed), 8, 12)
    (tmp_path / "m.sv").write_text(verilog(design.netlist(), "m"))
    netlist, _ = read([synthesised(tmp_path / "m.sv", tmp_path / "m.v")], "m", "result = 0")
    spec = design.specification()
    assert accepts(acl2, netlist, spec, witness_for(netlist, spec))


@pytest.mark.parametrize(
    "design",
    [
        Design(16, 16, booth=2, tree="array", adder="kogge-stone"),
        Design(16, 16, signed=True, booth=4, tree="dadda", adder="kogge-stone"),
    ],
)
def test_an_adder_that_abc_has_merged_with_the_tree_is_proved(acl2, tmp_path, design):
    (tmp_path / "m.aig").write_bytes(aiger(design.netlist()))
    netlist = read_aiger_design(optimised(tmp_path / "m.aig", tmp_path / "n.aig")).netlist
    result = prove(acl2, netlist, design.specification())
    assert result.ok, result.output


def test_a_fault_for_one_input_becomes_a_counterexample(acl2):
    netlist, spec = read([STRUCTURES], "trigger")
    assert find_counterexample(Circuit(netlist), spec) is None
    assert "confirmed in ACL2: a = 0x3d91 b = 0x6a1b" in words(prove(acl2, netlist, spec))


def test_a_carry_that_simulation_never_needs_becomes_a_counterexample():
    design = Design(32, 32, tree="dadda", adder="kogge-stone")
    netlist, spec = design.netlist(), design.specification()
    kind, (near, _) = netlist.cells[3017]
    netlist.cells[3017] = kind, (near, near)
    circuit = Circuit(netlist)
    assert kind == "or" and find_counterexample(circuit, spec) is None
    with pytest.raises(NoWitness) as failure:
        witness_for(netlist, spec, effort=0.01)
    assert find_counterexample(circuit, spec, next(suspect_cases(circuit, failure.value.doubts)))


class Small:
    """Inputs x and y, with their AND, OR and XOR. The output is to be x + y."""

    spec = ("+", ("unsigned", 0, 0, 1), ("unsigned", 1, 0, 1))

    def __init__(self, low, high):
        builder = Builder([("x", 1), ("y", 1)])
        self.wires = {kind: builder.add(kind, 0, 1) for kind in ("and", "or", "xor")}
        self.wires["zero"] = builder.add("zero")
        self.netlist = builder.netlist
        self.netlist.output = [self.wires[low], self.wires[high]]
        self.logic = Logic(Circuit(self.netlist))

    def witness(self, zero, bits=None):
        """Posts a polynomial over the netlist's wires."""
        shape, wires = self.logic.shape(self.wires.values(), [0, 1])
        local = {tuple(map(wires.index, term)): weight for term, weight in zero.items()}
        witness = Witness()
        witness.use(witness.declare(identity(shape, local, bits)), 1, wires)
        return witness


@pytest.mark.parametrize(("low", "holds"), [("xor", True), ("or", False)])
def test_the_checker_rejects_a_false_rewiring(acl2, low, holds):
    small = Small(low, "and")
    wire, both = small.netlist.output
    shape, wires = small.logic.shape([wire], [0, 1])
    small.logic.rewire(wire, Circuit(small.netlist).functions[small.wires["xor"]], (0, 1))
    witness = small.witness({(wire,): 1, (both,): 2, (0,): -1, (1,): -1})
    witness.rewirings = [Rewiring(shape, ("xor", 0, 1), [2, 0, 1], wires)]
    assert accepts(acl2, small.netlist, small.spec, witness) == holds


def test_the_checker_rejects_wires_that_do_not_exclude_each_other(acl2):
    small = Small("or", "zero")
    either, zero = small.netlist.output
    witness = small.witness({(either,): 1, (zero,): 2, (0,): -1, (1,): -1, (0, 1): 1})
    for modulus, offset in ((4, 0), (4, 4), (1, 1)):
        gap = {(0,): 1, (1,): 1, (either,): -1, (0, 1): -1}
        proof = small.witness({term: -weight for term, weight in gap.items()})
        witness.lemmas = [Lemma({(): 1}, modulus, gap | {(): offset}, proof, (0, 1))]
        assert not accepts(acl2, small.netlist, small.spec, witness)


@pytest.mark.parametrize(("high", "holds"), [("and", True), ("zero", False)])
def test_the_checker_rejects_a_congruence_that_is_taken_for_an_equation(acl2, high, holds):
    small = Small("xor", high)
    odd, carry = small.netlist.output
    gap = {(0,): 1, (1,): 1, (odd,): -1, (carry,): -2}
    bits = 2 if holds else 1
    proof = small.witness({term: -weight for term, weight in gap.items()}, bits)
    witness = Witness()
    witness.lemmas = [Lemma({(): 1}, 1 << bits, gap, proof)]
    assert accepts(acl2, small.netlist, small.spec, witness) == holds


def test_the_checker_rejects_an_output_that_only_the_argument_drives(acl2):
    builder, spec = Builder([("x", 1)]), ("+", 1, ("-", ("unsigned", 0, 0, 1)))
    builder.netlist.output = [builder.add("not", 0)]
    shape, wires = Logic(Circuit(builder.netlist)).shape([1], [0])
    witness = Witness()
    witness.use(witness.declare(identity(shape, {(0,): 1, (1,): 1, (): -1}, None)), 1, wires)
    witness.inverted = [0]
    assert accepts(acl2, builder.netlist, spec, witness)
    builder.netlist.cells.clear()
    assert not accepts(acl2, builder.netlist, spec, witness)


@pytest.mark.parametrize("seed", range(5))
def test_a_table_and_its_polynomial_agree(seed):
    table = random.Random(seed).getrandbits(64)
    terms = polynomial_of_table(table, 6)
    for row in range(64):
        value = sum(c for term, c in terms.items() if all(row >> bit & 1 for bit in term))
        assert value == table >> row & 1


@pytest.mark.parametrize("seed", range(5))
def test_the_planted_linear_relation_is_the_only_one_found(seed):
    generator = random.Random(seed)
    vectors = [[generator.randint(-9, 9) for _ in range(30)] for _ in range(12)]
    vectors.insert(9, [-x - 4 * y for x, y in zip(vectors[2], vectors[7], strict=True)])
    assert list(linear_relations(vectors)) == [{2: 1, 7: 4, 9: 1}]


def test_bits_that_are_joined_in_a_chain_are_one_operand():
    builder = Builder([("a", 6), ("b", 5)])
    # Each bit of b joins two neighbours of a, and the later one leads.
    expected = {(bit + step, 6 + bit): 1 for bit in range(5) for step in (1, 0)}
    operand_of = Operands(Logic(Circuit(builder.netlist)), expected).of
    assert len(set(operand_of[:6])) == 1 and operand_of[0] not in operand_of[6:]
