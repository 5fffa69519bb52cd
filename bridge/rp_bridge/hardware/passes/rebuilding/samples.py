"""The cases on which a twin is compared with the design.

The carry out of a chain of half adders is seldom 1, and a wire that never changes tells nothing.
So the cases that set a rare wire are bred, as in subset simulation: their mutants set it often,
and some of those set the next one too.
"""

import random
from collections.abc import Iterator, Sequence
from itertools import islice

from rp_bridge.hardware import budgets
from rp_bridge.hardware.network.network import Literal, Network
from rp_bridge.hardware.network.polynomial import lowest_bit
from rp_bridge.hardware.network.simulation import Simulation, random_bits, transpose
from rp_bridge.hardware.network.trials import sample_cases
from rp_bridge.hardware.passes.rebuilding import fingerprints
from rp_bridge.hardware.search import Search


def twin_samples(network: Network, operands: Sequence[Sequence[int]], search: Search) -> Simulation:
    """A case is one integer, with a bit for each input."""
    chance, width = random.Random(1), network.input_bits
    # Dense operands set more carries, and so make better fingerprints.
    cases = [
        chance.getrandbits(width) | chance.getrandbits(width) * (number % 2)
        for number in range(fingerprints.CASES)
    ]
    cases += transpose(random_bits(width, budgets.TWIN_SAMPLES), budgets.TWIN_SAMPLES)
    cases += _corners(width, operands, chance)
    return simulated(network, cases + _bred(network, cases, chance, search))


def simulated(network: Network, cases: Sequence[int]) -> Simulation:
    return Simulation(network, transpose(cases, network.input_bits), len(cases))


def _corners(width: int, operands: Sequence[Sequence[int]], chance: random.Random) -> Iterator[int]:
    corners = sample_cases(list(map(len, operands)), budgets.CORNER_SAMPLES)
    for values in chance.choices(corners, k=budgets.CORNER_SAMPLES):
        case = chance.getrandbits(width)
        for bits, value in zip(operands, values, strict=True):
            # Only the most negative number has a magnitude with its top bit set.
            value = 1 << len(bits) - 1 if chance.random() < budgets.LEAST_SHARE else value
            for place, bit in enumerate(bits):
                case = case & ~(1 << bit) | (value >> place & 1) << bit
        yield case


def _bred(network: Network, cases: list[int], chance: random.Random, search: Search) -> list[int]:
    samples, wanted, kept = simulated(network, cases), budgets.RARE_WITNESSES, list[int]()
    witnesses: dict[Literal, list[int]] = {
        literal: [cases[place] for place in _places(samples.of(literal))]
        for wire in network.driven
        for literal in (wire, ~wire)
        if not network.is_trivial[wire] and samples.of(literal).bit_count() < wanted
    }
    for _ in range(search.limit(budgets.GENERATIONS)):
        search.tick()
        families = list(filter(None, witnesses.values()))
        if not families or len(kept) > search.limit(budgets.BRED_CASES):
            break
        parents = map(chance.choice, chance.choices(families, k=budgets.MUTANTS))
        mutants = list({_mutant(parent, network.input_bits, chance) for parent in parents})
        samples, chosen = simulated(network, mutants), 0
        # The last wires are the rarest, and a case that sets one sets many before it.
        for literal, known in reversed(list(witnesses.items())):
            hits = samples.of(literal)
            needed = wanted - len(known) - (hits & chosen).bit_count()
            chosen |= sum(1 << place for place in islice(_places(hits & ~chosen), max(0, needed)))
            known += [mutants[place] for place in islice(_places(hits & chosen), wanted)]
            if len(known) >= wanted:
                del witnesses[literal]
        kept += [mutants[place] for place in _places(chosen)]
    return kept


def neighbours(case: int, width: int) -> list[int]:
    chance = random.Random(case)
    return [case, *(_mutant(case, width, chance) for _ in range(budgets.NEIGHBOURING_CASES))]


def _mutant(case: int, width: int, chance: random.Random) -> int:
    """With one or two bits flipped."""
    return case ^ 1 << chance.randrange(width) ^ chance.getrandbits(1) << chance.randrange(width)


def _places(values: int) -> Iterator[int]:
    while values:
        yield lowest_bit(values)
        values &= values - 1
