"""Turns Yosys's modules into the netlist of one output. This translation is trusted.

Each gate becomes a cell. A module with the shape of a half or full adder stays whole, as a type of
cell that holds its gates; every other module is expanded.
"""

import bisect
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any, NoReturn

from rp_bridge.errors import BridgeError
from rp_bridge.verilog.circuit import compiled
from rp_bridge.verilog.netlist import PRIMITIVES, Builder, Gate, Netlist, substitute
from rp_bridge.verilog.ports import indices
from rp_bridge.verilog.unknowns import visible_unknown

_GATES = {
    "$_BUF_": ("buffer", "A"),
    "$_NOT_": ("not", "A"),
    "$_AND_": ("and", "AB"),
    "$_OR_": ("or", "AB"),
    "$_XOR_": ("xor", "AB"),
    "$_XNOR_": ("xnor", "AB"),
    "$_MUX_": ("mux", "ABS"),
}
_CELL_FAULTS = {
    r"LATCH|^\$_SR_": "is a latch",
    r"FF": "is a register",
    r"^\$mem": "comes from a memory",
    r"TBUF|tribuf": "can be Z",
}
_MAX_ADDER_CELLS = 40
_MAX_GATE_TEXT = 2000
_MAX_NETS = 50_000_000
_MAX_NESTING = 200

# Nets 0 to 2 are the constants. Yosys numbers a module's own nets from 2.
_CONSTANTS = {"0": 0, "1": 1, "x": 2, "z": 2}
_UNKNOWN = ("unknown", (), 0)

Driver = tuple[str, tuple[int, ...], int]
"""A kind of cell, the nets on its pins, and which of its outputs this is."""


class Refused(BridgeError):
    """The output depends on something that a netlist cannot express."""


@dataclass
class _Instance:
    path: str
    module: Mapping[str, Any]
    base: int


class _Library:
    """The design's modules, and those of them that stay whole."""

    def __init__(self, modules: Mapping[str, Any]) -> None:
        self.modules = modules
        self.types: dict[str, tuple[Gate, ...]] = {}
        self._kinds: dict[str, str | None] = {}
        self._sizes: dict[str, int] = {}

    def size(self, name: str) -> int:
        if name not in self._sizes:
            wires = self.modules[name]["netnames"].values()
            nets = [bit for wire in wires for bit in wire["bits"] if isinstance(bit, int)]
            self._sizes[name] = max(nets, default=0) + 1
        return self._sizes[name]

    def kind(self, name: str) -> str | None:
        """The module's type of cell, if it stays whole."""
        if name not in self._kinds:
            self._kinds[name] = None
            if gates := self._adder_gates(name):
                plain = re.sub(r"^\$paramod[^\\]*\\([^\\]+).*", r"\1", name)
                kind = re.sub(r"[^a-z0-9_]", "_", plain.lower())
                while kind in (*PRIMITIVES, *self.types, "buffer", "unknown") or kind[0].isdigit():
                    kind = f"_{kind}"
                self._kinds[name], self.types[kind] = kind, gates
        return self._kinds[name]

    def _adder_gates(self, name: str) -> tuple[Gate, ...] | None:
        ports = self.modules[name]["ports"]
        inputs, outputs = (_port_bits(ports, direction) for direction in ("input", "output"))
        if len(inputs) not in (2, 3) or len(outputs) != 2:
            return None
        if any(port["direction"] == "inout" for port in ports.values()):
            return None
        try:
            netlist = _Flattener(self, name).netlist(outputs)
        except Refused:
            return None
        if len(netlist.cells) > _MAX_ADDER_CELLS:
            return None
        wires: list[Gate] = list(range(len(inputs)))
        for kind, pins in netlist.cells:
            wires += [substitute(g, [wires[pin] for pin in pins]) for g in netlist.types[kind]]
            if len(repr(wires[-2:])) > _MAX_GATE_TEXT:
                return None
        gates = tuple(wires[wire] for wire in netlist.output)
        return gates if any(compiled(gate, len(inputs)).is_parity for gate in gates) else None


def _port_bits(ports: Mapping[str, Any], direction: str) -> list[tuple[str, int]]:
    return [
        (name, position)
        for name, port in ports.items()
        if port["direction"] == direction
        for position in range(len(port["bits"]))
    ]


class _Flattener:
    def __init__(self, library: _Library, top: str) -> None:
        self._library = library
        self._drivers: dict[int, Driver] = {0: ("zero", (), 0), 1: ("one", (), 0), 2: _UNKNOWN}
        self._faults: dict[int, str] = {}
        self._instances: list[_Instance] = []
        self._next_net = 1
        self._ports = library.modules[top]["ports"]
        self._base = self._expand(top, "", 0)

    @staticmethod
    def _nets(bits: Sequence[int | str], base: int) -> list[int]:
        return [_CONSTANTS[bit] if isinstance(bit, str) else base + bit for bit in bits]

    def _drive(self, net: int, driver: Driver) -> None:
        if net in self._drivers and net > 2:
            self._faults[net] = "has more than one driver"
        self._drivers.setdefault(net, driver)

    def _expand(self, name: str, path: str, depth: int) -> int:
        """Gives an instance nets of its own, and returns the number that they start from."""
        module, base = self._library.modules[name], self._next_net
        self._next_net += self._library.size(name)
        if depth > _MAX_NESTING or self._next_net > _MAX_NETS:
            raise BridgeError(f"the design is too large to flatten, at the module {name}")
        self._instances.append(_Instance(path, module, base))
        for label, cell in module["cells"].items():
            kind, connections = cell["type"], cell["connections"]
            if kind in _GATES:
                kind, pins = _GATES[kind]
                *nets, output = self._nets([connections[pin][0] for pin in pins + "Y"], base)
                self._drive(output, (kind, tuple(nets), 0))
                continue
            nets_at = {port: self._nets(bits, base) for port, bits in connections.items()}
            if kind in self._library.modules:
                self._connect(kind, nets_at, f"{path}{label}.", depth + 1)
                continue
            for port, nets in nets_at.items():
                for net in nets if cell.get("port_directions", {}).get(port) != "input" else ():
                    self._drive(net, _UNKNOWN)
                    if kind != "$anyseq" and net > 2:
                        self._faults[net] = _cell_fault(kind)
        for port, position in _port_bits(module["ports"], "input"):
            if (
                net := self._nets([module["ports"][port]["bits"][position]], base)[0]
            ) in self._drivers:
                self._refuse([net], "is an input, but is driven inside its module", reaches=False)
        return base

    def _connect(self, name: str, nets_at: Mapping[str, list[int]], path: str, depth: int) -> None:
        ports = self._library.modules[name]["ports"]
        kind = self._library.kind(name)
        if kind and all(len(nets_at.get(p, ())) == len(ports[p]["bits"]) for p in ports):
            pins: list[int] = []
            outputs: list[int] = []
            for port, declared in ports.items():
                (pins if declared["direction"] == "input" else outputs).extend(nets_at[port])
            for index, net in enumerate(outputs):
                self._drive(net, (kind, tuple(pins), index))
            return
        base = self._expand(name, path, depth)
        for port, declared in ports.items():
            inner_nets = self._nets(declared["bits"], base)
            for inner, outer in zip(inner_nets, nets_at.get(port, ()), strict=False):
                if declared["direction"] == "input":
                    self._drive(inner, ("buffer", (outer,), 0))
                elif declared["direction"] == "output":
                    self._drive(outer, ("buffer", (inner,), 0))
                else:
                    self._faults[inner] = self._faults[outer] = "is joined to an inout port"

    def _port_nets(self, bits: Sequence[tuple[str, int]]) -> list[int]:
        return self._nets([self._ports[port]["bits"][at] for port, at in bits], self._base)

    def netlist(self, output: Sequence[tuple[str, int]]) -> Netlist:
        """Only the cells that the output bits depend on, each after those that it reads."""
        inputs = {n: len(p["bits"]) for n, p in self._ports.items() if p["direction"] == "input"}
        builder = Builder(list(inputs.items()))
        types = builder.netlist.types
        input_nets = self._port_nets(_port_bits(self._ports, "input"))
        wires = {net: wire for wire, net in enumerate(input_nets)}
        for net in self._port_nets(_port_bits(self._ports, "inout")):
            self._faults[net] = "is an inout port"
        unknowns: dict[int, list[int]] = {}
        for root in self._port_nets(output):
            path = {root: None}
            while path:
                net = next(reversed(path))
                if net in self._faults:
                    self._refuse(list(path), self._faults[net])
                kind, pins, index = self._drivers.get(net, _UNKNOWN)
                missing = next(
                    (pin for pin in pins if pin not in wires or pin in self._faults), None
                )
                if missing in path:
                    self._refuse([*path, missing], "is part of a combinational loop")
                if missing is not None:
                    path[missing] = None
                    continue
                if kind == "buffer":
                    wires[net] = wires[pins[0]]
                elif kind != "unknown":
                    if kind in self._library.types:
                        types[kind] = self._library.types[kind]
                    wires[net] = builder.add(kind, *[wires[pin] for pin in pins]) + index
                elif net not in wires:
                    # Each is a cell of its own, so that it can be named.
                    wires[net] = builder.add_unknown()
                    unknowns[wires[net]] = list(path)
                path.popitem()
            builder.netlist.output.append(wires[root])
        if unknowns and (wire := visible_unknown(builder.netlist, unknowns)) is not None:
            driven = unknowns[wire][-1] in self._drivers
            self._refuse(unknowns[wire], "can be X or Z" if driven else "is undriven")
        return builder.netlist

    def _refuse(self, path: Sequence[int], fault: str, reaches: bool = True) -> NoReturn:
        """`path` leads from an output to the fault, which may be on a net without a name."""
        name = next(filter(None, map(self._name, reversed(path))), "a wire")
        consequence = f", and can reach the output {self._name(path[0])}" if reaches else ""
        raise Refused(f"the signal {name} {fault}{consequence}")

    def _name(self, net: int) -> str | None:
        place = bisect.bisect_right(self._instances, net - 2, key=lambda instance: instance.base)
        instance = self._instances[place - 1]
        for name, wire in instance.module["netnames"].items() if net > 2 else ():
            if not wire["hide_name"] and net - instance.base in wire["bits"]:
                index = indices(wire)[wire["bits"].index(net - instance.base)]
                return instance.path + (f"{name}[{index}]" if len(wire["bits"]) > 1 else name)
        return None


def _cell_fault(kind: str) -> str:
    faults = (fault for pattern, fault in _CELL_FAULTS.items() if re.search(pattern, kind))
    return next(faults, f"comes from a {kind} cell, which is not supported")


def flatten(modules: Mapping[str, Any], top: str, output: Sequence[tuple[str, int]]) -> Netlist:
    """`output` has a port and a position for each bit of the result, least significant first."""
    return _Flattener(_Library(modules), top).netlist(output)
