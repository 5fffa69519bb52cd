"""Uses what follows from the range of a word: that it drops no carry, or two that never meet."""

import itertools
from collections.abc import Callable, Container, Mapping
from typing import TypeAlias

from rp_bridge.multiplier.expansions import Expansion, Expansions
from rp_bridge.multiplier.failure import NoWitness
from rp_bridge.multiplier.linear import LinearSum
from rp_bridge.multiplier.polynomial import (
    Polynomial,
    bounds,
    lowest_bit,
    minus,
    nearest_zero,
    plus,
)
from rp_bridge.multiplier.relations import Relations
from rp_bridge.multiplier.windows import growing_windows
from rp_bridge.multiplier.witness import Lemma, Witness
from rp_bridge.multiplier.words import exact_words
from rp_bridge.multiplier.workspace import Workspace

Evaluate: TypeAlias = Callable[[Mapping[int, int], int], tuple[Polynomial, Witness]]
"""Searches for what a weighted sum of wires is in terms of the inputs, modulo so many bits."""

_MAX_FAILURES = 3


class Ranges:
    def __init__(self, space: Workspace, total: LinearSum, evaluate: Evaluate) -> None:
        self._space = space
        self._total = total
        self._evaluate = evaluate

    def narrow(self, to_the_top: bool) -> bool:
        """A word that drops its carries is known only modulo its width, unless its value fits.

        A word that reaches the sum's top column may still have two carries that never meet.
        """
        space, total, changed = self._space, self._total, False
        if len(space.failed_words) >= _MAX_FAILURES:
            return False
        words = exact_words(space.logic.circuit, sorted(total.unexplained()), total.bits)
        spare = sorted({wire for word in words if len(word) <= 2 for wire in word})
        for found in reversed(words):
            is_binary = 2 < len(found) == len(set(map(abs, found.values())))
            if is_binary and found not in space.failed_words:
                try:
                    changed |= self._use(found, spare, to_the_top)
                except NoWitness:
                    space.failed_words.append(found)
        return changed

    def _use(self, found: dict[int, int], spare: list[int], to_the_top: bool) -> bool:
        ratio, word = self._as_weighed(found, spare) or (0, found)
        top = max(word, key=lambda wire: abs(word[wire]))
        bits = abs(word[top]).bit_length()
        reaches_top = (ratio << bits) % (1 << self._total.bits) == 0
        if not ratio or reaches_top != to_the_top or not self._is_alone(top, word):
            return False
        if literals := self._exclusive_carries(top):
            self._add_carries(top, literals, word, bits + 1)
        elif reaches_top:
            return False
        else:
            self._remove_word(word, ratio, bits)
        return True

    def _is_alone(self, top: int, word: dict[int, int]) -> bool:
        """If other wires of the sum come from the top column, the word is not alone there."""
        logic = self._space.logic
        leaves = itertools.chain.from_iterable(growing_windows(logic, [top], 4))
        above = logic.above(leaf for leaf in leaves if logic.supports[leaf] is None)
        return word.keys() >= above.intersection(self._total.unexplained())

    def _as_weighed(
        self, found: dict[int, int], spare: list[int]
    ) -> tuple[int, dict[int, int]] | None:
        """A number and a word whose product is in the sum. Spare wires may be its top bits."""
        total, modulus = self._total, 1 << self._total.bits
        if not found.keys() <= total.weights.keys():
            return None
        low, *_, top = sorted(found, key=lambda wire: abs(found[wire]))
        ratio = nearest_zero(total.weights[low], modulus) * found[low]
        word, size = dict(found), abs(found[top])
        for wires in itertools.chain([[top]], itertools.repeat(spare)):
            fitting = [
                (wire, weight)
                for wire in wires
                for weight in (size, -size)
                if wire in total.weights and (total.weights[wire] - ratio * weight) % modulus == 0
            ]
            if not fitting:
                break
            word.update(fitting[:1])
            size *= 2
        return (ratio, word) if size > abs(found[top]) else None

    def _remove_word(self, word: dict[int, int], ratio: int, bits: int) -> None:
        value, proof = self._evaluate(word, bits)
        zero = minus(value, {(wire,): weight for wire, weight in word.items()})
        zero = _shifted_within(zero, (), -(1 << bits), 1 << bits)
        self._total.witness.lemmas.append(Lemma({(): ratio}, 1 << bits, zero, proof))
        self._total.add(zero, ratio)

    def _exclusive_carries(self, wire: int) -> tuple[int, ...]:
        """Two literals of which the wire or its inverse is the OR, and that never were both 1.

        None are given if the gates nearby keep them apart, as within an XOR.
        """
        logic, samples = self._space.logic, self._space.samples
        if len(logic.fanins[wire]) == 2 and not logic.is_parity[wire]:
            for literals in itertools.product(*[(fanin, ~fanin) for fanin in logic.fanins[wire]]):
                is_or = {(0,), (1,)} <= self._gate(wire, literals)[0].terms.keys()
                if is_or and not samples.where_all(literals):
                    is_local = Relations(self._space).exclusion(*logic.fanins[wire])
                    return () if is_local else literals
        return ()

    def _gate(self, wire: int, literals: tuple[int, ...]) -> tuple[Expansion, list[int]]:
        shape, wires = self._space.logic.shape([wire], self._space.logic.fanins[wire])
        inverted = tuple(local for local, literal in enumerate(literals) if literal < 0)
        return self._total.expansions.of(shape, 2, inverted), wires

    def _add_carries(
        self, wire: int, literals: tuple[int, ...], word: dict[int, int], bits: int
    ) -> None:
        """Puts their sum for their OR. With both 1, the word would be out of its range."""
        space, total = self._space, self._total
        gate, wires = self._gate(wire, literals)
        # The gate without the product, over the wires and not their literals.
        linear: Polynomial = {(): gate.terms.get((), 0)}
        for local, literal in enumerate(literals):
            share = gate.terms[local,]
            linear = plus(
                linear, {(literal,): share} if literal >= 0 else {(~literal,): -share, (): share}
            )
        wider = {bit: weight for bit, weight in word.items() if bit != wire}
        wider |= {term[0]: word[wire] * share for term, share in linear.items() if term}
        value, proof = self._evaluate(wider, bits)
        zero = minus(value, {(bit,): weight for bit, weight in wider.items()})

        weight, flips = total.weights[wire], Expansions(space, proof)
        for literal in literals:
            if literal < 0:
                share = zero.pop((~literal,))
                flips.post_flip(~literal, share)
                zero = minus(zero, {(space.inverse(~literal),): share, (): -share})
        excluded = tuple(each if each >= 0 else space.inverse(~each) for each in literals)
        zero = _shifted_within(zero, excluded, 0, 1 << bits)

        total.expansions.post(gate, weight, wires)
        for local, literal in enumerate(literals):
            if literal < 0:
                total.expansions.post_flip(~literal, weight * gate.terms[local,])
        product: Polynomial = {(): -weight * gate.terms[0, 1]}
        total.witness.lemmas.append(Lemma(product, 1 << bits, zero, proof, excluded))
        total.add(minus(linear, {(wire,): 1}), weight)


def _shifted_within(zero: Polynomial, ones: Container[int], low: int, modulus: int) -> Polynomial:
    """Plus a multiple of the modulus, so that with those wires 1 it is between low and modulus."""
    lowest, highest = bounds(zero, ones)
    shift = (low - lowest) // modulus * modulus + modulus
    if highest + shift >= modulus:
        raise NoWitness(f"a sum below bit {lowest_bit(modulus)} drops a carry that may matter")
    return minus(zero, {(): -shift})
