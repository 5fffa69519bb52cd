"""Has `include-book` refuse a book of ours that is not certified yet, and say what to run.

ACL2 would only warn, and then take the book's theorems on trust. But for such a book it first runs
the forms of the file BOOK.port, which certification later replaces.
"""

import contextlib
import shlex
from pathlib import Path

from rp_bridge.acl2 import lisp


def guard_uncertified(directory: Path) -> None:
    for book in directory.rglob("*.lisp"):
        if not book.with_suffix(".cert").exists():
            name = book.relative_to(directory).with_suffix("").as_posix()
            command = lisp.string(f"rp-bridge books {shlex.quote(name)}")
            message = '"This book of rp-bridge is not certified yet.  In a shell, run~|  ~S0~|"'
            error = f"(er soft 'include-book {message} {command})"
            # Another process may be certifying it just now.
            with contextlib.suppress(OSError), book.with_suffix(".port").open("x") as port:
                port.write(f'(in-package "ACL2")\n(make-event {error})\n')
