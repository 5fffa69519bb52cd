"""What a reader makes of a design's files and the text of its claims."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cache
from typing import TypeAlias

from rp_bridge.errors import BridgeError
from rp_bridge.hardware.design.claims import Claim, ClaimOptions, ReferenceSource, parse_claim
from rp_bridge.hardware.design.equations import Equation
from rp_bridge.hardware.design.netlist import Netlist
from rp_bridge.hardware.design.ports import Port
from rp_bridge.hardware.frontend.circuit import Circuit, Clock
from rp_bridge.hardware.frontend.pairing import REFERENCE, Pairing
from rp_bridge.hardware.frontend.sources import Sources

References: TypeAlias = Mapping[ReferenceSource, Circuit]
NO_REFERENCES: References = {}


@dataclass(kw_only=True)
class Translation(Circuit):
    claims: list[Claim]
    equations: list[Equation]
    pairings: list[Pairing | None]
    """For each claim, with its reference."""
    is_plain: bool
    """Whether there is one claim, a sum of products with no register or hypothesis."""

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
    """For each claim, how an unknown bit reaches it."""
    omissions: list[str] = field(default_factory=list)
    parameters: dict[str, str] = field(default_factory=dict)
    """The values of those that were set."""
    preprocessed: str = ""
    """The whole design as one text, if Yosys is to read it."""
    cell_models: str = ""
    """The Liberty cells that the design uses, in Verilog."""
    is_plain_verilog: bool = False
    references: dict[ReferenceSource, "Reading"] = field(default_factory=dict)

    def uncompared(self, number: int) -> list[str]:
        """The outputs that this claim leaves out, if it is that the design equals its reference."""
        pairing = self.translation.pairings[number]
        return list(pairing.unpaired()) if pairing and self.options[number].spec is None else []


class ParsedClaims:
    """With no claim, as for a reference, all outputs are wanted, and all clocks count as one."""

    def __init__(
        self, options: Sequence[ClaimOptions], ports: list[Port], references: References
    ) -> None:
        self._ports = ports
        self.claims: list[Claim] = []
        self.equations: list[Equation] = []
        self.pairings: list[Pairing | None] = []
        paired = cache(lambda source, maps: Pairing(references[source], maps, ports))
        for each in options:
            try:
                self.pairings.append(each.reference and paired(each.reference, each.map))
                claim, equation = parse_paired_claim(each, ports, self.pairings[-1])
            except BridgeError as error:
                raise BridgeError(f"claim {each.name}: " * bool(each.name) + str(error)) from None
            self.claims.append(claim)
            self.equations.append(equation)
        read = [(o.port, bits) for claim in self.claims for o, bits in claim.read("output")]
        ties = {claim.tied_clocks for claim in self.claims}
        if not options:
            read = [(p.name, range(len(p.indices))) for p in ports if p.direction == "output"]
            ties = {
                frozenset([frozenset(p.name for p in ports if p.is_clock and not p.indices[1:])])
            }
        if len(ties) > 1:
            raise BridgeError("all claims must tie the same clocks, since they share one netlist")
        [self.tied_clocks] = ties
        self.named = list(dict.fromkeys((name, n) for name, bits in read for n in bits))
        is_bare = len(options) == 1 and options[0] == ClaimOptions(spec=options[0].spec)
        self.is_plain = is_bare and self.equations[0].is_plain

    def translation(self, top: str, netlist: Netlist, clock: Clock | None = None) -> Translation:
        for pairing in filter(None, self.pairings):
            pairing.require_same_clock(clock)
        return Translation(
            *(top, self._ports, netlist, self.named, clock),
            claims=self.claims,
            equations=self.equations,
            pairings=self.pairings,
            is_plain=self.is_plain and not clock,
        )


def parse_paired_claim(
    options: ClaimOptions, ports: Sequence[Port], pairing: Pairing | None
) -> tuple[Claim, Equation]:
    if pairing is None:
        return parse_claim(options, ports)
    spec = pairing.equalities() if options.spec is None else options.spec
    claim, equation = parse_claim(replace(options, spec=spec), [*ports, *pairing.ports])
    if not any(claim.read(REFERENCE)):
        raise BridgeError(
            "with --reference, give no specification, or one that reads an output of it, "
            f"such as {REFERENCE}.{pairing.ports[0].name}"
        )
    claim.reference = pairing.netlist
    return claim, equation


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
