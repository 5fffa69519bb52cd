"""The engine gives the same certificates whether or not it is compiled."""

import os
import shutil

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
