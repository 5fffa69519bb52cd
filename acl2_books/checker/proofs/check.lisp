; By induction on the steps every claim holds, so the subgoals imply the goal.

(in-package "RPB")

(include-book "../check")
(include-book "look-up")
(include-book "pass-writes")
(include-book "rewrite")

(local (in-theory (disable mv-nth)))

(defun cite-step-lemmas (lemmas)
  (and (consp lemmas)
       (cons `(:instance ,(caar lemmas)
                         (iff-p (record-iff-p record)) (context (record-context record))
                         (left (record-left record)) (right (record-right record)))
             (cite-step-lemmas (cdr lemmas)))))

(defthm step-is-sound
  (implies (and (not (check-step step record rulebook state))
                (sound-before-p step) (rulebook-valid-p rulebook) (facts-hold-p state)
                (implies (equal (record-kind record) (step-kind :subgoal))
                         (checker-ev (step-subgoal) a))
                (integerp step))
           (claim-holds-p record))
  :hints (("Goal" :in-theory (e/d (check-step claim-holds-p$) (related-p)))
          (and stable-under-simplificationp
               (list :use (cite-step-lemmas (table-alist 'step-lemmas world))))))

(defthm earlier-subgoals-are-kept
  (implies (not (subgoals-hold-p subgoals a))
           (not (subgoals-hold-p (mv-nth 1 (check-steps step subgoals rulebook state)) a)))
  :hints (("Goal" :in-theory (enable check-steps))))

(defthm rejected-step-is-described
  (describe-rejected-step step complaint)
  :hints (("Goal" :in-theory (enable describe-rejected-step))))

(defthm sound-before-earlier-step
  (implies (and (sound-before-p step) (natp step) (integerp earlier) (<= earlier step))
           (sound-before-p earlier))
  :hints (("Goal" :in-theory (enable sound-before-p$) :induct (sound-before-p step))))

(defthm steps-are-sound
  (implies (and (not (mv-nth 0 (check-steps step subgoals rulebook state)))
                (subgoals-hold-p (mv-nth 1 (check-steps step subgoals rulebook state)) a)
                (sound-before-p step) (rulebook-valid-p rulebook) (facts-hold-p state)
                (natp step))
           (sound-before-p (cert-step-count)))
  :hints (("Goal" :in-theory (enable (:induction check-steps$))
           :induct (check-steps step subgoals rulebook state)
           :expand ((check-steps step subgoals rulebook state)))
          (and stable-under-simplificationp
               '(:cases ((checker-ev (let ((record (step-record step))) (step-subgoal)) a)))))
  :rule-classes nil)

(defthm goal-holds
  (implies (and (not (check-goal clause)) (sound-before-p (cert-step-count)))
           (checker-ev (acl2::disjoin clause) a))
  :hints (("Goal" :in-theory (e/d (check-goal) (acl2::disjoin)))
          (believe-premises))
  :rule-classes nil)

(defthm subgoals-hold-p-of-revappend
  (equal (subgoals-hold-p (revappend x y) a)
         (and (subgoals-hold-p x a) (subgoals-hold-p y a)))
  :hints (("Goal" :in-theory (disable acl2::disjoin) :induct (revappend x y))))

(defthm subgoals-are-a-list
  (implies (true-listp subgoals)
           (true-listp (mv-nth 1 (check-steps step subgoals rulebook state))))
  :hints (("Goal" :in-theory (enable check-steps)))
  :rule-classes :type-prescription)

(defthm subgoals-hold-p-of-append
  (equal (subgoals-hold-p (append x y) a)
         (and (subgoals-hold-p x a) (subgoals-hold-p y a)))
  :hints (("Goal" :in-theory (disable acl2::disjoin))))

(defmacro loaded-rulebook ()
  '(load-rules (cert-rules) 0 nil (resize-rule-entries (len (cert-rules)) '(nil)) state))

(defthm later-steps-are-sound
  (implies (and (not (mv-nth 0 (check-later-steps step state)))
                (subgoals-valid-p (mv-nth 1 (check-later-steps step state)))
                (sound-before-p step) (facts-hold-p state) (natp step))
           (sound-before-p (cert-step-count)))
  :hints (("Goal" :in-theory (enable check-later-steps) :do-not-induct t
           :use ((:instance subgoals-valid-p-necc
                            (subgoals (mv-nth 1 (check-later-steps step state))))
                 (:instance steps-are-sound
                            (subgoals nil)
                            (step (mv-nth 1 (check-reads step -1 -1 -1 nil nil (loaded-rulebook)
                                                         state)))
                            (rulebook (loaded-rulebook)))))))

(defthm certificate-is-sound
  (implies (and (not (mv-nth 0 (check-certificate clause state)))
                (subgoals-valid-p (mv-nth 1 (check-certificate clause state)))
                (facts-hold-p state))
           (checker-ev (acl2::disjoin clause) a))
  :hints (("Goal" :in-theory (e/d (check-certificate check-tables)
                                  (acl2::disjoin value-of-constant-node))
           :use goal-holds))
  :rule-classes nil)

(local
 (defthm checker-ev-of-conjoin2
   (iff (checker-ev (acl2::conjoin2 x y) a) (and (checker-ev x a) (checker-ev y a)))))

(defthm checker-ev-of-conjoin-clauses
  (iff (checker-ev (acl2::conjoin-clauses clauses) a) (subgoals-hold-p clauses a))
  :hints (("Goal" :in-theory (disable acl2::disjoin acl2::conjoin2) :induct (len clauses))))

(defthm proved-subgoals-are-valid
  (implies (subgoals-hold-p clauses (falsifier (acl2::conjoin-clauses clauses)))
           (subgoals-valid-p clauses))
  :hints (("Goal" :in-theory (e/d (subgoals-valid-p) (acl2::conjoin-clauses subgoals-hold-p))
           :use (:instance falsifier
                           (term (acl2::conjoin-clauses clauses))
                           (assignment (subgoals-valid-p-witness clauses))))))

(defthm check-clause-is-sound-lemma
  (implies (and (world-facts-hold)
                (theorem-p (acl2::conjoin-clauses
                            (acl2::clauses-result (check-clause clause hint cert state)))))
           (checker-ev (acl2::disjoin clause) a))
  :hints (("Goal" :in-theory (e/d (check-clause facts-hold-p)
                                  (acl2::disjoin acl2::conjoin-clauses min acl2::msgp words-length
                                   meta-extract-global-fact+))
           :use (:instance certificate-is-sound (size (min (words-length cert) 2147483647)))))
  :rule-classes nil)
