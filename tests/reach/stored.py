"""The lists in proved/ of the goals that must stay proved. A line is `group name`."""

from pathlib import Path
from typing import Protocol


class Suite(Protocol):
    NAME: str
    GROUPS: list[str]

    def proved(self, group: str, only: list[str] | None) -> list[str]:
        """Tries the goals that `only` names, or else all of the group's."""


def _path(suite: Suite) -> Path:
    return Path(__file__).with_name("proved") / f"{suite.NAME}.txt"


def stored_goals(suite: Suite, group: str) -> list[str]:
    rows = [line.partition(" ") for line in _path(suite).read_text().splitlines()]
    return [name for its_group, _, name in rows if its_group == group]


def lost_goals(suite: Suite, group: str) -> list[str]:
    wanted = stored_goals(suite, group)
    if not wanted:
        raise LookupError(f"{_path(suite).name} has nothing of {group}. Use --record.")
    return sorted(set(wanted) - set(suite.proved(group, wanted)))


def record(suite: Suite, group: str) -> list[str]:
    """Adds what is proved, and returns what is lost. Only an edit takes a goal off the list."""
    proved = suite.proved(group, None)
    lines = {*_path(suite).read_text().splitlines(), *(f"{group} {name}" for name in proved)}
    _path(suite).write_text("".join(f"{line}\n" for line in sorted(lines)))
    return sorted(set(stored_goals(suite, group)) - set(proved))
