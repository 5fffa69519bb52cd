"""A signed product that the design computes from magnitudes, and then negates under a condition."""

from collections.abc import Iterator, Sequence
from itertools import chain
from typing import NamedTuple

from rp_bridge.hardware.network.network import Network
from rp_bridge.hardware.network.polynomial import Polynomial, minus, times
from rp_bridge.hardware.network.simulation import Simulation
from rp_bridge.hardware.network.words import SignedWord, word_polynomial
from rp_bridge.hardware.passes.bdd.fitting import guess_that
from rp_bridge.hardware.proof.algebraic import AlgebraicProof, Lemma


class Factor(NamedTuple):
    word: SignedWord
    is_replaced: bool
    """By its magnitude."""


def factors_by_magnitude(
    terms: Polynomial, operands: Sequence[Sequence[int]], samples: Simulation
) -> list[Factor]:
    """Empty unless the terms are a product, and the design has most bits of a magnitude."""
    if len(operands) != 2:
        return []
    words = [
        SignedWord(bits, terms.get(tuple(sorted((bits[-1], other[0]))), 0) < 0)
        for bits, other in (operands, operands[::-1])
    ]
    if any(minus(terms, times(*map(_value, words))).values()):
        return []
    seen = set(map(samples.either_way, samples.values))

    def is_replaced(word: SignedWord) -> bool:
        bits = map(samples.either_way, _magnitude([samples.values[bit] for bit in word.bits]))
        return word.is_signed and 2 * sum(map(seen.__contains__, bits)) > len(word.bits) + 1

    factors = [Factor(word, is_replaced(word)) for word in words]
    return factors if any(factor.is_replaced for factor in factors) else []


def _value(word: SignedWord) -> Polynomial:
    top = len(word.bits) - 1
    return {(x,): (-1 if word.is_signed and n == top else 1) << n for n, x in enumerate(word.bits)}


def _magnitude(bits: Sequence[int]) -> Iterator[int]:
    """Of simulated values. Negation inverts the bits above the lowest 1."""
    below = 0
    for bit in bits:
        yield bit ^ bits[-1] & below
        below |= bit


class SignedTwin:
    """The cells before and after a twin of the product of magnitudes, with the proof of all."""

    def __init__(self, network: Network, factors: Sequence[Factor], width: int) -> None:
        self._network, self._width = network, width
        self._signs = [word.bits[-1] for word, is_replaced in factors if is_replaced]
        self.proof = AlgebraicProof()
        self.words = [
            SignedWord(self._negated(word.bits, word.bits[-1:]), False) if is_replaced else word
            for word, is_replaced in factors
        ]
        """What is multiplied."""
        # For x = s m and y = t n: x y - s m t n = (x - s m) y + s m (y - t n).
        multiplier = _value(factors[1].word)
        for (word, is_replaced), own in zip(factors, self.words, strict=True):
            restored = times(_sign(word.bits[-1:] if is_replaced else []), _value(own))
            if is_replaced:
                self._lemma(multiplier, restored, _value(word), word.bits)
            multiplier = restored

    @property
    def terms(self) -> Polynomial:
        return times(*map(_value, self.words))

    def result(self, product: Sequence[int], proof: AlgebraicProof) -> list[int]:
        """From a word that the proof shows to be `terms`."""
        network, sign = self._network, _sign(self._signs)
        size = word_polynomial(network, product)
        self.proof.lemmas.append(Lemma(sign, 1 << self._width, minus(self.terms, size), proof))
        word = self._negated(product, self._signs)
        sources = (network.fanins[x] if network.is_trivial[x] else [x] for x in product)
        leaves = [*chain.from_iterable(sources), *self._signs]
        self._lemma({(): 1}, word_polynomial(network, word), times(sign, size), leaves)
        return word

    def _negated(self, bits: Sequence[int], signs: Sequence[int]) -> list[int]:
        """If an odd number of the signs are 1."""
        add, word, below = self._network.add, [bits[0]], bits[0]
        condition = add("xor", *signs) if signs[1:] else signs[0]
        for bit in bits[1:]:
            word.append(add("xor", bit, add("and", condition, below)))
            below = add("or", below, bit)
        return word

    def _lemma(
        self, multiplier: Polynomial, outputs: Polynomial, value: Polynomial, leaves: Sequence[int]
    ) -> None:
        guess = guess_that(self._network, outputs, value, list(dict.fromkeys(leaves)), self._width)
        proof = AlgebraicProof()
        proof.use(proof.declare(guess.identity), 1, guess.wires)
        self.proof.lemmas.append(Lemma(multiplier, 1 << self._width, minus(value, outputs), proof))


def _sign(bits: Sequence[int]) -> Polynomial:
    """-1 if an odd number of them are 1, and else 1."""
    sign: Polynomial = {(): 1}
    for bit in bits:
        sign = times(sign, {(): 1, (bit,): -2})
    return sign
