"""What books that were written for cert.pl expect of `rp-bridge prove`."""

import os

import pytest

from rp_bridge.acl2.host import find_host
from tests.support.sample_books import THEOREM, TRUE, statuses, using, write_book


@pytest.fixture
def prove(rp_bridge, tmp_path):
    def run(*books, **variables):
        done = rp_bridge("prove", *books, "--json", cwd=tmp_path, env={**os.environ, **variables})
        print(done.stderr)
        return statuses(done.stdout)

    return run


def test_the_packages_of_included_books_can_be_used(prove, tmp_path):
    (tmp_path / "base.acl2").write_text('(defpkg "MINE" nil) (defconst *width* 8)')
    write_book(tmp_path / "base.lisp", "(defun mine::f (x) x)")
    write_book(tmp_path / "middle.lisp", '(include-book "base") (defun g () #.*width*)')
    write_book(
        tmp_path / "user.lisp",
        '(include-book "std/strings/cat" :dir :system) (include-book "middle")'
        '(defthm joined (equal (str::cat "a" (mine::f "b")) "ab") :rule-classes nil)',
    )
    write_book(tmp_path / "typo.lisp", '(include-book "base") (defun g (x) (nowhere::f x))')
    expected = {"base": "proved", "middle": "proved", "user": "proved", "typo": "error"}
    assert prove(".", "-j2") == expected


def test_a_key_that_an_included_book_defines_is_followed(prove, tmp_path):
    base = write_book(tmp_path / "lib/base.lisp", TRUE)
    write_book(tmp_path / "setup/keys.lisp", '(add-include-book-dir! :lib "../lib/")')
    write_book(tmp_path / "common.lisp", '(include-book "setup/keys")')
    write_book(tmp_path / "user.lisp", '(include-book "common") (include-book "base" :dir :lib)')
    assert set(prove("user").values()) == {"proved"}
    write_book(base, TRUE + "(defun g () 1)")
    expected = {"keys": "up to date", "common": "up to date", "base": "proved", "user": "proved"}
    assert prove("user") == expected


def test_books_under_acl2_projects(prove, tmp_path):
    (tmp_path / "projects").write_text(':mine "lib/"')
    write_book(tmp_path / "lib/base.lisp", using("replay") + THEOREM)
    write_book(tmp_path / "user.lisp", '(include-book "base" :dir :mine)')
    found = prove("user", ACL2_PROJECTS=str(tmp_path / "projects"))
    if find_host().version.endswith(" 8.5"):  # It has no projects.
        assert found == {"user": "error"}
    else:
        assert found == {"base": "proved", "user": "proved"}
        assert list(tmp_path.glob("lib/base.rpb/*.rpc"))


def test_depends_on_in_any_comment(prove, tmp_path):
    (tmp_path / "book.acl2").write_text('(add-include-book-dir :data "data/")')
    write_book(tmp_path / "book.lisp", '#||\n(depends-on "a")\n||#\n; (depends-on "b" :dir :data)')
    (tmp_path / "data").mkdir()
    assert prove("book") == {"book": "proved"}
    for name in ("a", "data/b"):
        assert prove("book") == {"book": "up to date"}
        (tmp_path / name).write_text("new")
        assert prove("book") == {"book": "proved"}


def test_an_include_that_cannot_be_followed_leaves_nothing_up_to_date(prove, tmp_path):
    base = write_book(tmp_path / "base.lisp", TRUE)
    write_book(
        tmp_path / "by-macro.lisp",
        '(defmacro bring (name) `(local (include-book ,name))) (bring "base")',
    )
    write_book(
        tmp_path / "by-key.lisp",
        '(make-event `(add-include-book-dir :here ,(cbd))) (include-book "base" :dir :here)',
    )
    prove("base")
    assert prove("by-macro", "by-key") == {"by-macro": "proved", "by-key": "proved"}
    assert prove("by-macro", "by-key") == {"by-macro": "up to date", "by-key": "proved"}
    write_book(base, "(defthm untrue nil :rule-classes nil)")
    assert not {"proved", "up to date"} & set(prove("by-macro", "by-key").values())
