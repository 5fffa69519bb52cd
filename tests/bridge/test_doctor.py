import hashlib
import os
import random
import subprocess
import sys
from pathlib import Path

import pytest

from rp_bridge import doctor
from rp_bridge.acl2 import system_books
from rp_bridge.acl2.host import find_host
from rp_bridge.acl2.session import Session
from rp_bridge.books.pruning import mark_in_use
from rp_bridge.doctor import Health
from tests.support.sample_books import TRUE, write_book


@pytest.fixture
def library(tmp_path, monkeypatch):
    """A packaged library of two certified books, of which `base` then gets another date."""
    monkeypatch.setenv("RP_BRIDGE_CACHE", str(tmp_path / "cache"))
    base = write_book(tmp_path / "base.lisp", TRUE)
    write_book(tmp_path / "folder/user.lisp", '(include-book "../base")')
    os.utime(base, (1_500_000_000, 1_500_000_000))
    with Session(tmp_path, timeout=60) as session:
        session.require("(assign book-hash-alistp t)")
        for name in ("base", "folder/user"):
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


def test_only_the_books_that_ours_include_are_asked_for(tmp_path):
    assert list(doctor.needed_books(Path(find_host().system_books))) == []
    (checker, *libraries) = doctor.needed_books(tmp_path)
    assert checker[0] is Health.PROBLEM and "arithmetic-5/top.cert" in checker[1]
    assert checker[1].count(".cert") == 1
    assert [health for health, _ in libraries] == [Health.WARNING] * 2


def test_pruning_keeps_what_is_in_use_and_what_is_not_ours(rp_bridge, tmp_path, monkeypatch):
    monkeypatch.setenv("RP_BRIDGE_CACHE", str(tmp_path))
    certify = "from rp_bridge.books.cache import *; print(certified_books('portcullis'))"
    current = Path(subprocess.check_output([sys.executable, "-c", certify], text=True).strip())
    kept = list(current.parent.glob("certified/*"))
    unused = [current.with_name("books-" + "0" * 12), current.parent / "certified/old"]
    unused.append(tmp_path / f"ccl-{'1' * 10}/books-{'1' * 12}")
    busy, foreign = tmp_path / f"sbcl-{'2' * 10}/books-{'2' * 12}", tmp_path / "notes/books-1"
    for folder in (*unused, busy, foreign):
        folder.mkdir(parents=True)
        (folder / "python.path").touch()
    mark_in_use(busy)
    assert "removed 2 unused folders" in rp_bridge("doctor", "--prune").stdout
    assert not any(path.exists() for path in (*unused, unused[-1].parent))
    assert kept and all(path.exists() for path in (*kept, current, busy, foreign))
