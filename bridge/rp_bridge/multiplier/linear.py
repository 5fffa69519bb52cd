"""A weighted sum of wires, and the adders that can be taken out of it.

Wherever some of those wires add up to a weighted sum of the wires that feed them, they are an
adder, and give way to its operands.
"""

import heapq
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass

from rp_bridge.multiplier.adders import AdderFinder, Manner
from rp_bridge.multiplier.cuts import Cuts
from rp_bridge.multiplier.expansions import Expansions
from rp_bridge.multiplier.fitting import Guess
from rp_bridge.multiplier.logic import Shape, truth_tables
from rp_bridge.multiplier.polynomial import Polynomial, lowest_bit, minus
from rp_bridge.multiplier.witness import Witness, identity
from rp_bridge.multiplier.workspace import Workspace

_CELL_SIZES = (3, 7)
"""How many operands to look for among gates: full adders first, and then compressors."""

_FEW_GATES = 120


@dataclass
class _Cell:
    """A subcircuit whose outputs, suitably weighted, add up its operands modulo 2^bits."""

    bits: int | None
    constant: int
    operands: list[int]
    zero: Polynomial
    number: int | None = None


class LinearSum:
    """The weights count modulo 2^bits. The witness leads from the first sum to this one."""

    def __init__(self, space: Workspace, weights: Mapping[int, int], bits: int) -> None:
        self.bits = bits
        self.input_bits = space.logic.circuit.input_bits
        self.weights: dict[int, int] = {}
        # Products of wires, which are left to substitution.
        self.tangles: Polynomial = {}
        self.witness = Witness()
        self.expansions = Expansions(space, self.witness)
        self._space = space
        self._logic = space.logic
        self._supports = space.logic.supports
        self._mask = (1 << bits) - 1
        self._cuts = Cuts(space.logic, space.given_samples)
        self._adders = AdderFinder(space, bits)
        # The part of the sum that is over the inputs already.
        self._products: Polynomial = {(): 0}
        self._cells: dict[tuple[Shape, int, tuple[int, ...]], _Cell] = {}
        self._cells_removed = 0
        self._adders_left = 100 + len(space.logic.circuit) // 10
        self._windows: dict[tuple[int, int], list[tuple[list[int], list[int]]]] = {}
        self._waiting_for: dict[int, set[int]] = {}
        # Wires to try, highest first: as a cell of the netlist, then with each of _CELL_SIZES.
        self._queues: list[list[int]] = [[] for _ in range(1 + len(_CELL_SIZES))]
        for wire, weight in weights.items():
            self._add_weight(wire, weight)

    def add(self, terms: Polynomial, times: int) -> None:
        for monomial, weight in terms.items():
            if len(monomial) == 1:
                self._add_weight(monomial[0], weight * times)
            else:
                known = (
                    self.tangles if max(monomial, default=0) >= self.input_bits else self._products
                )
                known[monomial] = known.get(monomial, 0) + weight * times

    def is_over_few_inputs(self) -> bool:
        """Whether a truth table gives each wire's polynomial."""
        return not self.tangles and all(self._supports[w] is not None for w in self.weights)

    def unexplained(self) -> list[int]:
        """The wires that are no partial products."""
        if all(self._supports[wire] is not None for wire in self.weights):
            return []
        selection = self._space.operands.selection
        return [w for w in self.weights if not self._logic.is_product(w) and not selection(w)]

    def hides_adders(self) -> bool:
        """Otherwise so few gates lie under each wire that substitution is the quickest way on."""
        cone = self._logic.cone
        return any(len(cone([wire])) > _FEW_GATES for wire in sorted(self.unexplained())[::-1])

    def _add_weight(self, wire: int, weight: int) -> None:
        if wire in self.weights:
            weight += self.weights.pop(wire)
        weight &= self._mask
        if weight:
            self.weights[wire] = weight
            if self._logic.passive[wire] or not self._logic.is_product(wire):
                heapq.heappush(self._queues[0], -wire)
        if wire in self._waiting_for:
            for other in self._waiting_for.pop(wire):
                heapq.heappush(self._queues[0], -other)

    def remove_plain_adders(self) -> None:
        # A fast adder comes first, since looking for compressors in one is slow.
        self._remove_cells(levels=2)
        self._remove_vector_adder([w for w in self.weights if not self._logic.is_product(w)])
        self._remove_cells(levels=3)
        while self.hides_adders() and self._remove_vector_adder(self.unexplained()):
            self._remove_cells(levels=3)

    def remove_hidden_adder(self, manner: Manner) -> bool:
        return self._remove_vector_adder(self.unexplained(), manner)

    def remove_all_if_small(self) -> None:
        if self.unexplained() and not self.tangles:
            self._replace(self._adders.over_inputs(self.weights))

    def _remove_cells(self, levels: int) -> None:
        # Beyond the limit, the same adders keep returning with new weights.
        level, limit = 0, 8 * len(self._logic.circuit) + 1000
        while level < levels and self._cells_removed < limit:
            queue = self._queues[level]
            if not queue:
                level += 1
                continue
            wire = -heapq.heappop(queue)
            if wire not in self.weights:
                continue
            if self._try_gates(wire, _CELL_SIZES[level - 1]) if level else self._try_cell(wire):
                level = 0
                self._cells_removed += 1
            elif level + 1 < len(self._queues):
                heapq.heappush(self._queues[level + 1], -wire)

    def _try_cell(self, wire: int) -> bool:
        logic = self._logic
        if logic.passive[wire]:
            return self._try_sum([wire], logic.fanins[wire])
        outputs = logic.cell_outputs(wire)
        if len(outputs) == 1:
            return False
        roots = [root for root in outputs if root in self.weights]
        if len(roots) == 1 and self.weights[wire] << 1 & self._mask:
            return False
        leaves = logic.fanins[wire]
        for root in roots:
            if logic.fanins[root] is not leaves:
                leaves = tuple(dict.fromkeys([leaf for r in roots for leaf in logic.fanins[r]]))
                break
        return self._try_sum(roots, leaves)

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
        shape, wires = self._logic.cell_shape(roots, leaves)
        ratios = [0] * len(wires)
        for root in roots:
            ratio = weights[root] >> place
            ratios[wires.index(root)] = ratio - modulus if 2 * ratio > modulus else ratio
        key = (shape, len(leaves), tuple(ratios))
        cell = self._cells.get(key) or self._cells.setdefault(key, _as_cell(*key))
        if cell.bits is not None and place + cell.bits < self.bits:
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

    def _remove_vector_adder(self, seeds: Sequence[int], manner: Manner = Manner.QUICK) -> bool:
        self._adders_left -= 1
        if self._adders_left < 0:
            return False
        together = 0 < len(seeds) < 2 * self.bits and not self.tangles
        return self._replace(self._adders.among(seeds, self.weights, manner, together))

    def _replace(self, found: tuple[Polynomial, Guess] | None) -> bool:
        if found:
            outputs, guess = found
            self.witness.use(self.witness.declare(guess.identity), 1, guess.wires)
            self.add(minus(guess.value, outputs), 1)
        return bool(found)

    def subtract_products(self, residue: Polynomial) -> None:
        """Subtracts the polynomials, over the input bits, of the wires that remain."""
        self._subtract(residue, self._products.items())
        for wire in sorted(self.weights):
            self._subtract(residue, self._expand(wire, self._supports[wire] or ()))

    def _expand(self, wire: int, leaves: Sequence[int]) -> list[tuple[tuple[int, ...], int]]:
        """Takes a wire out of the sum, and gives its weighted polynomial over the leaves."""
        weight = self.weights.pop(wire)
        if wire in leaves:
            return [((wire,), weight)]
        shape, wires = self._logic.cell_shape([wire], leaves)
        expansion = self.expansions.of(shape, len(leaves))
        self.expansions.post(expansion, weight, wires)
        terms = expansion.terms.items()
        return [(tuple([leaves[i] for i in term]), c * weight) for term, c in terms]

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
