"""The acceptance cases: each file's events succeed, and large inputs are proved."""

import re
from pathlib import Path

import pytest

from rp_bridge import lisp
from tests.forms import failure, proves

CASES = Path(__file__).parent / "cases"
PAPER = Path(__file__).resolve().parents[2] / "shared" / "paper.tex"


def load(acl2, name):
    acl2.require((CASES / name).read_text())


@pytest.mark.parametrize("name", ["contexts", "objects", "side-conditions", "more-rules"])
def test_every_event_succeeds(acl2, name):
    load(acl2, f"{name}.lisp")


def test_the_papers_round_to_even_example(acl2):
    if not PAPER.exists():
        pytest.skip(f"{PAPER} is missing")
    listing = PAPER.read_text().split(r"\label{d-evenp-example}")[1].split(r"\end{verbnobox}")[0]
    events = listing[listing.index("(encapsulate") :]
    events = re.sub(r"\((def-rp-rule|add-rp-rule|rp-attach-sc|defthmrp)\b", r"(rpb::\1", events)
    for book in ("must-fail", "must-succeed"):
        acl2.include_book(f"std/testing/{book}", dir="system")
    acl2.require(events)


def test_workloads(acl2):
    load(acl2, "workloads.lisp")
    for workload in ("tree 12", "ladder 5000", "wires 30000"):
        acl2.require(f"(prove-workload {workload})")
    wrong = "(equal (cdr (hons-get 1000 (drive 1 1000 (hons-acons 0 x nil)))) (invert x))"
    assert not proves(acl2, wrong)
    assert not proves(acl2, "(equal (logand a b) (wide-and a b))")


@pytest.mark.parametrize("book", ["std/lists/top", "kestrel/bv/bvcat"])
def test_library_rules_prove_their_own_statements(acl2, book):
    load(acl2, "library-rules.lsp")
    acl2.require(f"(include-book {lisp.string(book)} :dir :system)")
    output = acl2.submit("(try-library-rules)", timeout=600).output
    rules = int(re.search(r"@@ rules (\d+)", output)[1])
    assert rules > 300
    assert output.count("@@ proved") >= 0.97 * rules


def test_a_large_remainder_is_shown_with_sharing_and_bounded(acl2):
    load(acl2, "workloads.lisp")
    report = failure(
        acl2, "(make-event `(rpb::rp-thm (equal ,(ladder-term 'binary-logand 300) (ifix a))))"
    )
    assert "603 distinct calls" in report
    assert "SHARED-1" in report and "...1" in report
    assert len(report) < 10_000
