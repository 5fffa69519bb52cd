"""Proves a claim about a divider: each row by `rows`, and then the logic around them."""

import itertools
from collections.abc import Iterable, Sequence
from dataclasses import replace

from rp_bridge.hardware import budgets
from rp_bridge.hardware.design.specification import (
    DIVISIONS,
    SLICES,
    Operation,
    Specification,
    bounds,
    parts,
    slices,
)
from rp_bridge.hardware.network.network import wire_of
from rp_bridge.hardware.network.obligation import Obligation, WordEquation
from rp_bridge.hardware.network.simulation import Case
from rp_bridge.hardware.network.trials import Trials
from rp_bridge.hardware.passes.assumptions import merged_if_equal
from rp_bridge.hardware.passes.cases import CaseSplit, control_bits, tested_bits
from rp_bridge.hardware.passes.division.long_division import LongDivision, forms
from rp_bridge.hardware.passes.division.rows import RowSweeper
from rp_bridge.hardware.passes.division.sighting import DividerSighting
from rp_bridge.hardware.passes.exits import split_operands
from rp_bridge.hardware.passes.sat.lemmas import equal_pairs, miter
from rp_bridge.hardware.passes.sat.miters import Answer, solve_above
from rp_bridge.hardware.passes.sat.solver import CircuitSolver
from rp_bridge.hardware.passes.words.blasting import is_product
from rp_bridge.hardware.passes.words.definitions import complement_definition
from rp_bridge.hardware.passes.words.numbers import NumberFact
from rp_bridge.hardware.passes.words.planner import Planner, partial_products
from rp_bridge.hardware.search import Search, Stopped
from rp_bridge.hardware.steps import Clauses

_NO_ROWS = "no wires were found that hold the rows of a long division"


def _is_long(x: Specification, y: Specification) -> bool:
    """Whether the quotient has too many bits for the solver."""
    if isinstance(y, int) and y.bit_count() < 2:
        return False  # That is a shift.
    least = max(bounds(y)[0], 1)
    return (max(map(abs, bounds(x))) // least).bit_length() > budgets.SOLVABLE_DIVIDEND


def long_divisions(claim: Specification) -> list[Operation]:
    return [part for part in parts(claim) if part[0] in DIVISIONS and _is_long(*part[1:])]


def _has_outputs(spec: Specification, goal: WordEquation) -> bool:
    return any(part[1] in goal.outputs for part in slices(spec))


def multiplies_an_output(goal: WordEquation) -> bool:
    """As does the claim that `q * d + r == n`."""
    return any(_has_outputs(part, goal) for part in filter(is_product, parts(goal.claim)))


def prove_divider(obligation: Obligation[WordEquation], search: Search) -> Answer | CaseSplit:
    blaster = _DividerBlaster(_with_input_operands(obligation), search)
    try:
        denied = blaster.denied_claim()
        # In a case of the control bits, the claim's divisions may all be out of use.
        is_decided = denied.is_contradiction or long_divisions(obligation.goal.claim)
        if not (blaster.sweepers or is_decided):
            blaster.divide_inputs()
        cut_points, facts = blaster.window(obligation.goal.wires(obligation.goal.claim))
        return solve_above(obligation, search, denied, facts, cut_points, None, blaster.facts_below)
    except Stopped:
        for sweeper in blaster.sweepers:
            for cases in sweeper.doubtful_cases():
                if Trials(obligation, cases).failing(obligation.goal):
                    return [list[Case](cases)]
        if not blaster.divisions or (wire := _bit_to_split(obligation, blaster)) is None:
            raise
        return CaseSplit(wire)


def _bit_to_split(obligation: Obligation[WordEquation], blaster: "_DividerBlaster") -> int | None:
    """With which the rows may show: an opcode's, a select, or the next of an operand."""
    free = set(range(obligation.network.input_bits))
    free.difference_update(obligation.merged, map(wire_of, obligation.assumed))
    if operands := split_operands(obligation):
        # Down to the leading 1, or to the first bit that differs from the sign.
        values = {literal >= 0 for literal in obligation.assumed if wire_of(literal) in operands}
        return max(operands & free, default=None) if len(values) == 1 else None
    if opcode := control_bits(obligation) & tested_bits(obligation.goal):
        return max(opcode)
    if (select := blaster.sighting.timing_select(blaster.divisions)) is not None:
        return select
    divisor = {wire for each in blaster.divisions for wire in obligation.goal.wires(each.divisor)}
    divisor &= free
    return max(divisor) if blaster.sighting.is_timed_by(divisor) else None


def settle_selects(
    obligation: Obligation[WordEquation], search: Search
) -> Obligation[WordEquation]:
    """A divisor that is not 0, say, fixes the control of every cycle."""
    if any(map(partial_products, long_divisions(obligation.goal.claim))):
        return obligation  # A row may be idle by a product's range, which the rows do not know.
    sighting = DividerSighting(obligation)
    constant = (wire for wire in sighting.selects if not sighting.signature(wire)[0])
    wires = [wire for wire in constant if wire not in sighting.under_facts]
    return merged_if_equal(obligation, wires, search)


def _with_input_operands(obligation: Obligation[WordEquation]) -> Obligation[WordEquation]:
    """The claim may not name the operands, as with a reference. No kept step cites these."""
    goal, network = obligation.goal, obligation.network
    ports = map(network.port_wires, range(len(network.inputs)))
    words = {~number: dict(enumerate(wires)) for number, wires in enumerate(ports)}
    first = max(goal.words, default=0) + 1
    more = {first + ~number: word for number, word in words.items()}
    return replace(obligation, goal=goal._replace(words=goal.words | more))


class _DividerBlaster(Planner):
    """As it builds a long division, it proves that the design has its rows."""

    def __init__(self, obligation: Obligation[WordEquation], search: Search) -> None:
        super().__init__(obligation, search, products_only=True)
        self.sighting = DividerSighting(obligation)
        self.sweepers: list[RowSweeper] = []
        self.divisions: list[LongDivision] = []
        """The forms of the last one that was looked for."""
        self._swept: dict[tuple[Specification, Specification], LongDivision | None] = {}
        self._is_dividing = False

    def _new_word(self, spec: Operation, width: int) -> NumberFact:
        if spec[0] not in ("truncate", "rem") or self._is_dividing or not _is_long(*spec[1:]):
            return super()._new_word(spec, width)
        if (division := self._divide(*spec[1:])) is None:
            raise Stopped(_NO_ROWS)
        self._is_dividing = True
        try:
            if not division.is_complemented:
                return super()._new_word(spec, width)
            x = self.exact(spec[1])
            same = self.word(complement_definition(spec, (x.least, x.greatest)), width)
            return same.renamed(self._block.add("complement", spec, same.step, x.step), spec)
        finally:
            self._is_dividing = False

    def _divide(self, x: Specification, y: Specification) -> LongDivision | None:
        """None if the design has no such divider."""
        if (x, y) not in self._swept:
            first, second = ((fact.least, fact.greatest) for fact in map(self.exact, (x, y)))
            self.divisions = list(forms(x, y, first, second))
            if division := self.sighting.likeliest(self.divisions):
                self._sweep(division)
            self._swept[x, y] = division
        return self._swept[x, y]

    def _sweep(self, division: LongDivision) -> None:
        self._is_dividing = True
        with self.search.running("rows", "rows"):
            self.sweepers.append(RowSweeper(self, self.sighting, division))
            self.sweepers[-1].sweep()
        self._is_dividing = False

    def divide_inputs(self) -> None:
        """Tries each pair of the widest input words, unsigned and then signed."""
        words = self.obligation.goal.words
        ports = sorted(words, reverse=True)[: len(self.network.inputs)]
        widest = sorted(ports, key=lambda n: -len(words[n]))[: budgets.GUESSED_OPERANDS]
        inputs = [Operation("unsigned", port, 0, len(words[port])) for port in widest]
        for x, y in itertools.permutations(inputs, 2):
            self.search.tick()
            is_long = y[3] >= budgets.NARROWEST_OPERAND and _is_long(x, y)
            if is_long and self.sighting.has_quotient(x, y):
                for kind in SLICES:
                    if self._divide(Operation(kind, *x[1:]), Operation(kind, *y[1:])):
                        return
        raise Stopped(_NO_ROWS)

    def window(self, roots: Sequence[int]) -> tuple[set[int], list[Clauses]]:
        windows = [sweeper.last_window(roots) for sweeper in self.sweepers]
        facts = [fact for _, found in windows for fact in found]
        cut_points = {wire for found, _ in windows for wire in found}
        return cut_points, list({id(fact): fact for fact in facts}.values())

    @property
    def facts_below(self) -> list[Clauses]:
        return [fact for sweeper in self.sweepers for fact in sweeper.facts]

    def in_design(self, spec: Operation, width: int) -> NumberFact | None:
        """A quotient times its divisor is the dividend less the remainder."""
        goal = self.obligation.goal
        if not (is_product(spec) and _has_outputs(spec, goal)):
            return super().in_design(spec, width)
        dividends = [part for part in parts(goal.claim) if not _has_outputs(part, goal)]
        for (factor, y), x in itertools.product(itertools.permutations(spec[1:]), dividends):
            quotient = Operation("truncate", x, y)
            if _has_outputs(factor, goal) and self.sighting.agree(factor, quotient):
                same = self.word(Operation("+", x, ("-", ("rem", x, y))), width)
                steps = [fact.step for fact in self._with_one_word(factor, quotient)]
                return same.renamed(self._block.add("multiple", spec, same.step, *steps), spec)
        return super().in_design(spec, width)

    def _with_one_word(self, factor: Operation, quotient: Operation) -> Iterable[NumberFact]:
        network, facts = self.network, [self.exact(factor), self.exact(quotient)]
        count = max(len(fact.row) for fact in facts)
        constants = network.zero, network.one
        pairs = [
            sorted(pair, key=constants.__contains__)
            for pair in zip(*(fact.bits(count) for fact in facts), strict=True)
        ]
        differing = list(dict.fromkeys((x, y) for x, y in pairs if x != y))
        cut_points, known = self.window([wire for pair in differing for wire in pair])
        with CircuitSolver(self.obligation, self.search, cut_points) as solver:
            for fact in known:
                solver.assume(fact)
            conflicts = self.search.limit(budgets.UNCUT_CONFLICTS)
            for pair in differing:
                differs = miter(network, *pair)
                if solver.cut_points and solver.can_be_true(differs, conflicts):
                    solver.remove_cut_points(facts_below=self.facts_below)
                if solver.can_be_true(differs, conflicts) is not False:
                    raise Stopped("the factor is not proved to be the quotient", pair[:1])
            equal = equal_pairs(solver, differing)
        return [self.replaced(fact, [y for _, y in pairs], equal) for fact in facts]
