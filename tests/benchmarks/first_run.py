"""From `pip install` to the first proof, with an empty cache of books."""

import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from tests.support.paths import ROOT

BOOK = """(in-package "ACL2")
(include-book "replay" :dir :rp-bridge)
(rpb::defthmrp first-proof (equal (car (cons a b)) a) :rule-classes nil)
"""
LIMIT_SECONDS = 1800
MOST_OF_BASELINE = 0.5


def first_run(commit: str) -> dict[str, float]:
    """pip may have the dependencies in its own cache."""
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        environment = {**os.environ, "RP_BRIDGE_CACHE": str(folder / "cache")}
        environment.pop("PYTHONPATH", None)

        def seconds(*command: object) -> float:
            started = time.monotonic()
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
            return time.monotonic() - started

        seconds("git", "clone", "--no-checkout", "--", ROOT, "source")
        seconds("git", "-C", "source", "switch", "--detach", "--", commit)
        seconds(sys.executable, "-m", "venv", "venv")
        (folder / "first.lisp").write_text(BOOK)
        figures = {
            "pip install": seconds("venv/bin/pip", "install", "./source"),
            "first proof": seconds("venv/bin/rp-bridge", "prove", "first.lisp"),
        }
    parts = ", ".join(f"{name} {taken:.0f} s" for name, taken in figures.items())
    print(f"first run at {commit}: {sum(figures.values()):.0f} s ({parts})", flush=True)
    return figures


def measure_first_run(baseline: str | None) -> dict[str, dict[str, float]]:
    """Of the last commit, and of the commit `baseline` beside it."""
    runs = {"HEAD": first_run("HEAD")}
    if baseline:
        runs[baseline] = first_run(baseline)
        ratio = sum(runs["HEAD"].values()) / sum(runs[baseline].values())
        verdict = "met" if ratio <= MOST_OF_BASELINE else "MISSED"
        print(f"first run / {baseline}'s: {ratio:.2f}, at most {MOST_OF_BASELINE}: {verdict}")
    return runs
