"""A run of a design, with what its context says of the inputs."""

from collections.abc import Iterator
from typing import Any

from rp_bridge.hardware.proof.writer import keyword
from rp_bridge.hardware.terms.statement import known_terms
from rp_bridge.hardware.terms.sv.formulas import WIDEST, FormulaReader, width_of
from rp_bridge.hardware.terms.sv.opening import SVL_RUN, Opener
from rp_bridge.hardware.terms.syntax import conjuncts, constant_value, function_name
from rp_engine.meta import Prover, Step, Term

# How many bits are followed of an input that has no bound.
_USUAL_WIDTH = 1024
_BYTES = {"UNSIGNED-BYTE-P": "unsigned", "SIGNED-BYTE-P": "signed"}


class RunClaim:
    def __init__(self, conclusion: Term, run: Term, prover: Prover) -> None:
        self._prover = prover
        self.run = run
        opener = Opener(prover)
        self.opening = opener.run(run)
        self.opened = self.opening.right if self.opening else run
        self.facts: list[Step] = list(opener.hypotheses())
        self.reader = reader = FormulaReader(run, prover)
        self.alist = reader.alist(self.opened.arguments[1])
        reader.note_slices(conclusion)
        self._stated = [term for fact in self.facts for term in conjuncts(fact.left)]
        self.known = known = [*known_terms(prover), *self._stated]
        self.conditions = [found for found in map(reader.condition, known) if found]
        self.kinds = [self._kind(term, known) for term in reader.inputs]

    @property
    def is_svl(self) -> bool:
        return function_name(self.opened) == SVL_RUN

    @property
    def checker(self) -> str:
        return "rpb::svl" if self.is_svl else "rpb::svex"

    def arguments(self) -> dict[str, Term]:
        """Those that the checker's functions begin with."""
        names = ["name", "ins", "outs", "modules"] if self.is_svl else ["design"]
        first, _, *others = self.opened.arguments
        design = [first, *others]
        setting = {"alist": self.alist, "kinds": self.kinds, "conditions": self.conditions}
        constants = {name: self._prover.constant(value) for name, value in setting.items()}
        return dict(zip(names, design, strict=True)) | constants

    def _kind(self, term: Term, known: list[Term]) -> list[Any]:
        prover = self._prover
        for width, kind in sorted(set(_bounds(term, known))):
            fits = prover.call(f"{kind}-byte-p", prover.constant(width), term)
            if fits in self._stated or self._holds(fits):
                return [keyword(kind), width]
        kind = "integer" if self._holds(prover.call("integerp", term)) else "any"
        return [keyword(kind), min(WIDEST, max(_USUAL_WIDTH, self.reader.widest))]

    def _holds(self, term: Term) -> bool:
        return bool(constant_value(self._prover.rewrite(term, iff=True).right))


def _bounds(term: Term, known: list[Term]) -> Iterator[tuple[int, str]]:
    """Widths that the term may be known to have."""
    for fact in known:
        name, arguments = function_name(fact), fact.arguments
        if name == "NOT" and function_name(arguments[0]) == "<":
            name, arguments = "<=", arguments[0].arguments[::-1]
        if name in _BYTES and arguments[1] == term and (width := width_of(arguments[0])):
            yield width, _BYTES[name]
        elif name == "BITP" and arguments[0] == term:
            yield 1, "unsigned"
        elif name in ("<", "<=") and arguments[0] == term:
            limit = constant_value(arguments[1])
            if type(limit) is int and 0 < limit < 1 << WIDEST:
                width = max(1, (limit - (name == "<")).bit_length())
                yield from ((width, "unsigned"), (width + 1, "signed"))
