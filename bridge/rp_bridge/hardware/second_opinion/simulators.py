"""Has Icarus Verilog or Verilator run a testbench with the user's own sources."""

import os
import re
import shutil
from pathlib import Path

from rp_bridge.errors import BridgeError
from rp_bridge.hardware.frontend.translation import Reading
from rp_bridge.system.tools import run_tool

BENCH = "rp_bridge_bench"
_PROGRAMS = {"icarus": ("iverilog", "vvp"), "verilator": ("verilator",)}
_SECONDS = 900
_MAX_LINES = 10
_PLAIN_NAME = re.compile(r"\w[\w.+-]*", re.ASCII)
# Verilator makes errors of these, though the standard gives them a meaning.
_VERILATOR_ALLOWS = ("BLKANDNBLK", "ENUMVALUE", "BLKLOOPINIT", "ZERODLY")


class Rejected(BridgeError):
    """The simulator cannot compile the sources with the testbench."""


def require_installed(simulator: str) -> None:
    if simulator not in _PROGRAMS:
        raise BridgeError(f"--simulator is {' or '.join(_PROGRAMS)}, not {simulator!r}")
    for program in _PROGRAMS[simulator]:
        if not shutil.which(program):
            raise BridgeError(f"--simulator {simulator} needs {program} on the path")


class Simulator:
    """Both tools pass names on to a shell, so they see the user's folders through links."""

    def __init__(self, simulator: str, reading: Reading, folder: Path, limit: float | None) -> None:
        self._simulator = simulator
        self._reading = reading
        self._folder = folder
        self._limit = limit or _SECONDS
        self._links: dict[Path, str] = {}
        sources = reading.sources
        self._includes = [self._link(path) for path in (*sources.include_folders, Path.cwd())]
        paths = dict.fromkeys(Path(os.path.realpath(path)) for path in sources.files)
        (folder / "cells.v").write_text(reading.cell_models, encoding="utf-8")
        self._files = ["bench.v", "cells.v", *map(self._source, paths)]

    def _link(self, path: Path) -> str:
        path = Path(os.path.realpath(path))
        if path not in self._links:
            self._links[path] = f"source{len(self._links)}{'.sv' * path.is_file()}"
            (self._folder / self._links[path]).symlink_to(path)
        return self._links[path]

    def _source(self, path: Path) -> str:
        if _PLAIN_NAME.fullmatch(path.name):
            return f"{self._link(path.parent)}/{path.name}"
        self._includes.append(self._link(path.parent))
        return self._link(path)

    def run(self, bench: str) -> list[str]:
        """Gives the last lines that the simulation printed."""
        (self._folder / "bench.v").write_text(bench, encoding="utf-8")
        compiling, running = self._icarus() if self._simulator == "icarus" else self._verilator()
        status, lines = self._run(compiling)
        if status:
            faults = [line for line in lines if re.search("error|sorry", line, re.I)] or lines
            start = f"{self._simulator} rejects the design, so nothing was compared:"
            raise Rejected("\n  ".join([start, *faults[:_MAX_LINES]]))
        return self._run(running)[1][-_MAX_LINES:]

    def _run(self, command: list[str]) -> tuple[int, list[str]]:
        status, lines = run_tool(command, self._folder, self._limit)
        if status is None:
            raise BridgeError(f"{self._simulator} was not finished after {self._limit:g} s")
        paths = {link: os.path.relpath(path) for path, link in self._links.items()}
        links = re.compile(r"(?:\./)?(source\d+(?:\.sv)?)")
        return status, [links.sub(lambda m: paths.get(m[1], m[0]), line) for line in lines]

    def _arguments(self) -> list[str]:
        macros = {re.split("[=(]", d)[0]: d for d in ["SYNTHESIS", *self._reading.sources.defines]}
        defines = [f"-D{define}{'=1' * ('=' not in define)}" for define in macros.values()]
        return [*defines, *(f"-I{link}" for link in self._includes), *self._files]

    def _icarus(self) -> tuple[list[str], list[str]]:
        language = "-g2005" if self._reading.is_plain_verilog else "-g2012"
        options = [language, "-gstrict-expr-width", "-gno-assertions", "-grelative-include"]
        compiling = ["iverilog", *options, "-s", BENCH, "-o", "bench.vvp", *self._arguments()]
        return compiling, ["vvp", "-n", "bench.vvp"]

    def _verilator(self) -> tuple[list[str], list[str]]:
        language = "1364-2005" if self._reading.is_plain_verilog else "1800-2017"
        options = ["--binary", "--timing", "--no-assert", "--relative-includes", "-j", "0"]
        options += ["--default-language", language, "-Wno-fatal", "-Wno-lint", "-Wno-style"]
        options += [f"-W{how}-{name}" for name in _VERILATOR_ALLOWS for how in ("future", "no")]
        # Compiling takes far longer than so short a run.
        options += ["-MAKEFLAGS", "OPT_FAST=-O0 OPT_GLOBAL=-O0"]
        compiling = ["verilator", *options, "--top-module", BENCH, *self._arguments()]
        return compiling, [f"./obj_dir/V{BENCH}"]
