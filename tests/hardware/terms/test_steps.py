"""The circuit checker alone: each kind of step has a damaged instance that it rejects by name."""

import copy
import re
from functools import cache
from pathlib import Path
from unittest.mock import patch

import pytest

from rp_bridge.hardware import prove
from rp_bridge.hardware.proof.writer import keyword, lemma_text
from tests.support.forms import words
from tests.support.paths import ROOT
from tests.support.unit_proofs import checker_call, proof_of, read_claim

DESIGNS = Path(__file__).with_name("designs")
CLAIMS = {
    "wrapped": (
        "control/bounded-operands.sv",
        "--assume 'a < 3329 && b < 3329' --spec 'r = (a + b) % 3329'",
    ),
    "compared": ("control/two-designs.sv", "--spec 'same = 1'"),
    "ranged": ("control/passes.sv", "--spec 'never = a * b > 4261478400'"),
    "bypassed": ("control/passes.sv", "--spec '(a ^ b) + 2 * (a & b) == a + b || p[0]'"),
    "moded": ("control/passes.sv", "--spec 'p = is_signed ? signed(a) * signed(b) : a * b'"),
    "by_signs": ("division/dividers.sv", "--assume 'd != 0' --spec 'r = signed(n) % signed(d)'"),
    "restoring": ("division/dividers.sv", "--assume 'd != 0' --spec 'q * d + r == n'"),
    "twice_folded": ("division/reductions.sv", "--spec 'r = x % 0xffffffffffffffc5'"),
}


@pytest.fixture
def acl2(shared_session):
    return shared_session("top", "lib/unit")


@cache
def proved(top):
    file, arguments = CLAIMS[top]
    design, claim = read_claim(DESIGNS / file, f"--top {top} {arguments}")
    # Only word sweeping replaces words, and it is meant for claims with no design.
    with patch.object(prove, "_has_design", lambda _: top != "bypassed"):
        return design, proof_of(design, claim)


def all_steps(steps):
    for step in steps:
        yield step
        if step[1] == keyword("case"):
            yield from all_steps(step[4:])


def put(position, value):
    def change(step):
        step[position] = value(step[position]) if callable(value) else value

    return change


def without_last_hint(texts):
    """The last lemma ends in a hint of one character, and a 0."""
    return [
        *texts[:-1],
        texts[-1][:-2] + "\1\0" if texts[-1][-2] != "\1" else texts[-1][:-2] + "\0",
    ]


def too_wide(expression):
    return [*expression[:3], expression[3] + 1]


def of_kind(kind):
    return lambda expression: [keyword(kind), *expression[1:]]


def with_earlier_factor(step):
    """As it was before the solver showed it to be the quotient."""
    steps = {each[0]: each for each in proved("restoring")[1]["steps"]}
    step[4:6] = [steps[number][2] for number in step[4:6]]


DAMAGES = [
    ("wrapped", "source", put(2, too_wide), "does not have those bits"),
    ("wrapped", "bits", put(3, 0), "cites no fact about its operand"),
    ("wrapped", "polynomial", put(2, of_kind("min")), "has no polynomial"),
    ("wrapped", "definition", put(3, 1), "cites no fact about the definition"),
    ("wrapped", "algebra", put(4, lambda word: word[::-1]), "does not cancel the polynomial"),
    ("wrapped", "algebra", put(4, lambda word: word * 9), "has too few bits"),
    ("wrapped", "assume", put(2, 1), "cites no fact about the condition"),
    ("wrapped", "deny", put(2, 1), "cites no fact about the claim"),
    ("wrapped", "resolution", put(6, without_last_hint), "follows neither from its hints"),
    ("wrapped", "resolution", put(2, []), "follows neither from its hints"),
    ("wrapped", "resolution", put(6, [lemma_text([2, 60], [])]), "nor from a gate"),
    ("compared", "same", put(6, lambda word: word[::-1]), "does not cancel the polynomial"),
    ("ranged", "range", put(3, lambda count: count - 1), "do not fit so few bits"),
    ("bypassed", "replace", put(4, lambda word: word[::-1]), "do not make the two words equal"),
    ("bypassed", "replace", put(3, 1), "do not make the two words equal"),
    ("moded", "merge", put(3, lambda ds: [[ds[0][0], not ds[0][1]]]), "lacks the clauses"),
    ("moded", "merge", put(1, keyword("guess")), "there is no such kind"),
    ("by_signs", "complement", put(2, of_kind("mod")), "its expression is no division"),
    ("by_signs", "complement", put(2, of_kind("truncate")), "no fact about the definition"),
    ("by_signs", "complement", put(4, 0), "cites no fact about a dividend"),
    ("restoring", "multiple", put(2, of_kind("+")), "no quotient by the other one"),
    ("restoring", "multiple", with_earlier_factor, "have different words"),
    ("restoring", "multiple", put(3, 1), "no fact about the dividend less the remainder"),
    ("twice_folded", "congruent", put(2, lambda e: [*e[:2], e[2] + 2]), "by one constant"),
    ("twice_folded", "congruent", put(5, 0), "cites no fact about a dividend"),
    ("twice_folded", "congruent", put(6, 1), "do not make those terms zero"),
    ("twice_folded", "congruent", put(7, lambda zeros: zeros[1:]), "does not cancel the differ"),
]


@pytest.mark.parametrize("top", CLAIMS)
def test_the_undamaged_proofs_are_accepted(acl2, top):
    assert acl2.evaluate(checker_call(*proved(top)))


def rejection(acl2, design, arguments):
    response = acl2.submit(f"(assert-event (not {checker_call(design, arguments)}))")
    assert response.ok, response.output
    return words(response)


@pytest.mark.parametrize(("top", "kind", "damage", "reason"), DAMAGES)
def test_a_damaged_step_is_rejected_by_name(acl2, top, kind, damage, reason):
    design, arguments = copy.deepcopy(proved(top))
    step = next(step for step in all_steps(arguments["steps"]) if step[1] == keyword(kind))
    damage(step)
    report = rejection(acl2, design, arguments)
    assert f"rejects step {step[0]}, {step[1]}: " in report and reason in report


def test_every_kind_of_step_is_damaged():
    checker = (ROOT / "acl2_books" / "lib" / "circuit" / "steps.lisp").read_text()
    kinds = {
        *re.findall(r"\(:(\w+) \(with-arguments", checker),
        *re.findall(r"kind :(\w+)", checker),
    }
    assert kinds == {kind for _, kind, _, _ in DAMAGES} | {"case"}


def cases_of(steps):
    return [step for step in steps if step[1] == keyword("case")]


def test_a_case_must_be_refuted(acl2):
    design, arguments = copy.deepcopy(proved("moded"))
    case = cases_of(arguments["steps"])[0]
    case.pop()
    assert f"rejects step {case[0]}, :CASE: its steps end" in rejection(acl2, design, arguments)


def test_a_case_gives_only_its_own_bit_and_keeps_its_facts(acl2):
    design, arguments = copy.deepcopy(proved("moded"))
    cases_of(arguments["steps"])[0][3] ^= 1
    assert "rejects step" in rejection(acl2, design, arguments)
    design, arguments = copy.deepcopy(proved("moded"))
    first, second = cases_of(arguments["steps"])
    # The last step of the first case would refute the second, were its fact still there.
    second[4:] = [first[-1]]
    assert f"rejects step {first[-1][0]}, :DENY" in rejection(acl2, design, arguments)


def test_a_proof_must_reach_an_empty_clause(acl2):
    design, arguments = copy.deepcopy(proved("wrapped"))
    arguments["steps"][-1][5] = []
    assert "rejects the proof: its steps end" in rejection(acl2, design, arguments)


def test_the_example_of_the_manual(acl2):
    page = (ROOT / "docs" / "circuit-proofs.md").read_text()
    [form] = re.findall(r"```lisp\n(.*?)```", page, re.DOTALL)
    with acl2.undoing():
        acl2.require(form)
        changed = acl2.submit(form.replace("(:or (:or 0 1))", "(:or (:xor 0 1))"))
    [message] = re.findall(r"^    (The circuit checker.*)", page, re.MULTILINE)
    assert message in words(changed), changed.output
