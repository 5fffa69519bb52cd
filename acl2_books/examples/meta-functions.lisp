; Meta functions compute a rewrite.  None is trusted: a result that comes with no
; checked steps is a subgoal for ACL2.

(in-package "ACL2")

(include-book "top" :dir :rp-bridge :ttags :all)
(include-book "std/testing/must-fail" :dir :system)

(defund flip (x) (not x))

; In ACL2.  Its hints prove each of its results.
(defun drop-two-flips (term)
  (declare (xargs :guard t))
  (case-match term
    (('flip ('flip ('flip x))) (list 'flip x))
    (& term)))

(encapsulate ()
  (local (rpb::add-meta-rule :meta-fnc drop-two-flips :trig-fnc flip
                             :hints (("Goal" :in-theory (enable flip)))))

  (rpb::defthmrp five-flips
    (equal (flip (flip (flip (flip (flip a))))) (flip a))
    :rule-classes nil))

; A :META rule proves its own results.
(defevaluator flip-ev flip-ev-list ((flip x)))

(defthmd drop-two-flips-is-correct
  (equal (flip-ev term alist) (flip-ev (drop-two-flips term) alist))
  :hints (("Goal" :in-theory (enable flip)))
  :rule-classes ((:meta :trigger-fns (flip))))

(encapsulate ()
  (local (rpb::add-rp-rule drop-two-flips-is-correct))

  (rpb::defthmrp four-flips
    (equal (flip (flip (flip (flip a)))) (flip (flip a)))
    :rule-classes nil)

  (must-fail (rpb::rp-thm (equal (flip (flip (flip (flip a)))) (flip a)))))

; In Python.  It cites a lemma, so the checker accepts it and no subgoal is left.
(defthmd three-flips
  (equal (flip (flip (flip x))) (flip x))
  :hints (("Goal" :in-theory (enable flip))))

(rpb::load-python-file "flips.py")

(rpb::add-python-meta cancel-flips :triggers (flip))

(rpb::defthmrp seven-flips
  (equal (flip (flip (flip (flip (flip (flip (flip a))))))) (flip a))
  :rule-classes nil)
