"""Makes an obligation of each equation about a run, for acl2_books/lib/sv/claims.lisp to check."""

import contextlib
from typing import Any

from rp_bridge.hardware.design.specification import Specification, bounds
from rp_bridge.hardware.network.obligation import Obligation, WordEquation
from rp_bridge.hardware.proof.writer import keyword, word_proof_constant
from rp_bridge.hardware.prove import SCHEDULE, Refute, Unconfirmed
from rp_bridge.hardware.search import Stopped
from rp_bridge.hardware.terms.proving import find_proof
from rp_bridge.hardware.terms.reader import Unreadable
from rp_bridge.hardware.terms.sv.claim import RunClaim
from rp_bridge.hardware.terms.sv.counterexample import is_demanded
from rp_bridge.hardware.terms.sv.formulas import Side
from rp_bridge.hardware.terms.sv.listing import ListedLogic, list_logic
from rp_bridge.hardware.terms.sv.unknowns import check_words
from rp_engine.meta import Prover


class RunObligations:
    def __init__(self, claim: RunClaim, prover: Prover, refute: Refute) -> None:
        """`refute` takes the values of the claim's inputs."""
        self._claim = claim
        self._prover = prover
        listing = list_logic(claim, [source.formula for source in claim.reader.sources], [], prover)
        check_words(claim, listing, prover, refute)
        self._logic = logic = ListedLogic(listing, listing.words, claim.reader.inputs)
        self._refute: Refute = lambda cases: refute(list(map(logic.values, cases)))
        self._words = [
            ("signed", logic.wires(row)) if row[-1] else ("unsigned", logic.wires(row[:-1] or row))
            for row in listing.words
        ]

    def proof(self) -> list[Any]:
        sources = [
            [source.formula, keyword(kind), *self._logic.literals(wires)]
            for source, (kind, wires) in zip(self._claim.reader.sources, self._words, strict=True)
        ]
        equations = [[sources, *self._equation(*sides)] for sides in self._claim.equations]
        return [*self._logic.constants(), *equations]

    def _equation(self, *sides: Side) -> list[Any]:
        """The least of 2^width integers among which both sides are, that width, and the proof."""
        lows, highs = zip(*map(self._bounds, sides), strict=True)
        least, greatest = min(lows), max(highs)
        width, prover = max(1, (greatest - least).bit_length()), self._prover
        if any(side.wrapper and self._bounds(side) != (least, greatest) for side in sides):
            exact = self._obligation(list(map(self._exact, sides)), width)
            with contextlib.suppress(Stopped):
                refuters = [each for each in SCHEDULE if each.only_refutes]
                find_proof(exact, prover, self._refute, list, lambda _: False, refuters)
            raise Unreadable("one side may have values that the other's width or sign rules out")

        def is_final(stop: Stopped) -> bool:
            return not isinstance(stop, Unconfirmed) and is_demanded(prover.goal())

        obligation = self._obligation([self._spec(side.sum) for side in sides], width)
        prover.say(f"searching {len(obligation.network.cells):,} cells of the design")
        proof = find_proof(obligation, prover, self._refute, is_final=is_final)
        return [least, width, word_proof_constant(proof)]

    def _obligation(self, sides: list[Specification], width: int) -> Obligation[WordEquation]:
        names = [source.name for source in self._claim.reader.sources]
        return self._logic.obligation(sides, width, [wires for _, wires in self._words], names)

    def _spec(self, total: Specification) -> Specification:
        if isinstance(total, int):
            return total
        if total[0] == "source":
            kind, wires = self._words[total[1]]
            return kind, total[1], 0, len(wires)
        return (total[0], *map(self._spec, total[1:]))

    def _exact(self, side: Side) -> Specification:
        """With the bits that its wrapper drops subtracted."""
        spec = self._spec(side.sum)
        if side.wrapper is None:
            return spec
        width, above_least = side.wrapper[1], ("+", spec, -self._bounds(side)[0])
        return "+", spec, ("*", -(1 << width), (">>", above_least, width))

    def _bounds(self, side: Side) -> tuple[int, int]:
        if side.wrapper is None:
            return bounds(self._spec(side.sum))
        signed, width = side.wrapper
        return bounds(("signed" if signed else "unsigned", 0, 0, width))
