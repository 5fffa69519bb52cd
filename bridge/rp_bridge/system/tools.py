"""Runs another program, such as a simulator, in a scratch folder."""

import contextlib
import os
import signal
import subprocess
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from rp_bridge.system.isolation import end_with_parent


class ToolRun(NamedTuple):
    status: int | None
    """None if the time ran out."""
    lines: list[str]


def run_tool(command: Sequence[str], folder: Path, timeout: float | None) -> ToolRun:
    """Whatever the program starts ends with it."""
    with subprocess.Popen(
        command,
        cwd=folder,
        env={**os.environ, "TMPDIR": str(folder)},
        stdin=subprocess.DEVNULL,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        start_new_session=True,
        preexec_fn=end_with_parent,
    ) as process:
        try:
            output = process.communicate(timeout=timeout)[0]
        except subprocess.TimeoutExpired:
            return ToolRun(None, [])
        finally:
            with contextlib.suppress(ProcessLookupError):
                os.killpg(process.pid, signal.SIGKILL)
    return ToolRun(process.returncode, output.decode(errors="replace").strip().splitlines())
