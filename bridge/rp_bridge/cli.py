"""The command line. A command imports what it needs when it runs, so that start-up is quick."""

import contextlib
import io
import os
import signal
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from rp_bridge.books.reporting_command import ReportingCommand
from rp_bridge.compilation import UNCOMPILED, engine_is_compiled
from rp_bridge.errors import BridgeError
from rp_bridge.mult_command.command import MultCommand, mult
from rp_bridge.system.time_limit import time_limit

if TYPE_CHECKING:
    from rp_bridge.api import Prover

app = typer.Typer(
    help="A term rewriter for very large ACL2 conjectures. "
    "Exit status: 0 proved, 1 not proved, 2 bad input or a broken installation.",
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
)

PythonFiles = Annotated[
    list[Path] | None,
    typer.Option("--python", metavar="FILE", help="Load Python meta functions. May be repeated."),
]
BookFile = Annotated[
    Path | None, typer.Option(metavar="FILE", help="Use this book's rules and package.")
]
Timeout = Annotated[float | None, typer.Option(min=0.001, metavar="SECONDS")]


def _print_version(asked: bool) -> None:
    if asked:
        from importlib.metadata import version

        print(f"rp-bridge {version('rp-bridge')}")
        raise typer.Exit()


@app.callback()
def warn_if_uncompiled(
    context: typer.Context,
    version: Annotated[
        bool, typer.Option("--version", callback=_print_version, help="Print the version.")
    ] = False,
) -> None:
    if context.invoked_subcommand != "doctor" and not engine_is_compiled():
        print(f"rp-bridge: {UNCOMPILED}", file=sys.stderr)


@app.command()
def books() -> None:
    """Print the directory of our certified books, certifying them on first use."""
    from rp_bridge.books.cache import certified_books

    print(certified_books())


class _ProveCommand(ReportingCommand):
    def error_as_json(self, message: str) -> str:
        from rp_bridge.books.json_report import error_as_json

        return error_as_json(message)


@app.command(cls=_ProveCommand)
def prove(
    paths: Annotated[list[Path], typer.Argument(metavar="PATH...", help="Books or folders.")],
    jobs: Annotated[int | None, typer.Option("--jobs", "-j", min=1, help="Books at once.")] = None,
    timeout: Annotated[
        float | None, typer.Option(min=0.001, metavar="SECONDS", help="Limit for each book.")
    ] = None,
    json: Annotated[
        bool, typer.Option("--json", help="Print a JSON report; all else goes to standard error.")
    ] = False,
    junit: Annotated[Path | None, typer.Option(metavar="FILE", help="Write JUnit XML.")] = None,
    scheduler: Annotated[
        str | None, typer.Option(metavar="ADDRESS", help="Run on this Dask cluster.")
    ] = None,
    force: Annotated[bool, typer.Option("--force", help="Certify even if up to date.")] = False,
    require_checked: Annotated[
        bool, typer.Option("--require-checked", help="Fail a book that rests on trusted mode.")
    ] = False,
    python: PythonFiles = None,
) -> None:
    """Certify books in dependency order, and store the certificates of x.lisp in x.rpb/."""
    from rp_bridge.books import reports
    from rp_bridge.books.certify import Verdict
    from rp_bridge.books.display import RegressionDisplay
    from rp_bridge.books.driver import Job
    from rp_bridge.books.junit import book_case, write_junit
    from rp_bridge.books.regression import Regression

    regression = Regression(
        paths,
        timeout=time_limit(timeout),
        python_files=python or [],
        force=force,
        require_checked=require_checked,
    )
    stream = sys.stderr if json else sys.stdout
    with contextlib.ExitStack() as stack:
        cluster = None
        if scheduler:
            from rp_bridge.books.cluster import JOBS_AT_ONCE, Cluster

            cluster, jobs = stack.enter_context(Cluster(scheduler)), jobs or JOBS_AT_ONCE
        display = stack.enter_context(RegressionDisplay(len(regression.graph), stream))

        def perform(job: Job) -> Verdict:
            path = job.book.path
            display.started(path)
            return cluster.run(job) if cluster else job.run(lambda line: display.note(path, line))

        verdicts = regression.run(perform, jobs or 1, display.finished)
    verdicts.sort(key=lambda verdict: verdict.book)
    print(reports.summary(verdicts), file=stream)
    if junit:
        seconds = sum(verdict.seconds for verdict in verdicts)
        write_junit(junit, list(map(book_case, verdicts)), seconds)
    if json:
        from rp_bridge.books.json_report import as_json

        print(as_json(verdicts))
    raise typer.Exit(reports.exit_status([verdict.status for verdict in verdicts]))


@app.command()
def simplify(
    term: Annotated[str, typer.Argument(metavar="TERM", help="An ACL2 term, or - to read one.")],
    book: BookFile = None,
    hyp: Annotated[
        list[str] | None, typer.Option(metavar="TERM", help="Assume this. May be repeated.")
    ] = None,
    timeout: Timeout = None,
    python: PythonFiles = None,
) -> None:
    """Print the rewritten term."""
    from rp_bridge.acl2 import lisp
    from rp_bridge.api import NotRewritten
    from rp_bridge.system.progress import tell

    term = lisp.one_form(sys.stdin.read() if term == "-" else term)
    with _prover(book, timeout, python) as prover:
        try:
            print(prover.rewrite(term, hyp or []))
        except NotRewritten as error:
            tell(str(error))
            raise typer.Exit(1) from error


@app.command()
def rules(
    function: Annotated[str, typer.Argument(metavar="FUNCTION", help="A function's name.")],
    book: BookFile = None,
    timeout: Timeout = None,
    python: PythonFiles = None,
) -> None:
    """Print the rules for a function, in the order in which they are tried."""
    from rp_bridge.system.progress import tell

    with _prover(book, timeout, python) as prover:
        found = prover.rules_for(function)
    for rule in found:
        notes = [rule.kind] * (rule.kind != "rule") + ["outside-in"] * rule.outside_in
        print(f"{rule.name} ({', '.join(notes)})" if notes else rule.name)
        for line in (rule.formula or "").splitlines():
            print(f"  {line}")
    if not found:
        tell(f"no enabled rule is about {function}")


@contextlib.contextmanager
def _prover(
    book: Path | None, timeout: float | None, python: list[Path] | None
) -> Iterator["Prover"]:
    """With the book's rules, and in its package."""
    from rp_bridge.api import Prover
    from rp_bridge.books.regression import find_book
    from rp_bridge.books.scan import read_source, scan_book
    from rp_bridge.system.progress import tell

    scanned = book and scan_book(find_book(book))
    with Prover(timeout=timeout, python_files=python or [], on_progress=tell) as prover:
        if scanned:
            text = read_source(scanned.path)
            has_includes = scanned.installed or scanned.includes or scanned.has_unknown_needs
            if scanned.package is None or ("rpb::" in text.lower() and not has_includes):
                prover.submit(text)
            else:
                prover.include_book(scanned.path)
            prover.package = scanned.package or "ACL2"
        yield prover


@app.command()
def doctor(
    fix: Annotated[
        bool, typer.Option("--fix", help="Mend misdated community books and a damaged cache.")
    ] = False,
    quiet: Annotated[bool, typer.Option("--quiet", help="Print only what is amiss.")] = False,
    prune: Annotated[
        bool, typer.Option("--prune", help="Remove from the cache what this setup does not use.")
    ] = False,
) -> None:
    """Check the installation, and say how to mend it."""
    from rp_bridge.doctor import Health, examine

    broken = False
    for health, text in examine(fix, prune):
        broken |= health is Health.PROBLEM
        if quiet:
            text = text.partition(":\n")[0]  # A list of books may follow.
        if not (quiet and health is Health.OK):
            print(f"{health.value:<9}{text}".replace("\n", "\n" + " " * 9), flush=True)
    raise typer.Exit(2 if broken else 0)


app.command(cls=MultCommand)(mult)


def _stop(number: int, _frame: object) -> None:
    """Unwinds, so that children are ended and partial files removed."""
    for ending in (signal.SIGINT, signal.SIGTERM, signal.SIGHUP):
        signal.signal(ending, signal.SIG_IGN)
    with contextlib.suppress(OSError):
        os.write(2, b"rp-bridge: interrupted\n")
    raise SystemExit(128 + number)


def main() -> None:
    for number in (signal.SIGINT, signal.SIGTERM, signal.SIGHUP):
        if signal.getsignal(number) is not signal.SIG_IGN:
            signal.signal(number, _stop)
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="surrogateescape")
    try:
        try:
            app(prog_name="rp-bridge")
        finally:
            print(end="", flush=True)  # A report that could not be written is no success.
    except (BridgeError, OSError) as error:
        with contextlib.suppress(OSError):
            print(f"rp-bridge: {error}", file=sys.stderr, flush=True)
        # Python would try a failed write again as it ends, and then choose its own status.
        for descriptor in (1, 2):
            os.dup2(os.open(os.devnull, os.O_WRONLY), descriptor)
        sys.exit(2)
    except Exception:
        sys.excepthook(*sys.exc_info())
        sys.exit(2)  # Python's own status would read as "not proved".
