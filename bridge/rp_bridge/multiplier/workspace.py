"""What the parts of one search share."""

from collections.abc import Callable, Container, Iterable
from functools import cached_property

from rp_bridge.multiplier.failure import Doubt
from rp_bridge.multiplier.logic import Logic
from rp_bridge.multiplier.operands import Operands
from rp_bridge.multiplier.polynomial import Polynomial
from rp_bridge.multiplier.samples import Samples
from rp_bridge.multiplier.witness import Rewiring


class Workspace:
    def __init__(
        self,
        logic: Logic,
        rewirings: list[Rewiring],
        expected: Callable[[], Polynomial],
        samples: Samples | None = None,
    ) -> None:
        self.logic = logic
        self.rewirings = rewirings
        self._expected = expected
        self.given_samples = samples
        self.doubts: list[Doubt] = []
        self.failed_words: list[dict[int, int]] = []
        # The number of each inverse that the witness uses. They follow the circuit's wires.
        self.inverses: dict[int, int] = {}
        # How many more terms all substitutions together may make.
        self.effort = 1_500_000 + 60 * len(logic.circuit)

    @cached_property
    def samples(self) -> Samples:
        return self.given_samples or Samples(self.logic.circuit)

    @cached_property
    def operands(self) -> Operands:
        return Operands(self.logic, self._expected())

    def inverse(self, wire: int) -> int:
        return self.inverses.setdefault(wire, len(self.logic.circuit) + len(self.inverses))

    def literals(self, wires: Iterable[int], inverted: Container[int]) -> list[int]:
        return [self.inverse(wire) if wire in inverted else wire for wire in wires]
