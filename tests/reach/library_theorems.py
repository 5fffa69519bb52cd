"""A seeded sample of community books' own theorems, of those that ACL2 proves without induction."""

import random

from tests.benchmarks.libraries import DEVELOPED_AGAINST
from tests.support.library_trials import try_book
from tests.support.sessions import session_with

NAME = "library-theorems"
GROUPS = DEVELOPED_AGAINST
SHARE = 0.75


def is_sampled(book: str, theorem: str) -> bool:
    return random.Random(f"{book} {theorem}").random() < SHARE


def proved(group: str, only: list[str] | None) -> list[str]:
    with session_with("top") as acl2:
        names = try_book(acl2, group, only).proved
    return [name for name in names if is_sampled(group, name)]
