"""Runs a block's statements once, on unknown inputs, with loops unrolled and calls expanded."""

import itertools
import math
import re
from collections.abc import Callable, Iterable, Iterator
from functools import partial
from typing import Any

from pyslang.ast import (
    ArgumentDirection,
    BinaryOperator,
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

from rp_bridge.hardware.design.limits import MAX_CALL_DEPTH, MAX_UNDECIDED_ROUNDS
from rp_bridge.hardware.frontend.verilog import operators
from rp_bridge.hardware.frontend.verilog.constants import constant_value
from rp_bridge.hardware.frontend.verilog.effects import INCREMENTS, root_of, written_by
from rp_bridge.hardware.frontend.verilog.expressions import Expressions
from rp_bridge.hardware.frontend.verilog.faults import (
    Cause,
    Invalid,
    Unfollowed,
    describe,
    location_of,
)
from rp_bridge.hardware.frontend.verilog.graph import ONE, ZERO, Bit, Bits
from rp_bridge.hardware.frontend.verilog.loops import LoopBudget
from rp_bridge.hardware.frontend.verilog.paths import Paths
from rp_bridge.hardware.frontend.verilog.selections import width_of
from rp_bridge.hardware.frontend.verilog.signals import Signals, left_out
from rp_bridge.hardware.frontend.verilog.variables import Variables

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
# These give 0 or X if their gates give 0, whatever the unknown bits are. That is not so of ===.
_COMPARISONS = (BinaryOperator.LessThan, BinaryOperator.GreaterThan, BinaryOperator.Equality)


class BlockRun:
    """One run of a block. `nets` gives what a signal reads as until the block writes it."""

    def __init__(self, signals: Signals, top: Any, nets: Callable[[Any], Bits]) -> None:
        self._signals = signals
        self._graph = signals.graph
        self._top = top
        self.variables = Variables(self._graph, nets)
        self._expressions = Expressions(signals, top, self._read, self.function_value)
        # Those that may be written, while a function runs inside an expression.
        self._writable: set[Any] | None = None
        self._calls: list[Any] = []
        self._budget = LoopBudget(self._graph)
        # The signals that are read outside any call, and those read outside any task.
        self.named: dict[Any, None] = {}
        self.named_with_functions: set[Any] = set()

    @property
    def _paths(self) -> Paths:
        return self.variables.paths

    def run(self, statement: Any) -> None:
        if statement is not None and self._paths.live != ZERO:
            method = MODELLED.get(statement.kind)
            if statement.bad:
                raise Invalid
            if method is None:
                raise Unfollowed(statement, f"{describe(statement.kind)} statement")
            method(self, statement)

    def function_value(self, call: Any, arguments: list[Bits]) -> Bits:
        """A call inside an expression, which may change nothing outside itself."""
        variables, paths, writable = self.variables, self._paths, self._writable
        variables.paths, self._writable = variables.new_paths(), set()
        self._paths.values = dict(paths.values)
        try:
            self._invoke(call, arguments)
            return self._paths[call.subroutine.returnValVar]
        finally:
            variables.paths, self._writable = paths, writable

    def _read(self, symbol: Any) -> Bits:
        if symbol not in self.variables.locals:
            if not self._calls:
                self.named[symbol] = None
            if all(routine.subroutineKind == SubroutineKind.Function for routine in self._calls):
                self.named_with_functions.add(symbol)
        if symbol in self._signals.hindsight.forced:  # It may have ignored the block's write.
            text = f"depends on {symbol.name}, which a force or a procedural assign can override"
            return [self._graph.unknown(Cause(symbol.location, text))] * width_of(symbol)
        return self._paths[symbol]

    def _declare(self, symbol: Any, value: Bits | None = None) -> None:
        if self._writable is not None:
            self._writable.add(symbol)
        is_automatic = symbol.lifetime == VariableLifetime.Automatic
        if value is None and is_automatic and symbol.initializer is not None:
            self.variables.declare(symbol, None)
            value = self._expressions.value(symbol.initializer)
        self.variables.declare(symbol, value)

    def _store(self, left: Any, value: Bits, delay: float | None = None) -> None:
        targets = self._expressions.targets(left)
        for target in targets:
            if self._writable is not None and target.symbol not in self._writable:
                raise Unfollowed(left, "a function with a side effect inside an expression")
            if delay is not None and target.symbol in self.variables.locals:
                raise Unfollowed(left, "a nonblocking assignment to a local variable")
        self.variables.store(targets, value, delay)

    def _delay(self, assignment: Any) -> float | None:
        """None for a blocking assignment."""
        timing = assignment.timingControl
        if timing is None:
            return 0 if assignment.isNonBlocking else None
        if not assignment.isNonBlocking or timing.kind != TimingControlKind.Delay:
            raise Unfollowed(assignment, "a wait inside an assignment")
        length = (
            timing.expr.selected if timing.expr.kind == ExpressionKind.MinTypMax else timing.expr
        )
        value = constant_value(length, self._top)
        if value is None or getattr(value, "hasUnknown", False) or value < 0:
            raise Unfollowed(assignment, "a delay that is no constant")
        return value if isinstance(value, float) else int(value)

    def _perform(self, node: Any) -> None:
        """An expression that stands as a statement."""
        expressions = self._expressions
        if node.kind == ExpressionKind.Assignment:
            old = expressions.value(node.left) if node.isCompound else ()
            self._store(node.left, expressions.assigned(node, old), self._delay(node))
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
        if len(self._calls) >= MAX_CALL_DEPTH:
            raise Unfollowed(call, f"calls nested more than {MAX_CALL_DEPTH:,} deep")
        is_recursive = routine in self._calls
        for formal, value in zip(routine.arguments, values, strict=True):
            self._declare(formal, value)
        if routine.returnValVar is not None and not routine.returnType.isVoid:
            self._declare(routine.returnValVar)
        self._calls.append(routine)
        try:
            with self._paths.landing(routine), self._budget.call(call, is_recursive):
                self.run(routine.body)
        finally:
            self._calls.pop()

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
        if not written_by(statement):
            return
        if statement.kind == StatementKind.ConcurrentAssertion or statement.isDeferred:
            raise Unfollowed(statement, "an assertion that writes something later")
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

    def _loop(self, statement: Any, tests: Iterable[Bit], rounds: int | None) -> None:
        """Runs the body once for each test, until one fails. `rounds` is how many are foreseen."""
        paths, undecided = self._paths, 0
        with paths.landing("break"), self._budget.loop(statement, rounds) as next_round:
            for test in tests:
                if test == ZERO:
                    break
                undecided += test != ONE
                if undecided > MAX_UNDECIDED_ROUNDS:
                    raise Unfollowed(statement, "a loop without a constant bound")
                next_round()
                paths.jump("break", self._graph.invert(test))
                with paths.landing("continue"):
                    self.run(statement.body)
                if paths.live == ZERO:
                    break

    def _goes_on(self, test: Any) -> Bit:
        bit = ONE if test is None else self._expressions.truth(test)
        return self._unless_never(bit) if getattr(test, "op", None) in _COMPARISONS else bit

    def _unless_never(self, comparison: Bit) -> Bit:
        """X ends a loop as 0 does."""
        return ZERO if self._graph.unchecked(comparison) == ZERO else comparison

    def _foreseen(self, loop: Any) -> int | None:
        def value_of(symbol: Any) -> int | None:
            return operators.number(self._paths.values.get(symbol) or [ONE + 1])

        return self._budget.foresee(loop, self._top, value_of)

    def _fills_only_memories(self, loop: Any) -> bool:
        """If so, its counters become unknown and it need not run."""
        if not self._signals.has_left_out or not (written := written_by(loop.body)):
            return False
        jumps: list[Any] = []
        kinds = (StatementKind.Return, StatementKind.Disable)
        loop.body.visit(lookup_table=dict.fromkeys(kinds, jumps.append))
        if jumps or not all(self._signals.is_left_out(root_of(left)) for left in written):
            return False
        unknown = self._graph.unknown(left_out(root_of(written[0])))
        for left in written_by(loop):
            self._store(left, [unknown] * width_of(left))
        return True

    def _for(self, statement: Any) -> None:
        def tests() -> Iterator[Bit]:
            while True:
                yield self._goes_on(statement.stopExpr)
                for step in statement.steps:
                    self._perform(step)

        if not self._fills_only_memories(statement):
            for initializer in statement.initializers:
                self._perform(initializer)
            self._loop(statement, tests(), self._foreseen(statement))

    def _while(self, statement: Any) -> None:
        first = [ONE] if statement.kind == StatementKind.DoWhileLoop else []
        later = map(self._goes_on, itertools.repeat(statement.cond))
        self._loop(statement, itertools.chain(first, later), self._foreseen(statement))

    def _repeat(self, statement: Any) -> None:
        count, signed = self._expressions.value(statement.count), statement.count.type.isSigned
        count = operators.resize(count, len(count) + 1, signed)
        rounds = (operators.constant(done, len(count)) for done in itertools.count())
        tests = (operators.less(self._graph, done, count, True) for done in rounds)
        self._loop(statement, map(self._unless_never, tests), operators.number(count, True))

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

        if not self._fills_only_memories(statement):
            self._loop(statement, tests(), math.prod(part.range.width for part in dimensions))


MODELLED: dict[Any, Callable[[BlockRun, Any], None]] = {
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
    StatementKind.ConcurrentAssertion: BlockRun._assertion,
    StatementKind.Conditional: BlockRun._if,
    StatementKind.Case: BlockRun._case,
    StatementKind.ForLoop: BlockRun._for,
    StatementKind.WhileLoop: BlockRun._while,
    StatementKind.DoWhileLoop: BlockRun._while,
    StatementKind.RepeatLoop: BlockRun._repeat,
    StatementKind.ForeachLoop: BlockRun._foreach,
}
