"""The bits of an expression, and the bits that an assignment to one would write.

slang has given every operand its width and sign, by conversions in the tree. An expression with a
side effect is not supported, so the order of evaluation never matters.
"""

from collections.abc import Callable, Sequence
from functools import reduce
from typing import Any, NamedTuple

from pyslang import SVInt
from pyslang.ast import (
    BinaryOperator,
    ConversionKind,
    ExpressionKind,
    SymbolKind,
    UnaryOperator,
)
from pyslang.syntax import SyntaxKind

from rp_bridge.hardware.design.limits import MAX_EXPONENT, MAX_NODES
from rp_bridge.hardware.frontend.verilog import operators
from rp_bridge.hardware.frontend.verilog.constants import constant_value
from rp_bridge.hardware.frontend.verilog.dead_selects import ancestors
from rp_bridge.hardware.frontend.verilog.effects import root_of, written_by
from rp_bridge.hardware.frontend.verilog.faults import (
    Cause,
    Invalid,
    Unfollowed,
    Untraceable,
    describe,
    location_of,
)
from rp_bridge.hardware.frontend.verilog.graph import ONE, ZERO, Bit, Bits, Graph
from rp_bridge.hardware.frontend.verilog.kinds import NAMES, SELECTIONS
from rp_bridge.hardware.frontend.verilog.selections import offsets, width_of, window
from rp_bridge.hardware.frontend.verilog.signals import Signals, left_out

_CONSTANTS = (SymbolKind.Parameter, SymbolKind.EnumValue, SymbolKind.Specparam)
_STORAGE = (SymbolKind.Net, SymbolKind.Variable, SymbolKind.FormalArgument, SymbolKind.Iterator)
# In gates that take as long to make.
_WORK_OF_A_NODE = 16


class Target(NamedTuple):
    """If the condition holds, bit `start + n` of the value goes to `positions[n]` of the symbol."""

    condition: Bit
    symbol: Any
    start: int
    positions: Sequence[int | None]


def stored_in(name: Any) -> Any:
    """The net or variable that a name stands for."""
    symbol = name.symbol
    while symbol.kind == SymbolKind.ModportPort and symbol.internalSymbol is not None:
        symbol = symbol.internalSymbol
    if symbol.kind not in _STORAGE:
        raise Untraceable(name, f"this use of {describe(symbol.kind)}")
    if name.kind == ExpressionKind.HierarchicalValue and _is_in_routine(symbol):
        raise Untraceable(name, "a hierarchical name of a function's or a task's variable")
    return symbol


def _is_in_routine(symbol: Any) -> bool:
    routines = (SyntaxKind.FunctionDeclaration, SyntaxKind.TaskDeclaration)
    if symbol.kind == SymbolKind.Net:
        return False
    return symbol.syntax is None or any(node.kind in routines for node in ancestors(symbol.syntax))


class Expressions:
    def __init__(
        self,
        signals: Signals,
        top: Any,
        read: Callable[[Any], Bits],
        call: Callable[[Any, list[Bits]], Bits],
    ) -> None:
        """`read` gives a symbol's value, and `call` that of a function on its arguments."""
        self._signals = signals
        self._graph = signals.graph
        self._top = top
        self._read = read
        self._call = call
        self._operand: Bits = ()

    def value(self, node: Any) -> Bits:
        try:
            method = MODELLED.get(node.kind)
            if method is None:
                raise Invalid if node.bad else Unfollowed(node, describe(node.kind))
            bits = method(self, node)
        except Unfollowed:
            known = constant_value(node, self._top) if node.type.isIntegral else None
            if known is None:
                raise
            bits = self._constant(node, known)
        self._graph.work += _WORK_OF_A_NODE + (len(bits) >> 2)
        return bits

    def assigned(self, assignment: Any, operand: Bits) -> Bits:
        """The right side. slang leaves a hole in it for an output's value, or `x` in `x +=`."""
        self._operand, outer = operand, self._operand
        try:
            return self.value(assignment.right)
        finally:
            self._operand = outer

    def truth(self, node: Any) -> Bit:
        return operators.any_of(self._graph, self.value(node))

    def condition(self, node: Any) -> Bit:
        """Of an `if` or a `?:`."""
        if any(part.pattern is not None for part in node.conditions):
            raise Unfollowed(node, "pattern matching")
        return operators.all_of(self._graph, [self.truth(part.expr) for part in node.conditions])

    def matches(self, bits: Bits, item: Any, wildcards: str) -> Bit:
        """Compares as `case` and `===` do. The item's digits that are `wildcards` match any bit."""
        graph = self._graph
        if item.kind == ExpressionKind.ValueRange:
            signed = item.left.type.isSigned
            below = operators.less(graph, bits, self.value(item.left), signed)
            above = operators.less(graph, self.value(item.right), bits, signed)
            return graph.invert(graph.either(below, above))
        if not item.type.isIntegral:
            raise Unfollowed(item, f"a comparison with the type {item.type}")
        other, known = self.value(item), None
        if any(bit in graph.causes for bit in other):
            known = constant_value(item, self._top)
        same = []
        for place, (bit, wanted) in enumerate(zip(bits, other, strict=True)):
            digit = "" if known is None else str(known[place])
            if digit not in ("x", "z"):
                same.append(graph.invert(graph.differ(bit, wanted)))
            elif digit not in wildcards:
                same.append(graph.checked(ZERO, bit))
        return operators.all_of(graph, same)

    def targets(self, node: Any) -> list[Target]:
        """A bit that lies outside its variable has no position, and is not written."""
        if node.bad:
            raise Invalid
        if self._is_left_out(node):
            return []
        if node.kind in NAMES:
            return [Target(ONE, stored_in(node), 0, range(width_of(node)))]
        if node.kind == ExpressionKind.Concatenation:
            found, start = [], 0
            for operand in reversed(node.operands):
                found += [t._replace(start=t.start + start) for t in self.targets(operand)]
                start += width_of(operand)
            return found
        if node.kind not in SELECTIONS or node.value.kind == ExpressionKind.Concatenation:
            raise Unfollowed(node, f"an assignment to {describe(node.kind)}")
        width, places = width_of(node), offsets(self._graph, node, self.value)
        return [
            Target(
                self._graph.both(outer.condition, test),
                outer.symbol,
                0,
                window(outer.positions, offset, width, lambda: None),
            )
            for outer in self.targets(node.value)
            for test, offset in places
        ]

    def _unknown(self, node: Any, text: str) -> Bit:
        return self._graph.unknown(Cause(location_of(node), text))

    def _is_left_out(self, node: Any) -> bool:
        """Whether it is a part of a memory that is not modelled. Its indices are still examined."""
        if not self._signals.is_left_out(root_of(node)):
            return False
        if written_by(node):
            raise Unfollowed(node, "a side effect inside an index")
        return True

    def _constant(self, node: Any, value: Any) -> Bits:
        if isinstance(value, list):
            return [bit for part in reversed(value) for bit in self._constant(node, part.value)]
        if not isinstance(value, SVInt):
            raise Unfollowed(node, f"a constant of the type {node.type}")
        if not value.hasUnknown:
            return operators.constant(int(value), value.bitWidth)
        unknown = self._unknown(node, "can be X or Z")
        return [{"0": ZERO, "1": ONE}.get(str(value[n]), unknown) for n in range(value.bitWidth)]

    def _literal(self, node: Any) -> Bits:
        return self._constant(node, node.value)

    def _name(self, node: Any) -> Bits:
        if node.symbol.kind in _CONSTANTS:
            return self._constant(node, node.symbol.value.value)
        return self._read(stored_in(node))

    def _hole(self, _node: Any) -> Bits:
        return self._operand

    def _conversion(self, node: Any) -> Bits:
        operand, width = node.operand, width_of(node)
        bits = self.value(operand)
        if node.conversionKind == ConversionKind.StreamingConcat:
            return [*[ZERO] * (width - len(bits)), *bits]
        propagated = node.conversionKind == ConversionKind.Propagated
        signed = node.type.isSigned if propagated else operand.type.isSigned
        # An unsized literal such as 'bx fills any width.
        fills = bits[-1] > ONE and operand.kind == ExpressionKind.IntegerLiteral
        return operators.resize(bits, width, signed or (fills and operand.isDeclaredUnsized))

    def _selection(self, node: Any) -> Bits:
        if node.value.type.isUnpackedArray and self._is_left_out(node):
            return [self._graph.unknown(left_out(root_of(node)))] * width_of(node)
        whole, width = self.value(node.value), width_of(node)

        def beyond() -> Bit:
            return self._unknown(node, "can be X: an index may be out of range")

        places = offsets(self._graph, node, self.value)
        if len(places) == 1 and places[0][0] == ONE:
            return window(whole, places[0][1], width, beyond)
        result: Bits = [beyond()] * width
        for test, offset in places:
            part = window(whole, offset, width, beyond)
            result = operators.choose(self._graph, test, part, result)
        return result

    def _joined(self, parts: Sequence[Any]) -> list[Bit]:
        # A replication of zero has no type, and no bits.
        parts = [p for p in parts if p.kind != ExpressionKind.Replication or not p.type.isVoid]
        return [bit for part in reversed(parts) for bit in self.value(part)]

    def _concatenation(self, node: Any) -> Bits:
        bits = self._joined(node.operands)
        if len(bits) != width_of(node):
            raise Unfollowed(node, "a concatenation of another size than its target")
        return bits

    def _repetition(self, node: Any) -> Bits:
        """Of a replication or an assignment pattern."""
        is_pattern = node.kind != ExpressionKind.Replication
        bits = self._joined(node.elements if is_pattern else [node.concat])
        return bits * (width_of(node) // len(bits))

    def _stream(self, node: Any) -> Bits:
        if any(stream.withExpr is not None for stream in node.streams):
            raise Unfollowed(node, "a stream with a range")
        bits = self._joined([stream.operand for stream in node.streams])
        size = node.sliceSize or len(bits)
        return [bit for at in reversed(range(0, len(bits), size)) for bit in bits[at : at + size]]

    def _conditional(self, node: Any) -> Bits:
        test = self.condition(node)
        if test <= ONE:
            return self.value(node.left if test == ONE else node.right)
        return operators.choose(self._graph, test, self.value(node.left), self.value(node.right))

    def _inside(self, node: Any) -> Bits:
        bits = self.value(node.left)
        return [
            operators.any_of(self._graph, [self.matches(bits, r, "xz") for r in node.rangeList])
        ]

    def _function(self, node: Any) -> Bits:
        if not node.isSystemCall:
            return self._call(node, [self.value(argument) for argument in node.arguments])
        name = node.subroutineName
        if name in ("$signed", "$unsigned"):
            return self.value(node.arguments[0])
        if name in _OF_A_NUMBER and node.arguments[0].type.isIntegral:
            if (known := operators.number(self.value(node.arguments[0]))) is not None:
                return operators.constant(_OF_A_NUMBER[name](known), width_of(node))
        raise Unfollowed(node, name)

    def _unary(self, node: Any) -> Bits:
        graph, operator = self._graph, node.op
        if operator not in _REDUCTIONS and operator not in _SIGNS:
            raise Unfollowed(node, "an increment inside an expression")
        bits = self.value(node.operand)
        if operator in _SIGNS:
            return _SIGNS[operator](graph, bits)
        combine, inverted = _REDUCTIONS[operator]
        return [graph.differ(reduce(lambda x, y: combine(graph, x, y), bits), inverted)]

    def _binary(self, node: Any) -> Bits:
        graph, operator = self._graph, node.op
        x = self.value(node.left)
        if operator in _MATCHES:
            wildcards, inverted = _MATCHES[operator]
            return [graph.differ(self.matches(x, node.right, wildcards), inverted)]
        y, signed = self.value(node.right), node.left.type.isSigned
        if operator == BinaryOperator.Multiply and not operators.product_fits(graph, x, y):
            raise Unfollowed(node, f"a product of more than {MAX_NODES:,} gates")
        if operator in _ON_WORDS:
            return _ON_WORDS[operator](graph, x, y)
        if operator in _ON_TRUTHS:
            return [_ON_TRUTHS[operator](graph, *(operators.any_of(graph, z) for z in (x, y)))]
        if operator in _ORDERS:
            swapped, inverted = _ORDERS[operator]
            x, y = (y, x) if swapped else (x, y)
            return [graph.differ(operators.less(graph, x, y, signed), inverted)]
        if operator == BinaryOperator.ArithmeticShiftRight:
            return operators.shift_right(graph, x, y, x[-1] if signed else ZERO)
        left, right = operators.number(x, signed), operators.number(y, node.right.type.isSigned)
        if operator == BinaryOperator.Power:
            if right is not None and 0 <= right <= (MAX_EXPONENT if left is None else right):
                if right < 2 or operators.product_fits(graph, x, x):
                    return operators.power(graph, x, right)
            if left == 2 and not node.right.type.isSigned:
                return operators.shift_left(graph, operators.constant(1, len(x)), y)
            return [self._unknown(node, "comes from a power that is not supported")] * len(x)
        if not operators.division_fits(graph, x, y):
            return [self._unknown(node, "comes from a division that is too wide")] * len(x)
        result = operators.divide(graph, x, y, signed)[operator != BinaryOperator.Divide]
        if (is_defined := operators.any_of(graph, y)) != ONE:
            unknown = self._unknown(node, "comes from a division by 0")
            result = operators.choose(graph, is_defined, result, [unknown] * len(x))
        return operators.spoiled_by(graph, result, x, y)


MODELLED: dict[Any, Callable[[Expressions, Any], Bits]] = {
    **dict.fromkeys(NAMES, Expressions._name),
    **dict.fromkeys(SELECTIONS, Expressions._selection),
    ExpressionKind.IntegerLiteral: Expressions._literal,
    ExpressionKind.UnbasedUnsizedIntegerLiteral: Expressions._literal,
    ExpressionKind.EmptyArgument: Expressions._hole,
    ExpressionKind.LValueReference: Expressions._hole,
    ExpressionKind.Conversion: Expressions._conversion,
    ExpressionKind.Concatenation: Expressions._concatenation,
    ExpressionKind.Replication: Expressions._repetition,
    ExpressionKind.SimpleAssignmentPattern: Expressions._repetition,
    ExpressionKind.StructuredAssignmentPattern: Expressions._repetition,
    ExpressionKind.ReplicatedAssignmentPattern: Expressions._repetition,
    ExpressionKind.Streaming: Expressions._stream,
    ExpressionKind.ConditionalOp: Expressions._conditional,
    ExpressionKind.Inside: Expressions._inside,
    ExpressionKind.Call: Expressions._function,
    ExpressionKind.UnaryOp: Expressions._unary,
    ExpressionKind.BinaryOp: Expressions._binary,
}
_OF_A_NUMBER: dict[str, Callable[[int], int]] = {
    "$clog2": lambda number: max(number - 1, 0).bit_length(),
    "$countones": int.bit_count,
}
_SIGNS: dict[Any, Callable[[Graph, Bits], Bits]] = {
    UnaryOperator.Plus: lambda graph, x: operators.spoiled_by(graph, x, x),
    UnaryOperator.Minus: lambda graph, x: operators.subtract(graph, [ZERO] * len(x), x),
    UnaryOperator.BitwiseNot: operators.complement,
}
# The gate, and whether the result is inverted.
_REDUCTIONS = {
    UnaryOperator.BitwiseAnd: (Graph.both, ZERO),
    UnaryOperator.BitwiseNand: (Graph.both, ONE),
    UnaryOperator.BitwiseOr: (Graph.either, ZERO),
    UnaryOperator.BitwiseNor: (Graph.either, ONE),
    UnaryOperator.LogicalNot: (Graph.either, ONE),
    UnaryOperator.BitwiseXor: (Graph.differ, ZERO),
    UnaryOperator.BitwiseXnor: (Graph.differ, ONE),
}
_MATCHES = {
    BinaryOperator.CaseEquality: ("", ZERO),
    BinaryOperator.CaseInequality: ("", ONE),
    BinaryOperator.WildcardEquality: ("xz", ZERO),
    BinaryOperator.WildcardInequality: ("xz", ONE),
}
# In terms of <: whether the operands are swapped, and whether the result is inverted.
_ORDERS = {
    BinaryOperator.LessThan: (False, ZERO),
    BinaryOperator.GreaterThan: (True, ZERO),
    BinaryOperator.LessThanEqual: (True, ONE),
    BinaryOperator.GreaterThanEqual: (False, ONE),
}
_ON_TRUTHS: dict[Any, Callable[..., Bit]] = {
    BinaryOperator.LogicalAnd: Graph.both,
    BinaryOperator.LogicalOr: Graph.either,
    BinaryOperator.LogicalImplication: lambda graph, x, y: graph.either(graph.invert(x), y),
    BinaryOperator.LogicalEquivalence: lambda graph, x, y: graph.invert(graph.differ(x, y)),
}
_ON_WORDS: dict[Any, Callable[[Graph, Bits, Bits], Bits]] = {
    BinaryOperator.Add: operators.add,
    BinaryOperator.Subtract: operators.subtract,
    BinaryOperator.Multiply: operators.multiply,
    BinaryOperator.BinaryAnd: lambda graph, x, y: list(map(graph.both, x, y)),
    BinaryOperator.BinaryOr: lambda graph, x, y: list(map(graph.either, x, y)),
    BinaryOperator.BinaryXor: lambda graph, x, y: list(map(graph.differ, x, y)),
    BinaryOperator.BinaryXnor: lambda graph, x, y: list(map(graph.invert, map(graph.differ, x, y))),
    BinaryOperator.Equality: lambda graph, x, y: [operators.equal(graph, x, y)],
    BinaryOperator.Inequality: lambda graph, x, y: [graph.invert(operators.equal(graph, x, y))],
    BinaryOperator.LogicalShiftLeft: operators.shift_left,
    BinaryOperator.ArithmeticShiftLeft: operators.shift_left,
    BinaryOperator.LogicalShiftRight: lambda graph, x, y: operators.shift_right(graph, x, y, ZERO),
}
