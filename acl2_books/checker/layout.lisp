; The numbers in a certificate, by name: see docs/certificates.md.  Stored
; certificates hold them, so none may change.

(in-package "RPB")

(defconst *header-words*
  '(:version :object-code :kept-objects :object-count :graphs :message
    :contexts :context-count :steps :step-count :rules :goal))

(defconst *step-kinds*
  '(:assume :chain :congruence :branches :choose :rule :evaluate :look-up :subgoal :pass-writes
    :rewrite))

(defconst *ways* '(:as-it-is :arguments :value :then :else))

(defun number-named (name names)
  (declare (xargs :mode :program))
  (or (position-eq name names)
      (er hard 'number-named "~x0 is not one of ~&1." name names)))

(defun numbered-clauses (clauses names)
  (declare (xargs :mode :program))
  (if (or (endp clauses) (eq (caar clauses) 'otherwise))
      clauses
    (cons (cons (number-named (caar clauses) names) (cdar clauses))
          (numbered-clauses (cdr clauses) names))))

; Each of these expands to plain numbers, so a name costs nothing.
(defmacro header-size () (len *header-words*))
(defmacro header-index (name) (number-named name *header-words*))
(defmacro step-kind (name) (number-named name *step-kinds*))

(defmacro step-kind-case (kind &rest clauses)
  `(case ,kind ,@(numbered-clauses clauses *step-kinds*)))

(defmacro way-case (way &rest clauses)
  `(case ,way ,@(numbered-clauses clauses *ways*)))
