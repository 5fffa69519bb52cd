"""Word sweeping, for a claim with no design: one side of it stands where the design would.

As each word is built, simulation looks for an earlier one with the same values. Once they are
proved equal, the earlier one takes its place. So what is built on top of the two is the same cells,
and each proof has to look only as far down as the last pair.
"""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from rp_bridge.hardware import budgets
from rp_bridge.hardware.design.specification import ARITHMETIC, SLICES, Operation
from rp_bridge.hardware.network.obligation import Obligation, WordEquation
from rp_bridge.hardware.network.simulation import transpose
from rp_bridge.hardware.network.subcircuit import windows_of_a_pair
from rp_bridge.hardware.network.trials import Trials
from rp_bridge.hardware.passes.bdd.equalities import equal_by_diagrams, input_places
from rp_bridge.hardware.passes.sat.lemmas import equal_pairs, miter
from rp_bridge.hardware.passes.sat.solver import CircuitSolver
from rp_bridge.hardware.passes.words.blasting import Blaster
from rp_bridge.hardware.passes.words.numbers import NumberFact
from rp_bridge.hardware.passes.words.substitution import BuiltSums
from rp_bridge.hardware.proof.algebraic import AlgebraicProof
from rp_bridge.hardware.search import Search
from rp_bridge.hardware.steps import Clauses


def sweep_words(
    obligation: Obligation[WordEquation], search: Search
) -> Obligation[WordEquation] | Clauses:
    denied = _WordSweeper(obligation, search).denied_claim()
    return denied if denied.is_contradiction else replace(obligation, denied=denied)


class _WordSweeper(Blaster):
    def __init__(self, obligation: Obligation[WordEquation], search: Search) -> None:
        super().__init__(obligation, search)
        self._built_sums = BuiltSums(obligation, search)
        trials = Trials(obligation, most=budgets.SWEPT_CASES)
        self._simulation, [self._valid] = trials.simulation, transpose(trials.meet_condition, 1)
        self._rare = max(1, self._valid.bit_count() // budgets.RARE_SHARE)
        self._by_signature: dict[tuple[int, ...], list[list[int]]] = {}
        self._sum_bits: dict[int, tuple[list[int], int]] = {}
        """By its signature, the word and the place of a sum's bit."""
        self._places = input_places(self.network)
        self._settled_words: set[tuple[int, ...]] = set()
        self._last_sum: list[int] = []
        self._failures = 0

    def built(self, x: NumberFact, width: int, may_be_narrower: bool = True) -> NumberFact:
        self._check_size(2 * x.size)
        width = min(width, x.exact_width) if may_be_narrower else width
        built = self._built_sums.build(x.terms, width)
        self._last_sum = built.word
        if width <= len(built.word):
            return self.proved(x, built.word[:width], built.proof)
        proof = AlgebraicProof(lemmas=[built.lemma({(): 1})])
        return self.proved(x, built.bits(width, self.network.zero), proof)

    def _new_word(self, spec: Operation, width: int) -> NumberFact:
        fact = super()._new_word(spec, width)
        row = _without_repeats(fact.row if fact.is_exact else [*fact.row, self.network.zero])
        if not fact.wires or (key := tuple(row)) in self._settled_words:
            return fact
        self._simulation.catch_up(self.network)
        for old in () if spec[0] in SLICES else self._candidates(row, spec[0] in ARITHMETIC):
            count = len(fact.row)
            if fact.is_exact:
                has_sign = {row[-1], old[-1]} != {self.network.zero}
                count = max(max(len(row), len(old)) - 1 + has_sign, fact.exact_width)
            old = [*old, *[old[-1]] * count][:count]
            if equal := self._equal(fact.bits(count), old):
                return self.replaced(fact, old, equal)
        self._settled_words.add(key)
        self._remember(row, self._last_sum if spec[0] in ARITHMETIC else [])
        return fact

    def _signature(self, wire: int) -> int:
        return self._simulation.values[wire] & self._valid

    def _varies(self, signature: int) -> bool:
        return min(signature.bit_count(), (signature ^ self._valid).bit_count()) >= self._rare

    def _remember(self, row: list[int], whole_sum: list[int]) -> None:
        signatures = _without_repeats(list(map(self._signature, row)))
        self._by_signature.setdefault(tuple(signatures), []).append(row)
        for place, wire in enumerate(row):
            self._places.setdefault(wire, place)
        for place, wire in enumerate(whole_sum):
            self._sum_bits.setdefault(self._signature(wire), (whole_sum, place))

    def _candidates(self, row: list[int], is_a_sum: bool) -> Iterator[list[int]]:
        """Earlier words, or parts of sums. A word that seldom changes looks like any other such."""
        if self._failures >= self.search.limit(budgets.UNDECIDED_WORDS):
            return
        network, signatures = self.network, _without_repeats(list(map(self._signature, row)))
        telling = [n for n, signature in enumerate(signatures) if self._varies(signature)]
        if not telling:
            if is_a_sum and len(row) > 2 and {0, self._valid}.issuperset(signatures):
                yield [network.one if signature else network.zero for signature in signatures]
            return
        earlier = self._by_signature.get(tuple(signatures), [])
        yield from earlier[-budgets.TWINS_TRIED :]
        if not earlier and (found := self._sum_bits.get(signatures[telling[-1]])):
            word, start = found[0], found[1] - telling[-1]
            part = [*word[max(start, 0) : start + len(signatures) - 1], network.zero]
            if list(map(self._signature, part)) == signatures:
                yield part

    def _equal(self, new: list[int], old: list[int]) -> Clauses | None:
        if new == old:
            return None
        with self.search.running("word algebra", "terms"):
            if equal := self._built_sums.equal(new, old):
                return equal
        pairs = list(dict.fromkeys((x, y) for x, y in zip(new, old, strict=True) if x != y))
        for leaves in windows_of_a_pair(self.network, *zip(*pairs, strict=True)):
            with self.search.running("SAT", "conflicts"):
                answer = self._by_solver(pairs, leaves)
            if answer is None:
                order = sorted(leaves, key=lambda leaf: self._places.get(leaf, 0))
                answer = equal_by_diagrams(self.obligation, new, old, order, self.search)
            if isinstance(answer, Clauses):
                return answer
            if answer is None:
                break
            if max(leaves, default=0) < self.network.input_bits:
                return None  # They do differ, which has cost little.
        self._failures += 1
        return None

    def _by_solver(self, pairs: list[tuple[int, int]], leaves: list[int]) -> Clauses | bool | None:
        """False if they can differ, given any values of the leaves."""
        network, conflicts = self.network, self.search.limit(budgets.PAIR_CONFLICTS)
        pairs = [(y, x) if x in (network.zero, network.one) else (x, y) for x, y in pairs]
        if any(x in (network.zero, network.one) for x, _ in pairs):
            return False
        with CircuitSolver(self.obligation, self.search, leaves) as solver:
            for pair in pairs:
                if (differs := solver.can_be_true(miter(network, *pair), conflicts)) is not False:
                    return differs and False
            return equal_pairs(solver, pairs)


def _without_repeats(row: Sequence[int]) -> list[int]:
    """Its last item stands for all higher ones."""
    count = len(row)
    while count > 1 and row[count - 1] == row[count - 2]:
        count -= 1
    return list(row[:count])
