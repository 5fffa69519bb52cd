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

(local
 (defthm cached-rule-is-valid
   (implies (and (cache-right-p cache state) (facts-hold-p state))
            (rule-valid-p (nth-rule i (cdr (hons-assoc-equal name cache)))))
   :hints (("Goal" :in-theory (enable rule-valid-p) :do-not-induct t))))

(local
 (defthm cache-stays-right
   (implies (cache-right-p cache state) (cache-right-p (cache-formula name cache state) state))
   :hints (("Goal" :in-theory (enable cache-formula)))))

(local
 (defthm updated-rulebook-is-valid
   (implies (and (rulebook-valid-p rulebook) (rule-valid-p (cdr entry)))
            (rulebook-valid-p (update-rule-entriesi i entry rulebook)))))

(local
 (defthm rule-of-rulebook-holds
   (implies (rulebook-valid-p rulebook)
            (rule-holds-p (cdr (rule-entriesi i rulebook)) a))
   :hints (("Goal" :use (:instance rule-valid-p-necc (rule (cdr (rule-entriesi i rulebook))))))
   :rule-classes nil))

(in-theory (disable rulebook-valid-p rule-entriesi update-rule-entriesi rule-entries-length
                    resize-rule-entries))

(defthm loaded-rulebook-is-valid
  (implies (and (rulebook-valid-p rulebook) (cache-right-p cache state) (facts-hold-p state))
           (rulebook-valid-p (load-rules citations i cache rulebook state)))
  :hints (("Goal" :in-theory (e/d (load-rules) (nth-rule cache-right-p))
           :induct (load-rules citations i cache rulebook state))
          (and stable-under-simplificationp
               '(:use (:instance cached-rule-is-valid
                                 (name (caar citations))
                                 (i (cadar citations))
                                 (cache (cache-formula (caar citations) cache state)))
                 :in-theory (disable cached-rule-is-valid nth-rule cache-right-p)))))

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
