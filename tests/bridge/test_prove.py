"""`rp-bridge prove` on many books, and on files as people save them."""

import codecs
import json
import os
import sys
from xml.etree import ElementTree

import pexpect
import pytest

from tests.support.sample_books import FALSE, TRUE, pause, statuses, write_book


def test_regression_goes_on_past_failures_and_reports_them(rp_bridge, tmp_path):
    write_book(tmp_path / "z-base.lisp", TRUE)
    write_book(tmp_path / "sub/user.lisp", '(include-book "../z-base") (defun g (x) (f x))')
    write_book(tmp_path / "wrong.lisp", FALSE)
    write_book(tmp_path / "victim.lisp", '(local (include-book "wrong"))')
    write_book(tmp_path / "ignored/x.lisp", FALSE)
    (tmp_path / "ignored/cert_pl_exclude").touch()

    run = rp_bridge("prove", ".", "-j", "2", "--json", "--junit", "out/j.xml", cwd=tmp_path)
    assert run.returncode == 1
    expected = {"z-base": "proved", "user": "proved", "wrong": "failed", "victim": "skipped"}
    assert statuses(run.stdout) == expected
    (failure,) = [book for book in json.loads(run.stdout)["books"] if book["status"] == "failed"]
    assert failure["theorem"] == "UNTRUE"
    assert "checkpoint" in failure["reason"]
    assert "FAILED" in open(failure["log"]).read()
    assert "wrong.lisp: failed in UNTRUE" in run.stderr
    assert "\x1b" not in run.stderr
    assert not (tmp_path / "wrong.cert").exists()
    suite = ElementTree.parse(tmp_path / "out/j.xml").find("testsuite")
    assert [suite.get(key) for key in ("tests", "failures", "skipped")] == ["4", "1", "1"]
    assert "UNTRUE" in suite.find("testcase/failure").text

    run = rp_bridge("prove", "sub/user", "--json", cwd=tmp_path)
    assert (run.returncode, set(statuses(run.stdout).values())) == (0, {"up to date"})

    # The same size and date, which is all that ACL2's certificate may know of a book.
    base = tmp_path / "z-base.lisp"
    before = base.stat()
    base.write_text(base.read_text().replace("(f x) x", "(f x) 1"))
    os.utime(base, ns=(before.st_atime_ns, before.st_mtime_ns))
    run = rp_bridge("prove", "sub", "--json", cwd=tmp_path)
    assert statuses(run.stdout) == {"z-base": "failed", "user": "skipped"}
    assert not list(tmp_path.rglob("*.cert"))


def test_certification_worlds(rp_bridge, tmp_path):
    (tmp_path / "package.lsp").write_text('(defpkg "MINE" *acl2-exports*)')
    (tmp_path / "cert.acl2").write_text('(ld "package.lsp")\n(certify-book "ignored" ? t)')
    (tmp_path / "a.lisp").write_text('(in-package "MINE") (defun f (x) x)')
    write_book(tmp_path / "lib/base.lisp", TRUE)
    write_book(tmp_path / "b.lisp", '(include-book "base" :dir :lib) (skip-proofs (defun g () 1))')
    (tmp_path / "b.acl2").write_text(
        '(add-include-book-dir :lib "lib/")\n; cert-flags: ? nil :skip-proofs-okp t\n'
    )
    run = rp_bridge("prove", "a.lisp", "b.lisp", "--json", "-j2", cwd=tmp_path)
    assert statuses(run.stdout) == {"a": "proved", "b": "proved", "base": "proved"}, run.stderr

    (tmp_path / "package.lsp").write_text('(defpkg "OTHER" *acl2-exports*)')
    run = rp_bridge("prove", "a.lisp", "b.lisp", "--json", cwd=tmp_path)
    assert statuses(run.stdout) == {"a": "error", "b": "up to date", "base": "up to date"}
    assert '"MINE"' in run.stderr


def test_awkward_paths_and_encodings(rp_bridge, tmp_path):
    folder = tmp_path / """two words $(touch x) `y` it's "é" ~;"""
    folder.mkdir()
    text = f'; caf\xe9 (\r\n(in-package "ACL2")\r\n#| ) |#\r\n{TRUE}\r\n'
    (folder / "latin $1.lisp").write_bytes(text.encode("latin-1"))
    (folder / "latin $1.c").write_text("the user's own")
    write_book(folder / "utf.lisp", '; ∀x\n(include-book "latin $1" :load-compiled-file t)')
    run = rp_bridge("prove", folder, "--json")
    assert statuses(run.stdout) == {"latin $1": "proved", "utf": "proved"}, run.stderr
    assert (folder / "latin $1.c").read_text() == "the user's own"
    assert not (folder / "x").exists()


def test_bad_books_get_their_causes(rp_bridge, tmp_path):
    good = f'(in-package "ACL2")\n{TRUE}'
    (tmp_path / "bom.lisp").write_bytes(codecs.BOM_UTF8 + good.encode())
    (tmp_path / "wide.lisp").write_text(good, encoding="utf-16")
    causes = {"bom": "byte-order mark", "wide": "UTF-16"}
    for name, events, cause in [
        ("open", "\n(defun f (x) x", "line 3: unbalanced"),
        ("close", "(defun f (x) x))", "line 2: unbalanced"),
        ("text", '(defconst *s* "abc)', "line 2: a string"),
        ("mac", f"; A comment.\r{FALSE}", "carriage return"),
        ("missing", '(include-book "nowhere")', "nowhere.lisp does not exist"),
        ("system", '(include-book "no/where" :dir :system)', "where.lisp"),
        ("ours", '(include-book "nowhere" :dir :rp-bridge)', "no such book"),
        ("package", "(defun nopkg::f (x) x)", "NOPKG"),
        ("hen", '(include-book "egg")', "include cycle"),
        ("egg", '(include-book "hen")', "include cycle"),
        ("self", '(include-book "self")', "include cycle"),
        ("wild*", TRUE, "special meaning"),
    ]:
        write_book(tmp_path / f"{name}.lisp", events)
        causes[name] = cause
    run = rp_bridge("prove", tmp_path, "--json", "-j2")
    assert run.returncode == 2
    assert statuses(run.stdout) == dict.fromkeys(causes, "error")
    for name, book in zip(statuses(run.stdout), json.loads(run.stdout)["books"], strict=True):
        assert causes[name] in book["reason"]


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["nowhere.lisp"], "nowhere.lisp does not exist"),
        (["empty"], "no .lisp file"),
        (["notes.txt"], "not a book"),
        (["a.lisp", "--python", "nowhere.py"], "nowhere.py does not exist"),
        (["a.lisp", "--jobs", "0"], "--jobs"),
    ],
)
def test_bad_arguments(rp_bridge, tmp_path, arguments, cause):
    (tmp_path / "empty").mkdir()
    (tmp_path / "notes.txt").touch()
    write_book(tmp_path / "a.lisp", TRUE)
    run = rp_bridge("prove", *arguments, cwd=tmp_path)
    assert run.returncode == 2
    assert cause in run.stderr
    assert "Traceback" not in run.stderr


@pytest.mark.heavy
def test_time_limit_with_a_bar_on_a_terminal(tmp_path):
    book = write_book(tmp_path / "slow.lisp", pause(tmp_path))
    arguments = ["-m", "rp_bridge", "prove", str(book), "--timeout", "1.5"]
    terminal = pexpect.spawn(sys.executable, arguments, env={**os.environ, "TERM": "xterm"})
    screen = terminal.read().decode()
    assert terminal.wait() == 1
    assert "0/1" in screen
    assert "slow.lisp: timed out" in screen
    assert not book.with_suffix(".cert").exists()
