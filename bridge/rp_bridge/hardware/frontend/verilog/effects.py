"""What a construct that we do not follow may write."""

import re
from typing import Any

from pyslang.ast import (
    ArgumentDirection,
    Expression,
    ExpressionKind,
    MethodFlags,
    Statement,
    StatementKind,
    SymbolKind,
    TimingControl,
    UnaryOperator,
)

from rp_bridge.hardware.frontend.verilog.faults import Invalid, Untraceable, describe
from rp_bridge.hardware.frontend.verilog.kinds import NAMES, SELECTIONS, TRACEABLE

INCREMENTS = {
    UnaryOperator.Preincrement: 1,
    UnaryOperator.Postincrement: 1,
    UnaryOperator.Predecrement: -1,
    UnaryOperator.Postdecrement: -1,
}
# Any other system task, function or method is taken to write all that its arguments name.
_ONLY_READS = re.compile(
    r"\$(f?(display|write|strobe|monitor)[bho]?|info|warning|error|fatal|finish|stop|dump\w+"
    r"|(un)?signed|clog2|bits|size|left|right|low|high|increment|(unpacked_)?dimensions|typename"
    r"|count(ones|bits)|onehot0?|isunknown|isunbounded|sformatf|psprintf|test\$plusargs"
    r"|(past|rose|fell|stable|changed|future|rising|falling|steady|changing)(_gclk)?|sampled"
    r"|rtoi|itor|(short)?realtobits|bitsto(short)?real"
    r"|ln|log10|exp|sqrt|pow|floor|ceil|a?(sin|cos|tan)h?|atan2|hypot)"
    r"|name|first|last|next|prev|num|size|len|getc|substr|i?compare|to(upper|lower)|triggered"
)
_PRIVATE = (SymbolKind.Subroutine, SymbolKind.CheckerInstanceBody)


def names_in(node: Any) -> list[Any]:
    found: list[Any] = []
    node.visit(lookup_table=dict.fromkeys(NAMES, found.append))
    return found


def root_of(left: Any) -> Any:
    """The variable of which a left side is a part, or None if there are several."""
    while left.kind in SELECTIONS:
        left = left.value
    return left.symbol if left.kind in NAMES else None


def only_reads(call: Any) -> bool:
    return bool(_ONLY_READS.fullmatch(call.subroutineName))


def written_by(node: Any) -> list[Any]:
    """The left sides in a statement or an expression, and in all that it calls.

    The variables of what it calls are left out, as nothing else may read them.
    """
    return _effects(node)[0]


def forced_by(node: Any) -> list[Any]:
    """Those of the left sides that then ignore other writes."""
    return _effects(node)[1]


def _effects(node: Any) -> tuple[list[Any], list[Any]]:
    found: list[Any] = []
    forced: list[Any] = []
    pending, seen = [node], {node}
    private: set[Any] = set()

    def note(part: Any) -> None:
        if isinstance(part, Expression | Statement | TimingControl) and part.kind not in TRACEABLE:
            raise Untraceable(part, describe(part.kind))
        if not isinstance(part, Expression):
            if (kind := getattr(part, "kind", None)) in _PRIVATE:
                private.update(_variables(part))
            elif kind == StatementKind.ProceduralAssign:
                forced.append(part.assignment.left)
        elif part.type.isClass or part.type.isVirtualInterface:
            raise Untraceable(part, "a class or a virtual interface")
        elif part.kind == ExpressionKind.Assignment:
            found.append(part.left)
        elif part.kind == ExpressionKind.UnaryOp and part.op in INCREMENTS:
            found.append(part.operand)
        elif part.kind == ExpressionKind.Call and part.isSystemCall:
            found.extend([] if only_reads(part) else names_in(part))
        elif part.kind == ExpressionKind.Call:
            routine = part.subroutine
            if routine.flags & MethodFlags.DPIContext:
                raise Untraceable(part, "an imported function that may call back")
            for formal, actual in zip(routine.arguments, part.arguments, strict=True):
                if formal.direction == ArgumentDirection.Ref:
                    found.append(actual)
            if routine not in seen:
                seen.add(routine)
                pending.append(routine)

    while pending:
        part = pending.pop()
        if getattr(getattr(part, "body", part), "bad", False) or getattr(part, "bad", False):
            raise Invalid
        part.visit(note)
    return [left for left in found if root_of(left) not in private], forced


def _variables(scope: Any) -> list[Any]:
    inner = [_variables(member) for member in scope if member.kind == SymbolKind.StatementBlock]
    return [*scope, *(variable for variables in inner for variable in variables)]
