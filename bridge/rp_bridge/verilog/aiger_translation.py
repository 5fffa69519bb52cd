"""From an AIGER file and the text of claims to a netlist and what is claimed of it."""

from collections.abc import Mapping, Sequence

from rp_bridge.errors import BridgeError
from rp_bridge.verilog.aiger import read_aiger
from rp_bridge.verilog.aiger_ports import Grouping, groupings
from rp_bridge.verilog.claims import Claim, ClaimOptions
from rp_bridge.verilog.equations import Equation
from rp_bridge.verilog.netlist import Builder, ClockedNetlist, Gate
from rp_bridge.verilog.sources import Sources
from rp_bridge.verilog.translation import Translation, is_plain, parse_claims

# By how many pins are inverted.
_TYPES: list[tuple[str, Gate]] = [
    ("and", ("and", 0, 1)),
    ("and_not", ("and", 0, ("not", 1))),
    ("nor", ("and", ("not", 0), ("not", 1))),
]


class AigerTranslator:
    def __init__(self, sources: Sources, options: Sequence[ClaimOptions]) -> None:
        self._path, *others = sources.files
        if others or sources.parameters or sources.defines or sources.liberty:
            raise BridgeError("AIGER takes no other file, macro, parameter or library")
        self._graph = read_aiger(self._path)
        (inputs, outputs, ports), (claims, equations) = self._interpretation(options)
        self._builder = Builder([(name, len(word)) for name, word in inputs.items()])
        leaves = [literal for word in inputs.values() for literal in word]
        self._wires = {literal: wire for wire, literal in enumerate(leaves)}
        logic = self._builder.netlist
        netlist = ClockedNetlist(logic, [], {})
        if plain := is_plain(options, equations):
            logic.output = [self._wire(outputs[name][bit]) for name, bit in equations[0].output]
        else:
            netlist.outputs = {name: list(map(self._wire, word)) for name, word in outputs.items()}
        top = sources.top or self._path.stem
        design = logic if plain else netlist
        self.translation = Translation(top, ports, claims, equations, design, None, [])

    def _interpretation(
        self, options: Sequence[ClaimOptions]
    ) -> tuple[Grouping, tuple[list[Claim], list[Equation]]]:
        """The first grouping of the bits whose ports the claims speak of."""
        failure = None
        for grouping in groupings(self._graph, self._path):
            try:
                return grouping, parse_claims(options, grouping.ports)
            except BridgeError as error:
                failure = error
        assert failure is not None
        raise failure

    def _wire(self, literal: int) -> int:
        """Adds the gates that the literal needs, each after those that it reads."""
        wires, builder, gates = self._wires, self._builder, self._graph.gates
        stack, entered = [literal & ~1], set()
        while stack:
            gate = stack[-1]
            if gate in wires:
                stack.pop()
            elif gate == 0:
                wires[0] = builder.add("zero")
            elif missing := [pin & ~1 for pin in gates[gate] if pin & ~1 not in wires]:
                if gate in entered:
                    raise BridgeError(f"{self._path}: the literal {gate} depends on itself")
                entered.add(gate)
                stack += missing
            else:
                x, y = sorted(gates[gate], key=lambda pin: pin & 1)
                kind, function = _TYPES[(x & 1) + (y & 1)]
                builder.netlist.types[kind] = (function,)
                wires[gate] = builder.add(kind, wires[x & ~1], wires[y & ~1])
        return builder.add("not", wires[literal - 1]) if literal & 1 else wires[literal]

    def literals(self) -> Mapping[int, int]:
        """The file's literal for each wire of the netlist that has one."""
        return {wire: literal for literal, wire in self._wires.items()}
