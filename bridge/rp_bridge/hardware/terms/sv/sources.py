"""The inputs and outputs of a run, as the sources of acl2_books/lib/sv/front-end.lisp."""

import itertools
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from rp_bridge.hardware import budgets
from rp_bridge.hardware.design.specification import Operation
from rp_bridge.hardware.network.trials import sample_cases
from rp_bridge.hardware.proof.writer import keyword
from rp_bridge.hardware.prove import Refute
from rp_bridge.hardware.terms.reader import ClaimReader, DesignPort, TermReading
from rp_bridge.hardware.terms.sv.claim import RunClaim
from rp_bridge.hardware.terms.sv.formulas import Formula, input_name, key_text
from rp_bridge.hardware.terms.sv.listing import Listing, Row, is_known, list_logic, with_fixed_bits
from rp_bridge.hardware.terms.syntax import Unreadable, described, subterms
from rp_engine.meta import Prover, Term


@dataclass
class Source:
    term: Term
    name: str
    part: str
    formula: Formula
    row: Row
    is_integer: bool = True

    @property
    def fit(self) -> str | None:
        """How its word is all of it, if it is."""
        if not (self.is_integer and is_known(self.row)):
            return None
        return "signed" if self.row[-1] else "unsigned"

    @property
    def word(self) -> Row:
        if self.fit == "unsigned":
            return self.row[:-1] or self.row
        return list(itertools.takewhile(lambda bit: bit != [], self.row))


class RunReader(ClaimReader):
    """An output that may have X or Z is read as its upper rail, once the two are proved equal."""

    def __init__(
        self,
        claim: RunClaim,
        conclusion: Term,
        names: Sequence[Any] | None,
        prover: Prover,
        refute: Refute,
    ) -> None:
        """`names` are those of all outputs, if the claim says so."""
        super().__init__(prover)
        concluded = self._lookups(claim, [conclusion])
        lookups = concluded | self._lookups(claim, claim.known)
        self.listing = list_logic(claim, [formula[1] for formula in lookups.values()], prover)
        self.sources: list[Source] = []
        self.rails: dict[Term, tuple[Term, Term]] = {}
        self._available: dict[Term, Source] = {}
        for number, term in enumerate(claim.reader.inputs):
            formula, row = [keyword("input"), number], self.listing.inputs[number]
            is_integer = claim.kinds[number][0] != keyword("any")
            self._available[term] = Source(
                term, input_name(term), "whole", formula, row, is_integer
            )
        _require_outputs(self.listing, [each[1] for each in concluded.values()], names, refute)
        for (term, formula), rails in zip(lookups.items(), self.listing.rails, strict=True):
            name = key_text(formula[1])
            if is_known(rails[0]) and rails[0] == rails[1]:
                self._available[term] = Source(term, name, "whole", formula, rails[0])
            elif term in concluded:
                self._add_rails(term, formula, rails, refute)

    def _lookups(self, claim: RunClaim, terms: Sequence[Term]) -> dict[Term, Formula]:
        parts = (part for term in terms for part in subterms(term, claim.run.__ne__))
        return {part: formula for part in parts if (formula := claim.reader.lookup(part))}

    def _add_rails(
        self, term: Term, formula: Formula, rails: tuple[Row, Row], refute: Refute
    ) -> None:
        name = key_text(formula[1])
        if not all(map(is_known, rails)):
            _try_blindly(self.listing, refute)
            raise Unreadable(
                f"{name} depends on an input that is not known to be an integer, on "
                "all bits of an unbounded one, or on an operator that is not followed"
            )
        upper, lower = (self.prover.call(f"rpb::{part}-rail", term) for part in ("upper", "lower"))
        self.rails[term] = upper, lower
        for rail, part, row in zip((upper, lower), ("upper", "lower"), rails, strict=True):
            self._available[rail] = Source(rail, name, part, formula, row)

    def port(self, term: Term) -> DesignPort | None:
        if term in self.rails:  # No slice is taken of it directly.
            return DesignPort(-1, "", 0)
        if (source := self._available.get(term)) is None:
            return None
        self.sources += [source] * all(each is not source for each in self.sources)
        number = next(n for n, each in enumerate(self.sources) if each is source)
        return DesignPort(number, source.name, len(source.word))

    def overhanging(self, term: Term, port: DesignPort) -> TermReading | None:
        return None

    def uncut(self, term: Term, port: DesignPort, low: int) -> TermReading:
        if term in self.rails:
            return TermReading(term, self.number(self.rails[term][0]).spec, "")
        if term not in self._available or not (fit := self._available[term].fit):
            raise Unreadable(
                f"{described(term)} needs LOGHEAD or LOGEXT, "
                "or to be known as an UNSIGNED-BYTE-P or a SIGNED-BYTE-P"
            )
        return TermReading(term, Operation(fit, port.number, 0, port.width), "")


def _require_outputs(
    listing: Listing, wanted: Sequence[Any], names: Sequence[Any] | None, refute: Refute
) -> None:
    is_whole = names is None or names == listing.names and all(names.count(n) == 1 for n in names)
    if not (is_whole and all(name in listing.names for name in wanted)):
        _try_blindly(listing, refute)
        raise Unreadable(f"the outputs are {', '.join(map(key_text, listing.names)) or 'none'}")


def _try_blindly(listing: Listing, refute: Refute) -> None:
    rows = listing.inputs
    cases = sample_cases([max(1, len(row)) for row in rows], budgets.CONFIRMED_CASES)
    refute([list(map(with_fixed_bits, case, rows)) for case in cases])
