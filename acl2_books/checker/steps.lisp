; The steps that need only earlier steps and matching.
;
; Each function checks the claim of number STEP, whose words begin at RECORD, that LEFT and RIGHT
; are related in CONTEXT.  It returns NIL, or a string that says what is wrong.

(in-package "RPB")

(include-book "match")
(include-book "premises")

(local (include-book "guard-theory"))

(defmacro step-operand (i) `(cert-word (offset record 4 ,i)))

; (require-all test complaint test complaint ... [more]) is the complaint for the first false test.
(defmacro require-all (&rest forms)
  (if (cdr forms)
      `(if ,(first forms) (require-all ,@(cddr forms)) ,(second forms))
    (car forms)))

(define-reader check-assume ((int left right) iff-p (int context))
  (require-all
   (and (< 0 context) (eql left (context-node context)))
   "its context does not assume the left side"
   (if (context-truth context)
       (and iff-p (eql right (t-node)))
     (eql right (nil-node)))
   "the right side or the mode is not what its context assumes"))

(define-reader check-chain ((int record left right) iff-p (int context step))
  (require-all
   (premise-p (step-operand 1) left (step-operand 0) iff-p context step)
   "the first premise does not relate the left side to the middle"
   (premise-p (step-operand 2) (step-operand 0) right iff-p context step)
   "the second premise does not relate the middle to the right side"))

(define-reader arguments-related-p ((int i arity record left right) iff-p (int context step))
  :measure (nfix (- (ifix arity) (ifix i)))
  (cond ((reached-p i arity) t)
        ((premise-p (step-operand i) (node-argument left i) (node-argument right i)
                    iff-p context step)
         (arguments-related-p (int (+ i 1)) arity record left right iff-p context step))
        (t nil)))

(define-reader check-congruence ((int record left right context step))
  (let ((arity (node-arity left)))
    (declare (type (signed-byte 32) arity))
    (require-all
     (and (<= 0 left) (<= 0 right) (<= 0 arity) (<= arity size)
          (eql arity (node-arity right))
          (eql (cert-word left) (cert-word right)))
     "the two sides are not calls of one function"
     (arguments-related-p 0 arity record left right
                          (case (node-head left) ((not iff) t) (otherwise nil))
                          context step)
     "a premise does not relate a pair of arguments")))

; INNER assumes no more than CONTEXT does and that TEST has the given TRUTH.
(define-reader branch-context-p ((int inner context test) truth)
  (or (eql inner context)
      (and (eql (context-parent inner) context)
           (eql (context-node inner) test)
           (iff (context-truth inner) truth))))

(define-reader check-branches ((int record left right) iff-p (int context step))
  (require-all
   (and (call-node-p left 'if 3) (call-node-p right 'if 3))
   "the two sides are not calls of IF"
   (premise-p (step-operand 0) (node-argument left 0) (node-argument right 0) t context step)
   "the premise does not relate the tests"
   (and (branch-context-p (step-operand 1) context (node-argument right 0) t)
        (branch-context-p (step-operand 3) context (node-argument right 0) nil))
   "a branch's context assumes something other than the test"
   (premise-p (step-operand 2) (node-argument left 1) (node-argument right 1)
              iff-p (step-operand 1) step)
   "the premise does not relate the true branches"
   (premise-p (step-operand 4) (node-argument left 2) (node-argument right 2)
              iff-p (step-operand 3) step)
   "the premise does not relate the false branches"))

(define-reader check-choose ((int record left right) iff-p (int context step))
  (let ((truth (not (eql (step-operand 0) 0))))
    (require-all
     (call-node-p left 'if 3)
     "the left side is not a call of IF"
     (premise-p (step-operand 1) (node-argument left 0) (truth-node truth) t context step)
     "the premise does not decide the test"
     (premise-p (step-operand 2) (node-argument left (if truth 1 2)) right iff-p context step)
     "the premise does not relate the chosen branch to the right side")))

(defmacro step-subgoal () '(cert-object (step-operand 0)))

(define-reader check-subgoal ((int record left right) iff-p)
  (require-all
   (and iff-p (eql right (t-node)))
   "it claims more than that the left side is true"
   (<= 0 (match-term (step-subgoal) left :free 0 (words-after record 5)))
   "the subgoal does not match the left side"))
