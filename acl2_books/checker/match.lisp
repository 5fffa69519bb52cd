; Matching a term against a node.
;
; VARIABLES are bound, in order, to the nodes that begin at word BINDINGS; if VARIABLES is :FREE,
; each variable stands for itself.  A lambda call reads its nodes at word AT.  The result is the
; position of the first word not read, or is negative if there is no match.

(in-package "RPB")

(include-book "formula")
(include-book "nodes")

(local (include-book "guard-theory"))

(defmacro no-match () -1)

; Goes on to BODY, from the position that MATCH reached, if it succeeded.
(defmacro after-match (match body &optional (failure '(no-match)))
  `(let ((at ,match))
     (declare (type (signed-byte 32) at) (ignorable at))
     (if (< at 0) ,failure ,body)))

(define-reader bound-to-p (variable (int node) variables (int bindings))
  :guard (symbolp variable)
  :measure (len variables)
  (cond ((atom variables) nil)
        ((eq variable (car variables)) (and variable (eql node (cert-word bindings))))
        (t (bound-to-p variable node (cdr variables) (words-after bindings 1)))))

(define-reader after-bindings (variables (int at)) :returns int
  :measure (len variables)
  :verify-later t
  (if (atom variables)
      (mbe :logic (int-fix at) :exec at)
    (after-bindings (cdr variables) (words-after at 1))))

(defthm-int after-bindings-is-int (after-bindings variables at)
  :hints (("Goal" :in-theory (enable after-bindings int-fix))))

(verify-reader-guards after-bindings)

(defmacro matched-if (test)
  `(if ,test (mbe :logic (int-fix at) :exec at) (no-match)))

(defmacro match-argument (term i)
  `(match-term ,term (node-argument node ,i) variables bindings at))

(define-readers
  (define-reader match-term (term (int node) variables (int bindings at)) :returns int
    :measure (acl2-count term)
    (cond
     ((atom term)
      (matched-if (and (symbolp term)
                       (if (eq variables :free)
                           (variable-node-p node term)
                         (bound-to-p term node variables bindings)))))
     ((not (symbolp (car term)))
      (case-match term
        (((& formals body) . actuals)
         (let ((start at))
           (declare (type (signed-byte 32) start))
           (after-match (match-actuals actuals formals start variables bindings
                                       (after-bindings formals start))
                        (match-term body node formals start at))))
        (& (no-match))))
     ((eq (car term) 'quote)
      (matched-if (and (consp (cdr term)) (constant-node-of-p node (cadr term)))))
     ((and (guard-holder-name-p (car term)) (held-term term))
      (match-term (held-term term) node variables bindings at))
     ((not (and (<= 0 node) (eq (node-head node) (car term))))
      (no-match))
     ; Long terms nest in the last of a few arguments.  A tail call there needs no stack.
     (t (let ((terms (cdr term)))
          (case (node-arity node)
            (1 (case-match terms
                 ((x) (match-argument x 0))
                 (& (no-match))))
            (2 (case-match terms
                 ((x y) (after-match (match-argument x 0) (match-argument y 1)))
                 (& (no-match))))
            (3 (case-match terms
                 ((x y z) (after-match (match-argument x 0)
                                       (after-match (match-argument y 1) (match-argument z 2))))
                 (& (no-match))))
            (otherwise (match-arguments terms node 0 variables bindings at)))))))

  (define-reader match-arguments (terms (int node i) variables (int bindings at)) :returns int
    :measure (acl2-count terms)
    (cond ((atom terms) (matched-if (eql i (node-arity node))))
          ((>= i (node-arity node)) (no-match))
          (t (after-match (match-argument (car terms) i)
                          (match-arguments (cdr terms) node (int (+ i 1)) variables bindings at)))))

  ; The nodes for FORMALS begin at word NODES.
  (define-reader match-actuals (actuals formals (int nodes) variables (int bindings at))
    :returns int
    :measure (acl2-count actuals)
    (cond ((atom actuals) (matched-if (null formals)))
          ((atom formals) (no-match))
          (t (after-match (match-term (car actuals) (cert-word nodes) variables bindings at)
                          (match-actuals (cdr actuals) (cdr formals) (words-after nodes 1)
                                         variables bindings at))))))

(local (include-book "mutual-induction"))

(local
 (defthm-mutual
   ((match-term$ match-term-type
                 (signed-byte-p 32 (match-term term node variables bindings at)))
    (match-arguments$ match-arguments-type
                      (signed-byte-p 32 (match-arguments terms node i variables bindings at)))
    (match-actuals$ match-actuals-type
                    (signed-byte-p 32 (match-actuals actuals formals nodes variables bindings at))))
   :goal-hint
   (:expand ((:free (variables) (match-term term node variables bindings at))
             (:free (i) (match-arguments terms node i variables bindings at))
             (:free (formals) (match-actuals actuals formals nodes variables bindings at))))))

(defthm-int match-term-is-int (match-term term node variables bindings at)
  :hints (("Goal" :by match-term-type)))

(defthm-int match-arguments-is-int (match-arguments terms node i variables bindings at)
  :hints (("Goal" :by match-arguments-type)))

(defthm-int match-actuals-is-int (match-actuals actuals formals nodes variables bindings at)
  :hints (("Goal" :by match-actuals-type)))

(verify-reader-guards match-term)
