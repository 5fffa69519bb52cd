; The clause processor: checks each step in turn, and then that they prove the goal.

(in-package "RPB")

(include-book "look-up")
(include-book "pass-writes")
(include-book "rejection")
(include-book "rewrite")

(local (include-book "guard-theory"))
(local (in-theory (disable rulebookp resize-rule-entries)))

(define-reader check-step ((int step record) rulebook state)
  (let ((iff-p (record-iff-p record))
        (context (record-context record))
        (left (record-left record))
        (right (record-right record)))
    (declare (type (signed-byte 32) context left right))
    (step-kind-case (record-kind record)
      (:rewrite (check-rewrite record left right iff-p context step rulebook))
      (:assume (check-assume left right iff-p context))
      (:chain (check-chain record left right iff-p context step))
      (:congruence (check-congruence record left right context step))
      (:branches (check-branches record left right iff-p context step))
      (:choose (check-choose record left right iff-p context step))
      (:rule (check-rule record left right iff-p context step rulebook))
      (:evaluate (check-evaluate left right state))
      (:look-up "it follows a step that is no look-up")
      (:subgoal (check-subgoal record left right iff-p))
      (:pass-writes "it follows a step that is no look-up and passes no writes")
      (otherwise "there is no such kind of step"))))

; Checks the steps from STEP on.  Returns (mv rejection subgoals), the latest subgoal first.
(define-reader check-steps ((int step) subgoals rulebook state)
  :measure (nfix (- (cert-step-count) (ifix step)))
  (if (reached-p step (cert-step-count))
      (mv nil subgoals)
    (let* ((record (step-record step))
           (complaint (check-step step record rulebook state)))
      (declare (type (signed-byte 32) record))
      (if complaint
          (mv (describe-rejected-step step complaint) subgoals)
        (check-steps (int (+ step 1))
                     (if (eql (record-kind record) (step-kind :subgoal))
                         (cons (list (step-subgoal)) subgoals)
                       subgoals)
                     rulebook state)))))

(local
 (defthm true-listp-of-subgoals
   (implies (true-listp subgoals)
            (true-listp (mv-nth 1 (check-steps step subgoals rulebook state))))
   :hints (("Goal" :in-theory (enable check-steps)))))

(define-reader check-tables ()
  (require-all
   (or (eql (cert-version) 1) (eql (cert-version) 2))
   "Its format is not version 1 or 2."
   (and (<= 0 (cert-step-count)) (<= (cert-step-count) size)
        (<= 0 (cert-context-count)) (<= (cert-context-count) size))
   "Its header counts more steps or contexts than it can hold."
   (contexts-nest-p (int (- (cert-context-count) 1)))
   "Its contexts are not numbered in preorder."))

(define-reader check-goal (clause)
  (let ((record (cert-goal)))
    (require-all
     (and (true-listp clause)
          (<= 0 (match-term (acl2::disjoin (share-with-constants clause)) (cert-word record)
                            :free 0 (words-after record 2))))
     "Its goal does not match the goal to be proved."
     (premise-p (cert-word (offset record 1)) (cert-word record) (t-node) t 0 (cert-step-count))
     "No step shows that its goal is true.")))

(define-reader check-later-steps ((int step) state)
  (with-local-stobj rulebook
    (mv-let (rejection subgoals rulebook)
      (let* ((rulebook (resize-rule-entries (len (cert-rules)) rulebook))
             (rulebook (load-rules (cert-rules) 0 nil rulebook state)))
        (mv-let (complaint step)
          (check-reads step (nil-node) (nil-node) (nil-node) nil nil rulebook state)
          (if complaint
              (mv (describe-rejected-step step complaint) nil rulebook)
            (mv-let (rejection subgoals)
              (check-steps step nil rulebook state)
              (mv rejection subgoals rulebook)))))
      (mv rejection (append (cited-lemmas (cert-rules)) (reverse subgoals))))))

; Returns (mv rejection subgoals).  With no rejection, CLAUSE is a theorem if the subgoals are.
(define-reader check-certificate (clause state)
  (let ((rejection (or (check-tables) (check-goal clause))))
    (if rejection
        (mv rejection nil)
      (mv-let (complaint step)
        (check-look-ups 0 (nil-node) (nil-node) nil)
        (if complaint
            (mv (describe-rejected-step step complaint) nil)
          (check-later-steps step state))))))

; HINT is (origin . runes).  ORIGIN is a message that ends a rejection.  RUNES go to the summary.
(defund check-clause (clause hint cert state)
  (declare (xargs :stobjs (cert state)
                  :guard-hints (("Goal" :in-theory (enable unsigned-byte-p)))))
  (let ((size (min (words-length cert) (- (expt 2 31) 1)))
        (origin (and (consp hint) (car hint)))
        (runes (and (consp hint) (cdr hint))))
    (mv-let (rejection subgoals)
      (check-certificate clause state)
      (mv (and rejection
               ; MUST-FAIL and WITH-OUTPUT hide the message, but not this line.
               (prog2$ (acl2::cw!+ "~|rp-bridge: a certificate was rejected.~%")
                       (msg "The checker rejected the certificate.  ~@0~|~@1"
                            rejection
                            (if (acl2::msgp origin) origin ""))))
          subgoals
          (acl2::make-summary-data :runes runes)))))
