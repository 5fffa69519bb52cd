"""Gives a book the packages of the books that it includes, as cert.pl does from .port files."""

import re
from pathlib import Path

from rp_bridge.acl2 import lisp
from rp_bridge.acl2.session import Outcome, Response, Session
from rp_bridge.books.scan import Book, read_source

# A package before a symbol, after #! or in IN-PACKAGE; or else the #. of a constant.
_NEED = re.compile(
    r"""(?<![^\s()'`,@"])([^\s()'`,@":;]++)::?(?=[^\s:])|\#!([^\s()'`]+)"""
    r"""|\(in-package\s+"([^"]+)"|\#\.""",
    re.IGNORECASE,
)

_LD = ":ld-error-action :error :ld-prompt nil :ld-verbose nil"
# Debian ships no .port files, but a certificate begins with the same commands. Each may define a
# package that the next one needs, so they are read one at a time.
_NEXT_COMMAND = f"""
(mv-let (eof form state) (read-object (@ portcullis-channel) state)
  (er-progn (assign portcullis-ended (or eof (eq form :end-portcullis-cmds)))
            (if (atom form) (value :invisible) (ld (list form) {_LD}))))"""


def load_ports(session: Session, book: Book) -> Response | None:
    """Runs the included books' portcullis commands, until the book's text can be read.

    Gives the response to a command that failed in any way but a soft error. After a soft error,
    such as a clash with the book's own world, the include itself will say what is wrong.
    """
    text = read_source(book.path)
    needs = {"".join(found).upper() for found in _NEED.findall(text)}
    for included in dict.fromkeys([*book.includes, *book.community]):
        if needs.issubset(session.evaluate("(strip-cars (known-package-alist state))")):
            break
        result = _load(session, included)
        if result and result.outcome not in (Outcome.SUCCESS, Outcome.SOFT_ERROR):
            return result
    return None


def _load(session: Session, included: Path) -> Response | None:
    port, certificate = included.with_suffix(".port"), included.with_suffix(".cert")
    if port.is_file():
        return session.submit(f"(ld {lisp.string(port)} {_LD})")
    if not certificate.is_file():
        return None
    result = session.submit(
        f"(mv-let (channel state) (open-input-channel {lisp.string(certificate)} :object state)"
        " (er-progn (assign portcullis-channel channel) (assign portcullis-ended (not channel))))"
    )
    while result.ok and not session.evaluate("(@ portcullis-ended)"):
        result = session.submit(_NEXT_COMMAND)
    return result
