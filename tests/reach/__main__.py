"""Fails if a goal that we have proved before is no longer proved."""

import argparse
import sys
from pathlib import Path

from tests.reach import large_jobs, library_theorems, synthesised_designs
from tests.reach.public_cores import PublicCores
from tests.reach.public_netlists import PublicNetlists
from tests.reach.stored import lost_goals, record

# Each has NAME, GROUPS, and `proved(group, only)`, which gives the names of the goals proved.
SUITES = [library_theorems, large_jobs, synthesised_designs]
CHECKED_OUT = [PublicCores, PublicNetlists]


def main() -> int:
    parser = argparse.ArgumentParser(prog="python -m tests.reach", description=__doc__)
    parser.add_argument("groups", nargs="*", help="books, jobs, flows or cores; by default all")
    parser.add_argument("--record", action="store_true", help="add what is now proved to the lists")
    parser.add_argument("--checkouts", type=Path, metavar="FOLDER", help="of the public cores")
    options = parser.parse_args()
    suites = list(SUITES)
    if options.checkouts:
        public = [kind(options.checkouts) for kind in CHECKED_OUT]
        suites += public
        known = [name for kind in CHECKED_OUT for name in kind().GROUPS]
        if not (found := {name for suite in public for name in suite.GROUPS}):
            parser.error(f"{options.checkouts} has a checkout of none of {', '.join(known)}")
        for name in set(known) - found:
            print(f"{name:36}no checkout")
    groups = [(suite, group) for suite in suites for group in suite.GROUPS]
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
