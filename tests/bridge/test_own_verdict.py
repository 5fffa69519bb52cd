"""A verdict of `rp-bridge prove` is about the text that the run read."""

import os

import pytest

from rp_bridge.books.cache import certified_books
from rp_bridge.books.certify import Status
from rp_bridge.books.driver import Job, turn_at
from rp_bridge.books.regression import Regression
from rp_bridge.books.scan import scan_book
from tests.support.processes import start_rp_bridge, wait_for
from tests.support.sample_books import TRUE, is_paused, pause, prove_book, statuses, write_book

CLAIM = "(progn (encapsulate () (defthm claim (equal (car (cons a b)) {}) :rule-classes nil)))"


def replace_book(book, events):
    """As an editor or a generator does, which gives the name to a new file."""
    write_book(book.with_name("draft"), events).replace(book)


def test_a_true_and_a_false_book_race_for_one_name(tmp_path):
    certified_books("portcullis")
    book, runs = tmp_path / "x.lisp", []
    with turn_at(book, None):
        for side in "ba":
            replace_book(book, CLAIM.format(side))
            runs.append(start_rp_bridge("prove", book, "--json"))
            assert any("waiting for another run" in line for line in runs[-1].stderr)
    (false, _), (true, _) = (run.communicate(timeout=120) for run in runs)
    assert [statuses(false), statuses(true)] == [{"x": "error"}, {"x": "proved"}]
    assert "changed during the run" in false
    assert book.with_suffix(".cert").exists()


def test_another_runs_certificate_is_not_up_to_date_for_the_text_that_was_read(tmp_path):
    book = write_book(tmp_path / "x.lisp", CLAIM.format("b"))
    regression = Regression([book])
    replace_book(book, CLAIM.format("a"))
    assert prove_book(book).ok
    (verdict,) = regression.run()
    assert verdict.status is Status.ERROR and "changed during the run" in verdict.reason


@pytest.mark.parametrize("name", ["x.lisp", "x.acl2", "base.lisp"])
def test_a_text_that_changes_in_mid_proof_gives_no_verdict(tmp_path, name):
    write_book(tmp_path / "base.lisp", TRUE)
    book = write_book(tmp_path / "x.lisp", '(include-book "base")' + pause(tmp_path))
    book.with_suffix(".acl2").write_text("; identity")
    with start_rp_bridge("prove", book, "--json") as run:
        try:
            assert wait_for(lambda: is_paused(book), 120)
            # The same size and date, which is all that ACL2 may know of a file.
            changed, before = tmp_path / name, (tmp_path / name).stat()
            changed.write_text(changed.read_text().replace("ident", "IDENT").replace("A t", "a t"))
            os.utime(changed, ns=(before.st_atime_ns, before.st_mtime_ns))
        finally:
            (tmp_path / "hold").unlink()
        report, _ = run.communicate(timeout=120)
    assert run.returncode == 2 and f"{name} changed during the run" in report
    assert not book.with_suffix(".cert").exists()


def test_acl2_sees_that_it_certified_another_theorem(tmp_path):
    book = write_book(tmp_path / "x.lisp", CLAIM.format("b"))
    job = Job(scan_book(book), certified_books("portcullis"), 120)
    # This is called just before ACL2 starts.
    job.head_start = lambda *_: replace_book(book, CLAIM.format("a"))
    verdict = job.run()
    assert verdict.status is Status.ERROR and "has another, CLAIM" in verdict.reason
    assert not book.with_suffix(".cert").exists()


def test_a_redundant_theorem_is_confirmed_and_a_skipped_one_is_not(tmp_path):
    events = """
        (defthm twice (equal (car (list a)) a))
        (defthm twice (equal (car (cons a nil)) a))
        (local (defthm hidden (equal (cdr (list a)) nil)))
        (defconst *c* '(1 "two" . #\\3))
    """
    assert prove_book(write_book(tmp_path / "x.lisp", events)).ok
    verdict = prove_book(write_book(tmp_path / "x.lisp", f"(program) {CLAIM.format('b')}"))
    assert verdict.status is Status.ERROR and "CLAIM" in verdict.reason
