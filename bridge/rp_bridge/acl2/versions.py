"""All that differs between versions of ACL2. The books have theirs in support/versions.lisp."""

from rp_bridge.acl2.session import Session

TESTED = ("8.5", "8.6", "8.7")

# Before ACL2 8.6 there is only :system, and it is a state global.
_PROJECTS = """
(or (getpropc 'project-dir-alist 'global-value nil (w state))
    (acons :system (@ system-books-dir) nil))"""


def project_folders(session: Session) -> dict[str, str]:
    """The folder of each :dir key that ACL2 starts with."""
    return {pair.items[0].name: pair.tail for pair in session.evaluate(_PROJECTS)}


def included_books(session: Session) -> list[str]:
    """The file of each book that has been included, even locally."""
    folders = project_folders(session)
    names = session.evaluate("(strip-cars (global-val 'include-book-alist-all (w state)))")
    # Since ACL2 8.6, the name of a book in a project's folder is (:key . "x.lisp").
    return [n if isinstance(n, str) else folders[n.items[0].name] + n.tail for n in names]


def untested_warning(version: str) -> str | None:
    if version.removeprefix("ACL2 Version ") in TESTED:
        return None
    return f"{version} is untested: rp-bridge is tested with ACL2 {', '.join(TESTED)}"
