"""Proves a divider equal to a long division of our own, one row at a time.

Simulation proposes the design's wires that have the bits of a row. The solver proves each in a
window of the last few rows, given that the remainder which enters it is less than the divisor. That
range is carried forward, as by Konrad, Scholl and others (FMSD 2024).
"""

from collections.abc import Collection, Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field

from rp_bridge.hardware import budgets
from rp_bridge.hardware.design.specification import Operation, Specification
from rp_bridge.hardware.network.network import Literal, wire_of
from rp_bridge.hardware.network.simulation import Case
from rp_bridge.hardware.passes.division.long_division import DivisionRow, LongDivision
from rp_bridge.hardware.passes.division.sighting import DividerSighting
from rp_bridge.hardware.passes.sat.lemmas import equal_pairs, miter
from rp_bridge.hardware.passes.sat.solver import CircuitSolver
from rp_bridge.hardware.passes.words.planner import Planner
from rp_bridge.hardware.search import Stopped
from rp_bridge.hardware.steps import Clauses


@dataclass
class _BuiltRow:
    decisions: list[int]
    """The borrow, and any sign that the design may have instead."""
    results: list[int]
    """The bit of the quotient, and the remainder."""
    wires: list[int]
    """Those, and the bits of its other words."""
    invariants: list[int]
    """The remainder is less than the divisor, unless that is 0. In that case there is no borrow."""
    facts: list[Clauses] = field(default_factory=list)
    """One for each of those."""


class RowSweeper:
    """A twin is a wire that is proved equal to one of ours, to an operand's, or to a constant."""

    def __init__(self, blaster: Planner, sighting: DividerSighting, division: LongDivision) -> None:
        self._blaster, self._sighting, self._division = blaster, sighting, division
        self._network, self._search = blaster.network, blaster.search
        self._twins: dict[int, Clauses] = {}
        self._operands = self._wires(division.dividend, division.divisor)
        self._products = blaster.cut_points()
        if word := [w for w in self._wires(division.dividend) if w in self._products]:
            sighting.set_free(word)
        self._rows = list(map(self._built, division.rows()))
        self._doubts: dict[int, list[list[Literal]]] = {}
        """For each row, operands on which the design's seems to differ from ours."""

    def _wires(self, *words: Specification) -> list[int]:
        constants = self._network.zero, self._network.one
        rows = (self._blaster.exact(word).row for word in words)
        return list(dict.fromkeys(wire for row in rows for wire in row if wire not in constants))

    def _built(self, row: DivisionRow) -> _BuiltRow:
        y = self._division.divisor
        wires = self._wires(row.difference, row.borrow, row.remainder, *row.signed)
        digit = Operation("head", ("truncate", row.dividend, y), 1)
        self._blaster.exact(digit[1])  # All its bits, which would later need a deep recursion.
        signs = [self._blaster.exact(word).row[-1] for word in row.signed[::2]]
        is_less = Operation("or", ("<", row.remainder, y), ("<", y, 1))
        # A design may stop at once on a dividend of 0.
        is_zero = Operation("<", row.remainder, 1)
        in_range = Operation("if", ("<", 0, self._division.dividend), is_less, is_zero)
        zero_fits = Operation("if", row.borrow, ("<", 0, y), 1)
        return _BuiltRow(
            self._wires(row.borrow) + signs,
            self._wires(digit, row.remainder),
            [wire for wire in wires if wire not in self._operands],
            self._wires(in_range, zero_fits),
        )

    def _by_signature(self, wires: Iterable[int]) -> dict[int, list[Literal]]:
        found: dict[int, list[Literal]] = {}
        for wire in wires:
            signature, is_inverse = self._sighting.signature(wire)
            found.setdefault(signature, []).append(~wire if is_inverse else wire)
        return found

    def _stages(self) -> list[list[int]]:
        """The design's wires, by the last row whose decision they depend on. Row 0 is none."""
        sighting, stages = self._sighting, [list[int]() for _ in range(len(self._rows) + 1)]
        given = self._by_signature([self._network.zero, *self._operands])
        decided = {
            signature: number
            for number, row in reversed(list(enumerate(self._rows, 1)))
            for signature in self._by_signature(row.decisions).keys() - given
        }
        view, last = sighting.view, dict[int, int]()
        for wire in sighting.wires:
            below = max(map(last.__getitem__, view.fanins[wire]), default=0)
            last[wire] = max(below, decided.get(sighting.signature(wire)[0], 0))
            stages[last[wire]] += [wire] * (wire >= self._network.input_bits)
        return stages

    def sweep(self) -> None:
        stages, tried = self._stages(), set[tuple[int, Literal]]()
        given, failed = self._by_signature([self._network.zero, *self._operands]), list[list[int]]()
        for number, row in enumerate(self._rows, 1):
            self._search.tick(1)
            own = self._by_signature(dict.fromkeys([*row.decisions, *row.wires]))
            # The quotient's bits may go on through the adder, in the remainder's register.
            earlier = (wire for old in self._rows[: number - 1] for wire in old.decisions)
            decided = self._by_signature(earlier)
            near = sorted(w for stage in stages[max(0, number - 2) : number + 1] for w in stage)
            if number == 1:
                self._prove(self._proposals(near, tried, given), 0, 0)
            self._prove_invariants(number)
            pairs = self._proposals(row.decisions[:1] + row.results, tried, given)
            # A row that never subtracts is not the design's, and would only hide the dividend.
            is_idle = not any(self._sighting.signature(wire)[0] for wire in row.decisions[:1])
            pairs |= self._proposals(near, tried, given, *[own, decided] * (not is_idle))
            for depth in budgets.ROWS_IN_A_WINDOW:
                self._prove(pairs, number, depth)
                pairs = {wire: alike for wire, alike in pairs.items() if wire not in self._twins}
                if not (lacking := self._lacking(row, pairs, given)):
                    break
            # Where a decision is rare, wires may look like it by chance.
            failed = [*failed, lacking] if lacking else []
            if len(failed) == budgets.FAILED_ROWS:
                first = number + 1 - len(failed)
                raise Stopped(f"row {first} is not proved to be that of a long division", failed[0])

    def _proposals(
        self,
        wires: Iterable[int],
        tried: set[tuple[int, Literal]],
        *kinds: dict[int, list[Literal]],
    ) -> dict[int, list[Literal]]:
        found, network = {}, self._network
        for wire in (each for each in wires if each not in self._twins):
            signature, is_inverse = self._sighting.signature(wire)
            alike = [x for kind in kinds for x in kind.get(signature, ())[: budgets.TWINS_TRIED]]
            literals = [~x if is_inverse else x for x in alike if wire_of(x) != wire]
            literals = [network.one if x == ~network.zero else x for x in literals]
            if fresh := [x for x in literals if (wire, x) not in tried]:
                tried.update((wire, x) for x in fresh)
                found[wire] = fresh
        return found

    def _lacking(
        self, row: _BuiltRow, pairs: dict[int, list[Literal]], given: Collection[int]
    ) -> list[int]:
        """The wires that look like the row's decision, if none of them is proved to be."""
        decisions = self._by_signature(row.decisions).keys() - given
        alike = [w for w in pairs if self._sighting.signature(w)[0] in decisions]
        proved = (self._sighting.signature(w)[0] for w in self._twins) if alike else ()
        return alike if decisions.isdisjoint(proved) else []

    def _prove_invariants(self, number: int) -> None:
        row, conflicts = self._rows[number - 1], self._search.limit(budgets.ROW_CONFLICTS)
        with self._solver(row.invariants, number, 1) as solver:
            for wire in reversed(row.invariants):
                if solver.can_be_true(~wire, conflicts) is not False:
                    reason = f"the remainder of row {number} is not proved to be in range"
                    raise self._search.at_budget(reason, budgets.ROW_CONFLICTS)
                row.facts.insert(0, solver.proof_of([wire]))

    @contextmanager
    def _solver(self, roots: Iterable[int], number: int, depth: int) -> Iterator[CircuitSolver]:
        cut_points, facts = self.window(roots, number, depth)
        with (
            self._search.running("SAT", "conflicts"),
            CircuitSolver(self._blaster.obligation, self._search, cut_points) as solver,
        ):
            for fact in facts:
                solver.assume(fact)
            yield solver

    def _prove(self, pairs: dict[int, list[Literal]], number: int, depth: int) -> None:
        """In the window of so many rows, which ends with the row of that number."""
        conflicts = self._search.limit(budgets.ROW_CONFLICTS)
        proved: dict[int, Literal] = {}
        with self._solver(pairs, number, depth) as solver:
            for wire, literals in pairs.items():
                for literal in literals:
                    answer = solver.can_be_true(miter(self._network, wire, literal), conflicts)
                    if answer is False:
                        proved[wire] = literal
                        break
                    if answer and depth == budgets.ROWS_IN_A_WINDOW[-1]:
                        operands = self._operands_in(solver, number - depth)
                        self._doubts.setdefault(number, []).append(operands)
            if proved:
                self._twins |= dict.fromkeys(proved, equal_pairs(solver, proved.items()))

    def window(
        self, roots: Iterable[int], number: int, depth: int
    ) -> tuple[set[int], list[Clauses]]:
        """The cut points and the facts for wires above the row of that number."""
        first = max(0, number - depth)
        cut_points = {wire for row in self._rows[:first] for wire in row.wires}
        cut_points.update(self._products, self._twins.keys() - self._sighting.under_facts)
        inside = [w for row in self._rows[max(0, first - 1) : number] for w in row.wires]
        seen, stack = set[int](), [*roots, *inside]
        while stack:
            if (wire := stack.pop()) not in seen:
                seen.add(wire)
                if wire not in cut_points and (driver := self._blaster.obligation.driver(wire)):
                    stack += driver[1]
        facts = {id(fact): fact for wire in sorted(seen) if (fact := self._twins.get(wire))}
        ranges = [fact for row in self._rows[max(0, first - 1) : number] for fact in row.facts]
        return cut_points, [*facts.values(), *ranges]

    def last_window(self, roots: Iterable[int]) -> tuple[set[int], list[Clauses]]:
        cut_points, facts = self.window(roots, len(self._rows), budgets.ROWS_IN_A_WINDOW[0])
        return cut_points, [*facts, *(fact for row in self._rows for fact in row.facts[1:])]

    @property
    def facts(self) -> list[Clauses]:
        return list({id(fact): fact for fact in self._twins.values()}.values())

    def _operands_in(self, solver: CircuitSolver, first: int) -> list[Literal]:
        """A dividend whose high part is the model's remainder leads to that very remainder."""
        exact, rows = self._blaster.exact, self._division.rows()
        count, dividend = len(rows), exact(self._division.dividend)
        sources = dividend.bits(count)
        if first > 0:
            sources[count - first :] = exact(rows[first - 1].remainder).bits(first)
        divisor = list(exact(self._division.divisor).row)
        pairs = zip([*dividend.bits(count), *divisor], [*sources, *divisor], strict=True)
        values = ((wire, solver.model(source)) for wire, source in pairs)
        return [wire if value else ~wire for wire, value in values if wire in self._operands]

    def doubtful_cases(self) -> Iterator[Sequence[Case]]:
        """Inputs that give a row the operands on which it was seen to fail."""
        conflicts = self._search.limit(budgets.PAIR_CONFLICTS)
        for literals in (x for row in self._doubts.values() for x in row[: budgets.TWINS_TRIED]):
            with CircuitSolver(self._blaster.obligation, self._search) as solver:
                solver.encode(map(wire_of, literals))
                solver.prefer(literals)
                if solver.can_be_true(self._all_of(literals), conflicts):
                    yield solver.cases()

    def _all_of(self, literals: Sequence[Literal]) -> int:
        wire = self._network.one
        for literal in literals:
            wire = self._network.add("and", wire, self._network.wire_for(literal))
        return wire
