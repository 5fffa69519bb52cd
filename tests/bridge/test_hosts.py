"""An ACL2 that does not start, or whose version we have not tried."""

import os
import shlex
from importlib.metadata import version

import pytest

from rp_bridge.acl2 import host
from rp_bridge.acl2.process import find_acl2
from tests.support.processes import ends_soon
from tests.support.sample_books import TRUE, write_book


def script(folder, text):
    path = folder / "my-acl2"
    path.write_text(f"#!/bin/sh\n{text}\n")
    path.chmod(0o755)
    return str(path)


@pytest.mark.parametrize(
    ("text", "options", "cause"),
    [
        ("exec $ACL2", [], "would start itself for ever"),
        ("echo $$ >pid; echo queued; exec sleep 999", ["--timeout", "1"], "no prompt in 10 s"),
    ],
)
def test_an_acl2_that_never_reaches_a_prompt(rp_bridge, tmp_path, text, options, cause):
    book = write_book(tmp_path / "book.lisp", TRUE)
    acl2 = script(tmp_path, text.replace(">pid", f">{tmp_path}/pid"))
    run = rp_bridge("prove", book, *options, env={**os.environ, "ACL2": acl2}, timeout=60)
    assert run.returncode == 2 and cause in run.stderr
    if options:
        assert "queued" in run.stderr and ends_soon(int((tmp_path / "pid").read_text()))


@pytest.mark.heavy
def test_an_untested_version_gets_a_warning(tmp_path, monkeypatch, capsys):
    monkeypatch.setenv("RP_BRIDGE_CACHE", str(tmp_path))
    # A script may run $ACL2 once it has set it.
    monkeypatch.setenv(
        "ACL2", script(tmp_path, f"ACL2={shlex.quote(str(find_acl2()))}\nexec $ACL2")
    )
    found = host.find_host()
    assert capsys.readouterr().err == ""
    monkeypatch.setattr(host.versions, "TESTED", ("7.4",))
    host._warn_if_untested.cache_clear()
    assert host.find_host() == found
    assert f"warning: {found.version} is untested" in capsys.readouterr().err


def test_our_version(rp_bridge):
    run = rp_bridge("--version")
    assert (run.returncode, run.stdout) == (0, f"rp-bridge {version('rp-bridge')}\n")
