"""ACL2 outlives a missing, crashed or interrupted engine."""

import os
import shutil
import signal
import sys
import threading

import pytest

from rp_bridge.acl2 import lisp
from rp_bridge.acl2.session import Outcome
from rp_bridge.books.cache import certified_books
from tests.support.forms import failure, leaves_unproved, proves, theorem
from tests.support.processes import descendants, ends_soon, wait_for

RULE = "(defund wrap (x) (list x)) (rpb::add-rp-rule wrap)"
GOAL = "(equal (car (wrap a)) a)"
META = """
import os, signal, sys, time
from pathlib import Path

def crash(term, prover):
    print("last ~x0 words", file=sys.stderr, flush=True)
    os._exit(3)

def vanish(term, prover):
    os.kill(os.getpid(), signal.SIGKILL)

def linger(term, prover):
    Path(__file__).with_name("started").touch()
    time.sleep(120)
"""


def engine_of(acl2):
    processes = descendants(acl2.pid)
    (engine,) = (pid for pid in processes if "rp_bridge.service" in processes[pid])
    return engine


def use_python(acl2, path):
    acl2.require(f'(setenv$ "RP_BRIDGE_PYTHON" {lisp.string(path)})')


def script(path, commands, interpreter="/bin/sh"):
    path.write_text(f"#!{interpreter}\n{commands}\n")
    path.chmod(0o755)
    return path


def wrapped_python(path, first=""):
    return script(path, f'{first}\nexec "{sys.executable}" "$@"')


@pytest.fixture
def acl2(acl2, tmp_path):
    (tmp_path / "faults.py").write_text(META)
    acl2.require(f"{RULE} (rpb::load-python-file {lisp.string(tmp_path / 'faults.py')})")
    yield acl2
    use_python(acl2, sys.executable)


def test_one_engine_serves_many_proofs(acl2):
    assert proves(acl2, GOAL)
    engine = engine_of(acl2)
    assert leaves_unproved(acl2, "(equal (wrap a) a)")
    assert proves(acl2, GOAL)
    assert engine_of(acl2) == engine


def test_a_missing_python_is_named(acl2, tmp_path):
    use_python(acl2, tmp_path / "no-python")
    assert "no-python" in failure(acl2, f"(rpb::rp-thm {GOAL})")
    use_python(acl2, sys.executable)
    assert proves(acl2, GOAL)


def test_the_path_of_python_is_not_expanded(acl2, tmp_path):
    use_python(acl2, wrapped_python(tmp_path / 'it\'s $(false) "a" *; python'))
    assert proves(acl2, GOAL)


def test_a_python_that_prints_at_start_is_reported(acl2, tmp_path):
    use_python(acl2, wrapped_python(tmp_path / "python", "echo Welcome to Python"))
    assert "no frame" in failure(acl2, f"(rpb::rp-thm {GOAL})")


def test_python_is_found_beside_the_books_and_then_by_the_command(acl2, tmp_path):
    books = certified_books("portcullis", "top")
    moved = tmp_path / "two words $(x)"
    (moved / "client").mkdir(parents=True)
    named = script(moved / "named", "echo by file >&2")
    (moved / "python.path").write_text(str(named))
    interpreter = script(tmp_path / "python3.11", "echo by command >&2")
    script(moved / "rp-bridge", "", interpreter)
    try:
        acl2.load_raw(shutil.copy(books / "client/transport.lsp", moved / "client"))
        use_python(acl2, "")
        acl2.require(f'(setenv$ "PATH" {lisp.string(f"{moved}:" + os.environ["PATH"])})')
        assert "by file" in failure(acl2, f"(rpb::rp-thm {GOAL})")
        (moved / "python.path").unlink()
        assert "by command" in failure(acl2, f"(rpb::rp-thm {GOAL})")
    finally:
        acl2.require(f'(setenv$ "PATH" {lisp.string(os.environ["PATH"])})')
        acl2.load_raw(books / "client/transport.lsp")


@pytest.mark.parametrize(("fault", "cause"), [("crash", "last ~x0 words"), ("vanish", "killed")])
def test_a_crash_fails_one_proof(acl2, fault, cause):
    acl2.require(f"(rpb::add-python-meta {fault} :triggers (len))")
    assert cause in failure(acl2, "(rpb::rp-thm (natp (len a)))")
    assert proves(acl2, GOAL)


def test_an_engine_killed_between_proofs_is_replaced(acl2):
    assert proves(acl2, GOAL)
    engine = engine_of(acl2)
    relay = descendants(engine)
    os.kill(engine, signal.SIGKILL)
    assert ends_soon(engine)
    # ACL2 learns of it once the last of the engine's errors have been copied.
    assert ends_soon(*(pid for pid in relay if relay[pid].endswith("/stderr")))
    assert proves(acl2, GOAL)
    assert ends_soon(*relay)


def test_an_error_while_acl2_answers_a_question_restarts_the_engine(acl2):
    assert proves(acl2, GOAL)
    engine = engine_of(acl2)
    acl2.require(
        "(defun abandon (term) (prog2$ (abort!) term))"
        "(rpb::add-meta-rule :meta-fnc abandon :trig-fnc len)"
    )
    assert acl2.submit(theorem("(natp (len a))")).outcome is Outcome.RAW_LISP_ERROR
    assert proves(acl2, GOAL)
    assert engine_of(acl2) != engine


def test_an_interrupt_ends_the_proof_and_the_engine(acl2, tmp_path):
    acl2.require("(rpb::add-python-meta linger :triggers (len))")
    assert proves(acl2, GOAL)
    engine = engine_of(acl2)

    def interrupt():
        wait_for((tmp_path / "started").exists)
        os.kill(acl2.pid, signal.SIGINT)

    thread = threading.Thread(target=interrupt)
    thread.start()
    result = acl2.submit("(rpb::rp-thm (natp (len a)))", timeout=30)
    thread.join()
    assert result.outcome in (Outcome.SOFT_ERROR, Outcome.RAW_LISP_ERROR), result.output
    assert "nterrupt" in result.output
    assert ends_soon(engine)
    assert proves(acl2, GOAL)


def long_equation(last):
    """Its frame goes in several pieces, and the sides can differ only in the last."""
    row = f"(list {'a ' * 200})"
    return f"(equal (list {row * 200} a) (list {row * 200} {last}))"


def test_a_long_goal_reaches_the_engine_whole(acl2):
    assert proves(acl2, long_equation("a"))
    assert leaves_unproved(acl2, long_equation("b"))


def test_an_engine_that_ends_during_a_long_goal_is_reported(acl2, tmp_path):
    use_python(acl2, script(tmp_path / "python", "head -c 200000 >/dev/null; echo enough >&2"))
    assert "enough" in failure(acl2, f"(rpb::rp-thm {long_equation('a')})")
    use_python(acl2, sys.executable)
    assert proves(acl2, long_equation("a"))
