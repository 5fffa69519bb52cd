; Steps that pass writes are sound.

(in-package "RPB")

(include-book "../pass-writes")
(include-book "rules")

(local (in-theory (disable mv-nth)))

(defund read-value (read key memory base)
  (checker-ev read (pairlis$ *read-variables* (list key memory base))))

(defund write-value (write written memory value base)
  (checker-ev write (pairlis$ *write-variables* (list written memory value base))))

(local
 (defthm values-of-test-arguments
   (implies (test-arguments-p arguments)
            (equal (checker-ev-list arguments a)
                   (test-values arguments (cdr (assoc-equal 'written a)))))
   :hints (("Goal" :in-theory (enable test-arguments-p test-values)))))

(local
 (defthm passed-tests-hold
   (implies (and (key-passes-p tests key state) (facts-hold-p state)
                 (equal (cdr (assoc-equal 'written a)) key))
            (hypotheses-hold-p tests a))
   :hints (("Goal" :induct (key-passes-p tests key state)
            :in-theory (union-theories
                        '(key-passes-p checker-ev-of-call)
                        (set-difference-theories (current-theory :here)
                                                 (theory 'checker-ev-constraints)))))))

(local
 (defthm passing-rule-passes
   (implies (and (rule-holds-p (passing-rule read write tests)
                               (pairlis$ (cons 'key *write-variables*)
                                         (list key written memory value base)))
                 (key-passes-p tests written state) (facts-hold-p state)
                 (not (equal key written)))
            (equal (read-value read key (write-value write written memory value base) base)
                   (read-value read key memory base)))
   :hints (("Goal" :in-theory (enable passing-rule rule-holds-p read-value write-value)))
   :rule-classes nil))

(defmacro bound-value (n)
  (if (zp n)
      '(node-value (cert-word bindings))
    `(let ((bindings (words-after bindings 1))) (bound-value ,(- n 1)))))

(local
 (defthm value-of-write-node
   (implies (and (<= 0 (match-term write node *write-variables* bindings 0)) (integerp node))
            (equal (write-value write (bound-value 0) (bound-value 1) (bound-value 2)
                                (bound-value 3))
                   (node-value node)))
   :hints (("Goal" :in-theory (e/d (write-value environment$) (matching-term-has-value-of-node))
            :expand ((:free (x y bindings) (bound-values (cons x y) bindings)))
            :use (:instance matching-term-has-value-of-node
                            (term write) (variables *write-variables*) (at 0))))
   :rule-classes nil))

(local
 (defthm value-of-read-node
   (implies (and (read-node-p node bindings key memory base read) (integerp node))
            (equal (node-value node)
                   (read-value read (node-value key) (node-value memory) (node-value base))))
   :hints (("Goal" :in-theory (e/d (read-node-p read-value environment$)
                                   (matching-term-has-value-of-node))
            :expand ((:free (x y bindings) (bound-values (cons x y) bindings)))
            :use (:instance matching-term-has-value-of-node
                            (term read) (variables *read-variables*) (at 0))))))

(local
 (defthm other-keys-pass-a-write
   (implies (and (write-extends-p at current base read rulebook state)
                 (rulebook-valid-p rulebook) (facts-hold-p state)
                 (not (equal key (written-key at))))
            (equal (read-value read key (node-value (cert-word at)) (node-value base))
                   (read-value read key (node-value current) (node-value base))))
   :hints (("Goal" :in-theory (enable write-extends-p written-key) :do-not-induct t
            :use ((:instance value-of-write-node
                             (write (rule-write
                                     (cdr (rule-entriesi (cert-word (+ at 1)) rulebook))))
                             (node (cert-word at)) (bindings (words-after at 2)))
                  (:instance rule-of-rulebook-holds
                             (i (cert-word (+ at 1)))
                             (a (let ((bindings (words-after at 2)))
                                  (pairlis$ (cons 'key *write-variables*)
                                            (list key (bound-value 0) (bound-value 1)
                                                  (bound-value 2) (bound-value 3))))))
                  (:instance passing-rule-passes
                             (write (rule-write
                                     (cdr (rule-entriesi (cert-word (+ at 1)) rulebook))))
                             (tests (cdadr (rule-entriesi (cert-word (+ at 1)) rulebook)))
                             (written (written-key at)) (memory (node-value current))
                             (value (let ((bindings (words-after at 2))) (bound-value 2)))
                             (base (node-value base))))))))

; Any key reads the same in the memory CURRENT as in the one that the table gives for it.
(defun-sk table-leads-p (table oldest current base read size cert a)
  (forall key (equal (read-value read key (node-value (memory-for key table oldest))
                                 (node-value base))
                     (read-value read key (node-value current) (node-value base))))
  :rewrite :direct)

(defthm empty-table-leads
  (table-leads-p nil oldest oldest base read size cert a)
  :hints (("Goal" :in-theory (enable memory-for))))

(in-theory (disable table-leads-p))

(local
 (defthm memory-for-after-write
   (equal (memory-for key (cons (cons written memory) table) oldest)
          (if (equal key written) memory (memory-for key table oldest)))
   :hints (("Goal" :in-theory (enable memory-for)))))

(local
 (defthm longer-table-leads
   (implies (and (write-extends-p at current base read rulebook state)
                 (table-leads-p table oldest current base read size cert a)
                 (rulebook-valid-p rulebook) (facts-hold-p state))
            (table-leads-p (cons (cons (written-key at) (cert-word at)) table)
                           oldest (cert-word at) base read size cert a))
   :hints (("Goal" :do-not-induct t
            :expand ((:free (entry current)
                            (table-leads-p (cons entry table)
                                           oldest current base read size cert a)))))))

(local
 (defthm added-writes-lead
   (implies (and (mv-nth 0 (add-writes count at current base read table rulebook state))
                 (table-leads-p table oldest current base read size cert a)
                 (rulebook-valid-p rulebook) (facts-hold-p state))
            (table-leads-p (mv-nth 2 (add-writes count at current base read table rulebook state))
                           oldest
                           (mv-nth 1 (add-writes count at current base read table rulebook state))
                           base read size cert a))
   :hints (("Goal" :in-theory (enable add-writes)
            :induct (add-writes count at current base read table rulebook state)))))

(local
 (defthm read-claim-holds
   (implies (and (not (check-read record oldest current base read table))
                 (table-leads-p table oldest current base read size cert a))
            (claim-holds-p record))
   :hints (("Goal" :in-theory (enable claim-holds-p$ check-read) :do-not-induct t))))

(defthm step-after-reads-is-natural
  (implies (natp step)
           (natp (mv-nth 1 (check-reads step oldest current base read table rulebook state))))
  :hints (("Goal" :in-theory (enable check-reads)))
  :rule-classes :type-prescription)

(defthm reads-are-sound
  (implies (and (not (mv-nth 0 (check-reads step oldest current base read table rulebook state)))
                (sound-before-p step)
                (table-leads-p table oldest current base read size cert a)
                (rulebook-valid-p rulebook) (facts-hold-p state) (natp step))
           (sound-before-p
            (mv-nth 1 (check-reads step oldest current base read table rulebook state))))
  :hints (("Goal" :in-theory (enable (:induction check-reads$))
           :induct (check-reads step oldest current base read table rulebook state)
           :expand ((check-reads step oldest current base read table rulebook state)))))
