"""Finds a word in the core by its simulated values, such as the low half of a product.

A design that drops low bits may compute only their carry. Their operands are still there, so the
missing sums are added.
"""

import itertools
from collections.abc import Callable, Iterator, Sequence
from enum import Enum, auto
from functools import cache, partial
from typing import NamedTuple

from rp_bridge.multiplier.circuit import Circuit, transpose
from rp_bridge.multiplier.logic import MAX_SUPPORT, Logic
from rp_bridge.multiplier.polynomial import Polynomial
from rp_bridge.units.core import Core
from rp_bridge.units.trials import Trials
from rp_bridge.units.words import add_adder, add_sum

_MAX_SUMS = 12


class _Preference(Enum):
    """Where several wires or sums have a bit's values. Wires that seldom differ look alike."""

    LATEST = auto()
    """The last such wire, as in a carry-select adder."""
    EARLIEST = auto()
    """The first, as in a word that goes on to be clipped."""
    OWN_SUMS = auto()
    """A ripple adder of our own, even where the design has the bit."""
    DESIGN_CARRIES = auto()
    """The XOR of two of the design's wires, as one of them may be its carry."""


class _Carry(NamedTuple):
    signature: int
    make: Callable[[], int]


class Locator:
    """It sees the cells that the core has now."""

    def __init__(self, core: Core, trials: Trials) -> None:
        self._core = core
        self._signatures = trials.signatures
        self._ones = (1 << len(trials.cases)) - 1
        logic = Logic(Circuit(core.netlist))
        wires = [wire for wire in range(len(trials.signatures)) if not logic.passive[wire]]
        self._wires: dict[int, list[int]] = {}
        for wire in wires:
            self._wires.setdefault(self._signatures[wire], []).append(wire)
        # The operands of a column feed some gate together.
        self._pairs: dict[int, list[tuple[int, int]]] = {}
        pairs = (itertools.combinations(sorted(logic.fanins[wire]), 2) for wire in wires)
        for x, y in dict.fromkeys(itertools.chain.from_iterable(pairs)):
            parity = self._either_way(self._signatures[x] ^ self._signatures[y])
            self._pairs.setdefault(parity, []).append((x, y))

    def _either_way(self, signature: int) -> int:
        return min(signature, signature ^ self._ones)

    def _value(self, bit: int) -> int:
        return self._signatures[bit] if bit >= 0 else self._signatures[~bit] ^ self._ones

    def _matches(self, signature: int) -> list[int]:
        """Earliest first."""
        inverses = [~wire for wire in self._wires.get(signature ^ self._ones, [])]
        return sorted([*self._wires.get(signature, []), *inverses], key=lambda bit: max(bit, ~bit))

    def candidates(self, values: Sequence[int], width: int, terms: Polynomial) -> Iterator[list[int]]:
        """Words with those values in the trials. The polynomial should have them too."""
        targets = transpose(values, width)
        found: list[list[int]] = []
        for preference in _Preference:
            word = self._word(targets, terms, preference)
            if word is not None and word not in found:
                found.append(word)
                yield word

    def _word(self, targets: list[int], terms: Polynomial, wish: _Preference) -> list[int] | None:
        core, word = self._core, []
        carries: list[_Carry] = []
        for place, target in enumerate(targets):
            matches = self._matches(target)
            sums = list(itertools.islice(self._sums(target, carries), _MAX_SUMS))
            if not (sums or matches):
                sums = list(itertools.islice(self._sums_of_three(target), _MAX_SUMS))
            if wish is _Preference.DESIGN_CARRIES:
                sums.sort(key=lambda found: found[2].signature not in (0, self._ones))
            if target in (0, self._ones):
                word.append(core.one if target else core.zero)
            elif matches and not (sums and wish is _Preference.OWN_SUMS):
                word.append(matches[0 if wish is _Preference.EARLIEST else -1])
            elif sums:
                word.append(self._add_sum(target, *sums[0]))
            elif (low := self._from_few_bits(terms, place)) is not None:
                word.append(low)
            else:
                return None
            carries = [carry for x, y, z in sums for carry in self._carries(x, y, z)]
        return word

    def _sums(self, target: int, carries: list[_Carry]) -> Iterator[tuple[int, int, _Carry]]:
        """Pairs whose XOR with a carry of our own, or with none, is the target or its inverse."""
        core = self._core
        constants = [_Carry(0, lambda: core.zero), _Carry(self._ones, lambda: core.one)]
        for carry in {carry.signature: carry for carry in [*carries, *constants]}.values():
            rest = self._either_way(target ^ carry.signature)
            yield from ((x, y, carry) for x, y in self._pairs.get(rest, []))
            # A column may have only one operand.
            for bit in self._matches(rest)[:1] if carry not in constants else []:
                yield bit, core.zero, carry

    def _sums_of_three(self, target: int) -> Iterator[tuple[int, int, _Carry]]:
        """The same with a carry that the design has."""
        for parity, pairs in self._pairs.items():
            for bit in self._matches(target ^ parity)[-1:]:
                for z in (bit, ~bit):
                    yield from ((x, y, _Carry(self._value(z), partial(int, z))) for x, y in pairs)

    def _add_sum(self, target: int, x: int, y: int, z: _Carry) -> int:
        total = add_adder(self._core, [x, y, z.make()])[0]
        return total if self._value(x) ^ self._value(y) ^ z.signature == target else ~total

    def _carries(self, x: int, y: int, z: _Carry) -> Iterator[_Carry]:
        """Either operand may be inverted. Cells are added only for a carry that gets used."""
        for first, second in itertools.product((x, ~x), (y, ~y)):
            a, b = self._value(first), self._value(second)
            make = cache(lambda p=first, q=second: add_adder(self._core, [p, q, z.make()])[1])
            yield _Carry(a & b | z.signature & (a | b), make)

    def _from_few_bits(self, terms: Polynomial, place: int) -> int | None:
        """The lowest columns may have no carry, and so be missing altogether."""
        low = {monomial: w for monomial, w in terms.items() if w % (2 << place)}
        if len({wire for monomial in low for wire in monomial}) > MAX_SUPPORT:
            return None
        return add_sum(self._core, low, place + 1)[place]
