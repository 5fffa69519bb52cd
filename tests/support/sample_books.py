"""Writes small books for the tests of `rp-bridge prove`."""

import json

from rp_bridge.books.cache import certified_books
from rp_bridge.books.driver import Job
from rp_bridge.books.scan import scan_book

TRUE = "(defun f (x) x) (defthm f-is-identity (equal (f x) x))"
FALSE = "(defthm untrue (equal (car x) x) :rule-classes nil)"

RULES = """
(include-book "{book}" :dir :rp-bridge {options})
(defund double (x) (+ x x))
(rpb::def-rp-rule double-is-times-2 (equal (double x) (* 2 x))
  :hints (("Goal" :in-theory (enable double))))
"""
THEOREM = "(rpb::defthmrp doubles (equal (double (double a)) (* 2 (* 2 a))))"


def using(book):
    return RULES.format(book=book, options=":ttags :all" if book == "top" else "")


def pause(folder):
    """An event that prints "paused", and waits for as long as the folder has a file `hold`."""
    (folder / "hold").touch()
    return """
; A tree of calls, since a loop of tail calls would exhaust GCL's stack.
(defun pause (depth state)
  (declare (xargs :mode :program :stobjs state))
  (mv-let (date state) (file-write-date$ (concatenate 'string (cbd) "hold") state)
    (cond ((not date) (value '(value-triple t)))
          ((zp depth) (prog2$ (sleep 1/20) (value nil)))
          (t (er-progn (pause (- depth 1) state) (pause (- depth 1) state))))))
(value-triple (cw "paused~%"))
(make-event (pause 30 state))
"""


def is_paused(book):
    log = book.with_suffix(".cert.out")
    return log.exists() and "\npaused\n" in log.read_text()


def write_book(path, events):
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(f'(in-package "ACL2")\n{events}\n')
    return path


def statuses(report):
    """Each book's status in the output of --json, by its name."""
    books = json.loads(report)["books"]
    return {book["book"].rpartition("/")[2].removesuffix(".lisp"): book["status"] for book in books}


def prove_book(path):
    """Certifies one book in this process, even if it is up to date."""
    book = scan_book(path.resolve())
    return Job(book, certified_books("portcullis", *book.installed), 600, force=True).run()
