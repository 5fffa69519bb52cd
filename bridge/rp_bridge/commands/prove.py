"""The command `rp-bridge prove`."""

import contextlib
import sys
from pathlib import Path
from typing import Annotated

import typer

from rp_bridge.books.reporting_command import ReportingCommand
from rp_bridge.system.time_limit import time_limit

PythonFiles = Annotated[
    list[Path] | None,
    typer.Option("--python", metavar="FILE", help="Load Python meta functions. May be repeated."),
]


class ProveCommand(ReportingCommand):
    def error_as_json(self, message: str) -> str:
        from rp_bridge.books.json_report import error_as_json

        return error_as_json(message)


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
