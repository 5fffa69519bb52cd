"""What the slices of a claim stand for: each operand is a port in a cycle."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from rp_bridge.hardware.design.ports import Port, PortSlice, Tokens, listed
from rp_bridge.hardware.design.specification import Operation


class Operand(NamedTuple):
    port: str
    cycle: int | None
    """None leaves it to `--when`."""
    kind: str = "input"
    """Or "output", which covers internal signals, or "reference" for an output of that."""


def timed_slice(tokens: Tokens, wanted: str, cycles: range | None) -> tuple[PortSlice, int | None]:
    """With the cycle that follows it, if there may be one."""
    selection = tokens.slice(wanted)
    cycle = tokens.integer() if cycles and tokens.take("@") else None
    if cycles and cycle is not None and cycle not in cycles:
        tokens.fail(f"the cycles run from {cycles[0]} to {cycles[-1]}")
    return selection, cycle


class OperandTable:
    """Numbers the operands. The ports come first, inputs before outputs, in their usual cycles."""

    def __init__(
        self,
        ports: Sequence[Port],
        cycles: range = range(1),
        latency: int | None = 0,
        reference_latency: int = 0,
    ) -> None:
        self.cycles = cycles
        """Those that `@` may name."""
        self.usual = {"input": 0, "output": latency, "internal": latency}
        self.usual["reference"] = reference_latency
        self.numbers: dict[Operand, int] = {}
        self.ports: list[Port] = []
        """That of each operand."""
        for port in sorted(ports, key=lambda port: port.direction != "input"):
            self._number(port, self.usual[port.direction])

    def _number(self, port: Port, cycle: int | None) -> int:
        kind = "output" if port.direction == "internal" else port.direction
        number = self.numbers.setdefault(Operand(port.name, cycle, kind), len(self.ports))
        self.ports += [port] * (number == len(self.ports))
        return number

    def read(self, tokens: Tokens, wanted: str, usual: Mapping[str, int | None]) -> Operation:
        """`usual` has the cycle for each direction that may stand here without naming one."""
        name = tokens.peek().removeprefix("\\")
        (port, low, width, _), cycle = timed_slice(tokens, wanted, self.cycles)
        if cycle is None and port.direction not in usual:
            tokens.fail(
                f"expected {wanted} but found {name!r}, which may stand here only with a cycle, "
                f"as in {port.name}@0. {listed(tokens.ports)}"
            )
        number = self._number(port, usual[port.direction] if cycle is None else cycle)
        return Operation("unsigned", number, low, width)
