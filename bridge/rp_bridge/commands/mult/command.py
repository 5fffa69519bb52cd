"""The command `rp-bridge mult`."""

import os
import re
import shutil
import sys
from collections.abc import Mapping
from dataclasses import replace
from fractions import Fraction
from pathlib import Path
from typing import Any

import typer

from rp_bridge.books.reporting_command import ReportingCommand
from rp_bridge.errors import BridgeError
from rp_bridge.system.time_limit import time_limit

_MODULE_READ = "rp_bridge.module_read"


class MultCommand(ReportingCommand):
    def error_as_json(self, message: str) -> str:
        from rp_bridge.commands.mult.json_report import error_as_json

        return error_as_json(message)

    def withdraw_results(self, context: Any, options: Mapping[str, Any]) -> None:
        from rp_bridge.commands.mult.out_folder import withdraw_certificates

        if options.get("out"):
            module = context.meta.get(_MODULE_READ)
            withdraw_certificates(Path(options["out"]), module or options.get("top"), bool(module))


def _option(metavar: str, text: str, *names: str, **more: Any) -> Any:
    return typer.Option(more.pop("default", None), *names, metavar=metavar, help=text, **more)


_TOP = "The module to prove. By default, the one that nothing instantiates."
_SPEC = (
    "Such as 'p = signed(a) * signed(b) + c', or 'q * d + r == n && r < d'. May be repeated. "
    "By default the one output is the unsigned product of the two inputs."
)


def mult(
    context: typer.Context,
    files: list[Path] | None = typer.Argument(None, metavar="FILE...", help="Verilog, or AIGER."),
    top: str | None = _option("MODULE", _TOP),
    spec: list[str] | None = _option("CLAIM", _SPEC),
    latency: int | None = _option("N", "Read the output after N edges of the clock."),
    when: str | None = _option("CONDITION", "Read it in the first cycle from 1 to N with this."),
    assume: list[str] | None = _option("CONDITION", "As 'go@0 = 1' or 'op < 4'. May be repeated."),
    reset: list[str] | None = _option("SETTING", "As 'rst_n = 0' or 'rst = 1 for 3' cycles."),
    hold: list[str] | None = _option("PORT", "It keeps its value of cycle 0. May be repeated."),
    reference: str | None = _option("MODULE", "Each output equals this module's of that name."),
    reference_file: list[Path] | None = _option("FILE", "The reference's source. May be repeated."),
    reference_latency: int | None = _option("N", "Read the reference after N edges."),
    pairs: list[str] | None = _option("REFERENCE_PORT=PORT", "Pair two ports.", "--map"),
    claims: Path | None = _option("FILE", "Take sources and claims from a TOML file."),
    out: Path | None = _option("DIR", "Keep the book and its certificates here."),
    param: list[str] | None = _option("NAME=VALUE", "Set a parameter of MODULE. May be repeated."),
    include: list[Path] | None = _option("DIR", "Look here for `include files.", "--include", "-I"),
    define: list[str] | None = _option("NAME[=VALUE]", "Define a macro.", "--define", "-D"),
    file_list: list[Path] | None = _option("FILE", "A simulator's file list.", "--file-list", "-f"),
    liberty: list[Path] | None = _option("FILE", "Take cells from this library. May be repeated."),
    simulator: str | None = _option("NAME", "icarus or verilator must agree with our netlist."),
    timeout: float | None = _option("SECONDS", "Limit for reading, and again for ACL2.", min=0.001),
    effort: str = _option("FACTOR", "Multiply every budget of the search.", default="1"),
    verbose: bool = typer.Option(False, "--verbose", help="Print each pass's time and result."),
    json: bool = typer.Option(False, "--json", help="Print a report as JSON."),
    junit: Path | None = _option("FILE", "Write a report as JUnit XML."),
) -> None:
    """Prove that a Verilog module or an AIGER circuit meets its specification."""
    from rp_bridge.books.head_start import HeadStart

    # ACL2 is busy during the other imports too. Every book that we write needs this library.
    head_start = context.with_resource(HeadStart("lib/multiplier/top", "circuit_as_written"))

    from rp_bridge.books import reports
    from rp_bridge.books.junit import write_junit
    from rp_bridge.commands.mult import summary
    from rp_bridge.commands.mult.proving import RunOptions, Stages, prove_claims
    from rp_bridge.commands.mult.reading import read
    from rp_bridge.hardware.design.claims import ClaimOptions, reference_source
    from rp_bridge.hardware.frontend.filelist import add_file_list
    from rp_bridge.hardware.frontend.sources import Sources

    stages = Stages(sys.stderr if json else sys.stdout)
    run = RunOptions(out, time_limit(timeout), _effort(effort), verbose, head_start)
    common = ClaimOptions(
        latency=latency or 0,
        assume=tuple(assume or ()),
        reset=tuple(reset or ()),
        hold=tuple(hold or ()),
        when=when,
        reference=reference_source(reference, reference_file or ()),
        reference_latency=reference_latency or 0,
        map=tuple(pairs or ()),
    )
    if claims is None:
        specs: list[str | None] = [*spec] if spec else [None]
        names = [f"spec-{n + 1}" for n in range(len(specs))] if len(specs) > 1 else [""]
        sources = Sources()
        options = [replace(common, name=n, spec=text) for n, text in zip(names, specs, strict=True)]
    elif spec or common != ClaimOptions() or (latency, reference_latency) != (None, None):
        raise BridgeError(f"with --claims, {claims} gives the specifications and their options")
    else:
        from rp_bridge.commands.mult.claims_file import read_claims_file

        sources, options = read_claims_file(claims)
    sources.top = top or sources.top
    sources.parameters |= _parameters(param or [])
    for path in file_list or []:
        add_file_list(sources, path)
    sources.files += files or []
    sources.include_folders += include or []
    sources.defines += define or []
    sources.liberty += liberty or []
    if simulator is not None:
        from rp_bridge.hardware.second_opinion.simulators import require_installed

        if sources.is_aiger:
            raise BridgeError("--simulator runs Verilog, and cannot run AIGER")
        require_installed(simulator)
    yosys = None if sources.is_aiger else _named_yosys()
    reading = read(sources, options, run.timeout, keeps_text=bool(yosys))
    context.meta[_MODULE_READ] = reading.translation.top
    language, cells = "AIGER" if sources.is_aiger else "Verilog", reading.translation.netlist.cells
    stages.done(f"read the {language} into a netlist of {len(cells):,} cells")
    if yosys:
        from rp_bridge.hardware.second_opinion.yosys import Yosys

        stages.done(Yosys(yosys, reading).compare(run.timeout))
    if reading.refusals[0] and not options[0].name:
        raise BridgeError(reading.refusals[0])
    if simulator:
        from rp_bridge.hardware.second_opinion.cross_check import cross_check

        stages.done(cross_check(simulator, reading, run.timeout))
    outcomes = prove_claims(reading, run, stages)
    summary.show(reading, outcomes, stages, run.hint_options)
    if junit:
        write_junit(junit, summary.junit_cases(reading, outcomes), stages.total)
    if json:
        from rp_bridge.commands.mult.json_report import as_json

        print(as_json(reading, outcomes, stages.total))
    raise typer.Exit(reports.exit_status([outcome.status for outcome in outcomes]))


def _effort(text: str) -> Fraction:
    if not re.fullmatch(r"\d{1,6}(\.\d{1,6}|/[1-9]\d{0,5})?", text, re.ASCII) or not Fraction(text):
        raise BridgeError(f"--effort needs a positive number, such as 10 or 0.5, not {text!r}")
    return Fraction(text)


def _named_yosys() -> str | None:
    if not (named := os.environ.get("YOSYS")):
        return None
    if (found := shutil.which(named)) is None:
        raise BridgeError(f"$YOSYS names {named!r}, which is not an executable")
    return os.path.abspath(found)


def _parameters(settings: list[str]) -> dict[str, str]:
    parameters = {}
    for setting in settings:
        name, _, value = map(str.strip, setting.partition("="))
        if not value:
            raise BridgeError(f"--param needs NAME=VALUE, not {setting!r}")
        parameters[name] = value
    return parameters
