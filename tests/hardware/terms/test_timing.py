"""Clock gates, cycles, handshakes, names and references, from the Verilog to real ACL2."""

import random
import re
from dataclasses import replace
from pathlib import Path

import pytest

from rp_bridge.errors import BridgeError
from rp_bridge.hardware.design.book_text import clocked_netlist_text
from rp_bridge.hardware.proof.writer import keyword
from tests.support.forms import failure, words
from tests.support.unit_mutants import clocked_mutant, fails_in_simulation
from tests.support.unit_proofs import accepts, proof_of, prove, read_arguments, read_claim

DESIGNS = Path(__file__).with_name("designs") / "timing"
# A design's first lines give its claims: the outcome, words of the report, and the arguments.
HEADER = re.compile(r"^// ([a-z ]+)(?:, saying (.*?))?: (--.*)", re.M)
CASES = [
    pytest.param(path, *found, id=f"{path.stem}-{number}")
    for path in sorted(DESIGNS.glob("*.sv"))
    for number, found in enumerate(HEADER.findall(path.read_text()))
]
CONFIRMED = "Counterexample, confirmed in ACL2"


@pytest.fixture
def acl2(shared_session):
    with shared_session("top", "lib/unit").undoing() as session:
        yield session


def numbered_claim(name, number):
    return read_claim(DESIGNS / name, HEADER.findall((DESIGNS / name).read_text())[number][2])


@pytest.mark.parametrize(("path", "outcome", "saying", "arguments"), CASES)
def test_designs(acl2, path, outcome, saying, arguments):
    if outcome == "refused":
        with pytest.raises(BridgeError, match=re.escape(saying)):
            read_claim(path, arguments)
        return
    result = prove(acl2, *read_claim(path, arguments))
    assert result.ok == (outcome == "proved"), result.output
    assert result.ok or CONFIRMED in words(result) and saying in words(result), result.output


@pytest.mark.parametrize(
    ("name", "number", "broken"),
    [
        ("handshake.sv", 0, "design"),
        ("handshake.sv", 5, "design"),
        ("references.sv", 0, "design"),
        ("references.sv", 3, "reference"),
    ],
)
def test_no_wrong_mutant_is_proved(acl2, name, number, broken):
    """The checker must also reject the right design's proof, which simulation never sees."""
    generator = random.Random(f"{name} {broken}")
    design, claim = numbered_claim(name, number)
    proof = proof_of(design, claim)
    assert not fails_in_simulation(design, claim, generator)
    assert accepts(acl2, design, proof, claim.reference)
    mutants = [
        (clocked_mutant(design, generator), claim)
        if broken == "design"
        else (design, replace(claim, reference=clocked_mutant(claim.reference, generator)))
        for _ in range(10)
    ]
    wrong = [pair for pair in mutants if fails_in_simulation(*pair, generator)]
    assert len(wrong) >= 4
    for changed, its_claim in wrong:
        assert not accepts(acl2, changed, proof, its_claim.reference)
        assert CONFIRMED in words(prove(acl2, changed, its_claim))


def test_a_unit_that_never_answers_is_not_proved_though_its_result_is_right(acl2):
    design, claim = numbered_claim("handshake.sv", 0)
    claim = replace(claim, when=claim.when._replace(last=4))
    assert prove(acl2, design, claim).ok
    design.outputs["done"] = [design.add("zero")]
    assert "done = 0x0 in cycles 1 to 4" in words(prove(acl2, design, claim))


def test_the_checker_keeps_the_two_starts_apart(acl2):
    """It is told that the reference has the design's wires, as it would from the same start."""
    design, claim = numbered_claim("references.sv", 6)
    alone = [operand._replace(kind="output") if operand.kind == "reference" else operand
             for operand in claim.operands]  # fmt: skip
    proof = proof_of(design, replace(claim, operands=alone, reference=None))
    assert accepts(acl2, design, proof)
    operands = [[kind, *rest] for kind, *rest in proof["operands"]]
    operands[-1][0] = keyword("reference")
    both = proof | {"operands": operands, "reference-hints": proof["hints"]}
    assert not accepts(acl2, design, both, design)


def test_an_x_of_the_reference_is_not_that_of_the_design(acl2):
    """The command refuses this claim. The theorem must be false as well."""
    found = read_arguments(DESIGNS / "references.sv", "--top careless --reference careless")
    design, [claim] = found.translation.netlist, found.translation.claims
    assert CONFIRMED in words(prove(acl2, design, claim))


def test_a_third_run_is_explained(acl2):
    design = clocked_netlist_text(numbered_claim("references.sv", 6)[0])
    runs = [f'(loghead 4 (rpb::output-at {design} "p" s {start} 0 1))' for start in "xyz"]
    claim = f"(rpb::low-bits-equal 4 {runs[0]} (+ {runs[1]} {runs[2]}))"
    assert "two runs at most" in failure(acl2, f"(rpb::rp-thm {claim})")
