"""Tries an obligation on corner cases and random ones."""

import itertools
import random
from collections.abc import Iterator, Sequence
from dataclasses import replace

from rp_bridge.hardware import budgets
from rp_bridge.hardware.design import specification
from rp_bridge.hardware.design.specification import Specification
from rp_bridge.hardware.network.obligation import InputWord, Obligation, WordEquation
from rp_bridge.hardware.network.simulation import Case, Simulation


def _corners(width: int) -> list[int]:
    ones = (1 << width) - 1
    return [0, ones, 1, 1 << width - 1, ones >> 1, ones // 3, ones ^ ones // 3, ones - 1]


def _random_value(width: int, generator: random.Random) -> int:
    first, second, third = (generator.getrandbits(width) for _ in range(3))
    low, high = sorted(generator.randint(0, width) for _ in range(2))
    run = (1 << high) - (1 << low)
    special = [first & second & third, first | second | third, run, run ^ (1 << width) - 1]
    return generator.choice([*[first] * 4, *special, generator.choice(_corners(width))])


def sample_cases(widths: Sequence[int], count: int) -> list[Case]:
    if sum(widths) <= budgets.EXHAUSTIVE_BITS:
        return list(itertools.product(*(range(1 << width) for width in widths)))
    generator = random.Random(0)
    corners = [_corners(width) for width in widths]
    cases: list[Case] = list(zip(*corners, strict=True))
    cases += itertools.islice(itertools.product(*corners), count // 4)
    while len(cases) < count:
        cases.append([_random_value(width, generator) for width in widths])
    return cases


class Trials:
    """On the cases that are given, or else on up to `most` samples.

    Each is made to meet the assumed literals and, if there are examples of that, the condition.
    """

    def __init__(
        self,
        obligation: Obligation[WordEquation],
        cases: Sequence[Case] = (),
        most: int = budgets.SIMULATED_CASES.size,
    ) -> None:
        network = obligation.network
        widths = [width for _, width in network.inputs]
        room = min(
            budgets.SIMULATED_BITS // len(network), budgets.SIMULATED_WORDS // (len(widths) + 1)
        )
        cases = cases or sample_cases(widths, min(most, max(budgets.FEWEST_CASES, room)))
        self._run(obligation, [obligation.with_literals(case, ()) for case in cases])
        if obligation.examples and not all(self.meet_condition):
            examples = itertools.cycle(obligation.examples)
            pairs = zip(self.cases, self.meet_condition, strict=True)
            mended = [c if ok else obligation.with_literals(c, next(examples)) for c, ok in pairs]
            self._run(obligation, mended)

    def _run(self, obligation: Obligation[WordEquation], cases: list[Case]) -> None:
        self.cases, self.simulation = cases, Simulation.of_cases(obligation.network, cases)
        self._unread = dict(obligation.goal.words)
        self._operands = [[0] * len(cases)] * (max(self._unread, default=0) + 1)
        self.meet_condition = self.values(obligation.goal.condition, 1)
        if literals := obligation.assumed_logic:
            met = self.simulation.where_all(literals)
            self.meet_condition = [ok & met >> n for n, ok in enumerate(self.meet_condition)]

    def values(self, spec: Specification, width: int) -> list[int]:
        for part in specification.slices(spec):
            if word := self._unread.pop(part[1], None):
                self._operands[part[1]] = self.simulation.word(map(word.get, range(max(word) + 1)))
        mask = (1 << width) - 1
        return [x & mask for x in specification.values(spec, self._operands, len(self.cases))]

    def sides(self, goal: WordEquation) -> list[tuple[int, int]]:
        left, right = (self.values(side, goal.width) for side in (goal.left, goal.right))
        return list(zip(left, right, strict=True))

    def failing(self, goal: WordEquation) -> list[Case]:
        outcomes = zip(self.cases, self.meet_condition, self.sides(goal), strict=True)
        return [case for case, counts, (x, y) in outcomes if counts and x != y]


def influential(obligation: Obligation[WordEquation], case: Case) -> Iterator[InputWord]:
    """The inputs of which another value alone was seen to change a side of the goal."""
    generator, inputs = random.Random(0), obligation.inputs
    variants = max(2, min(budgets.VARIANTS, budgets.SIMULATED_CASES.size // (len(inputs) + 1)))
    cases = [list(case)]
    for number, word in enumerate(inputs):
        width = len(word.positions)
        values = [case[number] ^ (1 << width) - 1]
        values += [_random_value(width, generator) for _ in range(variants - 1)]
        cases += [[*case[:number], value, *case[number + 1 :]] for value in values]
    first, *others = Trials(replace(obligation, examples=()), cases).sides(obligation.goal)
    for number, word in enumerate(inputs):
        if set(others[number * variants : (number + 1) * variants]) != {first}:
            yield word
