"""The cache of certified books, on a small set of books that stands in for ours."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from rp_bridge.acl2 import host
from rp_bridge.acl2.process import find_acl2
from rp_bridge.acl2.session import Session
from rp_bridge.books import cache
from rp_bridge.books.certify import PRODUCTS
from rp_bridge.commands import installation
from rp_bridge.doctor import Health, cache_damage, examine
from rp_bridge.errors import BridgeError
from tests.support.sample_books import FALSE, TRUE, write_book


@pytest.fixture
def sources(tmp_path, monkeypatch):
    folder = tmp_path / "sources"
    write_book(folder / "base.lisp", TRUE + "(defttag :sample)")
    write_book(folder / "lib/user.lisp", '(include-book "../base")')
    write_book(folder / "examples/never.lisp", FALSE)
    for name in ("package.lsp", "portcullis.acl2", "portcullis.lisp"):
        shutil.copy(cache.source_directory() / name, folder)
    monkeypatch.setattr(cache, "source_directory", lambda: folder)
    monkeypatch.setenv("RP_BRIDGE_CACHE", str(tmp_path / "my cache"))
    return folder


def test_first_runs_share_the_work_and_later_ones_reuse_it(sources):
    script = (
        "import pathlib, sys; from rp_bridge.books import cache;"
        "cache.source_directory = lambda: pathlib.Path(sys.argv[1]);"
        "certify = cache.certify;"
        "cache.certify = lambda *a, **k: sys.stderr.write('has certified') and certify(*a, **k);"
        "print(cache.certified_books())"
    )
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True}
    runs = [subprocess.Popen([sys.executable, "-c", script, sources], **pipes) for _ in range(2)]
    (first, said), (second, also_said) = (run.communicate(timeout=300) for run in runs)
    assert [run.returncode for run in runs] == [0, 0], said + also_said
    assert "certifying 3 of our books" in said + also_said
    assert (said + also_said).count("has certified") == 3
    said = []
    old = cache.certified_books(say=said.append)
    assert first == second == f"{old}\n"
    assert (old / "python.path").read_text() == sys.executable
    (old / "base.cert").unlink()
    assert (cache.certified_books(say=said.append) / "base.cert").exists()
    assert said == []

    write_book(sources / "lib/user.lisp", '(include-book "../base") (defun g (x) (f x))')
    new = cache.certified_books(say=said.append)
    assert new != old
    assert said == ["certifying 1 of our books (once for this ACL2)"]
    assert (new / "lib/user.cert.out").exists() and not (new / "base.cert.out").exists()
    shutil.rmtree(old)
    with Session(new, timeout=60) as session:
        options = ":ttags :all :uncertified-okp nil :load-compiled-file t"
        session.require(f'(include-book "lib/user" {options})')
        known = session.evaluate("(strip-cars (global-val 'include-book-alist (w state)))")
        assert {os.path.dirname(path) for path in known} == {str(new), str(new / "lib")}

    write_book(sources / "base.lisp", FALSE)
    with pytest.raises(BridgeError, match="base.lisp: failed in UNTRUE"):
        cache.certified_books("lib/user", say=said.append)


def test_a_book_that_was_not_asked_for_says_how_to_certify_it(sources, capsys):
    def include(name):
        with Session(directory, timeout=60) as session:
            return session.submit(f'(include-book "{name}" :ttags :all)')

    installation.books(["base"])
    directory = Path(capsys.readouterr().out.strip())
    assert include("base").ok and not (directory / "lib/user.cert").exists()
    refusal = include("lib/user")
    assert not refusal.ok and "rp-bridge books lib/user" in refusal.output
    installation.books(["lib/user.lisp"])
    assert include("lib/user").ok
    with pytest.raises(BridgeError, match='no book "../base"'):
        installation.books(["../base"])


def test_a_failure_of_lib_sv_only_stops_those_who_ask_for_it(sources):
    write_book(sources / "lib/sv.lisp", FALSE)
    said = []
    assert (cache.certified_books(say=said.append) / "lib/user.cert").exists()
    assert "lib/sv cannot be used" in said[-1] and "failed in UNTRUE" in said[-1]
    with pytest.raises(BridgeError, match="sv.lisp: failed in UNTRUE"):
        cache.certified_books("lib/sv", say=said.append)


def test_changed_acl2_gets_its_own_cache(sources, tmp_path, monkeypatch):
    real, wrapper = find_acl2(), tmp_path / "my acl2"
    usual = host.find_host()
    wrapper.write_text(f'#!/bin/sh\nexec "{real}"\n')
    wrapper.chmod(0o755)
    monkeypatch.setenv("ACL2", str(wrapper))
    assert host.find_host() == usual
    change = "(defttag t) (progn! (set-raw-mode t) (push 1 *saved-build-date-lst*))"
    wrapper.write_text(f"""#!/bin/sh\n{{ echo '{change}'; cat; }} | "{real}"\n""")
    assert host.find_host().key != usual.key


def test_unwritable_cache_is_named(sources, monkeypatch):
    monkeypatch.setenv("RP_BRIDGE_CACHE", os.path.join(sources, "base.lisp", "below"))
    with pytest.raises(BridgeError, match="RP_BRIDGE_CACHE"):
        cache.certified_books()


def test_damage_is_seen_by_the_doctor_and_mended_by_the_next_run(sources):
    directory, found = cache.certified_books(), host.find_host()
    compiled = next(path for path in directory.glob("base.*") if path.suffix in PRODUCTS[:-2])

    def truncate(path):
        path.write_bytes(path.read_bytes()[: path.stat().st_size // 2])

    def require_mended():
        assert cache.damaged_files(found) == [] and cache.ready_books(found, "lib/user")
        with Session(directory, timeout=60) as session:
            options = ":ttags :all :uncertified-okp nil :load-compiled-file t"
            session.require(f'(include-book "lib/user" {options})')

    # Only lib/user is asked for, and it includes base.
    names = ["base.cert", "base.port", "base.lisp", "package.lsp", "python.path", compiled.name]
    cases = [(name, harm) for name in names for harm in (truncate, os.unlink)]
    for name, harm in [*cases, ("base.record", truncate), ("base.lisp", os.utime)]:
        harm(directory / name)
        assert cache.damaged_files(found) == [directory / name]
        assert not cache.ready_books(found, "lib/user")
        cache.certified_books("lib/user")
        assert cache.damaged_files(found) == []
    require_mended()

    copies = list(directory.parent.rglob("base.cert"))
    for copy in copies:
        truncate(copy)
    ((health, finding),) = [pair for pair in examine(fix=False) if "of the cache" in pair[1]]
    assert health is Health.PROBLEM
    assert len(copies) == 2 and all(str(copy) in finding for copy in copies)
    assert [health for health, _ in cache_damage(found, fix=True)] == [Health.MENDED]
    require_mended()
