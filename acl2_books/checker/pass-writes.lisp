; Steps that take a read past any number of writes at other keys.  They follow the look-ups.
;
; READ is a term in KEY, MEMORY and BASE.  TABLE is a fast alist from each key to the memory just
; after its newest write, for the writes that lead from the memory OLDEST to the memory CURRENT.

(in-package "RPB")

(include-book "rules")

(local (include-book "guard-theory"))

(defconst *read-variables* '(key memory base))
(defconst *write-variables* '(written memory value base))

; The rule that lets READ pass WRITE, if the written key is another and passes the TESTS.
(defund passing-rule (read write tests)
  (declare (xargs :guard t))
  `((((equal key written)) . ,tests)
    equal
    ((lambda ,*read-variables* ,read)
     key ((lambda ,*write-variables* ,write) ,@*write-variables*) base)
    ((lambda ,*read-variables* ,read) ,@*read-variables*)))

(defund rule-write (rule)
  (declare (xargs :guard t))
  (case-match rule
    ((& & (& & ((& & write) . &) . &) . &) write)
    (& nil)))

; The arguments of a test are constants, or the written key.
(defund test-arguments-p (arguments)
  (declare (xargs :guard t))
  (case-match arguments
    (('written . others) (test-arguments-p others))
    ((('quote &) . others) (test-arguments-p others))
    (& (null arguments))))

(defund test-values (arguments key)
  (declare (xargs :guard t))
  (case-match arguments
    (('written . others) (cons key (test-values others key)))
    ((('quote value) . others) (cons value (test-values others key)))
    (& nil)))

(local
 (defthm plist-worldp-of-w
   (implies (state-p1 state) (plist-worldp (w state)))
   :hints (("Goal" :in-theory (enable state-p1)))))

(local (in-theory (disable w)))

(defund key-passes-p (tests key state)
  (declare (xargs :stobjs state))
  (case-match tests
    ((((function . arguments) . truth) . others)
     (and (symbolp function) (not (eq function 'quote)) (acl2::logicp function (w state))
          (test-arguments-p arguments)
          (mv-let (failed value) (magic-ev-fncall function (test-values arguments key) state t nil)
            (and (not failed) (iff value truth)))
          (key-passes-p others key state)))
    (& (null tests))))

(local (in-theory (disable rulebookp rule-entriesi rule-entries-length)))

; Six words from AT on describe a write: the new memory, a rule's number, and *WRITE-VARIABLES*.
(define-reader write-extends-p ((int at current base) read rulebook state)
  (let* ((number (cert-word (offset at 1)))
         (bindings (words-after at 2))
         (rule (cdr (numbered-entry number)))
         (tests (cdr (first rule))))
    (declare (type (signed-byte 32) number bindings))
    (and (equal rule (passing-rule read (rule-write rule) tests))
         (constant-node-p (cert-word bindings))
         (key-passes-p tests (node-constant (cert-word bindings)) state)
         (eql (cert-word (words-after bindings 1)) current)
         (eql (cert-word (words-after (words-after (words-after bindings 1) 1) 1)) base)
         (<= 0 (match-term (rule-write rule) (cert-word at) *write-variables* bindings 0)))))

(define-reader written-key ((int at))
  (let ((key (cert-word (words-after at 2))))
    (declare (type (signed-byte 32) key))
    (and (constant-node-p key) (node-constant key))))

; Adds COUNT writes from AT on.  Returns (mv ok current table).
(define-reader add-writes ((int count at current base) read table rulebook state)
  :measure (nfix count)
  (cond ((exhausted-p count) (mv t current table))
        ((write-extends-p at current base read rulebook state)
         (add-writes (int (- count 1)) (words-after at 6) (cert-word at) base read
                     (hons-acons (written-key at) (cert-word at) table) rulebook state))
        (t (mv nil current table))))

(defthm-int current-memory-is-int
  (mv-nth 1 (add-writes count at current base read table rulebook state))
  :hyp (signed-byte-p 32 current)
  :hints (("Goal" :in-theory (enable add-writes))))

; NODE is READ with the three nodes from BINDINGS on, which are KEY, MEMORY and BASE.
(define-reader read-node-p ((int node bindings key) memory (int base) read)
  (and (eql (cert-word bindings) key)
       (equal (cert-word (words-after bindings 1)) memory)
       (eql (cert-word (words-after (words-after bindings 1) 1)) base)
       (<= 0 (match-term read node *read-variables* bindings 0))))

(defund memory-for (key table oldest)
  (declare (xargs :guard t))
  (let ((entry (hons-get key table)))
    (if entry (cdr entry) oldest)))

(define-reader check-read ((int record oldest current base) read table)
  (let ((key (step-operand 3)))
    (declare (type (signed-byte 32) key))
    (require-all
     (and (constant-node-p key)
          (read-node-p (record-left record) (words-after record 7) key current base read))
     "the left side does not read a constant key in the current memory"
     (read-node-p (record-right record) (words-after record 10) key
                  (memory-for (node-constant key) table oldest) base read)
     "the right side does not read just after the newest write at that key")))

; Checks such steps from STEP on.  Returns (mv complaint step), where STEP is the one at fault or
; else the first of another kind.
(define-reader check-reads ((int step oldest current base) read table rulebook state)
  :measure (nfix (- (cert-step-count) (ifix step)))
  (let ((record (step-record step)))
    (declare (type (signed-byte 32) record))
    (if (or (reached-p step (cert-step-count))
            (not (eql (record-kind record) (step-kind :pass-writes))))
        (prog2$ (fast-alist-free table) (mv nil step))
      (let* ((count (step-operand 0))
             (restart (< count 0))
             (read (if restart (cert-object (step-operand 1)) read))
             (oldest (if restart (step-operand 2) oldest))
             (base (if restart (step-operand 5) base)))
        (declare (type (signed-byte 32) count oldest base))
        (mv-let (ok current table)
          (add-writes (if restart (int (- -1 count)) count) (words-after record 13)
                      (if restart oldest current) base read
                      (if restart (prog2$ (fast-alist-free table) nil) table) rulebook state)
          (let ((complaint (require-all ok "no rule lets the read pass a new write"
                                        (check-read record oldest current base read table))))
            (if complaint
                (prog2$ (fast-alist-free table) (mv complaint step))
              (check-reads (int (+ step 1)) oldest current base read table rulebook state))))))))

(defthm-int step-after-reads-is-int
  (mv-nth 1 (check-reads step oldest current base read table rulebook state))
  :hyp (signed-byte-p 32 step)
  :hints (("Goal" :in-theory (enable signed-byte-p (:induction check-reads$))
           :induct (check-reads step oldest current base read table rulebook state)
           :expand ((check-reads step oldest current base read table rulebook state)))))
