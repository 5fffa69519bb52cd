; The rulebook holds only theorems, and rule steps are sound.

(in-package "RPB")

(include-book "../rules")
(include-book "steps")

(defun-sk rule-valid-p (rule)
  (forall a (rule-holds-p rule a)))

(in-theory (disable rule-valid-p rule-valid-p-necc))

(defun entries-valid-p (entries)
  (or (atom entries)
      (and (rule-valid-p (cdar entries)) (entries-valid-p (cdr entries)))))

(defun-nx rulebook-valid-p (rulebook)
  (entries-valid-p (nth 0 rulebook)))

(local
 (defthm nil-is-valid
   (rule-valid-p nil)
   :hints (("Goal" :in-theory (enable rule-valid-p)))))

(local
 (defthm entries-stay-valid
   (implies (entries-valid-p entries)
            (and (rule-valid-p (cdr (nth i entries)))
                 (implies (rule-valid-p (cdr entry))
                          (entries-valid-p (update-nth i entry entries)))))))

(local
 (defthm resized-entries-are-valid
   (implies (entries-valid-p entries) (entries-valid-p (resize-list entries n nil)))))

(defthm new-rulebook-is-valid
  (rulebook-valid-p (resize-rule-entries n '(nil))))

(defun-nx cache-right-p (cache state)
  (or (atom cache)
      (and (consp (car cache))
           (equal (cdar cache) (formula-rules (meta-extract-formula (caar cache) state)))
           (cache-right-p (cdr cache) state))))

(local
 (defthm cached-rules-hold
   (implies (and (cache-right-p cache state) (facts-hold-p state))
            (rules-hold-p (cdr (hons-assoc-equal name cache)) a))))

(local
 (defthm cited-rule-holds
   (implies (rules-hold-p rules a) (rule-holds-p (nth-rule i rules) a))))

(defun subgoals-hold-p (subgoals a)
  (or (atom subgoals)
      (and (checker-ev (acl2::disjoin (car subgoals)) a) (subgoals-hold-p (cdr subgoals) a))))

(defun-sk subgoals-valid-p (subgoals)
  (forall a (subgoals-hold-p subgoals a)))

(in-theory (disable subgoals-valid-p subgoals-valid-p-necc))

(defun-sk source-valid-p (source)
  (forall a (implies (consp source) (checker-ev (car source) a)))
  :rewrite :direct)

(in-theory (disable source-valid-p))

(defun sources-valid-p (citations)
  (or (atom citations)
      (and (source-valid-p (caar citations)) (sources-valid-p (cdr citations)))))

(local
 (defthm member-of-subgoals-holds
   (implies (and (member-equal (list lemma) subgoals) (subgoals-hold-p subgoals a))
            (checker-ev lemma a))))

(local
 (defthm member-of-superset
   (implies (and (subsetp-equal x y) (member-equal z x)) (member-equal z y))))

(local
 (defthm proved-lemmas-are-valid
   (implies (and (subgoals-valid-p subgoals) (subsetp-equal (cited-lemmas citations) subgoals))
            (sources-valid-p citations))
   :hints (("Goal" :in-theory (enable cited-lemmas) :induct (sources-valid-p citations)
            :expand ((source-valid-p (caar citations)) (source-valid-p nil)))
           (and stable-under-simplificationp
                '(:use (:instance subgoals-valid-p-necc
                                  (a (source-valid-p-witness (caar citations)))))))))

(local
 (defthm subsetp-of-cons
   (implies (subsetp-equal x y) (subsetp-equal x (cons z y)))))

(local
 (defthm subsetp-of-append
   (subsetp-equal x (append x y))
   :hints (("Goal" :induct (len x)))))

(defthm sources-of-valid-subgoals
  (implies (subgoals-valid-p (append (cited-lemmas citations) others))
           (sources-valid-p citations)))

(local
 (defthm cited-rule-is-valid
   (implies (and (cache-right-p cache state) (facts-hold-p state) (source-valid-p source))
            (rule-valid-p (cited-rule source position cache state)))
   :hints (("Goal" :in-theory (e/d (rule-valid-p cited-rule cited-formula) (nth-rule))
            :do-not-induct t))))

(local
 (defthm cache-stays-right
   (implies (cache-right-p cache state) (cache-right-p (cache-formula name cache state) state))
   :hints (("Goal" :in-theory (enable cache-formula)))))

(local
 (defthm updated-rulebook-is-valid
   (implies (and (rulebook-valid-p rulebook) (rule-valid-p (cdr entry)))
            (rulebook-valid-p (update-rule-entriesi i entry rulebook)))))

(defthm rule-of-rulebook-holds
  (implies (rulebook-valid-p rulebook)
           (rule-holds-p (cdr (rule-entriesi i rulebook)) a))
  :hints (("Goal" :use (:instance rule-valid-p-necc (rule (cdr (rule-entriesi i rulebook))))))
  :rule-classes nil)

(in-theory (disable rulebook-valid-p rule-entriesi update-rule-entriesi rule-entries-length
                    resize-rule-entries))

(defthm loaded-rulebook-is-valid
  (implies (and (rulebook-valid-p rulebook) (cache-right-p cache state) (facts-hold-p state)
                (sources-valid-p citations))
           (rulebook-valid-p (load-rules citations i cache rulebook state)))
  :hints (("Goal" :in-theory (e/d (load-rules) (cache-right-p))
           :induct (load-rules citations i cache rulebook state))))

(local
 (defthm checked-hypotheses-hold
   (implies (and (not (check-hypotheses hypotheses variables bindings at context step))
                 (sound-before-p step) (context-holds-p context)
                 (integerp step) (integerp context))
            (hypotheses-hold-p hypotheses (environment variables bindings)))
   :hints (("Goal" :in-theory (enable check-hypotheses)
            :induct (check-hypotheses hypotheses variables bindings at context step))
           (believe-premises))))

(defthm-step rule-is-sound (check-rule record left right iff-p context step rulebook)
  :assuming (rulebook-valid-p rulebook)
  :hints (("Goal" :in-theory (enable check-rule rule-holds-p) :do-not-induct t
           :use (:instance rule-of-rulebook-holds
                           (i (step-operand 0))
                           (a (environment (car (rule-entriesi (step-operand 0) rulebook))
                                           (words-after record 5)))))))
