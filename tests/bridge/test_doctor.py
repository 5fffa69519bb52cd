import hashlib
import os
import random

import pytest

from rp_bridge import doctor
from rp_bridge.acl2 import system_books
from rp_bridge.acl2.session import Session
from rp_bridge.doctor import Health
from tests.support.sample_books import TRUE, write_book


@pytest.fixture
def library(tmp_path, monkeypatch):
    """A packaged library of two certified books, of which `base` then gets another date."""
    monkeypatch.setenv("RP_BRIDGE_CACHE", str(tmp_path / "cache"))
    base = write_book(tmp_path / "base.lisp", TRUE)
    write_book(tmp_path / "clause-processors/meta-extract-user.lisp", '(include-book "../base")')
    os.utime(base, (1_500_000_000, 1_500_000_000))
    with Session(tmp_path, timeout=60) as session:
        session.require("(assign book-hash-alistp t)")
        for name in ("base", "clause-processors/meta-extract-user"):
            with session.undoing():
                session.require(f'(certify-book "{name}" 0 nil)')
    checksums = {hashlib.md5(base.read_bytes()).hexdigest()}
    monkeypatch.setattr(system_books, "_packaged_checksums", lambda: checksums)
    assert system_books.misdated_books(tmp_path) == []
    os.utime(base, (1_400_000_000, 1_400_000_000))
    return tmp_path


def loads_as_certified(library):
    with Session(library, timeout=60) as session:
        return session.submit('(include-book "base" :uncertified-okp nil)').ok


def test_misdated_book_is_found_and_mended(library):
    assert not loads_as_certified(library)
    ((health, text),) = doctor.community_books(library, fix=False)
    assert (health, text.splitlines()[-1].strip()) == (Health.PROBLEM, "base.lisp")
    ((health, _),) = doctor.community_books(library, fix=True)
    assert health is Health.MENDED
    assert loads_as_certified(library)


def test_edited_book_is_not_passed_off_as_certified(library):
    base = library / "base.lisp"
    base.write_text(base.read_text().replace("(f x) x", "(f x) 1"))
    ((health, _),) = doctor.community_books(library, fix=True)
    assert health is Health.WARNING
    assert not loads_as_certified(library)

    certificate, chance = base.with_suffix(".cert"), random.Random(1)
    whole = certificate.read_bytes()
    for _ in range(300):
        damaged = bytearray(whole[: chance.choice([len(whole), chance.randrange(1, len(whole))])])
        damaged[chance.randrange(len(damaged))] = chance.randrange(256)
        certificate.write_bytes(damaged)
        assert {book.path for book in system_books.misdated_books(library)} <= {base}


def test_missing_acl2_is_a_broken_installation(rp_bridge):
    for command in ("doctor", "books"):
        run = rp_bridge(command, env={**os.environ, "ACL2": "/no/such/acl2"})
        assert run.returncode == 2
        assert "apt-get install" in run.stdout + run.stderr
