"""What `make setup` does on a machine that lacks ACL2. The package manager is a stand-in."""

import subprocess
import sys

from tests.support.paths import ROOT

SCRIPT = ROOT / "scripts/system-packages.sh"


def run_with(programs, folder, **variables):
    for name, text in {"id": "echo 0", "cc": "", "ps": "", **programs}.items():
        (folder / name).write_text(f"#!/bin/sh\n{text}\n")
        (folder / name).chmod(0o755)
    (folder / "env").symlink_to("/usr/bin/env")
    variables |= {"PATH": str(folder), "PYTHON": sys.executable}
    return subprocess.run(["/bin/sh", SCRIPT], env=variables, capture_output=True, text=True)


def test_on_debian_it_says_so_and_installs(tmp_path):
    run = run_with({"apt-get": 'echo "apt-get $*"'}, tmp_path)
    notice, _, install = run.stderr.splitlines()
    assert run.returncode == 0
    assert "installing the Debian packages acl2 acl2-books" in notice
    assert install.startswith("apt-get install") and "acl2-books" in install


def test_elsewhere_it_says_what_to_install(tmp_path):
    run = run_with({}, tmp_path)
    assert run.returncode == 2
    assert "ACL2 8.5 to 8.7" in run.stderr


def test_the_users_acl2_is_used(tmp_path):
    run = run_with({"apt-get": 'echo "apt-get $*"', "mine": ""}, tmp_path, ACL2="mine")
    assert run.returncode == 0
    assert "acl2" not in run.stderr
