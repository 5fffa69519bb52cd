"""Compares our netlists with Icarus Verilog on all inputs of random modules.

python -m tests.verilog.against_icarus [COUNT [FIRST_SEED]]
"""

import itertools
import random
import subprocess
import sys
import tempfile
from collections import Counter
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

from rp_bridge.errors import BridgeError
from rp_bridge.multiplier.circuit import Circuit
from tests.support.multiplier_designs import read
from tests.verilog.random_modules import Module

AGREES = "accepted, and agrees"
UNKNOWN = "refused, and Icarus gives an X or a Z"
CAUTIOUS = "refused, though Icarus gives only 0 and 1"
UNSIMULATED = "not simulated: Icarus rejects it, crashes or hangs"
WRONG = "WRONG"


def simulate(source, ports, cases, output_width, top="top"):
    """Icarus's output for each case in binary, or None. Only the inputs that change are set."""
    lines = ["module bench;", f"wire [{output_width - 1}:0] p;"]
    lines += [f"reg [{width - 1}:0] {name};" for name, width in ports]
    lines += [f"{top} dut({', '.join(name for name, _ in ports)}, p);", "initial begin #1;"]
    for case in cases:
        settings = " ".join(f"{name} = {v};" for (name, _), v in zip(ports, case, strict=True))
        lines.append(f'{settings} #1 $display("p=%b", p);')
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


def compare(seed):
    """The outcome, and what to say about it."""
    module = Module(seed)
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
        except BridgeError as refusal:
            return CAUTIOUS if set("".join(theirs)) <= set("01") else UNKNOWN, str(refusal)
    for case, ours, other in zip(cases, Circuit(netlist).outputs(cases), theirs, strict=True):
        if f"{ours:020b}" != other:
            return WRONG, f"seed {seed}: on {case}, ours {ours:020b}, Icarus {other}\n{module.text}"
    return AGREES, ""


def main(count=10_000, first=0):
    tally = Counter()
    with ProcessPoolExecutor() as pool:
        for outcome, detail in pool.map(compare, range(first, first + count), chunksize=20):
            tally[outcome] += 1
            if outcome == WRONG:
                print(detail, flush=True)
    for outcome in (AGREES, UNKNOWN, CAUTIOUS, UNSIMULATED, WRONG):
        print(f"{tally[outcome]:8,}  {outcome}")
    sys.exit(bool(tally[WRONG]))


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
