"""Writes a polynomial as a weighted sum of the partial products that a design seems to add.

Those are among the functions of few inputs that its other logic reads. Synthesis removes some, but
a row has one function at every place, so its gaps can be filled. Elimination finds the weights.
"""

import heapq
from collections import Counter
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from functools import cache, partial, reduce
from typing import NamedTuple

from rp_bridge.hardware import budgets
from rp_bridge.hardware.design.gates import Gate
from rp_bridge.hardware.network.network import Network
from rp_bridge.hardware.network.polynomial import (
    Polynomial,
    lowest_bit,
    nearest_zero,
    polynomial_of_table,
    reduced,
    renumbered,
    signed_digits,
)
from rp_bridge.hardware.network.subcircuit import between
from rp_bridge.hardware.passes.algebra.operands import operand_of_each_input
from rp_bridge.hardware.passes.rebuilding.lookalikes import Lookalikes
from rp_bridge.hardware.search import Search

_of_table = cache(polynomial_of_table)


class Product(NamedTuple):
    """A function of input bits, as its polynomial. It is 0 if they all are."""

    terms: tuple[tuple[tuple[int, ...], int], ...]

    @classmethod
    def of(cls, terms: Polynomial) -> "Product":
        sign = -1 if terms.get(()) else 1
        return cls(tuple(sorted((m, sign * c) for m, c in terms.items() if m and c)))

    @property
    def inputs(self) -> list[int]:
        return sorted({bit for monomial, _ in self.terms for bit in monomial})

    @property
    def gate(self) -> Gate:
        """Of those inputs. It is the polynomial modulo 2."""

        def joined(operator: str, gates: Sequence[Gate]) -> Gate:
            return reduce(lambda x, y: (operator, x, y), gates)

        pin = self.inputs.index
        return joined("xor", [joined("and", list(map(pin, m))) for m, c in self.terms if c % 2])


def weighted_products(
    design: Lookalikes, terms: Polynomial, operands: list[list[int]], search: Search
) -> dict[Product, int]:
    """They add up to the terms, but for the constant, modulo the width of the design's word."""
    network, width = design.network, len(design.word)
    terms = reduced({monomial: c for monomial, c in terms.items() if monomial}, width)
    wires = _addends(network, operands, search)
    addends = {product: design.column_of(wire) for wire, product in wires.items()}
    cost = partial(_cost, addends, width)
    solutions = []
    for likely in _layouts(addends, operands):
        basis = _Basis(width, search)
        basis.extend(Product.of({(bit,): 1}) for bit in range(network.input_bits))
        relations = list(map(basis.relation, basis.extend(likely)))
        solutions.append(_sparser(basis.weights(terms), relations, addends, width))
        basis.extend(sorted(addends, key=lambda product: (len(product.inputs), len(product.terms))))
        solutions.append(_sparser(basis.weights(terms), relations, addends, width))
    rows = {product for weights in solutions for product in weights if product.inputs[1:]}
    return min(
        solutions, key=lambda weights: sum(cost(p, weights.get(p, 0)) for p in rows | {*weights})
    )


def _cost(
    addends: Mapping[Product, int | None], width: int, product: Product, weight: int
) -> float:
    """How many bits the adders get for it, and more if the design seems to add it otherwise."""
    size = abs(nearest_zero(weight, 1 << width))
    digits = (3 * size ^ size).bit_count()  # As many as `signed_digits` gives.
    if not product.inputs[1:]:
        return digits
    if product not in addends:
        return digits + budgets.ABSENT_PRODUCT * bool(size)
    return digits + budgets.MISPLACED_PRODUCT * (addends[product] not in (None, lowest_bit(size)))


def _addends(network: Network, operands: list[list[int]], search: Search) -> dict[int, Product]:
    """The last functions of few inputs that are linear in one operand. A sum of two is not."""
    found: dict[int, Product] = {}
    sets = list(map(set, operands)) if len(operands) > 1 else []
    for wire in filter(network.is_product, network.driven):
        if not network.is_trivial[wire]:
            search.tick()
            support = network.supports[wire] or ()
            subcircuit, wires = between(network, [wire], support)
            table = subcircuit.truth_tables(len(support))[wires.index(wire)]
            product = Product.of(renumbered(_of_table(table, len(support)), support))
            if any(_is_linear(product, bits) for bits in sets):
                found[wire] = product
    return {w: p for w, p in found.items() if not all(r in found for r in network.readers(w))}


def _is_linear(product: Product, bits: set[int]) -> bool:
    return all(len(bits.intersection(monomial)) < 2 for monomial, _ in product.terms)


def operand_bits(network: Network, terms: Polynomial) -> list[list[int]]:
    """The bits of each, least significant first."""
    operand_of, places = operand_of_each_input(network.input_bits, terms), dict[int, int]()
    for monomial, weight in terms.items():
        for bit in monomial if len(monomial) > 1 else ():
            places[bit] = min(places.get(bit, lowest_bit(weight)), lowest_bit(weight))
    operands: dict[int, list[int]] = {}
    for bit in sorted(places, key=places.__getitem__):
        operands.setdefault(operand_of[bit], []).append(bit)
    return list(operands.values())


def _layouts(addends: Collection[Product], operands: list[list[int]]) -> Iterator[list[Product]]:
    """The likely products, likeliest first: if each row is a case apart, and if all are alike."""
    choices = [(_patterns(addends, bits), bits) for bits in operands]
    # The multiplicand is the operand whose rows have the most addends.
    patterns, bits = max(choices, key=lambda choice: choice[0].total(), default=(Counter(), []))
    rows = [pattern for pattern, _ in patterns.most_common()]

    def filled(rows: Iterable[Product]) -> list[Product]:
        members = (product for row in rows for product in _along(row, bits, -1))
        return sorted(members, key=lambda product: product not in addends)

    yield filled(rows)
    grids = Counter[tuple[Product, ...]]()
    for row in rows:
        grids[tuple(_grid(row, operands))] += patterns[row]
    for grid, _ in grids.most_common(1):
        yield [*filled(grid), *filled(rows)]


def _grid(row: Product, operands: list[list[int]]) -> Iterator[Product]:
    """The row for each digit of the multiplier. Booth's digits overlap by one bit."""
    controls = [bit for bit in row.inputs if bit >= 0]
    for bits in (bits for bits in operands if set(bits).issuperset(controls)):
        places = sorted(map(bits.index, controls))
        numbers = {bit: bit for bit in row.inputs}
        numbers |= {
            bit: ~(budgets.ROW_NEIGHBOURS + bits.index(bit) - places[0]) for bit in controls
        }
        pattern = Product.of(renumbered(dict(row.terms), numbers))
        stride = max(1, places[-1] - places[0])
        yield from _along(pattern, bits, ~budgets.ROW_NEIGHBOURS, stride, places[0])


def _patterns(addends: Iterable[Product], bits: Sequence[int]) -> Counter[Product]:
    """A row is one function of some controls, and of neighbouring bits of the multiplicand.

    In its pattern, those are -1, -2 and so on.
    """
    places, counts = {bit: place for place, bit in enumerate(bits)}, Counter[Product]()
    for product in addends:
        inputs = product.inputs
        data = {bit: places[bit] for bit in inputs if bit in places}
        if 0 < len(data) < len(inputs) and _is_linear(product, set(data)):
            low = min(data.values())
            numbers = {bit: ~(data[bit] - low) if bit in data else bit for bit in inputs}
            if min(numbers.values()) >= -budgets.ROW_NEIGHBOURS:
                counts[Product.of(renumbered(dict(product.terms), numbers))] += 1
    fewest = max(budgets.SHORTEST_ROW, len(bits) // budgets.ROW_SHARE)
    return Counter({pattern: count for pattern, count in counts.items() if count >= fewest})


def _along(
    pattern: Product, bits: Sequence[int], first: int, stride: int = 1, offset: int = 0
) -> Iterator[Product]:
    """With neighbouring bits for `first`, `first - 1` and so on, at each place of an operand.

    That has zeros below it, and zeros or its sign above.
    """
    inputs = pattern.inputs
    reach = first - min(inputs, default=0) + 1
    for above in (bits[-1], None):
        padded = [*[None] * reach, *bits, *[above] * max(reach, 1)]
        for start in range(1, len(bits) + max(reach, 0) + 1):
            if (start - reach - offset) % stride == 0:
                own = {bit: padded[start + first - bit] if bit <= first else bit for bit in inputs}
                numbers = {bit: new for bit, new in own.items() if new is not None}
                kept = {m: c for m, c in pattern.terms if all(bit in numbers for bit in m)}
                yield Product.of(renumbered(kept, numbers))


class _Basis:
    """Gaussian elimination modulo 2^width, so a pivot is odd."""

    def __init__(self, width: int, search: Search) -> None:
        self._modulus, self._search = 1 << width, search
        self._seen: set[Product] = set()
        self._pivots: dict[tuple[int, ...], int] = {}
        # Each has its pivot, a polynomial, and the weights of the products that add up to that.
        self._rows: list[tuple[tuple[int, ...], Polynomial, dict[Product, int]]] = []

    def extend(self, products: Iterable[Product]) -> list[Product]:
        """Gives those that the earlier ones add up to."""
        dependent = []
        for product in products:
            if product in self._seen or not product.terms:
                continue
            self._search.tick()
            self._seen.add(product)
            rest, weights = self._reduce(dict(product.terms))
            if odd := [monomial for monomial, c in rest.items() if c & 1]:
                pivot = max(odd, key=lambda monomial: (len(monomial), monomial))
                self._pivots[pivot] = len(self._rows)
                self._rows.append((pivot, rest, {p: -w for p, w in weights.items()} | {product: 1}))
            elif not rest:
                dependent.append(product)
        return dependent

    def _reduce(self, terms: Polynomial) -> tuple[Polynomial, dict[Product, int]]:
        rest, weights, modulus = dict(terms), dict[Product, int](), self._modulus
        queue = sorted(self._pivots[monomial] for monomial in rest if monomial in self._pivots)
        while queue:
            pivot, row, sources = self._rows[heapq.heappop(queue)]
            if times := rest.get(pivot, 0) * pow(row[pivot], -1, modulus) % modulus:
                for monomial, c in row.items():
                    if not rest.get(monomial) and monomial in self._pivots:
                        heapq.heappush(queue, self._pivots[monomial])
                    rest[monomial] = (rest.get(monomial, 0) - times * c) % modulus
                for product, weight in sources.items():
                    weights[product] = (weights.get(product, 0) + times * weight) % modulus
        return {m: c for m, c in rest.items() if c}, {p: w for p, w in weights.items() if w}

    def weights(self, terms: Polynomial) -> dict[Product, int]:
        """A term that is left over is a product by itself."""
        rest, weights = self._reduce(terms)
        for monomial, weight in rest.items():
            product = Product.of({monomial: 1})
            weights[product] = weights.get(product, 0) + weight
        return weights

    def relation(self, dependent: Product) -> dict[Product, int]:
        """Weights that add up to zero."""
        return self.weights(dict(dependent.terms)) | {dependent: -1}


def _sparser(
    weights: dict[Product, int],
    relations: Iterable[dict[Product, int]],
    addends: Mapping[Product, int | None],
    width: int,
) -> dict[Product, int]:
    """Booth radix 2 has a row too many to be independent, and so has a sign that is doubled."""
    cost = partial(_cost, addends, width)
    for relation in relations:
        # The weights of single bits come right only with the last of these steps.
        rows = [(p, weights.get(p, 0), c) for p, c in relation.items() if p.inputs[1:]]
        places = {n for _, w, _ in rows for n, _ in signed_digits(nearest_zero(w, 1 << width))}
        places.update(place for p, _, _ in rows if (place := addends.get(p)) is not None)
        multiples = [0, *(sign << place for place in sorted(places) for sign in (1, -1))]
        times = min(multiples, key=lambda m: sum(cost(p, w + m * c) for p, w, c in rows))
        weights.update({p: weights.get(p, 0) + times * c for p, c in relation.items()})
    return {product: weight for product, weight in weights.items() if weight % (1 << width)}
