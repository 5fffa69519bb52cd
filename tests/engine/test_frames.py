"""The engine's decoder on damaged frames, and its limits."""

import subprocess
import sys
from array import array

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from rp_engine.errors import EngineError, FrameError, LimitError
from rp_engine.term.table import Terms
from rp_engine.term.vector import MAX_WORDS, Vector
from rp_engine.wire.reader import FrameReader
from tests.support.forms import obstacle, proves


def symbol(name):
    return [2 + 8 * 5, 4, *b"ACL2", len(name), *name.encode()]


# ((lambda (x) (f x '(1 . -5/3))) y)
TERM = [7 + 8, *symbol("X"), 6, *symbol("Y"), 5 + 8 * 2, *symbol("F"), 6, 1]
TERM += [4, 8, 2 + 8, 1, 1, 5, 0, 1, 3]


def read(words):
    terms = Terms()
    return terms, FrameReader(terms, memoryview(array("i", words))).read()


def test_a_lambda_becomes_sharing():
    terms, node = read(TERM)
    variable, constant = terms.arguments(node)
    assert terms.value(terms.head(node)).name == "F"
    assert terms.value(terms.argument(variable, 0)).name == "Y"
    assert str(terms.value(terms.cdr(constant))) == "-5/3"


@pytest.mark.parametrize("length", range(len(TERM)))
def test_a_short_frame_is_refused(length):
    with pytest.raises(FrameError):
        read(TERM[:length])


WORDS = st.integers(0, 64) | st.integers(-(2**31), 2**31 - 1)


@settings(max_examples=1500, derandomize=True, deadline=None)
@given(st.lists(st.tuples(st.integers(0, len(TERM) - 1), WORDS), max_size=4), st.lists(WORDS))
def test_a_damaged_frame_gives_a_term_or_a_clear_error(changes, extra):
    words = TERM + extra
    for position, word in changes:
        words[position] = word
    try:
        terms, node = read(words)
    except EngineError as error:
        assert str(error).endswith(".")
    else:
        assert node > 0 and terms.count(node) == len(terms.arguments(node))


def test_a_table_beyond_the_limit_is_refused_before_it_is_made():
    with pytest.raises(LimitError, match="more than"):
        Vector().reserve(MAX_WORDS + 1)


GROWS = """
(defund keep (x) x)
(rpb::def-rp-rule grows (equal (keep x) (keep (keep x))) :rule-classes nil
  :hints (("Goal" :in-theory (enable keep))))
"""


def test_the_depth_limit(acl2):
    acl2.require(GROWS)
    assert "nested more than 1,000,000 levels" in obstacle(acl2, "(rpb::rp-thm (keep a))")
    assert proves(acl2, "(equal a a)")


def test_the_memory_limit(rp_bridge, tmp_path, monkeypatch):
    book = tmp_path / "grows.lisp"
    book.write_text(
        f'(in-package "ACL2") (include-book "replay" :dir :rp-bridge) {GROWS}'
        "(rpb::defthmrp never (keep a))"
    )
    monkeypatch.setenv("RP_BRIDGE_MEMORY_MB", "10")
    result = rp_bridge("prove", book)
    assert result.returncode == 1
    assert "limit of 10 MB" in " ".join((result.stdout + result.stderr).split())


def test_the_service_ends_at_a_message_that_it_cannot_read():
    """If it went on, it would answer the goal's frame too, and each later reply would be stale."""
    frames = array("i", [1, 3 + 8 * 5, len(TERM), *TERM]).tobytes()
    command = [sys.executable, "-m", "rp_bridge.service"]
    done = subprocess.run(command, input=frames, capture_output=True, timeout=60)
    assert done.stdout == b"" and b"larger than the frame" in done.stderr
