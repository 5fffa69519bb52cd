"""Compares our netlists with Icarus Verilog on all inputs of random modules.

python -m tests.hardware.frontend.against_icarus [COUNT [FIRST_SEED]]

Then a fifth as many clocked modules are compared, each on one random run, and as many that are
mostly clock gates.
"""

import itertools
import random
import subprocess
import sys
import tempfile
from collections import Counter
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from pathlib import Path

from rp_bridge.errors import BridgeError
from rp_bridge.hardware.design.claims import ClaimOptions
from rp_bridge.hardware.frontend.sources import Sources
from rp_bridge.hardware.frontend.translation import Reading
from rp_bridge.hardware.report.diagnosis import Trace
from rp_bridge.hardware.report.traces import replay
from rp_bridge.hardware.report.waveforms import Waveforms
from tests.hardware.frontend.random_modules import GatedModule, Module
from tests.support.multiplier_designs import outputs, read, refusal_of, translate

AGREES = "accepted, and agrees"
GATED = "accepted with a clock gate, and agrees"
UNKNOWN = "refused, and Icarus gives an X or a Z"
CAUTIOUS = "refused, though Icarus gives only 0 and 1"
UNSIMULATED = "not simulated: Icarus rejects it, crashes or hangs"
REFUSED = "refused"
WRONG = "WRONG"


def simulate(source, ports, cases, output_width, top="top"):
    """Icarus's output for each case in binary, or None. Only the inputs that change are set."""
    lines = ["module bench;", f"wire [{output_width - 1}:0] p;"]
    lines += [f"reg [{width - 1}:0] {name};" for name, width in ports]
    lines += [f"{top} dut({', '.join(name for name, _ in ports)}, p);", "initial begin #1;"]
    for case in cases:
        settings = " ".join(f"{name} = {v};" for (name, _), v in zip(ports, case, strict=True))
        lines.append(f'{settings} #5 $display("p=%b", p);')
    bench, program = source.with_name("bench.sv"), source.with_name("bench.vvp")
    bench.write_text("\n".join([*lines, "end endmodule"]))
    options = {"capture_output": True, "text": True, "timeout": 3, "check": True}
    try:
        subprocess.run(
            ["iverilog", "-g2012", "-s", "bench", "-o", program, source, bench], **options
        )
        printed = subprocess.run(["vvp", "-n", program], **options).stdout
    except subprocess.SubprocessError:
        return None
    values = [line[2:] for line in printed.splitlines() if line.startswith("p=")]
    return values if len(values) == len(cases) else None


def compare(seed, rare=False):
    """The outcome, and what to say about it."""
    module = Module(seed, rare=rare)
    ports = [(signal.name, signal.width) for signal in module.inputs]
    # In order, mostly one input changes at a time, which shows a value that is stale.
    cases = list(itertools.product(*(range(1 << width) for _, width in ports)))
    cases += random.Random(seed).sample(cases, len(cases))
    with tempfile.TemporaryDirectory() as folder:
        source = Path(folder, "top.sv")
        source.write_text(module.text)
        theirs = simulate(source, ports, cases, 20)
        if theirs is None:
            return UNSIMULATED, ""
        try:
            netlist, _ = read([source], "top", "p = 0")
        except BridgeError as reason:
            return CAUTIOUS if set("".join(theirs)) <= set("01") else UNKNOWN, str(reason)
    for case, ours, other in zip(cases, outputs(netlist, cases), theirs, strict=True):
        if f"{ours:020b}" != other:
            return WRONG, f"seed {seed}: on {case}, ours {ours:020b}, Icarus {other}\n{module.text}"
    return AGREES, ""


def run_testbench(testbench, *sources):
    """What Icarus prints, or None."""
    program = testbench.with_suffix(".vvp")
    options = {"capture_output": True, "text": True, "timeout": 20}
    compiler = ["iverilog", "-g2012", "-DSYNTHESIS", "-s", "counterexample", "-o", program]
    try:
        subprocess.run([*compiler, *sources, testbench], check=True, **options)
        return subprocess.run(["vvp", "-n", program], **options).stdout
    except subprocess.SubprocessError:
        return None


def compare_clocked(seed, rare=False):
    rng = random.Random(seed)
    return compare_run(seed, Module(seed, clocked=True, rare=rare), rng, rng.randint(1, 4))


def compare_gated(seed):
    return compare_run(seed, GatedModule(seed), random.Random(seed), latency=8)


def compare_run(seed, module, rng, latency):
    """The product's own testbench runs a random trace, from a random state."""
    options = ClaimOptions("run", "p = 0", latency=latency)
    with tempfile.TemporaryDirectory() as folder:
        source = Path(folder, "top.sv")
        source.write_text(module.text)
        try:
            translator = translate([source], "top", options)
        except BridgeError as reason:
            return REFUSED, str(reason)
        found = translator.translation
        design = found.netlist
        if reason := refusal_of(translator):
            return REFUSED, reason
        cycles = [[rng.getrandbits(w) for _, w in design.inputs] for _ in found.claims[0].cycles]
        trace = Trace(cycles, rng.getrandbits(len(design.registers)), 0, 0)
        *_, last = replay(design, trace)
        trace.expected = sum(last[wire] << n for n, wire in enumerate(design.outputs["p"]))
        reading = Reading(Sources(), [options], found, [None])
        printed = run_testbench(Waveforms(reading, 0, Path(folder)).write(design, trace)[1], source)
    if not printed:
        return UNSIMULATED, ""
    if f"actual = {trace.expected:#x}\n" not in printed:
        return WRONG, f"clocked seed {seed}: {trace}: {printed}\n{module.text}"
    is_gated = any(r.clock and r.clock.enable != 1 for r in translator.design.registers)
    return GATED if is_gated else AGREES, ""


def main(count=10_000, first=0):
    wrong = 0
    for title, work, seeds in [
        ("modules", compare, count),
        ("modules with rare constructs", partial(compare, rare=True), count // 4),
        ("clocked modules", compare_clocked, count // 5),
        ("clocked modules with rare constructs", partial(compare_clocked, rare=True), count // 20),
        ("modules of clock gates", compare_gated, count // 5),
    ]:
        tally = Counter()
        with ProcessPoolExecutor() as pool:
            for outcome, detail in pool.map(work, range(first, first + seeds), chunksize=20):
                tally[outcome] += 1
                if outcome == WRONG:
                    print(detail, flush=True)
        print(f"{seeds:,} {title}:")
        for outcome, number in tally.most_common():
            print(f"{number:8,}  {outcome}", flush=True)
        wrong += tally[WRONG]
    sys.exit(bool(wrong))


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
