"""Backward rewriting: works from a word, which is a weighted sum of wires, towards the inputs.

Each step takes what the steps before it could not:

1. `sweeping` merges equal wires, unless the design's adder cells need no more.
2. `linear` replaces the outputs of an adder by its operands.
3. `ranges` replaces a narrow word by its value, which a reduction of its own finds.
4. `substitution` goes on gate by gate, in a polynomial of any degree.
5. `multiples` replaces the words that are computed from one operand.

What is left is a polynomial of the inputs, and must be the goal's.
"""

from collections.abc import Iterator, Mapping
from functools import partial

from rp_bridge.hardware import budgets
from rp_bridge.hardware.network.network import wire_of
from rp_bridge.hardware.network.obligation import (
    Obligation,
    PolynomialEquation,
    Suspect,
)
from rp_bridge.hardware.network.polynomial import (
    Polynomial,
    nearest_zero,
    reduced,
)
from rp_bridge.hardware.network.simulation import Simulation
from rp_bridge.hardware.passes.algebra.adders import Guessing
from rp_bridge.hardware.passes.algebra.linear import LinearSum
from rp_bridge.hardware.passes.algebra.multiples import remove_operand_words
from rp_bridge.hardware.passes.algebra.ranges import Ranges
from rp_bridge.hardware.passes.algebra.remainder import Remainder
from rp_bridge.hardware.passes.algebra.substitution import Substitution, unseen_values
from rp_bridge.hardware.passes.algebra.workspace import Workspace
from rp_bridge.hardware.passes.sweeping import sweep
from rp_bridge.hardware.proof.algebraic import AlgebraicProof, Merge
from rp_bridge.hardware.search import Search, Stopped


class Reduction:
    """It begins by taking out the adders that are in plain sight."""

    def __init__(self, obligation: Obligation[PolynomialEquation], search: Search) -> None:
        self._goal, weights = obligation.goal, dict[int, int]()
        for place, literal in enumerate(self._goal.word):
            if literal is not None:
                wire, sign = wire_of(literal), 1 if literal >= 0 else -1
                weights[wire] = weights.get(wire, 0) + (sign << place)
        starts = []
        for space, merges in _workspaces(obligation, search):
            total = LinearSum(space, weights, len(self._goal.word))
            total.remove_plain_adders()
            stuck = total.unexplained() if total.hides_adders() else []
            starts.append((len(space.network.cone(stuck)), space, merges, total))
            if not stuck:
                break
        left, self._space, self._merges, self._total = min(starts, key=lambda start: start[0])
        self.is_stuck = bool(left)
        """Whether the rest needs more than substitution of a few gates."""

    def finish(self) -> AlgebraicProof:
        word, total = self._goal.word, self._total
        _finish(self._space, total, 0)
        residue = self._goal.polynomial()
        # A complement is 1 minus its wire.
        ones = sum(1 << place for place, each in enumerate(word) if each is not None and each < 0)
        residue[()] = residue.get((), 0) - ones
        _compare(total, residue)
        total.proof.merges = self._merges
        return total.proof


def _workspaces(
    obligation: Obligation[PolynomialEquation], search: Search
) -> Iterator[tuple[Workspace, list[Merge]]]:
    """Merging wires lays most adders bare, but it can also tie one to the cells that feed it."""
    if any(len(gates) > 1 for gates in obligation.network.types.values()):
        yield Workspace(obligation, search), []
    samples, counts = Simulation.at_random(obligation.network, budgets.GUESSING_CASES), set()
    for leaves in budgets.SWEEP_LEAVES:
        smaller, merges = sweep(obligation, search, samples, leaves)
        if len(merges) not in counts:
            counts.add(len(merges))
            yield Workspace(smaller, search, samples), merges


def _compare(total: LinearSum, residue: Polynomial) -> None:
    total.subtract_products(residue)
    if wrong := reduced(residue, total.bits):
        # With only the inputs of a shortest monomial set, no other term counts.
        ones = min(wrong, key=len)
        case = [bit if bit in ones else ~bit for bit in {b for term in wrong for b in term}]
        reason = "the partial products do not add up to the specification"
        raise Stopped(reason, suspects=[Suspect({tuple(case): 1}, 1)])


def _finish(space: Workspace, total: LinearSum, nesting: int) -> None:
    """Goes on where no more adders are in plain sight."""
    ranges = Ranges(space, total, partial(_value, space, nesting + 1))
    may_nest = nesting < budgets.WORD_NESTING
    total.remove_all_if_small()
    while total.hides_adders() and (
        total.remove_hidden_adder(Guessing.CORRECTED)
        or (may_nest and ranges.narrow(to_the_top=False))
        or total.remove_hidden_adder(Guessing.NONLINEAR)
        or (may_nest and ranges.narrow(to_the_top=True))
    ):
        total.remove_plain_adders()
    if not total.is_over_few_inputs():
        with space.search.running("substitution", "terms"):
            _substitute(space, total)


def _value(
    space: Workspace, nesting: int, weights: Mapping[int, int], bits: int
) -> tuple[Polynomial, AlgebraicProof]:
    total, negated = LinearSum(space, weights, bits), Polynomial()
    total.remove_plain_adders()
    _finish(space, total, nesting)
    total.subtract_products(negated)
    return {term: nearest_zero(-c, 1 << bits) for term, c in negated.items()}, total.proof


def _substitute(space: Workspace, total: LinearSum) -> None:
    operands = space.operands
    stuck = sorted({*total.unexplained(), *(wire for term in total.nonlinear for wire in term)})
    remainder = Remainder(total.input_bits, total.bits)
    for wire in list(total.weights):
        remainder.add(frozenset([wire]), total.weights.pop(wire))
    while total.nonlinear:
        monomial, weight = total.nonlinear.popitem()
        remainder.add(frozenset(monomial), weight)
    reason = (
        f"{len(stuck)} of the summed wires are neither adders nor partial products, "
        "and their polynomial grows too large"
    )
    substitution = Substitution(space, remainder, total.expansions, reason)
    try:
        substitution.run(
            {w for w, operand in enumerate(operands.of) if operand in operands.computed}
        )
        for operand in sorted(operands.computed):
            remove_operand_words(space, remainder, total.proof, operand)
        substitution.run(set())
    except Stopped as stop:
        stop.wires = sorted(stuck, key=lambda wire: -space.network.levels[wire])
        stop.suspects = [*space.suspects, *unseen_values(space, stuck, remainder)]
        raise
    total.add({tuple(sorted(monomial)): c for monomial, c in remainder.terms.items()}, 1)
