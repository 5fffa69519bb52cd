"""An ACL2 and its engine, which get ready while the book that they are to certify is being made."""

import contextlib
import tempfile
from collections.abc import Mapping
from pathlib import Path
from typing import Self

from rp_bridge.acl2 import lisp
from rp_bridge.acl2.host import remembered_host
from rp_bridge.acl2.session import Session, raw_loading
from rp_bridge.books.cache import ready_books
from rp_bridge.books.certify import COMPILER_SETTINGS
from rp_bridge.books.connection import LAUNCH, STORE, engine_environment, transport_of
from rp_bridge.errors import BridgeError


class HeadStart:
    """It only saves time. Whatever is amiss is left for an ordinary session to find and report."""

    def __init__(self, library: str, meta_function: str) -> None:
        self.books: Path | None = None
        self._session: Session | None = None
        self._resources = contextlib.ExitStack()
        with contextlib.suppress(BridgeError, OSError):
            host = remembered_host()
            self.books = ready_books(host, library) if host else None
            if self.books:
                self._session = self._start(self.books, library, meta_function)

    def _start(self, books: Path, library: str, meta_function: str) -> Session:
        scratch = self._resources.enter_context(tempfile.TemporaryDirectory(prefix="rp-bridge-"))
        # The engine starts before the folder for certificates has a name, so this will be a link.
        self._store = Path(scratch, "store")
        environment = engine_environment() | {STORE: str(self._store)}
        raw_files = [transport_of(books), COMPILER_SETTINGS]
        opening = [
            f"(add-include-book-dir! :rp-bridge {lisp.string(f'{books}/')})",
            '(include-book "portcullis" :dir :rp-bridge)',
            "(deflabel before-raw-lisp)",
            *map(raw_loading, raw_files),
            "(ubt! 'before-raw-lisp)",
            LAUNCH,
            f'(include-book "{library}" :dir :rp-bridge :uncertified-okp nil)',
        ]
        environment["RP_BRIDGE_PRELOAD"] = meta_function
        session = Session("/", environment=environment, opening="\n".join(opening))
        session.raw_files.update(raw_files)
        return self._resources.enter_context(session)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self._resources.close()

    def take(
        self, folder: Path, environment: Mapping[str, str], timeout: float | None
    ) -> Session | None:
        """The session, once only, as if it had been started with these settings."""
        session, self._session = self._session, None
        if session is None or not session.alive:
            return None
        session.timeout, store = timeout, environment.get(STORE)
        if store and environment == engine_environment() | {STORE: store}:
            with contextlib.suppress(OSError):
                self._store.symlink_to(store)
                if session.await_opening(timeout).ok and session.move_to(folder).ok:
                    return session
        session.close()
        return None
