"""Reads terms as the formulas of acl2_books/lib/sv/formulas.lisp."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any, NamedTuple, TypeAlias

from rp_bridge.hardware.design.specification import Specification
from rp_bridge.hardware.proof.writer import keyword
from rp_bridge.hardware.terms.reader import (
    OPERATORS,
    ArithmeticReader,
    Unreadable,
    constant_value,
    described,
    function_name,
    subterms,
)
from rp_bridge.hardware.terms.sv.opening import RUNS
from rp_engine.meta import Prover, Symbol, Term

Formula: TypeAlias = Any
"""As the constant that ACL2 gets."""

_WORD_MAKERS = ("LOGHEAD", "LOGEXT", "LOGTAIL", "LOGAPP")
_FINDERS = {"ASSOC-EQUAL": "assoc", "HONS-ASSOC-EQUAL": "hons-assoc"}
_READABLE = {*OPERATORS, *_WORD_MAKERS, *_FINDERS, "BINARY-LOGAND", "MOD", "CDR", "SVEX-ENV-LOOKUP"}
WIDEST = 65536


class Side(NamedTuple):
    formula: Formula
    sum: Specification
    """With ("source", number) for each of its words."""
    wrapper: tuple[bool, int] | None
    """If the side is the sum's low bits: whether they are signed, and how many they are."""


@dataclass
class Source:
    """A word of inputs or outputs."""

    formula: Formula
    terms: list[Term]
    """The inputs in it."""
    outputs: list[Any]
    """The names of the outputs in it."""

    @property
    def name(self) -> str:
        return " with ".join([*map(input_name, self.terms), *map(key_text, self.outputs)])


def run_in(side: Term) -> Term | None:
    """The run of a design that a side of an equation is, or computes with."""
    parts = subterms(side, lambda term: function_name(term) in _READABLE)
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
        self._arithmetic = ArithmeticReader(self._source)
        self._numbers: dict[Term, int] = {}
        self.inputs: list[Term] = []
        self.sources: list[Source] = []
        self.widest = 0
        """How far up the formulas read, at most."""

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

    def side(self, term: Term) -> Side:
        name, arguments = function_name(term), term.arguments
        if name in ("LOGHEAD", "LOGEXT", "MOD") and not self._is_word(term):
            count, inner = arguments[::-1] if name == "MOD" else arguments
            size = constant_value(count)
            width = (
                size.bit_length() - 1 if name == "MOD" and type(size) is int else width_of(count)
            )
            if not width or width < 0 or size != (1 << width if name == "MOD" else width):
                raise Unreadable(f"a {name} does not select a constant number of bits")
            formula, total = self._sum(inner)
            return Side([keyword(name), size, formula], total, (name == "LOGEXT", width))
        return Side(*self._sum(term), None)

    def output(self, key: Any) -> Side:
        formula = [keyword("hons-assoc"), key]
        self.sources.append(Source(formula, [], [key]))
        return Side(formula, ("source", len(self.sources) - 1), None)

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
        if not all(self._is_word(word) and not run_in(word) for word in words):
            return None
        formulas = [self._word(word, Source(None, [], [])) for word in words]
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
            self._arithmetic.count_part()
            part = pending.pop()
            if words := _words_under(part):
                pending += words
            elif type(constant_value(part)) is not int and part not in self.inputs:
                self.inputs.append(part)
        return self._word(term, Source(None, [], []))

    def _lookup(self, term: Term) -> Formula | None:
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
        self._arithmetic.count_part()
        if words := _words_under(term):
            return all(map(self._is_word, words))
        return term in self.inputs or type(constant_value(term)) is int or bool(self._lookup(term))

    def _word(self, term: Term, source: Source, above: int = 0) -> Formula:
        if words := _words_under(term):
            counts = [count.value for count in term.arguments[: -len(words)]]
            above += sum(counts)
            self.widest = max(self.widest, above)
            kind = keyword(function_name(term).removeprefix("BINARY-"))
            return [kind, *counts, *(self._word(word, source, above) for word in words)]
        if term in self.inputs:
            source.terms.append(term)
            return [keyword("input"), self.inputs.index(term)]
        if lookup := self._lookup(term):
            source.outputs.append(lookup[1])
        return lookup or term.value

    def _sum(self, term: Term) -> tuple[Formula, Specification]:
        total = self._arithmetic.read(term)
        return self._formula(total), total

    def _source(self, term: Term) -> Specification | None:
        if self._is_word(term):
            if term not in self._numbers:
                self._numbers[term] = len(self.sources)
                self.sources.append(source := Source(None, [], []))
                source.formula = self._word(term, source)
            return "source", self._numbers[term]
        if (name := function_name(term)) in ("LOGHEAD", "LOGEXT", "LOGAPP", "MOD"):
            raise Unreadable(f"a {name} of a sum is only read around a whole side")
        return None

    def _formula(self, total: Specification) -> Formula:
        if isinstance(total, int):
            return total
        if total[0] == "source":
            return self.sources[total[1]].formula
        if total[0] == ">>":
            return [keyword("logtail"), total[2], self._formula(total[1])]
        return [keyword(total[0]), *map(self._formula, total[1:])]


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


def outputs_formula(sides: list[tuple[Any, Side]]) -> Formula:
    return _alist([(key, side.formula) for key, side in sides])


def key_text(key: Any) -> str:
    return key.name if isinstance(key, Symbol) else repr(key)
