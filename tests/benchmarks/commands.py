"""The speed targets of `rp-bridge mult`, on whole commands from a cold ACL2."""

import lzma
import os
import subprocess
import sys
import tempfile
import time
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

from rp_bridge.books.cache import certified_books
from tests.benchmarks.table import Figures, Table
from tests.benchmarks.tools import OURS
from tests.support.generator import Design, verilog
from tests.support.processes import resident_megabytes

SMALL_BOOK = """(in-package "ACL2")
(include-book "replay" :dir :rp-bridge)
(rpb::defthmrp small (equal (car (cons a b)) a))
"""
MULTGEN_256 = "DT_USP_HC_256x256_noX"
MOST_SECONDS, MOST_GIGABYTES = 600, 12
LIMIT_SECONDS = 2 * MOST_SECONDS
SAMPLE_SECONDS = 0.5
MEMORY_SHARE = 0.8
"""A command that takes more of the machine's memory is stopped."""


def unpack(designs: Path, top: str, folder: Path) -> Path:
    source = folder / f"{top}.sv"
    source.write_bytes(lzma.decompress((designs / f"{top}.sv.xz").read_bytes()))
    return source


def _write_design(width: int, source: Path) -> None:
    source.write_text(verilog(Design(width, width).netlist(), "top", rows=True))


def generated(width: int, folder: Path) -> list[str]:
    """The arguments that prove a Dadda multiplier with an instance for each adder."""
    source = folder / f"dadda_{width}.sv"
    with ProcessPoolExecutor(1) as pool:  # Its memory goes back before the command runs.
        pool.submit(_write_design, width, source).result()
    return ["mult", str(source), "--top", "top"]


def timed(arguments: list[str]) -> Figures:
    """Nothing samples its memory, which would slow a short command."""
    command, started = [sys.executable, "-m", "rp_bridge", *arguments], time.monotonic()
    status = subprocess.call([*command, "--timeout", str(LIMIT_SECONDS)], stdout=subprocess.DEVNULL)
    seconds = time.monotonic() - started
    return Figures(None, failure=f"exit status {status}") if status else Figures(seconds)


def watched(arguments: list[str]) -> Figures:
    """The memory is the largest sum, in any sample, over the command and all that it started."""
    allowed = MEMORY_SHARE * os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE") / 2**20
    command = [sys.executable, "-m", "rp_bridge", *arguments]
    peak, failure, started = 0.0, "", time.monotonic()
    with subprocess.Popen(command, stdout=subprocess.DEVNULL) as process:
        try:
            while not failure and not _ends_within(process, SAMPLE_SECONDS):
                peak = max(peak, resident_megabytes(process.pid))
                if peak > allowed:
                    failure = f"over {allowed:,.0f} MB"
                elif time.monotonic() - started > LIMIT_SECONDS:
                    failure = f"over {LIMIT_SECONDS} s"
            seconds = time.monotonic() - started
        finally:
            process.terminate()
    if failure or process.returncode:
        return Figures(None, failure=failure or f"exit status {process.returncode}")
    return Figures(seconds, peak)


def _ends_within(process: subprocess.Popen, seconds: float) -> bool:
    try:
        process.wait(seconds)
    except subprocess.TimeoutExpired:
        return False
    return True


def _median(runs: list[Figures]) -> Figures:
    failed = [figures for figures in runs if figures.seconds is None]
    return failed[0] if failed else sorted(runs, key=lambda f: f.seconds)[len(runs) // 2]


def _ratio(table: Table, row: str, other: str) -> float | None:
    above, below = (table.rows[name][OURS].seconds for name in (row, other))
    return above and below and above / below


def against_prove(table: Table, designs: Path | None, largest: int, folder: Path) -> None:
    book = folder / "small.lisp"
    book.write_text(SMALL_BOOK)
    commands = {"mult 4x4": (generated(4, folder), 1.5)}
    if largest >= 256 and designs:
        source = unpack(designs, MULTGEN_256, folder)
        commands[f"mult {MULTGEN_256}"] = ["mult", str(source), "--top", MULTGEN_256], 10
    elif largest >= 256:
        commands["mult 256x256 of our generator, not multgen's"] = generated(256, folder), 10
    arguments = {"prove": ["prove", "--force", str(book)]}
    arguments |= {row: words for row, (words, _) in commands.items()}
    # The commands take turns, so that a slow spell of the machine falls on all of them.
    turns = [{row: timed(words) for row, words in arguments.items()} for _ in range(table.repeats)]
    for row in arguments:
        table.add(row, {OURS: _median([turn[row] for turn in turns])})
    for row, (_, most) in commands.items():
        table.target(f"{row}: time / prove", _ratio(table, row, "prove"), most)


def scaling(table: Table, largest: int, folder: Path) -> None:
    """Single runs."""
    half, full = (f"mult {width}x{width}" for width in (largest // 2, largest))
    table.add(half, {OURS: watched(generated(largest // 2, folder))})
    table.add(full, {OURS: watched(generated(largest, folder))})
    table.target(f"{full}: time / {half}", _ratio(table, full, half), 4.5)
    if largest >= 1024:
        figures = table.rows[full][OURS]
        table.target(f"{full}: seconds", figures.seconds, MOST_SECONDS)
        gigabytes = figures.megabytes and figures.megabytes / 1024
        table.target(f"{full}: GB of all processes", gigabytes, MOST_GIGABYTES)


def measure_commands(repeats: int, designs: Path | None, largest: int = 1024) -> dict[str, object]:
    """`designs` has multgen's designs, each as TOP.sv.xz. No design is wider than `largest`."""
    table = Table(repeats, LIMIT_SECONDS)
    certified_books("replay", "lib/multiplier/top")
    with tempfile.TemporaryDirectory() as folder:
        against_prove(table, designs, largest, Path(folder))
        scaling(table, largest, Path(folder))
    return table.summary()
