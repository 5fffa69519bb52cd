"""Fixtures on real ACL2. Without ACL2 they fail; they do not skip."""

import importlib
import os
import signal
import subprocess
import sys

import pytest

from rp_bridge.acl2.session import Session
from rp_bridge.books.cache import certified_books
from tests.support import alarms
from tests.support.paths import ROOT
from tests.support.sessions import session_with

# The engine service and the command line must run this checkout's code, as the tests do.
os.environ["PYTHONPATH"] = os.pathsep.join(str(ROOT / part) for part in ("engine", "bridge"))

# Most tests load the engine in another process. If it is stale, say so once, and here.
importlib.import_module("rp_engine.term.table")

# A background shell passes Ctrl-C on as ignored, and some tests send it to a child.
signal.signal(signal.SIGINT, signal.default_int_handler)


# A test needs ACL2 if it has one of these fixtures, or its module imports one of these names.
ACL2_FIXTURES = {"books", "rp_bridge", "shared_session"}
ACL2_STARTERS = {"Prover", "Session", "certified_books", "find_host", "lost_goals"}
ACL2_STARTERS |= {"session_with", "start_rp_bridge"}


def pytest_addoption(parser):
    parser.addoption("--quick", action="store_true", help="only quick tests that need no ACL2")


def pytest_collection_modifyitems(config, items):
    if config.getoption("--quick"):
        os.environ["ACL2"] = "/no/acl2"  # So a test that is misjudged fails.
        items[:] = [item for item in items if is_quick(item)]


def is_quick(item):
    return not (
        item.get_closest_marker("heavy")
        or ACL2_FIXTURES.intersection(item.fixturenames)
        or ACL2_STARTERS.intersection(vars(item.module))
    )


@pytest.fixture(scope="session", autouse=True)
def listen_to_every_session():
    converse = Session._converse

    def overheard(*arguments):
        response = converse(*arguments)
        alarms.listen(response.output)
        return response

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(Session, "_converse", overheard)
        yield


@pytest.hookimpl(wrapper=True)
def pytest_runtest_call(item):
    """A rejected certificate or a crash fails the test, however its own assertions fared."""
    try:
        result = yield
        expected = {alarms.REJECTION} if item.get_closest_marker("rejects_certificate") else set()
        assert alarms.heard == expected
        return result
    finally:
        alarms.heard.clear()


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
            sessions[names] = session_with(*names)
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
        done = subprocess.run(
            [sys.executable, "-m", "rp_bridge", *map(str, arguments)],
            stdin=subprocess.DEVNULL,
            capture_output=True,
            text=True,
            **{"timeout": 600, **options},
        )
        alarms.listen(done.stdout + done.stderr)
        return done

    return run
