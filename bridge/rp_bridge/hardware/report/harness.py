"""The part of a testbench that holds the design: a vector for each port, and the instance."""

import itertools
from collections.abc import Iterator

from rp_bridge.hardware.design.netlist import UNKNOWN_PORT, X_FLAG_PREFIX, Netlist
from rp_bridge.hardware.design.ports import Port
from rp_bridge.hardware.frontend.circuit import Clock
from rp_bridge.hardware.frontend.translation import Reading
from rp_bridge.hardware.network.obligation import InputWord
from rp_bridge.hardware.network.unrolling import register_words


def _escaped(name: str) -> str:
    """Any name may be written so, even one that is a keyword."""
    return f"\\{name} "


def real_registers(design: Netlist) -> list[InputWord]:
    return [word for word in register_words(design) if not word.name.startswith(X_FLAG_PREFIX)]


def register_target(design: Netlist, word: InputWord) -> str:
    """The left side of an assignment to those registers."""
    return f"{{{', '.join(f'dut.{design.registers[n][0]}' for n in reversed(word.positions))}}}"


def port_values(
    design: Netlist, row: list[int], clock: Clock | None, at_edge: bool
) -> dict[str, int]:
    """The module's inputs in a cycle, with the clock before its edge or after it."""
    values = {port: value for (port, _), value in zip(design.inputs, row, strict=True)}
    values.pop(UNKNOWN_PORT, None)
    if clock:
        level = (at_edge != clock.falling) << clock.position
        for port in clock.ports:
            values[port] = values[port] & ~(1 << clock.position) | level
    return values


class Harness:
    def __init__(self, reading: Reading) -> None:
        self._reading = reading
        self.signals = {port.name: f"port{n}" for n, port in enumerate(reading.translation.ports)}

    def lines(self) -> Iterator[str]:
        translation, joints = self._reading.translation, []
        for port in translation.ports:
            signal, kind = self.signals[port.name], "reg" if port.direction == "input" else "wire"
            yield f"  {kind} [{len(port.indices) - 1}:0] {signal}; // {port.name}"
            if port.direction == "internal":
                words = (f"dut.{port.name}{_selects(place)}" for place in reversed(_places(port)))
                yield f"  assign {signal} = {{{', '.join(words)}}};"
                continue
            yield from _as_array(port, signal) if port.unpacked else ()
            joints.append(f".{_escaped(port.name)}({signal}{'_words' * bool(port.unpacked)})")
        settings = ", ".join(f".{n}({value})" for n, value in self._reading.parameters.items())
        module = _escaped(translation.top) + f"#({settings}) " * bool(settings)
        yield f"  {module}dut({', '.join(joints)});"

    def idle_settings(self) -> Iterator[str]:
        return (f"dut.{name} = 1'b0;" for name in self._reading.translation.idle_registers)


def _places(port: Port) -> list[tuple[int, ...]]:
    """The indices of each word of an unpacked array, least significant first."""
    return list(itertools.product(*port.dimensions[: port.unpacked]))


def _selects(place: tuple[int, ...]) -> str:
    return "".join(f"[{index}]" for index in place)


def _as_array(port: Port, signal: str) -> Iterator[str]:
    """An unpacked array can be joined only to another."""
    dimensions, places = port.dimensions[: port.unpacked], _places(port)
    width = len(port.indices) // len(places)
    ranges = "".join(f"[{indices[-1]}:{indices[0]}]" for indices in dimensions)
    yield f"  wire [{width - 1}:0] {signal}_words {ranges};"
    for number, place in enumerate(places):
        word = f"{signal}_words{_selects(place)}"
        sides = word, f"{signal}[{number * width} +: {width}]"
        yield f"  assign {' = '.join(sides if port.direction == 'input' else sides[::-1])};"
