"""The quick part of `make test-reach`, and that a loss is noticed."""

from types import SimpleNamespace

import pytest

from tests.reach import large_jobs, library_theorems, synthesised_designs
from tests.reach.__main__ import CHECKED_OUT, SUITES
from tests.reach.stored import lost_goals, stored_goals

QUICK = [
    (library_theorems, "ihs/logops-lemmas"),
    (library_theorems, "centaur/bitops/signed-byte-p"),
    (library_theorems, "kestrel/bv/bvplus"),
    (library_theorems, "kestrel/lists-light/subrange"),
    (library_theorems, "std/lists/sets"),
    (large_jobs, "m1"),
    (synthesised_designs, "dc2-16"),
]


@pytest.mark.parametrize(("suite", "group"), QUICK, ids=[group for _, group in QUICK])
def test_nothing_is_lost(suite, group):
    assert lost_goals(suite, group) == []


def test_a_loss_is_named():
    first, *others = stored_goals(large_jobs, "m1")
    forgetful = SimpleNamespace(NAME=large_jobs.NAME, proved=lambda group, only: others)
    assert lost_goals(forgetful, "m1") == [first]


def test_every_group_has_stored_goals():
    suites = [*SUITES, *(kind() for kind in CHECKED_OUT)]
    assert [g for suite in suites for g in suite.GROUPS if not stored_goals(suite, g)] == []
