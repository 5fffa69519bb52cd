"""The SAT solver over a network, and the passes that use it."""

import itertools
import random
from pathlib import Path

import pytest

from rp_bridge.hardware import budgets
from rp_bridge.hardware.design.specification import Operation
from rp_bridge.hardware.network.obligation import Obligation, WordEquation
from rp_bridge.hardware.network.tables import compiled
from rp_bridge.hardware.network.unrolling import unroll
from rp_bridge.hardware.passes.algebra.ranges import Ranges
from rp_bridge.hardware.passes.assumptions import apply_assumptions
from rp_bridge.hardware.passes.sat import miters
from rp_bridge.hardware.passes.sat.encoding import gate_clauses
from rp_bridge.hardware.passes.sat.solver import CircuitSolver
from rp_bridge.hardware.passes.sat.sweeping import equal_wires
from rp_bridge.hardware.passes.unknown_bits import rule_out_unknown_bits, x_flags
from rp_bridge.hardware.passes.words import copies
from rp_bridge.hardware.passes.words.blasting import Blaster
from rp_bridge.hardware.passes.words.choices import ChoiceFinder
from rp_bridge.hardware.passes.words.copies import CopyFinder
from rp_bridge.hardware.passes.words.planner import Planner
from rp_bridge.hardware.prove import SCHEDULE, prove
from rp_bridge.hardware.search import Search, Stopped
from tests.support.random_networks import gate_value, random_network, rows
from tests.support.unit_proofs import read_claim

CONTROL = Path(__file__).parents[1] / "terms" / "designs" / "control"
SEEDS = pytest.mark.parametrize("seed", range(10))


@pytest.fixture
def search():
    with (found := Search()).running("test"):
        yield found


def random_gate(pick, depth):
    if not depth:
        return pick.choice([0, 1, 2, 3, 4, "t", "nil"])
    kind = pick.choice(["not", "and", "or", "xor"])
    return (kind, *(random_gate(pick, depth - 1) for _ in range(1 + (kind != "not"))))


@SEEDS
def test_the_clauses_of_a_gate_hold_just_if_its_wire_is_right(seed):
    pick = random.Random(seed)
    gate, pins = random_gate(pick, 4), tuple(pick.choices(range(4), k=5))
    clauses = gate_clauses(4, compiled(gate, 5), pins)
    for bits in itertools.product((0, 1), repeat=5):
        holds = all(any(bits[x] if x >= 0 else not bits[~x] for x in c) for c in clauses)
        assert holds == (bits[4] == gate_value(gate, [bits[pin] for pin in pins]))


@SEEDS
def test_sweeping_merges_exactly_the_wires_that_are_alike(search, seed):
    network = random_network(random.Random(seed), cells=40)
    columns, wires = list(zip(*rows(network), strict=True)), range(len(network))
    source = Operation("unsigned", 0, 0, 1)
    goal = WordEquation(source, source, 1, {0: {0: 0}}, ["x"], [])
    with CircuitSolver(Obligation(network, goal), search) as solver:
        solver.encode(wires)
        found = equal_wires(solver, wires, search)
    for wire, literal in found.items():
        other = columns[literal] if literal >= 0 else tuple(1 - bit for bit in columns[~literal])
        assert columns[wire] == other
    kinds = {tuple(bit ^ column[0] for bit in column) for column in columns if len(set(column)) > 1}
    assert len(wires) - len(found.keys() | {network.zero, network.one}) == len(kinds)


def outcome(file, arguments, without="", effort=0.1):
    obligation = unroll(*read_claim(CONTROL / file, arguments)).obligation
    search = Search(effort)
    search.shares[budgets.SECONDS] = 3
    try:
        return prove(obligation, search, None, [each for each in SCHEDULE if each.name != without])
    except Stopped:
        return None


@pytest.mark.heavy
@pytest.mark.parametrize(
    ("name", "file", "arguments"),
    [
        (
            "cases",
            "passes.sv",
            "--top moded --spec 'p = is_signed ? signed(a) * signed(b) : a * b'",
        ),
        ("cut points", "passes.sv", "--top summed --spec 'over = a+b+c+d+e+f+g+h > 99999'"),
        ("cut points", "two-designs.sv", "--top compared --spec 'same = 1'"),
        (
            "early exits",
            "early-exits.sv",
            "--top short --latency 13 --assume 'load@0 = 1' --assume 'load = 0'"
            " --spec 'sum = x * y'",
        ),
    ],
)
def test_a_design_needs_the_pass(monkeypatch, name, file, arguments):
    monkeypatch.setattr(budgets, "CONFLICTS", budgets.PassBudget("conflicts", 100_000))
    assert outcome(file, arguments) and not outcome(file, arguments, name)


@pytest.mark.heavy
@pytest.mark.parametrize(
    ("owner", "name", "file", "arguments"),
    [
        (
            Planner,
            "_with_own_top",
            "hidden-words.sv",
            "--top halfword"
            " --spec 'w = x[15:0] * y[15:0] - (x[15:0] * y[15:0] + 0x8000 >> 16 << 16)'",
        ),
        (
            Ranges,
            "narrow",
            "hidden-words.sv",
            "--top halves --assume 'load@0 = 1' --assume 'load = 0' --hold x --hold y --latency 5"
            " --spec 'top = signed(x) * signed(y) >> 24'",
        ),
        (
            ChoiceFinder,
            "built",
            "hidden-words.sv",
            "--top recoded --assume 'load@0 = 1' --assume 'load = 0' --latency 11"
            " --spec 'top = signed(x) * signed(y) >> 10'",
        ),
        (copies, "interpolated", "compared-products.sv", "--top lanes --reference plain_lanes"),
        (CopyFinder, "_with_an_addend", "compared-products.sv", "--top q19 --reference plain_q19"),
    ],
)
def test_a_hidden_word_needs_the_means(monkeypatch, owner, name, file, arguments):
    effort = 1 if owner is ChoiceFinder else 0.1
    assert outcome(file, arguments, "whole miter", effort)
    monkeypatch.setattr(owner, name, lambda *_, **__: {} if owner in (copies, CopyFinder) else None)
    assert not outcome(file, arguments, "whole miter", effort)


def test_an_x_that_is_ruled_out_is_gone_before_the_algebra():
    arguments = "--top bounded --latency 2 --assume 'x < 50000123' --spec 'high = x * y >> 32'"
    obligation, search = (
        unroll(*read_claim(CONTROL / "ruled-out.sv", arguments)).obligation,
        Search(),
    )
    with search.running("test"):
        assumed = apply_assumptions(obligation, search)
        assert x_flags(assumed) and not x_flags(rule_out_unknown_bits(assumed, search))
        assert x_flags(rule_out_unknown_bits(obligation, search))


def test_a_cut_keeps_the_range_of_its_word(monkeypatch):
    monkeypatch.setattr(budgets, "UNCUT_CONFLICTS", budgets.PassBudget("conflicts", 0))
    arguments = "passes.sv", "--top ranged --spec 'never = a * b > 4261478400'", "whole miter"
    assert outcome(*arguments)
    monkeypatch.setattr(Blaster, "range_clauses", lambda *_: [])
    assert outcome(*arguments)
    monkeypatch.setattr(miters, "magnitude_bounds", lambda *_: [])
    assert not outcome(*arguments)


@pytest.mark.heavy
def test_a_deep_miter_needs_sweeping(monkeypatch):
    monkeypatch.setattr(budgets, "CONFLICTS", budgets.PassBudget("conflicts", 20_000))
    monkeypatch.setattr(budgets, "PAIR_CONFLICTS", budgets.PassBudget("conflicts", 20_000))
    arguments = "rounds.sv", "--top rounds --spec 'one == other'"
    assert outcome(*arguments)
    monkeypatch.setattr(miters, "equal_wires", lambda *_: {})
    assert not outcome(*arguments)
