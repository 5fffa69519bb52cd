"""The command line. A command imports what it needs when it runs, so that start-up is quick."""

import atexit
import contextlib
import io
import os
import signal
import sys
from typing import Annotated

import typer

from rp_bridge.commands.installation import books, doctor
from rp_bridge.commands.mult.command import MultCommand, mult
from rp_bridge.commands.prove import ProveCommand, prove
from rp_bridge.commands.rewriting import rules, simplify
from rp_bridge.compilation import UNCOMPILED, engine_is_compiled
from rp_bridge.errors import BridgeError

app = typer.Typer(
    help="A term rewriter for very large ACL2 conjectures. "
    "Exit status: 0 proved, 1 not proved, 2 bad input or a broken installation.",
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
)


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


app.command()(books)
app.command(cls=ProveCommand)(prove)
app.command()(simplify)
app.command()(rules)
app.command()(doctor)
app.command("verify", cls=MultCommand)(mult)
app.command(cls=MultCommand, short_help="Another name for verify.")(mult)


def _stop(number: int, _frame: object) -> None:
    """Unwinds, so that children are ended and partial files removed."""
    for ending in (signal.SIGINT, signal.SIGTERM, signal.SIGHUP):
        signal.signal(ending, signal.SIG_IGN)
    with contextlib.suppress(OSError):
        os.write(2, b"rp-bridge: interrupted\n")
    raise SystemExit(128 + number)


def _run() -> int:
    """The exit status."""
    try:
        try:
            app(prog_name="rp-bridge")
        finally:
            print(end="", flush=True)  # A report that could not be written is no success.
    except SystemExit as ending:
        return ending.code if isinstance(ending.code, int) else 2
    except (BridgeError, OSError) as error:
        with contextlib.suppress(OSError):
            print(f"rp-bridge: {error}", file=sys.stderr, flush=True)
    except Exception:
        sys.excepthook(*sys.exc_info())
    return 2  # Python's own status for a fault would read as "not proved".


def main() -> None:
    status = 2
    # This runs after the handlers that libraries register later. It skips Python's teardown, which
    # would take a tenth of a short command, and try a failed write again.
    atexit.register(lambda: os._exit(status))
    for number in (signal.SIGINT, signal.SIGTERM, signal.SIGHUP):
        if signal.getsignal(number) is not signal.SIG_IGN:
            signal.signal(number, _stop)
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="surrogateescape")
    status = _run()
    sys.exit(status)
