"""The package as users install it, away from the checkout. Slow: run by `make test-install`."""

import os
import subprocess
import sys

import pytest

from tests.support.paths import ROOT
from tests.support.sample_books import THEOREM, using, write_book

DESIGN = """
module product(input [1:0] a, b, output [3:0] p);
  wire x = a[1] & b[0], y = a[0] & b[1], z = a[1] & b[1];
  assign p = {z & x & y, z ^ (x & y), x ^ y, a[0] & b[0]};
endmodule
"""


@pytest.fixture(scope="module")
def environment(tmp_path_factory):
    variables = {key: value for key, value in os.environ.items() if key != "PYTHONPATH"}
    return {"RP_BRIDGE_CACHE": str(tmp_path_factory.mktemp("cache")), **variables}


@pytest.mark.parametrize(("source", "compiler"), [("wheel", True), ("git", False)])
def test_installed_package_proves(source, compiler, environment, tmp_path):
    def run(*command, **variables):
        done = subprocess.run(
            command, cwd=tmp_path, env={**environment, **variables}, capture_output=True, text=True
        )
        assert done.returncode == 0, done.stdout + done.stderr
        return done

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
