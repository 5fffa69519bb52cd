"""Has ACL2 confirm that the book it has certified states what this run took it to state."""

from rp_bridge.acl2 import lisp
from rp_bridge.acl2.session import Session
from rp_bridge.books.scan import Book
from rp_bridge.errors import BridgeError, first_few

# Halving the list keeps the recursion shallow. A redundant theorem may be written otherwise than
# the one that ACL2 holds, so the translations are compared if the texts differ.
_UNCONFIRMED = """
(defun rpb::unconfirmed (forms state)
  (declare (xargs :mode :program :stobjs state))
  (let ((form (car forms)) (world (w state)))
    (cond
     ((cdr forms)
      (er-let* ((some (rpb::unconfirmed (evens forms) state))
                (others (rpb::unconfirmed (odds forms) state)))
        (value (append some others))))
     ((atom form) (value nil))
     ((eq (car form) 'progn) (rpb::unconfirmed (cdr form) state))
     ((eq (car form) 'encapsulate) (rpb::unconfirmed (cddr form) state))
     ((member-eq (car form) '(defthm defthmd rpb::defthmrp rpb::def-rp-thm))
      (let ((name (cadr form)) (formula (caddr form)))
        (if (equal formula (getpropc name 'untranslated-theorem '(nil) world))
            (value nil)
          (mv-let (erp term state) (translate formula t t t name world state)
            (value (and (or erp (not (equal term (getpropc name 'theorem nil world))))
                        (list (symbol-name name))))))))
     ((and (eq (car form) 'defconst) (quotep (caddr form)))
      (value (and (not (equal (caddr form) (getpropc (cadr form) 'const nil world)))
                  (list (symbol-name (cadr form))))))
     (t (value nil)))))"""


def confirm_statement(session: Session, book: Book, text: bytes, timeout: float) -> None:
    """Raises unless ACL2's world has each theorem and quoted constant just as the text gives it.

    ACL2 reads the text from a private copy, which no other run can have changed.
    """
    copy = lisp.string(session.private_file("stated.lisp", text))
    session.require(_UNCONFIRMED)
    names = session.evaluate(
        f"(er-let* ((forms (read-object-file {copy} 'rp-bridge state)))"
        " (rpb::unconfirmed forms state))",
        timeout=timeout,
    )
    if names:
        raise BridgeError(
            f"what ACL2 certified is not what {book.path} stated: it lacks, or has another, "
            f"{', '.join(first_few(names))}. Either the file changed during the run, or ACL2 "
            "skipped a theorem, as it does after (program)."
        )
