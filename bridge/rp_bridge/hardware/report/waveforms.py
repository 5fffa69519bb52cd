"""A counterexample as a VCD file, and as a testbench that shows it in a simulator."""

import io
import re
from collections.abc import Iterable, Iterator
from pathlib import Path

from vcd import VCDWriter

from rp_bridge.hardware.design.book import MARK, file_stem, is_ours, require_replaceable
from rp_bridge.hardware.design.book_text import ascii_text
from rp_bridge.hardware.design.netlist import UNKNOWN_PORT, Netlist
from rp_bridge.hardware.design.specification import slices, value
from rp_bridge.hardware.frontend.translation import Reading
from rp_bridge.hardware.network.handshakes import spelt_out
from rp_bridge.hardware.report.diagnosis import Trace
from rp_bridge.hardware.report.harness import Harness, port_values, real_registers, register_target
from rp_bridge.hardware.report.traces import operand_values, own_trace, replay
from rp_bridge.hardware.report.verilog_text import expression_wires
from rp_bridge.system.files import write_atomically

# In the testbench's units of time. It leaves room for a design's own delays.
_STEP = 1000


def _vcd_names(names: Iterable[str]) -> dict[str, str]:
    """In a VCD file, a name has no space and must not pass for a keyword."""
    found: dict[str, str] = {}
    for name in names:
        plain = re.sub(r"^\$|\$(?=end)", "_", re.sub(r"\s", "", name))
        while plain in found:
            plain += "_"
        found[plain] = name
    return {name: plain for plain, name in found.items()}


class Waveforms:
    def __init__(self, reading: Reading, number: int, folder: Path) -> None:
        self._reading = reading
        self._translation = translation = reading.translation
        self._equation = translation.equations[number]
        self._arrives, self._claim = spelt_out(translation.claims[number])
        stem = file_stem("_".join(filter(None, [translation.top, reading.options[number].name])))
        self._paths = [folder / f"{stem}.vcd", folder / f"{stem}_tb.sv"]
        self._clock = translation.clock

    def remove(self) -> None:
        """Those of an earlier run."""
        for path in self._paths:
            if path.is_file() and is_ours(path):
                path.unlink()

    def write(self, design: Netlist, trace: Trace) -> list[Path]:
        require_replaceable(*self._paths)
        write_atomically(self._paths[0], self._vcd(design, own_trace(design, self._claim, trace)))
        if self._reading.sources.is_aiger:  # There is no module for a testbench to run.
            return self._paths[:1]
        write_atomically(self._paths[1], "\n".join(self._testbench(design, trace)) + "\n")
        return self._paths

    def _vcd(self, design: Netlist, trace: Trace) -> str:
        """The inputs change at the start of a cycle, with the edge that ends the one before."""
        first = design.input_bits - len(design.registers)
        words = {w.name: [first + n for n in w.positions] for w in real_registers(design)}
        words |= design.outputs
        named = set(self._translation.named)
        widths = {port: width for port, width in design.inputs if port != UNKNOWN_PORT}
        widths |= {name: len(wires) for name, wires in words.items()}
        text = io.StringIO()
        with VCDWriter(text, timescale="1 ns", date="") as writer:
            scope = tuple(_vcd_names([file_stem(self._translation.top)]).values())
            variables = {
                name: writer.register_var(scope, plain, "wire", widths[name])
                for name, plain in _vcd_names(widths).items()
            }
            for step, (row, bits) in enumerate(
                zip(trace.cycles, replay(design, trace), strict=True)
            ):
                for name, wires in words.items():
                    digits = [
                        "x"
                        if name in design.outputs and (name, n) not in named
                        else str(bits[wire])
                        for n, wire in enumerate(wires)
                    ]
                    writer.change(variables[name], 10 * step, "".join(reversed(digits)))
                for delay, at_edge in ((0, step > 0), (5, False)):
                    for name, level in port_values(design, row, self._clock, at_edge).items():
                        writer.change(variables[name], 10 * step + delay, level)
            writer.flush(10 * len(trace.cycles))
        return f"$comment {MARK} $end\n{text.getvalue()}"

    def _testbench(self, design: Netlist, trace: Trace) -> Iterator[str]:
        claim, harness = self._claim, Harness(self._reading)
        signals = harness.signals
        yield f"// {MARK}"
        yield f"// Shows a counterexample to: {ascii_text(self._equation.text)}"
        yield "// Compile it with the design: iverilog -g2012 -DSYNTHESIS -s counterexample"
        yield "module counterexample;"
        yield from harness.lines()
        numbers, sampled = operand_values(design, claim, trace), dict[int, str]()
        trace, samples = own_trace(design, claim, trace), dict[int | None, list[str]]()
        for number in dict.fromkeys(part[1] for part in slices(*claim.sides, self._arrives)):
            port, when, kind = claim.operands[number]
            if kind == "output":
                name = sampled[number] = f"sample{number}"
                yield f"  reg [{len(design.outputs[port]) - 1}:0] {name}; // {port} in cycle {when}"
                samples.setdefault(when, []).append(f"{name} = {signals[port]};")
        yield from expression_wires("actual", claim.left, claim.width, numbers, sampled)
        right = claim.right
        if all(part[1] not in sampled for part in slices(right)):
            right = value(right, numbers) % (1 << claim.width)
        yield from expression_wires("expected", right, claim.width, numbers, sampled)
        yield from expression_wires("arrives", self._arrives, 1, numbers, sampled)
        yield "  initial begin"

        def settings_of(row: list[int], at_edge: bool, ports: Iterable[str]) -> str:
            values = port_values(design, row, self._clock, at_edge)
            sized = ((signals[n], max(1, values[n].bit_length()), values[n]) for n in ports)
            return " ".join(f"{signal} = {size}'h{bits:x};" for signal, size, bits in sized)

        clocks = self._clock.ports if self._clock else ()
        if clock := self._clock:
            levels = (
                f"{signals[port]}[{clock.position}] = {int(clock.falling)};" for port in clocks
            )
            yield f"    #{_STEP} {' '.join(levels)}\n    #{_STEP}; // The registers at the start."
        yield from (f"    {setting}" for setting in harness.idle_settings())
        for word in real_registers(design):
            size = len(word.positions)
            bits = trace.start >> word.positions[0] & (1 << size) - 1
            yield f"    {register_target(design, word)} = {size}'h{bits:x};"
        inputs = [port for port, _ in design.inputs if port != UNKNOWN_PORT]
        for cycle, row in zip(claim.cycles, trace.cycles, strict=True):
            is_mid_pulse = bool(clocks) and cycle != claim.first
            yield f"    #{_STEP} {settings_of(row, is_mid_pulse, inputs) or ';'} // Cycle {cycle}."
            yield from [f"    #{_STEP} {settings_of(row, False, clocks)}"] * is_mid_pulse
            edge = [settings_of(row, True, clocks)] * bool(clocks and cycle != claim.last)
            yield f"    #{_STEP} {' '.join([*samples.get(cycle, []), *edge]) or ';'}"
        yield f'    #{_STEP} $display("expected = 0x%0h, actual = 0x%0h", expected, actual);'
        yield '    if (arrives !== 1 || actual !== expected) $fatal(1, "The claim is false.");'
        yield "    $finish;\n  end\nendmodule"
