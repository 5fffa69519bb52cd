"""From `pip install` to the first proof, with an empty cache of books."""

import os
import shutil
import tempfile
import time
from pathlib import Path

from tests.benchmarks.installations import INSTALLATIONS, OURS, check_out, run
from tests.benchmarks.table import Figures, Table

BOOK = """(in-package "ACL2")
(include-book "replay" :dir :rp-bridge)
(rpb::defthmrp first-proof (equal (car (cons a b)) a) :rule-classes nil)
"""


def _seconds(*command: object, folder: Path) -> Figures:
    started = time.monotonic()
    run(*command, folder=folder, RP_BRIDGE_CACHE=str(folder / "cache"))
    return Figures(time.monotonic() - started)


def measure_first_run(baseline: str | None) -> dict[str, object]:
    """Of the last commit. pip may have the dependencies in its own cache."""
    installing, proving = {}, {}
    for name, commit in zip(INSTALLATIONS, ("HEAD", baseline), strict=False):
        with tempfile.TemporaryDirectory() as scratch:
            check_out(commit, folder := Path(scratch))
            (folder / "first.lisp").write_text(BOOK)
            installing[name] = _seconds("venv/bin/pip", "install", "./source", folder=folder)
            proving[name] = _seconds("venv/bin/rp-bridge", "prove", "first.lisp", folder=folder)
    table = Table(1, 0)
    table.add("pip install", installing)
    table.add("first prove", proving)
    return table.summary()


def measure_books(folder: Path) -> dict[str, object]:
    """The wait before a first proof at the prompt. The later parts keep the cache that it fills."""
    folder = folder.resolve()
    shutil.rmtree(folder / "cache", ignore_errors=True)
    command = [*INSTALLATIONS[OURS].command, "books"]
    top, others = _seconds(*command, "top", folder=folder), _seconds(*command, folder=folder)
    os.environ["RP_BRIDGE_CACHE"] = str(folder / "cache")
    table = Table(1, 0)
    table.add("rp-bridge books", {"top": top, "all": Figures(top.seconds + others.seconds)})
    table.target("books top: time / all books", table.ratio("rp-bridge books", "all", "top"), 0.15)
    return table.summary()
