"""For differential tests: an attempt at a random goal, and ACL2's evaluation of it on samples."""

from rp_bridge.acl2.failure import FORGET_FAILURE, FailureKind, last_failure

# HONS-GET and its kin are evaluated by their logical definitions, to spare slow-alist warnings.
HOLDS_ON = """
(defun holds-on-each (term samples state)
  (declare (xargs :mode :program :stobjs state))
  (if (endp samples)
      (value t)
    (mv-let (failed value) (magic-ev term (pairlis$ '(a b c) (car samples)) state t nil)
      (cond (failed (er soft 'holds-on "~@0" value))
            (value (holds-on-each term (cdr samples) state))
            (t (value nil))))))
(defun holds-on (form samples state)
  (declare (xargs :mode :program :stobjs state))
  (er-let* ((form (value (sublis '((hons-get . hons-assoc-equal) (hons-acons . acons)
                                   (make-fast-alist . same))
                                 form)))
            (term (translate form t t t 'holds-on (w state) state)))
    (with-guard-checking-error-triple :none (holds-on-each term samples state))))
"""


def attempt(acl2, formula, options=""):
    """Whether the formula is proved. Only an honest failure may stand in the way."""
    hint = f"(rpb::rp-hint :step-limit 5000 {options})"
    event = f"(with-output :off :all :on error (thm {formula} :hints ({hint})))"
    result = acl2.submit(FORGET_FAILURE + event)
    if not result.ok:
        failed = last_failure(acl2)
        assert failed, formula + result.output
        assert failed.kind is FailureKind.UNPROVED or "limit" in failed.report, failed.report
    return result.ok
