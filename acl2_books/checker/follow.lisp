; Following a rule's term to a node: matching, but with earlier steps, decided tests and arithmetic
; on constants along the way.  So the terms in between need neither nodes nor steps.
;
; The other arguments and the result are as for MATCH-TERM.

(in-package "RPB")

(include-book "evaluate")

(local (include-book "guard-theory"))

(define-reader bound-constant (variable variables (int bindings))
  :guard (symbolp variable)
  :measure (len variables)
  (cond ((atom variables) :ask-acl2)
        ((eq variable (car variables))
         (let ((node (cert-word bindings)))
           (declare (type (signed-byte 32) node))
           (if (and variable (constant-node-p node)) (node-constant node) :ask-acl2)))
        (t (bound-constant variable (cdr variables) (words-after bindings 1)))))

(defmacro with-value-of (name body)
  `(let ((,name (term-value ,name variables bindings)))
     (if (eq ,name :ask-acl2) :ask-acl2 ,body)))

; The value of a nest of common functions on constants, or else :ASK-ACL2.
(define-reader term-value (term variables (int bindings))
  :measure (acl2-count term)
  (cond ((atom term) (if (symbolp term) (bound-constant term variables bindings) :ask-acl2))
        ((and (guard-holder-name-p (car term)) (held-term term))
         (term-value (held-term term) variables bindings))
        (t (case-match term
             (('quote x) x)
             ((function x) (with-value-of x (unary-value function x)))
             ((function x y) (with-value-of x (with-value-of y (binary-value function x y))))
             (& :ask-acl2)))))

(define-reader has-value-p (term (int node) variables (int bindings))
  (let ((value (term-value term variables bindings)))
    (and (not (eq value :ask-acl2)) (constant-node-of-p node value))))

; A word is 8 * distance + way.  The distance counts back from STEP to a premise, and 0 means none.
(defmacro word-way (word) `(the (signed-byte 32) (logand ,word 7)))
(defmacro word-distance (word) `(the (signed-byte 32) (ash ,word -3)))

; The other side of the premise, if that may stand for NODE.  Otherwise NODE itself.
(define-reader node-in-place-of ((int node distance) iff-p (int context step)) :returns int
  (if (and (< 0 distance) (<= distance step))
      (let* ((premise (- step distance))
             (record (step-record premise))
             (other (if (eql (record-right record) node)
                        (record-left record)
                      (record-right record))))
        (declare (type (signed-byte 32) premise record other))
        (if (premise-p premise other node iff-p context step) other node))
    node))

(defthm-int node-in-place-is-int (node-in-place-of node distance iff-p context step)
  :hyp (signed-byte-p 32 node)
  :hints (("Goal" :in-theory (enable node-in-place-of))))

(defmacro follow (term node iff-p)
  `(follow-term ,term ,node ,iff-p variables bindings at context step))

(defmacro follow-branch (truth)
  `(case-match term
     (('if test ,(if truth 'branch '&) ,(if truth '& 'branch))
      (after-match (follow test (truth-node ,truth) t) (follow branch node iff-p)))
     (& (no-match))))

(define-readers
  ; Under the bindings TERM is EQUAL to NODE, or with IFF-P has the same truth.
  (define-reader follow-term (term (int node) iff-p variables (int bindings at context step))
    :returns int
    :measure (acl2-count term)
    (if (and (consp term) (guard-holder-name-p (car term)) (held-term term))
        (follow (held-term term) node iff-p)
      (let* ((word (cert-word at))
             (node (node-in-place-of node (word-distance word) iff-p context step))
             (at (words-after at 1)))
        (declare (type (signed-byte 32) word node at))
        (way-case (word-way word)
          (:as-it-is (match-term term node variables bindings at))
          (:arguments
           (cond ((not (and (consp term) (symbolp (car term)) (not (eq (car term) 'quote))
                            (<= 0 node) (eq (node-head node) (car term))))
                  (no-match))
                 ((and (eq (car term) 'not) (consp (cdr term)) (eql (node-arity node) 1))
                  (follow (cadr term) (node-argument node 0) t))
                 (t (follow-arguments (cdr term) node 0 variables bindings at context step))))
          (:value (matched-if (has-value-p term node variables bindings)))
          (:then (follow-branch t))
          (:else (follow-branch nil))
          (otherwise (no-match))))))

  (define-reader follow-arguments (terms (int node i) variables (int bindings at context step))
    :returns int
    :measure (acl2-count terms)
    (cond ((atom terms) (matched-if (eql i (node-arity node))))
          ((>= i (node-arity node)) (no-match))
          (t (after-match (follow (car terms) (node-argument node i) nil)
                          (follow-arguments (cdr terms) node (int (+ i 1))
                                            variables bindings at context step))))))

(local (include-book "mutual-induction"))

(local
 (defthm-mutual
   ((follow-term$ follow-term-type (signed-byte-p 32 (follow term node iff-p)))
    (follow-arguments$
     follow-arguments-type
     (signed-byte-p 32 (follow-arguments terms node i variables bindings at context step))))
   :goal-hint
   (:expand ((:free (iff-p) (follow term node iff-p))
             (:free (i) (follow-arguments terms node i variables bindings at context step))))))

(defthm-int follow-term-is-int (follow term node iff-p)
  :hints (("Goal" :by follow-term-type)))

(defthm-int follow-arguments-is-int (follow-arguments terms node i variables bindings at context step)
  :hints (("Goal" :by follow-arguments-type)))

(verify-reader-guards follow-term)
