"""Books with the certificates that a release stored replay as they are, with no Python."""

import shutil

import pytest

from rp_bridge.acl2 import lisp
from rp_bridge.acl2.session import Session
from rp_bridge.books.cache import certified_books
from rp_bridge.books.scan import scan_book
from tests.support.paths import FIXTURES

BOOKS = sorted(FIXTURES.glob("*/*.lisp"))


def test_the_fixtures_cover_each_library():
    installed = {name for book in BOOKS for name in scan_book(book).installed}
    assert {"replay", "svex", "lib/multiplier", "lib/unit", "lib/sv"} <= installed
    assert {"lib/float", "lib/bit-blast"} <= installed


@pytest.mark.parametrize("stored", BOOKS, ids=lambda book: f"{book.parent.name}/{book.stem}")
def test_a_stored_book_replays(stored, tmp_path):
    folder = shutil.copytree(stored.parent, tmp_path / "stored")
    book = scan_book(folder / stored.name)
    books = certified_books("portcullis", *book.installed)
    with Session(folder, timeout=300, environment={"RP_BRIDGE_PYTHON": "/no/python"}) as plain:
        plain.require(f"(add-include-book-dir! :rp-bridge {lisp.string(f'{books}/')})")
        plain.require(f'(include-book "portcullis" :dir :rp-bridge) {book.world}')
        plain.require(f'(certify-book "{stored.stem}" ? nil :ttags nil)')
    assert book.certificate.exists()
