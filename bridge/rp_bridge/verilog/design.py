"""Walks the instances under the top module, and gives every net its driver."""

from collections.abc import Callable, Iterable
from functools import partial, reduce
from typing import Any, NamedTuple

from pyslang.ast import (
    ArgumentDirection,
    EmptyArgumentExpression,
    ExpressionKind,
    ProceduralBlockKind,
    SymbolKind,
    VariableLifetime,
)

from rp_bridge.verilog.blocks import Block, ClockedBlock, run_block, settle
from rp_bridge.verilog.connections import Connections
from rp_bridge.verilog.effects import names_in, written_by
from rp_bridge.verilog.expressions import NAMES, Expressions
from rp_bridge.verilog.faults import Cause, Unfollowed, Untraceable, describe, location_of
from rp_bridge.verilog.graph import INPUT, ONE, ZERO, Bit, Bits, Graph
from rp_bridge.verilog.registers import Register, add_registers, spoil_unless_driven_by_inputs
from rp_bridge.verilog.selections import SELECTIONS, width_of
from rp_bridge.verilog.signals import ODD_NETS, SUPPLIES, Signals
from rp_bridge.verilog.statements import BlockRun

# The members of a module that drive nothing by themselves. Any kind not named here is refused.
_INERT = {
    getattr(SymbolKind, name)
    for name in """
        Parameter TypeParameter Specparam DefParam Genvar Port InterfacePort Modport Iterator
        TypeAlias ForwardingTypedef TransparentMember EnumValue NetType EmptyMember Subroutine
        ExplicitImport WildcardImport ElabSystemTask SpecifyBlock Property Sequence LetDecl
        ClockingBlock CovergroupType ClassType GenericClassDef
        """.split()
}
# The gate, and whether its output is inverted.
_PRIMITIVES = {
    "and": (Graph.both, ZERO),
    "nand": (Graph.both, ONE),
    "or": (Graph.either, ZERO),
    "nor": (Graph.either, ONE),
    "xor": (Graph.differ, ZERO),
    "xnor": (Graph.differ, ONE),
    "buf": (Graph.both, ZERO),
    "not": (Graph.both, ONE),
}


def _has_strength(driver: Any) -> bool:
    try:
        return bool(driver.driveStrength != (None, None))
    except TypeError:  # pyslang has no Python type for a strength.
        return True


class CellType(NamedTuple):
    """A module that stays whole. For each port: whether it is an input, and its width."""

    name: str
    ports: list[tuple[bool, int]]


class Design:
    def __init__(
        self,
        graph: Graph,
        top: Any,
        cell_type: Callable[[Any], CellType | None] = lambda _: None,
        cells: dict[Bit, Any] | None = None,
    ) -> None:
        self.graph = graph
        self.top = top
        self.signals = Signals(graph)
        self._cell_type = cell_type
        self._cells = cells
        self._wiring = Expressions(graph, top, self.signals.nets, self._function_value)
        self._connections = Connections(self.signals)
        self._bodies: set[Any] = set()
        self._blocks: list[Block] = []
        self._initial_blocks: list[Block] = []
        self.registers: list[Register] = []
        self._presets: dict[Bit, Bit] = {}
        self.inputs: dict[str, range] = {}
        self.outputs: dict[str, Bits] = {}
        for port in top.body.portList:
            self._top_port(port)
        self._body(top.body)
        self._finish()

    def is_closed(self, packages_allowed: bool) -> bool:
        """Whether every signal that is used lies in an instance that was walked."""
        homes = {symbol.parentScope.containingInstance for symbol in self.signals}
        return homes <= self._bodies | ({None} if packages_allowed else set())

    def _finish(self) -> None:
        signals = self.signals
        # A register starts in any state, whatever an initial block gives it.
        held = {register.net for register in self.registers}
        for block in self._initial_blocks:
            block.results = [(net, value) for net, value in block.results if net not in held]
        self._blocks += self._initial_blocks
        # An initial value counts only if nothing else ever writes the variable.
        written = {net for block in self._blocks for net, _ in block.results}
        presets = {n for n in self._presets if n not in written and n not in signals.drivers}
        for net in presets:
            signals.drive(net, self._presets[net])
        settled = [settle(signals, block, presets) for block in self._blocks]
        for block, values in zip(self._blocks, settled, strict=True):
            for (net, _), value in zip(block.results, values, strict=True):
                signals.drive(net, value)
        signals.late |= written
        signals.resolve_rivals()
        for register in self.registers:
            spoil_unless_driven_by_inputs(signals, register)

    def _top_port(self, port: Any) -> None:
        if port.kind != SymbolKind.Port:
            raise Untraceable(port, f"{describe(port.kind)} of the top module")
        nets = self._inner_nets(port)
        if port.direction == ArgumentDirection.In:
            self.inputs[port.name] = self.graph.leaves(INPUT, len(nets))
            self._drive_input(nets, self.inputs[port.name])
        elif port.direction == ArgumentDirection.Out:
            self.outputs[port.name] = nets
        else:
            self.signals.spoil(nets, Cause(port.location, "is an inout port"))

    def _body(self, body: Any) -> None:
        self._bodies.add(body)
        self._scope(body)

    def _scope(self, scope: Any) -> None:
        # pyslang makes an object for a symbol anew unless one exists, and that one would keep alive
        # the expression in which it was met.
        for member in list(scope):
            kind = member.kind
            if walk := _MEMBERS.get(kind):
                walk(self, member)
            elif kind not in _INERT:
                raise Untraceable(member, describe(kind))

    def _generated(self, block: Any) -> None:
        if not block.isUninstantiated:
            self._scope(block)

    def _attempt(self, work: Callable[[], None], left_sides: Callable[[], Iterable[Any]]) -> None:
        """If the work meets something unsupported, all that it may write becomes unknown."""
        try:
            work()
        except Unfollowed as obstacle:
            self._spoil(left_sides(), obstacle.cause)

    def _spoil(self, left_sides: Iterable[Any], cause: Cause) -> None:
        nets = {net: None for left in left_sides for net in self._nets_within(left)}
        self.signals.spoil(nets, cause)

    def _nets_within(self, left: Any) -> list[Bit]:
        """At least the nets that an assignment to `left` could write."""
        if left.kind in NAMES and hasattr(left.symbol, "value"):
            return []  # A constant.
        try:
            return [net for net in self._fixed_nets(left) if net is not None]
        except Unfollowed:
            if left.kind in NAMES:
                return []  # It has no bits, so nothing that we follow can read it.
            parts = [left.value] if left.kind in SELECTIONS else names_in(left)
            return [net for part in parts for net in self._nets_within(part)]

    def _fixed_nets(self, left: Any) -> list[Bit | None]:
        found: list[Bit | None] = []
        for condition, symbol, start, positions in self._wiring.targets(left):
            if condition != ONE or start != len(found):
                break
            nets = self.signals.nets(symbol)
            found += [None if position is None else nets[position] for position in positions]
        if len(found) != width_of(left):
            raise Unfollowed(left, "a continuous assignment with a variable index")
        return found

    def _function_value(self, call: Any, arguments: list[Bits]) -> Bits:
        """A continuous assignment is sensitive to a function's arguments, and not to its body."""
        text = "is read inside a function, so a continuous assignment is not sensitive to it"

        def stale(symbol: Any) -> Bits:
            nets = self.signals.nets(symbol)
            return [self.graph.unknown(Cause(location_of(call), text, net)) for net in nets]

        return BlockRun(self.graph, self.top, stale).function_value(call, arguments)

    def _assign(self, assignment: Any, operand: Bits = ()) -> None:
        def work() -> None:
            nets = self._fixed_nets(assignment.left)
            for net, bit in zip(nets, self._wiring.assigned(assignment, operand), strict=True):
                if net is not None:
                    self.signals.drive(net, bit)

        self._attempt(work, partial(written_by, assignment))

    def _value(self, node: Any, width: int) -> Bits:
        """Of an expression that is evaluated continuously."""
        try:
            return self._wiring.value(node)
        except Unfollowed as obstacle:
            self._spoil(written_by(node), obstacle.cause)
            return [self.graph.unknown(obstacle.cause)] * width

    def _note_delay(self, member: Any, left_sides: Iterable[Any]) -> None:
        if member.delay is not None:
            self.signals.late.update(net for left in left_sides for net in self._nets_within(left))

    def _continuous(self, member: Any) -> None:
        self._note_delay(member, [member.assignment.left])
        if not _has_strength(member):
            self._assign(member.assignment)
        else:
            self._spoil(written_by(member.assignment), Unfollowed(member, "a strength").cause)

    def _net(self, net: Any) -> None:
        kind, value = net.netType.netKind, net.initializer
        if net.delay is not None:
            self.signals.late.update(self._nets_of(net))
        if kind in ODD_NETS or _has_strength(net):
            cause = Unfollowed(net, f"a strength or the net type {net.netType.name}").cause
            self.signals.spoil(self._nets_of(net), cause)
        if kind in SUPPLIES:
            for bit in self._nets_of(net):
                self.signals.drive(bit, SUPPLIES[kind])
        if value is not None:
            nets = self._nets_of(net)
            for bit, driver in zip(nets, self._value(value, len(nets)), strict=False):
                self.signals.drive(bit, driver)

    def _variable(self, variable: Any) -> None:
        if variable.initializer is not None and variable.lifetime == VariableLifetime.Static:
            nets = self._nets_of(variable)
            cause = Cause(variable.location, "has only an initial value, and that is no constant")
            for net, bit in zip(nets, self._value(variable.initializer, len(nets)), strict=False):
                self._presets[net] = bit if bit <= ONE else self.graph.unknown(cause)

    def _nets_of(self, symbol: Any) -> Bits:
        """None at all for a real number or a string, which nothing that we follow can read."""
        try:
            return self.signals.nets(symbol)
        except Unfollowed:
            return ()

    def _procedure(self, block: Any) -> None:
        def work() -> None:
            found = run_block(self.signals, self.top, block, self._wiring.value)
            if isinstance(found, ClockedBlock):
                self.registers += add_registers(self.signals, found)
            elif block.procedureKind == ProceduralBlockKind.Initial:
                self._initial_blocks.append(found)
            else:
                self._blocks.append(found)

        if block.procedureKind != ProceduralBlockKind.Final:
            self._attempt(work, partial(written_by, block.body))

    def _alias(self, alias: Any) -> None:
        self._spoil(alias.netReferences, Unfollowed(alias, "an alias").cause)

    def _primitive(self, gate: Any) -> None:
        name, connections = gate.primitiveType.name, gate.portConnections
        outputs = [pin for pin in connections if pin.kind == ExpressionKind.Assignment]
        self._note_delay(gate, (output.left for output in outputs))
        if name in _PRIMITIVES and not _has_strength(gate):
            combine, inverted = _PRIMITIVES[name]
            inputs = [self._value(pin, 1)[0] for pin in connections[len(outputs) :]]
            value = self.graph.differ(reduce(partial(combine, self.graph), inputs), inverted)
            for output in outputs:
                self._assign(output, [value])
        else:
            cause = Unfollowed(gate, f"the primitive {name}, or its strength").cause
            # A switch drives both its ends.
            ends = connections[:2] if "tran" in name else outputs
            self._spoil([end.left if end in outputs else end for end in ends], cause)

    def _instance(self, instance: Any) -> None:
        connections = instance.portConnections
        cell = self._cell_type(instance)
        if cell is not None and self._cell(cell, instance, [j.expression for j in connections]):
            return
        for joint in connections:
            if joint.port.kind == SymbolKind.Port and not joint.port.isNullPort:
                self._port(joint.port, joint.expression)
        self._body(instance.body)

    def _cell(self, cell: CellType, instance: Any, outer: list[Any]) -> bool:
        pins: list[Bit] = []
        inputs, outputs = [], []
        for (is_input, width), node in zip(cell.ports, outer, strict=True):
            if not is_input:
                outputs.append((node, width))
            elif node is None:
                return False
            else:
                inputs.append((node, width))
        for node, width in inputs:
            net = self._connections.net(node) if width == 1 else None
            pins += self._value(node, width) if net is None else [net]
        if max(pins) <= ONE:
            return False  # Constants would hide from `resolve_rivals` that a cell drives them.
        number = 0
        for node, width in outputs:
            bits = [self.graph.cell(cell.name, number, *pins)]
            if width == 2:
                bits.append(self.graph.cell(cell.name, 1, *pins))
            number += width
            if node is not None:
                self._drive_from_cell(node, bits)
                if self._cells is not None:
                    self._cells.update(dict.fromkeys(bits, instance))
        return True

    def _drive_from_cell(self, assignment: Any, bits: Bits) -> None:
        # slang puts a conversion around the hole unless both sides have the same width.
        is_bare = len(bits) == 1 and type(assignment.right) is EmptyArgumentExpression
        net = self._connections.net(assignment.left) if is_bare else None
        if net is None:
            self._assign(assignment, bits)
        else:
            self.signals.drive(net, bits[0])

    def _port(self, port: Any, outer: Any) -> None:
        nets = self._inner_nets(port)
        if outer is None:
            return
        if port.direction == ArgumentDirection.In:
            self._drive_input(nets, self._value(outer, len(nets)))
        elif port.direction == ArgumentDirection.Out:
            self.signals.outputs.update(nets)
            self._assign(outer, nets)
        else:
            cause = Cause(location_of(outer), "is joined to an inout or ref port")
            self.signals.spoil(nets, cause)
            self._spoil([outer.left if outer.kind == ExpressionKind.Assignment else outer], cause)

    def _inner_nets(self, port: Any) -> Bits:
        if port.internalExpr is None:
            return () if port.isNullPort else self._nets_of(port.internalSymbol)
        return [net for net in self._fixed_nets(port.internalExpr) if net is not None]

    def _drive_input(self, nets: Bits, bits: Bits) -> None:
        self.signals.inputs.update(nets)
        for net, bit in zip(nets, bits, strict=False):
            self.signals.drive(net, bit)


_MEMBERS: dict[Any, Callable[[Design, Any], None]] = {
    SymbolKind.Net: Design._net,
    SymbolKind.Variable: Design._variable,
    SymbolKind.ContinuousAssign: Design._continuous,
    SymbolKind.ProceduralBlock: Design._procedure,
    SymbolKind.Instance: Design._instance,
    SymbolKind.PrimitiveInstance: Design._primitive,
    SymbolKind.NetAlias: Design._alias,
    SymbolKind.GenerateBlock: Design._generated,
    SymbolKind.GenerateBlockArray: Design._scope,
    SymbolKind.InstanceArray: Design._scope,
    SymbolKind.StatementBlock: Design._scope,
}
