"""Which build of ACL2 this is, and where we keep what we have certified with it."""

import contextlib
import functools
import json
import os
import re
from dataclasses import asdict, dataclass
from pathlib import Path

from rp_bridge.acl2 import versions
from rp_bridge.acl2.process import find_acl2
from rp_bridge.acl2.session import START_SECONDS, Session
from rp_bridge.system.files import digest, digest_of, write_atomically
from rp_bridge.system.progress import tell

_IMAGE_BYTES = 20_000_000
_SCRIPT_BYTES = 100_000
_PATH_IN_SCRIPT = re.compile(r"""(?<![\w$})"'])(?:"(/[^"]+)"|'(/[^']+)'|(/[^\s"';]+))""")


@dataclass(frozen=True)
class Host:
    version: str
    lisp: str
    built: str
    system_books: str
    projects: dict[str, str]
    """The folder of each :dir key that $ACL2_PROJECTS or the saved image defines."""

    @property
    def directories(self) -> dict[str, Path]:
        return {key: Path(f) for key, f in {**self.projects, "SYSTEM": self.system_books}.items()}

    @property
    def key(self) -> str:
        build = digest(self.version, self.lisp, self.built, self.system_books)
        return f"{self.lisp.lower()}-{build[:10]}"


def cache_root() -> Path:
    if chosen := os.environ.get("RP_BRIDGE_CACHE"):
        return Path(chosen).resolve()
    base = os.environ.get("XDG_CACHE_HOME") or os.path.expanduser("~/.cache")
    return Path(base, "rp-bridge").resolve()


def find_host(timeout: float | None = None) -> Host:
    """`timeout` is the user's limit, which also bounds ACL2's start."""
    host = remembered_host() or _learn_host(timeout)
    _warn_if_untested(host.version)
    return host


@functools.cache
def _warn_if_untested(version: str) -> None:
    if warning := versions.untested_warning(version):
        tell(f"warning: {warning}")


def remembered_host() -> Host | None:
    """None unless we have already asked the very same files."""
    memo = _memo()
    with contextlib.suppress(OSError, ValueError, TypeError):
        return Host(**json.loads(memo.read_text())) if memo else None
    return None


def _learn_host(timeout: float | None) -> Host:
    memo, host = _memo(), ask_host(timeout)
    if memo:
        with contextlib.suppress(OSError):
            memo.parent.mkdir(parents=True, exist_ok=True)
            write_atomically(memo, json.dumps(asdict(host)))
    return host


def _memo() -> Path | None:
    files = _launch_files(find_acl2())
    if all(status.st_size < _IMAGE_BYTES for status in files.values()):
        return None  # The script finds its image in a way that we cannot follow.
    marks = [f"{path} {status.st_size} {status.st_mtime_ns}" for path, status in files.items()]
    marks.append(os.environ.get("ACL2_SYSTEM_BOOKS", ""))
    if projects := os.environ.get("ACL2_PROJECTS"):
        marks += [os.path.realpath(projects), digest_of(Path(projects))]
    return cache_root() / "hosts" / digest(*marks)


def ask_host(timeout: float | None = None) -> Host:
    with Session("/", timeout=timeout) as session:
        session.timeout = START_SECONDS
        session.require(
            "(defttag :rp-bridge) (progn! (set-raw-mode t)"
            " (f-put-global 'built (princ-to-string *saved-build-date-lst*) state))"
        )
        facts = session.evaluate("(list (@ acl2-version) (symbol-name (@ host-lisp)) (@ built))")
        projects = versions.project_folders(session)
    version, lisp, built = facts
    return Host(version, lisp, built, projects.pop("SYSTEM"), projects)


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
