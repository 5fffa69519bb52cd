"""Makes one unknown of two calls whose arguments are spelt differently, but are equal."""

import random
from collections.abc import Hashable

from rp_bridge.hardware import budgets
from rp_bridge.hardware.design.specification import values
from rp_bridge.hardware.terms.goals.opening import CallOpener
from rp_bridge.hardware.terms.goals.reader import GoalReader
from rp_bridge.hardware.terms.goals.unknowns import WIDEST
from rp_bridge.hardware.terms.reader import READABLE
from rp_bridge.hardware.terms.statement import cited
from rp_bridge.hardware.terms.syntax import Unreadable, function_name
from rp_engine.meta import Prover, Step, Term


class Twins:
    """Random values propose a pair, and each argument is then proved equal by itself."""

    def __init__(self, prover: Prover, opener: CallOpener, reader: GoalReader) -> None:
        self._prover, self._opener, self._reader = prover, opener, reader
        self._found: dict[Term, Step | None] = {}
        self._calls: dict[Hashable, list[Term]] = {}
        self._signatures: dict[Term, Hashable] = {}
        self._inputs: list[list[int]] = [[]]
        self._chance = random.Random(0)

    def of(self, call: Term) -> Step | None:
        name = function_name(call)
        if name and name not in (*READABLE, "CONS", "TRUTH-BIT") and call not in self._found:
            self._found[call] = None
            self._found[call] = self._first_alike(call)
        return self._found.get(call)

    def _first_alike(self, call: Term) -> Step | None:
        alike = self._calls.setdefault((call.function, *map(self._signature, call.arguments)), [])
        for earlier in alike[: budgets.TWINS_TRIED]:
            pairs = list(zip(call.arguments, earlier.arguments, strict=True))
            steps = [self._equation(x, y) if x != y else None for x, y in pairs]
            if all(step or x == y for step, (x, y) in zip(steps, pairs, strict=True)):
                return self._prover.congruence(call, steps)
        alike.append(call)
        return None

    def _equation(self, x: Term, y: Term) -> Step | None:
        if (fact := self._opener.holds(self._prover.call("equal", x, y))) is None:
            return None
        return cited(self._prover, "when-equal-is-true", {"x": x, "y": y}, given=[fact])

    def _signature(self, argument: Term) -> Hashable:
        if argument not in self._signatures:
            try:
                spec, count = self._reader.number(argument).spec, budgets.TWIN_CASES
            except Unreadable:
                twin = self.of(argument)
                return twin.right if twin else argument
            while len(self._inputs) <= len(self._reader.unknowns):
                self._inputs.append([self._chance.getrandbits(WIDEST) for _ in range(count)])
            self._signatures[argument] = tuple(values(spec, self._inputs, count))
        return self._signatures[argument]
