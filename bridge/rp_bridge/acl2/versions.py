"""All that differs between versions of ACL2. The books have theirs in support/versions.lisp."""

from pathlib import Path

from rp_bridge.acl2 import lisp
from rp_bridge.acl2.session import Session

TESTED = ("8.5", "8.6", "8.7")

# Before ACL2 8.6 there is only :system, and it is a state global.
_PROJECTS = """
(or (getpropc 'project-dir-alist 'global-value nil (w state))
    (acons :system (@ system-books-dir) nil))"""

# A certificate ends with the list of its books, and a checksum. What comes before may have symbols
# of packages that were local, so it is only skipped.
_READ_BOOK_NAMES = """
(defun rpb::skip-objects (count last channel state)
  (declare (xargs :mode :program :stobjs state))
  (if (eql count last)
      (mv count state)
    (mv-let (eof state) (read-object-suppress channel state)
      (if eof (mv count state) (rpb::skip-objects (+ 1 count) last channel state)))))
(mv-let (counted state) (open-input-channel {0} :object state)
  (mv-let (count state) (rpb::skip-objects 0 nil counted state)
    (mv-let (channel state) (open-input-channel {0} :object state)
      (mv-let (count state) (rpb::skip-objects 0 (- count 2) channel state)
        (declare (ignore count))
        (mv-let (eof books state) (read-object channel state)
          (pprogn (f-put-global 'book-names
                                (loop$ for book in books
                                       collect (car (if (eq (car book) 'local) (cadr book) book)))
                                state)
                  (mv eof :invisible state)))))))"""


def project_folders(session: Session) -> dict[str, str]:
    """The folder of each :dir key that ACL2 starts with."""
    return {pair.items[0].name: pair.tail for pair in session.evaluate(_PROJECTS)}


def included_books(session: Session, certificate: Path) -> list[str]:
    """The file of each book that a certificate lists, which has local includes too."""
    folders = project_folders(session)
    session.require(_READ_BOOK_NAMES.format(lisp.string(certificate)))
    names = session.evaluate("(@ book-names)")
    # The name of a book in a project's folder is (:key . "x.lisp").
    return [n if isinstance(n, str) else folders[n.items[0].name] + n.tail for n in names]


def untested_warning(version: str) -> str | None:
    if version.removeprefix("ACL2 Version ") in TESTED:
        return None
    return f"{version} is untested: rp-bridge is tested with ACL2 {', '.join(TESTED)}"
