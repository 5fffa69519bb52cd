"""The share of generated multipliers that are proved as written, and after synthesis.

python -m tests.benchmarks.flows --widths 16 32 64 --limit 60 --folder build/flows

Each encoding is crossed with each tree and each adder. A design counts as proved if its
file is read, and ACL2 admits its theorem with checking on, within the limit. The books are
loaded beforehand. Needs Yosys, which takes most of the time; the folder keeps what it wrote.
"""

import argparse
import itertools
import random
import statistics
import time
from concurrent.futures import ProcessPoolExecutor
from functools import cache, partial
from pathlib import Path

from rp_bridge.acl2.session import Outcome, Session
from rp_bridge.books.cache import certified_books
from rp_bridge.books.connection import connect, engine_environment
from rp_bridge.hardware.design.book import DesignBook
from rp_bridge.hardware.design.book_text import netlist_text
from tests.support.generator import ADDERS, TREES, Design, verilog
from tests.support.multiplier_designs import read, read_aiger_design
from tests.support.standard_cells import library_in
from tests.support.synthesis import ABC_SCRIPTS, QUICK_MAPPING, aiger, optimised, synthesised

ENCODINGS = {"simple": None, "booth2": 2, "booth4": 4}
FLOWS = {
    "written": "as written",
    "synth": "synth -flatten",
    "dc2": "dc2",
    "resyn3": "resyn3",
    "cells": "abc -liberty",
}
BOOKS = ("top", "lib/multiplier")
# ACL2 keeps some memory from each proof.
PROOFS_PER_SESSION = 25


def crossed(width):
    """Each design with its name. Half are signed, so that every part is tried both ways."""
    for (i, encoding), (j, tree), (k, adder) in itertools.product(
        *map(enumerate, (ENCODINGS, TREES, ADDERS))
    ):
        signed = (i + j + k) % 2 == 1
        name = f"{'signed' if signed else 'unsigned'}-{encoding}-{tree}-{adder}-{width}"
        yield name, Design(width, width, signed, ENCODINGS[encoding], tree, adder)


def sampled(flow, width, count):
    return random.Random(f"{flow}-{width}").sample(list(crossed(width)), count)


def file_of(name, design, flow, folder):
    path = folder / f"{name}.{flow}.{'v' if flow == 'cells' else 'aig'}"
    if path.exists():
        return path
    if flow in ABC_SCRIPTS:
        return optimised(file_of(name, design, "written", folder), path, flow)
    if flow != "written":
        source = folder / f"{name}.v"
        source.write_text(verilog(design.netlist(), "multiplier"))
        library = library_in(folder) if flow == "cells" else None
        return synthesised(source, path, library, QUICK_MAPPING)
    path.write_bytes(aiger(design.netlist()))
    return path


def netlist_in(path):
    if path.suffix == ".aig":
        return read_aiger_design(path).plain_netlist()
    return read([path], "multiplier", liberty=[library_in(path.parent)])[0]


@cache
def loaded_session():
    session = Session(environment=engine_environment(), timeout=300)
    connect(session, certified_books("portcullis", *BOOKS))
    for name in BOOKS:
        session.include_book(name, dir="rp-bridge")
    return session, itertools.count(1)


def prove(job, folder, limit):
    """The seconds that the proof took, or None."""
    name, design, flow = job
    path = file_of(name, design, flow, folder)
    session, proofs = loaded_session()
    started = time.monotonic()
    netlist = netlist_in(path)
    theorem = DesignBook("m", netlist, design.specification()).theorem()
    events = f"(defconst *m-netlist* {netlist_text(netlist)})\n{theorem}"
    result = session.submit(events, timeout=limit)
    seconds = time.monotonic() - started
    if result.ok and next(proofs) < PROOFS_PER_SESSION:
        session.require("(ubt! '*m-netlist*)")
    else:
        session.close()
        loaded_session.cache_clear()
    proved = result.ok and seconds <= limit
    late = result.ok or result.outcome is Outcome.TIMEOUT
    verdict = "proved" if proved else "over the limit" if late else "not proved"
    print(f"{name:46} {flow:8} {seconds:6.1f} s  {verdict}", flush=True)
    return seconds if proved else None


def cell(times):
    proved = [seconds for seconds in times if seconds is not None]
    median = f", {statistics.median(proved):.1f} s" if proved else ""
    return f"{len(proved)} of {len(times)}{median}"


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--widths", type=int, nargs="+", default=[16, 32, 64])
    parser.add_argument("--flows", nargs="+", choices=FLOWS, default=list(FLOWS))
    parser.add_argument("--limit", type=float, default=60, metavar="SECONDS")
    parser.add_argument("--folder", type=Path, default=Path("build", "flows"))
    parser.add_argument("--sample", type=int, metavar="COUNT", help="of each width's designs")
    parser.add_argument("--jobs", type=int, default=1)
    options = parser.parse_args()
    options.folder.mkdir(parents=True, exist_ok=True)
    certified_books("portcullis", *BOOKS)
    work = partial(prove, folder=options.folder.resolve(), limit=options.limit)
    times = {}
    with ProcessPoolExecutor(options.jobs) as pool:
        for width, flow in itertools.product(options.widths, options.flows):
            designs = sampled(flow, width, options.sample) if options.sample else crossed(width)
            jobs = [(name, design, flow) for name, design in designs]
            times[flow, width] = list(pool.map(work, jobs))
    print(f"\nProved within {options.limit:g} s, and the median time of those:\n")
    print(f"| flow | {' | '.join(f'{width} bits' for width in options.widths)} | share |")
    print(f"|---|{'---|' * len(options.widths)}---|")
    for flow in options.flows:
        rows = [times[flow, width] for width in options.widths]
        share = statistics.mean(seconds is not None for row in rows for seconds in row)
        print(f"| {FLOWS[flow]} | {' | '.join(map(cell, rows))} | {share:.1%} |")


if __name__ == "__main__":
    main()
