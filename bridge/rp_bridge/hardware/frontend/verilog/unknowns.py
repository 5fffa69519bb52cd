"""Reduces a design to two values, and decides whether an unknown bit can reach its output.

This is a dual-rail encoding. Each bit gets two bits of a new graph: its *value*, and its *X flag*,
which is 1 for the inputs on which the bit is unknown. Where that is 0, the value is a simulator's.
"""

import itertools
from collections.abc import Iterator, Mapping
from functools import cached_property
from typing import Any, NamedTuple

from rp_bridge.hardware.frontend.verilog import operators
from rp_bridge.hardware.frontend.verilog.design import Design
from rp_bridge.hardware.frontend.verilog.faults import Cause
from rp_bridge.hardware.frontend.verilog.graph import (
    ANY_KNOWN,
    INPUT,
    NET,
    ONE,
    STATE,
    UNKNOWN,
    ZERO,
    Bit,
    Bits,
    Graph,
)
from rp_bridge.hardware.frontend.verilog.solver import Solver

# X flags are first tried net by net, where the question is small, until so many have stood: of
# those that a net only passes on, and of those of an X in its own logic, such as a case's default.
_MAX_STANDING_FLAGS = {False: 300, True: 3000}
_QUICK_CONFLICTS = 1000
_FINAL_CONFLICTS = 300_000
# The kinds of bit whose value does not follow from those of its pins.
_SOURCES = (UNKNOWN, STATE, ANY_KNOWN)


class Leak(NamedTuple):
    """An unknown bit that reaches the output."""

    cause: Cause
    net: Bit
    output: Bit
    example: set[Bit] | None
    """The inputs that are 1 in a case in which it does. None if no case was found."""
    source: Bit
    """An unknown bit, or the state of a register that holds one."""


class TwoValued:
    def __init__(self, design: Design, roots: Bits, unsure: Mapping[Bit, Cause] = {}) -> None:
        """`unsure` has the states of the registers that can be given an unknown bit."""
        self._unsure = unsure
        self._source = design.graph
        self._signals = design.signals
        self.graph = Graph(design.graph.types)
        self._values = {ZERO: ZERO, ONE: ONE}
        # Only those that are not ZERO.
        self._flags: dict[Bit, Bit] = {}
        self._pins: dict[Bit, Bits] = {}
        self._tried: dict[Bit, Bit] = {ONE: ONE}
        self._standing = {False: 0, True: 0}
        # The bits that an unknown one reaches with no net in between.
        self._near_an_x: set[Bit] = set()
        self.dropped_flags: list[Bit] = []
        """Those that the solver says are never 1. The book has a theorem that they are not."""
        self.inputs = {name: self.graph.leaves(INPUT, len(b)) for name, b in design.inputs.items()}
        for name, bits in design.inputs.items():
            self._values.update(zip(bits, self.inputs[name], strict=True))
        # For each leaf that is no input, the state of a register whose value or X flag it is.
        self.states: dict[Bit, Bit] = {}
        self.state_flags: set[Bit] = set()
        self.outputs = self.add(roots)

    def add(self, roots: Bits) -> list[Bit]:
        """Their values."""
        if not self._flags:
            self._walk_while_known(roots)
        self._walk(roots)
        return [self._values[root] for root in roots]

    def nets(self) -> Iterator[tuple[Bit, Bit]]:
        """Those that were reached, each with its value."""
        return (pair for pair in self._values.items() if self._source.nodes[pair[0]][0] == NET)

    def memories(self) -> set[Any]:
        """Those that were reached, but left out of the design."""
        causes = (cause for bit, cause in self._source.causes.items() if bit in self._values)
        return {cause.memory for cause in causes if cause.memory is not None}

    def x_flag(self, root: Bit) -> Bit:
        return self._tested(self._flags.get(root, ZERO), root in self._near_an_x)

    @cached_property
    def _solver(self) -> Solver:
        return Solver(self.graph)

    def _walk_while_known(self, roots: Bits) -> None:
        """As `_walk`, with no X flags, up to the first place where an unknown bit can arise."""
        nodes, values, drivers = self._source.nodes, self._values, self._signals.drivers
        make, value_of = self.graph.make, values.__getitem__
        stack, is_entered = list(roots)[::-1], bytearray(len(nodes))
        while stack:
            bit = stack.pop()
            if bit < 0:
                kind, *pins = nodes[bit := ~bit]
                if kind == NET or kind == "checked":
                    values[bit] = values[pins[0] if pins else drivers[bit]]
                else:
                    values[bit] = make(kind, [*map(value_of, pins)])
            elif bit not in values:
                node = nodes[bit]
                if is_entered[bit] or node[0] in _SOURCES or node[0] == NET and bit not in drivers:
                    return
                is_entered[bit] = True
                stack.append(~bit)
                stack += node[:0:-1] or [drivers[bit]]

    def _walk(self, roots: Bits) -> None:
        """Takes each bit after its pins. A net that leads back into itself is unknown."""
        nodes, values = self._source.nodes, self._values
        # The bits on the way down from the roots, each with the pins that it has yet to look at.
        path: dict[Bit, Iterator[Bit]] = {ZERO: iter(roots)}
        while path:
            bit = next(reversed(path))
            for pin in path[bit]:
                if pin in values:
                    continue
                if pin in path:
                    self._break_loop(path, pin)
                elif (kind := nodes[pin][0]) == NET:
                    path[pin] = iter([self._signals.driver(pin)])
                elif kind == ANY_KNOWN:
                    path[pin] = self._until_known(nodes[pin][1:])
                else:
                    path[pin] = iter(nodes[pin][1:])
                break
            else:
                path.popitem()
                if bit not in values:
                    self._translate(bit)

    def _until_known(self, pins: Bits) -> Iterator[Bit]:
        for pin in pins:
            yield pin
            if pin in self._values and pin not in self._flags:
                return

    def _break_loop(self, path: dict[Bit, Iterator[Bit]], start: Bit) -> None:
        nodes = self._source.nodes
        loop = [*itertools.takewhile(start.__ne__, reversed(path)), start]
        # ANY_KNOWN can do without the pin that leads back to it.
        last = next((bit for bit in loop if nodes[bit][0] == ANY_KNOWN), None)
        if last is None:
            last = next(bit for bit in reversed(loop) if nodes[bit][0] == NET)
            cause = Cause(self._signals.symbol(last).location, "is part of a combinational loop")
            self._signals.drivers[last] = self._source.unknown(cause)
            path[last] = iter([self._signals.drivers[last]])
        for _ in range(loop.index(last)):
            path.popitem()

    def _translate(self, bit: Bit) -> None:
        node, known = self._source.nodes[bit], self._values
        kind = node[0]
        if kind == NET:
            pins: Bits = (self._signals.drivers[bit],)
            known[bit] = known[pins[0]]
        elif kind in _SOURCES:
            self._translate_source(bit, kind, node[1:])
            return
        else:
            pins = node[1:]
            values = tuple(map(known.__getitem__, pins))
            if kind == "mux" and ONE in (sides := [self._flags.get(pin) for pin in pins[:2]]):
                # Where it chooses an X its value does not count, so the datapath needs no choice.
                known[bit] = values[1 - sides.index(ONE)]
            else:
                known[bit] = values[0] if kind == "checked" else self.graph.make(kind, values)
        if self._flags and not self._flags.keys().isdisjoint(pins):
            flags = [self._flags.get(pin, ZERO) for pin in pins]
            flag = self._flag_of(kind, [self._values[pin] for pin in pins], flags)
            is_own = not self._near_an_x.isdisjoint(pins)
            if (self._tested(flag, is_own) if kind == NET else flag) != ZERO:
                self._flags[bit], self._pins[bit] = flag, pins
                if is_own and kind != NET:
                    self._near_an_x.add(bit)

    def _translate_source(self, bit: Bit, kind: str, pins: Bits) -> None:
        if kind == UNKNOWN:
            self._values[bit], self._flags[bit] = ZERO, ONE
            self._near_an_x.add(bit)
        elif kind == STATE:
            [self._values[bit]] = self.graph.leaves(INPUT, 1)
            self.states[self._values[bit]] = bit
            if bit in self._unsure:
                [self._flags[bit]] = self.graph.leaves(INPUT, 1)
                self.states[self._flags[bit]] = bit
                self.state_flags.add(self._flags[bit])
        else:
            flags = [self._flags.get(pin, ZERO) for pin in pins if pin in self._values]
            self._values[bit] = ZERO
            if (flag := operators.all_of(self.graph, flags)) != ZERO:
                self._flags[bit], self._pins[bit] = flag, pins[:1]

    def _flag_of(self, kind: object, values: Bits, flags: Bits) -> Bit:
        graph = self.graph
        if kind == "mux":
            return graph.either(flags[2], graph.choose(values[2], flags[1], flags[0]))
        flag = operators.any_of(graph, flags)
        if kind not in ("and", "or"):
            return flag
        # A known 0 decides an AND, and a known 1 an OR.
        passing = values if kind == "and" else operators.complement(graph, values)
        return operators.all_of(graph, [flag, *map(graph.either, flags, passing)])

    def _tested(self, flag: Bit, is_own: bool) -> Bit:
        """ZERO if the flag is quickly shown to be so."""
        may_try = self._standing[is_own] < _MAX_STANDING_FLAGS[is_own]
        if flag != ZERO and flag not in self._tried and may_try:
            stands = self._solver.can_be_one(flag, _QUICK_CONFLICTS) is not False
            self._tried[flag] = flag if stands else ZERO
            self._standing[is_own] += stands
            self.dropped_flags += [flag] * (not stands)
        return self._tried.get(flag, flag)

    def leak(self, roots: Bits) -> Leak | None:
        """None only if no input and no state makes any of the roots unknown."""
        flag = operators.any_of(self.graph, map(self.x_flag, roots))
        answer = flag != ZERO and self._solver.can_be_one(flag, _FINAL_CONFLICTS)
        if answer is False:
            self.dropped_flags += [flag] * (flag != ZERO)
            return None
        return self.trace(roots, self._solver.ones() if answer else None)

    def trace(self, roots: Bits, example: set[Bit] | None) -> Leak:
        """Follows a flagged root back to a cause: one that is at work in the example, if any."""
        suspects = set(self._flags)
        if example is not None:
            flags = self._under(example, list(self._flags.values()))
            suspects = {bit for bit, holds in zip(self._flags, flags, strict=True) if holds}
        output = net = bit = next(root for root in roots if root in suspects)
        while bit in self._pins:
            kind, pins = self._source.nodes[bit][0], self._pins[bit]
            net = bit if kind == NET else net
            if kind == "mux" and example is not None and pins[2] not in suspects:
                pins = [pins[self._under(example, [self._values[pins[2]]])[0]]]
            bit = next(pin for pin in reversed(pins) if pin in suspects)
        cause = self._unsure.get(bit) or self._source.causes[bit]
        return Leak(cause, net if cause.net is None else cause.net, output, example, bit)

    def _under(self, example: set[Bit], bits: Bits) -> list[Bit]:
        return self.graph.replace(bits, lambda leaf: int(leaf in example))
