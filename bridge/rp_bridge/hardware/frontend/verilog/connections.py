"""A short way to the net of `x` or `x[3]`, which is what nearly every pin of a cell is joined to.

For these, `expressions.py` finds the same net, whether it is read or written.
"""

from typing import Any, NamedTuple

from pyslang.ast import (
    AssignmentExpression,
    ElementSelectExpression,
    EmptyArgumentExpression,
    IntegerLiteral,
    NamedValueExpression,
    NetSymbol,
    VariableSymbol,
)

from rp_bridge.hardware.frontend.verilog.faults import Unfollowed
from rp_bridge.hardware.frontend.verilog.graph import Bit
from rp_bridge.hardware.frontend.verilog.signals import Signals

_SIGNALS = (NetSymbol, VariableSymbol)


class CellType(NamedTuple):
    """A module that stays whole. For each port: whether it is an input, and its width."""

    name: str
    ports: list[tuple[bool, int]]
    waits: bool
    """Whether a block in it runs only when an input changes."""


class Connections:
    def __init__(self, signals: Signals) -> None:
        self._signals = signals
        # For each vector of single bits, its indices and its nets, from the right.
        self._vectors: dict[Any, tuple[range, range]] = {}

    def nets(self, cell: CellType, outer: list[Any]) -> tuple[list[Bit], list[Bit]] | None:
        """Those of an instance's inputs and of its outputs. None if any must take the long way."""
        inputs: list[Bit] = []
        outputs: list[Bit] = []
        for (is_input, width), node in zip(cell.ports, outer, strict=True):
            # slang puts a conversion around an output's hole unless both sides have the same width.
            if type(node) is AssignmentExpression and not is_input:
                node = node.left if type(node.right) is EmptyArgumentExpression else None
            elif not is_input:
                return None
            if width != 1 or (net := self._net(node)) is None:
                return None
            (inputs if is_input else outputs).append(net)
        return inputs, outputs

    def _net(self, node: Any) -> Bit | None:
        try:
            if type(node) is NamedValueExpression:
                symbol = node.symbol
                nets = self._signals.nets(symbol) if type(symbol) in _SIGNALS else range(0)
                return nets[0] if len(nets) == 1 else None
            return self._selected(node) if type(node) is ElementSelectExpression else None
        except Unfollowed:
            return None

    def _selected(self, node: Any) -> Bit | None:
        whole, selector = node.value, node.selector
        if type(whole) is not NamedValueExpression or type(selector) is not IntegerLiteral:
            return None
        symbol, literal = whole.symbol, selector.value
        indices, nets = self._vectors.get(symbol) or self._vector(symbol)
        if literal.hasUnknown:
            return None
        index = int(literal)
        # With its top bit clear, the literal is the same number whether it is signed or not.
        if index >> literal.bitWidth - 1 or index not in indices:
            return None
        return nets[indices.index(index)]

    def _vector(self, symbol: Any) -> tuple[range, range]:
        indices = nets = range(0)
        if type(symbol) in _SIGNALS and symbol.type.isSimpleBitVector:
            bounds = symbol.type.fixedRange
            step = 1 if bounds.left >= bounds.right else -1
            indices = range(bounds.right, bounds.left + step, step)
            nets = self._signals.nets(symbol)
        self._vectors[symbol] = indices, nets
        return indices, nets
