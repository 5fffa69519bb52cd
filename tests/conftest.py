"""Fixtures on real ACL2. Without ACL2 they fail; they do not skip."""

import os
import subprocess
import sys
from pathlib import Path

import pytest

from rp_bridge.cache import certified_books
from rp_bridge.driver import connect, engine_environment
from rp_bridge.session import Session

ROOT = Path(__file__).resolve().parents[1]
REQUEST_SECONDS = 180

# The engine service and the command line must run this checkout's code, as the tests do.
os.environ["PYTHONPATH"] = os.pathsep.join(str(ROOT / part) for part in ("engine", "bridge"))


@pytest.fixture(scope="session")
def books():
    """The directory of our books, all certified."""
    return certified_books()


@pytest.fixture(scope="session")
def shared_session():
    """Gives the one session, for the whole run, that has the given books of ours included."""
    sessions = {}

    def get(*names):
        if names not in sessions or not sessions[names].alive:
            directory = certified_books("portcullis", *names)
            session = Session(ROOT, timeout=REQUEST_SECONDS, environment=engine_environment())
            connect(session, directory)
            for name in names:
                session.include_book(name, dir="rp-bridge")
            sessions[names] = session
        return sessions[names]

    yield get
    for session in sessions.values():
        session.close()


@pytest.fixture
def acl2(shared_session):
    """ACL2 with `top` included. The test's events are undone after it."""
    with shared_session("top").undoing() as session:
        yield session


@pytest.fixture(scope="session")
def rp_bridge():
    """Runs the command line, and returns the completed process."""

    def run(*arguments, **options):
        return subprocess.run(
            [sys.executable, "-m", "rp_bridge", *map(str, arguments)],
            stdin=subprocess.DEVNULL,
            capture_output=True,
            text=True,
            **{"timeout": 600, **options},
        )

    return run
