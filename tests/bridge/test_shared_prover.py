"""One `Prover` among threads, callbacks and processes, and after it is closed."""

import math
import os
from concurrent.futures import ThreadPoolExecutor

import pytest

from rp_bridge.api import BridgeError, Prover
from tests.support.processes import descendants, ends_soon, wait_for
from tests.support.sample_books import is_paused, pause, write_book


@pytest.fixture(scope="module")
def prover():
    with Prover(timeout=120) as prover:
        yield prover


def test_each_thread_gets_its_own_answers(prover):
    def ask(number):
        formula = "(equal a b)" if number % 2 else "(equal (car (cons a b)) a)"
        return prover.prove(formula).proved, prover.rewrite(f"(cdr (cons a {number}))")

    with ThreadPoolExecutor(4) as pool:
        answers = list(pool.map(ask, range(24)))
    assert answers == [(number % 2 == 0, str(number)) for number in range(24)]


def test_a_forked_process_can_neither_use_nor_close_it(prover):
    if not (child := os.fork()):
        try:
            prover.close()
            prover.rewrite("a")
        except BridgeError as error:
            os._exit(7 if "another process" in str(error) else 1)
        finally:
            os._exit(1)
    assert os.waitstatus_to_exitcode(os.waitpid(child, 0)[1]) == 7
    assert prover.rewrite("a") == "A"


def test_a_callback_cannot_come_between():
    with Prover(timeout=120, on_progress=lambda _: prover.prove("t")) as prover:
        with pytest.raises(BridgeError, match="inside one of its own calls"):
            prover.submit('(cw "~%rp-bridge: progress~%")')


def test_closing_ends_the_call_of_another_thread_and_all_later_ones(tmp_path):
    book, before = write_book(tmp_path / "slow.lisp", pause(tmp_path)), descendants(os.getpid())
    with ThreadPoolExecutor(1) as pool, Prover(timeout=120) as prover:
        call = pool.submit(prover.include_book, book)
        assert wait_for(lambda: is_paused(book))
        children = descendants(os.getpid()).keys() - before.keys()
        prover.close()
        with pytest.raises(BridgeError, match="closed during the call"):
            call.result(timeout=30)
    assert ends_soon(*children)
    for name in ("include_book", "submit", "rewrite", "prove", "formula", "rules", "rules_for"):
        with pytest.raises(BridgeError, match="is closed"):
            getattr(prover, name)("car")
    with pytest.raises(BridgeError, match="is closed"), prover:
        pass


def test_any_number_is_a_time_limit_or_is_refused():
    with Prover(timeout=10**400) as prover:
        assert prover.prove("(equal a a)")
    for seconds in (math.nan, -1, -math.inf, "60"):
        with pytest.raises(BridgeError, match="positive number of seconds"):
            Prover(timeout=seconds)


def test_the_commands_take_an_endless_time_limit(rp_bridge):
    assert rp_bridge("simplify", "(car (cons a b))", "--timeout", "inf").stdout == "A\n"
    assert rp_bridge("rules", "car", "--timeout", "nan").returncode == 2
