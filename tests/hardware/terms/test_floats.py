"""Floating-point claims, from the Verilog to real ACL2, and the meaning that ACL2 gives them."""

import random
from dataclasses import replace
from pathlib import Path

import pytest

from rp_bridge.hardware.design.claims import ClaimOptions, parse_claim
from rp_bridge.hardware.design.float_calls import FLOAT_ARGUMENTS
from rp_bridge.hardware.design.floats import FLOAT_OPERATORS, OPERANDS, Format
from rp_bridge.hardware.design.ports import Port
from rp_bridge.hardware.design.specification import values
from tests.hardware.terms.test_timing import CONFIRMED, HEADER
from tests.support.floats import random_operands
from tests.support.forms import words
from tests.support.multiplier_designs import mutant
from tests.support.sessions import session_with
from tests.support.unit_mutants import fails_in_simulation
from tests.support.unit_proofs import prove, read_claim

DESIGN = Path(__file__).with_name("designs") / "float" / "arithmetic.sv"
CASES = HEADER.findall(DESIGN.read_text())
FORMATS = {"hp": Format(5, 10), "sp": Format(8, 23), "dp": Format(11, 52)}


@pytest.fixture
def acl2(shared_session):
    with shared_session("top", "lib/float").undoing() as session:
        yield session


def each_case(acl2, cases, body):
    """The form's value for each, where X is the list of its operands and RM its mode."""
    rows = " ".join(f"({mode} {' '.join(map(str, operands))})" for operands, mode in cases)
    first = f"(let ((rm (caar rows)) (x (cdar rows))) {body})"
    with acl2.undoing():
        acl2.require(f"(program) (defun cases (rows) (and rows (cons {first} (cases (cdr rows)))))")
        return acl2.evaluate(f"(cases '({rows}))")


def arguments(name):
    return " ".join(f"(nth {n} x)" for n in range(OPERANDS[name]))


def ours(name, form):
    """The result, and its flags with tininess after rounding and before."""
    given = f"{arguments(name)} rm {form.exponent} {form.fraction}"
    flags = f"(rpb::{name}-flags {given} :after) (rpb::{name}-flags {given} :before)"
    return f"(rpb::{name} {given}) {flags}"


@pytest.mark.parametrize("name", OPERANDS)
@pytest.mark.parametrize("form", [Format(2, 1), Format(3, 3), Format(8, 23)], ids=str)
def test_python_computes_what_acl2_means(acl2, name, form):
    pick = random.Random(name)
    cases = [(random_operands(pick, name, form), pick.randrange(6)) for _ in range(600)]
    found = each_case(acl2, cases, f"(list {ours(name, form)})")
    for (operands, mode), row in zip(cases, found, strict=True):
        flags = [FLOAT_OPERATORS[f"{name}-flags"](*operands, mode, *form, n) for n in (0, 1)]
        assert row == [FLOAT_OPERATORS[name](*operands, mode, *form), *flags], (operands, mode)


@pytest.fixture(scope="module")
def rtl():
    with session_with("lib/float/ieee") as session:
        session.include_book("rtl/rel11/lib/excps", dir="system")
        yield session


def risc_v_order(status, places):
    return sum((status >> place & 1) << 4 - n for n, place in enumerate(places))


@pytest.mark.parametrize("name", OPERANDS)
@pytest.mark.parametrize("format_name", FORMATS)
def test_the_meaning_agrees_with_the_specifications_of_sse_and_arm(rtl, name, format_name):
    """SSE detects tininess after rounding, and Arm before. Neither has ties-away."""
    pick, form, named = random.Random(name), FORMATS[format_name], f"(rtl::{format_name})"
    cases = [(random_operands(pick, name, form), pick.randrange(4)) for _ in range(500)]
    sse = arm = f"binary-spec 'rtl::{name[1:]} {arguments(name)}"
    if name == "fma":
        sse, arm = f"fma-spec {arguments(name)}", "fma-spec (nth 2 x) (nth 0 x) (nth 1 x)"
    masked, default_nan = 0x3F << 7, 1 << 25
    sse = f"(rtl::sse-{sse} (+ {masked} (ash (nth rm '(0 3 1 2)) 13)) {named})"
    arm = f"(rtl::arm-{arm} (+ {default_nan} (ash (nth rm '(0 3 2 1)) 22)) {named})"
    body = f"(list* {ours(name, form)} (append (mv-list 2 {sse}) (mv-list 2 {arm})))"
    for case, row in zip(cases, each_case(rtl, cases, body), strict=True):
        result, after, before, sse_result, mxcsr, arm_result, fpscr = row
        assert (result, before) == (arm_result, risc_v_order(fpscr, range(5))), case
        if result <= form.infinity or result >> form.width - 1:  # SSE keeps a NaN's payload.
            assert (result, after) == (sse_result, risc_v_order(mxcsr, (0, 2, 3, 4, 5))), case


@pytest.mark.parametrize(("outcome", "saying", "options"), CASES, ids=range(len(CASES)))
def test_designs(acl2, outcome, saying, options):
    result = prove(acl2, *read_claim(DESIGN, options))
    assert result.ok == (outcome == "proved"), result.output
    assert result.ok or CONFIRMED in words(result) and saying in words(result), result.output


def test_no_wrong_mutant_is_proved(acl2):
    options = "--top multiply --param E=4 --param F=5 --assume 'rm = 0'"
    design, claim = read_claim(DESIGN, f"{options} --spec 'r = fmul(a, b, rm, float(4, 5))'")
    generator, refuted = random.Random(0), 0
    for _ in range(12):
        changed = logic_mutant(design, generator)
        result = prove(acl2, changed, claim)
        assert not (result.ok and fails_in_simulation(changed, claim, generator))
        refuted += CONFIRMED in words(result)
    assert refuted >= 5


def logic_mutant(design, generator):
    logic = mutant(replace(design, outputs={"": design.outputs["r"]}), generator)
    return replace(logic, outputs=design.outputs | {"r": logic.output})


def about_a_copy(acl2, claim):
    """R is the output of a netlist that copies the four bits of A."""
    netlist = """'((:inputs ("a" 4)) (:types) (:cells) (:output 0 1 2 3))"""
    bindings = f"((r (rpb::netlist-output {netlist} (list x))) (a (loghead 4 x)))"
    return acl2.submit(f"(rpb::rp-thm (rpb::holds (let {bindings} {claim})))")


def test_a_book_of_ones_own_may_name_the_classes(acl2):
    times_one = "(equal r (rpb::fmul a 2 0 2 1))"
    assert about_a_copy(acl2, f"(implies (not (rpb::isnan a 2 1)) {times_one})").ok
    assert "sign 1, exponent 0x3, fraction 0x1" in words(about_a_copy(acl2, times_one))


def test_a_class_in_a_claim_is_the_one_that_acl2_defines(acl2):
    ports, cases = [Port("r", "output", range(6))], [([bits], 0) for bits in range(64)]
    for name in (name for name, count in FLOAT_ARGUMENTS.items() if count == 1):
        spec = parse_claim(ClaimOptions("", f"{name}(r, float(3, 2))"), ports)[0].left
        found = each_case(acl2, cases, f"(+ rm (if (rpb::{name} (car x) 3 2) 1 0))")
        assert found == values(spec, [range(64)], 64) and any(found), name


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        ("(rpb::fmul a a 0 e 1)", "no constant from 1 to 15"),
        ("(rpb::fmul-flags a a 0 2 1 :bits)", "neither :BEFORE nor :AFTER"),
    ],
)
def test_a_call_that_cannot_be_read_says_why(acl2, call, cause):
    result = about_a_copy(acl2, f"(equal r {call})")
    assert not result.ok and cause in words(result), result.output
