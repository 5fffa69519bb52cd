"""Finds the design's own wires for an operand that the claim computes, and then multiplies.

A magnitude is one such, and so are a hidden bit and a normalised significand. The design's product
is a polynomial of its own wires for them, and not of those that we would build.
"""

from collections.abc import Callable, Iterable, Iterator, Sequence

from rp_bridge.hardware import budgets
from rp_bridge.hardware.design.specification import (
    ARITHMETIC,
    Operation,
    Specification,
    exact_width,
)
from rp_bridge.hardware.network.live import live_logic
from rp_bridge.hardware.network.network import Literal
from rp_bridge.hardware.network.obligation import Obligation, WordEquation
from rp_bridge.hardware.network.simulation import transpose
from rp_bridge.hardware.network.trials import Trials
from rp_bridge.hardware.passes.sat.lemmas import equal_pairs, miter
from rp_bridge.hardware.passes.sat.solver import CircuitSolver
from rp_bridge.hardware.passes.words.blasting import Blaster
from rp_bridge.hardware.passes.words.locating import Locator
from rp_bridge.hardware.passes.words.numbers import NumberFact


def factor_words(
    spec: Operation, is_word: Callable[[Operation], bool] = bool
) -> Iterator[Operation]:
    """Those under a product, of whose bits it is a polynomial."""
    pending, seen = list(spec.operands), set[Specification]()
    while pending:
        if isinstance(part := pending.pop(), Operation) and part not in seen:
            seen.add(part)
            if part[0] not in ARITHMETIC and is_word(part):
                yield part
            else:
                pending += part.operands


class Sighting:
    """Which bits of the claim's words the design's wires have, in simulation."""

    def __init__(self, obligation: Obligation[WordEquation]) -> None:
        self._trials, self._live = Trials(obligation), live_logic(obligation).wires
        self._inputs = range(obligation.network.input_bits)

    def _bits(self, words: Iterable[Operation]) -> list[int]:
        sized = ((word, exact_width(word)[0]) for word in words)
        return [bit for x, n in sized for bit in transpose(self._trials.values(x, n), n)]

    def _are_seen(self, bits: Iterable[int], wires: Iterable[int], cases: int) -> list[bool]:
        seen = {0, *(self._trials.simulation.values[wire] & cases for wire in wires)}
        return [not seen.isdisjoint([bit & cases, ~bit & cases]) for bit in bits]

    def _cases(self, guard: Specification) -> int:
        met = zip(self._trials.meet_condition, self._trials.values(guard, 1), strict=True)
        return transpose([x & y for x, y in met], 1)[0]

    def missing(self, words: Iterable[Operation], guard: Specification = 1) -> int:
        """How many of their bits no wire has, where the condition and the guard are 1."""
        return self._are_seen(self._bits(words), self._live, self._cases(guard)).count(False)

    def computes(self, words: Iterable[Operation]) -> bool:
        """Whether it has logic for most of their bits: always, or else under the condition."""
        bits = self._bits(words)
        for cases in (self._trials.simulation.ones, self._cases(1)):
            seen, given = (self._are_seen(bits, x, cases) for x in (self._live, self._inputs))
            if 2 * (sum(seen) - sum(given)) > len(bits):
                return True
        return False


def in_design_wires(
    blaster: Blaster, x: NumberFact, trials: Trials, locator: Locator, cone: set[int]
) -> NumberFact | None:
    """Each bit is the most read wire of the cone that has its values, once the solver agrees."""
    search, count = blaster.search, x.exact_width if x.is_exact else len(x.row)
    bits = zip(x.bits(count), transpose(trials.values(x.spec, count), count), strict=True)
    built = {wire: values for wire, values in bits if locator.is_ours(wire)}
    choices = {wire: locator.most_read(values, wire, cone) for wire, values in built.items()}
    if not choices or not all(choices.values()):
        return None
    twins, conflicts = {}, search.limit(budgets.UNCUT_CONFLICTS)
    with (
        search.running("factors", "conflicts"),
        CircuitSolver(blaster.obligation, search) as solver,
    ):
        for wire, literals in choices.items():
            if (twin := _first_equal(solver, wire, literals, conflicts)) is None:
                return None
            twins[wire] = twin
        equal = equal_pairs(solver, twins.items())
    return blaster.replaced(x, [twins.get(wire, wire) for wire in x.bits(count)], equal)


def _first_equal(
    solver: CircuitSolver, wire: int, literals: Sequence[Literal], conflicts: int
) -> int | None:
    for twin in map(solver.network.wire_for, literals[: budgets.TWINS_TRIED]):
        if solver.can_be_true(miter(solver.network, wire, twin), conflicts) is False:
            return twin
    return None
