"""Substitutes gates backward into a polynomial, where no adder is to be seen.

A wire is ready once nothing that is left in the polynomial depends on it. The ready wire that
adds the fewest terms goes next, and each wire has the polarity in which it makes fewer terms.
"""

import heapq
import itertools
from collections import deque
from collections.abc import Iterator, Sequence
from typing import NamedTuple, TypeAlias

from rp_bridge.hardware import budgets
from rp_bridge.hardware.network.network import Literal
from rp_bridge.hardware.network.obligation import Suspect
from rp_bridge.hardware.network.subcircuit import Subcircuit, between, private_window
from rp_bridge.hardware.passes.algebra.expansions import Expansion, Expansions
from rp_bridge.hardware.passes.algebra.relations import Relations
from rp_bridge.hardware.passes.algebra.remainder import Monomial, Remainder
from rp_bridge.hardware.passes.algebra.workspace import Workspace

_Terms: TypeAlias = list[tuple[Monomial, int]]

_LAST = 1 << 30


class _Window(NamedTuple):
    leaves: Sequence[int]
    subcircuit: Subcircuit
    wires: list[int]


class Substitution:
    def __init__(
        self, space: Workspace, remainder: Remainder, expansions: Expansions, excuse: str
    ) -> None:
        """`excuse` is the reason that it gives if it stops."""
        self._excuse = excuse
        self._space = space
        self._network = space.network
        self._remainder = remainder
        self._expansions = expansions
        self._relations = Relations(space)
        self._input_bits = space.network.input_bits
        self._largest_step = space.limit(budgets.TERMS_OF_A_STEP)
        self._windows: dict[int, _Window] = {}
        self._polarities: dict[
            tuple[Subcircuit, int, tuple[int, ...], tuple[int, ...]], Expansion
        ] = {}
        self._kept: Sequence[int] | set[int] = ()
        # For each wire under the polynomial, how many of the gates that read it are so too.
        self._readers: dict[int, int] = {}
        self._costs: dict[int, int] = {}
        self._queue: list[tuple[int, int, int]] = []
        self._ready_over: dict[int, set[int]] = {}

    def run(self, kept: set[int]) -> None:
        """Until only inputs, the kept wires and the wires under those are left."""
        self._kept, self._costs, self._queue, self._ready_over = kept, {}, [], {}
        self._count_readers()
        for wire in [wire for wire, count in self._readers.items() if not count]:
            self._offer(wire)
        while self._queue:
            cost, _, wire = heapq.heappop(self._queue)
            if self._costs.get(wire) == cost:
                del self._costs[wire]
                self._substitute(wire)

    def _count_readers(self) -> None:
        readers = self._readers = dict.fromkeys(self._remainder.wires, 0)
        stack = list(readers)
        while stack:
            for fanin in self._network.fanins[stack.pop()]:
                if fanin in readers:
                    readers[fanin] += 1
                elif fanin >= self._input_bits:
                    readers[fanin] = 1
                    stack.append(fanin)

    def _offer(self, first: int) -> None:
        """Queues a ready wire. If no term has it, the wires that it reads may be ready."""
        stack = [first]
        while stack:
            wire = stack.pop()
            if not self._remainder.holding(wire):
                self._costs.pop(wire, None)
                del self._readers[wire]
                for fanin in self._network.fanins[wire]:
                    if fanin >= self._input_bits:
                        self._readers[fanin] -= 1
                        stack += [] if self._readers[fanin] else [fanin]
            elif wire not in self._kept and (cost := self._cost(wire)) != self._costs.get(wire):
                self._costs[wire] = cost
                heapq.heappush(self._queue, (cost, -self._network.levels[wire], wire))
                for leaf in self._window(wire).leaves:
                    self._ready_over.setdefault(leaf, set()).add(wire)

    def _window(self, wire: int) -> _Window:
        if wire not in self._windows:
            network, selection = self._network, self._space.operands.selection(wire)
            leaves = selection or private_window(network, wire, self._kept)
            self._windows[wire] = _Window(leaves, *between(network, [wire], leaves))
        return self._windows[wire]

    def _expansion(self, wire: int) -> Expansion:
        """The smallest, among the polarities of the leaves that no term has yet."""
        remainder, (leaves, subcircuit, wires) = self._remainder, self._window(wire)
        fixed = [len(wires) - 1] * (wire in remainder.inverted)
        free = []
        for local, leaf in enumerate(leaves):
            if remainder.holding(leaf):
                fixed += [local] * (leaf in remainder.inverted)
            elif leaf >= self._input_bits and leaf not in self._kept:
                free.append(local)
        key = subcircuit, len(leaves), tuple(fixed), tuple(free[: budgets.FREE_POLARITIES])
        if key not in self._polarities:
            choices = (
                self._expansions.of(subcircuit, len(leaves), (*fixed, *chosen))
                for count in range(len(key[3]) + 1)
                for chosen in itertools.combinations(key[3], count)
            )
            self._polarities[key] = min(choices, key=lambda found: len(found.terms))
        return self._polarities[key]

    def _cost(self, wire: int) -> int:
        return self._growth(wire) + _LAST * self._awaits_cancellation(wire)

    def _awaits_cancellation(self, wire: int) -> bool:
        """Whether it has a fixed weight in simulation, and yet is multiplied by other wires.

        Those products cancel once the gates beside it are substituted, so it should wait.
        """
        remainder = self._remainder
        holders = remainder.holding(wire)
        if len(holders) > budgets.PRODUCTS_TRIED or all(len(monomial) == 1 for monomial in holders):
            return False
        slope = [
            (remainder.terms[monomial], remainder.literals(monomial - {wire}))
            for monomial in holders
        ]
        return self._space.samples.seem_constant(slope, remainder.bits)

    def _growth(self, wire: int) -> int:
        remainder, terms = self._remainder, _over(self._window(wire).leaves, self._expansion(wire))
        holders, known, mask = remainder.holding(wire), remainder.terms, remainder.mask
        tried = list(itertools.islice(holders, 1 + budgets.PRODUCTS_TRIED // (len(terms) or 1)))
        changes: dict[Monomial, int] = {}
        for monomial in tried:
            weight, rest = known[monomial], monomial - {wire}
            for term, coefficient in terms:
                product = rest | term
                changes[product] = changes.get(product, 0) + weight * coefficient
        growth = -len(tried)
        for product, change in changes.items():
            before = known.get(product, 0)
            growth += bool(before + change & mask) - bool(before) if product else 0
        return growth * len(holders) // len(tried)

    def _substitute(self, wire: int) -> None:
        remainder, expansion = self._remainder, self._expansion(wire)
        leaves, _, wires = self._window(wire)
        terms, holders = _over(leaves, expansion), list(remainder.holding(wire))
        self._spend(len(holders) * len(terms))
        for local, leaf in enumerate(leaves):
            _set_member(remainder.inverted, leaf, local in expansion.inverted)
        touched = set(leaves)
        for monomial in holders:
            touched |= self._replace(monomial, {wire}, expansion, wires, terms)
        if len(leaves) <= budgets.FREE_POLARITIES:
            self._simplify_products(leaves, touched)
        for leaf in leaves:
            if 1 < len(remainder.holding(leaf)) < 16 + 8 * len(holders) * len(terms):
                touched |= self._flip(leaf) if self._flip_shrinks(leaf) else set()
            nearby = self._ready_over.get(leaf, set())
            nearby.discard(wire)
            touched |= nearby if len(nearby) <= budgets.READERS_REVISITED else set()
        self._offer(wire)
        for other in touched:
            if self._readers.get(other) == 0:
                self._offer(other)

    def _spend(self, terms: int) -> None:
        space = self._space
        space.terms_left -= terms
        if space.terms_left < 0 or terms > self._largest_step:
            budget = budgets.SUBSTITUTED_TERMS if space.terms_left < 0 else budgets.TERMS_OF_A_STEP
            raise space.search.at_budget(self._excuse, budget, len(space.network))
        space.search.tick(terms)

    def _simplify_products(self, leaves: Sequence[int], others: set[int]) -> None:
        """Where a leaf meets a wire that it is related to, their product gives way."""
        remainder = self._remainder
        for x, y in itertools.product(leaves, sorted(others)):
            self._space.search.tick()
            fewer, more = sorted([remainder.holding(x), remainder.holding(y)], key=len)
            found = x != y and fewer and self._relations.product(x, y, remainder.inverted)
            if not found:
                continue
            expansion, wires = found
            terms = _over(wires, expansion)
            for monomial in [monomial for monomial in fewer if monomial in more]:
                self._replace(monomial, {x, y}, expansion, wires, terms)

    def _replace(
        self,
        monomial: Monomial,
        factors: set[int],
        expansion: Expansion,
        wires: list[int],
        terms: _Terms,
    ) -> Monomial:
        """Puts the terms for some factors of the monomial. Gives the other factors."""
        remainder = self._remainder
        weight, rest = remainder.take(monomial), monomial - factors
        self._expansions.post(expansion, weight, wires, remainder.literals(rest))
        for term, coefficient in terms:
            remainder.add(rest | term, weight * coefficient)
        return rest

    def _flip_shrinks(self, wire: int) -> bool:
        known, mask, growth = self._remainder.terms, self._remainder.mask, 0
        for monomial in self._remainder.holding(wire):
            partner = known.get(monomial - {wire}, 0)
            if len(monomial) > 1:
                growth += bool(partner + known[monomial] & mask) - bool(partner)
        return growth < 0 and wire not in self._kept

    def _flip(self, wire: int) -> set[int]:
        """Gives the wires of the terms that changed."""
        remainder, touched = self._remainder, set[int]()
        for monomial in list(remainder.holding(wire)):
            weight, rest = remainder.terms[monomial], monomial - {wire}
            self._expansions.post_flip(wire, weight, remainder.literals(rest))
            remainder.terms[monomial] = -weight & remainder.mask
            remainder.add(rest, weight)
            touched |= monomial
        remainder.inverted ^= {wire}
        return touched


def _over(wires: Sequence[int], expansion: Expansion) -> _Terms:
    return [(frozenset(map(wires.__getitem__, term)), c) for term, c in expansion.terms.items()]


def _set_member(members: set[int], member: int, is_member: bool) -> None:
    (members.add if is_member else members.discard)(member)


def unseen_values(space: Workspace, stuck: Sequence[int], remainder: Remainder) -> list[Suspect]:
    """A fault that simulation misses waits for a wire, or a term, that never changed in it."""
    terms = map(remainder.literals, itertools.islice(remainder.terms, budgets.TERMS_SCANNED))
    unseen = (term for term in terms if not space.samples.where_all(term))
    found = list(itertools.islice(_unchanged_wires(space, stuck), budgets.SUSPECT_WIRES))
    found += heapq.nlargest(budgets.SUSPECT_TERMS, unseen, key=len)
    return [Suspect({term: 1}, 1) for term in found]


def _unchanged_wires(space: Workspace, roots: Sequence[int]) -> Iterator[tuple[Literal, ...]]:
    """The nearest first, each as the literal that was never 1."""
    queue, seen, values = deque(roots), set(roots), space.samples.values
    while queue:
        wire = queue.popleft()
        if space.samples.either_way(values[wire]):
            fanins = [fanin for fanin in space.network.fanins[wire] if fanin not in seen]
            seen.update(fanins)
            queue += fanins
        else:
            yield (~wire if values[wire] else wire,)
