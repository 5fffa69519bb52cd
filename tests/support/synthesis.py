"""Puts designs through Yosys and ABC, as an engineer's flow does."""

import re
import shutil
import subprocess
import tempfile
from pathlib import Path

from rp_bridge.hardware.design.gates import Gate
from rp_bridge.hardware.design.netlist import Netlist

SECONDS = 900
ABC_SCRIPTS = {
    "dc2": "dc2",
    # As abc.rc defines it. Yosys's ABC comes without that file.
    "resyn3": "balance; resub; resub -K 6; balance; resub -z; resub -z -K 6; balance; "
    "resub -z -K 5; balance",
}
# Yosys's own for `abc -liberty`, but for the limit on conflicts. With the default of a million,
# `&fraig` is too slow on many of the generated multipliers.
QUICK_MAPPING = (
    "strash; &get -n; &fraig -x -C 500; &put; scorr; dc2; dretime; strash; "
    "&get -n; &dch -f; &nf; &put"
)


class _AndGraph:
    """Literals are numbered as AIGER numbers them."""

    def __init__(self, inputs: int) -> None:
        self.inputs = inputs
        self.gates: dict[tuple[int, int], int] = {}

    def both(self, x: int, y: int) -> int:
        x, y = max(x, y), min(x, y)
        if y == 0 or x == y ^ 1:
            return 0
        if y in (1, x):
            return x
        return self.gates.setdefault((x, y), 2 * (self.inputs + len(self.gates) + 1))

    def of_gate(self, gate: Gate, pins: list[int]) -> int:
        if not isinstance(gate, tuple):
            return int(gate == "t") if isinstance(gate, str) else pins[gate]
        x, *rest = (self.of_gate(operand, pins) for operand in gate[1:])
        if gate[0] == "not":
            return x ^ 1
        if gate[0] == "and":
            return self.both(x, rest[0])
        neither = self.both(x ^ 1, rest[0] ^ 1)
        return neither ^ 1 if gate[0] == "or" else self.both(neither ^ 1, self.both(x, rest[0]) ^ 1)


def aiger(netlist: Netlist, binary: bool = True) -> bytes:
    """Each gate as ANDs and inversions, with nothing optimised."""
    graph = _AndGraph(netlist.input_bits)
    literals = [2 * (wire + 1) for wire in range(graph.inputs)]
    for kind, pins in netlist.cells:
        operands = [literals[pin] for pin in pins]
        literals += [graph.of_gate(gate, operands) for gate in netlist.types[kind]]
    counts = graph.inputs + len(graph.gates), graph.inputs, 0, len(netlist.output), len(graph.gates)
    lines = [" ".join(["aig" if binary else "aag", *map(str, counts)])]
    lines += [] if binary else map(str, literals[: graph.inputs])
    lines += [str(literals[wire]) for wire in netlist.output]
    lines += [] if binary else [f"{gate} {x} {y}" for (x, y), gate in graph.gates.items()]
    data = bytearray("\n".join([*lines, ""]).encode())
    for (x, y), gate in graph.gates.items() if binary else ():
        for delta in (gate - x, x - y):
            while delta > 127:
                data.append(delta & 127 | 128)
                delta >>= 7
            data.append(delta)
    return bytes(data)


def _run(command: list[str], files: dict[str, Path], target: Path) -> Path:
    """The tools get fixed names, so that no path is part of a script."""
    with tempfile.TemporaryDirectory(dir=target.parent) as folder:
        for name, path in files.items():
            shutil.copyfile(path, Path(folder, name))
        subprocess.run(command, cwd=folder, check=True, stdout=subprocess.DEVNULL, timeout=SECONDS)
        return Path(folder, f"made{target.suffix}").replace(target)


def synthesised(
    source: Path, target: Path, liberty: Path | None = None, mapping: str | None = None
) -> Path:
    """After Yosys's `synth -flatten`. The target's suffix chooses Verilog or AIGER.

    ABC maps it to the library, if any, by that script or else by Yosys's.
    """
    script, files = ["read_verilog -sv m.sv", "synth -flatten -auto-top"], {"m.sv": source}
    if liberty:
        own = f" -script +{mapping.replace('; ', ';').replace(' ', ',')}" if mapping else ""
        script += ["dfflibmap -liberty m.lib", f"abc -liberty m.lib{own}", "opt_clean -purge"]
        files["m.lib"] = liberty
    is_aiger = target.suffix == ".aig"
    script += ["aigmap", "write_aiger made.aig"] if is_aiger else ["write_verilog made.v"]
    return _run(["yosys", "-q", "-p", "; ".join(script)], files, target)


def optimised(source: Path, target: Path, script: str = "dc2") -> Path:
    """From AIGER to AIGER, by one of `ABC_SCRIPTS`."""
    commands = f"read m.aig; {ABC_SCRIPTS[script]}; write made.aig"
    return _run(["yosys-abc", "-q", commands], {"m.aig": source}, target)


def synthesised_module(source: Path, top: str, width: int, target: Path, liberty: Path) -> Path:
    """One of the file's modules, which uses no other, with that width for its parameter N."""
    [text] = re.findall(rf"^module {top} .*?^endmodule\n", source.read_text(), re.M | re.S)
    (alone := target.with_suffix(".sv")).write_text(re.sub(r"\bN = \d+", f"N = {width}", text))
    return synthesised(alone, target, liberty)
