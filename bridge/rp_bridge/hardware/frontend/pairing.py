"""Pairs the ports of a reference with those of the design, and puts it on the design's inputs."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from rp_bridge.errors import BridgeError
from rp_bridge.hardware.design.netlist import REFERENCE_UNKNOWN_PORT, UNKNOWN_PORT, Netlist
from rp_bridge.hardware.design.ports import Port, PortSlice, Tokens, listed, written
from rp_bridge.hardware.frontend.circuit import Circuit, Clock

REFERENCE = "reference"
"""In a specification, `reference.p` is its output p."""


class Pairing:
    """Ports pair by name, unless a map says `REFERENCE_PORT=PORT`, where PORT may be a slice."""

    def __init__(self, reference: Circuit, maps: Sequence[str], ports: Sequence[Port]) -> None:
        self.reference, self._design_ports = reference, ports
        if any(port.name == REFERENCE and port.fields for port in ports):
            raise BridgeError(f"with --reference, no structure may have the name {REFERENCE}")
        self._texts = {port.name: written(port.name) for port in ports if not port.path}
        self._mapped: set[str] = set()
        for text in maps:
            self._add_map(text)
        self._partners = {
            port.name: self._partner(port) for port in reference.ports if port.name in self._texts
        }
        self._require_inputs()
        self.ports = [
            replace(port, direction=REFERENCE, path=(REFERENCE, ".", port.name))
            for port in reference.ports
            if port.direction == "output"
        ]
        """Its outputs, as a specification names them."""
        self.netlist, self.wires = self._rewired()
        """With the new number of each of the reference's wires."""

    def _add_map(self, text: str) -> None:
        own = {port.name for port in self.reference.ports}
        sides = [side.strip() for side in text.split("=")]
        if len(sides) != 2:
            raise BridgeError(f"--map needs REFERENCE_PORT=PORT, not {text!r}")
        # The other order is as clear, where only it names a port of the reference.
        name, partner = sides if sides[0].removeprefix("\\") in own else reversed(sides)
        if (name := name.removeprefix("\\")) not in own:
            raise BridgeError(
                f"--map {text!r} names no port of the reference {self.reference.top}. "
                + listed(self.reference.ports)
            )
        if name in self._mapped:
            raise BridgeError(f"--map pairs the reference's port {name} twice")
        self._mapped.add(name)
        self._texts[name] = f"{partner} " if "\\" in partner else partner

    def _partner(self, port: Port) -> PortSlice:
        what = f"the pairing of the reference's {port.direction} {port.name} with"
        tokens = Tokens(what, self._texts[port.name], self._design_ports)
        partner = tokens.slice(f"an {port.direction} port")
        tokens.finish("the end")
        if (partner.port.direction == "input") != (port.direction == "input"):
            tokens.fail(f"that is no {port.direction}")
        if partner.width != len(port.indices):
            tokens.fail(f"their widths are {len(port.indices)} and {partner.width}")
        return partner

    def _require_inputs(self) -> None:
        """A design with no clock has none to give."""
        clock = self.reference.clock
        has_clock = any(port.is_clock for port in self._design_ports)
        spare = clock.port if clock and not clock.tied and not has_clock else None
        for port in self.reference.ports:
            is_spare = port.name == spare and len(port.indices) == 1
            if port.direction == "input" and port.name not in self._partners and not is_spare:
                raise BridgeError(
                    f"the input {port.name} of the reference {self.reference.top} is paired with "
                    f"nothing: give --map {port.name}=PORT. {listed(self._design_ports)}"
                )

    def require_same_clock(self, clock: Clock | None) -> None:
        """The theorem has both tick at once."""
        if (own := self.reference.clock) is None:
            return
        edges = {(clock.port, clock.position, clock.falling)} if clock else set()
        for port, low, _, _ in filter(None, map(self._partners.get, own.ports)):
            name = clock.port if clock and port.name in clock.tied else port.name
            edges.add((name, low + own.position, own.falling))
        if len(edges) > 1:
            raise BridgeError(
                f"the registers of the reference {self.reference.top} and of the design "
                "do not all have the same edge of one clock"
            )

    def _rewired(self) -> tuple[Netlist, list[int]]:
        old = self.reference.netlist
        partners = [self._partners[name] for name, _ in old.inputs if name in self._partners]
        inputs = list({each.port.name: len(each.port.indices) for each in partners}.items())
        # An X of the reference is not the same as one of the design.
        inputs += [(REFERENCE_UNKNOWN_PORT, w) for name, w in old.inputs if name == UNKNOWN_PORT]
        frame = Netlist(inputs, old.registers)
        first_wires = {name: frame.port_wires(n).start for n, (name, _) in enumerate(inputs)}
        wires: list[int] = []
        for name, width in old.inputs:
            if partner := self._partners.get(name):
                start = first_wires[partner.port.name] + partner.low
            else:  # Nothing reads a spare clock, so any wire serves.
                start = first_wires[REFERENCE_UNKNOWN_PORT] if name == UNKNOWN_PORT else 0
            wires += range(start, start + width)
        start = frame.input_bits - len(old.registers)
        count = len(old.registers) + sum(len(old.types[kind]) for kind, _ in old.cells)
        wires += range(start, start + count)
        return Netlist(
            inputs,
            [(name, wires[wire]) for name, wire in old.registers],
            old.types,
            [(kind, tuple([wires[pin] for pin in pins])) for kind, pins in old.cells],
            {name: [wires[wire] for wire in word] for name, word in old.outputs.items()},
        ), wires

    def equalities(self) -> str:
        """The specification that each paired output equals its partner."""
        names = [port.name for port in self.ports if port.name in self._partners]
        if not names:
            raise BridgeError(
                f"no output of the reference {self.reference.top} is paired with one of the "
                f"design: give --map {self.ports[0].name}=PORT. {listed(self._design_ports)}"
            )
        return " && ".join(f"{self._texts[n]} == {REFERENCE}.{written(n)}" for n in names)

    def unpaired(self) -> Iterator[str]:
        """The outputs of either design of which `equalities` leaves out some bits."""
        partners = [self._partners[port.name] for port in self.ports if port.name in self._partners]
        bits = {(each.port.name, each.low + n) for each in partners for n in range(each.width)}
        for port in (port for port in self._design_ports if port.direction == "output"):
            missing = [(port.name, n) not in bits for n in range(len(port.indices))]
            yield from [("" if all(missing) else "part of ") + port.name] * any(missing)
        yield from (f"{REFERENCE}.{p.name}" for p in self.ports if p.name not in self._partners)
