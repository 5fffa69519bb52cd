"""This checkout, and an earlier commit that is installed to be measured beside it."""

import os
import shutil
import subprocess
import sys
from pathlib import Path
from typing import NamedTuple

from tests.support.paths import ROOT

OURS, BASELINE = "rp-bridge", "baseline"
LIMIT_SECONDS = 1800
_CERTIFY = (
    "import sys; from rp_bridge.books.cache import certified_books; "
    "print(certified_books('portcullis', *sys.argv[1:]))"
)


def run(*command: object, folder: Path, **variables: str) -> str:
    """Its output. It sees no Python but that of its own installation."""
    environment = {**os.environ, "PYTHONPATH": "", **variables}
    done = subprocess.run(
        list(map(str, command)),
        cwd=folder,
        env=environment,
        capture_output=True,
        text=True,
        timeout=LIMIT_SECONDS,
    )
    if done.returncode:
        raise SystemExit(f"{command[0]} failed:\n{done.stdout}{done.stderr}")
    return done.stdout


def check_out(commit: str, folder: Path) -> None:
    """Into `source`, with an empty virtual environment in `venv`."""
    run("git", "clone", "--no-checkout", "--", ROOT, "source", folder=folder)
    run("git", "-C", "source", "switch", "--detach", "--", commit, folder=folder)
    run(sys.executable, "-m", "venv", "venv", folder=folder)


class Installation(NamedTuple):
    python: str

    def books(self, *names: str) -> Path:
        return Path(run(self.python, "-c", _CERTIFY, *names, folder=Path("/")).strip())

    @property
    def environment(self) -> dict[str, str]:
        return {"RP_BRIDGE_PYTHON": self.python, "RP_BRIDGE_META": "", "PYTHONPATH": ""}

    @property
    def command(self) -> list[str]:
        return [self.python, "-m", "rp_bridge"]


INSTALLATIONS = {OURS: Installation(sys.executable)}
"""Each takes its turn wherever we are measured."""


def install_baseline(commit: str, folder: Path) -> None:
    name = run("git", "rev-parse", "--verify", f"{commit}^{{commit}}", folder=ROOT)[:12]
    folder = (folder / f"baseline-{name}").resolve()
    if not (folder / "venv/bin/rp-bridge").exists():
        shutil.rmtree(folder, ignore_errors=True)
        folder.mkdir()
        check_out(name, folder)
        run("venv/bin/pip", "install", "./source", folder=folder)
    INSTALLATIONS[BASELINE] = Installation(str(folder / "venv/bin/python"))
