"""The package as users install it, away from the checkout. Slow: run by `make test-install`."""

import functools
import os
import re
import subprocess
import sys
import tomllib

import pytest

from tests.support.paths import ROOT
from tests.support.sample_books import THEOREM, using, write_book

DESIGN = """
module product(input [1:0] a, b, output [3:0] p);
  wire x = a[1] & b[0], y = a[0] & b[1], z = a[1] & b[1];
  assign p = {z & x & y, z ^ (x & y), x ^ y, a[0] & b[0]};
endmodule
"""
# Between them these use every dependency, and the compiled modules.
TESTS_OF_DEPENDENCIES = [
    "tests/bridge/test_api.py",
    "tests/bridge/test_cluster.py",
    "tests/bridge/test_lisp.py",
    "tests/bridge/test_prove.py",
    "tests/bridge/test_reports.py",
    "tests/engine",
    "tests/commands",
    "tests/hardware/frontend",
]


@pytest.fixture(scope="module")
def environment(tmp_path_factory):
    variables = {key: value for key, value in os.environ.items() if key != "PYTHONPATH"}
    return {"RP_BRIDGE_CACHE": str(tmp_path_factory.mktemp("cache")), **variables}


@pytest.fixture
def run(environment, tmp_path):
    def run(*command, cwd=tmp_path, **variables):
        done = subprocess.run(
            command, cwd=cwd, env={**environment, **variables}, capture_output=True, text=True
        )
        assert done.returncode == 0, done.stdout + done.stderr
        return done

    return run


@pytest.mark.parametrize(("source", "compiler"), [("wheel", True), ("git", False)])
def test_installed_package_proves(source, compiler, environment, run, tmp_path):
    programs = tmp_path / "my env/bin"
    run(sys.executable, "-m", "venv", programs.parent)
    build = {} if compiler else {"CC": "/no/compiler"}
    if source == "wheel":
        run("git", "clone", ROOT, "clone")
        run(programs / "pip", "wheel", "--no-deps", "./clone", **build)
        run("rm", "-rf", "clone")
        (wheel,) = tmp_path.glob("*.whl")
        wanted = [f"{wheel}[verilog]"]
    else:
        wanted = [f"git+{ROOT.as_uri()}"]
    run(programs / "pip", "install", "--no-cache-dir", *wanted, **build)

    # Two first runs at once.
    books = [write_book(tmp_path / f"{b}-user.lisp", using(b) + THEOREM) for b in ("top", "replay")]
    commands = [[programs / "rp-bridge", "prove", book] for book in books]
    runs = [subprocess.Popen(command, cwd=tmp_path, env=environment) for command in commands]
    assert [started.wait() for started in runs] == [0, 0]

    (tmp_path / "product.v").write_text(DESIGN)
    proved = run(programs / "rp-bridge", "mult", "product.v", "--top", "product")
    assert ("uncompiled" in proved.stderr) != compiler


def lowest_versions(checkout):
    """Each dependency at its lower bound. What they need in turn is left to pip."""
    settings = tomllib.loads((checkout / "pyproject.toml").read_text())
    project = settings["project"]
    wanted = settings["build-system"]["requires"] + project["dependencies"]
    wanted += project["optional-dependencies"]["cluster"]
    bounds = {text: re.match(r"([\w-]+)>=([\w.]+)", text) for text in wanted}
    assert [text for text, bound in bounds.items() if not bound] == []
    return sorted({f"{bound[1]}=={bound[2]}" for bound in bounds.values()})


def test_the_lowest_versions_work(run, tmp_path):
    clone = tmp_path / "clone"
    run("git", "clone", ROOT, clone)
    run(sys.executable, "-m", "venv", "env")
    python = functools.partial(run, tmp_path / "env/bin/python", cwd=clone)
    lowest = lowest_versions(clone)
    python("-m", "pip", "install", *lowest, "wheel", "pytest", "hypothesis")
    # An isolated build would take the newest Cython.
    python("-m", "pip", "install", "--no-build-isolation", "--editable", ".[cluster]", *lowest)
    python("-c", "import rp_engine; assert rp_engine.IS_COMPILED")
    python("-m", "pytest", "--exitfirst", *TESTS_OF_DEPENDENCIES)


def test_a_cython_below_the_bound_is_refused(run, tmp_path):
    run("git", "clone", ROOT, "clone")
    run(sys.executable, "-m", "pip", "install", "--target", "old", "Cython==3.0.0")
    with pytest.raises(AssertionError, match="needs Cython>=.* not 3.0.0"):
        run(sys.executable, "setup.py", "build", cwd=tmp_path / "clone", PYTHONPATH="../old")
