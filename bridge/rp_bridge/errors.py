"""The errors that the command line reports without a traceback."""

from collections.abc import Sequence


class BridgeError(Exception):
    """Bad input or a broken installation. The message names the cause."""


def first_few(names: Sequence[str], most: int = 8) -> list[str]:
    """As many as a message should list, and dots for the rest."""
    return [*names[:most], *["..."] * (len(names) > most)]
