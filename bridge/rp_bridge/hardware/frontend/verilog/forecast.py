"""Estimates a design's size from samples, before slang would fill the memory with all of it."""

from typing import Any

from pyslang.ast import SymbolKind

from rp_bridge.hardware.design.limits import MAX_INSTANCE_DEPTH, MAX_MEMBERS
from rp_bridge.hardware.frontend.verilog.faults import Untraceable


def require_moderate_size(top: Any) -> None:
    _Forecast().size(top, 0)


class _Forecast:
    def __init__(self) -> None:
        # By the module and its parameters.
        self._instances: dict[tuple[Any, ...], int] = {}

    def size(self, member: Any, depth: int) -> int:
        """The number of members at or below this one."""
        kind, count = member.kind, 1
        if kind == SymbolKind.Instance:
            count = self._instance(member, depth + 1)
        elif kind == SymbolKind.GenerateBlock and not member.isUninstantiated:
            count += sum(self.size(inner, depth) for inner in member)
        elif kind in (SymbolKind.GenerateBlockArray, SymbolKind.InstanceArray):
            parts = member.elements if kind == SymbolKind.InstanceArray else member.entries
            count += len(parts) * self.size(parts[len(parts) // 2], depth) if parts else 0
        if count > MAX_MEMBERS:
            raise Untraceable(
                member, f"a design of more than {MAX_MEMBERS:,} instances and signals"
            )
        return count

    def _instance(self, instance: Any, depth: int) -> int:
        if depth > MAX_INSTANCE_DEPTH:
            raise Untraceable(instance, f"a hierarchy more than {MAX_INSTANCE_DEPTH:,} deep")
        body = instance.body
        values = [p.value if hasattr(p, "value") else p.targetType.type for p in body.parameters]
        key = (instance.definition, *map(str, values))
        if key not in self._instances:
            self._instances[key] = 1 + sum(self.size(member, depth) for member in body)
        return self._instances[key]
