"""The multiplier library, its proof search and its checker, in real ACL2."""

import random
import re

import pytest

from rp_bridge.hardware.design.book_text import netlist_text
from rp_bridge.hardware.design.specification import Operation
from rp_bridge.hardware.network.network import Network
from rp_bridge.hardware.network.polynomial import minus, renumbered, scaled
from rp_bridge.hardware.network.subcircuit import between
from rp_bridge.hardware.proof.algebraic import AlgebraicProof, Lemma, identity
from rp_bridge.hardware.search import Stopped
from tests.hardware.frontend.against_icarus import simulate
from tests.support.forms import failure, words
from tests.support.generator import ADDERS, STYLES, TREES, Design, verilog
from tests.support.multiplier_designs import (
    VERILOG,
    is_correct,
    mutant,
    random_design,
    read,
)
from tests.support.multiplier_proofs import accepts, proof_for, prove


@pytest.fixture
def acl2(shared_session):
    with shared_session("top", "lib/multiplier").undoing() as session:
        yield session


@pytest.mark.parametrize("number", range(len(ADDERS) + 1))
def test_every_tree_adder_and_encoding_is_proved(acl2, number):
    design = Design(
        9 + number % 3,
        8,
        signed=number % 2 == 1,
        booth=(None, 2, 4)[number % 3],
        tree=TREES[number % 4],
        adder=ADDERS[number % 7],
        style=STYLES[number // 2],
        products=1 + (number == 7),
        c_width=12 * (number > 5),
        output_width=11 if number == 4 else None,
    )
    result = prove(acl2, design.netlist(), design.specification())
    assert result.ok, result.output


@pytest.mark.parametrize("seed", range(12))
def test_random_designs_have_proofs_that_acl2_accepts(acl2, seed):
    design = random_design(random.Random(seed), 1, 10)
    netlist, spec = design.netlist(), design.specification()
    assert accepts(acl2, netlist, spec, proof_for(netlist, spec))


@pytest.mark.parametrize(
    ("top", "claim"),
    [
        ("signed_mac", "p = signed(a) * signed(b) + signed(c)"),
        ("shift_and_add", None),
        ("hard_multiple", "p = a * b * on"),
        ("extended_booth", "p = signed(a) * signed(b)"),
        ("quadrants", "{high, low} = a * b"),
        ("widened_mac", "p = a * b + c"),
        ("odd_ranges", "p = a * a - 3 * b[0:3] + 5"),
        ("two_stage_dot", "p = signed(a) * signed(b) + signed(c) * signed(d) + e"),
    ],
)
def test_verilog_styles_are_proved(acl2, top, claim):
    result = prove(acl2, *read([VERILOG / "styles.sv"], top, claim))
    assert result.ok, result.output


@pytest.mark.parametrize("seed", range(4))
def test_no_wrong_mutant_is_proved(acl2, seed):
    """Simulation would refute these first, so the search and the checker are also tried alone."""
    generator = random.Random(seed)
    booth, adder = (None, 4, 2, None)[seed], ADDERS[2 * seed]
    design = Design(6, 6, seed % 2 == 1, booth, TREES[seed], adder, STYLES[seed])
    netlist, spec = design.netlist(), design.specification()
    proof = proof_for(netlist, spec)
    assert is_correct(netlist, spec) and accepts(acl2, netlist, spec, proof)
    wrong = [m for m in (mutant(netlist, generator) for _ in range(12)) if not is_correct(m, spec)]
    assert len(wrong) >= 4
    for changed in wrong:
        assert not accepts(acl2, changed, spec, proof)
        assert "Counterexample, confirmed in ACL2" in words(prove(acl2, changed, spec))
    for changed in wrong[:4]:
        with pytest.raises(Stopped):
            proof_for(changed, spec)


@pytest.mark.parametrize("holds", [True, False])
def test_the_checker_rejects_false_identities_and_lemmas(acl2, holds):
    """The output is `a & b`. If these were believed, it would be `a + b` as well as `a * b`."""
    operands = ("unsigned", 0, 0, 1), ("unsigned", 1, 0, 1)
    netlist, spec = Design(1, 1).netlist(), Operation("*" if holds else "+", *operands)
    value = {(0, 1): 1} if holds else {(0,): 1, (1,): 1}
    network = Network(netlist)
    subcircuit, wires = between(network, network.driven, [0, 1])
    low, high = netlist.output
    gap = minus(value, {(low,): 1, (high,): 2})

    def by_identity(bits):
        zero = renumbered(scaled(-1, gap), {wire: local for local, wire in enumerate(wires)})
        proof = AlgebraicProof()
        proof.use(proof.declare(identity(subcircuit, zero, bits)), 1, wires)
        return proof

    def by_lemma(modulus, inner):
        return AlgebraicProof(lemmas=[Lemma({(): 1}, modulus, gap, inner)])

    for proof in (by_identity(None), by_identity(2), by_lemma(8, by_identity(3))):
        assert accepts(acl2, netlist, spec, proof) == holds
    for proof in (by_identity(0), by_lemma(1, AlgebraicProof()), by_lemma(8, AlgebraicProof())):
        assert not accepts(acl2, netlist, spec, proof)


UNSIGNED = "(and (unsigned-byte-p 6 a) (unsigned-byte-p 6 b))"
SIGNED = "(and (signed-byte-p 6 a) (signed-byte-p 6 b))"
OUT = "(rpb::netlist-output *m* (list a b))"


@pytest.mark.parametrize(
    ("signed", "width", "obstacle", "formula"),
    [
        (False, 12, None, f"(implies {UNSIGNED} (equal {OUT} (* b a)))"),
        (False, 12, None, f"(equal (* (logand 63 a) (logand b 63)) {OUT})"),
        (False, 8, None, f"(implies {UNSIGNED} (equal {OUT} (mod (* a b) (expt 2 8))))"),
        (False, 8, "Counterexample, confirmed", f"(implies {UNSIGNED} (equal {OUT} (* a b)))"),
        (False, 12, "needs LOGHEAD or LOGEXT", f"(equal {OUT} (loghead 12 (* a b)))"),
        (
            False,
            12,
            "Counterexample, confirmed",
            f"(implies {SIGNED} (equal {OUT} (loghead 12 (* a b))))",
        ),
        (
            False,
            12,
            None,
            f"(equal {OUT} (* (+ (loghead 2 a) (* 4 (loghead 4 (ash a -2)))) (loghead 6 b)))",
        ),
        (True, 12, None, f"(implies {SIGNED} (equal (logext 12 {OUT}) (* a b)))"),
        (True, 8, None, f"(implies {SIGNED} (equal (logext 8 (* a b)) (logext 8 {OUT})))"),
        (True, 12, "Counterexample, confirmed", f"(implies {SIGNED} (equal {OUT} (* a b)))"),
    ],
)
def test_users_state_theorems_their_own_way(acl2, signed, width, obstacle, formula):
    acl2.require(
        f"(defconst *m* {netlist_text(Design(6, 6, signed, output_width=width).netlist())})"
    )
    event = f"(rpb::defthmrp mine {formula} :rule-classes nil)"
    if obstacle is None:
        acl2.require(event)
    else:
        assert obstacle in failure(acl2, event)


@pytest.mark.parametrize(
    "netlist",
    [
        "7",
        "((:inputs (a 1)) (:output 1))",
        "((:inputs (a 1)) (:cells ((:and 0 0))) (:output 0))",
        "((:inputs (a 1)) (:types (:g (:and 0 1))) (:cells ((:g 0 1))) (:output 1))",
        "((:inputs (a 1)) (:types (:g (:nor 0 0))) (:cells ((:g 0))) (:output 1))",
    ],
)
def test_a_malformed_netlist_is_explained(acl2, netlist):
    formula = f"(equal (rpb::netlist-output '{netlist} (list a)) (loghead 1 a))"
    assert "The netlist is malformed" in words(acl2.submit(f"(rpb::rp-thm {formula})"))


@pytest.mark.parametrize("top", ["operators", "extended_booth", "mutated"])
def test_the_interpreter_agrees_with_icarus(acl2, tmp_path, top):
    generator = random.Random(top)
    design = Design(9, 9, booth=4).netlist()
    for _ in range(5):
        design = mutant(design, generator)
    styles = (VERILOG / "styles.sv").read_text()
    source = re.search(r"module operators.*?endmodule\n", styles, re.DOTALL)[0]
    source += styles[styles.index("module count") : styles.index("module quadrants")]
    source += verilog(design, "mutated")
    (tmp_path / "design.sv").write_text(source)
    output = "result" if top == "mutated" else "p"
    netlist, _ = read([tmp_path / "design.sv"], top, f"{output} = 0")
    cases = [[generator.getrandbits(width) for _, width in netlist.inputs] for _ in range(40)]
    printed = simulate(tmp_path / "design.sv", netlist.inputs, cases, len(netlist.output), top)
    expected = [int(digits, 2) for digits in printed]
    acl2.require(f"(defconst *m* {netlist_text(netlist)})")
    calls = " ".join(f"(rpb::netlist-output *m* '({a} {b}))" for a, b in cases)
    assert acl2.evaluate(f"(list {calls})") == expected
    assert len(set(expected)) > 20
