; The checker.  It refutes a claim's being 0 while a condition holds.
;
; A step is (number kind . arguments), and adds a fact to the table under its number.  A list of
; steps ends at the first fact with an empty clause.  docs/circuit-proofs.md has an example.

(in-package "RPB")

(include-book "division")
(include-book "resolution")

(defmacro with-arguments (function count &rest others)
  (if (zp count)
      `(,function ,@others)
    `(with-arguments ,function ,(1- count) (item ,(1+ count) step) ,@others)))

(defund step-fact (step condition claim words facts index)
  (declare (xargs :guard t))
  (case (item 1 step)
    (:source (with-arguments source-step 1 words index))
    (:bits (with-arguments bits-step 2 facts))
    (:polynomial (with-arguments polynomial-step 5 facts))
    (:definition (with-arguments definition-step 4 facts))
    (:algebra (with-arguments algebra-step 3 facts index))
    (:deny (with-arguments deny-step 1 claim facts))
    (:assume (with-arguments assume-step 1 condition facts))
    (:range (with-arguments range-step 2 facts))
    (:same (with-arguments same-step 5 index))
    (:replace (with-arguments replace-step 3 facts))
    (:complement (with-arguments complement-step 3 facts))
    (:multiple (with-arguments multiple-step 4 facts))
    (:congruent (with-arguments congruent-step 7 facts index))
    (:resolution (with-arguments resolution-step 5 facts index))
    (otherwise '(:fault "there is no such kind"))))

(defund has-empty-clause-p (clauses)
  (declare (xargs :guard t))
  (and (consp clauses) (or (null (car clauses)) (has-empty-clause-p (cdr clauses)))))

(defund with-case (number wire bit facts)
  (declare (xargs :guard (natp wire)))
  (hons-acons number `(:clauses (,(wire-literal wire bit))) (make-fast-alist facts)))

(defun fault-in-case (number fault)
  (declare (xargs :guard t))
  (if (eq (item 1 fault) :end) (list* number :case (tail (tail fault))) fault))

(defmacro ending-with (result)
  `(progn$ (fast-alist-free facts) (fast-alist-free index) ,result))

; NIL if the steps reach an empty clause, and else (number kind . message) for the one at fault.
;
; (:CASE wire bit . steps) takes the wire to be that bit, as the fact of its own number, until its
; steps have refuted that.  Then their facts and merges are forgotten, and the wire is the other bit.
(defun rejected-step (steps condition claim words facts index)
  (declare (xargs :guard t))
  (let* ((step (head steps)) (number (item 0 step)) (kind (item 1 step))
         (facts (make-fast-alist facts)) (index (make-fast-alist index)))
    (cond
     ((atom steps) (ending-with '(nil :end "its steps end with no empty clause")))
     ((eq kind :case)
      (let ((wire (nfix (item 2 step))) (bit (item 3 step)))
        (or (fault-in-case number (rejected-step (tail (tail (tail (tail step)))) condition claim
                                                 words (with-case number wire bit facts) index))
            (rejected-step (cdr steps) condition claim words
                           (with-case number wire (if (eql bit 1) 0 1) facts) index))))
     ((eq kind :merge)
      (if (merges-follow-p (item 3 step) (fact-clauses (fact-numbered (item 2 step) facts)))
          (rejected-step (cdr steps) condition claim words facts
                         (merge-drivers (item 3 step) index))
        (ending-with (list number kind "its fact lacks the clauses of a merge"))))
     (t (let ((fact (step-fact step condition claim words facts index)))
          (cond ((eq (head fact) :fault) (ending-with (list* number kind (cdr fact))))
                ((has-empty-clause-p (fact-clauses fact)) (ending-with nil))
                (t (rejected-step (cdr steps) condition claim words
                                  (hons-acons number fact facts) index))))))))

; INDEX has the network's drivers, and WORDS the wires that carry the low bits of each value.
(defund steps-prove-p (steps condition claim words index)
  (declare (xargs :guard t))
  (let ((fault (rejected-step steps condition claim words nil index)))
    (or (not fault)
        (cw "~|The circuit checker rejects ~#0~[the proof~/step ~x1, ~x2~]: ~@3.~%"
            (if (item 0 fault) 1 0) (item 0 fault) (item 1 fault) (tail (tail fault))))))
