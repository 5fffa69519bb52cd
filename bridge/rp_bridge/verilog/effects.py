"""What a construct that we do not follow may write."""

import re
from typing import Any

from pyslang.ast import ArgumentDirection, Expression, ExpressionKind, UnaryOperator

from rp_bridge.verilog.expressions import NAMES
from rp_bridge.verilog.faults import Untraceable

INCREMENTS = {
    UnaryOperator.Preincrement: 1,
    UnaryOperator.Postincrement: 1,
    UnaryOperator.Predecrement: -1,
    UnaryOperator.Postdecrement: -1,
}
# Any other system task or function is taken to write all that its arguments name.
_ONLY_READS = re.compile(
    r"\$(f?(display|write|strobe|monitor)[bho]?|info|warning|error|fatal|finish|stop|dump\w+"
    r"|(un)?signed|clog2|bits|size|left|right|low|high|count(ones|bits)|onehot0?|isunknown|sformatf"
    r"|past|rose|fell|stable|changed|sampled|rtoi|itor|realtobits|bitstoreal)"
)


def names_in(node: Any) -> list[Any]:
    found: list[Any] = []
    node.visit(lookup_table=dict.fromkeys(NAMES, found.append))
    return found


def written_by(node: Any) -> list[Any]:
    """The left sides in a statement or an expression, and in all that it calls."""
    found: list[Any] = []
    pending, seen = [node], {node}

    def note(part: Any) -> None:
        if not isinstance(part, Expression):
            return
        if part.type.isClass or part.type.isVirtualInterface:
            raise Untraceable(part, "a class or a virtual interface")
        if part.kind == ExpressionKind.Assignment:
            found.append(part.left)
        elif part.kind == ExpressionKind.UnaryOp and part.op in INCREMENTS:
            found.append(part.operand)
        elif part.kind == ExpressionKind.Call and part.isSystemCall:
            if not _ONLY_READS.fullmatch(part.subroutineName):
                found.extend(names_in(part))
        elif part.kind == ExpressionKind.Call:
            for formal, actual in zip(part.subroutine.arguments, part.arguments, strict=True):
                if formal.direction == ArgumentDirection.Ref:
                    found.append(actual)
            if part.subroutine not in seen:
                seen.add(part.subroutine)
                pending.append(part.subroutine)

    while pending:
        pending.pop().visit(note)
    return found
