"""`rp-bridge prove` stores certificates that plain ACL2 replays."""

import shutil

from rp_bridge.acl2 import lisp
from rp_bridge.acl2.session import Session
from rp_bridge.books.cache import certified_books
from rp_bridge.books.certify import Status
from tests.support.forms import formula_of, words
from tests.support.sample_books import THEOREM, prove_book, statuses, using, write_book

SECOND = "(rpb::defthmrp once (equal (double b) (* 2 b)))"


def certify_in_plain_acl2(book, ttags, **environment):
    directory = lisp.string(f"{certified_books('top')}/")
    with Session(book.parent, timeout=120, environment=environment) as session:
        return session.submit(
            f"(add-include-book-dir! :rp-bridge {directory})"
            '(include-book "portcullis" :dir :rp-bridge)'
            f'(certify-book "{book.stem}" ? nil :ttags {ttags})'
        )


def test_store_is_renewed_and_replays_without_python(rp_bridge, tmp_path):
    book = write_book(tmp_path / "it's a $folder/x.lisp", using("replay") + THEOREM + SECOND)
    store = book.with_suffix(".rpb")

    def status():
        return statuses(rp_bridge("prove", book, "--json").stdout)["x"]

    assert [status(), status()] == ["proved", "up to date"]
    first, _ = sorted(store.iterdir())
    whole = first.read_bytes()
    first.write_bytes(whole[:-1])
    assert status() == "proved"
    assert first.read_bytes() == whole

    write_book(book, using("replay") + THEOREM)
    assert status() == "proved"
    assert len(list(store.iterdir())) == 1
    replayed = certify_in_plain_acl2(book, "nil", RP_BRIDGE_PYTHON="/no/python")
    assert replayed.ok, replayed.output

    shutil.rmtree(store)
    assert "for this goal is missing" in words(certify_in_plain_acl2(book, "nil"))
    assert status() == "proved"


def test_certificate_records_no_trust_tag(tmp_path):
    book = write_book(tmp_path / "x.lisp", using("replay") + THEOREM)
    assert prove_book(book).ok
    with Session(tmp_path, timeout=120) as session:
        session.require('(include-book "x" :ttags nil :uncertified-okp nil)')
        assert formula_of(session, "doubles")


def test_top_certifies_both_ways_but_not_a_false_theorem(tmp_path):
    book = write_book(tmp_path / "x.lisp", using("top") + THEOREM)
    assert prove_book(book).ok
    shutil.rmtree(book.with_suffix(".rpb"))
    plain = certify_in_plain_acl2(book, ":all")
    assert plain.ok, plain.output

    write_book(book, using("top") + THEOREM + "(rpb::defthmrp wrong (equal (double a) (* 3 a)))")
    verdict = prove_book(book)
    assert (verdict.status, verdict.theorem) == (Status.FAILED, "WRONG")
    assert "(* 3 A)" in verdict.reason
    assert not book.with_suffix(".cert").exists()
    assert not book.with_suffix(".rpb").exists()
