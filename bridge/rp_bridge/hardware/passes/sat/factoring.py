"""Looks for operands that give nearly the product which a model has at a cut point.

A fault in rounding waits for a pattern in the product's high bits, which random operands miss.
"""

import random
from collections.abc import Sequence
from typing import Any

from rp_bridge.hardware import budgets
from rp_bridge.hardware.network.network import Literal
from rp_bridge.hardware.network.obligation import Obligation
from rp_bridge.hardware.network.simulation import Case, Simulation
from rp_bridge.hardware.passes.sat.solver import CircuitSolver
from rp_bridge.hardware.passes.words.equalities import ProvedWord
from rp_bridge.hardware.search import Search


def factored_cases(solver: CircuitSolver, product: ProvedWord, search: Search) -> list[Case]:
    """The model's inputs, with one factor varied at random, and the other one made to suit it."""
    if not product.factors or any(factor.is_signed for factor in product.factors):
        return []
    obligation, [case, *_], chance = solver.obligation, solver.cases(), random.Random(0)
    wanted = sum(bool(solver.model(bit)) << place for place, bit in enumerate(product.word))
    factors = [_input_literals(obligation, case, factor.bits) for factor in product.factors]
    cases = []
    for _ in range(search.limit(budgets.FACTORINGS)):
        (first, x), (_, y) = chance.sample(factors, 2)
        free = sum(1 << place for place in x)
        divisor = first ^ chance.getrandbits(chance.randint(0, free.bit_length())) & free
        quotient = wanted // max(divisor, 1) + chance.getrandbits(1)
        words = (x, divisor), (y, quotient)
        literals = [bit if n >> at & 1 else ~bit for word, n in words for at, bit in word.items()]
        cases.append(obligation.with_literals(case, literals))
    search.tick(len(cases))
    return cases


def _input_literals(
    obligation: Obligation[Any], case: Case, word: Sequence[int]
) -> tuple[int, dict[int, Literal]]:
    """The word's value in the case; and by their places, the inputs that its bits follow there."""
    network = obligation.network
    bits = Simulation.of_cases(network, [case]).values[: network.input_bits]
    ones = (2 << len(bits)) - 1
    inputs = [ones * bit ^ 2 << wire for wire, bit in enumerate(bits)]
    value, *flipped = Simulation(network, inputs, len(bits) + 1).word(word)
    changes = ((wire, other ^ value) for wire, other in enumerate(flipped))
    places = {change.bit_length() - 1: wire for wire, change in changes if change.bit_count() == 1}
    return value, {at: w if value >> at & 1 == bits[w] else ~w for at, w in places.items()}
