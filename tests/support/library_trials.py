"""Tries a community book's own theorems, each in the theory that ACL2 had at its place."""

import re
from typing import NamedTuple

from rp_bridge.acl2 import lisp
from rp_bridge.acl2.session import Session
from tests.support.paths import CASES

SECONDS_FOR_A_BOOK = 900
PACKAGES = {"centaur/bitops": "BITOPS"}


class Trials(NamedTuple):
    # Those that ACL2 proves without induction, and those of them that we prove.
    asked: list[str]
    proved: list[str]
    finished: bool
    seconds: float


def try_book(acl2: Session, book: str, only: list[str] | None = None) -> Trials:
    """`acl2` has `top` included. With `only`, ACL2 is not asked, and no other theorem is tried."""
    folder, name = book.rsplit("/", 1)
    package = "ACL2"
    if folder in PACKAGES:
        acl2.include_book(f"{folder}/portcullis", dir="system")
        package = PACKAGES[folder]
    acl2.require((CASES / "library-theorems.lsp").read_text())
    acl2.require("(set-inhibit-output-lst (remove 'comment *valid-output-names*))")
    names = " ".join(map(lisp.string, only or []))
    result = acl2.submit(
        f'(try-book-theorems "{folder}/" "{name}" "{package}" :only ({names}))',
        timeout=SECONDS_FOR_A_BOOK,
    )
    asked, proved = (re.findall(rf"@@ {who}\s+(\S+)", result.output) for who in ("acl2", "ours"))
    return Trials(only or asked, proved, result.ok, result.seconds)
