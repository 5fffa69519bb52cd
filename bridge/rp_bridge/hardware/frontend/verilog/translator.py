"""From sources and the text of claims to a netlist and what is claimed of it."""

from collections.abc import Collection, Sequence
from typing import Any

from pyslang.ast import ArgumentDirection

from rp_bridge.hardware.design.claims import ClaimOptions
from rp_bridge.hardware.design.netlist import Netlist
from rp_bridge.hardware.design.ports import Port
from rp_bridge.hardware.frontend.translation import (
    Translation,
    is_plain,
    parse_claims,
    plain_outputs,
)
from rp_bridge.hardware.frontend.verilog.cells import CellLibrary
from rp_bridge.hardware.frontend.verilog.clocking import (
    Clocking,
    add_cells,
    clock_of,
    dropped_flags_netlist,
)
from rp_bridge.hardware.frontend.verilog.constants import require_plain_constant_functions
from rp_bridge.hardware.frontend.verilog.design import Design
from rp_bridge.hardware.frontend.verilog.elaboration import Elaboration
from rp_bridge.hardware.frontend.verilog.faults import Invalid, Refused, Unfollowed, Untraceable
from rp_bridge.hardware.frontend.verilog.graph import Bit, Graph
from rp_bridge.hardware.frontend.verilog.signals import Hindsight, NeedsWholeDesign
from rp_bridge.hardware.frontend.verilog.unknowns import Leak


class Translator:
    def __init__(
        self,
        elaboration: Elaboration,
        options: Sequence[ClaimOptions],
        cells: dict[Bit, Any] | None = None,
    ) -> None:
        """`cells` gets the instance that drives each output of a module that stays whole."""
        self._elaboration = elaboration
        hindsight = Hindsight()
        while True:
            design = self.design = _design(elaboration, hindsight, cells)
            ports = _ports(design)
            claims, equations = parse_claims(options, ports)
            named = [bit for equation in equations for bit in equation.output]
            roots = self._roots = [design.outputs[name][position] for name, position in named]
            self._clocking = Clocking(design, roots, elaboration.place)
            if not (needed := self._clocking.reduced.memories()):
                break
            hindsight.memories |= needed
        clock = self._clocking.clock
        plain = is_plain(options, equations) and not clock
        netlist = self._plain(named, ports) if plain else self._clocking.netlist(set(named))
        idle = self._clocking.idle_registers()
        top = design.top.name
        self.translation = Translation(top, ports, claims, equations, netlist, plain, clock, idle)
        self.translation.x_flags = dropped_flags_netlist(self._clocking.reduced)

    def _plain(self, named: list[tuple[str, int]], ports: list[Port]) -> Netlist:
        reduced = self._clocking.reduced
        if leak := reduced.leak(self._roots):
            output = self.design.signals.name(leak.output)
            if leak.example is None:
                undecided = "It could not be decided whether that reaches the output."
                raise Refused(f"{self._fault(leak)} {undecided}")
            inputs = ", ".join(
                f"{name} = {sum(1 << n for n, bit in enumerate(bits) if bit in leak.example):#x}"
                for name, bits in reduced.inputs.items()
            )
            when = f" when {inputs}" if inputs else ""
            raise Refused(f"{self._fault(leak)} That reaches the output {output}{when}.")
        netlist = Netlist([(name, len(bits)) for name, bits in reduced.inputs.items() if bits])
        leaves = [bit for bits in reduced.inputs.values() for bit in bits]
        wires = self._clocking.wires = {bit: wire for wire, bit in enumerate(leaves)}
        add_cells(netlist, reduced, wires, reduced.outputs)
        word = {bit: wires[value] for bit, value in zip(named, reduced.outputs, strict=True)}
        netlist.outputs = plain_outputs(word, ports)
        return netlist

    def nets_of_wires(self) -> dict[int, list[Bit]]:
        """For each wire of the netlist, the design's nets that carry it, each after its driver."""
        found: dict[int, list[Bit]] = {}
        for net, value in self._clocking.reduced.nets():
            if value in self._clocking.wires:
                found.setdefault(self._clocking.wires[value], []).append(net)
        return found

    def unknown_cause(self, position: int, ones: Collection[int] | None) -> str:
        """For a bit of a clocked netlist's unknown port, when those of its wires are 1."""
        return self._fault(self._clocking.leak(position, ones))

    def _fault(self, leak: Leak) -> str:
        place = self._elaboration.place(leak.cause.location)
        return f"{place}: the signal {self.design.signals.name(leak.net)} {leak.cause.text}."


def _design(elaboration: Elaboration, hindsight: Hindsight, cells: dict[Bit, Any] | None) -> Design:
    """Walks the design again for as long as a walk learns something that it needed earlier."""
    while True:
        try:
            if design := _walk(elaboration, hindsight, cells):
                parameters = elaboration.sources.parameters.values()
                require_plain_constant_functions(design.routines, elaboration.syntax, parameters)
                return design
        except (Untraceable, Unfollowed) as obstacle:
            place = elaboration.place(obstacle.cause.location)
            raise Refused(f"{place}: {obstacle.cause.text}") from None
        except Invalid as fault:
            place = elaboration.place(fault.member.location)
            if not elaboration.respell_selects():
                raise Refused(f"{place}: slang cannot read this, and does not say why") from None
            hindsight.forget()


def _walk(
    elaboration: Elaboration, hindsight: Hindsight, cells: dict[Bit, Any] | None
) -> Design | None:
    """None if it has added to the hindsight."""
    graph = Graph()
    if cells:
        cells.clear()
    if not hindsight.has_closed_cells:
        design = Design(graph, elaboration.top, hindsight)
    else:
        try:
            design = Design(graph, elaboration.top, hindsight, CellLibrary(graph).cell_type, cells)
            if not design.is_closed(packages_allowed=True):
                raise NeedsWholeDesign
        except NeedsWholeDesign:
            hindsight.has_closed_cells = False
            return None
    if design.forced <= hindsight.forced:
        return design
    hindsight.forced |= design.forced
    return None


def _ports(design: Design) -> list[Port]:
    found = []
    clocks = {clock_of(design, r).port for r in {r.edge: r for r in design.registers}.values()}
    for port in design.top.body.portList:
        bits = design.inputs.get(port.name) or design.outputs.get(port.name)
        if bits:
            dimensions, unpacked = _dimensions(port.type, len(bits))
            is_vector = len(dimensions[0]) == len(bits) and not unpacked
            indices = dimensions[0] if len(dimensions[0]) == len(bits) else range(len(bits))
            direction = "input" if port.direction == ArgumentDirection.In else "output"
            known = port.name, direction, indices, _enum(port.type), port.name in clocks
            found.append(Port(*known, () if is_vector else dimensions, unpacked))
    return found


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
