"""The commands `rp-bridge books` and `rp-bridge doctor`."""

from typing import Annotated

import typer

_BOOKS = "Those to certify, such as top or lib/bit-blast. By default all, which takes minutes."


def books(
    names: Annotated[list[str] | None, typer.Argument(metavar="[BOOK]...", help=_BOOKS)] = None,
) -> None:
    """Print the directory of our certified books, certifying them on first use."""
    from rp_bridge.books.cache import certified_books
    from rp_bridge.books.uncertified import guard_uncertified

    directory = certified_books(*(name.removesuffix(".lisp") for name in names or ()))
    guard_uncertified(directory)
    print(directory)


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
