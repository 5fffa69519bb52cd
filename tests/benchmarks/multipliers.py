"""Times `rp-bridge mult` on multgen's designs, alone and beside RP-Rewriter.

python -m tests.benchmarks.multipliers designs --designs FOLDER
python -m tests.benchmarks.multipliers peer --designs FOLDER

FOLDER holds each design as TOP.sv.xz, and specs.tsv: a heading, then rows of TOP and its --spec.
"""

import argparse
import json
import re
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from rp_bridge.books.cache import certified_books
from tests.benchmarks.commands import unpack

COMPARED, COMPARED_WIDTH = "DT_USP_HC_128x128_noX", 128
PROOF_STAGES = ("found a proof", "checked the proof")


def run_command(source, top, *options):
    """The exit status, the seconds in all, and those of the stages of the proof."""
    started = time.monotonic()
    command = [sys.executable, "-m", "rp_bridge", "mult", source, "--top", top, *options]
    done = subprocess.run(command, stdout=subprocess.PIPE, text=True)
    stages = re.findall(r"^\[ *([\d.]+) s\] (.*)", done.stdout, re.MULTILINE)
    proof = sum(float(seconds) for seconds, text in stages if text.startswith(PROOF_STAGES))
    return done.returncode, time.monotonic() - started, proof


def designs(options, folder):
    for line in (options.designs / "specs.tsv").read_text().splitlines()[1:]:
        top, spec = line.split("\t")
        status, total, proof = run_command(
            unpack(options.designs, top, folder), top, "--spec", spec
        )
        outcome = "proved" if status == 0 else "NOT PROVED"
        print(f"{top:50} {outcome:10} {total:6.1f} s, of which proof {proof:5.1f} s", flush=True)


def peer(options, folder):
    source = unpack(options.designs, COMPARED, folder)
    script = Path(__file__).with_name("peer_multiplier.py")
    command = [sys.executable, script, source, COMPARED, str(COMPARED_WIDTH)]
    theirs = json.loads(subprocess.run(command, stdout=subprocess.PIPE, check=True).stdout)
    about_svl = theirs.pop("ours")
    status, total, proof = run_command(source, COMPARED)
    if status:
        sys.exit(f"{COMPARED} was not proved")
    print(f"RP-Rewriter's stages, in seconds: {theirs}")
    for what, ours, other in (
        ("whole command / all but its book loading", total, sum(theirs.values()) - theirs["books"]),
        ("search and check / its two theorems", proof, theirs["adder"] + theirs["multiplier"]),
        ("lib/sv / its three", about_svl, theirs["cells"] + theirs["adder"] + theirs["multiplier"]),
    ):
        print(f"{what}: {ours:.1f} s / {other:.1f} s = {ours / other:.2f}")


def main():
    parts = {part.__name__: part for part in (designs, peer)}
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("part", choices=parts)
    parser.add_argument("--designs", type=Path, metavar="FOLDER", required=True)
    options = parser.parse_args()
    certified_books("portcullis", "lib/multiplier/top")
    with tempfile.TemporaryDirectory() as folder:
        parts[options.part](options, Path(folder))


if __name__ == "__main__":
    main()
