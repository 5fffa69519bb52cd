"""An ACL2 with some of our books, and this checkout's engine."""

from rp_bridge.acl2.session import Session
from rp_bridge.books.cache import certified_books
from rp_bridge.books.connection import connect, engine_environment
from tests.support.paths import ROOT

REQUEST_SECONDS = 180


def session_with(*names: str) -> Session:
    directory = certified_books("portcullis", *names)
    session = Session(ROOT, timeout=REQUEST_SECONDS, environment=engine_environment())
    try:
        connect(session, directory)
        for name in names:
            session.include_book(name, dir="rp-bridge")
    except BaseException:
        session.close()
        raise
    return session
