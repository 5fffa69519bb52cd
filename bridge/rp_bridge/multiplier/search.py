"""Finds a witness by working back from the output.

The output is a weighted sum of wires. Wherever some of those wires add up to a weighted sum of
the wires that feed them, they are an adder, and give way to its operands. What is left at the end
are the partial products, whose polynomials must add up to the specification's.
"""

import contextlib
import heapq
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass

from rp_bridge.multiplier.adders import AdderFinder
from rp_bridge.multiplier.cuts import Cuts
from rp_bridge.multiplier.logic import Logic, Shape, truth_tables
from rp_bridge.multiplier.multiples import selections
from rp_bridge.multiplier.polynomial import Polynomial, polynomial, term_count
from rp_bridge.multiplier.witness import Part, Witness, identity, lowest_bit
from rp_bridge.multiplier.words import Word, narrow_words, nearest_zero
from rp_bridge.verilog.specification import Specification

_PRODUCT_BITS = 5
"""A wire over so few input bits is taken as a partial product. Booth radix 4 needs five."""

_CELL_SIZES = (3, 7)
"""How many operands to look for among gates: full adders first, and then compressors."""

_SEEDS = 6
_MAX_NESTING = 3


class NoWitness(Exception):
    """`suspect`, if given, lists input bits that should show a difference when only they are 1."""

    def __init__(self, reason: str, suspect: tuple[int, ...] | None = None) -> None:
        super().__init__(reason)
        self.suspect = suspect


@dataclass
class _Cell:
    """A subcircuit whose outputs, suitably weighted, add up its operands modulo 2^bits."""

    bits: int | None
    constant: int
    operands: list[int]
    zero: Polynomial
    number: int | None = None


def find_witness(logic: Logic, spec: Specification, bits: int) -> Witness:
    """A witness that the low `bits` bits of the output meet the specification."""
    if term_count(spec) > 16 * len(logic.circuit) + 100_000:
        raise NoWitness("the specification has far more partial products than the design has wires")
    word = [(wire, 1) for wire in logic.circuit.netlist.output[:bits]]
    return witness_for_word(logic, word, lambda: polynomial(spec, logic.circuit.netlist))


def witness_for_word(logic: Logic, word: Word, expected: Callable[[], Polynomial]) -> Witness:
    """The polynomial is over the input bits. It may be large, so it is made late."""
    search = _Search(logic, word)
    search.remove_adders()
    residue = expected()
    search.subtract_products(residue)
    if wrong := [monomial for monomial, weight in residue.items() if weight % (1 << len(word))]:
        reason = "the partial products do not add up to the specification"
        raise NoWitness(reason, suspect=min(wrong, key=len))
    return search.witness


class _Search:
    def __init__(self, logic: Logic, output: Word, nesting: int = 0) -> None:
        self._nesting = nesting
        self.witness = Witness()
        self._logic = logic
        self._supports = logic.supports
        self._bits = len(output)
        self._mask = (1 << len(output)) - 1
        self._cuts = Cuts(logic)
        self._adders = AdderFinder(logic, output)
        self._products: Polynomial = {(): 0}
        self._weights: dict[int, int] = {}
        self._cells: dict[tuple[Shape, int, tuple[int, ...]], _Cell] = {}
        self._windows: dict[tuple[int, int], list[tuple[list[int], list[int]]]] = {}
        self._expansions: dict[tuple[Shape, int], tuple[int, Polynomial]] = {}
        self._words_tried: list[Word] = []
        self._waiting_for: dict[int, set[int]] = {}
        # Wires to try, highest first: as a cell of the netlist, then with each of _CELL_SIZES.
        self._queues: list[list[int]] = [[] for _ in range(1 + len(_CELL_SIZES))]
        for place, (wire, sign) in enumerate(output):
            self._add_weight(wire, sign << place)

    def _is_product(self, wire: int) -> bool:
        support = self._supports[wire]
        return support is not None and len(support) <= _PRODUCT_BITS

    def _add_weight(self, wire: int, weight: int) -> None:
        weight = self._weights.pop(wire, 0) + weight & self._mask
        if weight:
            self._weights[wire] = weight
            if self._logic.passive[wire] or not self._is_product(wire):
                heapq.heappush(self._queues[0], -wire)
        for other in self._waiting_for.pop(wire, ()):
            heapq.heappush(self._queues[0], -other)

    def remove_adders(self) -> None:
        # A fast final adder comes first, since looking for compressors in one is slow.
        self._remove_cells(levels=2)
        self._remove_vector_adder(1)
        self._remove_cells(levels=3)
        while (
            self._remove_vector_adder(1)
            or self._remove_narrow_words()
            or self._remove_vector_adder(_SEEDS)
        ):
            self._remove_cells(levels=3)
        self._remove_multiples()
        if stuck := sum(self._supports[wire] is None for wire in self._weights):
            raise NoWitness(f"{stuck} of the summed wires are neither adders nor partial products")

    def _remove_narrow_words(self) -> bool:
        if self._nesting == _MAX_NESTING or all(self._supports[w] for w in self._weights):
            return False
        parts = len(self.witness.parts)
        wide = [wire for wire in self._weights if not self._is_product(wire)]
        for word in narrow_words(self._logic, self._weights, wide, self._bits):
            if word not in self._words_tried and len(self._words_tried) < parts + 2:
                self._words_tried.append(word)
                with contextlib.suppress(NoWitness):
                    self._remove_narrow_word(word)
                    return True
        return False

    def _remove_narrow_word(self, word: Word) -> None:
        """A word that drops its carries is known only modulo its width, unless its value fits."""
        modulus, search = 1 << len(word), _Search(self._logic, word, self._nesting + 1)
        search.remove_adders()
        residue: Polynomial = {}
        search.subtract_products(residue)
        value = {term: nearest_zero(-weight, modulus) for term, weight in residue.items()}
        bits = {(wire,): sign << place for place, (wire, sign) in enumerate(word) if sign}
        difference = value | {term: value.get(term, 0) - weight for term, weight in bits.items()}
        lowest = sum(min(0, weight) for term, weight in difference.items() if term)
        highest = sum(max(0, weight) for term, weight in difference.items() if term)
        # Of the constants that are congruent, take the least that can be within the bounds.
        value[()] = difference[()] = (
            (value.get((), 0) + lowest - 1) % modulus + 1 - modulus - lowest
        )
        if difference[()] + highest >= modulus:
            raise NoWitness(f"a sum below bit {len(word)} drops a carry that may matter")
        self.witness.parts.append(Part(modulus, difference, search.witness))
        for (wire,), weight in bits.items():
            self._add_weight(wire, -weight)
        self._add_products(value.items())

    def _remove_multiples(self) -> None:
        """Booth radix 8 selects from the bits of an adder, which makes three times an operand."""
        input_bits = self._logic.circuit.input_bits
        terms: Polynomial = {}
        for wire, leaves in selections(self._logic, self._weights).items():
            self._subtract(terms, [(term, -c) for term, c in self._expand(wire, leaves)])
        sums: dict[tuple[int, ...], dict[int, int]] = {}
        for term, weight in terms.items():
            if term and term[-1] >= input_bits:
                sums.setdefault(term[:-1], {})[term[-1]] = weight
            else:
                self._add_products([(term, weight)])
        for factor, weights in sums.items():
            adder = self._adders.of_inputs(weights, factor)
            if adder is None:
                raise NoWitness("the partial products select from bits that are no multiple")
            self.witness.use(self.witness.declare(adder.identity), 1, adder.wires)
            self._add_products(adder.operands.items())

    def _add_products(self, terms: Iterable[tuple[tuple[int, ...], int]]) -> None:
        for monomial, weight in terms:
            self._products[monomial] = self._products.get(monomial, 0) + weight

    def _remove_cells(self, levels: int) -> None:
        level, limit = 0, 8 * len(self._logic.circuit) + 1000
        while level < levels:
            queue = self._queues[level]
            if not queue:
                level += 1
                continue
            wire = -heapq.heappop(queue)
            if wire not in self._weights:
                continue
            if self._try_gates(wire, _CELL_SIZES[level - 1]) if level else self._try_cell(wire):
                level = 0
                if len(self.witness) > limit:
                    raise NoWitness("the same adders keep returning with new weights")
            elif level + 1 < len(self._queues):
                heapq.heappush(self._queues[level + 1], -wire)

    def _try_cell(self, wire: int) -> bool:
        logic = self._logic
        if logic.passive[wire]:
            return self._try_sum([wire], logic.fanins[wire])
        outputs = logic.cell_outputs(wire)
        if len(outputs) == 1:
            return False
        roots = [root for root in outputs if root in self._weights]
        if len(roots) == 1 and self._weights[wire] << 1 & self._mask:
            return False
        leaves = dict.fromkeys([leaf for root in roots for leaf in logic.fanins[root]])
        return self._try_sum(roots, list(leaves))

    def _try_gates(self, wire: int, size: int) -> bool:
        if (wire, size) not in self._windows:
            cuts = self._cuts.parities(wire, size)
            if size == _CELL_SIZES[0]:
                cuts = cuts or [frozenset(self._logic.fanins[wire])]
            else:
                cuts = [cut for cut in cuts if len(cut) > _CELL_SIZES[0]]
            self._windows[wire, size] = [
                (sorted(cut), sorted(self._logic.determined_by(cut))) for cut in cuts
            ]
        windows = self._windows[wire, size]
        for leaves, inside in windows:
            roots = [root for root in inside if root in self._weights]
            # A sum needs its carry, except in the top column.
            alone = len(roots) == 1 and self._weights[wire] << 1 & self._mask
            if wire in roots and not alone and self._try_sum(roots, leaves):
                del self._windows[wire, size]
                return True
        for _, inside in windows:
            for other in inside:
                self._waiting_for.setdefault(other, set()).add(wire)
        return False

    def _try_sum(self, roots: Sequence[int], leaves: Sequence[int]) -> bool:
        """Replaces the roots by the leaves, if the weighted sum of the roots is linear in them."""
        weights, common = self._weights, 0
        for root in roots:
            common |= weights[root]
        place = lowest_bit(common)
        modulus = 1 << self._bits - place
        ratios = {root: nearest_zero(weights[root] >> place, modulus) for root in roots}
        shape, wires = self._logic.shape(roots, leaves)
        key = (shape, len(leaves), tuple([ratios.get(wire, 0) for wire in wires]))
        cell = self._cells.get(key) or self._cells.setdefault(key, _as_cell(*key))
        if cell.bits is not None and place + cell.bits < self._bits:
            return False
        if cell.number is None:
            cell.number = self.witness.declare(identity(shape, cell.zero, cell.bits))
        self.witness.use(cell.number, 1 << place, wires)
        for root in roots:
            del weights[root]
        self._products[()] += cell.constant << place
        for leaf, ratio in zip(leaves, cell.operands, strict=True):
            self._add_weight(leaf, ratio << place)
        return True

    def _remove_vector_adder(self, attempts: int) -> bool:
        seeds = [wire for wire in self._weights if not self._is_product(wire)]
        chosen = heapq.nlargest(attempts, seeds, key=lambda w: (self._supports[w] is None, w))
        if seeds and attempts > 1:
            # The low end of an adder may be left over while its high operands wait.
            chosen.insert(0, min(seeds, key=lambda wire: lowest_bit(self._weights[wire])))
        for seed in chosen:
            if adder := self._adders.around(seed, self._weights, persist=attempts > 1):
                self.witness.use(self.witness.declare(adder.identity), 1, adder.wires)
                for wire in adder.outputs:
                    del self._weights[wire]
                for monomial, weight in adder.operands.items():
                    if len(monomial) == 1:
                        self._add_weight(monomial[0], weight)
                    else:
                        self._add_products([(monomial, weight)])
                return True
        return False

    def subtract_products(self, residue: Polynomial) -> None:
        """Subtracts the polynomials, over the input bits, of the wires that remain."""
        self._subtract(residue, self._products.items())
        for wire in sorted(self._weights):
            self._subtract(residue, self._expand(wire, self._supports[wire] or ()))

    def _expand(self, wire: int, leaves: Sequence[int]) -> list[tuple[tuple[int, ...], int]]:
        """Takes a wire out of the sum, and gives its weighted polynomial over the leaves."""
        weight = self._weights.pop(wire)
        if wire in leaves:
            return [((wire,), weight)]
        shape, wires = self._logic.shape([wire], leaves)
        key = shape, len(leaves)
        if key not in self._expansions:
            terms = _polynomial(truth_tables(*key)[-1], len(leaves))
            zero = {term: -c for term, c in terms.items()}
            zero[len(wires) - 1,] = 1
            self._expansions[key] = self.witness.declare(identity(shape, zero, None)), terms
        number, terms = self._expansions[key]
        self.witness.use(number, weight, wires)
        return [(tuple([leaves[i] for i in term]), c * weight) for term, c in terms.items()]

    def _subtract(self, residue: Polynomial, terms: Iterable[tuple[tuple[int, ...], int]]) -> None:
        for monomial, weight in terms:
            if rest := residue.pop(monomial, 0) - weight & self._mask:
                residue[monomial] = rest


def _as_cell(shape: Shape, leaves: int, ratios: tuple[int, ...]) -> _Cell:
    tables = [(r, t) for r, t in zip(ratios, truth_tables(shape, leaves), strict=True) if r]
    sums = [sum(ratio for ratio, table in tables if table >> row & 1) for row in range(1 << leaves)]
    operands = [sums[1 << leaf] - sums[0] for leaf in range(leaves)]
    errors = 0
    for row, total in enumerate(sums):
        errors |= total - sums[0] - sum(w for leaf, w in enumerate(operands) if row >> leaf & 1)
    zero: Polynomial = {(wire,): ratio for wire, ratio in enumerate(ratios) if ratio}
    zero[()] = -sums[0]
    zero.update({(leaf,): -weight for leaf, weight in enumerate(operands)})
    return _Cell(lowest_bit(errors) if errors else None, sums[0], operands, zero)


def _polynomial(table: int, count: int) -> Polynomial:
    """The only polynomial without powers that has this truth table."""
    weights = [table >> row & 1 for row in range(1 << count)]
    for index in range(count):
        for row in range(1 << count):
            if row >> index & 1:
                weights[row] -= weights[row ^ 1 << index]
    return {
        tuple(index for index in range(count) if row >> index & 1): weight
        for row, weight in enumerate(weights)
        if weight
    }
