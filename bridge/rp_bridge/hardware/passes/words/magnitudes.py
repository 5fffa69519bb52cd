"""Bounds a product by its operands, for a solver to which the product is a cut point.

A design may tell from the operands alone whether the product overflows. Each bound says that a
product of two natural numbers is not negative, as McCormick's envelopes do: (max - x) * y >= 0
gives x * y <= max * y.
"""

import itertools
from collections.abc import Iterator

from rp_bridge.hardware.network.obligation import Obligation, WordEquation
from rp_bridge.hardware.network.polynomial import Polynomial, minus, plus, scaled, times
from rp_bridge.hardware.network.words import SignedWord, word_polynomial
from rp_bridge.hardware.passes.words.equalities import ProvedWord
from rp_bridge.hardware.passes.words.substitution import BuiltSums
from rp_bridge.hardware.search import Search
from rp_bridge.hardware.steps import Clauses

_Natural = tuple[list[int], int]
"""A word of literals, plus 0 or 1."""


def magnitude_bounds(
    obligation: Obligation[WordEquation], product: ProvedWord, search: Search
) -> Iterator[tuple[Clauses, list[int]]]:
    """Each with the wires that should be cut points."""
    network, sums = obligation.network, BuiltSums(obligation, search)
    if not product.factors or not (known := sums.adopt(product.word, product.terms, product.proof)):
        return
    word = word_polynomial(network, known.word, known.is_signed)
    width = len(known.word) + sum(len(factor.bits) for factor in product.factors)

    def value(natural: _Natural, with_inverters: bool) -> Polynomial:
        bits = list(map(network.wire_for, natural[0])) if with_inverters else natural[0]
        return plus(word_polynomial(network, bits), {(): natural[1]})

    x, y = product.factors
    pairs = [(x, y), (y, x)] if x.is_signed or y.is_signed else [(x, y)]
    naturals = [each for x, y in pairs for each in itertools.product(_sizes(x), _margins(y))]
    # With both top bits set, as in normalised significands, one of the product's top two is.
    naturals += [] if pairs[1:] else [((list(x.bits[:-1]), 0), (list(y.bits[:-1]), 0))]
    for pair in naturals:
        terms, positive = (times(*(value(each, flag) for each in pair)) for flag in (False, True))
        # The design's word stands for nearly all of those terms.
        options = (minus(terms, scaled(sign, minus(product.terms, word))) for sign in (1, -1))
        slack = min(({m: w for m, w in each.items() if w} for each in options), key=len)
        built = [sums.build(each, width) for each in (slack, positive)]
        count = max(len(each.word) for each in built) + 1
        if equal := sums.equal(*(each.bits(count, network.zero) for each in built)):
            yield equal, built[1].word


def _sizes(x: SignedWord) -> list[_Natural]:
    """Of a signed word: its value if that is not negative, and its magnitude if it is."""
    low = list(x.bits[:-1] if x.is_signed else x.bits)
    return [(low, 0), ([~bit for bit in low], int(x.is_signed))]


def _margins(y: SignedWord) -> list[_Natural]:
    """How far it is from its least value, and from its greatest."""
    above = [*y.bits[:-1], ~y.bits[-1] if y.is_signed else y.bits[-1]]
    return [(above, 0), ([~bit for bit in above], 0)]
