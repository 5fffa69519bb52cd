"""Bit-blasting with a proof: gives each part of a specification a word of the network.

Only the low bits that are asked for are built. A sum is one polynomial and one tree of adders.
"""

from collections.abc import Sequence
from functools import partial

from rp_bridge.hardware import budgets
from rp_bridge.hardware.design.gates import PRIMITIVES
from rp_bridge.hardware.design.specification import (
    ARITHMETIC,
    BITWISE,
    COUNTED,
    SLICES,
    Operation,
    Specification,
    exact_width,
)
from rp_bridge.hardware.network.obligation import Obligation, WordEquation
from rp_bridge.hardware.network.polynomial import Polynomial, plus, scaled, times
from rp_bridge.hardware.passes.words.circuits import CircuitBuilder
from rp_bridge.hardware.passes.words.definitions import BOUNDED, definition
from rp_bridge.hardware.passes.words.numbers import (
    NumberFact,
    constant_fact,
    equal_bit_clauses,
    row_bounds,
    word_argument,
    word_fact,
)
from rp_bridge.hardware.proof.algebraic import AlgebraicProof
from rp_bridge.hardware.search import Search
from rp_bridge.hardware.steps import Clauses


def is_product(spec: Specification) -> bool:
    """Of two operands that are not numbers."""
    return isinstance(spec, Operation) and spec[0] == "*" and all(map(_varies, spec[1:]))


def _varies(spec: Specification) -> bool:
    return isinstance(spec, Operation) and spec.bounds[0] != spec.bounds[1]


class Blaster:
    def __init__(self, obligation: Obligation[WordEquation], search: Search) -> None:
        self.obligation, self.network, self.search = obligation, obligation.network, search
        self._block = obligation.block
        self._words: dict[Specification, NumberFact] = {}
        self._sums: dict[tuple[Specification, int, bool], NumberFact] = {}
        self._first_cell, self._design_size = len(self.network.cells), len(self.network)

    def in_design(self, spec: Operation, width: int) -> NumberFact | None:
        """A word for a sum or a product, if there is a better one than we would build."""
        return None

    def assumed_condition(self) -> Clauses:
        fact = self.exact(self.obligation.goal.condition)
        clauses = equal_bit_clauses(self.network, fact.row, [self.network.one])
        return Clauses(self._block.add("assume", fact.step), clauses)

    def denied_claim(self) -> Clauses:
        if self.obligation.denied:
            return self.obligation.denied
        fact = self.exact(self.obligation.goal.claim)
        clauses = equal_bit_clauses(self.network, fact.row, [])
        return Clauses(self._block.add("deny", fact.step), clauses)

    def exact(self, spec: Specification) -> NumberFact:
        """The checker's bounds may be wider than the specification's own."""
        fact = self.word(spec, exact_width(spec)[0] + 1)
        while not fact.is_exact:
            fact = self.word(spec, fact.exact_width + 1)
        return fact

    def word(self, spec: Specification, width: int) -> NumberFact:
        """It is exact, or has at least that many bits."""
        if isinstance(spec, int):
            return constant_fact(self.network, spec)
        if not self.has_word(spec, width):
            self._check_size()
            self._words[spec] = self._new_word(spec, width)
        return self._words[spec]

    def has_word(self, spec: Specification, width: int) -> bool:
        return spec in self._words and self._words[spec].reaches(width)

    def _check_size(self, more: int = 0) -> None:
        self.search.tick()
        limit = self.search.limit(budgets.BUILT_CELLS, self._design_size)
        if len(self.network.cells) - self._first_cell + more > limit:
            reason = "the specification needs too much logic of its own"
            raise self.search.at_budget(reason, budgets.BUILT_CELLS, self._design_size)

    def _new_word(self, spec: Operation, width: int) -> NumberFact:
        kind = spec[0]
        if kind in SLICES:
            bits = list(map(self.settled, self.obligation.goal.wires(spec)))
            return self._cut("source", spec, bits)
        if kind in COUNTED:
            return self._moved(spec, self.word(spec[1], spec[2] + width * (kind == ">>")))
        if kind in ARITHMETIC:
            return self.in_design(spec, width) or self.built(self.polynomial(spec, width), width)
        if kind in BITWISE:
            return self._bitwise(spec, width)
        if (same := self.defined(spec)) is None:
            return self._choice(spec, width)
        return self.renamed(spec, self.word(same, width))

    def settled(self, wire: int) -> int:
        """The constant or the other wire that it has been merged with, if any."""
        function, pins = self.obligation.driver(wire) or (None, ())
        if function and function.gate in ("nil", "t") and not pins:
            return self.network.one if function.gate == "t" else self.network.zero
        return pins[0] if function and function.gate == 0 else wire

    def _cut(self, kind: str, spec: Operation, bits: list[int], *cited: NumberFact) -> NumberFact:
        row = bits if spec[0] in ("signed", "ext") else [*bits, self.network.zero]
        step = self._block.add(kind, spec, *(fact.step for fact in cited))
        return word_fact(self.network, step, spec, row, spec.bounds, is_exact=True)

    def _moved(self, spec: Operation, x: NumberFact) -> NumberFact:
        kind, _, count = spec
        if kind != ">>":
            return self._cut("bits", spec, x.bits(count), x)
        row = x.row[min(count, len(x.row) - x.is_exact) :]
        step, bounds = (
            self._block.add("bits", spec, x.step),
            (x.least >> count, x.greatest >> count),
        )
        return word_fact(self.network, step, spec, row, bounds, x.is_exact)

    def defined(self, spec: Operation) -> Specification | None:
        """By simpler operators. None for a choice whose test may be 0 or 1."""
        operands = [self.exact(spec[position]) for position in BOUNDED.get(spec[0], [])]
        bounds = [(fact.least, fact.greatest) for fact in operands]
        return None if spec[0] == "if" and bounds == [(0, 1)] else definition(spec, bounds)

    def renamed(self, spec: Operation, same: NumberFact) -> NumberFact:
        """From the fact about its definition."""
        needed = BOUNDED.get(spec[0], [])
        bounded = [self.exact(spec[n]).step if n in needed else None for n in (1, 2)]
        return same.renamed(self._block.add("definition", spec, same.step, *bounded), spec)

    def _bitwise(self, spec: Operation, width: int) -> NumberFact:
        x, y = operands = [self.word(operand, width) for operand in spec[1:]]
        length = max(max(~fact.least, fact.greatest).bit_length() for fact in operands)
        bounds, width = (-1 << length, (1 << length) - 1), min(width, length + 1)
        return self._bit_by_bit(spec, [x.bits(width), y.bits(width)], operands, bounds)

    def _choice(self, spec: Operation, width: int) -> NumberFact:
        test, (x, y) = self.exact(spec[1]), (self.word(branch, width) for branch in spec[2:])
        if len(test.wires) > 1 or test.row.count(test.row[0]) > 1:
            test = self.built(test, 1)
        least, greatest = min(x.least, y.least), max(x.greatest, y.greatest)
        width = min(width, max(~least, greatest, 1).bit_length() + (least < 0))
        pins = [y.bits(width), x.bits(width), [test.row[0]] * width]
        return self._bit_by_bit(spec, pins, [test, x, y], (least, greatest))

    def _bit_by_bit(
        self,
        spec: Operation,
        words: Sequence[Sequence[int]],
        operands: Sequence[NumberFact],
        bounds: tuple[int, int],
    ) -> NumberFact:
        [gate], builder = PRIMITIVES[spec[0].replace("if", "mux")], CircuitBuilder(self.network)
        self._check_size(len(words[0]))
        columns = enumerate(zip(*words, strict=True))
        word = [builder.gate(gate, pins, 1 << place) for place, pins in columns]
        step = self._block.add("polynomial", spec, len(word), *(fact.step for fact in operands))
        step = self._block.add("algebra", step, builder.proof, word_argument(self.network, word))
        return word_fact(self.network, step, spec, word, bounds)

    def built(self, x: NumberFact, width: int, may_be_narrower: bool = True) -> NumberFact:
        self._check_size(2 * x.size)
        builder = CircuitBuilder(self.network)
        word = builder.sum(x.terms, min(width, x.exact_width) if may_be_narrower else width)
        return self.proved(x, word, builder.proof)

    def proved(self, x: NumberFact, word: Sequence[int], proof: AlgebraicProof) -> NumberFact:
        step = self._block.add("algebra", x.step, proof, word_argument(self.network, word))
        return word_fact(self.network, step, x.spec, word, (x.least, x.greatest))

    def replaced(self, x: NumberFact, word: Sequence[int], equal: Clauses) -> NumberFact:
        """With a word that those clauses show to be equal to its own."""
        step = self._block.add("replace", x.step, equal.step, word_argument(self.network, word))
        return word_fact(self.network, step, x.spec, word, (x.least, x.greatest))

    def learn(self, fact: NumberFact) -> None:
        self._words[fact.spec] = fact

    def polynomial(self, spec: Specification, width: int, expanded: bool = False) -> NumberFact:
        """Modulo 2^width. Its sums are multiplied out if `expanded`, and else made words first."""
        if (spec, width, expanded) not in self._sums:
            self._sums[spec, width, expanded] = self._new_polynomial(spec, width, expanded)
        return self._sums[spec, width, expanded]

    def _new_polynomial(self, spec: Specification, width: int, expanded: bool) -> NumberFact:
        if isinstance(spec, int) or spec[0] not in (*ARITHMETIC, "if", "left", "not"):
            return self.word(spec, width)
        if spec[0] not in ARITHMETIC:
            if (same := self.defined(spec)) is None:
                return self.word(spec, width)
            return self.renamed(spec, self._addend(same, width, expanded))
        is_by_words = is_product(spec) and not expanded
        operand = self.word if is_by_words else partial(self._addend, expanded=expanded)
        return self.arithmetic(spec, width, *(operand(part, width) for part in spec[1:]))

    def _addend(self, spec: Specification, width: int, expanded: bool) -> NumberFact:
        if not expanded and isinstance(spec, Operation) and spec[0] in ARITHMETIC:
            if self.has_word(spec, width):
                return self._words[spec]
            if found := self.in_design(spec, width):
                self.learn(found)
                return found
        return self.polynomial(spec, width, expanded)

    def arithmetic(self, spec: Operation, width: int, *operands: NumberFact) -> NumberFact:
        x, y = operands[0], operands[-1]
        if spec[0] == "*":
            corners = [m * n for m in (x.least, x.greatest) for n in (y.least, y.greatest)]
            size = x.size * y.size
        elif spec[0] == "+":
            corners, size = [x.least + y.least, x.greatest + y.greatest], x.size + y.size
        else:
            corners, size = [-x.least, -x.greatest], x.size
        if size > self.search.limit(budgets.SPECIFICATION_TERMS, self._design_size):
            reason = "the specification has far more partial products than the design has wires"
            raise self.search.at_budget(reason, budgets.SPECIFICATION_TERMS, self._design_size)

        def expand() -> Polynomial:
            if spec[0] == "-":
                return scaled(-1, x.terms)
            return (plus if spec[0] == "+" else times)(x.terms, y.terms)

        step = self._block.add("polynomial", spec, width, *(fact.step for fact in operands))
        return NumberFact(step, spec, min(corners), max(corners), expand, size, x.wires | y.wires)

    def range_clauses(self, x: NumberFact) -> list[Clauses]:
        """That an exact word takes no value outside its bounds, which a cut would forget."""
        found, width, extremes = [], len(x.row) + 1, row_bounds(self.network, x.row)
        for sign, bound, extreme in zip((1, -1), (x.least, x.greatest), extremes, strict=True):
            if bound != extreme:
                signed = x if sign > 0 else self.arithmetic(Operation("-", x.spec), width, x)
                offset = constant_fact(self.network, -sign * bound)
                margin = Operation("+", signed.spec, offset.spec)
                fact = self.built(self.arithmetic(margin, width, signed, offset), width, False)
                count = fact.greatest.bit_length()
                clauses = equal_bit_clauses(self.network, fact.row[count:], [])
                found.append(Clauses(self._block.add("range", fact.step, count), clauses))
        return found
