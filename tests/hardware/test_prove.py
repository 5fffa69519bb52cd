"""The schedule, its budgets and its statistics."""

import itertools
import re
from types import SimpleNamespace

import pytest

from rp_bridge.hardware import budgets
from rp_bridge.hardware import search as search_module
from rp_bridge.hardware.budgets import PassBudget
from rp_bridge.hardware.prove import Pass, Unconfirmed, prove
from rp_bridge.hardware.report.diagnosis import Advice, Diagnosis, Trace
from rp_bridge.hardware.report.explanation import explain_stop
from rp_bridge.hardware.search import Search, Stopped
from tests.support.generator import Design
from tests.support.multiplier_designs import VERILOG, read
from tests.support.multiplier_proofs import output_obligation
from tests.support.paths import ROOT


def product(**options):
    design = Design(8, 8, **options)
    return output_obligation(design.netlist(), design.specification())


def never(cases):
    raise AssertionError(f"the design is right, but {cases[0]} fails")


def test_each_pass_keeps_statistics():
    search = Search()
    assert prove(product(style="gates"), search, never).contradiction.kind == "deny"
    records = search.records
    assert [records[name].result for name in ("simulation", "algebra", "polynomial")] == [
        "found no counterexample",
        "done",
        "proved",
    ]
    assert records["simulation"].count == 4096 and records["adder cells"].count > 30
    assert records["sweeping"].seconds > 0 and "SAT" not in records


def test_a_counterexample_that_is_not_confirmed_is_no_proof():
    design, seen = Design(8, 8, signed=True), []
    with pytest.raises(Unconfirmed):
        prove(
            output_obligation(design.netlist(), Design(8, 8).specification()), Search(), seen.extend
        )
    assert seen and all(max(case) >= 128 for case in seen)


def test_effort_scales_a_budget_that_a_proof_needs():
    obligation = output_obligation(
        *read([VERILOG / "structures.sv"], "octal", "p = signed(a) * signed(b)")
    )
    assert prove(obligation, Search(), never)
    search = Search(effort=0.0001)
    with pytest.raises(Stopped) as caught:
        prove(obligation, search, never)
    text = explain_stop(caught.value, obligation, search)
    assert "stopped at its budget of" in text and "Try --effort 0.001" in text


def test_an_endless_pass_shows_progress_and_ends_at_its_budget(monkeypatch):
    def endless(obligation, search):
        while True:
            search.tick(1)

    clock = itertools.count()
    monkeypatch.setattr(
        search_module,
        "time",
        SimpleNamespace(monotonic=clock.__next__, process_time=clock.__next__),
    )
    said = []
    with pytest.raises(Stopped) as caught:
        prove(product(), Search(2, said.append), never, [Pass("endless", "rounds", bool, endless)])
    assert caught.value.pass_name == "endless"
    assert re.fullmatch(r"6\d seconds of processor time", caught.value.budget)
    assert len(said) > 5 and all(re.fullmatch(r"\d+ s: endless, \d+ rounds", line) for line in said)


def test_a_failure_comes_back_whole():
    trace, advice = (
        Trace([[1 << 20_000, 2]], 3, 4, 5),
        Advice(["a signed"], [["op", 1]], ["op"], ["q"]),
    )
    for failure in (Diagnosis("caf\xe9\n", trace, advice, [7]), Diagnosis("")):
        assert failure.encoded().isascii() and Diagnosis.decoded(failure.encoded()) == failure


def test_the_manual_has_every_budget():
    page = (ROOT / "docs" / "search.md").read_text()
    table = [each for each in vars(budgets).values() if isinstance(each, PassBudget)]
    rows = [
        f"| {unit} | {size:,} | {f'{per_wire:,g} ' * bool(per_wire)}|"
        for unit, size, per_wire in table
    ]
    assert len(rows) > 10 and [row for row in rows if row not in page] == []
