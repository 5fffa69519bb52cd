"""The folder of --out, which other runs and the user's own files may share."""

import contextlib
from pathlib import Path

from rp_bridge.books.certify import withdraw_certificate
from rp_bridge.hardware.design.book import book_path, is_ours


def withdraw_certificates(folder: Path, module: str | None, is_known: bool) -> None:
    """After bad input, no certificate may pass for that of the module that was meant.

    If nothing tells which one was meant, that is any of those that `mult` has made.
    """
    books = sorted(folder.glob("*.lisp"))
    if module and (is_known or book_path(folder, module).exists()):
        books = [book_path(folder, module)]
    for book in books:
        with contextlib.suppress(OSError):
            if is_ours(book):
                withdraw_certificate(book)
