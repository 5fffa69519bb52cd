"""Runs a block's statements once, on unknown inputs, with loops unrolled and calls expanded."""

import itertools
import re
from collections.abc import Callable, Hashable, Iterable, Iterator
from functools import partial
from typing import Any, NamedTuple

from pyslang.ast import (
    ArgumentDirection,
    CaseStatementCondition,
    ExpressionKind,
    MethodFlags,
    StatementBlockKind,
    StatementKind,
    SubroutineKind,
    TimingControlKind,
    UniquePriorityCheck,
    VariableLifetime,
)

from rp_bridge.verilog import operators
from rp_bridge.verilog.effects import INCREMENTS, written_by
from rp_bridge.verilog.expressions import Expressions
from rp_bridge.verilog.faults import Cause, Unfollowed, describe, location_of
from rp_bridge.verilog.graph import ONE, ZERO, Bit, Bits, Graph
from rp_bridge.verilog.paths import Paths
from rp_bridge.verilog.selections import width_of

_WILDCARDS = {
    CaseStatementCondition.Normal: "",
    CaseStatementCondition.WildcardJustZ: "z",
    CaseStatementCondition.WildcardXOrZ: "xz",
    CaseStatementCondition.Inside: "xz",
}
# What a statement promises synthesis: that its arms exclude each other, or that one is taken.
_EXCLUSIVE, _COMPLETE = "parallel_case", "full_case"
_PROMISES = {
    UniquePriorityCheck.None_: [],
    UniquePriorityCheck.Unique: [_EXCLUSIVE, _COMPLETE],
    UniquePriorityCheck.Unique0: [_EXCLUSIVE],
    UniquePriorityCheck.Priority: [_COMPLETE],
}
_MAX_ROUNDS = 1 << 21
_MAX_UNDECIDED_ROUNDS = 1 << 12
_MAX_CALL_DEPTH = 1000


class Later(NamedTuple):
    """What a nonblocking assignment has scheduled for a variable."""

    symbol: Any


class BlockRun:
    """One run of a block. A signal that it has not yet written reads as its nets."""

    def __init__(self, graph: Graph, top: Any, nets: Callable[[Any], Bits]) -> None:
        self._graph = graph
        self._nets = nets
        self._paths = Paths(self._graph, self._initial)
        self._expressions = Expressions(self._graph, top, self._read, self.function_value)
        # The variables that last no longer than a call or a block.
        self._locals: set[Any] = set()
        # Those that may be written, while a function runs inside an expression.
        self._writable: set[Any] | None = None
        self._calls: list[Any] = []
        self._rounds = 0
        self._written: dict[Hashable, set[int]] = {}
        # The signals that are read outside any call, and those read outside any task.
        self.named: dict[Any, None] = {}
        self.named_with_functions: set[Any] = set()

    def results(self) -> Iterator[tuple[Bit, Bit]]:
        """Each net that some path writes, and its value at the end."""
        for variable, positions in self._written.items():
            nets, values = self._initial(variable), self._paths[variable]
            yield from ((nets[position], values[position]) for position in sorted(positions))

    def written_at_once(self) -> set[Bit]:
        """The nets that a blocking assignment writes."""
        return {
            self._initial(variable)[position]
            for variable, positions in self._written.items()
            if not isinstance(variable, Later)
            for position in positions
        }

    def run(self, statement: Any) -> None:
        if statement is not None and self._paths.live != ZERO:
            method = _METHODS.get(statement.kind)
            if method is None:
                raise Unfollowed(statement, f"{describe(statement.kind)} statement")
            method(self, statement)

    def function_value(self, call: Any, arguments: list[Bits]) -> Bits:
        """A call inside an expression, which may change nothing outside itself."""
        paths, writable = self._paths, self._writable
        self._paths, self._writable = Paths(self._graph, self._initial), set()
        self._paths.values = dict(paths.values)
        try:
            self._invoke(call, arguments)
            return self._paths[call.subroutine.returnValVar]
        finally:
            self._paths, self._writable = paths, writable

    def _initial(self, variable: Hashable) -> Bits:
        if variable in self._locals:
            return self._unset(variable)
        return self._nets(variable.symbol if isinstance(variable, Later) else variable)

    def _unset(self, symbol: Any) -> Bits:
        text = f"depends on {symbol.name}, which can be read before it is written"
        return [self._graph.unknown(Cause(symbol.location, text))] * width_of(symbol)

    def _read(self, symbol: Any) -> Bits:
        if symbol not in self._locals:
            if not self._calls:
                self.named[symbol] = None
            if all(routine.subroutineKind == SubroutineKind.Function for routine in self._calls):
                self.named_with_functions.add(symbol)
        return self._paths[symbol]

    def _declare(self, symbol: Any, value: Bits | None = None) -> None:
        """A static local keeps whatever the last call left, so it starts unknown."""
        self._locals.add(symbol)
        if self._writable is not None:
            self._writable.add(symbol)
        if value is None and symbol.lifetime == VariableLifetime.Automatic:
            if symbol.initializer is not None:
                value = self._expressions.value(symbol.initializer)
            elif not symbol.type.isFourState:
                value = [ZERO] * width_of(symbol)
        self._paths.values[symbol] = value or self._unset(symbol)

    def _store(self, left: Any, value: Bits, later: bool = False) -> None:
        for condition, symbol, start, positions in self._expressions.targets(left):
            if self._writable is not None and symbol not in self._writable:
                raise Unfollowed(left, "a function with a side effect inside an expression")
            if later and symbol in self._locals:
                raise Unfollowed(left, "a nonblocking assignment to a local variable")
            variable = Later(symbol) if later else symbol
            bits = list(self._paths[variable])
            written = set() if symbol in self._locals else self._written.setdefault(variable, set())
            for position, bit in zip(positions, value[start:], strict=False):
                if position is not None:
                    bits[position] = self._graph.choose(condition, bit, bits[position])
                    written.add(position)
            self._paths.values[variable] = bits

    def _perform(self, node: Any) -> None:
        """An expression that stands as a statement."""
        expressions = self._expressions
        if node.kind == ExpressionKind.Assignment:
            timing = node.timingControl
            if timing is not None and not (
                node.isNonBlocking and timing.kind == TimingControlKind.Delay
            ):
                raise Unfollowed(node, "a wait inside an assignment")
            old = expressions.value(node.left) if node.isCompound else ()
            self._store(node.left, expressions.assigned(node, old), node.isNonBlocking)
        elif node.kind == ExpressionKind.UnaryOp and node.op in INCREMENTS:
            old = expressions.value(node.operand)
            step = operators.constant(INCREMENTS[node.op], len(old))
            self._store(node.operand, operators.add(self._graph, old, step))
        elif node.kind == ExpressionKind.Conversion:
            self._perform(node.operand)
        elif node.kind == ExpressionKind.Call and not node.isSystemCall:
            self._call_statement(node)
        elif written_by(node):
            raise Unfollowed(node, getattr(node, "subroutineName", describe(node.kind)))

    def _call_statement(self, call: Any) -> None:
        if call.subroutine in self._calls:
            raise Unfollowed(call, "a recursive task")
        pairs = list(zip(call.subroutine.arguments, call.arguments, strict=True))
        values: list[Bits | None] = []
        for formal, actual in pairs:
            if formal.direction == ArgumentDirection.In:
                values.append(self._expressions.value(actual))
            elif formal.direction == ArgumentDirection.Out:
                values.append(None)
            elif formal.direction == ArgumentDirection.InOut:
                bits = self._expressions.value(actual.left)
                values.append(operators.resize(bits, width_of(formal), actual.left.type.isSigned))
            else:
                raise Unfollowed(call, "an argument by reference")
        self._invoke(call, values)
        for formal, actual in pairs:
            if formal.direction != ArgumentDirection.In:
                self._store(actual.left, self._expressions.assigned(actual, self._paths[formal]))

    def _invoke(self, call: Any, values: Iterable[Bits | None]) -> None:
        routine = call.subroutine
        if routine.flags != MethodFlags.None_ or call.thisClass is not None:
            raise Unfollowed(call, "a method or an imported function")
        if self._writable is not None and any(
            formal.direction == ArgumentDirection.Ref for formal in routine.arguments
        ):
            raise Unfollowed(call, "an argument by reference")
        if routine in self._calls and routine.defaultLifetime != VariableLifetime.Automatic:
            raise Unfollowed(call, "recursion in a function that is not automatic")
        if len(self._calls) >= _MAX_CALL_DEPTH:
            raise Unfollowed(call, f"calls nested more than {_MAX_CALL_DEPTH:,} deep")
        self._count_round(call)
        for formal, value in zip(routine.arguments, values, strict=True):
            self._declare(formal, value)
        if routine.returnValVar is not None and not routine.returnType.isVoid:
            self._declare(routine.returnValVar)
        self._calls.append(routine)
        try:
            with self._paths.landing(routine):
                self.run(routine.body)
        finally:
            self._calls.pop()

    def _count_round(self, node: Any) -> None:
        self._rounds += 1
        if self._rounds > _MAX_ROUNDS:
            raise Unfollowed(node, f"more than {_MAX_ROUNDS:,} calls and rounds of loops")

    def _list(self, statement: Any) -> None:
        for part in statement.list:
            self.run(part)

    def _block(self, statement: Any) -> None:
        if statement.blockKind != StatementBlockKind.Sequential:
            raise Unfollowed(statement, "a fork")
        with self._paths.landing(statement.blockSymbol):
            self.run(statement.body)

    def _declaration(self, statement: Any) -> None:
        if self._calls or statement.symbol.lifetime == VariableLifetime.Automatic:
            self._declare(statement.symbol)

    def _return(self, statement: Any) -> None:
        routine = self._calls[-1]
        if statement.expr is not None:
            self._paths.values[routine.returnValVar] = self._expressions.value(statement.expr)
        self._paths.jump(routine)

    def _disable(self, statement: Any) -> None:
        # A simulator need not agree on what a disabled task leaves in its outputs.
        if self._calls and statement.target.symbol in self._calls:
            raise Unfollowed(statement, "a task that disables itself")
        if not self._paths.can_jump(statement.target.symbol):
            raise Unfollowed(statement, "a disable of another block")
        self._paths.jump(statement.target.symbol)

    def _assertion(self, statement: Any) -> None:
        if written_by(statement.cond):
            raise Unfollowed(statement, "an assertion with a side effect")
        outcome = self._graph.unknown(Cause(location_of(statement), "is set by an assertion"))
        self._choose(statement, [(outcome, statement.ifTrue)], statement.ifFalse, [])

    def _if(self, statement: Any) -> None:
        promises = _PROMISES[statement.check]
        arms, rest = [(self._expressions.condition(statement), statement.ifTrue)], statement.ifFalse
        while promises and rest is not None and rest.kind == StatementKind.Conditional:
            arms.append((self._expressions.condition(rest), rest.ifTrue))
            rest = rest.ifFalse
        self._choose(statement, arms, rest, promises)

    def _case(self, statement: Any) -> None:
        bits, wildcards = self._expressions.value(statement.expr), _WILDCARDS[statement.condition]
        arms = []
        for group in statement.items:
            tests = [self._expressions.matches(bits, item, wildcards) for item in group.expressions]
            arms.append((operators.any_of(self._graph, tests), group.stmt))
        syntax = statement.syntax
        notes = [*map(str, syntax.attributes)]
        notes += [part.getRawText() for part in syntax.items[0].getFirstToken().trivia]
        promises = _PROMISES[statement.check] + re.findall(r"\w+_case", " ".join(notes))
        self._choose(statement, arms, statement.defaultCase, promises)

    def _choose(
        self, statement: Any, arms: list[tuple[Bit, Any]], default: Any, promises: list[str]
    ) -> None:
        """The first arm that matches is taken.

        On an input that breaks a promise, synthesis may take another, so the choice is unknown.
        """
        graph, taken, overlap = self._graph, ZERO, ZERO
        for test, _ in arms if promises else []:
            overlap, taken = (
                graph.either(overlap, graph.both(taken, test)),
                graph.either(taken, test),
            )
        broken = []
        if _EXCLUSIVE in promises:
            broken.append((overlap, "two arms can match, despite unique or parallel_case"))
        if _COMPLETE in promises and default is None:
            text = "no arm may match, despite unique, priority or full_case"
            broken.append((graph.invert(taken), text))
        watched = [
            graph.both(test, graph.unknown(Cause(location_of(statement), f"is set where {text}")))
            for test, text in broken
        ]
        arms = [(graph.checked(test, *watched), body) for test, body in arms]
        self._paths.branch(
            (test, partial(self.run, body)) for test, body in [*arms, (ONE, default)]
        )

    def _loop(self, statement: Any, tests: Iterable[Bit]) -> None:
        """Runs the body once for each test, until one fails."""
        paths, undecided = self._paths, 0
        with paths.landing("break"):
            for test in tests:
                # A test that is 0 if it is known ends the loop if it is X, too.
                if self._graph.unchecked(test) == ZERO:
                    break
                undecided += test != ONE
                if undecided > _MAX_UNDECIDED_ROUNDS:
                    raise Unfollowed(statement, "a loop without a constant bound")
                self._count_round(statement)
                paths.jump("break", self._graph.invert(test))
                with paths.landing("continue"):
                    self.run(statement.body)
                if paths.live == ZERO:
                    break

    def _for(self, statement: Any) -> None:
        def tests() -> Iterator[Bit]:
            for initializer in statement.initializers:
                self._perform(initializer)
            while True:
                stop = statement.stopExpr
                yield ONE if stop is None else self._expressions.truth(stop)
                for step in statement.steps:
                    self._perform(step)

        self._loop(statement, tests())

    def _while(self, statement: Any) -> None:
        first = [ONE] if statement.kind == StatementKind.DoWhileLoop else []
        later = map(self._expressions.truth, itertools.repeat(statement.cond))
        self._loop(statement, itertools.chain(first, later))

    def _repeat(self, statement: Any) -> None:
        count, signed = self._expressions.value(statement.count), statement.count.type.isSigned
        count = operators.resize(count, len(count) + 1, signed)
        rounds = (operators.constant(done, len(count)) for done in itertools.count())
        self._loop(statement, (operators.less(self._graph, done, count, True) for done in rounds))

    def _foreach(self, statement: Any) -> None:
        dimensions = [part for part in statement.loopDims if part.loopVar is not None]
        if any(part.range is None for part in dimensions):
            raise Unfollowed(statement, "a loop over an array without a fixed size")

        def indices(left: int, right: int) -> range:
            return range(left, right + 1) if left <= right else range(left, right - 1, -1)

        def tests() -> Iterator[Bit]:
            ranges = [indices(part.range.left, part.range.right) for part in dimensions]
            for values in itertools.product(*ranges):
                for part, value in zip(dimensions, values, strict=True):
                    self._declare(part.loopVar, operators.constant(value, width_of(part.loopVar)))
                yield ONE

        self._loop(statement, tests())


_METHODS: dict[Any, Callable[[BlockRun, Any], None]] = {
    StatementKind.Empty: lambda run, statement: None,
    StatementKind.List: BlockRun._list,
    StatementKind.Block: BlockRun._block,
    StatementKind.ExpressionStatement: lambda run, statement: run._perform(statement.expr),
    StatementKind.VariableDeclaration: BlockRun._declaration,
    StatementKind.Return: BlockRun._return,
    StatementKind.Break: lambda run, statement: run._paths.jump("break"),
    StatementKind.Continue: lambda run, statement: run._paths.jump("continue"),
    StatementKind.Disable: BlockRun._disable,
    StatementKind.ImmediateAssertion: BlockRun._assertion,
    StatementKind.Conditional: BlockRun._if,
    StatementKind.Case: BlockRun._case,
    StatementKind.ForLoop: BlockRun._for,
    StatementKind.WhileLoop: BlockRun._while,
    StatementKind.DoWhileLoop: BlockRun._while,
    StatementKind.RepeatLoop: BlockRun._repeat,
    StatementKind.ForeachLoop: BlockRun._foreach,
}
