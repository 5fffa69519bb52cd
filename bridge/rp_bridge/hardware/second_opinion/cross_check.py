"""`--simulator`: the user's sources must give what our netlist does, on stimuli of each claim."""

import itertools
import tempfile
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

from rp_bridge.errors import BridgeError
from rp_bridge.hardware.design.claims import Claim
from rp_bridge.hardware.design.netlist import UNKNOWN_PORT, Netlist
from rp_bridge.hardware.frontend.translation import Reading
from rp_bridge.hardware.network.network import Network
from rp_bridge.hardware.network.simulation import Simulation, transpose
from rp_bridge.hardware.network.trials import Trials, sample_cases
from rp_bridge.hardware.network.unrolling import held_since, port_value
from rp_bridge.hardware.report.harness import Harness, port_values, real_registers, register_target
from rp_bridge.hardware.report.refusal import satisfiable
from rp_bridge.hardware.report.traces import stimulus_of
from rp_bridge.hardware.second_opinion.simulators import BENCH, Rejected, Simulator

_FEWEST_RUNS, _MOST_RUNS = 32, 1000
# Between those, so many runs that they come to this many cells.
_CELLS = 5_000_000
# The testbench's commands.
_APPLY, _LOAD, _SHOW = range(3)
# Verilator cannot print a much wider number.
_BITS_SHOWN_AT_ONCE = 1024
# In nanoseconds. It leaves room for a design's own delays.
_STEP = 1_000_000


class _Run(NamedTuple):
    claim: Claim
    start: int
    cycles: list[list[int]]


def cross_check(simulator: str, reading: Reading, timeout: float | None) -> str:
    """Raises at a difference. Otherwise says what was done."""
    claims = reading.translation.claims
    done = f"{simulator} agrees with the netlist {_compare(simulator, reading, claims, timeout)}"
    for source, reference in reading.references.items():
        if reference.sources.is_aiger:
            continue
        own = [c for c, o in zip(claims, reading.options, strict=True) if o.reference == source]
        read = [(c.first, o.cycle or 0) for c in own for o, _ in c.read("reference")]
        free = Claim(0, 0, 1, [], min(first for first, _ in read), max(n for _, n in read), [])
        try:
            done += f", and with the reference {_compare(simulator, reference, [free], timeout)}"
        except BridgeError as error:
            raise BridgeError(f"in the reference: {error}") from None
    return done


def _compare(
    simulator: str, reading: Reading, claims: Sequence[Claim], timeout: float | None
) -> str:
    design = reading.translation.netlist
    batches = [_runs(design, claim) for claim in _distinct(claims)]
    runs = [run for batch in batches for run in batch]
    with tempfile.TemporaryDirectory(prefix="rp-bridge-") as scratch:
        tool = Simulator(simulator, reading, Path(scratch), timeout)
        bench = _Bench(reading, design, sets_registers=True)
        try:
            shown = bench.run(tool, Path(scratch), runs)
        except Rejected:
            if not design.registers:
                raise
            # Tools differ on the names of generate blocks, and on writing to a variable from afar.
            bench = _Bench(reading, design, sets_registers=False)
            shown = bench.run(tool, Path(scratch), runs)
    compared = sum(bench.compare(simulator, batch, shown) for batch in batches)
    if not compared:
        raise BridgeError(f"no bit of the output is known in {simulator}, so nothing was compared")
    unset = ", though it cannot set the registers" * (not bench.sets_registers)
    return f"on {len(runs):,} stimuli{unset}"


def _distinct(claims: Sequence[Claim]) -> list[Claim]:
    return list({(c.first, c.last, c.condition, *c.hypotheses): c for c in claims}.values())


def _runs(design: Netlist, claim: Claim) -> list[_Run]:
    """Corner cases and random ones, which meet the claim's hypotheses."""
    count = _CELLS // (len(claim.cycles) * (len(design.cells) + 1))
    count = max(_FEWEST_RUNS, min(_MOST_RUNS, count))
    widths = {
        (port, held_since(claim, port, cycle)): width
        for cycle in claim.cycles
        for port, width in design.inputs
        if port != UNKNOWN_PORT
    }
    real = sum(1 << n for word in real_registers(design) for n in word.positions)
    if claim.condition != 1:
        return _conditioned_runs(design, claim, count, real)
    runs = []
    cases = sample_cases([*widths.values(), real.bit_length() or 1], count)
    for *values, start in cases[:: max(1, len(cases) // count) | 1]:
        free = dict(zip(widths, values, strict=True))
        cycles = [
            [port_value(claim, port, cycle, free) for port, _ in design.inputs]
            for cycle in claim.cycles
        ]
        runs.append(_Run(claim, start & real, cycles))
    return runs


def _conditioned_runs(design: Netlist, claim: Claim, count: int, real: int) -> list[_Run]:
    obligation = satisfiable(design, claim)
    trials = Trials(obligation, most=count)
    cases = list(itertools.compress(trials.cases, trials.meet_condition))
    stimuli = (stimulus_of(design, claim, obligation, c) for c in cases[:: len(cases) // count | 1])
    return [_Run(claim, start & real, cycles) for cycles, start in stimuli]


class _Bench:
    """A testbench that obeys a file of commands, and prints the outputs that the claims name."""

    def __init__(self, reading: Reading, design: Netlist, sets_registers: bool) -> None:
        self._design = design
        self._harness = Harness(reading)
        self._clock = reading.translation.clock
        self.sets_registers = sets_registers
        self._inputs = [(port, width) for port, width in design.inputs if port != UNKNOWN_PORT]
        self._named = sorted(reading.translation.named)
        self._indices = {port.name: port.indices for port in reading.translation.ports}

    def run(self, tool: Simulator, folder: Path, runs: list[_Run]) -> Iterator[str]:
        """The digits of the named bits, for each cycle of each run."""
        commands = [f"{value << 2 | kind:x}\n" for run in runs for kind, value in self._steps(run)]
        (folder / "commands.hex").write_text("".join(commands))
        printed = tool.run("\n".join(self._lines(len(commands))))
        path = folder / "outputs.txt"
        shown = path.read_text(errors="replace").splitlines() if path.exists() else []
        is_whole = all(len(line) == len(self._named) for line in shown)
        if not is_whole or len(shown) != sum(len(run.cycles) for run in runs):
            raise BridgeError("\n  ".join(["the simulation ended early:", *printed]))
        return iter(shown)

    def _steps(self, run: _Run) -> Iterator[tuple[int, int]]:
        if self._design.registers:
            # An asynchronous reset acts at its edge, so every input has one after the loading.
            yield _APPLY, self._packed([~value for value in run.cycles[0]], False)
            yield _LOAD, run.start
        for step, row in enumerate(run.cycles):
            # The inputs change in mid-pulse, when a clock gate must not let them through.
            yield from [(_APPLY, self._packed(row, True))] * bool(self._clock and step)
            yield from [(_APPLY, self._packed(row, False)), (_SHOW, 0)]
            yield from [(_APPLY, self._packed(row, True))] * bool(self._clock)

    def _packed(self, row: list[int], at_edge: bool) -> int:
        values, packed = port_values(self._design, row, self._clock, at_edge), 0
        for port, width in self._inputs:
            packed = packed << width | values[port] & (1 << width) - 1
        return packed

    def _lines(self, count: int) -> Iterator[str]:
        design, signals = self._design, self._harness.signals
        width = max(1, sum(width for _, width in self._inputs), len(design.registers))
        yield from ["`timescale 1ns/1ns", f"module {BENCH};", *self._harness.lines()]
        yield f"  reg [{width + 1}:0] commands [0:{count - 1}];"
        yield f"  reg [{width - 1}:0] operand;\n  reg [1:0] kind;\n  integer step, file;"
        yield '  initial begin\n    $readmemh("commands.hex", commands);'
        yield '    file = $fopen("outputs.txt", "w");'
        yield f"    for (step = 0; step < {count}; step = step + 1) begin"
        yield f"      #{_STEP} {{operand, kind}} = commands[step];"
        if self._inputs:
            ports = ", ".join(signals[port] for port, _ in self._inputs)
            yield f"      if (kind == {_APPLY}) {{{ports}}} = operand;"
        if self.sets_registers:
            yield f"      if (kind == {_LOAD}) begin"
            yield from self._harness.idle_settings()
            for word in real_registers(design):
                bits = f"operand[{word.positions[-1]}:{word.positions[0]}]"
                yield f"        {register_target(design, word)} = {bits};"
            yield "      end"
        yield f"      if (kind == {_SHOW}) begin"
        named = [f"{signals[port]}[{position}]" for port, position in self._named]
        for start in range(0, len(named), _BITS_SHOWN_AT_ONCE):
            bits = ",\n".join(named[start : start + _BITS_SHOWN_AT_ONCE])
            yield f'        $fwrite(file, "%b", {{{bits}}});'
        yield '        $fwrite(file, "\\n");\n      end\n    end'
        yield "    $fclose(file);\n    $finish;\n  end\nendmodule\n"

    def compare(self, simulator: str, runs: list[_Run], shown: Iterator[str]) -> int:
        """Of one claim's runs. Gives how many bits were compared."""
        starts, ones = [run.start for run in runs], (1 << len(self._design.registers)) - 1
        others = [starts] if self.sets_registers else [[0] * len(runs), [ones] * len(runs)]
        ours = self._ours(runs, starts, unknown=0)
        variants = [self._ours(runs, other, unknown=-1) for other in others]
        compared = 0
        for number, run in enumerate(runs):
            for step, cycle in enumerate(run.claim.cycles):
                expected, line = ours[step][number], next(shown)
                # Where another start or another X would change a bit, it may be anything.
                free = 0 if self.sets_registers or cycle == run.claim.last else -1
                for variant in variants:
                    free |= variant[step][number] ^ expected
                for place, digit in enumerate(line):
                    if not free >> place & 1 and (self.sets_registers or digit in "01"):
                        compared += 1
                        if digit != str(expected >> place & 1):
                            raise self._difference(simulator, run, step, place, digit)
        return compared

    def _ours(self, runs: list[_Run], starts: list[int], unknown: int) -> list[list[int]]:
        """For each cycle and each run, the named bits."""
        design, ones, found = self._design, (1 << len(runs)) - 1, []
        network, state = Network(design), transpose(starts, len(design.registers))
        for step in range(len(runs[0].cycles)):
            inputs = []
            for number, (port, width) in enumerate(design.inputs):
                column = transpose([run.cycles[step][number] for run in runs], width)
                inputs += [unknown & ones] * width if port == UNKNOWN_PORT else column
            values = Simulation(network, [*inputs, *state], len(runs)).values
            state = [values[wire] for _, wire in design.registers]
            named = [values[design.outputs[port][position]] for port, position in self._named]
            found.append(transpose(named, len(runs)))
        return found

    def _difference(self, tool: str, run: _Run, step: int, place: int, digit: str) -> BridgeError:
        (port, position), cycles = self._named[place], run.claim.cycles
        when = f" in cycle {cycles[step]}" * (len(cycles) > 1)
        lines = [
            f"{tool} reads the design otherwise than we do, so nothing is proved: "
            f"it gives {digit} for {port}[{self._indices[port][position]}]{when}, on"
        ]
        for cycle, row in zip(cycles[: step + 1], run.cycles, strict=False):
            values = port_values(self._design, row, self._clock, False)
            text = ", ".join(f"{name} = {value:#x}" for name, value in values.items())
            lines.append(f"cycle {cycle}: " * (len(cycles) > 1) + text)
        return BridgeError("\n  ".join(lines))
