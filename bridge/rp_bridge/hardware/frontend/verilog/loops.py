"""The budget for loops and calls in one run of a block, so that an endless one is soon refused.

A loop whose counter shows its end may be long. That forecast only sets a budget, so it need not be
right.
"""

from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from typing import Any, NamedTuple

from pyslang import ConstantValue, SVInt
from pyslang.ast import EvalContext, StatementKind, SymbolKind

from rp_bridge.hardware.design.limits import (
    MAX_BLOCK_ROUNDS,
    MAX_FORESEEN_ROUNDS,
    MAX_NODES,
    MAX_UNFORESEEN_WORK,
)
from rp_bridge.hardware.frontend.verilog.effects import names_in, root_of, written_by
from rp_bridge.hardware.frontend.verilog.faults import Unfollowed
from rp_bridge.hardware.frontend.verilog.graph import Graph

# In gates that take as long to make.
_WORK_OF_A_ROUND = 32
# The first rounds of a loop, such as those over a triangle's long side, may not be typical.
_SLACK = 4


class LoopBudget:
    def __init__(self, graph: Graph) -> None:
        self._graph = graph
        self._rounds = 0
        # The rounds that are foreseen for the innermost loop, with those of all around it.
        self._nested = 1
        # The work at which the outermost unforeseen loop or recursion must have ended.
        self._deadline: tuple[int, Any, str] | None = None
        self._countings: dict[Any, Counting | None] = {}

    def foresee(self, loop: Any, top: Any, value_of: Callable[[Any], int | None]) -> int | None:
        if loop not in self._countings:
            self._countings[loop] = counting(loop)
        found = self._countings[loop]
        return found.rounds(top, list(map(value_of, found.variables))) if found else None

    def _spend(self, node: Any) -> None:
        self._rounds += 1
        self._graph.work += _WORK_OF_A_ROUND
        if self._rounds > MAX_BLOCK_ROUNDS:
            raise Unfollowed(node, f"more than {MAX_BLOCK_ROUNDS:,} calls and rounds of loops")
        if self._deadline and self._graph.work > self._deadline[0]:
            raise Unfollowed(*self._deadline[1:])

    @contextmanager
    def _within(self, node: Any, what: str, rounds: int | None) -> Iterator[None]:
        outer = self._deadline, self._nested
        if rounds is None or rounds > MAX_FORESEEN_ROUNDS:
            deadline = self._graph.work + MAX_UNFORESEEN_WORK
            self._deadline = self._deadline or (deadline, node, f"{what} that is not seen to end")
        else:
            self._nested *= max(rounds, 1)
        try:
            if self._nested > _SLACK * MAX_BLOCK_ROUNDS:
                raise Unfollowed(node, f"loops of more than {MAX_BLOCK_ROUNDS:,} rounds")
            yield
        finally:
            self._deadline, self._nested = outer

    @contextmanager
    def call(self, call: Any, is_recursive: bool) -> Iterator[None]:
        with self._within(call, "a recursion", None if is_recursive else 1):
            self._spend(call)
            yield

    @contextmanager
    def loop(self, loop: Any, rounds: int | None) -> Iterator[Callable[[], None]]:
        """Gives what to call before each round."""
        growth = GateForecast(self._graph, rounds or 0)

        def next_round() -> None:
            nonlocal rounds
            self._spend(loop)
            if not growth.fits():
                raise Unfollowed(loop, f"a loop of more than {MAX_NODES:,} gates")
            if rounds is not None and growth.done > rounds + 1:  # Its body holds the counter back.
                rounds = None
                stack.enter_context(self._within(loop, "a loop", None))

        with ExitStack() as stack:
            stack.enter_context(self._within(loop, "a loop", rounds))
            yield next_round


class GateForecast:
    """Extrapolates the gates of a loop, or a generate loop, from those of its first rounds."""

    def __init__(self, graph: Graph, rounds: int) -> None:
        self._graph = graph
        self._rounds = rounds
        self._start = len(graph.nodes)
        self.done = 0

    def fits(self) -> bool:
        """To be asked before each round."""
        each = (len(self._graph.nodes) - self._start) // max(self.done, 1)
        self.done += 1
        return self._graph.has_room(each * (self._rounds - self.done) // _SLACK)


class Counting(NamedTuple):
    """The part of a loop that decides when it ends."""

    test: Any
    steps: list[Any]
    variables: list[Any]

    def rounds(self, top: Any, values: list[int | None]) -> int | None:
        """From the variables' values at the start. None if it is not seen to end."""
        context = EvalContext(top)
        context.pushEmptyFrame()
        for symbol, value in zip(self.variables, values, strict=True):
            if value is None or not symbol.type.isIntegral:
                return None
            number = SVInt(f"{symbol.type.bitWidth}'{'s' * symbol.type.isSigned}h{value:x}")
            context.createLocal(symbol, ConstantValue(number))
        for done in range(MAX_FORESEEN_ROUNDS + 1):
            outcome = self.test.eval(context)
            if not outcome.isTrue():
                return done if outcome else None
            for step in self.steps:
                step.eval(context)
        return None


def counting(loop: Any) -> Counting | None:
    """Of a `for` or a `while`. The steps are its own, and those that stand directly in its body."""
    test = loop.stopExpr if loop.kind == StatementKind.ForLoop else loop.cond
    if test is None:
        return None
    tested = {name.symbol for name in names_in(test)}
    body = loop.body.body if loop.body.kind == StatementKind.Block else loop.body
    parts = body.list if body.kind == StatementKind.List else [body]
    steps = [
        part.expr
        for part in parts
        if part.kind == StatementKind.ExpressionStatement
        and not tested.isdisjoint(map(root_of, written_by(part)))
    ]
    steps += getattr(loop, "steps", [])
    read = {name.symbol: None for part in (test, *steps) for name in names_in(part)}
    constants = (SymbolKind.Parameter, SymbolKind.EnumValue)
    return Counting(test, steps, [symbol for symbol in read if symbol.kind not in constants])
