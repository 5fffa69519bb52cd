"""A second opinion: if $YOSYS names a Yosys, it must read the design as we do, on sample inputs."""

import random
import re
import tempfile
from dataclasses import dataclass
from pathlib import Path

from rp_bridge.errors import BridgeError
from rp_bridge.hardware.frontend.translation import Reading
from rp_bridge.hardware.network.network import Network
from rp_bridge.hardware.network.simulation import Simulation
from rp_bridge.system.tools import run_tool

_CASES = 32
_NAME = re.compile(r"[A-Za-z_][\w$]*", re.ASCII)
_LITERAL = re.compile(r"\d+(?:'s?[bodh][0-9a-f]+)?")


@dataclass
class Yosys:
    program: str
    reading: Reading

    def compare(self, timeout: float | None) -> str:
        """Raises if Yosys computes another output. Otherwise says what was done."""
        translation, parameters = self.reading.translation, self.reading.parameters
        netlist, bits = translation.netlist, translation.equations[0].output
        if not translation.is_plain:
            return "did not ask $YOSYS: it is asked only of one sum of products, with no options"
        outputs = list(dict.fromkeys(name for name, _ in bits))
        names = [translation.top, *outputs, *(name for name, _ in netlist.inputs)]
        if not all(map(_NAME.fullmatch, names)):
            return "did not ask $YOSYS: a port's name cannot stand in its script"
        if not all(map(_LITERAL.fullmatch, parameters.values())):
            return "did not ask $YOSYS: a parameter's value cannot stand in its script"
        chance = random.Random(0)
        cases = [[chance.getrandbits(width) for _, width in netlist.inputs] for _ in range(_CASES)]
        script = ["read_verilog -sv -defer -mem2reg design.sv"]
        script += [f"chparam -set {n} {v} {translation.top}" for n, v in parameters.items()]
        script += [f"hierarchy -top {translation.top}", "proc -norom", "flatten"]
        for case in cases:
            ports = zip(netlist.inputs, case, strict=True)
            settings = "".join(f" -set {name} {width}'h{value:x}" for (name, width), value in ports)
            script += [f"tee -q -a values eval{settings} -show {name}" for name in outputs]
        answers = self._run("\n".join(script), timeout)
        if isinstance(answers, str) or len(answers) != _CASES * len(outputs):
            reason = answers if isinstance(answers, str) else "it cannot evaluate the output"
            return f"$YOSYS has no opinion: {reason}"
        simulation = Simulation.of_cases(Network(netlist), cases)
        for number, ours in enumerate(simulation.word(translation.plain_netlist().output)):
            values = dict(zip(outputs, answers[number * len(outputs) :], strict=False))
            for place, (name, position) in enumerate(bits):
                if values[name][-1 - position] == "10"[ours >> place & 1]:
                    ports = zip(netlist.inputs, cases[number], strict=True)
                    inputs = ", ".join(f"{port} = {value:#x}" for (port, _), value in ports)
                    raise BridgeError(
                        f"$YOSYS reads the design otherwise than a simulator does: bit {position} "
                        f"of {name} differs when {inputs}. Unset it to prove the simulator's view."
                    )
        return f"$YOSYS agrees on {_CASES} inputs"

    def _run(self, script: str, timeout: float | None) -> list[str] | str:
        """Each value in binary, or why there are none."""
        with tempfile.TemporaryDirectory(prefix="rp-bridge-") as scratch:
            folder = Path(scratch)
            (folder / "design.sv").write_text(self.reading.preprocessed, encoding="utf-8")
            (folder / "script.ys").write_text(script)
            status, lines = run_tool([self.program, "-q", "-s", "script.ys"], folder, timeout)
            if status is None:
                return f"it was not finished after {timeout:g} s"
            if status or not (folder / "values").exists():
                return lines[-1] if lines else f"it ended with status {status}"
            found = re.findall(
                r"result: \S+ = (?:\d+'(\w+)|(-?\d+))\.", (folder / "values").read_text()
            )
        # Yosys prints a 32-bit value in decimal.
        return [binary or format(int(decimal) % 2**32, "032b") for binary, decimal in found]
