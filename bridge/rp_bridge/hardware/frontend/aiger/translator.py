"""From an AIGER file and the text of claims to a netlist and what is claimed of it."""

from collections.abc import Mapping, Sequence

from rp_bridge.errors import BridgeError
from rp_bridge.hardware.design.claims import ClaimOptions
from rp_bridge.hardware.design.gates import Gate
from rp_bridge.hardware.design.netlist import Netlist
from rp_bridge.hardware.frontend.aiger.ports import Grouping, groupings
from rp_bridge.hardware.frontend.aiger.syntax import read_aiger
from rp_bridge.hardware.frontend.sources import Sources
from rp_bridge.hardware.frontend.translation import (
    NO_REFERENCES,
    ParsedClaims,
    References,
    plain_outputs,
)

# By how many pins are inverted.
_TYPES: list[tuple[str, Gate]] = [
    ("and", ("and", 0, 1)),
    ("and_not", ("and", 0, ("not", 1))),
    ("nor", ("and", ("not", 0), ("not", 1))),
]


class AigerTranslator:
    def __init__(
        self,
        sources: Sources,
        options: Sequence[ClaimOptions],
        references: References = NO_REFERENCES,
    ) -> None:
        self._path, *others = sources.files
        if others or sources.parameters or sources.defines or sources.liberty:
            raise BridgeError("AIGER takes no other file, macro, parameter or library")
        self._graph = read_aiger(self._path)
        (inputs, outputs, ports), parsed = self._interpretation(options, references)
        netlist = self._netlist = Netlist([(name, len(word)) for name, word in inputs.items()])
        leaves = [literal for word in inputs.values() for literal in word]
        self._wires = {literal: wire for wire, literal in enumerate(leaves)}
        if parsed.is_plain:
            word = {(name, n): self._wire(outputs[name][n]) for name, n in parsed.named}
            netlist.outputs = plain_outputs(word, ports)
        else:
            netlist.outputs = {name: list(map(self._wire, word)) for name, word in outputs.items()}
        self.translation = parsed.translation(sources.top or self._path.stem, netlist)

    def _interpretation(
        self, options: Sequence[ClaimOptions], references: References
    ) -> tuple[Grouping, ParsedClaims]:
        """The first grouping of the bits whose ports the claims speak of."""
        failure, choices = None, groupings(self._graph, self._path)
        # A reference has no claims, and goes by the names of its symbol table.
        for grouping in choices if options else choices[-1:]:
            try:
                return grouping, ParsedClaims(options, grouping.ports, references)
            except BridgeError as error:
                failure = error
        assert failure is not None
        raise failure

    def _wire(self, literal: int) -> int:
        """Adds the gates that the literal needs, each after those that it reads."""
        wires, netlist, gates = self._wires, self._netlist, self._graph.gates
        stack, entered = [literal & ~1], set()
        while stack:
            gate = stack[-1]
            if gate in wires:
                stack.pop()
            elif gate == 0:
                wires[0] = netlist.add("zero")
            elif missing := [pin & ~1 for pin in gates[gate] if pin & ~1 not in wires]:
                if gate in entered:
                    raise BridgeError(f"{self._path}: the literal {gate} depends on itself")
                entered.add(gate)
                stack += missing
            else:
                x, y = sorted(gates[gate], key=lambda pin: pin & 1)
                kind, function = _TYPES[(x & 1) + (y & 1)]
                netlist.types[kind] = (function,)
                wires[gate] = netlist.add(kind, wires[x & ~1], wires[y & ~1])
        return netlist.add("not", wires[literal - 1]) if literal & 1 else wires[literal]

    def literals(self) -> Mapping[int, int]:
        """The file's literal for each wire of the netlist that has one."""
        return {wire: literal for literal, wire in self._wires.items()}
