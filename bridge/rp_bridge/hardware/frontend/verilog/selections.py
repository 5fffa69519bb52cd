"""Which bits of a value a select or a member stands for.

Every value is a flat word. The leftmost element of an array, or first member of a structure, is
the most significant, whether it is packed or not.
"""

from collections.abc import Callable, Sequence
from typing import Any, TypeVar

from pyslang.ast import ExpressionKind, RangeSelectionKind

from rp_bridge.hardware.design.limits import MAX_CHOICES, MAX_NODES
from rp_bridge.hardware.frontend.verilog import operators
from rp_bridge.hardware.frontend.verilog.faults import Unfollowed
from rp_bridge.hardware.frontend.verilog.graph import ONE, ZERO, Bit, Bits, Graph

T = TypeVar("T")


def width_of(node: Any) -> int:
    """Of an expression or a symbol."""
    width = width_of_type(node.type)
    if width == 0:
        raise Unfollowed(node, f"a value of the type {node.type}")
    if width > MAX_NODES:
        raise Unfollowed(node, f"a value of more than {MAX_NODES:,} bits")
    return width


def width_of_type(kind: Any) -> int:
    """0 unless the type is made of a fixed number of bits."""
    if kind.isIntegral:
        return 0 if kind.isTaggedUnion else kind.bitWidth
    if kind.isUnpackedArray and kind.hasFixedRange:
        return kind.fixedRange.width * width_of_type(kind.arrayElementType)
    widths = [width_of_type(field.type) for field in fields_of(kind)]
    return sum(widths) if kind.isUnpackedStruct and all(widths) else 0


def fields_of(kind: Any) -> list[Any]:
    is_record = kind.isStruct or kind.isPackedUnion
    return [each for each in kind.canonicalType if hasattr(each, "fieldIndex")] if is_record else []


def field_offset(whole: Any, field: Any) -> int:
    if whole.isIntegral:
        return int(field.bitOffset)
    return sum(map(width_of, fields_of(whole)[field.fieldIndex + 1 :]))


def offsets(graph: Graph, selection: Any, evaluate: Callable[[Any], Bits]) -> list[tuple[Bit, int]]:
    """Each place at which the selected bits may begin, with its condition.

    At most one condition holds. A part-select may begin, or end, outside its value.
    """
    whole = selection.value.type
    size = width_of(selection.value)
    if selection.kind == ExpressionKind.MemberAccess:
        return [(ONE, field_offset(whole, selection.member))]
    bounds = whole.fixedRange
    element = size // bounds.width
    count = width_of(selection) // element
    descending = bounds.left >= bounds.right
    # How far the index names an element to the left of the selection's rightmost one.
    lead = 0
    if selection.kind == ExpressionKind.ElementSelect:
        index = selection.selector
    elif selection.selectionKind == RangeSelectionKind.Simple:
        index = selection.right
    else:
        index = selection.left
        if descending != (selection.selectionKind == RangeSelectionKind.IndexedUp):
            lead = count - 1
    direction = 1 if descending else -1
    bits, signed = evaluate(index), index.type.isSigned
    if (known := operators.number(bits, signed)) is not None:
        return [(ONE, element * (direction * (known - bounds.right) - lead))]
    if size * count > MAX_CHOICES:
        raise Unfollowed(selection, "a variable index into so large an array")
    found = []
    for place in range(1 - count, bounds.width):
        value = bounds.right + direction * (place + lead)
        pattern = operators.constant(value, len(bits))
        if operators.number(pattern, signed) == value:
            found.append((operators.equal(graph, bits, pattern), element * place))
    return [(test, offset) for test, offset in found if test != ZERO]


def window(items: Sequence[T], offset: int, width: int, fill: Callable[[], T]) -> Sequence[T]:
    if 0 <= offset <= len(items) - width:
        return items[offset : offset + width]
    outside = fill()
    return [items[n] if 0 <= n < len(items) else outside for n in range(offset, offset + width)]
