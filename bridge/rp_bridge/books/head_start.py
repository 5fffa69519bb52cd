"""An ACL2 that loads one of our books, while the book that it is to certify is being made."""

import contextlib
from collections.abc import Mapping
from pathlib import Path
from typing import Self

from rp_bridge.acl2 import lisp
from rp_bridge.acl2.host import remembered_host
from rp_bridge.acl2.session import Session
from rp_bridge.books.cache import ready_books
from rp_bridge.errors import BridgeError


class HeadStart:
    """It only saves time. Whatever is amiss is left for an ordinary session to find and report."""

    def __init__(self, library: str) -> None:
        self.books: Path | None = None
        self._session: Session | None = None
        with contextlib.suppress(BridgeError, OSError):
            host = remembered_host()
            self.books = ready_books(host, library) if host else None
            if self.books:
                self._session = Session("/", opening=_opening(self.books, library))

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        if self._session:
            self._session.close()

    def take(
        self, folder: Path, environment: Mapping[str, str], timeout: float | None
    ) -> Session | None:
        """The session, once only, as if it had been started with these settings."""
        session = self._session
        if session is None or not session.alive:
            return None
        session.timeout = timeout
        settings = "\n".join(f'(setenv$ "{k}" {lisp.string(v)})' for k, v in environment.items())
        if (
            settings.isascii()  # Lisps differ in how they would encode other characters.
            and session.await_opening(timeout).ok
            and session.move_to(folder).ok
            and session.submit(settings).ok
        ):
            return session
        session.close()
        return None


def _opening(books: Path, library: str) -> str:
    return (
        f"(add-include-book-dir! :rp-bridge {lisp.string(f'{books}/')})\n"
        '(include-book "portcullis" :dir :rp-bridge)\n'
        f'(include-book "{library}" :dir :rp-bridge :uncertified-okp nil)'
    )
