"""A weighted sum of wires, and the adders that can be taken out of it.

Wherever some of those wires add up to a weighted sum of the wires that feed them, they are an
adder, and give way to its operands.
"""

import heapq
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass

from rp_bridge.hardware import budgets
from rp_bridge.hardware.network.polynomial import Polynomial, lowest_bit, minus
from rp_bridge.hardware.network.subcircuit import Subcircuit, cell_between
from rp_bridge.hardware.passes.algebra.adders import AdderFinder, Guessing
from rp_bridge.hardware.passes.algebra.cuts import Cuts
from rp_bridge.hardware.passes.algebra.expansions import Expansions
from rp_bridge.hardware.passes.algebra.workspace import Workspace
from rp_bridge.hardware.passes.bdd.fitting import Guess
from rp_bridge.hardware.proof.algebraic import AlgebraicProof, identity


@dataclass
class _Cell:
    """A subcircuit whose outputs, suitably weighted, add up its operands modulo 2^bits."""

    bits: int | None
    constant: int
    operands: list[int]
    zero: Polynomial
    number: int | None = None


class LinearSum:
    """The weights count modulo 2^bits. The proof leads from the first sum to this one."""

    def __init__(self, space: Workspace, weights: Mapping[int, int], bits: int) -> None:
        self.bits = bits
        self.input_bits = space.network.input_bits
        self.weights: dict[int, int] = {}
        # Products of wires, which are left to substitution.
        self.nonlinear: Polynomial = {}
        self.proof = AlgebraicProof()
        self.expansions = Expansions(self.proof)
        self._space = space
        self._network = space.network
        self._supports = space.network.supports
        self._mask = (1 << bits) - 1
        self._cuts = Cuts(space.network, space.given_samples)
        self._adders = AdderFinder(space, bits)
        # The part of the sum that is over the inputs already.
        self._products: Polynomial = {(): 0}
        self._cells: dict[tuple[Subcircuit, int, tuple[int, ...]], _Cell] = {}
        self._cells_left = space.limit(budgets.ADDER_CELLS)
        self._adders_left = space.limit(budgets.VECTOR_ADDERS)
        self._windows: dict[tuple[int, int], list[tuple[list[int], list[int]]]] = {}
        self._waiting_for: dict[int, set[int]] = {}
        # Wires to try, highest first: as a cell of the netlist, then among gates of each size.
        self._queues: list[list[int]] = [[] for _ in range(1 + len(budgets.CELL_SIZES))]
        for wire, weight in weights.items():
            self._add_weight(wire, weight)

    def add(self, terms: Polynomial, times: int) -> None:
        for monomial, weight in terms.items():
            if len(monomial) == 1:
                self._add_weight(monomial[0], weight * times)
            else:
                is_product = max(monomial, default=-1) < self.input_bits
                known = self._products if is_product else self.nonlinear
                known[monomial] = known.get(monomial, 0) + weight * times

    def is_over_few_inputs(self) -> bool:
        """Whether a truth table gives each wire's polynomial."""
        return not self.nonlinear and all(self._supports[w] is not None for w in self.weights)

    def unexplained(self) -> list[int]:
        """The wires that are no partial products."""
        if all(self._supports[wire] is not None for wire in self.weights):
            return []
        selection = self._space.operands.selection
        return [w for w in self.weights if not self._network.is_product(w) and not selection(w)]

    def hides_adders(self) -> bool:
        """Otherwise so few gates lie under each wire that substitution is the quickest way on."""
        cone, highest_first = self._network.cone, sorted(self.unexplained(), reverse=True)
        return any(len(cone([wire])) > budgets.SHALLOW_GATES for wire in highest_first)

    def _add_weight(self, wire: int, weight: int) -> None:
        if wire in self.weights:
            weight += self.weights.pop(wire)
        weight &= self._mask
        if weight:
            self.weights[wire] = weight
            if self._network.is_trivial[wire] or not self._network.is_product(wire):
                heapq.heappush(self._queues[0], -wire)
        if wire in self._waiting_for:
            for other in self._waiting_for.pop(wire):
                heapq.heappush(self._queues[0], -other)

    def remove_plain_adders(self) -> None:
        # A fast adder comes first, since looking for compressors in one is slow.
        self._remove_cells(levels=2)
        self._remove_vector_adder([w for w in self.weights if not self._network.is_product(w)])
        self._remove_cells(levels=3)
        while self.hides_adders() and self._remove_vector_adder(self.unexplained()):
            self._remove_cells(levels=3)

    def remove_hidden_adder(self, guessing: Guessing) -> bool:
        return self._remove_vector_adder(self.unexplained(), guessing)

    def remove_all_if_small(self) -> None:
        if self.unexplained() and not self.nonlinear:
            with self._space.search.running("small sums", "sums"):
                self._replace(self._adders.over_inputs(self.weights))

    def _remove_cells(self, levels: int) -> None:
        with self._space.search.running("adder cells", "cells"):
            self._drain_queues(levels)

    def _drain_queues(self, levels: int) -> None:
        level, sizes, tick = 0, budgets.CELL_SIZES, self._space.search.tick
        while level < levels and self._cells_left > 0:
            queue = self._queues[level]
            if not queue:
                level += 1
                continue
            wire = -heapq.heappop(queue)
            if wire not in self.weights:
                continue
            if self._try_gates(wire, sizes[level - 1]) if level else self._try_cell(wire):
                level = 0
                self._cells_left -= 1
                tick(1)
            elif level + 1 < len(self._queues):
                tick()
                heapq.heappush(self._queues[level + 1], -wire)

    def _try_cell(self, wire: int) -> bool:
        network = self._network
        if network.is_trivial[wire]:
            return self._try_sum([wire], network.fanins[wire])
        outputs = network.cell_outputs(wire)
        if len(outputs) == 1:
            return False
        roots = [root for root in outputs if root in self.weights]
        if len(roots) == 1 and self.weights[wire] << 1 & self._mask:
            return False
        leaves = network.fanins[wire]
        for root in roots:
            if network.fanins[root] is not leaves:
                leaves = tuple(dict.fromkeys([leaf for r in roots for leaf in network.fanins[r]]))
                break
        return self._try_sum(roots, leaves)

    def _try_gates(self, wire: int, size: int) -> bool:
        if (wire, size) not in self._windows:
            cuts = self._cuts.parities(wire, size)
            if size == budgets.CELL_SIZES[0]:
                cuts = cuts or [frozenset(self._network.fanins[wire])]
            else:
                cuts = [cut for cut in cuts if len(cut) > budgets.CELL_SIZES[0]]
            self._windows[wire, size] = [
                (sorted(cut), sorted(self._network.determined_by(cut))) for cut in cuts
            ]
        windows = self._windows[wire, size]
        for leaves, inside in windows:
            roots = [root for root in inside if root in self.weights]
            # A sum needs its carry, except in the top column.
            alone = len(roots) == 1 and self.weights[wire] << 1 & self._mask
            if wire in roots and not alone and self._try_sum(roots, leaves):
                del self._windows[wire, size]
                return True
        for _, inside in windows:
            for other in inside:
                self._waiting_for.setdefault(other, set()).add(wire)
        return False

    def _try_sum(self, roots: Sequence[int], leaves: Sequence[int]) -> bool:
        """Replaces the roots by the leaves, if the weighted sum of the roots is linear in them."""
        weights, common = self.weights, 0
        for root in roots:
            common |= weights[root]
        place = lowest_bit(common)
        modulus = 1 << self.bits - place
        subcircuit, wires = cell_between(self._network, roots, leaves)
        ratios = [0] * len(wires)
        for root in roots:
            ratio = weights[root] >> place
            ratios[wires.index(root)] = ratio - modulus if 2 * ratio > modulus else ratio
        key = (subcircuit, len(leaves), tuple(ratios))
        cell = self._cells.get(key) or self._cells.setdefault(key, _as_cell(*key))
        if cell.bits is not None and place + cell.bits < self.bits:
            return False
        if cell.number is None:
            cell.number = self.proof.declare(identity(subcircuit, cell.zero, cell.bits))
        self.proof.use(cell.number, 1 << place, wires)
        for root in roots:
            del weights[root]
        self._products[()] += cell.constant << place
        for leaf, ratio in zip(leaves, cell.operands, strict=True):
            self._add_weight(leaf, ratio << place)
        return True

    def _remove_vector_adder(
        self, seeds: Sequence[int], guessing: Guessing = Guessing.QUICK
    ) -> bool:
        self._adders_left -= 1
        if self._adders_left < 0:
            return False
        together = 0 < len(seeds) < 2 * self.bits and not self.nonlinear
        with self._space.search.running("vector adders", "adders"):
            return self._replace(self._adders.among(seeds, self.weights, guessing, together))

    def _replace(self, found: tuple[Polynomial, Guess] | None) -> bool:
        if found:
            outputs, guess = found
            self.proof.use(self.proof.declare(guess.identity), 1, guess.wires)
            self.add(minus(guess.value, outputs), 1)
            self._space.search.tick(1)
        return bool(found)

    def subtract_products(self, residue: Polynomial) -> None:
        """Subtracts the polynomials, over the input bits, of the wires that remain."""
        self._subtract(residue, self._products.items())
        with self._space.search.running("partial products", "wires"):
            for wire in sorted(self.weights):
                self._subtract(residue, self._expand(wire, self._supports[wire] or ()))
                self._space.search.tick(1)

    def _expand(self, wire: int, leaves: Sequence[int]) -> list[tuple[tuple[int, ...], int]]:
        """Takes a wire out of the sum, and gives its weighted polynomial over the leaves."""
        weight = self.weights.pop(wire)
        if wire in leaves:
            return [((wire,), weight)]
        subcircuit, wires = cell_between(self._network, [wire], leaves)
        expansion = self.expansions.of(subcircuit, len(leaves))
        self.expansions.post(expansion, weight, wires)
        terms = expansion.terms.items()
        return [(tuple([leaves[i] for i in term]), c * weight) for term, c in terms]

    def _subtract(self, residue: Polynomial, terms: Iterable[tuple[tuple[int, ...], int]]) -> None:
        for monomial, weight in terms:
            if rest := residue.pop(monomial, 0) - weight & self._mask:
                residue[monomial] = rest


def _as_cell(subcircuit: Subcircuit, leaves: int, ratios: tuple[int, ...]) -> _Cell:
    tables = [(r, t) for r, t in zip(ratios, subcircuit.truth_tables(leaves), strict=True) if r]
    sums = [sum(ratio for ratio, table in tables if table >> row & 1) for row in range(1 << leaves)]
    operands = [sums[1 << leaf] - sums[0] for leaf in range(leaves)]
    errors = 0
    for row, total in enumerate(sums):
        errors |= total - sums[0] - sum(w for leaf, w in enumerate(operands) if row >> leaf & 1)
    zero: Polynomial = {(wire,): ratio for wire, ratio in enumerate(ratios) if ratio}
    zero[()] = -sums[0]
    zero.update({(leaf,): -weight for leaf, weight in enumerate(operands)})
    return _Cell(lowest_bit(errors) if errors else None, sums[0], operands, zero)
