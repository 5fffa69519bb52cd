; Which of ACL2's runes a request may use.  The state global THEORY-CHOICE is NIL without
; :IN-THEORY.  Otherwise it is (others . numes): a fast alist from numes to whether they are
; enabled, and whether any other is as in ACL2's current theory, or else disabled.

(in-package "RPB")

(include-book "../rules/entries")

(program)

(defun global-value (name state)
  (declare (xargs :stobjs state))
  (and (boundp-global name state) (get-global name state)))

(defun chosen-p (nume choice state)
  (declare (xargs :stobjs state))
  (let ((entry (hons-get nume (cdr choice))))
    (if entry
        (cdr entry)
      (and (car choice) (acl2::enabled-numep nume (acl2::ens state))))))

(defun mark-numes (pairs flag numes)
  (if (endp pairs)
      numes
    (mark-numes (cdr pairs) flag (hons-acons (caar pairs) flag numes))))

; The lists of an E/D that means the same, if the expression only changes the current theory.  Such
; an expression is never evaluated, so the size of that theory costs nothing.
(defun theory-changes (expression)
  (case-match expression
    (('current-theory ':here) '(nil))
    (('enable . names) (list names))
    (('disable . names) (list nil names))
    (('e/d . lists) (or lists '(nil)))
    (& nil)))

(defun theories-p (lists wrld)
  (if (atom lists)
      (null lists)
    (and (acl2::theoryp (car lists) wrld) (theories-p (cdr lists) wrld))))

(defun mark-changes (lists flag numes wrld)
  (if (endp lists)
      numes
    (mark-changes (cdr lists) (not flag)
                  (mark-numes (acl2::augment-theory (car lists) wrld) flag numes) wrld)))

(defun new-choice (expression more ctx state)
  (declare (xargs :stobjs state))
  (let ((changes (theory-changes expression))
        (wrld (w state)))
    (if (and changes (theories-p changes wrld))
        (value (cons t (mark-changes more t (mark-changes changes t nil wrld) wrld)))
      (er-let* ((theory (acl2::eval-theory-expr expression ctx wrld state)))
        (value (cons nil (mark-changes more t (mark-changes (list theory) t nil wrld) wrld)))))))

; Chooses the theory of EXPRESSION, changed by MORE as by an E/D.  The global LAST-THEORY keeps the
; choice for the next proof in the same world.  EQUAL would not end on two worlds that were built
; alike, as after undoing, for it walks them as trees.
(defun choose-theory (expression more ctx state)
  (declare (xargs :stobjs state))
  (let ((key (list (w state) expression more))
        (last (global-value 'last-theory state)))
    (er-let* ((choice (if (and (eq (car key) (caar last)) (equal (cdr key) (cdar last)))
                          (value (cdr last))
                        (pprogn (prog2$ (fast-alist-free (cddr last))
                                        (f-put-global 'last-theory nil state))
                                (new-choice expression more ctx state)))))
      (pprogn (f-put-global 'last-theory (cons key choice) state)
              (f-put-global 'theory-choice choice state)
              (value nil)))))

; Whether a list of rules was made as an ACL2 theory, and not for the rule set.
(defun theory-like-p (designators wrld)
  (and (consp designators)
       (or (theory-name-p (car designators) wrld)
           (unusable-rune-p (car designators) wrld)
           (theory-like-p (cdr designators) wrld))))

; Returns those that can be in an ACL2 theory, and the others.
(defun split-designators (designators theory others wrld)
  (cond ((atom designators) (mv theory (revappend others designators)))
        ((acl2::theoryp (list (car designators)) wrld)
         (split-designators (cdr designators) (cons (car designators) theory) others wrld))
        (t (split-designators (cdr designators) theory (cons (car designators) others) wrld))))
