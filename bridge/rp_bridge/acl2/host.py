"""Which build of ACL2 this is, and where we keep what we have certified with it."""

import contextlib
import json
import os
import re
from dataclasses import asdict, dataclass
from pathlib import Path

from rp_bridge.acl2.process import find_acl2
from rp_bridge.acl2.session import START_SECONDS, Session
from rp_bridge.system.files import digest, write_atomically

_IMAGE_BYTES = 20_000_000
_SCRIPT_BYTES = 100_000
_PATH_IN_SCRIPT = re.compile(r"""(?<![\w$})"'])(?:"(/[^"]+)"|'(/[^']+)'|(/[^\s"';]+))""")


@dataclass(frozen=True)
class Host:
    version: str
    lisp: str
    built: str
    system_books: str

    @property
    def key(self) -> str:
        return f"{self.lisp.lower()}-{digest(*asdict(self).values())[:10]}"


def cache_root() -> Path:
    if chosen := os.environ.get("RP_BRIDGE_CACHE"):
        return Path(chosen).resolve()
    base = os.environ.get("XDG_CACHE_HOME") or os.path.expanduser("~/.cache")
    return Path(base, "rp-bridge").resolve()


def find_host() -> Host:
    """Asks ACL2, unless we have already asked the very same files."""
    files = _launch_files(find_acl2())
    if all(status.st_size < _IMAGE_BYTES for status in files.values()):
        return ask_host()  # The script finds its image in a way that we cannot follow.
    marks = [f"{path} {status.st_size} {status.st_mtime_ns}" for path, status in files.items()]
    memo = cache_root() / "hosts" / digest(*marks, os.environ.get("ACL2_SYSTEM_BOOKS", ""))
    with contextlib.suppress(OSError, ValueError, TypeError):
        return Host(**json.loads(memo.read_text()))
    host = ask_host()
    with contextlib.suppress(OSError):
        memo.parent.mkdir(parents=True, exist_ok=True)
        write_atomically(memo, json.dumps(asdict(host)))
    return host


def ask_host() -> Host:
    with Session("/", timeout=START_SECONDS) as session:
        session.require(
            "(defttag :rp-bridge) (progn! (set-raw-mode t)"
            " (f-put-global 'built (princ-to-string *saved-build-date-lst*) state))"
        )
        return Host(
            *session.evaluate(
                "(list (@ acl2-version) (symbol-name (@ host-lisp)) (@ built) (@ system-books-dir))"
            )
        )


def _launch_files(executable: Path) -> dict[Path, os.stat_result]:
    """The executable and, through any scripts, the files that it names by absolute paths."""
    files: dict[Path, os.stat_result] = {}
    pending = [executable]
    while pending:
        path = pending.pop()
        with contextlib.suppress(OSError):
            if path not in files and path.is_file():
                files[path] = path.stat()
                text = path.read_bytes() if files[path].st_size < _SCRIPT_BYTES else b""
                if text.startswith(b"#!"):
                    code = re.sub(r"(?m)^\s*#.*", "", os.fsdecode(text))
                    pending += [Path("".join(found)) for found in _PATH_IN_SCRIPT.findall(code)]
    return files
