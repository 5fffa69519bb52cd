"""Uses what follows from the range of a word: that it drops no carry, or two that never meet."""

import contextlib
import heapq
import itertools
from collections.abc import Callable, Iterator, Mapping
from typing import TypeAlias

from rp_bridge.multiplier.expansions import Expansions
from rp_bridge.multiplier.failure import NoWitness
from rp_bridge.multiplier.linear import LinearSum
from rp_bridge.multiplier.polynomial import Polynomial, bounds, lowest_bit, minus, nearest_zero
from rp_bridge.multiplier.relations import Relations
from rp_bridge.multiplier.windows import growing_windows
from rp_bridge.multiplier.witness import Lemma, Witness
from rp_bridge.multiplier.words import exact_words
from rp_bridge.multiplier.workspace import Workspace

Evaluate: TypeAlias = Callable[[Mapping[int, int], int], tuple[Polynomial, Witness]]
"""Searches for what a weighted sum of wires is in terms of the inputs, modulo so many bits."""

_MAX_FAILURES = 3
_GATES_TRIED = 4


class Ranges:
    def __init__(self, space: Workspace, total: LinearSum, evaluate: Evaluate) -> None:
        self._space = space
        self._total = total
        self._evaluate = evaluate

    def _words(self, wires: list[int]) -> list[dict[int, int]]:
        failed = self._space.failed_words
        if len(failed) >= _MAX_FAILURES:
            return []
        words = exact_words(self._space.logic.circuit, sorted(wires), self._total.bits)
        return [word for word in words if word not in failed]

    def remove_narrow_words(self) -> bool:
        """A word that drops its carries is known only modulo its width, unless its value fits."""
        total, removed = self._total, False
        words = self._words(total.unexplained())
        spare = sorted({wire for word in words if len(word) <= 2 for wire in word})
        for found in reversed(words):
            if len(found) > 2 and _is_binary(found) and (weighed := self._as_weighed(found, spare)):
                ratio, word = weighed
                bits = max(map(abs, word.values())).bit_length()
                if (ratio << bits) % (1 << total.bits) and self._ends_with_its_top(word):
                    with self._attempt(found):
                        self._remove_word(word, ratio, bits)
                        removed = True
        return removed

    def _ends_with_its_top(self, word: dict[int, int]) -> bool:
        """If other wires of the sum come from the top column, the word is not alone there."""
        logic, above = self._space.logic, set[int]()
        top = max(word, key=lambda wire: abs(word[wire]))
        for leaves in growing_windows(logic, [top], 4):
            logic.extend_downstream(above, [max(leaves, key=logic.levels.__getitem__)])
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

    @contextlib.contextmanager
    def _attempt(self, word: dict[int, int]) -> Iterator[None]:
        try:
            yield
        except NoWitness:
            self._space.failed_words.append(word)

    def _remove_word(self, word: dict[int, int], ratio: int, bits: int) -> None:
        value, proof = self._evaluate(word, bits)
        zero = minus(value, {(wire,): weight for wire, weight in word.items()})
        zero = _shifted_within(zero, {}, -(1 << bits), 1 << bits)
        self._total.witness.lemmas.append(Lemma({(): ratio}, 1 << bits, zero, proof))
        self._total.add(zero, ratio)

    def join_exclusive_carries(self) -> bool:
        """The OR of two bits is their sum if a word's range keeps them from being 1 together."""
        total, logic = self._total, self._space.logic
        wires = total.unexplained()
        gates = [w for w in wires if len(logic.fanins[w]) == 2 and not logic.is_parity[w]]
        gates = [w for w in gates if 2 * total.weights[w] % (1 << total.bits)]
        relations = Relations(self._space)
        gates = [w for w in gates if not relations.exclusion(*sorted(logic.fanins[w]))]
        unseen = [
            (wire, literals)
            for wire in heapq.nlargest(len(gates), gates, key=logic.levels.__getitem__)
            for literals in itertools.product(*[(fanin, ~fanin) for fanin in logic.fanins[wire]])
            if not self._space.samples.where_all(literals)
        ]
        for wire, literals in unseen[:_GATES_TRIED]:
            x, y = logic.fanins[wire]
            for word in self._words([*{*wires, x, y} - {wire}]):
                top = max(map(abs, word.values()))
                is_on_top = abs(word.get(x, 0)) == abs(word.get(y, 0)) == top
                if is_on_top and _is_binary({w: c for w, c in word.items() if w != x}):
                    with self._attempt(word):
                        self._join(wire, literals, word)
                        return True
        return False

    def _join(self, wire: int, literals: tuple[int, ...], word: dict[int, int]) -> None:
        space, total = self._space, self._total
        bits = max(map(abs, word.values())).bit_length() + 1
        value, proof = self._evaluate(word, bits)
        zero = minus(value, {(bit,): weight for bit, weight in word.items()})
        numbers = [literal if literal >= 0 else space.inverse(~literal) for literal in literals]
        flips = Expansions(space, proof)
        for literal, number in zip(literals, numbers, strict=True):
            if literal < 0:
                weight = zero.pop((~literal,))
                flips.post_flip(~literal, weight)
                zero = minus(zero, {(number,): weight, (): -weight})
        zero = _shifted_within(zero, dict.fromkeys(numbers), 0, 1 << bits)

        shape, wires = space.logic.shape([wire], space.logic.fanins[wire])
        inverted = tuple(local for local, literal in enumerate(literals) if literal < 0)
        expansion, weight = total.expansions.of(shape, 2, inverted), total.weights[wire]
        total.expansions.post(expansion, weight, wires)
        both: Polynomial = {(): -weight * expansion.terms[0, 1]}
        total.witness.lemmas.append(Lemma(both, 1 << bits, zero, proof, tuple(numbers)))
        total.add({(wire,): -1, (): expansion.terms.get((), 0)}, weight)
        for local, literal in enumerate(literals):
            share = weight * expansion.terms.get((local,), 0)
            if literal < 0:
                total.expansions.post_flip(~literal, share)
            total.add({(~literal,): -1, (): 1} if literal < 0 else {(literal,): 1}, share)


def _is_binary(word: Mapping[int, int]) -> bool:
    return len(set(map(abs, word.values()))) == len(word)


def _shifted_within(
    zero: Polynomial, ones: Mapping[int, None], low: int, modulus: int
) -> Polynomial:
    """Plus a multiple of the modulus, so that with those wires 1 it is between low and modulus."""
    lowest, highest = bounds(zero, ones)
    shift = (low - lowest) // modulus * modulus + modulus
    if highest + shift >= modulus:
        raise NoWitness(f"a sum below bit {lowest_bit(modulus)} drops a carry that may matter")
    return minus(zero, {(): -shift})
