"""What an ACL2 needs to find our books and the engine."""

import os
import sys
from collections.abc import Sequence
from pathlib import Path

from rp_bridge.acl2 import lisp
from rp_bridge.acl2.session import Session
from rp_bridge.errors import BridgeError

STORE = "RP_BRIDGE_STORE"
"""The variable that names the folder for certificates."""
LAUNCH = "(rpb::engine-transport :launch)"


def transport_of(books: Path) -> Path:
    return books / "client" / "transport.lsp"


def engine_environment(python_files: Sequence[Path] = ()) -> dict[str, str]:
    """The variables by which our books find the engine and the user's meta functions."""
    for path in python_files:
        if not path.is_file():
            raise BridgeError(f"the Python file {path} does not exist")
        if os.pathsep in str(path.resolve()):
            raise BridgeError(f"the path of a Python file cannot contain {os.pathsep!r}: {path}")
    return {
        "RP_BRIDGE_PYTHON": sys.executable,
        "RP_BRIDGE_META": os.pathsep.join(str(path.resolve()) for path in python_files),
    }


def connect(session: Session, books: Path, own_directory: Path | None = None) -> None:
    """Gives a session :dir :rp-bridge, the package RPB, and a way to the engine.

    `own_directory` is for a book that gives :dir :rp-bridge a meaning itself.
    """
    if own_directory is None:
        session.require(f"(add-include-book-dir! :rp-bridge {lisp.string(f'{books}/')})")
        session.require('(include-book "portcullis" :dir :rp-bridge)')
    else:
        session.require(f"(include-book {lisp.string(own_directory / 'portcullis')})")
    session.load_raw(transport_of(books))
