"""What import-linter cannot see: the order of the books' folders, and names that are used twice."""

import ast
from collections import Counter

from rp_bridge.books.scan import scan_book
from tests.support.paths import ROOT

BOOKS = ROOT / "acl2_books"
# A book may include those of its own folder and of earlier ones. "" is the top level.
BOOK_FOLDERS = ["support", "checker", "rules", "client", "hint", "", "lib"]


def rank(book):
    parts = book.relative_to(BOOKS).parts
    if parts == ("svex.lisp",):  # The front door of lib/svex.
        return len(BOOK_FOLDERS)
    return BOOK_FOLDERS.index(parts[0] if len(parts) > 1 else "")


def test_books_include_downwards():
    books = [book for book in BOOKS.rglob("*.lisp") if book.parent.name != "examples"]
    edges = [(book, included) for book in books for included in scan_book(book).includes]
    assert len(edges) > 100
    assert [edge for edge in edges if rank(edge[1]) > rank(edge[0])] == []


def test_a_class_name_means_one_thing():
    sources = [path for top in ("engine", "bridge") for path in (ROOT / top).rglob("*.py")]
    names = Counter(
        statement.name
        for path in sources
        for statement in ast.parse(path.read_text()).body
        if isinstance(statement, ast.ClassDef) and not statement.name.startswith("_")
    )
    # Both are public: one in rp_bridge.api, and one in rp_engine.meta.
    assert [name for name, count in names.items() if count > 1] == ["Prover"]
