; Look-up steps, which come before all others.
;
; TABLE is a fast alist from keys to the nodes of their pairs.  The alist node CURRENT is those
; pairs, in that order, in front of the alist node BASE.

(in-package "RPB")

(include-book "steps")

(local (include-book "guard-theory"))

(define-reader node-splits-p ((int node first rest))
  (if (constant-node-p node)
      (let ((value (node-constant node)))
        (and (consp value)
             (constant-node-of-p first (car value))
             (constant-node-of-p rest (cdr value))))
    (and (call-node-p node 'cons 2)
         (eql (node-argument node 0) first)
         (eql (node-argument node 1) rest))))

(define-reader pair-has-key-p ((int pair key))
  (and (constant-node-p key)
       (if (constant-node-p pair)
           (let ((value (node-constant pair)))
             (and (consp value) (constant-node-of-p key (car value))))
         (and (call-node-p pair 'cons 2) (eql (node-argument pair 0) key)))))

(local
 (defthm key-is-constant
   (implies (pair-has-key-p pair key) (< key 0))
   :hints (("Goal" :in-theory (enable pair-has-key-p)))
   :rule-classes :forward-chaining))

; Adds COUNT entries, three words each from AT on.  Returns (mv ok current table).
(define-reader add-look-up-entries ((int count at current) table)
  :measure (nfix count)
  (let ((alist (cert-word at))
        (pair (cert-word (offset at 1)))
        (key (cert-word (offset at 2))))
    (declare (type (signed-byte 32) alist pair key))
    (cond ((exhausted-p count) (mv t current table))
          ((and (node-splits-p alist pair current) (pair-has-key-p pair key))
           (add-look-up-entries (int (- count 1)) (words-after at 3) alist
                                (hons-acons (node-constant key) pair table)))
          (t (mv nil current table)))))

(defthm-int current-alist-is-int (mv-nth 1 (add-look-up-entries count at current table))
  :hyp (signed-byte-p 32 current)
  :hints (("Goal" :in-theory (enable add-look-up-entries))))

(define-reader look-up-node-p ((int node key alist))
  (and (call-node-p node 'hons-assoc-equal 2)
       (eql (node-argument node 0) key)
       (eql (node-argument node 1) alist)))

(define-reader check-look-up ((int left right base current) table)
  (let ((key (node-argument left 0)))
    (declare (type (signed-byte 32) key))
    (require-all
     (and (constant-node-p key) (look-up-node-p left key current))
     "the left side does not look up a constant in the current alist"
     (let ((entry (hons-get (node-constant key) table)))
       (if entry
           (eql right (cdr entry))
         (look-up-node-p right key base)))
     "the right side is not the result of the look-up")))

; Checks the look-up steps from STEP on.  Returns (mv complaint step), where STEP is the one at
; fault or else the first that is no look-up.
(define-reader check-look-ups ((int step base current) table)
  :measure (nfix (- (cert-step-count) (ifix step)))
  (let ((record (step-record step)))
    (declare (type (signed-byte 32) record))
    (if (or (reached-p step (cert-step-count)) (not (eql (record-kind record) (step-kind :look-up))))
        (prog2$ (fast-alist-free table) (mv nil step))
      (let* ((start (step-operand 0))
             (count (step-operand 1))
             (restart (or (< count 0) (not (eql start current))))
             (base (if restart start base)))
        (declare (type (signed-byte 32) start count base))
        (mv-let (ok current table)
          (add-look-up-entries (if (< count 0) (int (- -1 count)) count)
                               (words-after record 6)
                               start
                               (if restart (prog2$ (fast-alist-free table) nil) table))
          (let ((complaint
                 (require-all
                  ok "a new entry does not extend the current alist"
                  (check-look-up (record-left record) (record-right record) base current table))))
            (if complaint
                (prog2$ (fast-alist-free table) (mv complaint step))
              (check-look-ups (int (+ step 1)) base current table))))))))

(defthm-int step-after-look-ups-is-int (mv-nth 1 (check-look-ups step base current table))
  :hyp (signed-byte-p 32 step)
  :hints (("Goal" :in-theory (enable signed-byte-p (:induction check-look-ups$))
           :induct (check-look-ups step base current table)
           :expand ((:free (current) (check-look-ups step base current table))))))
