"""Proves a twin's wires equal to the design's, from the inputs upward."""

from collections.abc import Iterable, Sequence
from functools import reduce
from itertools import chain
from operator import or_

from rp_bridge.hardware import budgets
from rp_bridge.hardware.budgets import PassBudget
from rp_bridge.hardware.network.excerpt import Excerpt, copy_cells
from rp_bridge.hardware.network.network import Literal
from rp_bridge.hardware.network.obligation import Suspect
from rp_bridge.hardware.network.polynomial import Polynomial, lowest_bit
from rp_bridge.hardware.network.simulation import Simulation
from rp_bridge.hardware.network.words import simulated_sum
from rp_bridge.hardware.passes.rebuilding.lookalikes import Lookalikes
from rp_bridge.hardware.passes.rebuilding.samples import neighbours, simulated
from rp_bridge.hardware.passes.sat.lemmas import equal_pairs, miter
from rp_bridge.hardware.passes.sat.solver import CircuitSolver
from rp_bridge.hardware.search import Search, Stopped
from rp_bridge.hardware.steps import Clauses

_UNTIED = "the solver cannot tie the twin to the design"


class Ties:
    """The twin grows in an excerpt. A cell of it goes into the solver's network when it is tied."""

    def __init__(
        self,
        solver: CircuitSolver,
        part: Excerpt,
        design: Lookalikes,
        terms: Polynomial,
        search: Search,
    ) -> None:
        """The design's word should be those terms."""
        self._solver, self._design, self._terms, self._search = solver, design, terms, search
        self._copy, self._leaves = part.network, part.originals[: part.network.input_bits]
        self.wires = dict(enumerate(part.originals))
        """The solver's wire for each of the excerpt's."""
        self._refuted: set[int] = set()
        self._answers: dict[tuple[int, Literal], bool | None] = {}
        self._failures = self._refinements = 0
        self._look_for_a_fault(design.samples)

    def extend(self, roots: Iterable[int]) -> bool:
        """Up to those wires. False if one only looked like the design's, so the samples grew."""
        copy, samples, fresh, stack = self._copy, self._design.samples, set[int](), list(roots)
        while stack:
            wire = stack.pop()
            if wire not in fresh and (wire in self._refuted or wire not in self.wires):
                fresh.add(wire)
                stack += copy.pins[wire]
        first = len(copy) - len(copy.cells)  # Each cell of the twin has one output.
        copy_cells(copy, [wire - first for wire in sorted(fresh)], self._solver.network, self.wires)
        samples.catch_up(copy)
        self._refuted -= fresh
        cases: list[int] = []
        with self._search.running("ties", "conflicts"):
            for wire in sorted(fresh):
                if not copy.is_trivial[wire] and self._is_refuted(wire):
                    cases += neighbours(self._model(), copy.input_bits)
                    self._refuted.add(wire)
        self._refinements += bool(cases)
        if not cases or self._refinements > self._search.limit(budgets.REFINEMENTS):
            return True
        self._look_for_a_fault(more := simulated(copy, cases))
        self._design.add_cases(more)
        return False

    def link(self, twin: Sequence[int]) -> Clauses:
        """Clauses which say that its word is the design's."""
        network, pairs = self._solver.network, []
        for wire, bit in zip(twin, self._design.word, strict=True):
            while not self.extend([wire]):
                pass
            if bit is not None and (own := self.wires[wire]) != (other := self.wires[bit]):
                pairs.append((other, own) if own in (network.zero, network.one) else (own, other))
                with self._search.running("ties", "conflicts"):
                    self._require(*pairs[-1])
        return equal_pairs(self._solver, pairs)

    def _require(self, wire: int, other: Literal) -> None:
        answer = self._answers.get((wire, other))
        if answer is not False:
            answer = self._can_differ(wire, other, budgets.OUTPUT_CONFLICTS)
        if answer is not False:
            stop = self._search.at_budget(_UNTIED, budgets.OUTPUT_CONFLICTS)
            raise self._fault(self._model()) if answer else stop

    def _can_differ(self, wire: int, other: Literal, budget: PassBudget) -> bool | None:
        differ = miter(self._solver.network, wire, other)
        self._answers[wire, other] = self._solver.can_be_true(differ, self._search.limit(budget))
        return self._answers[wire, other]

    def _lookalikes(self, wire: int) -> list[Literal]:
        """The last first. The others may be parts of a carry, which lack only its longest paths."""
        samples, network = self._design.samples, self._solver.network
        if (values := samples.values[wire]) in (0, samples.ones):
            return [network.one if values else network.zero]
        others = reversed(self._design.wires_with(values))
        return [self.wires[x] if samples.values[x] == values else ~self.wires[x] for x in others]

    def _is_refuted(self, wire: int) -> bool:
        own = self.wires[wire]
        for other in self._lookalikes(wire):
            if other != own and (own, other) not in self._answers:
                answer = self._can_differ(own, other, budgets.TIE_CONFLICTS)
                self._failures += answer is None
                if self._failures > self._search.limit(budgets.FAILED_TIES):
                    raise self._search.at_budget(_UNTIED, budgets.FAILED_TIES)
                if answer is not False:
                    return bool(answer)
        return False

    def _model(self) -> int:
        return sum(bool(self._solver.model(leaf)) << n for n, leaf in enumerate(self._leaves))

    def _look_for_a_fault(self, samples: Simulation) -> None:
        """A case that sets a rare wire is also the likeliest to show a rare fault."""
        word = self._design.word
        addends = [(weight, samples.where_all(term)) for term, weight in self._terms.items()]
        expected = zip(simulated_sum(addends, len(word), samples.ones), word, strict=True)
        differences = (values ^ samples.values[bit] for values, bit in expected if bit is not None)
        if wrong := reduce(or_, differences, 0):
            inputs = enumerate(samples.values[: len(self._leaves)])
            raise self._fault(sum((values >> lowest_bit(wrong) & 1) << n for n, values in inputs))

    def _fault(self, case: int) -> Stopped:
        roots = [bit for bit in self._design.word if bit is not None]
        # The others may have been merged, and cannot take every value.
        read = sorted(self._copy.cone([*roots, *chain.from_iterable(self._terms)]))
        leaves = {n: self._leaves[n] for n in read if n < len(self._leaves)}
        literals = tuple(leaf if case >> n & 1 else ~leaf for n, leaf in leaves.items())
        return Stopped("the word is not the polynomial", suspects=[Suspect({literals: 1}, 1)])
