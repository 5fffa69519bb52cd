"""Claims about clocked designs: the library, its search and its checker, in real ACL2."""

import random
import re
from itertools import islice
from pathlib import Path

import pytest

from rp_bridge.errors import BridgeError
from rp_bridge.hardware.search import Stopped
from tests.support.forms import failure, words
from tests.support.unit_mutants import clocked_mutant, fails_in_simulation
from tests.support.unit_proofs import accepts, proof_of, prove, read_claim

DESIGNS = Path(__file__).with_name("designs")
NO_ARGUMENT = '(nil nil "")'
SIGN = "(:>> (:+ 0 (:- 2)) 1 nil ((-1)))"
# A design's first lines give its claims: the outcome, and the arguments of `rp-bridge mult`.
CASES = [
    pytest.param(path, *found, id=f"{path.stem}-{number}")
    for path in sorted(DESIGNS.glob("*.sv"))
    for number, found in enumerate(re.findall(r"^// ([a-z ]+): (--.*)", path.read_text(), re.M))
]


@pytest.fixture
def acl2(shared_session):
    with shared_session("top", "lib/unit").undoing() as session:
        yield session


def first_claim(name, top=""):
    claims = re.findall(r"// proved: (.*)", (DESIGNS / name).read_text())
    return read_claim(DESIGNS / name, next(claim for claim in claims if top in claim))


@pytest.mark.parametrize(("path", "outcome", "arguments"), CASES)
def test_designs(acl2, path, outcome, arguments):
    if outcome == "refused":
        with pytest.raises(BridgeError, match="contradicts"):
            read_claim(path, arguments)
        return
    result = prove(acl2, *read_claim(path, arguments))
    assert result.ok == (outcome == "proved"), result.output
    assert result.ok or "Counterexample, confirmed in ACL2" in words(result)


@pytest.mark.parametrize(
    ("name", "top"),
    [
        *((name, "") for name in ("pipeline", "stalled", "iterative", "clipped-pipeline")),
        *(("division/dividers", top) for top in ("restoring", "alternating", "serial")),
        ("division/reductions", "butterfly"),
    ],
)
def test_no_wrong_mutant_is_proved(acl2, name, top):
    """Simulation would refute these first, so the search and the checker are also tried alone."""
    generator = random.Random(name)
    design, claim = first_claim(f"{name}.sv", top)
    proof = proof_of(design, claim)
    assert not fails_in_simulation(design, claim, generator) and accepts(acl2, design, proof)
    mutants = (clocked_mutant(design, generator) for _ in range(30))
    wrong = list(islice((x for x in mutants if fails_in_simulation(x, claim, generator)), 5))
    assert len(wrong) == 5
    for changed in wrong:
        assert not accepts(acl2, changed, proof)
        assert "Counterexample, confirmed in ACL2" in words(prove(acl2, changed, claim))
    for changed in wrong[:2]:
        with pytest.raises(Stopped):
            proof_of(changed, claim)


@pytest.mark.parametrize("name", ["stalled.sv", "iterative.sv"])
def test_the_checker_needs_each_hypothesis_and_the_right_cycle(acl2, name):
    design, claim = first_claim(name)
    proof = proof_of(design, claim)
    hypotheses = proof["assumptions"]
    changes = [{"assumptions": [h for h in hypotheses if h != left_out]} for left_out in hypotheses]
    earlier = [[kind, port, min(cycle, claim.last - 1), *width]
               for kind, port, cycle, *width in proof["operands"]]  # fmt: skip
    for change in [*changes, {"operands": earlier}, {"hints": proof["hints"][:-1]}]:
        assert not accepts(acl2, design, proof | change)


@pytest.mark.parametrize(
    ("accepted", "rejected"),
    [
        (f"(:same 2 ((258)) {NO_ARGUMENT})", f"(:same 2 ((6)) {NO_ARGUMENT})"),
        (f"(:exact (:same 2 ((2)) {NO_ARGUMENT}) 4)", f"(:exact (:same 2 ((6)) {NO_ARGUMENT}) 4)"),
        ("(:>> 2 1 nil ((1)))", "(:>> 2 1 ((2)) nil)"),
        ("(:>> 2 1 nil ((1)))", "(:>> 2 1 ((-2)) ((2)))"),
        ("(:zero 2 0 ((1)))", "(:zero 2 2 ((1)))"),
        (f"(:min 0 2 {SIGN})", f"(:min 2 0 {SIGN})"),
        (f"(:max 0 2 {SIGN})", "(:max 0 2 (:>> (:+ 0 (:- 2)) 0 nil ((-2))))"),
    ],
)
def test_the_checker_of_stored_derivations_rejects_false_steps(acl2, accepted, rejected):
    """Each pair differs only in whether a side condition of the step holds."""
    forms = [f"(rpb::derivation-p '{step} 256 nil nil)" for step in (accepted, rejected)]
    assert [bool(acl2.evaluate(form)) for form in forms] == [True, False]


def test_a_rare_fault_becomes_a_counterexample(acl2, tmp_path):
    source = tmp_path / "m.sv"
    text = (DESIGNS / "pipeline.sv").read_text()
    source.write_text(text.replace("a * b[7:0];", "a * b[7:0] ^ ({a, b} == 32'h9e3779b9);"))
    result = prove(acl2, *read_claim(source, "--top piped --latency 2"))
    assert not result.ok and "Counterexample, confirmed in ACL2" in words(result)
    assert "0x9e37" in words(result) and "0x79b9" in words(result)


TOGGLE = """'((:inputs ("d" 1)) (:registers ("q" 2)) (:types (:xor (:xor 0 1)))
              (:cells ((:xor 0 1))) (:outputs ("p" 1) ("next" 2)))"""


@pytest.mark.parametrize(
    ("design", "side", "message"),
    [
        (TOGGLE, '(rpb::input-at s "d" 0)', "the port d without LOGHEAD or LOGEXT"),
        (TOGGLE, '(loghead 2 (rpb::input-at s "d" 0))', "does not select from the 1 bits of d"),
        (TOGGLE, '(loghead 1 (rpb::input-at other "d" 0))', "is not of a port, in one run"),
        (TOGGLE.replace('"q" 2', '"q" 9'), "0", "The netlist is malformed"),
    ],
)
def test_a_claim_that_cannot_be_read_is_explained(acl2, design, side, message):
    output = f'(loghead 1 (rpb::output-at {design} "p" s start 0 1))'
    assert message in failure(acl2, f"(rpb::rp-thm (rpb::low-bits-equal 1 {output} {side}))")


def test_a_counterexample_folds_cycles_that_are_alike_and_comes_with_advice(acl2):
    arguments = "--top iterative --latency 17 --assume 'start@0 = 1' --hold a --hold b"
    top = re.search(r"--top (\w+)", (DESIGNS / "iterative.sv").read_text())[1]
    report = words(
        prove(acl2, *read_claim(DESIGNS / "iterative.sv", arguments.replace("iterative", top)))
    )
    assert re.search(r"cycles \d+ to \d+: ", report) and report.count("start = 0x") < 12
    assert "Simulation finds no counterexample with start = 0." in report
