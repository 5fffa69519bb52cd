"""Finds the proof of a claim about a run, as acl2_books/lib/sv/claims.lisp reads it."""

from collections.abc import Iterator
from typing import Any

from rp_bridge.multiplier.circuit import Circuit
from rp_bridge.multiplier.constants import keyword
from rp_bridge.multiplier.equation import Unreadable
from rp_bridge.multiplier.failure import NoWitness
from rp_bridge.multiplier.rare_faults import suspect_cases
from rp_bridge.sv.claim import RunClaim
from rp_bridge.sv.counterexample import Refutation
from rp_bridge.sv.formulas import Side, Sum
from rp_bridge.sv.logic import ListedLogic, list_logic
from rp_bridge.sv.unknowns import check_words
from rp_bridge.units.planner import derive_claim
from rp_bridge.units.trials import Trials
from rp_bridge.verilog.claims import Claim
from rp_bridge.verilog.specification import Specification, bounds
from rp_engine.meta import Prover


class ProofSearch:
    def __init__(self, claim: RunClaim, prover: Prover, refute: Refutation) -> None:
        self._claim = claim
        self._prover = prover
        self._refute = refute
        listing = list_logic(claim, [source.formula for source in claim.reader.sources], [], prover)
        check_words(claim, listing, prover, refute)
        self._logic = logic = ListedLogic(listing, listing.words)
        self._words = [
            ("signed", logic.wires(row)) if row[-1] else ("unsigned", logic.wires(row[:-1] or row))
            for row in listing.words
        ]
        self._unrolling = logic.unrolling([wires for _, wires in self._words])

    def proof(self) -> list[Any]:
        sources = [
            [source.formula, keyword(kind), *self._logic.literals(wires)]
            for source, (kind, wires) in zip(self._claim.reader.sources, self._words, strict=True)
        ]
        equations = [[sources, *self._equation(*sides)] for sides in self._claim.equations]
        return [*self._logic.constants(), *equations]

    def _equation(self, left: Side, right: Side) -> list[Any]:
        trials = Trials(self._unrolling)
        self._refute(self._failing_cases(trials, left, right))
        least, width = self._window(left, right)
        claim = Claim(self._spec(left.sum), self._spec(right.sum), width, [], 0, 0, [])
        if trials.failing_case(claim):
            raise Unreadable(
                "the equation fails on inputs that the hypotheses may rule out, "
                "but only those that bound an input or fix its bits are used"
            )
        self._prover.say(f"searching {len(self._logic.core.netlist.cells):,} cells of the design")
        try:
            return [least, width, derive_claim(claim, self._unrolling, trials).constant]
        except NoWitness as failure:
            for cases in suspect_cases(Circuit(self._logic.core.netlist), failure.doubts):
                self._refute(self._failing_cases(Trials(self._unrolling, cases), left, right))
            raise

    def _spec(self, total: Sum) -> Specification:
        if isinstance(total, int):
            return total
        if total[0] == "source":
            kind, wires = self._words[total[1]]
            return kind, total[1], 0, len(wires)
        return (total[0], *map(self._spec, total[1:]))

    def _bounds(self, side: Side) -> tuple[int, int]:
        if side.wrapper is None:
            return bounds(self._spec(side.sum))
        signed, width = side.wrapper
        return bounds(("signed" if signed else "unsigned", 0, 0, width))

    def _window(self, *sides: Side) -> tuple[int, int]:
        """The least of 2^width integers among which both sides are, and that width."""
        lows, highs = zip(*map(self._bounds, sides), strict=True)
        least, greatest = min(lows), max(highs)
        if any(side.wrapper and self._bounds(side) != (least, greatest) for side in sides):
            raise Unreadable("one side may have values that the other's width or sign rules out")
        return least, max(1, (greatest - least).bit_length())

    def _failing_cases(self, trials: Trials, *sides: Side) -> Iterator[list[int]]:
        columns = []
        for side in sides:
            least, greatest = self._bounds(side)
            shifted = ("+", self._spec(side.sum), -least)
            values = trials.values(shifted, (greatest - least).bit_length())
            columns.append([value + least for value in values])
        for case, left, right in zip(trials.cases, *columns, strict=True):
            if left != right:
                yield self._logic.values(case)
