"""The command `rp-bridge mult`."""

import contextlib
import re
import tempfile
import time
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from rp_bridge.errors import BridgeError

if TYPE_CHECKING:
    from rp_bridge.verilog.book import DesignBook


def mult(
    files: Annotated[list[Path], typer.Argument(metavar="FILE...", help="Verilog sources.")],
    top: Annotated[str, typer.Option(metavar="MODULE", help="The module to prove.")],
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
        typer.Option(metavar="NAME=NUMBER", help="Set a parameter of MODULE. May be repeated."),
    ] = None,
    include: Annotated[
        list[Path] | None,
        typer.Option("--include", "-I", metavar="DIR", help="Look here for `include files."),
    ] = None,
    timeout: Annotated[
        float | None,
        typer.Option(min=0.001, metavar="SECONDS", help="Limit for Yosys, and again for ACL2."),
    ] = None,
) -> None:
    """Prove that a Verilog module computes a sum of products."""
    from rp_bridge.verilog.book import DesignBook
    from rp_bridge.verilog.circuit import no_cycle_collection
    from rp_bridge.verilog.flatten import flatten
    from rp_bridge.verilog.ports import parse_claim, ports_of
    from rp_bridge.verilog.yosys import elaborate

    stages = Stages()
    with no_cycle_collection():
        modules = elaborate(files, top, _parameters(param or []), include or [], timeout)
        stages.done("read the Verilog")
        claim = parse_claim(spec, ports_of(modules[top]))
        netlist = flatten(modules, top, claim.output)
        del modules
    stages.done(f"made a netlist of {len(netlist.cells):,} cells")
    sources = " ".join(path.name for path in files)
    notes = [f"Module {' '.join([top, *(param or [])])} of {sources}", f"Claim: {claim.text}"]
    raise typer.Exit(prove(DesignBook(top, netlist, claim.spec, notes), out, timeout, stages))


def _parameters(settings: list[str]) -> dict[str, int]:
    parameters = {}
    for setting in settings:
        found = re.fullmatch(r"\s*(\S+?)\s*=\s*([0-9]{1,10})\s*", setting)
        if found is None or int(found[2]) >= 1 << 31:
            raise BridgeError(f"--param needs NAME=NUMBER, from 0 to 2^31 - 1, not {setting!r}")
        parameters[found[1]] = int(found[2])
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
    from rp_bridge.books.cache import certified_books
    from rp_bridge.books.certify import Status
    from rp_bridge.books.driver import Job

    with contextlib.ExitStack() as stack:
        folder = out or Path(stack.enter_context(tempfile.TemporaryDirectory(prefix="rp-bridge-")))
        written = book.write(folder)
        stages.done(f"wrote {out / written.path.name if out else 'the book'}")
        verdict = Job(written, certified_books(*written.installed), timeout).run(stages.done)
    if verdict.status is Status.ERROR:
        raise BridgeError(verdict.reason)
    if verdict.ok:
        stages.done("checked the proof and certified the book")
        print(f"\n{book.theorem()}\n\nProved in {stages.total:.1f} s.")
        return 0
    stages.done("gave up")
    reason = verdict.failure.report if verdict.failure else verdict.reason
    print(f"\n{reason}\n\nNot proved." + (f" The log is {verdict.log}." if out else ""))
    return 1
