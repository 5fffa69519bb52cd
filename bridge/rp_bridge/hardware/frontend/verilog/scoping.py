"""Refuses a name that simulators would look up in different places.

Some take a name that is used before its declaration to mean that later one, as slang does for us.
Others, and the standard, take one of an outer scope if there is any.
"""

from typing import Any

from pyslang import SourceRange
from pyslang.ast import Lookup, LookupLocation, SymbolKind, WildcardImportSymbol
from pyslang.syntax import SyntaxKind

from rp_bridge.hardware.frontend.verilog.faults import Untraceable

_USES = (SyntaxKind.IdentifierName, SyntaxKind.IdentifierSelectName)


def require_declared_before_use(scope: Any, members: list[Any], unit_has_names: bool) -> None:
    """Of each member that hides an outer name."""
    if scope.syntax is None or not (
        scope.kind != SymbolKind.InstanceBody or unit_has_names or _imports(members)
    ):
        return
    hiding = {}
    for member in members:
        if member.kind == SymbolKind.TransparentMember:
            declared = member.wrapped
        else:
            declared = member
        # In a generate loop's block, the counter is a parameter that the loop's head declares.
        is_counter = declared.kind == SymbolKind.Parameter and _is_a_use(declared.syntax)
        if declared.isValue and declared.name and not is_counter:
            nowhere = SourceRange(declared.location, declared.location)
            outer = Lookup.unqualifiedAt(scope, member.name, LookupLocation.before(member), nowhere)
            if outer is not None and outer.location != declared.location:
                hiding[member.name] = declared
    if hiding:
        scope.syntax.visit(lambda node: _note(node, hiding))


def _is_a_use(syntax: Any) -> bool:
    return syntax is not None and syntax.kind in _USES


def _imports(members: list[Any]) -> bool:
    return WildcardImportSymbol in map(type, members)


def _note(node: Any, undeclared: dict[str, Any]) -> None:
    """Meets the nodes and tokens in the order of the text."""
    if hasattr(node, "valueText"):
        if node.valueText in undeclared and node.location == undeclared[node.valueText].location:
            del undeclared[node.valueText]
    elif node.kind in _USES and node.identifier.valueText in undeclared:
        if not (node.parent.kind == SyntaxKind.ScopedName and node.parent.right is node):
            name = node.identifier.valueText
            raise Untraceable(node, f"a use of {name} before a declaration that hides another")
