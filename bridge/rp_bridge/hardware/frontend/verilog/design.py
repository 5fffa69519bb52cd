"""Walks the instances under the top module, and gives every net its driver."""

from collections.abc import Callable, Container, Iterable
from functools import partial, reduce
from typing import Any, TypeAlias

from pyslang.ast import (
    ArgumentDirection,
    ExpressionKind,
    ProceduralBlockKind,
    SymbolKind,
    VariableFlags,
    VariableLifetime,
)

from rp_bridge.hardware.design.limits import MAX_NODES
from rp_bridge.hardware.frontend.verilog.blocks import Block, ClockedBlock, run_block, settle
from rp_bridge.hardware.frontend.verilog.connections import CellType, Connections
from rp_bridge.hardware.frontend.verilog.effects import forced_by, names_in, written_by
from rp_bridge.hardware.frontend.verilog.expressions import Expressions, stored_in
from rp_bridge.hardware.frontend.verilog.faults import (
    Cause,
    Invalid,
    TooManyNodes,
    Unfollowed,
    Untraceable,
    describe,
    location_of,
)
from rp_bridge.hardware.frontend.verilog.graph import INPUT, ONE, ZERO, Bit, Bits, Graph
from rp_bridge.hardware.frontend.verilog.kinds import INERT, NAMES, SELECTIONS
from rp_bridge.hardware.frontend.verilog.loops import GateForecast
from rp_bridge.hardware.frontend.verilog.registers import Register, add_registers, connect_clocks
from rp_bridge.hardware.frontend.verilog.scoping import require_declared_before_use
from rp_bridge.hardware.frontend.verilog.selections import width_of
from rp_bridge.hardware.frontend.verilog.signals import (
    ODD_NETS,
    SUPPLIES,
    Hindsight,
    NeedsWholeDesign,
    Signals,
)
from rp_bridge.hardware.frontend.verilog.statements import BlockRun
from rp_bridge.hardware.frontend.verilog.validity import IS_INVALID, require_no_static_initializer
from rp_bridge.hardware.frontend.verilog.waking import Waking

_TOO_LARGE = f"a design of more than {MAX_NODES:,} gates and wires"
# What an assertion may assign, and nothing else can read.
_NO_SIGNALS = (SymbolKind.LocalAssertionVar, SymbolKind.PatternVar)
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


class Design:
    def __init__(
        self,
        graph: Graph,
        top: Any,
        hindsight: Hindsight,
        cell_type: Callable[[Any], CellType | None] = lambda _: None,
        cells: dict[Bit, Any] | None = None,
    ) -> None:
        self.graph = graph
        self.top = top
        self.signals = Signals(graph, hindsight)
        self._cell_type = cell_type
        self._cells = cells
        self._wiring = Expressions(self.signals, top, self.signals.nets, self._function_value)
        self._connections = Connections(self.signals)
        self._bodies: set[Any] = set()
        self._blocks: list[Block] = []
        self._initial_blocks: list[Block] = []
        self.registers: list[Register] = []
        self._presets: dict[Bit, Bit] = {}
        self.inputs: dict[str, range] = {}
        self.outputs: dict[str, Bits] = {}
        self.forced: set[Any] = set()
        self.routines: list[Any] = []
        self._waited_for: list[Bit] = []
        units = top.body.compilation.getCompilationUnits()
        self._unit_has_names = any(_declares(member) for unit in units for member in unit)
        self._members(top.body.portList, {SymbolKind.Port: Design._top_port})
        for unit in units if top.parentScope.containingInstance is None else ():
            self._scope(unit)
        self._body(top.body)
        self._finish()

    def is_closed(self, packages_allowed: bool) -> bool:
        """Whether every signal that is used lies in an instance that was walked."""
        homes = {symbol.parentScope.containingInstance for symbol in self.signals}
        return homes <= self._bodies | ({None} if packages_allowed else set())

    @property
    def waits(self) -> bool:
        return bool(self._waited_for) or any(block.triggers is not None for block in self._blocks)

    def _finish(self) -> None:
        signals = self.signals
        # A register starts in any state, whatever an initial block gives it.
        held = {register.net for register in self.registers}
        for block in self._initial_blocks:
            block.results = [(net, value) for net, value in block.results if net not in held]
        prompt = {net for block in self._blocks for net in block.written_at_once}
        self._blocks += self._initial_blocks
        # An initial value counts only if nothing else ever writes the variable.
        written = {net for block in self._blocks for net, _ in block.results}
        presets = {n for n in self._presets if n not in written and n not in signals.drivers}
        for net in presets:
            signals.drive(net, self._presets[net])
        waking = Waking(signals, written | held)
        if any(waking.start(pin) is not None for pin in self._waited_for):
            raise NeedsWholeDesign
        settled = [settle(signals, block, presets, waking) for block in self._blocks]
        for block, values in zip(self._blocks, settled, strict=True):
            for (net, _), value in zip(block.results, values, strict=True):
                signals.drive(net, value)
        signals.late |= written - (prompt - signals.rewritten)
        signals.resolve_rivals()
        connect_clocks(signals, self.registers)

    def _top_port(self, port: Any) -> None:
        if not port.isNullPort and (not port.name or port.name in {*self.inputs, *self.outputs}):
            raise Untraceable(port, "a port of the top module with no name of its own")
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
        members = list(scope)
        require_declared_before_use(scope, members, self._unit_has_names)
        self._members(members, MODELLED, INERT)

    def _members(self, members: Iterable[Any], walks: "Walks", inert: Container[Any] = ()) -> None:
        member = None
        try:
            for member in members:
                kind = member.kind
                if kind in IS_INVALID and IS_INVALID[kind](member):
                    raise Invalid
                if walk := walks.get(kind):
                    walk(self, member)
                elif kind not in inert and kind not in IS_INVALID:
                    raise Untraceable(member, f"{describe(kind)} here")
        except Invalid as fault:
            fault.member = member if fault.member is None else fault.member
            raise
        except TooManyNodes:
            raise Untraceable(member, _TOO_LARGE) from None

    def _package(self, package: Any) -> None:
        """Nothing in it runs by itself but initial values, and those cannot reach into a module."""
        members = list(package)
        require_declared_before_use(package, members, self._unit_has_names)
        variables = [member for member in members if member.kind == SymbolKind.Variable]
        constants = [v for v in variables if v.flags & VariableFlags.Const and not v.type.isClass]
        self._members([m for m in members if m.kind in IS_INVALID] + constants, MODELLED)

    def _routine(self, routine: Any) -> None:
        self.routines.append(routine)
        scopes = [routine]
        for scope in scopes:
            members = list(scope)
            require_declared_before_use(scope, members, self._unit_has_names)
            self._members([member for member in members if member.kind in IS_INVALID], {})
            scopes += [member for member in members if member.kind == SymbolKind.StatementBlock]

    def _generated(self, block: Any) -> None:
        if not block.isUninstantiated:
            self._scope(block)

    def _repeated(self, array: Any) -> None:
        """Of a generate loop, or an array of instances."""
        parts = array.elements if array.kind == SymbolKind.InstanceArray else array.entries
        growth = GateForecast(self.graph, len(parts))
        for part in parts:
            if not growth.fits():
                raise TooManyNodes
            self._members([part], MODELLED)

    def _attempt(self, work: Callable[[], None], node: Any) -> None:
        """If the work meets something unsupported, all that the node may write becomes unknown."""
        try:
            work()
        except Unfollowed as obstacle:
            self._give_up(node, obstacle.cause)

    def _give_up(self, node: Any, cause: Cause) -> None:
        self._spoil(written_by(node), cause)
        self._note_forced(forced_by(node))

    def _note_forced(self, left_sides: Iterable[Any]) -> None:
        names = (name for left in left_sides for name in names_in(left))
        self.forced.update(stored_in(name) for name in names if not hasattr(name.symbol, "value"))

    def _spoil(self, left_sides: Iterable[Any], cause: Cause) -> None:
        nets = {net: None for left in left_sides for net in self._nets_within(left)}
        self.signals.spoil(nets, cause)

    def _nets_within(self, left: Any) -> list[Bit]:
        """At least the nets that an assignment to `left` could write."""
        if left.kind in NAMES and (
            hasattr(left.symbol, "value") or left.symbol.kind in _NO_SIGNALS
        ):
            return []  # A constant, or no signal.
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

        return BlockRun(self.signals, self.top, stale).function_value(call, arguments)

    def _assign(self, assignment: Any, operand: Bits = ()) -> None:
        def work() -> None:
            if assignment.bad:
                raise Invalid
            nets = self._fixed_nets(assignment.left)
            for net, bit in zip(nets, self._wiring.assigned(assignment, operand), strict=True):
                if net is not None:
                    self.signals.drive(net, bit)

        self._attempt(work, assignment)

    def _value(self, node: Any, width: int) -> Bits:
        """Of an expression that is evaluated continuously."""
        try:
            return self._wiring.value(node)
        except Unfollowed as obstacle:
            self._give_up(node, obstacle.cause)
            return [self.graph.unknown(obstacle.cause)] * width

    def _note_delay(self, member: Any, left_sides: Iterable[Any]) -> None:
        if member.delay is not None:
            self._make_late(left_sides)
            self._give_up(member.delay, Unfollowed(member, "a side effect in a delay").cause)

    def _make_late(self, left_sides: Iterable[Any]) -> None:
        self.signals.late.update(net for left in left_sides for net in self._nets_within(left))

    def _path_delay(self, path: Any) -> None:
        self._make_late(path.outputs)

    def _monitor(self, member: Any) -> None:
        """Of a checker, or a timing check, which may set a notifier."""
        is_check = member.kind == SymbolKind.SystemTimingCheck
        parts = [each.expr for each in member.arguments] if is_check else [member]
        for part in (part for part in parts if part is not None):
            self._give_up(part, Unfollowed(member, describe(member.kind)).cause)

    def _continuous(self, member: Any) -> None:
        if member.assignment.bad:
            raise Invalid
        self._note_delay(member, [member.assignment.left])
        if not _has_strength(member):
            self._assign(member.assignment)
        else:
            self._give_up(member.assignment, Unfollowed(member, "a strength").cause)

    def _net(self, net: Any) -> None:
        kind, value = net.netType.netKind, net.initializer
        if net.delay is not None:
            self.signals.late.update(self._nets_of(net))
            self._note_delay(net, [])
        if kind in ODD_NETS or _has_strength(net):
            cause = Unfollowed(net, f"a strength or the net type {net.netType.name}").cause
            self.signals.spoil(self._nets_of(net), cause)
        if kind in SUPPLIES:
            for bit in self._nets_of(net):
                self.signals.drive(bit, SUPPLIES[kind])
                self.signals.starts[bit] = SUPPLIES[kind]
        if value is not None:
            nets = self._nets_of(net)
            for bit, driver in zip(nets, self._value(value, len(nets)), strict=False):
                self.signals.drive(bit, driver)

    def _variable(self, variable: Any) -> None:
        if variable.lifetime == VariableLifetime.Static:
            kind = variable.type
            if not (kind.isIntegral and kind.isFourState):  # A netlist has millions of those.
                self.signals.leave_out_if_memory(variable)
                self._note_two_states(variable)
            self._initialise(variable, variable.initializer)

    def _own_port(self, port: Any) -> None:
        """Its inner side. slang keeps an output's initial value here, and not with the variable."""
        if port.internalSymbol is not None:
            self._note_two_states(port.internalSymbol)
            if port.direction == ArgumentDirection.Out and port.initializer is not None:
                if port.internalSymbol.kind != SymbolKind.Variable:
                    raise Untraceable(port, "an output net with an initial value")
                self._initialise(port.internalSymbol, port.initializer)

    def _note_two_states(self, symbol: Any) -> None:
        kind = symbol.type
        while kind.isUnpackedArray:
            kind = kind.arrayElementType
        if not kind.isFourState or kind.isUnpackedStruct:  # Its members may be of both sorts.
            start = ONE + 1 if kind.isFourState else ZERO
            for net in self._nets_of(symbol):
                self.signals.starts.setdefault(net, start)

    def _initialise(self, variable: Any, value: Any) -> None:
        if value is not None:
            nets = self._nets_of(variable)
            cause = Cause(variable.location, "has only an initial value, and that is no constant")
            for net, bit in zip(nets, self._value(value, len(nets)), strict=False):
                start = bit if bit <= ONE else self.graph.unknown(cause)
                self._presets[net] = self.signals.starts[net] = start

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
            self._attempt(work, block.body)

    def _alias(self, alias: Any) -> None:
        self._spoil(alias.netReferences, Unfollowed(alias, "an alias").cause)

    def _primitive(self, gate: Any) -> None:
        name, connections = gate.primitiveType.name, gate.portConnections
        if any(pin.bad for pin in connections):
            raise Invalid
        outputs = [pin for pin in connections if pin.kind == ExpressionKind.Assignment]
        self._note_delay(gate, (output.left for output in outputs))
        is_built_in = gate.primitiveType.syntax is None
        if is_built_in and name in _PRIMITIVES and not _has_strength(gate):
            combine, inverted = _PRIMITIVES[name]
            inputs = [self._value(pin, 1)[0] for pin in connections[len(outputs) :]]
            value = self.graph.differ(reduce(partial(combine, self.graph), inputs), inverted)
            for output in outputs:
                self._assign(output, [value])
        else:
            cause = Unfollowed(gate, f"the primitive {name}, or its strength").cause
            # A switch drives both its ends.
            ends = connections[:2] if is_built_in and "tran" in name else outputs
            self._spoil([end.left if end in outputs else end for end in ends], cause)
            for pin in connections:
                self._give_up(pin, cause)

    def _instance(self, instance: Any) -> None:
        connections = instance.portConnections
        cell = self._cell_type(instance)
        if cell is not None and self._cell(cell, instance, [j.expression for j in connections]):
            return
        for joint in connections:
            if joint.port.kind == SymbolKind.Port:
                self._port(joint.port, joint.expression)
            elif joint.port.kind != SymbolKind.InterfacePort:
                raise Untraceable(instance, describe(joint.port.kind))
        self._body(instance.body)

    def _cell(self, cell: CellType, instance: Any, outer: list[Any]) -> bool:
        """False if the instance must be walked like any other."""
        if nets := self._connections.nets(cell, outer):
            pins = nets[0]
            bits: Bits = self.graph.stamp(cell.name, pins)
            for net, bit in zip(nets[1], bits, strict=True):
                self.signals.drive(net, bit)
        elif pins := self._cell_pins(cell, outer):
            bits = self._drive_from_cell(cell, pins, outer)
        else:
            return False
        self._waited_for += pins if cell.waits else ()
        if self._cells is not None:
            self._cells.update(dict.fromkeys(bits, instance))
        return True

    def _cell_pins(self, cell: CellType, outer: list[Any]) -> list[Bit]:
        if any(node is not None and node.bad for node in outer):
            raise Invalid
        ports = zip(cell.ports, outer, strict=True)
        inputs = [(node, width) for (is_input, width), node in ports if is_input]
        if any(node is None for node, _ in inputs):
            return []
        pins = [bit for node, width in inputs for bit in self._value(node, width)]
        # Constants would hide from `resolve_rivals` that a cell drives them.
        return pins if max(pins) > ONE else []

    def _drive_from_cell(self, cell: CellType, pins: Bits, outer: list[Any]) -> Bits:
        """Gives the outputs that are connected."""
        connected, left = list[Bit](), [self.graph.cell(cell.name, n, *pins) for n in range(2)]
        for (is_input, width), node in zip(cell.ports, outer, strict=True):
            if not is_input:
                bits, left = left[:width], left[width:]
                if node is not None:
                    self._assign(node, bits)
                    connected += bits
        return connected

    def _port(self, port: Any, outer: Any) -> None:
        nets = self._inner_nets(port)
        if outer is not None and outer.bad:
            raise Invalid
        # For an output that is left open, slang gives its initial value.
        if outer is None or (port.direction != ArgumentDirection.In and outer is port.initializer):
            return
        if port.direction == ArgumentDirection.In:
            self._drive_input(nets, self._value(outer, len(nets)))
        elif port.direction == ArgumentDirection.Out:
            self.signals.outputs.update(nets)
            if nets:
                self._assign(outer, nets)
            else:
                self._give_up(outer, Unfollowed(port, f"a port of the type {port.type}").cause)
        else:
            cause = Cause(location_of(outer), "is joined to an inout or ref port")
            self.signals.spoil(nets, cause)
            self._spoil([outer.left if outer.kind == ExpressionKind.Assignment else outer], cause)
            if port.direction == ArgumentDirection.Ref:  # A force on either end holds for both.
                self._note_forced([outer])
                self.forced.add(port.internalSymbol)

    def _inner_nets(self, port: Any) -> Bits:
        if port.internalExpr is None:
            return () if port.isNullPort else self._nets_of(port.internalSymbol)
        return [net for net in self._fixed_nets(port.internalExpr) if net is not None]

    def _drive_input(self, nets: Bits, bits: Bits) -> None:
        self.signals.inputs.update(nets)
        for net, bit in zip(nets, bits, strict=False):
            self.signals.drive(net, bit)


def _declares(member: Any) -> bool:
    """Whether a member of a compilation unit gives a name that a module may hide."""
    return member.kind not in (SymbolKind.Package, SymbolKind.Definition, SymbolKind.EmptyMember)


Walks: TypeAlias = dict[Any, Callable[[Design, Any], None]]
MODELLED: Walks = {
    SymbolKind.Port: Design._own_port,
    SymbolKind.Net: Design._net,
    SymbolKind.Variable: Design._variable,
    SymbolKind.ContinuousAssign: Design._continuous,
    SymbolKind.ProceduralBlock: Design._procedure,
    SymbolKind.Subroutine: Design._routine,
    SymbolKind.Instance: Design._instance,
    SymbolKind.PrimitiveInstance: Design._primitive,
    SymbolKind.NetAlias: Design._alias,
    SymbolKind.Package: Design._package,
    SymbolKind.GenerateBlock: Design._generated,
    SymbolKind.GenerateBlockArray: Design._repeated,
    SymbolKind.InstanceArray: Design._repeated,
    SymbolKind.StatementBlock: Design._scope,
    SymbolKind.SpecifyBlock: Design._scope,
    SymbolKind.TimingPath: Design._path_delay,
    SymbolKind.SystemTimingCheck: Design._monitor,
    SymbolKind.CheckerInstance: Design._monitor,
    SymbolKind.ClassType: lambda design, member: require_no_static_initializer(member),
    SymbolKind.GenericClassDef: lambda design, member: require_no_static_initializer(member),
}
