"""Uses what follows from the range of a word: that it drops no carry, or two that never meet."""

import itertools
from collections.abc import Callable, Container, Mapping
from typing import TypeAlias

from rp_bridge.hardware import budgets
from rp_bridge.hardware.network.polynomial import (
    Polynomial,
    lowest_bit,
    minus,
    nearest_zero,
    plus,
    term_bounds,
)
from rp_bridge.hardware.network.subcircuit import between, growing_windows
from rp_bridge.hardware.passes.algebra.exact_words import exact_words
from rp_bridge.hardware.passes.algebra.expansions import Expansion, Expansions
from rp_bridge.hardware.passes.algebra.linear import LinearSum
from rp_bridge.hardware.passes.algebra.relations import Relations
from rp_bridge.hardware.passes.algebra.workspace import Workspace
from rp_bridge.hardware.proof.algebraic import AlgebraicProof, Lemma
from rp_bridge.hardware.search import Stopped

Evaluate: TypeAlias = Callable[[Mapping[int, int], int], tuple[Polynomial, AlgebraicProof]]
"""Finds what a weighted sum of wires is in terms of the inputs, modulo so many bits."""


class Ranges:
    def __init__(self, space: Workspace, total: LinearSum, evaluate: Evaluate) -> None:
        self._space = space
        self._total = total
        self._evaluate = evaluate

    def narrow(self, to_the_top: bool) -> bool:
        """A word that drops its carries is known only modulo its width, unless its value fits.

        A word that reaches the sum's top column may still have two carries that never meet.
        """
        if len(self._space.failed_words) >= self._space.limit(budgets.FAILED_WORDS):
            return False
        with self._space.search.running("inner words", "words"):
            return self._narrow(to_the_top)

    def _narrow(self, to_the_top: bool) -> bool:
        space, total, changed = self._space, self._total, False
        words = exact_words(space.network, sorted(total.unexplained()), total.bits, space.search)
        # A copy of a sign is in a word of two wires, or tops another word with the same low bits.
        tops = [max(word, key=lambda wire: abs(word[wire])) for word in words]
        spare = sorted({*tops, *(wire for word in words if len(word) <= 2 for wire in word)})
        for found in reversed(words):
            is_binary = 2 < len(found) == len(set(map(abs, found.values())))
            if is_binary and found not in space.failed_words:
                try:
                    changed |= self._use(found, spare, to_the_top)
                except Stopped:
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
        self._space.search.tick(1)
        return True

    def _is_alone(self, top: int, word: dict[int, int]) -> bool:
        """If other wires of the sum come from the top column, the word is not alone there."""
        network = self._space.network
        leaves = itertools.chain.from_iterable(growing_windows(network, [top], 4))
        above = network.above(leaf for leaf in leaves if network.supports[leaf] is None)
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
        self._total.proof.lemmas.append(Lemma({(): ratio}, 1 << bits, zero, proof))
        self._total.add(zero, ratio)

    def _exclusive_carries(self, wire: int) -> tuple[int, ...]:
        """Two literals of which the wire or its inverse is the OR, and that never were both 1.

        None are given if the gates nearby keep them apart, as within an XOR.
        """
        network, samples = self._space.network, self._space.samples
        if len(network.fanins[wire]) == 2 and not network.is_parity[wire]:
            for literals in itertools.product(*[(fanin, ~fanin) for fanin in network.fanins[wire]]):
                is_or = {(0,), (1,)} <= self._gate(wire, literals)[0].terms.keys()
                if is_or and not samples.where_all(literals):
                    is_local = Relations(self._space).exclusion(*network.fanins[wire])
                    return () if is_local else literals
        return ()

    def _gate(self, wire: int, literals: tuple[int, ...]) -> tuple[Expansion, list[int]]:
        subcircuit, wires = between(self._space.network, [wire], self._space.network.fanins[wire])
        inverted = tuple(local for local, literal in enumerate(literals) if literal < 0)
        return self._total.expansions.of(subcircuit, 2, inverted), wires

    def _add_carries(
        self, wire: int, literals: tuple[int, ...], word: dict[int, int], bits: int
    ) -> None:
        """Puts their sum for their OR. With both 1, the word would be out of its range."""
        total = self._total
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

        weight, flips = total.weights[wire], Expansions(proof)
        for literal in literals:
            if literal < 0:
                share = zero.pop((~literal,))
                flips.post_flip(~literal, share)
                zero = minus(zero, {(literal,): share, (): -share})
        zero = _shifted_within(zero, literals, 0, 1 << bits)

        total.expansions.post(gate, weight, wires)
        for local, literal in enumerate(literals):
            if literal < 0:
                total.expansions.post_flip(~literal, weight * gate.terms[local,])
        product: Polynomial = {(): -weight * gate.terms[0, 1]}
        total.proof.lemmas.append(Lemma(product, 1 << bits, zero, proof, literals))
        total.add(minus(linear, {(wire,): 1}), weight)


def _shifted_within(zero: Polynomial, ones: Container[int], low: int, modulus: int) -> Polynomial:
    """Plus a multiple of the modulus, so that with those wires 1 it is between low and modulus."""
    lowest, highest = term_bounds(zero, ones)
    shift = (low - lowest) // modulus * modulus + modulus
    if highest + shift >= modulus:
        raise Stopped(f"a sum below bit {lowest_bit(modulus)} drops a carry that may matter")
    return minus(zero, {(): -shift})
