import os
import signal
import subprocess
import sys
from fractions import Fraction

import pytest

from rp_bridge.acl2.session import Acl2Error, Outcome, Session
from rp_bridge.errors import BridgeError
from rp_engine.term.atoms import Character, Complex, Dotted, Symbol
from tests.support.forms import formula_of
from tests.support.processes import ends_soon

SPIN = "(defun spin (n) (declare (xargs :mode :program)) (loop$ for i from 0 to n sum i))"


@pytest.fixture(scope="module")
def bare():
    with Session(timeout=60) as session:
        yield session


@pytest.mark.parametrize(
    ("forms", "outcome"),
    [
        ("(thm (equal (car (cons x y)) x))", Outcome.SUCCESS),
        ("(thm (equal (car (cons x y)) y))", Outcome.SOFT_ERROR),
        ("(thm (equal x y)) (thm (equal x x))", Outcome.SOFT_ERROR),
        ('(ld "no-such-file.lsp")', Outcome.SOFT_ERROR),
        ("(ld '((thm (equal x y))))", Outcome.SOFT_ERROR),
        (":q (thm nil)", Outcome.SOFT_ERROR),
        ('(er hard \'top "no")', Outcome.HARD_ERROR),
        ("(thm (equal x x)", Outcome.RAW_LISP_ERROR),
        ("no-such-package::x", Outcome.RAW_LISP_ERROR),
        ("(abort!)", Outcome.RAW_LISP_ERROR),
        ("(set-debugger-enable t) (break$)", Outcome.RAW_LISP_ERROR),
        ("(set-debugger-enable t) no-such-package::x", Outcome.RAW_LISP_ERROR),
        ('(cw "~%ACL2 !>") (sleep 1)', Outcome.SUCCESS),
    ],
)
def test_outcome_is_told_and_the_session_goes_on(bare, forms, outcome):
    result = bare.submit(forms)
    assert result.outcome is outcome, result.output
    bare.require("(set-debugger-enable nil)")
    assert bare.evaluate("(+ 1 2)") == 3


def test_time_out_interrupts(bare):
    with bare.undoing():
        bare.require(SPIN)
        assert bare.submit("(spin (expt 10 15))", timeout=0.3).outcome is Outcome.TIMEOUT
        assert bare.evaluate("(spin 4)") == 10


def test_values(bare):
    assert bare.evaluate("""'(1/2 #c(1 -2) |a b| :k "é\\\\n\\"" #\\( (inf . t) nil)""") == [
        Fraction(1, 2),
        Complex(1, -2),
        Symbol("ACL2", "a b"),
        Symbol("KEYWORD", "K"),
        'é\\n"',
        Character(ord("(")),
        Dotted([Symbol("ACL2", "INF")], True),
        [],
    ]
    assert bare.evaluate("(expt 10 5000)") == 10**5000
    assert bare.evaluate("(mv 1 2) ; a comment") == [1, 2]
    assert bare.evaluate("(value 7)") == 7
    assert bare.evaluate(f"(len '({'x ' * 20000}))") == 20000
    with pytest.raises(Acl2Error, match="guard"):
        bare.evaluate("(car 3)")
    with pytest.raises(Acl2Error, match="nope"):
        bare.evaluate('(er soft \'top "nope")')
    with pytest.raises(BridgeError, match="one Lisp form"):
        bare.evaluate("1 2")


def test_undoing(bare):
    with bare.undoing():
        bare.require('(defund f (x) x) (defthm f-is-x (equal (f x) x) :hints (("Goal" :use f)))')
        assert formula_of(bare, "f-is-x") == [
            Symbol("ACL2", "EQUAL"),
            [Symbol("ACL2", "F"), Symbol("ACL2", "X")],
            Symbol("ACL2", "X"),
        ]
        bare.include_book("std/lists/rev", dir="system")
        assert bare.evaluate("(rev '(1 2))") == [2, 1]
    assert formula_of(bare, "f-is-x") is None


def test_load_raw(bare, tmp_path):
    path = tmp_path / "raw.lsp"
    path.write_text("(acl2::f-put-global 'acl2::from-raw 5 acl2::*the-live-state*)")
    bare.load_raw(path)
    assert bare.evaluate("(@ from-raw)") == 5
    path.write_text('(error "broken on purpose")')
    with pytest.raises(Acl2Error, match="broken on purpose"):
        bare.load_raw(path)
    assert bare.evaluate("(@ from-raw)") == 5


def test_dead_process():
    with Session() as session:
        assert session.submit("(good-bye 0)").outcome is Outcome.DEAD
        assert session.submit("1").outcome is Outcome.DEAD
    with Session() as session:
        os.kill(session.pid, signal.SIGKILL)
        assert "signal 9" in session.submit("1").output


@pytest.mark.parametrize("executable", ["/no/such/acl2", "true"])
def test_not_acl2(monkeypatch, executable):
    monkeypatch.setenv("ACL2", executable)
    with pytest.raises(BridgeError, match=executable):
        Session()


def test_busy_acl2_ends_with_a_killed_parent():
    script = f"""
import signal
from rp_bridge.acl2.session import Session
signal.signal(signal.SIGHUP, signal.SIG_IGN)
session = Session(on_line=lambda line: "spinning" in line and print(session.pid, flush=True))
session.submit('{SPIN} (cw "spinning~%") (spin (expt 10 15))')
"""
    with subprocess.Popen([sys.executable, "-c", script], stdout=subprocess.PIPE) as parent:
        pid = int(parent.stdout.readline())
        parent.kill()
    assert ends_soon(pid)
