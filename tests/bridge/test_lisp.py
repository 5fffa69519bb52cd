"""The reader of Lisp text, on good and on random input."""

import contextlib

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from sexpdata import Quoted
from sexpdata import Symbol as Name

from rp_bridge.acl2 import lisp, sexp
from rp_bridge.books.scan import scan_book
from rp_bridge.errors import BridgeError
from rp_engine.term.atoms import Character, Dotted, Symbol

seeded = settings(derandomize=True, deadline=None, database=None, max_examples=300)
PIECES = [*"()'`,\"|\\;.#: \n1/-aé", "#|", "|#", "#\\", "#+", "#c", "#!p", "#1=", ",@", "1/0"]
PIECES += ["(include-book ", "(ld ", "(add-include-book-dir ", "(in-package ", ":dir ", '"x"']


@pytest.mark.parametrize(
    ("text", "forms"),
    [
        ("a #| ( #| ) |# |# b ; (", [Symbol("ACL2", "A"), Symbol("ACL2", "B")]),
        ("(#\\) #\\; #\\Space)", [[Character(ord(")")), Character(ord(";")), Character(32)]]),
        ("p::|a:(|b 1_0 1.", [Symbol("P", "a:(B"), Symbol("ACL2", "1_0"), 1]),
        ("(1 . (2)) (1 2 . 3)", [[1, 2], Dotted([1, 2], 3)]),
        ("'() #!sv(1)", [[Symbol("ACL2", "QUOTE"), []], [1]]),
        ('#{"""a " ( """}', ['a " ( ']),
    ],
)
def test_reads(text, forms):
    assert lisp.read_all(text) == forms


def test_depth_needs_no_stack():
    text = "(" * 50_000 + ")" * 50_000
    assert lisp.one_form(f" {text} ") == text


@seeded
@given(st.text("".join(PIECES)))
def test_any_text_stays_one_string(text):
    assert lisp.read_all(lisp.string(text)) == [text]


@seeded
@given(pieces=st.lists(st.sampled_from(PIECES), max_size=14))
def test_random_books_are_scanned_or_refused_with_their_name(tmp_path_factory, pieces):
    path = tmp_path_factory.getbasetemp() / "random.lisp"
    for text in ("".join(pieces), "".join(pieces) + ")"):
        path.write_text(text)
        try:
            assert scan_book(path).includes == []
        except BridgeError as error:
            assert "random.lisp, line" in str(error)
        with contextlib.suppress(BridgeError):
            spans = [span[1:] for span in lisp.read_spans(text)]
            assert [span[1:] for span in lisp.read_spans(text, skim=True)] == spans


values = st.recursive(
    st.integers() | st.text("".join(PIECES)) | st.sampled_from("a p::b :c |d|".split()).map(Name),
    lambda inner: st.lists(inner, max_size=3) | inner.map(Quoted),
)


@seeded
@given(values)
def test_sexpdata_values_come_back_from_their_text(value):
    assert sexp.from_text(sexp.to_text(value)) == value


@seeded
@given(st.lists(st.sampled_from(PIECES), max_size=5))
def test_any_symbol_stays_one_atom(pieces):
    text = sexp.to_text([Name("".join(pieces)), "end"])
    [([_, end], _, _)] = lisp.read_spans(text, skim=True)
    assert end == "end"


def test_a_deep_value_needs_no_stack():
    text = "( " * 50_000 + "1" + " )" * 50_000
    assert sexp.to_text(sexp.from_text(text)) == text
