"""What a reader makes of a design's files."""

from dataclasses import dataclass, field
from typing import NamedTuple

from rp_bridge.hardware.design.netlist import Netlist
from rp_bridge.hardware.design.ports import Port


class Clock(NamedTuple):
    port: str
    position: int
    falling: bool
    tied: tuple[str, ...] = ()
    """The other ports that are the same clock."""

    @property
    def ports(self) -> tuple[str, ...]:
        return self.port, *self.tied


@dataclass
class Circuit:
    top: str
    ports: list[Port]
    netlist: Netlist
    named: list[tuple[str, int]]
    """The port and the position of each output bit that was translated."""
    clock: Clock | None = None
    idle_registers: list[str] = field(default_factory=list)
    """The bits that the netlist leaves out. A testbench sets them, or their X would spread."""
    x_flags: Netlist | None = None
    """The netlist is the design only if the output of this one is always 0."""
