"""Finds the proof of a claim about a run, as acl2_books/lib/sv/claims.lisp reads it."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import Any, NoReturn

from rp_bridge.multiplier.circuit import Circuit
from rp_bridge.multiplier.constants import keyword
from rp_bridge.multiplier.diagnosis import bit_ranges, sample_cases
from rp_bridge.multiplier.equation import Unreadable
from rp_bridge.multiplier.failure import NoWitness
from rp_bridge.multiplier.rare_faults import suspect_cases
from rp_bridge.sv.claim import RunClaim
from rp_bridge.sv.formulas import Side, Source, Sum, described, key_text
from rp_bridge.sv.logic import ListedLogic, Row, is_known
from rp_bridge.units.derivation import bounds
from rp_bridge.units.planner import derive_claim
from rp_bridge.units.trials import Trials
from rp_bridge.units.unrolling import Unrolling
from rp_bridge.verilog.claims import Claim
from rp_bridge.verilog.specification import Specification
from rp_engine.meta import Prover

_BLIND_CASES = 100


class ProofSearch:
    """`refute` gets cases in which the claim seems false, and raises if one is confirmed."""

    def __init__(
        self, claim: RunClaim, prover: Prover, refute: Callable[[Iterable[Sequence[int]]], None]
    ) -> None:
        self._claim = claim
        self._prover = prover
        self._refute = refute
        sources = claim.reader.sources
        names, nodes, rows = self._listing([source.formula for source in sources], [])
        rows, self._input_rows = rows[: len(sources)], rows[len(sources) :]
        self._check_names(names)
        for source, row in zip(sources, rows, strict=True):
            if not is_known(row):
                self._explain_unknown(source)
        self._logic = logic = ListedLogic(nodes, rows)
        prover.say(f"turned the design into {len(logic.core.netlist.cells):,} cells")
        self._words = [
            ("unsigned", logic.wires(row[:-1] or row)) if row[-1] == 0 else ("signed", logic.wires(row))
            for row in rows
        ]
        words = {number: dict(enumerate(wires)) for number, (_, wires) in enumerate(self._words)}
        self._unrolling = Unrolling(logic.core, words, [])

    def proof(self) -> list[Any]:
        sources = [
            [source.formula, keyword(kind), *wires]
            for source, (kind, wires) in zip(self._claim.reader.sources, self._words, strict=True)
        ]
        equations = [[sources, *self._equation(*sides)] for sides in self._claim.equations]
        return [*self._logic.constants(), *equations]

    def _listing(self, formulas: list[Any], names: list[Any]) -> tuple[list[Any], list[Any], list[Row]]:
        claim, prover = self._claim, self._prover
        arguments = [*claim.arguments().values(), *map(prover.constant, (formulas, names))]
        answer = prover.evaluate(prover.call(f"{claim.checker}-listing", *arguments)).right.value
        if answer:
            return answer[0], answer[1], answer[2:]
        for term, kind in zip(claim.reader.inputs, claim.kinds, strict=True):
            if kind[0] == keyword("any") and claim.checker == "rpb::svl":
                raise Unreadable(f"{described(term)} is not known to be an integer")
        raise Unreadable("the design, or the names of its inputs or outputs, are malformed")

    def _check_names(self, names: list[Any]) -> None:
        claim = self._claim
        wanted = [name for source in claim.reader.sources for name in source.outputs]
        if all(name in names for name in wanted) and claim.names in (None, names):
            if all(names.count(name) == 1 for name in claim.names or []):
                return
        self._try_blindly()
        raise Unreadable(f"the outputs are {', '.join(map(key_text, names)) or 'none'}")

    def _try_blindly(self) -> None:
        rows = self._input_rows
        for_cases = sample_cases([max(1, len(row)) for row in rows], _BLIND_CASES)
        self._refute(
            [
                sum((value >> n & 1 if bit not in (0, 1, []) else bit or 0) << n for n, bit in enumerate(row))
                for value, row in zip(case, rows, strict=True)
            ]
            for case in for_cases
        )

    def _explain_unknown(self, source: Source) -> NoReturn:
        if not source.outputs:
            raise Unreadable(
                f"{described(source.terms[0])} needs LOGHEAD or LOGEXT, "
                "or to be known as an UNSIGNED-BYTE-P or a SIGNED-BYTE-P"
            )
        _, nodes, rows = self._listing([], source.outputs)
        count = len(self._input_rows)
        for name, upper, lower in zip(source.outputs, rows[count::2], rows[count + 1 :: 2], strict=True):
            if not (is_known(upper) and is_known(lower)):
                self._try_blindly()
                raise NoWitness(
                    f"{key_text(name)} depends on an input that is not known to be an integer, on "
                    "all bits of an unbounded one, or on an operator that is not followed"
                )
            if upper != lower:
                self._explain_x(name, ListedLogic(nodes, [upper, lower]), upper, lower)
        raise Unreadable(f"a slice of {key_text(source.outputs[0])} has no bound")

    def _explain_x(self, name: Any, logic: ListedLogic, upper: Row, lower: Row) -> NoReturn:
        width = max(len(upper), len(lower))
        rails = [logic.wires([*row, *row[-1:] * (width - len(row))]) for row in (upper, lower)]
        trials = Trials(Unrolling(logic.core, {n: dict(enumerate(r)) for n, r in enumerate(rails)}, []))
        values = [trials.values(("unsigned", number, 0, width), width) for number in (0, 1)]
        self._refute(
            logic.values(case, self._input_rows)
            for case, first, second in zip(trials.cases, *values, strict=True)
            if first != second
        )
        doubtful = sum(1 << n for n, (u, v) in enumerate(zip(*rails, strict=True)) if u != v)
        raise NoWitness(f"an X or a Z may reach {bit_ranges(doubtful)} of {key_text(name)}")

    def _equation(self, left: Side, right: Side) -> list[Any]:
        trials = Trials(self._unrolling)
        self._refute(self._failing_cases(trials, left, right))
        least, width = self._window(left, right)
        claim = Claim(self._spec(left.sum), self._spec(right.sum), width, [], 0, 0, [])
        if trials.failing_case(claim):
            raise NoWitness(
                "the equation fails on inputs that the hypotheses may rule out, "
                "but only those that bound an input or fix its bits are used"
            )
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
            raise NoWitness("one side may have values that the other's width or sign rules out")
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
                yield self._logic.values(case, self._input_rows)
