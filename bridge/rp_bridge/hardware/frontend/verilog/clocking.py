"""Gathers the registers that a design's outputs depend on, and makes one clocked netlist."""

from collections.abc import Callable, Collection, Sequence
from typing import Any

from rp_bridge.hardware.design.netlist import UNKNOWN_PORT, X_FLAG_PREFIX, Netlist
from rp_bridge.hardware.frontend.circuit import Clock
from rp_bridge.hardware.frontend.verilog.design import Design
from rp_bridge.hardware.frontend.verilog.faults import Cause, Refused
from rp_bridge.hardware.frontend.verilog.graph import INPUT, NET, ZERO, Bit, Bits
from rp_bridge.hardware.frontend.verilog.operators import any_of
from rp_bridge.hardware.frontend.verilog.registers import Register
from rp_bridge.hardware.frontend.verilog.unknowns import Leak, TwoValued


def add_cells(netlist: Netlist, reduced: TwoValued, wires: dict[Bit, int], roots: Bits) -> None:
    """Only the cells that the roots depend on, each after those that it reads."""
    graph, types = reduced.graph, netlist.types
    nodes, wire_of = graph.nodes, wires.__getitem__
    for bit in graph.cone(roots, wires.__contains__):
        node = nodes[bit]
        kind, output = node[0] if isinstance(node[0], tuple) else (node[0], 0)
        if kind in graph.types:
            types[kind] = graph.types[kind]
        wires[bit] = netlist.add(kind, *map(wire_of, node[1:])) + output


def dropped_flags_netlist(reduced: TwoValued) -> Netlist | None:
    """Its output is 1 if any X flag that was dropped is. Its input is all that those depend on."""
    if not reduced.dropped_flags:
        return None
    graph, seen = reduced.graph, set[Bit]()
    flag = any_of(graph, reduced.dropped_flags)
    for bit in graph.cone([flag], seen.__contains__):
        seen.add(bit)
    leaves = sorted(bit for bit in seen if graph.nodes[bit][0] == INPUT)
    netlist = Netlist([("inputs and registers", max(1, len(leaves)))])
    wires = {bit: wire for wire, bit in enumerate(leaves)}
    add_cells(netlist, reduced, wires, [flag])
    netlist.outputs = {"": [wires[flag]]}
    return netlist


class Clocking:
    def __init__(
        self,
        design: Design,
        roots: Bits,
        place: Callable[[Any], str],
        tied_clocks: Collection[frozenset[str]],
    ) -> None:
        self._design = design
        self._ties = {port: sorted(group) for group in tied_clocks for port in group}
        self._place = place
        self._by_state = {leaf: r for r in design.registers for leaf in (r.state, r.racing) if leaf}
        self._unsure: dict[Bit, Cause] = {}
        self._values: dict[Bit, Bit] = {}
        self.reduced = self._reduce(roots)
        while self._note_unsure():
            self.reduced = self._reduce(roots)
        self._registers: dict[Bit, Register] = {}
        self.clock: Clock | None = None
        # The root for which each bit of the unknown port stands, or None for an unread output bit.
        self._unknown: list[Bit | None] = []
        self.wires: dict[Bit, int] = {}
        if self.reduced.states:
            self._find_clock(self._gather(roots))

    def _reduce(self, outputs: Bits) -> TwoValued:
        """The outputs, and the next value of each register from which an X could spread to them."""
        reduced = TwoValued(self._design, outputs, dict(self._unsure))
        self._values = dict(zip(outputs, reduced.outputs, strict=True))
        done = 0
        while states := list(reduced.states.values())[done:]:
            done += len(states)
            roots = [self._by_state[state].next for state in states]
            self._values.update(zip(roots, reduced.add(roots), strict=True))
        return reduced

    def _note_unsure(self) -> bool:
        """Whether more registers can be given an unknown bit than were known."""
        reduced, count = self.reduced, len(self._unsure)
        for state in reduced.states.values():
            register = self._by_state[state]
            if state not in self._unsure and reduced.x_flag(register.next) != ZERO:
                cause, net, *_ = reduced.trace([register.next], None)
                is_signal = self._design.graph.nodes[net][0] == NET
                for leaf in filter(None, (register.state, register.racing)):
                    self._unsure[leaf] = cause._replace(net=net if is_signal else register.net)
        return len(self._unsure) > count

    def _gather(self, outputs: Bits) -> set[Bit]:
        """Gives all the bits that are read."""
        read: set[Bit] = set()
        pending = self._reach(outputs, read, feeds_register=False)
        read_by_registers: set[Bit] = set()
        while pending:
            roots = [register.next for register in pending]
            pending = self._reach(roots, read_by_registers, feeds_register=True)
        return read | read_by_registers

    def _reach(self, roots: Bits, read: set[Bit], feeds_register: bool) -> list[Register]:
        reduced, found = self.reduced, []
        ends = [bit for root in roots for bit in (self._values[root], reduced.x_flag(root))]
        for bit in reduced.graph.cone(ends, read.__contains__):
            read.add(bit)
            if register := self._by_state.get(reduced.states.get(bit, ZERO)):
                if feeds_register and reduced.states[bit] == register.racing:
                    raise Refused(
                        f"{self._where(register)} gets a blocking assignment, which races with "
                        "another register that reads it at the same edge"
                    )
                if register.net not in self._registers:
                    self._registers[register.net] = register
                    found.append(register)
        return found

    def _where(self, register: Register) -> str:
        name = self._design.signals.name(register.net)
        return f"{self._place(register.location)}: the register {name}"

    def _find_clock(self, read: set[Bit]) -> None:
        clocks: dict[Clock, Register] = {}
        for register in self._registers.values():
            clocks.setdefault(self._clock_of(register), register)
        if len(clocks) > 1:
            lines = [f"{self._where(r)} has {self._edge(clock)}" for clock, r in clocks.items()]
            start, ports = "the output depends on several clocks:", [clock.port for clock in clocks]
            cure = f"If they are one clock, give --assume '{ports[1]} = {ports[0]}'."
            cures = [cure] * (len({clock[1:3] for clock in clocks}) == 1)
            raise Refused("\n  ".join([start, *lines[:10], *cures]))
        for clock, register in clocks.items():
            self.clock = clock
            bits = (self.reduced.inputs[port][clock.position] for port in clock.ports)
            if not read.isdisjoint(bits):
                raise Refused(
                    f"{self._where(register)} has {self._edge(clock)}, which is also read as data"
                )

    def _clock_of(self, register: Register) -> Clock:
        assert register.clock
        bit, inputs = register.clock.input, self._design.inputs
        port = next(name for name, bits in inputs.items() if bit in bits)
        first, *tied = self._ties.get(port, [port])
        return Clock(first, bit - inputs[port].start, register.clock.falling, tuple(tied))

    def _edge(self, clock: Clock) -> str:
        bit = f", bit {clock.position}" * (len(self._design.inputs[clock.port]) > 1)
        return f"{'negedge' if clock.falling else 'posedge'} {clock.port}{bit}"

    def netlist(self, named: Collection[tuple[str, int]]) -> Netlist:
        """An output bit that is unknown, or is not `named`, is a bit of an extra input.

        A register that can be unknown has a second one, which says whether it is.
        """
        design, reduced, graph = self._design, self.reduced, self.reduced.graph
        registers = [self._registers[net] for net in sorted(self._registers)]
        has_unknowns = reduced.leak([design.outputs[name][n] for name, n in named]) is not None
        arbitrary: list[Bit] = []

        def two_valued(root: Bit | None) -> Bit:
            if root is not None and not (has_unknowns and reduced.x_flag(root) != ZERO):
                return self._values[root]
            self._unknown.append(root)
            arbitrary.extend(graph.leaves(INPUT, 1))
            if root is None:
                return arbitrary[-1]
            return graph.choose(reduced.x_flag(root), arbitrary[-1], self._values[root])

        outputs = {
            name: [two_valued(net if (name, n) in named else None) for n, net in enumerate(nets)]
            for name, nets in design.outputs.items()
            if any((name, position) in named for position in range(len(nets)))
        }
        # Each register, and whether it holds the X flag in place of the value.
        held = [(r, False) for r in registers]
        held += [(r, True) for r in registers if r.state in self._unsure]
        following = [
            reduced.x_flag(r.next) if is_flag else self._values[r.next] for r, is_flag in held
        ]
        ports: dict[str, Bits] = {**reduced.inputs, UNKNOWN_PORT: arbitrary}
        names = [X_FLAG_PREFIX * is_flag + design.signals.name(r.net) for r, is_flag in held]
        inputs = [(name, len(bits)) for name, bits in ports.items() if bits]
        netlist = Netlist(inputs, [(name, 0) for name in names])
        leaves = [bit for bits in ports.values() for bit in bits]
        wires = self.wires = {bit: wire for wire, bit in enumerate(leaves)}
        numbers = {(r.net, is_flag): wire for wire, (r, is_flag) in enumerate(held, len(leaves))}
        for bit, state in reduced.states.items():
            if (key := (self._by_state[state].net, bit in reduced.state_flags)) in numbers:
                wires[bit] = numbers[key]
        roots = [bit for bits in outputs.values() for bit in bits] + following
        add_cells(netlist, reduced, wires, roots)
        netlist.registers = [(n, wires[bit]) for n, bit in zip(names, following, strict=True)]
        netlist.outputs = {name: [wires[bit] for bit in bits] for name, bits in outputs.items()}
        return netlist

    def idle_registers(self) -> list[str]:
        """Temporaries aside, which get blocking assignments."""
        idle = [r for r in self._design.registers if r.net not in self._registers and not r.racing]
        return [self._design.signals.name(register.net) for register in idle]

    def leak(self, position: int, cycles: Sequence[Collection[int]] | None) -> Leak:
        """Why a bit of the unknown port is used in the last of the cycles.

        Each has the netlist's wires that are 1 in it.
        """
        root = net = self._unknown[position]
        assert root is not None and net is not None
        if cycles is None:
            return self.reduced.trace([root], None)
        for ones in reversed(cycles):
            leak = self.reduced.trace([root], {b for b, wire in self.wires.items() if wire in ones})
            if (register := self._by_state.get(leak.source)) is None:
                is_signal = self._design.graph.nodes[leak.net][0] == NET
                return leak if is_signal else leak._replace(net=net)
            root, net = register.next, register.net
        text = f"{leak.cause.text}, so the register {self._design.signals.name(net)} may start as X"
        return leak._replace(cause=leak.cause._replace(text=text))
