"""Certificates that `rp-bridge prove` stores, replayed by an ACL2 that has no engine."""

import random
import re
import shutil
from array import array
from pathlib import Path

import pytest

from rp_bridge.acl2 import lisp
from rp_bridge.acl2.session import Session
from rp_bridge.books.cache import certified_books
from rp_bridge.service.certificate_store import file_contents, store
from tests.support.forms import failure, formula_of
from tests.support.paths import FIXTURES, ROOT
from tests.support.sample_books import prove_book

HEAD = '(in-package "ACL2") (include-book "replay" :dir :rp-bridge)'
BOOK = f"""{HEAD}
(defund wrap (x) (cons x 1))
(defund tag (x) (+ 1 x))
(defund tag-of (x) (tag x))
(rpb::add-rp-rule wrap)
(rpb::defthmrp second-part (equal (cdr (wrap a)) (tag-of 0)) :rule-classes nil)
"""
TWICE = """
(defmacro simplifies-to (expected)
  `(make-event (er-let* ((term (rpb::simplify '(wrap a))))
                 (value (list 'assert-event (equal term ',expected))))))
(simplifies-to (cons a 1))
(rpb::disable-rules '(wrap))
(simplifies-to (wrap a))
"""


@pytest.fixture(scope="module")
def plain(tmp_path_factory):
    """An ACL2 with no way to the engine."""
    books = certified_books("portcullis", "replay")
    environment = {"RP_BRIDGE_PYTHON": "/bin/false"}
    with Session(tmp_path_factory.mktemp("plain"), timeout=120, environment=environment) as acl2:
        acl2.require(f"(add-include-book-dir! :rp-bridge {lisp.string(f'{books}/')})")
        acl2.include_book("portcullis", dir="rp-bridge")
        yield acl2


@pytest.fixture(scope="module")
def proved(tmp_path_factory):
    book = tmp_path_factory.mktemp("proved") / "book.lisp"
    book.write_text(BOOK + TWICE)
    verdict = prove_book(book)
    assert verdict.ok, verdict.explanation()
    return book


@pytest.fixture
def book(proved, tmp_path):
    folder = tmp_path / "two words $(x)"
    shutil.copytree(proved.with_suffix(".rpb"), folder / "book.rpb")
    return Path(shutil.copy(proved, folder))


def certification(book):
    return f"(certify-book {lisp.string(book.with_suffix(''))} ? nil :ttags nil)"


def replays(plain, book):
    with plain.undoing():
        return plain.require(certification(book)).ok


def refusal(plain, book):
    with plain.undoing():
        output = failure(plain, certification(book))
    assert "rp-bridge prove" in output
    assert not book.with_suffix(".cert").exists()
    return output


@pytest.fixture
def load(plain, book):
    """Gives the output of a failing `ld` of the book: quicker than certifying it many times."""

    def run():
        with plain.undoing():
            return failure(plain, f"(ld {lisp.string(book)} :ld-error-action :error)")

    with plain.undoing():
        plain.include_book("replay", dir="rp-bridge")
        yield run


def stored_files(book):
    return {path.name: path.read_bytes() for path in book.with_suffix(".rpb").iterdir()}


def proof_file(book):
    """The theorem's certificate: the other goal has two variants."""
    files = list(book.with_suffix(".rpb").glob("*-1.rpc"))
    return next(f for f in files if not f.with_name(f.name.replace("-1.", "-2.")).exists())


def test_a_book_replays_elsewhere_with_one_goal_under_two_rule_sets(plain, book):
    assert len(stored_files(book)) == 3
    assert replays(plain, book)


def test_a_book_replays_under_ld(plain, book):
    with plain.undoing():
        plain.require(f"(ld {lisp.string(book)} :ld-error-action :error)")
        assert formula_of(plain, "second-part")


def test_an_unrelated_rule_does_not_make_a_certificate_stale(plain, book):
    book.write_text(BOOK.replace("(rpb::defthmrp", "(rpb::add-rp-rule tag) (rpb::defthmrp"))
    assert replays(plain, book)


def test_a_changed_rule_is_named(plain, book):
    book.write_text(BOOK.replace("(cons x 1)", "(cons x 2)"))
    assert "stale: it uses WRAP" in refusal(plain, book)


@pytest.mark.rejects_certificate
def test_the_checker_catches_a_change_that_fingerprints_miss(plain, book):
    book.write_text(BOOK.replace("(+ 1 x)", "(+ 2 x)"))
    assert "checker rejected" in refusal(plain, book)


def test_an_evaluated_function_may_change_if_it_keeps_its_values(plain, book):
    book.write_text(BOOK.replace("(x) (tag x))", "(x) (fix (tag x)))"))
    assert replays(plain, book)


@pytest.mark.rejects_certificate
def test_an_evaluated_function_with_new_values_is_named(plain, book):
    book.write_text(BOOK.replace("(x) (tag x))", "(x) (tag (tag x)))"))
    assert "stale: it evaluates TAG-OF, which has changed" in refusal(plain, book)


def test_a_changed_goal_has_no_certificate(plain, book):
    book.write_text(BOOK.replace("(tag-of 0)", "(tag-of 1)"))
    assert "missing" in refusal(plain, book)


def test_a_later_format_is_told_from_damage(plain, book):
    contents = proof_file(book).read_bytes()
    proof_file(book).write_bytes(contents[:4] + b"\x03" + contents[5:])
    assert "format 3" in refusal(plain, book)


def varints(contents):
    number = shift = 0
    for byte in contents:
        number |= (byte & 127) << shift
        shift += 7
        if byte < 128:
            yield number
            number = shift = 0


def parse(contents):
    """Reads a file as docs/stored-certificates.md describes it."""
    _, _, goal, log, _, count, *rest = varints(contents[4:])
    words, base = array("i"), 0
    for code in rest[count:]:
        number = -1 - (code >> 2) if code & 2 else code >> 2
        if code & 1:
            number = base = base + number
        words.append(number)
    return goal, log, rest[:count], words


def test_the_manuals_example_is_what_the_engine_writes(tmp_path):
    page = (ROOT / "docs/certificates.md").read_text().split("## An example")[1]
    documented = " ".join(re.findall(r"^\| \d+ \| `([-\d ]+)`", page, re.MULTILINE)).split()
    book = tmp_path / "book.lisp"
    book.write_text(f"{HEAD} (rpb::defthmrp x (equal (car (cons a b)) a) :rule-classes nil)")
    assert prove_book(book).ok
    [contents] = stored_files(book).values()
    words = parse(contents)[3]
    assert list(words[: words[1]]) == list(map(int, documented))


def test_damage_is_reported(load, book):
    rng = random.Random(1)
    path = proof_file(book)
    good = path.read_bytes()
    damaged = [b"", b"RPBC", good[:-1], good + b"\0", rng.randbytes(300), b"RPBC" + b"\xff" * 99]
    for _ in range(6):
        at = rng.randrange(len(good))
        damaged.append(good[:at] + bytes([good[at] ^ 1 << rng.randrange(8)]) + good[at + 1 :])
    for contents in damaged:
        path.write_bytes(contents)
        assert "damaged" in load()


@pytest.mark.rejects_certificate
def test_forged_words_with_a_good_checksum_prove_nothing_false(load, book):
    rng = random.Random(2)
    path = proof_file(book)
    goal, log, fingerprints, words = parse(path.read_bytes())
    book.write_text(BOOK.replace("(+ 1 x)", "(+ 2 x)"))
    for trial in range(40):
        forged = array("i", words)
        at = 1 + trial if trial < 11 else rng.randrange(1, len(words))
        forged[at] = rng.choice([-(2**31), 2**31 - 1, -1, -7, 0, 1, 70000, words[at] + 1])
        path.write_bytes(file_contents(goal, log, fingerprints, forged))
        assert "rp-bridge prove" in load()


def test_proving_again_renews_the_store_byte_for_byte(proved, book):
    proof_file(book).write_bytes(b"damaged")
    (book.with_suffix(".rpb") / "1-1.rpc").write_bytes(b"unused")
    assert prove_book(book).ok
    assert stored_files(book) == stored_files(proved)


def test_a_book_without_the_tag_cannot_choose_the_python(tmp_path):
    book = tmp_path / "book.lisp"
    choice = '(value-triple (setenv$ "RP_BRIDGE_PYTHON" "/bin/false"))'
    book.write_text(BOOK.replace(HEAD, HEAD + choice))
    assert prove_book(book).ok


def test_replay_has_no_trust_tag_and_offers_nothing_that_needs_one(plain):
    processors = "(table-alist 'trusted-cl-proc-table (w state))"
    built_in = plain.evaluate(processors)
    with plain.undoing():
        plain.require(
            '(include-book "replay" :dir :rp-bridge :ttags nil :skip-proofs-okp nil'
            " :defaxioms-okp nil :uncertified-okp nil)"
        )
        assert plain.evaluate(processors) == built_in
        assert "trust tag" in failure(plain, "(rpb::set-trusted t)")
        assert "trust tag" in failure(plain, '(rpb::load-python-file "x.py")')
        assert "ENGINE-TRANSPORT" in failure(plain, "(verify-termination rpb::engine-transport)")


def test_any_words_survive_packing():
    rng = random.Random(3)
    edges = [-(2**31), 2**31 - 1, -33, -32, 31, 32, 0]
    words = array("i", [1, *(rng.choice([*edges, rng.getrandbits(31)]) for _ in range(50_000))])
    assert parse(file_contents(2**55, 0, [1, 2**40], words)) == (2**55, 0, [1, 2**40], words)


def test_nothing_is_stored_without_a_directory(monkeypatch):
    monkeypatch.delenv("RP_BRIDGE_STORE", raising=False)
    with pytest.raises(OSError, match="RP_BRIDGE_STORE"):
        store(1, 2, [], array("i"))


REASONING = (FIXTURES / "format-2" / "reasoning.lisp").read_text()


def test_proofs_with_theories_and_lemmas_replay(plain, tmp_path):
    book = tmp_path / "book.lisp"
    book.write_text(REASONING)
    assert prove_book(book).ok
    book.with_suffix(".cert").unlink()
    assert replays(plain, book)
    book.with_suffix(".cert").unlink()
    book.write_text(REASONING.replace("(implies (integerp x)", "(implies (natp x)"))
    assert "stale: it uses KEEP-OF-INTEGER" in refusal(plain, book)
