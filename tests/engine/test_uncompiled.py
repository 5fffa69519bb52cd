"""The compiled engine does what its source says: it gives the same certificates, or is refused."""

import os
import shutil
import subprocess
import sys

import pytest

from rp_bridge.compilation import engine_is_compiled
from tests.support.paths import ROOT


def certificates(rp_bridge, folder, engine):
    wanted = shutil.ignore_patterns("*.cert*", "*.rpb", "*.port")
    shutil.copytree(ROOT / "acl2_books" / "examples", folder, ignore=wanted)
    path = os.pathsep.join(map(str, (engine, ROOT / "bridge")))
    result = rp_bridge("prove", "--jobs", 2, folder, env={**os.environ, "PYTHONPATH": path})
    assert result.returncode == 0, result.stdout + result.stderr
    files = {file.relative_to(folder): file.read_bytes() for file in folder.rglob("*.rpc")}
    return files, result.stderr


def test_the_examples_give_identical_certificates(rp_bridge, tmp_path):
    assert engine_is_compiled()
    plain = tmp_path / "engine"
    shutil.copytree(ROOT / "engine", plain, ignore=shutil.ignore_patterns("*.so", "*.c"))
    compiled, _ = certificates(rp_bridge, tmp_path / "compiled", ROOT / "engine")
    uncompiled, notice = certificates(rp_bridge, tmp_path / "uncompiled", plain)
    assert "uncompiled" in notice
    assert len(compiled) > 15
    assert compiled == uncompiled


@pytest.mark.parametrize("edited", ["rewriting/match.py", "term/table.pxd", "term/atoms.pxd"])
def test_a_stale_extension_is_refused(tmp_path, edited):
    def load():
        command = [sys.executable, "-c", "import rp_engine.engine"]
        environment = {**os.environ, "PYTHONPATH": str(tmp_path)}
        return subprocess.run(command, env=environment, capture_output=True, text=True)

    package = tmp_path / "rp_engine"
    shutil.copytree(ROOT / "engine" / "rp_engine", package, copy_function=shutil.copy)
    with (package / "attempt.py").open("a") as uncompiled:
        uncompiled.write("# An edit.\n")
    assert load().returncode == 0
    with (package / edited).open("a") as source:
        source.write("# An edit.\n")
    refusal = load()
    assert refusal.returncode != 0
    assert f"stale: it was built before a change to {edited}" in refusal.stderr
