"""The values of variables during one run of a block, along all its paths at once."""

from collections.abc import Callable, Hashable, Iterable, Iterator
from contextlib import contextmanager
from typing import TypeAlias

from rp_bridge.hardware.frontend.verilog import operators
from rp_bridge.hardware.frontend.verilog.graph import ONE, ZERO, Bit, Bits, Graph

Values: TypeAlias = dict[Hashable, Bits]


class Paths:
    """Where a condition is unknown, so is every bit on which its two sides differ."""

    def __init__(self, graph: Graph, initial: Callable[[Hashable], Bits]) -> None:
        self._graph = graph
        self._initial = initial
        self.values: Values = {}
        # The condition under which execution gets here.
        self.live = ONE
        # For each place that is open to a jump, the paths that have jumped to it.
        self._landings: list[tuple[Hashable, list[tuple[Bit, Values]]]] = []
        self._jumps = 0

    def __getitem__(self, variable: Hashable) -> Bits:
        return self.values.get(variable) or self._initial(variable)

    def branch(self, arms: Iterable[tuple[Bit, Callable[[], None]]]) -> None:
        """Runs the first arm whose condition holds. That of the last one must be ONE."""
        graph, before, live, jumps = self._graph, self.values, self.live, self._jumps
        untaken, outcomes = live, []
        for test, run in arms:
            self.values, self.live = dict(before), graph.both(untaken, test)
            if self.live != ZERO:
                run()
                outcomes.append((test, self.live, self.values))
                untaken = graph.both(untaken, graph.invert(test))
        self.live = ZERO
        for outcome in reversed(outcomes):
            self._join(*outcome)
        if jumps == self._jumps:
            self.live = live

    def _join(self, test: Bit, live: Bit, values: Values) -> None:
        if self.live == ZERO:
            self.values = values
        elif live != ZERO:
            for variable in {**values, **self.values}:
                taken = values.get(variable) or self._initial(variable)
                self.values[variable] = operators.choose(self._graph, test, taken, self[variable])
        self.live = self._graph.either(self.live, live)

    @contextmanager
    def landing(self, label: Hashable) -> Iterator[None]:
        """A jump to the label goes on after the `with` block."""
        live, jumps = self.live, self._jumps
        arrivals: list[tuple[Bit, Values]] = []
        self._landings.append((label, arrivals))
        try:
            yield
        finally:
            self._landings.pop()
        for test, values in reversed(arrivals):
            self._join(test, test, values)
        self._jumps -= len(arrivals)
        if jumps == self._jumps:
            self.live = live

    def _arrivals(self, label: Hashable) -> list[tuple[Bit, Values]] | None:
        # slang's symbols cannot be compared with anything else.
        alike = (pair for pair in reversed(self._landings) if type(pair[0]) is type(label))
        return next((arrivals for name, arrivals in alike if name == label), None)

    def can_jump(self, label: Hashable) -> bool:
        return self._arrivals(label) is not None

    def jump(self, label: Hashable, test: Bit = ONE) -> None:
        if test != ZERO:
            arrivals = self._arrivals(label)
            assert arrivals is not None
            arrivals.append((self._graph.both(self.live, test), dict(self.values)))
            self._jumps += 1
            self.live = self._graph.both(self.live, self._graph.invert(test))
