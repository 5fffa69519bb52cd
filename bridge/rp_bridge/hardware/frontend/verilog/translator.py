"""From sources and the text of claims to a netlist and what is claimed of it."""

from collections.abc import Collection, Sequence
from typing import Any

from rp_bridge.hardware.design.claims import ClaimOptions
from rp_bridge.hardware.design.netlist import Netlist
from rp_bridge.hardware.design.ports import Port
from rp_bridge.hardware.frontend.pairing import REFERENCE
from rp_bridge.hardware.frontend.translation import (
    NO_REFERENCES,
    ParsedClaims,
    References,
    plain_outputs,
)
from rp_bridge.hardware.frontend.verilog.cells import CellLibrary
from rp_bridge.hardware.frontend.verilog.clocking import Clocking, add_cells, dropped_flags_netlist
from rp_bridge.hardware.frontend.verilog.constants import require_plain_constant_functions
from rp_bridge.hardware.frontend.verilog.design import Design
from rp_bridge.hardware.frontend.verilog.elaboration import Elaboration
from rp_bridge.hardware.frontend.verilog.faults import Invalid, Refused, Unfollowed, Untraceable
from rp_bridge.hardware.frontend.verilog.graph import Bit, Graph
from rp_bridge.hardware.frontend.verilog.ports import internal_signals, top_ports
from rp_bridge.hardware.frontend.verilog.signals import Hindsight, NeedsWholeDesign
from rp_bridge.hardware.frontend.verilog.unknowns import Leak


class Translator:
    def __init__(
        self,
        elaboration: Elaboration,
        options: Sequence[ClaimOptions],
        references: References = NO_REFERENCES,
        cells: dict[Bit, Any] | None = None,
    ) -> None:
        """`cells` gets the instance that drives each output of a module that stays whole."""
        self._elaboration = elaboration
        hindsight = Hindsight()
        while True:
            design = self.design = _design(elaboration, hindsight, cells)
            if (ports := _ports(design, options)) is None:
                continue
            parsed = ParsedClaims(options, ports, references)
            named = parsed.named
            roots = self._roots = [design.outputs[name][position] for name, position in named]
            self._clocking = Clocking(design, roots, elaboration.place, parsed.tied_clocks)
            if not (needed := self._clocking.reduced.memories()):
                break
            hindsight.memories |= needed
        clock = self._clocking.clock
        plain = parsed.is_plain and not clock
        netlist = self._plain(named, ports) if plain else self._clocking.netlist(set(named))
        self.translation = parsed.translation(design.top.name, netlist, clock)
        self.translation.idle_registers = self._clocking.idle_registers()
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

    def unknown_cause(self, position: int, cycles: Sequence[Collection[int]] | None) -> str:
        """For a bit of the netlist's unknown port, given the wires that are 1 in each cycle."""
        return self._fault(self._clocking.leak(position, cycles))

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


def _ports(design: Design, options: Sequence[ClaimOptions]) -> list[Port] | None:
    """The internal signals that claims name become outputs. None if that needs another walk."""
    ports, signals = top_ports(design), design.signals
    texts = [text for o in options for text in (o.spec, o.when, *o.assume, *o.map) if text]
    texts += [text for each in options for _, text in each.let]
    taken = {*design.inputs, *design.outputs, *[REFERENCE] * any(o.reference for o in options)}
    for port in ports:
        taken.update(name for part in port.with_fields() for name in part.named_values)
    for port, symbol in internal_signals(design.top, texts, taken):
        if port.name in taken:
            raise Refused(f"the signal {port.name} has the name of a port")
        if signals.is_left_out(symbol):
            signals.hindsight.memories.add(symbol)
            return None
        design.outputs[port.name] = signals.nets(symbol)
        if signals.hindsight.has_closed_cells and not design.is_closed(packages_allowed=True):
            signals.hindsight.has_closed_cells = False
            return None
        ports.append(port)
    return ports
