"""Finds the members on which slang has given up in silence, and those that hide a start."""

from collections.abc import Callable
from typing import Any

from pyslang import SVInt
from pyslang.ast import SymbolKind, VariableLifetime

from rp_bridge.hardware.frontend.verilog.faults import Untraceable


def _lacks_value(constant: Any) -> bool:
    return not constant.value


def _is_bad_parameter(parameter: Any) -> bool:
    """After a defparam, slang gives an untyped parameter the new value but keeps its old type."""
    value, kind = parameter.value.value, parameter.type
    if isinstance(value, SVInt):
        fits = kind.isIntegral and (value.bitWidth, value.isSigned) == (
            kind.bitWidth,
            kind.isSigned,
        )
    else:
        fits = not (isinstance(value, float) and kind.isIntegral)
    if not fits:
        raise Untraceable(parameter, "a defparam that changes the type of an untyped parameter")
    return _lacks_value(parameter)


def _has_bad_heading(block: Any) -> bool:
    heading = (block.conditionExpression, *block.caseItemExpressions)
    return any(part is not None and part.bad for part in heading)


IS_INVALID: dict[Any, Callable[[Any], bool]] = {
    SymbolKind.Parameter: _is_bad_parameter,
    SymbolKind.Specparam: _lacks_value,
    SymbolKind.EnumValue: _lacks_value,
    SymbolKind.TransparentMember: lambda member: (
        member.wrapped.kind == SymbolKind.EnumValue and _lacks_value(member.wrapped)
    ),
    SymbolKind.Subroutine: lambda routine: routine.body.bad,
    SymbolKind.GenerateBlock: _has_bad_heading,
    SymbolKind.GenerateBlockArray: lambda loop: not loop.valid,
    SymbolKind.InstanceArray: lambda array: not array.elements,
}


def require_no_static_initializer(declared: Any) -> None:
    """Of a class. It would run at the start, though nothing names the class."""
    if declared.kind == SymbolKind.GenericClassDef:
        runs = "static" in str(declared.syntax).split()
    else:
        runs = any(
            member.kind == SymbolKind.ClassProperty
            and member.lifetime == VariableLifetime.Static
            and member.initializer is not None
            for member in declared
        )
    if runs:
        raise Untraceable(declared, "a class with a static variable")
