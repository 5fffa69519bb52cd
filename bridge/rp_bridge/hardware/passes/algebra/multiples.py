"""Replaces a word that is computed from one operand, such as 3a, by what it is.

The remainder multiplies such a word by many things. One lemma serves them all.
"""

import math
from dataclasses import dataclass

from rp_bridge.hardware.network.polynomial import Polynomial, lowest_bit, minus, nearest_zero
from rp_bridge.hardware.passes.algebra.remainder import Monomial, Remainder
from rp_bridge.hardware.passes.algebra.workspace import Workspace
from rp_bridge.hardware.passes.bdd.fitting import failing_column, fit
from rp_bridge.hardware.proof.algebraic import AlgebraicProof, Lemma


@dataclass
class _ProvedWord:
    terms: Polynomial
    value: Polynomial
    lemma: Lemma

    def ratio(self, terms: Polynomial, modulus: int) -> int | None:
        """The number by which this word gives the terms."""
        unit, sign = min(self.terms.items(), key=lambda term: abs(term[1]))
        ratio = nearest_zero(terms.get(unit, 0), modulus) // sign
        matches = ratio * self.lemma.modulus % modulus == 0 and all(
            (ratio * self.terms.get(term, 0) - terms.get(term, 0)) % modulus == 0
            for term in {**terms, **self.terms}
        )
        return ratio if matches else None


def remove_operand_words(
    space: Workspace, remainder: Remainder, proof: AlgebraicProof, operand: int
) -> None:
    """Leaves the operand's wires in those terms for which no lemma is found."""
    modulus, proved = remainder.mask + 1, list[_ProvedWord]()
    words = _words_by_factor(space, remainder, operand)
    for factor, terms in sorted(words.items(), key=lambda w: min(map(lowest_bit, w[1].values()))):
        word = next((word for word in proved if word.ratio(terms, modulus)), None)
        if word is None:
            if (word := _prove(space, terms, remainder.bits)) is None:
                return
            proved.append(word)
            proof.lemmas.append(word.lemma)
        ratio = word.ratio(terms, modulus) or 0
        word.lemma.multiplier[tuple(sorted(remainder.literals(factor)))] = ratio
        for term, coefficient in minus(word.value, word.terms).items():
            remainder.add(factor.union(term), ratio * coefficient)


def _words_by_factor(
    space: Workspace, remainder: Remainder, operand: int
) -> dict[Monomial, Polynomial]:
    operand_of, input_bits = space.operands.of, space.network.input_bits
    words: dict[Monomial, Polynomial] = {}
    for monomial, weight in remainder.terms.items():
        if own := sorted([wire for wire in monomial if operand_of[wire] == operand]):
            words.setdefault(monomial.difference(own), {})[tuple(own)] = weight
    return {f: terms for f, terms in words.items() if max(t[-1] for t in terms) >= input_bits}


def _prove(space: Workspace, terms: Polynomial, bits: int) -> _ProvedWord | None:
    signed = {term: nearest_zero(weight, 1 << bits) for term, weight in terms.items()}
    divisor = math.gcd(*signed.values())
    terms = {term: weight // divisor for term, weight in signed.items()}
    bits -= lowest_bit(divisor)
    cone = space.network.cone(wire for term in terms for wire in term)
    inputs = sorted(wire for wire in cone if wire < space.network.input_bits)
    guess = fit(space.network, terms, inputs, bits)
    if failing_column(guess.identity, space.search) is not None:
        return None
    proof = AlgebraicProof()
    proof.use(proof.declare(guess.identity), 1, guess.wires)
    lemma = Lemma({}, 1 << bits, minus(guess.value, terms), proof)
    return _ProvedWord(terms, guess.value, lemma)
