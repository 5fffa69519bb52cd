"""The command `rp-bridge mult`."""

import sys
from collections.abc import Mapping
from pathlib import Path
from typing import Annotated, Any

import typer

from rp_bridge.books.reporting_command import ReportingCommand
from rp_bridge.errors import BridgeError
from rp_bridge.system.time_limit import time_limit

_MODULE_READ = "rp_bridge.module_read"


class MultCommand(ReportingCommand):
    def error_as_json(self, message: str) -> str:
        from rp_bridge.mult_command.json_report import error_as_json

        return error_as_json(message)

    def withdraw_results(self, context: Any, options: Mapping[str, Any]) -> None:
        from rp_bridge.mult_command.out_folder import withdraw_certificates

        if options.get("out"):
            module = context.meta.get(_MODULE_READ)
            withdraw_certificates(Path(options["out"]), module or options.get("top"), bool(module))


def mult(
    context: typer.Context,
    files: Annotated[
        list[Path] | None, typer.Argument(metavar="FILE...", help="Verilog sources, or AIGER.")
    ] = None,
    top: Annotated[
        str | None,
        typer.Option(
            metavar="MODULE",
            help="The module to prove. By default, the one that nothing instantiates.",
        ),
    ] = None,
    spec: Annotated[
        list[str] | None,
        typer.Option(
            metavar="EQUATION",
            help="Such as 'result = signed(a) * signed(b) + c'. May be repeated. "
            "By default the one output is the unsigned product of the two inputs.",
        ),
    ] = None,
    latency: Annotated[
        int | None, typer.Option(metavar="N", help="Read the output after N edges of the clock.")
    ] = None,
    assume: Annotated[
        list[str] | None,
        typer.Option(metavar="SETTING", help="Such as 'op = 3' or 'go@0 = 1'. May be repeated."),
    ] = None,
    reset: Annotated[
        list[str] | None,
        typer.Option(metavar="SETTING", help="Such as 'rst_n = 0', for a cycle before cycle 0."),
    ] = None,
    hold: Annotated[
        list[str] | None,
        typer.Option(metavar="PORT", help="It keeps its value of cycle 0. May be repeated."),
    ] = None,
    claims: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Take sources and claims from a TOML file.")
    ] = None,
    out: Annotated[
        Path | None, typer.Option(metavar="DIR", help="Keep the book and its certificates here.")
    ] = None,
    param: Annotated[
        list[str] | None,
        typer.Option(metavar="NAME=VALUE", help="Set a parameter of MODULE. May be repeated."),
    ] = None,
    include: Annotated[
        list[Path] | None,
        typer.Option("--include", "-I", metavar="DIR", help="Look here for `include files."),
    ] = None,
    define: Annotated[
        list[str] | None,
        typer.Option("--define", "-D", metavar="NAME[=VALUE]", help="Define a macro."),
    ] = None,
    file_list: Annotated[
        list[Path] | None,
        typer.Option("--file-list", "-f", metavar="FILE", help="Read a simulator's file list."),
    ] = None,
    liberty: Annotated[
        list[Path] | None,
        typer.Option(metavar="FILE", help="Take cells from this Liberty file. May be repeated."),
    ] = None,
    simulator: Annotated[
        str | None,
        typer.Option(metavar="NAME", help="icarus or verilator must agree with our netlist."),
    ] = None,
    timeout: Annotated[
        float | None,
        typer.Option(min=0.001, metavar="SECONDS", help="Limit for reading, and again for ACL2."),
    ] = None,
    json: Annotated[bool, typer.Option("--json", help="Print a report as JSON.")] = False,
    junit: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Write a report as JUnit XML.")
    ] = None,
) -> None:
    """Prove that a Verilog module or an AIGER circuit multiplies as specified."""
    from rp_bridge.books.head_start import HeadStart

    # ACL2 is busy during the other imports too. Every book that we write needs this library.
    head_start = context.with_resource(HeadStart("lib/multiplier/top"))

    from rp_bridge.books import reports
    from rp_bridge.books.junit import write_junit
    from rp_bridge.mult_command import report
    from rp_bridge.mult_command.proving import Stages, prove_claims
    from rp_bridge.mult_command.reading import read
    from rp_bridge.verilog.claims import ClaimOptions
    from rp_bridge.verilog.filelist import add_file_list
    from rp_bridge.verilog.sources import Sources

    stages = Stages(sys.stderr if json else sys.stdout)
    timeout = time_limit(timeout)
    if claims is None:
        settings = latency or 0, tuple(assume or ()), tuple(reset or ()), tuple(hold or ())
        specs: list[str | None] = [*spec] if spec else [None]
        names = [f"spec-{n + 1}" for n in range(len(specs))] if len(specs) > 1 else [""]
        sources = Sources()
        options = [ClaimOptions(n, text, *settings) for n, text in zip(names, specs, strict=True)]
    elif spec or assume or reset or hold or latency is not None:
        raise BridgeError(f"with --claims, {claims} gives the specifications and their options")
    else:
        from rp_bridge.mult_command.claims_file import read_claims_file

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
        from rp_bridge.mult_command.simulators import require_installed

        if sources.is_aiger:
            raise BridgeError("--simulator runs Verilog, and cannot run AIGER")
        require_installed(simulator)
    reading = read(sources, options, timeout)
    context.meta[_MODULE_READ] = reading.translation.top
    outcomes = prove_claims(reading, out, timeout, stages, head_start, simulator)
    report.show(reading, outcomes, stages)
    if junit:
        write_junit(junit, report.junit_cases(reading, outcomes), stages.total)
    if json:
        from rp_bridge.mult_command.json_report import as_json

        print(as_json(reading, outcomes, stages.total))
    raise typer.Exit(reports.exit_status([outcome.status for outcome in outcomes]))


def _parameters(settings: list[str]) -> dict[str, str]:
    parameters = {}
    for setting in settings:
        name, _, value = map(str.strip, setting.partition("="))
        if not value:
            raise BridgeError(f"--param needs NAME=VALUE, not {setting!r}")
        parameters[name] = value
    return parameters
