"""Reads terms as the formulas of acl2_books/lib/sv/formulas.lisp."""

from collections.abc import Iterator
from typing import Any, TypeAlias

from rp_bridge.hardware.proof.writer import keyword
from rp_bridge.hardware.terms.reader import READABLE, SLICERS
from rp_bridge.hardware.terms.sv.opening import RUNS
from rp_bridge.hardware.terms.syntax import (
    Unreadable,
    constant_value,
    described,
    function_name,
    subterms,
)
from rp_engine.meta import Prover, Symbol, Term

Formula: TypeAlias = Any
"""As the constant that ACL2 gets."""

_WORD_MAKERS = ("LOGHEAD", "LOGEXT", "LOGTAIL", "LOGAPP")
_FINDERS = {"ASSOC-EQUAL": "assoc", "HONS-ASSOC-EQUAL": "hons-assoc"}
_READABLE = {*READABLE, *_FINDERS, "CDR", "SVEX-ENV-LOOKUP"}
WIDEST = 65536
# A formula is a tree, and a shared term may be a huge one.
_MAX_PARTS = 20_000


def run_in(whole: Term) -> Term | None:
    """The run of a design that a term is, or computes with."""
    parts = subterms(whole, lambda term: function_name(term) in _READABLE)
    return next((term for term in parts if function_name(term) in RUNS), None)


def width_of(term: Term) -> int | None:
    value = constant_value(term)
    return value if type(value) is int and 0 <= value <= WIDEST else None


def input_name(term: Term) -> str:
    return term.variable.name if term.variable else described(term)


class FormulaReader:
    def __init__(self, run: Term, prover: Prover) -> None:
        self._run = run
        self._prover = prover
        self._parts = 0
        self.inputs: list[Term] = []
        self.widest = 0
        """How far up the formulas read, at most."""

    def _count_part(self) -> None:
        self._parts += 1
        if self._parts > _MAX_PARTS:
            raise Unreadable(f"it has more than {_MAX_PARTS:,} parts")

    def note_slices(self, term: Term) -> None:
        for count, inner in (t.arguments for t in subterms(term) if function_name(t) in SLICERS):
            low = width_of(inner.arguments[0]) if function_name(inner) == "LOGTAIL" else 0
            self.widest = max(self.widest, (low or 0) + (width_of(count) or 0))

    def alist(self, term: Term) -> Formula:
        """Of the design's inputs, whose terms it collects."""
        return _alist([(key, self._entry(value)) for key, value in self.entries(term)])

    def entries(self, alist: Term) -> Iterator[tuple[Any, Term]]:
        while not (alist.is_constant and alist == self._prover.constant(None)):
            entry, alist = self._pair(alist)
            key, value = self._pair(entry)
            if not key.is_constant:
                raise Unreadable(f"a key of an alist is {described(key)}")
            yield key.value, value

    def condition(self, term: Term) -> Formula | None:
        """Of a hypothesis, if it is one that may fix bits of the inputs."""
        name, arguments = function_name(term), term.arguments
        if name == "NOT":
            inner = self.condition(arguments[0])
            return inner and [keyword("not"), inner]
        if name == "LOGBITP" and width_of(arguments[0]) is not None:
            words = arguments[1:]
        elif name in ("EQUAL", "<"):
            words = arguments
        else:
            return None
        if not all(map(self._is_word, words)):
            return None
        formulas = list(map(self._word, words))
        return [keyword(name), *(a.value for a in arguments[: -len(words)]), *formulas]

    def _pair(self, term: Term) -> list[Term]:
        prover = self._prover
        if function_name(term) == "CONS":
            return term.arguments
        if term.is_constant and prover.evaluate(prover.call("consp", term)).right.value:
            return [prover.evaluate(prover.call(part, term)).right for part in ("car", "cdr")]
        raise Unreadable(f"an alist is not written out: it has {described(term)}")

    def _entry(self, term: Term) -> Formula:
        if term.is_constant:
            return term.value if type(term.value) is int else [keyword("quote"), term.value]
        pending = [term]
        while pending:
            self._count_part()
            part = pending.pop()
            if words := _words_under(part):
                pending += words
            elif type(constant_value(part)) is not int and part not in self.inputs:
                self.inputs.append(part)
        return self._word(term)

    def lookup(self, term: Term) -> Formula | None:
        """If the term is an output of the run."""
        kind, call = None, term
        if function_name(term) == "CDR":
            [call] = term.arguments
            kind = _FINDERS.get(function_name(call))
        elif function_name(term) == "SVEX-ENV-LOOKUP":
            kind = "lookup"
        if kind and call.arguments[0].is_constant and call.arguments[1] == self._run:
            return [keyword(kind), call.arguments[0].value]
        return None

    def _is_word(self, term: Term) -> bool:
        self._count_part()
        if words := _words_under(term):
            return all(map(self._is_word, words))
        return term in self.inputs or type(constant_value(term)) is int

    def _word(self, term: Term, above: int = 0) -> Formula:
        if words := _words_under(term):
            counts = [count.value for count in term.arguments[: -len(words)]]
            above += sum(counts)
            self.widest = max(self.widest, above)
            kind = keyword(function_name(term).removeprefix("BINARY-"))
            return [kind, *counts, *(self._word(word, above) for word in words)]
        return [keyword("input"), self.inputs.index(term)] if term in self.inputs else term.value


def _words_under(term: Term) -> list[Term]:
    """The arguments of which a call makes a word, after its count if it has one."""
    name, arguments = function_name(term), term.arguments
    if name in _WORD_MAKERS and width_of(arguments[0]) is not None:
        return arguments[1:]
    return arguments if name == "BINARY-LOGAND" else []


def _alist(entries: list[tuple[Any, Formula]]) -> Formula:
    formula: Formula = []
    for key, value in reversed(entries):
        formula = [keyword("acons"), key, value, formula]
    return formula


def key_text(key: Any) -> str:
    return key.name if isinstance(key, Symbol) else repr(key)
