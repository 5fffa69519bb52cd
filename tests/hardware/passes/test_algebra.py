"""Designs whose adders are not in plain sight, and the parts of the checker that they need."""

import random
from dataclasses import replace

import pytest

from rp_bridge.hardware.design.netlist import Netlist
from rp_bridge.hardware.design.specification import Operation
from rp_bridge.hardware.network.network import Network
from rp_bridge.hardware.network.polynomial import polynomial_of_table
from rp_bridge.hardware.network.subcircuit import between
from rp_bridge.hardware.passes.algebra.exact_words import linear_relations
from rp_bridge.hardware.passes.algebra.operands import Operands
from rp_bridge.hardware.passes.sat.suspects import suspect_cases
from rp_bridge.hardware.proof.algebraic import AlgebraicProof, Lemma, Merge, identity
from rp_bridge.hardware.search import Search, Stopped
from tests.support.forms import words
from tests.support.generator import Design, verilog
from tests.support.multiplier_designs import (
    VERILOG,
    mutant,
    random_design,
    read,
    read_aiger_design,
)
from tests.support.multiplier_proofs import (
    accepts,
    fails_in_simulation,
    output_obligation,
    proof_for,
    prove,
)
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
def test_a_structure_is_proved_and_its_proof_fits_no_wrong_mutant(acl2, top):
    netlist, spec = read([STRUCTURES], top, CLAIMS[top])
    proof = proof_for(netlist, spec)
    assert accepts(acl2, netlist, spec, proof)
    generator = random.Random(top)
    mutants = (mutant(netlist, generator) for _ in range(4))
    wrong = [changed for changed in mutants if fails_in_simulation(changed, spec)]
    assert wrong and not any(accepts(acl2, changed, spec, proof) for changed in wrong)


@pytest.mark.parametrize(
    ("top", "old", "new"),
    [
        ("three_products", "{middle, {H", "{middle[N-1:0], {H"),
        ("quarters", "both[N-1:0] + ll[N-1:H]", "both[N-1:0] + ll"),
        ("hexa", "x5 = x1 + (x1 << 2)", "x5 = x1 | (x1 << 2)"),
    ],
)
def test_a_word_that_does_not_fit_or_is_no_multiple_has_no_proof(tmp_path, top, old, new):
    """Simulation would refute these first, so the search is tried alone."""
    (tmp_path / "m.sv").write_text(STRUCTURES.read_text().replace(old, new))
    netlist, spec = read([tmp_path / "m.sv"], top, CLAIMS[top], parameters={"N": "12"})
    assert fails_in_simulation(netlist, spec)
    with pytest.raises(Stopped):
        proof_for(netlist, spec, terms=0.05)


def test_the_or_of_inverted_carries_is_a_sum(acl2, tmp_path):
    text = STRUCTURES.read_text()
    start = text.index("module quarters")
    (tmp_path / "m.sv").write_text(text[start : text.index("endmodule", start)] + "endmodule\n")
    netlist, spec = read([synthesised(tmp_path / "m.sv", tmp_path / "m.v")], "quarters")
    proof = proof_for(netlist, spec)
    assert any(lemma.excluded for lemma in proof.lemmas)
    assert accepts(acl2, netlist, spec, proof)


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
    assert accepts(acl2, netlist, spec, proof_for(netlist, spec))


@pytest.mark.parametrize(
    "design",
    [
        Design(16, 16, booth=2, tree="array", adder="kogge-stone"),
        Design(16, 16, signed=True, booth=4, tree="dadda", adder="kogge-stone"),
    ],
)
def test_an_adder_that_abc_has_merged_with_the_tree_is_proved(acl2, tmp_path, design):
    (tmp_path / "m.aig").write_bytes(aiger(design.netlist()))
    netlist = read_aiger_design(optimised(tmp_path / "m.aig", tmp_path / "n.aig")).plain_netlist()
    result = prove(acl2, netlist, design.specification())
    assert result.ok, result.output


def test_a_fault_for_one_input_becomes_a_counterexample(acl2):
    netlist, spec = read([STRUCTURES], "trigger")
    assert not fails_in_simulation(netlist, spec)
    assert "confirmed in ACL2: a = 0x3d91 b = 0x6a1b" in words(prove(acl2, netlist, spec))


def test_a_carry_that_simulation_never_needs_becomes_a_counterexample():
    design = Design(32, 32, tree="dadda", adder="kogge-stone")
    netlist, spec = design.netlist(), design.specification()
    kind, (near, _) = netlist.cells[3017]
    netlist.cells[3017] = kind, (near, near)
    assert kind == "or" and not fails_in_simulation(netlist, spec)
    with pytest.raises(Stopped) as failure:
        proof_for(netlist, spec, terms=0.01)
    obligation, search = output_obligation(netlist, spec), Search()
    with search.running("SAT"):
        cases = next(suspect_cases(replace(obligation, suspects=failure.value.suspects), search))
    assert fails_in_simulation(netlist, spec, cases)


class Small:
    """Inputs x and y, with their AND, OR and XOR. The output is to be x + y."""

    spec = Operation("+", ("unsigned", 0, 0, 1), ("unsigned", 1, 0, 1))

    def __init__(self, low, high):
        netlist = Netlist([("x", 1), ("y", 1)])
        self.wires = {kind: netlist.add(kind, 0, 1) for kind in ("and", "or", "xor")}
        self.wires["zero"] = netlist.add("zero")
        self.netlist = netlist
        self.netlist.outputs = {"": [self.wires[low], self.wires[high]]}
        self.network = Network(self.netlist)

    def proof(self, zero, bits=None):
        """Posts a polynomial over the netlist's wires."""
        subcircuit, wires = between(self.network, self.wires.values(), [0, 1])
        local = {tuple(map(wires.index, term)): weight for term, weight in zero.items()}
        proof = AlgebraicProof()
        proof.use(proof.declare(identity(subcircuit, local, bits)), 1, wires)
        return proof


@pytest.mark.parametrize(("low", "holds"), [("xor", True), ("or", False)])
def test_the_checker_rejects_a_false_merge(acl2, low, holds):
    small = Small(low, "and")
    wire, both = small.netlist.output
    subcircuit, wires = between(small.network, [wire], [0, 1])
    small.network.rewire(wire, small.network.functions[small.wires["xor"]], (0, 1))
    proof = small.proof({(wire,): 1, (both,): 2, (0,): -1, (1,): -1})
    proof.merges = [Merge(subcircuit, ("xor", 0, 1), [2, 0, 1], wires)]
    assert accepts(acl2, small.netlist, small.spec, proof) == holds


@pytest.mark.parametrize(
    ("apart", "modulus", "offset", "holds"),
    [
        (True, 4, 0, True),
        (True, 2, 0, False),
        (False, 4, 0, False),
        (False, 4, 4, False),
        (False, 1, 1, False),
    ],
)
def test_the_checker_rejects_wires_that_do_not_exclude_each_other(
    acl2, apart, modulus, offset, holds
):
    """The XOR and the AND are never both 1. If x and y were not, their OR would be their sum."""
    small = Small("or", "zero")
    both, either, odd, zero = (small.wires[kind] for kind in ("and", "or", "xor", "zero"))
    gates = {(either,): 1, (zero,): 2, (0,): -1, (1,): -1, (0, 1): 1}
    if apart:
        pair, gap = (both, odd), {(odd,): 1, (both,): 2, (0,): -1, (1,): -1}
        spec = Operation("+", small.spec, ("-", ("*", *small.spec[1:])))
    else:
        pair, gap, spec = (0, 1), {(0,): 1, (1,): 1, (either,): -1, (0, 1): -1}, small.spec
    proof = small.proof(gates | {pair: 1})
    inner = small.proof({term: -weight for term, weight in gap.items()})
    proof.lemmas = [Lemma({(): 1}, modulus, gap | {(): offset}, inner, pair)]
    assert accepts(acl2, small.netlist, spec, proof) == holds


@pytest.mark.parametrize(("high", "holds"), [("and", True), ("zero", False)])
def test_the_checker_rejects_a_congruence_that_is_taken_for_an_equation(acl2, high, holds):
    small = Small("xor", high)
    odd, carry = small.netlist.output
    gap = {(0,): 1, (1,): 1, (odd,): -1, (carry,): -2}
    bits = 2 if holds else 1
    inner = small.proof({term: -weight for term, weight in gap.items()}, bits)
    proof = AlgebraicProof()
    proof.lemmas = [Lemma({(): 1}, 1 << bits, gap, inner)]
    assert accepts(acl2, small.netlist, small.spec, proof) == holds


def test_the_checker_rejects_an_output_that_only_the_argument_drives(acl2):
    netlist, spec = Netlist([("x", 1)]), Operation("+", 1, ("-", ("unsigned", 0, 0, 1)))
    netlist.outputs = {"": [netlist.add("not", 0)]}
    subcircuit, wires = between(Network(netlist), [1], [0])
    proof = AlgebraicProof()
    proof.use(proof.declare(identity(subcircuit, {(0,): 1, (1,): 1, (): -1}, None)), 1, wires)
    assert accepts(acl2, netlist, spec, proof, inverted=[0])
    netlist.cells.clear()
    assert not accepts(acl2, netlist, spec, proof, inverted=[0])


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
    netlist = Netlist([("a", 6), ("b", 5)])
    # Each bit of b joins two neighbours of a, and the later one leads.
    expected = {(bit + step, 6 + bit): 1 for bit in range(5) for step in (1, 0)}
    operand_of = Operands(Network(netlist), expected).of
    assert len(set(operand_of[:6])) == 1 and operand_of[0] not in operand_of[6:]
