"""Times `rp-bridge mult`: on multgen's designs, beside RP-Rewriter, and on generated designs.

python -m tests.benchmarks.multipliers designs --designs FOLDER
python -m tests.benchmarks.multipliers peer --designs FOLDER
python -m tests.benchmarks.multipliers scaling --widths 128 256 512 1024

FOLDER holds each design as TOP.sv.xz, and specs.tsv: a heading, then rows of TOP and its --spec.
"""

import argparse
import json
import lzma
import re
import resource
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from rp_bridge.books.cache import certified_books
from rp_bridge.mult_command.proving import Stages, certify_book
from rp_bridge.multiplier.circuit import no_cycle_collection
from rp_bridge.verilog.book import DesignBook
from tests.support.generator import ADDERS, Design

COMPARED, COMPARED_WIDTH = "DT_USP_HC_128x128_noX", 128
PROOF_STAGES = ("found a witness", "checked the proof")


def unpack(designs, top, folder):
    source = folder / f"{top}.sv"
    source.write_bytes(lzma.decompress((designs / f"{top}.sv.xz").read_bytes()))
    return source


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


def scaling(options, folder):
    previous = None
    for width in options.widths:
        design = Design(width, width, tree="dadda", adder=options.adder)
        with no_cycle_collection():
            book = DesignBook(f"dadda_{width}", design.netlist(), design.specification())
        stages = Stages()
        if not certify_book(book, folder, None, stages, {}).ok:
            sys.exit(f"{width}x{width} was not proved")
        seconds = stages.total
        growth = f", {seconds / previous:.1f} times the last" if previous else ""
        gigabytes = resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss / 2**20
        print(f"{width}x{width}: {seconds:.1f} s{growth}; ACL2 took {gigabytes:.1f} GB\n")
        previous = seconds


def main():
    parts = {part.__name__: part for part in (designs, peer, scaling)}
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("part", choices=parts)
    parser.add_argument("--designs", type=Path, metavar="FOLDER")
    parser.add_argument("--widths", type=int, nargs="+", default=[64, 128, 256])
    parser.add_argument("--adder", choices=ADDERS, default="brent-kung")
    options = parser.parse_args()
    if options.part != "scaling" and options.designs is None:
        parser.error(f"{options.part} needs --designs")
    certified_books("portcullis", "lib/multiplier")
    with tempfile.TemporaryDirectory() as folder:
        parts[options.part](options, Path(folder))


if __name__ == "__main__":
    main()
