"""The speed targets of `rp-bridge mult`, on whole commands from a cold ACL2."""

import lzma
import os
import subprocess
import sys
import tempfile
import time
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

from tests.benchmarks.installations import INSTALLATIONS, OURS
from tests.benchmarks.table import Figures, Table, median
from tests.support.generator import Design, verilog
from tests.support.processes import resident_megabytes

SMALL_BOOK = """(in-package "ACL2")
(include-book "replay" :dir :rp-bridge)
(rpb::defthmrp small (equal (car (cons a b)) a))
"""
MULTGEN_256 = "DT_USP_HC_256x256_noX"
SLANG = "slang alone"
ELABORATE = """import os, sys, pyslang
compilation = pyslang.ast.Compilation()
compilation.addSyntaxTree(pyslang.syntax.SyntaxTree.fromFile(sys.argv[1]))
os._exit(any(diagnostic.isError() for diagnostic in compilation.getAllDiagnostics()))"""
MOST_GIGABYTES = 9
LIMIT_SECONDS = 1200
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


def timed(command: list[str]) -> Figures:
    """Nothing samples its memory, which would slow a short command."""
    started = time.monotonic()
    status = subprocess.call([*command, "--timeout", str(LIMIT_SECONDS)], stdout=subprocess.DEVNULL)
    seconds = time.monotonic() - started
    return Figures(None, failure=f"exit status {status}") if status else Figures(seconds)


def watched(command: list[str]) -> Figures:
    """The memory is the largest sum, in any sample, over the command and all that it started."""
    allowed = MEMORY_SHARE * os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE") / 2**20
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


def _ratio(table: Table, row: str, other: str) -> float | None:
    above, below = (table.rows[name][OURS].seconds for name in (row, other))
    return above and below and above / below


def against_prove(table: Table, designs: Path | None, largest: int, folder: Path) -> None:
    book = folder / "small.lisp"
    book.write_text(SMALL_BOOK)
    commands = {"mult 4x4": (generated(4, folder), 1.5)}
    if largest >= 256 and designs:
        source = unpack(designs, MULTGEN_256, folder)
        commands[f"mult {MULTGEN_256}"] = ["mult", str(source), "--top", MULTGEN_256], 7
    elif largest >= 256:
        commands["mult 256x256 of our generator, not multgen's"] = generated(256, folder), 7
    arguments = {"prove": ["prove", "--force", str(book)]}
    arguments |= {row: words for row, (words, _) in commands.items()}
    # The commands take turns, so that a slow spell of the machine falls on all of them.
    runs = {(row, name): [] for row in arguments for name in INSTALLATIONS}
    for _ in range(table.repeats):
        for (row, name), found in runs.items():
            found.append(timed([*INSTALLATIONS[name].command, *arguments[row]]))
    for row in arguments:
        table.add(row, {name: median(runs[row, name]) for name in INSTALLATIONS})
    for row, (_, most) in commands.items():
        table.target(f"{row}: time / prove", _ratio(table, row, "prove"), most)


def scaling(table: Table, largest: int, folder: Path) -> None:
    """Single runs."""
    half, full = (f"mult {width}x{width}" for width in (largest // 2, largest))
    for row, width in ((half, largest // 2), (full, largest)):
        arguments = generated(width, folder)
        commands = {name: [*each.command, *arguments] for name, each in INSTALLATIONS.items()}
        commands |= {SLANG: [sys.executable, "-c", ELABORATE, arguments[1]]} if row == full else {}
        table.add(row, {name: watched(command) for name, command in commands.items()})
    table.target(f"{full}: time / {half}", _ratio(table, full, half), 4.5)
    if largest >= 1024:
        figures = table.rows[full][OURS]
        table.target(f"{full}: time / {SLANG}", table.ratio(full, SLANG), 3.5)
        gigabytes = figures.megabytes and figures.megabytes / 1024
        table.target(f"{full}: GB of all processes", gigabytes, MOST_GIGABYTES)


def measure_commands(repeats: int, designs: Path | None, largest: int = 1024) -> dict[str, object]:
    """`designs` has multgen's designs, each as TOP.sv.xz. No design is wider than `largest`."""
    table = Table(repeats, LIMIT_SECONDS)
    for installation in INSTALLATIONS.values():
        installation.books("replay", "lib/multiplier/top")
    with tempfile.TemporaryDirectory() as folder:
        against_prove(table, designs, largest, Path(folder))
        scaling(table, largest, Path(folder))
    return table.summary()
