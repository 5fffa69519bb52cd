"""Respells part-selects, so that one that is reversed in a dead branch does no harm.

In `if (W > 1) p = a[W-1:1]` with W = 1, slang says nothing, but marks the whole block invalid and
hides its tree. So such a design is elaborated again, with `[l:r]` spelt `[min(l, r) +: width]`.
That selects the same bits wherever the first is valid. Where it is reversed the index is X, which
slang takes in a dead branch and rejects anywhere else.
"""

from collections.abc import Iterator
from typing import Any

from pyslang.syntax import SyntaxKind, SyntaxTree, rewrite

from rp_bridge.hardware.frontend.verilog.parsing import text_of

_GUARDS = (
    SyntaxKind.ConditionalStatement,
    SyntaxKind.ConditionalExpression,
    SyntaxKind.LogicalAndExpression,
    SyntaxKind.LogicalOrExpression,
    SyntaxKind.LogicalImplicationExpression,
)


def ancestors(node: Any) -> Iterator[Any]:
    while (node := node.parent) is not None:
        yield node


def _is_guarded(select: Any) -> bool:
    kinds = [node.kind for node in ancestors(select)]
    is_select = kinds[0] == SyntaxKind.ElementSelect and SyntaxKind.NamedType not in kinds
    return is_select and any(kind in _GUARDS for kind in kinds)


def may_hide_a_generate_case(tree: Any) -> bool:
    """Of one whose heading is invalid, slang leaves no trace at all."""
    selects: list[Any] = []

    def look_into(case: Any) -> None:
        labels = [label for item in case.items for label in getattr(item, "expressions", ())]
        for part in (case.condition, *labels):
            if hasattr(part, "visit"):  # The others are commas.
                part.visit(lookup_table={SyntaxKind.SimpleRangeSelect: selects.append})

    tree.root.visit(lookup_table={SyntaxKind.CaseGenerate: look_into})
    return any(map(_is_guarded, selects))


def _spelling(select: Any) -> str:
    whole = select.parent.parent
    if whole.parent.kind == SyntaxKind.ScopedName:
        whole = whole.parent
    base = text_of(whole).removesuffix(text_of(select.parent))
    # The inner cast keeps the bound's own width, which int would extend.
    left, right = (f"int'($bits({t})'({t}))" for t in map(text_of, (select.left, select.right)))
    is_reversed = f"$size({base}) > 1 && $increment({base}) * ({left} - {right}) < 0"
    lowest = f"{is_reversed} ? 32'sbx : {left} < {right} ? {left} : {right}"
    return f"x[{lowest} +: ({left} < {right} ? {right} - {left} : {left} - {right}) + 1]"


def respelt(tree: Any) -> list[Any]:
    """The new tree, and then those that hold parts of it."""
    parts = []

    def replace(node: Any, rewriter: Any) -> None:
        if node.kind == SyntaxKind.SimpleRangeSelect and _is_guarded(node):
            part = SyntaxTree.fromText(_spelling(node), tree.sourceManager, "<a part-select>")
            if not any(diagnostic.isError() for diagnostic in part.diagnostics):
                parts.append(part)
                rewriter.replace(node, part.root.selectors[0].selector)

    return [rewrite(tree, replace), tree, *parts]
