; If the checker accepts the steps, the condition implies the claim.

(in-package "RPB")

(include-book "steps")
(include-book "../multiplier/soundness")
(include-book "../unit/literals")
(local (include-book "proofs/division"))
(local (include-book "proofs/resolution"))

(local
 (progn
   (defthm step-fact-holds
     (implies (and (facts-hold-p facts values bits) (index-holds-p index bits)
                   (words-hold-p words values bits)
                   (claim-true-p condition values) (not (claim-true-p claim values)))
              (fact-holds-p (step-fact step condition claim words facts index) values bits))
     :hints (("Goal" :in-theory (e/d (step-fact) (number-fact-holds)) :do-not-induct t)))

   (defthm true-clauses-are-not-empty
     (implies (clauses-hold-p clauses bits) (not (has-empty-clause-p clauses)))
     :hints (("Goal" :in-theory (enable has-empty-clause-p))))

   (defthm true-fact-has-no-empty-clause
     (implies (fact-holds-p fact values bits) (not (has-empty-clause-p (fact-clauses fact))))
     :hints (("Goal" :use clauses-of-a-fact-hold :in-theory '(true-clauses-are-not-empty)))
     :rule-classes nil)

   (defthm facts-of-a-case
     (equal (facts-hold-p (with-case number wire bit facts) values bits)
            (and (equal (wire-bit (nfix wire) bits) (if (eql bit 1) 1 0))
                 (facts-hold-p facts values bits)))
     :hints (("Goal" :in-theory (enable with-case))))

   (defthm cited-merges-hold
     (implies (and (merges-follow-p drivers (fact-clauses (fact-numbered f facts)))
                   (facts-hold-p facts values bits) (index-holds-p index bits))
              (index-holds-p (merge-drivers drivers index) bits))
     :hints (("Goal" :use (:instance clauses-of-a-fact-hold (fact (fact-numbered f facts))))))

   (defthm a-counterexample-leaves-a-fault
     (implies (and (facts-hold-p facts values bits) (index-holds-p index bits)
                   (words-hold-p words values bits)
                   (claim-true-p condition values) (not (claim-true-p claim values)))
              (rejected-step steps condition claim words facts index))
     :hints (("Goal" :induct (rejected-step steps condition claim words facts index)
              :in-theory (disable number-fact-holds index-holds-p words-hold-p merges-follow-p
                                  merge-drivers))
             (and stable-under-simplificationp
                  '(:use (:instance true-fact-has-no-empty-clause
                                    (fact (step-fact (car steps) condition claim words facts
                                                     index))))))
     :rule-classes nil)))

(defthm circuit-is-sound
  (implies (and (steps-prove-p steps condition claim words index)
                (words-hold-p words values bits) (index-holds-p index bits))
           (claim-true-p `(:if ,condition ,claim 1) values))
  :hints (("Goal" :in-theory (enable steps-prove-p claim-true-p) :do-not-induct t
           :expand ((claim-value `(:if ,condition ,claim 1) values) (claim-value 1 values))
           :use (:instance a-counterexample-leaves-a-fault (facts nil))))
  :rule-classes nil)
