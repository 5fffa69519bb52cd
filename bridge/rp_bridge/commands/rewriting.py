"""The commands `rp-bridge simplify` and `rp-bridge rules`."""

import contextlib
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from rp_bridge.commands.prove import PythonFiles

if TYPE_CHECKING:
    from rp_bridge.api import Prover

BookFile = Annotated[
    Path | None, typer.Option(metavar="FILE", help="Use this book's rules and package.")
]
Timeout = Annotated[float | None, typer.Option(min=0.001, metavar="SECONDS")]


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
