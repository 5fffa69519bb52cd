"""The command `rp-bridge mult`."""

import contextlib
import tempfile
import time
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from rp_bridge.errors import BridgeError

if TYPE_CHECKING:
    from rp_bridge.verilog.book import DesignBook

_MAX_PLACES_SHOWN = 20


def mult(
    files: Annotated[
        list[Path] | None, typer.Argument(metavar="FILE...", help="Verilog sources.")
    ] = None,
    top: Annotated[
        str | None,
        typer.Option(
            metavar="MODULE",
            help="The module to prove. By default, the one that nothing instantiates.",
        ),
    ] = None,
    spec: Annotated[
        str | None,
        typer.Option(
            metavar="EQUATION",
            help="Such as 'result = signed(a) * signed(b) + c'. "
            "By default the one output is the unsigned product of the two inputs.",
        ),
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
    timeout: Annotated[
        float | None,
        typer.Option(min=0.001, metavar="SECONDS", help="Limit for reading, and again for ACL2."),
    ] = None,
) -> None:
    """Prove that a Verilog module computes a sum of products."""
    from rp_bridge.multiplier.reading import read
    from rp_bridge.verilog.book import DesignBook
    from rp_bridge.verilog.filelist import add_file_list
    from rp_bridge.verilog.sources import Sources

    stages = Stages()
    sources = Sources(top=top, parameters=_parameters(param or []))
    for path in file_list or []:
        add_file_list(sources, path)
    sources.files += files or []
    sources.include_folders += include or []
    sources.defines += define or []
    reading = read(sources, spec, timeout)
    design = reading.translation
    stages.done(f"read the Verilog into a netlist of {len(design.netlist.cells):,} cells")
    if reading.second_opinion:
        stages.done(reading.second_opinion.compare(design, timeout))
    names = " ".join(path.name for path in sources.files)
    notes = [f"Module {' '.join([design.top, *(param or [])])} of {names}"]
    notes += [f"Macros: {' '.join(sources.defines)}"] * bool(sources.defines)
    notes += [f"Claim: {design.claim.text}"]
    book = DesignBook(design.top, design.netlist, design.claim.spec, notes, reading.omissions)
    raise typer.Exit(prove(book, out, timeout, stages))


def _parameters(settings: list[str]) -> dict[str, str]:
    parameters = {}
    for setting in settings:
        name, _, value = map(str.strip, setting.partition("="))
        if not value:
            raise BridgeError(f"--param needs NAME=VALUE, not {setting!r}")
        parameters[name] = value
    return parameters


class Stages:
    """Prints a line, with its time, as each stage ends."""

    def __init__(self) -> None:
        self._started = self._last = time.monotonic()

    def done(self, text: str) -> None:
        now = time.monotonic()
        print(f"[{now - self._last:6.1f} s] {text}", flush=True)
        self._last = now

    @property
    def total(self) -> float:
        return time.monotonic() - self._started


def prove(book: "DesignBook", out: Path | None, timeout: float | None, stages: Stages) -> int:
    """Writes and certifies the book, prints the outcome, and gives the exit status."""
    from rp_bridge.acl2.host import find_host
    from rp_bridge.books.cache import certified_books
    from rp_bridge.books.certify import Status
    from rp_bridge.books.driver import Job

    with contextlib.ExitStack() as stack:
        folder = out or Path(stack.enter_context(tempfile.TemporaryDirectory(prefix="rp-bridge-")))
        written = book.write(folder)
        stages.done(f"wrote {out / written.path.name if out else 'the book'}")
        host = find_host(timeout)
        books = certified_books(*written.installed, host=host)
        verdict = Job(written, books, timeout, community=Path(host.system_books)).run(stages.done)
    if verdict.status is Status.ERROR:
        raise BridgeError(verdict.reason)
    view = "".join(f"{line}\n" for line in book.view(_MAX_PLACES_SHOWN))
    if verdict.ok:
        stages.done("checked the proof and certified the book")
        print(f"\n{book.theorem()}\n\n{view}Proved in {stages.total:.1f} s.")
        return 0
    stages.done("gave up")
    reason = verdict.failure.report if verdict.failure else verdict.reason
    print(f"\n{reason}\n\n{view}Not proved." + (f" The log is {verdict.log}." if out else ""))
    return 1
