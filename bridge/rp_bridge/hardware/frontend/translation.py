"""What a reader makes of a design's files and the text of its claims."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from rp_bridge.errors import BridgeError
from rp_bridge.hardware.design.claims import Claim, ClaimOptions, parse_claim
from rp_bridge.hardware.design.equations import Equation
from rp_bridge.hardware.design.netlist import Netlist
from rp_bridge.hardware.design.ports import Port
from rp_bridge.hardware.frontend.sources import Sources


class Clock(NamedTuple):
    port: str
    position: int
    falling: bool


@dataclass
class Translation:
    top: str
    ports: list[Port]
    claims: list[Claim]
    equations: list[Equation]
    netlist: Netlist
    is_plain: bool
    """Whether there is one claim, a sum of products with no register or hypothesis."""
    clock: Clock | None = None
    idle_registers: list[str] = field(default_factory=list)
    """The bits that the netlist leaves out. A testbench sets them, or their X would spread."""
    x_flags: Netlist | None = None
    """The netlist is the design only if the output of this one is always 0."""

    def plain_netlist(self) -> Netlist:
        """With the left side of the claim as its one output."""
        word = [self.netlist.outputs[name][position] for name, position in self.equations[0].output]
        return replace(self.netlist, outputs={"": word})


@dataclass
class Reading:
    """A translation, with what the user should be told about it and other tools need."""

    sources: Sources
    options: Sequence[ClaimOptions]
    translation: Translation
    refusals: list[str | None]
    """For each claim, how an unknown bit reaches its left side."""
    omissions: list[str] = field(default_factory=list)
    parameters: dict[str, str] = field(default_factory=dict)
    """The values of those that were set."""
    preprocessed: str = ""
    """The whole design as one text, if Yosys is to read it."""
    cell_models: str = ""
    """The Liberty cells that the design uses, in Verilog."""
    is_plain_verilog: bool = False


def parse_claims(
    options: Sequence[ClaimOptions], ports: Sequence[Port]
) -> tuple[list[Claim], list[Equation]]:
    found = []
    for each in options:
        try:
            found.append(parse_claim(each, ports))
        except BridgeError as error:
            raise BridgeError(f"claim {each.name}: {error}" if each.name else str(error)) from None
    return [claim for claim, _ in found], [equation for _, equation in found]


def is_plain(options: Sequence[ClaimOptions], equations: Sequence[Equation]) -> bool:
    """Whether there is one claim, a sum of products with no hypothesis."""
    return list(options) == [ClaimOptions(spec=options[0].spec)] and equations[0].is_plain


def plain_outputs(
    wires: Mapping[tuple[str, int], int], ports: Sequence[Port]
) -> dict[str, list[int]]:
    """From those of the bits that the claim names. Nothing reads the others, so any wire serves."""
    names = {name for name, _ in wires}
    return {
        port.name: [wires.get((port.name, position), 0) for position in range(len(port.indices))]
        for port in ports
        if port.name in names
    }
