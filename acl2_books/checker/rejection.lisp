; The message for a rejected step.  Nothing here bears on soundness.

(in-package "RPB")

(include-book "steps")

(local (include-book "guard-theory"))

; Terms and constants may be huge when written out, so only their tops are shown.
(defund sketch-object (x depth)
  (declare (xargs :guard (natp depth) :measure (nfix depth)))
  (cond ((atom x) x)
        ((zp depth) '_)
        (t (cons (sketch-object (car x) (- depth 1)) (sketch-object (cdr x) (- depth 1))))))

; With I = -1 a sketch of NODE, and otherwise the list of sketches of its arguments from I on.
(define-reader sketch-node ((int node i depth))
  :measure (+ (* 8 (nfix depth)) (nfix (- 6 (ifix i))))
  :guard (and (<= -1 i) (<= i 5))
  (cond ((not (mbt (and (integerp i) (<= -1 i) (<= i 5)))) nil)
        ((constant-node-p node) (kwote (sketch-object (node-constant node) 4)))
        ((< (node-arity node) 0) (sketch-object (node-head node) 0))
        ((exhausted-p depth) '_)
        ((eql i -1) (cons (sketch-object (node-head node) 0) (sketch-node node 0 depth)))
        ((>= i (node-arity node)) nil)
        ((eql i 5) '(_))
        (t (cons (sketch-node (node-argument node i) -1 (- depth 1))
                 (sketch-node node (+ i 1) depth)))))

(defun step-kind-names (kinds number)
  (declare (xargs :mode :program))
  (and kinds
       (acons number (substitute #\Space #\- (string-downcase (symbol-name (car kinds))))
              (step-kind-names (cdr kinds) (+ 1 number)))))

(defconst *step-kind-names* (step-kind-names *step-kinds* 0))

(defund cited-name (number citations)
  (declare (xargs :guard (integerp number) :measure (len citations)))
  (cond ((atom citations) nil)
        ((eql number 0) (and (consp (car citations)) (sketch-object (caar citations) 0)))
        (t (cited-name (- number 1) (cdr citations)))))

(define-reader describe-rejected-step ((int step) complaint)
  (let* ((record (step-record step))
         (kind (record-kind record))
         (name (and (or (eql kind (step-kind :rule)) (eql kind (step-kind :rewrite)))
                    (cited-name (step-operand 0) (cert-rules)))))
    (msg "Step ~x0 (~@1~@2) is wrong: ~@3.  It claims~|  ~y4"
         step
         (or (cdr (assoc kind *step-kind-names*)) (msg "kind ~x0" kind))
         (if name (msg " ~x0" name) "")
         complaint
         (list (if (record-iff-p record) 'iff 'equal)
               (sketch-node (record-left record) -1 3)
               (sketch-node (record-right record) -1 3)))))
