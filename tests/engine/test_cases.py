"""The acceptance cases: each file's events succeed, and large inputs are proved."""

import re

import pytest

from rp_bridge.acl2 import lisp
from tests.support.forms import leaves_unproved, remainder
from tests.support.paths import CASES


def load(acl2, name):
    acl2.require((CASES / name).read_text())


@pytest.mark.parametrize("name", ["contexts", "objects", "side-conditions", "more-rules"])
def test_every_event_succeeds(acl2, name):
    load(acl2, "must-remain.lsp")
    load(acl2, f"{name}.lisp")


def test_workloads(acl2):
    load(acl2, "workloads.lisp")
    acl2.require("(comp 'ladder-term)")  # GCL 2.7 cannot interpret 5,000 nested calls.
    for workload in ("tree 12", "ladder 5000", "wires 30000"):
        acl2.require(f"(prove-workload {workload})")
    wrong = "(equal (cdr (hons-get 1000 (drive 1 1000 (hons-acons 0 x nil)))) (invert x))"
    assert leaves_unproved(acl2, wrong)
    assert leaves_unproved(acl2, "(equal (logand a b) (wide-and a b))")


# The rules of each book that do not prove their own statements.
TOLERATED = {
    "std/lists/top": set(),
    "kestrel/bv/bvcat": set(),
}


@pytest.mark.parametrize("book", TOLERATED)
def test_library_rules_prove_their_own_statements(acl2, book):
    load(acl2, "library-rules.lsp")
    acl2.require(f"(include-book {lisp.string(book)} :dir :system)")
    output = acl2.submit("(try-library-rules)", timeout=600).output
    tried, proved = (set(re.findall(rf"@@ {word} (\S+)", output)) for word in ("trying", "proved"))
    assert len(tried) == int(re.search(r"@@ rules (\d+)", output)[1]) > 200
    assert tried - proved == TOLERATED[book]


def test_a_large_remainder_is_shown_with_sharing_and_bounded(acl2):
    load(acl2, "workloads.lisp")
    event = "(make-event `(rpb::rp-thm (equal ,(ladder-term 'binary-logand 300) (ifix a)) {}))"
    report = remainder(acl2, event.format(""))
    assert "603 distinct calls" in report and "...1" in report and len(report) < 1500
    report = remainder(acl2, event.format(":verbose t"))
    assert "SHARED-1" in report and "...1" in report
    assert len(report) < 10_000
