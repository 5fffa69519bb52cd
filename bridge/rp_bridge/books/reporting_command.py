"""A command with --json and --junit, which gives those reports even when its input is bad."""

import contextlib
from abc import ABC, abstractmethod
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import typer
from typer.core import TyperCommand

from rp_bridge.errors import BridgeError

_UNFINISHED = "The run has not finished: it is still going, or it was stopped."


class ReportingCommand(TyperCommand, ABC):
    @abstractmethod
    def error_as_json(self, message: str) -> str: ...

    def withdraw_results(self, context: Any, options: Mapping[str, Any]) -> None:
        """Removes what an earlier run left, and could be taken for the result of this one."""

    def parse_args(self, ctx: Any, args: list[str]) -> list[str]:
        try:
            return super().parse_args(ctx, [*args])
        except Exception as error:
            # Typer does not export the class of a usage error.
            if hasattr(error, "format_message"):
                ctx.resilient_parsing = ctx.ignore_unknown_options = True
                options, _, _ = self.make_parser(ctx).parse_args(args)
                self._report_error(ctx, options, error.format_message())
            raise

    def invoke(self, ctx: Any) -> Any:
        try:
            if ctx.params["junit"]:
                self._supersede_junit(Path(ctx.params["junit"]))
            return super().invoke(ctx)
        except (BridgeError, OSError) as error:
            self._report_error(ctx, ctx.params, str(error))
            raise
        except typer.Exit:
            raise
        except Exception as error:
            self._report_error(ctx, ctx.params, f"internal error: {error!r}")
            raise

    def _supersede_junit(self, path: Path) -> None:
        """An earlier run's report must not outlive a run that is killed."""
        from rp_bridge.books.junit import is_stream

        if not is_stream(path):
            self._write_junit_error(path, _UNFINISHED)

    def _write_junit_error(self, path: Path, message: str) -> None:
        from rp_bridge.books.certify import Status
        from rp_bridge.books.junit import JunitCase, write_junit

        write_junit(path, [JunitCase("rp-bridge", str(self.name), Status.ERROR, False, message)], 0)

    def _report_error(self, context: Any, options: Mapping[str, Any], message: str) -> None:
        """Does what it can: the first error is the one to tell."""
        with contextlib.suppress(BridgeError, OSError):
            self.withdraw_results(context, options)
        with contextlib.suppress(BridgeError, OSError):
            if options.get("junit"):
                self._write_junit_error(Path(options["junit"]), message)
        with contextlib.suppress(OSError):
            if options.get("json"):
                print(self.error_as_json(message), flush=True)
