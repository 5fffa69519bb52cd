"""Fails if a goal that we have proved before is no longer proved."""

import argparse
import sys

from tests.reach import large_jobs, library_theorems
from tests.reach.stored import lost_goals, record

# Each has NAME, GROUPS, and `proved(group, only)`, which gives the names of the goals proved.
SUITES = [library_theorems, large_jobs]


def main() -> int:
    parser = argparse.ArgumentParser(prog="python -m tests.reach", description=__doc__)
    parser.add_argument("groups", nargs="*", help="books or files of jobs; all if none is named")
    parser.add_argument("--record", action="store_true", help="add what is now proved to the lists")
    options = parser.parse_args()
    groups = [(suite, group) for suite in SUITES for group in suite.GROUPS]
    if unknown := set(options.groups) - {group for _, group in groups}:
        parser.error(f"there is no group {', '.join(sorted(unknown))}")
    losses = 0
    for suite, group in groups:
        if group in options.groups or not options.groups:
            lost = (record if options.record else lost_goals)(suite, group)
            print(f"{group:36}{'LOST: ' + ', '.join(lost) if lost else 'ok'}", flush=True)
            losses += len(lost)
    return 1 if losses else 0


if __name__ == "__main__":
    sys.exit(main())
