"""Tells by simulation whether a design has the rows of a long division."""

import itertools
import random
from collections.abc import Collection, Iterator, Sequence

from rp_bridge.hardware import budgets
from rp_bridge.hardware.design.specification import Operation, Specification, exact_width
from rp_bridge.hardware.network.excerpt import cells_under
from rp_bridge.hardware.network.live import live_logic
from rp_bridge.hardware.network.obligation import Obligation, WordEquation
from rp_bridge.hardware.network.simulation import Case, Simulation, transpose
from rp_bridge.hardware.network.trials import Trials
from rp_bridge.hardware.passes.division.long_division import LongDivision
from rp_bridge.hardware.passes.exits import data_selects


def _operand(width: int, chance: random.Random) -> int:
    """Of any length and sign. With uniform operands, most bits of a quotient would be 0."""
    ones, short = (1 << width) - 1, chance.getrandbits(chance.randint(1, width))
    corner = chance.choice([0, 1, ones, ones >> 1, 1 << width - 1, 1 << chance.randrange(width)])
    return chance.choice([short, short, short ^ ones, chance.getrandbits(width), corner])


def _normal(values: int, cases: int) -> int:
    return (~values if values & cases & -cases else values) & cases


class DividerSighting:
    """A signature is a wire's values in the cases that meet the condition."""

    def __init__(self, obligation: Obligation[WordEquation]) -> None:
        self.network, chance = obligation.network, random.Random(0)
        self.view, live = logic = live_logic(obligation)
        self.wires = sorted(w for w in live if not self.view.is_trivial[w])
        """The design's, with its inputs."""
        self.selects = sorted(data_selects(logic, 1))
        stated = (wire for fact in obligation.facts for wire in fact.wires)
        self.under_facts = cells_under(self.network, stated)[0]
        """To cut or to merge one of these would forget what a fact says of the inputs."""
        widths = [width for _, width in self.network.inputs]
        count = min(budgets.SIMULATED_CASES.size, budgets.SIMULATED_WORDS // (len(widths) + 1))
        cases: list[Case] = [[_operand(n, chance) for n in widths] for _ in range(count)]
        self.trials = Trials(obligation, cases)
        [self.valid] = transpose(self.trials.meet_condition, 1)
        self._simulation, self._free = self.trials.simulation, dict[int, int]()
        self._words: dict[LongDivision, list[list[list[int]]]] = {}
        self._seen: dict[int, set[int]] = {}

    def set_free(self, word: Sequence[int]) -> None:
        """Signatures then have any value for it, as the solver has for a product that it cuts."""
        chance, count = random.Random(0), self._simulation.count
        free = transpose([_operand(len(word), chance) for _ in range(count)], len(word))
        network, values = self.network, self._simulation.values[: self.network.input_bits]
        self._free |= dict(zip(word, free, strict=True))
        self._simulation = Simulation(network, values, count)
        values, ones = self._simulation.values, self._simulation.ones
        for wire in network.driven:
            own = network.functions[wire].evaluate(values, network.pins[wire], ones)
            values[wire] = self._free.get(wire, own)

    def signature(self, wire: int) -> tuple[int, bool]:
        """The same for a wire and its complement, and whether the wire is the complement."""
        self._simulation.catch_up(self.network)
        values = self._simulation.values[wire]
        return _normal(values, self.valid), bool(values & self.valid & -self.valid)

    def agree(self, first: Specification, second: Specification) -> bool:
        same = self.trials.values(Operation("=", first, second), 1)
        return bool(self.valid) and not self.valid & ~transpose(same, 1)[0]

    def has_quotient(self, x: Operation, y: Operation) -> bool:
        """A quick test, of one middle bit. All forms agree on it where both signs are positive."""
        signs = (Operation("head", (">>", word, word[3] - 1), 1) for word in (x, y))
        is_plain = self.trials.values(Operation("if", ("or", *signs), 0, ("<", 0, y)), 1)
        middle = Operation(">>", ("truncate", x, y), min(x[3], y[3]) // 2 - 1)
        [cases], [bit] = transpose(is_plain, 1), transpose(self.trials.values(middle, 1), 1)
        cases, values = cases & self.valid, self.trials.simulation.values
        wanted = _normal(bit, cases)
        return bool(wanted) and any(_normal(values[wire], cases) == wanted for wire in self.wires)

    def _quotient_bits(self, division: LongDivision) -> int:
        """The most that any case has."""
        quotient = Operation("truncate", division.dividend, division.divisor)
        values = self.trials.values(quotient, division.length)
        return max(itertools.compress(values, self.trials.meet_condition), default=0).bit_length()

    def _middle_words(self, division: LongDivision) -> Iterator[list[list[int]]]:
        """For each of some rows, the bits of each word that a design may keep of it."""
        middle = min(self._quotient_bits(division), exact_width(division.divisor)[0]) // 2
        for place in range(max(0, middle - budgets.ROWS_SIGHTED), middle):
            row = division.row(Operation(">>", division.dividend, place), place)
            words = row.signed or [row.difference, row.remainder]
            sized = ((word, exact_width(word)[0]) for word in words)
            yield [transpose(self.trials.values(word, n), n) for word, n in sized]

    def likeness(self, division: LongDivision, cases: int = -1) -> float:
        """The share of those words' bits that the design has in those cases. 0 if that is small."""
        if division not in self._words:
            self._words[division] = list(self._middle_words(division))
        cases, values = cases & self.valid, self.trials.simulation.values
        if cases not in self._seen:
            self._seen[cases] = {_normal(values[wire], cases) for wire in self.wires}
        given = {0, *(_normal(values[wire], cases) for wire in range(self.network.input_bits))}

        def share(word: list[int]) -> float:
            bits = {_normal(bit, cases) for bit in word} - given
            return len(bits & self._seen[cases]) / max(len(bits), budgets.NARROWEST_OPERAND)

        shares = [max(map(share, words)) for words in self._words[division]]
        return sum(each for each in shares if each > 0.5) / budgets.ROWS_SIGHTED

    def likeliest(self, forms: Sequence[LongDivision]) -> LongDivision | None:
        """With the signs of each form that is as like. A few rows are tried unseen."""
        best = max(forms, key=self.likeness)
        if not (likeness := self.likeness(best)):
            return best if self._quotient_bits(best) < 2 * budgets.ROWS_SIGHTED else None
        alike = (x for x in forms if x.dividend is best.dividend and self.likeness(x) == likeness)
        return best._replace(signs=tuple(sign for form in alike for sign in form.signs))

    def is_timed_by(self, operand: Collection[int]) -> bool:
        """Whether many selects follow from many of its bits alone, as from its leading zeros."""
        own = self.view.determined_by(operand)
        wide = (w for w in self.selects if w in own and not self.view.is_product(w))
        return len(list(wide)) >= budgets.WIDE_CHOICE

    def timing_select(self, divisions: Sequence[LongDivision]) -> int | None:
        """An early one with which the rows look more complete.

        A zero may end the division at once, and a sign may cost a cycle.
        """
        selects: dict[int, int] = {}
        for wire in self.selects:
            if len(selects) < budgets.SELECTS_TRIED and (signature := self.signature(wire)[0]):
                selects.setdefault(signature, wire)
        best, found = max([0.5, *map(self.likeness, divisions)]), None
        for signature, wire in selects.items():
            for cases, division in itertools.product((signature, ~signature), divisions):
                is_common = (cases & self.valid).bit_count() >= budgets.FEWEST_CASES
                if is_common and (likeness := self.likeness(division, cases)) > best:
                    best, found = likeness, wire
        return found
