"""The top module's ports, and the internal signals that claims name, as a claim sees them."""

from collections.abc import Collection, Iterable, Sequence
from typing import Any

from pyslang.ast import ArgumentDirection, SymbolKind

from rp_bridge.hardware.design.ports import Port, tokens_of, written
from rp_bridge.hardware.frontend.verilog.design import Design
from rp_bridge.hardware.frontend.verilog.selections import field_offset, fields_of, width_of_type

_SIGNALS = (SymbolKind.Net, SymbolKind.Variable)
_BLOCKS = (SymbolKind.GenerateBlock, SymbolKind.GenerateBlockArray)


def top_ports(design: Design) -> list[Port]:
    clock_bits = {register.clock.input for register in design.registers if register.clock}
    found = []
    for port in design.top.body.portList:
        if bits := design.inputs.get(port.name) or design.outputs.get(port.name):
            direction = "input" if port.direction == ArgumentDirection.In else "output"
            is_clock = any(bit in bits for bit in clock_bits)
            found.append(_port(port.name, direction, port.type, len(bits), is_clock=is_clock))
    return found


def internal_signals(
    top: Any, texts: Iterable[str], taken: Collection[str]
) -> list[tuple[Port, Any]]:
    """Those that the texts name, each with its symbol. No name begins with one that is taken."""
    found = {}
    for tokens in map(tokens_of, texts):
        names = [token.removeprefix("\\") for token in tokens]
        for start, before in enumerate(["", *names][:-1]):
            if before not in (".", "::") and names[start] not in taken:
                symbol, length = _signal_at(top, names[start:])
                if symbol is not None and (width := width_of_type(symbol.type)):
                    path = tuple(names[start : start + length])
                    name = "".join(
                        written(token[1:]) if token[0] == "\\" else token
                        for token in tokens[start : start + length]
                    )
                    found[path] = _port(name, "internal", symbol.type, width, path=path), symbol
    return list(found.values())


def _signal_at(top: Any, names: Sequence[str]) -> tuple[Any, int]:
    """The signal whose hierarchical name comes first, or None; and the length of that name."""
    symbol, length = _member(top.body, names[0]), 1
    while symbol is not None and symbol.kind not in _SIGNALS:
        kind, (mark, name, end) = symbol.kind, [*names[length : length + 3], "", "", ""][:3]
        if kind in (SymbolKind.InstanceArray, SymbolKind.GenerateBlockArray) and mark + end == "[]":
            parts = symbol.elements if kind == SymbolKind.InstanceArray else symbol.entries
            symbol = next((p for p in parts if p.hierarchicalPath.endswith(f"[{name}]")), None)
        elif kind == SymbolKind.Instance and mark == ".":
            symbol = _member(symbol.body, name)
        elif kind in (SymbolKind.GenerateBlock, SymbolKind.StatementBlock) and mark == ".":
            symbol = _member(symbol, name)
        else:
            symbol = None
        length += 3 if mark == "[" else 2
    return symbol, length


def _member(scope: Any, name: str) -> Any:
    """A generate block need have no name of its own, and several branches may share one."""
    found = scope.find(name) if name else None
    if name.startswith("genblk") and found is None or found is not None and found.kind in _BLOCKS:
        blocks = (m for m in scope if m.kind in _BLOCKS and m.externalName == name)
        return next((m for m in blocks if not getattr(m, "isUninstantiated", False)), None)
    return found


def _port(name: str, direction: str, kind: Any, width: int, **more: Any) -> Port:
    dimensions, unpacked = _dimensions(kind, width)
    is_vector = len(dimensions[0]) == width and not unpacked
    indices = dimensions[0] if len(dimensions[0]) == width else range(width)
    word = kind
    while word.arrayElementType is not None:
        word = word.arrayElementType
    fields = {
        each.name: (
            field_offset(word, each),
            _port(each.name, direction, each.type, width_of_type(each.type), path=(each.name,)),
        )
        for each in fields_of(word)
    }
    shape: dict[str, Any] = {"dimensions": () if is_vector else dimensions, "unpacked": unpacked}
    return Port(name, direction, indices, _enum(kind), **shape, fields=fields, **more)


def _dimensions(kind: Any, width: int) -> tuple[tuple[range, ...], int]:
    """The indices of each, and how many are unpacked. The last is that of a word's bits."""
    found, unpacked = list[range](), 0
    while kind is not None and kind.hasFixedRange and (width > 1 or not found):
        bounds = kind.fixedRange
        step = 1 if bounds.left >= bounds.right else -1
        found.append(range(bounds.right, bounds.left + step, step))
        width, unpacked = width // bounds.width, unpacked + kind.isUnpackedArray
        kind = kind.arrayElementType
    return (*found, *[range(width)] * (width > 1 or not found)), unpacked


def _enum(kind: Any) -> dict[str, int]:
    members = list(kind.canonicalType) if kind.isEnum else []
    return {m.name: int(m.value.value) for m in members if not m.value.hasUnknown()}
