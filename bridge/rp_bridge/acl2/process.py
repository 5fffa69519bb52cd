"""The ACL2 process, on a pseudo-terminal.

The terminal ties ACL2's life to ours: however we end, the kernel hangs it up, which ends ACL2
and its process group.
"""

import contextlib
import os
import re
import shutil
import signal
import tty
from collections.abc import Mapping
from pathlib import Path
from typing import Any, cast

import pexpect

from rp_bridge.errors import BridgeError

HOW_TO_INSTALL = (
    "Set $ACL2 to your ACL2 executable, or install one. On Debian or Ubuntu: "
    "apt-get install --no-install-recommends acl2 acl2-books acl2-source"
)
_RUNS_VARIABLE = re.compile(rb'^(exec +)?"?\$(ACL2\b|\{ACL2\})(?![/.-])', re.MULTILINE)
_MAY_SET_VARIABLE = re.compile(rb"\bACL2=|\b(source|eval|module|read|unset)\b|(^|[\s;])\. ")


def find_acl2() -> Path:
    """The executable that $ACL2 names, or else `acl2` on the path."""
    name = os.environ.get("ACL2") or "acl2"
    found = shutil.which(name)
    if found is None:
        raise BridgeError(f"cannot find ACL2: {name!r} is not an executable. {HOW_TO_INSTALL}")
    if name == os.environ.get("ACL2") and _runs_the_variable(Path(found)):
        raise BridgeError(
            f"$ACL2 names the script {found}, which runs $ACL2 and so would start itself for ever. "
            "Set $ACL2 to ACL2's own executable."
        )
    return Path(found).absolute()


def _runs_the_variable(executable: Path) -> bool:
    """Whether it is a script that runs $ACL2, and has no way to set it first."""
    with contextlib.suppress(OSError), executable.open("rb") as file:
        code = re.sub(rb"(?m)^\s*#.*", b"", file.read(100_000)) if file.read(2) == b"#!" else b""
        return bool(_RUNS_VARIABLE.search(code)) and not _MAY_SET_VARIABLE.search(code)
    return False


def check_path(path: Path) -> None:
    if wild := sorted(set(str(path)) & set("*?[\\")):
        raise BridgeError(
            f"ACL2 cannot use the path {path}: Lisp gives {' and '.join(wild)} a special meaning "
            "in file names. Rename it."
        )


def _prepare_child() -> None:
    # Raw mode lifts the limit on a line's length, and leaves the output as ACL2 wrote it.
    tty.setraw(0)
    # nohup and background shells pass these on as ignored.
    signal.signal(signal.SIGHUP, signal.SIG_DFL)
    signal.signal(signal.SIGINT, signal.SIG_DFL)


class Acl2Process:
    def __init__(self, executable: Path, directory: Path, environment: Mapping[str, str]) -> None:
        variables = {**os.environ, "TERM": "dumb", "ACL2_CUSTOMIZATION": "NONE", **environment}
        try:
            # pexpect splits a command that has no arguments at its spaces, so sh passes it on.
            child = pexpect.spawn(
                "/bin/sh",
                ["-c", 'exec "$0"', str(executable)],
                cwd=str(directory),
                env=variables,
                preexec_fn=_prepare_child,
                use_poll=True,
            )
        except (OSError, pexpect.ExceptionPexpect) as error:
            raise BridgeError(f"cannot start {executable} in {directory}: {error}") from error
        self._child = cast(Any, child)  # Its stubs lack ptyproc.
        self._child.delaybeforesend = None
        self._child.ptyproc.delayafterclose = 0
        self.pid: int = self._child.pid
        self.ending: str | None = None

    def send(self, line: str) -> None:
        # If ACL2 is dead, the next read says so.
        with contextlib.suppress(OSError):
            self._child.send(os.fsencode(line) + b"\n")

    def read(self, seconds: float) -> bytes | None:
        """What ACL2 prints next, nothing if it is silent so long, or None if it has ended."""
        if self.ending:
            return None
        try:
            return self._child.read_nonblocking(65536, seconds)
        except pexpect.TIMEOUT:
            return b""
        except pexpect.EOF:
            self.kill()
            return None

    def interrupt(self) -> None:
        self._signal(signal.SIGINT)

    def kill(self) -> None:
        if self.ending:
            return
        self._signal(signal.SIGKILL)
        self._child.ptyproc.wait()
        self._child.close()
        number = self._child.signalstatus
        self.ending = (
            f"was ended by signal {number} ({signal.strsignal(number)})"
            if number
            else f"exited with status {self._child.exitstatus}"
        )

    def _signal(self, number: int) -> None:
        if not self.ending:
            with contextlib.suppress(ProcessLookupError, PermissionError):
                os.killpg(self.pid, number)
